//! Parsers that only try things out, on a view of the real one's stack.

use alloc::vec::Vec;

use super::input::BAD;
use crate::parser::driver::Driver;
use crate::parser::overlay::{Overlay, Verdict};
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
    /// Its other stacks, where a table keeps conflicts.
    #[cfg(feature = "general")]
    rivals: Vec<Overlay>,
}

/// What trials share: the table, and the real stack under their own.
#[derive(Clone, Copy)]
pub(super) struct Ground<'a> {
    machine: &'a Machine<'a>,
    slots: &'a [u32],
    /// The table, if it keeps conflicts.
    #[cfg(feature = "general")]
    forking: Option<&'a crate::Table<'a>>,
}

#[cfg(feature = "general")]
impl Trial {
    fn spread_over(&mut self, mut stacks: Vec<Overlay>) {
        if !stacks.is_empty() {
            (self.stack, self.rivals) = (stacks.remove(0), stacks);
        }
    }
}

impl<'a> Ground<'a> {
    /// Also gives a trial that is where `driver` is.
    pub(super) fn of(driver: &'a Driver<'a>) -> (Self, Trial) {
        #[cfg_attr(not(feature = "general"), allow(unused_mut))]
        let mut trial = Trial {
            stack: driver.context().overlay(),
            waiting: driver.waiting.iter().map(|token| token.kind).collect(),
            #[cfg(feature = "general")]
            rivals: Vec::new(),
        };
        #[cfg(feature = "general")]
        if let Some(stacks) = driver.stacks.as_ref().filter(|_| !driver.waiting.is_empty()) {
            trial.waiting.clear();
            trial.spread_over(stacks.some_stacks(super::forking::MOST_STACKS));
        }
        let ground = Ground {
            machine: &driver.table.machine,
            slots: &driver.stack.slots,
            #[cfg(feature = "general")]
            forking: Some(driver.table).filter(|table| table.has_forks()),
        };
        (ground, trial)
    }

    /// Also gives a trial that has `stacks`.
    #[cfg(feature = "scannerless")]
    pub(super) fn under(table: &'a crate::Table<'a>, slots: &'a [u32], stacks: Vec<Overlay>) -> (Self, Trial) {
        let mut trial = Trial { stack: Overlay::default(), waiting: Vec::new(), rivals: Vec::new() };
        trial.spread_over(stacks);
        (Ground { machine: &table.machine, slots, forking: Some(table) }, trial)
    }

    #[inline]
    pub(super) fn feed(self, trial: &mut Trial, kind: Kind, fuel: &mut usize) -> Verdict {
        *fuel = fuel.saturating_sub(1);
        #[cfg(feature = "general")]
        if let Some(table) = self.forking {
            let mut stacks = core::mem::take(&mut trial.rivals);
            stacks.insert(0, core::mem::take(&mut trial.stack));
            let verdict = super::forking::feed(table, self.slots, &mut stacks, kind, fuel);
            trial.spread_over(stacks);
            return verdict;
        }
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
        let is_alone = trial.waiting.is_empty();
        #[cfg(feature = "general")]
        let is_alone = is_alone && trial.rivals.is_empty();
        if is_alone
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
