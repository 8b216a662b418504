//! `lrgen build` and `lrgen check`.

use std::io::Write;
use std::path::PathBuf;

use super::arguments::{Build, Check};
use super::console::with_progress;
use super::output::{Output, Product};
use super::{Console, Failure, Outcome, Status, files};
use crate::base::diagnostic::{Diagnostic, has_errors};
use crate::base::text::{count, escape_controls};
use crate::explain::{conflicts, restrictions};
use crate::{Grammar, Optimize, Options, Training, pipeline};

pub(super) fn build(command: &Build, options: Options, console: &mut Console) -> Outcome {
    let output = Output::new(Product::Table, command.output.as_deref(), &command.grammar)?;
    let grammar = files::grammar(&command.grammar, &options)?;
    let grammar = command.start.iter().rev().try_fold(grammar, |grammar, start| grammar.with_start(start));
    let grammar = grammar.inspect_err(|_| console.set_status(Status::UsageOrIo))?;
    output.check(&command.grammar, &grammar)?;
    let Build { method, optimize, sentential, .. } = *command;
    let training = training(&command.train, optimize)?;
    let built = with_progress(|progress| {
        grammar.build_with(&Options { method, optimize, training, sentential, progress, ..options })
    })?;
    console.warn(built.warnings());
    output.write(built.bytes(), console)?;
    if output.is_file() {
        let (states, bytes) = (count(built.statistics().states, "state"), count(built.bytes().len(), "byte"));
        writeln!(console.out, "{}: {states}, {bytes}", output.path.display())?;
    }
    Ok(())
}

pub(super) fn training(paths: &[PathBuf], optimize: Optimize) -> Result<Training, Failure> {
    if optimize != Optimize::Speed && !paths.is_empty() {
        return Err(Failure::Usage("`--train` needs `--optimize speed`".to_owned()));
    }
    let mut training = Training::default();
    paths.iter().try_for_each(|path| training.add_path(path))?;
    if training.is_empty() && !paths.is_empty() {
        return Err(Failure::Usage("the folders given to `--train` hold no files".to_owned()));
    }
    Ok(training)
}

/// There is none for a grammar that keeps no conflicts, or whose automaton a build will say it cannot make.
fn review(Grammar { model, .. }: &Grammar, options: &Options) -> Option<Vec<Diagnostic>> {
    let mut diagnostics = Vec::new();
    let prepared = (model.is_general() && model.scannerless.is_none())
        .then(|| pipeline::prepare(model, options, &mut diagnostics))?;
    let prepared = prepared.filter(|_| !has_errors(&diagnostics))?;
    let automaton = pipeline::construct(&prepared.bnf, model.lookahead, options).ok()?;
    Some(conflicts::review(model, &prepared, &automaton, &options.limits))
}

pub(super) fn check(command: &Check, options: Options, console: &mut Console) -> Outcome {
    for path in &command.grammars {
        let Ok(grammar) = files::grammar(path, &options).map_err(|errors| console.report(&errors)) else {
            continue;
        };
        console.warn(&grammar.diagnostics(restrictions::warnings(&grammar.model, &options.limits)));
        console.warn(&grammar.diagnostics(review(&grammar, &options).unwrap_or_default()));
        let verdict = match grammar.build_with(&options) {
            Ok(built) => {
                console.warn(built.warnings());
                count(built.statistics().states, "state")
            }
            Err(errors) => {
                console.report(&errors);
                "refused".to_owned()
            }
        };
        // What keeps it from being classified has just been reported.
        if let Ok(classification) = grammar.classify(&options.limits) {
            writeln!(console.out, "{}: {classification}; {verdict}", escape_controls(&files::display_name(path)))?;
            for reason in classification.reasons.iter().filter(|_| command.why) {
                writeln!(console.out, "  {}", escape_controls(reason))?;
            }
        }
    }
    Ok(())
}
