//! The sources of tokens: one pushed token, the caller's iterator, and the table's lexer.

use super::driver::{Driver, Source};
use crate::lexer::{Dfa, Fault, Scanner};
use crate::table::bytes::rarely;
use crate::{Context, ErrorKind, Kind, Sink, Token};

/// Counts how often the end was given. A yacc grammar may shift it, and a careless one for ever.
#[derive(Default)]
pub(crate) struct Ends(u32);

impl Ends {
    const LIMIT: u32 = 1000;

    #[inline(always)]
    pub(crate) fn next(&mut self, at: usize) -> Result<Token, Fault> {
        let token = Token::new(Kind::END, at..at);
        self.0 += 1;
        if self.0 > Self::LIMIT { Err((ErrorKind::Endless, token)) } else { Ok(token) }
    }
}

/// One pushed token.
pub(crate) struct One<'a> {
    pub(crate) token: Option<Token>,
    pub(crate) text: Option<&'a [u8]>,
}

impl Source for One<'_> {
    fn text(&self) -> Option<&[u8]> {
        self.text
    }

    #[inline(always)]
    fn next<S: Sink>(&mut self, _: &Driver<'_>, _: &mut S) -> Result<Option<Token>, Fault> {
        Ok(self.token.take())
    }
}

/// The caller's tokens, then the end at `end`.
pub(crate) struct Tokens<I> {
    pub(crate) tokens: core::iter::Fuse<I>,
    pub(crate) end: usize,
    pub(crate) ends: Ends,
}

impl<I: Iterator<Item = Token>> Source for Tokens<I> {
    #[inline(always)]
    fn next<S: Sink>(&mut self, _: &Driver<'_>, _: &mut S) -> Result<Option<Token>, Fault> {
        let Some(token) = self.tokens.next() else { return self.ends.next(self.end).map(Some) };
        self.end = token.end;
        Ok(Some(token))
    }
}

/// The table's lexer, through the sink's hook.
pub(crate) struct Text<'a> {
    pub(crate) dfa: &'a Dfa<'a>,
    pub(crate) scanner: &'a mut Scanner,
    pub(crate) text: &'a [u8],
    pub(crate) at: usize,
    /// A token that waits while the hook supplies others before it.
    pub(crate) held: Option<Token>,
    ends: Ends,
}

impl<'a> Text<'a> {
    #[cfg(feature = "recovery")]
    pub(crate) fn new(dfa: &'a Dfa<'a>, scanner: &'a mut Scanner, text: &'a [u8]) -> Self {
        scanner.reset(dfa);
        Self::resume(dfa, scanner, text, 0)
    }

    /// With a scanner that has come as far as `at`.
    #[inline(always)]
    pub(crate) fn resume(dfa: &'a Dfa<'a>, scanner: &'a mut Scanner, text: &'a [u8], at: usize) -> Self {
        Text { dfa, scanner, text, at, held: None, ends: Ends::default() }
    }

    #[inline(always)]
    fn lex<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Token, Fault> {
        let mut at = self.at;
        loop {
            let (mut kind, mut end) = self.dfa.scan(self.scanner.matcher.quick_start, self.text, at);
            if kind >= self.dfa.tokens {
                let token = self.lex_carefully(driver, at, (kind, end))?;
                (kind, end) = (token.kind.0, token.end);
            }
            let token = Token::new(Kind(kind), at..end);
            if kind < self.dfa.terminals {
                self.at = end;
                return Ok(token);
            }
            sink.trivia(token);
            at = end;
        }
    }

    /// The token to parse, and whether the hook supplied it, so that `token` is held.
    #[inline(always)]
    pub(super) fn through_hook<S: Sink>(&mut self, token: Token, context: Context<'_>, sink: &mut S) -> (Token, bool) {
        let context = Context { text: self.text, ..context };
        if let Some(supplied) = sink.supply(token, &context) {
            self.held = Some(token);
            return (supplied, true);
        }
        (Token { kind: sink.classify(token, &context), ..token }, false)
    }

    /// Gives the held token back, unless it must be lexed again: the supplied ones may have changed what is expected.
    pub(super) fn release(&mut self, held: Token) -> Option<Token> {
        self.held = None;
        if !self.scanner.matcher.take_back_soft(held.start) {
            return Some(held);
        }
        self.at = held.start;
        None
    }

    #[cold]
    #[inline(never)]
    pub(super) fn lex_carefully(&mut self, driver: &Driver<'_>, at: usize, stop: (u32, usize)) -> Result<Token, Fault> {
        self.at = at;
        if let Some(lex) = driver.open_end {
            return lex(self.scanner, self.dfa, self.text, at, stop, driver);
        }
        if at >= self.text.len() && !self.dfa.has_offside_rule() {
            return self.ends.next(at);
        }
        let token = self.scanner.careful(self.dfa, self.text, at, stop, &mut |kind| driver.expects(kind))?;
        if token.kind == Kind::END { self.ends.next(at) } else { Ok(token) }
    }
}

impl Source for Text<'_> {
    #[inline(always)]
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault> {
        let token = match self.held.and_then(|held| rarely(self.release(held))) {
            Some(held) => held,
            None => self.lex(driver, sink)?,
        };
        Ok(Some(self.through_hook(token, driver.context(), sink).0))
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        Some(self.text)
    }

    fn mode(&self) -> Option<&str> {
        self.scanner.matcher.mode(self.dfa)
    }

    #[cfg(feature = "hints")]
    fn mode_number(&self) -> u32 {
        self.scanner.matcher.mode
    }
}
