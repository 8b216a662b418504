//! Pepper's third normal form: no two productions of a nonterminal start with the same symbol.
//!
//! Left-factoring `Z → t Z1 α | t Z2 β` gives `Z → t Y` and `Y → Z1 α | Z2 β`, and `Y` is unfolded in turn. That need
//! not end, so productions are *cut*: of each extension `α` only its *frontier* is kept, the tokens it can start with.
//! `{Z1, Z2}` is the *core* of `Y`. Nonterminals with the same core form one *class*, unless their frontiers differ
//! on a token that changes a decision. The paper compares whole frontiers, which gives canonical LR(1)'s size.
//!
//! 1. [`factor`] factors modulo cores, and [`frontiers`] solves for the merged frontiers.
//! 2. [`decide`] finds the decisions that depend on which nonterminal of a class is meant, with [`variants`].
//! 3. [`split`] factors again on just the [`facts`] behind those, and drops the shifts that lost.
//! 4. [`join`] makes one class again of those that never disagree.
//! 5. [`Nf3::read_off`] gives the parser: `Y → t Y'` shifts, `Y → ⟨n⟩` reduces, and `Y → B Y'` is a goto.
//!
//! `docs/splitting.md` walks a grammar through steps 2 to 4, and says why the result equals canonical LR(1).

mod alike;
mod certain;
mod decide;
pub(crate) mod factor;
pub(crate) mod facts;
mod frontiers;
mod join;
mod kept;
mod seeds;
mod split;
pub(crate) mod stacks;
mod variants;
mod words;

use std::sync::Arc;

pub(crate) use decide::Lengthener;
pub(crate) use kept::{Growth, Kept};

use crate::base::bits::BitSet;
use crate::base::ids::{IdVec, id};
use crate::base::limits::Limits;
use crate::base::{Few, OrderedMap, OrderedSet};
use crate::construct::automaton::{
    Automaton, Choice, Conflict, Decision, Item, OverLimit, State, StateId, contested, settle,
};
use crate::construct::nf1::{AuxId, Short};
use crate::construct::nf2::Nf2;
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol, TokenSet};
use crate::read::model::TokenId;

id!(CoreId);
id!(ClassId);

type Members = Few<AuxId>;
type Targets = Few<Option<ClassId>, 2>;

pub(crate) struct Nf3<'a> {
    pub(crate) nf2: &'a Nf2<'a>,
    pub(crate) cores: Arc<IdVec<CoreId, Core>>,
    /// The members of each core, to find it by.
    by_members: Arc<OrderedSet<Members>>,
    pub(crate) classes: IdVec<ClassId, Class>,
    /// One for each start symbol.
    pub(crate) starts: Vec<ClassId>,
}

/// What the classes of one core share: their productions, less the targets and frontiers.
pub(crate) struct Core {
    /// In order.
    pub(crate) members: Members,
    /// The nonterminals that unfolding the members goes through, in order.
    pub(crate) corners: Arc<[NonterminalId]>,
    /// The `x` of each production `Y → x Y'`, in order.
    pub(crate) leads: Few<Symbol, 2>,
    /// The productions `Y → ⟨n⟩`, in order, each with the extension that follows it.
    pub(crate) finishes: Few<(ProductionId, Slot), 1>,
}

/// An extension of a class: what follows one of its members, or one of its corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Slot {
    Member(usize),
    Corner(usize),
}

#[derive(Clone)]
pub(crate) struct Class {
    pub(crate) core: CoreId,
    /// The `Y'` for each of the core's leads, unless that production lost a conflict.
    pub(crate) targets: Targets,
    /// For the core's members, then for its corners.
    frontiers: Few<TokenSet, 1>,
    /// What to do on each token that more than one production of the core can start with.
    pub(crate) decisions: OrderedMap<TokenId, Decision>,
    pub(crate) conflicts: Vec<Conflict>,
}

impl Core {
    fn member(&self, aux: AuxId) -> Option<usize> {
        self.members.binary_search(&aux).ok()
    }

    fn corner(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.corners.binary_search(&nonterminal).ok()
    }

    pub(crate) fn lead(&self, symbol: Symbol) -> Option<usize> {
        self.leads.binary_search(&symbol).ok()
    }

    fn index(&self, slot: Slot) -> usize {
        match slot {
            Slot::Member(index) => index,
            Slot::Corner(index) => self.members.len() + index,
        }
    }
}

impl Class {
    fn new(core: CoreId, targets: Targets) -> Self {
        Class { core, targets, frontiers: Few::new(), decisions: OrderedMap::default(), conflicts: Vec::new() }
    }
}

