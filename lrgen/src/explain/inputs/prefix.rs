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

/// A place that the search has got to, the step after it, and the cost from there to the goal.
#[derive(Clone, Copy)]
struct Step {
    place: usize,
    later: Option<usize>,
    cost: usize,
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
        let mut most_work = tracer.work + work;
        let mut places = OrderedSet::from_iter([(class, demands)]);
        let mut steps = vec![Step { place: 0, later: None, cost: 0 }];
        let (mut pending, mut visits, mut found) = (BinaryHeap::new(), vec![1], Vec::new());
        while found.len() < count && tracer.work < most_work {
            let (number, Step { place, cost, .. }) = (steps.len() - 1, steps[steps.len() - 1]);
            let (class, demands) = &places[place];
            match tracer.nf3.lead(*class) {
                Some(lead) => {
                    let cost = cost.saturating_add(self.shortest.cost(lead));
                    let offer = |&before: &ClassId| {
                        Reverse((cost.saturating_add(self.distances[before]), number, before, cost))
                    };
                    pending.extend(tracer.predecessors[*class].iter().map(offer));
                    tracer.work += tracer.predecessors[*class].len() / 8;
                }
                None if demands.iter().all(|(_, must_hold)| !must_hold) => {
                    let later = std::iter::successors(steps[number].later, |&step| steps[step].later);
                    let symbols = later.filter_map(|step| tracer.nf3.lead(places[steps[step].place].0)).collect();
                    found.push(Prefix { start: class.index(), symbols });
                    // The first matters most.
                    most_work = most_work.min(tracer.work + work / 32);
                }
                None => {}
            }
            // A keyword's class has thousands of predecessors, so the demands are translated only for those tried.
            let next = loop {
                let Some(Reverse((_, later, predecessor, cost))) = pending.pop() else { return found };
                tracer.work += 1;
                let (class, demands) = &places[steps[later].place];
                let before = |(facts, must_hold): &Demand| {
                    (any(facts.iter().map(|fact| tracer.before(predecessor, *class, fact))), *must_hold)
                };
                let Some(demands) = simplify(demands.iter().map(before).collect()) else { continue };
                let (place, _) = places.insert_full((predecessor, demands));
                visits.resize(places.len(), 0);
                if visits[place] < VISITS {
                    visits[place] += 1;
                    break Step { place, later: Some(later), cost };
                }
            };
            steps.push(next);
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
