//! Pepper's emulated LR parser: a predictive top-down parser of the uncut third normal form.
//!
//! A nonterminal is a choice `Y → Z1 α | Z2 β`, with whole extensions. Its productions come from unfolding each `Z`
//! as NF2 says, and left-factoring on tokens and on rule numbers alike. They are made when the parser first needs
//! them, so the process need not end. There is no goto and nothing is ever popped by count: the parser expands the
//! nonterminal on top of its stack by the next token, and writes out each token and rule number that it passes.
//! That this gives the table's output is the paper's main theorem.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::ids::{Id, IdVec, id};
use crate::base::{OrderedMap, OrderedSet};
use crate::construct::automaton::{Choice, settle};
use crate::construct::nf2::{Lead, Nf2, Part};
use crate::lower::bnf::{Number, ProductionId, Symbol, TokenSet};
use crate::read::model::TokenId;

id!(
    /// A nonterminal of the transformed grammar.
    Y
);
id!(CellId);

/// It has no alternatives, and derives the empty string.
const EMPTY: Y = Y(0);

/// Ends a cyclic grammar's reductions: this many, and some more for each token so far.
const MOST_REDUCTIONS: usize = 1 << 16;

/// What a nonterminal can start with, and the tokens that it can be empty before.
#[derive(Clone, Default)]
struct Frontier {
    first: TokenSet,
    empty_before: TokenSet,
}

/// A list that shares its tail: a parser's stack, or its output.
#[derive(Clone)]
enum Cell {
    /// A nonterminal, and what it and all under it can start with.
    Goal(Y, TokenSet),
    Token(lrrt::Token),
    Number(ProductionId),
}

#[derive(Clone, Copy)]
struct Parse {
    stack: Option<CellId>,
    output: Option<CellId>,
}

/// What is left of each production after its first symbol.
type Productions = Rc<OrderedMap<Lead, Vec<Y>>>;

pub(crate) struct TopDown<'a> {
    nf2: &'a Nf2<'a>,
    /// Whether a conflict is followed both ways, until further tokens settle it.
    looks_further: bool,
    nonterminals: OrderedSet<Vec<(Part, Y)>>,
    frontiers: IdVec<Y, Frontier>,
    productions: FxHashMap<Y, Productions>,
    cells: IdVec<CellId, (Cell, Option<CellId>)>,
    parses: Vec<Parse>,
    shifted: usize,
}

impl<'a> TopDown<'a> {
    pub(crate) fn new(nf2: &'a Nf2<'a>, lookahead: usize) -> Self {
        let frontiers =
            IdVec::from_iter([Frontier { first: TokenSet::default(), empty_before: nf2.nf1.bnf.all_tokens() }]);
        let (productions, cells, parses) = Default::default();
        TopDown {
            nf2,
            looks_further: lookahead > 1,
            nonterminals: OrderedSet::from_iter([Vec::new()]),
            frontiers,
            productions,
            cells,
            parses,
            shifted: 0,
        }
    }

    /// Starts a parse of the first start symbol.
    pub(crate) fn begin(&mut self) {
        (self.cells, self.shifted) = (IdVec::default(), 0);
        let start = self.nonterminal(vec![(Part::Aux(self.nf2.nf1.starts[0]), EMPTY)]);
        self.parses = vec![Parse { stack: self.push_goals(None, &[start]), output: None }];
    }

    pub(crate) fn expects(&mut self, token: TokenId) -> bool {
        let used = self.cells.len();
        let expects = !self.after(lrrt::Token::new(lrrt::Kind(token.0), 0..0)).is_empty();
        self.cells.truncate(used);
        expects
    }

    /// Says whether the token fits. If not, nothing changes.
    pub(crate) fn take(&mut self, token: lrrt::Token) -> bool {
        let parses = self.after(token);
        self.shifted += 1;
        if parses.is_empty() {
            return false;
        }
        self.parses = parses;
        true
    }

    /// Whether the end of the input has been taken, and nothing but the start's own rule number is left.
    pub(crate) fn is_done(&mut self) -> bool {
        let top = self.parses[0]
            .stack
            .and_then(|top| if let Cell::Goal(goal, _) = self.cells[top].0 { Some(goal) } else { None });
        top.is_none_or(|goal| {
            self.productions(goal)
                .keys()
                .any(|lead| matches!(lead, Lead::Finish(id) if self.nf2.nf1.bnf.starts.contains(id)))
        })
    }

    /// Tells `sink` the output so far: the input with rule numbers, in postfix order.
    pub(crate) fn replay<S: lrrt::Sink>(&mut self, silent: Number, sink: &mut S) -> Result<(), S::Error> {
        let mut output: Vec<CellId> =
            std::iter::successors(self.parses[0].output, |&cell| self.cells[cell].1).collect();
        output.drain(..usize::from(self.is_done()));
        output.into_iter().rev().try_for_each(|cell| match self.cells[cell].0 {
            Cell::Token(token) => sink.shift(token),
            Cell::Number(id) => {
                let production = &self.nf2.nf1.bnf.productions[id];
                sink.reduce(lrrt::Production(production.number.unwrap_or(silent).0), production.rhs.len())
            }
            Cell::Goal(..) => Ok(()),
        })
    }

