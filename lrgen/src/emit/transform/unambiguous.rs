//! Writes a grammar with the same trees and no precedence: by Algorithm M where a rule is one of operators, and
//! otherwise by the copies that the generator itself would make.

use std::fmt::Write;

use super::algorithm_m::Operators;
use crate::Limits;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::ids::Id;
use crate::base::text::count;
use crate::construct::precedence::copy::copy;
use crate::construct::precedence::rules_with_precedence;
use crate::lower::bnf::{Bnf, NonterminalId, Production, Symbol};
use crate::lower::{Helper, Lowered, Mark, ambiguous_nonterminals, lower};
use crate::read::model::{Alternative, Dialect, Item, Model, Rule, RuleId, Term};

pub(super) fn write(
    original: &Model,
    lowered: &Lowered,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    if original.dialect == Dialect::Yacc {
        let message = "only an .lrg grammar can be made unambiguous: yacc's precedence steers a parser, and does not define trees";
        diagnostics.push(Diagnostic::new(Severity::Error, message));
        return None;
    }
    if let Some(typed) = original.rules.values().find(|rule| rule.is_typed) {
        let message = format!("types choose the trees of `{}`, and no plain grammar can do that", typed.name);
        diagnostics.push(Diagnostic::error(typed.span, message));
        return None;
    }
    let (mut model, mut header) =
        (original.clone(), String::from("// Written by lrgen: the same trees, with no precedence.\n"));
    let mut report = |stage: Result<_, Diagnostic>| stage.map_err(|error| diagnostics.push(error)).ok();
    // Filters compare the alternatives of one rule. Copies keep those together, and Algorithm M would part them.
    for rule in rules_with_precedence(original, &lowered.bnf).into_iter().filter(|_| !original.is_general()) {
        let mut attempt = model.clone();
        if let Some(made) = Operators::of(original, lowered, rule)
            .and_then(|operators| operators.apply(&mut attempt, rule, limits.expansion / 8))
        {
            let _ = writeln!(
                header,
                "// Algorithm M made {} for `{}`, before clean-up.",
                count(made, "production"),
                model.rules[rule].name
            );
            model = attempt;
        }
    }
    // The original's faults have been reported, and the new rules' uselessness is no fault.
    let lowered = lower(&model, limits, &mut Vec::new());
    let too_large = || {
        Diagnostic::new(
            Severity::Error,
            format!("the result is over {}", limits.exceeded(crate::base::limits::Limit::Expansion)),
        )
    };
    let lowered = lowered.ok_or_else(too_large).map_err(|error| report(Err(error))).ok()?;
    let remaining = rules_with_precedence(&model, &lowered.bnf);
    if !remaining.is_empty() {
        let copied =
            report(remaining.into_iter().try_fold(lowered.bnf.clone(), |bnf, rule| copy(&model, rule, &bnf, limits)))?;
        model = raise(&model, &lowered, &copied);
    }
    if !original.is_general() {
        skip_mere_aliases(&mut model, original.rules.len());
    }
    Some(header + "\n" + &super::lrg::write(model))
}

/// The model of a plain grammar that was made from `model`. Nonterminal `n` becomes rule `n`.
pub(super) fn raise(model: &Model, lowered: &Lowered, bnf: &Bnf) -> Model {
    let origin = model.rules[model.starts[0]].span;
    let alternative = |production: &Production| {
        let meaning = production.number.map(|number| &lowered.meanings[number]);
        let item = |(position, &symbol): (usize, &Symbol)| {
            let term = match symbol {
                Symbol::Token(token) => Term::Token(token),
                // A list that was not copied stays one, and so keeps its field off its separators.
                Symbol::Nonterminal(inner) => match lowered.helpers.get(&inner) {
                    Some(Helper::List(list)) => Term::List(Box::new((**list).clone())),
                    _ => Term::Rule(RuleId(inner.0)),
                },
            };
            let field = meaning.and_then(|meaning| {
                if let Mark::Field(field) = &meaning.marks[position] { Some(field.clone()) } else { None }
            });
            Item { field, ..Item::new(term, production.span) }
        };
        let mut alternative = Alternative::new(production.rhs.iter().enumerate().map(item).collect(), production.span);
        if let Some((rule, index)) = meaning.and_then(|meaning| meaning.alternative) {
            let (rule, written) = (&model.rules[rule], &model.rules[rule].alternatives[index]);
            alternative.label =
                written.label.clone().or_else(|| model.makes_node(rule, written).then(|| rule.node_name.clone()));
            (alternative.is_bracket, alternative.may_remove_inputs) = (written.is_bracket, written.may_remove_inputs);
            alternative.filter = written.filter;
        }
        alternative.not_before = production.not_before.iter().collect();
        alternative
    };
    let ambiguous = ambiguous_nonterminals(model, bnf);
    let rule = |id: NonterminalId| {
        let alternatives = bnf.productions_of(id).map(|(_, production)| alternative(production)).collect();
        let name = &bnf.nonterminals[id].name;
        let makes_nodes = bnf.nonterminals[id].rule.is_some_and(|rule| model.rules[rule].makes_nodes);
        Rule { alternatives, makes_nodes, may_be_ambiguous: ambiguous.contains(id), ..Rule::new(name, origin) }
    };
    Model { rules: bnf.nonterminals.ids().map(rule).collect(), ..model.clone() }
}

/// Where a rule's one alternative is a new rule, or a new rule's is another rule, one of the two can go.
fn skip_mere_aliases(model: &mut Model, originals: usize) {
    let alias = |rule: &Rule| match &rule.alternatives[..] {
        [Alternative { items, label: None, not_before, is_bracket: false, .. }] if not_before.is_empty() => {
            match items[..] {
                [Item { field: None, term: Term::Rule(other), .. }] => Some(other),
                _ => None,
            }
        }
        _ => None,
    };
    let mut replacements: Vec<RuleId> = model.rules.ids().collect();
    let find = |replacements: &[RuleId], rule: RuleId| {
        std::iter::successors(Some(rule), |at| Some(replacements[at.index()]).filter(|next| next != at))
            .last()
            .unwrap_or(rule)
    };
    for id in model.rules.ids() {
        while let Some(other) = alias(&model.rules[id])
            .map(|other| find(&replacements, other))
            .filter(|&other| other != id && replacements[id.index()] == id)
        {
            if id.index() >= originals {
                replacements[id.index()] = other;
            } else if other.index() >= originals && model.rules[other].makes_nodes == model.rules[id].makes_nodes {
                model.rules[id].alternatives = std::mem::take(&mut model.rules[other].alternatives);
                replacements[other.index()] = id;
            } else {
                break;
            }
        }
    }
    for item in
        model.rules.values_mut().flat_map(|rule| &mut rule.alternatives).flat_map(|alternative| &mut alternative.items)
    {
        if let Term::Rule(rule) = &mut item.term {
            *rule = find(&replacements, *rule);
        }
    }
}
