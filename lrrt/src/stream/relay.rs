//! Stands between the parser, whose offsets are in the window, and the caller's sink, whose offsets are in the stream.

use core::fmt;

use super::window::{Bookmark, Window};
use crate::{Context, Kind, ParseError, Position, Production, Sink, Start, Token};

/// A token's text, which a [`Stream`](crate::Stream) lends to a sink for one call.
#[derive(Clone, Copy)]
pub struct TokenText<'a> {
    window: &'a Window,
    bookmark: &'a Bookmark,
    /// With offsets in the window.
    token: Token,
}

impl<'a> TokenText<'a> {
    /// Its bytes.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.window.bytes.get(self.token.span()).unwrap_or_default()
    }

    /// The line and column of its start.
    pub fn position(&self) -> Position {
        self.window.position_of(self.token.start, self.bookmark)
    }

    pub(crate) fn end_position(&self) -> Position {
        self.window.position_of(self.token.end, self.bookmark)
    }
}

impl fmt::Debug for TokenText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.bytes().escape_ascii())
    }
}

pub(super) enum Stopped<E> {
    /// Its offsets are in the window.
    Parser(ParseError),
    Sink(E),
}

impl<E> From<ParseError> for Stopped<E> {
    fn from(error: ParseError) -> Self {
        Stopped::Parser(error)
    }
}

/// It wraps, since a hook may supply a token that lies before the window.
#[inline(always)]
pub(super) fn moved(token: Token, distance: usize) -> Token {
    Token { start: token.start.wrapping_add(distance), end: token.end.wrapping_add(distance), ..token }
}

pub(super) struct Relay<'a, S> {
    window: &'a Window,
    sink: &'a mut S,
}

impl<'a, S> Relay<'a, S> {
    pub(super) fn new(window: &'a Window, sink: &'a mut S) -> Self {
        Relay { window, sink }
    }

    #[inline(always)]
    fn lend(&self, token: Token, is_trivia: bool) -> (Token, TokenText<'a>) {
        let bookmark = &self.window.bookmarks[usize::from(is_trivia)];
        (moved(token, self.window.offset), TokenText { window: self.window, bookmark, token })
    }
}

impl<S: Sink> Sink for Relay<'_, S> {
    type Error = Stopped<S::Error>;

    fn begin(&mut self, start: Start) {
        self.sink.begin(start);
    }

    #[inline(always)]
    fn shift(&mut self, token: Token) -> Result<(), Self::Error> {
        let (token, text) = self.lend(token, false);
        self.sink.shift_text(token, text).map_err(Stopped::Sink)
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), Self::Error> {
        self.sink.reduce(production, length).map_err(Stopped::Sink)
    }

    #[inline(always)]
    fn trivia(&mut self, token: Token) {
        let (token, text) = self.lend(token, true);
        self.sink.trivia_text(token, text);
    }

    #[inline(always)]
    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        let offset = self.window.offset;
        self.sink.classify(moved(token, offset), &context.starting_at(offset))
    }

    #[inline(always)]
    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        let offset = self.window.offset;
        let supplied = self.sink.supply(moved(next, offset), &context.starting_at(offset))?;
        Some(moved(supplied, offset.wrapping_neg()))
    }

    #[cfg(feature = "general")]
    fn choices(&mut self, choices: Option<&crate::derivations::Derivations>) -> Result<(), Self::Error> {
        self.sink.choices(choices).map_err(Stopped::Sink)
    }

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        self.sink.wants_trivia()
    }
}
