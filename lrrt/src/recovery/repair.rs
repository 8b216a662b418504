//! An error, and what was done about it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::{ErrorKind, Kind, ParseError, Table, Token};

/// One change to the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// This token, which has an empty span, was made up.
    Insert(Token),
    /// This token was set aside. Text that is no token has the kind [`Kind::END`].
    Delete(Token),
    /// Nothing helped, and the parse ended here. The tree's root holds what had been recognised.
    GiveUp,
}

/// An error and its repair. `Display` shows the repair, as in "insert `)`".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    error: ParseError,
    edits: Vec<Edit>,
    /// The name of the token in each of the first edits.
    names: Vec<String>,
}

const MOST_NAMED: usize = 6;

impl Repair {
    pub(super) fn new(error: ParseError) -> Self {
        Repair { error, edits: Vec::new(), names: Vec::new() }
    }

    pub(super) fn add(&mut self, edit: Edit, table: &Table<'_>) {
        if self.edits.len() < MOST_NAMED {
            self.names.push(match edit {
                Edit::Insert(token) | Edit::Delete(token) if token.kind != Kind::END => {
                    table.display_name(token.kind).into()
                }
                _ => String::new(),
            });
        }
        self.edits.push(edit);
    }

    /// The error. After very many errors, it may not list what was expected.
    pub fn error(&self) -> &ParseError {
        &self.error
    }

    /// Whether nothing helped, so that the parse ended here.
    pub fn gave_up(&self) -> bool {
        self.edits.last() == Some(&Edit::GiveUp)
    }

    /// What was changed, in the order of the text.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.edits.is_empty() && matches!(self.error.kind(), ErrorKind::BadDedent | ErrorKind::MixedTabs) {
            return f.write_str("use the nearest level");
        }
        if let (true, Some(token)) = (self.edits.is_empty(), self.error.unfinished()) {
            let verb = if token.span().start == self.error.span().start { "close" } else { "read on in" };
            return write!(f, "{verb} the {}", token.name());
        }
        for (index, (edit, name)) in self.edits.iter().zip(&self.names).enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            let verb = if matches!(edit, Edit::Insert(_)) { "insert" } else { "delete" };
            match (edit, super::spelling::literal(name)) {
                (Edit::GiveUp, _) => f.write_str("stop here")?,
                (_, Some(literal)) => write!(f, "{verb} `{literal}`")?,
                _ if name.is_empty() => f.write_str("delete this text")?,
                _ => write!(f, "{verb} {name}")?,
            }
        }
        match self.edits.len() - self.names.len() {
            0 => Ok(()),
            more => write!(f, ", and {more} more{}", if self.gave_up() { "; then stop here" } else { "" }),
        }
    }
}
