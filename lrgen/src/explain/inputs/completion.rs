//! The cheapest way to finish a parse from a given stack.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::shortest::Shortest;
use crate::construct::automaton::{Automaton, Item, StateId};
use crate::lower::bnf::Bnf;

/// The items to finish, innermost first. The last is of a start production.
pub(crate) fn complete(
    automaton: &Automaton,
    bnf: &Bnf,
    shortest: &Shortest<'_>,
    stack: &[StateId],
) -> Option<Vec<Item>> {
    // A step is the item just finished and the step before it. A place is the states under the top, and the top.
    let mut steps: Vec<(Item, Option<usize>)> = Vec::new();
    let mut pending = BinaryHeap::from([Reverse((0usize, Some((stack.len().checked_sub(1)?, *stack.last()?)), None))]);
    let mut seen = FxHashSet::default();
    while let Some(Reverse((cost, place, step))) = pending.pop() {
        let Some((under, top)) = place else {
            let mut items: Vec<Item> =
                std::iter::successors(step, |&step: &usize| steps[step].1).map(|step| steps[step].0).collect();
            items.reverse();
            return Some(items);
        };
        for &item in if seen.insert((under, top)) { &automaton.states[top].core[..] } else { &[] } {
            let production = &bnf.productions[item.production];
            let next = match under.checked_sub(item.position) {
                _ if bnf.starts.contains(&item.production) => None,
                Some(origin) => match stack.get(origin).and_then(|&state| automaton.states[state].goto(production.lhs))
                {
                    Some(target) => Some((origin + 1, target)),
                    None => continue,
                },
                None => continue,
            };
            steps.push((item, step));
            pending.push(Reverse((
                cost.saturating_add(shortest.cost_of(&production.rhs[item.position..])).saturating_add(1),
                next,
                Some(steps.len() - 1),
            )));
        }
    }
    None
}
