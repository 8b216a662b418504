//! Interleaves sparse rows in one array: first fit, fullest first.

/// How far behind the end of the array a row looks for room. It bounds the time that huge tables take.
const REACH: usize = 1 << 16;

/// Each row is its offsets, in order, starting with 0. Gives each row's base, and the array's length. The rows
/// that are `late` get higher bases than all others.
pub(super) fn interleave(rows: &[Vec<usize>], is_late: impl Fn(usize) -> bool) -> (Vec<usize>, usize) {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_cached_key(|&row| (is_late(row), std::cmp::Reverse((rows[row].len(), rows[row].last()))));
    let (mut taken, mut bases) = (Vec::<u64>::new(), vec![0; rows.len()]);
    let (mut length, mut first_free) = (0usize, 0);
    let mut after_early = 0;
    for row in order {
        let mut base = first_free.max(length.saturating_sub(REACH)).max(if is_late(row) { after_early } else { 0 });
        // Tests 64 bases at a time.
        base += loop {
            let fits = rows[row].iter().try_fold(u64::MAX, |fits, offset| {
                Some(fits & !window(&taken, base + offset)).filter(|&fits| fits != 0)
            });
            match fits {
                Some(fits) => break fits.trailing_zeros() as usize,
                None => base += 64,
            }
        };
        for cell in rows[row].iter().map(|offset| base + offset) {
            length = length.max(cell + 1);
            taken.resize(length.div_ceil(64), 0);
            taken[cell / 64] |= 1 << (cell % 64);
        }
        bases[row] = base;
        if !is_late(row) {
            after_early = after_early.max(base + 1);
        }
        while window(&taken, first_free) & 1 != 0 {
            first_free += 1;
        }
    }
    (bases, length)
}

/// The 64 bits from `start` on.
#[inline]
pub(super) fn window(bits: &[u64], start: usize) -> u64 {
    let word = |index: usize| u128::from(bits.get(index).copied().unwrap_or(0));
    ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
}
