//! Tells a sink one tree of a forest.

use alloc::vec::Vec;

use super::{Forest, Phrase, TOKEN};
use crate::{ErrorKind, ParseError, Production, Sink, Tree, TreeBuilder};

/// Beyond two for each node, this many phrases with no token between them mean that a tree is as good as endless.
const MOST_IN_A_ROW: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Task {
    Visit(u32),
    Reduce(Production, u32),
    /// An ambiguous phrase is no longer around what is visited.
    Leave(u32),
}

/// The trees of a [`Forest`], each built when it is asked for.
#[derive(Clone, Debug)]
pub struct Trees<'a, 't> {
    forest: &'a Forest<'t>,
    /// The readings that the next tree takes, in the order in which it meets ambiguities. `None` after the last tree.
    turns: Option<Vec<usize>>,
}

impl<'t> Forest<'t> {
    /// Its first tree, which is the one that [`Parser::parse_tree`](crate::Parser::parse_tree) gives.
    pub fn tree(&self) -> Result<Tree<'t>, ParseError> {
        self.tree_with(|_| 0)
    }

    /// The tree that `choose` picks, as in [`replay`](Self::replay).
    pub fn tree_with<'a>(&'a self, choose: impl FnMut(Phrase<'a>) -> usize) -> Result<Tree<'t>, ParseError> {
        let mut builder = self.tree_builder();
        self.replay(&mut builder, choose)?;
        Ok(builder.finish())
    }

    pub(super) fn tree_builder(&self) -> TreeBuilder<'t> {
        if self.keeps_trivia { TreeBuilder::new(self.table).keep_trivia() } else { TreeBuilder::new(self.table) }
    }

    /// Every tree. Where cycles make them endless, it gives those in which a phrase that lies inside itself has its
    /// first reading.
    pub fn trees(&self) -> Trees<'_, 't> {
        Trees { forest: self, turns: Some(Vec::new()) }
    }

    /// Tells `sink` one tree, as a parser would. Any trivia comes first.
    ///
    /// `choose` gets each ambiguous phrase of that tree, from the top down and from left to right, and gives the index
    /// of a [reading](Phrase::readings). One that is too high means the first. It is not asked again about a phrase that
    /// lies inside itself, so the tree is finite.
    pub fn replay<'a, S: Sink>(
        &'a self,
        sink: &mut S,
        mut choose: impl FnMut(Phrase<'a>) -> usize,
    ) -> Result<(), S::Error> {
        sink.begin(self.start);
        self.trivia.iter().for_each(|&token| sink.trivia(token));
        let mut is_around = alloc::vec![false; if self.is_ambiguous { self.nodes.len() } else { 0 }];
        let (mut tasks, mut in_a_row) = (Vec::from([Task::Visit(self.root)]), 0);
        while let Some(task) = tasks.pop() {
            let mut expand = |production: Production, children: &[u32], leaves: Option<u32>| {
                tasks.extend(leaves.map(Task::Leave));
                tasks.push(Task::Reduce(production, children.len() as u32));
                tasks.extend(children.iter().rev().map(|&child| Task::Visit(child)));
            };
            in_a_row += usize::from(matches!(task, Task::Visit(_)));
            match task {
                Task::Reduce(production, length) => sink.reduce(production, length as usize)?,
                Task::Leave(phrase) => is_around[phrase as usize] = false,
                Task::Visit(token @ TOKEN..) => {
                    self.tell_token(token - TOKEN, sink)?;
                    in_a_row = 0;
                }
                Task::Visit(phrase) if in_a_row > 2 * self.nodes.len() + MOST_IN_A_ROW => {
                    return Err(ParseError::new(ErrorKind::Endless, Phrase::new(self, phrase).span()).into());
                }
                Task::Visit(id) if self.has_choice(id) => {
                    let phrase = Phrase::new(self, id);
                    let is_new = !core::mem::replace(&mut is_around[id as usize], true);
                    let chosen = phrase.readings().nth(if is_new { choose(phrase) } else { 0 });
                    if let Some(reading) = chosen.or_else(|| phrase.readings().next()) {
                        expand(reading.production(), &reading.children, is_new.then_some(id));
                    }
                }
                Task::Visit(id) => expand(Production(self.nodes[id as usize].head), self.children_of(id), None),
            }
        }
        self.tell_skipped(self.tokens.len() as u32, sink)
    }

    #[inline(always)]
    pub(super) fn tell_token<S: Sink>(&self, index: u32, sink: &mut S) -> Result<(), S::Error> {
        if !self.skipped.is_empty() {
            self.tell_skipped(index, sink)?;
        }
        if self.missing.binary_search(&index).is_ok() {
            sink.missing(self.token(index))
        } else {
            sink.shift(self.token(index))
        }
    }

    /// Those right before the token with this index.
    pub(super) fn tell_skipped<S: Sink>(&self, index: u32, sink: &mut S) -> Result<(), S::Error> {
        let later = &self.skipped[self.skipped.partition_point(|&(before, _)| before < index)..];
        later.iter().take_while(|&&(before, _)| before == index).try_for_each(|&(_, token)| sink.skipped(token))
    }
}

impl<'t> Iterator for Trees<'_, 't> {
    type Item = Result<Tree<'t>, ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut turns, mut met) = (self.turns.take()?, Vec::new());
        let tree = self.forest.tree_with(|phrase| {
            met.push(phrase);
            turns.get(met.len() - 1).copied().unwrap_or(0)
        });
        turns.resize(met.len(), 0);
        while let Some((turn, phrase)) = turns.pop().zip(met.pop()) {
            if phrase.readings().nth(turn + 1).is_some() {
                turns.push(turn + 1);
                self.turns = Some(turns);
                break;
            }
        }
        Some(tree)
    }
}
