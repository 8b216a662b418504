//! `lrgen build` and `lrgen check`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::arguments::{Build, Check};
use super::console::with_progress;
use super::{Console, Failure, Outcome, files};
use crate::base::files::write_file;
use crate::base::text::{count, escape_controls};
use crate::explain::restrictions;
use crate::{Limits, Options};

pub(super) fn output_path(given: Option<&Path>, grammar: &Path, extension: &str) -> Result<PathBuf, Failure> {
    match given {
        Some(output) => Ok(output.to_owned()),
        None if files::is_standard_stream(grammar) => Err(Failure::Usage("name the output with `-o`".to_owned())),
        None => Ok(grammar.with_extension(extension)),
    }
}

/// Writes a result to `output`, which must not be the grammar that it came from.
pub(super) fn write_output(contents: &[u8], output: &Path, grammar: &Path, console: &mut Console) -> Outcome {
    if files::is_standard_stream(output) {
        return Ok(console.out.write_all(contents)?);
    }
    let is_grammar = std::fs::canonicalize(output)
        .is_ok_and(|output| std::fs::canonicalize(grammar).is_ok_and(|grammar| grammar == output));
    if is_grammar {
        return Err(Failure::Usage(format!(
            "the output would replace the grammar {}; name another with `-o`",
            grammar.display()
        )));
    }
    Ok(write_file(output, contents)?)
}

pub(super) fn build(command: &Build, limits: Limits, console: &mut Console) -> Outcome {
    let output = output_path(command.output.as_deref(), &command.grammar, "lrt")?;
    let grammar = files::grammar(&command.grammar, &limits)?;
    let built = with_progress(|progress| {
        grammar.build_with(&Options { method: command.method, sentential: command.sentential, limits, progress })
    })?;
    console.warn(built.warnings());
    write_output(built.bytes(), &output, &command.grammar, console)?;
    if output.is_file() {
        let (states, bytes) = (count(built.statistics().states, "state"), count(built.bytes().len(), "byte"));
        writeln!(console.out, "{}: {states}, {bytes}", output.display())?;
    }
    Ok(())
}

pub(super) fn check(command: &Check, limits: Limits, console: &mut Console) -> Outcome {
    let options = Options { limits, ..Options::default() };
    for path in &command.grammars {
        let Ok(grammar) = files::grammar(path, &options.limits).map_err(|errors| console.report(&errors)) else {
            continue;
        };
        console.warn(&grammar.diagnostics(restrictions::warnings(&grammar.model, &options.limits)));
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
