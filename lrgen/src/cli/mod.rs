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
    let limits = arguments.limits.into();
    let result = match arguments.command {
        Command::Build(command) => build::build(&command, limits, &mut console),
        Command::Check(command) => build::check(&command, limits, &mut console),
        Command::Parse(command) => parse::run(&command, limits, &mut console),
        Command::Transform(command) => transform::run(&command, limits, &mut console),
        Command::Compare(command) => compare::run(&command, limits, &mut console),
        Command::Rust(command) => bindings::rust(&command, limits, &mut console),
        Command::Header(command) => bindings::header(&command, limits, &mut console),
        Command::Completions(command) => bindings::completions(&command, &mut console),
        Command::Man => man::run(&mut console),
        Command::Report(command) => report::run(&command, limits, &mut console),
        Command::Search(command) => search::run(&command, limits, &mut console),
        Command::Yacc(command) => yacc::run(&command, limits, &mut console),
        Command::Inspect(command) => inspect::run(&command, &mut console),
    };
    console.finish(result)
}

type Outcome = Result<(), Failure>;
