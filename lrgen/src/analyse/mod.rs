//! Answers questions about a grammar that its table does not need answered.

pub(crate) mod classify;
pub(crate) mod lalr_difference;
#[cfg(feature = "cli")]
pub(crate) mod measure;
#[cfg(feature = "cli")]
pub(crate) mod top_down;
