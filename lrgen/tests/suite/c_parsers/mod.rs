//! `lrgen yacc`: what it refuses and writes, and that its parsers do what Bison's do.

mod bison;
mod command;
mod programs;
