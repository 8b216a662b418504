//! Why an input was refused.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::{Kind, Position, Table};

/// The cause of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The grammar does not allow this token here.
    UnexpectedToken,
    /// No token starts with the text here.
    InvalidToken,
    /// A delimited token opens here and is never closed.
    Unclosed,
    /// The input nests more deeply than [`Parser::set_depth_limit`](crate::Parser::set_depth_limit) allows.
    TooDeep,
    /// A tree cannot hold an input of 4 GiB or more, nor that many nodes.
    TooLarge,
    /// The table would reduce for ever on this token, as a cyclic yacc grammar can.
    Endless,
    /// Text was given, but the table has no lexer.
    NoLexer,
    /// A subtree was pushed, but the table is not sentential, or the subtree is another table's.
    NoHole,
    /// A token was pushed after an error, without a [`Parser::reset`](crate::Parser::reset).
    AfterError,
    /// The table contradicts itself or the sink.
    BadTable,
    /// The table was built from another grammar than the generated code was.
    WrongGrammar,
    /// A line is indented less than the one before it, but not as any open block is.
    BadDedent,
    /// Which block a line is in depends on how wide a tab is.
    MixedTabs,
    /// A stream would have to keep more than [`Stream::set_token_limit`](crate::Stream::set_token_limit) allows.
    TokenTooLong,
    /// Recovery found that the input goes wrong later, unless this word is the keyword that it resembles.
    Misspelled,
    /// Recovery found that the input goes wrong later, unless a bracket is closed before this line.
    LeftOpen,
    /// The table keeps a conflict here, and the parser was not made by [`Parser::general`](crate::Parser::general).
    #[cfg(feature = "general")]
    NeedsGeneral,
    /// The readings of the input take more nodes than a limit allows, such as
    /// [`Parser::set_forest_limit`](crate::Parser::set_forest_limit).
    #[cfg(feature = "general")]
    TooAmbiguous,
    /// A [`Stream`](crate::Stream) was given a scannerless table.
    #[cfg(feature = "scannerless")]
    NeedsWholeText,
}

impl ErrorKind {
    /// Whether the text is at fault before it is a token. For `lrgen`, and not part of the stable API.
    #[doc(hidden)]
    pub fn is_lexical(self) -> bool {
        matches!(self, Self::InvalidToken | Self::Unclosed | Self::BadDedent | Self::MixedTabs | Self::TokenTooLong)
    }
}

/// A refused input. It borrows neither the table nor the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    position: Option<Position>,
    token_number: usize,
    found: Option<Named>,
    expected: Vec<Named>,
    mode: Option<Box<str>>,
    #[cfg(feature = "hints")]
    hints: crate::hints::Hints,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Named(Kind, Box<str>);

impl Named {
    #[inline(never)]
    fn new(table: &Table<'_>, kind: Kind) -> Self {
        Named(kind, table.display_name(kind).into())
    }

    /// Programs know the end as `$end`, whatever a yacc grammar calls it in messages.
    fn for_programs(&self) -> (Kind, &str) {
        (self.0, if self.0 == Kind::END { crate::format::END_NAME } else { &self.1 })
    }
}

