//! Asks what the parser could take next, by running the table on a view of the stack that changes nothing.
//!
//! Merged states and default reductions make a single lookup too generous. Running up to the shift gives exactly
//! canonical LR's answer.

use alloc::vec::Vec;
use core::cell::Cell;

use super::overlay::{Overlay, Verdict};
use super::stack::Head;
use crate::format::MAX_LOOKAHEAD;
use crate::table::Action;
use crate::{Kind, Table, Token};

/// What a lexer hook can see of the parse.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) text: &'a [u8],
    pub(super) offset: usize,
    pub(super) slots: &'a [u32],
    pub(super) head: Head,
    pub(super) waiting: &'a [Token],
    pub(super) scratch: &'a Cell<Vec<u32>>,
    #[cfg(feature = "general")]
    pub(super) stacks: &'a Option<alloc::boxed::Box<dyn super::forks::Stacks>>,
}

/// The waiting tokens, the one asked about, and guesses at those after it.
type Window = [Kind; 2 * MAX_LOOKAHEAD as usize];

/// Bounds the guesses, which only a forged table makes many.
const GUESS_LIMIT: usize = 1 << 16;
/// This many reductions for each entry of the stack count as one more guess, so that guesses cannot be long either.
const REDUCTIONS_IN_A_GUESS: usize = 16;

impl<'a> Context<'a> {
    /// The whole text. In a [`Stream`](crate::Stream) it is the part that is at hand, from [`offset`](Self::offset) on.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// Where [`text`](Self::text) starts. It is 0, except in a stream.
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The bytes of the token that the hook is asked about, in a stream too.
    #[inline]
    pub fn text_of(&self, token: Token) -> &'a [u8] {
        self.text.get(token.start.wrapping_sub(self.offset)..token.end.wrapping_sub(self.offset)).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn starting_at(&self, offset: usize) -> Self {
        Context { offset, ..*self }
    }

    /// Whether the parser could take a token of this kind next.
    pub fn expects(&self, kind: Kind) -> bool {
        self.expects_within(kind, &mut { usize::MAX })
    }

    /// Each reduction takes one of `fuel`, and without any the answer is no.
    #[inline(never)]
    pub(crate) fn expects_within(&self, kind: Kind, fuel: &mut usize) -> bool {
        #[cfg(feature = "general")]
        if self.table.has_forks() {
            return self.any_stack_expects(kind, fuel);
        }
        let needed = self.waiting.len() + 1;
        // Recovery asks before each token.
        if cfg!(feature = "recovery") && self.table.machine.lookahead == 1 {
            let mut stack = self.overlay();
            let verdict = stack.feed(&self.table.machine, self.slots, &[kind], fuel);
            self.scratch.set(stack.own);
            return matches!(verdict, Verdict::Shifted | Verdict::Accepted);
        }
        self.takes(&mut self.window(kind), needed, needed, &mut { GUESS_LIMIT }, fuel)
    }

    #[cfg(feature = "general")]
    fn any_stack_expects(&self, kind: Kind, fuel: &mut usize) -> bool {
        let ask = |fork| {
            let place = super::forks::Place { table: self.table, slots: self.slots, fork };
            self.stacks.as_ref().is_none_or(|stacks| stacks.expects(place, kind))
        };
        if !self.waiting.is_empty() {
            return ask(None);
        }
        let mut stack = self.overlay();
        let is_expected = match stack.feed(&self.table.machine, self.slots, &[kind], fuel) {
            Verdict::Undecided(_) => ask(Some(&stack)),
            verdict => verdict != Verdict::Refused,
        };
        self.scratch.set(stack.own);
        is_expected
    }

    /// The stack after the reductions that `kind` makes before it forks.
    #[cfg(feature = "general")]
    #[inline(never)]
    pub(super) fn run_to_fork(&self, kind: Kind) -> Overlay {
        let mut stack = self.overlay();
        stack.feed(&self.table.machine, self.slots, &[kind], &mut { usize::MAX });
        stack
    }

    /// How many reductions the step for `first` makes before it needs a token that has not come.
    #[inline(never)]
    pub(super) fn reductions_until_undecided(&self, first: Token) -> usize {
        let (mut stack, window, mut fuel) = (self.overlay(), self.window(first.kind), usize::MAX);
        stack.feed(
            &self.table.machine,
            self.slots,
            window.get(..self.waiting.len().max(1)).unwrap_or_default(),
            &mut fuel,
        );
        self.scratch.set(stack.own);
        usize::MAX - fuel
    }

    /// The waiting tokens, then `next`.
    #[inline(never)]
    fn window(&self, next: Kind) -> Window {
        let mut window = [next; 2 * MAX_LOOKAHEAD as usize];
        // `black_box` keeps the loop from being unrolled, which is only larger.
        window.iter_mut().zip(self.waiting).for_each(|(slot, token)| *slot = core::hint::black_box(token.kind));
        window
    }

    pub(crate) fn overlay(&self) -> Overlay {
        let mut own = self.scratch.take();
        own.clear();
        Overlay { head_state: self.head.top, shared: self.head.depth, own }
    }

    /// Whether the first `needed` tokens can be shifted, given the first `known` and any others after them.
    fn takes(&self, window: &mut Window, needed: usize, known: usize, guesses: &mut usize, fuel: &mut usize) -> bool {
        let machine = &self.table.machine;
        let (mut stack, fuel_before) = (self.overlay(), *fuel);
        let mut verdicts =
            (0..needed).map(|at| stack.feed(machine, self.slots, window.get(at..known).unwrap_or_default(), fuel));
        let verdict = verdicts.find(|&verdict| verdict != Verdict::Shifted);
        self.scratch.set(stack.own);
        *guesses = guesses.saturating_sub((fuel_before - *fuel) / REDUCTIONS_IN_A_GUESS / (self.head.depth + 1));
        let Some(Verdict::Undecided(row)) = verdict else { return verdict != Some(Verdict::Refused) };
        (0..machine.terminals).map(Kind).any(|guess| {
            if known >= window.len() || *guesses == 0 || machine.action_on(row, guess) == Action::Error {
                return false;
            }
            (window[known], *guesses) = (guess, *guesses - 1);
            self.takes(window, needed, known + 1, guesses, fuel)
        })
    }
}
