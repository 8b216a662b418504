//! Tables that take a nonterminal where its phrase could stand.

use fastrand::Rng;
use lrgen::{Built, Grammar, Options};
use lrrt::{ErrorKind, Grafter, Kind, Parser, Token};

use crate::command::{folder_with, lrgen_in};
use crate::support::random::{Random, spell_input};
use crate::support::{build, build_if_sound, parse, parse_names, project, sexp};

fn sentential(source: &str) -> Built {
    let mut options = Options::default();
    options.sentential = true;
    Grammar::from_source("test.lrg", source).unwrap().build_with(&options).unwrap()
}

fn calc() -> String {
    std::fs::read_to_string(project("grammars/calc.lrg")).unwrap()
}

#[test]
fn sentences_and_errors_are_those_of_the_ordinary_table() {
    let mut grammars = 0;
    for seed in 0..900 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Random::any(&mut rng);
        let Some(plain) = build_if_sound("test.lrg", &grammar.to_lrg()) else { continue };
        let with_holes = sentential(&grammar.to_lrg());
        for input in grammar.inputs(&mut rng).iter().map(|input| spell_input(input)) {
            let [wanted, found] = [&plain, &with_holes].map(|built| parse_names(&built.table(), &input));
            // A restriction can leave a path that only a hole completes, so an error may show later.
            assert!(
                found == wanted || [&found, &wanted].iter().all(|line| line.starts_with("error")),
                "{}\n{input}",
                grammar.to_lrg()
            );
        }
        grammars += 1;
    }
    assert!(grammars > 150, "{grammars}");
}

#[test]
fn precedence_and_restrictions_hold_around_holes() {
    let calc = sentential(&calc());
    assert_eq!(
        parse(&calc, "$a:expr - $b:expr * $n:NUM"),
        "(Sub left:$a:expr - right:(Mul left:$b:expr * right:(Num $n:NUM)))"
    );
    assert!(parse(&calc, "$a:expression").contains("1:1"));
    let built =
        sentential(r#"%skip / /; s : "x" -> X | "if" s !"else" -> If | "if" s rest -> Else ; rest : "else" s ;"#);
    assert_eq!(parse(&built, "if if x $r:rest"), "(If if (Else if (X x) $r:rest))");
    assert!(built.warnings().is_empty() && built.table().start("rest").is_some());
}

#[test]
fn yacc_grammars_take_holes_by_name() {
    let grammar = "%token N\n%left '+'\n%left '*'\n%%\ne : N | e '+' e | e times e %prec '*' ;\ntimes : '*' ;";
    let folder = folder_with(&[("e.y", grammar)]);
    assert_eq!(lrgen_in(folder.path(), &["build", "e.y", "--sentential"], "").err, "");
    let output =
        lrgen_in(folder.path(), &["parse", "e.lrt", "--tokens", "--lines"], "$a:e $o:times $n:N $o:times $b:e");
    assert_eq!(output.out, "(e (e \"$a:e\" \"$o:times\" (e \"$n:N\")) \"$o:times\" \"$b:e\")\n");
}

#[test]
fn a_finished_subtree_can_be_pushed() {
    let (built, plain) = (sentential(&calc()), build(&calc()));
    let (table, plain) = (built.table(), plain.table());
    let earlier = Parser::new(&table).parse_tree("9 ^ (1+f(2))").unwrap();
    let sum = earlier.root().child("right").unwrap();
    let (mut parser, mut grafter) = (Parser::new(&table), Grafter::new(&table));
    grafter.push(&mut parser, sum, 0).unwrap();
    parser.push(Token::new(table.token("\"*\"").unwrap(), 6..7), &mut grafter).unwrap();
    grafter.push(&mut parser, sum, 7).unwrap();
    parser.push(Token::new(Kind::END, 13..13), &mut grafter).unwrap();
    assert_eq!(sexp(grafter.finish().root(), "1+f(2)*1+f(2)"), parse(&built, "(1+f(2))*(1+f(2))"));
    assert_eq!(Grafter::new(&plain).push(&mut Parser::new(&plain), sum, 0).unwrap_err().kind(), ErrorKind::NoHole);
}

#[test]
fn a_subtree_of_a_rule_with_parameters_is_pushed_as_its_own_instance() {
    let built = sentential(r#"s : two["a"] -> A | two["b"] -> B ; two[x] : x x ;"#);
    let table = built.table();
    let earlier = Parser::new(&table).parse_tree("bb").unwrap();
    let (mut parser, mut grafter) = (Parser::new(&table), Grafter::new(&table));
    grafter.push(&mut parser, earlier.root().children().next().unwrap(), 0).unwrap();
    parser.finish(2, &mut grafter).unwrap();
    assert_eq!(sexp(grafter.finish().root(), "bb"), "(B (two b b))");
}
