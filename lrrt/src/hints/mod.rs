//! What makes an error helpful. All of it is worked out after the error, so valid input pays nothing.

mod openers;
mod section;

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

pub(crate) use openers::Openers;
pub(crate) use section::summary;

use crate::lexer::Flaw;
use crate::parser::driver::Driver;
use crate::parser::stack::Halt;
use crate::{ErrorKind, Kind, Lexer, ParseError, Parser, Position, Table, Token};

/// Finding the opener takes a second parse up to the error, which is not made for more bytes than this.
const MOST_PARSED_AGAIN: usize = 16 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hints {
    pub(crate) opener: Option<Landmark>,
    pub(crate) unfinished: Option<Landmark>,
    /// What was expected, with rules for some of the tokens. It is empty if that would be no shorter.
    pub(crate) summary: String,
}

/// A token that explains an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Landmark {
    token: Token,
    name: Box<str>,
    position: Option<Position>,
}

impl Landmark {
    #[inline(never)]
    pub(crate) fn new(table: &Table<'_>, token: Token, position: Option<Position>) -> Self {
        Landmark { token, name: table.display_name(token.kind).into(), position }
    }

    /// Which token it is.
    pub fn kind(&self) -> Kind {
        self.token.kind
    }

    /// The name to show for it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its bytes. Those of an unfinished token end where it could not go on.
    pub fn span(&self) -> Range<usize> {
        self.token.span()
    }

    /// The line and column of its start, if the parser had the text.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// The message for an error at `at` in this token.
    pub(crate) fn describe_flaw(&self, at: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let article = if self.name.starts_with(['A', 'E', 'I', 'O']) { "an " } else { "a " };
        let [before, after] = if at == self.token.start {
            ["", " starts here and is unfinished"]
        } else {
            ["this is not allowed inside ", ""]
        };
        [before, article, &self.name, after].into_iter().try_for_each(|part| f.write_str(part))
    }
}

impl ParseError {
    /// What is still open and most likely lacks its closer, such as a bracket or an `if`. Indentation decides among
    /// several. It needs recovery, or a whole text and [`Parser::find_openers`](crate::Parser::find_openers).
    pub fn opener(&self) -> Option<&Landmark> {
        self.hints().opener.as_ref()
    }

    /// The token that the text at fault starts or lies in, such as a string that is not closed or has a bad escape.
    pub fn unfinished(&self) -> Option<&Landmark> {
        self.hints().unfinished.as_ref()
    }

    /// Says that the error is in this token. `locate` gives the place of an offset.
    pub(crate) fn blame(mut self, table: &Table<'_>, flaw: &Flaw, locate: &mut dyn FnMut(usize) -> Position) -> Self {
        let (hints, span) = self.hints_mut();
        hints.unfinished = Some(Landmark::new(table, flaw.token, Some(locate(flaw.token.start))));
        *span = flaw.bad.clone().unwrap_or(span.clone());
        let position = locate(span.start);
        self.at(position)
    }

    /// Gives its unfinished token a place in a stream, whose window starts at `offset`.
    pub(crate) fn place_hints(&mut self, offset: usize, locate: &dyn Fn(usize) -> Position) {
        if let Some(Landmark { token, position, .. }) = &mut self.hints_mut().0.unfinished {
            *position = Some(locate(token.start));
            *token = Token::new(token.kind, token.start + offset..token.end + offset);
        }
    }

    /// Whether a missing closer may be its cause. Inside a mode, it can leave a quote that seems to open a string.
    pub(crate) fn suggests_opener(&self, mode: u32) -> bool {
        matches!(self.kind(), ErrorKind::UnexpectedToken | ErrorKind::InvalidToken | ErrorKind::LeftOpen)
            && (self.unfinished().is_none() || mode != 0)
    }
}

impl Parser<'_> {
    /// From now on an error in a text gets its [`opener`](ParseError::opener). That parses up to the error again, so it
    /// is linked only by those who ask. Recovery always finds openers.
    pub fn find_openers(&mut self) {
        self.find_opener = Some(find_opener);
    }
}

fn find_opener(driver: &Driver<'_>, error: &mut ParseError, text: &[u8], mode: u32) {
    if error.suggests_opener(mode) && error.span().start <= MOST_PARSED_AGAIN {
        let opener = driver.parse_again(text).and_then(|(openers, rest)| openers.likeliest(error, &mut rest.flatten()));
        error.hints_mut().0.opener =
            opener.map(|token| Landmark::new(driver.table, token, Some(Position::of(text, token.start))));
    }
}

impl Driver<'_> {
    /// Adds the hints that need the text. The lexer was in `mode`.
    #[cold]
    #[inline(never)]
    pub(crate) fn explain(&self, mut error: ParseError, text: &[u8], mode: u32) -> ParseError {
        let at = error.span().start;
        if matches!(error.kind(), ErrorKind::InvalidToken | ErrorKind::Unclosed)
            && let Some(flaw) = self.table.dfa.as_ref().and_then(|dfa| Flaw::at(dfa, mode, text, at))
        {
            error = error.blame(self.table, &flaw, &mut |offset| Position::of(text, offset));
        }
        if let Some(find_opener) = self.find_opener {
            find_opener(self, &mut error, text, mode);
        }
        error
    }

    /// What is open after as many tokens as this parse has had, and the lexer there. A lexer hook is not asked again, so that may fail.
    fn parse_again<'a>(&'a self, text: &'a [u8]) -> Option<(Openers<'a>, Lexer<'a>)> {
        let mut openers = Some(Openers::new(self.table, Some(text))).filter(Openers::can_find_any)?;
        let (mut again, mut lexer) = (Driver::new(self.table), Lexer::new(self.table, text));
        again.start = self.start;
        #[cfg(feature = "general")]
        {
            again.stacks = self.stacks.as_ref().map(|stacks| stacks.duplicate());
        }
        again.reset();
        again.begin(&mut openers).ok()?;
        while again.stack.shifted < self.stack.shifted {
            let token = lexer.next_with(|kind| again.expects(kind))?.ok()?;
            if self.table.is_trivia(token.kind) {
                continue;
            }
            let halt = match again
                .waiting
                .is_empty()
                .then(|| again.stack.step(&self.table.machine, Some(token), &[], &mut openers))
            {
                Some(Ok(())) => continue,
                stepped => stepped.and_then(Result::err),
            };
            if !matches!(again.wait(token, halt, &mut openers), Halt::Waiting) {
                return None;
            }
        }
        // Nothing is known yet of the reductions among the tokens that wait.
        #[cfg(feature = "general")]
        for &token in self.waiting.iter().filter(|_| self.table.has_forks()) {
            while lexer.next_with(|kind| kind == token.kind)?.ok()?.end < token.end {}
            crate::Sink::shift(&mut openers, token).ok()?;
        }
        (again.stack.head.top == self.stack.head.top).then_some((openers, lexer))
    }
}
