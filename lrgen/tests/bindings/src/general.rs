//! Actions and views get any tree of a forest.

use lrrt::typed::{Error, Lexeme, Vec};
use lrrt::{ErrorKind, Parser};

use crate::readings::{self, view};

struct Calculator;

impl<'s> readings::Actions<'s> for Calculator {
    type Error = ();
    type E = i32;
    type Loop = usize;

    fn subtract(&mut self, left: i32, right: i32) -> Result<i32, ()> {
        Ok(left - right)
    }

    fn number(&mut self, digit: Lexeme<'s>) -> Result<i32, ()> {
        digit.text.parse().map_err(drop)
    }

    fn again(&mut self, inner: usize) -> Result<usize, ()> {
        Ok(inner + 100)
    }

    fn letters(&mut self, letters: Vec<Lexeme<'s>>) -> Result<usize, ()> {
        Ok(letters.len())
    }
}

#[test]
fn actions_run_on_the_first_tree_or_on_a_chosen_one() {
    let (table, text) = (readings::table().unwrap(), "9-4-1");
    let mut parser = readings::parser(&table);
    assert_eq!(readings::parse_e(&mut parser, text, &mut Calculator).unwrap(), 4);
    let forest = parser.parse_forest(text).unwrap();
    let values = [0, 1].map(|reading| readings::forest_to_e(&forest, text, |_| reading, &mut Calculator).unwrap());
    assert_eq!(values, [4, 6]);
    assert!(readings::forest_to_loop(&forest, text, |_| 0, &mut Calculator).is_err());

    readings::start_loop(&mut parser).unwrap();
    let forest = parser.parse_forest("xx").unwrap();
    let values = [0, 1].map(|reading| readings::forest_to_loop(&forest, "xx", |_| reading, &mut Calculator).unwrap());
    assert_eq!(values, [2, 102]);
}

#[test]
fn a_forest_of_another_grammar_is_refused() {
    let table = crate::shapes::table().unwrap();
    let forest = Parser::general(&table).parse_forest("!").unwrap();
    let refusal = readings::forest_to_e(&forest, "!", |_| 0, &mut Calculator);
    assert!(matches!(refusal, Err(Error::Parse(error)) if error.kind() == ErrorKind::WrongGrammar));
}

#[test]
fn views_read_each_tree_and_pass_over_an_ambiguity() {
    let (table, text) = (readings::table().unwrap(), "9-4-1");
    let forest = readings::parser(&table).parse_forest(text).unwrap();
    let shown = forest.tree_with_ambiguities(100).unwrap();
    assert!(view::E::cast(shown.root()).is_none());
    let lefts = shown.root().children().map(|reading| match view::E::cast(reading) {
        Some(view::E::Subtract(difference)) => difference.left().unwrap().node().text(text),
        _ => "",
    });
    assert!(lefts.eq(["9-4", "9"]));
}
