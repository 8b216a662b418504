//! A tree's twelve bytes for each node.

use crate::format::{NODE_KIND_BITS, NODE_MARK_BITS, mark};
use crate::{Field, Kind};

/// `head` is `| skipped | missing | dropped | mark | kind |`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(super) struct Entry {
    pub(super) head: u32,
    /// A token's start. For a node, the index of the first entry under it, which is where its start is found.
    pub(super) first: u32,
    pub(super) end: u32,
}

pub(super) const KIND_MASK: u32 = (1 << NODE_KIND_BITS) - 1;
const MARK_MASK: u32 = (1 << NODE_MARK_BITS) - 1;
/// A `%bracket`'s literal: it counts for spans, but is nobody's child.
pub(super) const DROPPED: u32 = 1 << (NODE_KIND_BITS + NODE_MARK_BITS);
pub(super) const MISSING: u32 = DROPPED << 1;
pub(super) const SKIPPED: u32 = DROPPED << 2;

impl Entry {
    #[inline(always)]
    pub(super) fn new(kind: Kind, first: u32, end: u32) -> Self {
        Entry { head: kind.0 & KIND_MASK, first, end }
    }

    #[inline(always)]
    pub(super) fn kind(self) -> Kind {
        Kind(self.head & KIND_MASK)
    }

    #[inline]
    pub(super) fn field(self) -> Option<Field> {
        self.mark().checked_sub(mark::FIELD).map(Field)
    }

    #[inline]
    pub(super) fn mark(self) -> u32 {
        self.head >> NODE_KIND_BITS & MARK_MASK
    }

    /// As [`apply`](Self::apply), for the bits that some marks left on a bare entry. Recovery has not touched it.
    #[cfg(feature = "fast")]
    #[inline(always)]
    pub(super) fn apply_bits(&mut self, bits: u32) {
        self.head |= if self.mark() == mark::NONE { bits } else { bits & DROPPED };
    }

    /// The innermost field wins, and what recovery marked stays visible.
    #[inline(always)]
    pub(super) fn apply(&mut self, mark: u32) {
        if mark == mark::DROP {
            self.head |= if self.head & (MISSING | SKIPPED) == 0 { DROPPED } else { mark::SEPARATOR << NODE_KIND_BITS };
        } else if self.head & (MARK_MASK << NODE_KIND_BITS | SKIPPED) == 0 {
            self.head |= (mark & MARK_MASK) << NODE_KIND_BITS;
        }
    }
}