impl<'a> Nf3<'a> {
    /// One class for each core, with merged frontiers and no decisions yet.
    pub(crate) fn modulo_cores(nf2: &'a Nf2<'a>, limits: &Limits) -> Result<Self, OverLimit> {
        Self::modulo_cores_after(nf2, None, limits)
    }

    /// The same, with less work for a grammar that has only grown.
    pub(crate) fn modulo_cores_after(
        nf2: &'a Nf2<'a>,
        growth: Option<&Growth<'_>>,
        limits: &Limits,
    ) -> Result<Self, OverLimit> {
        let (mut nf3, origins) = factor::factor(nf2, growth, limits)?;
        let unsettled = match growth {
            Some(growth) => seeds::plant(&mut nf3, &origins, growth),
            None => nf3.classes.ids().collect(),
        };
        frontiers::complete(&mut nf3, unsettled);
        Ok(nf3)
    }

    /// Calls every contested token a conflict, and splits nothing. For a general parser that is only a little more work.
    fn keep_contested(mut self) -> Self {
        let bnf = self.nf2.nf1.bnf;
        for id in self.classes.ids() {
            let finishes = Vec::from_iter(self.finishes(id));
            for token in contested(self.core(id).leads.iter().filter_map(|lead| lead.token()), &finishes).iter() {
                let reductions = finishes
                    .iter()
                    .filter(|(_, tokens)| tokens.contains(token))
                    .map(|&(production, _)| Choice::Reduce(production));
                let shift = self.target(id, Symbol::Token(token)).map(|_| Choice::Shift);
                let (choice, conflict) = settle(bnf, token, &Vec::from_iter(shift.into_iter().chain(reductions)));
                self.classes[id].decisions.extend(choice.map(|choice| (token, Decision::Now(choice))));
                self.classes[id].conflicts.extend(conflict);
            }
        }
        self
    }

    /// Splits classes until each decides as canonical LR(`lookahead`) does.
    pub(crate) fn refine(mut self, lookahead: usize, limits: &Limits) -> Result<Self, OverLimit> {
        if self.nf2.nf1.bnf.is_scannerless {
            return Ok(self.keep_contested());
        }
        // Under yacc's precedence a shift may lose, and cut contexts off. Choices among reductions wait for that.
        let may_cut =
            lookahead == 1 && self.nf2.nf1.bnf.productions.values().any(|production| production.level.is_some());
        let can_wait =
            |&(class, token): &(ClassId, TokenId)| may_cut && self.target(class, Symbol::Token(token)).is_none();
        let (mut doubts, first): (Vec<_>, Vec<_>) = decide::contested_tokens(&self).into_iter().partition(can_wait);
        let has_waiting = !doubts.is_empty();
        let outcome = decide::decide(&self, &first, lookahead, limits)?;
        doubts.extend(outcome.conflicts.iter().map(|(class, conflict)| (*class, conflict.token)));
        doubts.extend(outcome.disputed.iter().map(|question| (question.class, question.tokens.first)));
        split::apply(&mut self, outcome, limits)?;
        let has_cut = split::cut_off(&mut self);
        if !doubts.is_empty() && (has_cut || self.classes.len() > self.cores.len()) {
            frontiers::solve(&mut self);
        }
        if has_waiting || !doubts.is_empty() && has_cut && lookahead == 1 {
            self.reconsider(&doubts, limits)?;
        }
        join::join(&mut self);
        OverLimit::check_states(self.classes.len(), limits).map(|()| self)
    }

    /// A conflict or a disagreement may have come only from a context that is now cut off.
    fn reconsider(&mut self, doubts: &[(ClassId, TokenId)], limits: &Limits) -> Result<(), OverLimit> {
        let mut tokens = self.cores.map(|_| TokenSet::default());
        doubts.iter().for_each(|&(class, token)| _ = tokens[self.classes[class].core].insert(token));
        let mut questions = Vec::new();
        for id in self.reachable() {
            let class = &mut self.classes[id];
            class.conflicts.clear();
            class.decisions.retain(|&token, _| !tokens[class.core].contains(token));
            questions.extend(tokens[class.core].iter().map(|token| (id, token)));
        }
        let outcome = decide::decide(self, &questions, 1, limits)?;
        let is_split = !outcome.disputed.is_empty();
        split::apply(self, outcome, limits)?;
        if is_split {
            frontiers::solve(self);
        }
        Ok(())
    }

