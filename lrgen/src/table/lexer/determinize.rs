//! The subset construction. It is ours, and not the crate's, because an opener commits and soft tokens need the
//! next best match.

use regex_automata::nfa::thompson::{NFA, State as NfaState, Transition};
use regex_automata::util::primitives::{PatternID, StateID};
use rustc_hash::FxHashMap;

use super::Candidate;
use crate::base::limits::Limits;
use crate::base::{OrderedSet, partition};

pub(super) const DEAD: usize = 0;

pub(super) struct Dfa {
    /// The first is dead.
    pub(super) states: Vec<State>,
    /// For each mode.
    pub(super) starts: Vec<usize>,
    pub(super) classes: [u8; 256],
    /// For each candidate, one that won where it matched, or that cut it off.
    pub(super) beaten_by: Vec<Option<usize>>,
}

#[derive(Clone)]
pub(super) struct State {
    /// The best candidates that match here: any soft ones, then the first that is not.
    pub(super) accepts: Vec<usize>,
    /// For each class of bytes.
    pub(super) next: Vec<u32>,
}

struct Builder<'a> {
    nfa: &'a NFA,
    candidates: &'a [Candidate<'a>],
    /// The candidate that each state of the NFA belongs to.
    owners: Vec<usize>,
    subsets: OrderedSet<Vec<StateID>>,
    beaten_by: Vec<Option<usize>>,
    size: usize,
}

/// `None` if the automaton is over the limit.
pub(super) fn determinize(
    nfa: &NFA,
    candidates: &[Candidate<'_>],
    modes: &[Vec<usize>],
    limits: &Limits,
) -> Option<Dfa> {
    let classes: [u8; 256] = std::array::from_fn(|byte| nfa.byte_classes().get(byte as u8));
    let start_of = |candidate: usize| nfa.start_pattern(PatternID::new_unchecked(candidate));
    let mut owners = vec![usize::MAX; nfa.states().len()];
    for candidate in 0..candidates.len() {
        let mut pending = Vec::from_iter(start_of(candidate));
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut owners[state], candidate) != candidate {
                pending.extend(
                    empty_moves(nfa.state(state)).chain(byte_moves(nfa.state(state)).iter().map(|step| step.next)),
                );
            }
        }
    }
    let beaten_by = vec![None; candidates.len()];
    let mut builder =
        Builder { nfa, candidates, owners, subsets: OrderedSet::from_iter([Vec::new()]), beaten_by, size: 0 };
    let starts = modes
        .iter()
        .map(|mode| builder.subset(mode.iter().filter_map(|&candidate| start_of(candidate)).collect()))
        .collect();
    let mut states = Vec::new();
    let mut known: FxHashMap<Vec<StateID>, u32> = FxHashMap::default();
    let mut targets = vec![Vec::new(); usize::from(classes[255]) + 1];
    while let Some(subset) = builder.subsets.get_index(states.len()).cloned() {
        if builder.subsets.len() > limits.lexer_states || builder.size > limits.lexer_states.saturating_mul(400) {
            return None;
        }
        targets.iter_mut().for_each(Vec::clear);
        for step in subset.iter().flat_map(|&state| byte_moves(nfa.state(state))) {
            let [first, last] = [step.start, step.end].map(|byte| usize::from(classes[usize::from(byte)]));
            targets[first..=last].iter_mut().for_each(|targets| targets.push(step.next));
        }
        let mut follow = |targets: &Vec<StateID>| {
            known
                .get(targets)
                .copied()
                .unwrap_or_else(|| *known.entry(targets.clone()).or_insert(builder.subset(targets.clone()) as u32))
        };
        let next = targets.iter().map(&mut follow).collect();
        states.push(State { accepts: builder.accepts(&subset), next });
    }
    Some(Dfa { states, starts, classes, beaten_by: builder.beaten_by })
}

