//! Lets recovery try patches on the stacks that are stuck.

use alloc::vec::Vec;

use super::arrivals::Arrival;
use super::{Job, Reader, Stop};
use crate::derivations::{NONE, TOKEN};
use crate::general::Rivals;
use crate::general::level::Engine;
use crate::parser::forks::{Agreement, Reading};
use crate::parser::mending::{ACCEPTED, Mending, Patch, Progress};
use crate::parser::overlay::Overlay;
use crate::{Kind, ParseError, Start, Token};

/// Scanning so many bytes is one unit of work.
const BYTES_FOR_A_UNIT: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Mender {
    stuck: Vec<Arrival>,
    /// Whether the stacks have been sent on by a patch, and not by an agreement.
    is_patched: bool,
    work: usize,
}

impl Reader {
    /// Sends the stuck stacks on, if they take what is inserted.
    fn patch(&mut self, engine: &mut Engine, job: &Job<'_>, Patch { inserted, at, resume_at }: Patch<'_>) -> bool {
        let seen = Default::default();
        self.here.clone_from(&self.mender.stuck);
        for kind in inserted {
            engine.go_to_offset(at);
            let scene = job.scene(&self.slots, core::slice::from_ref(kind), None, &seen);
            if engine.step_from(scene, self.here.iter().map(|arrival| arrival.top), job.limit).is_err()
                || engine.shifts.is_empty()
            {
                return false;
            }
            let value = TOKEN + engine.derivations.scanned.len() as u32;
            engine.derivations.scanned.push(Token::new(*kind, at..at));
            // It takes a level and no text. So levels no longer give offsets, and a forest cannot use them.
            engine.derivations.first_level += 1;
            self.here.clear();
            self.here.extend(engine.shifts.iter().map(|&shift| Arrival::shifted(shift, value, *kind, at)));
        }
        self.found.clear();
        self.arrivals.clear();
        self.furthest.clear();
        self.here.iter().for_each(|&arrival| self.arrivals.push(Arrival { at: resume_at, ..arrival }));
        true
    }

    fn charge(&mut self, job: &Job<'_>, derivations: usize) {
        self.mender.work += 1 + derivations + job.scanned_bytes.get() / BYTES_FOR_A_UNIT;
    }
}

impl Mending for Rivals {
    fn advance(&mut self, reading: Reading<'_>, start: Option<Start>) -> Result<Progress<'_>, ParseError> {
        let (engine, reader) = (self.engine.get_mut(), &mut self.reader);
        // The sooner the stacks agree, the fewer choices lie around a repair.
        let job = Job { stretch: 0, ..Job::new(reading, self.limit)? };
        if !core::mem::take(&mut reader.mender.is_patched) || start.is_some() {
            reader.resume(engine, &job, start)?;
        }
        let known = engine.derivations.len();
        let stop = reader.run(engine, &job).map_err(|(cause, at)| job.refusal(cause, at))?;
        if stop == Stop::Stuck {
            reader.charge(&job, engine.derivations.len() - known);
            reader.mender.stuck.clone_from(&reader.furthest);
            return Ok(Progress::Stuck(reader.furthest_offset()));
        }
        reader.charge(&job, 0);
        let (agreement, tokens) = self.agree(&job, stop == Stop::Accepted)?;
        Ok(Progress::Agreed(agreement, tokens))
    }

    fn explain(&mut self, reading: Reading<'_>, is_thorough: bool) -> Result<ParseError, ParseError> {
        let (engine, job) = (self.engine.get_mut(), Job::new(reading, self.limit)?);
        let (error, work) = self.reader.failure(engine, &job, is_thorough);
        self.reader.charge(&job, work);
        Ok(error)
    }

    fn reach(&mut self, reading: Reading<'_>, patch: Patch<'_>, horizon: usize, fuel: usize) -> Option<usize> {
        let (engine, reader) = (self.engine.get_mut(), &mut self.reader);
        let (mark, known) = (engine.mark(), engine.derivations.len());
        let (first_level, tokens) = (engine.derivations.first_level, engine.derivations.scanned.len());
        let limit = self.limit.min(known.saturating_add(fuel));
        let job = Job { stretch: usize::MAX, horizon, ..Job::new(reading, limit).ok()? };
        let reach = reader.patch(engine, &job, patch).then(|| match reader.run(engine, &job) {
            Ok(Stop::Accepted) => ACCEPTED,
            _ => reader.furthest_offset(),
        });
        reader.charge(&job, reader.mender.stuck.len() + engine.derivations.len() - known);
        engine.go_back(mark);
        engine.derivations.first_level = first_level;
        engine.derivations.scanned.truncate(tokens);
        reach
    }

    fn apply(&mut self, reading: Reading<'_>, patch: Patch<'_>) -> bool {
        let Ok(job) = Job::new(reading, self.limit) else { return false };
        self.reader.mender.is_patched = self.reader.patch(self.engine.get_mut(), &job, patch);
        self.reader.mender.is_patched
    }

    fn abandon(&mut self, reading: Reading<'_>) -> Result<(Agreement<'_>, &[Token]), ParseError> {
        let engine = self.engine.get_mut();
        engine.derivations.roots.clear();
        if let Some(Arrival { top, .. }) = self.reader.mender.stuck.first().filter(|first| first.top.value != NONE) {
            engine.derivations.roots.push(top.value);
            Reader::take_stack(engine, top.below);
        }
        self.agree(&Job::new(reading, self.limit)?, true)
    }

    fn stuck_stacks(&self, most: usize) -> (&[u32], Vec<Overlay>) {
        let (engine, stuck, mut found) = (self.engine.borrow(), &self.reader.mender.stuck, Vec::new());
        for Arrival { top, .. } in stuck {
            let most = most.min(found.len() + most.div_ceil(stuck.len()));
            match top.value {
                NONE => found.push(Overlay { head_state: top.state, ..Overlay::default() }),
                _ => engine.graph.some_stacks(top.state, top.below, most, &mut found),
            }
        }
        (&self.reader.slots, found)
    }

    fn next_word(&mut self, reading: Reading<'_>, at: usize) -> Option<Token> {
        let (job, mut layout_ends) = (Job::new(reading, self.limit).ok()?, Vec::new());
        job.layout_ends(at, &mut layout_ends);
        // Layout that nests is not the scanner's to pass over.
        let start = layout_ends.pop().unwrap_or_else(|| job.text.len() - job.text[at..].trim_ascii_start().len());
        let word = job.word_at(start).unwrap_or_else(|| Token::new(Kind::END, start..job.end_of_character(start)));
        self.reader.charge(&job, 0);
        (start < job.text.len()).then_some(word)
    }

    fn take_work(&mut self) -> usize {
        core::mem::take(&mut self.reader.mender.work)
    }
}
