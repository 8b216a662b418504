//! The promise: the same conflicts, trees, error positions and expected tokens as canonical LR(1).

use fastrand::Rng;
use lrgen::{Grammar, Method, Options};

use crate::support::oracle::Canonical;
use crate::support::random::{Random, spell_input};
use crate::support::{build, errors, parse, parse_names};

pub(crate) fn options(method: Method) -> Options {
    let mut options = Options::default();
    options.method = method;
    // These tests ask only whether there is a conflict.
    options.limits.examples = 0;
    options
}

/// Says whether the grammar built, or how it differs from the oracle.
pub(crate) fn compare(
    name: &str,
    source: &str,
    oracle: &Canonical,
    inputs: &[Vec<usize>],
    method: Method,
) -> Result<bool, String> {
    let built = Grammar::from_source(name, source).unwrap().build_with(&options(method));
    let has_conflict = match &built {
        Ok(built) => built.statistics().shift_reduce + built.statistics().reduce_reduce > 0,
        Err(errors) if errors.to_string().contains("conflict") => true,
        Err(errors) if errors.to_string().contains("for ever") => return Ok(false),
        Err(errors) => return Err(format!("{source}\n{errors}")),
    };
    if has_conflict != oracle.has_conflict {
        return Err(format!("{source}\nthe oracle has a conflict: {}\n{:?}", oracle.has_conflict, built.map(|_| ())));
    }
    let Ok(built) = built else { return Ok(false) };
    let table = built.table();
    for (text, wanted) in inputs.iter().filter_map(|input| Some((spell_input(input), oracle.parse(input)?))) {
        let found = parse_names(&table, &text);
        if found != wanted {
            return Err(format!("{source}\ninput  {text}\nwanted {wanted}\nfound  {found}"));
        }
    }
    Ok(true)
}

fn random_grammar(seed: u64) -> (Random, Rng) {
    let mut rng = Rng::with_seed(seed);
    let mut grammar = Random::plain(&mut rng);
    match seed % 4 {
        0 => grammar.add_operators(&mut rng),
        1 => grammar.add_restrictions(&mut rng),
        _ => {}
    }
    (grammar, rng)
}

fn check(seed: u64, method: Method) -> Result<bool, String> {
    let (grammar, mut rng) = random_grammar(seed);
    compare("test.lrg", &grammar.to_lrg(), &Canonical::new(&grammar, 1), &grammar.inputs(&mut rng), method)
}

#[test]
fn nf3_behaves_as_canonical_lr1_on_random_grammars() {
    let built =
        (0..6000).filter(|&seed| check(seed, Method::Nf3).unwrap_or_else(|why| panic!("seed {seed}\n{why}"))).count();
    assert!((2000..5000).contains(&built), "{built} grammars built: too few, or too few conflicts");
}

#[test]
fn the_same_check_fails_when_merging_ignores_frontiers() {
    let failures = (0..2000).filter(|&seed| check(seed, Method::Lalr).is_err()).count();
    assert!(failures > 30, "only {failures} grammars tell LALR from LR(1)");
}

#[test]
fn the_canonical_baseline_has_the_oracles_behaviour_and_states() {
    for seed in (0..1500).filter(|seed| seed % 4 >= 2) {
        if check(seed, Method::Lr1).unwrap_or_else(|why| panic!("seed {seed}\n{why}")) {
            let (grammar, _) = random_grammar(seed);
            let built =
                Grammar::from_source("test.lrg", grammar.to_lrg()).unwrap().build_with(&options(Method::Lr1)).unwrap();
            assert_eq!(built.statistics().states, Canonical::new(&grammar, 1).state_count(), "seed {seed}");
        }
    }
}

#[test]
fn nf3_has_lalrs_states_wherever_lalr_has_no_conflict() {
    for seed in 0..2000 {
        let grammar = Grammar::from_source("test.lrg", random_grammar(seed).0.to_lrg()).unwrap();
        if let Ok(lalr) = grammar.build_with(&options(Method::Lalr)) {
            assert_eq!(grammar.build().unwrap().statistics().states, lalr.statistics().states, "seed {seed}");
        }
    }
}

#[test]
fn a_grammar_that_is_lr1_but_not_lalr_builds_with_one_more_state() {
    let source = r#"s : "a" x "d" | "b" y "d" | "a" y "e" | "b" x "e" ; x : "c" ; y : "c" ;"#;
    assert!(Grammar::from_source("test.lrg", source).unwrap().build_with(&options(Method::Lalr)).is_err());
    let built = build(source);
    assert_eq!(built.statistics().states, 14);
    assert_eq!([parse(&built, "acd"), parse(&built, "bcd")], ["(s a (x c) d)", "(s b (y c) d)"]);
}

#[test]
fn factoring_ends_on_odd_and_even_counts() {
    let built = build(r#"s : odd "a" | even "b" ; odd : "*" | "*" "*" odd ; even : "*" "*" | "*" "*" even ;"#);
    assert_eq!(parse(&built, "***a"), "(s (odd * * (odd *)) a)");
    assert_eq!(parse(&built, "***b"), r#"1:4: unexpected "b"; expected "a" or "*""#);
}

#[test]
fn a_true_conflict_is_an_error() {
    assert!(errors(r#"s : x | y ; x : "a" ; y : "a" ;"#).contains("reduce/reduce conflict"));
}
