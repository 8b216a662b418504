//! Turns the automaton's matches into tokens: backing up, conditions, soft tokens, delimiters and modes.

use alloc::vec::Vec;
use core::ops::Range;

#[cfg(feature = "context")]
use super::context::Contexts;
use super::delimited;
use super::dfa::{Dfa, otherwise};
use crate::format::lexer::{DEAD, NO_ACCEPT, outcome};
use crate::table::bytes::push;
use crate::{ErrorKind, Kind, Token};

/// A lexical error: its cause, and the text at fault as a token of no kind.
pub(crate) type Fault = (ErrorKind, Token);

#[derive(Clone, Default)]
pub(crate) struct Matcher {
    pub(crate) mode: u32,
    /// The mode's start state, or `DEAD` while a quick scan would be wrong.
    pub(crate) quick_start: u32,
    pub(super) outer_modes: Vec<u32>,
    /// States from which, at the current offset, a long attempt has already failed. A scan that meets one stops,
    /// which keeps lexing linear (Reps, "Maximal-munch tokenization in linear time") without a memo of every offset.
    pub(super) doomed: Vec<u32>,
    doomed_ahead: Vec<u32>,
    pub(super) before_soft: Checkpoint,
    #[cfg(feature = "context")]
    pub(super) contexts: Contexts,
    /// Whether more text could have changed what it found. Only a stream asks, and clears it.
    pub(super) has_met_end: bool,
}

/// The matcher as it was before the last token that was, or might have been, a soft one.
#[derive(Clone, Default)]
pub(super) struct Checkpoint {
    /// One more than the token's offset, or zero.
    after_offset: usize,
    mode: u32,
    /// How many outer modes there were, and the last of them.
    depth: usize,
    outer_mode: u32,
    doomed: Vec<u32>,
}

/// A token or a fault that the matcher has not yet moved over.
pub(super) struct Found {
    pub(super) result: Result<Token, Fault>,
    pub(super) outcome: [u32; outcome::WORDS],
    /// Where a long attempt last matched, and its state there.
    failed: (usize, u32),
}

/// The longest match of an attempt.
struct Attempt {
    accepted: u32,
    end: usize,
    /// The state at `end`, and where the attempt gave up.
    state: u32,
    stop: usize,
}

impl Matcher {
    pub(crate) fn reset(&mut self, dfa: &Dfa<'_>) {
        (self.mode, self.quick_start) = (0, dfa.start(0));
        self.outer_modes.clear();
        self.doomed.clear();
        self.before_soft.after_offset = 0;
        #[cfg(feature = "context")]
        self.contexts.clear();
    }

    /// Takes back the last token, which starts at `at`, if the parser had a say in what it is.
    pub(crate) fn take_back_soft(&mut self, at: usize) -> bool {
        let before = &mut self.before_soft;
        if core::mem::take(&mut before.after_offset) != at + 1 {
            return false;
        }
        // One token changes only the last of the outer modes.
        self.outer_modes.truncate(before.depth.saturating_sub(1));
        if before.depth > 0 {
            push(&mut self.outer_modes, before.outer_mode);
        }
        core::mem::swap(&mut self.doomed, &mut before.doomed);
        (self.mode, self.quick_start) = (before.mode, DEAD);
        true
    }

    #[inline(never)]
    pub(super) fn remember(&mut self, at: usize) {
        let before = &mut self.before_soft;
        (before.after_offset, before.mode, before.depth) = (at + 1, self.mode, self.outer_modes.len());
        before.outer_mode = self.outer_modes.last().copied().unwrap_or(0);
        before.doomed.clear();
        self.doomed.iter().for_each(|&state| add(&mut before.doomed, state));
    }

