//! Which tokens can follow a context, and what that shows to be needless.

use super::contexts::{ContextId, Contexts, Origin, Part, Queue, Use};
use crate::base::OrderedSet;
use crate::base::bits::BitSet;
use crate::base::ids::IdVec;
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::{NonterminalId, TokenSet};
use crate::read::model::TokenId;

pub(super) type Follows = IdVec<ContextId, TokenSet>;

/// What each context can start with.
pub(super) struct Beginnings {
    nullable: BitSet<ContextId>,
    tokens: IdVec<ContextId, TokenSet>,
}

impl Beginnings {
    pub(super) fn new(contexts: &Contexts<'_>) -> Self {
        let (nullable, mut tokens) = (contexts.deriving(|_| false), contexts.all.map(|_| TokenSet::default()));
        contexts.solve_upwards(|id| {
            let mut first = TokenSet::default();
            for used in &contexts.all[id].uses {
                for &part in &used.parts {
                    match part {
                        Part::Token(token) => first.insert(token),
                        Part::Phrase(inner) => first.add_all(&tokens[inner]),
                    };
                    if !matches!(part, Part::Phrase(inner) if nullable.contains(inner)) {
                        break;
                    }
                }
            }
            tokens[id].add_all(&first)
        });
        Beginnings { nullable, tokens }
    }

    /// Gives `visit` each phrase of a use, with its position and what can follow it if `follow` follows the context.
    pub(super) fn pass_down(
        &self,
        used: &Use<'_>,
        follow: &TokenSet,
        mut visit: impl FnMut(usize, ContextId, &TokenSet),
    ) {
        if used.phrases().next().is_none() {
            return;
        }
        let mut after = follow.intersection(used.chosen);
        for (position, &part) in used.parts.iter().enumerate().rev() {
            after = match part {
                Part::Token(token) => TokenSet::from_iter([token]),
                Part::Phrase(inner) => {
                    visit(position, inner, &after);
                    let first = &self.tokens[inner];
                    if self.nullable.contains(inner) { first.union(&after) } else { first.clone() }
                }
            };
        }
    }
}

pub(super) fn follows(contexts: &Contexts<'_>) -> Follows {
    let (beginnings, mut follows) = (Beginnings::new(contexts), contexts.all.map(|_| TokenSet::default()));
    contexts.roots.iter().for_each(|&root| _ = follows[root].insert(TokenId::END));
    let mut queue = Queue::of(contexts.all.ids());
    while let Some(id) = queue.pop() {
        let follow = follows[id].clone();
        for used in &contexts.all[id].uses {
            beginnings.pass_down(used, &follow, |_, inner, after| {
                if follows[inner].add_all(after) {
                    queue.push(inner);
                }
            });
        }
    }
    follows
}

/// Drops the productions that lose every conflict, and gives what can follow the contexts then.
pub(super) fn remove_never_reduced(contexts: &mut Contexts<'_>) -> Follows {
    loop {
        let follows = follows(contexts);
        let (mut present, mut reduced) = (OrderedSet::<Origin>::default(), OrderedSet::<Origin>::default());
        for (id, context) in contexts.all.iter() {
            for used in &context.uses {
                present.insert(used.origin);
                reduced.extend(used.chosen.intersects(&follows[id]).then_some(used.origin));
            }
        }
        if present.len() == reduced.len() {
            return follows;
        }
        contexts.all.values_mut().for_each(|context| context.uses.retain(|used| reduced.contains(&used.origin)));
        contexts.remove_useless();
    }
}

/// Takes out of every production the `markers`, which are empty, unless they lose a conflict somewhere.
pub(super) fn remove_markers(contexts: &mut Contexts<'_>, mut markers: NonterminalSet) {
    let follows = follows(contexts);
    for (id, context) in contexts.all.iter().filter(|(_, context)| !context.uses.is_empty()) {
        if markers.contains(context.nonterminal) && !follows[id].difference(context.uses[0].chosen).is_empty() {
            markers.remove(context.nonterminal);
        }
    }
    let nonterminals: IdVec<ContextId, NonterminalId> = contexts.all.map(|context| context.nonterminal);
    for used in contexts.all.values_mut().flat_map(|context| &mut context.uses) {
        used.parts.retain(|part| !matches!(*part, Part::Phrase(inner) if markers.contains(nonterminals[inner])));
    }
    contexts.remove_useless();
}
