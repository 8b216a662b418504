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

    /// Whether a token of this kind changes how the text after it is lexed.
    #[cfg(feature = "recovery")]
    pub(crate) fn is_steered_by(dfa: &Dfa<'_>, kind: Kind) -> bool {
        #[cfg(feature = "indent")]
        if Lines::is_steered_by(dfa, kind) {
            return true;
        }
        dfa.has_modes() && dfa.switch_of(kind).is_some()
    }

    /// Goes on as if it had just lexed a token of this kind.
    #[cfg(feature = "recovery")]
    pub(crate) fn follow_insertion(&mut self, dfa: &Dfa<'_>, kind: Kind) {
        use crate::format::lexer::outcome;
        #[cfg(feature = "indent")]
        self.lines.follow(dfa, kind, true);
        if let Some(words) = dfa.switch_of(kind) {
            self.matcher.switch(words[outcome::FLAGS], words[outcome::PUSHED_MODE]);
        }
        self.jump();
    }

    /// Readies it to go on at another offset, or in another mode.
    #[cfg(feature = "recovery")]
    pub(crate) fn jump(&mut self) {
        self.matcher.doomed.clear();
        self.matcher.quick_start = crate::format::lexer::DEAD;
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
