//! General parsing.

mod cases;
mod derivations;
mod properties;
