//! A validated view of a table's bytes, and the names in it.

pub(crate) mod bytes;
#[cfg(feature = "general")]
mod general;
mod load;
mod machine;
#[cfg(feature = "mmap")]
mod mapped;
mod narrow;
mod packing;
mod shapes;

use core::fmt;

#[cfg(feature = "general")]
pub(crate) use general::{General, Rule};
pub use load::LoadError;
pub(crate) use machine::{Action, Machine, Reduction};
#[cfg(feature = "mmap")]
pub use mapped::{MappedTable, OpenError};
pub(crate) use narrow::Narrow;
pub(crate) use shapes::Shapes;

use crate::format::{UNLISTED, feature, header};
use crate::lexer::Dfa;
use crate::{Field, Kind, Production};
use bytes::{u64_at, word};

/// A parse table, used in place. It is `Send + Sync`: any number of parsers can share one.
#[derive(Clone)]
pub struct Table<'a> {
    bytes: &'a [u8],
    pub(crate) machine: Machine<'a>,
    pub(crate) shapes: Shapes<'a>,
    pub(crate) dfa: Option<Dfa<'a>>,
    starts: &'a [u8],
    kinds: &'a [u8],
    string_ends: &'a [u8],
    strings: &'a [u8],
    tokens: u32,
    fields: u32,
    error_token: u32,
    #[cfg(feature = "general")]
    pub(crate) general: General<'a>,
    #[cfg(feature = "scannerless")]
    pub(crate) scanner: &'a [u8],
    #[cfg(feature = "general")]
    twin: Option<alloc::boxed::Box<Table<'a>>>,
    #[cfg(feature = "hints")]
    pub(crate) hints: &'a [u8],
    #[cfg(feature = "fast")]
    pub(crate) stored_steps: &'a [u8],
    #[cfg(feature = "fast")]
    pub(crate) pool: crate::warm::Pool,
}

/// One of a table's start symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start {
    pub(crate) row: u32,
    kind: Kind,
}

impl Start {
    /// The kind that is named after the start rule. A tree's root has it if the rule makes no single node.
    pub fn kind(self) -> Kind {
        self.kind
    }
}

