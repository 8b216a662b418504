//! Writes a grammar as something else: code that names what is in its table, or another grammar.

pub(crate) mod bindings;
mod names;
pub(crate) mod transform;
