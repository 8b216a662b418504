//! The parser's stack, and the shift-reduce step.
//!
//! The top state is kept apart from the slots under it. Reductions then write no slot unless they are empty, so the
//! stack as it was after the last shift, which exact errors need, costs only a log of the rare empty ones.

use alloc::vec::Vec;

use crate::table::bytes::rarely;
use crate::table::{Action, Machine};
use crate::{ErrorKind, Sink, Token};

/// Deep enough for any real input, and 64 MiB of memory.
const DEFAULT_DEPTH_LIMIT: usize = 1 << 24;

#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub(crate) top: u32,
    /// How many slots are in use.
    pub(crate) depth: usize,
}

#[derive(Clone)]
pub(crate) struct Stack {
    pub(crate) slots: Vec<u32>,
    pub(crate) limit: usize,
    /// As it was after the last shift.
    pub(crate) head: Head,
    pub(crate) shifted: usize,
    /// How many of its reductions the sink has seen for a token whose step halted.
    pub(crate) reported: usize,
    /// The slots that were overwritten when `undo_time` tokens had been shifted, and what they held.
    undo: Vec<(usize, u32)>,
    undo_time: usize,
    watchdog: Watchdog,
}

pub(crate) enum Halt<E> {
    Accepted,
    /// A decision needs a token that has not come yet.
    Waiting,
    Failed(ErrorKind),
    Sink(E),
}

impl<E> Halt<E> {
    /// For an action that neither shifts nor reduces.
    #[inline(always)]
    pub(super) fn of(action: Action) -> Self {
        match action {
            Action::Peek(_) => Halt::Waiting,
            Action::Accept => Halt::Accepted,
            _ => Halt::Failed(ErrorKind::UnexpectedToken),
        }
    }
}

/// Notices a table that reduces for ever: in any `PERIOD` reductions, a real parse shifts or shrinks its stack.
#[derive(Clone)]
pub(super) struct Watchdog {
    fuel: u32,
    shifted: usize,
    depth: usize,
}

impl Watchdog {
    const PERIOD: u32 = 1 << 16;

    pub(super) fn new() -> Self {
        Watchdog { fuel: Self::PERIOD, shifted: usize::MAX, depth: 0 }
    }

    #[inline(always)]
    pub(super) fn barks(&mut self, shifted: &usize, depth: usize) -> bool {
        self.fuel -= 1;
        self.fuel == 0 && self.is_stuck(*shifted, depth)
    }

    #[cold]
    fn is_stuck(&mut self, shifted: usize, depth: usize) -> bool {
        let before = core::mem::replace(self, Watchdog { fuel: Self::PERIOD, shifted, depth });
        shifted == before.shifted && depth >= before.depth
    }
}

impl Stack {
    pub(super) fn new(start: u32) -> Self {
        let (head, watchdog) = (Head { top: start, depth: 0 }, Watchdog::new());
        Stack {
            slots: Vec::new(),
            limit: DEFAULT_DEPTH_LIMIT,
            head,
            shifted: 0,
            reported: 0,
            undo: Vec::new(),
            undo_time: 0,
            watchdog,
        }
    }

    pub(super) fn reset(&mut self, start: u32) {
        (self.head, self.shifted, self.reported) = (Head { top: start, depth: 0 }, 0, 0);
        self.undo.clear();
        self.watchdog = Watchdog::new();
    }

