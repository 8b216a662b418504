//! A shared, packed forest: every tree of an input, with each phrase stored once.

mod builder;
mod count;
mod fold;
mod import;
mod inherit;
mod phrase;
#[cfg(feature = "fast")]
mod press;
mod replay;
mod shown;
#[cfg(feature = "types")]
pub(crate) mod types;

use alloc::vec::Vec;
use core::fmt;

pub use builder::ForestBuilder;
pub use count::Count;
pub use fold::Folded;
pub use inherit::InheritReadings;
pub use phrase::{Phrase, Reading, Readings, Symbol};
pub use replay::Trees;

use crate::{Kind, Start, Table, Token};

/// A child is a node's index, or a token's plus this.
const TOKEN: u32 = 1 << 31;

/// No child has this bit, since there are fewer nodes and tokens.
const LISTED: u32 = 1 << 30;

// Heads that are no production.
/// Its children are the derivations of one phrase.
const CHOICE: u32 = u32::MAX;
/// Its children are the ways in which a production can end from here. It is the last child of a derivation or a part.
const SPLIT: u32 = u32::MAX - 1;
/// One of those ways.
const PART: u32 = u32::MAX - 2;

#[derive(Clone, Copy)]
struct Node {
    head: u32,
    /// The indices of its tokens.
    from: u32,
    to: u32,
    /// Its only child; or `LISTED` plus an index in the forest's `children`, where their count comes before them.
    children: u32,
}

#[derive(Clone, Copy)]
struct Leaf {
    kind: Kind,
    start: u32,
    end: u32,
}

/// Every tree of an input. It holds offsets, and not the text. Nothing about it recurses on depth.
///
/// The first tree takes, at each ambiguity, the alternative that comes first in the grammar, and then the reading whose
/// first parts are longest.
#[derive(Clone)]
pub struct Forest<'t> {
    table: &'t Table<'t>,
    start: Start,
    nodes: Vec<Node>,
    children: Vec<u32>,
    tokens: Vec<Leaf>,
    root: u32,
    is_ambiguous: bool,
    /// What recovery made up, and what it set aside before each token, by the tokens' indices.
    missing: Vec<u32>,
    skipped: Vec<(u32, Token)>,
    trivia: Vec<Token>,
    keeps_trivia: bool,
}

impl<'t> Forest<'t> {
    fn empty(table: &'t Table<'t>) -> Self {
        let (nodes, children, tokens, missing, skipped, trivia) = Default::default();
        let start = table.default_start();
        Forest {
            table,
            start,
            nodes,
            children,
            tokens,
            root: 0,
            is_ambiguous: false,
            missing,
            skipped,
            trivia,
            keeps_trivia: false,
        }
    }

    /// The table that names its kinds.
    pub fn table(&self) -> &'t Table<'t> {
        self.table
    }

    /// The whole input.
    pub fn root(&self) -> Phrase<'_> {
        Phrase::new(self, self.root)
    }

    /// Whether it has more than one tree.
    pub fn is_ambiguous(&self) -> bool {
        self.is_ambiguous
    }

    /// How many nodes it stores. Each [`Phrase::index`] is below this.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    fn children_of(&self, node: u32) -> &[u32] {
        let children = &self.nodes[node as usize].children;
        if children & LISTED == 0 {
            return core::slice::from_ref(children);
        }
        let list = &self.children[(children - LISTED) as usize..];
        &list[1..][..list[0] as usize]
    }

    /// Gives a node's `children`.
    #[inline(always)]
    fn store(&mut self, mut children: impl ExactSizeIterator<Item = u32>) -> u32 {
        if children.len() == 1 {
            return children.next().unwrap_or_default();
        }
        let list = LISTED + self.children.len() as u32;
        self.children.push(children.len() as u32);
        self.children.extend(children);
        list
    }

    #[inline(always)]
    fn head(&self, child: u32) -> Option<u32> {
        self.nodes.get(child as usize).map(|node| node.head)
    }

    #[inline(always)]
    fn token(&self, index: u32) -> Token {
        let Leaf { kind, start, end } = self.tokens[index as usize];
        Token::new(kind, start as usize..end as usize)
    }

    /// Where the token before the one with this index ends.
    fn end_before(&self, index: u32) -> usize {
        index.checked_sub(1).map_or(0, |before| self.token(before).end)
    }
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Forest({} tokens, {} nodes)", self.tokens.len(), self.nodes.len())
    }
}
