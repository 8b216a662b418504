//! Declarations that a program adds to a loaded grammar.

mod declarations;
mod properties;
