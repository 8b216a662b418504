//! Computes a value for each node as it is recognised, with no tree in between.

use alloc::borrow::ToOwned;
use alloc::vec::{Drain, Vec};
use core::ops::Range;

use crate::format::mark;
use crate::{Field, Kind, ParseError, Production, Sink, Start, Table, Token, TokenText};

/// Gives a value to each token and each node, from the leaves up. The nodes are those a [`Tree`](crate::Tree) has.
pub trait Synthesize {
    /// What a token or a node stands for.
    type Value;
    /// What ends a parse.
    type Error: From<ParseError>;

    /// The value of a token.
    fn token(&mut self, token: Token) -> Result<Self::Value, Self::Error>;

    /// A [`Stream`](crate::Stream) calls this in place of [`token`](Self::token), since its text does not last.
    #[inline(always)]
    fn token_text(&mut self, token: Token, #[allow(unused_variables)] text: &[u8]) -> Result<Self::Value, Self::Error> {
        self.token(token)
    }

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
    /// Its text, if it is from a stream.
    held_text: Option<Vec<u8>>,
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
            held_text: None,
        }
    }

    #[inline]
    fn add_token(&mut self, value: S::Value) {
        self.children.push(Child { value, mark: mark::NONE, is_token: true });
    }

    /// Gives the held token its value, as a token of the `renamed` kind if there is one.
    #[inline]
    fn release(&mut self, renamed: impl FnOnce() -> Option<Kind>) -> Result<(), S::Error> {
        let Some(held) = self.held.take() else { return Ok(()) };
        let token = Token { kind: renamed().unwrap_or(held.kind), ..held };
        let value = match &self.held_text {
            Some(text) => self.user.token_text(token, text)?,
            None => self.user.token(token)?,
        };
        self.add_token(value);
        Ok(())
    }

    #[inline(always)]
    fn shift_either(&mut self, token: Token, text: Option<&[u8]>) -> Result<(), S::Error> {
        self.release(|| None)?;
        self.entries.push((self.children.len(), Some(token.start)));
        self.last_end = token.end;
        if self.renames {
            self.held = Some(token);
            if let Some(text) = text {
                text.clone_into(self.held_text.get_or_insert_default());
            }
            return Ok(());
        }
        let value = match text {
            Some(text) => self.user.token_text(token, text)?,
            None => self.user.token(token)?,
        };
        self.add_token(value);
        Ok(())
    }

    /// The root's value, after a parse that succeeded.
    pub fn finish(&mut self) -> Result<S::Value, S::Error> {
        self.release(|| None)?;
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
        (self.last_end, self.root_kind, self.held, self.held_text) = (0, start.kind(), None, None);
    }

    #[inline]
    fn shift(&mut self, token: Token) -> Result<(), S::Error> {
        self.shift_either(token, None)
    }

    #[inline]
    fn shift_text(&mut self, token: Token, text: TokenText<'_>) -> Result<(), S::Error> {
        self.shift_either(token, Some(text.bytes()))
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
        let table = self.table;
        self.release(|| table.renamed_kind(production))?;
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