    /// Reduces as `token` and those `ahead` demand, shifts it, and makes the reductions that follow whatever comes
    /// next. If the step halts, `roll_back` gives the stack as it was. With no token, it makes just those last.
    #[inline(never)]
    pub(crate) fn step<S: Sink>(
        &mut self,
        machine: &Machine<'_>,
        token: Option<Token>,
        ahead: &[Token],
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        let (mut head, mut muted, mut unshifted) = (self.head, self.reported, token);
        loop {
            let offset = match (machine.only_reduction(head.top), unshifted) {
                (Some(offset), _) => offset,
                (None, None) => break,
                (None, Some(token)) => match machine
                    .decide(machine.action_on(head.top, token.kind), &mut ahead.iter().map(|token| token.kind))
                {
                    Ok(Action::Reduce(offset)) => offset,
                    Ok(Action::Shift(target)) => {
                        self.push(&mut head)?;
                        (head.top, muted, unshifted) = (target, 0, None);
                        sink.shift(token).map_err(Halt::Sink)?;
                        continue;
                    }
                    other => return Err(other.map_or(Halt::Waiting, Halt::of)),
                },
            };
            let reduction = machine.reduction(offset).ok_or(Halt::Failed(ErrorKind::BadTable))?;
            let below = self.uncover(&mut head, machine.pop(reduction))?;
            head.top = machine.goto(below, reduction);
            match muted {
                0 => machine
                    .report(reduction, machine.pop(reduction), || machine.stop(below, reduction), sink)
                    .map_err(Halt::Sink)?,
                _ => muted -= 1,
            }
            self.watch(head.depth)?;
        }
        (self.head, self.shifted, self.reported) = (head, self.shifted + usize::from(token.is_some()), 0);
        Ok(())
    }

    /// Makes room for one entry in place of the top `pop`, and gives the state under it.
    #[inline(always)]
    pub(super) fn uncover<E>(&mut self, head: &mut Head, pop: usize) -> Result<u32, Halt<E>> {
        if pop == 0 {
            self.push_for_empty(*head).ok_or(Halt::Failed(ErrorKind::TooDeep))?;
        }
        let below = head.depth.wrapping_sub(pop);
        head.depth = below.wrapping_add(1);
        self.slots.get(below).copied().ok_or_else(|| rarely(Halt::Failed(ErrorKind::BadTable)))
    }

    #[inline(always)]
    pub(super) fn watch<E>(&mut self, depth: usize) -> Result<(), Halt<E>> {
        if self.watchdog.barks(&self.shifted, depth) { Err(Halt::Failed(ErrorKind::Endless)) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn push<E>(&mut self, head: &mut Head) -> Result<(), Halt<E>> {
        match self.slots.get_mut(head.depth) {
            Some(slot) => *slot = head.top,
            None => self.grow(head.top).ok_or(Halt::Failed(ErrorKind::TooDeep))?,
        }
        head.depth += 1;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: u32) -> Option<()> {
        // Most inputs then need one allocation, which is much of the time for a short one.
        self.slots.reserve(32);
        (self.slots.len() < self.limit).then(|| crate::table::bytes::push(&mut self.slots, state))
    }

    /// Logs the slot if the stack as it was after the last shift still needs it.
    #[cold]
    #[inline(never)]
    fn push_for_empty(&mut self, mut head: Head) -> Option<()> {
        if let Some(&state) = self.slots.get(head.depth).filter(|_| head.depth < self.head.depth) {
            if core::mem::replace(&mut self.undo_time, self.shifted) != self.shifted {
                self.undo.clear();
            }
            self.undo.push((head.depth, state));
        }
        self.push::<()>(&mut head).ok()
    }

    /// Keeps what a halted step did, and moves to `head`.
    #[cfg(feature = "recovery")]
    pub(crate) fn commit(&mut self, head: Head) {
        self.head = head;
        self.undo.clear();
    }

    /// Becomes its first `shared` slots, then `own` and `top`, after `tokens` more shifts.
    #[cfg(feature = "general")]
    #[inline(never)]
    pub(crate) fn replace(&mut self, shared: usize, own: &[u32], top: u32, tokens: usize) {
        let depth = shared + own.len();
        self.slots.resize(depth.max(self.slots.len()), 0);
        self.slots[shared..depth].copy_from_slice(own);
        (self.head, self.shifted, self.reported) = (Head { top, depth }, self.shifted + tokens, 0);
    }

    #[inline(never)]
    pub(crate) fn roll_back(&mut self) {
        while let Some((slot, state)) = self.undo.pop() {
            if let (true, Some(slot)) = (self.undo_time == self.shifted, self.slots.get_mut(slot)) {
                *slot = state;
            }
        }
    }
}
