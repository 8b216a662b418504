//! Lexes a block of text in eight lanes at once, so that their loads overlap and no branch depends on the text.
//!
//! Each lane but the first guesses that a token starts where it does. The lane before it then runs on until the two
//! are in the same state, from where they must agree. So the block's tokens are exactly those of one run from its start.

use alloc::boxed::Box;

use super::masks::{add, masks};
pub(crate) use super::rows::{Accepts, NO_KIND};
use super::rows::{Rows, SCALE};
use crate::format::lexer::FINAL;
use crate::lexer::Dfa;
use crate::table::bytes::{rarely, u64_at};

const LANES: usize = 8;
const LONGEST_BLOCK: usize = 4096;
/// A shorter block does not pay.
pub(crate) const SHORTEST_BLOCK: usize = 256;

#[repr(C)]
pub(crate) struct Block {
    /// For each byte, the indices of its set bits, and their count.
    bit_indices: [[u16; 8]; 256],
    bit_counts: [u8; 256],
    /// The state before each byte, after the last, and then `given_up`.
    states: [u16; LONGEST_BLOCK + 2],
    /// Eight bytes of ones, then a bit for each byte: whether a token or trivia starts there; and then zeros.
    /// It is long enough for any index below 1,024.
    starts: [[u8; 8]; 1024 / 8 + 1],
    /// Where each token that is not trivia ends. The first is empty. After the last comes one that accepts nothing, and
    /// starts where the block's tokens end. None is above `LONGEST_BLOCK + 1`.
    pub(crate) ends: [u16; LONGEST_BLOCK + 32],
}

#[repr(C)]
pub(crate) struct Lanes {
    pub(crate) block: Block,
    rows: Rows,
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2", not(miri)))]
    has_avx512: bool,
    /// What recent blocks have saved over lexing token by token, and how long to do that once it is nothing.
    pub(crate) credit: isize,
    pub(crate) pause: usize,
    pub(crate) paused_until: usize,
}

/// How a block went.
pub(crate) struct Filled {
    pub(crate) length: usize,
    /// Where its last token ends.
    pub(crate) end: usize,
    /// How many bytes were lexed again because a guess was wrong.
    pub(crate) repaired: usize,
}

impl Lanes {
    /// `None` if the kinds do not fit a row, or if the dead state is forged to be alive: a block ends with it.
    #[cold]
    #[inline(never)]
    pub(crate) fn new(dfa: &Dfa<'_>) -> Option<Box<Self>> {
        if dfa.tokens >= NO_KIND || dfa.first_sparse < FINAL {
            return None;
        }
        let (rows, mut lanes) = (Rows::new(dfa), Box::<Self>::new_uninit());
        // SAFETY: zeros are valid for every field but `rows`, which is then written. Building the value in place keeps
        // it off the stack.
        let mut lanes = unsafe {
            lanes.as_mut_ptr().write_bytes(0, 1);
            (&raw mut (*lanes.as_mut_ptr()).rows).write(rows);
            lanes.assume_init()
        };
        let Lanes { rows, block, .. } = &mut *lanes;
        for (byte, (indices, count)) in block.bit_indices.iter_mut().zip(&mut block.bit_counts).enumerate() {
            for bit in 0..unvectorised(8) {
                indices[usize::from(*count % 8)] = bit as u16;
                *count += (byte >> bit & 1) as u8;
            }
        }
        (block.states[0], block.starts[0]) = (rows.given_up * SCALE, [u8::MAX; 8]);
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2", not(miri)))]
        {
            lanes.has_avx512 = super::avx512::is_available();
        }
        Some(lanes)
    }

    /// Lexes the start of `text`, which must have [`SHORTEST_BLOCK`] bytes.
    #[inline(always)]
    pub(crate) fn fill(&mut self, text: &[u8]) -> Option<Filled> {
        let length = match (text.first_chunk::<LONGEST_BLOCK>(), text.first_chunk::<1024>()) {
            (Some(text), _) => self.block.step_together(&self.rows, text),
            (_, Some(text)) => self.block.step_together(&self.rows, text),
            _ => self.block.step_together(&self.rows, text.first_chunk::<SHORTEST_BLOCK>()?),
        };
        let repaired = self.block.repair(&self.rows, text.get(..length)?);
        let tokens = self.collect(text, length);
        *self.block.starts.get_mut(1 + length / 64)? = [0; 8];
        (self.block.states[length + 1], *self.block.ends.get_mut(tokens)?) = (self.block.states[0], length as u16 + 1);
        let end = self.block.start_before(length);
        Some(Filled { length, end, repaired })
    }

