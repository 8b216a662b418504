//! Works out a whole step, by running the table on the states that its key holds.

use alloc::vec::Vec;

use super::step::{CODE_LIMIT, HEADROOM, NO_TOKEN, SHIFT, Step, UNKNOWN, Window, ending};
use crate::table::bytes::push;
use crate::table::{Action, Machine, Reduction};
use crate::{Kind, ParseError, Production, Sink};

/// A reduction and its chain add at most 65 events, so the count still fits a byte.
const MANY_EVENTS: usize = 100;
/// No row has a cell in it, so it gives the default action.
const NO_COLUMN: u32 = 1;
/// The floor, the pushed states and the top.
const MOST_KEPT: usize = 4;

fn event(production: Production, length: usize) -> u32 {
    production.0 << 8 | length as u32
}

struct Recorder<'a>(&'a mut Vec<u32>);

impl Sink for Recorder<'_> {
    type Error = ParseError;

    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        push(self.0, event(production, length));
        Ok(())
    }
}

/// Only a reduction of one symbol uncovers `below`. Leaving it out of other windows saves most of the keys.
#[inline(never)]
pub(crate) fn window_of(machine: &Machine<'_>, top: u32, below: u32) -> Window {
    let matters = match machine.decode(machine.payload(top, NO_COLUMN)) {
        Action::Reduce(offset) => machine.reduction(offset).is_some_and(|default| machine.pop(default) == 1),
        _ => false,
    };
    Window::between_tokens(top & CODE_LIMIT, if matters { below } else { UNKNOWN })
}

pub(super) struct Learner<'a> {
    pub(super) machine: &'a Machine<'a>,
    pub(super) events: &'a mut Vec<u32>,
    /// Four words for each way in which reductions go on once they have popped: that sequel, and a reduction with it.
    pub(super) delegates: &'a mut Vec<u32>,
    pub(super) reductions: u32,
    /// How many events and reductions count if the step is left to the careful path.
    pub(super) kept: (usize, u32),
}

impl Learner<'_> {
    /// Reductions that differ only in their production and length share their unfinished windows.
    fn delegate(&mut self, offset: u32, reduction: Reduction) -> u32 {
        let [target, column, chain] = self.machine.sequel(reduction);
        let known = self
            .delegates
            .as_chunks()
            .0
            .iter()
            .find(|&&[one, two, three, _]| [one, two, three] == [target, column, chain]);
        known.map(|&[.., delegate]| delegate).unwrap_or_else(|| {
            [target, column, chain, offset].into_iter().for_each(|word| push(self.delegates, word));
            offset
        })
    }

    /// Appends the step's events. `None` leaves the token to the careful path.
    pub(super) fn learn(&mut self, window: Window, rest: u32) -> Option<Step> {
        let (machine, first_event) = (self.machine, self.events.len());
        let mut states = [0; 2 * HEADROOM];
        let at = |index: usize| index % (2 * HEADROOM);
        let (mut token, mut unfinished, mut top) = (rest, None, 1);
        [states[0], states[1]] = [window.second(), window.first()];
        if window.is_unfinished() {
            (token, unfinished, top, states[0]) = (window.second(), Some(window.first()), 0, rest);
        }
        let settled = loop {
            let offset = match unfinished.or_else(|| machine.only_reduction(states[at(top)])) {
                Some(offset) => offset,
                None if token == NO_TOKEN => break 0,
                None => match machine.action_on(states[at(top)], Kind(token)) {
                    Action::Reduce(offset) => offset,
                    Action::Shift(target) if top + 1 < MOST_KEPT => {
                        (top, token) = (top + 1, NO_TOKEN);
                        states[at(top)] = target;
                        push(self.events, SHIFT);
                        continue;
                    }
                    _ => return None,
                },
            };
            let reduction = machine.reduction(offset)?;
            if unfinished.is_none() {
                let length = machine.pop(reduction);
                let is_full = length == 0 && top + 1 >= if token == NO_TOKEN { MOST_KEPT } else { HEADROOM };
                if is_full || length >= usize::from(u8::MAX) || self.events.len() - first_event > MANY_EVENTS {
                    break (token == NO_TOKEN).then_some(ending::UNSETTLED)?;
                }
                push(self.events, event(machine.production(reduction), length));
                if length > top || length == top && states[0] == UNKNOWN && !window.is_unfinished() {
                    let next = Window::unfinished(self.delegate(offset, reduction), token);
                    return Some(Step { next, ending: ending::DEEPER, pop: (length - top) as u8, ..Step::VACANT });
                }
                top -= length;
            }
            let below = states[at(top)];
            top += 1;
            states[at(top)] = machine.goto(below, reduction);
            machine.report_chain(reduction, || machine.stop(below, reduction), &mut Recorder(self.events)).ok()?;
            self.reductions += 1;
            if unfinished.take().is_some() {
                self.kept = (self.events.len(), 1);
            }
        };
        let next = window_of(machine, states[at(top)], states[at(top.wrapping_sub(1))]);
        Some(Step { next, pushed: [states[1], states[2]], ending: settled + top as u8 - 1, ..Step::VACANT })
    }
}
