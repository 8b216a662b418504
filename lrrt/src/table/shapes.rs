//! How each production shapes the tree.

use super::bytes::{array_at, u64_at};
use crate::{Kind, Production};

#[derive(Clone, Copy)]
pub(crate) struct Shapes<'a> {
    pub(super) records: &'a [u8],
    pub(super) marks: &'a [u8],
    pub(super) width: usize,
    pub(super) record_mask: u64,
    pub(super) kind_bits: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// `None` if the children join the parent. A token's kind renames the one child.
    pub(crate) node: Option<Kind>,
    /// One more than the index of the first child's mark, or zero if no child has one.
    marks: usize,
}

impl Shape {
    #[inline(always)]
    pub(crate) fn has_marks(self) -> bool {
        self.marks != 0
    }
}

impl Shapes<'_> {
    #[inline(always)]
    pub(crate) fn of(&self, production: Production) -> Shape {
        let at = (production.0 as usize).wrapping_mul(self.width);
        let record = u64_at(self.records, at).unwrap_or(0) & self.record_mask;
        let kind = record as u32 & ((1 << self.kind_bits) - 1);
        Shape { node: (kind != 0).then_some(Kind(kind)), marks: (record >> self.kind_bits) as usize }
    }

    /// One of `format::mark`.
    #[inline(always)]
    pub(crate) fn mark(&self, shape: Shape, child: usize) -> u32 {
        let at = shape.marks.wrapping_sub(1).wrapping_add(child).wrapping_mul(2);
        array_at(self.marks, at).map_or(0, |mark| u16::from_le_bytes(*mark).into())
    }
}