    /// Lists the tokens that end in the block, and says how many there are with the empty one.
    #[inline(never)]
    fn collect(&mut self, text: &[u8], length: usize) -> usize {
        let Block { states, starts: [_, starts @ ..], ends, bit_indices, bit_counts, .. } = &mut self.block;
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2", not(miri)))]
        if self.has_avx512 {
            let (starts, ahead) = (starts.as_mut_ptr().cast(), text.as_ptr().wrapping_add(length));
            // SAFETY: the arrays are made for the longest block.
            return unsafe {
                super::avx512::collect(states.as_ptr(), starts, ends.as_mut_ptr(), length, self.rows.given_up, ahead)
            };
        }
        let (mut count, mut last_is_trivia, mut offset, given_up) = (0, 0, [0u16; 8], self.rows.given_up);
        for (states, starts) in states[1..].as_chunks::<64>().0.iter().zip(starts).take(length / 64) {
            prefetch(text, length + usize::from(offset[0]));
            let [is_first, is_trivia] = masks(states, given_up);
            *starts = is_first.to_le_bytes();
            for byte in (is_first & !(is_trivia << 1 | last_is_trivia)).to_le_bytes().map(usize::from) {
                // SAFETY: the count grows by at most one for each byte of the block, and `ends` has room for eight more.
                unsafe { ends.as_mut_ptr().add(count).cast::<[u16; 8]>().write(add(bit_indices[byte], offset)) };
                (count, offset) = (count + usize::from(bit_counts[byte]), add(offset, [8; 8]));
            }
            last_is_trivia = is_trivia >> 63;
        }
        count
    }

    /// What the token or trivia that ends at `end` is. `accepts` must be its own, and `end` not above the last of the block's `ends`.
    #[inline(always)]
    pub(crate) unsafe fn kind_before(&self, accepts: Accepts<'_>, end: usize) -> u32 {
        // SAFETY: `states` is longer than any end, and holds only states, or zeros, for which there is a row too.
        unsafe { accepts.of(*self.block.states.get_unchecked(end)).into() }
    }

    /// How many brackets are `open` after the tokens with these indices, which must be the block's.
    #[cfg(feature = "indent")]
    #[inline(never)]
    pub(crate) unsafe fn count_brackets(&self, tokens: core::ops::Range<usize>, open: &mut usize) {
        let (accepts, mut count) = (self.accepts(), *open as isize);
        for &end in self.block.ends.get(tokens).unwrap_or_default() {
            // SAFETY: `states` is longer than any end that counts, and holds only states of these rows.
            count = (count + unsafe { accepts.brackets(*self.block.states.get_unchecked(usize::from(end))) }).max(0);
        }
        *open = count as usize;
    }

    #[inline(always)]
    pub(crate) fn accepts(&self) -> Accepts<'_> {
        self.rows.accepts()
    }
}

/// Keeps a loop that runs once from being unrolled into hundreds of bytes.
#[inline(always)]
fn unvectorised(value: usize) -> usize {
    core::hint::black_box(value)
}

/// Eight short streams are more than a processor foresees.
#[inline(always)]
#[allow(unused_variables)]
fn prefetch(text: &[u8], at: usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
    // SAFETY: a prefetch reads nothing, so any address will do.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(text.as_ptr().wrapping_add(at).cast());
    }
}

impl Block {
    #[inline(always)]
    fn step(rows: &Rows, state: usize, byte: u8) -> u16 {
        // SAFETY: every state in a block is from its rows.
        unsafe { rows.at(state, byte.into()) }
    }

    /// The length is a constant, so that one register indexes every lane.
    #[inline(always)]
    fn step_together<const LENGTH: usize>(&mut self, rows: &Rows, text: &[u8; LENGTH]) -> usize {
        let mut states = [usize::from(self.states[0]); LANES];
        for at in 0..LENGTH / LANES {
            for (lane, state) in states.iter_mut().enumerate() {
                let at = lane * (LENGTH / LANES) + at;
                let next = Self::step(rows, *state, text[at]);
                (self.states[at + 1], *state) = (next, next.into());
            }
        }
        LENGTH
    }

    /// Runs on from the end of each lane until it agrees with the guess, and says for how many bytes in all.
    #[inline(always)]
    fn repair(&mut self, rows: &Rows, text: &[u8]) -> usize {
        let (lane, mut repaired) = (text.len() / LANES, 0);
        let mut at = lane;
        while let Some(mut state) = self.states.get(at).copied().filter(|_| at < text.len()) {
            let from = at;
            while let Some(&byte) = text.get(at).filter(|_| at < LONGEST_BLOCK) {
                (state, at) = (Self::step(rows, state.into(), byte), at + 1);
                if core::mem::replace(&mut self.states[at], state) == state {
                    break;
                }
            }
            repaired += at - from;
            // A lane's length is a power of two.
            at = (at + lane - 1) & lane.wrapping_neg();
        }
        repaired
    }

    #[inline(always)]
    pub(crate) fn has_start_at(&self, at: usize) -> bool {
        self.starts.as_flattened().get(8 + at / 8).is_some_and(|byte| byte >> (at % 8) & 1 != 0)
    }

    /// Where the token that ends at `end` starts. For a sink that does not look, this is no code.
    #[inline(always)]
    pub(crate) fn start_before(&self, end: usize) -> usize {
        let word = |index: usize| u64_at(self.starts.as_flattened(), index).unwrap_or(u64::MAX);
        // These are the bits of the 57 to 64 bytes before `end`, at the top of a word.
        let near = word(end.wrapping_add(7) / 8 % 1024) << (end.wrapping_neg() % 8);
        if let Some(highest) = near.checked_ilog2() {
            return end.wrapping_add(highest as usize).wrapping_sub(64);
        }
        let far = (0..end / 8).rev().find_map(|index| Some(index * 8 + word(index).checked_ilog2()? as usize));
        rarely(far.unwrap_or(0).saturating_sub(64))
    }
}
