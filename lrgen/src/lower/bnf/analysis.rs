//! Facts about a plain grammar. Each uses a work list, so that long chains of rules stay cheap.

use super::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet};
use crate::base::Few;
use crate::base::bits::BitSet;
use crate::base::ids::IdVec;

pub(crate) type NonterminalSet = BitSet<NonterminalId>;

/// For each nonterminal, the productions that use it, once for each use.
pub(crate) fn uses(bnf: &Bnf) -> IdVec<NonterminalId, Few<ProductionId>> {
    uses_among(bnf, |_| true)
}

fn uses_among(bnf: &Bnf, counts: impl Fn(&[Symbol]) -> bool) -> IdVec<NonterminalId, Few<ProductionId>> {
    let mut uses = bnf.nonterminals.map(|_| Few::new());
    for (id, production) in bnf.productions.iter().filter(|(_, production)| counts(&production.rhs)) {
        production.rhs.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|used| uses[used].push(id));
    }
    uses
}

/// The nonterminals that derive a string of tokens, or, unless `with_tokens`, the empty string.
fn deriving(bnf: &Bnf, with_tokens: bool) -> NonterminalSet {
    if !with_tokens && bnf.productions.values().all(|production| !production.rhs.is_empty()) {
        return NonterminalSet::default();
    }
    let uses = uses_among(bnf, |rhs| with_tokens || rhs.iter().all(|symbol| symbol.token().is_none()));

    let is_unknown = |symbol: &&Symbol| !with_tokens || symbol.nonterminal().is_some();
    let mut unknown = bnf.productions.map(|production| production.rhs.iter().filter(is_unknown).count());
    let mut ready: Vec<ProductionId> = unknown.iter().filter(|(_, count)| **count == 0).map(|(id, _)| id).collect();
    let mut known = NonterminalSet::default();
    while let Some(production) = ready.pop() {
        let lhs = bnf.productions[production].lhs;
        for &user in if known.insert(lhs) { &uses[lhs][..] } else { &[] } {
            unknown[user] -= 1;
            ready.extend((unknown[user] == 0).then_some(user));
        }
    }
    known
}

pub(crate) fn productive(bnf: &Bnf) -> NonterminalSet {
    deriving(bnf, true)
}

pub(crate) fn nullable(bnf: &Bnf) -> NonterminalSet {
    deriving(bnf, false)
}

/// The productions that a start symbol leads to through those that `follow` allows.
pub(crate) fn reachable(bnf: &Bnf, follow: impl Fn(&[Symbol]) -> bool) -> BitSet<ProductionId> {
    let (mut reached, mut seen) = (BitSet::default(), NonterminalSet::default());
    let mut pending = bnf.starts.clone();
    while let Some(production) = pending.pop() {
        let rhs = &bnf.productions[production].rhs;
        if follow(rhs) {
            reached.insert(production);
            for used in rhs.iter().filter_map(|symbol| symbol.nonterminal()).filter(|&used| seen.insert(used)) {
                pending.extend(&bnf.nonterminals[used].productions);
            }
        }
    }
    reached
}

/// The productions that take part in some sentence.
pub(crate) fn useful(bnf: &Bnf) -> BitSet<ProductionId> {
    let productive = productive(bnf);
    reachable(bnf, |rhs| rhs.iter().filter_map(|symbol| symbol.nonterminal()).all(|used| productive.contains(used)))
}

/// Grows each set by those that flow into it, until none grows.
pub(crate) fn propagate<I: crate::base::ids::Id>(
    sets: &mut IdVec<NonterminalId, BitSet<I>>,
    flows_to: &IdVec<NonterminalId, Few<NonterminalId>>,
) {
    let flows = |id: &NonterminalId| !flows_to[*id].is_empty();
    let mut pending: Vec<NonterminalId> = sets.ids().filter(|id| flows(id) && !sets[*id].is_empty()).collect();
    while let Some(from) = pending.pop() {
        let set = sets[from].clone();
        for &to in &flows_to[from] {
            if sets[to].add_all(&set) && flows(&to) {
                pending.push(to);
            }
        }
    }
}

/// What each nonterminal can start with.
pub(crate) struct Firsts {
    pub(crate) nullable: NonterminalSet,
    pub(crate) tokens: IdVec<NonterminalId, TokenSet>,
}

