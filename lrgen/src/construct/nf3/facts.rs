//! Traces a frontier back. A *fact* says that the extension of a member can start with a certain word of tokens.
//! It is true of some nonterminals of a class and false of others.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::certain::{self, Certain};
use super::words::{Word, Words};
use super::{ClassId, Nf3, Slot};
use crate::base::ids::IdVec;
use crate::base::{Few, OrderedSet};
use crate::construct::automaton::Choice;
use crate::construct::nf1::{AuxId, Short};
use crate::lower::bnf::Symbol;
use crate::read::model::TokenId;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fact {
    pub(crate) member: usize,
    pub(crate) word: Word,
}

/// When something is so, in terms of the facts of one class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition<F = Fact> {
    Always,
    /// With no facts, never.
    Any(SmallVec<[F; 2]>),
}

impl<F> Condition<F> {
    pub(crate) fn never() -> Self {
        Condition::Any(SmallVec::new())
    }

    pub(crate) fn is_never(&self) -> bool {
        matches!(self, Condition::Any(facts) if facts.is_empty())
    }
}

/// A place from which the rest of a word is to be matched.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    /// What comes first, if anything, and the extension after it.
    rest: Option<AuxId>,
    slot: Slot,
    /// How many of the word's tokens are behind it.
    matched: usize,
}

/// An extension of a predecessor, with a small number of its own.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) class: ClassId,
    pub(super) slot: Slot,
    pub(super) number: usize,
}

