//! Tries changes to an `.lrg` grammar that might settle a group of conflicts, so that no advice is a guess.

use super::groups::Group;
use super::restrict::restricted;
use crate::base::OrderedMap;
use crate::base::diagnostic::Span;
use crate::base::limits::Limits;
use crate::construct::automaton::{Automaton, Conflict};
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::construct::{Prepared, precedence};
use crate::explain::inputs::losses::{self, Judge, Suspect};
use crate::explain::inputs::sampler::Sampler;
use crate::lower;
use crate::lower::bnf::{Bnf, Number, TokenSet};
use crate::read::model::{Associativity, Model, RuleId, TokenId};

/// Each trial builds the automaton again. They stop when they have built this many states in all.
const MOST_STATES: usize = 20_000;
/// A small automaton counts as this large, for the search that follows.
const LEAST_STATES: usize = 200;

pub(super) enum Change {
    /// Precedence groups with associativities, for this rule.
    Precedence(RuleId),
    /// The alternatives as they would then be.
    Restriction(Vec<String>),
    Removal(String),
}

/// A change that settles the conflicts.
pub(super) struct Remedy {
    pub(super) change: Change,
    /// An input that the grammar would no longer accept.
    pub(super) lost: Option<Vec<TokenId>>,
}

pub(super) struct Trials<'a> {
    model: &'a Model,
    prepared: &'a Prepared,
    merged: &'a Nf3<'a>,
    sampler: Sampler<'a>,
    conflict_count: usize,
    states_left: usize,
    limits: &'a Limits,
}

