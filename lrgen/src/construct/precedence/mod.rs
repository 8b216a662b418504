//! Aasa's precedence: removes from the grammar exactly the trees that a rule's groups forbid.
//!
//! A node of rule `N` is *open* on an edge if another `N` lies below it on that edge. An operand on the left of a
//! node may have, on its right edge, only open nodes of tighter groups; the right mirrors this.
//!
//! There are two ways to get there. [`restrict`] leaves the productions as they are and only says which tokens may
//! follow them. It gives the tables of hand-tuned yacc precedence, and applies when it can prove itself exact.
//! [`copy`] always applies: it makes a copy of a nonterminal for each set of bounds that it can inherit.

pub(crate) mod copy;
pub(crate) mod edges;
mod restrict;

use std::borrow::Cow;

use crate::base::diagnostic::Diagnostic;
use crate::base::limits::Limits;
use crate::lower::bnf::Bnf;
use crate::lower::bnf::analysis::Firsts;
use crate::read::model::{Associativity, Model, Rule, RuleId};
use edges::{Edges, Side};
pub(crate) use restrict::Claim;

/// Operands on this side of a node of `group` may have open nodes of the groups below the result.
fn operand_bound(rule: &Rule, group: usize, side: Side) -> usize {
    let allows_tie = match rule.groups[group].associativity {
        Associativity::Left => side == Side::Left,
        Associativity::Right => side == Side::Right,
        Associativity::Neither => false,
        Associativity::Unstated => true,
    };
    group + usize::from(allows_tie)
}

pub(crate) fn apply(model: &Model, bnf: &Bnf, limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Option<Bnf> {
    apply_with(model, bnf, limits, diagnostics, |bnf, claim| claim.check_alone(bnf, limits)).map(|(bnf, ())| bnf)
}

/// The same for a caller that factors the result anyway, and so can check the claim for nothing.
pub(crate) fn apply_with<T>(
    model: &Model,
    bnf: &Bnf,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
    mut construct: impl FnMut(&Bnf, &Claim<'_>) -> Result<T, RuleId>,
) -> Option<(Bnf, T)> {
    let mut bnf = Cow::Borrowed(bnf);
    let mut pending = rules_with_precedence(model, &bnf);
    for &rule in &pending {
        warn_of_idle_groups(&model.rules[rule], &Edges::new(&bnf, rule), &bnf, diagnostics);
    }
    // Copies for one rule change what can be proved of the others.
    loop {
        let firsts = Firsts::new(&bnf);
        let restricted = restrict::restrict(model, &bnf, &firsts, &pending);
        match restricted.and_then(|(bnf, claim)| construct(&bnf, &claim).map(|constructed| (bnf, constructed))) {
            Ok(both) => return Some(both),
            Err(rule) => {
                bnf = Cow::Owned(copy::copy(model, rule, &bnf, limits).map_err(|error| diagnostics.push(error)).ok()?);
                pending.retain(|&other| other != rule);
            }
        }
    }
}

pub(crate) fn rules_with_precedence(model: &Model, bnf: &Bnf) -> Vec<RuleId> {
    let is_used = |rule| !bnf.nonterminals[crate::lower::nonterminal_of(rule)].productions.is_empty();
    model.rules.iter().filter(|&(id, rule)| rule.has_precedence() && is_used(id)).map(|(id, _)| id).collect()
}

/// A `>` decides something if an operand can lie between an alternative before it and one after it. The `>` after
/// the atoms that usually open a rule is let pass.
fn warn_of_idle_groups(rule: &Rule, edges: &Edges, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) {
    let mut open = vec![[false; 2]; rule.groups.len()];
    for production in
        edges.members.iter().flat_map(|member| bnf.productions_of(member)).map(|(_, production)| production)
    {
        for (side, is_open) in [Side::Left, Side::Right].into_iter().zip(&mut open[production.group]) {
            *is_open |= edges.may_be_open(production, side);
        }
    }
    let has_operands = open.iter().any(|sides| sides[0]) && open.iter().any(|sides| sides[1]);
    let mut before = open[0];
    for (index, (group, &[left, right])) in rule.groups.iter().zip(&open).enumerate().skip(1) {
        let follows_atoms = index == 1 && before == [false; 2] && has_operands && (left || right);
        if before[0] && right || before[1] && left || follows_atoms {
            before = [left, right];
            continue;
        }
        before = [before[0] || left, before[1] || right];
        let warning = Diagnostic::warning(group.span, "this `>` decides nothing").note(format!(
            "precedence chooses between an alternative that ends with `{0}` and one that starts with `{0}`",
            rule.name
        ));
        diagnostics.push(warning.help("write `|` instead"));
    }
}
