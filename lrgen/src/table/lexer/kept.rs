//! Uses an earlier lexer again: as it is, or with its automaton run beside one for just the new patterns.

use std::sync::Arc;

use regex_syntax::hir::Hir;

use super::Lexer;
use super::candidates::{Candidate, Patterns};
use super::determinize::determinize;
use super::dfa::{Accept, DEAD, Dfa, Owed, State};
use crate::base::limits::Limits;
use crate::base::{Few, OrderedSet};
use crate::read::model::{Indent, Lexeme, ModeId, Model, Pattern};

/// What one lexer keeps for the next.
pub(crate) struct Kept {
    pub(super) candidates: Vec<(Lexeme, Arc<Hir>)>,
    probes: OrderedSet<String>,
    parents: Vec<Option<ModeId>>,
    dfa: Dfa,
    pub(super) written: Lexer,
    setting: Setting,
}

/// All that the bytes of a lexer depend on, besides its patterns.
#[derive(PartialEq, Eq)]
struct Setting {
    /// The kind and the layout of each candidate.
    kinds: Vec<(u32, u32)>,
    tokens_and_skips: [usize; 2],
    indent: Option<Indent>,
    is_small: bool,
}

impl Setting {
    fn new(model: &Model, patterns: &Patterns<'_>, is_small: bool) -> Self {
        let kinds = patterns.candidates.iter().map(|candidate| (candidate.kind, candidate.layout)).collect();
        let tokens_and_skips = [model.tokens.len(), model.skips.len()];
        Setting { kinds, tokens_and_skips, indent: model.indent.clone(), is_small }
    }
}

/// One of the two automata, and what its patterns are among all.
struct Half<'a> {
    dfa: &'a Dfa,
    patterns: Vec<usize>,
}

/// The states of the product: an old state and a new one.
struct Pairs {
    all: Vec<[u32; 2]>,
    /// Most are dead in the new automaton, and are found by their old state alone. Zero means not yet.
    by_old: Vec<u32>,
    others: rustc_hash::FxHashMap<[u32; 2], u32>,
}

impl Pairs {
    #[inline]
    fn id(&mut self, pair @ [old, new]: [u32; 2]) -> u32 {
        let id = if new == DEAD as u32 { &mut self.by_old[old as usize] } else { self.others.entry(pair).or_default() };
        if *id == 0 && pair != [DEAD as u32; 2] {
            *id = self.all.len() as u32;
            self.all.push(pair);
        }
        *id
    }
}

fn parents(model: &Model) -> Vec<Option<ModeId>> {
    model.modes.values().map(|mode| mode.parent).collect()
}

impl Kept {
    pub(super) fn new(model: &Model, patterns: &Patterns<'_>, dfa: Dfa, (written, is_small): (&Lexer, bool)) -> Self {
        let own = |candidate: &Candidate<'_>| (candidate.lexeme.clone(), Arc::clone(&candidate.hir));
        let candidates = patterns.candidates.iter().map(own).collect();
        let (written, setting) = (written.clone(), Setting::new(model, patterns, is_small));
        Kept { candidates, probes: patterns.probes.clone(), parents: parents(model), dfa, written, setting }
    }

    /// Whether the lexer that was written is the one for `patterns` too.
    pub(super) fn still_serves(&self, model: &Model, patterns: &Patterns<'_>, is_small: bool, limits: &Limits) -> bool {
        patterns.candidates.iter().all(|candidate| candidate.is_kept)
            && self.parents == parents(model)
            && self.setting == Setting::new(model, patterns, is_small)
            && self.dfa.states.len() <= limits.lexer_states
    }

