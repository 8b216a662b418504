//! What a tree builder keeps beside the cached steps. Only the tree's code reads or fills it.

use alloc::vec::Vec;

/// The most nodes that a template has and the most marks.
pub(crate) const MOST_NODES: usize = 5;
pub(crate) const MOST_MARKS: usize = 6;

/// What a step does to a tree: it marks some older entries, and adds nodes, the token and more nodes.
#[derive(Clone, Copy, Default)]
#[repr(C, align(16))]
pub(crate) struct Template {
    /// How many of the builder's stack entries it takes, and how many it leaves in their place: at most two.
    pub(crate) taken: u8,
    pub(crate) left: u8,
    /// Where the first of those ends, counted from the tree's old length.
    pub(crate) first_end: u8,
    pub(crate) before_count: u8,
    /// The nodes, and the token if it is shifted.
    pub(crate) entry_count: u8,
    pub(crate) mark_count: u8,
    pub(crate) shifts: bool,
    pub(crate) token_head: u32,
    /// The nodes before the token, and then those after it.
    pub(crate) nodes: [NewNode; MOST_NODES],
    /// The bits to set, plus the index among the taken entries of the one whose tops get them.
    pub(crate) marks: [u32; MOST_MARKS],
}

#[derive(Clone, Copy, Default)]
pub(crate) struct NewNode {
    pub(crate) head: u32,
    /// It starts so far `beyond` the first of this taken entry. The one after the last starts at the tree's old length.
    pub(crate) taken: u16,
    pub(crate) beyond: u16,
}

#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) templates: Vec<Template>,
}

/// A step's note is the index of its template, times `FORMS`, plus its form. The form is there, and not in the template,
/// so that the branch on it waits for one load less.
pub(crate) mod form {
    /// It has no template. If the index is 0, it has not been looked at.
    pub(crate) const NONE: u16 = 0;
    // 1 and 2 are the number of entries of a step that only shifts the token, with at most one node around just that.
    pub(crate) const GENERAL: u16 = 3;
    pub(crate) const FORMS: u16 = 4;
}
