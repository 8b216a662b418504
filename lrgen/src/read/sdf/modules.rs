//! Finds the modules that a grammar imports, and joins them into one list of declarations.

use std::path::{Path, PathBuf};

use super::ast::{Declaration, Import, Module, Renaming};
use super::{renaming, syntax};
use crate::base::diagnostic::{Diagnostic, FileId, Severity, SourceFile, Sources, Span};
use crate::base::files::read_file;
use crate::base::limits::{Limit, Limits};
use crate::base::text::{count, list};
use crate::base::{OrderedMap, OrderedSet};
use crate::read::Lookup;

#[derive(Default)]
pub(super) struct Modules {
    /// By the names that they are imported under. The top one is first.
    by_name: OrderedMap<String, Module>,
    pub(super) files: Vec<PathBuf>,
}

struct Loader<'a> {
    modules: Modules,
    lookup: &'a Lookup,
    sources: &'a mut Sources,
    limits: &'a Limits,
    diagnostics: &'a mut Vec<Diagnostic>,
}

fn imports(declarations: &[Declaration]) -> impl Iterator<Item = &Import> {
    declarations
        .iter()
        .filter_map(|declaration| if let Declaration::Import(import) = declaration { Some(import) } else { None })
}

pub(super) fn load(
    path: &Path,
    lookup: &Lookup,
    sources: &mut Sources,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Modules {
    let mut own = syntax::parse(FileId(0), &sources[FileId(0)], limits, diagnostics);
    let position = |name: &str| own.iter().position(|module| module.name == name);
    let top = match &lookup.module {
        Some(name) => position(name).or_else(|| {
            let error = Diagnostic::new(Severity::Error, format!("{} has no module `{name}`", path.display()));
            diagnostics.push(error.suggest(name, own.iter().map(|module| &*module.name)));
            None
        }),
        None => position("Main").or((!own.is_empty()).then_some(0)),
    };
    let Some(top) = top else { return Modules::default() };
    own[..=top].rotate_right(1);
    let mut loader = Loader { modules: Modules::default(), lookup, sources, limits, diagnostics };
    let mut pending = vec![(own[0].name.clone(), path.to_owned())];
    own.into_iter().for_each(|module| loader.add(module.name.clone(), module));
    let mut seen = OrderedSet::from_iter([pending[0].0.clone()]);
    while let Some((name, file)) = pending.pop() {
        let module = &loader.modules.by_name[&name];
        let hidden = if loader.modules.by_name.get_index_of(&name) == Some(0) { &module.hidden[..] } else { &[] };
        let (wanted, root): (Vec<Import>, _) =
            (imports(&module.exported).chain(imports(hidden)).cloned().collect(), root(&file, &module.name));
        for import in wanted.into_iter().filter(|import| seen.insert(import.module.clone())) {
            let is_known = loader.modules.by_name.contains_key(&import.module);
            let found = if is_known { Some(file.clone()) } else { loader.find(&import, &root) };
            pending.extend(found.map(|file| (import.module, file)));
        }
    }
    loader.modules
}

/// The folder under which `file` has the path that its module's name spells.
fn root(file: &Path, module: &str) -> PathBuf {
    let mut root = file.parent().unwrap_or(Path::new("")).to_owned();
    for _ in module.trim_start_matches('/').matches('/') {
        if root.file_name().is_none() || !root.pop() {
            root.push("..");
        }
    }
    root
}

impl Loader<'_> {
    fn add(&mut self, name: String, module: Module) {
        match self.modules.by_name.get(&name) {
            Some(first) => {
                let warning =
                    Diagnostic::warning(module.name_span, format!("`{name}` is defined twice, and this is ignored"));
                self.diagnostics.push(warning.label(first.name_span, "first defined here"));
            }
            None => _ = self.modules.by_name.insert(name, module),
        }
    }

    /// Reads the module, and gives its file.
    fn find(&mut self, import: &Import, root: &Path) -> Option<PathBuf> {
        let name = format!("{}.sdf", import.module.trim_start_matches('/'));
        let places = [root].into_iter().chain(self.lookup.folders.iter().map(PathBuf::as_path));
        let paths: Vec<PathBuf> = places.map(|folder| folder.join(&name)).collect();
        let Some(path) = paths.iter().find(|path| path.is_file()) else {
            let error = Diagnostic::error(import.span, format!("the module `{}` is not found", import.module));
            let tried = list(paths.iter().map(|path| path.display().to_string()), "or", 4);
            self.diagnostics.push(error.note(format!("there is no file {tried}")).help("name more folders with `-I`"));
            return None;
        };
        let bytes = read_file(path, self.limits.grammar_bytes, &self.limits.exceeded(Limit::GrammarBytes));
        let unreadable = |errors: crate::Diagnostics| {
            Diagnostic::error(import.span, errors.iter().map(|error| error.message()).collect::<String>())
        };
        let bytes = bytes.map_err(|errors| self.diagnostics.push(unreadable(errors))).ok()?;
        let file = self.sources.push(SourceFile::new(&path.to_string_lossy(), &bytes));
        self.modules.files.push(path.clone());
        let mut module = syntax::parse(file, &self.sources[file], self.limits, self.diagnostics).into_iter().next()?;
        if module.name != import.module {
            let message = format!("this module is imported as `{}`", import.module);
            self.diagnostics.push(Diagnostic::warning(module.name_span, message).label(import.span, "here"));
            module.name.clone_from(&import.module);
        }
        self.add(import.module.clone(), module);
        Some(path.clone())
    }
}

