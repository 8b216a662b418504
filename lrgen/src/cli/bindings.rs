//! `lrgen rust`, `lrgen header` and `lrgen completions`.

use std::io::Write;

use clap::CommandFactory;

use super::arguments::{Arguments, Completions, Header, Rust};
use super::output::{Output, Product};
use super::{Console, Failure, Outcome, files};
use crate::Options;
use crate::base::destination::is_same_file;

pub(super) fn rust(command: &Rust, options: Options, console: &mut Console) -> Outcome {
    let output = Output::new(Product::Module, command.output.as_deref(), &command.grammar)?;
    // Nothing lies beside a stream or a device, so such a module includes the table that `build` would write.
    let table = output.is_file().then(|| Output::beside(&output.path, Product::Table)).transpose()?;
    let table_path = table.as_ref().map_or_else(|| command.grammar.with_extension("lrt"), |table| table.path.clone());
    if table.is_some() && (table_path == output.path || is_same_file(&table_path, &output.path)) {
        return Err(Failure::Usage("the module and its table cannot be one file; name the module `.rs`".to_owned()));
    }
    let grammar = files::grammar(&command.grammar, &options)?;
    let training = super::build::training(&command.train, command.optimize)?;
    let options = Options { optimize: command.optimize, training, ..options };
    for file in [&output].into_iter().chain(&table) {
        file.check(&command.grammar, &grammar)?;
    }
    let built = grammar.build_with(&options)?;
    console.warn(built.warnings());
    let module = grammar.rust_module(&table_path.file_name().unwrap_or_default().to_string_lossy(), &options.limits)?;
    if let Some(table) = table {
        table.write(built.bytes(), console)?;
    }
    output.write(module.as_bytes(), console)
}

pub(super) fn header(command: &Header, options: Options, console: &mut Console) -> Outcome {
    let output = Output::new(Product::Header, command.output.as_deref(), &command.grammar)?;
    let prefix = command
        .prefix
        .clone()
        .unwrap_or_else(|| command.grammar.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    let grammar = files::grammar(&command.grammar, &options)?;
    output.check(&command.grammar, &grammar)?;
    output.write(grammar.c_header(&prefix, &options.limits)?.as_bytes(), console)
}

pub(super) fn completions(command: &Completions, console: &mut Console) -> Outcome {
    // The generator panics if it cannot write, so it does not get the pipe.
    let mut script = Vec::new();
    clap_complete::generate(command.shell, &mut Arguments::command(), "lrgen", &mut script);
    Ok(console.out.write_all(&script)?)
}
