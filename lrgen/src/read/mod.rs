//! From text to a [`Model`], with a folder for each notation.

mod cursor;
pub(crate) mod flex;
mod lrg;
pub(crate) mod model;
pub(crate) mod regex;
pub(crate) mod yacc;

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, SourceFile, Sources, Span, has_errors};
use crate::base::limits::Limits;
use model::{Dialect, Model};

/// A grammar's files, and what they say.
pub(crate) struct Read {
    pub(crate) sources: Sources,
    pub(crate) model: Model,
    pub(crate) imports: Vec<PathBuf>,
}

/// Reads `source` as the file at `path`. After an error, the model holds what can still be checked.
pub(crate) fn read(path: &Path, source: &[u8], limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Read {
    let mut sources = Sources::default();
    let file = sources.push(SourceFile::new(&path.to_string_lossy(), source));
    let (model, imports) = match Notation::of(path).unwrap_or(Notation::Lrg) {
        Notation::Lrg => {
            let (declarations, imports) = lrg::normalize::normalize(path, &mut sources, limits, diagnostics);
            (lrg::resolve::resolve(&declarations, limits, diagnostics), imports)
        }
        notation => (yacc::read(file, &sources[file], notation, diagnostics), Vec::new()),
    };
    let scanner = || sources.values().find_map(|source| flex::refusal(&source.name, &source.text));
    if let Some(refusal) = has_errors(diagnostics).then(scanner).flatten() {
        *diagnostics = vec![refusal];
        return Read { sources, model: Model::new(Dialect::Lrg, Span::new(file, 0..0)), imports };
    }
    Read { sources, model, imports }
}

/// The notation of a grammar file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Lrg,
    Yacc,
    OCamlYacc,
}

impl Notation {
    /// By the extension, if it is a grammar's.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "lrg" => Some(Notation::Lrg),
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => Some(Notation::Yacc),
            "mly" => Some(Notation::OCamlYacc),
            _ => None,
        }
    }
}
