//! Looks for the few edits after which a scannerless parse gets furthest.

use alloc::vec::Vec;

use super::Recovery;
use crate::parser::mending::Patch;
use crate::{Kind, Token};

/// How many terminals are inserted and how many words skipped, in the order of trying. Of equals, the first wins.
const SHAPES: [(usize, usize); 9] = [(1, 0), (0, 1), (1, 1), (0, 2), (2, 0), (0, 3), (1, 2), (2, 1), (3, 0)];
/// The shapes after a word has been skipped because nothing helped.
const LATER_SHAPES: [(usize, usize); 2] = [(0, 0), (1, 0)];
/// The most work that one search does.
const FUEL: usize = 300_000;
/// A repair that lasts for so many bytes is taken at once.
const HORIZON: usize = 20_000;
/// One that lasts for so many has probably met another error. Only the first few shapes may still beat it.
const FAR_ENOUGH: usize = 200;
const FIRST_FEW: usize = 3;

pub(super) struct Plan {
    pub(super) inserted: Vec<Kind>,
    pub(super) skipped: Vec<Token>,
    reach: usize,
}

impl Recovery<'_> {
    /// The best plan at `at` with which some of the text parses. The next word is `first`.
    pub(super) fn search(&mut self, at: usize, first: Token, is_first_try: bool) -> Option<Plan> {
        let fuel = FUEL.min(usize::try_from(self.allowance / 8).ok()?);
        let (floor, horizon) = (self.allowance - fuel as isize, first.end.saturating_add(HORIZON));
        let (mut words, mut best) = (Vec::from([first]), None::<Plan>);
        // The insertions that the stacks take, by their length.
        let mut taken: Vec<Vec<Vec<Kind>>> = Vec::from([Vec::from([Vec::new()])]);
        let shapes = if is_first_try { &SHAPES[..] } else { &LATER_SHAPES };
        for (index, &(insertions, skips)) in shapes.iter().enumerate() {
            if index >= FIRST_FEW && best.as_ref().is_some_and(|best| best.reach > first.end + FAR_ENOUGH) {
                break;
            }
            if let Some(last) = words.last().filter(|_| words.len() == skips) {
                words.extend(self.stacks.next_word(self.reading, last.end));
            }
            let Some(skipped) = words.get(..skips) else { continue };
            let resume_at = skipped.last().map_or(at, |word| word.end);
            let next_start = words.get(skips).map_or(self.reading.text.len(), |word| word.start);
            // A new length is each shorter insertion with one more terminal.
            let is_new = insertions == taken.len();
            let (mut longer, endings) = (Vec::new(), if is_new { self.insertable.len() } else { 1 });
            for beginning in &taken[insertions - usize::from(is_new)] {
                for ending in 0..endings {
                    let Ok(fuel @ 1..) = usize::try_from(self.allowance - floor) else { return best };
                    let mut inserted = beginning.clone();
                    inserted.extend(is_new.then(|| self.insertable[ending]));
                    let reach =
                        self.stacks.reach(self.reading, Patch { inserted: &inserted, at, resume_at }, horizon, fuel);
                    self.settle_up(at);
                    let Some(reach) = reach else { continue };
                    if reach > best.as_ref().map_or(0, |best| best.reach).max(next_start) {
                        best = Some(Plan { inserted: inserted.clone(), skipped: skipped.to_vec(), reach });
                        if reach >= horizon {
                            return best;
                        }
                    }
                    longer.extend(is_new.then_some(inserted));
                }
            }
            taken.extend(is_new.then_some(longer));
        }
        best
    }
}
