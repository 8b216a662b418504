//! Works out, from the leaves up, the types that each phrase can have, with up to two trees for each.
//!
//! No variable is shared between two subtrees, so a tree's most general type depends only on those of its children. Two
//! trees of a type are enough to tell one reading from several.

use alloc::vec::Vec;

use super::signatures::Signatures;
use super::terms::{Head, Id};
use super::{Failure, TokenTypes};
use crate::Production;
use crate::forest::{Forest, Phrase, TOKEN};

const NONE: u32 = u32::MAX;

/// A tree that has a type.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// Its phrase or its token, as a child in the forest.
    pub(super) subject: u32,
    pub(super) most_general: Id,
    pub(super) production: Production,
    children: (u32, u32),
    /// The next of the same subject.
    next: u32,
}

/// A reading whose first children have been given trees.
#[derive(Clone, Copy)]
struct Partial {
    rest: Id,
    /// The last child's tree, and the index of the partial before that.
    child: u32,
    before: u32,
}

pub(super) struct Candidates<'a, 't> {
    pub(super) forest: &'a Forest<'t>,
    pub(super) signatures: &'a mut Signatures<'t>,
    token_types: TokenTypes<'a>,
    most_types: usize,
    pub(super) all: Vec<Candidate>,
    /// The trees of their children. A token whose type does not matter stands for itself.
    children: Vec<u32>,
    /// The first candidate of each node, and then of each token.
    firsts: Vec<u32>,
    is_asked: Vec<bool>,
    partials: Vec<Partial>,
}

