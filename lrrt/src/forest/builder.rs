//! The sink that builds a forest.

use alloc::vec::Vec;

use super::import::{Import, Scratch};
use super::{Forest, LISTED, Leaf, Node, TOKEN};
use crate::derivations::Derivations;
use crate::{ErrorKind, ParseError, Parser, Production, Sink, Start, Table, Token};

/// Builds a [`Forest`], from text, tokens, a stream or a parse with recovery. [`Parser::parse_forest`] is the short way
/// to use it. To have a lexer hook too, give the parser a pair of sinks.
#[derive(Clone, Debug)]
pub struct ForestBuilder<'t> {
    pub(super) forest: Forest<'t>,
    /// Each entry of the parser's stack, with the index of its first token.
    pub(super) stack: Vec<(u32, u32)>,
    /// What takes the place of the top entries, once the first tree of some choices has been told.
    packed: Vec<u32>,
    scratch: Scratch,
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
        ForestBuilder {
            forest,
            stack: Vec::new(),
            packed: Vec::new(),
            scratch: Scratch::default(),
            keeps_trivia: false,
        }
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
        Some(Forest { root, keeps_trivia: self.keeps_trivia, ..forest })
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
        self.packed.clear();
    }

    #[inline(always)]
    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        let index = self.forest.tokens.len() as u32;
        let (Ok(end), ..LISTED) = (u32::try_from(token.end), index) else { return Err(self.too_large()) };
        self.forest.tokens.push(Leaf { kind: token.kind, start: token.start.min(token.end) as u32, end });
        self.stack.push((TOKEN + index, index));
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        let forest = &mut self.forest;
        let (id, to) = (forest.nodes.len() as u32, forest.tokens.len() as u32);
        if id | forest.children.len() as u32 >= LISTED {
            return Err(self.too_large());
        }
        let base = self.stack.len().saturating_sub(length);
        let from = self.stack.get(base).map_or(to, |&(_, from)| from);
        let children = forest.store(self.stack[base..].iter().map(|&(child, _)| child));
        forest.nodes.push(Node { head: production.0 & (LISTED - 1), from, to, children });
        self.stack.truncate(base);
        self.stack.push((id, from));
        Ok(())
    }

    #[cfg(feature = "fast")]
    #[inline(always)]
    fn take_run<J: crate::sink::Job>(&mut self, job: J) -> J::Output<ParseError> {
        let length = job.text().map(<[u8]>::len).filter(|&length| !self.keeps_trivia && u32::try_from(length).is_ok());
        let Some(length) = length else { return job.run(self) };
        let mut press = super::press::Press::new(self, length);
        let output = job.run(&mut press);
        press.finish();
        output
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
            self.stack.iter_mut().rev().zip(self.packed.drain(..).rev()).for_each(|(entry, packed)| entry.0 = packed);
            return Ok(());
        };
        let room = LISTED as usize - self.forest.nodes.len().max(self.forest.children.len()).min(LISTED as usize);
        if self.stack.len() + 1 != derivations.first_level as usize {
            return Err(ParseError::new(ErrorKind::BadTable, 0..0));
        }
        if 3 * derivations.len() + derivations.children.len() >= room {
            return Err(self.too_large());
        }
        self.forest.is_ambiguous = true;
        Import { derivations, forest: &mut self.forest, stack: &self.stack, scratch: &mut self.scratch }
            .run(&mut self.packed);
        Ok(())
    }
}
