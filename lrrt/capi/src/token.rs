//! `lrrt_token`.

use lrrt::{Kind, Table, Token};

use crate::status::Status;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct CToken {
    pub(crate) kind: u32,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl CToken {
    /// Refuses a token that a parser cannot be given.
    pub(crate) fn checked(self, table: &Table<'_>) -> Result<Token, Status> {
        let kind = terminal(table, self.kind)?;
        if self.start <= self.end { Ok(Token::new(kind, self.start..self.end)) } else { Err(Status::INVALID_ARGUMENT) }
    }
}

/// Refuses any number but that of a token which a parser can be given.
pub(crate) fn terminal(table: &Table<'_>, number: u32) -> Result<Kind, Status> {
    let kind = Kind(number);
    if table.is_token(kind) && !table.is_trivia(kind) { Ok(kind) } else { Err(Status::INVALID_ARGUMENT) }
}

impl From<Token> for CToken {
    fn from(token: Token) -> Self {
        CToken { kind: token.kind.0, start: token.start, end: token.end }
    }
}
