//! Gives each hole that has no rule the widest that can stand in its place.

use std::cmp::Reverse;

use super::Language;
use super::draft::Piece;
use super::holes::{Sort, place};
use super::quotation::Quotation;
use crate::Diagnostics;
use crate::base::OrderedSet;
use crate::base::diagnostic::Diagnostic;
use crate::lower::bnf::analysis::{NonterminalSet, derived_alone};
use crate::lower::bnf::{NonterminalId, Symbol};
use crate::lower::{Helper, nonterminal_of};
use crate::read::model::{RuleId, TokenId};

/// How often each sort is tried for each hole, on average, before the search is given up.
const TRIES: usize = 8;

/// The sorts, widest first; and the same with the elements of lists before the others.
struct Candidates {
    all: Vec<Sort>,
    for_rests: Vec<Sort>,
    elements: usize,
}

impl Candidates {
    fn of(language: &Language) -> Self {
        let lowered = language.shapes.lowered();
        let edges = derived_alone(&lowered.bnf);
        let closure = |mut pending: Vec<NonterminalId>| {
            let mut found = NonterminalSet::from_iter(pending.iter().copied());
            while let Some(next) = pending.pop() {
                pending.extend(edges[next].iter().map(|&(_, inner)| inner).filter(|&inner| found.insert(inner)));
            }
            found
        };
        let mut all = Vec::from_iter(language.sorts());
        all.sort_by_cached_key(|&sort| match sort {
            Sort::Rule(rule) => Reverse(closure(vec![nonterminal_of(rule)]).len()),
            Sort::Token(_) => Reverse(0),
        });
        let lists = lowered.helpers.iter().filter(|(_, helper)| matches!(helper, Helper::List(_)));
        let listed: Vec<Symbol> = lists
            .flat_map(|(&list, _)| lowered.bnf.productions_of(list))
            .flat_map(|(_, own)| own.rhs.iter().copied())
            .collect();
        let in_lists = closure(listed.iter().filter_map(|symbol| symbol.nonterminal()).collect());
        let (mut for_rests, others): (Vec<Sort>, Vec<Sort>) = all.iter().partition(|&&sort| match sort {
            Sort::Rule(rule) => in_lists.contains(nonterminal_of(rule)),
            Sort::Token(kind) => listed.contains(&Symbol::Token(TokenId(kind.0))),
        });
        let elements = for_rests.len();
        for_rests.extend(others);
        Candidates { all, for_rests, elements }
    }
}

