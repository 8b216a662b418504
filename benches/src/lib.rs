//! What the benchmarks share: real input, the contenders, and a fair way to time them.

pub mod corpus;
pub mod ours;
pub mod processor;
pub mod race;
pub mod released;
pub mod tables;
pub mod with_bison;
