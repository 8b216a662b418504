//! Packs an automaton into the table's hot sections.
//!
//! [`defaults`], [`chains`], [`plan`], [`gotos`] and [`fuse`] make the parser take fewer steps. The rest knows nothing
//! of LR: [`share`] stores a row as its difference from a similar one, [`comb`] interleaves the rows, and [`encode`]
//! chooses the widths and writes the bytes. For the smallest table, [`tight`] takes the place of those three.

mod chains;
mod comb;
mod defaults;
mod encode;
mod fuse;
mod gotos;
#[cfg(feature = "cli")]
pub(crate) mod indexed;
mod plan;
mod share;
mod tight;

pub(crate) use encode::{Packed, TooWide, push_record};

use super::Optimize;
use crate::base::ids::id;
use crate::construct::automaton::{Automaton, StateId};
use crate::lower::bnf::{Bnf, Number};
use crate::read::model::TokenId;
use plan::Plan;

/// What packing is good at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Packing {
    /// A small table for a fast parser.
    Tuned,
    /// The smallest table.
    Tight,
    /// A table soon, for a grammar that may grow again.
    Quick,
}

impl From<Optimize> for Packing {
    fn from(optimize: Optimize) -> Self {
        if optimize == Optimize::Size { Packing::Tight } else { Packing::Tuned }
    }
}

id!(RowId);
id!(ReductionId);
id!(
    /// The terminals, then the gotos that differ between rows.
    Column
);

/// What stands on the stack for a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Code {
    Row(RowId),
    /// The state can do nothing else.
    Reduction(ReductionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Entry {
    /// A shift, or in a goto's column, the goto.
    Enter(StateId),
    /// Where the row leaves a chain.
    Stop(u32),
    Reduce(ReductionId),
    Peek(RowId),
    /// By where it starts among the words of the forks.
    Fork(u32),
    Accept,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Row {
    /// In order.
    actions: Vec<(Column, Entry)>,
    default: Entry,
    /// Only those that differ from the reduction's own target. They are never inherited.
    gotos: Vec<(Column, Entry)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Reduction {
    number: Number,
    pop: usize,
    chain: Vec<Link>,
    /// Where the uncovered row may name another target.
    column: Option<Column>,
    target: StateId,
}

/// A reduction of one symbol in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Link {
    number: Number,
    /// An origin with this stop leaves the chain before it. Zero if none does.
    stop: u32,
}

/// `silent` is reported for productions that have no number.
pub(crate) fn pack(
    automaton: &Automaton,
    bnf: &Bnf,
    silent: Number,
    error_token: Option<TokenId>,
    packing: Packing,
) -> Result<Packed, TooWide> {
    let defaults = defaults::Defaults::new(automaton, bnf, error_token);
    let plan = match packing {
        Packing::Tuned => Plan::new(automaton, bnf, &defaults),
        Packing::Tight | Packing::Quick => Plan::without_chains(automaton, bnf),
    };
    let fused = fuse::fuse(automaton, bnf, silent, &defaults, plan);
    let candidates = match packing {
        Packing::Tight => return tight::pack(&fused),
        Packing::Tuned => share::MANY_CANDIDATES,
        Packing::Quick => share::FEW_CANDIDATES,
    };
    encode::encode(&fused, &share::share(&fused.rows, &fused.weights, candidates))
}
