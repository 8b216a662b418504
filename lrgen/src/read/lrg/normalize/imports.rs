//! Reads a grammar's imports, and finds each distinct pair of a file and a renaming.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Sources, Span};
use crate::base::ids::{Id, IdVec, id};
use crate::base::limits::{Limit, Limits};
use crate::read::Notation;
use crate::read::lrg::scope::Earlier;
use crate::read::lrg::syntax;
use crate::read::lrg::syntax::ast::{Declaration, Import, Item, Term};

const STANDARD: &str = include_str!("std.lrg");

id!(InstanceId);
id!(ModuleId);

pub(super) struct File {
    pub(super) source: FileId,
    /// `None` for the standard module.
    pub(super) path: Option<PathBuf>,
    pub(super) declarations: Vec<Declaration>,
}

/// A file under a renaming.
pub(super) struct Instance {
    pub(super) file: ModuleId,
    /// Each new name is a name or a literal.
    pub(super) renaming: BTreeMap<String, Item>,
    /// The import that made it, if it is not the grammar itself.
    pub(super) span: Option<Span>,
    /// What each of the file's imports came to. One that failed is `None`.
    pub(super) imports: Vec<Option<InstanceId>>,
}

pub(super) struct Modules {
    pub(super) files: IdVec<ModuleId, File>,
    pub(super) instances: IdVec<InstanceId, Instance>,
    identities: OrderedMap<Option<PathBuf>, ModuleId>,
}

impl Modules {
    /// The identities of the files that have an instance with no renaming.
    pub(super) fn plainly_imported(&self) -> impl Iterator<Item = Option<PathBuf>> {
        let is_plain = |file: ModuleId| {
            self.instances.values().any(|instance| instance.file == file && instance.renaming.is_empty())
        };
        self.identities.iter().filter(move |&(_, &file)| is_plain(file)).map(|(identity, _)| identity.clone())
    }

    /// Whether an earlier grammar has all that `instance` declares.
    pub(super) fn is_known(&self, instance: &Instance, earlier: &Earlier<'_>) -> bool {
        let has_file = |identity: &Option<PathBuf>| self.identities.get(identity) == Some(&instance.file);
        instance.renaming.is_empty() && earlier.scope.imported.iter().any(has_file)
    }
}

struct Loader<'a> {
    modules: Modules,
    sources: &'a mut Sources,
    limits: &'a Limits,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub(super) fn load(
    path: &Path,
    earlier: &Earlier<'_>,
    sources: &mut Sources,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Modules {
    let (root, source) = (ModuleId(0), FileId::new(sources.len() - 1));
    let declarations = syntax::read(source, &sources[source], limits, diagnostics);
    let file = File { source, path: Some(path.to_owned()), declarations };
    let instance = Instance { file: root, renaming: BTreeMap::new(), span: None, imports: Vec::new() };
    // Added declarations are only a part of the file that they name.
    let identity = path.canonicalize().ok().filter(|_| earlier.is_empty());
    let modules = Modules {
        files: IdVec::from_iter([file]),
        instances: IdVec::from_iter([instance]),
        identities: identity.map(|identity| (Some(identity), root)).into_iter().collect(),
    };
    let mut loader = Loader { modules, sources, limits, diagnostics };
    let mut known = OrderedMap::from_iter([((root, Vec::new()), InstanceId(0))]);
    let (mut next, mut size) = (0, 0);
    while let Some((&(importer, _), &id)) = known.get_index(next) {
        let declarations = &loader.modules.files[importer].declarations;
        for import in declarations.iter().filter_map(Declaration::import).cloned().collect::<Vec<_>>() {
            let renaming = compose(&import, &loader.modules.instances[id].renaming);
            let instance = loader.file(importer, &import).and_then(|file| {
                let key = (file, renaming.iter().map(|(old, new)| (old.clone(), new.to_string())).collect());
                if !known.contains_key(&key) {
                    let was_within = size <= limits.expansion;
                    size += loader.sources[loader.modules.files[file].source].text.len() / 4 + 500;
                    if size > limits.expansion {
                        let message = format!("the imports are over {}", limits.exceeded(Limit::Expansion));
                        loader.diagnostics.extend(was_within.then(|| Diagnostic::error(import.span, message)));
                        return None;
                    }
                }
                let new = Instance { file, renaming, span: Some(import.span), imports: Vec::new() };
                Some(*known.entry(key).or_insert_with(|| loader.modules.instances.push(new)))
            });
            loader.modules.instances[id].imports.push(instance);
        }
        next += 1;
    }
    loader.modules
}

/// The import's own renaming, and then the importer's.
fn compose(import: &Import, outer: &BTreeMap<String, Item>) -> BTreeMap<String, Item> {
    let mut renaming = outer.clone();
    for (old, new) in &import.renaming {
        let renamed = if let Term::Name(name) = &new.term { outer.get(&name.text) } else { None };
        renaming.insert(old.text.clone(), renamed.unwrap_or(new).clone());
    }
    renaming.retain(|old, new| *old != new.to_string());
    renaming
}

impl Loader<'_> {
    fn file(&mut self, importer: ModuleId, import: &Import) -> Option<ModuleId> {
        let folder = self.modules.files[importer].path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = (import.path != "std").then(|| folder.join(&import.path).components().collect::<PathBuf>());
        self.read(path.as_deref())
            .map_err(|cause| {
                let error = Diagnostic::error(
                    import.span,
                    format!("cannot import {}: {cause}", path.unwrap_or_default().display()),
                );
                self.diagnostics
                    .push(error.note("the path is relative to the importing file; the standard module is \"std\""));
            })
            .ok()
    }

    fn read(&mut self, path: Option<&Path>) -> std::io::Result<ModuleId> {
        let identity = path.map(Path::canonicalize).transpose()?;
        if let Some(&known) = self.modules.identities.get(&identity) {
            return Ok(known);
        }
        let source = match path {
            None => SourceFile::new("<std>", STANDARD.as_bytes()),
            Some(path) if path.metadata()?.len() > self.limits.grammar_bytes => {
                return Err(std::io::Error::other(format!("it is over {}", self.limits.exceeded(Limit::GrammarBytes))));
            }
            Some(path) if !path.is_file() || Notation::of(path).is_some_and(|notation| notation != Notation::Lrg) => {
                return Err(std::io::Error::other("it is not an .lrg file"));
            }
            Some(path) => SourceFile::new(&path.to_string_lossy(), &std::fs::read(path)?),
        };
        let source = self.sources.push(source);
        self.modules.identities.insert(identity, self.modules.files.next_id());
        let declarations = syntax::read(source, &self.sources[source], self.limits, self.diagnostics);
        Ok(self.modules.files.push(File { source, path: path.map(Path::to_owned), declarations }))
    }
}
