//! From an automaton and token patterns to the bytes of a table.

pub(crate) mod lexer;
mod optimize;
pub(crate) mod pack;
pub(crate) mod scanner;
mod statistics;
mod training;
pub(crate) mod write;

pub use optimize::Optimize;
pub use statistics::Statistics;
pub use training::Training;

use lrrt::format::section;

use crate::base::diagnostic::Diagnostic;
use crate::construct::automaton::Automaton;
use crate::construct::{Method, Prepared, forks};
use crate::read::model::Model;
use lexer::Lexer;
use write::Parser;
use write::cold::Cold;
use write::names::Names;

const TOO_LARGE: &str = "the table is over the format's limit of 4 GiB";

/// The parser's part of a table. An error says which of the format's limits the grammar is over.
pub(crate) fn pack(
    model: &Model,
    prepared: &Prepared,
    automaton: &Automaton,
    packing: pack::Packing,
) -> Result<Parser, String> {
    let Prepared { lowered, bnf } = prepared;
    let mut names = Names::new(model, lowered)?;
    if automaton.unchained.is_some() {
        names.add_phrases(model, lowered, &forks::traits(model, prepared));
    }
    let silent = lowered.meanings.next_id();
    let packed = pack::pack(automaton, bnf, silent, model.error_token, packing).map_err(|pack::TooWide| TOO_LARGE)?;
    Ok(Parser { names, packed })
}

/// Of the parser alone: it counts no lexer states.
pub(crate) fn statistics(method: Method, automaton: &Automaton, parser: &Parser) -> Statistics {
    let conflicts = automaton.conflicts();
    Statistics {
        method,
        states: automaton.states.len(),
        rows: parser.packed.rows,
        bytes: parser.sections().iter().map(|(_, contents)| contents.len()).sum(),
        shift_reduce: conflicts.iter().filter(|(_, conflict)| conflict.is_shift_reduce()).count(),
        reduce_reduce: conflicts.iter().filter(|(_, conflict)| conflict.reductions().count() > 1).count(),
        lexer_states: 0,
    }
}

/// The whole file.
pub(crate) fn write(
    model: &Model,
    prepared: &Prepared,
    parser: &Parser,
    lexer: &Lexer,
    statistics: &Statistics,
    packing: pack::Packing,
) -> Result<Vec<u8>, String> {
    let cold = Cold::new(model, &prepared.lowered, statistics, packing);
    let hints = write::hints::section(model, &prepared.lowered.bnf);
    write::write(model, parser, lexer, &hints, &cold.encode()).ok_or_else(|| TOO_LARGE.to_owned())
}

/// The file `bytes` again, with the steps that `training` takes.
pub(crate) fn with_steps(
    bytes: &[u8],
    training: &Training,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, String> {
    let table = lrrt::Table::from_bytes(bytes).map_err(|error| error.to_string())?;
    write::with_section(&table, section::STEPS, &training.steps(&table, diagnostics))
        .ok_or_else(|| TOO_LARGE.to_owned())
}

/// The file `bytes` again, holding the table `inner` in the section `id`.
pub(crate) fn holding(bytes: &[u8], id: usize, inner: &[u8]) -> Result<Vec<u8>, String> {
    let table = lrrt::Table::from_bytes(bytes).map_err(|error| error.to_string())?;
    write::with_section(&table, id, inner).ok_or_else(|| TOO_LARGE.to_owned())
}
