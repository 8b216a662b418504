//! Soft words where a name fits too.

use std::ops::Range;
use std::vec::Drain;

use lrrt::{Child, Kind, ParseError, Parser, Synthesize, Synthesizer, Table, Token};

use crate::support::{build, errors, parse};

const RULES: &str = r#"%skip " "; ID = /[a-z]+/; s : "type" new:ID "=" ID -> Alias | ID "=" {ID ","}+ -> Assign ;"#;

fn warnings(source: &str) -> String {
    build(source).warnings().to_string()
}

struct Names<'t>(&'t Table<'t>);

impl Synthesize for Names<'_> {
    type Value = String;
    type Error = ParseError;

    fn token(&mut self, token: Token) -> Result<String, ParseError> {
        Ok(self.0.name(token.kind).to_owned())
    }

    fn node(&mut self, _: Kind, _: Range<usize>, children: Drain<'_, Child<String>>) -> Result<String, ParseError> {
        Ok(children.map(|child| child.value).collect::<Vec<_>>().join(" "))
    }
}

#[test]
fn a_word_that_stands_for_a_name_has_its_kind() {
    let built = build(&format!(r#"%soft "type" %as ID; {RULES}"#));
    let table = built.table();
    assert_eq!(parse(&built, "type type = x"), "(Alias type new:type = x)");
    for (text, kinds) in [("type type = type", r#""type" ID "=" ID"#), ("type = type, x", r#"ID "=" ID "," ID"#)] {
        let tree = Parser::new(&table).parse_tree(text).unwrap();
        assert_eq!(tree.root().children().map(|token| token.name()).collect::<Vec<_>>().join(" "), kinds);
        let mut sink = Synthesizer::new(&table, Names(&table));
        Parser::new(&table).parse(text, &mut sink).unwrap();
        assert_eq!(sink.finish().unwrap(), kinds);
    }
}

#[test]
fn a_plain_soft_word_that_hides_a_name_gets_a_warning() {
    assert!(warnings(&format!(r#"%soft "type"; {RULES}"#)).contains(r#"write `%soft "type" %as ID;`"#));
    let after_reductions = r#"%soft "k"; ID = /[a-z]/; s : a "k" "1" | b ID ; a : "0" ; b : "0" ;"#;
    assert!(warnings(after_reductions).contains("hides `ID`"));
    assert_eq!(warnings(&format!(r#"%soft "type" %as ID; {RULES}"#)), "");
    assert_eq!(warnings(&format!(r#"%soft "type" %hides ID; {RULES}"#)), "");
    assert_eq!(warnings(r#"%soft "k"; ID = /[a-z]/; s : "k" ID ;"#), "");
}

#[test]
fn what_the_lookahead_cannot_tell_apart_is_a_conflict() {
    let source = r#"%soft "k" %as ID; ID = /[a-z]/; s : "k" "(" ")" ":" | ID "(" ")" ;"#;
    assert!(errors(source).contains("conflict"));
    let built = build(&format!("%lookahead 3; {source}"));
    assert_eq!([parse(&built, "k():"), parse(&built, "k()")], ["(s k ( ) :)", "(s k ( ))"]);
}

/// At each `end` but the last of a block, the whole list must be unwound to see that the word is a name.
#[test]
fn a_soft_word_after_a_long_right_recursion_is_judged_as_after_a_left_one() {
    let grammar = |list: &str| {
        let rules = r#"%skip / /; ID = /[a-z]+/; %soft "end" %hides ID; s : "[" _list "]" | "{" _list "end" ;"#;
        crate::support::build(&format!("{rules} _item : ID | s ; _list : {list} ;"))
    };
    let (right, left) = (grammar("_item _list | %empty"), grammar("_list _item | %empty"));
    for seed in 0..60 {
        let (mut rng, mut text, mut open) = (fastrand::Rng::with_seed(seed), "[".to_owned(), vec!["]"]);
        while let Some(&closer) = open.last() {
            text += match rng.u8(..if text.len() < 4000 { 100 } else { 2 }) {
                0 | 1 => open.pop().unwrap(),
                2..5 => {
                    let [opener, closer] = [["[", "]"], ["{", "end"]][rng.usize(..2)];
                    open.push(closer);
                    opener
                }
                5..50 if closer == "]" => "end",
                _ => "x",
            };
            text += " ";
        }
        let tree = crate::support::parse(&left, &text);
        assert!(tree.starts_with("(s [") && crate::support::parse(&right, &text) == tree, "seed {seed}");
    }
    // Quadratic work would take hours.
    assert!(lrrt::Parser::new(&right.table()).recognize(format!("[{}]", "end ".repeat(300_000))).is_ok());
}
