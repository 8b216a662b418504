//! `lrgen parse`.

mod ambiguity;
mod aterm;
mod audience;
mod emulated;
pub(super) mod input;
mod parallel;
mod print;
mod reader;
pub(super) mod refusal;
mod relay;
mod session;
mod sorted;
mod spelled;
mod streamed;
mod trace;
pub(super) mod typing;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use lrrt::{Parser, Start, Stream, Table};

use super::arguments::{Parse, TreeFormat};
use super::files::{self, TableFile};
use super::{Console, Failure, Outcome, Status};
use crate::analyse::top_down::TopDown;
use crate::base::folders;
use crate::base::text::list;
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::table::write::cold::Cold;
use crate::table::write::terms::Terms;
use crate::{Grammar, Options, pipeline};
use emulated::Emulated;
use session::Session;
use spelled::Spellings;
use trace::Tracer;

pub(super) fn run(command: &Parse, options: Options, console: &mut Console) -> Outcome {
    let (file, grammar) = open(command, &options, console)?;
    let table = file.table(&command.parser)?;
    let table = kernel(&table, command)?.unwrap_or(table);
    if command.top_down && grammar.is_none() {
        return Err(Failure::Usage("`--top-down` transforms a grammar, so it needs one, and not a table".to_owned()));
    }
    if command.top_down && table.forest_kinds().is_some() {
        return Err(Failure::Usage("`--top-down` follows one choice, and this grammar keeps conflicts".to_owned()));
    }
    let terms = matches!(command.format, Some(TreeFormat::Aterm | TreeFormat::Asfix))
        .then(|| terms(&table, command))
        .transpose()?;
    let grammar = grammar.filter(|_| command.top_down);
    let prepared = grammar.as_ref().and_then(|grammar| pipeline::prepare(&grammar.model, &options, &mut Vec::new()));
    let nf2 = prepared.as_ref().map(|prepared| Nf2::new(Nf1::new(&prepared.bnf)));
    let emulated = || {
        grammar.as_ref().zip(prepared.as_ref()).zip(nf2.as_ref()).map(|((Grammar { model, .. }, prepared), nf2)| {
            Emulated { parser: TopDown::new(nf2, model.lookahead), model, silent: prepared.lowered.meanings.next_id() }
        })
    };
    if !command.tokens && !table.has_lexer() {
        let path = command.parser.display();
        return Err(Failure::Usage(format!("{path} has no lexer: give token names, with `--tokens`")));
    }
    let start = command.start.as_ref().map(|name| start(&table, name)).transpose()?;
    let typing = typing::Typing::new(&table, &command.types)?;
    let new_session = || Session {
        typing: typing.as_ref(),
        command,
        stream: stream(&table, start, command),
        emulated: emulated(),
        spellings: command.tokens.then(|| Spellings::new(&table)),
        tracer: command.trace.then(|| Tracer::new(&table)),
        terms: terms.as_ref(),
        format: command.format.unwrap_or(if command.lines { TreeFormat::Sexp } else { TreeFormat::Tree }),
    };
    let inputs = if command.files.is_empty() { vec![Ok(PathBuf::from("-"))] } else { folders::expand(&command.files) };
    let jobs = command.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    parallel::answer_all(&inputs, jobs, new_session, console)
}

fn open(command: &Parse, options: &Options, console: &mut Console) -> Result<(TableFile, Option<Grammar>), Failure> {
    if !files::is_named_as_grammar(&command.parser) {
        return Ok((TableFile::open(&command.parser)?, None));
    }
    let mut grammar = files::grammar(&command.parser, options)?;
    if let Some(start) = &command.start {
        grammar = grammar.with_start(start).inspect_err(|_| console.set_status(Status::UsageOrIo))?;
    }
    let built = grammar.build_with(options)?;
    console.warn(built.warnings());
    Ok((TableFile::Read(built.bytes().to_vec()), Some(grammar)))
}

/// The table that sees every character, if the format needs that. Only there do the readings inside a word count.
fn kernel<'t>(table: &Table<'t>, command: &Parse) -> Result<Option<Table<'t>>, Failure> {
    let kernel = || Table::from_bytes(table.section(lrrt::format::section::KERNEL)).ok();
    match command.format {
        Some(TreeFormat::Count) if !command.tokens => Ok(kernel()),
        Some(TreeFormat::Asfix) => kernel().map(Some).ok_or_else(|| {
            Failure::Usage(
                "`--format asfix` needs an SDF2 grammar, or its table built without `--optimize size`".to_owned(),
            )
        }),
        _ => Ok(None),
    }
}

fn terms(table: &Table<'_>, command: &Parse) -> Result<Terms, Failure> {
    Cold::of(table).and_then(|cold| cold.terms).ok_or_else(|| {
        let path = command.parser.display();
        Failure::Usage(format!(
            "{path} does not say how to write terms: give its grammar, or build it again without `--optimize size`"
        ))
    })
}

fn start(table: &Table<'_>, name: &str) -> Result<Start, Failure> {
    table.start(name).ok_or_else(|| {
        let known = list(table.starts().map(|start| format!("`{}`", table.name(start.kind()))), "and", 20);
        Failure::Usage(format!("`{name}` is not a start symbol; the table has {known}"))
    })
}

fn stream<'t>(table: &'t Table<'t>, start: Option<Start>, command: &Parse) -> Stream<'t> {
    let mut parser = if command.top_down { Parser::new(table) } else { Parser::general(table) };
    command.max_forest_nodes.into_iter().for_each(|nodes| parser.set_forest_limit(nodes));
    parser.find_openers();
    if let Some(start) = start {
        parser.set_start(start);
    }
    if let Some(depth) = command.max_depth {
        parser.set_depth_limit(depth);
    }
    let mut stream = Stream::new(parser);
    stream.set_token_limit(command.max_token_bytes.unwrap_or(usize::MAX));
    stream
}
