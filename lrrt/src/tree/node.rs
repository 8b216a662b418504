//! A view of one node or token.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::entry::{DROPPED, Entry, MISSING, SKIPPED};
use super::{Cursor, Tree};
use crate::{Field, Kind};

/// A node or a token of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    index: u32,
    /// Where its parent starts. An empty node lies after the token before it, but not before its parent.
    floor: u32,
}

/// The children of a [`Node`], in order.
#[derive(Clone, Debug)]
pub struct Children<'a>(core::iter::Rev<alloc::vec::IntoIter<Node<'a>>>);

impl<'a> Node<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, index: u32, floor: u32) -> Self {
        Node { tree, index, floor }
    }

    #[inline]
    fn entry(self) -> Entry {
        self.tree.entries.get(self.index as usize).copied().unwrap_or(Entry::new(Kind::END, 0, 0))
    }

    /// The tree that it belongs to.
    pub fn tree(self) -> &'a Tree<'a> {
        self.tree
    }

    /// Its place in the tree's postfix order, below [`Tree::node_count`]: a key for tables of one's own.
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// What [`Tree::node_at`] needs to give it again. For bindings, and not part of the stable API.
    #[doc(hidden)]
    #[inline]
    pub fn place(self) -> (u32, u32) {
        (self.index, self.floor)
    }

    /// Which token it is, or which alternative made it.
    #[inline]
    pub fn kind(self) -> Kind {
        self.entry().kind()
    }

    /// A token's name, or a node's: its label, else its rule.
    pub fn name(self) -> &'a str {
        self.tree.table.name(self.kind())
    }

    /// Whether it is a token.
    #[inline]
    pub fn is_token(self) -> bool {
        self.tree.table.is_token(self.kind())
    }

    /// Whether it is a token that recovery inserted. Its span is empty.
    pub fn is_missing(self) -> bool {
        self.entry().head & MISSING != 0
    }

    /// Whether recovery set it aside.
    pub fn is_skipped(self) -> bool {
        self.entry().head & SKIPPED != 0
    }

    /// Whether it stands between the elements of a list, as the `","` of `{x ","}*` does.
    pub fn is_separator(self) -> bool {
        self.entry().mark() == crate::format::mark::SEPARATOR
    }

    pub(super) fn is_dropped(self) -> bool {
        self.entry().head & DROPPED != 0
    }

    /// The field under which its parent holds it.
    #[inline]
    pub fn field(self) -> Option<Field> {
        self.entry().field()
    }

    /// The name of that field.
    pub fn field_name(self) -> Option<&'a str> {
        self.field().map(|field| self.tree.table.field_name(field))
    }

    /// The bytes from its first token to its last. Empty children do not stretch it.
    pub fn span(self) -> Range<usize> {
        let entry = self.entry();
        let under = if self.is_token() { self.index..self.index + 1 } else { entry.first..self.index };
        let under = self.tree.entries.get(under.start as usize..under.end as usize).unwrap_or_default();
        let end = entry.end.max(self.floor);
        let first_token = under.iter().find(|entry| self.tree.table.is_token(entry.kind()));
        first_token.map_or(end, |token| token.first.min(end)) as usize..end as usize
    }

    /// Its part of `text`, which must be what was parsed. It is empty if it is not there, or not whole characters.
    pub fn text(self, text: &str) -> &str {
        text.get(self.span()).unwrap_or("")
    }

    /// Its part of `text`, as bytes.
    pub fn bytes(self, text: &[u8]) -> &[u8] {
        text.get(self.span()).unwrap_or_default()
    }

    /// Its tokens in the order of the text, with the literals of `%bracket`s.
    pub fn tokens(self) -> impl Iterator<Item = crate::Token> {
        let first = if self.is_token() { self.index } else { self.entry().first };
        let under = self.tree.entries.get(first as usize..=self.index as usize).unwrap_or_default();
        let is_in_text = move |entry: &&Entry| self.tree.table.is_token(entry.kind()) && entry.head & MISSING == 0;
        let token = |entry: &Entry| crate::Token::new(entry.kind(), entry.first as usize..entry.end as usize);
        under.iter().filter(is_in_text).map(token)
    }

    /// Its children, last first. Unlike [`children`](Self::children), this allocates nothing.
    pub fn children_reversed(self) -> impl Iterator<Item = Node<'a>> {
        let first = if self.is_token() { self.index } else { self.entry().first };
        let (tree, floor) = (self.tree, self.span().start as u32);
        tree.tops(first, self.index)
            .map(move |(index, _)| Node::new(tree, index, floor))
            .filter(|child| !child.is_dropped())
    }

    /// Its children.
    pub fn children(self) -> Children<'a> {
        Children(self.children_reversed().collect::<Vec<_>>().into_iter().rev())
    }

    /// Its children that have this field.
    pub fn children_with(self, field: Field) -> Children<'a> {
        let children = self.children_reversed().filter(|child| child.field() == Some(field));
        Children(children.collect::<Vec<_>>().into_iter().rev())
    }

    /// Its first child that has this field.
    pub fn child_with(self, field: Field) -> Option<Node<'a>> {
        self.children_reversed().filter(|child| child.field() == Some(field)).last()
    }

    /// Its first child that has the field called `name`.
    pub fn child(self, name: &str) -> Option<Node<'a>> {
        self.children_reversed().filter(|child| child.field_name() == Some(name)).last()
    }

    /// A cursor that starts here, and goes no higher.
    pub fn cursor(self) -> Cursor<'a> {
        Cursor::new(self)
    }
}

impl PartialEq for Node<'_> {
    /// Whether both are the same node of the same tree.
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<'a> DoubleEndedIterator for Children<'a> {
    fn next_back(&mut self) -> Option<Node<'a>> {
        self.0.next_back()
    }
}

impl ExactSizeIterator for Children<'_> {}
