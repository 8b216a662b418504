//! What the modules that `lrgen rust` writes are built on.

mod stack;
mod texts;

#[doc(hidden)]
pub use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

#[doc(hidden)]
pub use stack::{Phrase, Popped, Stack, list};
#[doc(hidden)]
pub use texts::Texts;

use crate::{ErrorKind, Kind, ParseError, Parser, Position, Token};

/// A token, as an action receives it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme<'s> {
    /// Which token it is.
    pub kind: Kind,
    /// Its text. It is empty if the span is not whole characters of the input.
    pub text: &'s str,
    /// Where it is.
    pub span: Range<usize>,
}

/// Why a parse with actions ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error<E> {
    /// The input was refused.
    Parse(ParseError),
    /// An action failed.
    #[non_exhaustive]
    Action {
        /// What it returned.
        error: E,
        /// The phrase that it was called for.
        span: Range<usize>,
        /// Where that starts.
        position: Position,
    },
}

impl<E> From<ParseError> for Error<E> {
    fn from(error: ParseError) -> Self {
        Error::Parse(error)
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Parse(error) => error.fmt(f),
            Error::Action { error, position, .. } => write!(f, "{}:{}: {error}", position.line, position.column),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}

/// What modules from lrgen 0.1.0 have in place of [`Stack`]. They are kept working.
#[doc(hidden)]
pub struct Values<'s, V> {
    text: &'s str,
    values: Vec<V>,
    /// Where each value starts, unless it is empty.
    starts: Vec<Option<usize>>,
    last_end: usize,
}

#[doc(hidden)]
impl<'s, V> Values<'s, V> {
    pub fn new(text: &'s str) -> Self {
        Values { text, values: Vec::new(), starts: Vec::new(), last_end: 0 }
    }

    pub fn clear(&mut self) {
        self.values.clear();
        self.starts.clear();
        self.last_end = 0;
    }

    #[inline]
    pub fn shift(&mut self, token: Token, wrap: impl FnOnce(Lexeme<'s>) -> V) {
        self.values.push(wrap(Lexeme {
            kind: token.kind,
            text: self.text.get(token.span()).unwrap_or(""),
            span: token.span(),
        }));
        self.starts.push(Some(token.start));
        self.last_end = token.end;
    }

    pub fn discard(&mut self, count: usize) {
        self.values.truncate(self.values.len().saturating_sub(count));
        self.starts.truncate(self.starts.len().saturating_sub(count));
    }

    /// Makes one span of the top `length`.
    #[inline]
    pub fn join(&mut self, length: usize) -> Range<usize> {
        let start = self.starts.drain(self.starts.len().saturating_sub(length)..).flatten().next();
        self.starts.push(start);
        start.unwrap_or(self.last_end)..self.last_end
    }

    #[inline]
    pub fn pop(&mut self) -> Option<V> {
        self.values.pop()
    }

    #[inline]
    pub fn push(&mut self, value: V) {
        self.values.push(value);
    }

    #[cold]
    pub fn mismatch<E>(&self) -> Error<E> {
        ParseError::new(ErrorKind::BadTable, self.last_end..self.last_end).into()
    }

    #[cold]
    pub fn failure<E>(&self, error: E, span: Range<usize>) -> Error<E> {
        Error::Action { error, position: Position::of(self.text.as_bytes(), span.start), span }
    }
}

/// Chooses a start symbol by its number, in a table that must have this fingerprint.
#[doc(hidden)]
pub fn start(parser: &mut Parser<'_>, fingerprint: u64, number: usize) -> Result<(), ParseError> {
    let start = parser.table().starts().nth(number).filter(|_| parser.table().fingerprint() == fingerprint);
    parser.set_start(start.ok_or_else(|| ParseError::new(ErrorKind::WrongGrammar, 0..0))?);
    Ok(())
}
