//! What every wing uses, and what knows nothing of parsing: diagnostics, limits, files and containers.

pub(crate) mod bits;
pub(crate) mod destination;
pub(crate) mod diagnostic;
pub(crate) mod files;
pub(crate) mod folders;
pub(crate) mod identifiers;
pub(crate) mod ids;
pub(crate) mod limits;
pub(crate) mod partition;
mod shared;
pub(crate) mod text;

pub(crate) use shared::Shared;

/// A hash set that keeps its order, so that output never depends on hashing.
pub(crate) type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
pub(crate) type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// How many bits hold every value up to `largest`.
pub(crate) fn bits_for(largest: usize) -> u32 {
    usize::BITS - largest.leading_zeros()
}

/// A list that is mostly short. A build makes tens of thousands, and allocating them would take a third of its time.
pub(crate) type Few<T, const N: usize = 4> = smallvec::SmallVec<[T; N]>;
