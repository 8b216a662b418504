//! Finds out whether one parser builds every tree that another does.
//!
//! The two are walked together from their roots. Whatever the leader can reduce in a context, before a token that can
//! follow there, the other must reduce too. Tokens that can follow are overestimated, so the walk may doubt a parser
//! that is right, but passes none that is wrong.

use super::contexts::{ContextId, Contexts, Origin, Part, Queue, Use};
use super::follow::Beginnings;
use crate::base::OrderedMap;
use crate::base::ids::{Id, id};
use crate::explain::inputs::shortest::Shortest;
use crate::lower::bnf::{NonterminalId, Symbol, TokenSet};
use crate::read::model::TokenId;

id!(PairId);

/// More would mostly blame the same rules again.
pub(super) const MOST_FAULTS: usize = 200;

/// A conflict, or a place where the parsers may differ.
pub(super) struct Fault {
    /// Yacc's rules, the nearest first. There is at least one.
    pub(super) rules: Vec<NonterminalId>,
    /// The start of an input that leads there, unless it is very long.
    pub(super) input: Option<Vec<TokenId>>,
}

/// Some of the places where `other` may lack a tree of `leader`. There are none only if it lacks none.
pub(super) fn differences(
    leader: &Contexts<'_>,
    other: &Contexts<'_>,
    rule_of: &dyn Fn(Origin) -> NonterminalId,
) -> Vec<Fault> {
    Walk::new(leader, other).faults(rule_of)
}

/// The pairs of contexts that the leader's trees lead to.
struct Walk<'a> {
    leader: &'a Contexts<'a>,
    other: &'a Contexts<'a>,
    pairs: OrderedMap<[ContextId; 2], Pair<'a>>,
}

struct Pair<'a> {
    follow: TokenSet,
    /// The pair, the use and the position where it was first met.
    parent: Option<(usize, &'a Use<'a>, usize)>,
}

impl<'a> Walk<'a> {
    fn new(leader: &'a Contexts<'a>, other: &'a Contexts<'a>) -> Self {
        let root = || Pair { follow: TokenSet::from_iter([TokenId::END]), parent: None };
        let pairs = leader.roots.iter().zip(&other.roots).map(|(&own, &theirs)| ([own, theirs], root())).collect();
        let (mut walk, beginnings) = (Walk { leader, other, pairs }, Beginnings::new(leader));
        let mut queue = Queue::of((0..walk.pairs.len()).map(PairId::new));
        // Each miss stays a fault, so the walk need not go on after many.
        let mut misses = 0;
        while let Some(index) = queue.pop().map(PairId::index).filter(|_| misses < MOST_FAULTS) {
            let ([own, theirs], follow) = (walk.pairs.keys()[index], walk.pairs[index].follow.clone());
            for used in leader.all[own].uses.iter().filter(|used| used.phrases().next().is_some()) {
                if !used.chosen.intersects(&follow) {
                    continue;
                }
                let Some(twin) = walk.twin(theirs, used) else {
                    misses += 1;
                    continue;
                };
                beginnings.pass_down(used, &follow, |position, inner, after| {
                    let Part::Phrase(their_inner) = twin.parts[position] else { return };
                    let entry = walk.pairs.entry([inner, their_inner]);
                    let (id, parent) = (PairId::new(entry.index()), Some((index, used, position)));
                    if entry.or_insert(Pair { follow: TokenSet::default(), parent }).follow.add_all(after) {
                        queue.push(id);
                    }
                });
            }
        }
        walk
    }

    /// The other's use of the same production, with the same tokens.
    fn twin(&self, context: ContextId, used: &Use<'_>) -> Option<&'a Use<'a>> {
        let uses = &self.other.all[context].uses;
        let twin = &uses[uses.binary_search_by_key(&used.origin, |own| own.origin).ok()?];
        let is_alike =
            |(one, other): (&Part, &Part)| matches!((one, other), (Part::Phrase(_), Part::Phrase(_))) || one == other;
        (twin.parts.len() == used.parts.len() && twin.parts.iter().zip(&used.parts).all(is_alike)).then_some(twin)
    }

    fn faults(&self, rule_of: &dyn Fn(Origin) -> NonterminalId) -> Vec<Fault> {
        let (shortest, mut faults) = (Shortest::new(self.leader.bnf, None), Vec::new());
        for (index, (&[own, theirs], pair)) in self.pairs.iter().enumerate() {
            for used in &self.leader.all[own].uses {
                let mut missing = pair.follow.intersection(used.chosen);
                if let Some(twin) = self.twin(theirs, used) {
                    missing = missing.difference(twin.chosen);
                }
                if let Some(token) = missing.iter().next().filter(|_| faults.len() < MOST_FAULTS) {
                    let path = self.path(index, used);
                    let rules = path.iter().map(|(used, _)| rule_of(used.origin)).collect();
                    let parts = path.iter().rev().flat_map(|&(used, position)| &used.parts[..position]);
                    let symbols: Vec<Symbol> =
                        parts.chain([&Part::Token(token)]).map(|&own| self.symbol(own)).collect();
                    faults.push(Fault { rules, input: shortest.expand(&symbols) });
                }
            }
        }
        faults
    }

    /// From the end of `used` up to the root: each use, and how many of its parts come before.
    fn path(&self, pair: usize, used: &'a Use<'a>) -> Vec<(&'a Use<'a>, usize)> {
        let steps = std::iter::successors(Some((pair, used, used.parts.len())), |step| self.pairs[step.0].parent);
        steps.map(|(_, used, position)| (used, position)).collect()
    }

    fn symbol(&self, part: Part) -> Symbol {
        match part {
            Part::Token(token) => Symbol::Token(token),
            Part::Phrase(inner) => Symbol::Nonterminal(self.leader.all[inner].nonterminal),
        }
    }
}
