//! `parse --top-down` gives the table's trees and errors.

use std::path::Path;

use fastrand::Rng;
use lrgen::Grammar;

use crate::command::{folder_with, lrgen_in};
use crate::support::project;
use crate::support::random::{Random, spell_input};

/// What both parsers print.
fn agreed(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let run = |extra: &[&str]| lrgen_in(folder, &[&["parse", "--format", "sexp"], arguments, extra].concat(), &input);
    let (table, top_down) = (run(&[]), run(&["--top-down"]));
    let grammar = || std::fs::read_to_string(folder.join(arguments[0])).unwrap();
    for (number, (wanted, found)) in table.out.lines().zip(top_down.out.lines()).enumerate() {
        let line = || String::from_utf8_lossy(input.as_ref()).lines().nth(number).unwrap().to_owned();
        assert_eq!(found, wanted, "{}\ninput {}", grammar(), line());
    }
    assert_eq!(top_down, table, "{}", grammar());
    table.out
}

fn agreed_lines(source: &str, lines: &[&str]) -> Vec<String> {
    let folder = folder_with(&[("g.lrg", source)]);
    let output = agreed(folder.path(), &["g.lrg", "--lines"], lines.join("\n") + "\n");
    assert_eq!(output.lines().count(), lines.len());
    output.lines().map(|line| line.replace('"', "")).collect()
}

/// Compares on the first `count` grammars that build from what `make` gives.
fn agree_on_random(name: &str, count: usize, make: impl Fn(&mut Random, &mut Rng) -> Option<String>) {
    let (folder, mut trees, mut errors) = (folder_with(&[]), 0, 0);
    let cases = (0..).filter_map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Random::plain(&mut rng);
        let source = make(&mut grammar, &mut rng)?;
        crate::support::build_if_sound(name, &source)?;
        Some((source, grammar.inputs(&mut rng)))
    });
    for (source, inputs) in cases.take(count) {
        std::fs::write(folder.path().join(name), source).unwrap();
        let lines: String = inputs.iter().map(|input| spell_input(input) + "\n").collect();
        let output = agreed(folder.path(), &[name, "--tokens", "--lines"], lines);
        assert_eq!(output.lines().count(), inputs.len());
        errors += output.lines().filter(|line| line.starts_with("error at token")).count();
        trees += output.lines().filter(|line| line.starts_with('(')).count();
    }
    assert!(trees > count && errors > count, "{trees} trees, {errors} errors");
}

#[test]
fn it_agrees_on_random_grammars() {
    agree_on_random("g.lrg", 200, |grammar, _| Some(grammar.to_lrg()));
}

#[test]
fn it_agrees_under_precedence_and_restrictions() {
    agree_on_random("g.lrg", 150, |grammar, rng| {
        if rng.bool() {
            grammar.add_operators(rng)
        } else {
            grammar.add_restrictions(rng)
        }
        Some(grammar.to_lrg())
    });
}

#[test]
fn it_agrees_where_yacc_settles_conflicts() {
    agree_on_random("g.y", 150, |grammar, rng| {
        grammar.add_yacc_precedence(rng);
        let source = grammar.to_yacc();
        let warnings = Grammar::from_source("g.y", &source).unwrap().build().ok()?.warnings().to_string();
        (!warnings.contains("for ever")).then_some(source)
    });
}

#[test]
fn it_agrees_where_one_token_is_not_enough() {
    agree_on_random("g.lrg", 40, |grammar, _| {
        let needs_more = crate::support::build_if_sound("g.lrg", &grammar.to_lrg()).is_none();
        needs_more.then(|| format!("%lookahead 2;\n{}", grammar.to_lrg()))
    });
}

#[test]
fn it_agrees_on_the_samples_and_on_damaged_copies() {
    let mut rng = Rng::with_seed(1);
    for (language, sample) in [("calc", "formula.calc"), ("json", "station.json"), ("lua", "queue.lua")] {
        let grammar = project(&format!("grammars/{language}.lrg"));
        let (grammar, folder) = (grammar.to_str().unwrap(), folder_with(&[]));
        let text = std::fs::read(project(&format!("grammars/samples/{sample}"))).unwrap();
        assert!(agreed(folder.path(), &[grammar], &text).starts_with('('));
        let names: Vec<String> = (0..20).map(|number| format!("damaged{number}")).collect();
        for name in &names {
            let (mut damaged, at) = (text.clone(), rng.usize(..text.len()));
            damaged.splice(at..=at, rng.choice(*b"(),=\"[1$"));
            std::fs::write(folder.path().join(name), damaged).unwrap();
        }
        let arguments: Vec<&str> = [grammar].into_iter().chain(names.iter().map(String::as_str)).collect();
        assert!(agreed(folder.path(), &arguments, "").lines().count() < names.len());
    }
}

#[test]
fn it_parses_direct_and_indirect_left_recursion() {
    assert_eq!(
        agreed_lines(r#"s : s "+" | t "!" | "x" ; t : s "?" ;"#, &["x+?!+", "x?+"]),
        ["(s (s (t (s (s x) +) ?) !) +)", "error at token 3, expected: !"]
    );
    assert_eq!(agreed_lines(r#"s : s "+" t | t ; t : u ; u : "x" ;"#, &["x+x"]), ["(s (u x) + (u x))"]);
}

#[test]
fn it_parses_empty_rules() {
    let source = r#"s : a b s "!" | "." ; a : "a" ; b : c c ; c : %empty ;"#;
    assert_eq!(agreed_lines(source, &["a.!", "", "a."])[0], "(s (a a) (b (c) (c)) (s .) !)");
    assert_eq!(agreed_lines(r#"s : s "x" | %empty ;"#, &["", "xx"]), ["(s)", "(s (s (s) x) x)"]);
}

#[test]
fn it_factors_as_far_as_the_input_demands() {
    let source = r#"s : odd "a" | even "b" ; odd : "*" | "*" "*" odd ; even : "*" "*" | "*" "*" even ;"#;
    let stars = "*".repeat(2001);
    let answers = agreed_lines(source, &["***a", &format!("{stars}a"), &format!("{stars}b")]);
    assert_eq!(answers[0], "(s (odd * * (odd *)) a)");
    assert!(answers[1].starts_with("(s (odd") && answers[2].starts_with("error at token 2002,"));
}

#[test]
fn it_parses_deep_nesting() {
    let text = format!("{}{}", "[".repeat(10_000), "]".repeat(10_000));
    assert!(agreed(&project(""), &["grammars/json.lrg"], text).starts_with("(Array"));
}

#[test]
fn it_takes_soft_tokens_and_another_start() {
    let source = r#"%skip " "; %soft "take"; ID = /[a-z]+/; s : "take" ID ;"#;
    assert_eq!(agreed_lines(source, &["take take", "take"])[0], "(s take take)");
    assert_eq!(agreed(&project(""), &["grammars/lua.lrg", "--start", "exp"], "nil"), "(Nil \"nil\")\n");
}

#[test]
fn it_needs_a_grammar() {
    let output = lrgen_in(&project(""), &["parse", "tables/calc.lrt", "--top-down"], "1");
    assert!(output.status == 2 && output.err.contains("not a table"), "{output:?}");
}
