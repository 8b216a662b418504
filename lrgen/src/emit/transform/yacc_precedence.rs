//! Finds yacc precedence levels, and an order of rules, under which Bison chooses as our parser does.
//!
//! Each choice that precedence groups or follow restrictions made becomes an inequality between a production and a
//! token. The solution is then checked by building its parser and walking it beside ours.

use std::collections::{BTreeSet, BinaryHeap};

use crate::base::OrderedSet;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::ids::Id;
use crate::construct::automaton::{Automaton, Choice, State, StateId};
use crate::lower::bnf::{Bnf, ProductionId, TokenSet};
use crate::read::model::{Associativity, Dialect, Model, Precedence, TokenId};
use crate::{Method, Options, pipeline};

pub(super) struct Expressed {
    /// With no restrictions and no blocked shifts.
    pub(super) bnf: Bnf,
    pub(super) needs_ielr: bool,
}

pub(super) fn express(model: &Model, bnf: &Bnf, options: &Options) -> Result<Expressed, Diagnostic> {
    let construct = |bnf: &Bnf, lookahead: usize, method: Method| {
        let options = Options { method, ..options.clone() };
        pipeline::construct(bnf, lookahead, &options)
            .map_err(|over| Diagnostic::new(Severity::Error, options.refusal(over)))
    };
    let ours = construct(bnf, model.lookahead, Method::Nf3)?;
    if let Some(state) = ours.states.values().find(|state| !state.trees.is_empty()) {
        let span = bnf.productions[state.reductions[0].0].span;
        return Err(Diagnostic::error(
            span,
            "yacc cannot express `%lookahead`, and one token does not say whether this ends",
        ));
    }
    let mut plain = bnf.clone();
    let mut order: Vec<ProductionId> = bnf.productions.ids().collect();
    if model.dialect == Dialect::Lrg {
        plain
            .productions
            .values_mut()
            .for_each(|production| (production.not_before, production.blocks) = Default::default());
        order = Constraints::gather(bnf, &ours, &construct(&plain, 1, Method::Lalr)?).solve(&mut plain);
        plain.select(order.iter().copied());
    }
    let is_general = model.dialect == Dialect::Lrg && model.is_general();
    let first_difference = if is_general { first_difference_in_forks } else { first_difference };
    let needs_ielr = first_difference(bnf, &ours, &construct(&plain, 1, Method::Lalr)?, &order).is_some();
    if needs_ielr
        && let Some((production, token)) = first_difference(bnf, &ours, &construct(&plain, 1, Method::Nf3)?, &order)
    {
        let message = format!("yacc cannot express what happens when {} follows this", bnf.terminals[token].name);
        let note = "yacc's precedence only chooses between a shift and a reduction, on one scale for the whole grammar";
        return Err(Diagnostic::error(bnf.productions[production].span, message).note(note));
    }
    Ok(Expressed { bnf: plain, needs_ielr })
}

/// The pairs of states that the same symbols lead to.
fn pairs<'a>(ours: &'a Automaton, theirs: &'a Automaton) -> impl Iterator<Item = (&'a State, &'a State)> {
    let mut pairs: OrderedSet<(StateId, StateId)> =
        ours.starts.iter().copied().zip(theirs.starts.iter().copied()).collect();
    (0..).map_while(move |next| {
        let (our, their) = pairs.get_index(next).map(|&(our, their)| (&ours.states[our], &theirs.states[their]))?;
        pairs.extend(our.shifts.iter().filter_map(|&(token, target)| Some((target, their.shift(token)?))));
        pairs.extend(our.gotos.iter().filter_map(|&(nonterminal, target)| Some((target, their.goto(nonterminal)?))));
        Some((our, their))
    })
}

/// What our parser must do, where a token that a restriction forbids must be refused.
fn required(bnf: &Bnf, state: &State, token: TokenId) -> Option<Choice> {
    let is_restricted =
        state.reductions.iter().any(|(production, _)| bnf.productions[*production].not_before.contains(token));
    state.choice(token).or(is_restricted.then_some(Choice::Refuse))
}

/// `order` gives our production for each of theirs.
fn first_difference(
    bnf: &Bnf,
    ours: &Automaton,
    theirs: &Automaton,
    order: &[ProductionId],
) -> Option<(ProductionId, TokenId)> {
    pairs(ours, theirs).find_map(|(our, their)| {
        let &(any, _) = our.reductions.first()?;
        bnf.terminals.ids().find_map(|token| {
            let theirs = match their.choice(token)? {
                Choice::Reduce(production) => Choice::Reduce(order[production.index()]),
                other => other,
            };
            let is_unsettled =
                our.conflicts.iter().any(|conflict| conflict.token == token && conflict.choices.contains(&theirs));
            let culprit = if let Choice::Reduce(production) = theirs { production } else { any };
            (required(bnf, our, token)? != theirs && !is_unsettled).then_some((culprit, token))
        })
    })
}

