//! Finds the things that behave alike, by Moore's refinement.

use std::hash::Hash;

use super::OrderedSet;

/// Gives each of `count` things a block, numbered by first member. `signature` describes a thing in terms of the
/// present blocks. If `max_rounds` do not settle it, every thing gets a block of its own, which is always right.
pub(crate) fn refine<S: Hash + Eq>(
    count: usize,
    max_rounds: usize,
    mut signature: impl FnMut(usize, &[usize]) -> S,
) -> Vec<usize> {
    let (mut blocks, mut block_count) = (vec![0; count], 1);
    for _ in 0..max_rounds {
        let mut seen = OrderedSet::default();
        blocks = (0..count).map(|thing| seen.insert_full((blocks[thing], signature(thing, &blocks))).0).collect();
        if seen.len() <= block_count {
            return blocks;
        }
        block_count = seen.len();
    }
    (0..count).collect()
}
