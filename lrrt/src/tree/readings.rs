//! What a builder needs to put several readings of one text side by side.

use super::TreeBuilder;
use super::entry::{DROPPED, Entry, SKIPPED};
use crate::{Kind, ParseError};

impl TreeBuilder<'_> {
    pub(crate) fn node_count(&self) -> usize {
        self.tree.entries.len()
    }

    /// Goes on as if the last token had ended at `offset`.
    pub(crate) fn rewind(&mut self, offset: usize) {
        self.last_end = offset as u32;
    }

    /// Makes one entry of the top `count`, which is a node of `kind` if there is one.
    pub(crate) fn gather(&mut self, kind: Option<Kind>, count: usize) -> Result<(), ParseError> {
        let base = self.firsts.len().saturating_sub(count);
        let first = self.firsts.get(base).copied().unwrap_or(self.claimed);
        self.firsts.truncate(base);
        self.firsts.push(first);
        if let Some(kind) = kind {
            self.append(Entry::new(kind, first, self.last_end))?;
            self.claimed = self.tree.entries.len() as u32;
        }
        Ok(())
    }

    /// Puts the top entry in a `sequence` unless it is one node. If that is an `ambiguity`, its readings take its place.
    pub(crate) fn make_one(&mut self, sequence: Kind, ambiguity: Kind) -> Result<(), ParseError> {
        let first = self.firsts.last().copied().unwrap_or(0);
        let first_two = {
            let mut visible =
                self.tree.tops(first, self.claimed).filter(|(_, entry)| entry.head & (DROPPED | SKIPPED) == 0);
            (visible.next(), visible.next())
        };
        let (Some((index, only)), None) = first_two else { return self.gather(Some(sequence), 1) };
        if only.head == ambiguity.0 && only.first == first && index + 1 == self.claimed {
            self.tree.entries.pop();
            self.claimed -= 1;
        }
        Ok(())
    }
}
