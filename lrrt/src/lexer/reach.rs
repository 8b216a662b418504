//! What the automaton could still come to accept.

use alloc::vec::Vec;

use super::dfa::{Dfa, otherwise};
use crate::Kind;
use crate::format::lexer::{DEAD, NO_ACCEPT, outcome};
use crate::table::bytes::push;

impl Dfa<'_> {
    /// The outcome of each match that ends in `state`.
    pub(super) fn matches_at(&self, state: u32) -> impl Iterator<Item = [u32; outcome::WORDS]> {
        let mut accepted = self.accept(state);
        core::iter::from_fn(move || {
            let words = (accepted != NO_ACCEPT).then(|| self.outcome(accepted))?;
            accepted = if accepted < self.tokens { NO_ACCEPT } else { otherwise(accepted, &words) };
            Some(words)
        })
    }

    /// Of the tokens that are `wanted`, the one that the fewest further bytes finish, though at least one.
    #[inline(never)]
    pub(super) fn nearest_token(&self, state: u32, wanted: &dyn Fn(Kind) -> bool) -> Option<Kind> {
        let (mut reached, mut state) = (Vec::new(), state);
        for done in 0.. {
            for next in (0..=u8::MAX).map(|byte| self.step(state, byte)) {
                if next == DEAD || reached.iter().rev().any(|&known| known == next) {
                    continue;
                }
                let mut kinds = self.matches_at(next).map(|words| Kind(words[outcome::TOKEN]));
                if let Some(kind) = kinds.find(|&kind| kind != Kind::END && wanted(kind)) {
                    return Some(kind);
                }
                push(&mut reached, next);
            }
            state = *reached.get(done)?;
        }
        None
    }
}
