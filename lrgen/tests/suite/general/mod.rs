//! General parsing.

mod cases;
mod command;
mod derivations;
mod phrases;
mod properties;
mod tools;
