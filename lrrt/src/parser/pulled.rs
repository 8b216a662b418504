//! The caller's tokens, for the [cached loop](super::cached).

use super::cached::{Feed, Reach, Stop};
use super::driver::{Driver, Source};
use super::runs::Run;
use super::source::Tokens;
use crate::lexer::Fault;
use crate::warm::steps::Steps;
use crate::{Kind, Sink, Token};

/// The caller's tokens, and the last one that was pulled.
pub(super) struct Pulled<I> {
    pub(super) tokens: Tokens<I>,
    pub(super) last: Token,
}

impl<I: Iterator<Item = Token>> Feed for Pulled<I> {
    #[inline(never)]
    fn take_run<S: Sink>(
        &mut self,
        driver: &mut Driver<'_>,
        steps: &mut Steps,
        stack: &mut Reach,
        sink: &mut S,
    ) -> Stop<S::Error> {
        let mut run = Pulling { tokens: &mut self.tokens.tokens, last: self.last, count: 0 };
        let stop = driver.take_run(steps, &mut run, stack, sink);
        driver.stack.shifted += run.count - usize::from(!matches!(stop, Stop::Ended));
        self.last = run.last;
        if matches!(stop, Stop::Special) { Stop::Within(self.last, stack.0) } else { stop.with_token(|| self.last) }
    }

    #[inline(always)]
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault> {
        self.tokens.end = self.last.end;
        self.last = self.tokens.next(driver, sink)?.unwrap_or(self.last);
        Ok(Some(self.last))
    }
}

struct Pulling<'a, I> {
    tokens: &'a mut I,
    last: Token,
    count: usize,
}

impl<I: Iterator<Item = Token>> Run for Pulling<'_, I> {
    #[inline(always)]
    fn advance<S: Sink>(&mut self, _: &mut S) -> Option<Kind> {
        (self.last, self.count) = (self.tokens.next()?, self.count + 1);
        Some(self.last.kind)
    }

    #[inline(always)]
    fn token<S: Sink>(&self, _: Kind, _: &mut S) -> Token {
        self.last
    }
}
