//! One parse with recovery.
//!
//! Work is paid from an allowance that each token adds to. So any input takes linear time, and one that is mostly
//! errors gets cheaper repairs.

use alloc::vec::Vec;

use super::input::{BAD, Input};
use super::lanes::Lanes;
use super::marking::{Mark, Marking};
use super::search::{Move, Search};
use super::spelling::Keywords;
use super::trial::Ground;
use super::{Edit, Repair, completion};
use crate::hints::Openers;
use crate::parser::driver::{Driver, Phase};
use crate::parser::source::One;
use crate::{ErrorKind, Kind, Position, Sink, Token};

const ALLOWANCE: isize = 4_000_000;
const ALLOWANCE_FOR_EACH_TOKEN: isize = 60;
/// The most that one search takes.
pub(super) const SEARCH_FUEL: usize = 200_000;
/// How far a token is followed while the allowance is used up.
const SHORT_PROBE: usize = 50;

pub(super) struct Session<'a, 't, T, S> {
    pub(super) driver: &'a mut Driver<'t>,
    pub(super) input: T,
    pub(super) sink: Marking<'a, S>,
    pub(super) repairs: Vec<Repair>,
    /// Whether no token has parsed since the last error, so that further edits belong to it.
    pub(super) is_repairing: bool,
    pub(super) allowance: isize,
    /// How many tokens have been taken, the last of the input's own that parsed, and where the last of any ends.
    pub(super) taken: usize,
    pub(super) last_token: Option<Token>,
    pub(super) last_end: usize,
    /// Why the token that was taken last is [`BAD`], and the first character of it.
    fault: (ErrorKind, Token),
    /// Where a string was last suspected. That is done once for a place.
    mended_at: Option<usize>,
    /// The last offset whose place was asked for, and that place.
    pub(super) place: (usize, Position),
    pub(super) keywords: Option<Keywords<'t>>,
}

