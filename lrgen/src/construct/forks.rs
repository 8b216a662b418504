//! Keeps conflicts for run time: Pepper's general parser takes every candidate, and pays only there.

use lrrt::format::phrase;

use super::Prepared;
use super::automaton::{Automaton, Choice, Conflict, Item, State};
use crate::base::OrderedMap;
use crate::base::bits::BitSet;
use crate::base::ids::IdVec;
use crate::lower::ambiguous_nonterminals;
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::strata::Strata;
use crate::lower::bnf::{Bnf, NonterminalId, Number, ProductionId, Symbol, TokenSet};
use crate::read::model::{Dialect, Filter, Model, RuleId, Term, TokenId};
use crate::read::scannerless::Scannerless;

/// Says which conflicts a grammar has asked to keep.
pub(crate) struct Keeper<'a> {
    bnf: &'a Bnf,
    allowed: NonterminalSet,
}

impl<'a> Keeper<'a> {
    pub(crate) fn new(model: &Model, bnf: &'a Bnf) -> Self {
        Keeper { bnf, allowed: ambiguous_nonterminals(model, bnf) }
    }

    pub(crate) fn keeps(&self, core: &[Item], conflict: &Conflict) -> bool {
        !self.allowed.is_empty() && self.outsiders(core, conflict).is_empty()
    }

    /// The nonterminals on some side of the conflict that may not be ambiguous. A shift belongs to the production
    /// that has the token, unless the core gets there only through rules that may be.
    pub(crate) fn outsiders(&self, core: &[Item], conflict: &Conflict) -> NonterminalSet {
        let mut outsiders = NonterminalSet::default();
        for choice in conflict.all_choices() {
            match choice {
                Choice::Reduce(production) => _ = outsiders.insert(self.bnf.productions[production].lhs),
                _ => outsiders.extend(self.shifters(core, conflict.token)),
            }
        }
        outsiders.difference(&self.allowed)
    }

    fn shifters(&self, core: &[Item], token: TokenId) -> Vec<NonterminalId> {
        let (mut pending, mut seen, mut found) = (core.to_vec(), NonterminalSet::default(), Vec::new());
        while let Some(Item { production: id, position }) = pending.pop() {
            let production = &self.bnf.productions[id];
            match production.rhs.get(position) {
                _ if self.allowed.contains(production.lhs) => {}
                Some(&Symbol::Token(own)) if own == token && !self.bnf.starts.contains(&id) => {
                    found.push(production.lhs)
                }
                Some(&Symbol::Nonterminal(inner)) if seen.insert(inner) => {
                    pending
                        .extend(self.bnf.productions_of(inner).map(|(production, _)| Item { production, position: 0 }));
                }
                _ => {}
            }
        }
        found
    }
}

/// What a general parser must know of a production.
#[derive(Clone, Copy)]
pub(crate) struct Traits {
    pub(crate) symbol: u32,
    /// Those of `format::phrase`, with the preference.
    pub(crate) flags: u32,
}

pub(crate) fn traits(model: &Model, Prepared { lowered, bnf }: &Prepared) -> IdVec<Number, Traits> {
    let strata = Strata::new(&lowered.bnf);
    let original = |number: Number| lowered.production(number).lhs;
    let rejects = |&number: &Number| lowered.filter(model, number) == Some(Filter::Reject);
    let rejectable: NonterminalSet = lowered.meanings.ids().filter(rejects).map(original).collect();
    let in_copies = bnf
        .productions
        .values()
        .filter_map(|production| production.number.filter(|&number| original(number) != production.lhs));
    let copied: NonterminalSet = in_copies.map(original).collect();
    let of = |number: Number| {
        let flags = [
            (rejects(&number), phrase::REJECTS),
            (rejectable.contains(original(number)), phrase::MAY_BE_REJECTED),
            (strata.cyclic.contains(ProductionId(number.0)), phrase::CYCLIC),
            (copied.contains(original(number)), phrase::COPIED),
        ];
        let place = lowered.meanings[number].alternative.zip(model.scannerless.as_deref());
        let flags = flags
            .into_iter()
            .chain(place.into_iter().flat_map(|(place, scannerless)| scannerless_flags(model, scannerless, place)));
        let flags: u32 = flags.filter_map(|(holds, flag)| holds.then_some(flag)).sum();
        let preference = preference(model.dialect, lowered.filter(model, number));
        Traits { symbol: strata.ranks[original(number)], flags: flags | preference << phrase::PREFERENCE_SHIFT }
    };
    lowered.meanings.ids().map(of).collect()
}

