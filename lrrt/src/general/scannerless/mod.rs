//! Scannerless parsing, after Visser. Terminals overlap and have many lengths, so stacks arrive at different offsets,
//! and at each all the terminals that match there are the lookahead at once.
//!
//! Where layout is regular, the table is that of the grammar without it: optional layout is an empty phrase, and the
//! lookahead is what comes after the layout. Reducing that phrase then carries a stack across.

mod arrivals;
mod failure;
#[cfg(feature = "recovery")]
mod mending;
mod scanner;

use alloc::vec::Vec;
use core::cell::Cell;

use arrivals::{Arrival, Arrivals};
use scanner::{LAYOUT, Scanner, TERMINALS};

use super::Rivals;
use super::level::{Ahead, Engine, Scene};
use crate::derivations::TOKEN;
use crate::parser::forks::{Agreement, Reading};
use crate::parser::overlay::Overlay;
use crate::table::{Action, General, Machine};
use crate::{ErrorKind, Kind, ParseError, Production, Start, Table, Token};

/// The sink is told once there are so many derivations and one stack, which keeps them in the processor's cache.
const STRETCH: usize = 2000;
/// An offset is a level, and levels are 32 bits.
const LONGEST_TEXT: usize = 1 << 31;

/// What one parse reads.
struct Job<'a> {
    table: &'a Table<'a>,
    scanner: Scanner<'a>,
    text: &'a [u8],
    limit: usize,
    depth_limit: usize,
    /// It stops at the first agreement after so many derivations, or else at the horizon.
    stretch: usize,
    horizon: usize,
    scanned_bytes: Cell<usize>,
}

impl<'a> Job<'a> {
    fn new(Reading { table, text, depth_limit }: Reading<'a>, limit: usize) -> Result<Self, ParseError> {
        let scanner = Scanner::new(table.scanner).ok_or_else(|| ParseError::new(ErrorKind::BadTable, 0..0))?;
        if text.len() >= LONGEST_TEXT {
            return Err(ParseError::new(ErrorKind::TooLarge, LONGEST_TEXT..LONGEST_TEXT));
        }
        Ok(Job {
            table,
            scanner,
            text,
            limit,
            depth_limit,
            stretch: STRETCH,
            horizon: usize::MAX,
            scanned_bytes: Cell::new(0),
        })
    }

    fn refusal(&self, cause: ErrorKind, at: usize) -> ParseError {
        ParseError::new(cause, at..at).located(self.text)
    }

    #[inline(always)]
    fn scene<'s>(
        &'s self,
        slots: &'s [u32],
        kinds: &'s [Kind],
        rest: Option<&'s [u8]>,
        seen: &'s Cell<Vec<u32>>,
    ) -> Scene<'s, Scanned<'s>> {
        Scene {
            machine: &self.table.machine,
            general: &self.table.general,
            slots,
            ahead: Scanned { scanner: &self.scanner, kinds, rest, seen },
        }
    }

    #[inline(always)]
    fn scan(&self, state: u32, at: usize, wanted: &[u8], found: impl FnMut(Kind, usize)) {
        let length = self.scanner.scan(state, self.text, at, wanted, found);
        self.scanned_bytes.update(|bytes| bytes.saturating_add(length));
    }

    /// Sets `ends` to where layout that starts at `at` can end.
    fn layout_ends(&self, at: usize, ends: &mut Vec<usize>) {
        ends.clear();
        if self.scanner.layout_start != 0 {
            self.scan(self.scanner.layout_start, at, LAYOUT, |_, end| ends.push(end));
        }
    }
}

#[derive(Clone, Copy)]
struct Scanned<'a> {
    scanner: &'a Scanner<'a>,
    /// They differ.
    kinds: &'a [Kind],
    /// The text from here on, unless restrictions are to be ignored.
    rest: Option<&'a [u8]>,
    /// Room for the reductions that a state has had.
    seen: &'a Cell<Vec<u32>>,
}

impl Ahead for Scanned<'_> {
    const IS_SCANNED: bool = true;

    #[inline(always)]
    fn each_action(self, machine: &Machine<'_>, general: &General<'_>, state: u32, mut take: impl FnMut(Action, Kind)) {
        if let [only] = self.kinds {
            return only.each_action(machine, general, state, take);
        }
        let mut seen = self.seen.take();
        seen.clear();
        for kind in self.kinds {
            kind.each_action(machine, general, state, |action, kind| match action {
                Action::Reduce(offset) if seen.contains(&offset) => {}
                Action::Reduce(offset) => {
                    seen.push(offset);
                    take(action, kind);
                }
                _ => take(action, kind),
            });
        }
        self.seen.set(seen);
    }

    #[inline(always)]
    fn allows(self, production: Production) -> bool {
        self.rest.is_none_or(|rest| self.scanner.allows_production(production, rest))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Accepted,
    /// One stack is left.
    Settled,
    /// None is, or they have reached the horizon.
    Stuck,
}

