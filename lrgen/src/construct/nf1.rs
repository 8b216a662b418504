//! Pepper's first normal form: short productions.
//!
//! `A → x y ⟨n⟩` becomes `A → x Z1`, `Z1 → y Z2` and `Z2 → ⟨n⟩ Â`, where `Â` stands for whatever may follow `A`.

use crate::base::ids::{IdVec, id};
use crate::lower::bnf::analysis::Firsts;
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet};

id!(
    /// An auxiliary nonterminal `Z`. Those of one production are numbered in a row.
    AuxId
);

/// The right-hand side of a production in NF1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Short {
    /// `x Z`
    Step(Symbol, AuxId),
    /// `⟨n⟩ Â`
    Finish(ProductionId),
}

#[derive(Clone)]
pub(crate) struct Auxiliary {
    /// Its one production.
    pub(crate) body: Short,
    /// The production that it is the rest of, and how many symbols come before it.
    pub(crate) production: ProductionId,
    pub(crate) position: usize,
    /// The tokens that it can start with, and whether it can reach its rule number without any.
    pub(crate) first: TokenSet,
    pub(crate) is_nullable: bool,
}

pub(crate) struct Nf1<'a> {
    pub(crate) bnf: &'a Bnf,
    /// The productions of the grammar's own nonterminals.
    pub(crate) heads: IdVec<NonterminalId, Vec<(ProductionId, Short)>>,
    pub(crate) auxiliaries: IdVec<AuxId, Auxiliary>,
    /// For each start symbol `s`, the auxiliary `Z → s Z'` that derives a whole input.
    pub(crate) starts: Vec<AuxId>,
    /// The auxiliary at the end of each production that is not empty.
    lasts: IdVec<ProductionId, AuxId>,
}

impl<'a> Nf1<'a> {
    pub(crate) fn new(bnf: &'a Bnf) -> Self {
        let firsts = Firsts::new(bnf);
        let mut nf1 = Nf1 {
            bnf,
            heads: bnf.nonterminals.map(|_| Vec::new()),
            auxiliaries: IdVec::with_capacity(
                bnf.productions.values().map(|own| own.rhs.len()).sum::<usize>() + bnf.starts.len(),
            ),
            starts: Vec::new(),
            lasts: bnf.productions.map(|_| AuxId(0)),
        };
        for (id, production) in bnf.productions.iter().filter(|(id, _)| !bnf.starts.contains(id)) {
            let head = match production.rhs.first() {
                Some(&symbol) => Short::Step(symbol, nf1.shorten(id, 1, &firsts)),
                None => Short::Finish(id),
            };
            nf1.heads[production.lhs].push((id, head));
        }
        nf1.starts = bnf.starts.iter().map(|&start| nf1.shorten(start, 0, &firsts)).collect();
        nf1
    }

    /// Makes the auxiliaries for the rest of `production` from `from` on, and gives the first.
    fn shorten(&mut self, production: ProductionId, from: usize, firsts: &Firsts) -> AuxId {
        let (rhs, head) = (&self.bnf.productions[production].rhs, self.auxiliaries.next_id());
        for position in from..=rhs.len() {
            let next = AuxId(self.auxiliaries.next_id().0 + 1);
            let body = rhs.get(position).map_or(Short::Finish(production), |&symbol| Short::Step(symbol, next));
            let (first, is_nullable) = firsts.of(&rhs[position..]);
            self.lasts[production] =
                self.auxiliaries.push(Auxiliary { body, production, position, first, is_nullable });
        }
        head
    }

    /// The auxiliary for the rest of `production` from `position` on.
    pub(crate) fn auxiliary(&self, production: ProductionId, position: usize) -> AuxId {
        AuxId(self.lasts[production].0 - (self.bnf.productions[production].rhs.len() - position) as u32)
    }

    /// The tokens that are taken out of the continuation at the end of `aux`.
    pub(crate) fn not_before(&self, aux: AuxId) -> &'a TokenSet {
        &self.bnf.productions[self.auxiliaries[aux].production].not_before
    }

    /// The symbols that `aux` derives before its rule number.
    pub(crate) fn rest(&self, aux: AuxId) -> &'a [Symbol] {
        let Auxiliary { production, position, .. } = self.auxiliaries[aux];
        &self.bnf.productions[production].rhs[position..]
    }
}
