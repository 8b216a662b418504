//! Makes one token of a lexical phrase that a scannerless parser has read in parts.

use super::TreeBuilder;
use super::entry::{Entry, MISSING, SKIPPED};
use crate::{Kind, ParseError};

impl TreeBuilder<'_> {
    /// All the entries from `first` on become a token of `kind`, or trivia if it is of that kind.
    #[inline(never)]
    pub(super) fn merge(&mut self, kind: Kind, mut first: u32) -> Result<(), ParseError> {
        let table = self.tree.table;
        if let Some(run) = self.skipped_runs.last().filter(|run| run.end > first) {
            // Skipped words stay, so they cut the phrase. Its earlier parts stay too, unless they are layout.
            first = if table.is_trivia(kind) { self.lift_layout(kind, first) } else { run.end };
        }
        let entries = &mut self.tree.entries;
        let parts = entries.get(first as usize..).unwrap_or_default();
        // An empty token lies before any layout.
        let first_token = parts.iter().find(|entry| table.is_token(entry.kind()) && entry.first < entry.end);
        let mut merged = Entry::new(kind, first_token.map_or(self.last_end, |token| token.first), self.last_end);
        if first_token.is_none() && parts.iter().any(|entry| entry.head & MISSING != 0) {
            merged.head |= MISSING;
        }
        entries.truncate(first as usize);
        if table.is_trivia(kind) {
            self.last_end = entries.last().map_or(0, |before| before.end);
            self.keep_layout(merged);
        } else {
            self.append(merged)?;
        }
        self.claimed = self.tree.entries.len() as u32;
        Ok(())
    }

    /// Makes trivia of the tokens from `first` on that are not skipped, and gives the index after those that are.
    #[cold]
    fn lift_layout(&mut self, kind: Kind, first: u32) -> u32 {
        let index = self.skipped_runs.partition_point(|run| run.end <= first);
        let leading = self.skipped_runs.drain(index..).next().filter(|run| run.start <= first).unwrap_or(first..first);
        for entry in self.tree.entries.split_off((leading.end as usize).min(self.tree.entries.len())) {
            if entry.head & SKIPPED != 0 {
                self.tree.entries.push(entry);
            } else if self.tree.table.is_token(entry.kind()) {
                self.keep_layout(Entry::new(kind, entry.first, entry.end));
            }
        }
        let end = self.tree.entries.len() as u32;
        self.skipped_runs.push(leading.start..end);
        end
    }

    fn keep_layout(&mut self, layout: Entry) {
        if self.keeps_trivia && layout.first < layout.end {
            // The blanks between skipped words have come before the layout that is around them.
            let later = self.tree.trivia.iter().rev().take_while(|other| other.first > layout.first).count();
            self.tree.trivia.insert(self.tree.trivia.len() - later, layout);
        }
    }
}
