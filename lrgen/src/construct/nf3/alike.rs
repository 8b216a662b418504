//! Sorts the tokens that can come next into sets that are alike, so that a long lookahead studies one of each.
//!
//! Two tokens are alike at some point if, wherever one can be matched there, a production that differs only in that
//! place matches the other. Any tree with one then has a twin with the other, so they lead to the same decisions.

use rustc_hash::FxHashMap;

use super::{ClassId, Nf3};
use crate::base::ids::IdVec;
use crate::base::{OrderedMap, OrderedSet};
use crate::construct::nf1::AuxId;
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol, TokenSet};
use crate::read::model::TokenId;

/// A production with one of its symbols left out.
#[derive(PartialEq, Eq, Hash)]
struct Gap<'a> {
    lhs: NonterminalId,
    around: [&'a [Symbol]; 2],
    restrictions: [&'a TokenSet; 2],
}

/// The numbers of some gaps, in order.
type Gaps = Vec<usize>;

pub(super) struct Likeness<'a> {
    nf3: &'a Nf3<'a>,
    gaps: OrderedSet<Gap<'a>>,
    known: FxHashMap<(ClassId, Symbol), Gaps>,
    /// For each token, the productions whose restrictions name it.
    barred_by: IdVec<TokenId, Vec<(ProductionId, bool)>>,
}

impl<'a> Likeness<'a> {
    pub(super) fn new(nf3: &'a Nf3<'a>) -> Self {
        let bnf = nf3.nf2.nf1.bnf;
        let mut barred_by = bnf.terminals.map(|_| Vec::new());
        for (id, production) in bnf.productions.iter() {
            production.not_before.iter().for_each(|token| barred_by[token].push((id, false)));
            production.blocks.iter().for_each(|token| barred_by[token].push((id, true)));
        }
        Likeness { nf3, gaps: OrderedSet::default(), known: FxHashMap::default(), barred_by }
    }

    /// The tokens that any of `classes` shifts, in sets, in the order of their first members.
    pub(super) fn next_tokens(&mut self, classes: &OrderedSet<ClassId>, work: &mut usize) -> Vec<TokenSet> {
        let nf3 = self.nf3;
        let mut gaps_of = self.barred_by.map(|_| Gaps::new());
        for &class in classes {
            for token in nf3.steps(class).filter_map(|(symbol, _)| symbol.token()) {
                gaps_of[token].extend(self.filled_by(class, Symbol::Token(token)));
                *work += 1;
            }
        }
        let mut sets: OrderedMap<_, TokenSet> = OrderedMap::default();
        for (token, gaps) in gaps_of.iter().filter(|(_, gaps)| !gaps.is_empty()) {
            let mut gaps = gaps.clone();
            gaps.sort_unstable();
            gaps.dedup();
            sets.entry((gaps, token == TokenId::END, &self.barred_by[token])).or_default().insert(token);
        }
        sets.into_values().collect()
    }

    /// The gaps that `symbol` fills in `class`. Where it is a whole production, they are those of that rule.
    fn filled_by(&mut self, class: ClassId, symbol: Symbol) -> &Gaps {
        if !self.known.contains_key(&(class, symbol)) {
            let (mut symbols, mut gaps, mut next) = (OrderedSet::from_iter([symbol]), Gaps::new(), 0);
            while let Some(&symbol) = symbols.get_index(next) {
                let members = self.nf3.target(class, symbol).map_or(&[][..], |target| &self.nf3.core(target).members);
                for gap in members.iter().map(|&member| gap_before(self.nf3, member)) {
                    if gap.around == [[]; 2] && gap.restrictions.iter().all(|tokens| tokens.is_empty()) {
                        symbols.insert(Symbol::Nonterminal(gap.lhs));
                    } else {
                        gaps.push(self.gaps.insert_full(gap).0);
                    }
                }
                next += 1;
            }
            self.known.insert((class, symbol), gaps);
        }
        &self.known[&(class, symbol)]
    }
}

fn gap_before<'a>(nf3: &'a Nf3<'a>, member: AuxId) -> Gap<'a> {
    let auxiliary = &nf3.nf2.nf1.auxiliaries[member];
    let production = &nf3.nf2.nf1.bnf.productions[auxiliary.production];
    Gap {
        lhs: production.lhs,
        around: [&production.rhs[..auxiliary.position - 1], &production.rhs[auxiliary.position..]],
        restrictions: [&production.not_before, &production.blocks],
    }
}
