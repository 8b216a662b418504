//! Does without the end of the input, which `.lrg` can name neither in a rule nor in a restriction.
//!
//! A context is *sensitive* if a production on its right edge has the end as a symbol, or loses a conflict on it. Such
//! a context gets one copy for where the input ends after it, and one for where more must come.

use super::contexts::{Context, ContextId, Contexts, Origin, Part, Parts, Use};
use super::follow::follows;
use crate::base::OrderedSet;
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec};
use crate::read::model::TokenId;

const END: Part = Part::Token(TokenId::END);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// More comes after the phrase, or it does not matter.
    Inside,
    Last,
    LastAndFilled,
    LastAndEmpty,
}

struct Splitter {
    /// The contexts that can have no token but the end.
    vanishing: BitSet<ContextId>,
    sensitive: BitSet<ContextId>,
    copies: OrderedSet<(ContextId, Place)>,
}

pub(super) fn split(contexts: Contexts<'_>) -> Contexts<'_> {
    let vanishing = contexts.deriving(|token| token == TokenId::END);
    let mut splitter = Splitter { vanishing, sensitive: BitSet::default(), copies: OrderedSet::default() };
    splitter.find_sensitive(&contexts);
    if splitter.sensitive.is_empty() {
        return contexts;
    }
    let roots = contexts.roots.iter().map(|&root| splitter.copy(root, Place::Last)).collect();
    let mut all = IdVec::default();
    while let Some(&(id, place)) = splitter.copies.get_index(all.len()) {
        let Context { nonterminal, uses } = &contexts.all[id];
        let uses = uses.iter().flat_map(|used| splitter.variants(used, place)).collect();
        all.push(Context { nonterminal: *nonterminal, uses });
    }
    let mut split = Contexts { bnf: contexts.bnf, all, roots };
    split.remove_useless();
    split
}

impl Splitter {
    fn find_sensitive(&mut self, contexts: &Contexts<'_>) {
        let follows = follows(contexts);
        contexts.solve_upwards(|id| {
            let is_sensitive = |used: &Use<'_>| {
                let last_solid = used.parts.iter().rposition(|&part| !self.can_vanish(part)).unwrap_or(0);
                follows[id].contains(TokenId::END) && !used.chosen.contains(TokenId::END)
                    || used.parts.contains(&END)
                    || used.parts[last_solid..].iter().any(|&part| self.is_sensitive(part))
            };
            contexts.all[id].uses.iter().any(is_sensitive) && self.sensitive.insert(id)
        });
    }

    fn can_vanish(&self, part: Part) -> bool {
        part == END || matches!(part, Part::Phrase(inner) if self.vanishing.contains(inner))
    }

    fn is_sensitive(&self, part: Part) -> bool {
        part == END || matches!(part, Part::Phrase(inner) if self.sensitive.contains(inner))
    }

    fn copy(&mut self, id: ContextId, mut place: Place) -> ContextId {
        if place == Place::LastAndFilled && !self.vanishing.contains(id) {
            place = Place::Last;
        }
        if place == Place::Last && !self.sensitive.contains(id) {
            place = Place::Inside;
        }
        ContextId::new(self.copies.insert_full((id, place)).0)
    }

    /// A use at the end has a variant for each part that can be the last one with a token.
    fn variants<'a>(&mut self, used: &Use<'a>, place: Place) -> Vec<Use<'a>> {
        if place == Place::Inside {
            return Vec::from_iter(self.variant(used, used.parts.len(), place));
        }
        let mut variants = Vec::new();
        if !used.chosen.contains(TokenId::END) {
            return variants;
        }
        for (position, &part) in used.parts.iter().enumerate().rev() {
            let is_before_sensitive = used.parts[..position].iter().any(|&earlier| self.is_sensitive(earlier));
            if place == Place::Last && part != END && !is_before_sensitive {
                variants.extend(self.variant(used, position + 1, Place::Last));
                return variants;
            }
            if place != Place::LastAndEmpty {
                variants.extend(self.variant(used, position + 1, Place::LastAndFilled));
            }
            if !self.can_vanish(part) {
                return variants;
            }
        }
        if place != Place::LastAndFilled {
            variants.extend(self.variant(used, 0, place));
        }
        variants
    }

    /// The use in which only the first `kept` parts have tokens, and the last of those is in the place `last`.
    fn variant<'a>(&mut self, used: &Use<'a>, kept: usize, last: Place) -> Option<Use<'a>> {
        let mut parts = Parts::new();
        for (position, &part) in used.parts.iter().enumerate() {
            match part {
                END if position < kept => return None,
                END => {}
                Part::Token(_) => parts.push(part),
                Part::Phrase(inner) => {
                    let place = match (position + 1).cmp(&kept) {
                        std::cmp::Ordering::Less => Place::Inside,
                        std::cmp::Ordering::Equal => last,
                        std::cmp::Ordering::Greater => Place::LastAndEmpty,
                    };
                    parts.push(Part::Phrase(self.copy(inner, place)));
                }
            }
        }
        Some(Use { origin: Origin { emptied: used.parts.len() - kept, ..used.origin }, parts, chosen: used.chosen })
    }
}
