//! What one construction keeps for the next, and how a grammar that has grown differs from the one before.
//!
//! New productions change only the cores that unfold their nonterminal. The others are copied by [`super::factor`],
//! and [`super::frontiers`] starts from the old solution. The result is the same as from nothing, numbers and all.

use std::sync::Arc;

use super::{ClassId, Core, CoreId, Members, Nf3, Targets};
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec};
use crate::base::{Few, OrderedSet};
use crate::construct::nf1::{AuxId, Auxiliary, Nf1};
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::{Bnf, NonterminalId, Production, ProductionId, Symbol, TokenSet};

/// The classes before any is split, so that class `n` has core `n`.
pub(crate) struct Kept {
    auxiliaries: IdVec<AuxId, Auxiliary>,
    cores: Arc<IdVec<CoreId, Core>>,
    pub(super) classes: IdVec<ClassId, Merged>,
    by_members: Arc<OrderedSet<Members>>,
}

/// A class before it has decided anything.
pub(super) struct Merged {
    pub(super) targets: Targets,
    pub(super) frontiers: Few<TokenSet, 1>,
}

/// The new ids of all that an earlier grammar had. Its tokens keep theirs.
pub(crate) struct Growth<'a> {
    pub(super) kept: &'a Kept,
    pub(super) nonterminals: IdVec<NonterminalId, NonterminalId>,
    pub(super) productions: IdVec<ProductionId, ProductionId>,
    pub(super) auxiliaries: IdVec<AuxId, AuxId>,
    earlier_auxiliaries: IdVec<AuxId, Option<AuxId>>,
    /// The productions that are new, or in which some rest can start otherwise.
    changed: BitSet<ProductionId>,
    /// Their nonterminals.
    pub(super) touched: NonterminalSet,
}

impl Kept {
    pub(crate) fn new(merged: &Nf3<'_>) -> Self {
        let nf1 = &merged.nf2.nf1;
        Kept {
            auxiliaries: nf1.auxiliaries.clone(),
            cores: Arc::clone(&merged.cores),
            classes: merged.classes.map(|class| Merged {
                targets: Targets::from_slice(&class.targets),
                frontiers: class.frontiers.clone(),
            }),
            by_members: Arc::clone(&merged.by_members),
        }
    }
}

/// For each of `old`, its place among `new`, if all are found there in order.
fn places<I: Id, T>(old: &IdVec<I, T>, new: &IdVec<I, T>, is_same: impl Fn(&T, &T) -> bool) -> Option<IdVec<I, I>> {
    let mut later = new.iter();
    old.values().map(|old| later.find(|(_, new)| is_same(old, new)).map(|(id, _)| id)).collect()
}

fn renamed(symbol: Symbol, nonterminals: &IdVec<NonterminalId, NonterminalId>) -> Symbol {
    symbol.nonterminal().map_or(symbol, |old| Symbol::Nonterminal(nonterminals[old]))
}

impl<'a> Growth<'a> {
    /// `None` unless the grammar of `nf1` has all the productions of `bnf`, in order, and restricts them as before.
    pub(crate) fn new(bnf: &Bnf, kept: &'a Kept, nf1: &Nf1<'_>) -> Option<Self> {
        let nonterminals = places(&bnf.nonterminals, &nf1.bnf.nonterminals, |old, new| old.name == new.name)?;
        let old_tokens = bnf.all_tokens();
        let agrees = |old: &TokenSet, new: &TokenSet| old == new || *old == new.intersection(&old_tokens);
        let is_same = |old: &Production, new: &Production| {
            nonterminals[old.lhs] == new.lhs
                && old.rhs.iter().map(|&symbol| renamed(symbol, &nonterminals)).eq(new.rhs.iter().copied())
                && agrees(&old.not_before, &new.not_before)
                && agrees(&old.blocks, &new.blocks)
        };
        let productions = places(&bnf.productions, &nf1.bnf.productions, is_same)?;
        if !bnf.starts.iter().map(|&start| &productions[start]).eq(nf1.bnf.starts.get(..bnf.starts.len())?) {
            return None;
        }

        let auxiliaries = kept.auxiliaries.map(|old| nf1.auxiliary(productions[old.production], old.position));
        let mut earlier_auxiliaries = nf1.auxiliaries.map(|_| None);
        let survivors: BitSet<ProductionId> = productions.values().copied().collect();
        let mut changed: BitSet<ProductionId> =
            nf1.bnf.productions.ids().filter(|&id| !survivors.contains(id)).collect();
        for (id, old) in kept.auxiliaries.iter() {
            let new = &nf1.auxiliaries[auxiliaries[id]];
            earlier_auxiliaries[auxiliaries[id]] = Some(id);
            if (&old.first, old.is_nullable) != (&new.first, new.is_nullable) {
                changed.insert(new.production);
            }
        }
        let touched = changed.iter().map(|id| nf1.bnf.productions[id].lhs).collect();
        Some(Growth { kept, nonterminals, productions, auxiliaries, earlier_auxiliaries, changed, touched })
    }

    pub(super) fn symbol(&self, old: Symbol) -> Symbol {
        renamed(old, &self.nonterminals)
    }

    /// The old class with these members.
    pub(super) fn earlier(&self, members: &[AuxId]) -> Option<ClassId> {
        let old: Option<Members> = members.iter().map(|&member| self.earlier_auxiliaries[member]).collect();
        self.kept.by_members.get_index_of(&old?).map(ClassId::new)
    }

    pub(super) fn core(&self, old: ClassId) -> &'a Core {
        &self.kept.cores[CoreId(old.0)]
    }

    /// Whether the production that the old auxiliary is a part of has changed.
    pub(super) fn has_changed(&self, old: AuxId) -> bool {
        self.changed.contains(self.productions[self.kept.auxiliaries[old].production])
    }
}
