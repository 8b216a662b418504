//! The tree that has a type. Its types flow down from the root, so each node has the one that its place asks for.

use alloc::vec::Vec;
use core::fmt;

use super::Failure;
use super::candidates::{Candidate, Candidates};
use super::terms::{Bindings, Head, Id, Terms};
use crate::forest::{Forest, TOKEN};
use crate::{Node, ParseError, Production, Sink, Tree};

/// A shift of the token with this index, or a reduction; and the type of what it leaves.
#[derive(Clone, Copy, Debug)]
enum Event {
    Shift(u32, Option<Id>),
    Reduce(Production, u32, Id),
}

/// The one tree of a forest that has a type, with the type of every node.
#[derive(Clone, Debug)]
pub struct Typed<'a, 't> {
    forest: &'a Forest<'t>,
    tree: Tree<'t>,
    events: Vec<Event>,
    terms: Terms,
    /// By the indices of the tree's nodes.
    types: Vec<Option<Id>>,
    root: Id,
}

/// A type in a [`Typed`] tree. `Display` writes it as a grammar does, up to its first 10,000 names.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    terms: &'a Terms,
    id: Id,
}

impl<'a, 't> Typed<'a, 't> {
    pub(super) fn new(
        forest: &'a Forest<'t>,
        candidates: &mut Candidates<'_, 't>,
        root: u32,
        expected: Option<Id>,
    ) -> Result<Self, Failure> {
        let (mut bindings, mut free, own) = (Bindings::default(), 0, candidates.all[root as usize].most_general);
        let terms = &mut candidates.signatures.terms;
        bindings.unify(terms, (own, 0), (expected.unwrap_or(own), u32::from(expected.is_some())))?;
        let root_type = bindings.close(terms, (own, 0), &mut free)?;
        // Parents come first and their children from the right, which is postfix order backwards.
        let (mut events, mut pending) = (Vec::new(), Vec::from([(root, root_type)]));
        while let Some((tree, wanted)) = pending.pop() {
            match candidates.all.get(tree as usize).copied() {
                None => events.push(Event::Shift(tree - TOKEN, None)),
                Some(Candidate { subject: token @ TOKEN.., .. }) => {
                    events.push(Event::Shift(token - TOKEN, Some(wanted)))
                }
                Some(Candidate { subject, production, .. }) => {
                    events.push(Event::Reduce(production, candidates.children_of(tree).len() as u32, wanted));
                    pending.extend(
                        types_of_children(candidates, tree, wanted, &mut free)
                            .map_err(|failure| failure.at(subject))?,
                    );
                    if events.len() > 16 * (candidates.all.len() + forest.tokens.len()) + (1 << 16) {
                        return Err(Failure::TooMany(subject));
                    }
                }
            }
        }
        events.reverse();
        let (tree, types) = Self::build(forest, &events).map_err(|_| Failure::TooMany(forest.root))?;
        Ok(Typed { forest, tree, events, terms: candidates.signatures.terms.clone(), types, root: root_type })
    }

    fn build(forest: &Forest<'t>, events: &[Event]) -> Result<(Tree<'t>, Vec<Option<Id>>), ParseError> {
        let (mut builder, mut types) = (forest.tree_builder(), Vec::new());
        Self::tell(forest, events, &mut builder, |builder, own| {
            if builder.node_count() > types.len() {
                types.resize(builder.node_count() - 1, None);
                types.push(own);
            }
        })?;
        Ok((builder.finish(), types))
    }

    fn tell<S: Sink>(
        forest: &Forest<'t>,
        events: &[Event],
        sink: &mut S,
        mut note: impl FnMut(&S, Option<Id>),
    ) -> Result<(), S::Error> {
        sink.begin(forest.start);
        forest.trivia.iter().for_each(|&token| sink.trivia(token));
        for &event in events {
            let own = match event {
                Event::Shift(token, own) => forest.tell_token(token, sink).map(|()| own)?,
                Event::Reduce(production, length, own) => {
                    sink.reduce(production, length as usize).map(|()| Some(own))?
                }
            };
            note(sink, own);
        }
        forest.tell_skipped(forest.tokens.len() as u32, sink)
    }

    /// The tree.
    pub fn tree(&self) -> &Tree<'t> {
        &self.tree
    }

    /// The tree, without its types.
    pub fn into_tree(self) -> Tree<'t> {
        self.tree
    }

    /// The type of one of the tree's nodes, or of a token that its alternative gives one.
    pub fn type_of(&self, node: Node<'_>) -> Option<Type<'_>> {
        // Recovery may have moved the root behind what it skipped.
        let id = if node.index() == self.tree.root().index() { self.root } else { (*self.types.get(node.index())?)? };
        (self.terms.head(id) != Head::Tuple && !node.is_skipped()).then_some(Type { terms: &self.terms, id })
    }

    /// Tells `sink` the tree, as a parser would.
    pub fn replay<S: Sink>(&self, sink: &mut S) -> Result<(), S::Error> {
        Self::tell(self.forest, &self.events, sink, |_, _| {})
    }
}

/// Each child's tree with its type, where the whole has the type `wanted`.
fn types_of_children(
    candidates: &mut Candidates<'_, '_>,
    tree: u32,
    wanted: Id,
    free: &mut u32,
) -> Result<Vec<(u32, Id)>, Failure> {
    let production = candidates.all[tree as usize].production;
    let (operands, result) = candidates.signatures.parts(production);
    let (is_typed, children) =
        (candidates.signatures.of(production).is_typed.clone(), candidates.children_of(tree).to_vec());
    let (terms, mut bindings) = (&mut candidates.signatures.terms, Bindings::default());
    let own_types = || {
        children
            .iter()
            .zip(1..)
            .map(|(&child, side)| (candidates.all.get(child as usize).map_or(wanted, |child| child.most_general), side))
    };
    bindings.unify(terms, (result, 0), (wanted, 0))?;
    for ((own, _), operand) in own_types().zip(is_typed).filter(|&(_, is_typed)| is_typed).zip(operands) {
        bindings.unify(terms, (operand, 0), own)?;
    }
    children.iter().zip(own_types()).map(|(&child, own)| Ok((child, bindings.close(terms, own, free)?))).collect()
}

impl<'a> Type<'a> {
    /// The name of its constructor, or `None` for a variable.
    pub fn name(self) -> Option<&'a str> {
        self.terms.name(self.id)
    }

    /// Those of its constructor.
    pub fn arguments(self) -> impl ExactSizeIterator<Item = Type<'a>> {
        self.terms.arguments(self.id).iter().map(move |&id| Type { id, ..self })
    }
}

impl PartialEq for Type<'_> {
    /// Whether both are the same type of the same tree.
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.terms, other.terms) && self.id == other.id
    }
}

impl Eq for Type<'_> {}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.show(self.id, f)
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.show(self.id, f)
    }
}
