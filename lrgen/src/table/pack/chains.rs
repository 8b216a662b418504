//! What follows a reduction: Pepper's runs of rule numbers.
//!
//! Reductions of one symbol leave the state under them in place. So a whole chain of them, and the goto at its end,
//! depend only on that *origin* and on the next token, and can be one step.

use super::defaults::Defaults;
use crate::base::OrderedMap;
use crate::construct::automaton::{Automaton, StateId};
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId};
use crate::read::model::TokenId;

/// What is known of the next token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Next {
    /// Nothing, and only what every origin does counts.
    Unanimous,
    Unknown,
    /// It is one that no state on the way singles out.
    Other,
    Token(TokenId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Chain {
    pub(super) units: Vec<ProductionId>,
    /// In the order of the origins.
    pub(super) ends: Vec<End>,
}

/// Where the chain ends for one origin.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct End {
    pub(super) origin: StateId,
    pub(super) target: StateId,
    /// How many of the units it takes.
    pub(super) taken: usize,
}

impl Chain {
    /// Where origins disagree, the chain goes the way of most, and the others leave it.
    pub(super) fn follow(
        automaton: &Automaton,
        bnf: &Bnf,
        defaults: &Defaults,
        from: NonterminalId,
        origins: &[StateId],
        next: Next,
    ) -> Self {
        let end = |&origin: &StateId| Some(End { origin, target: automaton.states[origin].goto(from)?, taken: 0 });
        let mut chain = Chain { units: Vec::new(), ends: origins.iter().filter_map(end).collect() };
        let may_chain = |symbol| automaton.unchained.as_ref().is_none_or(|unchained| !unchained.contains(symbol));
        let unit = |end: &End| {
            let production = match next {
                Next::Unanimous | Next::Unknown => defaults.only_reduction(end.target),
                Next::Other => defaults.passing(end.target),
                Next::Token(token) => defaults.reduction_on(&automaton.states[end.target], end.target, token),
            };
            production
                .filter(|&production| bnf.productions[production].rhs.len() == 1 && !defaults.has_action(production))
                .filter(|&production| may_chain(bnf.productions[production].lhs))
        };
        while may_chain(from) && chain.units.len() < lrrt::format::MAX_CHAIN {
            let length = chain.units.len();
            let mut votes: OrderedMap<ProductionId, usize> = OrderedMap::default();
            chain
                .ends
                .iter()
                .filter(|end| end.taken == length)
                .filter_map(unit)
                .for_each(|unit| *votes.entry(unit).or_default() += 1);
            let Some((&winner, &count)) = votes.iter().max_by_key(|(_, count)| **count) else { break };
            let lhs = bnf.productions[winner].lhs;
            // A symbol names the place where an origin leaves, so a cyclic grammar's chain must not repeat one.
            let repeats = lhs == from || chain.units.iter().any(|&earlier| bnf.productions[earlier].lhs == lhs);
            if repeats || next == Next::Unanimous && count < chain.ends.len() {
                break;
            }
            for end in chain.ends.iter_mut().filter(|end| end.taken == length && unit(end) == Some(winner)) {
                if let Some(target) = automaton.states[end.origin].goto(lhs) {
                    (end.target, end.taken) = (target, length + 1);
                }
            }
            chain.units.push(winner);
        }
        chain
    }

    /// The reductions that it saves, summed over its origins.
    pub(super) fn steps(&self) -> usize {
        self.ends.iter().map(|end| end.taken).sum()
    }

    /// The nonterminal that the unit at `index` starts from.
    pub(super) fn symbol(&self, bnf: &Bnf, index: usize) -> Option<NonterminalId> {
        bnf.productions[*self.units.get(index)?].rhs[0].nonterminal()
    }

    /// The states that it skips, some more than once.
    pub(super) fn passed(&self, automaton: &Automaton, bnf: &Bnf) -> impl Iterator<Item = StateId> {
        let of = move |end: &End| (0..end.taken).map(|index| (end.origin, index)).collect::<Vec<_>>();
        self.ends
            .iter()
            .flat_map(of)
            .filter_map(|(origin, index)| automaton.states[origin].goto(self.symbol(bnf, index)?))
    }
}