    fn after(&mut self, token: lrrt::Token) -> Vec<Parse> {
        let (mut pending, mut done) = (self.parses.clone(), Vec::new());
        for _ in 0..MOST_REDUCTIONS + 100 * self.shifted {
            let Some(parse) = pending.pop() else { break };
            let Some((Cell::Goal(goal, _), under)) = parse.stack.map(|top| self.cells[top].clone()) else { continue };
            let productions = self.productions(goal);
            for lead in self.predict(&productions, under, TokenId(token.kind.0)) {
                let (cell, parses) = if let Lead::Finish(id) = lead {
                    (Cell::Number(id), &mut pending)
                } else {
                    (Cell::Token(token), &mut done)
                };
                parses.push(Parse {
                    stack: self.push_goals(under, &productions[&lead]),
                    output: Some(self.cells.push((cell, parse.output))),
                });
            }
        }
        done
    }

    /// The production to expand by: the one whose frontier has `token`.
    fn predict(&self, productions: &Productions, under: Option<CellId>, token: TokenId) -> Vec<Lead> {
        let bnf = self.nf2.nf1.bnf;
        let finishes = || {
            productions
                .iter()
                .filter_map(|(lead, rest)| if let Lead::Finish(id) = lead { Some((*id, rest)) } else { None })
        };
        let shift = Lead::Symbol(Symbol::Token(token));
        let shifts =
            productions.contains_key(&shift) && !finishes().any(|(id, _)| bnf.productions[id].blocks.contains(token));
        let fits = |(id, rest): &(ProductionId, &Vec<Y>)| {
            let then = rest.iter().rev().fold(self.starts_with(under).contains(token), |later, &goal| {
                self.frontiers[goal].first.contains(token) || later && self.frontiers[goal].empty_before.contains(token)
            });
            then && !bnf.productions[*id].not_before.contains(token)
        };
        let mut candidates: Vec<Choice> =
            finishes().filter(fits).map(|(id, _)| Choice::Reduce(id)).chain(shifts.then_some(Choice::Shift)).collect();
        candidates.sort_unstable();
        if !self.looks_further && !candidates.is_empty() {
            candidates = Vec::from_iter(settle(bnf, token, &candidates).0);
        }
        let lead = |choice| match choice {
            Choice::Shift => Some(shift),
            Choice::Reduce(id) => Some(Lead::Finish(id)),
            Choice::Refuse => None,
        };
        candidates.into_iter().filter_map(lead).collect()
    }

    fn starts_with(&self, stack: Option<CellId>) -> &TokenSet {
        if let Some(Cell::Goal(_, first)) = stack.map(|top| &self.cells[top].0) {
            first
        } else {
            &self.frontiers[EMPTY].first
        }
    }

    fn push_goals(&mut self, stack: Option<CellId>, goals: &[Y]) -> Option<CellId> {
        goals.iter().rev().fold(stack, |under, &goal| {
            let mut first = self.frontiers[goal].first.clone();
            first.add_common(self.starts_with(under), &self.frontiers[goal].empty_before);
            Some(self.cells.push((Cell::Goal(goal, first), under)))
        })
    }

    /// Unfolds `goal`, and factors the result.
    fn productions(&mut self, goal: Y) -> Productions {
        if let Some(known) = self.productions.get(&goal) {
            return Rc::clone(known);
        }
        let mut by_lead: OrderedMap<Lead, Vec<(Part, Y)>> = OrderedMap::default();
        for (head, extension) in self.nonterminals[goal.index()].clone() {
            for (lead, parts) in self
                .nf2
                .productions(head)
                .into_iter()
                .filter(|(lead, _)| !matches!(lead, Lead::Symbol(Symbol::Nonterminal(_))))
            {
                let rest = parts.into_iter().rev().fold(extension, |rest, part| self.nonterminal(vec![(part, rest)]));
                by_lead.entry(lead).or_default().extend(&self.nonterminals[rest.index()]);
            }
        }
        let productions: Productions =
            Rc::new(by_lead.into_iter().map(|(lead, alternatives)| (lead, self.factor(alternatives))).collect());
        self.productions.insert(goal, Rc::clone(&productions));
        productions
    }

    /// `Z α | Z β` becomes `Z Y` with `Y → α | β`. If one `Z` starts them all, `Y` goes on the stack under it.
    fn factor(&mut self, alternatives: Vec<(Part, Y)>) -> Vec<Y> {
        let mut by_head: OrderedMap<Part, Vec<(Part, Y)>> = OrderedMap::default();
        for (head, extension) in alternatives {
            by_head.entry(head).or_default().extend(&self.nonterminals[extension.index()]);
        }
        let factored: Vec<(Part, Y)> =
            by_head.into_iter().map(|(head, extensions)| (head, self.nonterminal(extensions))).collect();
        let goals = match factored[..] {
            // Not for a `[B/C]`: whether that has ended depends on what is under it. A `Z` ends with its rule number.
            [(head @ Part::Aux(_), extension)] => vec![self.nonterminal(vec![(head, EMPTY)]), extension],
            _ => vec![self.nonterminal(factored)],
        };
        goals.into_iter().filter(|&goal| goal != EMPTY).collect()
    }

    fn nonterminal(&mut self, mut alternatives: Vec<(Part, Y)>) -> Y {
        alternatives.sort_unstable();
        alternatives.dedup();
        let (index, is_new) = self.nonterminals.insert_full(alternatives);
        if is_new {
            let mut frontier = Frontier::default();
            for &(head, extension) in &self.nonterminals[index] {
                let (first, empty_before) = self.nf2.frontier(head);
                frontier.first.add_all(&first);
                frontier.first.add_common(&empty_before, &self.frontiers[extension].first);
                frontier.empty_before.add_common(&empty_before, &self.frontiers[extension].empty_before);
            }
            self.frontiers.push(frontier);
        }
        Y::new(index)
    }
}
