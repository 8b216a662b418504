//! A forest as one tree, with a node for each ambiguity. Shared phrases are written out each time.

use alloc::vec::Vec;

use super::{Forest, Phrase, Reading, TOKEN};
use crate::format::mark;
use crate::{ErrorKind, Kind, ParseError, Production, Sink, Tree, TreeBuilder};

#[derive(Clone, Copy)]
enum Task {
    /// A child, and the phrase on its left edge that has been written before the ambiguity.
    Visit(u32, Option<u32>),
    Reduce(Production, u32),
    /// A reading starts after this offset.
    Rewind(usize),
    EndReading,
    /// The phrase, the number of its readings, and whether their common start lies before them.
    EndAmbiguity(u32, usize, bool),
    Leave(u32),
}

struct Writer<'a, 't> {
    forest: &'a Forest<'t>,
    builder: TreeBuilder<'t>,
    /// `AMB`, `SEQ` and `cycle`.
    kinds: [Kind; 3],
    tasks: Vec<Task>,
    is_around: Vec<bool>,
    work_left: usize,
}

/// Phrases that make no node count against the limit too, at this many for a node.
const WORK_FOR_A_NODE: usize = 16;

impl<'t> Forest<'t> {
    /// One tree that has them all, in [three more kinds](crate::Table::forest_kinds) of node. The children of an `AMB`
    /// are readings. A reading that is not one node, such as some items of a list, is in a `SEQ`. A phrase inside itself
    /// is a `cycle`, whose child is an empty node of the phrase's kind if it has one.
    ///
    /// It can be far larger than the forest, and is refused once it has `limit` nodes more. A token comes once for each
    /// reading.
    pub fn tree_with_ambiguities(&self, limit: usize) -> Result<Tree<'t>, ParseError> {
        let Some(kinds) = self.table.forest_kinds().filter(|_| self.is_ambiguous) else { return self.tree() };
        let limit = limit.saturating_add(self.nodes.len() + self.tokens.len() + self.skipped.len());
        let mut writer = Writer {
            forest: self,
            builder: self.tree_builder(),
            kinds,
            tasks: Vec::from([Task::Visit(self.root, None)]),
            is_around: alloc::vec![false; self.nodes.len()],
            work_left: limit.saturating_mul(WORK_FOR_A_NODE),
        };
        writer.builder.begin(self.start);
        self.trivia.iter().for_each(|&token| writer.builder.trivia(token));
        while let Some(task) = writer.tasks.pop() {
            writer.work_left = writer.work_left.saturating_sub(1);
            if writer.work_left == 0 || writer.builder.node_count() > limit {
                let outermost = self.ambiguities().into_iter().find(|phrase| writer.is_around[phrase.index()]);
                return Err(ParseError::new(ErrorKind::TooAmbiguous, outermost.unwrap_or(self.root()).span()));
            }
            writer.perform(task)?;
        }
        self.tell_skipped(self.tokens.len() as u32, &mut writer.builder)?;
        Ok(writer.builder.finish())
    }

    /// The first child, if the production makes no node and leaves that phrase as it is.
    fn spliced_start(&self, production: Production, children: &[u32]) -> Option<u32> {
        let shape = self.table.shapes.of(production);
        let is_plain = shape.node.is_none() && (!shape.has_marks() || self.table.shapes.mark(shape, 0) == mark::NONE);
        children.first().copied().filter(|&first| is_plain && first < TOKEN)
    }

    /// The phrase that all the readings start with, as the earlier items of a list.
    fn common_start(&self, readings: &[Reading<'_>]) -> Option<u32> {
        let start = |reading: &Reading<'_>| self.spliced_start(reading.production(), &reading.children);
        let mut starts: Vec<u32> = readings.iter().map(start).collect::<Option<_>>()?;
        for _ in 0..self.nodes.len() {
            if starts.iter().all(|&start| start == starts[0]) {
                return Some(starts[0]);
            }
            let longest = starts.iter_mut().max_by_key(|start| Phrase::new(self, **start).span().end)?;
            let production =
                Some(Production(self.nodes[*longest as usize].head)).filter(|_| !self.has_choice(*longest))?;
            *longest = self.spliced_start(production, self.children_of(*longest))?;
        }
        None
    }
}

impl Writer<'_, '_> {
    fn perform(&mut self, task: Task) -> Result<(), ParseError> {
        let (forest, [ambiguity, sequence, cycle]) = (self.forest, self.kinds);
        match task {
            Task::Visit(token @ TOKEN.., _) => forest.tell_token(token - TOKEN, &mut self.builder)?,
            Task::Visit(phrase, written) if written == Some(phrase) => self.builder.gather(None, 0)?,
            Task::Visit(phrase, _) if self.is_around[phrase as usize] => {
                self.builder.gather(Phrase::new(forest, phrase).readings().find_map(|reading| reading.kind()), 0)?;
                self.builder.gather(Some(cycle), 1)?;
            }
            Task::Visit(phrase, _) if forest.has_choice(phrase) => {
                let is_text = |reading: &Reading<'_>| forest.table.renamed_kind(reading.production()).is_some();
                match Phrase::new(forest, phrase)
                    .readings()
                    .next()
                    .filter(|first| forest.table.is_scannerless() && is_text(first))
                {
                    Some(first) => self.expand(first.production(), &first.children, None),
                    None => self.open_ambiguity(phrase),
                }
            }
            Task::Visit(phrase, written) => {
                self.is_around[phrase as usize] = true;
                self.tasks.push(Task::Leave(phrase));
                self.expand(Production(forest.nodes[phrase as usize].head), forest.children_of(phrase), written);
            }
            Task::Reduce(production, length) => self.builder.reduce(production, length as usize)?,
            Task::Rewind(offset) => self.builder.rewind(offset),
            Task::EndReading => self.builder.make_one(sequence, ambiguity)?,
            Task::EndAmbiguity(phrase, readings, has_common_start) => {
                self.builder.rewind(Phrase::new(forest, phrase).span().end);
                self.builder.gather(Some(ambiguity), readings)?;
                self.builder.gather(None, 1 + usize::from(has_common_start))?;
            }
            Task::Leave(phrase) => self.is_around[phrase as usize] = false,
        }
        Ok(())
    }

    fn expand(&mut self, production: Production, children: &[u32], written: Option<u32>) {
        self.tasks.push(Task::Reduce(production, children.len() as u32));
        let visit = |(index, &child): (usize, &u32)| Task::Visit(child, written.filter(|_| index == 0));
        self.tasks.extend(children.iter().enumerate().rev().map(visit));
    }

    fn open_ambiguity(&mut self, phrase: u32) {
        let forest = self.forest;
        let readings: Vec<_> =
            Phrase::new(forest, phrase).readings().take(self.work_left / WORK_FOR_A_NODE + 1).collect();
        self.work_left = self.work_left.saturating_sub(readings.len() * WORK_FOR_A_NODE);
        self.is_around[phrase as usize] = true;
        let common = forest.common_start(&readings).filter(|&common| !self.is_around[common as usize]);
        let start =
            common.map_or(Phrase::new(forest, phrase).span().start, |common| Phrase::new(forest, common).span().end);
        self.tasks.extend([Task::Leave(phrase), Task::EndAmbiguity(phrase, readings.len(), common.is_some())]);
        for reading in readings.iter().rev() {
            self.tasks.push(Task::EndReading);
            self.expand(reading.production(), &reading.children, common);
            self.tasks.push(Task::Rewind(start));
        }
        self.tasks.extend(common.map(|common| Task::Visit(common, None)));
    }
}
