//! The sink of a parse with recovery.

use lrrt::{Context, Derivations, Kind, Production, Sink, Start, Token};

use crate::callbacks::{Relay, obey, tell};
use crate::error::Error;

/// Recovery would repair the kind with which a [`Relay`] stops a parse. So after a stop this ends the input instead,
/// and fails at the next event that can.
pub(crate) struct Recovering<'a, 't>(pub(crate) &'a mut Relay<'t>);

impl Sink for Recovering<'_, '_> {
    type Error = Error;

    fn begin(&mut self, start: Start) {
        self.0.begin(start);
    }

    fn shift(&mut self, token: Token) -> Result<(), Error> {
        self.0.outcome(Ok(()))?;
        self.0.shift(token)
    }

    fn reduce(&mut self, production: Production, length: usize) -> Result<(), Error> {
        self.0.outcome(Ok(()))?;
        self.0.reduce(production, length)
    }

    fn choices(&mut self, choices: Option<&Derivations>) -> Result<(), Error> {
        self.0.choices(choices)
    }

    fn missing(&mut self, token: Token) -> Result<(), Error> {
        self.0.outcome(Ok(()))?;
        self.0.last_shifted = token.span();
        if let Some(builder) = &mut self.0.builder {
            builder.missing(token)?;
        }
        if let Some(forest) = &mut self.0.forest {
            forest.missing(token)?;
        }
        tell(self.0.callbacks.missing.or(self.0.callbacks.shift), token)
    }

    fn skipped(&mut self, token: Token) -> Result<(), Error> {
        self.0.outcome(Ok(()))?;
        if let Some(builder) = &mut self.0.builder {
            builder.skipped(token)?;
        }
        if let Some(forest) = &mut self.0.forest {
            forest.skipped(token)?;
        }
        tell(self.0.callbacks.skipped, token)
    }

    fn discard(&mut self, count: usize) {
        if let Some(builder) = &mut self.0.builder {
            builder.discard(count);
        }
        if let Some(forest) = &mut self.0.forest {
            forest.discard(count);
        }
        if let (Some((callback, user)), None) = (self.0.callbacks.discard, &self.0.stop) {
            // SAFETY: the pair is from `Callbacks`.
            self.0.stop = obey(unsafe { callback(user, count) }, self.0.last_shifted.clone()).err();
        }
    }

    fn trivia(&mut self, token: Token) {
        self.0.trivia(token);
    }

    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        let kind = self.0.classify(token, context);
        if self.0.stop.is_some() { Kind::END } else { kind }
    }

    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        self.0.supply(next, context)
    }
}
