//! Finds the separators that a list may do without, such as the last comma in `{1, 2,}`.

use lrrt::Kind;
use rustc_hash::FxHashSet;

use crate::base::ids::IdVec;
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol, TokenSet};
use crate::lower::{Helper, Lowered, Mark};

/// Each kind of node, with each token that both parts the elements of a list among its children and is optional there.
pub(super) fn loose(lowered: &Lowered, makes: &IdVec<ProductionId, Option<Kind>>) -> FxHashSet<(Kind, Kind)> {
    let bnf = &lowered.bnf;
    let all: FxHashSet<(NonterminalId, &[Symbol])> =
        bnf.productions.values().map(|own| (own.lhs, &own.rhs[..])).collect();
    let parting: IdVec<ProductionId, TokenSet> = bnf.productions.ids().map(|id| parting(lowered, id)).collect();
    let separators = parting.values().fold(TokenSet::default(), |all, own| all.union(own));
    let optional = bnf.productions.map(|production| -> TokenSet {
        let (lhs, rhs) = (production.lhs, &production.rhs);
        // A tail is never empty, so it is its user that can do without it.
        let is_tail = rhs.len() == 1 && matches!(lowered.helpers.get(&lhs), Some(Helper::Tail(_)));
        let is_optional = |at: usize| is_tail || all.contains(&(lhs, &[&rhs[..at], &rhs[at + 1..]].concat()));
        let tokens = rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.token()?)));
        tokens.filter(|&(at, token)| separators.contains(token) && is_optional(at)).map(|(_, token)| token).collect()
    });
    let mut loose = FxHashSet::default();
    for (id, kind) in makes.iter().filter_map(|(id, kind)| Some((id, (*kind)?))) {
        let (mut pending, mut seen) = (vec![id], FxHashSet::default());
        let (mut parts, mut may_lack) = (TokenSet::default(), TokenSet::default());
        while let Some(next) = pending.pop() {
            parts.add_all(&parting[next]);
            may_lack.add_all(&optional[next]);
            let inner = bnf.productions[next].rhs.iter().filter_map(|symbol| symbol.nonterminal());
            let spliced = inner.filter(|&inner| seen.insert(inner)).flat_map(|inner| bnf.productions_of(inner));
            pending.extend(spliced.map(|(id, _)| id).filter(|&id| makes[id].is_none() && !is_bracket(lowered, id)));
        }
        loose.extend(parts.intersection(&may_lack).iter().map(|token| (kind, Kind(token.0))));
    }
    loose
}

fn is_bracket(lowered: &Lowered, id: ProductionId) -> bool {
    lowered.marks(&lowered.bnf.productions[id]).contains(&Mark::Drop)
}

/// The separators of `{x ","}+`; and the token of `("," x)+`, `(x ",")+` and the same written by recursion.
fn parting(lowered: &Lowered, id: ProductionId) -> TokenSet {
    let production = &lowered.bnf.productions[id];
    let repeats = production.rhs.len() == 3 && production.rhs.contains(&Symbol::Nonterminal(production.lhs));
    let symbols = production.rhs.iter().zip(lowered.marks(production));
    symbols.filter(|(_, mark)| repeats || **mark == Mark::Separator).filter_map(|(symbol, _)| symbol.token()).collect()
}