impl<'a, 't> Candidates<'a, 't> {
    pub(super) fn find(
        forest: &'a Forest<'t>,
        signatures: &'a mut Signatures<'t>,
        token_types: TokenTypes<'a>,
        most_types: usize,
    ) -> Result<Self, Failure> {
        let (firsts, is_asked) =
            (alloc::vec![NONE; forest.nodes.len() + forest.tokens.len()], alloc::vec![false; forest.tokens.len()]);
        let (all, children, partials) = Default::default();
        let mut candidates =
            Candidates { forest, signatures, token_types, most_types, all, children, firsts, is_asked, partials };
        let ((mut phrases, has_cycle), mut children) = (forest.ordered(), Vec::new());
        // The phrases of a cycle have one span, and are gone through until they get no more trees.
        let place = |phrase: &Phrase<'_>| {
            (forest.nodes[phrase.index()].to.wrapping_sub(forest.nodes[phrase.index()].from), phrase.span().start)
        };
        if has_cycle {
            phrases.sort_by_key(place);
        }
        for alike in phrases.chunk_by(|one, other| has_cycle && place(one) == place(other)) {
            loop {
                let before = candidates.all.len();
                for &phrase in alike {
                    let mut readings = phrase.readings();
                    while let Some(production) = readings.next_into(&mut children) {
                        candidates.add_reading(phrase.id, production, &children)?;
                    }
                }
                if !has_cycle || candidates.all.len() == before {
                    break;
                }
            }
        }
        Ok(candidates)
    }

    #[inline(always)]
    fn slot(&self, subject: u32) -> usize {
        if subject >= TOKEN { self.forest.nodes.len() + (subject - TOKEN) as usize } else { subject as usize }
    }

    pub(super) fn of(&self, subject: u32) -> impl Iterator<Item = u32> + Clone {
        let known = |candidate: u32| (candidate != NONE).then_some(candidate);
        core::iter::successors(known(self.firsts[self.slot(subject)]), move |&candidate| {
            known(self.all[candidate as usize].next)
        })
    }

    pub(super) fn children_of(&self, candidate: u32) -> &[u32] {
        let (start, end) = self.all[candidate as usize].children;
        &self.children[start as usize..end as usize]
    }

    /// Whether the caller has said that a token has no type.
    pub(super) fn lacks_type(&self, subject: u32) -> bool {
        self.firsts[self.slot(subject)] == NONE && (subject < TOKEN || self.is_asked[(subject - TOKEN) as usize])
    }

    fn ask_about(&mut self, subject: u32) -> Result<(), Failure> {
        if core::mem::replace(&mut self.is_asked[(subject - TOKEN) as usize], true) {
            return Ok(());
        }
        let terms = &mut self.signatures.terms;
        let types: Vec<Id> = match (self.token_types)(self.forest.token(subject - TOKEN)) {
            Some(given) => given
                .into_iter()
                .map(|text| terms.parse(&text).ok_or(Failure::NoType(subject, text)))
                .collect::<Result<_, _>>()?,
            None => Vec::from([terms.make(Head::Variable(0), &[])]),
        };
        types.into_iter().try_for_each(|own| self.add(subject, own, Production(0), self.children.len()))
    }

    #[inline(always)]
    fn add_reading(&mut self, phrase: u32, production: Production, children: &[u32]) -> Result<(), Failure> {
        // In a large forest most readings end here.
        if children.iter().any(|&child| child < TOKEN && self.firsts[child as usize] == NONE) {
            return Ok(());
        }
        let mut overload = Some(production);
        while let Some(production) = overload {
            self.add_overload(phrase, production, children)?;
            overload = self.signatures.next_overload(production);
        }
        Ok(())
    }

    fn add_overload(&mut self, phrase: u32, production: Production, children: &[u32]) -> Result<(), Failure> {
        self.partials.clear();
        self.partials.push(Partial { rest: self.signatures.of(production).curried, child: NONE, before: NONE });
        let mut first = 0;
        for (index, &child) in children.iter().enumerate() {
            let (is_typed, end) =
                (self.signatures.of(production).is_typed.get(index) == Some(&true), self.partials.len());
            if is_typed && child >= TOKEN {
                self.ask_about(child)?;
            }
            (first..end)
                .try_for_each(|before| self.extend(before, (child, is_typed), end))
                .map_err(|failure| failure.at(phrase))?;
            first = end;
        }
        for last in first..self.partials.len() {
            let (start, partials) = (self.children.len(), &self.partials);
            let path =
                core::iter::successors(Some(partials[last]), |partial| partials.get(partial.before as usize).copied());
            self.children.extend(path.take(children.len()).map(|partial| partial.child));
            self.children[start..].reverse();
            self.add(phrase, self.partials[last].rest, production, start)?;
        }
        Ok(())
    }

    /// Gives the partial at `before` each tree of the next child. Those from `first` on have had that child.
    #[inline(always)]
    fn extend(&mut self, before: usize, (child, is_typed): (u32, bool), first: usize) -> Result<(), Failure> {
        let arrow = self.partials[before].rest;
        if child >= TOKEN && !is_typed {
            self.partials.push(Partial { rest: arrow, child, before: before as u32 });
            return Ok(());
        }
        let mut tree = self.firsts[self.slot(child)];
        while let Some(&Candidate { most_general, next, .. }) = self.all.get(tree as usize) {
            let rest = if is_typed { self.signatures.apply(arrow, most_general)? } else { Some(arrow) };
            if let Some(rest) =
                rest.filter(|&rest| self.partials[first..].iter().filter(|other| other.rest == rest).count() < 2)
            {
                self.partials.push(Partial { rest, child: tree, before: before as u32 });
            }
            if self.partials.len() - first > 2 * self.most_types {
                return Err(Failure::TooMany(child));
            }
            tree = next;
        }
        Ok(())
    }

    /// Keeps a tree whose children are those from `start` on, unless it is known or its type has two.
    fn add(&mut self, subject: u32, most_general: Id, production: Production, start: usize) -> Result<(), Failure> {
        let (mut last, mut count, mut alike) = (None, 0, 0);
        for known in self.of(subject) {
            let Candidate { most_general: own, production: own_production, .. } = self.all[known as usize];
            let is_same = || own_production == production && self.children_of(known) == &self.children[start..];
            alike += if own == most_general { 1 + usize::from(is_same()) } else { 0 };
            (last, count) = (Some(known), count + 1);
        }
        if alike >= 2 {
            self.children.truncate(start);
            return Ok(());
        }
        if count >= 2 * self.most_types || self.children.len().max(self.all.len()) >= TOKEN as usize / 8 {
            return Err(Failure::TooMany(subject));
        }
        let (id, slot) = (self.all.len() as u32, self.slot(subject));
        self.all.push(Candidate {
            subject,
            most_general,
            production,
            children: (start as u32, self.children.len() as u32),
            next: NONE,
        });
        *last.map_or(&mut self.firsts[slot], |last| &mut self.all[last as usize].next) = id;
        Ok(())
    }
}
