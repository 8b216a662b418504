//! The subset construction. It is ours, and not the crate's, because an opener commits, a token that may not fit needs
//! the next best match, and `$` looks two bytes ahead.

use regex_automata::nfa::thompson::{self, NFA, State as NfaState, Transition};
use regex_automata::util::look::Look;
use regex_automata::util::primitives::{PatternID, StateID};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::candidates::{Candidate, Patterns};
use super::dfa::{Accept, Dfa, Owed, State};
use crate::base::OrderedSet;
use crate::base::limits::Limits;

/// A way through the NFA.
type Thread = (StateID, Owed);

/// What lies behind a place in the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Behind {
    Text,
    LineFeed,
    Nothing,
}

struct Builder<'a> {
    nfa: &'a NFA,
    patterns: &'a Patterns<'a>,
    /// The pattern that each state of the NFA belongs to.
    owners: Vec<usize>,
    subsets: OrderedSet<Vec<Thread>>,
    beaten_by: Vec<Option<usize>>,
    size: usize,
}

/// `None` if the automaton is over the limit.
pub(super) fn determinize(patterns: &Patterns<'_>, limits: &Limits) -> Option<Dfa> {
    let most_size = limits.lexer_states.saturating_mul(400);
    let hirs: Vec<&Hir> =
        patterns.candidates.iter().map(|candidate| &*candidate.hir).chain(&patterns.probe_hirs).collect();
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(most_size.max(1 << 20)));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&hirs).ok()?;
    let classes = classes(&nfa);
    let class = |byte: u8| usize::from(classes[usize::from(byte)]);
    let mut builder = Builder {
        nfa: &nfa,
        patterns,
        owners: owners(&nfa),
        subsets: OrderedSet::from_iter([Vec::new()]),
        beaten_by: vec![None; hirs.len()],
        size: 0,
    };
    let mut placed_starts = Vec::new();
    for mode in patterns.modes() {
        let seeds: Vec<Thread> =
            mode.into_iter().filter_map(|pattern| Some((start_of(&nfa, pattern)?, Owed::Nothing))).collect();
        placed_starts
            .push([Behind::Text, Behind::LineFeed, Behind::Nothing].map(|behind| builder.subset(&seeds, behind)));
    }
    let line_feed = (!nfa.look_set_any().is_empty()).then(|| class(b'\n'));
    let mut states = Vec::new();
    let mut known: FxHashMap<Vec<Thread>, u32> = FxHashMap::default();
    let mut targets = vec![Vec::new(); class(u8::MAX) + 1];
    while let Some(subset) = builder.subsets.get_index(states.len()).cloned() {
        if builder.subsets.len() > limits.lexer_states || builder.size > most_size {
            return None;
        }
        targets.iter_mut().for_each(Vec::clear);
        for &(state, owed) in &subset {
            for step in byte_moves(nfa.state(state)) {
                if owed == Owed::Nothing {
                    targets[class(step.start)..=class(step.end)]
                        .iter_mut()
                        .for_each(|seeds| seeds.push((step.next, owed)));
                    continue;
                }
                targets[class(b'\n')].extend(step.matches_byte(b'\n').then_some((step.next, Owed::Nothing)));
                let takes_return = owed == Owed::LineEnd && step.matches_byte(b'\r');
                targets[class(b'\r')].extend(takes_return.then_some((step.next, Owed::LineFeed)));
            }
        }
        let mut next = Vec::with_capacity(targets.len());
        for (class, seeds) in targets.iter().enumerate() {
            next.push(match known.get(seeds) {
                _ if Some(class) == line_feed => builder.subset(seeds, Behind::LineFeed) as u32,
                Some(&state) => state,
                None => *known.entry(seeds.clone()).or_insert(builder.subset(seeds, Behind::Text) as u32),
            });
        }
        states.push(State { accepts: builder.accepts(&subset).into(), next });
    }
    Some(Dfa { states, placed_starts, starts: Vec::new(), classes, beaten_by: builder.beaten_by })
}

/// Runs of bytes that no pattern tells apart. With anchors, CR and LF stand alone.
fn classes(nfa: &NFA) -> [u8; 256] {
    let is_apart = |byte: u8| !nfa.look_set_any().is_empty() && matches!(byte, b'\r' | b'\n');
    let mut classes = [0; 256];
    for byte in 1..=u8::MAX {
        let is_new =
            nfa.byte_classes().get(byte) != nfa.byte_classes().get(byte - 1) || is_apart(byte) || is_apart(byte - 1);
        classes[usize::from(byte)] = classes[usize::from(byte - 1)] + u8::from(is_new);
    }
    classes
}

