//! Recovers from a string that is not closed, or that has a bad escape, with one error.
//!
//! A missing quote swallows the rest of its line, or turns the line's later strings inside out. So each place where the
//! string could have ended is tried, and the one after which the parse gets furthest wins.

use core::ops::Range;

use super::input::{BAD, Bookmark, Input};
use super::marking::Mark;
use super::session::{SEARCH_FUEL, Session};
use super::trial::{Ground, THE_END};
use crate::lexer::Flaw;
use crate::{ErrorKind, Kind, Sink, Token};

/// How much of a line is looked through.
const LINE_REACH: usize = 2000;

/// Where the lexer goes on, and what the text up to there is.
#[derive(Clone, Copy)]
enum Resumption {
    /// Inside the token before, whose last quote opens the next string.
    Earlier(usize),
    AfterString(usize),
    AfterSkipping(usize),
}

fn line_end(text: &[u8], at: usize) -> usize {
    at + text[at..].iter().take(LINE_REACH).take_while(|&&byte| byte != b'\n' && byte != b'\r').count()
}

fn boundaries(text: &[u8], range: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
    range.filter(|&at| text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80))
}

impl<'a, T: Input<'a>, S: Sink> Session<'a, '_, T, S> {
    /// Deals with `token`, which does not fit, if a string is to blame. Gives the token to go on with.
    pub(super) fn mend_string(&mut self, token: Token) -> Result<Option<Token>, S::Error> {
        let Some(here) = self.input.bookmark().filter(|here| token.start < here.text.len() && self.allowance > 0)
        else {
            return Ok(None);
        };
        let Bookmark { dfa, text, .. } = here;
        let own = (token.kind == BAD).then(|| Flaw::at(dfa, here.scanner.matcher.mode, text, token.start)).flatten();
        let earlier =
            self.last_token.filter(|last| last.end - last.start > 1 && line_end(text, last.start) >= token.start);
        if let Some(flaw) = own.as_ref().filter(|flaw| flaw.bad.is_some())
            && let Ok(end) = flaw.end(dfa, text)
        {
            self.report_flaw(flaw);
            self.input.go_to(here.moved_to(end));
            return self.with_mended(Token { end, ..flaw.token }).map(Some);
        }
        let (inside_out, reach) = earlier.and_then(|earlier| self.best_inside(&here, earlier)).unzip();
        let flaw = own.or_else(|| self.later_flaw(&here, token));
        if flaw.is_none() && reach != Some(THE_END) {
            return Ok(None);
        }
        let later = flaw.as_ref().filter(|_| reach != Some(THE_END)).map(|flaw| self.best_later(&here, token, flaw));
        let (resumption, culprit) = match (inside_out.zip(earlier), later.zip(flaw)) {
            (Some((at, earlier)), later) if later.as_ref().is_none_or(|((_, own), _)| Some(*own) < reach) => {
                (Resumption::Earlier(at), earlier)
            }
            (_, Some(((resumption, _), flaw))) => (resumption, flaw.token),
            _ => return Ok(None),
        };
        self.report_flaw(&Flaw::unfinished(culprit));
        let (Resumption::Earlier(at) | Resumption::AfterString(at) | Resumption::AfterSkipping(at)) = resumption;
        self.input.go_to(here.moved_to(at));
        match resumption {
            Resumption::AfterString(end) => {
                return self.with_mended(Token::new(culprit.kind, token.start..end)).map(Some);
            }
            Resumption::AfterSkipping(end) => self.delete(Token::new(BAD, token.start..end)),
            Resumption::Earlier(_) => {}
        }
        self.take().map(Some)
    }

    /// Gives the token to go on with, once the text at fault has been made into `mended`.
    fn with_mended(&mut self, mended: Token) -> Result<Token, S::Error> {
        if self.driver.table.is_trivia(mended.kind) {
            self.sink.trivia(mended);
        } else if self.fits(mended.kind) {
            self.give(mended, Mark::Real)?;
        } else {
            return Ok(mended);
        }
        self.take()
    }

    fn report_flaw(&mut self, flaw: &Flaw) {
        self.report_with(ErrorKind::InvalidToken, self.first_character(flaw.token), Some(flaw));
    }

