//! Turns the automaton's matches into tokens: backing up, soft tokens, delimiters and modes.

use alloc::vec::Vec;

use super::{Dfa, delimited};
use crate::format::lexer::{DEAD, NO_ACCEPT, outcome};
use crate::{ErrorKind, Kind, Token};

/// A lexical error: its cause, and the text at fault as a token of no kind.
pub(crate) type Fault = (ErrorKind, Token);

#[derive(Clone, Default)]
pub(crate) struct Scanner {
    /// The start state of the current mode, and of those under it.
    start: u32,
    /// The same, or `DEAD` while a quick scan would be wrong.
    pub(crate) quick_start: u32,
    outer_starts: Vec<u32>,
    /// States from which, at the current offset, a long attempt has already failed. A scan that meets one stops,
    /// which keeps lexing linear (Reps, "Maximal-munch tokenization in linear time") without a memo of every offset.
    doomed: Vec<u32>,
    doomed_ahead: Vec<u32>,
    before_soft: Checkpoint,
}

/// The scanner as it was before the last token that was, or might have been, a soft one.
#[derive(Clone, Default)]
struct Checkpoint {
    /// One more than the token's offset, or zero.
    after_offset: usize,
    start: u32,
    /// How many outer modes there were, and the last of them.
    depth: usize,
    outer_start: u32,
    doomed: Vec<u32>,
}

/// The longest match of an attempt.
struct Attempt {
    accepted: u32,
    end: usize,
    /// The state at `end`, and where the attempt gave up.
    state: u32,
    stop: usize,
}

impl Scanner {
    pub(crate) fn reset(&mut self, dfa: &Dfa<'_>) {
        self.start = dfa.start(0);
        self.quick_start = self.start;
        self.outer_starts.clear();
        self.doomed.clear();
        self.before_soft.after_offset = 0;
    }

    /// Takes back the last token, which starts at `at`, if the parser had a say in what it is.
    pub(crate) fn take_back_soft(&mut self, at: usize) -> bool {
        let before = &mut self.before_soft;
        if core::mem::take(&mut before.after_offset) != at + 1 {
            return false;
        }
        self.outer_starts.resize(before.depth, before.outer_start);
        core::mem::swap(&mut self.doomed, &mut before.doomed);
        (self.start, self.quick_start) = (before.start, DEAD);
        true
    }

    #[inline(never)]
    fn remember(&mut self, at: usize) {
        let before = &mut self.before_soft;
        (before.after_offset, before.start, before.depth) = (at + 1, self.start, self.outer_starts.len());
        before.outer_start = self.outer_starts.last().copied().unwrap_or(DEAD);
        before.doomed.clear();
        self.doomed.iter().for_each(|&state| add(&mut before.doomed, state));
    }