impl Firsts {
    pub(crate) fn new(bnf: &Bnf) -> Self {
        let nullable = nullable(bnf);
        let mut tokens = bnf.nonterminals.map(|_| TokenSet::default());
        let mut flows_to = bnf.nonterminals.map(|_| Few::new());
        for production in bnf.productions.values() {
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Token(token) => drop(tokens[production.lhs].insert(token)),
                    Symbol::Nonterminal(inner) => flows_to[inner].push(production.lhs),
                }
                if !symbol.nonterminal().is_some_and(|inner| nullable.contains(inner)) {
                    break;
                }
            }
        }
        propagate(&mut tokens, &flows_to);
        Firsts { nullable, tokens }
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable.contains(nonterminal))
    }

    /// What `symbols` can start with, and whether they can be empty.
    pub(crate) fn of(&self, symbols: &[Symbol]) -> (TokenSet, bool) {
        let mut first = TokenSet::default();
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) => first.insert(token),
                Symbol::Nonterminal(nonterminal) => first.add_all(&self.tokens[nonterminal]),
            };
            if !self.is_nullable(symbol) {
                return (first, false);
            }
        }
        (first, true)
    }
}

/// The tokens that can follow each nonterminal anywhere.
pub(crate) fn follows(bnf: &Bnf, firsts: &Firsts) -> IdVec<NonterminalId, TokenSet> {
    let mut follows = bnf.nonterminals.map(|_| TokenSet::default());
    let mut ends = bnf.nonterminals.map(|_| Vec::new());
    for production in bnf.productions.values() {
        for (position, inner) in
            production.rhs.iter().enumerate().filter_map(|(position, symbol)| Some((position, symbol.nonterminal()?)))
        {
            let (first, is_nullable) = firsts.of(&production.rhs[position + 1..]);
            follows[inner].add_all(&first);
            ends[production.lhs].extend(is_nullable.then_some((inner, &production.not_before)));
        }
    }
    let mut pending: Vec<NonterminalId> = follows.ids().rev().collect();
    while let Some(outer) = pending.pop() {
        let tokens = follows[outer].clone();
        pending.extend(
            ends[outer]
                .iter()
                .filter(|(inner, except)| follows[*inner].add_except(&tokens, except))
                .map(|&(inner, _)| inner),
        );
    }
    follows
}

/// For each nonterminal, those that it can derive with nothing beside them, each with the production that does so.
pub(crate) fn derived_alone(bnf: &Bnf) -> IdVec<NonterminalId, Vec<(ProductionId, NonterminalId)>> {
    let nullable = nullable(bnf);
    let mut edges = bnf.nonterminals.map(|_| Vec::new());
    for (id, production) in bnf.productions.iter() {
        let is_solid = |symbol: &&Symbol| !symbol.nonterminal().is_some_and(|inner| nullable.contains(inner));
        let solid: Few<Symbol> = production.rhs.iter().filter(is_solid).take(2).copied().collect();
        let alone = match solid.len() {
            0 => &production.rhs[..],
            1 => &solid[..],
            _ => &[],
        };
        edges[production.lhs].extend(alone.iter().filter_map(|symbol| Some((id, symbol.nonterminal()?))));
    }
    edges
}

/// Disjoint cycles of productions by which a nonterminal derives just itself. Every cyclic part has one.
pub(crate) fn cycles(bnf: &Bnf) -> Vec<Vec<ProductionId>> {
    let mut edges = derived_alone(bnf);
    let (mut cycles, mut done, mut on_path) = (Vec::new(), NonterminalSet::default(), bnf.nonterminals.map(|_| None));
    for root in bnf.nonterminals.ids() {
        // Each step is a nonterminal and the production by which the path leaves it.
        let mut path: Few<(NonterminalId, Option<ProductionId>)> = Few::from_slice(&[(root, None)]);
        while let Some(&(at, _)) = path.last() {
            let depth = path.len() - 1;
            on_path[at] = Some(depth);
            let Some((production, next)) = edges[at].pop().filter(|_| !done.contains(at)) else {
                done.insert(at);
                path.pop();
                continue;
            };
            path[depth].1 = Some(production);
            match on_path[next] {
                _ if done.contains(next) => {}
                Some(start) => {
                    done.extend(path[start..].iter().map(|&(member, _)| member));
                    cycles.push(path.drain(start..).filter_map(|(_, production)| production).collect());
                }
                None => path.push((next, None)),
            }
        }
    }
    cycles
}
