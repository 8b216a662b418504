//! The lexer's automaton, and what is done to it before it is written.

use rustc_hash::FxHashMap;

use crate::base::{Few, partition};

pub(super) const DEAD: usize = 0;

pub(super) struct Dfa {
    /// The first is dead.
    pub(super) states: Vec<State>,
    /// For each mode, the start inside a line, at the start of one, and at the start of the input.
    pub(super) placed_starts: Vec<[usize; 3]>,
    /// For each mode, a start that is right everywhere, since it is dead where those three differ.
    pub(super) starts: Vec<usize>,
    pub(super) classes: [u8; 256],
    /// For each pattern, one that won where it matched, or that cut it off.
    pub(super) beaten_by: Vec<Option<usize>>,
}

#[derive(Clone)]
pub(super) struct State {
    /// The best patterns that match here: any that may not fit, then the first that does.
    pub(super) accepts: Few<Accept, 2>,
    /// For each class of bytes.
    pub(super) next: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Accept {
    pub(super) pattern: usize,
    pub(super) owed: Owed,
}

/// What a `$` that has been passed still asks of the text to come. Each asks more than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Owed {
    Nothing,
    LineEnd,
    /// The CR of a CRLF has come.
    LineFeed,
}

impl Dfa {
    pub(super) fn minimized(&self) -> Dfa {
        // A very long chain of states would take quadratic time, and has little to join.
        let rounds = 100_000_000 / (self.states.len() * self.states[0].next.len());
        // With Unicode classes a row is long, and mostly runs of one target.
        let runs = |state: &State| {
            let starts =
                (0..state.next.len()).filter(|&class| class == 0 || state.next[class] != state.next[class - 1]);
            Vec::from_iter(starts.map(|class| (class as u32, state.next[class])))
        };
        let runs = Vec::from_iter(self.states.iter().map(runs));
        let blocks = partition::refine(self.states.len(), rounds, |state, blocks| {
            let mut row =
                Vec::from_iter(runs[state].iter().map(|&(class, target)| (class, blocks[target as usize] as u32)));
            row.dedup_by_key(|&mut (_, block)| block);
            (&self.states[state].accepts, row)
        });
        let mut states = Vec::new();
        for (state, &block) in self.states.iter().zip(&blocks) {
            if block == states.len() {
                states.push(State {
                    accepts: state.accepts.clone(),
                    next: state.next.iter().map(|&target| blocks[target as usize] as u32).collect(),
                });
            }
        }
        Dfa {
            states,
            placed_starts: self.placed_starts.iter().map(|starts| starts.map(|start| blocks[start])).collect(),
            starts: Vec::new(),
            classes: self.classes,
            beaten_by: Vec::new(),
        }
    }

    /// A space is mostly alone, and one lookup finds that sooner than a vector does. So the state after a token's
    /// first space gets a twin that does not loop.
    pub(super) fn with_first_space_apart(mut self, modes: usize) -> Dfa {
        let space = usize::from(self.classes[usize::from(b' ')]);
        // Starts that agreed on a space must still agree, or it would take the careful path.
        let mut twins = FxHashMap::default();
        for start in self.placed_starts[..modes].concat() {
            let after = self.next(start, b' ');
            if after != DEAD && self.next(after, b' ') == after {
                let twin = *twins.entry(after).or_insert_with(|| {
                    self.states.push(self.states[after].clone());
                    self.states.len() - 1
                });
                self.states[start].next[space] = twin as u32;
            }
        }
        self
    }

    pub(super) fn with_quick_starts(mut self) -> Dfa {
        for places in self.placed_starts.clone() {
            if places == [places[0]; 3] {
                self.starts.push(places[0]);
                continue;
            }
            let agreed = |class: usize| {
                let targets = places.map(|start| self.states[start].next[class]);
                if targets == [targets[0]; 3] { targets[0] } else { DEAD as u32 }
            };
            let next = (0..self.states[DEAD].next.len()).map(agreed).collect();
            self.starts.push(self.states.len());
            self.states.push(State { accepts: Few::new(), next });
        }
        self
    }

    /// For each of so many patterns, whether some state accepts it.
    pub(super) fn winners(&self, patterns: usize) -> Vec<bool> {
        let mut wins = vec![false; patterns];
        self.states.iter().flat_map(|state| &state.accepts).for_each(|winner| wins[winner.pattern] = true);
        wins
    }

    pub(super) fn has_anchors(&self) -> bool {
        self.placed_starts.iter().any(|places| *places != [places[0]; 3])
    }

    /// For each state, whether some text leads from it to a match of a pattern that passes `test`.
    pub(super) fn reaching(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (source, state) in self.states.iter().enumerate() {
            state.next.chunk_by(u32::eq).for_each(|run| sources[run[0] as usize].push(source));
        }
        let matches = |&state: &usize| self.states[state].accepts.iter().any(|accept| test(accept.pattern));
        let mut pending: Vec<usize> = (0..self.states.len()).filter(matches).collect();
        let mut reaches = vec![false; self.states.len()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reaches[state], true) {
                pending.append(&mut sources[state]);
            }
        }
        reaches
    }

    /// The targets on ASCII, and those on the other bytes. A class is a run of bytes, and one may be in both.
    pub(super) fn halves(&self, state: usize) -> [&[u32]; 2] {
        let next = &self.states[state].next;
        [&next[..=usize::from(self.classes[127])], &next[usize::from(self.classes[128])..]]
    }

    pub(super) fn next(&self, state: usize, byte: u8) -> usize {
        self.states[state].next[usize::from(self.classes[usize::from(byte)])] as usize
    }
}