impl ParseError {
    /// An error that has only a cause and a place, for a sink to return.
    #[cold]
    #[inline(never)]
    pub fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            position: None,
            token_number: 0,
            found: None,
            expected: Vec::new(),
            mode: None,
            #[cfg(feature = "hints")]
            hints: Default::default(),
        }))
    }

    /// For `lrgen`'s own top-down parser, and not part of the stable API.
    #[doc(hidden)]
    pub fn describe(&mut self, table: &Table<'_>, token_number: usize, found: Option<Kind>, expected: &[Kind]) {
        self.0.token_number = token_number;
        self.0.found = found.map(|kind| Named::new(table, kind));
        self.0.expected.clear();
        expected.iter().for_each(|&kind| self.0.expected.push(Named::new(table, kind)));
        #[cfg(feature = "hints")]
        {
            self.0.hints.summary = crate::hints::summary(table, expected);
        }
    }

    #[cfg(feature = "hints")]
    pub(crate) fn hints(&self) -> &crate::hints::Hints {
        &self.0.hints
    }

    /// Its hints, and its span, which they may narrow.
    #[cfg(feature = "hints")]
    pub(crate) fn hints_mut(&mut self) -> (&mut crate::hints::Hints, &mut Range<usize>) {
        (&mut self.0.hints, &mut self.0.span)
    }

    /// Sets the line and column, for a caller who supplied the tokens and has the text.
    #[must_use]
    pub fn located(self, text: &[u8]) -> Self {
        let position = Position::of(text, self.0.span.start);
        self.at(position)
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// Makes its span count from `offset` bytes earlier.
    pub(crate) fn moved(mut self, offset: usize) -> Self {
        self.0.span = self.0.span.start.wrapping_add(offset)..self.0.span.end.wrapping_add(offset);
        self
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn in_mode(mut self, mode: Option<&str>) -> Self {
        self.0.mode = mode.filter(|_| self.0.kind == ErrorKind::InvalidToken).map(Box::from);
        self
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes at fault.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line and column of the span's start, if the parser had the text.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// Which token is at fault, counted from 1. The end of the input counts as one. Zero if unknown.
    pub fn token_number(&self) -> usize {
        self.0.token_number
    }

    /// The token that was refused, with its name.
    pub fn found(&self) -> Option<(Kind, &str)> {
        self.0.found.as_ref().map(Named::for_programs)
    }

    /// Exactly the tokens that could have come instead, with their names.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = (Kind, &str)> {
        self.0.expected.iter().map(Named::for_programs)
    }

    /// For text that is no token, the lexer's mode, if the grammar has several.
    pub fn mode(&self) -> Option<&str> {
        self.0.mode.as_deref()
    }

    /// The message without its place.
    pub fn message(&self) -> impl fmt::Display {
        Message(&self.0)
    }
}

struct Message<'a>(&'a Details);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if &*self.1 == crate::format::END_NAME { "end of input" } else { &self.1 })
    }
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "hints")]
        if let (ErrorKind::InvalidToken, Some(token)) = (self.0.kind, &self.0.hints.unfinished) {
            return token.describe_flaw(self.0.span.start, f);
        }
        f.write_str(match self.0.kind {
            ErrorKind::UnexpectedToken => "unexpected ",
            ErrorKind::InvalidToken => "no token matches the text here",
            ErrorKind::Unclosed => "this delimiter is never closed",
            ErrorKind::TooDeep => "the input nests more deeply than the stack depth limit",
            ErrorKind::TooLarge => "the input is over a tree's size limit of 4 GiB",
            ErrorKind::Endless => "the table would reduce for ever here",
            ErrorKind::NoLexer => "the table has no lexer, so it needs tokens",
            ErrorKind::NoHole => "the table has no hole for this subtree",
            ErrorKind::AfterError => "the parser must be reset after an error",
            ErrorKind::WrongGrammar => "the table was built from another grammar",
            ErrorKind::BadDedent => "this dedent matches no open level of indentation",
            ErrorKind::MixedTabs => "this indentation mixes tabs and spaces, so its level depends on a tab's width",
            ErrorKind::TokenTooLong => "this token is over the stream's limit of length",
            ErrorKind::Misspelled => "this word looks misspelled",
            ErrorKind::LeftOpen => "a bracket is not closed before this line",
            #[cfg(feature = "general")]
            ErrorKind::NeedsGeneral => "the table keeps a conflict here, which only a general parser follows",
            #[cfg(feature = "general")]
            ErrorKind::TooAmbiguous => "the readings of the input are over the limit of nodes",
            #[cfg(feature = "scannerless")]
            ErrorKind::NeedsWholeText => "a scannerless table needs the whole text at once",
            ErrorKind::BadTable => "the table is malformed",
        })?;
        if let (ErrorKind::UnexpectedToken, Some(found)) = (self.0.kind, &self.0.found) {
            found.fmt(f)?;
        }
        if let Some(mode) = &self.0.mode {
            [", in mode `", mode, "`"].into_iter().try_for_each(|part| f.write_str(part))?;
        }
        #[cfg(feature = "hints")]
        if !self.0.hints.summary.is_empty() {
            return f.write_str("; expected ").and_then(|()| f.write_str(&self.0.hints.summary));
        }
        for (index, token) in self.0.expected.iter().enumerate() {
            f.write_str(match index {
                0 => "; expected ",
                _ if index + 1 == self.0.expected.len() => " or ",
                _ => ", ",
            })?;
            token.fmt(f)?;
        }
        Ok(())
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.position {
            Some(Position { line, column }) => write!(f, "{line}:{column}: {}", self.message()),
            None => write!(f, "offset {}: {}", self.0.span.start, self.message()),
        }
    }
}

impl core::error::Error for ParseError {}
