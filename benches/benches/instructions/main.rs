//! Instructions for a token, ours beside Bison's, so that a gain shows on any machine. An argument chooses the rows
//! that have it in their titles.
//!
//! The contenders and files are those of the races. A first pass includes loading the table; a warm pass is the second
//! over the same files. Bison's count is the lesser of `-O2` and `-O3`. It builds no tree, so a tree's share is of
//! what Bison needs only to accept. Valgrind hides AVX-512, so that code is never counted.

mod callgrind;

use lrgen_benches::race::{Contender, is_chosen};
use lrgen_benches::tables::Variant;
use lrgen_benches::{corpus, ours, processor, released, with_bison};
use peers::bison;

/// Contenders on the same input.
struct Group {
    title: String,
    tokens: u64,
    bisons: [Contender<'static>; 2],
    rows: Vec<Row>,
}

struct Row {
    name: String,
    /// The released runtime learns nothing, so it has no first pass.
    first: Option<Contender<'static>>,
    warm: Contender<'static>,
}

impl Row {
    fn ours(work: &str, [warm, first]: [Contender<'static>; 2]) -> Self {
        Row { name: format!("{}, {work}", warm.name()), first: Some(first), warm }
    }

    fn released(work: &str, warm: Contender<'static>) -> Self {
        Row { name: format!("{}, {work}", warm.name()), first: None, warm }
    }
}

fn main() {
    if !callgrind::is_running() {
        println!("Processor: {}\n", processor::name());
        println!("| Input | Parser | Bison | First pass | Share | Warm | Share |\n|---|---|---|---|---|---|---|");
        return callgrind::run_again();
    }
    for name in ["Lua", "SQL", "C11"] {
        tokens(name).into_iter().for_each(report);
    }
    for (name, re2c) in [("Lua", bison::LUA_RE2C), ("JSON", bison::JSON_RE2C)] {
        text(name, re2c).into_iter().for_each(report);
    }
}

fn tokens(name: &str) -> Option<Group> {
    let title = Some(format!("{name} tokens")).filter(|title| is_chosen(title))?;
    let language = name.to_lowercase();
    let files = corpus::held_out(corpus::settled_kinds(&language));
    let row = |variant| Row::ours("to accept", ours::warm_and_first(&language, variant, &files, ours::tokens));
    // SAFETY: the kinds are this language's.
    let bisons = unsafe { with_bison::tokens(&language, &files) };
    let rows = vec![row(Variant::Default), row(Variant::SpeedOnTokens)];
    Some(Group { title, tokens: corpus::token_count(&files), bisons, rows })
}

fn text(name: &str, re2c: [(&str, bison::TextParser); 2]) -> Option<Group> {
    let title = Some(format!("{name} text")).filter(|title| is_chosen(title))?;
    let language = name.to_lowercase();
    let files = corpus::held_out(corpus::files(&language));
    let contenders = |work| ours::warm_and_first(&language, Variant::Default, &files, work);
    let mut rows = vec![Row::ours("to accept", contenders(ours::recognize))];
    rows.extend(released::recognize(&language, &files).map(|then| Row::released("to accept", then)));
    rows.push(Row::ours("to a tree", contenders(ours::tree)));
    rows.extend(released::tree(&language, &files).map(|then| Row::released("to a tree", then)));
    let tokens = corpus::token_count(&corpus::held_out(corpus::settled_kinds(&language)));
    Some(Group { title, tokens, bisons: with_bison::text("re2c", re2c, &files), rows })
}

fn report(Group { title, tokens, bisons, rows }: Group) {
    let for_a_token = |contender: &mut Contender<'_>| callgrind::count(&mut || contender.run()) as f64 / tokens as f64;
    let [at_o2, at_o3] = bisons.map(|mut bison| for_a_token(&mut bison));
    let bison = at_o2.min(at_o3);
    let with_share = |count: f64| format!("{count:.1} | {:.2}", count / bison);
    for Row { name, first, mut warm } in rows {
        let first = match first {
            Some(mut first) => {
                warm.run();
                with_share(for_a_token(&mut first))
            }
            None => "|".to_owned(),
        };
        println!("| {title} | {name} | {bison:.1} | {first} | {} |", with_share(for_a_token(&mut warm)));
    }
}
