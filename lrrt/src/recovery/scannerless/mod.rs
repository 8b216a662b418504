//! One parse with recovery, on a table that has no lexer.
//!
//! There is no list of tokens to edit. So a repair inserts terminals, and skips *words*: the longest terminal at a place,
//! or else a character. As in a [session](super::session), work is paid from an allowance that the text adds to.

mod search;
mod telling;

use alloc::vec::Vec;

use telling::Teller;

use super::forking::MOST_STACKS;
use super::trial::Ground;
use super::{Edit, Repair, completion};
use crate::parser::forks::Reading;
use crate::parser::mending::{ACCEPTED, Mending, Patch, Progress};
use crate::{ErrorKind, Kind, ParseError, Parser, Position, Sink, Token};

const ALLOWANCE: isize = 4_000_000;
const ALLOWANCE_FOR_EACH_BYTE: isize = 10;

struct Recovery<'a> {
    stacks: &'a mut dyn Mending,
    reading: Reading<'a>,
    /// The terminals that a search may insert.
    insertable: Vec<Kind>,
    teller: Teller,
    repairs: Vec<Repair>,
    allowance: isize,
    /// The text up to here has added to the allowance.
    paid_until: usize,
    /// The offset of the last error, and its place.
    place: (usize, Position),
}

impl Parser<'_> {
    pub(super) fn recover_scannerless<S: Sink>(&mut self, text: &[u8], sink: &mut S) -> Result<Vec<Repair>, S::Error> {
        self.reset();
        let (table, mut start) = (self.driver.table, Some(self.driver.start));
        let stacks = self.driver.stacks.as_mut().ok_or_else(|| ParseError::new(ErrorKind::NeedsGeneral, 0..0))?;
        let mut recovery = Recovery {
            stacks: stacks.mending(),
            reading: Reading { table, text, depth_limit: self.driver.stack.limit },
            insertable: table.listed_terminals().skip(1).collect(),
            teller: Teller::new(table),
            repairs: Vec::new(),
            allowance: ALLOWANCE,
            paid_until: 0,
            place: (0, Position::START),
        };
        sink.begin(self.driver.start);
        loop {
            let (agreement, tokens) = match recovery.stacks.advance(recovery.reading, start.take())? {
                Progress::Agreed(agreement, tokens) => (agreement, tokens),
                Progress::Stuck(at) => match recovery.repair(at)? {
                    true => continue,
                    false => recovery.stacks.abandon(recovery.reading)?,
                },
            };
            recovery.teller.tell(&agreement, tokens, sink)?;
            if agreement.stack.is_none() {
                recovery.teller.finish(text.len(), sink)?;
                return Ok(recovery.repairs);
            }
        }
    }
}

impl Recovery<'_> {
    /// Reports the error of the stacks that are stuck at `at`, and says whether they can go on.
    fn repair(&mut self, mut at: usize) -> Result<bool, ParseError> {
        self.settle_up(at);
        if self.repairs.is_empty() {
            self.allowance = ALLOWANCE;
        }
        self.report()?;
        let mut is_first_try = true;
        loop {
            let word = if self.allowance > 0 { self.stacks.next_word(self.reading, at) } else { self.crude_word(at) };
            let Some(word) = word else { return Ok(self.complete(at)) };
            if let Some(plan) = self.search(at, word, is_first_try) {
                return Ok(self.follow(at, &plan.inserted, &plan.skipped));
            }
            self.skip(word);
            (at, is_first_try) = (word.end, false);
            self.settle_up(at);
        }
    }

    /// Takes the work that has been done from the allowance, and adds what the text up to `at` gives.
    fn settle_up(&mut self, at: usize) {
        let bytes = at.saturating_sub(self.paid_until);
        self.paid_until += bytes;
        let earned = (bytes as isize).saturating_mul(ALLOWANCE_FOR_EACH_BYTE);
        let rest = self.allowance.saturating_sub_unsigned(self.stacks.take_work());
        self.allowance = ALLOWANCE.min(rest.saturating_add(earned));
    }

    fn report(&mut self) -> Result<(), ParseError> {
        let error = self.stacks.explain(self.reading, self.allowance > ALLOWANCE / 4)?;
        let (known, offset) = (self.place.0, error.span().start.max(self.place.0));
        self.place = (offset, self.place.1.advance(self.reading.text, known..offset));
        self.repairs.push(Repair::new(error.at(self.place.1)));
        Ok(())
    }

    /// The text up to the next blank. Unlike scanning, this looks no further than it skips.
    fn crude_word(&self, at: usize) -> Option<Token> {
        let text = self.reading.text;
        let rest = text.get(at..)?.trim_ascii_start();
        let (start, length) =
            (text.len() - rest.len(), rest.iter().take_while(|byte| !byte.is_ascii_whitespace()).count());
        (length > 0).then(|| Token::new(Kind::END, start..start + length))
    }

    /// Ends a text that has no more words after `at`.
    fn complete(&mut self, at: usize) -> bool {
        let table = self.reading.table;
        let (slots, stacks) = self.stacks.stuck_stacks(MOST_STACKS);
        let (ground, trial) = Ground::under(table, slots, stacks);
        // What only layout has is not listed, but a comment may be open.
        let terminals: Vec<Kind> = (1..table.machine.terminals).map(Kind).collect();
        let shortest = completion::shortest(&terminals, ground, trial);
        // That search knows nothing of restrictions and rejects, and the grammar may have no layout at its end.
        let (text, reading) = (self.reading.text, self.reading);
        let blanks = [Token::new(Kind::END, at..text.len())];
        for (skipped, resume_at) in [(&[][..], at), (&blanks[..], text.len())] {
            if let Some(inserted) = &shortest
                && self.stacks.reach(reading, Patch { inserted, at, resume_at }, usize::MAX, usize::MAX)
                    == Some(ACCEPTED)
            {
                return self.follow(at, inserted, skipped);
            }
        }
        self.note(Edit::GiveUp);
        false
    }

    fn follow(&mut self, at: usize, inserted: &[Kind], skipped: &[Token]) -> bool {
        let resume_at = skipped.last().map_or(at, |word| word.end);
        if !self.stacks.apply(self.reading, Patch { inserted, at, resume_at }) {
            self.note(Edit::GiveUp);
            return false;
        }
        inserted.iter().for_each(|&kind| self.note(Edit::Insert(Token::new(kind, at..at))));
        skipped.iter().for_each(|&word| self.skip(word));
        true
    }

    fn skip(&mut self, word: Token) {
        self.teller.skipped.push_back(word);
        self.note(Edit::Delete(word));
    }

    fn note(&mut self, edit: Edit) {
        self.teller.has_edits = true;
        if let Some(repair) = self.repairs.last_mut() {
            repair.add(edit, self.reading.table);
        }
    }
}
