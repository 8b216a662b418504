//! Reports the conflicts that nothing settled: like ones together, each with an example and a remedy.

mod explain;
mod groups;
mod search;
pub(crate) mod wording;

use crate::base::diagnostic::{Diagnostic, Severity, has_errors};
use crate::base::limits::Limits;
use crate::base::text::count;
use crate::construct::Prepared;
use crate::construct::automaton::{Automaton, Conflict, Item, endless};
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::explain::inputs::shortest::Shortest;
use crate::lower::bnf::{Bnf, analysis};
use crate::read::model::{Dialect, Model};
use explain::{Explainer, Explanation};
use wording::{Piece, Wording};

pub(crate) struct Explained {
    pub(crate) diagnostic: Diagnostic,
    /// For each of two choices: its name, an input, and that input's tree.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) sides: Option<[(String, String, Vec<Piece>); 2]>,
}

/// A sentential grammar has the faults of its plain one, which have been reported.
pub(crate) fn report(
    model: &Model,
    prepared: &Prepared,
    automaton: &Automaton,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if model.is_sentential() {
        return;
    }
    report_conflicts(model, prepared, automaton, limits, diagnostics);
    if !has_errors(diagnostics) {
        report_endless(model.severity(), &prepared.bnf, automaton, diagnostics);
    }
}

fn report_conflicts(
    model: &Model,
    prepared: &Prepared,
    automaton: &Automaton,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let found = automaton.conflicts().len();
    match model.expected_conflicts {
        Some((expected, _)) if found <= expected => return,
        Some((expected, span)) => {
            diagnostics.push(Diagnostic::error(
                span,
                format!("the grammar has {}, and expects {expected}", count(found, "conflict")),
            ));
        }
        None => {}
    }
    diagnostics.extend(explain(model, prepared, automaton, limits).into_iter().map(|explained| explained.diagnostic));
}

pub(crate) fn explain(model: &Model, prepared: &Prepared, automaton: &Automaton, limits: &Limits) -> Vec<Explained> {
    let Prepared { lowered, bnf } = prepared;
    let conflicts = worth_reporting(model, bnf, automaton);
    if conflicts.is_empty() {
        return Vec::new();
    }
    let nf2 = Nf2::new(Nf1::new(bnf));
    let mut groups = groups::group(&nf2.nf1, &conflicts);
    groups
        .sort_by_key(|group| group.members[0].1.reductions().next().map(|production| bnf.productions[production].span));
    let (merged, shortest) = (Nf3::modulo_cores(&nf2, limits), Shortest::new(bnf, model.error_token));
    let mut explainer = merged.as_ref().ok().map(|merged| Explainer::new(merged, automaton, &shortest, limits));
    let explain = |(index, group)| {
        explainer
            .as_mut()
            .filter(|_| index < limits.examples)
            .map(|explainer| explainer.explain(group))
            .unwrap_or_default()
    };
    let explanations: Vec<Explanation> = groups.iter().enumerate().map(explain).collect();
    let wording = Wording { model, lowered, bnf, forest: &explainer.map(Explainer::into_forest).unwrap_or_default() };
    let put = |(group, explanation): (&groups::Group<'_>, &Explanation)| Explained {
        diagnostic: wording.diagnostic(&nf2.nf1, group, explanation),
        sides: explanation.example.as_ref().map(|example| {
            let ([one, other], [first, second]) = (wording.choices(group.members[0].1), wording.trees(example));
            [(one, wording.input(example, 0), first), (other, wording.input(example, 1), second)]
        }),
    };
    groups.iter().zip(&explanations).map(put).collect()
}

/// Leaves out what only follows from another error: a cycle's conflicts, and those between copies of one production.
fn worth_reporting<'a>(model: &Model, bnf: &Bnf, automaton: &'a Automaton) -> Vec<(&'a [Item], &'a Conflict)> {
    let mut conflicts = automaton.conflicts();
    if model.dialect == Dialect::Lrg && !conflicts.is_empty() {
        let cyclic = analysis::cycles(bnf).concat();
        conflicts.retain(|(_, conflict)| !conflict.reductions().any(|production| cyclic.contains(&production)));
        let is_between_copies = |conflict: &Conflict| {
            let mut numbers = conflict.reductions().map(|production| bnf.productions[production].number);
            !conflict.is_shift_reduce() && numbers.next().is_some_and(|first| numbers.all(|other| other == first))
        };
        if !conflicts.iter().all(|(_, conflict)| is_between_copies(conflict)) {
            conflicts.retain(|(_, conflict)| !is_between_copies(conflict));
        }
    }
    conflicts
}

fn report_endless(severity: Severity, bnf: &Bnf, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    if let Some((production, token)) = endless::find(automaton, bnf) {
        let message = format!("the parser would reduce for ever before {}", bnf.terminals[token].name);
        let diagnostic = Diagnostic::new(severity, message)
            .label(bnf.productions[production].span, "this is reduced again and again");
        diagnostics.push(diagnostic.note("a parse that gets there ends with an error"));
    }
}
