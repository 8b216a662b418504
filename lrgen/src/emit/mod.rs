//! Writes a grammar as something else: code that names what is in its table, a parser in C, or another grammar.

pub(crate) mod bindings;
#[cfg(feature = "cli")]
pub(crate) mod c_parser;
mod names;
pub(crate) mod transform;
