//! The module of an SDF2 grammar has sorts, lists and lexemes, and none of the kernel.

extern crate std;

use std::format;
use std::string::String;

use lrrt::typed::{Lexeme, Vec};

use crate::operators;
use crate::tasks::{self, Rule, view};

struct Printer;

type Printed = Result<String, ()>;

impl<'s> tasks::Actions<'s> for Printer {
    type Error = ();
    type Plan = String;
    type Task = String;
    type Step = String;
    type Exp = String;

    fn plan(&mut self, tasks: Vec<String>) -> Printed {
        Ok(tasks.join(" & "))
    }
    fn task(&mut self, name: Lexeme<'s>, after: Option<Vec<Lexeme<'s>>>, steps: Vec<String>) -> Printed {
        let after = Vec::from_iter(after.iter().flatten().map(|name| name.text));
        Ok(format!("{}<{}: {}", name.text, after.join("<"), steps.join("; ")))
    }
    fn run(&mut self, value: String) -> Printed {
        Ok(value)
    }
    fn set(&mut self, name: Lexeme<'s>, value: String) -> Printed {
        Ok(format!("{} := {value}", name.text))
    }
    fn if_(&mut self, test: String, then: String) -> Printed {
        Ok(format!("({test} ? {then})"))
    }
    fn if_else(&mut self, test: String, then: String, otherwise: String) -> Printed {
        Ok(format!("({test} ? {then} : {otherwise})"))
    }
    fn var(&mut self, name: Lexeme<'s>) -> Printed {
        Ok(name.text.into())
    }
    fn num(&mut self, number: Lexeme<'s>) -> Printed {
        Ok(number.text.into())
    }
    fn text(&mut self, text: Lexeme<'s>) -> Printed {
        Ok(text.text.into())
    }
    fn call(&mut self, name: Lexeme<'s>, arguments: Vec<String>) -> Printed {
        Ok(format!("{}[{}]", name.text, arguments.join("|")))
    }
    fn neg(&mut self, operand: String) -> Printed {
        Ok(format!("{operand} neg"))
    }
    fn mul(&mut self, left: String, right: String) -> Printed {
        Ok(format!("{left} {right} *"))
    }
    fn add(&mut self, left: String, right: String) -> Printed {
        Ok(format!("{left} {right} +"))
    }
    fn sub(&mut self, left: String, right: String) -> Printed {
        Ok(format!("{left} {right} -"))
    }
    fn eq(&mut self, left: String, right: String) -> Printed {
        Ok(format!("{left} {right} =="))
    }
}

const PLAN: &str = r#" task a { } /* b /* c */ */ task d after e, f, g { x = 1 - -2 * (y + 3); if (p) if (q) run h(); else run i("j", 4); } "#;

#[test]
fn actions_get_the_values_of_sorts() {
    let table = tasks::table().unwrap();
    let mut parser = tasks::parser(&table);
    let wanted = r#"a<:  & d<e<f<g: x := 1 2 neg y 3 + * -; (p ? (q ? h[] : i["j"|4]))"#;
    assert_eq!(tasks::parse_plan(&mut parser, PLAN, &mut Printer).unwrap(), wanted);
    let forest = parser.parse_forest(PLAN).unwrap();
    assert_eq!(tasks::forest_to_plan(&forest, PLAN, |_| 0, &mut Printer).unwrap(), wanted);
    assert_eq!(tasks::parse_exp(&mut parser, "a == b - c - d", &mut Printer).unwrap(), "a b c - d - ==");
}

#[test]
fn views_have_labels_as_fields_and_constructors_as_variants() {
    let table = tasks::table().unwrap();
    let tree = tasks::parser(&table).parse_tree(PLAN).unwrap();
    assert_eq!(Rule::of(tree.root().kind()), Some(Rule::Plan));
    let Some(view::Task::TaskNode(task)) = tree.root().children().next_back().and_then(view::Task::cast) else {
        panic!()
    };
    assert_eq!(task.name().unwrap().text(PLAN), "d");
    let [view::Step::Set(set), view::Step::If(_)] = Vec::from_iter(task.steps())[..] else { panic!() };
    let Some(view::Exp::Sub(difference)) = set.value() else { panic!() };
    assert_eq!(difference.node().text(PLAN), "1 - -2 * (y + 3)");
}

#[test]
fn a_lexical_phrase_that_is_parsed_in_parts_is_one_token() {
    let (table, text) = (operators::table().unwrap(), "a X = [[]] Y = [] !");
    let mut parser = operators::parser(&table);
    operators::start_item(&mut parser).unwrap();
    let tree = parser.parse_tree(text).unwrap();
    let is_nest = |node: &lrrt::Node<'_>| operators::Token::of(node.kind()) == Some(operators::Token::Nest);
    assert!(tree.root().children().filter(is_nest).map(|node| node.text(text)).eq(["[[]]", "[]"]));
}
