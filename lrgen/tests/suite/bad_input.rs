//! Files as people save them, damaged tables, and the limits.

use lrrt::format::{self, header};
use lrrt::{ErrorKind, LoadError, Parser, Table, Token, TreeBuilder};

use crate::command::{folder_with, lrgen, lrgen_in};
use crate::grammars::table;
use crate::support::{build, errors, parse_names, project, sexp, try_build};

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    let texts = [marked.clone(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().to_owned()];
    texts.into_iter().map(String::into_bytes).chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]).collect()
}

#[test]
fn grammars_give_the_same_table_however_they_are_saved() {
    let lua = std::fs::read_to_string(project("grammars/lua.lrg")).unwrap();
    for (name, source) in [("test.lrg", &*lua), ("test.y", "%token A // é\n%%\ns : A { f(); // }\n} ;\n")] {
        let clean = try_build(name, source).unwrap();
        for form in saved_forms(source) {
            assert!(lrgen::Grammar::from_source(name, form).unwrap().build().unwrap().bytes() == clean.bytes());
        }
    }
}

#[test]
fn inputs_give_the_same_result_however_they_are_saved() {
    for (language, text) in [
        ("lua", "-- é\nx = 1\nreturn x\n"),
        ("lua", "x = 1 -- é\n\ny = 'é' )\n"),
        ("json", "[\n\"é\"\n]\n"),
        ("sql", "SELECT\n'é';\n"),
    ] {
        let run = |bytes: &[u8]| lrgen(&format!("parse tables/{language}.lrt --format sexp"), bytes);
        saved_forms(text).iter().for_each(|form| assert_eq!(run(form), run(text.as_bytes())));
    }
    assert_eq!(lrgen("parse tables/calc.lrt --lines", "1\r\n\r2\n3").out.lines().count(), 4);
}

#[test]
fn invalid_utf8_is_named_unless_it_is_harmless() {
    let output = lrgen("parse tables/json.lrt", b"[\n \"caf\xE9\"]");
    assert!(
        ["invalid UTF-8: byte 0xE9 in column 6", "<stdin>:2:6", "Latin-1"].iter().all(|part| output.err.contains(part)),
        "{}",
        output.err
    );
    assert!(lrgen("parse tables/json.lrt", b"[\x001\x00]\x00").err.contains("UTF-16 without a byte-order mark"));
    assert_eq!(lrgen("parse tables/lua.lrt", b"x = 'caf\xE9' -- \xFF").status, 0);
    let load = |name, source: &[u8]| {
        lrgen::Grammar::from_source(name, source).map(|_| ()).map_err(|errors| errors.to_string())
    };
    assert!(load("test.lrg", b"s :\n \"\xE9\" ;").unwrap_err().contains("test.lrg:2:3"));
    assert_eq!(load("test.y", b"/* \xE9 */ %%\ns : 'a' { \"\xE9\" } ;\n%%\n\xE9"), Ok(()));
    assert!(load("test.y", b"%%\ns : '\xE9' ;").unwrap_err().contains("invalid UTF-8"));
}

#[test]
fn the_wrong_kind_of_file_gets_a_sensible_answer() {
    let folder = folder_with(&[
        ("empty.lrt", ""),
        ("empty.lrg", ""),
        ("grammar.txt", "s : \"a\" ;"),
        ("g.y", "%%\ns : 'a' ;"),
        ("sub/x", ""),
    ]);
    std::fs::copy(project("tables/calc.lrt"), folder.path().join("calc.lrt")).unwrap();
    let cases = [
        ("inspect empty.lrt", 1, "the table is empty"),
        ("check empty.lrg", 1, "no rules"),
        ("inspect g.y", 1, "this is a grammar"),
        ("parse grammar.txt", 1, "a grammar's name ends in"),
        ("build calc.lrt -o x.lrt", 1, "is a table"),
        ("parse calc.lrt calc.lrt", 1, "this is a table"),
        ("parse g.y", 2, "--tokens"),
        ("parse sub calc.lrt", 2, "directory"),
        ("inspect sub", 2, "directory"),
    ];
    for (arguments, status, message) in cases {
        let output = lrgen_in(folder.path(), &arguments.split(' ').collect::<Vec<_>>(), "");
        assert!(output.status == status && output.err.contains(message), "{arguments}: {output:?}");
    }
    assert_eq!(
        lrgen(
            "parse - grammars/samples/formula.calc --format none",
            std::fs::read(project("tables/calc.lrt")).unwrap()
        )
        .status,
        0
    );
}

