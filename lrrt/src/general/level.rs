//! One token's work on the graph: every reduction that it allows, and the shifts that are then possible.
//!
//! A reduction walks down from one edge. Where a node has several, or may yet get more, what it has gathered becomes a
//! *part*, which all walks that come there share. That keeps the work cubic, as in Scott and Johnstone's BRNGLR. Their
//! tables reduce before an empty end; here the part waits at the node for later edges instead, so any LR table will do.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::graph::{Graph, NodeId};
use super::memo::Memo;
use crate::derivations::{Derivations, NONE, OLD, Ref, TOKEN};
use crate::format::phrase::{COPIED, LAYOUT, MAY_BE_REJECTED, REJECTS, RESTRICTED};
use crate::parser::overlay::Overlay;
use crate::table::{Action, General, Machine, Reduction};
use crate::{ErrorKind, Kind, ParseError, Production, Sink};

/// What one step reads.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a, A> {
    pub(super) machine: &'a Machine<'a>,
    pub(super) general: &'a General<'a>,
    pub(super) slots: &'a [u32],
    pub(super) ahead: A,
}

/// What comes next: one token, or whatever a scanner finds.
pub(super) trait Ahead: Copy {
    const IS_SCANNED: bool;

    /// Calls `take` with each action of `state` and the token that it is for, and with each reduction only once.
    fn each_action(self, machine: &Machine<'_>, general: &General<'_>, state: u32, take: impl FnMut(Action, Kind));

    /// Whether a restricted production may end here.
    fn allows(self, _: Production) -> bool {
        true
    }
}

impl Ahead for Kind {
    const IS_SCANNED: bool = false;

    #[inline(always)]
    fn each_action(self, machine: &Machine<'_>, general: &General<'_>, state: u32, mut take: impl FnMut(Action, Kind)) {
        match machine.only_reduction(state).map_or_else(|| machine.action_on(state, self), Action::Reduce) {
            Action::Error => {}
            Action::Peek(fork) => general.fork(machine, fork).for_each(|action| take(action, self)),
            action => take(action, self),
        }
    }
}

/// A state that is about to stand on a node, with what lies between them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Top {
    pub(super) state: u32,
    pub(super) below: NodeId,
    pub(super) value: Ref,
}

/// A reduction that has taken the edge to `below`, and has `left` more to take.
#[derive(Clone, Copy)]
struct Walk {
    reduction: Reduction,
    offset: u32,
    below: NodeId,
    left: u32,
    value: Ref,
    /// The part that it had gathered before.
    suffix: Ref,
}

/// A phrase that is not used until nothing can reject it any more: the shortest first, and then the innermost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Held {
    level: u32,
    symbol: Reverse<u32>,
    phrase: Ref,
    below: NodeId,
    state: u32,
}

/// Tags for the memo's keys. Untagged ones are a nonterminal over a node.
const BY_GOTO: u64 = 1 << 62;
const STATE: u64 = 2 << 62;
const PART: u64 = 3 << 62;

#[derive(Clone, Default)]
pub(super) struct Engine {
    pub(super) graph: Graph,
    pub(super) derivations: Derivations,
    pub(super) level: u32,
    /// The states that the last token was shifted to, each with the node under it; and the same for this token.
    pub(super) tops: Vec<(u32, NodeId)>,
    pub(super) shifts: Vec<(u32, NodeId)>,
    pub(super) accepted: Option<NodeId>,
    /// With a scanner: the token of each shift, and the stacks that would be there if optional layout were not empty.
    pub(super) shifted: Vec<Kind>,
    pub(super) crossings: Vec<Top>,
    memo: Memo,
    walks: Vec<Walk>,
    /// Each with the index of the one before it at its node.
    waiters: Vec<(Walk, u32)>,
    held: BinaryHeap<Held>,
    chain: Chain,
}

/// The productions of a reduction's chain.
#[derive(Clone, Default)]
struct Chain(Vec<Production>);

impl Sink for Chain {
    type Error = ParseError;

    #[inline(always)]
    fn reduce(&mut self, production: Production, _: usize) -> Result<(), ParseError> {
        self.0.push(production);
        Ok(())
    }
}

/// How large the graph and the derivations were.
pub(super) struct Mark((usize, usize), usize, usize);

impl Engine {
    pub(super) fn mark(&self) -> Mark {
        Mark(self.graph.size(), self.derivations.len(), self.derivations.children.len())
    }

    /// Undoes a step. Nothing older is ever changed by one.
    pub(super) fn go_back(&mut self, Mark(graph, derivations, children): Mark) {
        self.graph.truncate(graph);
        self.derivations.truncate(derivations, children);
    }

