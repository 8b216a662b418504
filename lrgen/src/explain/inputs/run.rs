//! Runs an automaton that has not been packed.

use crate::construct::automaton::{Automaton, Choice, StateId};
use crate::lower::bnf::{Bnf, ProductionId};
use crate::read::model::TokenId;

/// Stops a cyclic grammar.
const MOST_REDUCTIONS: usize = 10_000;

pub(crate) struct Run {
    pub(crate) stack: Vec<StateId>,
    /// Each reduction, and how many tokens had been shifted before it.
    pub(crate) reductions: Vec<(ProductionId, usize)>,
    pub(crate) shifted: usize,
    pub(crate) is_accepted: bool,
}

/// Goes as far into `tokens` as it can. It sees the end of the input only if that is among them.
pub(crate) fn run(automaton: &Automaton, bnf: &Bnf, start: usize, tokens: &[TokenId]) -> Run {
    let mut run = Run { stack: vec![automaton.starts[start]], reductions: Vec::new(), shifted: 0, is_accepted: false };
    while run.reductions.len() < MOST_REDUCTIONS && step(automaton, bnf, tokens, &mut run).is_some() {}
    run
}

fn step(automaton: &Automaton, bnf: &Bnf, tokens: &[TokenId], run: &mut Run) -> Option<()> {
    let (state, token) = (&automaton.states[*run.stack.last()?], *tokens.get(run.shifted)?);
    match state.choice(token)? {
        Choice::Shift => {
            run.is_accepted = state.accepts && token == TokenId::END;
            run.stack.push(state.shift(token)?);
            run.shifted += 1;
        }
        Choice::Reduce(id) => {
            let production = &bnf.productions[id];
            run.stack.truncate(run.stack.len().checked_sub(production.rhs.len())?);
            run.stack.push(automaton.states[*run.stack.last()?].goto(production.lhs)?);
            run.reductions.push((id, run.shifted));
        }
        Choice::Refuse => return None,
    }
    Some(())
}
