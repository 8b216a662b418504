//! Takes the conveniences out of an `.lrg` grammar, one pass each, after Visser's SDF2. What is left is one list of
//! plain declarations, whose places are still those that the author wrote.

mod extend;
mod imports;
mod link;
mod parameters;

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, Sources};
use crate::base::limits::Limits;
use crate::read::lrg::syntax::ast::Declaration;

/// The first of `sources` is the file at `path`. Also gives the files that were imported.
pub(crate) fn normalize(
    path: &Path,
    sources: &mut Sources,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Declaration>, Vec<PathBuf>) {
    let modules = imports::load(path, sources, limits, diagnostics);
    let declarations = link::link(&modules, diagnostics);
    let declarations = extend::extend(declarations, diagnostics);
    let imported = modules.files.into_values().skip(1).filter_map(|file| file.path).collect();
    (parameters::instantiate(declarations, limits, diagnostics), imported)
}
