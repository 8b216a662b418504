//! `lrgen report`: one HTML page that needs no network.
//!
//! The rules and the classes go in as data, and the page's script draws a few at a time, so that it stays quick on a
//! grammar with thousands of them.

mod data;
mod diagram;
mod sections;

use super::arguments::Report;
use super::output::{Output, Product};
use super::{Console, Outcome, files};
use crate::analyse::measure::measure;
use crate::base::diagnostic::has_errors;
use crate::base::text::{count, escape_markup};
use crate::cli::chart;
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::explain::conflicts;
use crate::{Diagnostics, Grammar, Method, Options, pipeline};

pub(super) fn run(command: &Report, options: Options, console: &mut Console) -> Outcome {
    let output = Output::new(Product::Report, command.output.as_deref(), &command.grammar)?;
    let grammar = files::grammar(&command.grammar, &options)?;
    output.check(&command.grammar, &grammar)?;
    let name = command.grammar.file_name().unwrap_or_default().to_string_lossy();
    let page = page(&name, &grammar, &options)?;
    output.write(page.as_bytes(), console)
}

fn page(name: &str, grammar: &Grammar, options: &Options) -> Result<String, Diagnostics> {
    let (model, limits, mut diagnostics) = (&grammar.model, &options.limits, Vec::new());
    let prepared = pipeline::prepare(model, options, &mut diagnostics).filter(|_| !has_errors(&diagnostics));
    let prepared = prepared.ok_or_else(|| grammar.diagnostics(diagnostics))?;
    let nf2 = Nf2::new(Nf1::new(&prepared.bnf));
    let nf3 = Nf3::modulo_cores(&nf2, limits).and_then(|nf3| nf3.refine(model.lookahead, limits));
    let nf3 = nf3.map_err(|over| Diagnostics::plain(options.refusal(over)))?;
    let automaton = nf3.read_off();
    // With SDF2's many conflicts, the canonical table would take most of the time.
    let methods = [Method::Lalr, Method::Lr1, Method::Nf3]
        .into_iter()
        .filter(|&method| method != Method::Lr1 || model.scannerless.is_none());
    let sizes = methods.map(|method| (method, measure(model, &Options { method, ..options.clone() }).ok())).collect();
    let classification = grammar.classify(limits)?;
    let counts = [
        count(model.rules.len(), "rule"),
        count(model.tokens.len() - 1, "token"),
        count(automaton.states.len(), "state"),
        count(automaton.conflicts().len(), "conflict"),
    ];
    let reasons: String =
        classification.reasons.iter().map(|reason| format!("<li>{}</li>", sections::prose(reason))).collect();
    let mut explained = conflicts::explain(model, &prepared, &automaton, limits);
    explained.extend(conflicts::explain_kept(model, &prepared, &automaton, limits));
    let parts = [
        ("name", escape_markup(name)),
        ("style", include_str!("page.css").to_owned()),
        ("script", include_str!("page.js").to_owned()),
        ("summary", format!("<p><strong>{classification}</strong> · {}</p><ul>{reasons}</ul>", counts.join(" · "))),
        ("chart", chart::sizes(&[(name.to_owned(), sizes)])),
        ("conflicts", sections::conflicts(grammar, &explained)),
        ("precedence", sections::precedence(model)),
        // Without `<`, no text of the grammar can end the script element.
        ("data", data::collect(model, &prepared.lowered, &nf3).to_string().replace('<', "\\u003c")),
    ];
    // One pass, so that what is put in is never taken for a placeholder.
    let fill = |(index, piece): (usize, &'static str)| {
        parts.iter().find(|(key, _)| index % 2 == 1 && *key == piece).map_or(piece, |(_, text)| text)
    };
    Ok(include_str!("page.html").split("@@").enumerate().map(fill).collect())
}
