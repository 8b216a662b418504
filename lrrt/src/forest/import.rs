//! Copies into a forest the derivations that the surviving stack leads to.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::{CHOICE, Forest, Node, PART, SPLIT, TOKEN};
use crate::derivations::{self, Derivations, NONE, OLD, Ref, Survivor};

/// Memory that one import leaves for the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    /// The node for each phrase or part that has been met.
    nodes: Vec<u32>,
    /// Those that are still to be filled. The newest go first, so that one token's derivations are read together.
    pending: BinaryHeap<Ref>,
    children: Vec<Ref>,
    survivors: Vec<Survivor>,
}

pub(super) struct Import<'a, 't> {
    pub(super) derivations: &'a Derivations,
    pub(super) forest: &'a mut Forest<'t>,
    pub(super) stack: &'a [(u32, u32)],
    pub(super) scratch: &'a mut Scratch,
}

impl Import<'_, '_> {
    /// Sets `roots` to the nodes of the stack's new entries.
    pub(super) fn run(mut self, roots: &mut Vec<u32>) {
        let derivations = self.derivations;
        #[cfg(feature = "scannerless")]
        let first_node = self.forest.nodes.len();
        self.scratch.nodes.clear();
        self.scratch.nodes.resize(derivations.len(), NONE);
        self.scratch.children.clone_from(&derivations.roots);
        self.translate_children(self.index_at(derivations.last_level));
        roots.clone_from(&self.scratch.children);
        while let Some(phrase) = self.scratch.pending.pop() {
            let id = self.scratch.nodes[phrase as usize] as usize;
            let blank = self.forest.nodes[id];
            self.forest.nodes[id] =
                if derivations.is_packed(phrase) { self.unpack(phrase, blank) } else { self.derive(phrase, blank) };
        }
        #[cfg(feature = "scannerless")]
        if derivations.is_scanned {
            // Their bounds are offsets so far. No run of tokens serves all readings, so each gets a leaf for its span.
            for node in &mut self.forest.nodes[first_node..] {
                self.forest.tokens.push(super::Leaf { kind: crate::Kind::END, start: node.from, end: node.to });
                (node.from, node.to) = (self.forest.tokens.len() as u32 - 1, self.forest.tokens.len() as u32);
            }
        }
    }

    /// `blank` with the derivations of `phrase` that survive.
    fn unpack(&mut self, phrase: Ref, blank: Node) -> Node {
        self.derivations.survivors(&self.forest.table.general, phrase, &mut self.scratch.survivors);
        if let [only] = self.scratch.survivors[..] {
            return self.derive(only.derivation, blank);
        }
        let readings = self.forest.nodes.len()..self.forest.nodes.len() + self.scratch.survivors.len();
        self.forest.nodes.resize(readings.end, blank);
        for (index, id) in readings.clone().enumerate() {
            self.forest.nodes[id] = self.derive(self.scratch.survivors[index].derivation, blank);
        }
        let head = if self.derivations.is_part(phrase) { SPLIT } else { CHOICE };
        Node { head, children: self.forest.store(readings.map(|id| id as u32)), ..blank }
    }

    /// The index of the token that starts at `level`; or with a scanner, the offset there.
    #[inline(always)]
    fn index_at(&self, level: u32) -> u32 {
        #[cfg(feature = "scannerless")]
        if self.derivations.is_scanned {
            let old = self.stack.get(level as usize).and_then(|&(_, from)| self.forest.tokens.get(from as usize));
            let later = self.derivations.first_offset as u32 + level.saturating_sub(self.derivations.first_level);
            return old.map_or(later, |token| token.start);
        }
        let later = self.forest.tokens.len() as u32 + level.saturating_sub(self.derivations.first_level);
        self.stack.get(level as usize).map_or(later, |&(_, from)| from)
    }

    /// `blank` with the production and the children of `derivation`. A part with no rival is spliced in.
    #[inline(always)]
    fn derive(&mut self, derivation: Ref, blank: Node) -> Node {
        let derivations = self.derivations;
        let head = if derivations.is_part(derivation) { PART } else { derivations.production(derivation).0 };
        let is_spliced = |last: Ref| derivations.is_part(last) && !derivations.is_packed(last);
        let own = derivations.children_of(derivation);
        if let [only] = *own
            && !is_spliced(only)
        {
            return Node { head, children: self.translate(only, None, blank.to), ..blank };
        }
        let children = &mut self.scratch.children;
        children.clear();
        children.extend(own);
        while let Some(part) = children.pop_if(|last| is_spliced(*last)) {
            children.extend(derivations.children_of(part));
        }
        self.translate_children(blank.to);
        Node { head, children: self.forest.store(self.scratch.children.iter().copied()), ..blank }
    }

    /// Turns the scratch's children, the last of which ends before the token `to`, into the forest's.
    fn translate_children(&mut self, to: u32) {
        for index in 0..self.scratch.children.len() {
            let (child, next) = (self.scratch.children[index], self.scratch.children.get(index + 1).copied());
            self.scratch.children[index] = self.translate(child, next, to);
        }
    }

    /// The forest's child for one that ends before `next`, or else before the token `to`.
    #[inline(always)]
    fn translate(&mut self, child: Ref, next: Option<Ref>, to: u32) -> u32 {
        #[cfg(feature = "scannerless")]
        if let Some(token) = self.derivations.scanned.get(child.wrapping_sub(derivations::TOKEN) as usize) {
            self.forest.tokens.push(super::Leaf { kind: token.kind, start: token.start as u32, end: token.end as u32 });
            return TOKEN + self.forest.tokens.len() as u32 - 1;
        }
        let start = |child: Ref| self.index_at(self.derivations.level(child));
        match child {
            derivations::TOKEN.. => TOKEN + start(child),
            OLD.. => self.stack[(child - OLD - 1) as usize].0,
            _ if self.scratch.nodes[child as usize] != NONE => self.scratch.nodes[child as usize],
            _ => {
                let (id, from, to) = (self.forest.nodes.len() as u32, start(child), next.map_or(to, start));
                self.forest.nodes.push(Node { head: PART, from, to, children: 0 });
                self.scratch.nodes[child as usize] = id;
                self.scratch.pending.push(child);
                id
            }
        }
    }
}
