//! Input chosen to defeat a lexer that starts in the middle of the text and guesses its state there, from text to
//! acceptance, against the released runtime. What is inside each string and comment is real code, so it looks like
//! tokens to a wrong guess.

use criterion::Criterion;
use lrgen_benches::race::race;
use lrgen_benches::tables::Variant;
use lrgen_benches::{corpus, ours, released};
use lrrt::Parser;

/// About how much of the corpus each input is made of.
const BYTES: usize = 2_000_000;
/// More than any long bracket in the corpus has.
const LEVEL: &str = "=========";

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let (json, lua) = (sample("json"), sample("lua"));
    let each = |files: &[Vec<u8>], change: &dyn Fn(&[u8]) -> Vec<u8>| files.iter().map(|text| change(text)).collect();
    let cases: [(&str, &str, Vec<Vec<u8>>); 8] = [
        ("JSON", "one long string", vec![between("\"", &escaped(&json.concat()), "\"")]),
        ("JSON", "one long string without escapes", vec![between("\"", &plain(&json.concat()), "\"")]),
        ("JSON", "minified", rejoined("json", &json, &[""])),
        ("Lua", "one long string", vec![between("return \"", &escaped(&lua.concat()), "\"")]),
        ("Lua", "quotes in comments", rejoined("lua", &lua, &[" ", " -- it's\n", " ", " ", " --[[ 6\" ]] ", " ", " "])),
        ("Lua", "code in line comments", each(&lua, &commented_out)),
        ("Lua", "long comments", each(&lua, &|text| in_long_brackets("--", text))),
        ("Lua", "long brackets", each(&lua, &|text| in_long_brackets("return ", text))),
    ];
    for (name, case, texts) in cases {
        let language = name.to_lowercase();
        released::assert_same_trees(&language, &texts);
        let mut contenders = Vec::from(ours::warm_and_first(&language, Variant::Default, &texts, ours::recognize));
        contenders.extend(released::recognize(&language, &texts));
        print!("{}", race(criterion, &format!("{name}, {case}"), corpus::bytes(&texts), contenders));
    }
}

/// Files from all over the corpus.
fn sample(language: &str) -> Vec<Vec<u8>> {
    let files = corpus::files(language);
    let step = files.iter().map(Vec::len).sum::<usize>().div_ceil(BYTES);
    files.into_iter().step_by(step).collect()
}

fn between(opener: &str, text: &[u8], closer: &str) -> Vec<u8> {
    [opener.as_bytes(), text, closer.as_bytes()].concat()
}

fn in_long_brackets(before: &str, text: &[u8]) -> Vec<u8> {
    between(&format!("{before}[{LEVEL}["), text, &format!("\n]{LEVEL}]"))
}

/// `text` as the inside of a string, in JSON or Lua.
fn escaped(text: &[u8]) -> Vec<u8> {
    let mut inside = Vec::new();
    for &byte in text {
        match byte {
            b'"' | b'\\' => inside.extend([b'\\', byte]),
            b'\n' => inside.extend(br"\n"),
            ..b' ' => inside.push(b' '),
            _ => inside.push(byte),
        }
    }
    inside
}

/// `text` with a blank for each byte that would need an escape.
fn plain(text: &[u8]) -> Vec<u8> {
    text.iter().map(|&byte| if matches!(byte, b'"' | b'\\' | ..b' ') { b' ' } else { byte }).collect()
}

fn commented_out(text: &[u8]) -> Vec<u8> {
    text.split(|byte| b"\r\n".contains(byte)).flat_map(|line| between("-- ", line, "\n")).collect()
}

/// The tokens of each file, with the `gaps` in turn after them.
fn rejoined(language: &str, files: &[Vec<u8>], gaps: &[&str]) -> Vec<Vec<u8>> {
    let file = corpus::table(language);
    let mut parser = Parser::new(file.table());
    let rejoin = |text: &Vec<u8>| {
        let tree = parser.parse_tree(text).expect("the corpus is valid");
        // A `#!` line would take in the tokens after it.
        let tokens = tree.tokens().map(|token| &text[token.span()]).filter(|token| !token.starts_with(b"#!"));
        tokens.zip(gaps.iter().cycle()).flat_map(|(token, gap)| between("", token, gap)).collect()
    };
    files.iter().map(rejoin).collect()
}
