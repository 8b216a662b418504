//! Advice on conflicts is tried before it is given, and says what it loses.

use std::collections::BTreeSet;

use fastrand::Rng;
use regex::Regex;

use crate::command::{folder_with, lrgen, lrgen_in};
use crate::support::random::Symbol::{N, T};
use crate::support::random::{Random, Side, Symbol};
use crate::support::{build, errors, parse, try_build};

fn check(source: &str) -> String {
    lrgen_in(folder_with(&[("g.lrg", source)]).path(), &["check", "g.lrg"], "").err
}

#[test]
fn the_dangling_else_in_an_option_is_restricted_only_where_it_is_absent() {
    let remedy = r#"s : "if" s ("else" s | !"else")"#;
    let report = errors(r#"s : "x" | "if" s ("else" s)? ;"#);
    assert!(report.contains("to always go on, write") && report.contains(&format!("{remedy}\n")), "{report}");
    let source = format!("{remedy} | \"x\" ;");
    assert_eq!(parse(&build(&source), "ififxelsexelsex"), "(s if (s if (s x) else (s x)) else (s x))");
    assert_eq!(check(&source), "");
}

#[test]
fn advice_reaches_into_lists_and_nested_groups() {
    let cases = [
        (r#"s : ("a" "b"* | "b")+ ;"#, r#"s : ("a" ("b"+ !"b" | !"b") | "b")+"#),
        (r#"s : "x" | "try" s ("catch" s ("finally" s)?)? ;"#, r#"("catch" s ("finally" s | !"finally") | !"catch")"#),
        (r#"s : "a" -> A | "b" | "a" -> C ;"#, "so remove\n            s : \"a\" -> C"),
    ];
    for (source, wanted) in cases {
        let report = errors(source);
        assert!(report.contains(wanted), "{report}");
    }
}

const WITH: &str = r#"ID = /[a-z]/; s : "with" ({item ","}+ | "(" {item ","}+ ")") ":" ;
    item : e ("as" ID)? ; e : ID | "(" {e ","}+ ")" ;"#;

#[test]
fn a_remedy_that_loses_inputs_says_so() {
    let report = errors(WITH);
    let helps: Vec<&str> = report.split("= help:").skip(1).collect();
    assert!(
        !helps.is_empty()
            && helps.iter().all(|help| !help.contains('!') || help.contains("would then refuse: \"with\"")),
        "{report}"
    );
}

#[test]
fn check_warns_of_a_restriction_that_removes_inputs_unless_that_is_meant() {
    let source = r#"s : "x" | "if" s ("else" s)? !"else" ;"#;
    assert!(check(source).contains(r#"would accept: "if" "if" "x" "else" "x" "else" "x""#), "{}", check(source));
    assert_eq!(check(&source.replace('!', "!!")), "");
    let with = check(&WITH.replace("ID)? ;", r#"ID)? !("," | ")") ;"#));
    assert!(
        with.contains(r#"would accept: "with" ID "," ID ":""#) || with.contains(r#"would accept: "with" "(" ID"#),
        "{with}"
    );
}

#[test]
fn the_search_finds_a_loss_deep_in_a_real_grammar() {
    let source = std::fs::read_to_string(crate::support::project("grammars/lua.lrg")).unwrap();
    assert!(check(&source.replace("!!", "!")).contains("removes inputs"));
    assert_eq!(lrgen("check grammars/lua.lrg grammars/pascal.lrg grammars/c11.lrg grammars/sql.lrg", "").err, "");
}

#[test]
fn a_restriction_in_a_group_holds_wherever_the_group_stands() {
    let built =
        build(r#"s : "1" ("a" !"b" | !"c") t | "2" ("a" !"b")* t? | "3" {"a" ("," !"a" | ";")}+ ; t : "b" | "c" ;"#);
    let accepts = |text: &&str| lrrt::Parser::new(&built.table()).recognize(text).is_ok();
    assert!(["1ac", "1b", "2aac", "2b", "3a;a"].iter().all(accepts));
    assert!(!["1ab", "1c", "2aab", "3a,a"].iter().any(accepts));
    assert!(errors(r#"s : ("a" !"b" "c") ;"#).contains("a restriction must end its alternative"));
}

#[test]
fn nothing_is_advised_that_the_grammar_says() {
    let tie = errors(r#"e : "n" > e "*" e > %left e "+" e ;"#);
    assert!(tie.contains("open the group of these operators with") && !tie.contains("order the"), "{tie}");
    let hidden = errors(r#"e : "n" | "n" "+" "n" > %left e "+" e ;"#);
    assert!(!hidden.contains("`%left`"), "{hidden}");
    let far = r#"%lookahead 2; s : x "," "," "a" | y "," "," "b" ; x : "n" ; y : "n" ;"#;
    assert!(errors(far).contains("raise `%lookahead` to 3"));
    let yacc = |declarations: &str| {
        try_build("g.y", &format!("{declarations}\n%%\ne : 'n' | e '+' e ;")).unwrap().warnings().to_string()
    };
    assert!(yacc("%precedence '+'").contains("`%precedence` leaves a tie open"));
    assert!(yacc("%left '+' %no-default-prec").contains("with `%prec`"));
}

#[test]
fn trees_are_shown_as_parse_prints_them_and_wrapped() {
    let report = errors(r#"s : stat+ ; stat : _call | "if" stat+ -> If ; _call : "f" {"x" ","}+ ;"#);
    assert!(
        report.contains(r#"(s (If "if" "f" "x" (If "if" "f" "x")))"#)
            && report.contains(r#"(s (If "if" "f" "x") (If "if" "f" "x"))"#),
        "{report}"
    );
    let long = errors(&r#"e : "n" -> ANumber | e "+" e -> ASum ;"#.replace('A', "AVeryLongLabelIndeedForA"));
    let trees: Vec<&str> = long.lines().filter(|line| line.trim_start().starts_with('(')).collect();
    assert!(trees.len() > 4 && trees.iter().all(|line| line.len() <= 100), "{long}");
    assert!(errors(r#"s : "a"* "a"* ;"#).contains("differ only in parts that make no node"));
}

#[test]
fn expect_does_not_hide_a_reduce_reduce_conflict() {
    let with = |counts: &str| {
        try_build("g.y", &format!("{counts}\n%%\ns : x | y ; x : 'a' ; y : 'a' ;")).unwrap().warnings().to_string()
    };
    assert!(with("%expect 1").contains("the grammar has 1 reduce/reduce conflict, and expects 0"));
    assert_eq!(with("%expect 0 %expect-rr 1"), "");
}

const SHORT: usize = 5;

/// Every short sentence. Each phrase is kept with the tokens that may not follow it.
fn sentences(grammar: &Random) -> BTreeSet<Vec<usize>> {
    type Phrases = BTreeSet<(Vec<usize>, u32)>;
    let mut phrases = vec![Phrases::new(); grammar.nonterminals];
    loop {
        let count: usize = phrases.iter().map(Phrases::len).sum();
        for production in &grammar.productions {
            let append = |so_far: Phrases, symbol: &Symbol| {
                let token = if let T(token) = *symbol { Phrases::from([(vec![token], 0)]) } else { Phrases::new() };
                let next = if let N(inner) = *symbol { &phrases[inner] } else { &token };
                let pairs = so_far.iter().flat_map(|left| next.iter().map(move |right| (left, right)));
                let fitting = pairs.filter(|((left, barred), (right, _))| {
                    left.len() + right.len() <= SHORT && right.first().is_none_or(|first| barred >> first & 1 == 0)
                });
                fitting
                    .map(|((left, barred), (right, own))| {
                        ([&left[..], right].concat(), if right.is_empty() { barred | own } else { *own })
                    })
                    .collect()
            };
            let whole = production.rhs.iter().fold(Phrases::from([(Vec::new(), 0)]), append);
            let own: u32 = production.not_before.iter().map(|token| 1 << token).sum();
            phrases[production.lhs].extend(whole.into_iter().map(|(tokens, barred)| (tokens, barred | own)));
        }
        if count == phrases.iter().map(Phrases::len).sum::<usize>() {
            return phrases[0].iter().map(|(tokens, _)| tokens.clone()).collect();
        }
    }
}

fn numbers(text: &str) -> Vec<usize> {
    text.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

#[test]
fn following_a_remedy_loses_no_short_sentence_unless_the_help_said_so() {
    let alternative = Regex::new(r"n\d+ : [^!\n]*(?:!(.*))? -> P(\d+)").unwrap();
    let (mut harmless, mut lossy) = (0, 0);
    for seed in 0..400 {
        let grammar = Random::plain(&mut Rng::with_seed(seed));
        let Err(report) = try_build("test.lrg", &grammar.to_lrg()).map_err(|errors| errors.to_string()) else {
            continue;
        };
        let before = sentences(&grammar);
        for help in report.split("= help:").skip(1).map(|rest| rest.split("\n\n").next().unwrap()) {
            let (mut changed, mut is_concrete) = (grammar.clone(), false);
            for found in alternative.captures_iter(help) {
                let number: usize = found[2].parse().unwrap();
                match found.get(1) {
                    Some(tokens) => changed.productions[number].not_before = numbers(tokens.as_str()),
                    None => drop(changed.productions.remove(number)),
                }
                is_concrete = true;
            }
            if let Some(rule) = help.split_once("alternatives of `n").map(|(_, rest)| numbers(rest)[0]) {
                changed.groups[rule][0] = Side::Left;
                let Ok(built) = try_build("test.lrg", &changed.to_lrg()) else { continue };
                let refuses = |input: &Vec<usize>| {
                    crate::support::parse_names(&built.table(), &crate::support::random::spell_input(input))
                        .starts_with("error")
                };
                assert!(help.contains("then refuse") || !before.iter().any(refuses), "seed {seed}\n{report}");
            }
            if !is_concrete {
                continue;
            }
            let after = sentences(&changed);
            match help.split_once("would then refuse: ").map(|(_, input)| numbers(input.lines().next().unwrap())) {
                Some(lost) => {
                    assert!(
                        lost.len() > SHORT || before.contains(&lost) && !after.contains(&lost),
                        "seed {seed}\n{report}"
                    );
                    lossy += 1;
                }
                None => {
                    assert_eq!(before, after, "seed {seed}\n{report}");
                    harmless += 1;
                }
            }
        }
    }
    assert!(harmless > 30 && lossy > 30, "{harmless} {lossy}");
}
