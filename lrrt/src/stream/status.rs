//! Says whether the input so far is a sentence, by trying to end it in a copy of the stream.

use super::relay::{Relay, Stopped};
use super::{Stage, Stream};
use crate::lexer::Fault;
use crate::parser::driver::{Driver, Source};
use crate::parser::source::Text;
use crate::{ErrorKind, Sink, Token};

/// What the input of a [`Stream`] is so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It would be accepted if it ended here. More may still follow.
    Complete,
    /// It cannot end here, but nothing in it is wrong yet.
    Incomplete,
    /// No more text can make it right.
    Wrong,
}

impl Stream<'_> {
    /// What the input is so far, as a prompt needs to know. It takes time in proportion to the stack and the unfinished
    /// token, and changes nothing. A general parser's stack includes the readings that are still open.
    pub fn status(&self) -> Status {
        self.status_with(&mut ())
    }

    /// The same, for a grammar that needs a lexer hook. `sink` is told what [`finish`](Self::finish) would tell it, so
    /// give it a copy of the hook.
    pub fn status_with<S: Sink>(&self, sink: &mut S) -> Status {
        let mut trial = self.clone();
        let Ok(dfa) = trial.begin() else { return Status::Wrong };
        if trial.catch_up(dfa, sink).is_err() {
            return Status::Wrong;
        }
        if trial.stage == Stage::Accepted {
            return Status::Complete;
        }
        trial.set_open(false);
        let Stream { parser, window, .. } = &mut trial;
        let (at, mut may_go_on) = (parser.scanner.paused_at, false);
        let text = Text::resume(dfa, &mut parser.scanner, &window.bytes, at);
        match parser.driver.drive(Unfinished { text, may_go_on: &mut may_go_on }, &mut Relay::new(window, sink)) {
            Ok(()) => Status::Complete,
            Err(_) if may_go_on => Status::Incomplete,
            Err(Stopped::Parser(error))
                if error.kind() == ErrorKind::UnexpectedToken && error.span().start == window.bytes.len() =>
            {
                Status::Incomplete
            }
            Err(_) => Status::Wrong,
        }
    }
}

/// The tokens of the unfinished text. It notes whether any of them could still grow into one that fits.
struct Unfinished<'a> {
    text: Text<'a>,
    may_go_on: &'a mut bool,
}

impl Unfinished<'_> {
    fn look_at(&mut self, at: usize, driver: &Driver<'_>) {
        let Text { dfa, text, ref scanner, .. } = self.text;
        if !*self.may_go_on && at < text.len() {
            *self.may_go_on = scanner.may_grow_into(dfa, text, at, &|kind| driver.context().expects(kind));
        }
    }
}

impl Source for Unfinished<'_> {
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault> {
        let at = self.text.at;
        self.look_at(at, driver);
        let result = self.text.next(driver, sink);
        if let Ok(Some(token)) | Err((_, token)) = result
            && token.start != at
        {
            self.look_at(token.start, driver);
        }
        result
    }
}
