//! Follows both sides of a conflict to the end of the input.
//!
//! Two parsers start from the same stack, make the two choices, and then read the same tokens. Each may take either
//! side of any further conflict. If both accept, the input is ambiguous. The search is A*, by the length of the input,
//! and tries first the tokens that bring either parser closer to its end.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::base::OrderedSet;
use crate::construct::automaton::{Automaton, Choice, StateId};
use crate::explain::inputs::completion::Completer;
use crate::explain::inputs::derivation::{Derivation, Forest, TreeId};
use crate::explain::inputs::prefix::Prefix;
use crate::explain::inputs::shortest::{Shortest, TOKEN_COST};
use crate::lower::bnf::{Bnf, ProductionId};
use crate::read::model::TokenId;

/// How many reductions are tried before one token.
const MOST_STEPS: usize = 300;

type Choices = SmallVec<[Choice; 3]>;

#[derive(Clone)]
pub(super) struct Stack {
    /// Empty once the input is accepted.
    states: Vec<StateId>,
    trees: Vec<TreeId>,
}

pub(super) struct Search<'a> {
    pub(super) automaton: &'a Automaton,
    pub(super) bnf: &'a Bnf,
    pub(super) shortest: &'a Shortest<'a>,
    pub(super) completer: Completer<'a>,
    /// What it takes to finish from the stacks that have been met.
    pub(super) costs: FxHashMap<Vec<StateId>, usize>,
    pub(super) choices: FxHashMap<(StateId, TokenId), Choices>,
    pub(super) forest: Forest,
    pub(super) work: usize,
}

