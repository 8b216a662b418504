//! Tells a sink which tokens were made up or set aside, in the order of the text, however long the parser holds them.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::hints::Openers;
use crate::{Context, Kind, Production, Sink, Start, Token};

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Real,
    Missing,
    Skipped(Token),
}

pub(super) struct Marking<'a, S> {
    pub(super) sink: &'a mut S,
    /// One for each token that has been given to the parser or set aside, and not yet passed on.
    pub(super) marks: VecDeque<Mark>,
    pub(super) openers: Openers<'a>,
    /// The missing tokens that have been passed on.
    pub(super) made_up: Vec<Token>,
    /// The sink has had the text up to here, or will have.
    pub(super) told_until: usize,
    /// Whether its hook has changed or supplied a token.
    pub(super) has_meddled: bool,
}

impl<'a, S: Sink> Marking<'a, S> {
    pub(super) fn new(sink: &'a mut S, openers: Openers<'a>) -> Self {
        Marking { sink, marks: VecDeque::new(), openers, made_up: Vec::new(), told_until: 0, has_meddled: false }
    }

    /// Passes on the skipped tokens before the next one that is shifted, and says whether that one is missing.
    fn next_is_missing(&mut self) -> Result<bool, S::Error> {
        loop {
            match self.marks.pop_front() {
                Some(Mark::Skipped(token)) => self.sink.skipped(token)?,
                other => return Ok(matches!(other, Some(Mark::Missing))),
            }
        }
    }

    pub(super) fn flush(&mut self) -> Result<(), S::Error> {
        while !self.marks.is_empty() {
            self.next_is_missing()?;
        }
        Ok(())
    }
}

impl<S: Sink> Sink for Marking<'_, S> {
    type Error = S::Error;

    fn begin(&mut self, start: Start) {
        self.sink.begin(start);
    }

    fn shift(&mut self, token: Token) -> Result<(), S::Error> {
        self.openers.shift(token)?;
        if !self.next_is_missing()? {
            return self.sink.shift(token);
        }
        self.made_up.push(token);
        self.sink.missing(token)
    }

    fn reduce(&mut self, production: Production, length: usize) -> Result<(), S::Error> {
        self.openers.reduce(production, length)?;
        self.sink.reduce(production, length)
    }

    #[cfg(feature = "general")]
    fn choices(&mut self, choices: Option<&crate::derivations::Derivations>) -> Result<(), S::Error> {
        self.sink.choices(choices)
    }

    fn discard(&mut self, count: usize) {
        self.openers.pop(count);
        self.sink.discard(count);
    }

    fn trivia(&mut self, token: Token) {
        if token.end > self.told_until {
            self.sink.trivia(Token { start: token.start.max(self.told_until), ..token });
            self.told_until = token.end;
        }
    }

    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        let kind = self.sink.classify(token, context);
        self.has_meddled |= kind != token.kind;
        kind
    }

    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        self.sink.supply(next, context).inspect(|_| self.has_meddled = true)
    }
}
