//! Takes the conveniences out of an `.lrg` grammar, one pass each, after Visser's SDF2. What is left is one list of
//! plain declarations, whose places are still those that the author wrote.

mod extend;
mod imports;
mod link;
mod parameters;

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, Sources};
use crate::base::limits::Limits;
use crate::read::lrg::scope::{Earlier, Scope};
use crate::read::lrg::syntax::ast::{Declaration, Token};

/// The last of `sources` is the file at `path`. Also gives the files that were imported, and notes in `later` what
/// further declarations may use.
pub(super) fn normalize(
    path: &Path,
    earlier: &Earlier<'_>,
    later: &mut Scope,
    sources: &mut Sources,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Declaration>, Vec<PathBuf>) {
    let modules = imports::load(path, earlier, sources, limits, diagnostics);
    let declarations = link::link(&modules, earlier, diagnostics);
    let declarations = extend::extend(declarations, earlier, diagnostics);
    later.imported.extend(modules.plainly_imported());
    for declaration in &declarations {
        match declaration {
            Declaration::Hidden(name) => later.hidden.push(name.clone()),
            Declaration::Rule(rule) if rule.parameters.is_empty() => {}
            Declaration::Rule(_) | Declaration::Fragment(..) | Declaration::Token(Token { name: Some(_), .. }) => {
                later.written.push(declaration.clone());
            }
            _ => {}
        }
    }
    let imported = modules.files.into_values().skip(1).filter_map(|file| file.path).collect();
    (parameters::instantiate(declarations, earlier, limits, diagnostics), imported)
}
