//! A parser with every choice made. Each construction ends in this, and the packer starts from it.

pub(crate) mod endless;
mod settle;

use std::sync::OnceLock;

pub(crate) use settle::{Choice, Conflict, Decision, contested, settle};

use crate::base::Few;
use crate::base::ids::{IdVec, id};
use crate::base::limits::{Limit, Limits};
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet};
use crate::read::model::TokenId;

id!(StateId);

/// A production, and how much of it has been seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) production: ProductionId,
    pub(crate) position: usize,
}

/// The construction was stopped.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OverLimit(pub(crate) Limit);

impl OverLimit {
    pub(crate) fn check_states(states: usize, limits: &Limits) -> Result<(), OverLimit> {
        if states > limits.states { Err(OverLimit(Limit::States)) } else { Ok(()) }
    }
}

pub(crate) struct Automaton {
    pub(crate) states: IdVec<StateId, State>,
    pub(crate) starts: Vec<StateId>,
    /// For a general parser: the nonterminals whose reductions no chain may start from or pass.
    pub(crate) unchained: Option<NonterminalSet>,
    risk: OnceLock<endless::Risk>,
}

/// Each token has at most one of a shift, a reduction, a refusal, a decision tree and a fork. The shift of a tree or a
/// fork stays in `shifts`.
#[derive(Default)]
pub(crate) struct State {
    pub(crate) core: Few<Item, 1>,
    /// In order.
    pub(crate) shifts: Vec<(TokenId, StateId)>,
    pub(crate) gotos: Vec<(NonterminalId, StateId)>,
    pub(crate) reductions: Few<(ProductionId, TokenSet), 1>,
    /// Tokens on which a default reduction would be wrong.
    pub(crate) refusals: TokenSet,
    pub(crate) trees: Vec<(TokenId, Decision)>,
    /// Tokens on which a general parser makes all these choices.
    pub(crate) forks: Vec<(TokenSet, Vec<Choice>)>,
    /// Whether its shift of the end of the input ends the parse. That shift's target is then not kept.
    pub(crate) accepts: bool,
    pub(crate) conflicts: Vec<Conflict>,
}

impl State {
    /// A state whose contested tokens are still to be decided.
    pub(crate) fn new(
        core: Few<Item, 1>,
        steps: impl Iterator<Item = (Symbol, StateId)>,
        reductions: Few<(ProductionId, TokenSet), 1>,
    ) -> Self {
        let mut state = State { core, reductions, ..State::default() };
        state.shifts.reserve_exact(steps.size_hint().1.unwrap_or(0));
        for (symbol, target) in steps {
            match symbol {
                Symbol::Token(token) => state.shifts.push((token, target)),
                Symbol::Nonterminal(nonterminal) => state.gotos.push((nonterminal, target)),
            }
        }
        state
    }

    pub(crate) fn shift(&self, token: TokenId) -> Option<StateId> {
        self.shifts.binary_search_by_key(&token, |&(token, _)| token).ok().map(|index| self.shifts[index].1)
    }

    pub(crate) fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        self.gotos.binary_search_by_key(&nonterminal, |&(symbol, _)| symbol).ok().map(|index| self.gotos[index].1)
    }

    pub(crate) fn successors(&self) -> impl Iterator<Item = StateId> {
        self.shifts.iter().map(|&(_, target)| target).chain(self.gotos.iter().map(|&(_, target)| target))
    }

    /// What it does on `token`, unless that is nothing or takes a decision tree.
    pub(crate) fn choice(&self, token: TokenId) -> Option<Choice> {
        let reduction = || self.reductions.iter().find(|(_, tokens)| tokens.contains(token));
        match self.shift(token).is_some() || self.accepts && token == TokenId::END {
            _ if self.trees.iter().any(|&(first, _)| first == token) => None,
            _ if self.forks.iter().any(|(tokens, _)| tokens.contains(token)) => None,
            _ if self.refusals.contains(token) => Some(Choice::Refuse),
            true => Some(Choice::Shift),
            false => reduction().map(|&(production, _)| Choice::Reduce(production)),
        }
    }

    /// What it could do on `token`, if it could take either side of a conflict or of a decision tree.
    pub(crate) fn possibilities(&self, token: TokenId) -> Vec<Choice> {
        let conflicts = self.conflicts.iter().filter(|conflict| conflict.token == token);
        let mut choices: Vec<Choice> = self
            .choice(token)
            .into_iter()
            .chain(conflicts.flat_map(|conflict| conflict.choices.iter().copied()))
            .collect();
        if let Some((_, tree)) = self.trees.iter().find(|(first, _)| *first == token) {
            let all = self.reductions.iter().map(|&(production, _)| Choice::Reduce(production)).chain([Choice::Shift]);
            choices.extend(all.filter(|&choice| tree.can_choose(choice)));
        }
        choices.sort_unstable();
        choices.dedup();
        choices
    }

    pub(crate) fn contested(&self) -> TokenSet {
        contested(self.shifts.iter().map(|&(token, _)| token), &self.reductions)
    }

    /// Removes every candidate for `token` that `decision` does not choose.
    pub(crate) fn apply(&mut self, token: TokenId, decision: Decision) {
        if !decision.can_choose(Choice::Shift) {
            self.shifts.retain(|&(shifted, _)| shifted != token);
        }
        for (production, tokens) in &mut self.reductions {
            if decision != Decision::Now(Choice::Reduce(*production)) {
                tokens.remove(token);
            }
        }
        match decision {
            Decision::REFUSE => drop(self.refusals.insert(token)),
            Decision::Now(_) => {}
            tree => self.trees.push((token, tree)),
        }
    }
}

impl Automaton {
    /// Marks where the parse ends, and drops the states that the decisions have cut off.
    pub(crate) fn new(bnf: &Bnf, mut states: IdVec<StateId, State>, starts: Vec<StateId>) -> Self {
        for state in states.values_mut() {
            let is_complete = state.core.iter().any(|item| item.position == 1 && bnf.starts.contains(&item.production));
            if is_complete && state.shift(TokenId::END).is_some() {
                state.accepts = true;
                state.shifts.remove(0);
            }
        }
        let mut renamed = states.map(|_| None);
        let mut order = Vec::new();
        let mut reach = |state: StateId, order: &mut Vec<StateId>| {
            *renamed[state].get_or_insert_with(|| {
                order.push(state);
                crate::base::ids::Id::new(order.len() - 1)
            })
        };
        let starts = starts.into_iter().map(|start| reach(start, &mut order)).collect();
        let mut kept = IdVec::with_capacity(states.len());
        while let Some(&next) = order.get(kept.len()) {
            let mut state = std::mem::take(&mut states[next]);
            state.shifts.iter_mut().for_each(|(_, target)| *target = reach(*target, &mut order));
            state.gotos.iter_mut().for_each(|(_, target)| *target = reach(*target, &mut order));
            kept.push(state);
        }
        Automaton { states: kept, starts, unchained: None, risk: OnceLock::new() }
    }

    /// The conflicts, one for each core and token.
    pub(crate) fn conflicts(&self) -> Vec<(&[Item], &Conflict)> {
        let mut distinct = crate::base::OrderedMap::default();
        for state in self.states.values() {
            for conflict in &state.conflicts {
                let known: &mut &Conflict = distinct.entry((&state.core[..], conflict.token)).or_insert(conflict);
                if conflict.choices.len() > known.choices.len() {
                    *known = conflict;
                }
            }
        }
        distinct.into_iter().map(|((core, _), conflict)| (core, conflict)).collect()
    }
}
