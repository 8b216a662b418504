//! How a table is built.

use crate::base::limits::Limits;
use crate::construct::Method;
use crate::construct::automaton::OverLimit;
use crate::read::Lookup;
use crate::table::{Optimize, Training};

/// What [`Grammar::build_with`](crate::Grammar::build_with) builds. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The construction.
    pub method: Method,
    /// Whether to favour a small table or a fast one.
    pub optimize: Optimize,
    /// What [`Optimize::Speed`] learns from. With nothing, it makes up sentences of the grammar.
    pub training: Training,
    /// Whether the table also takes a hole for a phrase of any rule, and has every rule as a start.
    pub sentential: bool,
    /// Where [`Grammar::load_with_options`](crate::Grammar::load_with_options) finds the modules of an SDF2 grammar.
    pub lookup: Lookup,
    /// Bounds on the work.
    pub limits: Limits,
    /// Is told now and then how many states the canonical construction has found.
    pub progress: Option<fn(usize)>,
}

impl Options {
    pub(crate) fn refusal(&self, OverLimit(limit): OverLimit) -> String {
        format!("the {} automaton is over {}", self.method, self.limits.exceeded(limit))
    }
}
