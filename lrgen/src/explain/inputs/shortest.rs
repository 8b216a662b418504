//! The shortest phrase of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::ids::IdVec;
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, analysis};
use crate::read::model::TokenId;

/// Longer examples help nobody, and a grammar can make even the shortest astronomical.
pub(crate) const MOST_TOKENS: usize = 2000;

pub(crate) struct Shortest<'a> {
    bnf: &'a Bnf,
    /// The cost of each nonterminal's cheapest tree, and its top production.
    best: IdVec<NonterminalId, Option<(usize, ProductionId)>>,
    /// Yacc's `error` is no input, so it is avoided.
    avoided: Option<TokenId>,
}

/// A token costs this much and a node costs one, so that of two equally short phrases the plainer wins.
pub(crate) const TOKEN_COST: usize = 64;

impl<'a> Shortest<'a> {
    pub(crate) fn new(bnf: &'a Bnf, avoided: Option<TokenId>) -> Self {
        let mut shortest = Shortest { bnf, best: bnf.nonterminals.map(|_| None), avoided };
        let uses = analysis::uses(bnf);
        let mut unknown =
            bnf.productions.map(|production| production.rhs.iter().filter_map(|symbol| symbol.nonterminal()).count());
        let offer = |shortest: &Self, id: ProductionId| {
            Reverse((shortest.cost_of(&bnf.productions[id].rhs).saturating_add(1), id))
        };
        let mut ready: BinaryHeap<_> =
            unknown.iter().filter(|(_, count)| **count == 0).map(|(id, _)| offer(&shortest, id)).collect();
        while let Some(Reverse((cost, id))) = ready.pop() {
            let lhs = bnf.productions[id].lhs;
            if shortest.best[lhs].is_none() {
                shortest.best[lhs] = Some((cost, id));
                for &user in &uses[lhs] {
                    unknown[user] -= 1;
                    ready.extend((unknown[user] == 0).then(|| offer(&shortest, user)));
                }
            }
        }
        shortest
    }

    pub(crate) fn cost(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) if Some(token) == self.avoided => 20 * TOKEN_COST,
            Symbol::Token(_) => TOKEN_COST,
            Symbol::Nonterminal(nonterminal) => self.best[nonterminal].map_or(usize::MAX, |(cost, _)| cost),
        }
    }

    /// The production at the top of the shortest phrase.
    pub(crate) fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        self.best[nonterminal].map(|(_, production)| production)
    }

    pub(crate) fn cost_of(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().fold(0, |sum, &symbol| sum.saturating_add(self.cost(symbol)))
    }

    /// The shortest tokens that `symbols` derive, unless they are too many.
    pub(crate) fn expand(&self, symbols: &[Symbol]) -> Option<Vec<TokenId>> {
        if self.cost_of(symbols) > MOST_TOKENS * TOKEN_COST {
            return None;
        }
        let (mut tokens, mut pending): (_, Vec<Symbol>) = (Vec::new(), symbols.iter().rev().copied().collect());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Nonterminal(nonterminal) => {
                    pending.extend(self.bnf.productions[self.production(nonterminal)?].rhs.iter().rev())
                }
            }
        }
        Some(tokens)
    }
}