fn empty_moves(state: &NfaState) -> impl Iterator<Item = StateID> {
    let (many, few): (&[StateID], _) = match state {
        NfaState::Union { alternates } => (alternates, [None, None]),
        NfaState::BinaryUnion { alt1, alt2 } => (&[], [Some(*alt1), Some(*alt2)]),
        NfaState::Capture { next, .. } => (&[], [Some(*next), None]),
        _ => (&[], [None, None]),
    };
    many.iter().copied().chain(few.into_iter().flatten())
}

/// The compiler makes no dense states, and patterns have no look-around.
fn byte_moves(state: &NfaState) -> &[Transition] {
    match state {
        NfaState::ByteRange { trans } => std::slice::from_ref(trans),
        NfaState::Sparse(sparse) => &sparse.transitions,
        _ => &[],
    }
}

impl Builder<'_> {
    fn matching(&self, subset: &[StateID]) -> Vec<usize> {
        let mut matching: Vec<usize> = subset
            .iter()
            .filter(|&&state| matches!(self.nfa.state(state), NfaState::Match { .. }))
            .map(|&state| self.owners[state])
            .collect();
        matching.sort_unstable();
        matching
    }

    fn subset(&mut self, seeds: Vec<StateID>) -> usize {
        let mut reached = OrderedSet::from_iter(seeds);
        let mut next = 0;
        while let Some(&state) = reached.get_index(next) {
            reached.extend(empty_moves(self.nfa.state(state)));
            next += 1;
        }
        self.size += reached.len();
        let mut subset: Vec<StateID> =
            reached.into_iter().filter(|&state| empty_moves(self.nfa.state(state)).next().is_none()).collect();
        // An opener that wins commits: from here only a longer opener can take over.
        if let Some(&opener) = self
            .matching(&subset)
            .first()
            .filter(|&&best| self.candidates[best].is_opener() && !self.candidates[best].lexeme.is_soft)
        {
            subset.retain(|&state| {
                let owner = self.owners[state];
                let survives = self.candidates.get(owner).is_some_and(Candidate::is_opener);
                if !survives {
                    self.beaten_by[owner] = Some(opener);
                }
                survives
            });
        }
        subset.sort_unstable();
        self.subsets.insert_full(subset).0
    }

    fn accepts(&mut self, subset: &[StateID]) -> Vec<usize> {
        let mut matching = self.matching(subset);
        if let Some(firm) = matching.iter().position(|&candidate| !self.candidates[candidate].lexeme.is_soft) {
            let winner = matching[firm];
            matching.drain(firm + 1..).for_each(|loser| self.beaten_by[loser] = Some(winner));
        }
        matching
    }
}

impl Dfa {
    pub(super) fn minimized(&self) -> Dfa {
        // A very long chain of states would take quadratic time, and has little to join.
        let rounds = 100_000_000 / (self.states.len() * self.states[0].next.len());
        let blocks = partition::refine(self.states.len(), rounds, |state, blocks| {
            let State { accepts, next } = &self.states[state];
            (accepts, next.iter().map(|&target| blocks[target as usize] as u32).collect::<Vec<_>>())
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
            starts: self.starts.iter().map(|&start| blocks[start]).collect(),
            classes: self.classes,
            beaten_by: Vec::new(),
        }
    }

    /// A space is mostly alone, and one lookup finds that sooner than a vector does. So the state after a token's
    /// first space gets a twin that does not loop.
    pub(super) fn with_first_space_apart(mut self) -> Dfa {
        let space = usize::from(self.classes[usize::from(b' ')]);
        for start in self.starts.clone() {
            let after = self.next(start, b' ');
            if after != DEAD && self.next(after, b' ') == after {
                self.states[start].next[space] = self.states.len() as u32;
                self.states.push(self.states[after].clone());
            }
        }
        self
    }

    pub(super) fn next(&self, state: usize, byte: u8) -> usize {
        self.states[state].next[usize::from(self.classes[usize::from(byte)])] as usize
    }
}
