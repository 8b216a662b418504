//! Where recovery gets its tokens. They can be looked at before they are taken, and text can be lexed again.

use alloc::boxed::Box;
use alloc::collections::VecDeque;

use crate::lexer::{Dfa, Fault, Scanner};
use crate::parser::driver::{Driver, Source};
use crate::parser::source::{Ends, Text};
use crate::{ErrorKind, Kind, Lexer, Sink, Token};

/// The kind of text that is no token. No table has it.
pub(super) const BAD: Kind = Kind(u32::MAX - 1);

pub(super) type Tokens<'a> = Box<dyn Iterator<Item = Token> + 'a>;

/// A lexer as it was at an offset of a text.
#[derive(Clone)]
pub(super) struct Bookmark<'a> {
    pub(super) dfa: &'a Dfa<'a>,
    pub(super) text: &'a [u8],
    pub(super) scanner: Scanner,
    pub(super) at: usize,
}

impl<'a> Bookmark<'a> {
    pub(super) fn lexer(&self) -> Lexer<'a> {
        Lexer::resume(self.dfa, self.scanner.clone(), self.text, self.at)
    }

    /// The tokens from here on, as far as they can be known without a parser: soft tokens are taken, and the hook is
    /// not asked.
    pub(super) fn tokens(&self) -> Tokens<'a> {
        let terminals = self.dfa.terminals;
        Box::new(self.lexer().filter_map(move |lexed| match lexed {
            Ok(token) => (token.kind.0 < terminals).then_some(token),
            Err(error) => Some(Token::new(BAD, error.span())),
        }))
    }

    #[must_use]
    pub(super) fn moved_to(&self, at: usize) -> Self {
        let mut moved = Bookmark { at, ..self.clone() };
        moved.scanner.jump();
        moved
    }

    #[must_use]
    pub(super) fn after_insertion(&self, kind: Kind) -> Self {
        let mut changed = self.clone();
        changed.scanner.follow_insertion(self.dfa, kind);
        changed
    }
}

pub(super) trait Input<'a>: Source {
    /// The tokens after the one that was taken last.
    fn preview(&mut self) -> Tokens<'_>;

    /// The lexer as it was before that token and its trivia.
    fn bookmark(&self) -> Option<Bookmark<'a>> {
        None
    }

    /// Makes the lexer go on from there.
    fn go_to(&mut self, _: Bookmark<'a>) {}

    /// Moves past a lexical error, and gives the text that is lost.
    fn pass_over(&mut self, (_, token): Fault) -> Token {
        token
    }

    /// Is told of a change to the input after which nothing is lexed again.
    fn follow(&mut self, _: Kind, _is_inserted: bool) {}

    /// Whether a token that does not fit is best deleted, with no search.
    fn is_stray(&self, _: Kind) -> bool {
        false
    }
}

pub(super) struct Lexed<'a> {
    source: Text<'a>,
    /// Where the last token's trivia started, and the scanner there, if tokens can change it.
    before: (usize, Option<Scanner>),
}

impl<'a> Lexed<'a> {
    pub(super) fn new(source: Text<'a>) -> Self {
        Lexed { source, before: (0, None) }
    }

    fn here(&self) -> Bookmark<'a> {
        let Text { dfa, text, at, ref scanner, .. } = self.source;
        Bookmark { dfa, text, scanner: scanner.glimpse(), at }
    }
}

impl Source for Lexed<'_> {
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault> {
        let Text { dfa, at, held, ref scanner, .. } = self.source;
        if held.is_none() {
            self.before = (at, (dfa.has_modes() || dfa.has_offside_rule()).then(|| scanner.glimpse()));
        }
        self.source.next(driver, sink)
    }

    fn text(&self) -> Option<&[u8]> {
        self.source.text()
    }

    fn mode(&self) -> Option<&str> {
        self.source.mode()
    }

    fn mode_number(&self) -> u32 {
        self.source.mode_number()
    }
}

impl<'a> Input<'a> for Lexed<'a> {
    fn preview(&mut self) -> Tokens<'_> {
        Box::new(self.source.held.into_iter().chain(self.here().tokens()))
    }

    fn bookmark(&self) -> Option<Bookmark<'a>> {
        let scanner = self.before.1.clone().unwrap_or_default();
        Some(Bookmark { scanner, at: self.before.0, ..self.here() }).filter(|_| self.source.held.is_none())
    }

    fn go_to(&mut self, bookmark: Bookmark<'a>) {
        (*self.source.scanner, self.source.at, self.source.held) = (bookmark.scanner, bookmark.at, None);
    }

    /// A run of characters that start no token is one loss. One that starts an unfinished token is not part of it.
    fn pass_over(&mut self, (cause, token): Fault) -> Token {
        let mut end = if cause == ErrorKind::Unclosed { self.source.text.len() } else { token.end };
        let mut ahead = self.here().moved_to(end).lexer();
        while let Some(Err(error)) = ahead.next()
            && error.kind() == ErrorKind::InvalidToken
            && crate::lexer::Flaw::at(self.source.dfa, ahead.mode_number(), self.source.text, end).is_none()
        {
            end = error.span().end;
        }
        self.source.at = end;
        if end > token.end {
            self.source.scanner.jump();
        }
        Token { end, ..token }
    }

    #[cfg(feature = "indent")]
    fn follow(&mut self, kind: Kind, is_inserted: bool) {
        self.source.scanner.lines.follow(self.source.dfa, kind, is_inserted);
    }

    /// A search would not know that deleting an `INDENT` takes its `DEDENT` away too.
    #[cfg(feature = "indent")]
    fn is_stray(&self, kind: Kind) -> bool {
        crate::lexer::Lines::is_indent(self.source.dfa, kind)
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

impl<I: Iterator<Item = Token>> Input<'_> for Listed<I> {
    fn preview(&mut self) -> Tokens<'_> {
        Box::new((0..).map_while(|index| {
            if index == self.seen.len() {
                self.seen.extend(self.tokens.next());
            }
            self.seen.get(index).copied()
        }))
    }
}
