//! Parsers that only try things out, on a view of the real one's stack.

use alloc::vec::Vec;

use super::input::BAD;
use crate::parser::context::{Overlay, Verdict};
use crate::parser::driver::Driver;
use crate::table::Machine;
use crate::{Kind, Token};

/// How many tokens a trial goes on for. One that lasts so long counts as having reached the end.
pub(super) const HORIZON: usize = 20_000;
/// The reach of a trial that did not fail.
pub(super) const THE_END: usize = usize::MAX;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trial {
    pub(super) stack: Overlay,
    /// Tokens that wait for more lookahead.
    pub(super) waiting: Vec<Kind>,
}

/// What trials share: the table, and the real stack under their own.
#[derive(Clone, Copy)]
pub(super) struct Ground<'a> {
    machine: &'a Machine<'a>,
    slots: &'a [u32],
}

impl<'a> Ground<'a> {
    /// Also gives a trial that is where `driver` is.
    pub(super) fn of(driver: &'a Driver<'a>) -> (Self, Trial) {
        let trial = Trial {
            stack: driver.context().overlay(),
            waiting: driver.waiting.iter().map(|token| token.kind).collect(),
        };
        (Ground { machine: &driver.table.machine, slots: &driver.stack.slots }, trial)
    }

    #[inline]
    pub(super) fn feed(self, trial: &mut Trial, kind: Kind, fuel: &mut usize) -> Verdict {
        *fuel = fuel.saturating_sub(1);
        if self.machine.lookahead == 1 {
            return trial.stack.feed(self.machine, self.slots, &[kind], fuel);
        }
        trial.waiting.push(kind);
        while !trial.waiting.is_empty() {
            let mut stack = trial.stack.clone();
            match stack.feed(self.machine, self.slots, &trial.waiting, fuel) {
                Verdict::Shifted => trial.stack = stack,
                Verdict::Undecided(_) if kind != BAD && trial.waiting.len() < self.machine.lookahead as usize => break,
                other => return other,
            }
            trial.waiting.remove(0);
        }
        Verdict::Shifted
    }

    /// `trial` after `kind`, if it takes it.
    pub(super) fn after(self, trial: &Trial, kind: Kind, fuel: &mut usize) -> Option<(Trial, Verdict)> {
        *fuel = fuel.checked_sub(1 + trial.stack.own.len() / 16)?;
        // Most tokens are refused at once, and then nothing need be copied.
        let top = trial.stack.head_state;
        if trial.waiting.is_empty()
            && self.machine.only_reduction(top).is_none()
            && self.machine.action_on(top, kind) == crate::table::Action::Error
        {
            return None;
        }
        let mut next = trial.clone();
        let verdict = self.feed(&mut next, kind, fuel);
        matches!(verdict, Verdict::Shifted | Verdict::Accepted).then_some((next, verdict))
    }

    /// The offset of the first of `tokens` that `trial` refuses, or [`THE_END`]. The text ends at `end`.
    pub(super) fn reach(
        self,
        mut trial: Trial,
        tokens: impl Iterator<Item = Token>,
        end: usize,
        fuel: &mut usize,
    ) -> usize {
        for token in tokens.chain(core::iter::repeat(Token::new(Kind::END, end..end))).take(HORIZON) {
            match self.feed(&mut trial, token.kind, fuel) {
                Verdict::Shifted => {}
                Verdict::Accepted => break,
                _ => return token.start,
            }
        }
        THE_END
    }
}
