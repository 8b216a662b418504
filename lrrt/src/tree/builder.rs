//! The sink that builds a tree.

use alloc::vec::Vec;
use core::ops::Range;

use super::Tree;
use super::entry::{DROPPED, Entry, MISSING, SKIPPED};
use crate::format::mark;
#[cfg(feature = "fast")]
use crate::sink::{Job, Replay};
use crate::{ErrorKind, Kind, ParseError, Production, Sink, Start, Table, Token};

/// Builds a [`Tree`]. [`Parser::parse_tree`](crate::Parser::parse_tree) is the short way to use it.
#[derive(Clone, Debug)]
pub struct TreeBuilder<'t> {
    pub(super) tree: Tree<'t>,
    /// For each entry of the parser's stack, the index of its first entry in the tree.
    pub(super) firsts: Vec<u32>,
    /// The index of the first entry that no stack entry has yet.
    pub(super) claimed: u32,
    pub(super) last_end: u32,
    root_kind: Kind,
    pub(super) keeps_trivia: bool,
    /// The indices of each run of skipped tokens.
    pub(super) skipped_runs: Vec<Range<u32>>,
}

impl<'t> TreeBuilder<'t> {
    /// A builder for parses with `table`.
    pub fn new(table: &'t Table<'t>) -> Self {
        let root_kind = table.default_start().kind();
        TreeBuilder {
            tree: Tree::empty(table),
            firsts: Vec::new(),
            claimed: 0,
            last_end: 0,
            root_kind,
            keeps_trivia: false,
            skipped_runs: Vec::new(),
        }
    }

    /// Also keeps comments and blanks, so that [`Tree::tokens`] covers the text byte for byte.
    #[must_use]
    pub fn keep_trivia(mut self) -> Self {
        self.keeps_trivia = true;
        self
    }

    /// The tree of the last parse. After an error it holds what had been recognised.
    pub fn finish(&mut self) -> Tree<'t> {
        let table = self.tree.table;
        let mut tree = core::mem::replace(&mut self.tree, Tree::empty(table));
        let count = tree.entries.len() as u32;
        // What recovery skipped at the very end goes into the node before it.
        if let Some([before, skipped @ ..]) = tree.entries.get_mut((self.claimed as usize).wrapping_sub(1)..)
            && !skipped.is_empty()
            && !table.is_token(before.kind())
            && skipped.iter().all(|entry| table.is_token(entry.kind()))
        {
            let node = Entry { end: self.last_end, ..tree.entries.remove(self.claimed as usize - 1) };
            tree.entries.push(node);
        }
        // So does what it skipped at the very start, unless that node is the next token's own.
        if let Some(last) = tree.entries.len().checked_sub(1).filter(|_| !self.skipped_runs.is_empty()) {
            let root = super::Node::new(&tree, last as u32, 0);
            let is_after_skipped =
                || tree.tops(0, tree.entries[last].first).all(|(_, entry)| entry.head & SKIPPED != 0);
            if root.children_reversed().last().is_some_and(|first| !first.is_token()) && is_after_skipped() {
                tree.entries[last].first = 0;
            }
        }
        let first_two = {
            let mut visible = tree.tops(0, count).filter(|&(_, entry)| entry.head & DROPPED == 0);
            (visible.next(), visible.next())
        };
        match first_two {
            (Some((index, entry)), None) if !table.is_token(entry.kind()) => tree.root = index,
            _ => {
                tree.root = count;
                tree.entries.push(Entry::new(self.root_kind, 0, self.last_end));
            }
        }
        self.clear();
        tree
    }

    /// Takes back a tree that is no longer needed, so that the next parse can use its memory.
    pub fn recycle(&mut self, tree: Tree<'_>) {
        (self.tree.entries, self.tree.trivia) = (tree.entries, tree.trivia);
        self.clear();
    }

    fn clear(&mut self) {
        self.tree.entries.clear();
        self.tree.trivia.clear();
        self.firsts.clear();
        self.skipped_runs.clear();
        (self.claimed, self.last_end) = (0, 0);
    }

    #[inline(always)]
    pub(super) fn append(&mut self, entry: Entry) -> Result<(), ParseError> {
        // One index is kept back for the root.
        if self.tree.entries.len() >= u32::MAX as usize - 1 {
            return Err(ParseError::new(ErrorKind::TooLarge, entry.end as usize..entry.end as usize));
        }
        self.tree.entries.push(entry);
        Ok(())
    }

    #[inline(always)]
    fn append_token(&mut self, token: Token, flags: u32) -> Result<(), ParseError> {
        let Ok(end) = u32::try_from(token.end) else { return Err(ParseError::new(ErrorKind::TooLarge, token.span())) };
        if !self.tree.table.is_token(token.kind) {
            return Err(ParseError::new(ErrorKind::BadTable, token.span()));
        }
        let entry = Entry::new(token.kind, token.start.min(token.end) as u32, end);
        self.last_end = end;
        self.append(Entry { head: entry.head | flags, ..entry })
    }

    /// Shifts a copy of `node`, moved to the span of `hole`.
    pub(super) fn shift_subtree(&mut self, node: super::Node<'_>, hole: Token) -> Result<(), ParseError> {
        let end = u32::try_from(hole.end).map_err(|_| ParseError::new(ErrorKind::TooLarge, hole.span()))?;
        let (entries, table) = (&node.tree().entries, self.tree.table);
        let first =
            entries.get(node.index()).filter(|_| !node.is_token()).map_or(node.index(), |top| top.first as usize);
        let (base, old_start) = (self.tree.entries.len() as u32, node.span().start as u32);
        let moved = |offset: u32| offset.saturating_sub(old_start).saturating_add(hole.start as u32);
        for (index, entry) in entries.iter().enumerate().take(node.index() + 1).skip(first) {
            let is_token = table.is_token(entry.kind());
            let first =
                if is_token { moved(entry.first) } else { entry.first.wrapping_sub(first as u32).wrapping_add(base) };
            // The top gets its field from its new parent.
            let head = if index == node.index() { entry.kind().0 } else { entry.head };
            self.append(Entry { head, first, end: moved(entry.end) })?;
        }
        self.last_end = end;
        self.claim();
        Ok(())
    }

    #[cold]
    fn rename(&mut self, kind: Kind) {
        let last = self.tree.entries.get_mut((self.claimed as usize).wrapping_sub(1));
        if let Some(token) = last.filter(|entry| self.tree.table.is_token(entry.kind())) {
            token.head ^= token.kind().0 ^ kind.0;
        }
    }

    /// Where a node starts whose first child's entries start at `first`: after any skipped tokens, which then lie beside
    /// it. Those that yacc's `error` stands for stay with it.
    #[cold]
    fn after_skipped(&self, first: u32) -> u32 {
        let run = self
            .skipped_runs
            .binary_search_by_key(&first, |run| run.start)
            .ok()
            .filter(|_| self.tree.table.error_token().is_none());
        run.map_or(first, |index| self.skipped_runs[index].end)
    }

    /// Makes one stack entry of all that is not yet claimed.
    #[inline(always)]
    fn claim(&mut self) {
        self.firsts.push(self.claimed);
        self.claimed = self.tree.entries.len() as u32;
    }

    #[inline(always)]
    fn mark(&mut self, first: u32, mut end: u32, mark: u32) {
        let table = self.tree.table;
        while let (true, Some(entry)) = (end > first, self.tree.entries.get_mut(end.wrapping_sub(1) as usize)) {
            entry.apply(mark);
            end = if table.is_token(entry.kind()) { end - 1 } else { entry.first };
        }
    }
}

