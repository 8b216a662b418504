//! Views of a forest's phrases and their readings.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{CHOICE, Forest, SPLIT, TOKEN};
use crate::{Kind, Production, Token};

/// One nonterminal over one stretch of the input, with all its readings. Lists and other parts that make no node in a
/// tree are phrases too.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    forest: &'a Forest<'a>,
    pub(super) id: u32,
}

/// A child of a [`Reading`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol<'a> {
    /// A token, as the parser got it.
    Token(Token),
    /// A phrase, which other readings may share.
    Phrase(Phrase<'a>),
}

/// One way to read a [`Phrase`]: a production, and where its symbols lie.
#[derive(Clone)]
pub struct Reading<'a> {
    forest: &'a Forest<'a>,
    production: Production,
    pub(super) children: Vec<u32>,
}

/// The readings of a [`Phrase`], which are put together as they are asked for.
#[derive(Clone)]
pub struct Readings<'a> {
    forest: &'a Forest<'a>,
    /// The derivations that are left: several, or else the phrase's only one.
    derivations: &'a [u32],
    only: Option<u32>,
    /// Which way the next reading goes at each split of the first derivation, and how many there are.
    turns: Vec<(usize, usize)>,
}

impl<'a> Phrase<'a> {
    pub(super) fn new(forest: &'a Forest<'a>, id: u32) -> Self {
        Phrase { forest, id }
    }

    /// A key for tables of one's own, below [`Forest::node_count`].
    pub fn index(self) -> usize {
        self.id as usize
    }

    /// The bytes from its first token to its last. If it has none, it lies after the token before it.
    pub fn span(self) -> Range<usize> {
        let node = self.forest.nodes[self.index()];
        let end = self.forest.end_before(node.to);
        if node.from < node.to { self.forest.token(node.from).start.min(end)..end } else { end..end }
    }

    /// The name of its rule, or the spelling of its list. A table that keeps no conflicts knows it only for a phrase
    /// that makes a node.
    pub fn rule(self) -> &'a str {
        let first = self.readings().derivations.first().copied().unwrap_or(self.id);
        self.forest.table.rule_of(Production(self.forest.nodes[first as usize].head))
    }

    /// Whether it has several readings itself, whatever its children have.
    pub fn is_ambiguous(self) -> bool {
        self.forest.has_choice(self.id)
    }

    /// Its readings, of which there is at least one. That of the forest's first tree comes first.
    pub fn readings(self) -> Readings<'a> {
        let derivations = match self.forest.head(self.id) {
            Some(CHOICE) => self.forest.children_of(self.id),
            _ => &[],
        };
        Readings {
            forest: self.forest,
            derivations,
            only: derivations.is_empty().then_some(self.id),
            turns: Vec::new(),
        }
    }
}

impl Forest<'_> {
    #[inline(always)]
    pub(super) fn has_choice(&self, phrase: u32) -> bool {
        let ends_in_split = || self.children_of(phrase).last().is_some_and(|&last| self.head(last) == Some(SPLIT));
        self.is_ambiguous && (self.head(phrase) == Some(CHOICE) || ends_in_split())
    }
}

impl<'a> Iterator for Readings<'a> {
    type Item = Reading<'a>;

    fn next(&mut self) -> Option<Reading<'a>> {
        let mut children = Vec::new();
        self.next_into(&mut children).map(|production| Reading { forest: self.forest, production, children })
    }
}

impl Readings<'_> {
    /// Gives the next reading's production, and sets `children` to its own.
    #[inline]
    pub(super) fn next_into(&mut self, children: &mut Vec<u32>) -> Option<Production> {
        let (forest, derivation) = (self.forest, self.only.or(self.derivations.first().copied())?);
        let mut depth = 0;
        children.clear();
        children.extend(forest.children_of(derivation));
        while let Some(split) = children.pop_if(|last| forest.head(*last) == Some(SPLIT)) {
            let parts = forest.children_of(split);
            if depth == self.turns.len() {
                self.turns.push((0, parts.len()));
            }
            children.extend(forest.children_of(parts[self.turns[depth].0]));
            depth += 1;
        }
        while self.turns.pop_if(|(turn, count)| *turn + 1 == *count).is_some() {}
        match self.turns.last_mut() {
            Some((turn, _)) => *turn += 1,
            None => (self.only, self.derivations) = (None, self.derivations.get(1..).unwrap_or_default()),
        }
        Some(Production(forest.nodes[derivation as usize].head))
    }
}

impl<'a> Reading<'a> {
    /// What a sink would be told for it.
    pub fn production(&self) -> Production {
        self.production
    }

    /// The kind of node that it makes, if it makes one.
    pub fn kind(&self) -> Option<Kind> {
        self.forest.table.node_kind(self.production)
    }

    /// One for each symbol of the production.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Symbol<'a>> + ExactSizeIterator + Clone {
        self.children.iter().map(|&child| match child {
            TOKEN.. => Symbol::Token(self.forest.token(child - TOKEN)),
            _ => Symbol::Phrase(Phrase::new(self.forest, child)),
        })
    }
}

impl Symbol<'_> {
    /// The bytes that it covers.
    pub fn span(self) -> Range<usize> {
        match self {
            Symbol::Token(token) => token.span(),
            Symbol::Phrase(phrase) => phrase.span(),
        }
    }
}

impl PartialEq for Phrase<'_> {
    /// Whether both are the same phrase of the same forest.
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.forest, other.forest) && self.id == other.id
    }
}

impl Eq for Phrase<'_> {}

impl fmt::Debug for Phrase<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.rule(), self.span())
    }
}

impl fmt::Debug for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entry(&self.production).entries(self.children()).finish()
    }
}

impl fmt::Debug for Readings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings").finish_non_exhaustive()
    }
}
