//! What a scannerless grammar has beyond its rules. There, the terminals overlap, and several may start at one place.

use std::fmt::Write;
use std::sync::Arc;

use super::model::{Model, RuleId, Term, TokenId};
use crate::base::bits::BitSet;
use crate::base::ids::{IdVec, id};

id!(
    /// A byte's value, or [`Byte::END`].
    Byte
);

impl Byte {
    /// The end of the input, which only a restriction can ask for.
    pub(crate) const END: Byte = Byte(256);
}

pub(crate) type Bytes = BitSet<Byte>;

/// Text that may not follow: a byte from each set.
pub(crate) type Lookahead = Vec<Bytes>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scannerless {
    pub(crate) rules: IdVec<RuleId, Nonterminal>,
    /// `None` for one that the scanner never gives.
    pub(crate) terminals: IdVec<TokenId, Option<Terminal>>,
    /// If layout is scanned at once: the rule for optional layout, which is then empty, and what it passes over.
    pub(crate) layout: Option<(RuleId, Arc<Regular>)>,
    /// The same rules with only character classes as terminals, unless this is that grammar.
    pub(crate) kernel: Option<Box<Model>>,
}

impl Scannerless {
    /// The AsFix term of an alternative that has one.
    pub(crate) fn production(&self, (rule, index): (RuleId, usize)) -> Option<&str> {
        self.rules[rule].productions.get(index)?.as_deref()
    }

    /// What the parser must check when it reduces by an alternative. A step to a bundle has been checked inside it.
    pub(crate) fn restrictions_of(&self, place: (RuleId, usize)) -> &[Lookahead] {
        if self.production(place).is_some() { &self.rules[place.0].not_before } else { &[] }
    }

    pub(crate) fn is_passed_over(&self, rule: RuleId) -> bool {
        self.layout.as_ref().is_some_and(|&(optional, _)| optional == rule)
    }

    pub(crate) fn role_of(&self, term: &Term) -> Role {
        match *term {
            Term::Rule(rule) => self.rules[rule].role,
            Term::Token(token) => self
                .terminals
                .values()
                .nth(token.0 as usize)
                .and_then(Option::as_ref)
                .map_or(Role::Lexical, |own| own.role),
            _ => Role::Group,
        }
    }
}

/// What a symbol is in abstract syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Sort,
    Literal,
    Lexical,
    Character,
    Variable,
    Layout,
    Optional,
    Plus,
    Star,
    /// A sequence, a tuple, a choice or a start.
    Group,
}

impl Role {
    pub(crate) fn is_text(self) -> bool {
        matches!(self, Role::Literal | Role::Lexical | Role::Variable)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Nonterminal {
    pub(crate) role: Role,
    /// The rule of the same symbol that no priority narrows.
    pub(crate) first: RuleId,
    /// Whether its symbol has only the productions that an operator implies, and no constructor.
    pub(crate) is_implied: bool,
    pub(crate) not_before: Vec<Lookahead>,
    /// The token that a tree shows in place of its phrases.
    pub(crate) shown_as: Option<TokenId>,
    /// For each alternative, its production as an AsFix term. One that only serves priorities has none.
    pub(crate) productions: Vec<Option<Arc<str>>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Terminal {
    pub(crate) role: Role,
    /// It matches no empty text.
    pub(crate) pattern: Arc<Regular>,
    pub(crate) except: Option<Arc<Regular>>,
    /// Those of several bytes. The others are in the pattern.
    pub(crate) not_before: Vec<Lookahead>,
}

#[derive(Debug)]
pub(crate) enum Regular {
    Byte(Bytes),
    /// Matches nothing, where the next byte is none of these.
    NotBefore(Bytes),
    Sequence(Vec<Arc<Regular>>),
    Choice(Vec<Arc<Regular>>),
    Repeat(Arc<Regular>),
}

/// Each run of neighbours, by its first and its last.
pub(crate) fn ranges(bytes: &Bytes) -> Vec<(u32, u32)> {
    let mut ranges: Vec<(u32, u32)> = Vec::new();
    for Byte(byte) in bytes.iter() {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}

/// As SDF writes a character class.
pub(crate) fn show_bytes(bytes: &Bytes) -> String {
    let show = |byte: u32| match u8::try_from(byte) {
        Ok(byte) if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        Ok(byte @ (b'\n' | b'\r' | b'\t')) => byte.escape_ascii().to_string(),
        Ok(byte @ b' '..0x7F) => format!("\\{}", char::from(byte)),
        Ok(byte) => format!("\\{byte}"),
        Err(_) => "\\EOF".to_owned(),
    };
    let mut text = String::from("[");
    for (first, last) in ranges(bytes) {
        // A digit would join the number before it.
        let after_number = text.rsplit_once('\\').is_some_and(|(_, end)| end.parse::<u8>().is_ok());
        let gap = if after_number && show(first).starts_with(|first: char| first.is_ascii_digit()) { " " } else { "" };
        let _ = write!(
            text,
            "{gap}{}{}",
            show(first),
            if last > first { format!("-{}", show(last)) } else { String::new() }
        );
    }
    text + "]"
}
