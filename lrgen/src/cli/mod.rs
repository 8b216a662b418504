//! The `lrgen` command. This is the only part of the crate that prints, and it is not part of the stable API.

mod arguments;
mod bindings;
mod build;
mod chart;
mod compare;
mod console;
mod files;
mod inspect;
mod man;
mod output;
mod parse;
mod report;
mod search;
mod transform;
mod yacc;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};
use console::{Console, Failure, Status};

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut console = Console::new();
    let lookup = crate::Lookup { folders: arguments.folders, module: arguments.module };
    let options = crate::Options { limits: arguments.limits.into(), lookup, ..Default::default() };
    let result = match arguments.command {
        Command::Build(command) => build::build(&command, options, &mut console),
        Command::Check(command) => build::check(&command, options, &mut console),
        Command::Parse(command) => parse::run(&command, options, &mut console),
        Command::Transform(command) => transform::run(&command, options, &mut console),
        Command::Compare(command) => compare::run(&command, options, &mut console),
        Command::Rust(command) => bindings::rust(&command, options, &mut console),
        Command::Header(command) => bindings::header(&command, options, &mut console),
        Command::Completions(command) => bindings::completions(&command, &mut console),
        Command::Man => man::run(&mut console),
        Command::Report(command) => report::run(&command, options, &mut console),
        Command::Search(command) => search::run(&command, options, &mut console),
        Command::Yacc(command) => yacc::run(&command, options, &mut console),
        Command::Inspect(command) => inspect::run(&command, &mut console),
    };
    console.finish(result)
}

type Outcome = Result<(), Failure>;
