//! What a table that keeps conflicts has beside the rest: its forks, and what each production means for a forest.

use alloc::boxed::Box;

use super::bytes::array_at;
use super::load::{self, LoadError};
use super::{Action, Machine, Table};
use crate::format::{FOREST_KINDS, phrase, section};
use crate::{Kind, Production};

#[derive(Clone, Copy)]
pub(crate) struct General<'a> {
    pub(super) phrases: &'a [u8],
    pub(super) forks: &'a [u8],
}

/// A production's record.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(crate) symbol: u32,
    name: u32,
    flags: u32,
}

impl Rule {
    #[inline(always)]
    pub(crate) fn has(self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    pub(crate) fn preference(self) -> u32 {
        self.flags >> phrase::PREFERENCE_SHIFT
    }
}

impl<'a> General<'a> {
    #[inline(always)]
    pub(crate) fn rule(&self, production: Production) -> Rule {
        const SIZE: usize = 4 * phrase::WORDS;
        let record = array_at(self.phrases, (production.0 as usize).wrapping_mul(SIZE)).unwrap_or(&[0; SIZE]);
        let word = |index: usize| u32::from_le_bytes(record.as_chunks().0[index]);
        Rule { symbol: word(phrase::SYMBOL), name: word(phrase::NAME), flags: word(phrase::FLAGS) }
    }

    /// The actions of the fork that starts at this word.
    #[inline(always)]
    pub(crate) fn fork(&self, machine: &'a Machine<'a>, at: u32) -> impl Iterator<Item = Action> + use<'a> {
        let words = self.forks.as_chunks::<4>().0.get(at as usize..).unwrap_or_default();
        let payloads = words.split_first().and_then(|(count, rest)| rest.get(..u32::from_le_bytes(*count) as usize));
        payloads.unwrap_or_default().iter().map(|payload| machine.decode(u32::from_le_bytes(*payload).into()))
    }
}

impl<'a> Table<'a> {
    /// Whether it keeps conflicts, which [`Parser::general`](crate::Parser::general) follows.
    pub fn is_general(&self) -> bool {
        self.has_forks() || self.twin.is_some()
    }

    #[inline(always)]
    pub(crate) fn has_forks(&self) -> bool {
        !self.general.phrases.is_empty()
    }

    /// Itself, unless it settles yacc's conflicts and holds another table that keeps them.
    pub(crate) fn with_conflicts(&self) -> &Table<'a> {
        self.twin.as_deref().unwrap_or(self)
    }

    #[inline(never)]
    pub(super) fn with_twin(mut self) -> Result<Self, LoadError> {
        if let bytes @ [_, ..] = self.section(section::TWIN) {
            load::verify(bytes)?;
            self.twin = Some(Box::new(load::slice(bytes).ok_or(LoadError::Malformed)?));
        }
        Ok(self)
    }

    pub(crate) fn rule_of(&self, production: Production) -> &'a str {
        if self.has_forks() {
            return self.string(Some(self.general.rule(production).name));
        }
        self.node_kind(production).and_then(|kind| self.rule_name(kind)).unwrap_or_default()
    }

    /// The kinds `AMB`, `SEQ` and `cycle` of [`Forest::tree_with_ambiguities`](crate::Forest::tree_with_ambiguities).
    /// Only the table of a forest that can be ambiguous has them.
    pub fn forest_kinds(&self) -> Option<[Kind; 3]> {
        let first = (self.kinds.len() / 8).checked_sub(FOREST_KINDS.len()).filter(|_| self.has_forks())? as u32;
        Some([first, first + 1, first + 2].map(Kind)).filter(|_| first >= self.tokens)
    }
}
