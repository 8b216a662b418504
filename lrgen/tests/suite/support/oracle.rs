//! Knuth's canonical LR(k), as plainly as it can be written. It shares no code with the generator.

use std::collections::{BTreeMap, BTreeSet};

use super::random::Symbol::{N, T};
use super::random::{Production, Random, Side, Symbol};

const END: usize = usize::MAX;
/// Stands for a lookahead that a restriction removed: the item stays, but is never reduced on it.
const NEVER: usize = END - 1;

type Word = Vec<usize>;
/// A production, a position in it, and exactly k tokens of lookahead.
type Item = (usize, usize, Word);

#[derive(Clone, Copy, PartialEq, Debug)]
enum Action {
    Shift,
    Reduce(usize),
}

struct State {
    next: BTreeMap<Symbol, usize>,
    actions: BTreeMap<Word, Action>,
}

pub(crate) struct Canonical {
    grammar: Random,
    k: usize,
    first: Vec<BTreeSet<Word>>,
    states: Vec<State>,
    pub(crate) has_conflict: bool,
    /// Whether a node is named by its label, or, as in yacc, by its rule.
    pub(crate) uses_labels: bool,
}

type Stack = Vec<(usize, String)>;

impl Canonical {
    pub(crate) fn new(grammar: &Random, k: usize) -> Self {
        let mut grammar = grammar.clone();
        let start = grammar.productions.len();
        grammar.productions.push(Production {
            lhs: grammar.nonterminals,
            rhs: vec![N(0), T(END)],
            ..Production::default()
        });
        let first = vec![BTreeSet::new(); grammar.nonterminals + 1];
        let mut lr = Canonical { grammar, k, first, states: Vec::new(), has_conflict: false, uses_labels: true };
        loop {
            let before = lr.first.clone();
            for production in lr.grammar.productions.clone() {
                let words = lr.first_of(&production.rhs, &[]);
                lr.first[production.lhs].extend(words);
            }
            if lr.first == before {
                break;
            }
        }
        let mut sets = vec![lr.closure(BTreeSet::from([(start, 0, vec![END; k])]))];
        let mut numbers = BTreeMap::new();
        while let Some(set) = sets.get(lr.states.len()).cloned() {
            let (mut kernels, mut candidates) =
                (BTreeMap::<_, BTreeSet<Item>>::new(), BTreeMap::<Word, BTreeSet<_>>::new());
            for (production, position, word) in set {
                let rest = &lr.grammar.productions[production].rhs[position..];
                match rest.first() {
                    None => drop(candidates.entry(word.clone()).or_default().insert(Some(production))),
                    Some(T(_)) => lr
                        .first_of(rest, &word)
                        .into_iter()
                        .for_each(|word| _ = candidates.entry(word).or_default().insert(None)),
                    Some(N(_)) => {}
                }
                if let Some(&symbol) = rest.first() {
                    kernels.entry(symbol).or_default().insert((production, position + 1, word));
                }
            }
            candidates.retain(|word, _| !word.contains(&NEVER));
            let actions: BTreeMap<Word, Action> = candidates
                .into_iter()
                .filter_map(|(word, all)| Some((word.clone(), lr.resolve(word[0], all)?)))
                .collect();
            kernels.retain(|symbol, _| {
                matches!(symbol, N(_))
                    || actions.iter().any(|(word, action)| T(word[0]) == *symbol && *action == Action::Shift)
            });
            let mut number = |kernel: BTreeSet<Item>| {
                *numbers.entry(kernel.clone()).or_insert_with(|| {
                    sets.push(lr.closure(kernel));
                    sets.len() - 1
                })
            };
            let next = kernels.into_iter().map(|(symbol, kernel)| (symbol, number(kernel))).collect();
            lr.states.push(State { next, actions });
        }
        lr
    }

    /// Without the state after the end of the input.
    pub(crate) fn state_count(&self) -> usize {
        self.states.len() - 1
    }

    fn first_of(&self, symbols: &[Symbol], after: &[usize]) -> BTreeSet<Word> {
        let join = |one: &Word, other: &[usize]| one.iter().chain(other).copied().take(self.k).collect::<Word>();
        let mut words = BTreeSet::from([Vec::new()]);
        for &symbol in symbols {
            words = match symbol {
                T(token) => words.iter().map(|word| join(word, &[token])).collect(),
                N(inner) => {
                    words.iter().flat_map(|word| self.first[inner].iter().map(|more| join(word, more))).collect()
                }
            };
        }
        words.iter().map(|word| join(word, after)).collect()
    }

    fn closure(&self, mut set: BTreeSet<Item>) -> BTreeSet<Item> {
        let mut pending: Vec<Item> = set.iter().cloned().collect();
        while let Some((production, position, word)) = pending.pop() {
            let [N(inner), rest @ ..] = &self.grammar.productions[production].rhs[position..] else { continue };
            for word in self.first_of(rest, &word) {
                for (number, body) in self.grammar.productions.iter().enumerate().filter(|(_, body)| body.lhs == *inner)
                {
                    let word = if body.not_before.contains(&word[0]) { vec![NEVER; self.k] } else { word.clone() };
                    if set.insert((number, 0, word.clone())) {
                        pending.push((number, 0, word));
                    }
                }
            }
        }
        set
    }

