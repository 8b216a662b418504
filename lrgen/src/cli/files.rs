//! Opens what the command line names: grammars, tables and inputs, from files or pipes.

use std::fs::File;
use std::io;
use std::path::Path;

use lrrt::{LoadError, MappedTable, OpenError, Table};

use crate::base::diagnostic::{Diagnostic, Severity, SourceFile};
use crate::base::files::{read_all, read_file};
use crate::base::limits::Limit;
use crate::{Diagnostics, Grammar, Limits, Options};

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn display_name(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// `limit` names the bound `most`.
pub(super) fn read(path: &Path, most: u64, limit: &str) -> Result<Vec<u8>, Diagnostics> {
    if is_standard_stream(path) {
        read_all(io::stdin(), Path::new(&display_name(path)), most, limit)
    } else {
        read_file(path, most, limit)
    }
}

pub(super) fn grammar(path: &Path, Options { limits, lookup, .. }: &Options) -> Result<Grammar, Diagnostics> {
    let source = read(path, limits.grammar_bytes, &limits.exceeded(Limit::GrammarBytes))?;
    Grammar::read(Path::new(&display_name(path)), &source, lookup, limits)
}

pub(super) fn is_named_as_grammar(path: &Path) -> bool {
    crate::read::Notation::of(path).is_some()
}

/// A table that is mapped, or, if it came through a pipe or was just built, in memory.
pub(super) enum TableFile {
    Mapped(Box<MappedTable>),
    Read(Vec<u8>),
}

impl TableFile {
    pub(super) fn open(path: &Path) -> Result<Self, Diagnostics> {
        if is_standard_stream(path) || !path.is_file() {
            return Self::read(path);
        }
        match File::open(path).map_err(OpenError::Io).and_then(|file| MappedTable::from_file(&file)) {
            Ok(mapped) => Ok(TableFile::Mapped(Box::new(mapped))),
            Err(OpenError::Load(error)) => Err(refusal(path, error)),
            // Some file systems cannot map.
            Err(_) => Self::read(path),
        }
    }

    fn read(path: &Path) -> Result<Self, Diagnostics> {
        read(path, u32::MAX.into(), "a table's size limit of 4 GiB").map(TableFile::Read)
    }

    pub(super) fn table(&self, path: &Path) -> Result<Table<'_>, Diagnostics> {
        match self {
            TableFile::Mapped(mapped) => Ok(mapped.table().clone()),
            TableFile::Read(bytes) => Table::from_bytes(bytes).map_err(|error| refusal(path, error)),
        }
    }
}

fn refusal(path: &Path, error: LoadError) -> Diagnostics {
    if let Some(scanner) = (error == LoadError::NotATable).then(|| refusal_of_scanner(path)).flatten() {
        return Diagnostics::new(&Default::default(), vec![scanner]);
    }
    let help = match error {
        LoadError::NotATable if is_named_as_grammar(path) => "this is a grammar; make its table with `lrgen build`",
        LoadError::NotATable => {
            "`lrgen build` makes a table; a grammar's name ends in .lrg, .y, .yy, .ypp, .mly, .sdf or .def"
        }
        LoadError::NewerVersion(_) | LoadError::UnknownFeatures(_) => {
            "use a newer lrgen, or build the table again with this one"
        }
        _ => "build it again with `lrgen build`",
    };
    let refusal = Diagnostic::new(Severity::Error, format!("{}: {error}", display_name(path))).help(help);
    Diagnostics::new(&Default::default(), vec![refusal])
}

fn refusal_of_scanner(path: &Path) -> Option<Diagnostic> {
    // A pipe cannot be read again.
    let bytes = path.is_file().then(|| read_file(path, Limits::default().grammar_bytes, ""))?.ok()?;
    let source = SourceFile::new(&display_name(path), &bytes);
    crate::read::flex::refusal(&source.name, &source.text)
}
