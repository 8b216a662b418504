//! Pepper's second normal form: every production starts with a terminal or a rule number.
//!
//! A leading nonterminal `B` is unfolded. `Z → B Z'` becomes, for each production `C → t Z1` of a nonterminal `C`
//! that a `B` can start with, `Z → t Z1 [B/C] Z'`. The new nonterminal `[B/C]` derives the rest of a `B` after its
//! first `C`: for `D → C Z2` it has `[B/C] → Z2 [B/D]`, and `[B/B]` may be left out. That turns left recursion into
//! right recursion where `B` is used, and adds no empty production. `Z → C Z2 [B/D] Z'` is kept too, and gives the
//! gotos.
//!
//! All uses of `B` share one unfolding, so the value is about as large as the grammar.

use crate::base::OrderedMap;
use crate::base::ids::IdVec;
use crate::construct::nf1::{AuxId, Nf1, Short};
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol, TokenSet};

pub(crate) struct Nf2<'a> {
    pub(crate) nf1: Nf1<'a>,
    /// For each `B` that an auxiliary leads with, every `[B/C]`, ordered by `C`.
    unfoldings: IdVec<NonterminalId, Vec<Corner>>,
}

/// The nonterminal `[B/C]`, with as much of its language as a frontier needs.
pub(crate) struct Corner {
    /// `C`.
    pub(crate) nonterminal: NonterminalId,
    /// The tokens that it can start with.
    pub(crate) first: TokenSet,
    /// The tokens that it can be empty before.
    pub(crate) empty_before: TokenSet,
}

/// A nonterminal of NF2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Part {
    Aux(AuxId),
    /// `[B/C]`.
    Rest(NonterminalId, NonterminalId),
}

/// What a production of NF2 starts with. Those that start with a nonterminal are the kept ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lead {
    Symbol(Symbol),
    Finish(ProductionId),
}

impl<'a> Nf2<'a> {
    pub(crate) fn new(nf1: Nf1<'a>) -> Self {
        let mut unfoldings: IdVec<NonterminalId, Vec<Corner>> = nf1.heads.map(|_| Vec::new());
        let every_token = nf1.bnf.all_tokens();
        for auxiliary in nf1.auxiliaries.values() {
            if let Short::Step(Symbol::Nonterminal(leading), _) = auxiliary.body
                && unfoldings[leading].is_empty()
            {
                unfoldings[leading] = unfold(&nf1, leading, &every_token);
            }
        }
        Nf2 { nf1, unfoldings }
    }

    /// Each `[B/C]` for `B` = `leading`.
    pub(crate) fn corners(&self, leading: NonterminalId) -> &[Corner] {
        &self.unfoldings[leading]
    }

    /// The productions of `part`, written out.
    pub(crate) fn productions(&self, part: Part) -> Vec<(Lead, Vec<Part>)> {
        let split = |short: Short| match short {
            Short::Step(symbol, rest) => (Lead::Symbol(symbol), vec![Part::Aux(rest)]),
            Short::Finish(production) => (Lead::Finish(production), Vec::new()),
        };
        match part {
            Part::Aux(aux) => {
                let body = self.nf1.auxiliaries[aux].body;
                let Short::Step(Symbol::Nonterminal(leading), rest) = body else { return vec![split(body)] };
                let unfolded = self.climbing(leading, |head| vec![split(head)]).into_iter();
                unfolded
                    .map(|(lead, parts)| (lead, [parts, vec![Part::Aux(rest)]].concat()))
                    .chain([split(body)])
                    .collect()
            }
            Part::Rest(leading, corner) => self.climbing(leading, |head| match head {
                Short::Step(symbol, rest) if symbol == Symbol::Nonterminal(corner) => self.productions(Part::Aux(rest)),
                _ => Vec::new(),
            }),
        }
    }

    /// What `start` makes of each production of each corner `C` of `leading`, followed by the rest of `leading`.
    fn climbing(
        &self,
        leading: NonterminalId,
        start: impl Fn(Short) -> Vec<(Lead, Vec<Part>)>,
    ) -> Vec<(Lead, Vec<Part>)> {
        let heads = || {
            self.corners(leading).iter().flat_map(|corner| {
                self.nf1.heads[corner.nonterminal].iter().map(|&(_, head)| (corner.nonterminal, head))
            })
        };
        let is_left_recursive =
            heads().any(|(_, head)| matches!(head, Short::Step(symbol, _) if symbol == Symbol::Nonterminal(leading)));
        let mut productions = Vec::new();
        for (corner, (lead, parts)) in
            heads().flat_map(|(corner, head)| start(head).into_iter().map(move |production| (corner, production)))
        {
            productions.extend((corner == leading).then(|| (lead, parts.clone())));
            productions.extend(
                (corner != leading || is_left_recursive)
                    .then(|| (lead, [parts, vec![Part::Rest(leading, corner)]].concat())),
            );
        }
        productions
    }

    /// The tokens that `part` can start with, and those that it can be empty before. `[B/B]` counts as optional.
    #[cfg(feature = "cli")]
    pub(crate) fn frontier(&self, part: Part) -> (TokenSet, TokenSet) {
        match part {
            Part::Aux(aux) => {
                let auxiliary = &self.nf1.auxiliaries[aux];
                let empty_before =
                    auxiliary.is_nullable.then(|| self.nf1.bnf.all_tokens().difference(self.nf1.not_before(aux)));
                (auxiliary.first.clone(), empty_before.unwrap_or_default())
            }
            Part::Rest(leading, corner) => self
                .corner(leading, corner)
                .map(|corner| (corner.first.clone(), corner.empty_before.clone()))
                .unwrap_or_default(),
        }
    }

    pub(crate) fn corner(&self, leading: NonterminalId, nonterminal: NonterminalId) -> Option<&Corner> {
        let corners = self.corners(leading);
        corners.binary_search_by_key(&nonterminal, |corner| corner.nonterminal).ok().map(|index| &corners[index])
    }
}

fn unfold(nf1: &Nf1<'_>, leading: NonterminalId, every_token: &TokenSet) -> Vec<Corner> {
    let new = |nonterminal| Corner { nonterminal, first: TokenSet::default(), empty_before: TokenSet::default() };
    let mut corners = OrderedMap::from_iter([(leading, Corner { empty_before: every_token.clone(), ..new(leading) })]);
    let mut pending = vec![leading];
    while let Some(outer) = pending.pop() {
        let (outer_first, outer_empty) = (corners[&outer].first.clone(), corners[&outer].empty_before.clone());
        for &(_, head) in &nf1.heads[outer] {
            let Short::Step(Symbol::Nonterminal(inner), rest) = head else { continue };
            let mut grew = !corners.contains_key(&inner);
            let corner = corners.entry(inner).or_insert_with(|| new(inner));
            grew |= corner.first.add_all(&nf1.auxiliaries[rest].first);
            if nf1.auxiliaries[rest].is_nullable {
                grew |= corner.first.add_except(&outer_first, nf1.not_before(rest));
                grew |= corner.empty_before.add_except(&outer_empty, nf1.not_before(rest));
            }
            if grew && pending.last() != Some(&inner) {
                pending.push(inner);
            }
        }
    }
    corners.sort_unstable_keys();
    corners.into_values().collect()
}
