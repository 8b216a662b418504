//! Writes a yacc grammar as an `.lrg` grammar that has just the trees which yacc's settled parser builds.
//!
//! 1. [`contexts`] reads the parser as a grammar with a nonterminal for each goto. That is exact, and huge.
//! 2. [`ending`] and [`follow`] take out what `.lrg` cannot say or does not need.
//! 3. [`copies`] joins the contexts again, counting on the precedence that [`groups`] guesses.
//! 4. [`verify`] builds the [`draft`] for [`compare`]. A rule that is to blame loses its groups, and 3 is repeated.

mod compare;
mod contexts;
mod copies;
mod draft;
mod ending;
mod follow;
mod general;
mod groups;
mod verify;

use crate::base::diagnostic::{Diagnostic, Severity, or_report};
use crate::base::text::{count, list};
use crate::explain::restrictions;
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::{Bnf, NonterminalId, Production, Symbol};
use crate::lower::nonterminal_of;
use crate::read::model::{Model, RuleId, TokenId};
use crate::{Limits, Options, pipeline};
use contexts::{Contexts, Origin};
use draft::Draft;
use groups::Grouped;
use verify::Failure;

/// Each restriction takes a search for an input that it removes. With more than this, all are written `!!` unsearched.
const MOST_SEARCHES: usize = 10;
/// With groups, the parser may have four times the states of yacc's, and this many more.
const SPARE_STATES: usize = 1000;

pub(super) fn write(model: &Model, bnf: &Bnf, limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
    let options = Options { limits: limits.clone(), ..Options::default() };
    let parser = or_report(pipeline::construct(bnf, 1, &options).map_err(|over| options.refusal(over)), diagnostics)?;
    if model.is_general() && !parser.conflicts().is_empty() {
        match general::write(model) {
            Ok(text) => return Some(text),
            Err(warning) => diagnostics.push(warning),
        }
    }
    let recovers = |own: &Production| model.error_token.is_some_and(|error| own.rhs.contains(&Symbol::Token(error)));
    let origin = |production| (!recovers(&bnf.productions[production])).then_some(Origin { production, emptied: 0 });
    let marked = Contexts::new(bnf, &parser, origin);

    let markers = model.rules.iter().filter(|(_, rule)| draft::is_marker(rule)).map(|(id, _)| nonterminal_of(id));
    let markers: NonterminalSet = markers.collect();
    let (mut plain, states) = (marked.clone(), 4 * parser.states.len() + SPARE_STATES);
    follow::remove_markers(&mut plain, markers.clone());
    let mut outcome = translate(model, plain, states, &options).map_err(|error| diagnostics.push(error)).ok()?;
    if outcome.doubt.is_some() && !markers.is_empty() {
        outcome =
            translate(model, marked, states, &options).ok().filter(|second| second.doubt.is_none()).unwrap_or(outcome);
    }
    let Outcome { mut draft, doubt } = outcome;
    acknowledge_losses(&mut draft, limits);

    let mut header = match doubt {
        None => "// Written by lrgen from a yacc grammar, and checked to parse alike.\n".to_owned(),
        Some(_) => "// Written by lrgen from a yacc grammar. It may have conflicts, or parse differently.\n".to_owned(),
    };
    diagnostics.extend(doubt);
    let recovering: Vec<&Production> = bnf.productions.values().filter(|production| recovers(production)).collect();
    if let Some(first) = recovering.first() {
        let what = format!("{} with `error`", count(recovering.len(), "alternative"));
        header += &format!("// Left out {what}: an .lrg parser recovers by itself.\n");
        diagnostics.push(
            Diagnostic::warning(first.span, format!("left out {what}")).note("an .lrg parser recovers by itself"),
        );
    }
    let copied = list(draft.copied().iter().map(|&rule| format!("`{}`", draft.model.rules[rule].name)), "and", 3);
    if !copied.is_empty() {
        header += &format!("// Numbered copies stand for yacc's choices by context in {copied}.\n");
    }
    Some(header + "\n" + &draft.text())
}

struct Outcome {
    draft: Draft,
    /// A warning, unless the draft was verified.
    doubt: Option<Diagnostic>,
}

