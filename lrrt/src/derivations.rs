//! The packed derivations that a general parser finds while its stacks disagree. Most belong to stacks that die.
//!
//! A *level* is a place in the input. The entries of the stack as it was at the fork have one each, from 0 for the start
//! state, and the places before the tokens since then follow.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::Production;
use crate::format::phrase::{CYCLIC, INJECTS};
use crate::table::{General, Rule};

pub(crate) const NONE: u32 = u32::MAX;

/// A child: a derivation's index, or a number with one of the two tags.
pub(crate) type Ref = u32;
/// Counts the tokens since the fork.
pub(crate) const TOKEN: Ref = 1 << 31;
/// The entry of the old stack at this level. The sink has it already.
pub(crate) const OLD: Ref = 1 << 30;

/// It derives only the end of its production, and is the last child of what derives more.
const PART: u32 = 1 << 31;
const REJECTED: u32 = 1 << 30;

/// How many injections a preference is looked for through.
const MOST_INJECTIONS: usize = 256;

/// The first derivation of a phrase stands for the phrase, and the others are linked to it.
#[derive(Clone, Copy)]
struct Derivation {
    head: u32,
    level: u32,
    first_child: u32,
    next: u32,
}

/// A derivation with what it is sorted by, so that sorting seldom looks elsewhere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Survivor {
    pub(crate) derivation: Ref,
    preference: u32,
    is_cyclic: bool,
    rank: u128,
}

/// All that has been derived since a fork. It is opaque: see [`Sink::choices`](crate::Sink::choices).
#[derive(Clone, Default)]
pub struct Derivations {
    all: Vec<Derivation>,
    /// Those after the last derivation's are for the next.
    pub(crate) children: Vec<Ref>,
    /// The level before the first token.
    pub(crate) first_level: u32,
    /// When the stacks agree again: the new entries of the one that is left, how many old ones lie under them, and the
    /// level at which they end.
    pub(crate) roots: Vec<Ref>,
    pub(crate) kept: usize,
    pub(crate) last_level: u32,
    /// With a scanner, readings may cut the text differently. Each byte from `first_offset` on is then a level, and
    /// these are the tokens of all the readings.
    #[cfg(feature = "scannerless")]
    pub(crate) scanned: Vec<crate::Token>,
    #[cfg(feature = "scannerless")]
    pub(crate) first_offset: usize,
    #[cfg(feature = "scannerless")]
    pub(crate) is_scanned: bool,
}

impl Derivations {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn truncate(&mut self, derivations: usize, children: usize) {
        self.all.truncate(derivations);
        self.children.truncate(children);
    }

    /// Its children are those from `first_child` on.
    #[inline(always)]
    pub(crate) fn add(&mut self, production: Production, is_part: bool, level: u32, first_child: usize) -> Ref {
        let head = production.0 & (REJECTED - 1) | if is_part { PART } else { 0 };
        self.all.push(Derivation { head, level, first_child: first_child as u32, next: NONE });
        self.all.len() as u32 - 1
    }

    #[inline(always)]
    pub(crate) fn link(&mut self, phrase: Ref, other: Ref) {
        self.all[other as usize].next = core::mem::replace(&mut self.all[phrase as usize].next, other);
    }

    pub(crate) fn reject(&mut self, phrase: Ref) {
        self.all[phrase as usize].head |= REJECTED;
    }

    pub(crate) fn is_rejected(&self, phrase: Ref) -> bool {
        self.all[phrase as usize].head & REJECTED != 0
    }

    #[inline(always)]
    pub(crate) fn is_part(&self, child: Ref) -> bool {
        self.all.get(child as usize).is_some_and(|derivation| derivation.head & PART != 0)
    }

    #[inline(always)]
    pub(crate) fn is_packed(&self, phrase: Ref) -> bool {
        self.all[phrase as usize].next != NONE
    }

    #[inline(always)]
    pub(crate) fn production(&self, derivation: Ref) -> Production {
        Production(self.all[derivation as usize].head & (REJECTED - 1))
    }

