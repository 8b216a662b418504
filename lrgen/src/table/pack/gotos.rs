//! Shares goto columns between chains.
//!
//! A reduction holds its commonest target, and an origin's row holds a cell only where the chain ends elsewhere. If
//! the origin leaves the chain early, a second cell says where. Chains that agree on their common origins share cells.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::chains::Chain;
use crate::base::bits::BitSet;
use crate::base::{Few, OrderedMap};
use crate::construct::automaton::StateId;
use crate::lower::bnf::{Bnf, NonterminalId};

/// The target of a chain, and the nonterminal at which it is left early, if it is.
type Exit = (StateId, Option<NonterminalId>);

pub(super) struct GotoColumn {
    pub(super) default: StateId,
    /// Each origin's target, and the symbol at which it leaves any chain.
    pub(super) ends: BTreeMap<StateId, Exit>,
    /// Whether a chain with units uses it, and so reads the column after it.
    pub(super) has_stops: bool,
}

#[derive(Default)]
pub(super) struct Gotos {
    pub(super) columns: Vec<GotoColumn>,
    /// The columns in which a state is a target.
    with_target: FxHashMap<StateId, Few<usize, 2>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Goto {
    Direct(StateId),
    Column(usize),
}

/// How many of the columns that have a chain's commonest target are tried.
const CANDIDATES: usize = 16;

impl Gotos {
    /// The cheapest place for `chain`, and how many cells it adds. `Err` is a new column with that default.
    fn cheapest(&self, chain: &Chain) -> (Result<Goto, StateId>, usize) {
        if let [first, others @ ..] = &chain.ends[..]
            && others.iter().all(|end| end.target == first.target)
        {
            return (Ok(Goto::Direct(first.target)), 0);
        }
        let mut counts: OrderedMap<StateId, usize> = OrderedMap::default();
        for alike in chain.ends.chunk_by(|one, other| one.target == other.target) {
            *counts.entry(alike[0].target).or_default() += alike.len();
        }
        let (&commonest, &count) = counts.iter().max_by_key(|(_, count)| **count).expect("a reduction has an origin");

        let leaves = |taken: usize| taken < chain.units.len();
        let cost_in = |column: &GotoColumn| {
            chain.ends.iter().try_fold(0, |cost, end| match column.ends.get(&end.origin) {
                Some(&(target, stop)) => {
                    (target == end.target).then_some(cost + usize::from(leaves(end.taken) && stop.is_none()))
                }
                None => Some(cost + usize::from(end.target != column.default) + usize::from(leaves(end.taken))),
            })
        };
        let candidates = self.with_target.get(&commonest).into_iter().flatten().take(CANDIDATES);
        let shared = candidates.filter_map(|&index| Some((Ok(Goto::Column(index)), cost_in(&self.columns[index])?)));
        let alone =
            (Err(commonest), chain.ends.len() - count + chain.ends.iter().filter(|end| leaves(end.taken)).count());
        shared.chain([alone]).min_by_key(|&(_, cost)| cost).unwrap_or(alone)
    }

    /// Numbers the columns from 0, and gives how many numbers that takes. Columns share a number where neither is
    /// looked up in a row in which the other has a cell. Few numbers keep the cells narrow.
    pub(super) fn overlay(&self) -> (Vec<usize>, usize) {
        // For each number, the rows that look it up and those that have a cell in it.
        let mut numbers: Vec<[BitSet<StateId>; 2]> = Vec::new();
        let place = |column: &GotoColumn| {
            // The highest comes first, so that a set grows only once.
            let rows = |has_cell: &dyn Fn(&Exit) -> bool| -> BitSet<StateId> {
                column.ends.iter().rev().filter(|(_, end)| has_cell(end)).map(|(&origin, _)| origin).collect()
            };
            let mut parts = vec![[rows(&|_| true), rows(&|end| end.0 != column.default)]];
            parts.extend(column.has_stops.then(|| [rows(&|_| true), rows(&|end| end.1.is_some())]));

            let fits = |first: &usize| {
                parts
                    .iter()
                    .zip(&numbers[*first..])
                    .all(|(own, other)| !own[0].intersects(&other[1]) && !own[1].intersects(&other[0]))
            };
            let first = (0..numbers.len()).find(fits).unwrap_or(numbers.len());
            numbers.resize_with(numbers.len().max(first + parts.len()), Default::default);
            for (own, all) in parts.iter().flatten().zip(numbers[first..].iter_mut().flatten()) {
                all.add_all(own);
            }
            first
        };
        (self.columns.iter().map(place).collect(), numbers.len())
    }

    pub(super) fn cost(&self, chain: &Chain) -> usize {
        self.cheapest(chain).1
    }

    pub(super) fn place(&mut self, chain: &Chain, bnf: &Bnf) -> Goto {
        let index = match self.cheapest(chain).0 {
            Ok(Goto::Column(index)) => index,
            Ok(direct) => return direct,
            Err(default) => {
                self.columns.push(GotoColumn { default, ends: BTreeMap::new(), has_stops: false });
                self.columns.len() - 1
            }
        };
        let column = &mut self.columns[index];
        column.has_stops |= !chain.units.is_empty();
        for end in &chain.ends {
            let (_, stop) = column.ends.entry(end.origin).or_insert((end.target, None));
            *stop = stop.or(chain.symbol(bnf, end.taken));
        }
        for alike in chain.ends.chunk_by(|one, other| one.target == other.target) {
            let columns = self.with_target.entry(alike[0].target).or_default();
            if !columns.contains(&index) {
                columns.push(index);
            }
        }
        Goto::Column(index)
    }
}
