//! Reports types that stand where none can, or whose names have several numbers of arguments.

use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::text::count;
use crate::read::model::{Model, Rule, Term};
use crate::read::types::Type;

/// As many as the runtime reads for one production, with room for what lowering adds.
const MOST_NAMES: usize = 400;

pub(crate) fn check(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    let untyped = |rule: &Rule, span: Span| {
        Diagnostic::error(span, format!("`{}` has no types", rule.name))
            .help(format!("add `%typed {};`", rule.node_name))
    };
    let mut arities: OrderedMap<&str, (usize, Span)> = OrderedMap::default();
    for (rule, alternative) in
        model.rules.values().flat_map(|rule| rule.alternatives.iter().map(move |alternative| (rule, alternative)))
    {
        let mut written: Vec<(&Type, Span)> =
            alternative.result.iter().map(|result| (result, alternative.span)).collect();
        diagnostics.extend((!written.is_empty() && !rule.is_typed).then(|| untyped(rule, alternative.span)));
        for item in &alternative.items {
            item.visit(&mut |item| {
                let Some(own) = &item.written_type else { return };
                written.push((own, item.span));
                match item.term {
                    Term::Rule(operand) if !model.rules[operand].is_typed => {
                        diagnostics.push(untyped(&model.rules[operand], item.span))
                    }
                    Term::Token(_) if !model.has_types() => diagnostics.push(untyped(rule, item.span)),
                    Term::Rule(_) | Term::Token(_) => {}
                    _ => diagnostics.push(Diagnostic::error(item.span, "only a rule or a token takes a type")),
                }
            });
        }
        let mut names = 0;
        for (whole, span) in written {
            whole.visit(&mut |part| {
                names += 1;
                let (arity, first) = *arities.entry(&part.name).or_insert((part.arguments.len(), span));
                if arity != part.arguments.len() {
                    let message = format!("`{}` has {} here", part.name, count(part.arguments.len(), "argument"));
                    diagnostics.push(Diagnostic::error(span, message).label(first, format!("and {arity} here")));
                }
            });
        }
        if names > MOST_NAMES {
            diagnostics.push(Diagnostic::error(
                alternative.span,
                format!("the types of this alternative are over the limit of {MOST_NAMES} names"),
            ));
        }
    }
}
