//! Tokens that can be looked at before they are taken.

use alloc::collections::VecDeque;

use super::Edit;
use crate::lexer::Fault;
use crate::parser::driver::{Driver, Source};
use crate::parser::source::{Ends, Text};
use crate::{ErrorKind, Kind, Lexer, Sink, Token};

pub(super) trait Stream: Source {
    /// The kinds of the tokens to come, as far as they can be known before the parser gets there: soft tokens are
    /// taken, and the hook is not asked.
    fn preview(&mut self) -> impl Iterator<Item = Kind>;

    /// Moves past a lexical error, and gives the text that is lost.
    fn pass_over(&mut self, (_, token): Fault) -> Token {
        token
    }

    /// Is told of each change to the input.
    fn follow(&mut self, _: Edit) {}

    /// Whether a token that does not fit is best deleted, with no search.
    fn is_stray(&self, _: Kind) -> bool {
        false
    }
}

impl Stream for Text<'_> {
    fn preview(&mut self) -> impl Iterator<Item = Kind> {
        let lexer = Lexer::resume(self.dfa, self.scanner.glimpse(), self.text, self.at);
        self.held.into_iter().chain(lexer.flatten()).map(|token| token.kind)
    }

    fn pass_over(&mut self, (cause, token): Fault) -> Token {
        self.at = if cause == ErrorKind::Unclosed { self.text.len() } else { token.end };
        Token { end: self.at, ..token }
    }

    /// A search would not know that deleting an `INDENT` takes its `DEDENT` away too.
    #[cfg(feature = "indent")]
    fn is_stray(&self, kind: Kind) -> bool {
        crate::lexer::Lines::is_indent(self.dfa, kind)
    }

    #[cfg(feature = "indent")]
    fn follow(&mut self, edit: Edit) {
        if let Edit::Insert(token) | Edit::Delete(token) = edit {
            self.scanner.lines.follow(self.dfa, token.kind, matches!(edit, Edit::Insert(_)));
        }
    }
}

pub(super) struct Listed<I> {
    tokens: core::iter::Fuse<I>,
    seen: VecDeque<Token>,
    end: usize,
    ends: Ends,
}

impl<I: Iterator<Item = Token>> Listed<I> {
    pub(super) fn new(tokens: I) -> Self {
        Listed { tokens: tokens.fuse(), seen: VecDeque::new(), end: 0, ends: Ends::default() }
    }
}

impl<I: Iterator<Item = Token>> Source for Listed<I> {
    fn next<S: Sink>(&mut self, _: &Driver<'_>, _: &mut S) -> Result<Option<Token>, Fault> {
        let Some(token) = self.seen.pop_front().or_else(|| self.tokens.next()) else {
            return self.ends.next(self.end).map(Some);
        };
        self.end = token.end;
        Ok(Some(token))
    }
}

impl<I: Iterator<Item = Token>> Stream for Listed<I> {
    fn preview(&mut self) -> impl Iterator<Item = Kind> {
        (0..).map_while(|index| {
            if index == self.seen.len() {
                self.seen.extend(self.tokens.next());
            }
            self.seen.get(index).map(|token| token.kind)
        })
    }
}
