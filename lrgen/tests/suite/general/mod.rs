//! General parsing.

mod cases;
mod command;
mod derivations;
mod properties;
mod tools;
