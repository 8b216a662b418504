//! The source keeps the shape that `docs/architecture.md` draws.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use regex::Regex;

use crate::support::project;

/// From the bottom up. A wing may use only those on earlier lines.
const WINGS: [&[&str]; 10] = [
    &["base"],
    &["read"],
    &["lower"],
    &["construct"],
    &["explain", "table"],
    &["options"],
    &["pipeline"],
    &["grammar"],
    &["analyse", "emit", "phrases"],
    &["cli"],
];

type Module = Vec<String>;

/// Each module under `folder` with its code, less comments and unit tests.
fn modules(folder: &Path, parent: &[String], found: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module = if name == "mod" || name == "lib" { parent.to_vec() } else { [parent, &[name]].concat() };
        if path.is_dir() {
            modules(&path, &module, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            found.insert(module, lines.filter(|line| !line.trim_start().starts_with("//")).collect());
        }
    }
}

fn crate_modules(folder: &str) -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    modules(&project(folder), &[], &mut found);
    found
}

/// Every path in `code` that starts with `crate` or `super`, from the crate's root.
fn paths(module: &[String], code: &str) -> Vec<Module> {
    let pattern = Regex::new(r"\b((?:crate|super)(?:::\w+)*)(?:::\{([^}]*)\})?").unwrap();
    let mut paths = Vec::new();
    for found in pattern.captures_iter(code) {
        for member in found.get(2).map_or("", |group| group.as_str()).split(',') {
            let mut path = module.to_vec();
            for segment in found[1].split("::").chain(member.trim().split("::")) {
                match segment {
                    "crate" => path.clear(),
                    "super" => drop(path.pop()),
                    "" | "self" => {}
                    name => path.push(name.to_owned()),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// Each use of a wing that is not below the user's own.
fn upward_uses(modules: &BTreeMap<Module, String>) -> Vec<String> {
    let exports = paths(&[], &modules[&Vec::new()].replace("pub use ", "crate::"));
    let wing_of = |name: &String| {
        exports.iter().find(|path| path.last() == Some(name)).map_or(name.clone(), |path| path[0].clone())
    };
    let height =
        |wing: &str| WINGS.iter().position(|line| line.contains(&wing)).unwrap_or_else(|| panic!("{wing} is no wing"));
    let mut faults = Vec::new();
    for (module, code) in modules.iter().filter(|(module, _)| module.first().is_some_and(|wing| wing != "main")) {
        let own = height(&module[0]);
        for used in paths(module, code).iter().filter_map(|path| path.first()).map(wing_of) {
            if used != module[0] && height(&used) >= own {
                faults.push(format!("{} uses {used}", module.join("::")));
            }
        }
    }
    faults
}

/// Each file that, through files beside it, imports itself.
fn circles(modules: &BTreeMap<Module, String>) -> Vec<String> {
    let siblings = |module: &Module| -> Vec<Module> {
        let parent = &module[..module.len() - 1];
        let beside = paths(module, &modules[module]).into_iter().filter(|path| path.starts_with(parent));
        let beside = beside.filter_map(|path| Some(path.get(..module.len())?.to_vec()));
        beside.filter(|other| other != module && modules.contains_key(other)).collect()
    };
    let imports: BTreeMap<&Module, Vec<Module>> =
        modules.keys().filter(|module| !module.is_empty()).map(|module| (module, siblings(module))).collect();
    let returns = |start: &&Module| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![*start]);
        while let Some(next) = pending.pop() {
            pending.extend(imports[next].iter().filter(|&other| seen.insert(other)));
        }
        seen.contains(*start)
    };
    imports.keys().copied().filter(returns).map(|module| module.join("::")).collect()
}

#[test]
fn each_wing_uses_only_those_below_it() {
    assert_eq!(upward_uses(&crate_modules("lrgen/src")), [""; 0]);
    assert!(std::fs::read_dir(project("lrgen/src")).unwrap().count() <= 18);
}

#[test]
fn no_files_import_each_other() {
    for folder in ["lrgen/src", "lrrt/src", "lrrt/capi/src"] {
        assert_eq!(circles(&crate_modules(folder)), [""; 0], "in {folder}");
    }
}

#[test]
fn the_checks_see_a_fault() {
    let files = [
        ("", "pub use grammar::{Built, Grammar};"),
        ("read", "use crate::{Grammar, base};"),
        ("table", "fn f() { crate::explain::g() }"),
        ("table::one", "use super::two::Thing;"),
        ("table::two", "use crate::table::{one, three};"),
        ("table::three", ""),
    ];
    let path = |name: &str| name.split_terminator("::").map(str::to_owned).collect();
    let modules = files.into_iter().map(|(name, code)| (path(name), code.to_owned())).collect();
    assert_eq!(upward_uses(&modules), ["read uses grammar", "table uses explain"]);
    assert_eq!(circles(&modules), ["table::one", "table::two"]);
}
