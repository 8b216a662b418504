//! Text in which the readings of each ambiguity are put in order, so that it does not depend on how they were found.

use std::ops::Range;

#[derive(Default)]
pub(super) struct Sorted {
    pub(super) text: Vec<u8>,
    /// The readings of each ambiguity that is open.
    open: Vec<Vec<Range<usize>>>,
}

impl Sorted {
    pub(super) fn is_in_ambiguity(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn open(&mut self) {
        self.open.push(Vec::new());
    }

    /// What has been written since `start` is a reading.
    pub(super) fn add_reading(&mut self, start: usize) {
        self.open.last_mut().into_iter().for_each(|readings| readings.push(start..self.text.len()));
    }

    /// One `separator` lies between each two readings.
    pub(super) fn close(&mut self, separator: u8) {
        let readings = self.open.pop().unwrap_or_default();
        let mut texts: Vec<&[u8]> = readings.iter().map(|range| &self.text[range.clone()]).collect();
        if !texts.is_sorted() {
            texts.sort_unstable();
            let joined = texts.join(&separator);
            self.text.splice(readings[0].start..readings[readings.len() - 1].end, joined);
        }
    }
}
