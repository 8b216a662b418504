//! The graph-structured stack, which stands on the plain one.
//!
//! A node's id below `first_level` is an entry of the plain stack. A state gets a node only if something will stand on
//! it; one that just reduces is passed through.

use alloc::vec::Vec;

use crate::derivations::{NONE, OLD, Ref};
use crate::parser::overlay::Overlay;

pub(super) type NodeId = u32;

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) state: u32,
    pub(super) level: u32,
    /// Its newest edge.
    pub(super) edge: Edge,
    /// The newest of the reductions that have come through it at its own level, and so must see its later edges too.
    pub(super) waiter: u32,
    /// Whether more than one stack is known to lie under it.
    is_branched: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) below: NodeId,
    pub(super) value: Ref,
    /// The index of the node's edge before this one.
    older: u32,
}

#[derive(Clone, Default)]
pub(super) struct Graph {
    /// How many slots of the plain stack count, and the states above those.
    shared: u32,
    own: Vec<u32>,
    first_level: u32,
    nodes: Vec<Node>,
    older_edges: Vec<Edge>,
}

impl Graph {
    /// Gives the node on top.
    pub(super) fn start(&mut self, stack: &Overlay) -> NodeId {
        self.own.clone_from(&stack.own);
        self.own.push(stack.head_state);
        (self.shared, self.first_level) = (stack.shared as u32, (stack.shared + self.own.len()) as u32);
        self.truncate((0, 0));
        self.first_level - 1
    }

    pub(super) fn size(&self) -> (usize, usize) {
        (self.nodes.len(), self.older_edges.len())
    }

    pub(super) fn truncate(&mut self, (nodes, edges): (usize, usize)) {
        self.nodes.truncate(nodes);
        self.older_edges.truncate(edges);
    }

    #[inline(always)]
    pub(super) fn next_id(&self) -> NodeId {
        self.first_level + self.nodes.len() as u32
    }

    #[inline(always)]
    pub(super) fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(id.wrapping_sub(self.first_level) as usize)
    }

    #[inline(always)]
    pub(super) fn node_mut(&mut self, id: NodeId) -> Option<&mut Node> {
        self.nodes.get_mut(id.wrapping_sub(self.first_level) as usize)
    }

    #[inline(always)]
    pub(super) fn state_and_level(&self, slots: &[u32], id: NodeId) -> (u32, u32) {
        match self.node(id) {
            Some(node) => (node.state, node.level),
            None => {
                let own = self.own.get(id.wrapping_sub(self.shared) as usize);
                (own.or_else(|| slots.get(id as usize)).copied().unwrap_or(0), id)
            }
        }
    }

    #[inline(always)]
    pub(super) fn add_node(&mut self, state: u32, level: u32, below: NodeId, value: Ref) {
        self.nodes.push(Node {
            state,
            level,
            edge: Edge { below, value, older: NONE },
            waiter: NONE,
            is_branched: false,
        });
    }

    /// Gives the node's newest waiter.
    #[inline(always)]
    pub(super) fn add_edge(&mut self, id: NodeId, below: NodeId, value: Ref) -> u32 {
        let node = &mut self.nodes[(id - self.first_level) as usize];
        let older = core::mem::replace(&mut node.edge, Edge { below, value, older: self.older_edges.len() as u32 });
        self.older_edges.push(older);
        node.waiter
    }

    #[inline(always)]
    pub(super) fn edges(&self, id: NodeId) -> impl Iterator<Item = Edge> {
        let newest = self.node(id).map(|node| node.edge).or_else(|| Self::old_edge(id));
        core::iter::successors(newest, |edge| self.older_edges.get(edge.older as usize).copied())
    }

    #[inline(always)]
    pub(super) fn old_edge(id: NodeId) -> Option<Edge> {
        Some(Edge { below: id.checked_sub(1)?, value: OLD + id, older: NONE })
    }

    /// A node's edge, if it has just one and can get no more at `level`.
    #[inline(always)]
    pub(super) fn only_edge(&self, id: NodeId, level: u32) -> Option<Edge> {
        match self.node(id) {
            Some(node) => Some(node.edge).filter(|edge| edge.older == NONE && node.level != level),
            None => Self::old_edge(id),
        }
    }

    /// Whether just one stack lies under `top`. A node is looked at twice at most before the answer is yes.
    pub(super) fn is_linear(&mut self, top: NodeId) -> bool {
        let mut at = top;
        while let Some(node) = self.node(at).filter(|node| !node.is_branched && node.edge.older == NONE) {
            at = node.edge.below;
        }
        let (is_linear, mut marked) = (self.node(at).is_none(), top);
        while let Some(node) = self.node_mut(marked).filter(|_| !is_linear && marked != at) {
            (node.is_branched, marked) = (true, node.edge.below);
        }
        is_linear
    }

    /// The oldest stack under `top`. It appends the values of its new entries, topmost first.
    pub(super) fn oldest_stack(&self, mut top: NodeId, stack: &mut Overlay, values: &mut Vec<Ref>) -> usize {
        stack.own.clear();
        while let (Some(node), Some(edge)) = (self.node(top), self.edges(top).last()) {
            stack.own.push(node.state);
            values.push(edge.value);
            top = edge.below;
        }
        self.stand_on(top, stack);
        top as usize
    }

    /// Puts the plain stack up to `floor` under states that are listed topmost first.
    fn stand_on(&self, floor: NodeId, stack: &mut Overlay) {
        stack.own.extend(self.own[..(floor + 1).saturating_sub(self.shared) as usize].iter().rev());
        stack.own.reverse();
        stack.shared = self.shared.min(floor + 1) as usize;
    }

    /// Adds stacks that have `head_state` on `top`, until there are `most`.
    #[cfg(feature = "recovery")]
    pub(super) fn some_stacks(&self, head_state: u32, top: NodeId, most: usize, found: &mut Vec<Overlay>) {
        let (mut pending, mut path) = (Vec::from([(top, 0)]), Vec::new());
        while let Some((id, depth)) = pending.pop().filter(|_| found.len() < most) {
            path.truncate(depth);
            let Some(node) = self.node(id) else {
                let mut stack = Overlay { head_state, shared: 0, own: path.clone() };
                self.stand_on(id, &mut stack);
                found.push(stack);
                continue;
            };
            path.push(node.state);
            // Only an edge to a newer node can close a circle.
            pending
                .extend(self.edges(id).filter(|edge| edge.below < id).take(most).map(|edge| (edge.below, depth + 1)));
        }
    }
}
