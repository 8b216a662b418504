//! How alike two spellings are.

use alloc::vec::Vec;

use crate::{Kind, Table};

/// Longer text is like no literal.
const LONGEST: usize = 24;
/// An edit costs this much, and a slip between characters that are easily confused costs one less.
const EDIT: usize = 2;
/// Characters that look alike, or that languages use for the same thing.
const CONFUSED: [&[u8]; 6] = [b"!~^", b"([{", b")]}", b"'\"`", b";:", b",."];

/// The text of a token that is a literal, as its name shows.
pub(super) fn literal(name: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| name.strip_prefix(quote)?.trim_end_matches('i').strip_suffix(quote))
}

fn substitution(one: u8, other: u8) -> usize {
    let are_confused = || {
        one.eq_ignore_ascii_case(&other) || CONFUSED.iter().any(|class| class.contains(&one) && class.contains(&other))
    };
    if one == other { 0 } else { EDIT - usize::from(are_confused()) }
}

/// The cost of the cheapest edits from one to the other. Swapping two neighbours is one edit.
fn distance(one: &[u8], other: &[u8]) -> usize {
    let mut rows = [[0; LONGEST + 1]; 3];
    for i in 0..=one.len() {
        rows.rotate_right(1);
        for j in 0..=other.len() {
            if i == 0 || j == 0 {
                rows[0][j] = (i + j) * EDIT;
                continue;
            }
            let is_swap = i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1];
            let swapped = if is_swap { rows[2][j - 2] } else { usize::MAX };
            let edited = rows[1][j].min(rows[0][j - 1]).min(swapped) + EDIT;
            rows[0][j] = edited.min(rows[1][j - 1] + substitution(one[i - 1], other[j - 1]));
        }
    }
    rows[0][other.len()]
}

fn literals<'a>(table: &Table<'a>) -> impl Iterator<Item = (Kind, &'a [u8])> {
    let spelled =
        table.listed_terminals().filter_map(|kind| Some((kind, literal(table.display_name(kind))?.as_bytes())));
    spelled.filter(|(_, spelling)| spelling.len() <= LONGEST)
}

/// The literals that have something in common with `text`, the most alike first.
pub(super) fn by_likeness(table: &Table<'_>, text: &[u8]) -> Vec<Kind> {
    let scored = literals(table)
        .filter(|_| text.len() <= LONGEST)
        .map(|(kind, spelling)| (distance(text, spelling), spelling.len(), kind));
    let mut alike: Vec<_> = scored
        .filter(|&(distance, length, _)| {
            distance < EDIT * length.max(text.len()).div_ceil(2).max(1) + usize::from(length > 1)
        })
        .collect();
    alike.sort_unstable();
    alike.into_iter().map(|(.., kind)| kind).collect()
}

/// The keywords, each with the set of its letters, so that most words are told from them at a glance.
pub(super) struct Keywords<'a>(Vec<(Kind, &'a [u8], u32)>);

fn letters(word: &[u8]) -> u32 {
    word.iter().fold(0, |set, letter| set | 1 << (letter % 32))
}

impl<'a> Keywords<'a> {
    pub(super) fn new(table: &Table<'a>) -> Self {
        let words = literals(table).filter(|(_, word)| word.len() > 1 && word.iter().all(u8::is_ascii_alphabetic));
        Keywords(words.map(|(kind, word)| (kind, word, letters(word))).collect())
    }

    /// Those that `word` is one slip from. For the shortest, that must be a swap or a capital.
    pub(super) fn near(&self, word: &[u8]) -> Vec<Kind> {
        if !(2..=LONGEST).contains(&word.len()) || !word[0].is_ascii_alphabetic() {
            return Vec::new();
        }
        let own = letters(word);
        let is_near = |&&(_, keyword, set): &&(Kind, &[u8], u32)| {
            let most_letters = if keyword.len().max(word.len()) > 2 { 2 } else { 0 };
            keyword.len().abs_diff(word.len()) <= 1
                && (set ^ own).count_ones() <= most_letters
                && (1..=EDIT).contains(&distance(word, keyword))
        };
        if self.0.iter().any(|&(_, keyword, set)| set == own && keyword == word) {
            return Vec::new();
        }
        self.0.iter().filter(is_near).map(|&(kind, ..)| kind).collect()
    }
}
