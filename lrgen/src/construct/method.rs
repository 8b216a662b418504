//! Which construction builds the automaton.

use std::fmt;
use std::str::FromStr;

use crate::base::diagnostic::Diagnostics;

/// A construction of the parser's automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Pepper's third normal form: the behaviour of canonical LR(1), at about LALR's size.
    #[default]
    Nf3,
    /// LALR(1), after DeRemer and Pennello. A baseline for comparisons.
    Lalr,
    /// Knuth's canonical LR(1). A baseline for comparisons.
    Lr1,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Method::Nf3 => "nf3",
            Method::Lalr => "lalr",
            Method::Lr1 => "lr1",
        })
    }
}

impl FromStr for Method {
    type Err = Diagnostics;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = [Method::Nf3, Method::Lalr, Method::Lr1].into_iter().find(|method| method.to_string() == name);
        found.ok_or_else(|| {
            Diagnostics::plain(format!("there is no method `{name}`: the methods are nf3, lalr and lr1"))
        })
    }
}
