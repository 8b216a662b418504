//! Inherited attributes over a forest give what its trees give one by one.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::vec::Drain;

use lrrt::{Inherit, InheritReadings, Node, Parser, Phrase, Reading, Token};

use crate::support::build;

/// Sums, over the tokens, their depth times their place among their siblings. A forest has a set of such sums.
#[derive(Default)]
struct Weights {
    phrases: usize,
}

impl<'a> Inherit<'a> for Weights {
    type Context = (usize, usize);
    type Value = usize;
    type Error = Infallible;

    fn context(
        &mut self,
        _: Node,
        &(depth, _): &(usize, usize),
        left: &[usize],
        _: Node,
    ) -> Result<(usize, usize), Infallible> {
        Ok((depth + 1, left.len() + 1))
    }

    fn value(
        &mut self,
        node: Node,
        (depth, place): (usize, usize),
        children: Drain<usize>,
    ) -> Result<usize, Infallible> {
        Ok(if node.is_token() { depth * place } else { children.sum() })
    }
}

type Sums = BTreeSet<usize>;

impl<'a> InheritReadings<'a> for Weights {
    type Context = (usize, usize);
    type Value = Sums;

    fn context(&mut self, _: &Reading, &(depth, _): &(usize, usize), left: &[Sums]) -> (usize, usize) {
        (depth + 1, left.len() + 1)
    }

    fn token(&mut self, _: Token, &(depth, place): &(usize, usize)) -> Sums {
        Sums::from([depth * place])
    }

    fn reading(&mut self, _: &Reading, _: &(usize, usize), children: Drain<Sums>) -> Sums {
        let add =
            |sums: Sums, child: Sums| sums.iter().flat_map(|sum| child.iter().map(move |own| sum + own)).collect();
        children.fold(Sums::from([0]), add)
    }

    fn phrase(&mut self, _: Phrase, _: &(usize, usize), readings: Drain<Sums>) -> Sums {
        self.phrases += 1;
        readings.flatten().collect()
    }
}

#[test]
fn a_forest_gives_the_values_of_all_its_trees_with_less_work() {
    let built = build(r#"%ambiguous; e : "x" -> X | e "+" e -> Add | e e e -> Three | "+" e -> Plus ;"#);
    let table = built.table();
    for text in ["x", "x+x+x", "xxx+x+xxxx", "x+x+x+x+x+x+x+x"] {
        let (forest, mut weights) = (Parser::general(&table).parse_forest(text).unwrap(), Weights::default());
        let each = forest.trees().map(|tree| tree.unwrap().root().inherit((0, 0), &mut Weights::default()).unwrap());
        let each: Vec<usize> = each.collect();
        assert_eq!(forest.inherit((0, 0), &mut weights), each.iter().copied().collect(), "{text}");
        assert!(text.len() < 15 || weights.phrases < each.len() / 2, "{} for {}", weights.phrases, each.len());
    }
}

#[test]
fn a_cycle_is_not_followed_and_depth_is_no_limit() {
    let built = build(r#"%ambiguous; a : b -> A | "x" -> X | "-" a -> Minus ; b : a -> B ;"#);
    let table = built.table();
    let value =
        |text: &str| Parser::general(&table).parse_forest(text).unwrap().inherit((0, 0), &mut Weights::default());
    assert_eq!(value("x"), Sums::from([1]));
    let depth = 50_000;
    assert_eq!(value(&("-".repeat(depth - 1) + "x")), Sums::from([depth * (depth + 1) / 2]));
}
