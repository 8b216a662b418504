//! What a parser tells its caller.

#[cfg(feature = "general")]
use crate::derivations::Derivations;
#[cfg(feature = "fast")]
use crate::warm::{notes::Notes, step::Step};
use crate::{Context, Kind, ParseError, Production, Start, Token, TokenText};

/// Is told of each shift and reduction, in postfix order. Every method has a default that costs nothing.
///
/// `()` only recognises, [`TreeBuilder`](crate::TreeBuilder) builds a tree, [`Synthesizer`](crate::Synthesizer)
/// computes values, and a pair of sinks tells both. A refused input may end with a few reductions that a parser with
/// canonical tables would not have made.
#[allow(unused_variables)]
pub trait Sink {
    /// What ends a parse: the parser's own error, or one of the sink's.
    type Error: From<ParseError>;

    /// A parse starts. A sink that is used again clears itself here.
    #[inline(always)]
    fn begin(&mut self, start: Start) {}

    /// `token` goes on the stack.
    #[inline(always)]
    fn shift(&mut self, token: Token) -> Result<(), Self::Error> {
        Ok(())
    }

    /// The top `length` entries of the stack become one.
    #[inline(always)]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Recovery made up `token`, and it goes on the stack.
    #[inline]
    fn missing(&mut self, token: Token) -> Result<(), Self::Error> {
        self.shift(token)
    }

    /// Recovery set `token` aside. It does not go on the stack.
    #[inline]
    fn skipped(&mut self, token: Token) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Recovery by yacc's `error` token drops the top `count` entries of the stack.
    #[inline]
    fn discard(&mut self, count: usize) {}

    /// The table's lexer passed over `token`, a comment or blanks.
    #[inline(always)]
    fn trivia(&mut self, token: Token) {}

    /// A [`Stream`](crate::Stream) calls this in place of [`shift`](Self::shift), since its text does not last.
    #[inline(always)]
    fn shift_text(&mut self, token: Token, text: TokenText<'_>) -> Result<(), Self::Error> {
        self.shift(token)
    }

    /// A stream calls this in place of [`trivia`](Self::trivia).
    #[inline(always)]
    fn trivia_text(&mut self, token: Token, text: TokenText<'_>) {
        self.trivia(token);
    }

    /// The lexer hook: says what a token from the table's lexer really is, such as a C typedef name.
    ///
    /// The sink has by now seen every reduction that does not depend on this token.
    #[inline(always)]
    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        token.kind
    }

    /// The lexer hook: gives a token of the caller's own to parse before `next`, such as an indent.
    ///
    /// It is asked again until it gives `None`. At the end of the text, `next` is [`Kind::END`].
    #[inline(always)]
    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        None
    }

    /// The events that come next are one tree of these derivations. With `None`, those events are over. A sink that
    /// wraps a [`ForestBuilder`](crate::ForestBuilder) must pass this on, or the forest gets only that tree.
    #[cfg(feature = "general")]
    #[inline(always)]
    fn choices(&mut self, choices: Option<&Derivations>) -> Result<(), Self::Error> {
        Ok(())
    }

    // The rest is for this crate's own sinks, and not part of the stable API.

    /// Is told all the events of a cached step, unless it says that it is not ready for that one.
    #[cfg(feature = "fast")]
    #[doc(hidden)]
    #[inline(always)]
    fn replay(&mut self, step: Replay<'_>, token: Token) -> Result<bool, Self::Error> {
        step.tell(self, token).map(|()| true)
    }

    /// Is told them whether it is ready or not.
    #[cfg(feature = "fast")]
    #[doc(hidden)]
    #[inline(always)]
    fn replay_surely(&mut self, step: Replay<'_>, token: Token) -> Result<(), Self::Error> {
        step.tell(self, token)
    }

    /// Runs a hot loop, with itself or with a sink that stands in for it meanwhile.
    #[cfg(feature = "fast")]
    #[doc(hidden)]
    #[inline(always)]
    fn take_run<J: Job>(&mut self, job: J) -> J::Output<Self::Error>
    where
        Self: Sized,
    {
        job.run(self)
    }

    /// With `false`, it need not be told of trivia. Generated code says so, and is kept working.
    #[doc(hidden)]
    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        true
    }
}

#[cfg(feature = "fast")]
pub trait Job {
    type Output<E>;

    /// The text, if the tokens are the lexer's.
    fn text(&self) -> Option<&[u8]>;

    fn run<S: Sink>(self, sink: &mut S) -> Self::Output<S::Error>;
}

/// A cached step, the words that hold its events, and what a sink has worked out from such steps.
#[cfg(feature = "fast")]
pub struct Replay<'a> {
    pub(crate) step: &'a mut Step,
    pub(crate) words: &'a [u32],
    pub(crate) notes: &'a mut Notes,
}

#[cfg(feature = "fast")]
impl Replay<'_> {
    #[inline(always)]
    pub(crate) fn events(&self) -> &[u32] {
        self.words.get(self.step.event_range()).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn tell<S: Sink + ?Sized>(&self, sink: &mut S, token: Token) -> Result<(), S::Error> {
        for &event in self.events() {
            if event == crate::warm::step::SHIFT {
                sink.shift(token)?;
            } else {
                sink.reduce(Production(event >> 8), usize::from(event as u8))?;
            }
        }
        Ok(())
    }
}

impl Sink for () {
    type Error = ParseError;

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        false
    }
}

impl<A: Sink, B: Sink<Error = A::Error>> Sink for (A, B) {
    type Error = A::Error;

    #[inline]
    fn begin(&mut self, start: Start) {
        self.0.begin(start);
        self.1.begin(start);
    }

    #[inline]
    fn shift(&mut self, token: Token) -> Result<(), Self::Error> {
        self.0.shift(token)?;
        self.1.shift(token)
    }

    #[inline]
    fn reduce(&mut self, production: Production, length: usize) -> Result<(), Self::Error> {
        self.0.reduce(production, length)?;
        self.1.reduce(production, length)
    }

    fn missing(&mut self, token: Token) -> Result<(), Self::Error> {
        self.0.missing(token)?;
        self.1.missing(token)
    }

    fn skipped(&mut self, token: Token) -> Result<(), Self::Error> {
        self.0.skipped(token)?;
        self.1.skipped(token)
    }

    fn discard(&mut self, count: usize) {
        self.0.discard(count);
        self.1.discard(count);
    }

    #[inline]
    fn trivia(&mut self, token: Token) {
        self.0.trivia(token);
        self.1.trivia(token);
    }

    #[inline]
    fn shift_text(&mut self, token: Token, text: TokenText<'_>) -> Result<(), Self::Error> {
        self.0.shift_text(token, text)?;
        self.1.shift_text(token, text)
    }

    #[inline]
    fn trivia_text(&mut self, token: Token, text: TokenText<'_>) {
        self.0.trivia_text(token, text);
        self.1.trivia_text(token, text);
    }

    #[cfg(feature = "general")]
    fn choices(&mut self, choices: Option<&Derivations>) -> Result<(), Self::Error> {
        self.0.choices(choices)?;
        self.1.choices(choices)
    }

    #[inline]
    fn wants_trivia(&self) -> bool {
        self.0.wants_trivia() || self.1.wants_trivia()
    }

    #[inline]
    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        let kind = self.0.classify(token, context);
        self.1.classify(Token { kind, ..token }, context)
    }

    #[inline]
    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        self.0.supply(next, context).or_else(|| self.1.supply(next, context))
    }
}
