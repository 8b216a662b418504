//! Closes a bracket at the end of its statement, under the offside rule.
//!
//! Line breaks do not count in brackets, so the next statement may well parse as a part of the one that lacks a closer,
//! and by the time it fails no small repair helps. So a line that looks like a new statement is tried first.

use alloc::vec::Vec;

use super::input::Input;
use super::search::Move;
use super::session::{SEARCH_FUEL, Session};
use super::trial::{Ground, THE_END};
use crate::{Sink, Token};

/// If so many tokens parse as they are, the line's indentation was only careless.
const PROOF: usize = 200;

impl<'a, T: Input<'a>, S: Sink> Session<'a, '_, T, S> {
    /// The repair to make before `token`, which fits, if it starts a statement while a bracket is open.
    pub(super) fn closing_before(&mut self, token: Token) -> Option<Vec<Move>> {
        let is_offside = self.driver.table.dfa.is_some_and(|dfa| dfa.has_offside_rule());
        if !is_offside
            || self.allowance <= 0
            || self.sink.has_meddled
            || self.is_repairing
            || !self.sink.openers.is_outside(token)
        {
            return None;
        }
        let ((ground, trial), mut fuel, end) = (Ground::of(self.driver), SEARCH_FUEL, self.input.text()?.len());
        let mut count = 0;
        let tokens = [token].into_iter().chain(self.input.preview()).take(PROOF).inspect(|_| count += 1);
        let as_written = ground.reach(trial, tokens, end, &mut fuel);
        self.allowance -= (SEARCH_FUEL - fuel) as isize;
        if as_written == THE_END || count == PROOF {
            return None;
        }
        let (plan, reach) = self.search(token)?;
        let only_closes = plan.iter().all(|step| matches!(step, Move::InsertAndLex(_)));
        (only_closes && reach > as_written).then_some(plan)
    }
}
