//! Guesses a rule's precedence groups from yacc's levels. Whether they mean the same is checked later.

use crate::base::OrderedMap;
use crate::construct::precedence::edges::{Edges, Side};
use crate::lower::bnf::analysis::{Firsts, NonterminalSet};
use crate::lower::bnf::{Bnf, NonterminalId, Production, ProductionId, TokenSet};
use crate::read::model::Associativity;

/// The rules that are to have groups.
pub(super) type Grouped = OrderedMap<NonterminalId, Operators>;

/// With no level yacc shifts, so such a token binds most tightly and such a production least.
const TIGHTEST: i64 = i64::MAX;
const LOOSEST: i64 = -1;

#[derive(Clone)]
pub(super) struct Operators {
    ranks: OrderedMap<ProductionId, Rank>,
}

#[derive(Clone)]
struct Rank {
    level: i64,
    associativity: Associativity,
    /// On the left and on the right.
    is_open: [bool; 2],
    /// The tokens that can follow its left operand.
    operators: TokenSet,
}

pub(super) fn candidates(bnf: &Bnf) -> Grouped {
    let firsts = Firsts::new(bnf);
    let has_levels = bnf.terminals.values().any(|terminal| terminal.precedence.is_some());
    let ids = bnf.nonterminals.ids().filter(|_| has_levels);
    ids.filter_map(|id| Some((id, Operators::new(bnf, &firsts, id)?))).collect()
}

impl Operators {
    fn new(bnf: &Bnf, firsts: &Firsts, own: NonterminalId) -> Option<Self> {
        let has_operand = |side: Side| bnf.productions_of(own).any(|(_, production)| side.of(production) == Some(own));
        if !has_operand(Side::Right) {
            return None;
        }
        let edges = Edges::new(bnf, bnf.nonterminals[own].rule?);
        let rank = |production: &Production| {
            let [lefts, rights] = [Side::Left, Side::Right].map(|side| operand_holders(bnf, &edges, production, side));
            let mut operators = TokenSet::default();
            lefts.iter().for_each(|holder| _ = operators.add_all(&firsts.of(&holder.rhs[1..]).0));
            let of_tokens = operators.iter().filter_map(|token| Some(bnf.terminals[token].precedence?.level)).min();
            let of_productions = rights.iter().filter_map(|holder| holder.level).min();
            let otherwise = if rights.is_empty() { TIGHTEST } else { LOOSEST };
            let level = of_tokens.or(of_productions).map_or(otherwise, i64::from);
            let is_open = [!lefts.is_empty(), !rights.is_empty()];
            Rank { level, associativity: associativity(bnf, level), is_open, operators }
        };
        let ranks: OrderedMap<_, _> = bnf.productions_of(own).map(|(id, production)| (id, rank(production))).collect();
        let has_level = ranks.values().any(|rank| ![TIGHTEST, LOOSEST].contains(&rank.level));
        let has_left_operand = ranks.values().any(|rank| rank.is_open[0]);
        (has_level && has_left_operand).then_some(Operators { ranks })
    }

    /// The tokens that the groups should keep from following `production`.
    pub(super) fn implied_restriction(&self, production: ProductionId) -> TokenSet {
        let (own, mut tokens) = (&self.ranks[&production], TokenSet::default());
        if own.is_open[1] {
            let loses_tie = own.associativity != Associativity::Left;
            let winners =
                self.ranks.values().filter(|rank| rank.level > own.level || rank.level == own.level && loses_tie);
            winners.for_each(|rank| _ = tokens.add_all(&rank.operators));
        }
        tokens
    }

    /// Tighter productions have lower keys.
    pub(super) fn order(&self, production: ProductionId) -> impl Ord + use<> {
        std::cmp::Reverse(self.ranks[&production].level)
    }

    /// For productions in that order, each group's size and associativity. A `>` that would decide nothing is left out.
    pub(super) fn groups(&self, productions: &[ProductionId]) -> Vec<(usize, Associativity)> {
        let (mut groups, mut before) = (Vec::new(), [false; 2]);
        for level in productions.chunk_by(|one, other| self.ranks[one].level == self.ranks[other].level) {
            let is_open = [0, 1].map(|side| level.iter().any(|production| self.ranks[production].is_open[side]));
            let has_ties = is_open == [true; 2];
            let associativity = if has_ties { self.ranks[&level[0]].associativity } else { Associativity::Unstated };
            match groups.last_mut() {
                Some((size, _)) if is_open == before && !has_ties => *size += level.len(),
                _ => groups.push((level.len(), associativity)),
            }
            before = is_open;
        }
        groups
    }
}

/// The productions on this edge of `production`, itself included, that have its rule at that end.
fn operand_holders<'a>(bnf: &'a Bnf, edges: &Edges, production: &'a Production, side: Side) -> Vec<&'a Production> {
    let (mut holders, mut pending, mut seen) = (Vec::new(), vec![production], NonterminalSet::default());
    while let Some(next) = pending.pop() {
        match side.of(next) {
            Some(end) if end == production.lhs => holders.push(next),
            Some(end) if edges.reaches(end, side) && seen.insert(end) => {
                pending.extend(bnf.productions_of(end).map(|(_, inner)| inner));
            }
            _ => {}
        }
    }
    holders
}

/// A tie that yacc leaves open is shifted.
fn associativity(bnf: &Bnf, level: i64) -> Associativity {
    let mut declared = bnf.terminals.values().filter_map(|terminal| terminal.precedence);
    let stated = declared.find(|own| i64::from(own.level) == level && own.associativity != Associativity::Unstated);
    stated.map_or(Associativity::Right, |precedence| precedence.associativity)
}
