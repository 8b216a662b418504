//! Reports the conflicts that nothing settled: like ones together, each with an example and a remedy.

mod advice;
mod explain;
mod groups;
pub(crate) mod kept;
mod remedy;
mod restrict;
mod search;
pub(crate) mod trees;
mod wording;

use crate::base::diagnostic::{Diagnostic, Severity, has_errors};
use crate::base::limits::Limits;
use crate::base::text::count;
use crate::construct::Prepared;
use crate::construct::automaton::{Automaton, Conflict, Item, endless};
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::explain::inputs::derivation::Forest;
use crate::explain::inputs::sampler::Sampler;
use crate::explain::inputs::shortest::Shortest;
use crate::lower::bnf::{Bnf, analysis};
use crate::read::model::{Dialect, Model};
use explain::{Explainer, Explanation};
use remedy::Trials;
use trees::{Piece, Trees};
use wording::Wording;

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
    if model.is_sentential() || model.dialect == Dialect::Sdf {
        return;
    }
    report_conflicts(model, prepared, automaton, limits, diagnostics);
    let settles_conflicts = !model.is_general() || model.dialect == Dialect::Yacc;
    if settles_conflicts && !has_errors(diagnostics) {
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
    if model.expected_conflicts.is_some() {
        let Some(excess) = unexpected(model, automaton) else { return };
        diagnostics.push(excess);
    }
    diagnostics.extend(explain(model, prepared, automaton, limits).into_iter().map(|explained| explained.diagnostic));
}

/// Says so if there are more conflicts than `%expect` allows.
fn unexpected(model: &Model, automaton: &Automaton) -> Option<Diagnostic> {
    let (expected, conflicts) = (model.expected_conflicts?, automaton.conflicts());
    let (found, allowed) = (conflicts.len(), expected.shift_reduce.saturating_add(expected.reduce_reduce));
    let reduce_reduce = conflicts.iter().filter(|(_, conflict)| conflict.reductions().count() > 1).count();
    let shift_reduce = conflicts.iter().filter(|(_, conflict)| conflict.is_shift_reduce()).count();
    let kinds = [
        ("reduce/reduce conflict", reduce_reduce, expected.reduce_reduce),
        ("shift/reduce conflict", shift_reduce, expected.shift_reduce),
    ];
    let excess = kinds.into_iter().find(|&(_, found, allowed)| found > allowed);
    let say = |noun: &str, found: usize, allowed: usize| {
        format!("the grammar has {}, and expects {allowed}", count(found, noun))
    };
    Some(match excess {
        _ if found > allowed => Diagnostic::error(expected.span, say("conflict", found, allowed)),
        // Release 1 added the two counts up, and what it built must still build.
        Some((noun, found, allowed)) => Diagnostic::warning(expected.span, say(noun, found, allowed)).note(
            "`%expect` counts only shift/reduce conflicts, and `%expect-rr` the others; Bison refuses this grammar",
        ),
        None => return None,
    })
}

/// The conflicts that a build reports, unless `%expect` allows them.
pub(crate) fn explain(model: &Model, prepared: &Prepared, automaton: &Automaton, limits: &Limits) -> Vec<Explained> {
    let conflicts = worth_reporting(model, &prepared.bnf, automaton);
    explain_as(model.severity(), model, (prepared, automaton), &conflicts, limits)
}

/// The conflicts that `%ambiguous` keeps, as notes.
#[cfg(feature = "cli")]
pub(crate) fn explain_kept(
    model: &Model,
    prepared: &Prepared,
    automaton: &Automaton,
    limits: &Limits,
) -> Vec<Explained> {
    if model.dialect != Dialect::Lrg || !model.is_general() {
        return Vec::new();
    }
    let (mut conflicts, unkept) = (automaton.conflicts(), kept::unkept(model, &prepared.bnf, automaton));
    conflicts.retain(|&(core, conflict)| !unkept.contains(&(core, conflict.token)));
    explain_as(Severity::Note, model, (prepared, automaton), &conflicts, limits)
}

/// What a build passes over in silence about a grammar that keeps its conflicts.
#[cfg(feature = "cli")]
pub(crate) fn review(model: &Model, prepared: &Prepared, automaton: &Automaton, limits: &Limits) -> Vec<Diagnostic> {
    let (explained, warnings) = match model.dialect {
        Dialect::Lrg | Dialect::Sdf => {
            (explain_kept(model, prepared, automaton, limits), kept::idle_declarations(model, &prepared.bnf, automaton))
        }
        Dialect::Yacc if model.expected_conflicts.is_some() && unexpected(model, automaton).is_none() => {
            (explain_as(Severity::Note, model, (prepared, automaton), &automaton.conflicts(), limits), Vec::new())
        }
        Dialect::Yacc => Default::default(),
    };
    explained.into_iter().map(|explained| explained.diagnostic).chain(warnings).collect()
}

