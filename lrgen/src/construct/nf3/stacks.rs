//! Runs the classes as a parser that takes every candidate, with all its stacks in one graph (after Tomita).
//!
//! The graph only grows, so a caller can go on from any set of tops more than once.

use rustc_hash::FxHashSet;

use super::{ClassId, Nf3, Slot};
use crate::base::Few;
use crate::base::OrderedMap;
use crate::base::ids::{IdVec, id};
use crate::lower::bnf::{ProductionId, Symbol};
use crate::read::model::TokenId;

id!(NodeId);

struct Node {
    class: ClassId,
    below: Vec<NodeId>,
}

pub(crate) struct Stacks<'a> {
    nf3: &'a Nf3<'a>,
    nodes: IdVec<NodeId, Node>,
    /// Steps taken so far.
    pub(crate) work: usize,
}

/// The nodes that reductions before one token have made.
#[derive(Default)]
struct Level {
    made: OrderedMap<ClassId, NodeId>,
    edges: FxHashSet<(NodeId, NodeId)>,
}

impl<'a> Stacks<'a> {
    pub(crate) fn new(nf3: &'a Nf3<'a>) -> Self {
        Stacks { nf3, nodes: IdVec::default(), work: 0 }
    }

    /// Every stack that there can be: node `n` stands for all that have class `n` on top.
    pub(crate) fn of_any_input(nf3: &'a Nf3<'a>, predecessors: &IdVec<ClassId, Few<ClassId>>) -> Self {
        let node = |(class, before): (ClassId, &Few<ClassId>)| Node {
            class,
            below: before.iter().map(|predecessor| NodeId(predecessor.0)).collect(),
        };
        Stacks { nf3, nodes: predecessors.iter().map(node).collect(), work: 0 }
    }

    /// The stack before any input.
    pub(crate) fn start(&mut self, start: usize) -> Vec<NodeId> {
        vec![self.nodes.push(Node { class: self.nf3.starts[start], below: Vec::new() })]
    }

    pub(crate) fn class(&self, node: NodeId) -> ClassId {
        self.nodes[node].class
    }

    /// Runs `work`, and frees the nodes that it makes.
    pub(crate) fn briefly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.nodes.len();
        let result = work(self);
        self.nodes.truncate(count);
        result
    }

    /// `tops`, and all that reductions make of them. With a token, only those that it can follow and that `allows`.
    pub(crate) fn reduce(
        &mut self,
        tops: &[NodeId],
        next: Option<TokenId>,
        allows: &dyn Fn(ProductionId) -> bool,
    ) -> Vec<NodeId> {
        let (nf3, mut level) = (self.nf3, Level::default());
        let fits = |class: ClassId, production: ProductionId, slot: Slot| {
            let not_before = &nf3.nf2.nf1.bnf.productions[production].not_before;
            next.is_none_or(|token| nf3.frontier(class, slot).contains(token) && !not_before.contains(token))
        };
        // An edge that comes late may lie on a path that was already followed, so go round until none comes.
        let mut edge_count = usize::MAX;
        while std::mem::replace(&mut edge_count, level.edges.len()) != level.edges.len() {
            let mut index = 0;
            while let Some(&top) = tops.get(index).or_else(|| Some(level.made.get_index(index - tops.len())?.1)) {
                let class = self.nodes[top].class;
                for &(production, slot) in &nf3.core(class).finishes {
                    if fits(class, production, slot) && allows(production) {
                        self.reduce_by(production, top, &mut level);
                    }
                }
                index += 1;
            }
        }
        tops.iter().chain(level.made.values()).copied().collect()
    }

    fn reduce_by(&mut self, production: ProductionId, top: NodeId, level: &mut Level) {
        let production = &self.nf3.nf2.nf1.bnf.productions[production];
        let mut origins = vec![top];
        for _ in &production.rhs {
            origins = origins.iter().flat_map(|&node| &self.nodes[node].below).copied().collect();
            self.work += origins.len();
            origins.sort_unstable();
            origins.dedup();
        }
        for origin in origins {
            self.step(origin, Symbol::Nonterminal(production.lhs), level);
        }
    }

    /// The tops after `token`, which are none if no stack takes it.
    pub(crate) fn shift(&mut self, tops: &[NodeId], token: TokenId) -> Vec<NodeId> {
        let mut level = Level::default();
        tops.iter().for_each(|&top| self.step(top, Symbol::Token(token), &mut level));
        level.made.into_values().collect()
    }

    fn step(&mut self, from: NodeId, symbol: Symbol, level: &mut Level) {
        self.work += 1;
        let Some(class) = self.nf3.target(self.nodes[from].class, symbol) else { return };
        let node = *level.made.entry(class).or_insert_with(|| self.nodes.push(Node { class, below: Vec::new() }));
        if level.edges.insert((node, from)) {
            self.nodes[node].below.push(from);
        }
    }
}
