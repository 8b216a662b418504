//! Interleaves rows that need not have a cell at their base.
//!
//! It fills the array from its end. The rows that must have the highest bases then go first, and the holes among their
//! cells are left for the others.

use std::cmp::Reverse;

use crate::table::pack::comb::window;

/// How far from the front of the array a row looks for room. It bounds the time that huge tables take.
const REACH: usize = 1 << 16;

/// Each row is its offsets, in order, and has at least one. Gives each row's base, and the array's length. No two bases
/// are equal, and the rows that are `late` get higher ones than all others.
pub(super) fn interleave(rows: &[Vec<usize>], is_late: impl Fn(usize) -> bool) -> (Vec<usize>, usize) {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    // Low offsets come last, since only they can fill the front of the array.
    order.sort_by_key(|&row| Reverse((is_late(row), rows[row].len(), rows[row].last())));
    // These count back from the end: a row at `depth` has the cell for an offset at `depth - offset`.
    let (mut cells, mut bases, mut depths) = (Vec::new(), Vec::new(), vec![0; rows.len()]);
    let (mut length, mut after_late) = (0usize, 0);
    for row in order {
        let offsets = &rows[row];
        let reach = offsets.last().copied().unwrap_or(0);
        let mut depth = reach.max(length.saturating_sub(REACH)).max(if is_late(row) { 0 } else { after_late });
        // Tests 64 depths at a time.
        depth += loop {
            let fits = offsets.iter().try_fold(!window(&bases, depth), |fits, offset| {
                Some(fits & !window(&cells, depth - offset)).filter(|&fits| fits != 0)
            });
            match fits {
                Some(fits) => break fits.trailing_zeros() as usize,
                None => depth += 64,
            }
        };
        take(&mut bases, depth);
        offsets.iter().for_each(|offset| take(&mut cells, depth - offset));
        (depths[row], length) = (depth, length.max(depth + 1));
        if is_late(row) {
            after_late = length;
        }
    }
    (depths.into_iter().map(|depth| length - 1 - depth).collect(), length)
}

fn take(bits: &mut Vec<u64>, index: usize) {
    bits.resize(bits.len().max(index / 64 + 1), 0);
    bits[index / 64] |= 1 << (index % 64);
}
