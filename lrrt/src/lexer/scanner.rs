//! The careful path: all that the lexer must remember, and every token that a quick scan does not settle.

use super::Dfa;
use super::matcher::{Fault, Matcher};
#[cfg(feature = "indent")]
use super::offside::Lines;
use crate::{Kind, Token};

#[derive(Clone, Default)]
pub(crate) struct Scanner {
    pub(crate) matcher: Matcher,
    #[cfg(feature = "indent")]
    pub(crate) lines: Lines,
    /// Where a stream's text was last too short.
    pub(crate) paused_at: usize,
}

impl Scanner {
    pub(crate) fn reset(&mut self, dfa: &Dfa<'_>) {
        self.matcher.reset(dfa);
        #[cfg(feature = "indent")]
        if dfa.has_offside_rule() {
            self.lines.reset(&mut self.matcher);
        }
    }

    /// A scanner for another text, in the modes of this one.
    pub(crate) fn in_same_modes(&self) -> Self {
        Scanner { matcher: self.matcher.modes(usize::MAX), ..Scanner::default() }
    }

    /// A copy to look ahead with.
    #[cfg(feature = "recovery")]
    pub(crate) fn glimpse(&self) -> Self {
        Scanner {
            matcher: self.matcher.glimpse(),
            #[cfg(feature = "indent")]
            lines: self.lines.glimpse(),
            ..Scanner::default()
        }
    }

    /// The token at `at`, after a quick scan that did not give a plain one. At the end of `text` it is the end.
    /// `expects` says whether the parser can take a soft token.
    #[inline(always)]
    pub(crate) fn careful(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        stop: (u32, usize),
        expects: &mut dyn FnMut(Kind) -> bool,
    ) -> Result<Token, Fault> {
        #[cfg(feature = "indent")]
        if dfa.has_offside_rule() {
            return self.lines.next(&mut self.matcher, dfa, text, at, stop, expects);
        }
        if at >= text.len() {
            return Ok(Token::new(Kind::END, at..at));
        }
        let found = self.matcher.find(dfa, text, at, stop, expects);
        self.matcher.move_over(dfa, text, &found);
        found.result
    }
}