    /// The name of the current mode, if the table has several.
    pub(crate) fn mode<'a>(&self, dfa: &Dfa<'a>) -> Option<&'a str> {
        let mut names = dfa.mode_names.split(|&byte| byte == 0).zip(0..);
        let (name, _) = names.find(|&(name, mode)| !name.is_empty() && dfa.start(mode) == self.start)?;
        core::str::from_utf8(name).ok()
    }

    /// A scanner for another text, in the `most` innermost modes of this one.
    pub(crate) fn modes(&self, most: usize) -> Self {
        let outer_starts = self.outer_starts[self.outer_starts.len().saturating_sub(most)..].to_vec();
        Scanner { start: self.start, outer_starts, ..Scanner::default() }
    }

    /// A copy to look ahead with. It has only the innermost modes, so that making it stays cheap.
    #[cfg(feature = "recovery")]
    pub(crate) fn glimpse(&self) -> Self {
        Scanner { doomed: self.doomed.clone(), ..self.modes(64) }
    }

    /// The token at `at`, which must be inside `text`, after a quick scan that did not give a plain one.
    /// `expects` says whether the parser can take a soft token.
    #[inline(never)]
    pub(crate) fn careful(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        (mut accepted, mut end): (u32, usize),
        expects: &mut dyn FnMut(Kind) -> bool,
    ) -> Result<Token, Fault> {
        let (mut failed_state, mut failed_from) = (DEAD, usize::MAX);
        if accepted == NO_ACCEPT || end <= at {
            let attempt = self.attempt(dfa, text, at);
            (accepted, end) = (attempt.accepted, attempt.end);
            // Only an attempt that has looped can be long enough to matter.
            if attempt.stop - end > dfa.state_count {
                (failed_state, failed_from) = (attempt.state, end);
            }
        }
        let (accepted, end) = self.pass_over_soft(dfa, text, at, (accepted, end), expects);
        let result = self.finish(dfa, text, at, accepted, end);
        let (Ok(Token { end, .. }) | Err((_, Token { end, .. }))) = result;
        advance(dfa, &mut self.doomed, text.get(at..end).unwrap_or_default());
        if let Some(passed) = text.get(failed_from..end) {
            add(&mut self.doomed, passed.iter().fold(failed_state, |state, &byte| dfa.step(state, byte)));
        }
        self.quick_start = if self.doomed.is_empty() { self.start } else { DEAD };
        result
    }

    #[inline(never)]
    fn attempt(&mut self, dfa: &Dfa<'_>, text: &[u8], at: usize) -> Attempt {
        let mut state = self.start;
        let mut best = Attempt { accepted: NO_ACCEPT, end: at, state, stop: at };
        // Doomed states may have met since the last attempt, so keep one of each.
        self.doomed_ahead.clear();
        while let Some(state) = self.doomed.pop() {
            add(&mut self.doomed_ahead, state);
        }
        self.doomed_ahead.iter().for_each(|&state| add(&mut self.doomed, state));
        while let Some(&byte) = text.get(best.stop) {
            state = dfa.step(state, byte);
            advance(dfa, &mut self.doomed_ahead, &[byte]);
            if state == DEAD || holds(&self.doomed_ahead, state) {
                break;
            }
            best.stop += 1;
            if dfa.accept(state) != NO_ACCEPT {
                best = Attempt { accepted: dfa.accept(state), end: best.stop, state, stop: best.stop };
            }
        }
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
    ) -> (u32, usize) {
        let (mut accepted, mut end) = first;
        while accepted != NO_ACCEPT {
            let words = dfa.outcome(accepted);
            if words[outcome::FLAGS] & outcome::SOFT == 0 {
                return (accepted, end);
            }
            self.remember(at);
            if expects(Kind(words[outcome::TOKEN])) {
                return (accepted, end);
            }
            // Alternatives are stored before what refers to them, so this ends.
            if words[outcome::OTHERWISE] < accepted {
                accepted = words[outcome::OTHERWISE];
            } else {
                Attempt { accepted, end, .. } = self.attempt(dfa, text.get(..end - 1).unwrap_or_default(), at);
            }
        }
        first
    }

    fn finish(&mut self, dfa: &Dfa<'_>, text: &[u8], at: usize, accepted: u32, mut end: usize) -> Result<Token, Fault> {
        let words = dfa.outcome(accepted);
        if words[outcome::TOKEN] == 0 {
            end = end.max(at + 1);
            while text.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) {
                end += 1;
            }
            return Err((ErrorKind::InvalidToken, Token::new(Kind::END, at..end)));
        }
        if let offset @ 1.. = words[outcome::DELIMITER] {
            let record = dfa.bytes.get(offset as usize..).unwrap_or_default();
            end =
                delimited::close(record, text, at..end).ok_or((ErrorKind::Unclosed, Token::new(Kind::END, at..end)))?;
        }
        if words[outcome::FLAGS] & outcome::POP != 0 {
            self.start = self.outer_starts.pop().unwrap_or(self.start);
        }
        if words[outcome::FLAGS] & outcome::PUSH != 0 {
            self.outer_starts.push(self.start);
            self.start = dfa.start(words[outcome::PUSHED_MODE]);
        }
        Ok(Token::new(Kind(words[outcome::TOKEN]), at..end))
    }
}

/// Moves each state over `bytes`, and drops those that die.
#[inline(never)]
fn advance(dfa: &Dfa<'_>, states: &mut Vec<u32>, bytes: &[u8]) {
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
        states.push(state);
    }
}
