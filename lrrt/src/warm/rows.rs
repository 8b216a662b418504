//! The main mode's automaton, flat and restarting: where a token ends, the same transition starts the next.
//!
//! A step then has no branch, and the tokens can be read off the states afterwards. Whatever is not a plain longest
//! match, such as backing up or a character that needs more than the ranges of UTF-8 to tell, ends a token that accepts nothing, which
//! the careful path then lexes. A state's number says what a block needs to know of it:
//!
//! ```text
//! | accepts trivia | accepts trivia, and is first | is first | has given up | the rest |
//! 0                FIRSTS                         PLAIN                   `given_up`
//! ```
//!
//! A *first* state is the one after a token's first byte.

use alloc::vec::Vec;
use core::ops::Range;

#[cfg(feature = "indent")]
use crate::format::lexer::outcome;
use crate::format::lexer::{DEAD, FINAL, UNIT};
use crate::lexer::Dfa;
use crate::table::bytes::push;

/// A row has a transition for each byte, and then what the state accepts. The rest of it keeps rows from falling into
/// the same few sets of the cache.
const ROW: usize = 272;
const ACCEPTED: usize = 256;
/// 1 for an opening bracket of the offside rule, and -1 for a closing one.
const BRACKETS: usize = 257;
/// A state is its number times this, which is its row's offset in units of four transitions. An address can scale that.
pub(super) const SCALE: u16 = ROW as u16 / 4;
/// Beyond these the automaton gives up. The nearest to the start are kept.
const MOST_STATES: usize = (u16::MAX / SCALE) as usize;
pub(super) const FIRSTS: u16 = 12;
pub(super) const PLAIN: u16 = 20;
/// What a state accepts, if it is nothing or does not fit.
pub(crate) const NO_KIND: u32 = u16::MAX as u32;

/// A bit for each byte from 0x80 on at which a range of well-formed UTF-8 starts.
const UTF8_RANGES: u128 = {
    let starts = [0x80, 0x90, 0xA0, 0xC0, 0xC2, 0xE0, 0xE1, 0xED, 0xEE, 0xF0, 0xF1, 0xF4, 0xF5];
    let (mut bits, mut index) = (0, 0);
    while index < starts.len() {
        bits |= 1 << (starts[index] - 0x80);
        index += 1;
    }
    bits
};

pub(super) struct Rows {
    /// Every transition is a state whose row is in it.
    rows: Vec<u16>,
    /// The number of the state from which any byte starts a token. It is below 256.
    pub(super) given_up: u16,
}

/// Where all the bytes of `range` lead, if they agree.
#[inline(never)]
fn common_step(dfa: &Dfa<'_>, state: u32, [first, last]: [u8; 2]) -> Option<u32> {
    let target = dfa.step(state, first);
    (first..last).all(|before| dfa.step(state, before + 1) == target).then_some(target)
}

/// A token that needs no care but for being a bracket is taken as a plain one, and counted after its run.
fn accepted(dfa: &Dfa<'_>, id: u32) -> [u16; 2] {
    let accepted = dfa.accept(id);
    #[cfg(feature = "indent")]
    if let [token, _, flags @ (outcome::OPENS | outcome::CLOSES), _, 0] = dfa.outcome(accepted)
        && (1..dfa.terminals).contains(&token)
    {
        return [token as u16, if flags == outcome::OPENS { 1 } else { u16::MAX }];
    }
    [accepted.min(NO_KIND) as u16, 0]
}

#[inline(never)]
fn zeros(count: usize) -> Vec<u16> {
    alloc::vec![0; count]
}

/// The rows from their column `ACCEPTED` on.
#[derive(Clone, Copy)]
pub(crate) struct Accepts<'a>(&'a [u16]);

impl Accepts<'_> {
    #[cfg(feature = "indent")]
    #[inline(always)]
    pub(super) unsafe fn brackets(self, state: u16) -> isize {
        // SAFETY: as for `of`.
        (unsafe { *self.0.get_unchecked(usize::from(state) * 4 + BRACKETS - ACCEPTED) } as i16).into()
    }

    /// `state` must be from the same rows.
    #[inline(always)]
    pub(super) unsafe fn of(self, state: u16) -> u16 {
        // SAFETY: its row is whole.
        unsafe { *self.0.get_unchecked(usize::from(state) * 4) }
    }
}

