//! The sink that builds a forest.

use alloc::vec::Vec;

use super::{CHOICE, Forest, Leaf, Node, PART, SPLIT, TOKEN};
use crate::derivations::{self, Derivations, NONE, OLD, Ref};
use crate::{ErrorKind, ParseError, Parser, Production, Sink, Start, Table, Token};

/// Builds a [`Forest`], from text, tokens, a stream or a parse with recovery. [`Parser::parse_forest`] is the short way
/// to use it. To have a lexer hook too, give the parser a pair of sinks.
#[derive(Clone, Debug)]
pub struct ForestBuilder<'t> {
    forest: Forest<'t>,
    /// Each entry of the parser's stack, with the index of its first token.
    stack: Vec<(u32, u32)>,
    /// What takes the place of the top entries, once the first tree of some choices has been told.
    packed: Vec<u32>,
    keeps_trivia: bool,
}

impl<'t> Parser<'t> {
    /// Parses `text` to all its trees.
    pub fn parse_forest(&mut self, text: impl AsRef<[u8]>) -> Result<Forest<'t>, ParseError> {
        let mut builder = ForestBuilder::new(self.table());
        self.parse(text, &mut builder)?;
        builder.finish().ok_or_else(|| ParseError::new(ErrorKind::BadTable, 0..0))
    }
}

impl<'t> ForestBuilder<'t> {
    /// A builder for parses with `table`.
    pub fn new(table: &'t Table<'t>) -> Self {
        let forest = Forest::empty(table.with_conflicts());
        ForestBuilder { forest, stack: Vec::new(), packed: Vec::new(), keeps_trivia: false }
    }

    /// Also keeps comments and blanks, which the forest's trees then have.
    #[must_use]
    pub fn keep_trivia(mut self) -> Self {
        self.keeps_trivia = true;
        self
    }

    /// The forest of the last parse. There is none unless that left one phrase, as an accepted input does.
    pub fn finish(&mut self) -> Option<Forest<'t>> {
        let empty = Forest::empty(self.forest.table);
        let (forest, stack) = (core::mem::replace(&mut self.forest, empty), core::mem::take(&mut self.stack));
        let [(root @ ..TOKEN, _)] = stack[..] else { return None };
        Some(Forest { root, ..forest })
    }

    /// Takes back a forest that is no longer needed, so that the next parse can use its memory.
    pub fn recycle(&mut self, forest: Forest<'_>) {
        (self.forest.nodes, self.forest.children, self.forest.tokens) = (forest.nodes, forest.children, forest.tokens);
        self.begin(self.forest.start);
    }

    #[cold]
    fn too_large(&self) -> ParseError {
        let end = self.forest.end_before(self.forest.tokens.len() as u32);
        ParseError::new(ErrorKind::TooLarge, end..end)
    }
}

impl Sink for ForestBuilder<'_> {
    type Error = ParseError;

    fn begin(&mut self, start: Start) {
        let forest = &mut self.forest;
        (forest.start, forest.is_ambiguous) = (start, false);
        forest.nodes.clear();
        forest.children.clear();
        forest.tokens.clear();
        forest.missing.clear();
        forest.skipped.clear();
        forest.trivia.clear();
        self.stack.clear();
    }

    #[inline(always)]
    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        let index = self.forest.tokens.len() as u32;
        let (Ok(end), ..OLD) = (u32::try_from(token.end), index) else { return Err(self.too_large()) };
        self.forest.tokens.push(Leaf { kind: token.kind, start: token.start.min(token.end) as u32, end });
        self.stack.push((TOKEN + index, index));
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        let Forest { nodes, children, tokens, .. } = &mut self.forest;
        let (id, first_child, to) = (nodes.len() as u32, children.len() as u32, tokens.len() as u32);
        if id | first_child >= OLD {
            return Err(self.too_large());
        }
        let head = production.0 & (OLD - 1);
        if let (1, Some(top)) = (length, self.stack.last_mut()) {
            children.push(core::mem::replace(&mut top.0, id));
            nodes.push(Node { head, from: top.1, to, first_child, children: 1 });
            return Ok(());
        }
        let base = self.stack.len().saturating_sub(length);
        let from = self.stack.get(base).map_or(to, |&(_, from)| from);
        children.extend(self.stack[base..].iter().map(|&(child, _)| child));
        nodes.push(Node { head, from, to, first_child, children: (self.stack.len() - base) as u32 });
        self.stack.truncate(base);
        self.stack.push((id, from));
        Ok(())
    }

    fn missing(&mut self, token: Token) -> Result<(), ParseError> {
        self.forest.missing.push(self.forest.tokens.len() as u32);
        self.shift(token)
    }

    fn skipped(&mut self, token: Token) -> Result<(), ParseError> {
        self.forest.skipped.push((self.forest.tokens.len() as u32, token));
        Ok(())
    }

    fn discard(&mut self, count: usize) {
        let Some((_, from)) = self.stack.drain(self.stack.len().saturating_sub(count)..).next() else { return };
        let forest = &mut self.forest;
        for index in from..forest.tokens.len() as u32 {
            if forest.missing.binary_search(&index).is_err() {
                forest.skipped.push((from, forest.token(index)));
            }
        }
        let later = forest.skipped.iter().rev().take_while(|&&(before, _)| before >= from).count();
        let first = forest.skipped.len() - later;
        forest.skipped[first..].iter_mut().for_each(|(before, _)| *before = from);
        forest.skipped[first..].sort_unstable_by_key(|(_, token)| token.start);
        forest.missing.truncate(forest.missing.partition_point(|&index| index < from));
        forest.tokens.truncate(from as usize);
    }

    #[inline(always)]
    fn trivia(&mut self, token: Token) {
        if self.keeps_trivia {
            self.forest.trivia.push(token);
        }
    }

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        self.keeps_trivia
    }

    fn choices(&mut self, choices: Option<&Derivations>) -> Result<(), ParseError> {
        let Some(derivations) = choices else {
            self.stack.iter_mut().rev().zip(self.packed.iter().rev()).for_each(|(entry, &packed)| entry.0 = packed);
            return Ok(());
        };
        let room = OLD as usize - self.forest.nodes.len().max(self.forest.children.len()).min(OLD as usize);
        if self.stack.len() + 1 != derivations.first_level as usize {
            return Err(ParseError::new(ErrorKind::BadTable, 0..0));
        }
        if 2 * derivations.len() + derivations.children.len() >= room {
            return Err(self.too_large());
        }
        self.forest.is_ambiguous = true;
        self.packed = Import::new(derivations, &mut self.forest, &self.stack).run();
        Ok(())
    }
}