impl<'a> Trials<'a> {
    pub(super) fn new(
        model: &'a Model,
        (prepared, merged, automaton): (&'a Prepared, &'a Nf3<'a>, &Automaton),
        sampler: Sampler<'a>,
        limits: &'a Limits,
    ) -> Self {
        let conflict_count = automaton.conflicts().len();
        Trials { model, prepared, merged, sampler, conflict_count, states_left: MOST_STATES, limits }
    }

    /// The first remedy that loses nothing, or else the one whose loss is the longest input.
    pub(super) fn best(&mut self, group: &Group<'_>, is_ambiguous: bool) -> Option<Remedy> {
        let mut changes = Vec::from_iter(group.operators.and_then(|rule| self.associate(rule)));
        if is_ambiguous {
            changes.extend(self.removals(group));
            changes.extend(self.restrictions(group));
        }
        let mut best: Option<Remedy> = None;
        for (change, model) in changes {
            let Some(lost) = self.try_out(&model, group) else { continue };
            let length = |lost: &Option<Vec<TokenId>>| lost.as_ref().map(Vec::len);
            match change {
                // Precedence is what the author of operators wants, even if it loses something.
                _ if lost.is_none() || matches!(change, Change::Precedence(_)) => return Some(Remedy { change, lost }),
                Change::Removal(_) => {}
                _ if best.as_ref().is_none_or(|best| length(&lost) > length(&best.lost)) => {
                    best = Some(Remedy { change, lost })
                }
                _ => {}
            }
        }
        best
    }

    /// Any order of groups will do to see whether precedence can settle it.
    fn associate(&self, rule: RuleId) -> Option<(Change, Model)> {
        let mut model = self.model.clone();
        let mut open = model.rules[rule]
            .groups
            .iter_mut()
            .filter(|group| group.associativity == Associativity::Unstated)
            .peekable();
        open.peek()?;
        open.for_each(|group| group.associativity = Associativity::Left);
        Some((Change::Precedence(rule), model))
    }

    fn removals(&self, group: &Group<'_>) -> Vec<(Change, Model)> {
        let (conflict, mut changes) = (group.members[0].1, Vec::new());
        let numbers = conflict.reductions().filter_map(|production| self.prepared.bnf.productions[production].number);
        for (rule, index) in numbers.filter_map(|number| self.prepared.lowered.meanings[number].alternative).take(2) {
            if !conflict.is_shift_reduce() && self.model.rules[rule].alternatives.len() > 1 {
                let mut model = self.model.clone();
                let removed = model.rules[rule].alternatives.remove(index);
                let text = format!("{} : {}", model.rules[rule].name, model.show_alternative(&removed));
                // Of two that say the same, the later should go.
                changes.insert(0, (Change::Removal(text), model));
            }
        }
        changes
    }

    /// One for each choice that could win: the shift if there is one, or else each of the first reductions.
    fn restrictions(&self, group: &Group<'_>) -> Vec<(Change, Model)> {
        let Prepared { lowered, bnf } = self.prepared;
        if group.members.iter().any(|(_, conflict)| conflict.token == TokenId::END) {
            return Vec::new();
        }
        let first = group.members[0].1;
        let winners =
            if first.is_shift_reduce() { vec![None] } else { (0..first.choices.len().min(3)).map(Some).collect() };
        let with_winner = |winner: Option<usize>| {
            let mut losers: OrderedMap<Number, TokenSet> = OrderedMap::default();
            for (_, conflict) in &group.members {
                for (_, production) in conflict.reductions().enumerate().filter(|&(side, _)| Some(side) != winner) {
                    losers.entry(bnf.productions[production].number?).or_default().insert(conflict.token);
                }
            }
            let model = restricted(self.model, lowered, &losers);
            Some((Change::Restriction(differences(self.model, &model)), model))
        };
        winners.into_iter().filter_map(with_winner).collect()
    }

    /// `None` if `model` still has the conflicts, or was not tried. Otherwise it gives what `model` loses.
    fn try_out(&mut self, model: &Model, group: &Group<'_>) -> Option<Option<Vec<TokenId>>> {
        if self.states_left == 0 {
            return None;
        }
        self.states_left = self.states_left.saturating_sub(self.merged.classes.len().max(LEAST_STATES));
        let lowered = lower::lower(model, self.limits, &mut Vec::new())?;
        let bnf = precedence::apply(model, &lowered.bnf, self.limits, &mut Vec::new())?;
        if bnf.starts.len() < self.prepared.bnf.starts.len() {
            return None;
        }
        let nf2 = Nf2::new(Nf1::new(&bnf));
        let nf3 = Nf3::modulo_cores(&nf2, self.limits).ok()?.refine(model.lookahead, self.limits).ok()?;
        let automaton = nf3.read_off();
        let (old, remaining) = (&self.prepared.bnf, automaton.conflicts());
        let causes: Vec<Cause> = group.members.iter().map(|(_, conflict)| cause(old, conflict)).collect();
        let stays = remaining.iter().any(|(_, conflict)| causes.contains(&cause(&bnf, conflict)));
        if stays || remaining.len() >= self.conflict_count {
            return None;
        }
        let suspects = self.suspects(&causes);
        Some(losses::find(
            [&mut Judge::new(self.merged), &mut Judge::new(&nf3)],
            &mut self.sampler,
            &suspects,
            &mut |_| true,
        ))
    }

    fn suspects(&self, causes: &[Cause]) -> Vec<Suspect> {
        let mut suspects = crate::base::OrderedSet::default();
        for (id, production) in self.prepared.bnf.productions.iter() {
            for cause in causes.iter().filter(|cause| cause.places.contains(&production.span)) {
                suspects.extend(self.sampler.can_follow(id, cause.token).then_some((id, Some(cause.token))));
                suspects.insert((id, None));
            }
        }
        suspects.into_iter().collect()
    }
}

/// A conflict, in terms that a change to the grammar keeps.
#[derive(PartialEq)]
struct Cause {
    token: TokenId,
    is_shift_reduce: bool,
    places: Vec<Span>,
}

fn cause(bnf: &Bnf, conflict: &Conflict) -> Cause {
    let places = conflict.reductions().map(|production| bnf.productions[production].span).collect();
    Cause { token: conflict.token, is_shift_reduce: conflict.is_shift_reduce(), places }
}

/// The alternatives of `new` that are not as in `old`.
fn differences(old: &Model, new: &Model) -> Vec<String> {
    let mut lines = Vec::new();
    for (before, after) in old.rules.values().zip(new.rules.values()) {
        for (was, is) in before.alternatives.iter().zip(&after.alternatives) {
            let text = new.show_alternative(is);
            lines.extend((text != old.show_alternative(was)).then(|| format!("{} : {text}", after.name)));
        }
    }
    lines
}
