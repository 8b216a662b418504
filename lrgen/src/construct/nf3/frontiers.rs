//! Solves the continuation grammar: the frontier of each extension, merged over all nonterminals of its class.

use std::collections::VecDeque;

use super::{ClassId, Nf3, Slot};
use crate::construct::nf1::{AuxId, Short};
use crate::lower::bnf::{Symbol, TokenSet};

pub(super) fn solve(nf3: &mut Nf3<'_>) {
    for class in nf3.classes.values_mut() {
        let core = &nf3.cores[class.core];
        class.frontiers = vec![TokenSet::default(); core.members.len() + core.corners.len()];
    }
    let queued = nf3.classes.map(|class| vec![false; class.frontiers.len()]);
    let mut solver = Solver { nf3, pending: VecDeque::new(), queued };
    for class in solver.nf3.classes.ids() {
        for member in 0..solver.nf3.core(class).members.len() {
            solver.enqueue(class, Slot::Member(member));
        }
    }
    while let Some((class, slot)) = solver.pending.pop_front() {
        let index = solver.nf3.core(class).index(slot);
        solver.queued[class][index] = false;
        match slot {
            Slot::Member(member) => solver.pass_from_member(class, member),
            Slot::Corner(corner) => solver.pass_from_corner(class, corner, false),
        }
    }
    // Productions of one symbol, such as long lists of keywords, pass nothing further on: one visit is enough.
    for class in solver.nf3.classes.ids() {
        for corner in 0..solver.nf3.core(class).corners.len() {
            solver.pass_from_corner(class, corner, true);
        }
    }
}

struct Solver<'a, 'b> {
    nf3: &'a mut Nf3<'b>,
    pending: VecDeque<(ClassId, Slot)>,
    queued: crate::base::ids::IdVec<ClassId, Vec<bool>>,
}

impl Solver<'_, '_> {
    fn enqueue(&mut self, class: ClassId, slot: Slot) {
        if !std::mem::replace(&mut self.queued[class][self.nf3.core(class).index(slot)], true) {
            self.pending.push_back((class, slot));
        }
    }

    /// The extension of `rest` in the class after `symbol` includes `frontier`.
    fn pass_over(&mut self, class: ClassId, symbol: Symbol, rest: AuxId, frontier: &TokenSet) {
        let Some(target) = self.nf3.target(class, symbol) else { return };
        let Some(member) = self.nf3.core(target).member(rest) else { return };
        let nf1 = &self.nf3.nf2.nf1;
        if self.nf3.classes[target].frontiers[member].add_except(frontier, nf1.not_before(rest))
            && matches!(nf1.auxiliaries[rest].body, Short::Step(..))
        {
            self.enqueue(target, Slot::Member(member));
        }
    }

    /// For `Z → B Z'` with extension `α`, the extension of each corner `C` includes `[B/C] Z' α`.
    fn pass_from_member(&mut self, class: ClassId, member: usize) {
        let nf2 = self.nf3.nf2;
        let Short::Step(symbol, rest) = nf2.nf1.auxiliaries[self.nf3.core(class).members[member]].body else { return };
        let frontier = self.nf3.frontier(class, Slot::Member(member)).clone();
        self.pass_over(class, symbol, rest, &frontier);
        let Symbol::Nonterminal(leading) = symbol else { return };
        let mut after = nf2.nf1.auxiliaries[rest].first.clone();
        if nf2.nf1.auxiliaries[rest].is_nullable {
            after.add_all(&frontier);
        }
        for corner in nf2.corners(leading) {
            let core = self.nf3.core(class);
            let Some(slot) = core.corner(corner.nonterminal).map(Slot::Corner) else { continue };
            let index = core.index(slot);
            let frontier = &mut self.nf3.classes[class].frontiers[index];
            if frontier.add_all(&corner.first) | frontier.add_common(&after, &corner.empty_before) {
                self.enqueue(class, slot);
            }
        }
    }

    fn pass_from_corner(&mut self, class: ClassId, corner: usize, to_finished: bool) {
        let nf1 = &self.nf3.nf2.nf1;
        let frontier = self.nf3.frontier(class, Slot::Corner(corner)).clone();
        for &(_, head) in &nf1.heads[self.nf3.core(class).corners[corner]] {
            if let Short::Step(symbol, rest) = head
                && matches!(nf1.auxiliaries[rest].body, Short::Finish(_)) == to_finished
            {
                self.pass_over(class, symbol, rest, &frontier);
            }
        }
    }
}
