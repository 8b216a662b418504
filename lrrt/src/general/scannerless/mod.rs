//! Scannerless parsing, after Visser. Terminals overlap and have many lengths, so stacks arrive at different offsets,
//! and at each all the terminals that match there are the lookahead at once.
//!
//! Where layout is regular, the table is that of the grammar without it: optional layout is an empty phrase, and the
//! lookahead is what comes after the layout. Reducing that phrase then carries a stack across.

mod failure;
mod scanner;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cell::Cell;
use core::cmp::Reverse;

use scanner::{Scanner, TERMINALS};

use super::level::{Ahead, Engine, Scene, Top};
use crate::derivations::TOKEN;
use crate::parser::overlay::Overlay;
use crate::table::{Action, General, Machine};
use crate::{ErrorKind, Kind, ParseError, Production, Start, Table, Token};

/// The sink is told once there are so many derivations and one stack, which keeps them in the processor's cache.
const STRETCH: usize = 2000;
/// An offset is a level, and levels are 32 bits.
const LONGEST_TEXT: usize = 1 << 31;

/// What one parse reads.
pub(super) struct Job<'a> {
    table: &'a Table<'a>,
    scanner: Scanner<'a>,
    text: &'a [u8],
    limit: usize,
    depth_limit: usize,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        table: &'a Table<'a>,
        text: &'a [u8],
        limit: usize,
        depth_limit: usize,
    ) -> Result<Self, ParseError> {
        let scanner = Scanner::new(table.scanner).ok_or_else(|| ParseError::new(ErrorKind::BadTable, 0..0))?;
        if text.len() >= LONGEST_TEXT {
            return Err(ParseError::new(ErrorKind::TooLarge, LONGEST_TEXT..LONGEST_TEXT));
        }
        Ok(Job { table, scanner, text, limit, depth_limit })
    }

    pub(super) fn refusal(&self, cause: ErrorKind, at: usize) -> ParseError {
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

    /// Sets `ends` to where layout that starts at `at` can end.
    fn layout_ends(&self, at: usize, ends: &mut Vec<usize>) {
        ends.clear();
        if self.scanner.layout_start != 0 {
            self.scanner.scan(self.scanner.layout_start, self.text, at, &[1 << Kind::END.0], |_, end| ends.push(end));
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

/// A stack that has got as far as an offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    at: usize,
    top: Top,
    /// The terminal that it has just shifted. With none, it has crossed layout, and what can come next is known.
    after: Option<Kind>,
}

#[derive(Clone, Default)]
pub(super) struct Reader {
    /// The states under the graph.
    slots: Vec<u32>,
    /// What the graph will stand on next, once the sink has been told; and the token that it ends with.
    settled: Option<(Overlay, Token)>,
    /// How many tokens the sink has been told.
    told: usize,
    arrivals: BinaryHeap<Reverse<Arrival>>,
    here: Vec<Arrival>,
    /// The stacks that got furthest with a terminal, for an error.
    furthest: Vec<Arrival>,
    /// The terminals that have been found here, or after layout.
    found: Vec<Token>,
    kinds: Vec<Kind>,
    wanted: Vec<u32>,
    layout_ends: Vec<usize>,
}

impl Reader {
    /// Parses until one stack is left after a good stretch, and leaves its entries as the roots of the derivations. Says
    /// whether the text is accepted.
    pub(super) fn read(
        &mut self,
        engine: &mut Engine,
        job: &Job<'_>,
        start: Option<Start>,
    ) -> Result<bool, ParseError> {
        self.resume(engine, job, start)?;
        let seen = Cell::default();
        while let Some(&Reverse(Arrival { at, .. })) = self.arrivals.peek() {
            self.here.clear();
            while self.arrivals.peek().is_some_and(|next| next.0.at == at) {
                self.here.extend(self.arrivals.pop().map(|arrival| arrival.0));
            }
            let has_shifted = self.here.iter().any(|arrival| arrival.after.is_some());
            self.find_terminals(job, at, has_shifted);
            engine.level = engine.derivations.first_level + (at - engine.derivations.first_offset) as u32;
            if !self.kinds.is_empty() {
                let scene = job.scene(&self.slots, &self.kinds, job.text.get(at..), &seen);
                engine
                    .step_from(scene, self.here.iter().map(|arrival| arrival.top), job.limit)
                    .map_err(|cause| job.refusal(cause, at))?;
                if engine.graph.next_id() as usize > job.depth_limit {
                    return Err(job.refusal(ErrorKind::TooDeep, at));
                }
                if let Some(top) = engine.accepted.filter(|_| at == job.text.len()) {
                    engine.derivations.roots.clear();
                    Self::take_stack(engine, top);
                    return Ok(true);
                }
                self.send_on(engine, job, at, has_shifted);
            }
            if has_shifted {
                core::mem::swap(&mut self.furthest, &mut self.here);
            }
            if engine.derivations.len() > STRETCH && self.settle(engine) {
                return Ok(false);
            }
        }
        Err(self.failure(engine, job))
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
        self.arrivals.push(Reverse(Arrival { at: last.end, top, after: Some(last.kind) }));
        Ok(())
    }

    /// Sets `kinds` to those of the terminals that can come next.
    #[inline(always)]
    fn find_terminals(&mut self, job: &Job<'_>, at: usize, has_shifted: bool) {
        self.found.retain(|token| token.start >= at);
        if has_shifted {
            self.wanted.clear();
            self.wanted.resize(job.scanner.set_words, 0);
            for kind in self.here.iter().filter_map(|arrival| arrival.after) {
                self.wanted.iter_mut().zip(job.scanner.successors(kind)).for_each(|(wanted, more)| *wanted |= more);
            }
            job.layout_ends(at, &mut self.layout_ends);
            let known = self.found.len();
            for &start in [at].iter().chain(&self.layout_ends) {
                let mut add = |kind, end| {
                    let token = Token::new(kind, start..end);
                    if !self.found[..known].contains(&token) {
                        self.found.push(token);
                    }
                };
                if start == job.text.len() {
                    add(Kind::END, start);
                }
                job.scanner.scan(TERMINALS, job.text, start, &self.wanted, add);
            }
        }
        self.kinds.clear();
        for token in &self.found {
            if !self.kinds.contains(&token.kind) {
                self.kinds.push(token.kind);
            }
        }
    }

    /// Shifts the terminals that start here, and carries stacks across the layout that does.
    #[inline(always)]
    fn send_on(&mut self, engine: &mut Engine, job: &Job<'_>, at: usize, knows_layout: bool) {
        for &token in self.found.iter().filter(|token| token.start == at && token.end > at) {
            let (value, before) = (TOKEN + engine.derivations.scanned.len() as u32, self.arrivals.len());
            for (&(state, below), _) in
                engine.shifts.iter().zip(&engine.shifted).filter(|&(_, &kind)| kind == token.kind)
            {
                self.arrivals.push(Reverse(Arrival {
                    at: token.end,
                    top: Top { state, below, value },
                    after: Some(token.kind),
                }));
            }
            engine.derivations.scanned.extend((self.arrivals.len() > before).then_some(token));
        }
        if !knows_layout && !engine.crossings.is_empty() {
            job.layout_ends(at, &mut self.layout_ends);
        }
        for &top in &engine.crossings {
            self.arrivals.extend(self.layout_ends.iter().map(|&at| Reverse(Arrival { at, top, after: None })));
        }
    }

    /// Takes the stack out of the graph, if there is just one and it has just shifted.
    fn settle(&mut self, engine: &mut Engine) -> bool {
        let [Reverse(Arrival { at, top, after: Some(kind) })] = *self.arrivals.as_slice() else { return false };
        if !engine.graph.is_linear(top.below) {
            return false;
        }
        engine.level = engine.derivations.first_level + (at - engine.derivations.first_offset) as u32;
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
