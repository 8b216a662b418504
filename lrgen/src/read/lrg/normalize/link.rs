//! Makes one list of declarations from all modules, by renaming.
//!
//! A name that must be kept apart from others of its spelling gets a suffix, `entry'2`, which no author can write.

use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::{InstanceId, ModuleId, Modules};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::ids::{Id, IdVec};
use crate::base::{OrderedMap, OrderedSet};
use crate::read::lrg::scope::Earlier;
use crate::read::lrg::syntax::ast::{Declaration, Name, Term, Use};

struct Linker<'a> {
    modules: &'a Modules,
    earlier: &'a Earlier<'a>,
    declarations: IdVec<InstanceId, Vec<Declaration>>,
    /// Definitions that give way to any other of their name.
    weak: FxHashSet<(InstanceId, Span)>,
    broken: Vec<Declaration>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub(super) fn link(modules: &Modules, earlier: &Earlier<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Declaration> {
    let declarations = modules.instances.map(|instance| match modules.is_known(instance, earlier) {
        true => Vec::new(),
        false => modules.files[instance.file].declarations.clone(),
    });
    let (weak, broken) = Default::default();
    let mut linker = Linker { modules, earlier, declarations, weak, broken, diagnostics };
    linker.check_renamings();
    linker.hide();
    linker.rename();
    linker.respect_earlier_hiding();
    linker.drop_weak();
    while linker.separate_differing() {}
    linker.gather()
}

fn mentions(declarations: &[Declaration]) -> OrderedSet<String> {
    let mut names = OrderedSet::default();
    for declaration in declarations {
        declaration.clone().each_use(&mut |mention| names.extend(mention.name().map(|name| name.text.clone())));
    }
    names
}

fn replace(declarations: &mut [Declaration], new_name: impl Fn(&Name) -> Option<String>) {
    for declaration in declarations {
        declaration.each_use(&mut |mut mention| {
            if let Some(name) = mention.name_mut() {
                name.text = new_name(name).unwrap_or_else(|| name.text.clone());
            }
        });
    }
}

impl Linker<'_> {
    /// `instance` and all that it imports, those first.
    fn closure(&self, instance: InstanceId) -> Vec<InstanceId> {
        let (mut order, mut seen, mut path) = (Vec::new(), FxHashSet::from_iter([instance]), vec![(instance, 0)]);
        while let Some((at, index)) = path.pop() {
            match self.modules.instances[at].imports.get(index) {
                None => order.push(at),
                Some(import) => path.extend(
                    [(at, index + 1)]
                        .into_iter()
                        .chain(import.filter(|&import| seen.insert(import)).map(|import| (import, 0))),
                ),
            }
        }
        order
    }

    fn hidden(&self, file: ModuleId) -> impl Iterator<Item = &Name> {
        self.modules.files[file]
            .declarations
            .iter()
            .filter_map(|declaration| if let Declaration::Hidden(name) = declaration { Some(name) } else { None })
    }

    fn check_renamings(&mut self) {
        let modules = self.modules;
        let mut visible = modules.files.map(|file| mentions(&file.declarations));
        visible.ids().for_each(|file| self.hidden(file).for_each(|name| _ = visible[file].swap_remove(&name.text)));
        for instance in modules.instances.values() {
            let imports = modules.files[instance.file].declarations.iter().filter_map(Declaration::import);
            for (import, imported) in imports.zip(&instance.imports).filter(|(import, _)| !import.renaming.is_empty()) {
                let files: OrderedSet<ModuleId> = imported
                    .iter()
                    .flat_map(|&imported| self.closure(imported))
                    .map(|id| modules.instances[id].file)
                    .collect();
                for (old, _) in import.renaming.iter().filter(|(old, _)| {
                    !files.is_empty() && !files.iter().any(|&file| visible[file].contains(&old.text))
                }) {
                    let error =
                        Diagnostic::error(old.span, format!("the module has no `{}` to rename, or hides it", old.text));
                    self.diagnostics.push(
                        error.suggest(&old.text, files.iter().flat_map(|&file| &visible[file]).map(String::as_str)),
                    );
                }
            }
        }
    }

    /// A hidden name keeps its spelling unless another file has the same.
    fn hide(&mut self) {
        let modules = self.modules;
        let mentioned = modules.files.map(|file| mentions(&file.declarations));
        let defines = |file: ModuleId, text: &str| {
            modules.files[file]
                .declarations
                .iter()
                .any(|declaration| declaration.defined().is_some_and(|name| name.text == text))
        };
        for (file, name) in modules
            .files
            .ids()
            .flat_map(|file| self.hidden(file).map(move |name| (file, name.clone())))
            .collect::<Vec<_>>()
        {
            let others = || modules.files.ids().filter(|&other| other != file && mentioned[other].contains(&name.text));
            if !defines(file, &name.text) {
                self.diagnostics
                    .push(Diagnostic::error(name.span, format!("this file does not define `{}`", name.text)));
                continue;
            }
            for (id, instance) in modules.instances.iter().filter(|(_, instance)| instance.file == file) {
                let is_taken = others().next().is_some() || self.earlier.names.contains_key(&*name.text);
                if is_taken || instance.renaming.contains_key(&name.text) {
                    let private = self.apart(&name.text, file.index());
                    let own = &mut self.declarations[id];
                    replace(own, |other| (other.text == name.text).then(|| private.clone()));
                    own.retain(|other| !matches!(other, Declaration::Hidden(hidden) if hidden.text == name.text));
                }
            }
            let is_renamed = |other: ModuleId| {
                modules
                    .instances
                    .values()
                    .any(|instance| instance.file == other && instance.renaming.contains_key(&name.text))
            };
            for other in
                others().filter(|&other| !is_renamed(other) && !others().any(|other| defines(other, &name.text)))
            {
                let mut span = name.span;
                for declaration in modules.files[other].declarations.iter().rev() {
                    declaration.clone().each_use(&mut |mention| {
                        span = mention.name().filter(|used| used.text == name.text).map_or(span, |used| used.span)
                    });
                }
                self.diagnostics.push(
                    Diagnostic::error(span, format!("`{}` is hidden in another file", name.text))
                        .label(name.span, "hidden here"),
                );
                self.broken.push(Declaration::Broken(name.clone()));
            }
        }
    }

    /// A spelling of `name` that no author can write, and no earlier grammar has.
    fn apart(&self, name: &str, number: usize) -> String {
        match self.earlier.scope.generation {
            0 => format!("{name}'{number}"),
            generation => format!("{name}'{generation}'{number}"),
        }
    }

    /// The earlier grammar is not renamed, so a name that it hides stays taken.
    fn respect_earlier_hiding(&mut self) {
        for hidden in &self.earlier.scope.hidden {
            let mut first = None;
            for declaration in self.declarations.values_mut().flatten() {
                declaration.each_use(&mut |mention| {
                    first = first.or(mention.name().filter(|used| used.text == hidden.text).map(|used| used.span));
                });
            }
            self.diagnostics.extend(first.map(|span| {
                Diagnostic::error(span, format!("`{}` is hidden in another file", hidden.text))
                    .label(hidden.span, "hidden here")
            }));
        }
    }

    fn rename(&mut self) {
        for (id, instance) in self.modules.instances.iter() {
            let is_standard = self.modules.files[instance.file].path.is_none();
            self.declarations[id].retain_mut(|declaration| {
                let new = declaration.defined().and_then(|name| instance.renaming.get(&name.text));
                if let Some(name) = declaration.defined().filter(|_| is_standard || new.is_some()) {
                    self.weak.insert((id, name.span));
                }
                match declaration {
                    Declaration::Token(token) => token.is_optional = is_standard,
                    Declaration::Rule(rule) => rule.should_be_used = id == InstanceId(0),
                    _ => {}
                }
                declaration.each_use(&mut |mut mention| match (
                    mention.name().and_then(|name| instance.renaming.get(&name.text)).map(|new| &new.term),
                    &mut mention,
                ) {
                    (Some(Term::Name(new)), _) => {
                        mention.name_mut().into_iter().for_each(|name| name.text.clone_from(&new.text))
                    }
                    (Some(literal), Use::Term(term)) => **term = literal.clone(),
                    _ => {}
                });
                !matches!(new.map(|new| &new.term), Some(Term::Literal(_)))
            });
        }
    }

    fn drop_weak(&mut self) {
        let all = self.declarations.iter().flat_map(|(id, declarations)| {
            declarations.iter().filter_map(move |declaration| Some((id, declaration.defined()?)))
        });
        let strong: FxHashSet<String> = all
            .filter(|(id, name)| !self.weak.contains(&(*id, name.span)))
            .map(|(_, name)| name.text.clone())
            .collect();
        let has_other = |name: &Name| strong.contains(&name.text) || self.earlier.names.contains_key(&*name.text);
        for id in self.declarations.ids() {
            self.declarations[id].retain(|declaration| {
                declaration.defined().is_none_or(|name| !self.weak.contains(&(id, name.span)) || !has_other(name))
            });
        }
    }

    /// Keeps apart the definitions that two renamings have made different, and says whether there were any.
    fn separate_differing(&mut self) -> bool {
        let mut copies: OrderedMap<(String, Span), Vec<(InstanceId, String)>> = OrderedMap::default();
        for (id, declarations) in
            self.declarations.iter().filter(|_| self.modules.instances.len() > self.modules.files.len())
        {
            for (declaration, name) in
                declarations.iter().filter_map(|declaration| Some((declaration, declaration.defined()?)))
            {
                copies.entry((name.text.clone(), name.span)).or_default().push((id, declaration.signature()));
            }
        }
        copies.retain(|_, copies| copies.iter().any(|(_, signature)| *signature != copies[0].1));
        for id in self.declarations.ids().filter(|_| !copies.is_empty()) {
            let (closure, mentioned) = (self.closure(id), mentions(&self.declarations[id]));
            let mut new_names = FxHashMap::default();
            for ((text, span), copies) in copies.iter().filter(|((text, _), _)| mentioned.contains(text)) {
                let first_alike = |signature: &String| {
                    copies.iter().find(|(_, other)| other == signature).map_or(id, |&(first, _)| first)
                };
                let is_own = copies.iter().any(|&(owner, _)| owner == id);
                let near =
                    copies.iter().filter(|(owner, _)| if is_own { *owner == id } else { closure.contains(owner) });
                let near: OrderedSet<InstanceId> = near.map(|(_, signature)| first_alike(signature)).collect();
                if near.len() != 1 {
                    let error = Diagnostic::error(
                        *span,
                        format!("`{text}` is imported twice, under different renamings, and then used"),
                    );
                    let imports = copies.iter().filter_map(|&(owner, _)| self.modules.instances[owner].span).take(2);
                    self.diagnostics.push(
                        imports
                            .fold(error, |error, span| error.label(span, "imported here"))
                            .help(format!("rename `{text}` in each import")),
                    );
                }
                new_names.insert(
                    text,
                    self.apart(text, near.first().unwrap_or(&copies[0].0).index() + self.modules.files.len()),
                );
            }
            replace(&mut self.declarations[id], |name| new_names.get(&name.text).cloned());
        }
        !copies.is_empty()
    }

    /// A module comes before its importer, but the standard module last, so that its tokens lose their ties.
    fn gather(mut self) -> Vec<Declaration> {
        let is_start = |declaration: &&Declaration| matches!(declaration, Declaration::Start(_));
        let starts_of = |declarations: &Vec<Declaration>| {
            let named: Vec<Declaration> = declarations.iter().filter(is_start).cloned().collect();
            let first = declarations.iter().find_map(|declaration| match declaration {
                Declaration::Rule(rule) if rule.parameters.is_empty() => {
                    Some(vec![Declaration::Start(rule.name.clone())])
                }
                // What this was is unknown, so there is no telling where to start.
                Declaration::Broken(_) => Some(Vec::new()),
                _ => None,
            });
            if named.is_empty() { first } else { Some(named) }
        };
        let starts = match self.earlier.is_empty() {
            true => self.declarations.values().find_map(starts_of).unwrap_or_default(),
            false => self.declarations[InstanceId(0)].iter().filter(is_start).cloned().collect(),
        };
        let mut order = self.closure(InstanceId(0));
        order.sort_by_key(|&id| self.modules.files[self.modules.instances[id].file].path.is_none());
        let is_shared = self.modules.instances.len() > self.modules.files.len();
        let mut seen = FxHashSet::default();
        let all = order.into_iter().flat_map(|id| std::mem::take(&mut self.declarations[id]));
        let kept = all.filter(|declaration| {
            !is_start(&declaration) && (!is_shared || seen.insert((declaration.span(), declaration.signature())))
        });
        kept.collect::<Vec<_>>().into_iter().chain(self.broken).chain(starts).collect()
    }
}
