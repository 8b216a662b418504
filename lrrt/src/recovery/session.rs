//! One parse with recovery.
//!
//! Work is paid from an allowance that each token adds to. So any input takes linear time, and one that is mostly
//! errors gets cheaper repairs.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::marking::{Mark, Marking};
use super::search::{Move, Search};
use super::stream::Stream;
use super::{Edit, Repair};
use crate::lexer::Fault;
use crate::parser::driver::{Driver, Phase};
use crate::parser::source::One;
use crate::{ErrorKind, Kind, ParseError, Position, Sink, Token};

const ALLOWANCE: isize = 4_000_000;
const ALLOWANCE_FOR_EACH_TOKEN: isize = 60;
/// The most that one search takes.
const SEARCH_FUEL: usize = 200_000;
/// How far a token is followed while the allowance is used up.
const SHORT_PROBE: usize = 50;

pub(super) struct Session<'a, 't, T, S> {
    pub(super) driver: &'a mut Driver<'t>,
    stream: T,
    pub(super) sink: Marking<'a, S>,
    pub(super) repairs: Vec<Repair>,
    /// Whether no token has parsed since the last error, so that further edits belong to it.
    pub(super) is_repairing: bool,
    allowance: isize,
    /// How many tokens have been taken, and where the last one that parsed ends.
    taken: usize,
    pub(super) last_end: usize,
    /// The offset and the place of the last error.
    place: (usize, Position),
}

impl<'a, 't, T: Stream, S: Sink> Session<'a, 't, T, S> {
    pub(super) fn new(driver: &'a mut Driver<'t>, stream: T, sink: &'a mut S) -> Self {
        driver.reset();
        let sink = Marking { sink, marks: VecDeque::new() };
        Session {
            driver,
            stream,
            sink,
            repairs: Vec::new(),
            is_repairing: false,
            allowance: ALLOWANCE,
            taken: 0,
            last_end: 0,
            place: (0, Position::START),
        }
    }

    pub(super) fn run(mut self) -> Result<Vec<Repair>, S::Error> {
        let result = self.driver.begin(&mut self.sink).and_then(|()| match self.driver.table.error_token() {
            Some(error) => self.recover_as_yacc(error),
            None => self.recover_by_search(),
        });
        self.driver.reset();
        result.and_then(|()| self.sink.flush()).map(|()| self.repairs)
    }

    fn recover_by_search(&mut self) -> Result<(), S::Error> {
        let mut plan = VecDeque::new();
        let mut token = self.take()?;
        // A token is searched for once: what the search foresaw may not come true, if a hook or a soft token is at work.
        let mut has_searched = false;
        while self.driver.phase == Phase::Running {
            let planned = plan.pop_front();
            match planned {
                Some(Move::Insert(kind)) if self.fits(kind) => {
                    self.insert(kind)?;
                    continue;
                }
                Some(Move::Delete) if token.kind != Kind::END => self.delete(token),
                _ if self.fits(token.kind) => {
                    self.give(token, Mark::Real)?;
                    self.is_repairing = planned.is_some();
                }
                _ => {
                    let is_skipping =
                        self.is_repairing && self.allowance < ALLOWANCE / 2 || self.stream.is_stray(token.kind);
                    self.report(ErrorKind::UnexpectedToken, token);
                    plan = if core::mem::replace(&mut has_searched, true) || is_skipping && token.kind != Kind::END {
                        None
                    } else {
                        self.search(token)
                    }
                    .unwrap_or_default()
                    .into();
                    match token.kind {
                        _ if !plan.is_empty() => continue,
                        Kind::END => return self.give_up(),
                        _ => self.delete(token),
                    }
                }
            }
            if self.driver.phase == Phase::Running {
                (token, has_searched) = (self.take()?, false);
            }
        }
        Ok(())
    }

    /// The next token. Text that is none is reported and set aside.
    pub(super) fn take(&mut self) -> Result<Token, S::Error> {
        loop {
            self.taken += 1;
            self.allowance = ALLOWANCE.min(self.allowance + ALLOWANCE_FOR_EACH_TOKEN);
            match self.stream.next(self.driver, &mut self.sink) {
                Ok(token) => return Ok(token.unwrap_or(Token::new(Kind::END, self.last_end..self.last_end))),
                Err(fault @ (ErrorKind::InvalidToken | ErrorKind::Unclosed, _)) => self.pass_over(fault),
                Err((cause @ (ErrorKind::BadDedent | ErrorKind::MixedTabs), token)) => self.report(cause, token),
                Err((cause, token)) => return Err(self.driver.fail(cause, token, self.stream.text()).into()),
            }
        }
    }

