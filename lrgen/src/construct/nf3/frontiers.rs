//! Solves the continuation grammar: the frontier of each extension, merged over all nonterminals of its class.

use std::collections::VecDeque;
use std::sync::Arc;

use super::{ClassId, Nf3, Slot};
use crate::base::bits::BitSet;
use crate::base::ids::IdVec;
use crate::construct::nf1::{AuxId, Nf1, Short};
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol, TokenSet};
use crate::read::model::TokenId;

pub(super) fn solve(nf3: &mut Nf3<'_>) {
    nf3.classes.values_mut().for_each(|class| class.frontiers.clear());
    let all = nf3.classes.ids().collect();
    complete(nf3, all);
}

/// Goes on from a part of the solution, in which only the `unsettled` classes may have more to pass on.
pub(super) fn complete(nf3: &mut Nf3<'_>, unsettled: BitSet<ClassId>) {
    let mut slots = 0;
    let mut firsts = IdVec::default();
    for class in nf3.classes.values_mut() {
        let core = &nf3.cores[class.core];
        class.frontiers.resize(core.members.len() + core.corners.len(), TokenSet::default());
        firsts.push(slots);
        slots += class.frontiers.len();
    }
    let heads = &nf3.nf2.nf1.heads.map(|heads| Heads::new(&nf3.nf2.nf1, heads));
    let mut solver =
        Solver { nf3, heads, pending: VecDeque::new(), firsts, queued: vec![false; slots], visited: BitSet::default() };
    for class in unsettled.iter() {
        solver.enqueue_all(class);
    }
    while let Some((class, slot)) = solver.pending.pop_front() {
        solver.queued[solver.firsts[class] + solver.nf3.core(class).index(slot)] = false;
        solver.visited.insert(class);
        match slot {
            Slot::Member(member) => solver.pass_from_member(class, member),
            Slot::Corner(corner) => solver.pass_from_corner(class, corner),
        }
    }
    // Productions of one symbol, such as long lists of keywords, pass nothing further on: one visit is enough.
    let mut after_token = solver.nf3.nf2.nf1.bnf.terminals.map(|_| None);
    for class in std::mem::take(&mut solver.visited).iter() {
        solver.pass_to_finished(class, &mut after_token);
    }
}

/// The first steps of a nonterminal's productions, by whether they have one symbol or more.
#[derive(Default)]
struct Heads {
    single: Vec<(Symbol, AuxId)>,
    longer: Vec<(Symbol, AuxId)>,
}

impl Heads {
    fn new(nf1: &Nf1<'_>, productions: &[(ProductionId, Short)]) -> Self {
        let mut heads = Heads::default();
        for &(_, head) in productions {
            let Short::Step(symbol, rest) = head else { continue };
            let is_single = matches!(nf1.auxiliaries[rest].body, Short::Finish(_));
            if is_single { &mut heads.single } else { &mut heads.longer }.push((symbol, rest));
        }
        heads
    }
}

struct Solver<'a, 'b> {
    nf3: &'a mut Nf3<'b>,
    heads: &'a IdVec<NonterminalId, Heads>,
    pending: VecDeque<(ClassId, Slot)>,
    /// Where each class starts in `queued`.
    firsts: IdVec<ClassId, usize>,
    queued: Vec<bool>,
    visited: BitSet<ClassId>,
}

impl Solver<'_, '_> {
    /// An empty corner has nothing to pass on, and is queued when it grows.
    fn enqueue_all(&mut self, class: ClassId) {
        (0..self.nf3.core(class).members.len()).for_each(|member| self.enqueue(class, Slot::Member(member)));
        for corner in (0..self.nf3.core(class).corners.len()).map(Slot::Corner) {
            if !self.nf3.frontier(class, corner).is_empty() {
                self.enqueue(class, corner);
            }
        }
    }

    fn enqueue(&mut self, class: ClassId, slot: Slot) {
        if !std::mem::replace(&mut self.queued[self.firsts[class] + self.nf3.core(class).index(slot)], true) {
            self.pending.push_back((class, slot));
        }
    }

    /// The extension of `rest` in the class after `symbol` includes `frontier`.
    fn pass_over(&mut self, class: ClassId, symbol: Symbol, rest: AuxId, frontier: &TokenSet) {
        if let Some(target) = self.nf3.target(class, symbol) {
            self.pass_into(target, rest, frontier);
        }
    }

    fn pass_into(&mut self, target: ClassId, rest: AuxId, frontier: &TokenSet) {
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

    fn pass_from_corner(&mut self, class: ClassId, corner: usize) {
        let frontier = self.nf3.frontier(class, Slot::Corner(corner)).clone();
        let heads = self.heads;
        for &(symbol, rest) in &heads[self.nf3.core(class).corners[corner]].longer {
            self.pass_over(class, symbol, rest, &frontier);
        }
    }

    /// `after_token` is scratch space, which saves a search for each keyword.
    fn pass_to_finished(&mut self, class: ClassId, after_token: &mut IdVec<TokenId, Option<ClassId>>) {
        let (heads, corners) = (self.heads, Arc::clone(&self.nf3.core(class).corners));
        if corners.is_empty() {
            return;
        }
        after_token.values_mut().for_each(|target| *target = None);
        for (symbol, target) in self.nf3.steps(class) {
            symbol.token().into_iter().for_each(|token| after_token[token] = Some(target));
        }
        for (index, &corner) in corners.iter().enumerate() {
            let frontier = self.nf3.frontier(class, Slot::Corner(index)).clone();
            for &(symbol, rest) in &heads[corner].single {
                match symbol.token().map(|token| after_token[token]) {
                    Some(Some(target)) => self.pass_into(target, rest, &frontier),
                    Some(None) => {}
                    None => self.pass_over(class, symbol, rest, &frontier),
                }
            }
        }
    }
}