/// Copies the derivations that the surviving stack leads to.
struct Import<'a, 't> {
    derivations: &'a Derivations,
    forest: &'a mut Forest<'t>,
    stack: &'a [(u32, u32)],
    /// The node for each phrase or part that has been met.
    nodes: Vec<u32>,
    /// Those that are still to be filled.
    pending: Vec<Ref>,
    children: Vec<Ref>,
}

impl<'a, 't> Import<'a, 't> {
    fn new(derivations: &'a Derivations, forest: &'a mut Forest<'t>, stack: &'a [(u32, u32)]) -> Self {
        let nodes = alloc::vec![NONE; derivations.len()];
        Import { derivations, forest, stack, nodes, pending: Vec::new(), children: Vec::new() }
    }

    fn run(mut self) -> Vec<u32> {
        let (derivations, first) = (self.derivations, self.forest.children.len());
        self.children.clone_from(&derivations.roots);
        self.add_children(self.index_at(derivations.last_level));
        let (roots, mut survivors) = (self.forest.children.split_off(first), Vec::new());
        while let Some(phrase) = self.pending.pop() {
            derivations.survivors(&self.forest.table.general, phrase, &mut survivors);
            let id = self.nodes[phrase as usize] as usize;
            if let [only] = survivors[..] {
                self.forest.nodes[id] = self.derive(only, self.forest.nodes[id]);
                continue;
            }
            let (blank, first_reading) = (self.forest.nodes[id], self.forest.nodes.len());
            self.forest.nodes.resize(first_reading + survivors.len(), blank);
            for (index, &derivation) in survivors.iter().enumerate() {
                self.forest.nodes[first_reading + index] = self.derive(derivation, blank);
            }
            let head = if derivations.is_part(phrase) { SPLIT } else { CHOICE };
            let (first_child, children) = (self.forest.children.len() as u32, survivors.len() as u32);
            self.forest.children.extend((first_reading as u32..).take(survivors.len()));
            self.forest.nodes[id] = Node { head, first_child, children, ..blank };
        }
        roots
    }

    /// The index of the token that starts at `level`.
    fn index_at(&self, level: u32) -> u32 {
        let later = self.forest.tokens.len() as u32 + level.saturating_sub(self.derivations.first_level);
        self.stack.get(level as usize).map_or(later, |&(_, from)| from)
    }

    /// `blank` with the production and the children of `derivation`. A part with no rival is spliced in.
    fn derive(&mut self, derivation: Ref, blank: Node) -> Node {
        let derivations = self.derivations;
        self.children.clear();
        self.children.extend(derivations.children_of(derivation));
        while let Some(part) = self.children.pop_if(|last| derivations.is_part(*last) && !derivations.is_packed(*last))
        {
            self.children.extend(derivations.children_of(part));
        }
        let head = if derivations.is_part(derivation) { PART } else { derivations.production(derivation).0 };
        let first_child = self.forest.children.len() as u32;
        self.add_children(blank.to);
        Node { head, first_child, children: self.children.len() as u32, ..blank }
    }

    /// Appends `children`, the last of which ends before the token `to`.
    fn add_children(&mut self, to: u32) {
        for (index, &child) in self.children.iter().enumerate() {
            let start = |child: Ref| self.index_at(self.derivations.level(child));
            let id = match child {
                derivations::TOKEN.. => TOKEN + start(child),
                OLD.. => self.stack[(child - OLD - 1) as usize].0,
                _ if self.nodes[child as usize] != NONE => self.nodes[child as usize],
                _ => {
                    let (from, to) = (start(child), self.children.get(index + 1).map_or(to, |&next| start(next)));
                    self.nodes[child as usize] = self.forest.nodes.len() as u32;
                    self.forest.nodes.push(Node { head: PART, from, to, first_child: 0, children: 0 });
                    self.pending.push(child);
                    self.nodes[child as usize]
                }
            };
            self.forest.children.push(id);
        }
    }
}