#[derive(Clone, Default)]
pub(super) struct Reader {
    /// The states under the graph.
    slots: Vec<u32>,
    /// What the graph will stand on next, once the sink has been told; and the token that it ends with.
    settled: Option<(Overlay, Token)>,
    /// How many tokens the sink has been told.
    told: usize,
    arrivals: Arrivals,
    here: Vec<Arrival>,
    /// The stacks that got furthest with a terminal, for an error.
    furthest: Vec<Arrival>,
    /// The terminals that have been found here, or after layout.
    found: Vec<Token>,
    kinds: Vec<Kind>,
    wanted: Vec<u8>,
    layout_ends: Vec<usize>,
    #[cfg(feature = "recovery")]
    mender: mending::Mender,
}

impl Rivals {
    pub(super) fn read_stretch(
        &mut self,
        reading: Reading<'_>,
        start: Option<Start>,
    ) -> Result<(Agreement<'_>, &[Token]), ParseError> {
        let (engine, job) = (self.engine.get_mut(), Job::new(reading, self.limit)?);
        self.reader.resume(engine, &job, start)?;
        match self.reader.run(engine, &job).map_err(|(cause, at)| job.refusal(cause, at))? {
            Stop::Stuck => Err(self.reader.failure(engine, &job, true).0.located(job.text)),
            stop => self.agree(&job, stop == Stop::Accepted),
        }
    }

    fn agree(&mut self, job: &Job<'_>, is_over: bool) -> Result<(Agreement<'_>, &[Token]), ParseError> {
        let (derivations, telling) = (&self.engine.get_mut().derivations, &mut self.telling);
        telling
            .prepare(derivations, &job.table.general)
            .map_err(|cause| job.refusal(cause, derivations.first_offset))?;
        let (stack, choices) = ((!is_over).then_some(&self.stack), telling.is_ambiguous.then_some(derivations));
        Ok((Agreement { stack, events: &telling.events, choices }, &derivations.scanned))
    }
}

impl Engine {
    #[inline(always)]
    fn go_to_offset(&mut self, at: usize) {
        self.level = self.derivations.first_level + (at - self.derivations.first_offset) as u32;
    }
}

impl Reader {
    /// Parses until one stack is left after a good stretch, and leaves its entries as the roots of the derivations.
    #[inline(never)]
    fn run(&mut self, engine: &mut Engine, job: &Job<'_>) -> Result<Stop, (ErrorKind, usize)> {
        let seen = Cell::default();
        while let Some(at) = self.arrivals.take_nearest(&mut self.here) {
            let has_shifted = self.here.iter().any(|arrival| arrival.after.is_some());
            self.find_terminals(job, at, has_shifted);
            engine.go_to_offset(at);
            if !self.kinds.is_empty() {
                let scene = job.scene(&self.slots, &self.kinds, job.text.get(at..), &seen);
                let tops = self.here.iter().map(|arrival| arrival.top);
                engine.step_from(scene, tops, job.limit).map_err(|cause| (cause, at))?;
                if engine.graph.next_id() as usize > job.depth_limit {
                    return Err((ErrorKind::TooDeep, at));
                }
                if let Some(top) = engine.accepted.filter(|_| at == job.text.len()) {
                    engine.derivations.roots.clear();
                    Self::take_stack(engine, top);
                    return Ok(Stop::Accepted);
                }
                self.send_on(engine, job, at, has_shifted);
            }
            if has_shifted {
                core::mem::swap(&mut self.furthest, &mut self.here);
                if at >= job.horizon {
                    break;
                }
            }
            if engine.derivations.len() > job.stretch && self.settle(engine) {
                return Ok(Stop::Settled);
            }
        }
        Ok(Stop::Stuck)
    }

    fn furthest_offset(&self) -> usize {
        self.furthest.first().map_or(0, |arrival| arrival.at)
    }

