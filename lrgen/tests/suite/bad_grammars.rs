//! Each mistake is named, with its place.

use crate::support::{build, errors};

#[test]
fn one_run_shows_every_error() {
    insta::assert_snapshot!(errors(
        r#"NUM = /[0-9]+/;
DIGIT = /[0-9]/;
BLANK = /\s*/;
NUM = "0";
start : exprr | never | round ;
never : "(" never ")" ;
round : again | "r" ;
again : round ;
expr : NUM
other : "a" ) ;
"#
    ));
}

#[test]
fn conflicts_are_reported_beside_other_errors() {
    let text = errors(r#"s : e | missing ; e : "n" | e "+" e ;"#);
    assert!(text.contains("`missing` is not defined") && text.contains("conflict"), "{text}");
}

#[test]
fn unused_rules_are_warnings_and_cause_no_conflict() {
    let built = build(r#"s : "a" ; unused : unused "+" unused | s ;"#);
    assert_eq!(
        built.warnings().iter().map(|warning| warning.message()).collect::<Vec<_>>(),
        ["`unused` is never used"]
    );
}

#[test]
fn each_mistake_has_its_message_and_place() {
    let cases = [
        ("", "has no rules", "1:1"),
        ("s : \"a ;", "never closed", "1:5"),
        ("s : \"\\q\" ;", "unknown escape", "1:6"),
        ("s : 'a' ;", "double quotes", "1:5"),
        ("/* s : A ;", "comment is never closed", "1:1"),
        ("s : /a/ ;", "cannot stand in a rule", "1:5"),
        ("s : \"a\" | ;", "`%empty`", "1:11"),
        ("%strat s; s : \"a\" ;", "did you mean `%start`", "1:1"),
        ("%start A; A = \"a\"; s : A ;", "not a rule", "1:8"),
        ("A = /a(b/; s : A ;", "unclosed group", "1:7"),
        (r"A = /a\b/; s : A ;", r"cannot use `\b`", "1:5"),
        ("A = /[a&&b]/; s : A ;", "can match nothing", "1:1"),
        ("s : \"\" ;", "can match nothing", "1:5"),
        ("A = /{DIGTS}/; %let DIGITS = /\\d/; s : A ;", "did you mean `DIGITS`", "1:6"),
        ("%let F = /a{F}/; s : \"a\" ;", "contains itself", "1:12"),
        ("%let F = /a/; s : F ;", "a fragment, not a token", "1:19"),
        ("%skip W = / /; s : W ;", "skipped", "1:20"),
        ("%skip \"/*\" ... \"*/\"; s : \"/*=\" ;", "an opener commits", "1:26"),
        ("A = \"[\" n:/=*/ ... \"]\"; s : A ;", "repeat the opener's fence", "1:5"),
        ("s : (\"a\"?)* ;", "can be empty", "1:5"),
        ("s : \"(\" s s \")\" %bracket | \"a\" ;", "one rule between literals", "1:17"),
        ("s : \"a\" !s ;", "only a token", "1:10"),
        ("s : \"a\" | %left s \"+\" s ;", "must open its group", "1:11"),
        ("s : _l \";\" ; _l : \"a\" | \"a\" rest:_l ;", "makes no node", "1:25"),
    ];
    for (source, message, place) in cases {
        let text = errors(source);
        assert!(text.contains(message) && text.contains(&format!("test.lrg:{place}\n")), "{source}\n{text}");
    }
}
