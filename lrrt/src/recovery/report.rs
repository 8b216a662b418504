//! Makes the errors of a parse with recovery.

use alloc::vec::Vec;

use super::Repair;
use super::input::Input;
use super::session::Session;
use crate::hints::Landmark;
use crate::lexer::Flaw;
use crate::{ErrorKind, Kind, ParseError, Position, Sink, Token};

/// The place of `offset`, from the last one that was asked for. Going back is paid for by `allowance`.
fn locate(place: &mut (usize, Position), allowance: &mut isize, text: &[u8], offset: usize) -> Position {
    if offset >= place.0 {
        *place = (offset, place.1.advance(text, place.0..offset));
        return place.1;
    }
    let start = text
        .get(..offset)
        .unwrap_or(text)
        .iter()
        .rposition(|&byte| byte == b'\n' || byte == b'\r')
        .map_or(0, |at| at + 1);
    *allowance -= ((place.0 - start) / 16) as isize;
    let lines_between = Position::START.advance(text, start..place.0).line - 1;
    Position { line: place.1.line.saturating_sub(lines_between), column: 1 }.advance(text, start..offset)
}

impl<'a, T: Input<'a>, S: Sink> Session<'a, '_, T, S> {
    /// Starts a new error, unless the last one is still being repaired.
    pub(super) fn report_with(&mut self, cause: ErrorKind, token: Token, flaw: Option<&Flaw>) {
        if core::mem::replace(&mut self.is_repairing, true) {
            return;
        }
        let table = self.driver.table;
        let lists = matches!(cause, ErrorKind::UnexpectedToken | ErrorKind::InvalidToken);
        let expected = if lists { self.expected() } else { Vec::new() };
        let mut error = ParseError::new(cause, token.span()).in_mode(self.input.mode());
        error.describe(table, self.taken, (cause == ErrorKind::UnexpectedToken).then_some(token.kind), &expected);
        let delimited = self.input.bookmark().filter(|_| cause == ErrorKind::Unclosed);
        let delimited =
            delimited.and_then(|here| Flaw::at(here.dfa, here.scanner.matcher.mode, here.text, token.start));
        if let Some(flaw) = flaw.or(delimited.as_ref()) {
            error = error.blame(table, flaw, &mut |offset| self.locate(offset).unwrap_or(Position::START));
        } else if let Some(position) = self.locate(token.start) {
            error = error.at(position);
        }
        if let Some(opener) = self.opener(&error, token) {
            // What an earlier repair has opened is part of that error.
            if token.kind == Kind::END && self.sink.made_up.contains(&opener) {
                return;
            }
            error.hints_mut().0.opener = Some(Landmark::new(table, opener, self.locate(opener.start)));
        }
        self.repairs.push(Repair::new(error));
    }

    fn locate(&mut self, offset: usize) -> Option<Position> {
        Some(locate(&mut self.place, &mut self.allowance, self.input.text()?, offset))
    }

    fn opener(&mut self, error: &ParseError, token: Token) -> Option<Token> {
        if self.allowance <= 0 || !error.suggests_opener(self.input.mode_number()) {
            return None;
        }
        let mut rest = [token].into_iter().chain(self.input.preview()).inspect(|_| self.allowance -= 1);
        self.sink.openers.likeliest(error, &mut rest)
    }

    pub(super) fn report_misspelling(&mut self, word: Token, keyword: Kind) {
        let mut error = ParseError::new(ErrorKind::Misspelled, word.span());
        error.describe(self.driver.table, self.taken, Some(word.kind), &[keyword]);
        if let Some(position) = self.locate(word.start) {
            error = error.at(position);
        }
        self.repairs.push(Repair::new(error));
    }

    /// It is empty once the allowance is used up.
    fn expected(&mut self) -> Vec<Kind> {
        let (table, mut expected) = (self.driver.table, Vec::new());
        for kind in table.listed_terminals().skip(1).chain([Kind::END]) {
            if self.allowance <= 0 {
                return Vec::new();
            }
            let (fits, work) = self.probe(kind);
            self.allowance -= work;
            expected.extend(fits.then_some(kind));
        }
        expected
    }
}
