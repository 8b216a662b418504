//! The lexer's automaton: one step, and the quick scan that serves most tokens.

use super::runs::Runs;
use crate::format::lexer::{self, DEAD, FINAL, NO_ACCEPT, RANGES, REACH, RUN_BITMAP, STATE_HEADER, UNIT, outcome};
use crate::table::bytes::{Windows, rarely, u32_at, word};

#[derive(Clone, Copy)]
pub(crate) struct Dfa<'a> {
    pub(crate) bytes: &'a [u8],
    pub(super) mode_names: &'a [u8],
    /// The indent section.
    pub(super) indent: &'a [u8],
    /// Each state's bitmap and row, for the quick scan. There are none if transitions are wider than two bytes.
    rows: Windows<'a, { RUN_BITMAP + REACH }>,
    classes: &'a [u8; 256],
    is_wide: bool,
    // States are ordered so that one comparison finds those that need more than a lookup.
    pub(crate) first_sparse: u32,
    /// How many transitions, from `FINAL` on, end a token.
    finals: u32,
    first_run: u32,
    first_plain: u32,
    modes: usize,
    outcomes: usize,
    pub(crate) state_count: usize,
    /// Accepted values below this are tokens, and the rest are outcomes.
    pub(crate) tokens: u32,
    /// Tokens below this are for the parser, and the rest are trivia.
    pub(crate) terminals: u32,
    runs: Runs,
}

type Row = [u8; RUN_BITMAP + REACH];

impl<'a> Dfa<'a> {
    pub(crate) fn new(
        bytes: &'a [u8],
        [mode_names, indent]: [&'a [u8]; 2],
        tokens: u32,
        terminals: u32,
    ) -> Option<Self> {
        let (header, rest) = bytes.split_first_chunk::<{ lexer::CLASSES }>()?;
        let word = |index: usize| u32::from_le_bytes(header.as_chunks().0[index]);
        let is_wide = word(lexer::WIDTH) != 2;
        Some(Dfa {
            bytes,
            mode_names,
            indent,
            rows: Windows::new(bytes, if is_wide { 0 } else { bytes.len().saturating_sub(RUN_BITMAP + REACH) })?,
            classes: rest.first_chunk()?,
            is_wide,
            // If the dead state could accept, a scan would give empty tokens for ever.
            first_sparse: Some(word(lexer::FIRST_SPARSE)).filter(|&first| first >= FINAL)?,
            finals: word(lexer::FIRST_SPARSE).saturating_sub(FINAL),
            first_run: word(lexer::FIRST_RUN),
            first_plain: word(lexer::FIRST_PLAIN),
            modes: word(lexer::MODES) as usize,
            outcomes: word(lexer::OUTCOMES) as usize,
            state_count: (word(lexer::STATE_COUNT) as usize).min(bytes.len() / UNIT),
            tokens,
            terminals,
            runs: Runs::detect(),
        })
    }

    #[inline(always)]
    pub(crate) fn has_offside_rule(&self) -> bool {
        cfg!(feature = "indent") && !self.indent.is_empty()
    }

    /// The state for a quick scan. It is dead for each first byte on which an anchor bears.
    #[inline(never)]
    pub(crate) fn start(&self, mode: u32) -> u32 {
        u32_at(self.bytes, (mode as usize).wrapping_mul(4).wrapping_add(self.modes)).unwrap_or(DEAD)
    }

    /// The true state for a token at `at`.
    pub(super) fn start_at(&self, mode: u32, text: &[u8], at: usize) -> u32 {
        let Some(offset @ 1..) = word(self.bytes, lexer::PLACED_STARTS) else { return self.start(mode) };
        let place = text.get(at.wrapping_sub(1)).map_or(2, |&before| usize::from(before == b'\n'));
        let index = (mode as usize).wrapping_mul(3).wrapping_add(place);
        self.bytes.get(offset as usize..).and_then(|starts| word(starts, index)).unwrap_or(DEAD)
    }

    /// The words of `format::lexer::outcome`, for an accepted value. Where there is none, it is an error of no token.
    #[inline(never)]
    pub(crate) fn outcome(&self, accepted: u32) -> [u32; outcome::WORDS] {
        let stored = |index: u32| self.bytes.get(self.outcomes..)?.as_chunks::<4>().0.as_chunks().0.get(index as usize);
        match accepted.checked_sub(self.tokens) {
            Some(index) => stored(index).map_or([0; outcome::WORDS], |words| words.map(u32::from_le_bytes)),
            None => core::array::from_fn(|index| if index == outcome::TOKEN { accepted } else { 0 }),
        }
    }

    /// The outcome of a token that pushes or pops a mode. The outcomes lie right before the modes.
    #[cfg(feature = "recovery")]
    pub(super) fn switch_of(&self, token: crate::Kind) -> Option<[u32; outcome::WORDS]> {
        let count = self.modes.min(self.bytes.len()).saturating_sub(self.outcomes) / (4 * outcome::WORDS);
        let mut outcomes = (self.tokens..).take(count).map(|accepted| self.outcome(accepted));
        outcomes.find(|words| {
            words[outcome::TOKEN] == token.0 && words[outcome::FLAGS] & (outcome::POP | outcome::PUSH) != 0
        })
    }

    #[cfg(feature = "recovery")]
    pub(crate) fn has_modes(&self) -> bool {
        !self.mode_names.is_empty()
    }

    #[inline(always)]
    fn offset(state: u32) -> usize {
        (state as usize).wrapping_mul(UNIT)
    }

    pub(crate) fn accept(&self, state: u32) -> u32 {
        let accepted =
            if state < self.first_sparse { state.checked_sub(FINAL) } else { u32_at(self.bytes, Self::offset(state)) };
        accepted.unwrap_or(NO_ACCEPT)
    }

    /// Without rows of two-byte transitions, [`scan`](Self::scan) always gives up.
    #[cfg(feature = "fast")]
    pub(crate) fn can_scan(&self) -> bool {
        !self.is_wide
    }

    /// Two ASCII bytes of one class have the same transitions.
    #[cfg(feature = "fast")]
    pub(crate) fn class(&self, byte: u8) -> u8 {
        self.classes[usize::from(byte)]
    }

    fn dense_step(&self, state: u32, byte: u8) -> u32 {
        let class = usize::from(self.classes[usize::from(byte)]) << if self.is_wide { 2 } else { 1 };
        let next = u32_at(self.bytes, Self::offset(state).wrapping_add(STATE_HEADER + class)).unwrap_or(DEAD);
        if self.is_wide { next } else { next & u32::from(u16::MAX) }
    }

    /// Ranges are pairs of a last byte and a target, in order, and end with 0xFF.
    fn range_step(&self, state: u32, byte: u8) -> Option<u32> {
        let mut list = u32_at(self.bytes, Self::offset(state).wrapping_add(4))?;
        // With a constant bound the compiler would unroll the loop.
        let mut lists_left = if cfg!(feature = "compact") { core::hint::black_box(lexer::MAX_LISTS) } else { 1 };
        loop {
            let ranges = self.bytes.get(list as usize..)?.as_chunks::<5>().0;
            let next = u32_at(ranges.iter().take(256).find(|range| byte <= range[0])?, 1)?;
            lists_left -= 1;
            if next < lexer::HAND_OVER || lists_left == 0 {
                return Some(next);
            }
            list = next - lexer::HAND_OVER;
        }
    }

    #[inline(never)]
    pub(crate) fn step(&self, state: u32, byte: u8) -> u32 {
        if state < self.first_sparse {
            return DEAD;
        }
        match if state < self.first_run { RANGES } else { self.dense_step(state, byte) } {
            RANGES => self.range_step(state, byte).unwrap_or(DEAD),
            next => next,
        }
    }

    #[inline(always)]
    fn row(&self, state: u32) -> Option<&'a Row> {
        self.rows.get(Self::offset(state).wrapping_sub(RUN_BITMAP))
    }