impl Rows {
    #[inline(always)]
    pub(super) fn accepts(&self) -> Accepts<'_> {
        // SAFETY: there is at least one row.
        Accepts(unsafe { self.rows.get_unchecked(ACCEPTED..) })
    }

    /// Entry `index` of the row of `state`, which must be from these rows. `index` is a byte or `ACCEPTED`.
    #[inline(always)]
    pub(super) unsafe fn at(&self, state: usize, index: usize) -> u16 {
        // SAFETY: the row is whole. The index is added first, since it does not wait for the state.
        unsafe { *opaque(self.rows.as_ptr().add(index)).add(state * 4) }
    }

    #[inline(always)]
    pub(super) fn new(dfa: &Dfa<'_>) -> Self {
        let (mut column_of, mut ranges, mut columns) = ([0; 256], [[0; 2]; 256], 0u8);
        let mut of_class = [0; 256];
        for (byte, column) in (0..=u8::MAX).zip(&mut column_of) {
            // All the bytes above ASCII use one entry, which is forgotten at the start of each range.
            let known = &mut of_class[usize::from(if byte < 0x80 { dfa.class(byte) } else { 0 })];
            if *known == 0 || byte >= 0x80 && UTF8_RANGES >> (byte - 0x80) & 1 != 0 {
                ranges[usize::from(columns)] = [byte; 2];
                columns += 1;
                *known = columns;
            }
            *column = *known - 1;
            if byte >= 0x80 {
                ranges[usize::from(*column)][1] = byte;
            }
        }
        let (columns, given_up) = (usize::from(columns), PLAIN + u16::from(columns));
        let most = MOST_STATES.min(dfa.state_count + usize::from(given_up) + 1);
        let (mut rows, mut firsts) = (zeros(most * ROW), [0; 256]);
        // For each id in the table, its state as a first one and as another, or zero. No such state is zero.
        let mut known = zeros(2 * (dfa.bytes.len() / UNIT + (FINAL + NO_KIND).min(dfa.first_sparse) as usize));
        // The states whose rows are to be filled, each as its id and its state.
        let mut queue = Vec::new();
        let mut free = [1..FIRSTS, FIRSTS..PLAIN, PLAIN..given_up, given_up..most as u16];
        let mut state_of = |queue: &mut Vec<u32>, id: u32, is_first: bool| {
            let known = known.get_mut((id as usize).wrapping_mul(2) + usize::from(is_first))?;
            if *known == 0 {
                *known = add_state(dfa, &mut free, queue, id, is_first)?;
            }
            Some(*known)
        };
        state_of(&mut queue, DEAD, false);
        for (first, &range) in firsts.iter_mut().zip(&ranges).take(columns) {
            let id = common_step(dfa, dfa.start(0), range).unwrap_or(DEAD);
            *first = state_of(&mut queue, id, true).or_else(|| state_of(&mut queue, DEAD, true)).unwrap_or(0);
        }
        let mut done = 0;
        while let Some(&[id, state]) = queue.as_chunks().0.get(done) {
            let mut targets = firsts;
            for (target, &range) in targets.iter_mut().zip(&ranges).take(columns) {
                match common_step(dfa, id, range) {
                    Some(DEAD) => {}
                    id => *target = id.and_then(|id| state_of(&mut queue, id, false)).unwrap_or(given_up * SCALE),
                }
            }
            if let Some(row) = rows.get_mut(state as usize * 4..).and_then(<[u16]>::first_chunk_mut::<ROW>) {
                row.iter_mut().zip(&column_of).for_each(|(cell, &column)| *cell = targets[usize::from(column)]);
                [row[ACCEPTED], row[BRACKETS]] = accepted(dfa, id);
            }
            done += 1;
        }
        Rows { rows, given_up }
    }
}

/// Keeps the compiler from adding the parts of an address in another order.
#[inline(always)]
pub(super) fn opaque<T>(#[allow(unused_mut)] mut pointer: *const T) -> *const T {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: it is no instruction.
    #[allow(clippy::pointers_in_nomem_asm_block)]
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) pointer, options(pure, nomem, nostack, preserves_flags));
    }
    pointer
}

/// Takes a number from the right one of the `free` ranges. Trivia that finds none is taken for a token, which is slower.
#[inline(never)]
fn add_state(dfa: &Dfa<'_>, free: &mut [Range<u16>; 4], queue: &mut Vec<u32>, id: u32, is_first: bool) -> Option<u16> {
    let is_trivia = (dfa.terminals..dfa.tokens).contains(&dfa.accept(id));
    let for_trivia = if is_trivia { free[usize::from(is_first)].next() } else { None };
    let number = for_trivia.or_else(|| free[3 - usize::from(is_first)].next())? * SCALE;
    push(queue, id);
    push(queue, number.into());
    Some(number)
}
