//! A view of the stack that can be run on without changing it.

use alloc::vec::Vec;

use super::stack::Watchdog;
use crate::Kind;
use crate::table::bytes::push;
use crate::table::{Action, Machine};

/// A stack made of the lower slots of the real one, and states of its own above them.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Overlay {
    pub(crate) head_state: u32,
    pub(crate) shared: usize,
    pub(crate) own: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shifted,
    Accepted,
    Refused,
    /// This row needs one more token. In a table that keeps conflicts, it is a fork.
    Undecided(u32),
}

impl Overlay {
    /// Runs up to the shift of `tokens[0]` and the reductions that need no further token. Each takes one of `fuel`.
    #[inline(never)]
    pub(crate) fn feed(&mut self, machine: &Machine<'_>, slots: &[u32], tokens: &[Kind], fuel: &mut usize) -> Verdict {
        let Some((&token, ahead)) = tokens.split_first() else { return Verdict::Refused };
        let mut watchdog = Watchdog::new();
        let mut shifted = false;
        loop {
            let offset = match machine.only_reduction(self.head_state) {
                Some(offset) => offset,
                None if shifted => return Verdict::Shifted,
                None => match machine.decide(machine.action_on(self.head_state, token), &mut ahead.iter().copied()) {
                    Ok(Action::Reduce(offset)) => offset,
                    Ok(Action::Shift(target)) => {
                        push(&mut self.own, self.head_state);
                        (self.head_state, shifted) = (target, true);
                        continue;
                    }
                    Ok(Action::Accept) => return Verdict::Accepted,
                    Ok(_) => return Verdict::Refused,
                    Err(row) => return Verdict::Undecided(row),
                },
            };
            if *fuel == 0
                || self.reduce(machine, slots, offset).is_none()
                || watchdog.barks(&0, self.shared + self.own.len())
            {
                return Verdict::Refused;
            }
            *fuel -= 1;
        }
    }

    pub(crate) fn reduce(&mut self, machine: &Machine<'_>, slots: &[u32], offset: u32) -> Option<()> {
        let reduction = machine.reduction(offset)?;
        push(&mut self.own, self.head_state);
        let from_own = machine.pop(reduction).min(self.own.len());
        self.own.truncate(self.own.len() - from_own);
        self.shared = self.shared.checked_sub(machine.pop(reduction) - from_own)?;
        let below = self.own.last().or_else(|| slots.get(self.shared.wrapping_sub(1)))?;
        self.head_state = machine.goto(*below, reduction);
        Some(())
    }
}
