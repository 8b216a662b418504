//! Runs of tokens that need no care, as the [cached loop](super::cached) takes them from text.

use crate::lexer::Dfa;
use crate::warm::lanes::{Accepts, Lanes};
use crate::{Kind, Sink, Token};

pub(super) trait Run {
    /// Moves to the next token and gives its kind, unless the run ends. A kind that is no terminal ends it too.
    fn advance<S: Sink>(&mut self, sink: &mut S) -> Option<Kind>;

    /// That token, once `sink` has been told of the trivia before it, by this or by `advance`.
    fn token<S: Sink>(&self, kind: Kind, sink: &mut S) -> Token;

    /// The text, if the tokens go through the hook.
    fn text(&self) -> Option<&[u8]> {
        None
    }
}

/// A place in a block. It moves on only from a token, and the block ends with something that is none.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) lanes: &'a Lanes,
    pub(super) accepts: Accepts<'a>,
    /// The end of the last token.
    pub(super) last: *const u16,
    pub(super) base: usize,
    pub(super) text: &'a [u8],
}

impl Cursor<'_> {
    #[inline(always)]
    pub(super) fn end(self) -> usize {
        // SAFETY: `last` is one of the block's ends.
        usize::from(unsafe { *self.last })
    }

    /// What ends at `end`, which is at most one of the block's ends.
    #[inline(always)]
    pub(super) fn kind_before(self, end: usize) -> Kind {
        // SAFETY: that is the condition.
        Kind(unsafe { self.lanes.kind_before(self.accepts, end) })
    }
}

impl Run for Cursor<'_> {
    #[inline(always)]
    fn advance<S: Sink>(&mut self, _: &mut S) -> Option<Kind> {
        self.last = self.last.wrapping_add(1);
        Some(self.kind_before(self.end()))
    }

    #[inline(always)]
    fn token<S: Sink>(&self, kind: Kind, sink: &mut S) -> Token {
        let start = self.lanes.block.start_before(self.end());
        // For a sink that ignores trivia, this is no code.
        if sink.wants_trivia() {
            let mut from = Cursor { last: self.last.wrapping_sub(1), ..*self }.end();
            for end in from + 1..start + 1 {
                if !self.lanes.block.has_start_at(end) {
                    continue;
                }
                sink.trivia(Token::new(
                    self.kind_before(end),
                    self.base + core::mem::replace(&mut from, end)..self.base + end,
                ));
            }
        }
        Token::new(kind, self.base.wrapping_add(start)..self.base + self.end())
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        Some(self.text)
    }
}

/// Tokens from the quick scan.
pub(super) struct Scan<'a> {
    pub(super) dfa: &'a Dfa<'a>,
    pub(super) text: &'a [u8],
    /// The text up to where the run is to end.
    pub(super) near: &'a [u8],
    pub(super) start: u32,
    pub(super) last: Token,
    pub(super) count: usize,
}

impl Run for Scan<'_> {
    #[inline(always)]
    fn advance<S: Sink>(&mut self, sink: &mut S) -> Option<Kind> {
        self.count += 1;
        loop {
            let (kind, end) = self.dfa.scan(self.start, self.near, self.last.end);
            self.last = Token::new(Kind(kind), self.last.end..end);
            if kind < self.dfa.terminals || kind >= self.dfa.tokens {
                return Some(self.last.kind);
            }
            sink.trivia(self.last);
        }
    }

    #[inline(always)]
    fn token<S: Sink>(&self, _: Kind, _: &mut S) -> Token {
        self.last
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        Some(self.text)
    }
}