/// Answers questions about an NF3 value.
pub(crate) struct Tracer<'a> {
    pub(crate) nf3: &'a Nf3<'a>,
    pub(crate) predecessors: IdVec<ClassId, Few<ClassId>>,
    words: Words<'a>,
    certain: Certain,
    /// For a member of a class, the extension that it has in each predecessor. Every token asks for the same.
    origins: FxHashMap<(ClassId, usize), Rc<[Origin]>>,
    origin_numbers: OrderedSet<(ClassId, Slot)>,
    /// Steps taken so far. Bounding this, and not time, keeps output repeatable.
    pub(crate) work: usize,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(nf3: &'a Nf3<'a>) -> Self {
        let mut predecessors = nf3.classes.map(|_| Few::new());
        for (id, class) in nf3.classes.iter() {
            class.targets.iter().flatten().for_each(|&target| predecessors[target].push(id));
        }
        Tracer {
            nf3,
            predecessors,
            words: Words::new(nf3.nf2.nf1.bnf),
            certain: Certain::default(),
            origins: FxHashMap::default(),
            origin_numbers: OrderedSet::default(),
            work: 0,
        }
    }

    /// Makes many questions about `classes` cheaper.
    pub(super) fn expect_questions(&mut self, classes: &[ClassId]) {
        self.certain = certain::solve(self.nf3, &self.predecessors, classes);
    }

    fn is_certain(&self, class: ClassId, slot: Slot, token: TokenId) -> bool {
        self.certain.get(&(class, slot)).is_some_and(|tokens| tokens.contains(token))
    }

    /// One for each predecessor of `class`.
    pub(super) fn origins(&mut self, class: ClassId, member: usize) -> Rc<[Origin]> {
        let (nf3, numbers) = (self.nf3, &mut self.origin_numbers);
        let origin = |&before: &ClassId| {
            let slot = nf3.origin(before, nf3.core(class).members[member]);
            Origin { class: before, slot, number: numbers.insert_full((before, slot)).0 }
        };
        Rc::clone(
            self.origins
                .entry((class, member))
                .or_insert_with(|| self.predecessors[class].iter().map(origin).collect()),
        )
    }

    /// When `fact` holds of `class`, in terms of `predecessor`.
    pub(crate) fn before(&mut self, predecessor: ClassId, class: ClassId, fact: &Fact) -> Condition {
        let origin = self.nf3.origin(predecessor, self.nf3.core(class).members[fact.member]);
        self.condition(predecessor, origin, &fact.word)
    }

    /// The productions of `class` that can start with `word`, and when each can.
    pub(crate) fn candidates(&mut self, class: ClassId, word: &[TokenId]) -> Vec<(Choice, Condition)> {
        let nf3 = self.nf3;
        let mut candidates = Vec::new();
        if nf3.core(class).lead(Symbol::Token(word[0])).is_some() {
            candidates.push((Choice::Shift, self.shift_condition(class, word)));
        }
        for &(production, slot) in &nf3.core(class).finishes {
            if !nf3.nf2.nf1.bnf.productions[production].not_before.contains(word[0]) {
                candidates.push((Choice::Reduce(production), self.condition(class, slot, word)));
            }
        }
        candidates.retain(|(_, condition)| !condition.is_never());
        candidates
    }

    /// When a production that starts with the first token of `word` can go on with the rest.
    fn shift_condition(&mut self, class: ClassId, word: &[TokenId]) -> Condition {
        if word.len() == 1 {
            return Condition::Always;
        }
        let shifts = self.nf3.unfolded(class).filter(|&(symbol, ..)| symbol == Symbol::Token(word[0]));
        let goals = shifts.map(|(_, rest, slot)| Goal { rest: Some(rest), slot, matched: 1 }).collect();
        self.search(class, word, goals)
    }

    /// When the extension in `slot` can start with `word`.
    pub(super) fn condition(&mut self, class: ClassId, slot: Slot, word: &[TokenId]) -> Condition {
        self.work += 1;
        match (slot, word) {
            _ if !self.nf3.frontier(class, slot).contains(word[0]) => Condition::never(),
            (_, &[token]) if self.is_certain(class, slot, token) => Condition::Always,
            (Slot::Member(member), _) => Condition::Any(SmallVec::from_iter([Fact { member, word: word.into() }])),
            (Slot::Corner(corner), &[token]) => self.corner_condition(class, corner, token),
            (Slot::Corner(_), _) => self.search(class, word, vec![Goal { rest: None, slot, matched: 0 }]),
        }
    }

    /// For one token, NF2 has the answer ready.
    fn corner_condition(&self, class: ClassId, corner: usize, token: TokenId) -> Condition {
        let (core, nf2) = (self.nf3.core(class), self.nf3.nf2);
        let mut facts = SmallVec::new();
        for (member, &aux) in core.members.iter().enumerate() {
            let Short::Step(Symbol::Nonterminal(leading), rest) = nf2.nf1.auxiliaries[aux].body else { continue };
            let Some(corner) = nf2.corner(leading, core.corners[corner]) else { continue };
            let (rest, can_pass) = (&nf2.nf1.auxiliaries[rest], corner.empty_before.contains(token));
            if corner.first.contains(token) || can_pass && rest.first.contains(token) {
                return Condition::Always;
            }
            if can_pass && rest.is_nullable && self.nf3.frontier(class, Slot::Member(member)).contains(token) {
                facts.push(Fact { member, word: Word::from_slice(&[token]) });
            }
        }
        Condition::Any(facts)
    }

    /// For a longer word, follows the extensions themselves.
    fn search(&mut self, class: ClassId, word: &[TokenId], goals: Vec<Goal>) -> Condition {
        let (nf3, nf1) = (self.nf3, &self.nf3.nf2.nf1);
        let (mut goals, mut facts) = (OrderedSet::from_iter(goals), SmallVec::new());
        let mut next = 0;
        while let Some(&Goal { rest, slot, matched }) = goals.get_index(next) {
            next += 1;
            self.work += 1;
            let unmatched = &word[matched..];
            match (rest, slot) {
                (Some(rest), _) => {
                    let found = self.words.matches(nf1.rest(rest), unmatched, &mut self.work);
                    if found.covers {
                        return Condition::Always;
                    }
                    let allowed = found
                        .shorter_lengths(unmatched)
                        .filter(|&length| !nf1.not_before(rest).contains(unmatched[length]));
                    goals.extend(allowed.map(|length| Goal { rest: None, slot, matched: matched + length }));
                }
                _ if !nf3.frontier(class, slot).contains(unmatched[0]) => {}
                (None, Slot::Member(member)) => facts.push(Fact { member, word: unmatched.into() }),
                (None, Slot::Corner(corner)) => {
                    let corner = Symbol::Nonterminal(nf3.core(class).corners[corner]);
                    let uses = nf3.unfolded(class).inspect(|_| self.work += 1).filter(|&(symbol, ..)| symbol == corner);
                    goals.extend(uses.map(|(_, rest, slot)| Goal { rest: Some(rest), slot, matched }));
                }
            }
        }
        Condition::Any(facts)
    }
}
