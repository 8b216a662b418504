//! Every tree of an input by plain enumeration over spans, with filters, restrictions and cycles.

use std::collections::HashMap;

use crate::support::random::Symbol::{N, T};
use crate::support::random::{Random, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Filter {
    Avoid,
    None,
    Prefer,
    Reject,
}

/// More trees than are worth comparing.
pub(super) struct TooMany;

const MOST: usize = 300;

pub(super) struct Enumerator<'a> {
    grammar: &'a Random,
    filters: &'a [Filter],
    input: &'a [usize],
    /// Which phrases have a tree if filters are ignored. Looking only at those ends, unless there is a cycle.
    possible: Vec<(usize, usize, usize)>,
    known: HashMap<(usize, usize, usize), Option<Vec<String>>>,
    pub(super) met_cycle: bool,
}

impl<'a> Enumerator<'a> {
    pub(super) fn new(grammar: &'a Random, filters: &'a [Filter], input: &'a [usize]) -> Self {
        let mut enumerator =
            Enumerator { grammar, filters, input, possible: Vec::new(), known: HashMap::new(), met_cycle: false };
        for (from, to) in (0..=input.len()).flat_map(|length| (length..=input.len()).map(move |to| (to - length, to))) {
            while let Some(production) = grammar.productions.iter().find(|production| {
                !enumerator.possible.contains(&(production.lhs, from, to))
                    && enumerator.may_end(&production.not_before, to)
                    && !enumerator.splits(&production.rhs, from, to).is_empty()
            }) {
                enumerator.possible.push((production.lhs, from, to));
            }
        }
        enumerator
    }

    /// Whether `rule` derives the whole input, filters aside.
    pub(super) fn derives(&self, rule: usize) -> bool {
        self.possible.contains(&(rule, 0, self.input.len()))
    }

    fn may_end(&self, not_before: &[usize], at: usize) -> bool {
        self.input.get(at).is_none_or(|next| !not_before.contains(next))
    }

    /// Each list of the places at which the symbols end.
    fn splits(&self, symbols: &[Symbol], from: usize, to: usize) -> Vec<Vec<usize>> {
        let Some((&first, rest)) = symbols.split_first() else { return Vec::from_iter((from == to).then(Vec::new)) };
        let fits = |&end: &usize| match first {
            T(token) => self.input[from..end] == [token],
            N(rule) => self.possible.contains(&(rule, from, end)),
        };
        let longer = |end: usize| self.splits(rest, end, to).into_iter().map(move |ends| [vec![end], ends].concat());
        (from..=to).filter(fits).flat_map(longer).collect()
    }

    pub(super) fn trees(&mut self, symbol: Symbol, from: usize, to: usize) -> Result<Vec<String>, TooMany> {
        let rule = match symbol {
            T(token) => return Ok(vec![format!("T{token}")]),
            N(rule) => rule,
        };
        if let Some(known) = self.known.get(&(rule, from, to)) {
            self.met_cycle |= known.is_none();
            return Ok(known.clone().unwrap_or_default());
        }
        self.known.insert((rule, from, to), None);
        let mut found = Vec::new();
        for (number, production) in self.grammar.productions.iter().enumerate() {
            if production.lhs != rule || !self.may_end(&production.not_before, to) {
                continue;
            }
            for ends in self.splits(&production.rhs, from, to) {
                let (mut trees, mut start) = (vec![format!("(P{number}")], from);
                for (&symbol, end) in production.rhs.iter().zip(ends) {
                    let children = self.trees(symbol, start, end)?;
                    if found.len() + trees.len() * children.len() > MOST {
                        return Err(TooMany);
                    }
                    trees = trees
                        .iter()
                        .flat_map(|tree| children.iter().map(move |child| format!("{tree} {child}")))
                        .collect();
                    start = end;
                }
                found.extend(trees.into_iter().map(|tree| (self.filters[number], tree + ")")));
            }
        }
        let strongest = found.iter().map(|&(filter, _)| filter).max().filter(|&filter| filter != Filter::Reject);
        let trees: Vec<String> =
            found.into_iter().filter(|&(filter, _)| Some(filter) == strongest).map(|(_, tree)| tree).collect();
        self.known.insert((rule, from, to), Some(trees.clone()));
        Ok(trees)
    }
}
