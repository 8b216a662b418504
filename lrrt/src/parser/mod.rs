//! The parser's public face.

#[cfg(feature = "general")]
mod agreement;
#[cfg(feature = "fast")]
mod batched;
#[cfg(feature = "fast")]
mod cached;
pub(crate) mod context;
pub(crate) mod driver;
#[cfg(feature = "general")]
pub(crate) mod forks;
#[cfg(all(feature = "scannerless", feature = "recovery"))]
pub(crate) mod mending;
pub(crate) mod overlay;
#[cfg(feature = "fast")]
mod pulled;
mod quick;
#[cfg(feature = "fast")]
mod refusals;
#[cfg(feature = "fast")]
mod runs;
#[cfg(feature = "scannerless")]
mod scannerless;
pub(crate) mod source;
pub(crate) mod stack;
#[cfg(feature = "fast")]
mod warming;

use alloc::vec::Vec;

pub use context::Context;
use driver::{Driver, Phase};
use source::{Ends, One, Text, Tokens};

use crate::lexer::{Dfa, Scanner};
use crate::{ErrorKind, Kind, ParseError, Sink, Start, Table, Token, Tree, TreeBuilder};

/// A shift-reduce parser over a [`Table`]. Used again, it allocates nothing for valid input of the same depth,
/// except for the bounded caches of the feature `fast`, which `set_warm_up` can turn off.
///
/// A clone goes on from the same pushed tokens.
#[derive(Clone)]
pub struct Parser<'t> {
    pub(crate) driver: Driver<'t>,
    pub(crate) scanner: Scanner,
    #[cfg(feature = "fast")]
    keep: crate::warm::Keep,
    #[cfg(feature = "hints")]
    pub(crate) find_opener: Option<driver::FindOpener>,
}

impl<'t> Parser<'t> {
    /// A parser for the table's default start symbol.
    pub fn new(table: &'t Table<'t>) -> Self {
        Parser {
            driver: Driver::new(table),
            scanner: Scanner::default(),
            #[cfg(feature = "fast")]
            keep: Default::default(),
            #[cfg(feature = "hints")]
            find_opener: None,
        }
    }

    /// The table that it runs.
    pub fn table(&self) -> &'t Table<'t> {
        self.driver.table
    }

    /// Chooses one of the table's start symbols, and [resets](Self::reset).
    pub fn set_start(&mut self, start: Start) {
        // It may come from the table that holds this one.
        #[cfg(feature = "general")]
        let start = self.table().starts().find(|own| own.kind() == start.kind()).unwrap_or(start);
        self.driver.start = start;
        self.reset();
    }

    /// Limits the stack to this many entries, and [resets](Self::reset). The default is 16,777,216.
    pub fn set_depth_limit(&mut self, entries: usize) {
        self.driver.stack.limit = entries;
        self.driver.stack.slots.truncate(entries);
        self.reset();
    }

    /// Exchanges the states under the top of its stack, so that a search can keep many parsers with one stack. It is
    /// for `lrgen`, and not part of the stable API.
    #[doc(hidden)]
    #[inline]
    pub fn swap_states(&mut self, states: &mut Vec<u32>) {
        core::mem::swap(&mut self.driver.stack.slots, states);
    }

    /// Forgets the tokens pushed so far, and any error.
    pub fn reset(&mut self) {
        self.driver.reset();
    }

    /// Lexes and parses `text`, and tells `sink`.
    #[inline]
    pub fn parse<S: Sink>(&mut self, text: impl AsRef<[u8]>, sink: &mut S) -> Result<(), S::Error> {
        self.parse_bytes(text.as_ref(), sink)
    }

    #[inline(never)]
    fn parse_bytes<S: Sink>(&mut self, text: &[u8], sink: &mut S) -> Result<(), S::Error> {
        self.reset();
        #[cfg(feature = "scannerless")]
        if self.table().is_scannerless() {
            return self.read_scannerless(text, sink);
        }
        let dfa = self.table().dfa.as_ref().ok_or_else(|| ParseError::new(ErrorKind::NoLexer, 0..0))?;
        self.scanner.reset(dfa);
        #[cfg(feature = "hints")]
        {
            self.driver.find_opener = self.find_opener;
        }
        self.parse_from(dfa, text, 0, sink)
    }

    /// Goes on with the stack and the scanner as they are, from the offset `at`.
    #[inline(always)]
    pub(crate) fn parse_from<S: Sink>(
        &mut self,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        sink: &mut S,
    ) -> Result<(), S::Error> {
        #[cfg(feature = "fast")]
        if self.is_warm_for_text(text.len() - at) {
            return self.parse_warm_text(dfa, text, at, sink);
        }
        self.driver.drive(Text::resume(dfa, &mut self.scanner, text, at), sink)
    }

    /// Says whether `text` is a sentence. It needs memory for the stack only.
    #[inline]
    pub fn recognize(&mut self, text: impl AsRef<[u8]>) -> Result<(), ParseError> {
        self.parse(text, &mut ())
    }

    /// Parses `text` to a tree.
    #[inline]
    pub fn parse_tree(&mut self, text: impl AsRef<[u8]>) -> Result<Tree<'t>, ParseError> {
        let mut builder = TreeBuilder::new(self.table());
        self.parse(text, &mut builder)?;
        Ok(builder.finish().without_spare_room())
    }

    /// Parses the caller's tokens, which need no end marker.
    #[inline(never)]
    pub fn parse_tokens<S: Sink>(
        &mut self,
        tokens: impl IntoIterator<Item = Token>,
        sink: &mut S,
    ) -> Result<(), S::Error> {
        self.reset();
        #[cfg(feature = "fast")]
        return self.parse_listed(tokens.into_iter(), sink);
        #[cfg(not(feature = "fast"))]
        self.driver.drive(Tokens { tokens: tokens.into_iter().fuse(), end: 0, ends: Ends::default() }, sink)
    }

    /// Takes one token. Give every call of one parse the same sink, and end with [`finish`](Self::finish).
    ///
    /// After an error, [`expected`](Self::expected) still answers, but the parser must be [reset](Self::reset).
    /// To offer a token that may not fit, ask [`expects`](Self::expects) first.
    #[inline]
    pub fn push<S: Sink>(&mut self, token: Token, sink: &mut S) -> Result<(), S::Error> {
        if token.kind == Kind::END {
            return self.finish(token.start, sink);
        }
        self.refuse_after_error(token.start)?;
        self.driver.drive(One { token: Some(token), text: None }, sink)
    }

    /// Ends the pushed input at offset `end`. If it is accepted, the parser is ready for another.
    #[inline(never)]
    pub fn finish<S: Sink>(&mut self, end: usize, sink: &mut S) -> Result<(), S::Error> {
        self.refuse_after_error(end)?;
        self.driver.drive(Tokens { tokens: core::iter::empty().fuse(), end, ends: Ends::default() }, sink)
    }

    #[inline]
    fn refuse_after_error(&self, at: usize) -> Result<(), ParseError> {
        if self.driver.phase == Phase::Failed { Err(ParseError::new(ErrorKind::AfterError, at..at)) } else { Ok(()) }
    }

    /// Whether a token of this kind could be pushed next.
    pub fn expects(&self, kind: Kind) -> bool {
        self.driver.expects(kind)
    }

    /// Exactly the tokens that could be pushed next. [`Kind::END`] comes last, if the input could end here.
    pub fn expected(&self) -> Vec<Kind> {
        self.driver.expected()
    }
}

impl core::fmt::Debug for Parser<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parser").field("table", self.table()).finish_non_exhaustive()
    }
}
