//! Keeps the text of a stream's tokens until the actions have had it, for generated code. That is kept working.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Error, Lexeme};
use crate::{Position, Token, TokenText};

/// Follows the parser's stack.
pub struct Texts {
    text: String,
    /// For each token that is kept: its start in the stream, and in `text`.
    tokens: Vec<(usize, usize)>,
    entries: Vec<Entry>,
    last_end: Position,
}

#[derive(Clone, Copy)]
struct Entry {
    first_token: usize,
    /// `None` if it is empty.
    start: Option<Position>,
}

impl Default for Texts {
    fn default() -> Self {
        Texts { text: String::new(), tokens: Vec::new(), entries: Vec::new(), last_end: Position::START }
    }
}

impl Texts {
    /// Readies it for another parse.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.forget_from(0);
        self.last_end = Position::START;
    }

    /// `token` goes on the stack. With no text, it is not from a stream.
    pub fn shift(&mut self, token: Token, text: Option<TokenText<'_>>) {
        self.entries.push(Entry { first_token: self.tokens.len(), start: text.map(|text| text.position()) });
        let Some(text) = text else { return };
        self.last_end = text.end_position();
        if let Ok(text) = core::str::from_utf8(text.bytes())
            && !text.is_empty()
        {
            self.tokens.push((token.start, self.text.len()));
            self.text.push_str(text);
        }
    }

    /// The top `length` entries have become one, with this result. If its value `holds_tokens`, their text stays.
    pub fn reduce<E>(
        &mut self,
        length: usize,
        holds_tokens: bool,
        result: Result<(), Error<E>>,
    ) -> Result<(), Error<E>> {
        let base = self.entries.len().saturating_sub(length);
        let first_token = self.entries.get(base).map_or(self.tokens.len(), |entry| entry.first_token);
        let start = self.entries.drain(base..).find_map(|entry| entry.start);
        self.entries.push(Entry { first_token, start });
        if !holds_tokens {
            self.forget_from(first_token);
        }
        result.map_err(|error| match error {
            Error::Action { error, span, .. } => {
                Error::Action { error, span, position: start.unwrap_or(self.last_end) }
            }
            other => other,
        })
    }

    /// `lexeme` with its text.
    pub fn lend(&self, lexeme: Lexeme<'_>) -> Lexeme<'_> {
        let Lexeme { kind, span, .. } = lexeme;
        let index = self.tokens.binary_search_by_key(&span.start, |&(start, _)| start);
        let text = index.ok().and_then(|index| self.text.get(self.tokens[index].1..)?.get(..span.len()));
        Lexeme { kind, text: text.unwrap_or(""), span }
    }

    fn forget_from(&mut self, first_token: usize) {
        if let Some(&(_, kept)) = self.tokens.get(first_token) {
            self.text.truncate(kept);
            self.tokens.truncate(first_token);
        }
    }
}
