//! What is written for a large grammar is not its square.

use lrgen::{Form, Grammar, Limits, Options};

fn grammar(count: usize, part: fn(usize) -> String, around: [&str; 2]) -> Grammar {
    let parts: String = (0..count).map(part).collect();
    Grammar::from_source("g.lrg", format!("{}{parts}{}", around[0], around[1])).unwrap()
}

fn nf3(grammar: &Grammar) -> String {
    grammar.transform(Form::Nf3, &Options::default()).unwrap().text
}

#[test]
fn a_long_chain_of_rules_gives_a_module_in_proportion() {
    let module = |count: usize| {
        let last = format!("r{count} : \"z\" ;");
        let chain = grammar(count, |at| format!("r{at} : \"k{at}\" | r{} ;", at + 1), ["", &last]);
        chain.rust_module("g.lrt", &Limits::default()).unwrap()
    };
    assert!(!module(100).contains("Other("));
    let (short, long) = (module(1500).len(), module(3000).len());
    assert!(long < short * 9 / 4, "{short} bytes, then {long}");
}

#[test]
fn long_lists_in_a_normal_form_are_written_once() {
    let frontiers = nf3(&grammar(2000, |at| format!("| \"k{at}\""), ["s : t* ; t : \"x\"", ";"]));
    assert!(frontiers.len() < 500_000 && frontiers.contains("\nF0 = {"));
    let steps = nf3(&grammar(300, |at| format!("| \"k{at}\" e"), ["e : \"x\"", ";"]));
    assert!(steps.len() < 100_000 && steps.contains("\nS0 → "));
}

#[test]
fn a_listing_stops_at_its_limit() {
    let long_names = grammar(450, |at| format!("| e \"{at:0100}\" e"), ["e : \"x\"", ";"]);
    let text = nf3(&long_names);
    assert!(text.len() < 17 << 20 && text.ends_with("// The listing stops at its limit of 16 MiB.\n"));
}
