//! `lrgen yacc`.

mod arguments;
mod warnings;

use std::path::Path;

pub(super) use arguments::Yacc;

use super::output::{Output, Product};
use super::{Console, Failure, Outcome, files};
use crate::base::destination::is_same_file;
use crate::base::diagnostic::{Diagnostic, Severity, has_errors};
use crate::base::limits::Limit;
use crate::emit::c_parser::CParser;
use crate::read::Notation;
use crate::read::yacc::program::settings::Settings;
use crate::{Grammar, Options};
use warnings::Warnings;

pub(super) fn run(command: &Yacc, options: Options, console: &mut Console) -> Outcome {
    if Notation::of(&command.grammar) == Some(Notation::Sdf) {
        let name = files::display_name(&command.grammar);
        return Err(Failure::Usage(format!(
            "{name} is in SDF2, and `yacc` needs a yacc file; for C, use `lrgen build` and `lrgen header`"
        )));
    }
    let limits = &options.limits;
    let bytes = files::read(&command.grammar, limits.grammar_bytes, &limits.exceeded(Limit::GrammarBytes))?;
    let (grammar, program) =
        Grammar::with_program(&files::display_name(&command.grammar), &bytes, &command.variables())?;
    let mut diagnostics = grammar.warnings.clone();
    if command.graph.is_some() {
        let warning = Diagnostic::new(Severity::Warning, "`--graph`, `--html` and `--xml` write nothing");
        diagnostics.push(warning.help("`lrgen report` writes a web page"));
    }
    let source = grammar.sources.values().next().expect("a grammar has its file");
    let Some(parser) = CParser::new(source, &grammar.model, &program, &options, &mut diagnostics) else {
        return Err(grammar.diagnostics(diagnostics).into());
    };
    let diagnostics =
        Warnings::new(&command.warnings).choose(diagnostics, &grammar, &program.settings, &parser, &options.limits);
    if has_errors(&diagnostics) {
        return Err(grammar.diagnostics(diagnostics).into());
    }
    console.warn(&grammar.diagnostics(diagnostics));

    let (name, header, report) = file_names(&program.settings);
    let mut products = vec![(&name, parser.parser(&name, header.as_deref()))];
    products.extend(header.iter().map(|header| (header, parser.header(header))));
    products.extend(report.iter().map(|report| (report, parser.report().into_bytes())));
    let mut outputs: Vec<Output> = Vec::new();
    for (name, _) in &products {
        // Every name counts as given: the files that are replaced are those of the yacc that ran before.
        let output = Output::new(Product::Header, Some(Path::new(name)), &command.grammar)?;
        output.check(&command.grammar, &grammar)?;
        if output.is_file()
            && outputs.iter().any(|other| other.path == output.path || is_same_file(&other.path, &output.path))
        {
            return Err(Failure::Usage(format!("two of the outputs would be the one file {name}")));
        }
        outputs.push(output);
    }
    outputs.iter().zip(&products).try_for_each(|(output, (_, contents))| output.write(contents, console))
}

/// Those of the parser, the header and the report.
fn file_names(settings: &Settings) -> (String, Option<String>, Option<String>) {
    let prefix = settings.file_prefix.as_deref().unwrap_or("y");
    let parser = settings.output.clone().unwrap_or_else(|| format!("{prefix}.tab.c"));
    let extension = Path::new(&parser).extension().and_then(|extension| extension.to_str());
    let (stem, header_extension) = match extension {
        _ if parser == "-" => (&*format!("{prefix}.tab"), "h".to_owned()),
        Some(extension) => {
            (&parser[..parser.len() - extension.len() - 1], extension.replace('c', "h").replace('C', "H"))
        }
        None => (&*parser, "h".to_owned()),
    };
    let or_else = |given: &Option<String>, default: String| {
        given.clone().map(|name| if name.is_empty() { default } else { name })
    };
    let header = or_else(&settings.header, format!("{stem}.{header_extension}"));
    let report = or_else(&settings.report, format!("{}.output", stem.strip_suffix(".tab").unwrap_or(stem)));
    (parser, header, report)
}
