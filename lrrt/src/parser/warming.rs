//! Chooses between the cold loop and the warm one, and lends the table's caches to a parse.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Parser;
use super::batched::Batched;
use super::driver::{Driver, Phase, Source};
use super::pulled::Pulled;
use super::source::{Ends, Text, Tokens};
use crate::lexer::{Dfa, Fault};
use crate::warm::lanes::{Lanes, NO_KIND};
use crate::warm::step::CODE_LIMIT;
use crate::warm::steps::Steps;
use crate::warm::{Warm, WarmUp};
use crate::{Kind, Sink, Token};

/// How many bytes of input repay the cache of steps, the flat row of a lexer's state, and a byte of stored steps.
const BYTES_FOR_STEPS: usize = 48 << 10;
const BYTES_FOR_A_LEXER_STATE: usize = 512;
const BYTES_FOR_A_STORED_BYTE: usize = 2;
/// Borrowing the caches costs more than a shorter text would save.
const SHORTEST_WARM_TEXT: usize = 400;
/// What a token of the caller's counts as.
const BYTES_IN_A_TOKEN: usize = 8;

/// The caller's tokens, until so many have come.
struct First<'a, T> {
    source: &'a mut T,
    left: &'a mut usize,
}

impl<T: Source> Source for First<'_, T> {
    #[inline(always)]
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        *self.left = left;
        self.source.next(driver, sink)
    }
}

impl Parser<'_> {
    /// Chooses when it may spend memory on speed. The results are the same either way.
    pub fn set_warm_up(&mut self, policy: WarmUp) {
        self.keep.policy = policy;
    }

    /// The steps that have been cached, as a section of at most `most` bytes. For `lrgen`, and not part of the stable
    /// API.
    #[doc(hidden)]
    pub fn cached_steps(&mut self, most: usize) -> Vec<u8> {
        if self.is_warm_for(0) { self.take_warm(0).steps.stored(most) } else { Vec::new() }
    }

    /// How many more bytes the table must be given before it warms up. `usize::MAX` is never.
    #[inline(always)]
    fn still_cold_for(&self) -> usize {
        let table = self.table();
        match self.keep.policy {
            _ if table.machine.codes_end >= CODE_LIMIT.into() || table.machine.terminals >= NO_KIND => usize::MAX,
            WarmUp::Never => usize::MAX,
            WarmUp::AtOnce => 0,
            WarmUp::WhenWorthwhile => BYTES_FOR_STEPS.saturating_sub(table.pool.seen()),
        }
    }

    /// Counts a parse of `bytes`, and says whether the caches are worth having for it.
    #[inline(always)]
    fn is_warm_for(&self, bytes: usize) -> bool {
        let cold_for = self.still_cold_for();
        if cold_for > 0 && cold_for < usize::MAX {
            self.table().pool.count(bytes);
        }
        cold_for <= bytes
    }

    #[inline(never)]
    fn take_warm(&mut self, bytes: usize) -> Box<Warm> {
        let table = self.table();
        let known = self.keep.own.take().or_else(|| table.pool.take());
        let mut warm = known.unwrap_or_else(|| Box::new(Warm { steps: Steps::new(), lanes: None, seen: 0 }));
        warm.seen = warm.seen.wrapping_add(bytes);
        if !table.stored_steps.is_empty() {
            let most =
                if self.keep.policy == WarmUp::AtOnce { usize::MAX } else { warm.seen / BYTES_FOR_A_STORED_BYTE };
            warm.steps.load(table.stored_steps, most);
        }
        warm
    }

    #[inline(never)]
    fn return_warm(&mut self, warm: Box<Warm>) {
        self.keep.own = self.table().pool.offer(warm);
    }

    #[inline(always)]
    pub(super) fn is_warm_for_text(&self, bytes: usize) -> bool {
        (bytes >= SHORTEST_WARM_TEXT || self.keep.policy == WarmUp::AtOnce) && self.is_warm_for(bytes)
    }

    #[inline(never)]
    pub(super) fn parse_warm_text<S: Sink>(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        sink: &mut S,
    ) -> Result<(), S::Error> {
        if self.driver.phase == Phase::Fresh {
            self.driver.begin(sink)?;
        }
        let mut warm = self.take_warm(text.len() - at);
        let Warm { steps, lanes, seen } = &mut *warm;
        if lanes.is_none() && (self.keep.policy == WarmUp::AtOnce || *seen / BYTES_FOR_A_LEXER_STATE >= dfa.state_count)
        {
            *lanes = Lanes::new(dfa);
        }
        let mut source = Text::resume(dfa, &mut self.scanner, text, at);
        let mut batched = Batched::new(&mut source, lanes.as_deref_mut(), seen.wrapping_sub(text.len()));
        let result = loop {
            let exit = self.driver.run_cached(steps, &mut batched, sink);
            if let Some(result) = self.driver.conclude(exit, batched.text, sink) {
                break result;
            }
        };
        self.return_warm(warm);
        result
    }

    /// Their number is not known beforehand, so a parse may warm up on the way.
    #[inline(always)]
    pub(super) fn parse_listed<S: Sink>(
        &mut self,
        tokens: impl Iterator<Item = Token>,
        sink: &mut S,
    ) -> Result<(), S::Error> {
        let mut tokens = Tokens { tokens: tokens.fuse(), end: 0, ends: Ends::default() };
        let most = match self.still_cold_for() {
            usize::MAX => usize::MAX,
            bytes => bytes.div_ceil(BYTES_IN_A_TOKEN),
        };
        if most > 0 {
            let mut left = most;
            let result = self.driver.drive(First { source: &mut tokens, left: &mut left }, sink);
            if self.keep.policy == WarmUp::WhenWorthwhile {
                self.table().pool.count((most - left).saturating_mul(BYTES_IN_A_TOKEN));
            }
            if self.driver.phase != Phase::Running {
                return result;
            }
        } else {
            self.driver.begin(sink)?;
        }
        let mut warm = self.take_warm(tokens.tokens.size_hint().0.max(1).saturating_mul(BYTES_IN_A_TOKEN));
        let mut feed = Pulled { last: Token::new(Kind::END, tokens.end..tokens.end), tokens };
        let result = loop {
            let exit = self.driver.run_cached(&mut warm.steps, &mut feed, sink);
            if let Some(result) = self.driver.conclude(exit, &feed.tokens, sink) {
                break result;
            }
        };
        self.return_warm(warm);
        result
    }
}
