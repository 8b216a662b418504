//! Gathers conflicts that have one cause, and so one remedy.

use crate::base::OrderedMap;
use crate::base::diagnostic::Span;
use crate::construct::automaton::{Conflict, Item};
use crate::construct::nf1::Nf1;
use crate::lower::bnf::{Bnf, ProductionId, Symbol};
use crate::read::model::RuleId;

pub(crate) struct Group<'a> {
    /// The first stands for all.
    pub(super) members: Vec<(&'a [Item], &'a Conflict)>,
    /// The rule whose operators compete for an operand, if that is the cause.
    pub(super) operators: Option<RuleId>,
}

#[derive(PartialEq, Eq, Hash)]
enum Cause {
    Operators(RuleId),
    Endings(bool, Vec<Span>),
}

pub(super) fn group<'a>(nf1: &Nf1<'_>, conflicts: &[(&'a [Item], &'a Conflict)]) -> Vec<Group<'a>> {
    let bnf = nf1.bnf;
    let mut groups: OrderedMap<Cause, Group<'a>> = OrderedMap::default();
    for &(core, conflict) in conflicts {
        let operators = competing_operators(nf1, core, conflict);
        let endings = || {
            Cause::Endings(
                conflict.is_shift_reduce(),
                conflict.reductions().map(|production| bnf.productions[production].span).collect(),
            )
        };
        let group = groups
            .entry(operators.map_or_else(endings, Cause::Operators))
            .or_insert(Group { members: Vec::new(), operators });
        group.members.push((core, conflict));
    }
    groups.into_values().collect()
}

/// The productions in `core` that the conflict's token can continue, each with its position.
pub(super) fn continued(nf1: &Nf1<'_>, core: &[Item], conflict: &Conflict) -> Vec<Item> {
    let continues =
        |item: &&Item| nf1.auxiliaries[nf1.auxiliary(item.production, item.position)].first.contains(conflict.token);
    core.iter().filter(continues).copied().collect()
}

fn competing_operators(nf1: &Nf1<'_>, core: &[Item], conflict: &Conflict) -> Option<RuleId> {
    let bnf: &Bnf = nf1.bnf;
    let rule_of = |symbol: Option<&Symbol>| bnf.nonterminals[symbol?.nonterminal()?].rule;
    let last = |production: ProductionId| rule_of(bnf.productions[production].rhs.last());
    let rule =
        last(conflict.reductions().next()?).filter(|_| conflict.choices.len() == 2 && conflict.is_shift_reduce())?;
    let is_operator =
        |item: &Item| item.position == 1 && bnf.nonterminals[bnf.productions[item.production].lhs].rule == Some(rule);
    let continued = continued(nf1, core, conflict);
    (!continued.is_empty() && continued.iter().all(is_operator)).then_some(rule)
}
