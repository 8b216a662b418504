//! Trees with ambiguities: their readings, and the choice of one that has as many matches as can be.

use lrrt::{Node, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Match;

/// For some ambiguities, by their nodes' indices, the reading to take. The others take their first.
#[derive(Default)]
pub(super) struct Choices(FxHashMap<usize, usize>);

fn is_of(node: Node<'_>, kind: usize) -> bool {
    node.tree().table().forest_kinds().is_some_and(|kinds| kinds[kind] == node.kind())
}

pub(super) fn is_ambiguity(node: Node<'_>) -> bool {
    is_of(node, 0)
}

/// Whether it is an `AMB` or a `SEQ`, whose children stand among its parent's.
pub(super) fn is_wrapper(node: Node<'_>) -> bool {
    is_of(node, 0) || is_of(node, 1)
}

pub(super) fn is_cycle(node: Node<'_>) -> bool {
    is_of(node, 2)
}

/// For each reading, the siblings that stand in the place of `ambiguity`.
pub(super) fn readings(ambiguity: Node<'_>) -> impl DoubleEndedIterator<Item = Vec<Node<'_>>> {
    ambiguity.children().map(|reading| if is_of(reading, 1) { reading.children().collect() } else { vec![reading] })
}

/// By the index of each node in a reading under `root`: the innermost such ambiguity, and that reading.
fn enclosing(root: Node<'_>) -> FxHashMap<usize, (usize, usize)> {
    let (mut enclosing, mut parents) = (FxHashMap::default(), Vec::<Node<'_>>::new());
    for step in root.cursor().walk() {
        let (Step::Enter(node) | Step::Token(node)) = step else {
            parents.pop();
            continue;
        };
        let around = parents.last().and_then(|&parent| {
            if is_ambiguity(parent) {
                Some((parent.index(), node.index()))
            } else {
                enclosing.get(&parent.index()).copied()
            }
        });
        enclosing.extend(around.map(|around| (node.index(), around)));
        parents.extend((!node.is_token()).then_some(node));
    }
    enclosing
}

impl Choices {
    /// Each ambiguity under `root` takes the first of the readings that have the most of the `wanted` nodes.
    fn richest(root: Node<'_>, wanted: &FxHashSet<usize>) -> Self {
        let (mut choices, mut open) = (Choices::default(), Vec::<(Node<'_>, Option<usize>)>::new());
        for step in root.cursor().walk() {
            let (node, under) = match step {
                Step::Enter(node) => {
                    open.push((node, None));
                    continue;
                }
                Step::Token(token) => (token, None),
                Step::Leave(node) => (node, open.pop().and_then(|(_, count)| count)),
            };
            let count = under.unwrap_or(0) + usize::from(wanted.contains(&node.index()));
            match open.last_mut() {
                Some((parent, sum)) if !is_ambiguity(*parent) => *sum = Some(sum.unwrap_or(0) + count),
                Some((parent, most)) if *most < Some(count) => {
                    *most = Some(count);
                    choices.0.insert(parent.index(), node.index());
                }
                _ => {}
            }
        }
        choices
    }

    /// Chooses a tree under `root` with many of `matches`, and gives those. A match's parts decide the readings that
    /// they lie in, so an outer match wins over an inner one.
    pub(super) fn keeping<'m, 'a>(root: Node<'_>, matches: &'m [Match<'a>]) -> (Self, Vec<&'m Match<'a>>) {
        if root.tree().table().forest_kinds().is_none() {
            return (Choices::default(), matches.iter().collect());
        }
        let with_twins = |found: &'m Match<'a>| [found].into_iter().chain(&found.twins);
        let wanted = matches.iter().flat_map(with_twins).map(|found| found.node().index()).collect();
        let (enclosing, mut choices) = (enclosing(root), Choices::richest(root, &wanted));
        let around = |node: Node<'_>| {
            std::iter::successors(enclosing.get(&node.index()), |(inner, _)| enclosing.get(inner)).copied()
        };
        let mut decided = FxHashMap::default();
        let mut take = |found: &&Match<'_>| {
            let is_there = around(found.node()).all(|(ambiguity, reading)| choices.0.get(&ambiguity) == Some(&reading));
            let inside = |(ambiguity, _): &(usize, usize)| *ambiguity <= found.node().index();
            let needed = found.parts.iter().flatten().flat_map(|&node| around(node).take_while(inside));
            let needed = Vec::from_iter(needed.filter(|_| is_there));
            let is_free = needed.iter().all(|(ambiguity, own)| decided.get(ambiguity).is_none_or(|other| other == own));
            if is_free {
                choices.0.extend(needed.iter().copied());
                decided.extend(needed);
            }
            is_there && is_free
        };
        let kept = matches.iter().filter_map(|found| with_twins(found).find(&mut take)).collect();
        (choices, kept)
    }

    /// A walk of `node` that enters only the chosen readings.
    pub(super) fn walk<'a>(&self, node: Node<'a>) -> impl Iterator<Item = Step<'a>> {
        let mut pending = vec![Step::Enter(node)];
        std::iter::from_fn(move || {
            let step = pending.pop()?;
            match step {
                Step::Enter(token) if token.is_token() => return Some(Step::Token(token)),
                Step::Enter(parent) => {
                    pending.push(Step::Leave(parent));
                    if is_ambiguity(parent) {
                        let chosen = self.0.get(&parent.index());
                        let is_chosen = |reading: &Node<'_>| chosen.is_none_or(|&chosen| chosen == reading.index());
                        pending.extend(parent.children().find(is_chosen).map(Step::Enter));
                    } else {
                        pending.extend(parent.children_reversed().map(Step::Enter));
                    }
                }
                _ => {}
            }
            Some(step)
        })
    }
}