fn translate(
    model: &Model,
    contexts: Contexts<'_>,
    states_for_groups: usize,
    options: &Options,
) -> Result<Outcome, Diagnostic> {
    let mut contexts = ending::split(contexts);
    let follows = follow::remove_never_reduced(&mut contexts);
    if let Some(index) = contexts.roots.iter().position(|&root| contexts.all[root].uses.is_empty()) {
        let start = &model.rules[model.starts[index]];
        let error = Diagnostic::error(start.span, format!("the parser accepts no input as `{}`", start.name));
        return Err(error.note("each of its trees has `error`, or loses a conflict"));
    }
    let attempt = |grouped: &Grouped, may_copy: bool| {
        let draft = Draft::new(model, &contexts.roots, copies::make(&contexts, &follows, grouped, may_copy), grouped);
        let mut options = options.clone();
        if !grouped.is_empty() {
            // Wrong groups can make a parser that takes very long to build.
            options.limits.states = options.limits.states.min(states_for_groups);
        }
        let failure = verify::verify(&draft, &contexts, &options).err();
        (draft, failure)
    };
    let candidates = groups::candidates(contexts.bnf);
    let mut grouped = candidates.clone();
    let last_failure = loop {
        match attempt(&grouped, true) {
            (draft, None) => return Ok(Outcome { draft, doubt: None }),
            (_, Some(failure)) if grouped.is_empty() => break failure,
            (_, Some(failure)) => demote(&mut grouped, &failure, contexts.bnf),
        }
    };
    let (draft, failure) = attempt(&candidates, false);
    Ok(Outcome { draft, doubt: failure.map(|failure| doubt(model, contexts.bnf, &failure, &last_failure)) })
}

/// Takes the groups from each rule that is to blame, or else from the largest.
fn demote(grouped: &mut Grouped, failure: &Failure, bnf: &Bnf) {
    let mut blamed = NonterminalSet::default();
    if let Failure::Faults(faults) = failure {
        let nearest = faults.iter().filter_map(|fault| fault.rules.iter().find(|&rule| grouped.contains_key(rule)));
        blamed.extend(nearest.copied());
    }
    if blamed.is_empty() {
        blamed.extend(grouped.keys().copied().max_by_key(|&rule| bnf.nonterminals[rule].productions.len()));
    }
    grouped.retain(|&rule, _| !blamed.contains(rule));
}

/// `failure` is that of the grammar that is written, and `with_copies` that of the one which should have been.
fn doubt(model: &Model, bnf: &Bnf, failure: &Failure, with_copies: &Failure) -> Diagnostic {
    let rule = |id: NonterminalId| &model.rules[RuleId(id.0)];
    let warning = match failure {
        Failure::Refused(why) => Diagnostic::new(Severity::Warning, format!("the result does not build: {why}")),
        Failure::Faults(faults) => {
            let rule = rule(faults[0].rules[0]);
            let message = format!("the result has a conflict in `{}`, or parses it differently", rule.name);
            let shown = |input: &Vec<TokenId>| format!("see an input that starts: {}", bnf.show_tokens(input));
            faults[0].input.iter().map(shown).fold(Diagnostic::warning(rule.span, message), Diagnostic::note)
        }
    };
    warning.note(match with_copies {
        Failure::Refused(why) => format!("with copies of rules by context, {why}"),
        Failure::Faults(faults) => format!("copies of rules by context fail in `{}`", rule(faults[0].rules[0]).name),
    })
}

/// Writes `!!` wherever `check` would warn that a restriction removes inputs. Yacc refused those too.
fn acknowledge_losses(draft: &mut Draft, limits: &Limits) {
    let alternatives = draft.model.rules.values_mut().flat_map(|rule| &mut rule.alternatives);
    let restricted: Vec<_> = alternatives.filter(|alternative| !alternative.not_before.is_empty()).collect();
    if restricted.is_empty() || restricted.len() > MOST_SEARCHES.min(limits.examples) {
        return restricted.into_iter().for_each(|alternative| alternative.may_remove_inputs = true);
    }
    let model = verify::read_back(draft, limits, &mut Vec::new());
    let (warnings, ids) = (restrictions::warnings(&model, limits), verify::rule_ids(draft, &model));
    for (id, rule) in model.rules.iter() {
        for (read, written) in rule.alternatives.iter().zip(&mut draft.model.rules[ids[id]].alternatives) {
            written.may_remove_inputs = warnings.iter().any(|warning| read.span.contains(warning.labels[0].0));
        }
    }
}
