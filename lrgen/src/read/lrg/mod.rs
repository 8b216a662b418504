//! The `.lrg` notation: [`syntax`] parses a file, [`normalize`] makes one list of plain declarations of it and its
//! imports, and [`resolve`] gives each name its meaning. A file may add to a grammar that was read earlier.

mod normalize;
mod placement;
mod resolve;
mod scope;
mod syntax;

use std::path::{Path, PathBuf};

pub(crate) use resolve::check_types;
use scope::Earlier;
pub(crate) use scope::Scope;
pub(crate) use syntax::read_type;

use crate::base::diagnostic::{Diagnostic, Sources};
use crate::base::limits::Limits;
use crate::read::model::Model;

/// Adds the last of `sources`, which is the file at `path`, to `model`. Also gives the files that were imported.
pub(super) fn read(
    path: &Path,
    (model, scope): (&Model, &Scope),
    sources: &mut Sources,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Model, Scope, Vec<PathBuf>) {
    let earlier = Earlier::new(model, scope);
    let mut later = Scope { generation: scope.generation + 1, ..scope.clone() };
    let (declarations, imports) = normalize::normalize(path, &earlier, &mut later, sources, limits, diagnostics);
    later.declarations += declarations.len();
    (resolve::resolve(&declarations, &earlier, limits, diagnostics), later, imports)
}
