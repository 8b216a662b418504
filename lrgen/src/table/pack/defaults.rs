//! Each state's default reduction: the one that it makes on any token that it does not single out.

use crate::base::bits::BitSet;
use crate::base::ids::IdVec;
use crate::construct::automaton::{Automaton, Choice, State, StateId, endless};
use crate::lower::bnf::{Bnf, Production, ProductionId, TokenSet};
use crate::read::model::TokenId;

pub(super) struct Defaults {
    of_states: IdVec<StateId, Option<Default>>,
    /// The productions that run code of yacc's kind, which no chain may skip.
    pub(super) with_actions: BitSet<ProductionId>,
}

pub(super) struct Default {
    pub(super) production: ProductionId,
    /// The tokens with another action, and those of them that must be refused.
    pub(super) singled_out: TokenSet,
    pub(super) refusals: TokenSet,
    has_gotos: bool,
}

impl Defaults {
    pub(super) fn new(automaton: &Automaton, bnf: &Bnf, error_token: Option<TokenId>) -> Self {
        let risk = endless::Risk::of(automaton, bnf);
        // Where reductions can repeat, a default could turn a syntax error into a loop.
        Self::where_allowed(automaton, bnf, error_token, &|state, production| !risk.includes(state, production))
    }

    pub(super) fn where_allowed(
        automaton: &Automaton,
        bnf: &Bnf,
        error_token: Option<TokenId>,
        is_allowed: &dyn Fn(StateId, &Production) -> bool,
    ) -> Self {
        let default = |(id, state): (StateId, &State)| {
            // As in yacc, a state that shifts `error` must see the error before it reduces.
            if error_token.is_some_and(|error| state.shift(error).is_some()) {
                return None;
            }
            let used = state.reductions.iter().filter(|(_, tokens)| !tokens.is_empty());
            let &(production, _) = used.rev().max_by_key(|(_, tokens)| tokens.len())?;
            if !is_allowed(id, &bnf.productions[production]) {
                return None;
            }
            let mut singled_out: TokenSet = state.shifts.iter().map(|&(token, _)| token).collect();
            singled_out
                .extend(state.trees.iter().map(|&(token, _)| token).chain(state.accepts.then_some(TokenId::END)));
            state.forks.iter().for_each(|(tokens, _)| _ = singled_out.add_all(tokens));
            for (_, tokens) in state.reductions.iter().filter(|(other, _)| *other != production) {
                singled_out.add_all(tokens);
            }
            let mut refusals = bnf.productions[production].not_before.difference(&singled_out);
            refusals.add_all(&state.refusals);
            singled_out.add_all(&refusals);
            Some(Default { production, singled_out, refusals, has_gotos: !state.gotos.is_empty() })
        };
        Defaults { of_states: automaton.states.iter().map(default).collect(), with_actions: BitSet::default() }
    }

    pub(super) fn has_action(&self, production: ProductionId) -> bool {
        self.with_actions.contains(production)
    }

    pub(super) fn of(&self, state: StateId) -> Option<&Default> {
        self.of_states[state].as_ref()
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
