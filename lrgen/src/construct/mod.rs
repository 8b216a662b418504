//! From plain productions to an automaton: Aasa's precedence, Pepper's normal forms, and the textbook baselines.

pub(crate) mod automaton;
pub(crate) mod baseline;
pub(crate) mod forks;
mod method;
pub(crate) mod nf1;
pub(crate) mod nf2;
pub(crate) mod nf3;
pub(crate) mod precedence;

pub use method::Method;

use crate::lower::Lowered;
use crate::lower::bnf::Bnf;

/// A grammar that is ready for a construction.
pub(crate) struct Prepared {
    pub(crate) lowered: Lowered,
    /// With its precedence applied.
    pub(crate) bnf: Bnf,
}
