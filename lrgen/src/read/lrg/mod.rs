//! The `.lrg` notation: [`syntax`] parses a file, [`normalize`] makes one list of plain declarations of it and its
//! imports, and [`resolve`] gives each name its meaning.

pub(super) mod normalize;
pub(super) mod resolve;
mod syntax;
