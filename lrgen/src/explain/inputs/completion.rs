//! The cheapest way to finish a parse from a given stack.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::shortest::Shortest;
use crate::base::OrderedMap;
use crate::base::ids::IdVec;
use crate::construct::automaton::{Automaton, Item, State, StateId};
use crate::lower::bnf::Bnf;

pub(crate) struct Completer<'a> {
    automaton: &'a Automaton,
    bnf: &'a Bnf,
    /// For each state, the items worth finishing and the cost of their rests.
    exits: IdVec<StateId, Vec<(Item, usize)>>,
}

impl<'a> Completer<'a> {
    pub(crate) fn new(automaton: &'a Automaton, bnf: &'a Bnf, shortest: &Shortest<'_>) -> Self {
        // Items of one rule that have seen as much lead to the same stack, so only the cheapest counts.
        let exits = |state: &State| {
            let mut cheapest = OrderedMap::default();
            for &item in &state.core {
                let production = &bnf.productions[item.production];
                let cost = shortest.cost_of(&production.rhs[item.position..]);
                let best = cheapest.entry((production.lhs, item.position)).or_insert((item, cost));
                if cost < best.1 {
                    *best = (item, cost);
                }
            }
            cheapest.into_values().collect()
        };
        Completer { automaton, bnf, exits: automaton.states.map(exits) }
    }

    /// The items to finish, innermost first. The last is of a start production.
    pub(crate) fn complete(&self, stack: &[StateId]) -> Option<Vec<Item>> {
        // A step is the item just finished and the step before it. A place is the states under the top, and the top.
        let mut steps: Vec<(Item, Option<usize>)> = Vec::new();
        let mut pending =
            BinaryHeap::from([Reverse((0usize, Some((stack.len().checked_sub(1)?, *stack.last()?)), None))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((cost, place, step))) = pending.pop() {
            let Some((under, top)) = place else {
                let mut items: Vec<Item> =
                    std::iter::successors(step, |&step: &usize| steps[step].1).map(|step| steps[step].0).collect();
                items.reverse();
                return Some(items);
            };
            if !seen.insert((under, top)) {
                continue;
            }
            for &(item, rest) in &self.exits[top] {
                let next = self.after(item, &stack[..under]);
                let is_last = self.bnf.starts.contains(&item.production);
                if is_last || next.is_some_and(|next| !seen.contains(&next)) {
                    steps.push((item, step));
                    pending.push(Reverse((cost.saturating_add(rest).saturating_add(1), next, Some(steps.len() - 1))));
                }
            }
        }
        None
    }

    /// The place after `item` is finished, with `under` below the top.
    fn after(&self, item: Item, under: &[StateId]) -> Option<(usize, StateId)> {
        let origin = under.len().checked_sub(item.position)?;
        let target = self.automaton.states[*under.get(origin)?].goto(self.bnf.productions[item.production].lhs)?;
        Some((origin + 1, target))
    }
}
