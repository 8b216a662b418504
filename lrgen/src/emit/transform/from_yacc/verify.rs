//! Reads a draft's text back, builds its parser, and makes sure that it has no conflict and has yacc's trees.

use std::path::Path;

use super::compare::{Fault, MOST_FAULTS, differences};
use super::contexts::{Contexts, Origin};
use super::draft::Draft;
use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Severity, has_errors};
use crate::base::ids::IdVec;
use crate::construct::automaton::{Automaton, StateId, endless};
use crate::construct::{Prepared, precedence};
use crate::explain::inputs::shortest::Shortest;
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, Terminal};
use crate::lower::lower;
use crate::read::model::{Model, RuleId, TokenId};
use crate::{Limits, Options, pipeline, read};

/// How many symbols the copies that precedence needs may have, in a small grammar. More make every build slow.
const ROOM_FOR_GROUPS: usize = 40_000;

pub(super) enum Failure {
    /// The first error of the build.
    Refused(String),
    /// There is at least one.
    Faults(Vec<Fault>),
}

/// The draft as a user's build would see it.
pub(super) fn read_back(draft: &Draft, limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Model {
    read::read(Path::new("draft.lrg"), draft.text().as_bytes(), &Default::default(), limits, diagnostics).model
}

/// For each rule that was read back, its id in the draft.
pub(super) fn rule_ids(draft: &Draft, model: &Model) -> IdVec<RuleId, RuleId> {
    let ids: OrderedMap<&str, RuleId> = draft.model.rules.iter().map(|(id, rule)| (&*rule.name, id)).collect();
    model.rules.map(|rule| ids[&*rule.name])
}

pub(super) fn verify(draft: &Draft, wanted: &Contexts<'_>, options: &Options) -> Result<(), Failure> {
    let (model, Prepared { lowered, mut bnf }) = prepare(draft, &options.limits)?;
    use_tokens_of(&draft.model, &model, &mut bnf);
    let parser = pipeline::construct(&bnf, 1, options).map_err(|over| Failure::Refused(options.refusal(over)))?;
    let rules = rule_ids(draft, &model);
    let origin = |production: ProductionId| {
        let (rule, index) = lowered.meanings[bnf.productions[production].number?].alternative?;
        Some(draft.origins[rules[rule]][index])
    };
    let rule_of = |origin: Origin| wanted.bnf.productions[origin.production].lhs;
    let conflicts = conflicts(&bnf, &parser, &|production| origin(production).map(rule_of));
    let has_groups = |rule: &NonterminalId| draft.model.rules[RuleId(rule.0)].has_precedence();
    if conflicts.iter().any(|fault| fault.rules.iter().any(has_groups)) {
        return Err(Failure::Faults(conflicts));
    }
    let found = Contexts::new(&bnf, &parser, origin);
    none_of(differences(wanted, &found, &rule_of))?;
    none_of(differences(&found, wanted, &rule_of))?;
    none_of(conflicts)?;
    if !parser.conflicts().is_empty() || endless::find(&parser, &bnf).is_some() {
        return Err(Failure::Refused("its parser has a conflict, or would reduce for ever".to_owned()));
    }
    Ok(())
}

fn none_of(faults: Vec<Fault>) -> Result<(), Failure> {
    if faults.is_empty() { Ok(()) } else { Err(Failure::Faults(faults)) }
}

/// As a build does, except that groups may not blow the grammar up.
fn prepare(draft: &Draft, limits: &Limits) -> Result<(Model, Prepared), Failure> {
    let mut diagnostics = Vec::new();
    let model = read_back(draft, limits, &mut diagnostics);
    let Some(lowered) = lower(&model, limits, &mut diagnostics).filter(|_| !has_errors(&diagnostics)) else {
        let error = diagnostics.into_iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        return Err(Failure::Refused(error.map(|error| error.message).unwrap_or_default()));
    };
    let expansion = limits.expansion.min(ROOM_FOR_GROUPS + 8 * lowered.bnf.productions.len());
    match precedence::apply(&model, &lowered.bnf, &Limits { expansion, ..limits.clone() }, &mut diagnostics) {
        Some(bnf) => Ok((model, Prepared { lowered, bnf })),
        None => {
            let (place, ids) = (diagnostics.last().map(|error| error.labels[0].0), rule_ids(draft, &model));
            let blamed = model.rules.iter().find(|(_, rule)| Some(rule.span) == place).map_or(RuleId(0), |(id, _)| id);
            Err(Failure::Faults(vec![Fault { rules: vec![draft.originals[ids[blamed]]], input: None }]))
        }
    }
}

/// Gives the tokens of `bnf`, which was made from `model`, the ids that they have in `draft`.
fn use_tokens_of(draft: &Model, model: &Model, bnf: &mut Bnf) {
    let ids: OrderedMap<&str, TokenId> = draft.tokens.iter().skip(1).map(|(id, token)| (&*token.name, id)).collect();
    let renamed = model.tokens.map(|token| ids.get(&*token.name).copied().unwrap_or(TokenId::END));
    bnf.terminals = draft.tokens.map(|token| Terminal { name: token.name.clone(), precedence: None });
    for production in bnf.productions.values_mut() {
        for symbol in &mut production.rhs {
            *symbol = symbol.token().map_or(*symbol, |token| Symbol::Token(renamed[token]));
        }
        for tokens in [&mut production.not_before, &mut production.blocks] {
            *tokens = tokens.iter().map(|token| renamed[token]).collect();
        }
    }
}

fn conflicts(bnf: &Bnf, parser: &Automaton, rule_of: &dyn Fn(ProductionId) -> Option<NonterminalId>) -> Vec<Fault> {
    // States are numbered as they are reached, so a state's first way in comes from an earlier one.
    let mut ways_in: IdVec<StateId, Option<(StateId, Symbol)>> = parser.states.map(|_| None);
    for (id, state) in parser.states.iter() {
        let shifts = state.shifts.iter().map(|&(token, target)| (Symbol::Token(token), target));
        let gotos = state.gotos.iter().map(|&(inner, target)| (Symbol::Nonterminal(inner), target));
        shifts.chain(gotos).for_each(|(symbol, target)| _ = ways_in[target].get_or_insert((id, symbol)));
    }
    let shortest = Shortest::new(bnf, None);
    let fault = |id: StateId| {
        let conflict = parser.states[id].conflicts.first()?;
        let productions = conflict.reductions().chain(parser.states[id].core.iter().map(|item| item.production));
        let rules: Vec<NonterminalId> = productions.filter_map(rule_of).collect();
        let steps = std::iter::successors(ways_in[id], |&(before, _)| ways_in[before]).map(|(_, symbol)| symbol);
        let mut symbols: Vec<Symbol> = [Symbol::Token(conflict.token)].into_iter().chain(steps).collect();
        symbols.reverse();
        (!rules.is_empty()).then(|| Fault { rules, input: shortest.expand(&symbols) })
    };
    parser.states.ids().filter_map(fault).take(MOST_FAULTS).collect()
}
