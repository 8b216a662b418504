//! Factors again, telling nonterminals apart by a few chosen facts and nothing else.
//!
//! A *variant* is a class together with the truth of each chosen fact. Classes with no chosen fact have one variant
//! and are never visited, so the work is in proportion to what feeds the questions, not to the grammar.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ClassId;
use super::facts::{Condition, Fact, Tracer};
use super::words::Word;
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec, id};
use crate::base::limits::Limits;
use crate::base::{OrderedMap, OrderedSet};
use crate::construct::automaton::{Choice, OverLimit};
use crate::lower::bnf::TokenSet;
use crate::read::model::TokenId;

id!(FactId);
id!(VariantId);

/// A token, and a set of [alike](super::alike) tokens for each place after it.
#[derive(Clone)]
pub(super) struct Lookahead {
    pub(super) first: TokenId,
    pub(super) later: Vec<TokenSet>,
}

impl Lookahead {
    /// One of its words, which stands for all.
    pub(super) fn sample(&self) -> Word {
        [self.first].into_iter().chain(self.later.iter().filter_map(|tokens| tokens.iter().next())).collect()
    }

    pub(super) fn then(&self, next: TokenSet) -> Self {
        Lookahead { first: self.first, later: [&self.later[..], &[next]].concat() }
    }
}

/// The productions of a class that can start with a word, and when each can.
pub(super) struct Question {
    pub(super) class: ClassId,
    pub(super) tokens: Lookahead,
    pub(super) candidates: Vec<(Choice, Condition)>,
}

/// The candidates of a question that one variant has.
pub(super) struct Answer {
    /// `None` is a class's only variant.
    pub(super) variant: Option<VariantId>,
    pub(super) present: SmallVec<[Choice; 2]>,
}

/// A step to a variant from a class with no chosen facts.
pub(super) struct Entry {
    pub(super) from: ClassId,
    pub(super) variant: VariantId,
}

/// The chosen facts of one class that hold.
type Truths = BitSet<FactId>;

/// For a step into a class: when each of its facts holds, in terms of the facts before the step.
type Transfer = SmallVec<[Condition<FactId>; 2]>;

/// A class that has chosen facts.
#[derive(Default)]
struct Watched {
    facts: OrderedSet<Fact>,
    /// One for each predecessor.
    transfers: Vec<Transfer>,
    variants: Vec<VariantId>,
}

#[derive(Default)]
pub(super) struct Variants {
    watched: OrderedMap<ClassId, Watched>,
    all: OrderedSet<(ClassId, Truths)>,
    /// For each variant, those that follow it. The variants of one class list theirs in the same order.
    pub(super) successors: IdVec<VariantId, Vec<VariantId>>,
    pub(super) entries: Vec<Entry>,
}

fn holds(condition: &Condition<FactId>, truths: &Truths) -> bool {
    match condition {
        Condition::Always => true,
        Condition::Any(facts) => facts.iter().any(|&fact| truths.contains(fact)),
    }
}

fn truths_after(transfer: &Transfer, before: &Truths) -> Truths {
    let holding = transfer.iter().enumerate().filter(|(_, condition)| holds(condition, before));
    holding.map(|(fact, _)| FactId::new(fact)).collect()
}

