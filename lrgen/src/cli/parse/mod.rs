//! `lrgen parse`.

mod emulated;
mod folders;
pub(super) mod input;
mod print;
pub(super) mod refusal;
mod session;
mod spelled;
mod trace;

use std::path::PathBuf;

use lrrt::{Parser, Table};

use super::arguments::{Parse, TreeFormat};
use super::files::{self, TableFile};
use super::{Console, Failure, Outcome, Status};
use crate::analyse::top_down::TopDown;
use crate::base::text::list;
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::{Grammar, Limits, Options, pipeline};
use emulated::Emulated;
use input::InputFile;
use session::Session;
use spelled::Spellings;
use trace::Tracer;

pub(super) fn run(command: &Parse, limits: Limits, console: &mut Console) -> Outcome {
    let options = Options { limits, ..Options::default() };
    let (file, grammar) = open(command, &options, console)?;
    let table = file.table(&command.parser)?;
    if command.top_down && grammar.is_none() {
        return Err(Failure::Usage("`--top-down` transforms a grammar, so it needs one, and not a table".to_owned()));
    }
    let grammar = grammar.filter(|_| command.top_down);
    let prepared = grammar.as_ref().and_then(|grammar| pipeline::prepare(&grammar.model, &options, &mut Vec::new()));
    let nf2 = prepared.as_ref().map(|prepared| Nf2::new(Nf1::new(&prepared.bnf)));
    let emulated =
        grammar.as_ref().zip(prepared.as_ref()).zip(nf2.as_ref()).map(|((Grammar { model, .. }, prepared), nf2)| {
            Emulated { parser: TopDown::new(nf2, model.lookahead), model, silent: prepared.lowered.meanings.next_id() }
        });
    let mut session = Session {
        command,
        parser: parser(command, &table)?,
        emulated,
        spellings: command.tokens.then(|| Spellings::new(&table)),
        tracer: command.trace.then(|| Tracer::new(&table)),
        format: command.format.unwrap_or(if command.lines { TreeFormat::Sexp } else { TreeFormat::Tree }),
    };
    let inputs = if command.files.is_empty() { vec![Ok(PathBuf::from("-"))] } else { folders::expand(&command.files) };
    for listed in inputs {
        match listed.and_then(|path| InputFile::read(&path, command.max_input_bytes)) {
            Ok(file) if command.lines => file.lines().try_for_each(|line| session.answer(line, console))?,
            Ok(file) => session.answer(file.whole(), console)?,
            Err(error) => console.report(&error),
        }
    }
    Ok(())
}

fn open(command: &Parse, options: &Options, console: &mut Console) -> Result<(TableFile, Option<Grammar>), Failure> {
    if !files::is_named_as_grammar(&command.parser) {
        return Ok((TableFile::open(&command.parser)?, None));
    }
    let mut grammar = files::grammar(&command.parser, &options.limits)?;
    if let Some(start) = &command.start {
        grammar = grammar.with_start(start).inspect_err(|_| console.set_status(Status::UsageOrIo))?;
    }
    let built = grammar.build_with(options)?;
    console.warn(built.warnings());
    Ok((TableFile::Read(built.bytes().to_vec()), Some(grammar)))
}

fn parser<'t>(command: &Parse, table: &'t Table<'t>) -> Result<Parser<'t>, Failure> {
    if !command.tokens && !table.has_lexer() {
        return Err(Failure::Usage(format!(
            "{} has no lexer: give token names, with `--tokens`",
            command.parser.display()
        )));
    }
    let mut parser = Parser::new(table);
    if let Some(name) = &command.start {
        let known = list(table.starts().map(|start| format!("`{}`", table.name(start.kind()))), "and", 20);
        parser.set_start(
            table
                .start(name)
                .ok_or_else(|| Failure::Usage(format!("`{name}` is not a start symbol; the table has {known}")))?,
        );
    }
    if let Some(depth) = command.max_depth {
        parser.set_depth_limit(depth);
    }
    Ok(parser)
}
