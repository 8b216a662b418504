//! `--top-down`: feeds the top-down parser. The table gives it only a lexer and the names.

use std::cell::RefCell;

use lrrt::{ErrorKind, Kind, Lexer, ParseError, Sink, Table, Token};

use crate::analyse::top_down::TopDown;
use crate::lower::bnf::Number;
use crate::read::model::{Model, TokenId};

/// A yacc grammar may shift the end of the input, and a careless one for ever.
const MOST_ENDS: usize = 1000;

pub(super) struct Emulated<'a> {
    pub(super) parser: TopDown<'a>,
    pub(super) model: &'a Model,
    pub(super) silent: Number,
}

impl Emulated<'_> {
    /// Parses `tokens`, or without any, `text`.
    pub(super) fn parse<S: Sink<Error = ParseError>>(
        &mut self,
        table: &Table<'_>,
        text: &[u8],
        tokens: Option<Vec<Token>>,
        sink: &mut S,
    ) -> Result<(), ParseError> {
        self.parser.begin();
        table.starts().take(1).for_each(|start| sink.begin(start));
        let end = tokens.as_ref().map_or(text.len(), |tokens| tokens.last().map_or(0, |last| last.end));
        let (mut lexer, mut given) = (Lexer::new(table, text), tokens.map(Vec::into_iter));
        let parser = RefCell::new(&mut self.parser);
        let next = || match &mut given {
            Some(tokens) => tokens.next().map(Ok),
            None => lexer.next_with(|kind| parser.borrow_mut().expects(TokenId(kind.0))),
        };
        let all =
            std::iter::from_fn(next).filter(|token| !token.as_ref().is_ok_and(|token| table.is_trivia(token.kind)));
        let mut failure = None;
        for (token, number) in all.chain(vec![Ok(Token::new(Kind::END, end..end)); MOST_ENDS]).zip(1..) {
            failure = Some(match token {
                Ok(token) if !parser.borrow_mut().take(token) => {
                    (ParseError::new(ErrorKind::UnexpectedToken, token.span()), number, Some(token.kind))
                }
                Ok(_) if parser.borrow_mut().is_done() => return parser.borrow_mut().replay(self.silent, sink),
                Ok(_) => continue,
                Err(error) => (error, number, None),
            });
            break;
        }
        self.parser.replay(self.silent, sink)?;
        let (mut error, number, found) = failure.unwrap_or((ParseError::new(ErrorKind::Endless, end..end), 0, None));
        let listed = self
            .model
            .tokens
            .iter()
            .skip(1)
            .filter(|(_, token)| !token.is_unlisted)
            .map(|(id, _)| id)
            .chain([TokenId::END]);
        let expected: Vec<Kind> = listed
            .filter(|&token| {
                (!error.kind().is_lexical() || error.kind() == ErrorKind::InvalidToken) && self.parser.expects(token)
            })
            .map(|token| Kind(token.0))
            .collect();
        error.describe(table, number, found, &expected);
        Err(error.located(text))
    }
}
