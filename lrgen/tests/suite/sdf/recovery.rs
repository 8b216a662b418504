//! Recovery with no lexer.

use fastrand::Rng;
use lrrt::{ErrorKind, ForestBuilder, Parser, Stream};

use super::properties::{Random, inputs};
use crate::command::lrgen;
use crate::grammars::table;
use crate::support::build_if_sound;

const PLAN: &str = "task a after b, c { /* one /* two */ */ x = f(1, \"s\") * -2; if (x == 1) run x; else run y; }\n";

fn repairs(text: &str) -> Vec<String> {
    let file = table("tasks");
    let repairs = Parser::general(file.table()).recover_tree(text).unwrap().1;
    repairs.iter().map(|repair| format!("{}: {repair}", repair.error().position().unwrap().line)).collect()
}

#[test]
fn each_error_is_reported_with_its_repair() {
    assert_eq!(repairs(PLAN), [""; 0]);
    assert_eq!(
        repairs("task a { run f(1; }\ntask b { x = = 2; }\ntask c { run 3;"),
        ["1: insert `)`", "2: delete `=`", "3: insert `}`"]
    );
    let output = lrgen("parse tables/tasks.lrt --recover --format sexp", "task a { run 1 ¤ }");
    assert!(output.out.contains("(SKIPPED \"¤\")") && output.out.contains("(MISSING \";\")"), "{}", output.out);
}

/// Recovery must begin with the plain error, and give a tree whose tokens are in order and in the text.
fn check(parser: &mut Parser, text: &[u8], context: &str) -> bool {
    let context = format!("{:?}\n{context}", String::from_utf8_lossy(text));
    let plain = parser.parse(text, &mut ()).err();
    let Ok((tree, repairs)) = parser.recover_tree(text) else {
        assert_eq!(plain.map(|error| error.kind()), Some(ErrorKind::Endless), "{context}");
        return false;
    };
    let first = repairs.first().map(|repair| repair.error().to_string());
    assert_eq!(first, plain.map(|error| error.to_string()), "{context}");
    let spans = Vec::from_iter(tree.tokens().map(|token| token.span()).filter(|span| !span.is_empty()));
    assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "{spans:?} {context}");
    assert!(spans.iter().all(|span| span.end <= text.len()), "{context}");
    let mut builder = ForestBuilder::new(parser.table());
    parser.recover(text, &mut builder).unwrap();
    let gave_up = repairs.iter().any(|repair| repair.gave_up());
    assert!(gave_up || builder.finish().is_some_and(|forest| forest.tree().is_ok()), "{context}");
    first.is_some() && !gave_up
}

#[test]
fn damaged_text_gives_a_whole_tree() {
    let file = table("tasks");
    let (mut parser, mut repaired) = (Parser::general(file.table()), 0);
    for seed in 0..300 {
        let (mut rng, mut text) = (Rng::with_seed(seed), PLAN.repeat(2).into_bytes());
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len() - 3);
            text.splice(at..at + rng.usize(..3), rng.choice(*b"(){};\"*/ x\xFF").filter(|_| rng.bool()));
        }
        repaired += usize::from(check(&mut parser, &text, ""));
    }
    assert!(repaired > 150, "{repaired}");
}

#[test]
fn any_grammar_recovers_from_any_text() {
    let (mut repaired, inputs) = (0, inputs());
    for seed in 0..50 {
        let source = Random::new(&mut Rng::with_seed(seed)).to_sdf();
        let Some(built) = build_if_sound("M.sdf", &source) else { continue };
        let table = built.table();
        let mut parser = Parser::general(&table);
        repaired += inputs.iter().step_by(5).filter(|input| check(&mut parser, input, &source)).count();
    }
    assert!(repaired > 80, "{repaired}");
}

#[test]
fn a_stream_says_that_it_needs_the_whole_text() {
    let file = table("tasks");
    let error = Stream::new(Parser::general(file.table())).feed(b"task", &mut ()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NeedsWholeText);
}
