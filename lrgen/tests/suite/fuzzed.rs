//! The fuzz targets on seeded mutations, and what fuzzing has found. `fuzz/run.sh` is the coverage-guided version.

#[allow(unreachable_pub)]
#[path = "../../../fuzz/src/lib.rs"]
mod targets;

use fastrand::Rng;
use lrrt::format::{section, special};
use targets::{forest, grammar, pattern, recovery, seeds, stream, table};

use crate::support::{build, parse, project};

/// Replaces a few bytes with a piece of some seed, which may be empty.
fn splice(input: &mut Vec<u8>, seeds: &[Vec<u8>], rng: &mut Rng) {
    let other = &seeds[rng.usize(..seeds.len())];
    let piece = other.iter().copied().skip(rng.usize(..other.len())).take(rng.usize(..12));
    let at = rng.usize(..=input.len());
    input.splice(at..input.len().min(at + rng.usize(..6)), piece);
}

/// Changes one byte and moves none, so that a table's offsets stay right.
fn overwrite(input: &mut [u8], rng: &mut Rng) {
    let at = rng.usize(..input.len());
    input[at] = [0, 0xFF, input[at] ^ (1 << rng.u8(..8)), rng.u8(..)][rng.usize(..4)];
}

fn survives(name: &str, target: fn(&[u8]), runs: u64) {
    let mut seeds = seeds::of(name, &project(""));
    seeds.retain(|seed| name == "table" || seed.len() < 1000);
    for run in 0..runs {
        let mut rng = Rng::with_seed(run);
        let mut input = seeds[rng.usize(..seeds.len())].clone();
        for _ in 0..rng.usize(1..4) {
            if name == "table" || !input.is_empty() && rng.u8(..4) == 0 {
                overwrite(&mut input, &mut rng);
            } else {
                splice(&mut input, &seeds, &mut rng);
            }
        }
        assert!(std::panic::catch_unwind(|| target(&input)).is_ok(), "run {run}: b\"{}\"", input.escape_ascii());
    }
}

#[test]
fn mutated_lrg_grammars_are_built_or_refused() {
    survives("lrg", grammar::lrg, 1000);
}

#[test]
fn mutated_yacc_grammars_are_built_or_refused() {
    survives("yacc", grammar::yacc, 1000);
    survives("mly", grammar::mly, 500);
}

#[test]
fn mutated_sdf_grammars_are_built_or_refused() {
    survives("sdf", grammar::sdf, 300);
}

#[test]
fn mutated_inputs_give_sound_streams_forests_and_rewrites() {
    survives("stream", stream::run, 500);
    survives("forest", forest::run, 200);
    survives("pattern", pattern::run, 1000);
}

#[test]
fn forged_tables_neither_panic_nor_hang() {
    survives("table", table::run, 1000);
}

#[test]
fn recovery_gives_a_sound_tree_of_any_input() {
    survives("recovery", recovery::run, 80);
}

#[test]
fn a_comment_ends_with_its_pattern() {
    let built = build("%let F = /(?x) a # one/; A = /{F}b/; B = /(?x) c # two/i; s : A B ;");
    assert_eq!(parse(&built, "abC"), "(s ab C)");
}

#[test]
fn fragments_that_clash_with_their_pattern_are_refused_on_reading() {
    let errors = lrgen::Grammar::from_source("test.lrg", r"%let F = /\pL/; A = /(?-u){F}/; s : A ;").unwrap_err();
    assert!(errors.to_string().contains("bad pattern, with its fragments"), "{errors}");
}

#[test]
fn guesses_at_lookahead_that_all_reduce_for_ever_are_cut_short() {
    let built = &seeds::SMALL_TABLES[0];
    let [cells, reductions, starts] = [section::CELLS, section::REDUCTIONS, section::STARTS].map(|id| {
        let section = built.table().section(id);
        let start = section.as_ptr().addr() - built.bytes().as_ptr().addr();
        start..start + section.len()
    });
    let mut bytes = built.bytes().to_vec();
    [&cells, &reductions, &starts].into_iter().for_each(|section| bytes[section.clone()].fill(0));
    // Seven rows each peek at one more token. The eighth makes an empty reduction that leads back to the first.
    let reduce = cells.len() + reductions.len();
    let peeks = (1..8).map(|row| reduce + reductions.len() + special::PEEK as usize + 3 * row);
    for (cell, action) in bytes[cells].chunks_mut(3).zip(peeks.chain([reduce])) {
        cell[..2].copy_from_slice(&(action as u16).to_le_bytes());
    }
    table::repair_checksum(&mut bytes);
    assert_eq!(lrrt::Parser::new(&lrrt::Table::from_bytes(&bytes).unwrap()).expected(), []);
}
