//! Patterns that look at what follows a place: trailing context, `$`, and the two halves of a closer.
//!
//! Each is a mode of the lexer's own automaton, in which any accepted value is a match.

use alloc::vec::Vec;
use core::ops::Range;

use super::delimited::find_fence;
use super::dfa::{Dfa, otherwise};
use crate::format::lexer::{DEAD, NO_ACCEPT, delimiter, outcome};
use crate::table::bytes::word;

/// A long match is noted at every multiple of this offset. A later one that gets there in the same state has the same
/// answer, so all the matches in a text take linear time together.
const BLOCK: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Contexts {
    /// For each block from `first_block` on, one more than the index of its last note, or zero.
    heads: Vec<usize>,
    first_block: usize,
    notes: Vec<Note>,
    /// As the matcher's.
    pub(super) has_met_end: bool,
}

#[derive(Clone, Copy)]
struct Note {
    state: u32,
    matches: bool,
    /// The block's note before this one, as in `heads`.
    earlier: usize,
}

impl Contexts {
    fn line_end_allows(&mut self, flags: u32, text: &[u8], at: usize) -> bool {
        if flags & (outcome::BEFORE_LF | outcome::AT_LINE_END) == 0 {
            return true;
        }
        let rest = text.get(at..).unwrap_or_default();
        self.has_met_end |= matches!(rest, [] | [b'\r']);
        match rest {
            [b'\n', ..] => true,
            [] | [b'\r', b'\n', ..] => flags & outcome::BEFORE_LF == 0,
            _ => false,
        }
    }

    /// Whether a pattern's automaton, in `state` at `at`, has a match.
    #[inline(never)]
    fn has_matched(&mut self, dfa: &Dfa<'_>, state: u32, text: &[u8], at: usize) -> bool {
        let accepted = dfa.accept(state);
        accepted != NO_ACCEPT && self.line_end_allows(dfa.outcome(accepted)[outcome::FLAGS], text, at)
    }

    /// The byte at `at`, unless the automaton in `state` is dead.
    fn next_byte(&mut self, dfa: &Dfa<'_>, state: u32, text: &[u8], at: usize) -> Option<u8> {
        self.has_met_end |= at >= text.len() && state >= dfa.first_sparse;
        text.get(at).copied().filter(|_| state != DEAD)
    }

    pub(super) fn clear(&mut self) {
        self.heads.clear();
        self.notes.clear();
    }

    /// Drops the notes once the lexer has passed them all.
    pub(super) fn forget_before(&mut self, at: usize) {
        if (at / BLOCK).wrapping_sub(self.first_block) >= self.heads.len() {
            self.first_block = at / BLOCK;
            self.clear();
        }
    }

    /// The first in the chain of `accepted` which the text after `end` allows.
    #[inline(never)]
    pub(super) fn first_fitting(&mut self, dfa: &Dfa<'_>, text: &[u8], mut accepted: u32, end: usize) -> u32 {
        while accepted != NO_ACCEPT {
            let words = dfa.outcome(accepted);
            let flags = words[outcome::FLAGS];
            let (context, is_wanted) = (flags >> outcome::CONTEXT_SHIFT, flags & outcome::WANTS_CONTEXT != 0);
            if self.line_end_allows(flags, text, end)
                && (context == 0 || self.matches(dfa, context, text, end) == is_wanted)
            {
                break;
            }
            accepted = otherwise(accepted, &words);
        }
        accepted
    }

    /// Whether some text from `from` on matches in `mode`.
    #[inline(never)]
    fn matches(&mut self, dfa: &Dfa<'_>, mode: u32, text: &[u8], from: usize) -> bool {
        let (mut state, mut at, first_new) = (dfa.start_at(mode, text, from), from, self.notes.len());
        let matches = loop {
            if self.has_matched(dfa, state, text, at) {
                break true;
            }
            let Some(byte) = self.next_byte(dfa, state, text, at) else { break false };
            if at % BLOCK == 0
                && at - from >= BLOCK
                && let Some(known) = self.recall_or_note(at / BLOCK, state)
            {
                break known;
            }
            (state, at) = (dfa.step(state, byte), at + 1);
        };
        self.notes.iter_mut().skip(first_new).for_each(|note| note.matches = matches);
        matches
    }

    fn recall_or_note(&mut self, block: usize, state: u32) -> Option<bool> {
        let index = block.checked_sub(self.first_block)?;
        while self.heads.len() <= index {
            self.heads.push(0);
        }
        let head = self.heads.get_mut(index)?;
        let mut next = *head;
        while let Some(note) = self.notes.get(next.wrapping_sub(1)) {
            if note.state == state {
                return Some(note.matches);
            }
            next = note.earlier;
        }
        self.notes.push(Note { state, matches: false, earlier: *head });
        *head = self.notes.len();
        None
    }

    /// The offset after a closer that has patterns: at the first fence that its head and tail fit, the longest tail.
    #[inline(never)]
    pub(super) fn close(&mut self, dfa: &Dfa<'_>, record: &[u8], text: &[u8], opener: Range<usize>) -> Option<usize> {
        let field = |which: usize| word(record, which).unwrap_or(0);
        let (body, tail) = (opener.end, field(delimiter::CLOSER_TAIL));
        let fence_start = opener.start.saturating_add(field(delimiter::OPENER_HEAD) as usize);
        let fence = text.get(fence_start..body.checked_sub(field(delimiter::OPENER_TAIL) as usize)?)?;
        let fence = if field(delimiter::FLAGS) & delimiter::NO_FENCE == 0 { fence } else { &[] };
        // The head's pattern starts with "anything", so one run over the body finds every place where it ends.
        let (mut head, mut head_at) = (dfa.start_at(field(delimiter::CLOSER_HEAD), text, body), body);
        let found = find_fence(text, body, fence, &mut |at| {
            head = text.get(head_at..at).unwrap_or_default().iter().fold(head, |state, &byte| dfa.step(state, byte));
            head_at = at;
            self.has_matched(dfa, head, text, at)
                && self.matches(dfa, tail, text, at + fence.len())
                && text.get(at..at + fence.len()) == Some(fence)
        })?;
        let mut at = found + fence.len();
        let (mut state, mut end) = (dfa.start_at(tail, text, at), at);
        while let Some(byte) = self.next_byte(dfa, state, text, at) {
            (state, at) = (dfa.step(state, byte), at + 1);
            if self.has_matched(dfa, state, text, at) {
                end = at;
            }
        }
        Some(end)
    }
}