#[test]
fn control_characters_are_never_echoed() {
    let hostile = "\u{1B}[2J\u{7}\u{9B}\u{202E}";
    let outputs = [
        lrgen("parse tables/lua.lrt", format!("x = '{hostile}'")),
        lrgen("parse tables/calc.lrt", format!("1 {hostile}")),
        lrgen("check -", format!("s : \"{hostile}\" t {hostile} ;")),
    ];
    for output in outputs {
        assert!(!(output.out + &output.err).contains(['\u{1B}', '\u{7}', '\u{9B}', '\u{202E}']));
    }
}

pub(crate) fn repair_checksum(bytes: &mut [u8]) {
    let sum = format::checksum(&bytes[header::FINGERPRINT..], bytes[header::FEATURES].into());
    bytes[header::CHECKSUM..header::FINGERPRINT].copy_from_slice(&sum.to_le_bytes());
}

#[test]
fn each_kind_of_bad_table_is_refused_by_name() {
    let good = table("json").table().as_bytes().to_vec();
    let changed = |at: usize, bits: u8| {
        let mut bytes = good.clone();
        bytes[at] ^= bits;
        Table::from_bytes(&bytes).map(|_| ())
    };
    assert_eq!(
        [Table::from_bytes(&[]).unwrap_err(), Table::from_bytes(b"\x7FELF").unwrap_err()],
        [LoadError::Empty, LoadError::NotATable]
    );
    assert_eq!(
        [changed(header::VERSION, 3), changed(header::FEATURES + 3, 1)],
        [Err(LoadError::NewerVersion(2)), Err(LoadError::UnknownFeatures(1 << 24))]
    );
    assert_eq!(Table::from_bytes(&[&good[..], b"\n"].concat()).unwrap_err(), LoadError::Damaged);
    for at in 1..good.len() {
        assert_eq!(Table::from_bytes(&good[..at]).unwrap_err(), LoadError::Truncated);
        assert!(
            changed(at, 1 << (at % 8)).is_err()
                && (at < header::SECTION_COUNT || changed(at, 1) == Err(LoadError::Damaged))
        );
    }
}

#[test]
fn a_section_that_is_not_known_is_skipped() {
    let mut bytes = table("json").table().as_bytes().to_vec();
    let last = header::DIRECTORY + (usize::from(bytes[header::SECTION_COUNT]) - 1) * header::ENTRY_SIZE;
    bytes[last] = 200;
    repair_checksum(&mut bytes);
    assert_eq!(Parser::new(&Table::from_bytes(&bytes).unwrap()).recognize("[1]"), Ok(()));
}