impl Quotation<'_> {
    pub(super) fn fill_open_holes(&mut self, rules: &[RuleId]) -> Result<(), Diagnostics> {
        self.search_sorts(rules, &|_, _| true)
    }

    /// Gives a template's open holes other sorts that share some phrase with the pattern's. Says whether it found any.
    pub(super) fn narrow_open_holes(&mut self, rules: &[RuleId]) -> bool {
        let (given, shapes) = (self.holes.clone(), &self.language.shapes);
        let kinds = |sort: Sort| match sort {
            Sort::Rule(rule) => shapes.singles(rule),
            Sort::Token(kind) => Some([kind].into_iter().collect()),
        };
        let overlaps = |hole: usize, sort: Sort| {
            sort == given[hole].sort
                || kinds(sort).zip(kinds(given[hole].sort)).is_some_and(|(new, old)| !new.is_disjoint(&old))
        };
        let is_found = self.search_sorts(rules, &overlaps).is_ok();
        if !is_found {
            given.iter().enumerate().for_each(|(hole, old)| self.set_sort(hole, old.sort));
        }
        is_found
    }

    /// Goes from left to right, and back to an earlier hole where a later one finds nothing.
    fn search_sorts(&mut self, rules: &[RuleId], may_be: &dyn Fn(usize, Sort) -> bool) -> Result<(), Diagnostics> {
        let used = OrderedSet::from_iter(self.uses.iter().map(|used| used.hole));
        let open = Vec::from_iter(used.into_iter().filter(|&hole| self.holes[hole].is_open));
        let Some(&first) = open.first() else { return Ok(()) };
        let candidates = Candidates::of(self.language);
        let (starts, mut furthest) = self.getting_to(self.start_of(first), rules);
        // For each hole so far, how many sorts it has tried, and the rules that the text before it can be.
        let (mut path, mut tries) = (vec![(0, starts)], TRIES * open.len() * candidates.all.len());
        while let Some(depth) = path.len().checked_sub(1).filter(|_| tries > 0) {
            let (hole, (tried, starts)) = (open[depth], &mut path[depth]);
            let order = if self.holes[hole].is_rest { &candidates.for_rests } else { &candidates.all };
            let Some(&sort) = order.get(*tried).filter(|_| !starts.is_empty()) else {
                path.pop();
                continue;
            };
            (*tried, tries) = (*tried + 1, tries - 1);
            if !may_be(hole, sort) {
                continue;
            }
            self.set_sort(hole, sort);
            let next = open.get(depth + 1).map_or(usize::MAX, |&next| self.start_of(next));
            let (starts, error) = self.getting_to(next, starts);
            furthest = furthest.into_iter().chain(error).min_by_key(|error| Reverse(error.labels[0].0.start));
            if depth + 1 < open.len() {
                path.push((0, starts));
            } else if let Some(pieces) = self.first_tree(&starts) {
                open.iter().for_each(|&hole| self.add_others(hole, &candidates, &starts, &pieces));
                return Ok(());
            }
        }
        // The error is not in what the holes stand for, and reading the text will name it.
        let Some(error) = furthest.filter(|_| self.swallowed_hole().is_none()) else { return Ok(()) };
        let at_hole =
            self.uses.iter().find(|used| used.range.start == error.labels[0].0.start && self.holes[used.hole].is_open);
        Err(self.refuse(at_hole.map_or(error, |used| {
            Diagnostic::error(place(used.range.clone()), "no phrase can stand here")
                .help("a literal `$` is written `$$`")
        })))
    }

    fn start_of(&self, hole: usize) -> usize {
        self.uses.iter().find(|used| used.hole == hole).map_or(0, |used| used.range.start)
    }

    fn set_sort(&mut self, hole: usize, sort: Sort) {
        self.holes[hole].sort = sort;
        self.uses.iter_mut().filter(|used| used.hole == hole).for_each(|used| used.sort = sort);
    }

    /// Those of `rules` as which the text has no error before `offset`, and the furthest error of the others.
    fn getting_to(&self, offset: usize, rules: &[RuleId]) -> (Vec<RuleId>, Option<Diagnostic>) {
        let (mut viable, mut errors, markings) = (Vec::new(), Vec::new(), self.markings());
        for &rule in rules {
            let mut gets_there = |marked| match self.forest(rule, marked) {
                Err(error) if marked.origins[error.span().start] < offset => {
                    errors.push((marked, error));
                    false
                }
                _ => true,
            };
            viable.extend(markings.iter().any(&mut gets_there).then_some(rule));
        }
        let furthest = errors
            .iter()
            .min_by_key(|(marked, error)| Reverse((marked.origins[error.span().start], error.expected().len())));
        (viable, furthest.map(|(marked, error)| self.syntax_error(marked, Some(error))))
    }

    fn first_tree(&self, rules: &[RuleId]) -> Option<Vec<Piece>> {
        let readings = self.readings(rules, false).ok()?;
        Some(
            readings
                .into_iter()
                .next()?
                .draft
                .pieces
                .into_iter()
                .filter(|piece| piece.token().is_none() && !piece.is_layout())
                .collect(),
        )
    }

    /// A rest takes whatever else gives the same `tree` in its place, as a keyword argument does in that of a plain one.
    fn add_others(&mut self, hole: usize, candidates: &Candidates, rules: &[RuleId], tree: &[Piece]) {
        let (own, model) = (self.holes[hole].sort, &self.language.grammar.model);
        for (index, &sort) in candidates.for_rests.iter().enumerate() {
            let is_one_element =
                index < candidates.elements || matches!(sort, Sort::Rule(rule) if model.rules[rule].makes_nodes);
            if self.holes[hole].is_rest && sort != own && is_one_element {
                self.set_sort(hole, sort);
                if self.first_tree(rules).is_some_and(|other| other == tree) {
                    self.holes[hole].others.push(sort);
                }
            }
        }
        self.set_sort(hole, own);
    }
}