    fn resume(&mut self, engine: &mut Engine, job: &Job<'_>, start: Option<Start>) -> Result<(), ParseError> {
        let beginning =
            |start: Start| (Overlay { head_state: start.row, ..Overlay::default() }, Token::new(Kind::END, 0..0));
        let (stack, last) =
            start.map(beginning).or(self.settled.take()).ok_or_else(|| job.refusal(ErrorKind::AfterError, 0))?;
        self.slots.truncate(stack.shared);
        self.slots.extend(stack.own);
        let stack = Overlay { head_state: stack.head_state, shared: self.slots.len(), own: Vec::new() };
        let top = engine.stand_on(&stack).map_err(|cause| job.refusal(cause, last.end))?;
        self.told = if start.is_some() { 0 } else { self.told };
        (engine.derivations.first_offset, engine.derivations.is_scanned) = (last.end, true);
        self.found.clear();
        self.arrivals.clear();
        self.arrivals.push(Arrival { at: last.end, top, after: Some(last.kind) });
        Ok(())
    }

    /// Sets `kinds` to those of the terminals that can come next.
    #[inline(always)]
    fn find_terminals(&mut self, job: &Job<'_>, at: usize, has_shifted: bool) {
        if self.found.iter().any(|token| token.start < at) {
            self.found.retain(|token| token.start >= at);
        } else if !has_shifted && !self.found.is_empty() {
            // Layout has been crossed, to the terminals that were found after it.
            return;
        }
        if has_shifted {
            self.scan_terminals(job, at);
        }
        self.kinds.clear();
        for token in &self.found {
            if !self.kinds.contains(&token.kind) {
                self.kinds.push(token.kind);
            }
        }
    }

    /// Adds to `found` those at `at`, and after the layout there, that can follow what has been shifted.
    #[inline(always)]
    fn scan_terminals(&mut self, job: &Job<'_>, at: usize) {
        let mut shifted = self.here.iter().filter_map(|arrival| arrival.after);
        let Some(first) = shifted.next() else { return };
        let mut wanted = job.scanner.successors(first);
        if shifted.clone().any(|kind| kind != first) {
            self.wanted.clear();
            self.wanted.extend_from_slice(wanted);
            for kind in shifted {
                self.wanted.iter_mut().zip(job.scanner.successors(kind)).for_each(|(wanted, more)| *wanted |= more);
            }
            wanted = &self.wanted;
        }
        job.layout_ends(at, &mut self.layout_ends);
        let known = self.found.len();
        for index in 0..=self.layout_ends.len() {
            let start = index.checked_sub(1).map_or(at, |index| self.layout_ends[index]);
            let mut add = |kind, end| {
                let token = Token::new(kind, start..end);
                if !self.found[..known].contains(&token) {
                    self.found.push(token);
                }
            };
            if start == job.text.len() {
                add(Kind::END, start);
            }
            job.scan(TERMINALS, start, wanted, add);
        }
    }

    /// Shifts the terminals that start here, and carries stacks across the layout that does.
    #[inline(always)]
    fn send_on(&mut self, engine: &mut Engine, job: &Job<'_>, at: usize, knows_layout: bool) {
        for &token in &self.found {
            if token.start != at || token.end == at {
                continue;
            }
            let (value, mut is_shifted) = (TOKEN + engine.derivations.scanned.len() as u32, false);
            for (&shift, &kind) in engine.shifts.iter().zip(&engine.shifted) {
                if kind == token.kind {
                    self.arrivals.push(Arrival::shifted(shift, value, kind, token.end));
                    is_shifted = true;
                }
            }
            if is_shifted {
                engine.derivations.scanned.push(token);
            }
        }
        if !knows_layout && !engine.crossings.is_empty() {
            job.layout_ends(at, &mut self.layout_ends);
        }
        for &top in &engine.crossings {
            self.layout_ends.iter().for_each(|&at| self.arrivals.push(Arrival { at, top, after: None }));
        }
    }

    /// Takes the stack out of the graph, if there is just one and it has just shifted.
    fn settle(&mut self, engine: &mut Engine) -> bool {
        let Some(Arrival { at, top, after: Some(kind) }) = self.arrivals.only() else { return false };
        if !engine.graph.is_linear(top.below) {
            return false;
        }
        engine.go_to_offset(at);
        engine.derivations.roots.clear();
        engine.derivations.roots.push(top.value);
        self.settled =
            Some((Overlay { head_state: top.state, ..Self::take_stack(engine, top.below) }, Token::new(kind, at..at)));
        self.told += Self::tokens_before(engine, at);
        true
    }

    fn take_stack(engine: &mut Engine, top: u32) -> Overlay {
        let (derivations, mut stack) = (&mut engine.derivations, Overlay::default());
        derivations.kept = engine.graph.oldest_stack(top, &mut stack, &mut derivations.roots);
        derivations.roots.reverse();
        derivations.last_level = engine.level;
        stack
    }
}
