//! Inputs to start from, out of the project's grammars, docs and tests.

use std::path::Path;
use std::sync::LazyLock;

use lrgen::{Built, Grammar, Optimize, Options};

/// Small grammars that between them use every feature of the table format: a name, a source and a sentence.
pub const SMALL: [(&str, &str, &str); 7] = [
    ("lookahead.lrg", include_str!("../grammars/lookahead.lrg"), "a : b (c) d : e f :"),
    ("modes.lrg", include_str!("../grammars/modes.lrg"), r#"f("a${g("b${c}")}")"#),
    ("soft.lrg", include_str!("../grammars/soft.lrg"), "take from from take; a<b<c>> = x>>y;"),
    ("delimited.lrg", include_str!("../grammars/delimited.lrg"), "é (* x (* y *) *) [=[ ]] ]=] /* z */ αβ"),
    ("starts.lrg", include_str!("../grammars/starts.lrg"), "f(1, (2 + 3) * -4); 5;"),
    ("error.y", include_str!("../grammars/error.y"), "abcdefghijklmnop"),
    ("blocks.lrg", include_str!("../grammars/blocks.lrg"), "!x\nif a: # b\n  f(c,\n d)\n\n  e\ng"),
];

/// The same for general parsing: filters and cycles, types, and no lexer.
pub const GENERAL: [(&str, &str, &str); 3] = [
    ("forks.lrg", include_str!("../../lrrt/tests/format-1/forks.lrg"), "if if a b + - c ? d else # a"),
    ("types.lrg", include_str!("../../lrrt/tests/format-1/types.lrg"), "1 + 1 : [1, 1] + []"),
    ("scanner.sdf", include_str!("../../lrrt/tests/format-1/scanner.sdf"), " a-b - if-> <<><>> -> c"),
];

/// Their tables.
pub static GENERAL_TABLES: LazyLock<[Built; GENERAL.len()]> =
    LazyLock::new(|| GENERAL.map(|(name, source, _)| Grammar::from_source(name, source).unwrap().build().unwrap()));

/// For each language of the target `pattern`: patterns, templates and inputs.
const REWRITES: [&[&str]; 5] = [
    &[
        "f($a, $b...)~g([$b...], $a) #n~x = f((a), <c> b, #d\n f(c),) ^ y;",
        "if $c { $b:block }~do k: -$c; $b~if a + b { #c\n x = y; <d> }",
        "$x:e + $x~<n> $x ^ $x~x = -(a + (a)) + [*b, c];",
        "do $_:_pair $p:_pair...;~do $p;~do a: b c: d;",
        "$n:ID~z~x = y;",
    ],
    &[
        "if $c:\n  $b:stat...~if f($c):\n    $b\n    g()~if a: # b\n\tif c:\n\t\td\n\te\n",
        "f($a, $b)~$a + $b #n~f(a, #c\n b) + d\r\n",
    ],
    &["$a + $b~$b $a ?~if a + b c + d else - e", "if $s:s~if if $s else a~if if a else b"],
    &["$a:e<Int> + $b~$b + $a + 1~1 + 1 : [1 + 1]", "[$a...]~1 : [$a...]~[1, 1] + []"],
    &["$a:E - $b~$b -> $a~a - b - <> -> if"],
];

/// Their tables.
pub static SMALL_TABLES: LazyLock<[Built; SMALL.len()]> =
    LazyLock::new(|| SMALL.map(|(name, source, _)| Grammar::from_source(name, source).unwrap().build().unwrap()));

/// The same with stored steps.
static FAST_TABLES: LazyLock<[Built; SMALL.len()]> = LazyLock::new(|| {
    let mut options = Options::default();
    options.optimize = Optimize::Speed;
    SMALL.map(|(name, source, _)| Grammar::from_source(name, source).unwrap().build_with(&options).unwrap())
});

/// The same in the packed layout, with lexers of lists.
pub static PACKED_TABLES: LazyLock<[Built; SMALL.len()]> = LazyLock::new(|| {
    let mut options = Options::default();
    options.optimize = Optimize::Size;
    SMALL.map(|(name, source, _)| Grammar::from_source(name, source).unwrap().build_with(&options).unwrap())
});

/// The seeds of `target`, for the project at `root`.
pub fn of(target: &str, root: &Path) -> Vec<Vec<u8>> {
    let sentences = SMALL.map(|(_, _, sentence)| sentence.as_bytes());
    match target {
        "table" => {
            let tables = SMALL_TABLES.iter().chain(&*PACKED_TABLES).chain(&*FAST_TABLES).map(Built::bytes);
            let general = GENERAL_TABLES.iter().map(Built::bytes).zip(GENERAL.map(|(.., text)| text.as_bytes()));
            let twin: (&[u8], &[u8]) = (include_bytes!("../../lrrt/tests/format-1/twin.lrt"), b"abcdefg");
            let all = tables.zip(sentences.into_iter().cycle()).chain(general).chain([twin]);
            all.map(|(table, text)| [table, text].concat()).collect()
        }
        "forest" => (0u8..).zip(GENERAL).map(|(table, (.., text))| [&[table], text.as_bytes()].concat()).collect(),
        "pattern" => {
            let of_language = |(language, cases): (u8, &[&str])| {
                Vec::from_iter(cases.iter().map(|case| [&[language], case.as_bytes()].concat()))
            };
            (0u8..).zip(REWRITES).flat_map(of_language).collect()
        }
        "stream" => {
            let samples =
                ["lua", "json", "python", "toml"].map(|extension| files(root, "grammars/samples", extension).concat());
            let small = SMALL.iter().filter(|(name, ..)| name.ends_with(".lrg")).map(|(.., text)| *text);
            let general = GENERAL[..2].iter().map(|(.., text)| *text);
            let texts = samples.iter().map(String::as_str).chain(small.clone()).chain(small).chain(general).zip(0u8..);
            texts.map(|(text, table)| [&[table, 9], &text.as_bytes()[..text.len().min(600)]].concat()).collect()
        }
        "sdf" => {
            let literals = files(root, "lrgen/tests/suite/sdf", "rs").concat();
            let quoted = literals.split("r#\"").skip(1).filter_map(|rest| Some(rest.split_once("\"#")?.0));
            let module = |text: &str| {
                if text.contains("module") { text.to_owned() } else { format!("module m\nexports\n{text}") }
            };
            let own = [GENERAL[2].1.to_owned(), files(root, "fuzz/grammars", "def").concat()];
            own.into_iter()
                .chain(quoted.map(module))
                .chain(files(root, "grammars", "sdf"))
                .map(String::into_bytes)
                .collect()
        }
        "recovery" => {
            let samples = ["lua", "json", "sql"].map(|extension| files(root, "grammars/samples", extension).concat());
            let texts = samples.iter().map(String::as_bytes).chain(sentences).zip(0u8..);
            let pieces = texts.flat_map(|(text, table)| text.chunks(200).map(move |piece| (table, piece)));
            pieces.flat_map(|(table, piece)| [table, table | 0x80].map(|first| [&[first], piece].concat())).collect()
        }
        notation => {
            let extension = if notation == "yacc" { "y" } else { notation };
            let folders = ["grammars", "fuzz/grammars", "lrgen/tests/bindings/grammars"];
            let mut all: Vec<_> = folders.iter().flat_map(|folder| files(root, folder, extension)).collect();
            all.extend(quoted_grammars(root).into_iter().filter(|text| text.contains("%%") != (notation == "lrg")));
            all.into_iter().map(String::into_bytes).collect()
        }
    }
}

/// The docs' examples, and the tests' string literals that look like grammars.
fn quoted_grammars(root: &Path) -> Vec<String> {
    let between = |text: &str, open: &str, close: &str| -> Vec<String> {
        text.split(open).skip(1).filter_map(|rest| Some(rest.split_once(close)?.0.to_owned())).collect()
    };
    let (docs, tests) = (
        files(root, "docs", "md").concat(),
        ["", "/general", "/types"].map(|part| files(root, &format!("lrgen/tests/suite{part}"), "rs").concat()).concat(),
    );
    let examples = between(&docs, "\n```lrg", "```");
    let mut all: Vec<_> = examples.iter().filter_map(|block| Some(block.split_once('\n')?.1.to_owned())).collect();
    all.extend(between(&tests, "r#\"", "\"#"));
    all.extend(between(&tests, "r####\"", "\"####"));
    all.extend(between(&tests, "(\"", ";\"").iter().map(|text| text.replace("\\n", "\n").replace("\\\"", "\"") + ";"));
    all.retain(|text| text.contains(':') && text.len() < 2000);
    all
}

fn files(root: &Path, folder: &str, extension: &str) -> Vec<String> {
    let mut paths: Vec<_> = root.join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}
