//! Makes one token of a lexical phrase that a scannerless parser has read in parts.

use super::TreeBuilder;
use super::entry::Entry;
use crate::{Kind, ParseError};

impl TreeBuilder<'_> {
    /// All the entries from `first` on become a token of `kind`, or trivia if it is of that kind.
    #[inline(never)]
    pub(super) fn merge(&mut self, kind: Kind, first: u32) -> Result<(), ParseError> {
        let (table, entries) = (self.tree.table, &mut self.tree.entries);
        // An empty token lies before any layout.
        let first_token =
            entries.iter().skip(first as usize).find(|entry| table.is_token(entry.kind()) && entry.first < entry.end);
        let merged = Entry::new(kind, first_token.map_or(self.last_end, |token| token.first), self.last_end);
        entries.truncate(first as usize);
        if table.is_trivia(kind) {
            self.last_end = entries.last().map_or(0, |before| before.end);
            self.tree.trivia.extend((self.keeps_trivia && merged.first < merged.end).then_some(merged));
        } else {
            self.append(merged)?;
        }
        self.claimed = self.tree.entries.len() as u32;
        Ok(())
    }
}
