//! Says what a scannerless parse found and expected, in the names of literals and sorts.

use alloc::vec::Vec;
use core::cell::Cell;

use super::scanner::TERMINALS;
use super::{Job, Reader};
use crate::general::level::{Engine, Top};
use crate::{ErrorKind, Kind, ParseError, Token};

impl Reader {
    /// The error at the terminal that the furthest stacks did not take, and the work that it took. Only if it
    /// `is_thorough` does it have the token's number and what was expected.
    #[cold]
    pub(super) fn failure(&self, engine: &mut Engine, job: &Job<'_>, is_thorough: bool) -> (ParseError, usize) {
        let (table, after, mut layout_ends) = (job.table, self.furthest_offset(), Vec::new());
        job.layout_ends(after, &mut layout_ends);
        let (number, mut work) = match is_thorough {
            true => (self.told + Self::tokens_before(engine, after) + 1, engine.derivations.scanned.len()),
            false => (0, 0),
        };
        let mut takes = |crosses_layout: bool| {
            let kinds = (1..table.machine.terminals).map(Kind).chain([Kind::END]);
            let kinds = kinds.take_while(|_| is_thorough).filter(|&kind| table.is_listed(kind));
            Vec::from_iter(kinds.filter(|&kind| self.takes(engine, job, kind, crosses_layout, &mut work)))
        };
        // Inside a word or a string, what looks like layout is the text at fault.
        let beyond = layout_ends.last().map(|&end| (end, takes(true)));
        let beyond = beyond.filter(|(_, expected)| !expected.is_empty() || !is_thorough);
        let (at, mut expected) = beyond.unwrap_or_else(|| (after, takes(false)));
        let found = job.word_at(at);
        expected.retain(|&kind| found.is_none_or(|found| found.kind != kind));
        let mut named: Vec<Kind> = Vec::new();
        for kind in expected {
            named.extend(
                named.iter().all(|&other| table.display_name(other) != table.display_name(kind)).then_some(kind),
            );
        }
        let mut error = match found {
            Some(token) => ParseError::new(ErrorKind::UnexpectedToken, token.span()),
            None => ParseError::new(ErrorKind::InvalidToken, at..job.end_of_character(at)),
        };
        error.describe(table, number, found.map(|token| token.kind), &named);
        (error, work)
    }

    /// Whether one of the furthest stacks could take the terminal, whatever the text after them.
    fn takes(&self, engine: &mut Engine, job: &Job<'_>, kind: Kind, crosses_layout: bool, work: &mut usize) -> bool {
        let known = engine.derivations.len();
        let (mark, kinds, seen) = (engine.mark(), [kind], Cell::default());
        let (scene, mut tops) = (
            job.scene(&self.slots, &kinds, None, &seen),
            Vec::from_iter(self.furthest.iter().map(|arrival| arrival.top)),
        );
        let step = |engine: &mut Engine, tops: &[Top]| {
            engine.level = engine.level.saturating_add(1);
            engine.step_from(scene, tops.iter().copied(), job.limit).is_ok()
        };
        if crosses_layout {
            tops = if step(engine, &tops) { engine.crossings.clone() } else { Vec::new() };
        }
        let is_taken = step(engine, &tops) && (engine.accepted.is_some() || !engine.shifts.is_empty());
        *work += self.furthest.len() + engine.derivations.len() - known;
        engine.go_back(mark);
        is_taken
    }

    /// How many terminals one reading has since the graph was last empty, up to `at`.
    pub(super) fn tokens_before(engine: &Engine, mut at: usize) -> usize {
        let fits = |token: &&Token| {
            let is_before = token.end <= at;
            at = if is_before { token.start } else { at };
            is_before
        };
        engine.derivations.scanned.iter().rev().filter(fits).count()
    }
}

impl Job<'_> {
    /// The longest terminal at `at` of those that can come after layout; and of equal ones, a literal.
    pub(super) fn word_at(&self, at: usize) -> Option<Token> {
        let mut best = (at == self.text.len()).then_some(Token::new(Kind::END, at..at));
        let is_literal = |kind: Kind| self.table.name(kind).starts_with(['"', '\'']);
        self.scan(TERMINALS, at, self.scanner.words(), |kind, end| {
            if self.table.is_listed(kind) && best.is_none_or(|best| best.end < end || is_literal(kind)) {
                best = Some(Token::new(kind, at..end));
            }
        });
        best
    }

    pub(super) fn end_of_character(&self, at: usize) -> usize {
        let inner = self.text.iter().skip(at + 1).take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
        self.text.len().min(at + 1 + inner)
    }
}
