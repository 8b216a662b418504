//! The table's lexer: longest match, in linear time.

#[cfg(feature = "context")]
mod context;
mod delimited;
mod dfa;
#[cfg(feature = "hints")]
mod flaw;
mod matcher;
#[cfg(feature = "indent")]
mod offside;
mod open_end;
mod reach;
mod runs;
mod scanner;

pub(crate) use dfa::Dfa;
#[cfg(feature = "hints")]
pub(crate) use flaw::Flaw;
pub(crate) use matcher::Fault;
#[cfg(all(feature = "indent", feature = "recovery"))]
pub(crate) use offside::Lines;
pub(crate) use open_end::NEEDS_TEXT;
pub(crate) use scanner::Scanner;

use crate::{ErrorKind, Kind, ParseError, Table, Token};

/// The table's lexer on its own. It gives every token, [trivia](Table::is_trivia) included, but not the end.
///
/// After an error it goes on behind the text at fault; an unclosed delimiter ends it. Its errors have no line and
/// column until [`ParseError::located`] gives them one. As an iterator it takes every soft token.
#[derive(Clone)]
pub struct Lexer<'a> {
    dfa: Option<&'a Dfa<'a>>,
    scanner: Scanner,
    text: &'a [u8],
    at: usize,
}

impl<'a> Lexer<'a> {
    /// A lexer at the start of `text`.
    pub fn new(table: &'a Table<'a>, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        let (dfa, mut scanner) = (table.dfa.as_ref(), Scanner::default());
        if let Some(dfa) = dfa {
            scanner.reset(dfa);
        }
        Lexer { dfa, scanner, text: text.as_ref(), at: 0 }
    }

    /// A lexer at the start of `text`, in the modes that this one has reached.
    #[must_use]
    pub fn continuing<'b>(&self, text: &'b (impl AsRef<[u8]> + ?Sized)) -> Lexer<'b>
    where
        'a: 'b,
    {
        Lexer { dfa: self.dfa, scanner: self.scanner.in_same_modes(), text: text.as_ref(), at: 0 }
    }

    #[cfg(feature = "recovery")]
    pub(crate) fn resume(dfa: &'a Dfa<'a>, scanner: Scanner, text: &'a [u8], at: usize) -> Self {
        Lexer { dfa: Some(dfa), scanner, text, at }
    }

    #[cfg(feature = "recovery")]
    pub(crate) fn mode_number(&self) -> u32 {
        self.scanner.matcher.mode
    }

    /// How many modes it has entered and not left.
    #[cfg(feature = "recovery")]
    pub(crate) fn mode_depth(&self) -> usize {
        self.scanner.matcher.outer_modes.len()
    }

    fn mode(&self) -> Option<&'a str> {
        self.scanner.matcher.mode(self.dfa?)
    }

    /// The next token, where `expects` says whether a soft token may match here, as
    /// [`Parser::expects`](crate::Parser::expects) does.
    #[inline]
    pub fn next_with(&mut self, mut expects: impl FnMut(Kind) -> bool) -> Option<Result<Token, ParseError>> {
        let (text, at) = (self.text, self.at);
        let scanned = match self.dfa {
            Some(dfa) => match dfa.scan(self.scanner.matcher.quick_start, text, at) {
                (kind, end) if kind < dfa.tokens => Ok(Token::new(Kind(kind), at..end)),
                stop => self.scanner.careful(dfa, text, at, stop, &mut expects),
            },
            None if at >= text.len() => return None,
            None => Err((ErrorKind::NoLexer, Token::new(Kind::END, 0..0))),
        };
        self.at = match scanned {
            Ok(Token { kind: Kind::END, .. }) => return None,
            Err((ErrorKind::Unclosed | ErrorKind::NoLexer, _)) => text.len(),
            Ok(token) | Err((_, token)) => token.end,
        };
        Some(scanned.map_err(|(cause, token)| ParseError::new(cause, token.span()).in_mode(self.mode())))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<Token, ParseError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|_| true)
    }
}
