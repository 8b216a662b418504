//! The sink of a parse in chunks, and the text that it lends to callbacks.

use core::cell::Cell;
use core::ops::Range;

use lrrt::{Context, Derivations, Kind, Production, Sink, Start, Token, TokenText};

use crate::callbacks::Relay;
use crate::error::Error;

/// The text that callbacks can ask for, if any: where it starts in the input, and its bytes.
#[derive(Default)]
pub(crate) struct Loan(Cell<Option<(usize, *const [u8])>>);

impl Loan {
    /// Lends `text`, which starts at `offset`, while `body` runs.
    #[inline(always)]
    pub(crate) fn during<T>(&self, offset: usize, text: &[u8], body: impl FnOnce() -> T) -> T {
        self.0.set(Some((offset, text)));
        let result = body();
        self.0.set(None);
        result
    }

    pub(crate) fn find(&self, span: Range<usize>) -> Option<*const u8> {
        let (offset, text) = self.0.get()?;
        // SAFETY: `during` is still running, and holds a reference to the text.
        let text = unsafe { &*text };
        Some(text.get(span.start.checked_sub(offset)?..span.end.checked_sub(offset)?)?.as_ptr())
    }
}

pub(crate) struct Streaming<'a, 't> {
    pub(crate) relay: &'a mut Relay<'t>,
    pub(crate) loan: &'a Loan,
}

impl Sink for Streaming<'_, '_> {
    type Error = Error;

    fn begin(&mut self, start: Start) {
        self.relay.begin(start);
    }

    #[inline(always)]
    fn shift(&mut self, token: Token) -> Result<(), Error> {
        self.relay.shift(token)
    }

    #[inline(always)]
    fn shift_text(&mut self, token: Token, text: TokenText<'_>) -> Result<(), Error> {
        self.loan.during(token.start, text.bytes(), || self.relay.shift(token))
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), Error> {
        self.relay.reduce(production, length)
    }

    fn choices(&mut self, choices: Option<&Derivations>) -> Result<(), Error> {
        self.relay.choices(choices)
    }

    #[inline(always)]
    fn trivia_text(&mut self, token: Token, text: TokenText<'_>) {
        self.loan.during(token.start, text.bytes(), || self.relay.trivia(token));
    }

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        self.relay.wants_trivia()
    }

    #[inline(always)]
    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        self.loan.during(token.start, context.text_of(token), || self.relay.classify(token, context))
    }

    #[inline(always)]
    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        self.loan.during(next.start, context.text_of(next), || self.relay.supply(next, context))
    }
}