    fn first_character(&self, token: Token) -> Token {
        let end = self.input.text().and_then(|text| boundaries(text, token.start + 1..token.end + 1).next());
        Token::new(BAD, token.start..end.unwrap_or(token.end))
    }

    /// The unfinished token in the rest of the line of `token`, if there is one.
    fn later_flaw(&mut self, here: &Bookmark<'a>, token: Token) -> Option<Flaw> {
        let (end, mut lexer) = (line_end(here.text, token.start), here.lexer());
        self.allowance -= (end - token.start) as isize;
        loop {
            match lexer.next()? {
                Ok(lexed) if lexed.end > end => return None,
                Err(error) if error.span().start >= end => return None,
                Err(error) if error.kind() == ErrorKind::InvalidToken => {
                    let flaw = Flaw::at(here.dfa, lexer.mode_number(), here.text, error.span().start);
                    if let Some(flaw) = flaw {
                        return flaw.end(here.dfa, here.text).is_err().then_some(flaw);
                    }
                }
                _ => {}
            }
        }
    }

    /// How far the parse gets if the lexer goes on at `at`, after a token of the kind `first`.
    fn reach_from(&mut self, here: &Bookmark<'a>, at: usize, first: Option<Kind>) -> usize {
        let ((ground, trial), mut fuel) = (Ground::of(self.driver), SEARCH_FUEL);
        let first = first.filter(|&kind| !self.driver.table.is_trivia(kind)).map(|kind| Token::new(kind, 0..0));
        let reach =
            ground.reach(trial, first.into_iter().chain(here.moved_to(at).tokens()), here.text.len(), &mut fuel);
        self.allowance -= (SEARCH_FUEL - fuel) as isize + 10;
        reach
    }

    /// The best place for `earlier` to have ended, such that its last byte starts another of its kind, and its reach.
    fn best_inside(&mut self, here: &Bookmark<'a>, earlier: Token) -> Option<(usize, usize)> {
        let starts_another = |at: usize| {
            let mut tokens = here.moved_to(at).tokens().take_while(|token| token.kind != BAD);
            tokens.find(|token| token.end >= earlier.end).is_some_and(|token| {
                token.kind == earlier.kind && token.start > earlier.start && token.end > earlier.end
            })
        };
        if here.text[earlier.start..earlier.end - 1].iter().all(u8::is_ascii_alphanumeric)
            || !starts_another(earlier.end - 1)
        {
            return None;
        }
        let mut best = None;
        for at in boundaries(here.text, earlier.start + 1..earlier.end).rev().take(100).filter(|&at| starts_another(at))
        {
            let reach = self.reach_from(here, at, None);
            best = best.filter(|&(_, furthest)| furthest >= reach).or(Some((at, reach)));
            if reach == THE_END || self.allowance <= 0 {
                break;
            }
        }
        best.filter(|&(_, reach)| reach > line_end(here.text, earlier.end))
    }

    /// The best place in the rest of the line to go on from, and its reach. Of equals, the latest wins.
    fn best_later(&mut self, here: &Bookmark<'a>, token: Token, flaw: &Flaw) -> (Resumption, usize) {
        let (Ok(flaw_end) | Err(flaw_end)) = flaw.end(here.dfa, here.text);
        let first_line_end = line_end(here.text, flaw.token.start).min(flaw_end);
        let is_own = token.start == flaw.token.start;
        let mut best =
            (if is_own { Resumption::AfterString(flaw_end) } else { Resumption::AfterSkipping(flaw_end) }, flaw_end);
        let places = || [flaw_end].into_iter().chain(boundaries(here.text, token.start + 1..first_line_end + 1).rev());
        for (at, is_string) in places().map(|at| (at, true)).chain(places().map(|at| (at, false))) {
            let reach = self.reach_from(here, at, is_string.then_some(flaw.token.kind));
            if reach > best.1 {
                best = (if is_string { Resumption::AfterString(at) } else { Resumption::AfterSkipping(at) }, reach);
            }
            if reach == THE_END || self.allowance <= 0 {
                break;
            }
        }
        best
    }
}
