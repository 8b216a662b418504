//! Factors again, telling nonterminals apart by a few chosen facts and nothing else.
//!
//! A *variant* is a class together with the truth of each chosen fact. Classes with no chosen fact have one variant
//! and are never visited, so the work is in proportion to what feeds the questions, not to the grammar.

use smallvec::SmallVec;

use super::ClassId;
use super::facts::{Condition, Fact, Tracer};
use crate::base::bits::BitSet;
use crate::base::ids::{Id, id};
use crate::base::limits::Limits;
use crate::base::{OrderedMap, OrderedSet};
use crate::construct::automaton::{Choice, TooManyStates};

id!(FactId);
id!(VariantId);

/// The productions of a class that can start with some word, and when each can.
pub(super) struct Question {
    pub(super) class: ClassId,
    pub(super) candidates: Vec<(Choice, Condition)>,
}

/// A class that has chosen facts.
#[derive(Default)]
struct Watched {
    facts: OrderedSet<Fact>,
    /// For each predecessor, when each fact holds after it.
    transfers: Vec<Vec<Condition<FactId>>>,
    variants: Vec<VariantId>,
}

pub(super) struct Variants {
    watched: OrderedMap<ClassId, Watched>,
    all: OrderedSet<(ClassId, BitSet<FactId>)>,
    /// For each variant, those that follow it. The variants of one class list theirs in the same order.
    pub(super) successors: Vec<Vec<VariantId>>,
    /// The variant that follows a class with no chosen facts.
    pub(super) entries: Vec<(ClassId, VariantId)>,
}

fn holds(condition: &Condition<FactId>, truths: &BitSet<FactId>) -> bool {
    match condition {
        Condition::Always => true,
        Condition::Any(facts) => facts.iter().any(|&fact| truths.contains(fact)),
    }
}

impl Variants {
    pub(super) fn explore<'q>(
        tracer: &mut Tracer<'_>,
        questions: impl IntoIterator<Item = &'q Question>,
        limits: &Limits,
    ) -> Result<Self, TooManyStates> {
        let mut variants = Variants {
            watched: OrderedMap::default(),
            all: OrderedSet::default(),
            successors: Vec::new(),
            entries: Vec::new(),
        };
        variants.trace_back(tracer, questions);
        variants.factor(tracer, limits)?;
        Ok(variants)
    }

    fn trace_back<'q>(&mut self, tracer: &mut Tracer<'_>, questions: impl IntoIterator<Item = &'q Question>) {
        let mut pending = std::collections::VecDeque::new();
        for question in questions {
            for (_, condition) in &question.candidates {
                self.watch(question.class, condition.clone(), &mut pending);
            }
        }
        // First in, first out, so each class's transfers come in the order of its facts.
        while let Some((class, fact)) = pending.pop_front() {
            let count = tracer.predecessors[class].len();
            self.watched[&class].transfers.resize(count, Vec::new());
            for index in 0..count {
                let predecessor = tracer.predecessors[class][index];
                let condition = self.watch(predecessor, tracer.before(predecessor, class, &fact), &mut pending);
                self.watched[&class].transfers[index].push(condition);
            }
        }
    }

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

    fn factor(&mut self, tracer: &mut Tracer<'_>, limits: &Limits) -> Result<(), TooManyStates> {
        let after = |transfer: &[Condition<FactId>], truths: &BitSet<FactId>| {
            (0..transfer.len()).filter(|&fact| holds(&transfer[fact], truths)).map(FactId::new).collect()
        };
        let mut edges: Vec<Vec<(ClassId, &[_])>> = vec![Vec::new(); self.watched.len()];
        for (&class, watched) in &self.watched {
            for (&predecessor, transfer) in tracer.predecessors[class].iter().zip(&watched.transfers) {
                match self.watched.get_index_of(&predecessor) {
                    Some(index) => edges[index].push((class, transfer)),
                    None => {
                        let variant = self.all.insert_full((class, after(transfer, &BitSet::default()))).0;
                        self.entries.push((predecessor, VariantId::new(variant)));
                    }
                }
            }
        }
        while let Some((class, truths)) = self.all.get_index(self.successors.len()).cloned() {
            // Variants are small, and most are joined again.
            TooManyStates::check(self.all.len() / 10, limits)?;
            let edges = self.watched.get_index_of(&class).map_or(&[][..], |index| &edges[index]);
            tracer.work += edges.len();
            let follow = |&(target, transfer): &(ClassId, &[_])| {
                VariantId::new(self.all.insert_full((target, after(transfer, &truths))).0)
            };
            self.successors.push(edges.iter().map(follow).collect());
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

    /// For each variant of the question's class, the candidates that it has. `None` is a class's only variant.
    pub(super) fn answers(&self, question: &Question) -> Vec<(Option<VariantId>, SmallVec<[Choice; 2]>)> {
        let Some(watched) = self.watched.get(&question.class) else {
            return vec![(None, question.candidates.iter().map(|&(choice, _)| choice).collect())];
        };
        let number = |fact: &Fact| watched.facts.get_index_of(fact).map(FactId::new);
        let conditions: Vec<(Choice, Condition<FactId>)> = (question.candidates.iter())
            .map(|(choice, condition)| match condition {
                Condition::Always => (*choice, Condition::Always),
                Condition::Any(facts) => (*choice, Condition::Any(facts.iter().filter_map(number).collect())),
            })
            .collect();
        let answer = |&variant: &VariantId| {
            let present = conditions.iter().filter(|(_, condition)| holds(condition, &self.all[variant.index()].1));
            (Some(variant), present.map(|&(choice, _)| choice).collect())
        };
        watched.variants.iter().map(answer).collect()
    }
}