    /// Empties the graph, which then stands on `stack`.
    pub(super) fn stand_on(&mut self, stack: &Overlay) -> Result<Top, ErrorKind> {
        if stack.shared + stack.own.len() >= OLD as usize / 2 {
            return Err(ErrorKind::TooDeep);
        }
        let top = self.graph.start(stack);
        self.derivations.truncate(0, 0);
        #[cfg(feature = "scannerless")]
        {
            self.derivations.scanned.clear();
            self.derivations.is_scanned = false;
        }
        (self.level, self.derivations.first_level) = (top + 1, top + 1);
        let (below, value) = Graph::old_edge(top).map_or((top, NONE), |edge| (edge.below, edge.value));
        Ok(Top { state: stack.head_state, below, value })
    }

    /// Takes the step from these tops. One with no value is the start state, and is its own node.
    #[inline(always)]
    pub(super) fn step_from(
        &mut self,
        scene: Scene<'_, impl Ahead>,
        tops: impl Iterator<Item = Top>,
        limit: usize,
    ) -> Result<(), ErrorKind> {
        self.clear();
        for Top { state, below, value } in tops {
            if value == NONE {
                scene.ahead.each_action(scene.machine, scene.general, state, |action, kind| {
                    self.act_on(scene, action, kind, below)
                });
            } else {
                self.enter_apart(scene, state, below, value);
            }
        }
        self.reduce_all(scene, limit)
    }

    /// Goes on from the `tops`.
    pub(super) fn step(&mut self, scene: Scene<'_, impl Ahead>, limit: usize) -> Result<(), ErrorKind> {
        let (tops, value) = (core::mem::take(&mut self.tops), TOKEN + (self.level - self.derivations.first_level - 1));
        let result = self.step_from(scene, tops.iter().map(|&(state, below)| Top { state, below, value }), limit);
        self.tops = tops;
        result
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.memo.clear();
        self.shifts.clear();
        self.shifted.clear();
        self.crossings.clear();
        self.walks.clear();
        self.waiters.clear();
        self.held.clear();
        self.accepted = None;
    }

    fn reduce_all(&mut self, scene: Scene<'_, impl Ahead>, limit: usize) -> Result<(), ErrorKind> {
        loop {
            while let Some(walk) = self.walks.pop() {
                self.walk(scene, walk);
                if self.derivations.len() + self.walks.len() > limit || self.derivations.children.len() / 4 > limit {
                    return Err(ErrorKind::TooAmbiguous);
                }
            }
            match self.held.pop() {
                Some(held) if self.derivations.is_rejected(held.phrase) => {}
                Some(Held { state, below, phrase, .. }) => self.enter_apart(scene, state, below, phrase),
                None => return Ok(()),
            }
        }
    }

    /// The action's reduction, if it has one that is not empty.
    #[inline(always)]
    fn popping(scene: Scene<'_, impl Ahead>, action: Action) -> Option<(Reduction, u32)> {
        let Action::Reduce(offset) = action else { return None };
        scene
            .machine
            .reduction(offset)
            .filter(|&reduction| (1..1 << 29).contains(&scene.machine.pop(reduction)))
            .zip(Some(offset))
    }

    #[inline(always)]
    fn start_walk(
        &mut self,
        scene: Scene<'_, impl Ahead>,
        (reduction, offset): (Reduction, u32),
        below: NodeId,
        value: Ref,
    ) {
        self.walks.push(Walk {
            reduction,
            offset,
            below,
            left: scene.machine.pop(reduction) as u32 - 1,
            value,
            suffix: NONE,
        });
    }

    /// One copy of [`enter`](Self::enter) for all but the walks.
    #[inline(never)]
    fn enter_apart(&mut self, scene: Scene<'_, impl Ahead>, state: u32, below: NodeId, value: Ref) {
        self.enter(scene, state, below, value);
    }

    /// Puts `state` on `below`, with `value` between them.
    #[inline(always)]
    fn enter(&mut self, scene: Scene<'_, impl Ahead>, state: u32, below: NodeId, value: Ref) {
        let mut is_new = None;
        scene.ahead.each_action(scene.machine, scene.general, state, |action, kind| {
            match Self::popping(scene, action) {
                Some(reduction) => self.start_walk(scene, reduction, below, value),
                None => {
                    if let Some(node) = *is_new.get_or_insert_with(|| self.join(state, below, value)) {
                        self.act_on(scene, action, kind, node);
                    }
                }
            }
        });
    }

    /// Adds an edge to this level's node for `state`, and gives the node if it is new.
    #[inline(always)]
    fn join(&mut self, state: u32, below: NodeId, value: Ref) -> Option<NodeId> {
        let new = self.graph.next_id();
        let Some(node) = self.memo.claim(STATE | u64::from(state), new) else {
            self.graph.add_node(state, self.level, below, value);
            return Some(new);
        };
        let mut waiter = self.graph.add_edge(node, below, value);
        while let Some(&(walk, earlier)) = self.waiters.get(waiter as usize) {
            self.walks.push(Walk { below, value, ..walk });
            waiter = earlier;
        }
        None
    }

