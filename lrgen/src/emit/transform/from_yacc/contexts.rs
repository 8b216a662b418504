//! A settled parser, read as a grammar that has just the trees which the parser builds.
//!
//! A *context* is a nonterminal in the state where its phrase begins. It can *use* a production if the parser has
//! every shift on the way through it, and then only before the tokens on which the parser chooses to reduce it.

use std::collections::VecDeque;

use smallvec::SmallVec;

use crate::base::OrderedSet;
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec, id};
use crate::construct::automaton::{Automaton, StateId};
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet};
use crate::read::model::TokenId;

id!(ContextId);

/// The yacc production that a use stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Origin {
    pub(super) production: ProductionId,
    /// How many of its last symbols are known to lie at the end of the input, and so to be empty.
    pub(super) emptied: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Token(TokenId),
    Phrase(ContextId),
}

pub(super) type Parts = SmallVec<[Part; 2]>;

#[derive(Clone)]
pub(super) struct Use<'a> {
    pub(super) origin: Origin,
    pub(super) parts: Parts,
    /// The tokens before which the parser reduces it.
    pub(super) chosen: &'a TokenSet,
}

#[derive(Clone)]
pub(super) struct Context<'a> {
    pub(super) nonterminal: NonterminalId,
    /// In the order of their origins. There are none if the context takes part in no tree.
    pub(super) uses: Vec<Use<'a>>,
}

#[derive(Clone)]
pub(super) struct Contexts<'a> {
    pub(super) bnf: &'a Bnf,
    pub(super) all: IdVec<ContextId, Context<'a>>,
    /// One for each start symbol. They are the first contexts.
    pub(super) roots: Vec<ContextId>,
}

impl Use<'_> {
    pub(super) fn phrases(&self) -> impl Iterator<Item = ContextId> {
        self.parts.iter().filter_map(|&part| if let Part::Phrase(inner) = part { Some(inner) } else { None })
    }
}

impl<'a> Contexts<'a> {
    /// Leaves out each production that has no origin.
    pub(super) fn new(bnf: &'a Bnf, parser: &'a Automaton, origin: impl Fn(ProductionId) -> Option<Origin>) -> Self {
        let start_symbols = bnf.starts.iter().filter_map(|&start| bnf.productions[start].rhs[0].nonterminal());
        let mut places: OrderedSet<(StateId, NonterminalId)> =
            parser.starts.iter().copied().zip(start_symbols).collect();
        let roots = (0..places.len()).map(ContextId::new).collect();
        let mut all = IdVec::default();
        while let Some(&(state, nonterminal)) = places.get_index(all.len()) {
            let (mut uses, mut pending) = (Vec::new(), vec![nonterminal]);
            while let Some(next) = pending.pop() {
                for (id, production) in bnf.productions_of(next) {
                    if production.number.is_none() {
                        // It leads to the productions that the copies made for precedence share.
                        pending.extend(production.rhs[0].nonterminal());
                    } else if let Some(origin) = origin(id)
                        && let Some((parts, chosen)) = pass_through(bnf, parser, state, id, &mut places)
                    {
                        uses.push(Use { origin, parts, chosen });
                    }
                }
            }
            uses.sort_by_key(|used| used.origin);
            all.push(Context { nonterminal, uses });
        }
        let mut contexts = Contexts { bnf, all, roots };
        contexts.remove_useless();
        contexts
    }

    /// Calls `update` on every context, and again on those that hold one of which it said that it changed.
    pub(super) fn solve_upwards(&self, mut update: impl FnMut(ContextId) -> bool) {
        let mut holders = self.all.map(|_| Vec::new());
        for (id, context) in self.all.iter() {
            context.uses.iter().flat_map(Use::phrases).for_each(|inner| holders[inner].push(id));
        }
        let mut queue = Queue::of(self.all.ids().rev());
        while let Some(id) = queue.pop() {
            if update(id) {
                holders[id].iter().for_each(|&holder| queue.push(holder));
            }
        }
    }

    /// The contexts that have a phrase made only of tokens for which `is_allowed` holds.
    pub(super) fn deriving(&self, is_allowed: impl Fn(TokenId) -> bool) -> BitSet<ContextId> {
        let mut found = BitSet::default();
        self.solve_upwards(|id| {
            let is_derived = |part: &Part| match *part {
                Part::Token(token) => is_allowed(token),
                Part::Phrase(inner) => found.contains(inner),
            };
            !found.contains(id)
                && self.all[id].uses.iter().any(|used| used.parts.iter().all(is_derived))
                && found.insert(id)
        });
        found
    }

    pub(super) fn remove_useless(&mut self) {
        let productive = self.deriving(|_| true);
        let (mut reached, mut pending): (BitSet<_>, _) = (self.roots.iter().copied().collect(), self.roots.clone());
        while let Some(id) = pending.pop() {
            let uses = &mut self.all[id].uses;
            uses.retain(|used| used.phrases().all(|inner| productive.contains(inner)));
            pending.extend(uses.iter().flat_map(Use::phrases).filter(|&inner| reached.insert(inner)));
        }
        self.all.ids().filter(|&id| !reached.contains(id)).for_each(|id| self.all[id].uses.clear());
    }
}

/// The parts of a production that begins in `state`, and the tokens before which it is reduced.
fn pass_through<'a>(
    bnf: &Bnf,
    parser: &'a Automaton,
    mut state: StateId,
    production: ProductionId,
    places: &mut OrderedSet<(StateId, NonterminalId)>,
) -> Option<(Parts, &'a TokenSet)> {
    let mut parts = Parts::new();
    for &symbol in &bnf.productions[production].rhs {
        let (part, next) = match symbol {
            Symbol::Token(token) => (Part::Token(token), parser.states[state].shift(token)?),
            Symbol::Nonterminal(inner) => {
                let next = parser.states[state].goto(inner)?;
                (Part::Phrase(ContextId::new(places.insert_full((state, inner)).0)), next)
            }
        };
        parts.push(part);
        state = next;
    }
    let (_, chosen) = parser.states[state].reductions.iter().find(|(reduced, _)| *reduced == production)?;
    Some((parts, chosen))
}

/// A work list that holds nothing twice.
pub(super) struct Queue<I> {
    order: VecDeque<I>,
    is_waiting: Vec<bool>,
}

impl<I: Id> Queue<I> {
    pub(super) fn of(ids: impl Iterator<Item = I>) -> Self {
        let mut queue = Queue { order: VecDeque::new(), is_waiting: Vec::new() };
        ids.for_each(|id| queue.push(id));
        queue
    }

    pub(super) fn push(&mut self, id: I) {
        self.is_waiting.resize(self.is_waiting.len().max(id.index() + 1), false);
        if !std::mem::replace(&mut self.is_waiting[id.index()], true) {
            self.order.push_back(id);
        }
    }

    pub(super) fn pop(&mut self) -> Option<I> {
        self.order.pop_front().inspect(|id| self.is_waiting[id.index()] = false)
    }
}
