//! Each state's default reduction: the one that it makes on any token that it does not single out.

use crate::base::ids::IdVec;
use crate::construct::automaton::{Automaton, Choice, State, StateId, endless};
use crate::lower::bnf::{Bnf, ProductionId, TokenSet};
use crate::read::model::TokenId;

pub(super) struct Defaults(IdVec<StateId, Option<Default>>);

pub(super) struct Default {
    pub(super) production: ProductionId,
    /// The tokens with another action, and those of them that must be refused.
    pub(super) singled_out: TokenSet,
    pub(super) refusals: TokenSet,
    has_gotos: bool,
}

impl Defaults {
    pub(super) fn new(automaton: &Automaton, bnf: &Bnf, error_token: Option<TokenId>) -> Self {
        let risk = endless::Risk::new(automaton, bnf);
        let default = |(id, state): (StateId, &State)| {
            // As in yacc, a state that shifts `error` must see the error before it reduces.
            if error_token.is_some_and(|error| state.shift(error).is_some()) {
                return None;
            }
            let used = state.reductions.iter().filter(|(_, tokens)| !tokens.is_empty());
            let &(production, _) = used.rev().max_by_key(|(_, tokens)| tokens.len())?;
            // Where reductions can repeat, a default could turn a syntax error into a loop.
            if risk.includes(id, &bnf.productions[production]) {
                return None;
            }
            let mut singled_out: TokenSet = state.shifts.iter().map(|&(token, _)| token).collect();
            singled_out
                .extend(state.trees.iter().map(|&(token, _)| token).chain(state.accepts.then_some(TokenId::END)));
            for (_, tokens) in state.reductions.iter().filter(|(other, _)| *other != production) {
                singled_out.add_all(tokens);
            }
            let mut refusals = bnf.productions[production].not_before.difference(&singled_out);
            refusals.add_all(&state.refusals);
            singled_out.add_all(&refusals);
            Some(Default { production, singled_out, refusals, has_gotos: !state.gotos.is_empty() })
        };
        Defaults(automaton.states.iter().map(default).collect())
    }

    pub(super) fn of(&self, state: StateId) -> Option<&Default> {
        self.0[state].as_ref()
    }

    /// Whether the state has one reduction and no other action, so that it needs no token.
    pub(super) fn is_eager(&self, state: StateId) -> bool {
        self.of(state).is_some_and(|default| default.singled_out.is_empty())
    }

    /// The reduction of an eager state that has no gotos either, and so needs no row.
    pub(super) fn only_reduction(&self, state: StateId) -> Option<ProductionId> {
        self.of(state)
            .filter(|default| default.singled_out.is_empty() && !default.has_gotos)
            .map(|default| default.production)
    }

    /// The default of a state that a chain may skip. Skipping a refusal would accept what is wrong.
    pub(super) fn passing(&self, state: StateId) -> Option<ProductionId> {
        self.of(state).filter(|default| default.refusals.is_empty()).map(|default| default.production)
    }

    pub(super) fn reduction_on(&self, state: &State, id: StateId, token: TokenId) -> Option<ProductionId> {
        match (self.of(id), state.choice(token)) {
            (Some(default), _) if !default.singled_out.contains(token) => Some(default.production),
            (_, Some(Choice::Reduce(production))) => Some(production),
            _ => None,
        }
    }
}