    /// As Bison's manual says. `None` among the candidates is the shift.
    fn resolve(&mut self, token: usize, candidates: BTreeSet<Option<usize>>) -> Option<Action> {
        let level = |token: usize| self.grammar.levels.get(token).copied().flatten();
        let (mut shift, mut error, mut reductions) = (candidates.contains(&None), false, Vec::new());
        for production in candidates.into_iter().flatten() {
            match (level(token), self.grammar.productions[production].precedence.and_then(level)) {
                (Some((ahead, side)), Some((own, _)))
                    if shift && (ahead > own || ahead == own && side == Side::Right) => {}
                (Some((ahead, Side::Neither)), Some((own, _))) if shift && ahead == own => {
                    (shift, error) = (false, true)
                }
                (Some((ahead, side)), Some((own, _))) if ahead < own || side == Side::Left => {
                    shift = false;
                    reductions.push(production);
                }
                _ => reductions.push(production),
            }
        }
        self.has_conflict |= reductions.len() + usize::from(shift) > 1;
        if shift {
            Some(Action::Shift)
        } else {
            reductions.first().filter(|_| !error).map(|&production| Action::Reduce(production))
        }
    }

    /// Reduces and shifts for `window[0]`. `Err` means that it would reduce for ever.
    fn feed(&self, stack: &mut Stack, window: &[usize]) -> Result<bool, ()> {
        for _ in 0..500 {
            let top = &self.states[stack.last().unwrap().0];
            match top.actions.get(window) {
                None => return Ok(false),
                Some(Action::Shift) => {
                    stack.push((top.next[&T(window[0])], format!(" T{}", window[0])));
                    return Ok(true);
                }
                Some(&Action::Reduce(number)) => self.reduce(stack, number),
            }
        }
        Err(())
    }

    fn reduce(&self, stack: &mut Stack, number: usize) {
        let Production { lhs, rhs, .. } = &self.grammar.productions[number];
        let children: String = stack.drain(stack.len() - rhs.len()..).map(|(_, tree)| tree).collect();
        let name = if self.uses_labels { format!("P{number}") } else { format!("n{lhs}") };
        stack.push((self.states[stack.last().unwrap().0].next[&N(*lhs)], format!(" ({name}{children})")));
    }

    /// The stack after the first `count` tokens of `padded`.
    fn run(&self, padded: &[usize], count: usize) -> Result<Option<Stack>, ()> {
        let mut stack = vec![(0, String::new())];
        for window in padded.windows(self.k).take(count) {
            if !self.feed(&mut stack, window)? {
                return Ok(None);
            }
        }
        Ok(Some(stack))
    }

    /// How many reductions are made for `prefix`, with those after it that are the only action of their state.
    pub(crate) fn reductions_without_more(&self, prefix: &[usize]) -> Option<usize> {
        let mut stack = self.run(prefix, prefix.len()).ok()??;
        loop {
            let mut actions = self.states[stack.last().unwrap().0].actions.values();
            match actions.next() {
                Some(&Action::Reduce(number)) if actions.all(|other| *other == Action::Reduce(number)) => {
                    self.reduce(&mut stack, number)
                }
                _ => return Some(stack.iter().map(|(_, tree)| tree.matches('(').count()).sum()),
            }
        }
    }

    /// Whether the parser shifts all of `prefix`, for some tokens after it.
    fn takes(&self, prefix: &[usize], known: usize) -> Result<bool, ()> {
        if prefix.len() == known + self.k - 1 {
            return Ok(self.run(prefix, known)?.is_some());
        }
        let mut next = (0..if prefix.last() == Some(&END) { 0 } else { self.grammar.tokens }).chain([END]);
        next.try_fold(false, |found, token| Ok(found || self.takes(&[prefix, &[token]].concat(), known)?))
    }

    /// In the form of `parse_names`. `None` if the parser would never stop.
    pub(crate) fn parse(&self, input: &[usize]) -> Option<String> {
        let padded = [input, &vec![END; self.k]].concat();
        if let Some(stack) = self.run(&padded, input.len() + 1).ok()? {
            return Some(stack[1].1.trim_start().to_owned());
        }
        let at = (0..=input.len()).find(|&at| self.takes(&padded[..=at], at + 1) != Ok(true)).unwrap();
        let mut expected = Vec::new();
        for token in [END].into_iter().chain(0..self.grammar.tokens) {
            if self.takes(&[&input[..at], &[token]].concat(), at + 1).ok()? {
                expected.push(if token == END { "$end".to_owned() } else { format!("T{token}") });
            }
        }
        expected.sort();
        Some(format!("error at {}: {}", at + 1, expected.join(" ")))
    }
}
