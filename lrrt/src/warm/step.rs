//! A whole step: all that the parser does for one token, as far as the states that it knows can tell.
//!
//! A *window* is what is known. Between tokens it is the top state, with the one below if that is likely to matter, and
//! the token completes it to a key. A step that pops deeper leads to a window of the unfinished reduction and the token,
//! which the uncovered state completes. A step's *floor* is the index of the lowest of those states, known or not.
//!
//! ```text
//! key   | first: 18 | unfinished: 1 | zero: 1 | second: 18 | hash of those + token or uncovered state: 21 | zero: 5 |
//! ```
//!
//! A step has 32 bytes, so the low bits of a key are the offset of its slot.

/// States, reductions and tokens must be below this.
pub(crate) const CODE_LIMIT: u32 = (1 << 18) - 1;
/// In place of the token, once it has been shifted.
pub(super) const NO_TOKEN: u32 = CODE_LIMIT;
/// In place of the state below the top.
pub(crate) const UNKNOWN: u32 = CODE_LIMIT;
/// The most states that a step has above its floor at any time.
pub(crate) const HEADROOM: usize = 8;

/// An event is this, or a production above a byte of length.
pub(crate) const SHIFT: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Window(pub(super) u64);

impl Window {
    const UNFINISHED: u64 = 1 << 45;

    #[inline(always)]
    fn hashed(known: u64) -> Self {
        Window(known | known.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 46 << 5)
    }

    #[inline(always)]
    pub(crate) fn between_tokens(top: u32, below: u32) -> Self {
        Self::hashed(u64::from(top) << 46 | u64::from(below & CODE_LIMIT) << 26)
    }

    pub(super) fn unfinished(reduction: u32, token: u32) -> Self {
        Self::hashed(u64::from(reduction) << 46 | Self::UNFINISHED | u64::from(token & CODE_LIMIT) << 26)
    }

    /// Whatever completes it, the key is an unfinished one.
    pub(super) fn surely_unfinished(self) -> Self {
        Window(self.0 & !(Self::UNFINISHED >> 1) | Self::UNFINISHED)
    }

    pub(super) fn is_unfinished(self) -> bool {
        self.0 & Self::UNFINISHED != 0
    }

    /// The top state, or the reduction.
    #[inline(always)]
    pub(crate) fn first(self) -> u32 {
        (self.0 >> 46) as u32
    }

    /// The state below the top, or the token.
    pub(super) fn second(self) -> u32 {
        (self.0 >> 26) as u32 & CODE_LIMIT
    }

    #[inline(always)]
    pub(crate) fn key(self, rest: u32) -> u64 {
        self.0.wrapping_add(u64::from(rest) * size_of::<Step>() as u64)
    }
}

/// How a step ends.
pub(crate) mod ending {
    // Below these, the token is done with, and the number says how many of `pushed` count.
    /// A reduction needs a state from deeper down.
    pub(crate) const DEEPER: u8 = 3;
    /// It at most finishes a reduction, and the careful path must take the token: an error, the end, or a rare long step.
    pub(crate) const CAREFUL: u8 = 4;
    /// Added to the count of `pushed`: the token is shifted, and the careful path must make the reductions after it.
    pub(crate) const UNSETTLED: u8 = 8;
}

#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(crate) struct Step {
    pub(super) key: u64,
    pub(crate) next: Window,
    /// The states that lie between the floor, which is the lowest that it knows, and the new top.
    pub(crate) pushed: [u32; 2],
    /// The index of its events above a byte of their count. The word before them says how many of the table's reductions
    /// they finish.
    pub(super) events: u32,
    /// The sink's: a tree builder finds its template by it.
    pub(crate) note: u16,
    pub(crate) ending: u8,
    /// For `DEEPER`: how far under the floor the uncovered state is. From an unfinished key, that is at least 1.
    pub(crate) pop: u8,
}

impl Step {
    /// No key is all ones.
    pub(super) const VACANT: Step =
        Step { key: u64::MAX, next: Window(0), pushed: [0; 2], events: 0, note: 0, ending: ending::CAREFUL, pop: 0 };

    #[inline(always)]
    pub(crate) fn event_range(&self) -> core::ops::Range<usize> {
        let first = (self.events >> 8) as usize;
        first..first + usize::from(self.events as u8)
    }
}