/// As [`first_difference`], for parsers that take every side of a conflict. A reduction that only merging adds is
/// harmless, since its stack dies.
fn first_difference_in_forks(
    bnf: &Bnf,
    ours: &Automaton,
    theirs: &Automaton,
    order: &[ProductionId],
) -> Option<(ProductionId, TokenId)> {
    let as_ours =
        |choice| if let Choice::Reduce(theirs) = choice { Choice::Reduce(order[theirs.index()]) } else { choice };
    pairs(ours, theirs).find_map(|(our, their)| {
        let &(any, _) = our.reductions.first()?;
        bnf.terminals.ids().find_map(|token| {
            let wanted = our.possibilities(token);
            let made: Vec<Choice> = their.possibilities(token).into_iter().map(as_ours).collect();
            let is_forbidden = |choice: &&Choice| match **choice {
                Choice::Reduce(production) => bnf.productions[production].not_before.contains(token),
                Choice::Shift => !wanted.contains(choice),
                Choice::Refuse => false,
            };
            let lost = wanted.iter().find(|&choice| *choice != Choice::Refuse && !made.contains(choice));
            let wrong = lost.or_else(|| made.iter().find(is_forbidden))?;
            Some((if let Choice::Reduce(production) = *wrong { production } else { any }, token))
        })
    })
}

/// Tokens and productions are numbered in one row, the tokens first.
#[derive(Default)]
struct Constraints {
    tokens: usize,
    /// Pairs of a lower and a higher level.
    below: BTreeSet<(usize, usize)>,
    /// A token and a production on one `%nonassoc` level.
    tied: BTreeSet<(usize, usize)>,
    /// Pairs of an earlier and a later production.
    before: BTreeSet<(usize, usize)>,
}

impl Constraints {
    fn gather(bnf: &Bnf, ours: &Automaton, theirs: &Automaton) -> Self {
        let mut constraints = Constraints { tokens: bnf.terminals.len(), ..Self::default() };
        for (our, their) in pairs(ours, theirs) {
            let unsettled: TokenSet = our.conflicts.iter().map(|conflict| conflict.token).collect();
            for conflict in their.conflicts.iter().filter(|conflict| !unsettled.contains(conflict.token)) {
                let (token, wanted) = (conflict.token.index(), required(bnf, our, conflict.token));
                for production in conflict.reductions() {
                    let node = constraints.tokens + production.index();
                    match (wanted, conflict.is_shift_reduce()) {
                        (Some(Choice::Reduce(winner)), _) if winner != production => {
                            constraints.before.insert((winner.index(), production.index()))
                        }
                        (Some(Choice::Reduce(_)), true) => constraints.below.insert((token, node)),
                        (Some(Choice::Shift), true) => constraints.below.insert((node, token)),
                        (Some(Choice::Refuse), true) => constraints.tied.insert((token, node)),
                        _ => false,
                    };
                }
            }
        }
        constraints
    }

    /// Sets the levels in `bnf`, and gives the order for its productions. What has no solution is left to the check.
    fn solve(&self, bnf: &mut Bnf) -> Vec<ProductionId> {
        let count = self.tokens + bnf.productions.len();
        let mut parents: Vec<usize> = (0..count).collect();
        let leader = |parents: &[usize], node: usize| {
            std::iter::successors(Some(node), |&at| Some(parents[at]).filter(|&up| up != at)).last().unwrap_or(node)
        };
        for &(token, production) in &self.tied {
            let (one, other) = (leader(&parents, token), leader(&parents, production));
            parents[one.max(other)] = one.min(other);
        }
        let below: BTreeSet<(usize, usize)> =
            self.below.iter().map(|&(low, high)| (leader(&parents, low), leader(&parents, high))).collect();
        let mut levels = vec![0; count];
        for low in sorted(count, &below) {
            for &(_, high) in below.range((low, 0)..(low + 1, 0)) {
                levels[high] = levels[high].max(levels[low] + 1);
            }
        }
        let has_tie: BTreeSet<u32> = self.tied.iter().map(|&(token, _)| levels[leader(&parents, token)]).collect();
        for node in self.below.iter().chain(&self.tied).flat_map(|&(one, other)| [one, other]) {
            let level = levels[leader(&parents, node)];
            let associativity = if has_tie.contains(&level) { Associativity::Neither } else { Associativity::Unstated };
            match node.checked_sub(self.tokens) {
                Some(production) => bnf.productions[ProductionId::new(production)].level = Some(level),
                None => bnf.terminals[TokenId::new(node)].precedence = Some(Precedence { level, associativity }),
            }
        }
        // Keep each rule's productions together, as far as the constraints allow.
        let mut grouped: Vec<ProductionId> = bnf.productions.ids().collect();
        grouped.sort_by_key(|&production| bnf.productions[production].lhs);
        let mut ranks = vec![0; grouped.len()];
        grouped.iter().enumerate().for_each(|(rank, production)| ranks[production.index()] = rank);
        let before = self.before.iter().map(|&(earlier, later)| (ranks[earlier], ranks[later])).collect();
        sorted(grouped.len(), &before).into_iter().map(|rank| grouped[rank]).collect()
    }
}

/// A topological order, lowest first where there is a choice. Nodes on cycles come last.
fn sorted(count: usize, edges: &BTreeSet<(usize, usize)>) -> Vec<usize> {
    let mut waiting = vec![0; count];
    edges.iter().for_each(|&(_, to)| waiting[to] += 1);
    let mut ready: BinaryHeap<_> = (0..count).filter(|&node| waiting[node] == 0).map(std::cmp::Reverse).collect();
    let mut order = Vec::new();
    while let Some(std::cmp::Reverse(node)) = ready.pop() {
        order.push(node);
        for &(_, to) in edges.range((node, 0)..(node + 1, 0)) {
            waiting[to] -= 1;
            ready.extend((waiting[to] == 0).then_some(std::cmp::Reverse(to)));
        }
    }
    order.extend((0..count).filter(|&node| waiting[node] > 0));
    order
}
