//! Visits each phrase of a forest once, after those that it is made of.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{CHOICE, Forest, PART, Phrase, SPLIT, TOKEN};

/// The values that [`Forest::fold`] has worked out so far.
#[derive(Debug)]
pub struct Folded<V>(Vec<Option<V>>);

impl<V> Folded<V> {
    /// A child's value. There is none if the child is around the phrase at hand too, as in a cycle.
    pub fn get(&self, phrase: Phrase<'_>) -> Option<&V> {
        self.0.get(phrase.index())?.as_ref()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Due,
    Begun,
    Done,
}

impl Forest<'_> {
    /// Calls `visit` on each node under the root, after its children and with its parent. Says whether it met a cycle.
    pub(super) fn each_node(&self, mut visit: impl FnMut(u32, Option<u32>)) -> bool {
        let (mut visits, mut has_cycle) = (alloc::vec![Visit::Due; self.nodes.len()], false);
        let mut path = Vec::from([(self.root, self.children_of(self.root).iter())]);
        visits[self.root as usize] = Visit::Begun;
        while let Some((node, children)) = path.last_mut() {
            match children.find(|&&child| child < TOKEN).map(|&child| (child, visits[child as usize])) {
                Some((child, Visit::Due)) => {
                    visits[child as usize] = Visit::Begun;
                    path.push((child, self.children_of(child).iter()));
                }
                Some((_, state)) => has_cycle |= state == Visit::Begun,
                None => {
                    let node = *node;
                    visits[node as usize] = Visit::Done;
                    path.pop();
                    visit(node, path.last().map(|&(parent, _)| parent));
                }
            }
        }
        has_cycle
    }

    /// Every phrase, each after those that it is made of. In a cycle, the outermost comes last.
    pub fn postorder(&self) -> Vec<Phrase<'_>> {
        self.ordered().0
    }

    /// Also says whether there is a cycle.
    pub(super) fn ordered(&self) -> (Vec<Phrase<'_>>, bool) {
        let mut phrases = Vec::new();
        let has_cycle = self.each_node(|node, parent| {
            let is_reading = parent.and_then(|parent| self.head(parent)) == Some(CHOICE);
            if !is_reading && !matches!(self.head(node), Some(SPLIT | PART)) {
                phrases.push(Phrase::new(self, node));
            }
        });
        (phrases, has_cycle)
    }

    /// Gives each phrase a value, once however many trees share it, and returns the root's.
    pub fn fold<'a, V>(&'a self, mut value_of: impl FnMut(Phrase<'a>, &Folded<V>) -> V) -> V {
        let (mut folded, root) = (Folded(self.nodes.iter().map(|_| None).collect()), self.root());
        for phrase in self.postorder().into_iter().filter(|&phrase| phrase != root) {
            folded.0[phrase.index()] = Some(value_of(phrase, &folded));
        }
        value_of(root, &folded)
    }

    /// The phrases that have several readings, in the order of the text and the outer first. A rule is listed once for a
    /// span, even if it is read there in several contexts.
    pub fn ambiguities(&self) -> Vec<Phrase<'_>> {
        let mut phrases = if self.is_ambiguous { self.postorder() } else { Vec::new() };
        phrases.retain(|phrase| phrase.is_ambiguous());
        phrases.reverse();
        let place = |phrase: &Phrase<'_>| (phrase.span().start, Reverse(phrase.span().end));
        phrases.sort_by_key(place);
        let mut distinct: Vec<Phrase<'_>> = Vec::new();
        for phrase in phrases {
            let mut alike = distinct.iter().rev().take_while(|other| place(other) == place(&phrase));
            if alike.all(|other| other.rule() != phrase.rule()) {
                distinct.push(phrase);
            }
        }
        distinct
    }
}
