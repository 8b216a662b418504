//! The shortest symbols that lead to a class in a context where given facts about its frontiers hold or fail.
//! The search runs backwards from the class, and translates the facts at each step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shortest::Shortest;
use crate::base::OrderedSet;
use crate::base::ids::{Id, IdVec};
use crate::construct::nf3::ClassId;
use crate::construct::nf3::facts::{Condition, Fact, Tracer};
use crate::lower::bnf::Symbol;

/// Whether any of some facts must hold, or none.
type Demand = (Vec<Fact>, bool);

pub(crate) struct Prefix {
    /// Which start symbol it begins at.
    pub(crate) start: usize,
    pub(crate) symbols: Vec<Symbol>,
}

pub(crate) struct Prefixes<'a> {
    shortest: &'a Shortest<'a>,
    /// The cost of the cheapest way to each class, which guides the search.
    distances: IdVec<ClassId, usize>,
}

/// How often the search may pass through one place. More than once gives other prefixes than the shortest.
const VISITS: u8 = 3;

impl<'a> Prefixes<'a> {
    pub(crate) fn new(tracer: &Tracer<'_>, shortest: &'a Shortest<'a>) -> Self {
        let nf3 = tracer.nf3;
        let mut prefixes = Prefixes { shortest, distances: nf3.classes.map(|_| usize::MAX) };
        let mut pending: BinaryHeap<_> = nf3.starts.iter().map(|&start| Reverse((0, start))).collect();
        nf3.starts.iter().for_each(|&start| prefixes.distances[start] = 0);
        while let Some(Reverse((distance, class))) = pending.pop() {
            for (symbol, target) in
                nf3.steps(class).take(if distance == prefixes.distances[class] { usize::MAX } else { 0 })
            {
                let further = distance.saturating_add(shortest.cost(symbol));
                if further < prefixes.distances[target] {
                    prefixes.distances[target] = further;
                    pending.push(Reverse((further, target)));
                }
            }
        }
        prefixes
    }

    /// Up to `count` prefixes, shortest first. Each condition comes with whether it must hold.
    pub(crate) fn find(
        &self,
        tracer: &mut Tracer<'_>,
        class: ClassId,
        conditions: Vec<(Condition, bool)>,
        count: usize,
        work: usize,
    ) -> Vec<Prefix> {
        let Some(demands) = simplify(conditions) else { return Vec::new() };
        let most_work = tracer.work + work;
        let mut places = OrderedSet::from_iter([(class, demands)]);
        // Each step is a place, the step after it, and the cost from there to the goal.
        let mut steps: Vec<(usize, Option<usize>, usize)> = vec![(0, None, 0)];
        let (mut pending, mut visits, mut found) = (BinaryHeap::from([Reverse((0, 0))]), vec![0], Vec::new());
        while let Some(Reverse((_, step))) = pending.pop().filter(|_| found.len() < count && tracer.work < most_work) {
            let (place, _, cost) = steps[step];
            if visits[place] >= VISITS {
                continue;
            }
            visits[place] += 1;
            let (class, demands) = places[place].clone();
            let Some(lead) = tracer.nf3.lead(class) else {
                let later = std::iter::successors(steps[step].1, |&step| steps[step].1);
                let symbols = later.filter_map(|step| tracer.nf3.lead(places[steps[step].0].0)).collect();
                found.extend(
                    demands.iter().all(|(_, must_hold)| !must_hold).then_some(Prefix { start: class.index(), symbols }),
                );
                continue;
            };
            let cost = cost.saturating_add(self.shortest.cost(lead));
            for predecessor in tracer.predecessors[class].clone() {
                tracer.work += 1;
                let mut before = |(facts, must_hold): &Demand| {
                    (any(facts.iter().map(|fact| tracer.before(predecessor, class, fact))), *must_hold)
                };
                let Some(demands) = simplify(demands.iter().map(&mut before).collect()) else { continue };
                let (place, is_new) = places.insert_full((predecessor, demands));
                visits.extend(is_new.then_some(0));
                pending.push(Reverse((cost.saturating_add(self.distances[predecessor]), steps.len())));
                steps.push((place, Some(step), cost));
            }
        }
        found
    }
}

fn any(conditions: impl Iterator<Item = Condition>) -> Condition {
    conditions.fold(Condition::never(), |one, other| match (one, other) {
        (Condition::Any(one), Condition::Any(other)) => Condition::Any(one.into_iter().chain(other).collect()),
        _ => Condition::Always,
    })
}

/// The demands that are still open, or `None` if one has failed.
fn simplify(conditions: Vec<(Condition, bool)>) -> Option<Vec<Demand>> {
    let mut demands = Vec::new();
    for (condition, must_hold) in conditions {
        match condition {
            Condition::Any(mut facts) if !facts.is_empty() => {
                facts.sort_unstable();
                facts.dedup();
                demands.push((facts.into_vec(), must_hold));
            }
            constant if constant.is_never() == must_hold => return None,
            _ => {}
        }
    }
    demands.sort_unstable();
    demands.dedup();
    Some(demands)
}
