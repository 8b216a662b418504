//! Finds short inputs that lead a parser to a given place. Conflict reports and `compare` show them.

pub(crate) mod completion;
pub(crate) mod derivation;
pub(crate) mod losses;
pub(crate) mod prefix;
pub(crate) mod run;
pub(crate) mod sampler;
pub(crate) mod shortest;
