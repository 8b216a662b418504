//! From text to a [`Model`], with a folder for each notation.

mod cursor;
pub(crate) mod flex;
mod lrg;
pub(crate) mod model;
pub(crate) mod regex;
pub(crate) mod scannerless;
mod sdf;
pub(crate) mod types;
pub(crate) mod yacc;

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, SourceFile, Sources, Span, has_errors};
use crate::base::limits::Limits;
pub(crate) use lrg::{Scope, check_types, read_type};
use model::{Dialect, Model};
use scannerless::Scannerless;

/// A grammar's files, and what they say.
pub(crate) struct Read {
    pub(crate) sources: Sources,
    pub(crate) model: Model,
    pub(crate) imports: Vec<PathBuf>,
    pub(crate) scope: Scope,
}

/// Where the modules of an SDF2 grammar are found. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Lookup {
    /// Imports are looked for here, after the root that the importing module's own name implies.
    pub folders: Vec<PathBuf>,
    /// The top module of a definition. By default it is `Main`, or else the first.
    pub module: Option<String>,
}

/// Reads `source` as the file at `path`. After an error, the model holds what can still be checked.
pub(crate) fn read(
    path: &Path,
    source: &[u8],
    lookup: &Lookup,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read {
    let mut sources = Sources::default();
    let file = sources.push(SourceFile::new(&path.to_string_lossy(), source));
    let (empty, mut scope) = (Model::new(Dialect::Lrg, Span::new(file, 0..0)), Scope::default());
    let (model, imports) = match Notation::of(path).unwrap_or(Notation::Lrg) {
        Notation::Lrg => {
            let (model, later, imports) = lrg::read(path, (&empty, &scope), &mut sources, limits, diagnostics);
            scope = later;
            (model, imports)
        }
        Notation::Sdf => sdf::read(path, lookup, &mut sources, limits, diagnostics),
        notation => (yacc::read(file, &sources[file], notation, diagnostics), Vec::new()),
    };
    let scanner = || {
        sources
            .values()
            .filter(|_| model.dialect != Dialect::Sdf)
            .find_map(|source| flex::refusal(&source.name, &source.text))
    };
    if let Some(refusal) = has_errors(diagnostics).then(scanner).flatten() {
        *diagnostics = vec![refusal];
        return Read { sources, model: empty, imports, scope };
    }
    Read { sources, model, imports, scope }
}

/// Reads `source` as more `.lrg` declarations, in the file at `path`, for a grammar that was read from `sources`.
pub(crate) fn read_more(
    path: &Path,
    source: &[u8],
    (mut sources, model, scope): (Sources, &Model, &Scope),
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read {
    sources.push(SourceFile::new(&path.to_string_lossy(), source));
    let (model, scope, imports) = lrg::read(path, (model, scope), &mut sources, limits, diagnostics);
    Read { sources, model, imports, scope }
}

/// The notation of a grammar file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Lrg,
    Yacc,
    OCamlYacc,
    Sdf,
}

impl Notation {
    /// By the extension, if it is a grammar's.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "lrg" => Some(Notation::Lrg),
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => Some(Notation::Yacc),
            "sdf" | "def" => Some(Notation::Sdf),
            "mly" => Some(Notation::OCamlYacc),
            _ => None,
        }
    }
}
