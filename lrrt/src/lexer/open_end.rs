//! Lexes a text of which more may come: it gives a token only once no further text could change it.
//!
//! A quick scan and the lanes give only tokens whose end they have seen. So all doubt is on the careful path, which
//! notes when it meets the end. Such a token is taken back, and lexed again later.

use super::Scanner;
use super::dfa::Dfa;
use super::matcher::{Fault, Matcher};
use crate::format::lexer::{DEAD, outcome};
use crate::{ErrorKind, Kind, Token};

/// The fault that pauses a parse until more text comes. It is an error only if the stream has no room for more.
pub(crate) const NEEDS_TEXT: ErrorKind = ErrorKind::TokenTooLong;

impl Matcher {
    pub(super) fn forget_end(&mut self) {
        self.has_met_end = false;
        #[cfg(feature = "context")]
        {
            self.contexts.has_met_end = false;
        }
    }

    /// Whether more text could have changed what it has found since [`forget_end`](Self::forget_end).
    pub(super) fn depends_on_end(&self) -> bool {
        #[cfg(feature = "context")]
        if self.contexts.has_met_end {
            return true;
        }
        self.has_met_end
    }
}

impl Scanner {
    /// Says whether more text may come.
    #[cfg_attr(not(feature = "indent"), allow(unused_variables))]
    pub(crate) fn set_open(&mut self, is_open: bool) {
        #[cfg(feature = "indent")]
        {
            self.lines.is_open = is_open;
        }
    }

    /// The text loses its first `count` bytes. The scanner is paused, and has passed them.
    pub(crate) fn drop_front(&mut self, count: usize) {
        self.paused_at -= count;
        #[cfg(feature = "indent")]
        self.lines.drop_front(count);
    }

    /// As [`careful`](Self::careful), unless more text could change the answer.
    pub(crate) fn careful_if_settled(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        stop: (u32, usize),
        expects: &mut dyn FnMut(Kind) -> bool,
    ) -> Result<Token, Fault> {
        if self.has_first_line(dfa, text, at) && at < text.len() {
            // A soft token must find the checkpoint free.
            self.matcher.remember(at);
            let checkpoint = core::mem::take(&mut self.matcher.before_soft);
            let quick_start = self.matcher.quick_start;
            self.matcher.forget_end();
            #[cfg(feature = "indent")]
            let pending = self.lines.pending();
            let result = self.careful(dfa, text, at, stop, expects);
            if !self.depends_on_end() {
                return result;
            }
            self.matcher.before_soft = checkpoint;
            self.matcher.take_back_soft(at);
            self.matcher.quick_start = quick_start;
            #[cfg(feature = "indent")]
            self.lines.take_back(pending);
        }
        // Its notes may rest on the end, and on offsets that are about to change.
        #[cfg(feature = "context")]
        self.matcher.contexts.clear();
        self.paused_at = at;
        Err((NEEDS_TEXT, Token::new(Kind::END, at..at)))
    }

    /// The offside rule enters the first line before any token, and that cannot be taken back with the token.
    #[cfg_attr(not(feature = "indent"), allow(unused_variables))]
    fn has_first_line(&mut self, dfa: &Dfa<'_>, text: &[u8], at: usize) -> bool {
        #[cfg(feature = "indent")]
        if dfa.has_offside_rule() {
            let pending = self.lines.pending();
            self.lines.start(&self.matcher, dfa, text, at);
            if self.lines.depends_on_end() {
                self.lines.take_back(pending);
                return false;
            }
        }
        true
    }

    fn depends_on_end(&self) -> bool {
        #[cfg(feature = "indent")]
        if self.lines.depends_on_end() {
            return true;
        }
        self.matcher.depends_on_end()
    }

    /// Whether more text could make the rest of `text`, from `at` on, the start of a token that `fits`.
    pub(crate) fn may_grow_into(&self, dfa: &Dfa<'_>, text: &[u8], at: usize, fits: &dyn Fn(Kind) -> bool) -> bool {
        let looks_ahead = |words: &[u32; outcome::WORDS]| {
            words[outcome::DELIMITER] != 0 || words[outcome::FLAGS] >> outcome::CONTEXT_SHIFT != 0
        };
        let is_usable = |kind: Kind| kind.0 >= dfa.terminals || kind != Kind::END && fits(kind);
        let mut state = dfa.start_at(self.matcher.mode, text, at);
        for &byte in text.get(at..).unwrap_or_default() {
            state = dfa.step(state, byte);
            if state == DEAD {
                return false;
            }
            if dfa.matches_at(state).any(|words| looks_ahead(&words) && is_usable(Kind(words[outcome::TOKEN]))) {
                return true;
            }
        }
        dfa.nearest_token(state, &is_usable).is_some()
    }
}