#[test]
fn endless_reductions_are_reported_and_end() {
    let built = try_build("test.y", "%start s\n%%\na : a | 'x' ;\ns : '(' a ;").unwrap();
    assert!(built.warnings().to_string().contains("would reduce for ever before $end"));
    let table = built.table();
    let error = Parser::new(&table).parse_tokens(crate::support::tokens(&table, "'(' 'x'"), &mut ()).unwrap_err();
    assert_eq!((error.kind(), error.token_number()), (ErrorKind::Endless, 3));
    assert_eq!(parse_names(&table, "'(' 'x' 'x'"), "error at 3: ");
    let piling = try_build("test.y", "%left 'x'\n%%\ns : e s 'y' | 'x' ;\ne : %empty %prec 'x' ;").unwrap();
    assert!(
        piling.warnings().to_string().contains("for ever")
            && parse_names(&piling.table(), "'x'").starts_with("error at 1")
    );
    assert!(
        errors(r#"s : e s "y" | f "x" ; e : %empty ; f : %empty !"x" ;"#)
            .contains("error: the parser would reduce for ever")
    );
}

#[test]
fn a_million_levels_need_no_stack() {
    let work = || {
        let (calc, json, million) = (table("calc"), table("json"), 1_000_000);
        let inputs = [
            (&calc, "(".repeat(million) + "1" + &")".repeat(million)),
            (&calc, "1+".repeat(million) + "1"),
            (&calc, "1^".repeat(million) + "1"),
        ];
        let inputs = inputs.into_iter().chain([(&json, "[".repeat(million) + &"]".repeat(million))]);
        inputs
            .map(|(file, text)| {
                sexp(Parser::new(file.table()).parse_tree(&text).unwrap().root(), &text).matches('(').count()
            })
            .collect::<Vec<_>>()
    };
    let nodes = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
    assert_eq!(nodes, [1, 2_000_001, 2_000_001, 1_000_000]);
}

/// Quadratic work would take hours here, so these need no clock.
#[test]
fn long_failed_attempts_do_not_make_lexing_quadratic() {
    let count = 1_000_000;
    for (tokens, text) in [
        (r#"A = "a"; B = /a+b/;"#, "a".repeat(count)),
        (r#"A = "a"; B = /(aaa)+b|a(aa)+c/;"#, "a".repeat(count)),
        (r#"A = "é"; B = /é+b/;"#, "é".repeat(count)),
    ] {
        assert_eq!(lrrt::Lexer::new(&build(&format!("{tokens} s : A ;")).table(), &text).flatten().count(), count);
    }
    let fences = "`".repeat(count) + &("x".to_owned() + &"`".repeat(count - 1)).repeat(3);
    assert_eq!(
        Parser::new(&build("T = n:/`+/ ... n; s : T ;").table()).recognize(fences).unwrap_err().kind(),
        ErrorKind::Unclosed
    );
}

#[test]
fn offsets_beyond_four_gibibytes_never_wrap() {
    let file = table("calc");
    let (mut parser, far) = (Parser::new(file.table()), usize::MAX / 2 + 10);
    let tokens = [Token::new(file.table().token("NUM").unwrap(), far..far + 1); 2];
    assert_eq!(parser.parse_tokens(tokens, &mut ()).unwrap_err().span(), far..far + 1);
    assert_eq!(
        parser.parse_tokens(tokens, &mut TreeBuilder::new(file.table())).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}

#[test]
fn each_limit_is_named_and_can_be_raised() {
    let nested = format!("s : {}\"a\"{} ;", "(".repeat(150), ")".repeat(150));
    let fragments: String = (0..8).map(|level| format!("%let F{} = /{{F{level}}}{{F{level}}}/;", level + 1)).collect();
    let cases = [
        ("check -", "nesting", 100, nested),
        ("check -", "expansion", 1000, format!("%let F0 = /a/; {fragments} A = /{{F8}}/; s : A ;")),
        ("check -", "lexer-states", 100, "A = /[ab]*a[ab]{8}/; s : A ;".to_owned()),
        ("check -", "states", 3, r#"s : "a" "b" "c" "d" ;"#.to_owned()),
        ("check -", "grammar-bytes", 5, r#"s : "a" ;"#.to_owned()),
        ("parse tables/json.lrt", "depth", 3, "[[[[[]]]]]".to_owned()),
        ("parse tables/json.lrt", "input-bytes", 3, "[10]".to_owned()),
    ];
    for (command, limit, value, input) in cases {
        let refused = lrgen(&format!("{command} --max-{limit} {value}"), &input);
        assert!(refused.status == 1 && refused.err.contains(&format!("`--max-{limit}`")), "{limit}: {refused:?}");
        assert_eq!(lrgen(&format!("{command} --max-{limit} {}", value * 50), &input).status, 0, "{limit}");
    }
}

#[test]
fn widths_grow_with_the_grammar() {
    let words: Vec<String> = (0..700).map(|number| format!("\"w{number:03}\"")).collect();
    let built = build(&format!("s : {} | t ; t : ({})+ \"!\" ;", ["\"-\""; 300].join(" "), words.join(" | ")));
    let table = built.table();
    assert_eq!(Parser::new(&table).parse_tree("-".repeat(300)).unwrap().root().children().len(), 300);
    assert_eq!(crate::support::parse(&built, "w699w256w000!"), "(t w699 w256 w000 !)");
}