impl<'a> Table<'a> {
    /// Validates `bytes`, which need no alignment, so `include_bytes!` will do.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, LoadError> {
        load::verify(bytes)?;
        let table = load::slice(bytes).ok_or(LoadError::Malformed);
        #[cfg(feature = "general")]
        let table = table.and_then(Table::with_twin);
        table
    }

    /// Refuses the table unless it has this [`fingerprint`](Self::fingerprint).
    pub fn require_fingerprint(&self, fingerprint: u64) -> Result<(), LoadError> {
        if self.fingerprint() == fingerprint { Ok(()) } else { Err(LoadError::WrongGrammar) }
    }

    /// A hash of the grammar's symbols and rules. Tables that share it number kinds, fields and productions alike.
    pub fn fingerprint(&self) -> u64 {
        u64_at(self.bytes, header::FINGERPRINT).unwrap_or(0)
    }

    /// The whole file.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    #[doc(hidden)]
    pub fn section(&self, id: usize) -> &'a [u8] {
        load::section(self.bytes, id).unwrap_or_default()
    }

    /// Whether the table can split text into tokens. One built from a yacc grammar cannot.
    pub fn has_lexer(&self) -> bool {
        self.dfa.is_some() || self.is_scannerless()
    }

    /// Whether it is an SDF2 grammar's. It then reads whole texts with `Parser::general`, but no streams, and it has no
    /// [`Lexer`](crate::Lexer) and asks no lexer hook.
    #[inline(always)]
    pub fn is_scannerless(&self) -> bool {
        #[cfg(feature = "scannerless")]
        return !self.scanner.is_empty();
        #[cfg(not(feature = "scannerless"))]
        false
    }

    /// The start symbols, the default first.
    pub fn starts(&self) -> impl Iterator<Item = Start> + use<'a> {
        let entries = self.starts.as_chunks::<8>().0.iter().map(|entry| u64::from_le_bytes(*entry));
        entries.map(|entry| Start { row: entry as u32, kind: Kind((entry >> 32) as u32) })
    }

    /// The start symbol called `rule`.
    pub fn start(&self, rule: &str) -> Option<Start> {
        self.starts().find(|start| self.name(start.kind) == rule)
    }

    pub(crate) fn default_start(&self) -> Start {
        self.starts().next().unwrap_or(Start { row: 0, kind: Kind::END })
    }

    /// Every kind: the tokens, then the kinds of node.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        (0..(self.kinds.len() / 8) as u32).map(Kind)
    }

    /// Whether `kind` is a token's, and not a node's.
    #[inline]
    pub fn is_token(&self, kind: Kind) -> bool {
        kind.0 < self.tokens
    }

    #[cfg(feature = "fast")]
    pub(crate) fn token_count(&self) -> u32 {
        self.tokens
    }

    /// Whether `kind` is a token that the parser never sees, such as a comment.
    #[inline]
    pub fn is_trivia(&self, kind: Kind) -> bool {
        (self.machine.terminals..self.tokens).contains(&kind.0)
    }

    /// Yacc's `error` token, if a rule uses it.
    pub fn error_token(&self) -> Option<Kind> {
        (self.error_token != 0).then_some(Kind(self.error_token))
    }

    /// The token with this name or alias, spelled as in the grammar: `NUM`, `"+"`, `'+'`. The search is linear.
    /// `$end` is always the end of the input.
    pub fn token(&self, name: &str) -> Option<Kind> {
        let tokens = || (0..self.tokens).map(Kind);
        tokens()
            .find(|&kind| self.name(kind) == name)
            .or_else(|| tokens().find(|&kind| self.display_name(kind) == name))
            .or_else(|| (name == crate::format::END_NAME).then_some(Kind::END))
    }

    /// In a sentential table, the token that stands for any phrase of `rule`. The search is linear.
    pub fn hole(&self, rule: &str) -> Option<Kind> {
        (0..self.tokens).map(Kind).find(|&kind| self.name(kind).strip_prefix("$:") == Some(rule))
    }

    /// The first kind of node with this name: a label, or a rule's name. The search is linear.
    pub fn node(&self, name: &str) -> Option<Kind> {
        self.kinds().skip(self.tokens as usize).find(|&kind| self.name(kind) == name)
    }

    /// A token's name, or a node's: its label, else its rule. It is empty if there is no such kind.
    pub fn name(&self, kind: Kind) -> &'a str {
        self.string(self.kind_word(kind, 0))
    }

    /// The name to show to people: a token's alias if it has one.
    pub fn display_name(&self, kind: Kind) -> &'a str {
        self.string(self.kind_word(kind, self.is_token(kind).into()))
    }

    /// The rule that makes nodes of this kind, or `None` for a token.
    pub fn rule_name(&self, kind: Kind) -> Option<&'a str> {
        (!self.is_token(kind)).then(|| self.string(self.kind_word(kind, 1)))
    }

    /// The kind of node that `production` makes, or `None` if its children join the parent.
    pub fn node_kind(&self, production: Production) -> Option<Kind> {
        self.shapes.of(production).node.filter(|&kind| !self.is_token(kind))
    }

    /// The kind that `production` gives to the token that was just shifted: a word of `%soft … %as`, used as a name.
    pub fn renamed_kind(&self, production: Production) -> Option<Kind> {
        self.shapes.of(production).node.filter(|&kind| self.is_token(kind))
    }

    pub(crate) fn renames(&self) -> bool {
        bytes::u32_at(self.bytes, header::FEATURES).is_some_and(|features| features & feature::RENAMES != 0)
    }

    /// Every field.
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        (0..self.fields).map(Field)
    }

    /// The field called `name`. The search is linear.
    pub fn field(&self, name: &str) -> Option<Field> {
        self.fields().find(|&field| self.field_name(field) == name)
    }

    /// A field's name. It is empty if there is no such field.
    pub fn field_name(&self, field: Field) -> &'a str {
        self.string((field.0 < self.fields).then_some(field.0))
    }

    /// Whether an input may hold it: not `error`, nor the holes of a sentential table.
    pub(crate) fn is_listed(&self, kind: Kind) -> bool {
        self.kind_word(kind, 1).is_some_and(|word| word & UNLISTED == 0)
    }

    #[cfg(feature = "recovery")]
    pub(crate) fn listed_terminals(&self) -> impl Iterator<Item = Kind> {
        (0..self.machine.terminals).map(Kind).filter(|&kind| self.is_listed(kind))
    }

    fn kind_word(&self, kind: Kind, which: usize) -> Option<u32> {
        word(self.kinds, (kind.0 as usize).checked_mul(2)? + which)
    }

    #[inline(never)]
    pub(crate) fn string(&self, number: Option<u32>) -> &'a str {
        let find = |index: usize| {
            let start = index.checked_sub(1).map_or(Some(0), |before| word(self.string_ends, before))?;
            let bytes = self.strings.get(start as usize..word(self.string_ends, index)? as usize)?;
            core::str::from_utf8(bytes).ok()
        };
        number.and_then(|number| find((number & !UNLISTED) as usize)).unwrap_or("")
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table({} bytes, fingerprint {:016x})", self.bytes.len(), self.fingerprint())
    }
}
