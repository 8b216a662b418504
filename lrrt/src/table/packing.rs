//! Finds records in a table that packs them in bits. One in whole bytes is the case of 8 bits to each step of a code,
//! so no lookup branches on the layout. Without the cargo feature `compact`, all this compiles to plain reads.

use super::bytes::{mask, u64_at};
use crate::format::{meta, packed};

const IS_ON: bool = cfg!(feature = "compact");

#[derive(Clone, Copy)]
pub(super) struct Packing {
    /// Empty without the feature, so that no code sets or copies it.
    steps: [Steps; IS_ON as usize],
}

#[derive(Clone, Copy)]
struct Steps {
    /// The bits from one code to the next.
    cell_bits: u32,
    reduction_bits: u32,
    reduction_mask: u64,
    column_bias: u32,
}

/// What a table in whole bytes implies by its widths and lengths, and a packed one states.
pub(super) struct Counts {
    pub(super) first_eager: u32,
    pub(super) cells: u32,
    pub(super) reductions: u32,
    pub(super) payloads: u32,
    pub(super) cell_mask: u64,
}

impl Packing {
    pub(super) const BYTES: Self =
        Self::of(Steps { cell_bits: 8, reduction_bits: 8, reduction_mask: u64::MAX, column_bias: 0 });

    const fn of(steps: Steps) -> Self {
        Packing { steps: [steps; IS_ON as usize] }
    }

    /// `None` unless the meta section describes a packed table. Any values are safe, since every read is checked.
    #[inline(always)]
    pub(super) fn read(meta: &[u8]) -> Option<(Self, Counts)> {
        let words = meta.as_chunks().0.first_chunk::<{ meta::FIRST_EAGER + 1 + packed::WORDS }>().filter(|_| IS_ON)?;
        let word = |index: usize| u32::from_le_bytes(words[meta::FIRST_EAGER + 1 + index]);
        let (cell_bits @ 1.., reduction_bits) = (word(packed::CELL_BITS), word(packed::REDUCTION_BITS)) else {
            return None;
        };
        let steps = Steps {
            cell_bits,
            reduction_bits,
            reduction_mask: mask(reduction_bits),
            column_bias: word(packed::COLUMN_BIAS),
        };
        let counts = Counts {
            first_eager: u32::from_le_bytes(words[meta::FIRST_EAGER]),
            cells: word(packed::CELLS),
            reductions: word(packed::REDUCTIONS),
            payloads: word(packed::PAYLOADS),
            cell_mask: mask(cell_bits),
        };
        Some((Self::of(steps), counts))
    }

    /// The cell at `at`, under whatever follows it.
    #[inline(always)]
    pub(super) fn cell(&self, cells: &[u8], at: usize) -> Option<u64> {
        self.steps.first().map_or_else(|| u64_at(cells, at), |steps| record(cells, at as u64, steps.cell_bits))
    }

    /// A packed reduction's index stands above its stored bits, where it serves as the production if that is left out.
    #[inline(always)]
    pub(super) fn reduction(&self, reductions: &[u8], at: u32) -> Option<u64> {
        let Some(steps) = self.steps.first() else { return u64_at(reductions, at as usize) };
        let index = u64::from(at).wrapping_mul(steps.reduction_mask.wrapping_add(1));
        Some(record(reductions, at.into(), steps.reduction_bits)? & steps.reduction_mask | index)
    }

    /// The column that a reduction's field names, if the field is not zero.
    #[inline(always)]
    pub(super) fn column(&self, field: u32) -> u32 {
        self.steps.first().map_or(field, |steps| field.wrapping_add(steps.column_bias))
    }
}

#[inline(always)]
fn record(bytes: &[u8], index: u64, bits: u32) -> Option<u64> {
    let bit = index.wrapping_mul(bits.into());
    Some(u64_at(bytes, (bit / 8) as usize)? >> (bit % 8))
}