fn scannerless_flags(model: &Model, scannerless: &Scannerless, (rule, index): (RuleId, usize)) -> [(bool, u32); 3] {
    let alternative = &model.rules[rule].alternatives[index];
    let has_one_rule = matches!(&alternative.items[..], [only] if matches!(only.term, Term::Rule(_)));
    [
        (has_one_rule && alternative.filter.is_none(), phrase::INJECTS),
        (!scannerless.restrictions_of((rule, index)).is_empty(), phrase::RESTRICTED),
        (scannerless.is_passed_over(rule), phrase::LAYOUT),
    ]
}

pub(crate) fn preference(dialect: Dialect, filter: Option<Filter>) -> u32 {
    match filter {
        Some(Filter::Rank(rank)) => rank.min(u32::MAX >> phrase::PREFERENCE_SHIFT),
        _ if dialect == Dialect::Yacc => 0,
        Some(Filter::Avoid) => 1,
        Some(Filter::Prefer) => 3,
        Some(Filter::Reject) | None => 2,
    }
}

/// Turns every conflict into a fork, unless the plain parser would do. Says whether it did.
///
/// Some reductions fork with no rival, since only the graph of stacks can reject a phrase, or add to one that lies on a
/// cycle. A decision that needs more tokens becomes a fork too, whose wrong sides die within those tokens.
pub(crate) fn install(model: &Model, prepared: &Prepared, automaton: &mut Automaton) -> bool {
    if !model.is_general() {
        return false;
    }
    let (bnf, traits) = (&prepared.bnf, &traits(model, prepared));
    let having = |flags: u32| {
        let has = move |number: Number| traits[number].flags & flags != 0;
        bnf.productions.iter().filter(move |(_, production)| production.number.is_some_and(has))
    };
    let on_cycles: NonterminalSet = having(phrase::CYCLIC).map(|(_, production)| production.lhs).collect();
    let mut forced: BitSet<ProductionId> = having(phrase::REJECTS).map(|(id, _)| id).collect();
    forced.extend(on_cycles.iter().flat_map(|nonterminal| bnf.nonterminals[nonterminal].productions.iter().copied()));
    if forced.is_empty() && !bnf.is_scannerless && automaton.states.values().all(|state| state.conflicts.is_empty()) {
        return false;
    }
    automaton.states.values_mut().for_each(|state| fork(state, &forced));
    let unchained =
        having(phrase::COPIED | phrase::MAY_BE_REJECTED | phrase::LAYOUT).map(|(_, production)| production.lhs);
    automaton.unchained = Some(unchained.collect());
    true
}

fn fork(state: &mut State, forced: &BitSet<ProductionId>) {
    let mut tokens: TokenSet = state.conflicts.iter().map(|conflict| conflict.token).collect();
    tokens.extend(state.trees.iter().map(|&(token, _)| token));
    for (_, own) in state.reductions.iter().filter(|(production, _)| forced.contains(*production)) {
        tokens.add_all(own);
    }
    let (tokens, mut forks) = (tokens.difference(&state.refusals), OrderedMap::<Vec<Choice>, TokenSet>::default());
    for token in tokens.iter() {
        let mut choices = state.possibilities(token);
        let conflicts = state.conflicts.iter().filter(|conflict| conflict.token == token);
        choices.extend(conflicts.flat_map(|conflict| &conflict.elsewhere));
        let shifts = state.shift(token).is_some() || state.accepts && token == TokenId::END;
        choices.retain(|&choice| matches!(choice, Choice::Reduce(_)) || choice == Choice::Shift && shifts);
        choices.sort_unstable();
        choices.dedup();
        forks.entry(choices).or_default().insert(token);
    }
    state.reductions.iter_mut().for_each(|(_, own)| *own = own.difference(&tokens));
    state.trees.clear();
    state.forks = forks.into_iter().map(|(choices, tokens)| (tokens, choices)).collect();
}
