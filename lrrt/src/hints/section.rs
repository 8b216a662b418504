//! Reads a table's hints: which tokens close which, and which tokens each rule starts with.

use alloc::string::String;

use crate::table::bytes::{u32_at, word};
use crate::{Kind, Table};

/// A list of up to this many tokens is clearer than any summary.
const MOST_LISTED: usize = 8;
/// A rule is named only in place of at least this many.
const FEWEST_REPLACED: usize = 3;

/// Each opener with one of its closers.
pub(super) fn pairs(table: &Table<'_>) -> impl Iterator<Item = (Kind, Kind)> {
    let pairs = table
        .hints
        .get(4..)
        .unwrap_or_default()
        .as_chunks::<8>()
        .0
        .iter()
        .take(word(table.hints, 0).unwrap_or(0) as usize);
    pairs.map(|pair| u64::from_le_bytes(*pair)).map(|pair| (Kind(pair as u32), Kind((pair >> 32) as u32)))
}

/// The name and the bits of the group at the start of `records`, and the records after it.
fn group(records: &[u8], terminals: u32) -> Option<(&str, &[u8], &[u8])> {
    let (&length, rest) = records.split_first()?;
    let (name, rest) = rest.split_at_checked(length.into())?;
    let (bits, rest) = rest.split_at_checked(terminals.div_ceil(8) as usize)?;
    Some((core::str::from_utf8(name).ok()?, bits, rest))
}

fn has(bits: &[u8], kind: Kind) -> bool {
    bits.get(kind.0 as usize / 8).is_some_and(|byte| byte >> (kind.0 % 8) & 1 != 0)
}

/// Of the groups whose tokens are all `expected`, the one with the most that are not yet `named`.
#[inline(never)]
fn best_group<'a>(table: &Table<'a>, expected: &[Kind], named: &[u8]) -> Option<(&'a str, &'a [u8])> {
    let mut records = table.hints.get((u32_at(table.hints, 0)? as usize).checked_mul(8)?.checked_add(4)?..)?;
    let (mut best, mut most) = (None, FEWEST_REPLACED - 1);
    while let Some((name, bits, rest)) = group(records, table.machine.terminals) {
        let (mut members, mut new) = (0, 0);
        for &kind in expected.iter().filter(|&&kind| has(bits, kind)) {
            (members, new) = (members + 1, new + usize::from(!has(named, kind)));
        }
        // `black_box` keeps the loop from being unrolled, which is only larger.
        if new > most && members == bits.iter().map(|&byte| core::hint::black_box(byte).count_ones()).sum::<u32>() {
            (best, most) = (Some((name, bits)), new);
        }
        records = rest;
    }
    best
}

/// `expected` in words, with rules in place of their first tokens. It is empty unless that is shorter.
#[inline(never)]
pub(crate) fn summary(table: &Table<'_>, expected: &[Kind]) -> String {
    let (mut text, mut last_comma) = (String::new(), None);
    if expected.len() <= MOST_LISTED {
        return text;
    }
    let mut add = |text: &mut String, name: &str| {
        if !text.is_empty() {
            last_comma = Some(text.len());
            text.push_str(", ");
        }
        text.push_str(name);
    };
    let mut named = alloc::vec![0; table.machine.terminals.div_ceil(8) as usize];
    while let Some((name, bits)) = best_group(table, expected, &named) {
        add(&mut text, name);
        named.iter_mut().zip(bits).for_each(|(named, &bits)| *named |= core::hint::black_box(bits));
    }
    if text.is_empty() {
        return text;
    }
    for &kind in expected.iter().filter(|&&kind| !has(&named, kind)) {
        let name = table.display_name(kind);
        add(&mut text, if name == crate::format::END_NAME { "end of input" } else { name });
    }
    let Some((first, last)) = last_comma.and_then(|comma| Some((text.get(..comma)?, text.get(comma + 1..)?))) else {
        return text;
    };
    let mut joined = String::new();
    [first, " or", last].into_iter().for_each(|part| joined.push_str(part));
    joined
}
