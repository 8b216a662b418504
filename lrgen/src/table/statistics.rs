//! How large a table is.

use crate::construct::Method;

/// The size of a table, and the conflicts that were settled by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The construction.
    pub method: Method,
    /// The parser's states, before any are fused away.
    pub states: usize,
    /// The rows that are stored.
    pub rows: usize,
    /// The bytes of actions, gotos and rules, without names, lexer or cold section.
    pub bytes: usize,
    /// Unresolved shift/reduce conflicts, one for each core and token.
    pub shift_reduce: usize,
    /// Unresolved reduce/reduce conflicts, one for each core and token.
    pub reduce_reduce: usize,
    /// The states of the lexer's automaton.
    pub lexer_states: usize,
}