    /// The name of the current mode, if the table has several.
    pub(crate) fn mode<'a>(&self, dfa: &Dfa<'a>) -> Option<&'a str> {
        let (mut start, mut later) = (0, self.mode);
        for (&byte, at) in dfa.mode_names.iter().zip(0..) {
            match (byte, later) {
                (0, 0) => return core::str::from_utf8(dfa.mode_names.get(start..at)?).ok(),
                (0, _) => (start, later) = (at + 1, later - 1),
                _ => {}
            }
        }
        None
    }

    /// A matcher for another text, in the `most` innermost modes of this one.
    pub(crate) fn modes(&self, most: usize) -> Self {
        let outer_modes = self.outer_modes[self.outer_modes.len().saturating_sub(most)..].to_vec();
        Matcher { mode: self.mode, outer_modes, ..Matcher::default() }
    }

    /// A copy to look ahead with. It has only the innermost modes, so that making it stays cheap.
    #[cfg(feature = "recovery")]
    pub(crate) fn glimpse(&self) -> Self {
        Matcher { doomed: self.doomed.clone(), ..self.modes(64) }
    }

    /// What is at `at`, which must be inside `text`, given where a quick scan stopped.
    #[cfg_attr(feature = "indent", inline(never))]
    pub(super) fn find(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        (mut accepted, mut end): (u32, usize),
        expects: &mut dyn FnMut(Kind) -> bool,
    ) -> Found {
        #[cfg(feature = "context")]
        self.contexts.forget_before(at);
        let mut failed = (usize::MAX, DEAD);
        accepted = self.first_fitting(dfa, text, accepted, end);
        if accepted == NO_ACCEPT || end <= at {
            let attempt = self.attempt(dfa, text, at, text.len());
            (accepted, end) = (attempt.accepted, attempt.end);
            // Only an attempt that has looped can be long enough to matter.
            if attempt.stop - end > dfa.state_count {
                failed = (end, attempt.state);
            }
        }
        let (outcome, end) = self.pass_over_soft(dfa, text, at, (accepted, end), expects);
        Found { result: self.finish(dfa, text, at..end, &outcome), outcome, failed }
    }

    #[cfg_attr(feature = "indent", inline(never))]
    pub(super) fn move_over(&mut self, dfa: &Dfa<'_>, text: &[u8], found: &Found) {
        let (Ok(token) | Err((_, token))) = found.result;
        let flags = if found.result.is_ok() { found.outcome[outcome::FLAGS] } else { 0 };
        self.switch(flags, found.outcome[outcome::PUSHED_MODE]);
        advance(dfa, &mut self.doomed, text.get(token.span()).unwrap_or_default());
        if let Some(passed) = text.get(found.failed.0..token.end) {
            add(&mut self.doomed, passed.iter().fold(found.failed.1, |state, &byte| dfa.step(state, byte)));
        }
        self.quick_start = if self.doomed.is_empty() { dfa.start(self.mode) } else { DEAD };
    }

    /// Changes the mode as the flags of an outcome say.
    #[inline(always)]
    pub(super) fn switch(&mut self, flags: u32, pushed: u32) {
        if flags & outcome::POP != 0 {
            self.mode = self.outer_modes.pop().unwrap_or(self.mode);
        }
        if flags & outcome::PUSH != 0 {
            push(&mut self.outer_modes, self.mode);
            self.mode = pushed;
        }
    }

    /// The first of the matches that end at `end` which the text after it allows.
    #[inline(always)]
    #[cfg_attr(not(feature = "context"), allow(unused_variables))]
    fn first_fitting(&mut self, dfa: &Dfa<'_>, text: &[u8], accepted: u32, end: usize) -> u32 {
        #[cfg(feature = "context")]
        if accepted >= dfa.tokens {
            return self.contexts.first_fitting(dfa, text, accepted, end);
        }
        accepted
    }

    /// The longest match that ends at `limit` or before.
    #[inline(never)]
    fn attempt(&mut self, dfa: &Dfa<'_>, text: &[u8], at: usize, limit: usize) -> Attempt {
        let mut state = dfa.start_at(self.mode, text, at);
        let mut best = Attempt { accepted: NO_ACCEPT, end: at, state, stop: at };
        // Doomed states may have met since the last attempt, so keep one of each.
        self.doomed_ahead.clear();
        while let Some(state) = self.doomed.pop() {
            add(&mut self.doomed_ahead, state);
        }
        self.doomed_ahead.iter().for_each(|&state| add(&mut self.doomed, state));
        for &byte in text.get(at..limit).unwrap_or_default() {
            state = dfa.step(state, byte);
            advance(dfa, &mut self.doomed_ahead, &[byte]);
            if state == DEAD || holds(&self.doomed_ahead, state) {
                break;
            }
            best.stop += 1;
            let accepted = self.first_fitting(dfa, text, dfa.accept(state), best.stop);
            if accepted != NO_ACCEPT {
                best = Attempt { accepted, end: best.stop, state, stop: best.stop };
            }
        }
        self.has_met_end |= best.stop == text.len() && state >= dfa.first_sparse;
        best
    }

    /// The best match that is not a soft token out of place. If there is none, the parser is left to refuse the first.
    fn pass_over_soft(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        first: (u32, usize),
        expects: &mut dyn FnMut(Kind) -> bool,
    ) -> ([u32; outcome::WORDS], usize) {
        let (mut accepted, mut end) = first;
        loop {
            let is_last = accepted == NO_ACCEPT;
            (accepted, end) = if is_last { first } else { (accepted, end) };
            let words = dfa.outcome(accepted);
            if is_last || words[outcome::FLAGS] & outcome::SOFT == 0 {
                return (words, end);
            }
            self.remember(at);
            if expects(Kind(words[outcome::TOKEN])) {
                return (words, end);
            }
            accepted = self.first_fitting(dfa, text, otherwise(accepted, &words), end);
            if accepted == NO_ACCEPT {
                Attempt { accepted, end, .. } = self.attempt(dfa, text, at, end - 1);
            }
        }
    }

    fn finish(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        Range { start, mut end }: Range<usize>,
        words: &[u32; outcome::WORDS],
    ) -> Result<Token, Fault> {
        if words[outcome::TOKEN] == 0 {
            end = end.max(start + 1);
            while text.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) {
                end += 1;
            }
            self.has_met_end |= end >= text.len();
            return Err((ErrorKind::InvalidToken, Token::new(Kind::END, start..end)));
        }
        if let offset @ 1.. = words[outcome::DELIMITER] {
            let record = dfa.bytes.get(offset as usize..).unwrap_or_default();
            let closed = self.close(dfa, record, text, start..end);
            // The end may have cut an inner opener short, and left what looks like a closer.
            let reach = if delimited::nests(record) { end - start } else { 0 };
            self.has_met_end |= closed.is_none_or(|closed| closed + reach > text.len());
            end = closed.ok_or((ErrorKind::Unclosed, Token::new(Kind::END, start..end)))?;
        }
        Ok(Token::new(Kind(words[outcome::TOKEN]), start..end))
    }

    #[inline(always)]
    #[cfg_attr(not(feature = "context"), allow(unused_variables))]
    fn close(&mut self, dfa: &Dfa<'_>, record: &[u8], text: &[u8], opener: Range<usize>) -> Option<usize> {
        #[cfg(feature = "context")]
        if delimited::has_patterns(record) {
            return self.contexts.close(dfa, record, text, opener);
        }
        delimited::close(record, text, opener)
    }
}

/// Moves each state over `bytes`, and drops those that die.
#[inline(never)]
pub(super) fn advance(dfa: &Dfa<'_>, states: &mut Vec<u32>, bytes: &[u8]) {
    states.retain_mut(|state| {
        bytes.iter().all(|&byte| {
            *state = dfa.step(*state, byte);
            *state != DEAD
        })
    });
}

/// `contains` is unrolled for long slices, and these are short.
#[allow(clippy::manual_contains)]
fn holds(states: &[u32], state: u32) -> bool {
    states.iter().any(|&other| other == state)
}

#[inline(never)]
fn add(states: &mut Vec<u32>, state: u32) {
    if !holds(states, state) {
        push(states, state);
    }
}