impl Variants {
    pub(super) fn explore<'q>(
        tracer: &mut Tracer<'_>,
        questions: impl IntoIterator<Item = &'q Question>,
        limits: &Limits,
    ) -> Result<Self, OverLimit> {
        let mut variants = Variants::default();
        variants.trace_back(tracer, questions);
        variants.factor(tracer, limits)?;
        Ok(variants)
    }

    /// Chooses the facts that the questions ask about, then those that these depend on, and so on.
    fn trace_back<'q>(&mut self, tracer: &mut Tracer<'_>, questions: impl IntoIterator<Item = &'q Question>) {
        let mut pending = std::collections::VecDeque::new();
        for question in questions {
            for (_, condition) in &question.candidates {
                self.watch(question.class, condition.clone(), &mut pending);
            }
        }
        // Every production of a corner has the same origin, so most conditions are asked for many times.
        let mut known: FxHashMap<Word, FxHashMap<usize, Condition<FactId>>> = FxHashMap::default();
        // First in, first out, so each class's transfers come in the order of its facts.
        while let Some((class, fact)) = pending.pop_front() {
            let (origins, known) = (tracer.origins(class, fact.member), known.entry(fact.word.clone()).or_default());
            let mut transfers = std::mem::take(&mut self.watched[&class].transfers);
            transfers.resize(origins.len(), Transfer::new());
            tracer.work += origins.len();
            for (origin, transfer) in origins.iter().zip(&mut transfers) {
                let condition = known.entry(origin.number).or_insert_with(|| {
                    self.watch(origin.class, tracer.condition(origin.class, origin.slot, &fact.word), &mut pending)
                });
                transfer.push(condition.clone());
            }
            self.watched[&class].transfers = transfers;
        }
    }

    /// Chooses the facts in `condition`, and gives it in terms of their numbers.
    fn watch(
        &mut self,
        class: ClassId,
        condition: Condition,
        pending: &mut impl Extend<(ClassId, Fact)>,
    ) -> Condition<FactId> {
        let Condition::Any(facts) = condition else { return Condition::Always };
        let number = |fact: Fact| {
            let (index, is_new) = self.watched.entry(class).or_default().facts.insert_full(fact.clone());
            pending.extend(is_new.then_some((class, fact)));
            FactId::new(index)
        };
        Condition::Any(facts.into_iter().map(number).collect())
    }

    /// Finds every variant that some input reaches, going forwards from the classes with no chosen facts.
    fn factor(&mut self, tracer: &mut Tracer<'_>, limits: &Limits) -> Result<(), OverLimit> {
        let Variants { watched, all, successors, entries } = self;
        // For each watched class, its steps to watched classes.
        let mut steps: Vec<Vec<(ClassId, &Transfer)>> = vec![Vec::new(); watched.len()];
        for (&class, own) in watched.iter() {
            for (&from, transfer) in tracer.predecessors[class].iter().zip(&own.transfers) {
                match watched.get_index_of(&from) {
                    Some(index) => steps[index].push((class, transfer)),
                    None => {
                        let (index, _) = all.insert_full((class, truths_after(transfer, &Truths::default())));
                        entries.push(Entry { from, variant: VariantId::new(index) });
                    }
                }
            }
        }
        while let Some((class, truths)) = all.get_index(successors.len()).cloned() {
            // Variants are small, and most are joined again.
            OverLimit::check_states(all.len() / 10, limits)?;
            let steps = watched.get_index_of(&class).map_or(&[][..], |index| &steps[index]);
            tracer.work += steps.len();
            let mut next = Vec::with_capacity(steps.len());
            for &(target, transfer) in steps {
                let (index, _) = all.insert_full((target, truths_after(transfer, &truths)));
                next.push(VariantId::new(index));
            }
            successors.push(next);
        }
        for (index, (class, _)) in self.all.iter().enumerate() {
            self.watched[class].variants.push(VariantId::new(index));
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn class(&self, variant: VariantId) -> ClassId {
        self.all[variant.index()].0
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = VariantId> {
        self.successors.ids()
    }

    /// One for each variant of the question's class.
    pub(super) fn answers(&self, question: &Question) -> Vec<Answer> {
        let Some(watched) = self.watched.get(&question.class) else {
            return vec![Answer { variant: None, present: question.choices().collect() }];
        };
        let conditions: Vec<Condition<FactId>> =
            question.candidates.iter().map(|(_, condition)| watched.numbered(condition)).collect();
        let answer = |&variant: &VariantId| {
            let (_, truths) = &self.all[variant.index()];
            let present = question.choices().zip(&conditions).filter(|(_, condition)| holds(condition, truths));
            Answer { variant: Some(variant), present: present.map(|(choice, _)| choice).collect() }
        };
        watched.variants.iter().map(answer).collect()
    }
}

impl Question {
    pub(super) fn choices(&self) -> impl Iterator<Item = Choice> {
        self.candidates.iter().map(|&(choice, _)| choice)
    }
}

impl Watched {
    fn numbered(&self, condition: &Condition) -> Condition<FactId> {
        let Condition::Any(facts) = condition else { return Condition::Always };
        Condition::Any(facts.iter().filter_map(|fact| self.facts.get_index_of(fact)).map(FactId::new).collect())
    }
}
