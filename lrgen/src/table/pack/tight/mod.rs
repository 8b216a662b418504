//! Packs rows and reductions as tightly as the format allows, whatever a lookup then costs.
//!
//! It assumes that no reduction has a chain. [`parents`] chooses what each row inherits, [`comb`] interleaves the rows,
//! and [`encode`] writes records of any number of bits.

mod comb;
mod encode;
mod parents;

use super::fuse::Fused;
use super::{Packed, TooWide};

/// What a level of depth costs a row, in quarters of a cell. Depth is limited, and which price spends it best depends
/// on the grammar.
const DEPTH_PRICES: [usize; 3] = [3, 1, 6];
/// With more actions than this, each try takes seconds, so only the first price gets one.
const MANY_ACTIONS: usize = 100_000;

pub(super) fn pack(fused: &Fused) -> Result<Packed, TooWide> {
    let actions: usize = fused.rows.values().map(|row| row.actions.len()).sum();
    let prices = if actions > MANY_ACTIONS { &DEPTH_PRICES[..1] } else { &DEPTH_PRICES };
    let tries = prices.iter().filter_map(|&price| encode::encode(fused, &parents::choose(&fused.rows, price)).ok());
    tries.min_by_key(|packed| packed.cells.len() + packed.reductions.len()).ok_or(TooWide)
}
