//! A flat tree in postfix order. Nothing recurses on its depth.

mod builder;
mod cursor;
mod entry;
mod graft;
mod inherit;
#[cfg(feature = "scannerless")]
mod lexical;
mod node;
#[cfg(feature = "fast")]
mod press;
#[cfg(feature = "general")]
mod readings;
#[cfg(feature = "fast")]
mod template;

use alloc::vec::Vec;

pub use builder::TreeBuilder;
pub use cursor::{Cursor, Step};
use entry::{Entry, MISSING};
pub use graft::Grafter;
pub use inherit::Inherit;
pub use node::{Children, Node};

use crate::{Table, Token};

/// A syntax tree, at twelve bytes a node. It holds offsets, and not the text.
#[derive(Clone, Debug)]
pub struct Tree<'t> {
    table: &'t Table<'t>,
    entries: Vec<Entry>,
    trivia: Vec<Entry>,
    root: u32,
}

impl<'t> Tree<'t> {
    fn empty(table: &'t Table<'t>) -> Self {
        Tree { table, entries: Vec::new(), trivia: Vec::new(), root: 0 }
    }

    pub(crate) fn without_spare_room(mut self) -> Self {
        self.entries.shrink_to_fit();
        self
    }

    /// The table that names its kinds and fields.
    pub fn table(&self) -> &'t Table<'t> {
        self.table
    }

    /// The start rule's node.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, self.root, 0)
    }

    /// The node that has this [`place`](Node::place). For bindings, and not part of the stable API.
    #[doc(hidden)]
    #[inline]
    pub fn node_at(&self, (index, floor): (u32, u32)) -> Node<'_> {
        Node::new(self, index, floor)
    }

    /// How many nodes and tokens it stores, without trivia.
    pub fn node_count(&self) -> usize {
        self.entries.len()
    }

    /// Every node and token, each after its children. This is the quickest way to visit them all.
    pub fn postorder(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        (0..self.entries.len() as u32).map(|index| Node::new(self, index, 0)).filter(|node| !node.is_dropped())
    }

    /// Every token in the order of the text, with the literals of `%bracket`s and with any kept trivia.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        let is_in_text = |entry: &&Entry| self.table.is_token(entry.kind()) && entry.head & MISSING == 0;
        let (mut tokens, mut trivia) =
            (self.entries.iter().filter(is_in_text).peekable(), self.trivia.iter().peekable());
        core::iter::from_fn(move || {
            let before_token = |skipped: &&Entry| tokens.peek().is_none_or(|token| skipped.first < token.first);
            let entry = trivia.next_if(before_token).or_else(|| tokens.next())?;
            Some(Token::new(entry.kind(), entry.first as usize..entry.end as usize))
        })
    }

    /// The entries in `first..end` that are under no other there, last first.
    fn tops(&self, first: u32, mut end: u32) -> impl Iterator<Item = (u32, Entry)> {
        core::iter::from_fn(move || {
            let index = end.checked_sub(1).filter(|&index| index >= first)?;
            let entry = *self.entries.get(index as usize)?;
            end = if self.table.is_token(entry.kind()) { index } else { entry.first.min(index) };
            Some((index, entry))
        })
    }
}