impl<'a, 't, T: Input<'a>, S: Sink> Session<'a, 't, T, S> {
    pub(super) fn new(driver: &'a mut Driver<'t>, input: T, text: Option<&'a [u8]>, sink: &'a mut S) -> Self {
        driver.reset();
        Session {
            sink: Marking::new(sink, Openers::new(driver.table, text)),
            driver,
            input,
            repairs: Vec::new(),
            is_repairing: false,
            allowance: ALLOWANCE,
            taken: 0,
            last_token: None,
            last_end: 0,
            fault: (ErrorKind::InvalidToken, Token::new(BAD, 0..0)),
            mended_at: None,
            place: (0, Position::START),
            keywords: None,
        }
    }

    pub(super) fn run(mut self) -> Result<Vec<Repair>, S::Error> {
        let error = self.driver.table.error_token();
        // Yacc's way pops the one stack.
        #[cfg(feature = "general")]
        let error = error.filter(|_| !self.driver.table.has_forks());
        let result = self.driver.begin(&mut self.sink).and_then(|()| match error {
            Some(error) => self.recover_as_yacc(error),
            None => self.recover_by_search(),
        });
        self.driver.reset();
        result.and_then(|()| self.sink.flush()).map(|()| self.repairs)
    }

    fn recover_by_search(&mut self) -> Result<(), S::Error> {
        let mut token = self.take()?;
        while self.driver.phase == Phase::Running {
            if !self.fits(token.kind) {
                token = self.repair(token)?;
                continue;
            }
            if let Some(plan) = self.closing_before(token) {
                self.report_with(ErrorKind::LeftOpen, token, None);
                token = self.follow_plan(token, plan)?;
                continue;
            }
            match self.meant_keyword(token) {
                Some(keyword) => self.respell(token, keyword)?,
                None => self.give(token, Mark::Real)?,
            }
            self.is_repairing = false;
            if self.driver.phase == Phase::Running {
                token = self.take()?;
            }
        }
        Ok(())
    }

    fn respell(&mut self, word: Token, keyword: Kind) -> Result<(), S::Error> {
        self.report_misspelling(word, keyword);
        self.insert(keyword)?;
        self.delete(word);
        Ok(())
    }

    /// Deals with a token that does not fit, and gives the one to go on with. It takes at least one, or ends the parse.
    fn repair(&mut self, token: Token) -> Result<Token, S::Error> {
        if self.is_at_end(token) {
            return self.complete(token).map(|()| token);
        }
        let is_delimited = token.kind == BAD && self.fault.0 == ErrorKind::Unclosed;
        let is_new = self.mended_at.replace(token.start).is_none_or(|last| last < token.start);
        if is_new
            && !is_delimited
            && let Some(next) = self.mend_string(token)?
        {
            return Ok(next);
        }
        let is_skipping = self.is_repairing && self.allowance < ALLOWANCE / 2 || self.input.is_stray(token.kind);
        self.report_misfit(token);
        let plan = if is_skipping { None } else { self.search(token) };
        self.follow_plan(token, plan.map_or_else(|| Vec::from([Move::Delete]), |(plan, _)| plan))
    }

    /// What the search foresaw may not come true, if a hook or a soft token is at work. The token is then deleted.
    fn follow_plan(&mut self, mut token: Token, plan: Vec<Move>) -> Result<Token, S::Error> {
        let mut has_moved = false;
        for step in plan {
            match step {
                Move::Insert(kind) | Move::InsertAndLex(kind) if self.fits(kind) => {
                    self.insert(kind)?;
                    match self.input.bookmark().filter(|_| step == Move::InsertAndLex(kind)) {
                        Some(before) => {
                            self.input.go_to(before.after_insertion(kind));
                            self.taken -= 1;
                            token = self.take()?;
                        }
                        None => self.input.follow(kind, true),
                    }
                    continue;
                }
                Move::Delete | Move::DeleteAndLex if token.kind != Kind::END => {
                    self.skip(token, step == Move::DeleteAndLex)
                }
                Move::Shift if token.kind != Kind::END && self.fits(token.kind) => self.give(token, Mark::Real)?,
                _ => break,
            }
            (token, has_moved) = (self.take()?, true);
        }
        if !has_moved && token.kind != Kind::END && !self.fits(token.kind) {
            self.skip(token, false);
            token = self.take()?;
        }
        Ok(token)
    }

    fn skip(&mut self, token: Token, lexes_again: bool) {
        self.delete(token);
        match self.input.bookmark().filter(|_| lexes_again) {
            Some(before) => self.input.go_to(before.moved_to(token.end)),
            None => self.input.follow(token.kind, false),
        }
    }

    /// Whether only the end is left, with the empty tokens that the offside rule puts before it.
    fn is_at_end(&mut self, token: Token) -> bool {
        let is_empty = |token: Token| token.start == token.end && token.kind != BAD;
        let is_offside = self.input.text().is_some() && self.driver.table.dfa.is_some_and(|dfa| dfa.has_offside_rule());
        token.kind == Kind::END || is_offside && is_empty(token) && self.input.preview().all(is_empty)
    }

    /// Ends an input that was cut short.
    fn complete(&mut self, token: Token) -> Result<(), S::Error> {
        self.report_misfit(token);
        let (ground, trial) = Ground::of(self.driver);
        let terminals: Vec<Kind> = self.driver.table.listed_terminals().skip(1).collect();
        let Some(kinds) = completion::shortest(&terminals, ground, trial) else { return self.give_up() };
        // Trials know nothing of `%reject`.
        for kind in kinds {
            if !self.fits(kind) {
                return self.give_up();
            }
            self.insert(kind)?;
        }
        let end = Token::new(Kind::END, token.start..token.start);
        for _ in 0..=crate::format::MAX_LOOKAHEAD {
            if self.driver.phase == Phase::Running && self.fits(Kind::END) {
                self.give(end, Mark::Real)?;
            }
        }
        if self.driver.phase == Phase::Running { self.give_up() } else { Ok(()) }
    }

    /// The next token, or [`BAD`] for text that is none.
    pub(super) fn take(&mut self) -> Result<Token, S::Error> {
        loop {
            self.taken += 1;
            self.allowance = ALLOWANCE.min(self.allowance + ALLOWANCE_FOR_EACH_TOKEN);
            let token = match self.input.next(self.driver, &mut self.sink) {
                Ok(token) => token.unwrap_or(Token::new(Kind::END, self.last_end..self.last_end)),
                Err(fault @ (ErrorKind::InvalidToken | ErrorKind::Unclosed, _)) => {
                    self.fault = fault;
                    Token { kind: BAD, ..self.input.pass_over(fault) }
                }
                Err((cause @ (ErrorKind::BadDedent | ErrorKind::MixedTabs), token)) => {
                    self.report_with(cause, token, None);
                    continue;
                }
                Err((cause, token)) => return Err(self.driver.fail(cause, token, self.input.text()).into()),
            };
            // Text that is lexed again must not be told twice.
            let told_until =
                if self.input.text().is_some() && !self.sink.has_meddled { self.sink.told_until } else { 0 };
            match token {
                _ if token.start >= told_until => return Ok(token),
                _ if token.end > told_until => return Ok(Token { start: told_until, ..token }),
                _ if token.start < self.last_end && self.fits(token.kind) && token.kind != Kind::END => {
                    self.insert(token.kind)?
                }
                _ => return Ok(Token::new(token.kind, self.last_end..self.last_end)),
            }
        }
    }

    pub(super) fn report_misfit(&mut self, token: Token) {
        let (cause, token) = if token.kind == BAD { self.fault } else { (ErrorKind::UnexpectedToken, token) };
        self.report_with(cause, token, None);
    }

    /// A probe that succeeds is paid for by the reductions that follow it.
    pub(super) fn fits(&mut self, kind: Kind) -> bool {
        let (fits, work) = self.probe(kind);
        self.allowance -= if fits { 0 } else { work };
        fits
    }

    pub(super) fn probe(&self, kind: Kind) -> (bool, isize) {
        let most = if self.allowance > 0 || kind == Kind::END { isize::MAX as usize } else { SHORT_PROBE };
        let mut fuel = most;
        (self.driver.context().expects_within(kind, &mut fuel), 1 + (most - fuel) as isize)
    }

    /// Parses a token that fits. If it ends the input, the driver's phase changes.
    pub(super) fn give(&mut self, token: Token, mark: Mark) -> Result<(), S::Error> {
        self.sink.marks.push_back(mark);
        self.last_end = token.end;
        if matches!(mark, Mark::Real) {
            (self.last_token, self.sink.told_until) = (Some(token), self.sink.told_until.max(token.end));
        }
        self.driver.drive(One { token: Some(token), text: self.input.text() }, &mut self.sink)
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
        self.note(Edit::Delete(if token.kind == BAD { Token { kind: Kind::END, ..token } } else { token }));
        let kind = if self.driver.table.is_token(token.kind) { token.kind } else { Kind::END };
        self.sink.marks.push_back(Mark::Skipped(Token { kind, ..token }));
        (self.last_token, self.sink.told_until) = (None, self.sink.told_until.max(token.end));
    }

    pub(super) fn give_up(&mut self) -> Result<(), S::Error> {
        self.note(Edit::GiveUp);
        self.driver.phase = Phase::Failed;
        let mut waiting = core::mem::take(&mut self.driver.waiting).into_iter();
        for mark in self.sink.marks.iter_mut().filter(|mark| !matches!(mark, Mark::Skipped(_))) {
            *mark = waiting.next().filter(|_| matches!(mark, Mark::Real)).map_or(*mark, Mark::Skipped);
        }
        Ok(())
    }

    fn note(&mut self, edit: Edit) {
        if let Some(repair) = self.repairs.last_mut() {
            repair.add(edit, self.driver.table);
        }
    }

    /// The best repair at `token`, and how far the parse then gets.
    pub(super) fn search(&mut self, token: Token) -> Option<(Vec<Move>, usize)> {
        let (table, (ground, trial)) = (self.driver.table, Ground::of(self.driver));
        let fuel = SEARCH_FUEL.min(usize::try_from(self.allowance / 8).ok()?);
        let bookmark = self.input.bookmark();
        let text = bookmark.as_ref().map(|bookmark| bookmark.text);
        let mut search = Search::new(table, ground, Lanes::new(table, token, self.input.preview(), bookmark), fuel);
        let more_fuel = if self.allowance > ALLOWANCE / 4 * 3 { SEARCH_FUEL } else { 0 };
        let moves = search.run(trial, text, more_fuel);
        self.allowance -= (fuel + more_fuel - search.fuel + search.raced) as isize;
        moves
    }
}
