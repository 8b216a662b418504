//! Which nonterminals can have a given rule on their left or right edge.

use crate::base::Few;
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::{Bnf, NonterminalId, Production};
use crate::read::model::RuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    /// The nonterminal at this end of `production`.
    pub(crate) fn of(self, production: &Production) -> Option<NonterminalId> {
        if self == Side::Left { production.rhs.first() } else { production.rhs.last() }?.nonterminal()
    }
}

pub(crate) struct Edges {
    /// The rule's nonterminal, and any copies of it.
    pub(crate) members: NonterminalSet,
    /// For each side, the nonterminals that can have a member on that edge, or are one.
    reaching: [NonterminalSet; 2],
    /// The other nonterminals that can have no member on their right edge.
    avoiding_right: NonterminalSet,
}

impl Edges {
    pub(crate) fn new(bnf: &Bnf, rule: RuleId) -> Self {
        let is_member = |id: &NonterminalId| {
            bnf.nonterminals[*id].rule == Some(rule) && !bnf.nonterminals[*id].productions.is_empty()
        };
        let members: NonterminalSet = bnf.nonterminals.ids().filter(is_member).collect();
        let reaching =
            [Side::Left, Side::Right].map(|side| climb(bnf, side, members.clone(), &NonterminalSet::default()));
        let closed = bnf.productions.values().filter(|production| Side::Right.of(production).is_none());
        let closed: NonterminalSet = closed.map(|production| production.lhs).collect();
        let avoiding_right = climb(bnf, Side::Right, closed.difference(&members), &members);
        Edges { members, reaching, avoiding_right }
    }

    pub(crate) fn reaches(&self, nonterminal: NonterminalId, side: Side) -> bool {
        self.reaching[side as usize].contains(nonterminal)
    }

    pub(crate) fn may_be_open(&self, production: &Production, side: Side) -> bool {
        side.of(production).is_some_and(|end| self.reaches(end, side))
    }

    pub(crate) fn is_always_open_on_right(&self, production: &Production) -> bool {
        Side::Right.of(production).is_some_and(|end| !self.avoiding_right.contains(end))
    }
}

/// Adds every nonterminal, other than `except`, that can have one of `found` on this side's edge.
fn climb(bnf: &Bnf, side: Side, mut found: NonterminalSet, except: &NonterminalSet) -> NonterminalSet {
    let mut parents = bnf.nonterminals.map(|_| Few::<NonterminalId>::new());
    for production in bnf.productions.values().filter(|production| !except.contains(production.lhs)) {
        side.of(production).into_iter().for_each(|end| parents[end].push(production.lhs));
    }
    let mut pending: Vec<NonterminalId> = found.iter().collect();
    while let Some(child) = pending.pop() {
        pending.extend(parents[child].iter().filter(|&&parent| found.insert(parent)));
    }
    found
}
