//! Orders the nonterminals so that each comes after those that it can derive alone, and finds the cycles among them.

use super::analysis::{NonterminalSet, derived_alone};
use super::{Bnf, NonterminalId, ProductionId};
use crate::base::bits::BitSet;
use crate::base::ids::IdVec;

pub(crate) struct Strata {
    /// Each nonterminal's place in that order.
    pub(crate) ranks: IdVec<NonterminalId, u32>,
    /// Every production that lies on a cycle.
    pub(crate) cyclic: BitSet<ProductionId>,
}

impl Strata {
    /// By Kosaraju's two searches for strongly connected components.
    pub(crate) fn new(bnf: &Bnf) -> Self {
        let inner = derived_alone(bnf);
        let mut outer = bnf.nonterminals.map(|_| Vec::new());
        for (from, edges) in inner.iter() {
            edges.iter().for_each(|&(_, to)| outer[to].push(from));
        }
        let (mut ranks, mut leaders) = (bnf.nonterminals.map(|_| 0), bnf.nonterminals.map(|_| None));
        let mut next_rank = 0;
        for leader in finishing_order(outer).into_iter().rev() {
            let mut pending = vec![leader];
            while let Some(member) = pending.pop() {
                if leaders[member].is_none() {
                    (leaders[member], ranks[member], next_rank) = (Some(leader), next_rank, next_rank + 1);
                    pending.extend(inner[member].iter().map(|&(_, to)| to));
                }
            }
        }
        let mut cyclic = BitSet::default();
        for (from, edges) in inner.iter() {
            cyclic.extend(
                edges.iter().filter(|&&(_, to)| leaders[to] == leaders[from]).map(|&(production, _)| production),
            );
        }
        Strata { ranks, cyclic }
    }
}

fn finishing_order(mut edges: IdVec<NonterminalId, Vec<NonterminalId>>) -> Vec<NonterminalId> {
    let (mut order, mut seen) = (Vec::new(), NonterminalSet::default());
    for root in edges.ids().collect::<Vec<_>>() {
        let mut path = Vec::from_iter(seen.insert(root).then_some(root));
        while let Some(&at) = path.last() {
            match edges[at].pop() {
                Some(next) => path.extend(seen.insert(next).then_some(next)),
                None => order.extend(path.pop()),
            }
        }
    }
    order
}