impl Sink for TreeBuilder<'_> {
    type Error = ParseError;

    fn begin(&mut self, start: Start) {
        self.clear();
        self.root_kind = start.kind();
    }

    #[inline(always)]
    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        self.append_token(token, 0)?;
        self.claim();
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        let table = self.tree.table;
        let shape = table.shapes.of(production);
        let base = self.firsts.len().saturating_sub(length);
        if shape.has_marks() {
            let mut end = self.claimed;
            for child in (base..self.firsts.len()).rev() {
                let (first, mark) = (self.firsts[child], table.shapes.mark(shape, child - base));
                if mark != mark::NONE {
                    self.mark(first, end, mark);
                }
                end = first;
            }
        }
        let first = self.firsts.get(base).copied().unwrap_or(self.claimed);
        if length == 0 {
            self.firsts.push(first);
        }
        self.firsts.truncate(base + 1);
        match shape.node {
            None => {}
            #[cfg(feature = "scannerless")]
            Some(kind) if table.is_token(kind) && table.is_scannerless() => self.merge(kind, first)?,
            Some(kind) if table.is_token(kind) => self.rename(kind),
            Some(kind) => {
                let first = if self.skipped_runs.is_empty() { first } else { self.after_skipped(first) };
                self.append(Entry::new(kind, first, self.last_end))?;
                self.claimed = self.tree.entries.len() as u32;
            }
        }
        Ok(())
    }

    #[cfg(feature = "fast")]
    #[inline(always)]
    fn take_run<J: Job>(&mut self, job: J) -> J::Output<ParseError> {
        if self.keeps_trivia || job.text().is_none_or(|text| u32::try_from(text.len()).is_err()) {
            return job.run(self);
        }
        let mut press = super::press::Press::new(self);
        let output = job.run(&mut press);
        press.finish();
        output
    }

    #[cfg(feature = "fast")]
    #[inline(always)]
    fn replay_surely(&mut self, step: Replay<'_>, token: Token) -> Result<(), ParseError> {
        self.note_and_replay(step, token)
    }

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        self.keeps_trivia
    }

    fn missing(&mut self, token: Token) -> Result<(), ParseError> {
        self.append_token(token, MISSING)?;
        self.claim();
        Ok(())
    }

    /// It goes into the innermost node that has begun before it and goes on after it.
    fn skipped(&mut self, token: Token) -> Result<(), ParseError> {
        let index = self.tree.entries.len() as u32;
        match self.skipped_runs.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => self.skipped_runs.push(index..index + 1),
        }
        self.append_token(token, SKIPPED)
    }

    fn discard(&mut self, count: usize) {
        // Yacc shifts `error` again for each token that it drops, and one is enough.
        if count > 0 && self.tree.entries.last().is_some_and(|last| last.head & MISSING != 0) {
            self.tree.entries.pop();
        }
        let mut end = self.tree.entries.len() as u32;
        for first in self.firsts.drain(self.firsts.len().saturating_sub(count)..).rev() {
            if let (true, Some(top)) = (end > first, self.tree.entries.get_mut(end.wrapping_sub(1) as usize)) {
                top.head |= SKIPPED;
            }
            (end, self.claimed) = (first, first);
        }
    }

    #[inline(always)]
    fn trivia(&mut self, token: Token) {
        // Text too large for this fails at its next token.
        if let (true, Ok(end)) = (self.keeps_trivia, u32::try_from(token.end)) {
            self.tree.trivia.push(Entry::new(token.kind, token.start as u32, end));
        }
    }
}
