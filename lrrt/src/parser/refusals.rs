//! Remembers the tokens that the stack has refused far down.
//!
//! After a long right recursion, asking about a soft token unwinds the whole list, and asking at each element would take
//! quadratic time. The answer depends only on the stack below, so a later run can stop where an earlier one has been.

use alloc::vec::Vec;

use super::overlay::Overlay;
use super::stack::{Stack, Watchdog};
use crate::Kind;
use crate::table::{Action, Machine};

/// So few reductions are made again each time.
pub(super) const NEAR: usize = 32;

#[derive(Default)]
pub(super) struct Refusals {
    /// A depth, the state above it, and a token that they refuse. The lowest come first.
    places: Vec<(usize, u32, Kind)>,
    /// The slots that those hold for, and how many tokens had been shifted then.
    seen: Vec<u32>,
    shifted: usize,
}

impl Refusals {
    pub(super) fn clear(&mut self) {
        self.places.clear();
        self.seen.clear();
    }

    /// Whether the reductions that `kind` makes end in an error.
    #[cold]
    pub(super) fn refuses(&mut self, machine: &Machine<'_>, stack: &Stack, kind: Kind) -> Option<()> {
        self.forget_changed(machine, stack);
        let mut view = Overlay { head_state: stack.head.top, shared: stack.head.depth, own: Vec::new() };
        let (mut watchdog, mut first, mut unpassed) = (Watchdog::new(), None, &self.places[..]);
        loop {
            if view.own.is_empty() {
                let place = (view.shared, view.head_state, kind);
                // The top changes with each token, so a place is noted a little below it.
                first = first.or((view.shared + 1 < stack.head.depth).then_some(place));
                while let [lower @ .., (depth, ..)] = unpassed
                    && *depth > view.shared
                {
                    unpassed = lower;
                }
                let mut here = unpassed.iter().rev().take_while(|known| known.0 == view.shared);
                if here.any(|&known| known == place) {
                    break;
                }
            }
            let only = machine.only_reduction(view.head_state).map(Action::Reduce);
            match only.unwrap_or_else(|| machine.action_on(view.head_state, kind)) {
                Action::Reduce(offset) => view.reduce(machine, &stack.slots, offset)?,
                Action::Error => break,
                _ => return None,
            }
            if watchdog.barks(&0, view.shared + view.own.len()) {
                return None;
            }
        }
        // A place that would be out of order is near a known one, or is that one.
        if let Some(new) = first.filter(|new| self.places.last().is_none_or(|last| last.0 <= new.0 && last != new)) {
            self.places.push(new);
        }
        Some(())
    }

    /// Between two shifts no row is pushed twice, so only so many slots from the top can have been written.
    fn forget_changed(&mut self, machine: &Machine<'_>, stack: &Stack) {
        let slots = stack.slots.get(..stack.head.depth).unwrap_or_default();
        let tokens = stack.shifted.wrapping_sub(self.shifted).saturating_add(2);
        let common = slots.len().min(self.seen.len());
        let sure = slots.len().saturating_sub(tokens.saturating_mul(machine.most_pushes())).min(common);
        let alike = (sure..common).find(|&at| self.seen.get(at) != slots.get(at)).unwrap_or(common);
        while self.places.pop_if(|&mut (depth, ..)| depth > alike).is_some() {}
        self.seen.truncate(alike);
        self.seen.extend_from_slice(slots.get(alike..).unwrap_or_default());
        self.shifted = stack.shifted;
    }
}
