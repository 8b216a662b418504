//! What added declarations may use of the grammar, and what they are refused.

use lrgen::Grammar;
use lrrt::Parser;

use crate::support::{parse, project};

const BASE: &str = r#"
    %import "std";
    %skip / /;
    %let digit = /[0-9]/;
    %hidden secret;
    s : "print" pair[e] -> Print | secret ;
    secret : "hush" ;
    pair[x] : x "," x ;
    e : N -> N > %left e "*" e -> Mul > %left e "+" e -> Add ;
    N = /{digit}+/;
"#;

fn base() -> Grammar {
    let grammar = Grammar::from_source("base.lrg", BASE).unwrap();
    grammar.build().unwrap();
    grammar
}

#[test]
fn they_use_its_fragments_templates_groups_and_literals() {
    let mut grammar = base();
    let before = grammar.build().unwrap();
    let more = r#"
        HEX = /#{digit}+/;
        PLUS = "+";
        %extend s : "swap" pair[HEX] pair[e] -> Swap ;
        %extend e %tighter "*" : %right e "^" e -> Pow ;
        %extend e %beside Add : e PLUS "~" e -> Near ;
    "#;
    let built = grammar.extend("more.lrg", more).unwrap();
    assert_eq!(
        parse(&built, "swap #1, #2 1 * 2 ^ 3, 4 +~ 5 + 6"),
        "(Swap swap (pair #1 , #2) (pair (Mul (N 1) * (Pow (N 2) ^ (N 3))) , (Add (Near (N 4) + ~ (N 5)) + (N 6))))"
    );
    assert_eq!(built.table().token("PLUS"), before.table().token("\"+\""));
    assert_eq!(built.table().token("N"), before.table().token("N"));
}

#[test]
fn a_scope_ends_by_going_back_to_a_clone() {
    let outer = base();
    let mut inner = outer.clone();
    assert_eq!(parse(&inner.extend("a.lrg", r#"%extend s : "a" -> A ;"#).unwrap(), "a"), "(A a)");
    let next = outer.clone().extend("b.lrg", r#"%extend s : "b" -> B ;"#).unwrap();
    assert_eq!(parse(&next, "b"), "(B b)");
    assert!(Parser::new(&next.table()).recognize("a").is_err());
}

#[test]
fn a_failure_names_its_place_and_changes_nothing() {
    let mut grammar = base();
    let before = grammar.build().unwrap();
    for (more, message) in [
        ("%extend s : nothing ;", "`nothing` is not defined"),
        ("e : N ;", "`e` is defined twice"),
        ("pair : N ;", "`pair` is defined twice"),
        ("N[x] : x ;", "`N` is defined twice"),
        ("%let digit = /1/;", "`digit` is defined twice"),
        ("%extend t : N ;", "there is no rule `t` to extend"),
        ("%extend pair : N ;", "`pair` has parameters"),
        ("%extend e %beside Sub : N N ;", "no alternative of `e` has Sub"),
        ("%extend s : \"x\" secret ;", "`secret` is hidden in another file"),
        ("%extend s : \"print\" N \",\" N ;", "conflict"),
        ("M = /[0-9]/; %extend s : M ;", "`M` can never win"),
        ("%skip N;", "`N` cannot be skipped"),
        ("%import \"absent.lrg\";", "cannot import"),
        ("%extend s :", "expected a symbol"),
    ] {
        let error = grammar.extend("more.lrg", more).unwrap_err().to_string();
        assert!(error.contains(message) && error.contains("more.lrg:1:"), "{more}\n{error}");
    }
    assert!(grammar.build().unwrap().bytes() == before.bytes());
    let mut yacc = Grammar::from_source("a.y", "%%\ns : 'a' ;").unwrap();
    assert!(yacc.extend("more.lrg", "").unwrap_err().to_string().contains("only an .lrg grammar"));
}

#[test]
fn a_module_is_imported_once_and_keeps_its_hidden_names() {
    let folder = tempfile::tempdir().unwrap();
    let module = folder.path().join("a \"b\".lrg");
    let text =
        r#"%import "std"; %hidden secret; %skip BLOCK_COMMENT; secret : "?" ; %extend s : "ask" secret -> Ask ;"#;
    std::fs::write(&module, text).unwrap();
    let mut grammar = base();
    for _ in 0..2 {
        let built = grammar.import(&module).unwrap();
        assert_eq!(
            [parse(&built, "ask /* what */ ?"), parse(&built, "hush")],
            ["(Ask ask (secret ?))", "(secret hush)"]
        );
        assert_eq!(grammar.imports(), std::slice::from_ref(&module));
    }
}

#[test]
fn sql_takes_new_statements() {
    let text = std::fs::read_to_string(project("grammars/sql.lrg")).unwrap();
    let mut sql = Grammar::from_source(project("grammars/sql.lrg"), &text).unwrap();
    sql.build().unwrap();
    let more = r#"%extend command : "truncate"i "table"i? path ("where"i expr)? -> Truncate ;"#;
    let (found, wanted) = (sql.extend("more.lrg", more).unwrap(), crate::support::build(&(text + more)));
    assert_eq!(found.statistics().states, wanted.statistics().states);
    for input in ["truncate table a.b where x + 1 * 2; select truncated from t", "TRUNCATE t", "truncate t u"] {
        let parse = |built, input| parse(built, input).split("expected").next().unwrap().to_owned();
        assert_eq!(parse(&found, input), parse(&wanted, input));
    }
}
