//! Reports rules that are useless or cyclic, and filters and fields that cannot work.

use super::{Helper, Lowered, Mark, ambiguous_nonterminals, nonterminal_of};
use crate::base::diagnostic::{Diagnostic, Severity, has_errors};
use crate::base::text::list;
use crate::lower::bnf::strata::Strata;
use crate::lower::bnf::{Bnf, NonterminalId, Number, ProductionId, Symbol, analysis};
use crate::read::model::{Dialect, Filter, Model};

pub(super) fn report_useless(model: &Model, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) {
    // After an error, a rule may only seem unused.
    let reports_unused = !has_errors(diagnostics);
    let productive = analysis::productive(bnf);
    let reached: analysis::NonterminalSet =
        analysis::reachable(bnf, |_| true).iter().map(|production| bnf.productions[production].lhs).collect();
    for (id, rule) in model.rules.iter() {
        let (nonterminal, is_start) = (nonterminal_of(id), model.starts.contains(&id));
        if !productive.contains(nonterminal)
            && (reached.contains(nonterminal) && model.dialect != Dialect::Sdf || is_start || rule.should_be_used)
        {
            let used = bnf.productions_of(nonterminal).flat_map(|(_, production)| &production.rhs);
            let needed: crate::base::OrderedSet<NonterminalId> =
                used.filter_map(|symbol| symbol.nonterminal()).filter(|&used| !productive.contains(used)).collect();
            let needed = list(needed.iter().map(|&used| format!("`{}`", bnf.nonterminals[used].name)), "or", 4);
            let severity = if is_start { Severity::Error } else { model.severity() };
            let error =
                Diagnostic::new(severity, format!("`{}` derives no finite input", rule.name)).label(rule.span, "");
            diagnostics.push(if needed.is_empty() {
                error
            } else {
                error.note(format!("every alternative needs {needed}"))
            });
        } else if !reached.contains(nonterminal) && rule.should_be_used && reports_unused {
            diagnostics.push(Diagnostic::warning(rule.span, format!("`{}` is never used", rule.name)));
        }
    }
}

pub(super) fn report_cycles(model: &Model, lowered: &Lowered, diagnostics: &mut Vec<Diagnostic>) {
    let bnf = &lowered.bnf;
    for cycle in forbidden_cycles(model, bnf) {
        let first = &bnf.productions[cycle[0]];
        let name = &bnf.nonterminals[first.lhs].name;
        if cycle.len() == 1 && matches!(lowered.helpers.get(&first.lhs), Some(Helper::List(_))) {
            let error = Diagnostic::error(first.span, "this repeats something that can be empty");
            diagnostics.push(error.note("so the same input has endlessly many trees"));
            continue;
        }
        let message = format!("`{name}` can derive just itself, a cycle that gives some inputs endlessly many trees");
        let steps = cycle.iter().take(8).map(|&production| (bnf.productions[production].span, bnf.show(production)));
        diagnostics.push(
            steps.fold(Diagnostic::new(model.severity(), message), |error, (span, text)| error.label(span, text)),
        );
    }
}

/// Those that go through a rule which may not be ambiguous.
fn forbidden_cycles(model: &Model, bnf: &Bnf) -> Vec<Vec<ProductionId>> {
    let mut cycles = analysis::cycles(bnf);
    // A yacc file's table is run by plain parsers too.
    if model.is_general() && model.dialect != Dialect::Yacc && !cycles.is_empty() {
        let (allowed, cyclic) = (ambiguous_nonterminals(model, bnf), Strata::new(bnf).cyclic);
        let is_forbidden = |production: &ProductionId| !allowed.contains(bnf.productions[*production].lhs);
        cycles.retain(|cycle| cycle.iter().any(is_forbidden));
        // One may share a rule with an allowed one, and so not be among the disjoint cycles.
        if cycles.is_empty() {
            cycles.extend(cyclic.iter().find(is_forbidden).map(|production| vec![production]));
        }
    }
    cycles
}

pub(super) fn report_filters(model: &Model, lowered: &Lowered, diagnostics: &mut Vec<Diagnostic>) {
    for rule in model.rules.values().filter(|_| !model.is_general()) {
        for alternative in &rule.alternatives {
            let Some(directive) = alternative.filter.and_then(Filter::directive) else { continue };
            let error =
                Diagnostic::error(alternative.span, format!("`{directive}` needs a grammar that keeps its conflicts"));
            diagnostics.push(error.help("add `%ambiguous;`, or name the rules after it"));
        }
    }
    let rejects = |&number: &Number| lowered.filter(model, number) == Some(Filter::Reject);
    let rejecting: Vec<Number> = lowered.meanings.ids().filter(rejects).collect();
    let cyclic = if rejecting.is_empty() { Default::default() } else { Strata::new(&lowered.bnf).cyclic };
    for production in rejecting
        .into_iter()
        .filter(|number| cyclic.contains(ProductionId(number.0)))
        .map(|number| lowered.production(number))
    {
        let name = &lowered.bnf.nonterminals[production.lhs].name;
        let error = Diagnostic::new(model.severity(), format!("this rejects `{name}`, and can derive just `{name}`"))
            .label(production.span, "");
        diagnostics.push(error.note("so it would have a tree exactly where it has none"));
    }
}

/// A field on a part that makes no node goes to each node inside it. Done at every level of a recursion, that would
/// take quadratic time.
pub(super) fn report_recursive_fields(model: &Model, lowered: &Lowered, diagnostics: &mut Vec<Diagnostic>) {
    let bnf = &lowered.bnf;
    let joins_parent = |number| {
        let alternative = lowered.meanings[number].alternative;
        alternative
            .is_none_or(|(rule, index)| !model.makes_node(&model.rules[rule], &model.rules[rule].alternatives[index]))
    };
    let spliced = |nonterminal| {
        let productions =
            bnf.productions_of(nonterminal).filter(|(_, production)| production.number.is_some_and(joins_parent));
        productions.flat_map(|(_, production)| production.rhs.iter().filter_map(|symbol| symbol.nonterminal()))
    };
    for (number, meaning) in lowered.meanings.iter().filter(|&(number, _)| joins_parent(number)) {
        let production = lowered.production(number);
        for (&symbol, mark) in production.rhs.iter().zip(&meaning.marks) {
            let (Symbol::Nonterminal(inner), Mark::Field(field)) = (symbol, mark) else { continue };
            let (mut inside, mut pending) = (analysis::NonterminalSet::from_iter([inner]), vec![inner]);
            while let Some(next) = pending.pop() {
                pending.extend(spliced(next).filter(|&used| inside.insert(used)));
            }
            if inside.contains(production.lhs) && production.rhs.len() > 1 {
                let message =
                    format!("the field `{field}` is on a part that makes no node and contains this alternative again");
                diagnostics.push(
                    Diagnostic::error(production.span, message)
                        .help("remove the field, or give the alternative a label"),
                );
            }
        }
    }
}