    /// The start classes first.
    fn reachable(&self) -> Vec<ClassId> {
        let mut seen: BitSet<ClassId> = self.starts.iter().copied().collect();
        let mut order = self.starts.clone();
        for next in 0.. {
            let Some(&class) = order.get(next) else { break };
            order.extend(self.classes[class].targets.iter().flatten().filter(|&&target| seen.insert(target)));
        }
        order
    }

    /// The symbol that leads to `class`, unless it is a start.
    pub(crate) fn lead(&self, class: ClassId) -> Option<Symbol> {
        let nf1 = &self.nf2.nf1;
        let member = &nf1.auxiliaries[self.core(class).members[0]];
        Some(nf1.bnf.productions[member.production].rhs[member.position.checked_sub(1)?])
    }

    pub(crate) fn core(&self, class: ClassId) -> &Core {
        &self.cores[self.classes[class].core]
    }

    pub(crate) fn frontier(&self, class: ClassId, slot: Slot) -> &TokenSet {
        &self.classes[class].frontiers[self.core(class).index(slot)]
    }

    /// The `Y'` of `Y → symbol Y'`.
    pub(crate) fn target(&self, class: ClassId, symbol: Symbol) -> Option<ClassId> {
        self.classes[class].targets[self.core(class).lead(symbol)?]
    }

    pub(crate) fn steps(&self, class: ClassId) -> impl Iterator<Item = (Symbol, ClassId)> {
        self.core(class)
            .leads
            .iter()
            .zip(&self.classes[class].targets)
            .filter_map(|(&lead, &target)| Some((lead, target?)))
    }

    /// Each production `Y → ⟨n⟩` with its frontier.
    pub(crate) fn finishes(&self, class: ClassId) -> impl Iterator<Item = (ProductionId, TokenSet)> {
        self.core(class).finishes.iter().map(move |&(production, slot)| {
            (production, self.frontier(class, slot).difference(&self.nf2.nf1.bnf.productions[production].not_before))
        })
    }

    /// Every `x Z` that the unfolded members of `class` start with, and the extension that follows it.
    pub(crate) fn unfolded(&self, class: ClassId) -> impl Iterator<Item = (Symbol, AuxId, Slot)> {
        let (core, nf1) = (self.core(class), &self.nf2.nf1);
        let own =
            core.members.iter().enumerate().map(|(index, &member)| (nf1.auxiliaries[member].body, Slot::Member(index)));
        let corners = core.corners.iter().enumerate();
        let unfolded = corners
            .flat_map(|(index, &corner)| nf1.heads[corner].iter().map(move |&(_, head)| (head, Slot::Corner(index))));
        own.chain(unfolded).filter_map(|(short, slot)| match short {
            Short::Step(symbol, rest) => Some((symbol, rest, slot)),
            Short::Finish(_) => None,
        })
    }

    /// The extension in `class` that becomes that of `member` in the class after it.
    pub(crate) fn origin(&self, class: ClassId, member: AuxId) -> Slot {
        let (core, nf1) = (self.core(class), &self.nf2.nf1);
        let auxiliary = &nf1.auxiliaries[member];
        let corner = || core.corner(nf1.bnf.productions[auxiliary.production].lhs).filter(|_| auxiliary.position == 1);
        let earlier = || core.member(AuxId(member.0.checked_sub(1)?));
        corner()
            .map(Slot::Corner)
            .or_else(|| earlier().map(Slot::Member))
            .expect("a member comes from the class before it")
    }

    /// The members of the core, as places in the grammar's productions.
    pub(crate) fn items(&self, class: ClassId) -> impl Iterator<Item = Item> {
        let members = self.core(class).members.iter().map(|&member| &self.nf2.nf1.auxiliaries[member]);
        members.map(|member| Item { production: member.production, position: member.position })
    }

    /// Reads the parser off the productions.
    pub(crate) fn read_off(&self) -> Automaton {
        let nf1 = &self.nf2.nf1;
        let state = |(id, class): (ClassId, &Class)| {
            let items = self.items(id).collect();
            let steps = self.steps(id).map(|(symbol, target)| (symbol, StateId(target.0)));
            let mut state = State::new(items, steps, self.finishes(id).collect());
            if state.reductions.is_empty() {
                return state;
            }
            let undecided = state.contested().difference(&class.decisions.keys().copied().collect());
            class.decisions.iter().for_each(|(&token, decision)| state.apply(token, decision.clone()));
            // No input gets to these.
            undecided.iter().for_each(|token| state.apply(token, Decision::REFUSE));
            state.conflicts.clone_from(&class.conflicts);
            state
        };
        let starts = self.starts.iter().map(|start| StateId(start.0)).collect();
        Automaton::new(nf1.bnf, self.classes.iter().map(state).collect(), starts)
    }
}
