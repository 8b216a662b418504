//! Reads Visser's SDF2, and normalises it to the kernel with one pass for each feature.

mod ast;
mod levels;
mod model;
mod modules;
mod operators;
mod priorities;
mod regular;
mod renaming;
mod show;
mod syntax;

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, FileId, Sources, Span, has_errors};
use crate::base::limits::Limits;
use crate::read::Lookup;
use crate::read::model::{Dialect, Model};

/// The first of `sources` is the file at `path`. Also gives the files that were imported.
pub(crate) fn read(
    path: &Path,
    lookup: &Lookup,
    sources: &mut Sources,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Model, Vec<PathBuf>) {
    let modules = modules::load(path, lookup, sources, limits, diagnostics);
    let model = if has_errors(diagnostics) {
        None
    } else {
        normalize(&modules, limits, diagnostics).map_err(|error| diagnostics.push(error)).ok()
    };
    modules.name_them_in(diagnostics);
    (model.unwrap_or_else(|| Model::new(Dialect::Sdf, Span::new(FileId(0), 0..0))), modules.files)
}

fn normalize(
    modules: &modules::Modules,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Model, Diagnostic> {
    let declarations = modules.flatten(limits)?;
    let declarations = renaming::expand_aliases(declarations, limits)?;
    let mut kernel = levels::to_kernel(declarations, modules.top_span(), diagnostics);
    operators::define(&mut kernel);
    let rules = priorities::apply(&kernel, limits)?;
    model::assemble(&kernel, &rules, modules.top_span(), diagnostics)
}