    /// The automaton for `patterns`. `None` if they are not the old ones and more, or if there may be an error to report.
    pub(super) fn grown(&self, model: &Model, patterns: &Patterns<'_>, limits: &Limits) -> Option<Dfa> {
        let count = patterns.candidates.len();
        let (mut old, new): (Vec<usize>, Vec<usize>) =
            (0..count).partition(|&index| patterns.candidates[index].is_kept);
        if old.len() != self.candidates.len()
            || !self.probes.iter().eq(&patterns.probes)
            || self.parents != parents(model)
        {
            return None;
        }
        old.extend(count..count + self.probes.len());
        let added = Patterns::of(model, new.iter().map(|&index| patterns.candidates[index].clone()).collect());
        let are_literals = added.candidates.iter().all(|own| matches!(own.lexeme.pattern, Pattern::Literal(_)));
        let added = determinize(&added, limits).filter(|_| added.probes.is_empty())?;
        let added = if are_literals { added } else { added.minimized() };
        let halves = [Half { dfa: &self.dfa, patterns: old }, Half { dfa: &added, patterns: new }];
        let dfa = product(&halves, patterns, limits)?;

        let wins = dfa.winners(count + self.probes.len());

        let old_winners = self.dfa.states.iter().flat_map(|state| &state.accepts);
        let mut should_win = old_winners.map(|winner| &halves[0].patterns[winner.pattern]).chain(&halves[1].patterns);
        should_win.all(|&pattern| wins[pattern]).then_some(dfa)
    }
}

fn product(halves: &[Half<'_>; 2], patterns: &Patterns<'_>, limits: &Limits) -> Option<Dfa> {
    let [old, new] = [halves[0].dfa, halves[1].dfa];
    let mut columns = OrderedSet::default();
    let classes = std::array::from_fn(|byte| columns.insert_full([old.classes[byte], new.classes[byte]]).0 as u8);
    let columns: Vec<[usize; 2]> = columns.into_iter().map(|column| column.map(usize::from)).collect();
    let mut pairs =
        Pairs { all: vec![[DEAD as u32; 2]], by_old: vec![0; old.states.len()], others: Default::default() };
    let mut placed_starts = Vec::new();
    for (mode, old_starts) in old.placed_starts.iter().enumerate() {
        let new_starts = new.placed_starts.get(mode).unwrap_or(&[DEAD; 3]);
        placed_starts
            .push([0, 1, 2].map(|place| pairs.id([old_starts[place] as u32, new_starts[place] as u32]) as usize));
    }
    let mut states = Vec::with_capacity(old.states.len());
    while let Some(&pair) = pairs.all.get(states.len()) {
        if pairs.all.len() > limits.lexer_states {
            return None;
        }
        let [old_next, new_next] = [&old.states[pair[0] as usize].next, &new.states[pair[1] as usize].next];
        let next = if pair[1] == DEAD as u32 {
            // Most states are past every new pattern, and their rows are mostly runs of one target.
            let mut run = (DEAD as u32, DEAD as u32);
            let target = |&[old, _]: &[usize; 2]| {
                if old_next[old] != run.0 {
                    run = (old_next[old], pairs.id([old_next[old], DEAD as u32]));
                }
                run.1
            };
            columns.iter().map(target).collect()
        } else {
            columns.iter().map(|&[old, new]| pairs.id([old_next[old], new_next[new]])).collect()
        };
        states.push(State { accepts: accepts(halves, pair, patterns)?, next });
    }
    Some(Dfa { states, placed_starts, starts: Vec::new(), classes, beaten_by: Vec::new() })
}

/// `None` where an opener of one half might commit, and so cut the other half off.
fn accepts(halves: &[Half<'_>; 2], pair: [u32; 2], patterns: &Patterns<'_>) -> Option<Few<Accept, 2>> {
    let mut accepts = Few::new();
    for (half, state) in halves.iter().zip(pair) {
        let own = half.dfa.states[state as usize].accepts.iter();
        accepts.extend(own.map(|&accept| Accept { pattern: half.patterns[accept.pattern], ..accept }));
    }
    if pair.contains(&(DEAD as u32)) {
        return Some(accepts);
    }
    let candidate = |accept: &Accept| &patterns.candidates[accept.pattern];
    if accepts.iter().any(|accept| candidate(accept).is_opener()) {
        return None;
    }
    accepts.sort_by_key(|accept| patterns.rank(accept.pattern));
    let firm = accepts.iter().position(|accept| accept.owed == Owed::Nothing && candidate(accept).is_firm());
    accepts.truncate(firm.map_or(usize::MAX, |firm| firm + 1));
    Some(accepts)
}