fn start_of(nfa: &NFA, pattern: usize) -> Option<StateID> {
    nfa.start_pattern(PatternID::new_unchecked(pattern))
}

fn owners(nfa: &NFA) -> Vec<usize> {
    let mut owners = vec![usize::MAX; nfa.states().len()];
    for pattern in 0..nfa.pattern_len() {
        let mut pending = Vec::from_iter(start_of(nfa, pattern));
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut owners[state], pattern) != pattern {
                pending.extend(empty_moves(nfa.state(state)));
                pending.extend(byte_moves(nfa.state(state)).iter().map(|step| step.next));
            }
        }
    }
    owners
}

fn empty_moves(state: &NfaState) -> impl Iterator<Item = StateID> {
    let (many, few): (&[StateID], _) = match state {
        NfaState::Union { alternates } => (alternates, [None, None]),
        NfaState::BinaryUnion { alt1, alt2 } => (&[], [Some(*alt1), Some(*alt2)]),
        NfaState::Capture { next, .. } | NfaState::Look { next, .. } => (&[], [Some(*next), None]),
        _ => (&[], [None, None]),
    };
    many.iter().copied().chain(few.into_iter().flatten())
}

/// The compiler makes no dense states.
fn byte_moves(state: &NfaState) -> &[Transition] {
    match state {
        NfaState::ByteRange { trans } => std::slice::from_ref(trans),
        NfaState::Sparse(sparse) => &sparse.transitions,
        _ => &[],
    }
}

/// What a thread owes once it has left `state` without a byte, unless an anchor stops it.
fn owed_after(state: &NfaState, owed: Owed, behind: Behind) -> Option<Owed> {
    match state {
        NfaState::Look { look: Look::Start, .. } => (behind == Behind::Nothing).then_some(owed),
        NfaState::Look { look: Look::StartLF, .. } => (behind != Behind::Text).then_some(owed),
        NfaState::Look { .. } => Some(owed.max(Owed::LineEnd)),
        _ => Some(owed),
    }
}

impl Builder<'_> {
    fn candidate(&self, pattern: usize) -> Option<&Candidate<'_>> {
        self.patterns.candidates.get(pattern)
    }

    fn is_firm(&self, accept: Accept) -> bool {
        accept.owed == Owed::Nothing && self.candidate(accept.pattern).is_none_or(Candidate::is_firm)
    }

    /// The best first, and each pattern with the least that it owes.
    fn matching(&self, subset: &[Thread]) -> Vec<Accept> {
        let mut matching: Vec<Accept> = subset
            .iter()
            .filter(|&&(state, _)| matches!(self.nfa.state(state), NfaState::Match { .. }))
            .map(|&(state, owed)| Accept { pattern: self.owners[state], owed })
            .collect();
        matching.sort_unstable_by_key(|accept| (self.patterns.rank(accept.pattern), accept.owed));
        matching.dedup_by_key(|accept| accept.pattern);
        matching
    }

    fn subset(&mut self, seeds: &[Thread], behind: Behind) -> usize {
        let mut reached = OrderedSet::from_iter(seeds.iter().copied());
        let mut next = 0;
        while let Some(&(state, owed)) = reached.get_index(next) {
            if let Some(owed) = owed_after(self.nfa.state(state), owed, behind) {
                reached.extend(empty_moves(self.nfa.state(state)).map(|target| (target, owed)));
            }
            next += 1;
        }
        self.size += reached.len();
        let mut subset: Vec<Thread> =
            reached.into_iter().filter(|&(state, _)| empty_moves(self.nfa.state(state)).next().is_none()).collect();
        // An opener that wins commits: from here only a longer opener can take over.
        let patterns = self.patterns;
        let is_opener = |pattern: usize| patterns.candidates.get(pattern).is_some_and(Candidate::is_opener);
        if let Some(&best) =
            self.matching(&subset).first().filter(|best| is_opener(best.pattern) && self.is_firm(**best))
        {
            subset.retain(|&(state, _)| {
                let owner = self.owners[state];
                if !is_opener(owner) {
                    self.beaten_by[owner] = Some(best.pattern);
                }
                is_opener(owner)
            });
        }
        subset.sort_unstable();
        self.subsets.insert_full(subset).0
    }

    fn accepts(&mut self, subset: &[Thread]) -> Vec<Accept> {
        let mut matching = self.matching(subset);
        if let Some(firm) = matching.iter().position(|&accept| self.is_firm(accept)) {
            let winner = matching[firm].pattern;
            matching.drain(firm + 1..).for_each(|loser| self.beaten_by[loser.pattern] = Some(winner));
        }
        matching
    }
}
