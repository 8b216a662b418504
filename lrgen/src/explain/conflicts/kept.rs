//! What `%ambiguous` keeps, what it would have to name to keep more, and where it keeps nothing.

use super::groups::Group;
use crate::base::OrderedSet;
use crate::base::diagnostic::Diagnostic;
use crate::construct::automaton::{Automaton, Conflict, Item};
use crate::construct::forks::Keeper;
use crate::lower::ambiguous_nonterminals;
use crate::lower::bnf::strata::Strata;
use crate::lower::bnf::{Bnf, NonterminalId, Symbol};
use crate::read::model::{Model, RuleId, TokenId};

/// Of a core's conflicts on one token [`Automaton::conflicts`] has only the widest, and another may have other sides.
fn every_conflict(automaton: &Automaton) -> impl Iterator<Item = (&[Item], &Conflict)> {
    automaton.states.values().flat_map(|state| state.conflicts.iter().map(|conflict| (&state.core[..], conflict)))
}

/// The cores and tokens that have a conflict which is not kept.
pub(crate) fn unkept<'a>(model: &Model, bnf: &Bnf, automaton: &'a Automaton) -> OrderedSet<(&'a [Item], TokenId)> {
    let keeper = Keeper::new(model, bnf);
    let unkept = every_conflict(automaton).filter(|(core, conflict)| !keeper.keeps(core, conflict));
    unkept.map(|(core, conflict)| (core, conflict.token)).collect()
}

/// The declaration that would keep all of `group`, beside those that the grammar has.
pub(super) fn declaration_for(model: &Model, bnf: &Bnf, automaton: &Automaton, group: &Group<'_>) -> Option<String> {
    let keeper = Keeper::new(model, bnf);
    let members: OrderedSet<_> = group.members.iter().map(|&(core, conflict)| (core, conflict.token)).collect();
    let mut outsiders = crate::base::OrderedMap::default();
    for (core, conflict) in every_conflict(automaton).filter(|&(core, own)| members.contains(&(core, own.token))) {
        keeper.outsiders(core, conflict).iter().for_each(|outsider| _ = outsiders.entry(outsider).or_insert(core));
    }
    let mut rules: Vec<RuleId> = outsiders.keys().filter_map(|&outsider| bnf.nonterminals[outsider].rule).collect();
    for (&helper, core) in outsiders.iter().filter(|&(&outsider, _)| bnf.nonterminals[outsider].rule.is_none()) {
        // Any user will do, so prefer one that is named anyway, and then one that the parser is in.
        let is_in_core =
            |rule| core.iter().any(|item| bnf.nonterminals[bnf.productions[item.production].lhs].rule == Some(rule));
        let user = users(bnf, helper).into_iter().min_by_key(|&rule| (!rules.contains(&rule), !is_in_core(rule)));
        rules.extend(user);
    }
    rules.sort_unstable();
    let names: OrderedSet<&str> = rules.iter().map(|&rule| model.rules[rule].bare_name()).collect();
    // What an imported file hides has a name that cannot be written.
    let can_be_written = |name: &&str| name.chars().all(|part| part.is_alphanumeric() || part == '_');
    if !names.iter().all(can_be_written) {
        return Some("%ambiguous;".to_owned());
    }
    (!names.is_empty()).then(|| format!("%ambiguous {};", Vec::from_iter(names).join(", ")))
}

/// The rules that use `helper`, directly or through other helpers.
fn users(bnf: &Bnf, helper: NonterminalId) -> Vec<RuleId> {
    let (mut helpers, mut rules) = (OrderedSet::from_iter([helper]), Vec::new());
    for next in 0.. {
        let Some(&used) = helpers.get_index(next) else { break };
        for production in bnf.productions.values().filter(|own| own.rhs.contains(&Symbol::Nonterminal(used))) {
            match bnf.nonterminals[production.lhs].rule {
                Some(rule) => rules.push(rule),
                None => _ = helpers.insert(production.lhs),
            }
        }
    }
    rules
}

/// A warning for each `%ambiguous` that can go. They can all go together.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(super) fn idle_declarations(model: &Model, bnf: &Bnf, automaton: &Automaton) -> Vec<Diagnostic> {
    let cyclic = Strata::new(bnf).cyclic;
    let has_filter = model.rules.values().flat_map(|rule| &rule.alternatives).any(|own| own.filter.is_some());
    let is_enough = |model: &Model| {
        let allowed = ambiguous_nonterminals(model, bnf);
        (model.is_general() || !has_filter)
            && cyclic.iter().all(|production| allowed.contains(bnf.productions[production].lhs))
            && unkept(model, bnf, automaton).is_empty()
    };
    // While errors ask for more rules, those that are named may yet be needed.
    if !is_enough(model) {
        return Vec::new();
    }
    let (mut trial, mut warnings) = (model.clone(), Vec::new());
    for (index, (name, span)) in model.ambiguous.iter().enumerate().rev() {
        let removed = trial.ambiguous.remove(index);
        for rule in trial.rules.values_mut() {
            rule.may_be_ambiguous = rule.is_typed
                || trial.ambiguous.iter().any(|(name, _)| name.as_ref().is_none_or(|name| name == rule.bare_name()));
        }
        if !is_enough(&trial) {
            trial.ambiguous.insert(index, removed);
            continue;
        }
        let what = name.as_ref().map_or("`%ambiguous`".to_owned(), |name| format!("`%ambiguous {name}`"));
        let warning = Diagnostic::warning(*span, format!("no conflict or filter needs {what}"));
        warnings.push(warning.help("remove it, so that a conflict which comes later is an error"));
    }
    warnings
}