impl Search<'_> {
    /// The stack after the shortest phrases of `prefix`, if the parser gets there.
    pub(super) fn after(&mut self, prefix: &Prefix) -> Option<Stack> {
        let mut stack = Stack { states: vec![self.automaton.starts[prefix.start]], trees: Vec::new() };
        self.shortest.expand(&prefix.symbols)?;
        for &symbol in &prefix.symbols {
            let state = &self.automaton.states[*stack.states.last()?];
            stack
                .states
                .push(symbol.token().map_or_else(|| state.goto(symbol.nonterminal()?), |token| state.shift(token))?);
            stack.trees.push(self.forest.shortest(self.bnf, self.shortest, symbol)?);
        }
        Some(stack)
    }

    pub(super) fn tokens(&self, stack: &Stack) -> Vec<TokenId> {
        stack.trees.iter().flat_map(|&tree| self.forest.tokens(tree)).collect()
    }

    /// A tree for each of `choices`, all of the same input, which goes on from `stack` with `token`.
    pub(super) fn finish<const N: usize>(
        &mut self,
        stack: &Stack,
        token: TokenId,
        choices: [Choice; N],
        work: usize,
    ) -> Option<[TreeId; N]> {
        let most_work = self.work + work;
        let (mut places, mut pending, mut seen) = (Vec::new(), BinaryHeap::new(), FxHashSet::default());
        let (mut length, mut found) = (0, combinations(&choices.map(|choice| self.feed(stack, token, Some(choice)))));
        loop {
            for stacks in found {
                if seen.insert(stacks.iter().map(|stack| stack.states.clone()).collect::<Vec<_>>()) {
                    let remaining = stacks.iter().map(|stack| self.remaining(stack)).max()?;
                    pending.push(Reverse((
                        remaining.saturating_add(length * TOKEN_COST) / TOKEN_COST,
                        remaining,
                        places.len(),
                    )));
                    places.push((stacks, length));
                }
            }
            let Reverse((_, _, place)) = pending.pop().filter(|_| self.work < most_work)?;
            let stacks: Vec<Stack>;
            (stacks, length) = (std::mem::take(&mut places[place].0), places[place].1 + 1);
            if stacks.iter().all(|stack| stack.states.is_empty()) {
                return Some(std::array::from_fn(|side| stacks[side].trees[0]));
            }
            let helpful: OrderedSet<TokenId> = stacks.iter().flat_map(|stack| self.helpful_tokens(stack)).collect();
            found = self.feed_all(&stacks, helpful);
            if found.is_empty() {
                found = self.feed_all(&stacks, self.bnf.terminals.ids());
            }
        }
    }

    fn feed_all(&mut self, stacks: &[Stack], tokens: impl IntoIterator<Item = TokenId>) -> Vec<Vec<Stack>> {
        let mut found = Vec::new();
        for token in tokens {
            let fed = stacks.iter().map(|stack| Some(self.feed(stack, token, None)).filter(|fed| !fed.is_empty()));
            found.extend(fed.collect::<Option<Vec<_>>>().iter().flat_map(|each| combinations(each)));
        }
        found
    }

    fn remaining(&mut self, stack: &Stack) -> usize {
        self.work += 4 * stack.states.len();
        if let Some(&cost) = self.costs.get(&stack.states) {
            return cost;
        }
        let cost = self.cost_to_finish(&stack.states);
        self.costs.insert(stack.states.clone(), cost);
        cost
    }

    fn cost_to_finish(&self, states: &[StateId]) -> usize {
        let Some(items) = self.completer.complete(states) else {
            return if states.is_empty() { 0 } else { usize::MAX };
        };
        let rests =
            items.iter().map(|item| self.shortest.cost_of(&self.bnf.productions[item.production].rhs[item.position..]));
        rests.fold(0, usize::saturating_add)
    }

    /// The first token of the shortest rest of each item that the parser is in, or gets to by reducing.
    fn helpful_tokens(&mut self, stack: &Stack) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        let mut places = OrderedSet::from_iter(stack.states.last().map(|&top| (stack.states.len() - 1, top)));
        for next in 0..MOST_STEPS {
            let Some(&(under, top)) = places.get_index(next) else { break };
            for item in &self.automaton.states[top].core {
                self.work += 1;
                let production = &self.bnf.productions[item.production];
                match production.rhs[item.position..]
                    .iter()
                    .find_map(|&symbol| self.shortest.expand(&[symbol])?.first().copied())
                {
                    Some(token) => tokens.push(token),
                    None => {
                        let origin = under
                            .checked_sub(item.position)
                            .and_then(|origin| Some((origin, *stack.states.get(origin)?)));
                        places.extend(origin.and_then(|(origin, state)| {
                            Some((origin + 1, self.automaton.states[state].goto(production.lhs)?))
                        }));
                    }
                }
            }
        }
        tokens
    }

    fn choices(&mut self, stack: &Stack, token: TokenId) -> Choices {
        self.work += 1;
        let Some(&top) = stack.states.last() else { return Choices::new() };
        self.choices
            .entry((top, token))
            .or_insert_with(|| self.automaton.states[top].possibilities(token).into())
            .clone()
    }

    /// Every stack that shifting `token` can give. `first` is the first choice, if that is fixed.
    fn feed(&mut self, stack: &Stack, token: TokenId, first: Option<Choice>) -> Vec<Stack> {
        let choices = first.map_or_else(|| self.choices(stack, token), |choice| Choices::from_slice(&[choice]));
        let mut pending: VecDeque<(Stack, Choice)> =
            choices.into_iter().map(|choice| (stack.clone(), choice)).collect();
        let (mut results, mut seen, mut steps) = (Vec::new(), FxHashSet::default(), 0);
        while let Some((stack, choice)) = pending.pop_front().filter(|_| steps < MOST_STEPS) {
            let Choice::Reduce(production) = choice else {
                results.extend((choice == Choice::Shift).then(|| self.shift(stack, token)).flatten());
                continue;
            };
            // Only its hash is kept. To take a new stack for a seen one would merely lose an example.
            let reduced =
                self.reduce(stack, production).filter(|next| seen.insert(FxBuildHasher.hash_one(&next.states)));
            let Some(next) = reduced else { continue };
            steps += 1;
            if let [others @ .., last] = &self.choices(&next, token)[..] {
                pending.extend(others.iter().map(|&choice| (next.clone(), choice)));
                pending.push_back((next, *last));
            }
        }
        results
    }

    fn shift(&mut self, mut stack: Stack, token: TokenId) -> Option<Stack> {
        let state = &self.automaton.states[*stack.states.last()?];
        if state.accepts && token == TokenId::END {
            return Some(Stack { states: Vec::new(), ..stack });
        }
        stack.states.push(state.shift(token)?);
        stack.trees.push(self.forest.add(Derivation::Token(token)));
        Some(stack)
    }

    fn reduce(&mut self, mut stack: Stack, id: ProductionId) -> Option<Stack> {
        let production = &self.bnf.productions[id];
        let kept = stack.trees.len().checked_sub(production.rhs.len())?;
        let target = self.automaton.states[stack.states[kept]].goto(production.lhs)?;
        let node = self.forest.add(Derivation::Node(id, stack.trees.split_off(kept)));
        stack.states.truncate(kept + 1);
        stack.states.push(target);
        stack.trees.push(node);
        Some(stack)
    }
}

/// One from each list, in a few of the ways.
fn combinations(lists: &[Vec<Stack>]) -> Vec<Vec<Stack>> {
    lists.iter().fold(vec![Vec::new()], |so_far, list| {
        so_far
            .iter()
            .flat_map(|chosen| {
                list.iter().take(8).map(move |stack| [&chosen[..], std::slice::from_ref(stack)].concat())
            })
            .collect()
    })
}