    #[inline(always)]
    fn quick_step(&self, row: &Row, byte: u8) -> u32 {
        let at = RUN_BITMAP + STATE_HEADER + 2 * usize::from(self.classes[usize::from(byte)]);
        u16::from_le_bytes([row[at], row[at + 1]]).into()
    }

    /// Runs until the automaton stops, and gives what it accepts there, and where that is. It gives `NO_ACCEPT` where
    /// that is no token: if it would have to back up, or has not moved, or has met the end of the text.
    #[inline(always)]
    pub(crate) fn scan(&self, mut state: u32, text: &[u8], mut at: usize) -> (u32, usize) {
        // The first step is apart, since it branches so differently from the later ones.
        let (Some(row), Some(&byte)) = (self.row(state), text.get(at)) else { return rarely((NO_ACCEPT, at)) };
        let mut next = self.quick_step(row, byte);
        if next.wrapping_sub(FINAL) < self.finals {
            return (next - FINAL, at + 1);
        }
        loop {
            at += 1;
            if next < self.first_run {
                (next, at) = rarely(self.step_over_character(state, text, at - 1));
                if next < self.first_run {
                    return (self.accept(next), at);
                }
            }
            let Some(row) = self.row(next) else { return rarely((NO_ACCEPT, at)) };
            if next < self.first_plain
                && let Some(bitmap) = row.first_chunk()
            {
                at = self.runs.skip(bitmap, text, at);
            }
            let Some(&byte) = text.get(at) else { return rarely((NO_ACCEPT, at)) };
            (state, next) = (next, self.quick_step(row, byte));
            if next == DEAD {
                return (u32_at(row, RUN_BITMAP).unwrap_or(NO_ACCEPT), at);
            }
            if next.wrapping_sub(FINAL) < self.finals {
                return (next - FINAL, at + 1);
            }
        }
    }

    /// One copy of [`scan`](Self::scan) for all that is not the cold parser's loop.
    #[cfg(any(feature = "fast", feature = "indent"))]
    #[inline(never)]
    pub(crate) fn scan_apart(&self, state: u32, text: &[u8], at: usize) -> (u32, usize) {
        self.scan(state, text, at)
    }

    /// Steps through the sparse states inside a character that is not ASCII. It gives `DEAD` if that fails.
    #[inline(never)]
    fn step_over_character(&self, mut state: u32, text: &[u8], start: usize) -> (u32, usize) {
        let mut at = start;
        while let Some(&byte) = text.get(at) {
            (state, at) = (self.step(state, byte), at + 1);
            if !(self.first_sparse..self.first_run).contains(&state) {
                return (state, at);
            }
        }
        (DEAD, start)
    }
}

/// The next best match after the outcome `words`. Each is stored before what refers to it, so that their chains end.
pub(super) fn otherwise(accepted: u32, words: &[u32; outcome::WORDS]) -> u32 {
    if words[outcome::OTHERWISE] < accepted { words[outcome::OTHERWISE] } else { NO_ACCEPT }
}