/// A module on the way from the top one, with what its import renames.
struct Instance {
    module: usize,
    importer: Option<usize>,
    renaming: Renaming,
    /// Spells all the renamings on that way. Instances of a module that share it are the same.
    signature: String,
}

impl Modules {
    pub(super) fn top_span(&self) -> Span {
        self.by_name[0].name_span
    }

    /// In a definition, the file does not tell which module a place is in.
    pub(super) fn name_them_in(&self, diagnostics: &mut [Diagnostic]) {
        for diagnostic in diagnostics {
            let Some(&(place, _)) = diagnostic.labels.first() else { continue };
            let around = self.by_name.values().find(|module| module.span.contains(place) && module.name_span != place);
            diagnostic.notes.extend(around.map(|module| format!("in the module `{}`", module.name)));
        }
    }

    /// All of the top module, and what the others export. A module that imports itself again adds nothing there.
    pub(super) fn flatten(&self, limits: &Limits) -> Result<Vec<Declaration>, Diagnostic> {
        let mut instances =
            vec![Instance { module: 0, importer: None, renaming: Renaming::default(), signature: String::new() }];
        let (mut declarations, mut seen, mut budget) =
            (Vec::new(), OrderedSet::default(), renaming::Budget::new(limits));
        for index in 0.. {
            let Some(instance) = instances.get(index) else { break };
            let (module, mut imported) = (&self.by_name[instance.module], Vec::new());
            let way = || {
                std::iter::successors(Some(instance), |instance| instance.importer.map(|importer| &instances[importer]))
            };
            for declaration in module.exported.iter().chain(if index == 0 { &module.hidden[..] } else { &[] }) {
                let Declaration::Import(import) = declaration else {
                    let mut declaration = declaration.clone();
                    budget.spend(1, module.name_span)?;
                    for Instance { renaming, .. } in way().take_while(|instance| !instance.signature.is_empty()) {
                        renaming::rename(&mut declaration, renaming, &mut budget, module.name_span)?;
                    }
                    declarations.push(declaration);
                    continue;
                };
                let Some((target, _, inner)) = self.by_name.get_full(&import.module) else { continue };
                let renaming = with_arguments(import, inner)?;
                let signature = renaming.signature() + &instance.signature;
                budget.spend(signature.len() / 8, import.span)?;
                if (signature.is_empty() || way().all(|outer| outer.module != target))
                    && (target, &*signature) != (0, "")
                    && seen.insert((target, signature.clone()))
                {
                    imported.push(Instance { module: target, importer: Some(index), renaming, signature });
                }
            }
            instances.extend(imported);
        }
        Ok(declarations)
    }
}

/// The arguments take the place of the parameters, and are then renamed with the rest.
fn with_arguments(import: &Import, module: &Module) -> Result<Renaming, Diagnostic> {
    if !import.arguments.is_empty() && import.arguments.len() != module.parameters.len() {
        let message = format!(
            "`{}` takes {}, and gets {}",
            module.name,
            count(module.parameters.len(), "parameter"),
            import.arguments.len()
        );
        return Err(Diagnostic::error(import.span, message).label(module.name_span, "declared here"));
    }
    let bound = Renaming {
        symbols: module.parameters.iter().cloned().zip(import.arguments.iter().cloned()).collect(),
        ..Renaming::default()
    };
    Ok(bound.then(&import.renaming))
}
