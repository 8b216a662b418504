//! Keeps made-up names distinct.

use rustc_hash::{FxHashMap, FxHashSet};

/// Gives out each identifier once.
#[derive(Default)]
pub(crate) struct Identifiers {
    taken: FxHashSet<String>,
    suffixes: FxHashMap<String, usize>,
}

impl Identifiers {
    pub(crate) fn reserving(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Identifiers { taken: names.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// `wanted` if it is free, and otherwise `wanted` with `joint` and a number.
    pub(crate) fn fresh(&mut self, wanted: &str, joint: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let suffix = self.suffixes.entry(wanted.to_owned()).or_insert(1);
            *suffix += 1;
            name = format!("{wanted}{joint}{suffix}");
        }
        name
    }
}