    fn pass_over(&mut self, fault: Fault) {
        self.report(fault.0, fault.1);
        let lost = self.stream.pass_over(fault);
        self.delete(lost);
    }

    /// A probe that succeeds is paid for by the reductions that follow it.
    pub(super) fn fits(&mut self, kind: Kind) -> bool {
        let (fits, work) = self.probe(kind);
        self.allowance -= if fits { 0 } else { work };
        fits
    }

    fn probe(&self, kind: Kind) -> (bool, isize) {
        let most = if self.allowance > 0 || kind == Kind::END { isize::MAX as usize } else { SHORT_PROBE };
        let mut fuel = most;
        (self.driver.context().expects_within(kind, &mut fuel), 1 + (most - fuel) as isize)
    }

    /// Parses a token that fits. If it ends the input, the driver's phase changes.
    pub(super) fn give(&mut self, token: Token, mark: Mark) -> Result<(), S::Error> {
        self.sink.marks.push_back(mark);
        self.last_end = token.end;
        self.driver.drive(One { token: Some(token), text: self.stream.text() }, &mut self.sink)
    }

    pub(super) fn insert(&mut self, kind: Kind) -> Result<(), S::Error> {
        let skipped_to = self
            .sink
            .marks
            .back()
            .and_then(|mark| if let Mark::Skipped(token) = mark { Some(token.end) } else { None });
        let at = skipped_to.unwrap_or(self.last_end);
        let token = Token::new(kind, at..at);
        if self.driver.table.error_token() != Some(kind) {
            self.note(Edit::Insert(token));
        }
        self.give(token, Mark::Missing)
    }

    pub(super) fn delete(&mut self, token: Token) {
        self.note(Edit::Delete(token));
        let kind = if self.driver.table.is_token(token.kind) { token.kind } else { Kind::END };
        self.sink.marks.push_back(Mark::Skipped(Token { kind, ..token }));
    }

    pub(super) fn give_up(&mut self) -> Result<(), S::Error> {
        self.note(Edit::GiveUp);
        let mut waiting = core::mem::take(&mut self.driver.waiting).into_iter();
        for mark in self.sink.marks.iter_mut().filter(|mark| !matches!(mark, Mark::Skipped(_))) {
            *mark = waiting.next().filter(|_| matches!(mark, Mark::Real)).map_or(*mark, Mark::Skipped);
        }
        Ok(())
    }

    fn note(&mut self, edit: Edit) {
        self.stream.follow(edit);
        if let Some(repair) = self.repairs.last_mut() {
            repair.add(edit, self.driver.table);
        }
    }

    /// Starts a new error, unless the last one is still being repaired.
    pub(super) fn report(&mut self, cause: ErrorKind, token: Token) {
        if core::mem::replace(&mut self.is_repairing, true) {
            return;
        }
        let (table, mut expected) = (self.driver.table, Vec::new());
        for kind in table.listed_terminals().skip(1).chain([Kind::END]) {
            if self.allowance <= 0 || cause.is_lexical() && cause != ErrorKind::InvalidToken {
                expected.clear();
                break;
            }
            let (fits, work) = self.probe(kind);
            self.allowance -= work;
            expected.extend(fits.then_some(kind));
        }
        let mut error = ParseError::new(cause, token.span()).in_mode(self.stream.mode());
        error.describe(table, self.taken, (cause == ErrorKind::UnexpectedToken).then_some(token.kind), &expected);
        if let Some(text) = self.stream.text() {
            let (offset, position) =
                Some(self.place).filter(|place| place.0 <= token.start).unwrap_or((0, Position::START));
            self.place = (token.start, position.advance(text, offset..token.start));
            error = error.at(self.place.1);
        }
        self.repairs.push(Repair::new(error));
    }

    fn search(&mut self, token: Token) -> Option<Vec<Move>> {
        let (table, context) = (self.driver.table, self.driver.context());
        let fuel = if token.kind == Kind::END {
            SEARCH_FUEL
        } else {
            SEARCH_FUEL.min(usize::try_from(self.allowance / 8).ok()?)
        };
        let upcoming = [token.kind].into_iter().chain(self.stream.preview().filter(|&kind| !table.is_trivia(kind)));
        let mut search = Search {
            table,
            slots: &self.driver.stack.slots,
            upcoming,
            seen: Vec::new(),
            moves: Vec::new(),
            fuel,
            raced: 0,
        };
        let moves = search.run(context.overlay(), self.driver.waiting.iter().map(|token| token.kind).collect());
        self.allowance -= (fuel - search.fuel + search.raced) as isize;
        moves
    }
}