    /// An action that puts something on `node`.
    #[inline(always)]
    fn act_on<A: Ahead>(&mut self, scene: Scene<'_, A>, action: Action, token: Kind, node: NodeId) {
        match action {
            Action::Shift(state) => {
                self.shifts.push((state, node));
                self.shifted.extend(A::IS_SCANNED.then_some(token));
            }
            Action::Accept => self.accepted = Some(node),
            Action::Reduce(offset) => {
                let empty = |reduction| Walk { reduction, offset, below: node, left: 0, value: NONE, suffix: NONE };
                self.walks.extend(scene.machine.reduction(offset).map(empty));
            }
            Action::Peek(_) | Action::Error => {}
        }
    }

    #[inline(always)]
    fn walk(
        &mut self,
        scene: Scene<'_, impl Ahead>,
        Walk { reduction, offset, mut below, mut left, value, suffix }: Walk,
    ) {
        let children = &mut self.derivations.children;
        let first_child = children.len();
        if suffix != NONE {
            children.push(suffix);
        }
        if value != NONE {
            children.push(value);
        }
        while left > 0
            && let Some(edge) = self.graph.only_edge(below, self.level)
        {
            children.push(edge.value);
            (below, left) = (edge.below, left - 1);
        }
        children[first_child..].reverse();
        let (state, level) = self.graph.state_and_level(scene.slots, below);
        let derivation = self.derivations.add(scene.machine.production(reduction), left > 0, level, first_child);
        match left {
            0 => self.complete(scene, reduction, derivation, below, (state, level)),
            _ => self.share(Walk { reduction, offset, below, left: left - 1, value: NONE, suffix: derivation }),
        }
    }

    /// Goes on along each edge of the node, unless the same reduction has been there.
    #[inline(never)]
    fn share(&mut self, walk: Walk) {
        // A key has no room for all three, so the first part of a reduction with so much left stands for those two.
        let stage = PART | u64::from(walk.left) << 32 | u64::from(walk.offset);
        let stage = self.memo.claim(stage, walk.suffix).unwrap_or(walk.suffix);
        match self.memo.claim(PART | 1 << 61 | u64::from(stage) << 30 | u64::from(walk.below), walk.suffix) {
            Some(first) => self.derivations.link(first, walk.suffix),
            None => {
                let edges = self.graph.edges(walk.below);
                self.walks.extend(edges.map(|edge| Walk { below: edge.below, value: edge.value, ..walk }));
                if let Some(node) = self.graph.node_mut(walk.below).filter(|node| node.level == self.level) {
                    self.waiters.push((walk, node.waiter));
                    node.waiter = self.waiters.len() as u32 - 1;
                }
            }
        }
    }

    /// Packs a derivation into its phrase. Only the first goes on, through the reduction's chain and to its goto.
    #[inline(always)]
    fn complete<A: Ahead>(
        &mut self,
        scene: Scene<'_, A>,
        reduction: Reduction,
        mut phrase: Ref,
        below: NodeId,
        (origin, level): (u32, u32),
    ) {
        let Scene { machine, general, .. } = scene;
        let (rule, state) = (general.rule(machine.production(reduction)), machine.goto(origin, reduction));
        if A::IS_SCANNED && rule.has(LAYOUT) {
            // The empty phrase and the one that is not have different ends.
            let value =
                self.derivations.add(machine.production(reduction), false, level, self.derivations.children.len());
            self.crossings.push(Top { state, below, value });
        }
        if rule.has(RESTRICTED) && !scene.ahead.allows(machine.production(reduction)) {
            return;
        }
        let over = u64::from(below) << 32;
        let key = over | if rule.has(COPIED) { BY_GOTO | u64::from(state) } else { rule.symbol.into() };
        let known = self.memo.claim(key, phrase);
        match known {
            _ if rule.has(REJECTS) => return self.derivations.reject(known.unwrap_or(phrase)),
            Some(known) => return self.derivations.link(known, phrase),
            None if rule.has(MAY_BE_REJECTED) => {
                return self.held.push(Held { level, symbol: Reverse(rule.symbol), phrase, below, state });
            }
            None => {}
        }
        self.chain.0.clear();
        _ = machine.report_chain(reduction, || machine.stop(origin, reduction), &mut self.chain);
        for &production in &self.chain.0 {
            if A::IS_SCANNED && general.rule(production).has(RESTRICTED) && !scene.ahead.allows(production) {
                return;
            }
            self.derivations.children.push(phrase);
            phrase = self.derivations.add(production, false, level, self.derivations.children.len() - 1);
            if let Some(known) = self.memo.claim(over | u64::from(general.rule(production).symbol), phrase) {
                return self.derivations.link(known, phrase);
            }
        }
        self.enter(scene, state, below, phrase);
    }
}
