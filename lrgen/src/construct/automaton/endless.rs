//! Finds out whether the settled parser can reduce for ever. Only a conflict's resolution can make it so.

use super::{Automaton, Choice, StateId};
use crate::base::bits::BitSet;
use crate::lower::bnf::{Bnf, Production, ProductionId, analysis};
use crate::read::model::TokenId;

/// As many as the runtime makes before it gives up.
const MOST_REDUCTIONS: usize = 1 << 16;

/// Where reductions could repeat without a shift, if the decisions allowed.
pub(crate) struct Risk {
    /// The states in which empty phrases could pile up.
    piling: BitSet<StateId>,
    has_cycles: bool,
}

impl Risk {
    /// `bnf` is the grammar that `automaton` was made from.
    pub(crate) fn of<'a>(automaton: &'a Automaton, bnf: &Bnf) -> &'a Self {
        let new = || Risk { piling: piling_states(automaton, bnf), has_cycles: !analysis::cycles(bnf).is_empty() };
        automaton.risk.get_or_init(new)
    }

    /// Every endless run makes some reduction of which this holds again and again.
    pub(crate) fn includes(&self, state: StateId, production: &Production) -> bool {
        let has_no_token = production.rhs.iter().all(|symbol| symbol.token().is_none());
        has_no_token && (self.piling.contains(state) || self.has_cycles && !production.rhs.is_empty())
    }
}

/// The states on or after a circle of gotos over phrases that can be empty.
fn piling_states(automaton: &Automaton, bnf: &Bnf) -> BitSet<StateId> {
    let nullable = analysis::nullable(bnf);
    if nullable.is_empty() {
        return BitSet::default();
    }
    let after_empty = |state: StateId| {
        automaton.states[state].gotos.iter().filter(|(symbol, _)| nullable.contains(*symbol)).map(|&(_, target)| target)
    };
    let mut entries = automaton.states.map(|_| 0);
    automaton.states.ids().flat_map(after_empty).for_each(|target| entries[target] += 1);
    let mut free: Vec<StateId> = entries.ids().filter(|&state| entries[state] == 0).collect();
    while let Some(state) = free.pop() {
        for target in after_empty(state) {
            entries[target] -= 1;
            free.extend((entries[target] == 0).then_some(target));
        }
    }
    entries.ids().filter(|&state| entries[state] > 0).collect()
}

/// A production that is reduced for ever, and the token before which that happens.
pub(crate) fn find(automaton: &Automaton, bnf: &Bnf) -> Option<(ProductionId, TokenId)> {
    let risk = Risk::of(automaton, bnf);
    if risk.piling.is_empty() && !risk.has_cycles {
        return None;
    }
    // An endless run has a lowest state that it never pops, and goes on from one of its gotos.
    let gotos =
        automaton.states.iter().flat_map(|(id, state)| state.gotos.iter().map(move |&(_, target)| [id, target]));
    gotos.into_iter().find_map(|stack| {
        let mut tokens = automaton.states[stack[1]].reductions.iter().flat_map(|(_, tokens)| tokens.iter());
        tokens.find_map(|token| Some((still_reducing(automaton, bnf, stack.to_vec(), token)?, token)))
    })
}

fn still_reducing(automaton: &Automaton, bnf: &Bnf, mut stack: Vec<StateId>, token: TokenId) -> Option<ProductionId> {
    (0..MOST_REDUCTIONS).try_fold(None, |_, _| {
        let Choice::Reduce(id) = automaton.states[*stack.last()?].choice(token)? else { return None };
        stack.truncate(stack.len().checked_sub(bnf.productions[id].rhs.len())?);
        stack.push(automaton.states[*stack.last()?].goto(bnf.productions[id].lhs)?);
        Some(Some(id))
    })?
}
