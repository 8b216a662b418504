//! Computes a value for each node as it is recognised, with no tree in between.

use alloc::vec::{Drain, Vec};
use core::ops::Range;

use crate::format::mark;
use crate::{Field, Kind, ParseError, Production, Sink, Start, Table, Token};

/// Gives a value to each token and each node, from the leaves up. The nodes are those a [`Tree`](crate::Tree) has.
pub trait Synthesize {
    /// What a token or a node stands for.
    type Value;
    /// What ends a parse.
    type Error: From<ParseError>;

    /// The value of a token.
    fn token(&mut self, token: Token) -> Result<Self::Value, Self::Error>;

    /// The value of a node.
    fn node(
        &mut self,
        kind: Kind,
        span: Range<usize>,
        children: Drain<'_, Child<Self::Value>>,
    ) -> Result<Self::Value, Self::Error>;
}

/// A child's value, and the field that holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Child<V> {
    /// What [`Synthesize`] gave for it.
    pub value: V,
    mark: u32,
    is_token: bool,
}

impl<V> Child<V> {
    /// The field under which its parent holds it.
    pub fn field(&self) -> Option<Field> {
        self.mark.checked_sub(mark::FIELD).map(Field)
    }
}

/// The [`Sink`] that runs a [`Synthesize`].
pub struct Synthesizer<'t, S: Synthesize> {
    table: &'t Table<'t>,
    user: S,
    children: Vec<Child<S::Value>>,
    /// For each entry of the parser's stack, the index of its first value, and its start unless it is empty.
    entries: Vec<(usize, Option<usize>)>,
    last_end: usize,
    root_kind: Kind,
    /// Whether a reduction may rename a token. Then the last token is `held` until that is known.
    renames: bool,
    held: Option<Token>,
}

impl<'t, S: Synthesize> Synthesizer<'t, S> {
    /// A sink for parses with `table`.
    pub fn new(table: &'t Table<'t>, user: S) -> Self {
        let root_kind = table.default_start().kind();
        Self {
            table,
            user,
            children: Vec::new(),
            entries: Vec::new(),
            last_end: 0,
            root_kind,
            renames: table.renames(),
            held: None,
        }
    }

    #[inline]
    fn give(&mut self, token: Option<Token>) -> Result<(), S::Error> {
        if let Some(token) = token {
            self.children.push(Child { value: self.user.token(token)?, mark: mark::NONE, is_token: true });
        }
        Ok(())
    }

    /// The root's value, after a parse that succeeded.
    pub fn finish(&mut self) -> Result<S::Value, S::Error> {
        let held = self.held.take();
        self.give(held)?;
        let start = self.entries.drain(..).find_map(|(_, start)| start).unwrap_or(self.last_end);
        if let [Child { is_token: false, .. }] = self.children[..]
            && let Some(root) = self.children.pop()
        {
            return Ok(root.value);
        }
        self.user.node(self.root_kind, start..self.last_end, self.children.drain(..))
    }

    /// The [`Synthesize`] that it runs.
    pub fn inner(&mut self) -> &mut S {
        &mut self.user
    }

    /// Gives back the [`Synthesize`] that it runs.
    pub fn into_inner(self) -> S {
        self.user
    }
}

/// Drops the values of one symbol, or gives a mark to those that have none.
#[inline(always)]
fn apply_mark<V>(children: &mut Vec<Child<V>>, range: Range<usize>, mark: u32) {
    let apply = |child: &mut Child<V>| {
        if child.mark == mark::NONE {
            child.mark = mark;
        }
    };
    match mark {
        mark::NONE => {}
        mark::DROP => drop(children.drain(range)),
        // Most symbols have one value, and the unrolled loop is slow to start.
        _ if range.len() == 1 => apply(&mut children[range.start]),
        _ => children[range].iter_mut().for_each(apply),
    }
}

impl<S: Synthesize> Sink for Synthesizer<'_, S> {
    type Error = S::Error;

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        false
    }

    fn begin(&mut self, start: Start) {
        self.children.clear();
        self.entries.clear();
        (self.last_end, self.root_kind, self.held) = (0, start.kind(), None);
    }

    #[inline]
    fn shift(&mut self, token: Token) -> Result<(), S::Error> {
        let first = self.children.len() + usize::from(self.held.is_some());
        let ready = if self.renames { self.held.replace(token) } else { Some(token) };
        self.entries.push((first, Some(token.start)));
        self.give(ready)?;
        self.last_end = token.end;
        Ok(())
    }

    fn discard(&mut self, count: usize) {
        if let Some((first, _)) = self.entries.drain(self.entries.len().saturating_sub(count)..).next() {
            self.children.truncate(first);
            self.held = None;
        }
    }

    #[inline]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), S::Error> {
        let shape = self.table.shapes.of(production);
        if let Some(held) = self.held.take() {
            self.give(Some(Token { kind: self.table.renamed_kind(production).unwrap_or(held.kind), ..held }))?;
        }
        let base = self.entries.len().saturating_sub(length);
        if shape.has_marks() {
            let mut end = self.children.len();
            for (child, &(first, _)) in self.entries[base..].iter().enumerate().rev() {
                apply_mark(&mut self.children, first..end, self.table.shapes.mark(shape, child));
                end = first;
            }
        }
        if base == self.entries.len() {
            self.entries.push((self.children.len(), None));
        } else if self.entries[base].1.is_none() {
            self.entries[base].1 = self.entries[base..].iter().find_map(|&(_, start)| start);
        }
        // The first entry becomes the phrase's, in place.
        let (first, start) = self.entries[base];
        self.entries.truncate(base + 1);
        if let Some(kind) = shape.node.filter(|&kind| !self.table.is_token(kind)) {
            let span = start.unwrap_or(self.last_end)..self.last_end;
            let value = self.user.node(kind, span, self.children.drain(first..))?;
            self.children.push(Child { value, mark: mark::NONE, is_token: false });
        }
        Ok(())
    }
}
