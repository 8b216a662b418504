//! The textbook constructions over sets of items. They are what NF3 is compared with, so they share with it only
//! the grammar, the settling of conflicts and the packer.

pub(crate) mod canonical;
pub(crate) mod lalr;
mod lr0;

use crate::construct::automaton::{Choice, Decision, State, settle};
use crate::lower::bnf::Bnf;

/// Settles each contested token from the state's own lookaheads.
fn settled(bnf: &Bnf, mut state: State) -> State {
    for token in state.contested().iter() {
        let reductions = state.reductions.iter().filter(|(_, tokens)| tokens.contains(token));
        let shift = state.shift(token).map(|_| Choice::Shift);
        let candidates: Vec<Choice> =
            shift.into_iter().chain(reductions.map(|&(production, _)| Choice::Reduce(production))).collect();
        let (choice, conflict) = settle(bnf, token, &candidates);
        state.apply(token, choice.map_or(Decision::REFUSE, Decision::Now));
        state.conflicts.extend(conflict);
    }
    state
}