fn explain_as(
    severity: Severity,
    model: &Model,
    (prepared, automaton): (&Prepared, &Automaton),
    conflicts: &[(&[Item], &Conflict)],
    limits: &Limits,
) -> Vec<Explained> {
    let bnf = &prepared.bnf;
    if conflicts.is_empty() {
        return Vec::new();
    }
    let nf2 = Nf2::new(Nf1::new(bnf));
    let mut groups = groups::group(&nf2.nf1, conflicts);
    groups
        .sort_by_key(|group| group.members[0].1.reductions().next().map(|production| bnf.productions[production].span));
    let (mut explanations, forest) =
        search(severity, model, prepared, (&nf2, automaton), &groups[..groups.len().min(limits.examples)], limits);
    explanations.resize_with(groups.len(), Explanation::default);
    let wording = Wording { severity, model, bnf, automaton, trees: Trees { model, prepared, forest: &forest } };
    let put = |(group, explanation): (&groups::Group<'_>, &Explanation)| Explained {
        diagnostic: wording.diagnostic(&nf2.nf1, group, explanation),
        sides: explanation.example.as_ref().map(|example| {
            let ([one, other], [first, second]) = (wording.choices(group.members[0].1), wording.trees.of(example));
            [(one, wording.input(example, 0), first), (other, wording.input(example, 1), second)]
        }),
    };
    groups.iter().zip(&explanations).map(put).collect()
}

/// Finds an example and a remedy for each group. The examples' trees are in the forest.
fn search(
    severity: Severity,
    model: &Model,
    prepared: &Prepared,
    (nf2, automaton): (&Nf2<'_>, &Automaton),
    groups: &[groups::Group<'_>],
    limits: &Limits,
) -> (Vec<Explanation>, Forest) {
    let Some(Ok(merged)) = (!groups.is_empty()).then(|| Nf3::modulo_cores(nf2, limits)) else {
        return Default::default();
    };
    let shortest = Shortest::new(&prepared.bnf, model.error_token);
    let mut explainer = Explainer::new(&merged, automaton, &shortest, severity, limits);
    let mut explanations: Vec<Explanation> = groups.iter().map(|group| explainer.explain(group)).collect();
    // A kept conflict needs no remedy. Yacc settles every one by itself, and its files have no restrictions.
    if severity == Severity::Error {
        let mut trials =
            Trials::new(model, (prepared, &merged, automaton), Sampler::new(&prepared.bnf, &shortest), limits);
        for (group, explanation) in groups.iter().zip(&mut explanations) {
            if explanation.lookahead.is_none() && !explanation.is_from_merging {
                explanation.remedy = trials.best(group, explanation.is_ambiguous());
            }
        }
    }
    (explanations, explainer.into_forest())
}

/// Leaves out those that are kept, and what only follows from another error: a cycle's conflicts, and those between copies of one production.
fn worth_reporting<'a>(model: &Model, bnf: &Bnf, automaton: &'a Automaton) -> Vec<(&'a [Item], &'a Conflict)> {
    let mut conflicts = automaton.conflicts();
    if model.dialect == Dialect::Lrg && !conflicts.is_empty() {
        let unkept = kept::unkept(model, bnf, automaton);
        conflicts.retain(|&(core, conflict)| unkept.contains(&(core, conflict.token)));
        let allowed = crate::lower::ambiguous_nonterminals(model, bnf);
        let mut cyclic = analysis::cycles(bnf);
        cyclic.retain(|cycle| cycle.iter().any(|&production| !allowed.contains(bnf.productions[production].lhs)));
        let cyclic = cyclic.concat();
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

pub(crate) fn report_endless(severity: Severity, bnf: &Bnf, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    if let Some((production, token)) = endless::find(automaton, bnf) {
        let message = format!("the parser would reduce for ever before {}", bnf.terminals[token].name);
        let diagnostic = Diagnostic::new(severity, message)
            .label(bnf.productions[production].span, "this is reduced again and again");
        diagnostics.push(diagnostic.note("a parse that gets there ends with an error"));
    }
}