    #[inline(always)]
    pub(crate) fn children_of(&self, derivation: Ref) -> &[Ref] {
        let index = derivation as usize;
        let end = self.all.get(index + 1).map_or(self.children.len(), |next| next.first_child as usize);
        &self.children[self.all[index].first_child as usize..end]
    }

    /// The level at which it starts.
    pub(crate) fn level(&self, child: Ref) -> u32 {
        #[cfg(feature = "scannerless")]
        if let Some(token) = self.scanned.get(child.wrapping_sub(TOKEN) as usize) {
            return self.first_level + (token.start - self.first_offset) as u32;
        }
        match child {
            TOKEN.. => self.first_level + (child - TOKEN),
            OLD.. => child - OLD - 1,
            _ => self.all[child as usize].level,
        }
    }

    /// That of an injection is the highest among its child's readings.
    fn preference(&self, general: &General<'_>, derivation: Ref) -> u32 {
        let (mut best, mut next, mut pending) = (0, Some(derivation), Vec::new());
        for _ in 0..MOST_INJECTIONS {
            let Some(derivation) = next.take().or_else(|| pending.pop()) else { break };
            match (general.rule(self.production(derivation)), self.children_of(derivation)) {
                (rule, &[child]) if rule.has(INJECTS) && child < OLD => {
                    next = Some(child);
                    pending.extend(self.linked(child).skip(1).take(MOST_INJECTIONS));
                }
                (rule, _) => best = best.max(rule.preference()),
            }
        }
        best
    }

    /// The derivations of a phrase.
    #[inline(always)]
    fn linked(&self, phrase: Ref) -> impl Iterator<Item = Ref> {
        core::iter::successors(Some(phrase), |&derivation| {
            Some(self.all[derivation as usize].next).filter(|&next| next != NONE)
        })
    }

    /// The derivations of `phrase` that the preferences leave: earlier productions first, and then longer first
    /// children. Taking the first everywhere gives a finite tree, since of cyclic ones the oldest leads.
    pub(crate) fn survivors(&self, general: &General<'_>, phrase: Ref, found: &mut Vec<Survivor>) {
        let is_part = self.is_part(phrase);
        let survivor = |derivation: Ref| self.survivor(general, derivation, is_part);
        found.clear();
        found.extend(self.linked(phrase).map(survivor));
        let best = found.iter().map(|one| one.preference).max().unwrap_or(0);
        found.retain(|one| [0, best].contains(&one.preference));
        if found.iter().all(|one| one.derivation != phrase && one.is_cyclic) {
            found.push(survivor(phrase));
        }
        found.sort_unstable_by_key(|one| one.rank);
        for tied in found.chunk_by_mut(|one, other| one.rank == other.rank).filter(|tied| tied.len() > 1) {
            tied.sort_unstable_by(|one, other| {
                self.splits(one.derivation)
                    .cmp(self.splits(other.derivation))
                    .then(one.derivation.cmp(&other.derivation))
            });
        }
    }

    #[inline(always)]
    fn survivor(&self, general: &General<'_>, derivation: Ref, is_part: bool) -> Survivor {
        let production = self.production(derivation);
        let rule: Rule = general.rule(production);
        let age = if rule.has(CYCLIC) { derivation + 1 } else { 0 };
        let first_split = self.splits(derivation).next().map_or(0, |Reverse(level)| u32::MAX - level);
        Survivor {
            derivation,
            preference: if is_part { 0 } else { self.preference(general, derivation) },
            is_cyclic: rule.has(CYCLIC),
            rank: u128::from(age) << 64 | u128::from(production.0) << 32 | u128::from(first_split),
        }
    }

    /// The levels between its children, such that a later one sorts first.
    fn splits(&self, derivation: Ref) -> impl Iterator<Item = Reverse<u32>> {
        self.children_of(derivation).iter().skip(1).map(|&child| Reverse(self.level(child)))
    }
}
