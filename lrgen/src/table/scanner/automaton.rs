//! One deterministic automaton for all terminals, by the subset construction. A thread carries the bytes that the
//! restrictions behind it forbid next.

use rustc_hash::FxHashSet;

use crate::base::{OrderedMap, OrderedSet};
use crate::lower::bnf::TokenSet;
use crate::read::model::TokenId;
use crate::read::scannerless::{Byte, Bytes, Regular, Terminal};

pub(super) struct Automaton {
    pub(super) classes: [u8; 256],
    /// State 0 is dead, and terminals start in state 1.
    pub(super) states: Vec<State>,
    /// Layout is accepted as the end of the input.
    pub(super) layout_start: u32,
}

pub(super) struct State {
    /// By class.
    pub(super) next: Vec<u32>,
    /// Each terminal, with the bytes before which it does not end.
    pub(super) accepts: Vec<(TokenId, Bytes)>,
}

/// A place in a pattern. The numbers are those of sets of bytes, and of places.
enum Place {
    Byte(u32, u32),
    NotBefore(u32, u32),
    Fork(Vec<u32>),
    Accept(TokenId),
    Reject(TokenId),
}

/// A place, and the set that may not come next.
type Thread = (u32, u32);

struct Builder {
    places: Vec<Place>,
    /// The first is empty.
    sets: OrderedSet<Bytes>,
}

impl Builder {
    fn push(&mut self, place: Place) -> u32 {
        self.places.push(place);
        self.places.len() as u32 - 1
    }

    fn set(&mut self, bytes: Bytes) -> u32 {
        self.sets.insert_full(bytes).0 as u32
    }

    /// Gives the place at which `pattern` starts, and from which it goes on to `next`.
    fn compile(&mut self, pattern: &Regular, next: u32) -> u32 {
        let place = match pattern {
            Regular::Byte(bytes) => Place::Byte(self.set(bytes.clone()), next),
            Regular::NotBefore(bytes) if bytes.is_empty() => return next,
            Regular::NotBefore(bytes) => Place::NotBefore(self.set(bytes.clone()), next),
            Regular::Sequence(parts) => return parts.iter().rev().fold(next, |next, part| self.compile(part, next)),
            Regular::Choice(parts) => Place::Fork(parts.iter().map(|part| self.compile(part, next)).collect()),
            Regular::Repeat(body) => {
                let again = self.push(Place::Fork(Vec::new()));
                self.places[again as usize] = Place::Fork(vec![self.compile(body, again), next]);
                return again;
            }
        };
        self.push(place)
    }

    fn entry(&mut self, pattern: &Regular, end: Place) -> u32 {
        let end = self.push(end);
        self.compile(pattern, end)
    }

    /// The threads that `places` lead to without a byte.
    fn closure(&mut self, places: &[u32]) -> Vec<Thread> {
        let mut pending: Vec<Thread> = places.iter().map(|&place| (place, 0)).collect();
        let (mut seen, mut threads) = (FxHashSet::default(), Vec::new());
        while let Some((place, barred)) = pending.pop() {
            match self.places[place as usize] {
                _ if !seen.insert((place, barred)) => {}
                Place::Fork(ref ways) => pending.extend(ways.iter().map(|&way| (way, barred))),
                Place::NotBefore(set, next) => {
                    let both = self.sets[barred as usize].union(&self.sets[set as usize]);
                    pending.push((next, self.set(both)));
                }
                _ => threads.push((place, barred)),
            }
        }
        threads.sort_unstable();
        threads
    }

    fn classes(&self) -> [u8; 256] {
        let mut signatures = OrderedSet::default();
        std::array::from_fn(|byte| {
            signatures.insert_full(Vec::from_iter(self.sets.iter().map(|set| set.contains(Byte(byte as u32))))).0 as u8
        })
    }

    fn accepts(&self, threads: &[Thread]) -> Vec<(TokenId, Bytes)> {
        let every: Bytes = (0..=Byte::END.0).map(Byte).collect();
        let mut accepts: OrderedMap<TokenId, Bytes> = OrderedMap::default();
        for &(place, barred) in threads {
            if let Place::Accept(terminal) = self.places[place as usize] {
                let known = accepts.entry(terminal).or_insert_with(|| every.clone());
                *known = known.intersection(&self.sets[barred as usize]);
            }
        }
        for &(place, barred) in threads {
            if let Place::Reject(terminal) = self.places[place as usize] {
                accepts.entry(terminal).and_modify(|known| _ = known.add_except(&every, &self.sets[barred as usize]));
            }
        }
        accepts.into_iter().filter(|(_, barred)| barred.len() < every.len()).collect()
    }
}

impl Automaton {
    /// `None` if it needs more than `most` states.
    pub(super) fn new<'a>(
        terminals: impl Iterator<Item = (TokenId, &'a Terminal)>,
        layout: Option<&Regular>,
        most: usize,
    ) -> Option<Self> {
        let (mut builder, mut entries) =
            (Builder { places: Vec::new(), sets: OrderedSet::from_iter([Bytes::default()]) }, Vec::new());
        for (id, terminal) in terminals {
            entries.push(builder.entry(&terminal.pattern, Place::Accept(id)));
            entries.extend(terminal.except.iter().map(|except| builder.entry(except, Place::Reject(id))));
        }
        let entries = builder.push(Place::Fork(entries));
        let layout = layout.map(|layout| builder.entry(layout, Place::Accept(TokenId::END)));
        let (classes, mut samples) = (builder.classes(), OrderedMap::default());
        classes.iter().zip(0..).for_each(|(&class, byte)| _ = samples.entry(class).or_insert(Byte(byte)));

        // A state is known by the places that the last byte led to.
        let mut known: OrderedSet<Vec<u32>> =
            [Vec::new(), vec![entries]].into_iter().chain(layout.map(|entry| vec![entry])).collect();
        let mut states = Vec::new();
        while let Some(places) = known.get_index(states.len()) {
            let threads = builder.closure(places);
            let mut targets = vec![Vec::new(); samples.len()];
            for &(place, barred) in &threads {
                let Place::Byte(set, next) = builder.places[place as usize] else { continue };
                let allowed = builder.sets[set as usize].difference(&builder.sets[barred as usize]);
                samples
                    .values()
                    .zip(&mut targets)
                    .filter(|&(&byte, _)| allowed.contains(byte))
                    .for_each(|(_, places)| places.push(next));
            }
            let number = |mut places: Vec<u32>| {
                places.sort_unstable();
                places.dedup();
                known.insert_full(places).0 as u32
            };
            states.push(State { next: targets.into_iter().map(number).collect(), accepts: builder.accepts(&threads) });
            if known.len() > most {
                return None;
            }
        }
        Some(Automaton { classes, states, layout_start: if layout.is_some() { 2 } else { 0 } })
    }

    /// For each state, the terminals that it can still come to accept.
    pub(super) fn live(&self) -> Vec<TokenSet> {
        let mut live: Vec<TokenSet> =
            self.states.iter().map(|state| state.accepts.iter().map(|&(terminal, _)| terminal).collect()).collect();
        let mut sources = vec![OrderedSet::default(); self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            state.next.iter().filter(|&&to| to != 0).for_each(|&to| _ = sources[to as usize].insert(from));
        }
        let mut pending = Vec::from_iter(0..self.states.len());
        while let Some(state) = pending.pop() {
            let own = live[state].clone();
            pending.extend(sources[state].iter().filter(|&&source| live[source].add_all(&own)));
        }
        live
    }
}
