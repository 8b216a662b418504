//! The names of the Rust module, with their spellings in ASCII as deprecated aliases.

use rustc_hash::FxHashSet;

use super::Subject;
use super::identifiers::Identifiers;
use super::spelling::Spelling;
use crate::base::OrderedMap;

/// For each name that has one, its alias.
pub(super) struct Aliases(OrderedMap<String, String>);

impl Aliases {
    /// From each name of one scope, in full and in ASCII. A name in full wins over another's alias.
    pub(super) fn new<'a>(names: impl IntoIterator<Item = (&'a String, &'a String)>) -> Self {
        let names: Vec<_> = names.into_iter().collect();
        let taken: FxHashSet<&String> = names.iter().map(|&(name, _)| name).collect();
        let free = names.into_iter().filter(|(_, alias)| !taken.contains(alias));
        Aliases(free.map(|(name, alias)| (name.clone(), alias.clone())).collect())
    }

    pub(super) fn of(&self, name: &str) -> Option<&String> {
        self.0.get(name)
    }

    /// Constants for the variants of an enum. They serve in patterns too.
    pub(super) fn constants(&self) -> String {
        let constant =
            |(name, alias): (&String, _)| format!("{}pub const {alias}: Self = Self::{name};\n", deprecated(name));
        self.0.iter().map(constant).collect()
    }
}

/// The attributes of an alias for `name`.
pub(super) fn deprecated(name: &str) -> String {
    format!("#[doc(hidden)]\n#[deprecated(note = \"use `{name}`\")]\n")
}

/// The aliases of each scope that the whole module shares.
pub(super) struct ModuleAliases {
    pub(super) tokens: Aliases,
    pub(super) rules: Aliases,
    pub(super) starts: Aliases,
    pub(super) methods: Aliases,
    pub(super) views: Aliases,
}

impl ModuleAliases {
    pub(super) fn new(subject: &Subject<'_>, full: &Identifiers) -> Self {
        let ascii = Identifiers::new(subject, Spelling::Ascii);
        let alternatives = subject.all_useful_alternatives();
        let rules = || subject.useful_rules().map(|(id, _)| (&full.rules[id], &ascii.rules[id]));
        let methods = alternatives.iter().map(|&(rule, at)| (&full.methods[rule][at], &ascii.methods[rule][at]));
        let nodes = alternatives.iter().map(|&(rule, at)| (&full.nodes[rule][at], &ascii.nodes[rule][at]));
        // A trait's type can have no alias. Without that, aliases of its methods help no program, and they have a
        // price: a missing method then shows only when the program is built, and not when it is checked.
        let can_implement_in_ascii = rules().all(|(name, alias)| name == alias);
        ModuleAliases {
            tokens: Aliases::new(full.tokens.iter().zip(&ascii.tokens).chain(full.end.iter().zip(&full.end))),
            rules: Aliases::new(rules()),
            starts: Aliases::new(full.starts.iter().zip(&ascii.starts)),
            methods: Aliases::new(methods.filter(|_| can_implement_in_ascii)),
            views: Aliases::new(rules().chain(nodes)),
        }
    }
}
