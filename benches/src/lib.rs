//! What the benchmarks share: real input, and a fair way to time them.

pub mod corpus;
pub mod processor;
pub mod race;
