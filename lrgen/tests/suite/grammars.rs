//! The grammars that ship with the project, and their tables.

use lrgen::Grammar;
use lrrt::{MappedTable, Parser};

use crate::support::{project, sexp};

pub(crate) fn table(name: &str) -> MappedTable {
    MappedTable::open(project(&format!("tables/{name}.lrt"))).unwrap()
}

fn files(folder: &str) -> impl Iterator<Item = std::path::PathBuf> {
    std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
}

#[test]
fn every_grammar_builds_without_warnings_to_its_committed_table() {
    for path in files("grammars") {
        let built = Grammar::load(&path).unwrap().build().unwrap();
        assert!(built.warnings().is_empty(), "{}", built.warnings());
        let committed = table(path.file_stem().unwrap().to_str().unwrap());
        assert!(built.bytes() == committed.table().as_bytes(), "{path:?} has changed: run `make tables`");
    }
}

#[test]
fn every_sample_parses() {
    for path in files("grammars/samples") {
        let file = table(path.extension().unwrap().to_str().unwrap());
        assert_eq!(Parser::general(file.table()).recognize(std::fs::read(&path).unwrap()), Ok(()), "{path:?}");
    }
}

#[test]
fn json_accepts_what_serde_json_does_on_damaged_samples() {
    let (file, sample) = (table("json"), std::fs::read(project("grammars/samples/station.json")).unwrap());
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let (mut text, at) = (sample.clone(), rng.usize(..sample.len()));
        text.splice(
            at..at + rng.usize(..2),
            rng.choice(b"{}[],:\"\\0-+.E \n\0\xFFu".iter().copied()).filter(|_| rng.u8(..4) > 0),
        );
        let theirs = serde_json::from_slice::<serde_json::Value>(&text);
        let is_valid = theirs.map_or_else(|error| error.to_string().contains("out of range"), |_| true);
        assert_eq!(Parser::new(file.table()).recognize(&text).is_ok(), is_valid, "{}", text.escape_ascii());
    }
}

#[test]
fn lua_continues_a_call_on_a_new_line() {
    let (file, text) = (table("lua"), "a = b\n(c)()\nf()\n(g)()");
    let tree = Parser::new(file.table()).parse_tree(text).unwrap();
    let statements = tree.root().children().next().unwrap().children();
    assert_eq!(statements.map(|statement| statement.text(text)).collect::<Vec<_>>(), ["a = b\n(c)()", "f()\n(g)()"]);
}

#[test]
fn lua_operators_bind_as_its_manual_says() {
    let file = table("lua");
    let mut parser = Parser::new(file.table());
    parser.set_start(file.table().start("exp").unwrap());
    let text = "1 or 2 .. 3 .. -4 ^ -5 ^ 6 * 7";
    let tree = sexp(parser.parse_tree(text).unwrap().root(), text);
    let shape = regex::Regex::new(r"\(Number (\d)\)|[a-z]+:|[A-Z]\w+ ").unwrap().replace_all(&tree, "$1").into_owned();
    assert_eq!(shape, "(1 or (2 .. (3 .. ((- (4 ^ (- (5 ^ 6)))) * 7))))");
}

#[test]
fn lua_literals_are_checked() {
    let file = table("lua");
    let accepts = |literal: &&str| Parser::new(file.table()).recognize(format!("x = {literal}")).is_ok();
    let good =
        ["0xe+1", "3.", ".5e-3", "0x.8p1", r"'\255\25\2x\u{7FFFFFFF}'", "'a\\\r\nb'", "[===[ ]] ]=] ]===]", "1 --[=x"];
    let bad = ["3x = 1", "1..2", "1e+", "0x", r"'\256'", r"'\q'", r"'\u{80000000}'", "'a\nb'", "[=[ ]]", "1 --[[ x"];
    assert_eq!(
        good.into_iter().filter(|literal| !accepts(literal)).chain(bad.into_iter().filter(accepts)).collect::<Vec<_>>(),
        [""; 0]
    );
}

/// The verdicts are those of `luac5.4 -p`.
#[test]
fn lua_skips_a_first_line_that_starts_with_a_hash() {
    let file = table("lua");
    let mut parser = Parser::new(file.table());
    for text in ["#", "#\nx = 1", "# ?\nx = #t", "\u{FEFF}#!lua\nx = 1", "\u{FEFF}x = 1", "\u{FEFF}", "#a\r?\nx = 1"] {
        assert_eq!(parser.recognize(text), Ok(()), "{text:?}");
    }
    for text in [" #!lua", "\n#!lua", "#a\n#b", "--\n#!lua", "\u{FEFF} #a", "\u{FEFF}\u{FEFF}", "#a\n\u{FEFF}"] {
        assert!(parser.recognize(text).is_err(), "{text:?}");
    }
    parser.set_start(file.table().start("exp").unwrap());
    assert_eq!(parser.recognize("#t"), Ok(()));
}

#[test]
fn a_c_directive_starts_its_line() {
    let file = table("c11");
    let accepts = |text| Parser::new(file.table()).recognize(text).is_ok();
    for text in ["# 1 \"a.c\"\n#pragma a\nint x;", "int \n\n \t# 2\nx;", "int x; // a\r\n  %:line 3", "int x;\r#ident"]
    {
        assert!(accepts(text), "{text:?}");
    }
    for text in ["int x; #pragma a", "int # 1 \"a.c\"\nx;", "int x; /*\n*/ #pragma a", "int x;#line 3"] {
        assert!(!accepts(text), "{text:?}");
    }
}
