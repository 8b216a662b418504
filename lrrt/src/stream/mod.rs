//! Parses text that comes in chunks, and keeps only what is unfinished.
//!
//! The parser runs on a window of the text, with offsets into that, and pauses where it needs more.

#[cfg(feature = "std")]
mod read;
mod relay;
mod status;
mod window;

#[cfg(feature = "std")]
pub use read::ReadError;
pub use relay::TokenText;
pub use status::Status;

use crate::lexer::Dfa;
use crate::parser::driver::{Careful, Phase};
use crate::{ErrorKind, ParseError, Parser, Sink};
use relay::{Relay, Stopped};
use window::Window;

const DEFAULT_TOKEN_LIMIT: usize = 64 << 20;
/// A larger chunk is taken in pieces, so that the window stays in the processor's cache.
const PIECE: usize = 64 << 10;
/// How much of the finished text stays: one byte for anchors, and the rest for messages.
const KEPT_BEFORE: usize = 128;
/// An unfinished token is lexed again with each chunk. That is paid from a credit which new text adds to, so that a
/// long token in short chunks takes linear time.
const MOST_SAVED_CREDIT: usize = 4 << 20;
const CREDIT_FOR_A_BYTE: usize = 2;
const CREDIT_FOR_A_CHUNK: usize = 256;

/// A [`Parser`] for text that comes in chunks of any size. It gives the events and errors of the whole text, with
/// offsets, lines and columns from the start of the stream, and keeps only the stack and the unfinished token.
///
/// ```
/// use lrrt::{Parser, Status, Stream, Table};
///
/// let table = Table::from_bytes(include_bytes!("../../json.lrt"))?;
/// let mut stream = Stream::new(Parser::new(&table));
/// stream.feed("[1, tr", &mut ())?;
/// assert_eq!(stream.status(), Status::Incomplete);
/// stream.feed("ue]", &mut ())?;
/// stream.finish(&mut ())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stream<'t> {
    parser: Parser<'t>,
    window: Window,
    stage: Stage,
    token_limit: usize,
    credit: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Fresh,
    Open,
    /// A lexer hook has ended the input early.
    Accepted,
    Failed,
}

impl<'t> Stream<'t> {
    /// A stream with the start symbol and the limits of `parser`.
    pub fn new(parser: Parser<'t>) -> Self {
        Stream { parser, window: Window::new(), stage: Stage::Fresh, token_limit: DEFAULT_TOKEN_LIMIT, credit: 0 }
    }

    /// Its parser, which knows the tokens that are finished.
    pub fn parser(&self) -> &Parser<'t> {
        &self.parser
    }

    /// Its parser, to set up or to use by itself. The next chunk then starts a new input.
    pub fn parser_mut(&mut self) -> &mut Parser<'t> {
        self.stage = Stage::Fresh;
        &mut self.parser
    }

    /// Limits a token to this many bytes, together with the text after it that decides what it is. The default is
    /// 64 MiB.
    pub fn set_token_limit(&mut self, bytes: usize) {
        self.token_limit = bytes;
    }

    /// Forgets the input so far, and any error.
    pub fn reset(&mut self) {
        self.parser_mut().reset();
        self.window.clear();
    }

    /// The text that it still has, and the offset of that. After an error, it holds the text at fault and 128 bytes
    /// before it.
    pub fn recent(&self) -> (usize, &[u8]) {
        (self.window.offset, &self.window.bytes)
    }

    /// Takes the next chunk, and tells `sink` of the tokens that it finishes. Give every call of one input the same
    /// sink, and end with [`finish`](Self::finish). After an error, [`reset`](Self::reset) it.
    ///
    /// A token of many kilobytes that comes in much shorter chunks may be noticed some chunks late. An empty chunk
    /// makes it catch up.
    #[inline]
    pub fn feed<S: Sink>(&mut self, chunk: impl AsRef<[u8]>, sink: &mut S) -> Result<(), S::Error> {
        self.feed_bytes(chunk.as_ref(), sink)
    }

    fn feed_bytes<S: Sink>(&mut self, chunk: &[u8], sink: &mut S) -> Result<(), S::Error> {
        let dfa = self.begin()?;
        if chunk.is_empty() {
            return self.catch_up(dfa, sink);
        }
        for (piece, taken) in chunk.chunks(PIECE).zip((0..).step_by(PIECE)) {
            if let Err(error) = self.take_piece(dfa, piece, sink) {
                // A message may want the rest of the line.
                self.window.bytes.extend(chunk.iter().skip(taken + PIECE).take(PIECE));
                return Err(error);
            }
        }
        Ok(())
    }

    /// Ends the input. If it is accepted, the stream is ready for another.
    pub fn finish<S: Sink>(&mut self, sink: &mut S) -> Result<(), S::Error> {
        let dfa = self.begin()?;
        self.catch_up(dfa, sink)?;
        if self.stage == Stage::Open {
            self.set_open(false);
            self.run(dfa, self.window.bytes.len(), sink)?;
        }
        self.reset();
        Ok(())
    }

    /// Starts an input, unless one is under way.
    fn begin(&mut self) -> Result<&'t Dfa<'t>, ParseError> {
        #[cfg(feature = "scannerless")]
        if self.parser.table().is_scannerless() {
            return Err(ParseError::new(ErrorKind::NeedsWholeText, 0..0));
        }
        let dfa = self.parser.table().dfa.as_ref().ok_or_else(|| ParseError::new(ErrorKind::NoLexer, 0..0))?;
        match self.stage {
            Stage::Fresh => {
                self.reset();
                self.parser.scanner.reset(dfa);
                self.set_open(true);
                (self.parser.scanner.paused_at, self.stage, self.credit) = (0, Stage::Open, MOST_SAVED_CREDIT);
            }
            Stage::Failed => return Err(self.refusal(ErrorKind::AfterError, self.window.bytes.len())),
            Stage::Open | Stage::Accepted => {}
        }
        Ok(dfa)
    }

    /// Says whether more text may come.
    fn set_open(&mut self, is_open: bool) {
        let careful: Careful = |scanner, dfa, text, at, stop, driver| {
            scanner.careful_if_settled(dfa, text, at, stop, &mut |kind| driver.expects(kind))
        };
        self.parser.driver.open_end = is_open.then_some(careful);
        self.parser.scanner.set_open(is_open);
    }

    fn take_piece<S: Sink>(&mut self, dfa: &Dfa<'_>, piece: &[u8], sink: &mut S) -> Result<(), S::Error> {
        if self.stage == Stage::Accepted {
            return Ok(());
        }
        self.drop_finished_text();
        let unfinished = self.window.bytes.len() - self.parser.scanner.paused_at;
        if self.window.offset.checked_add(self.window.bytes.len() + piece.len()).is_none() {
            return Err(self.refusal(ErrorKind::TooLarge, self.window.bytes.len()).into());
        }
        self.window.bytes.extend_from_slice(piece);
        let earned = CREDIT_FOR_A_CHUNK + CREDIT_FOR_A_BYTE * piece.len();
        self.credit = self.credit.saturating_add(earned);
        let Some(left) = self.credit.checked_sub(unfinished) else { return Ok(()) };
        self.credit = left.min(MOST_SAVED_CREDIT);
        self.catch_up(dfa, sink)
    }

    /// The first offset of the window that the parser still needs.
    fn first_needed(&self) -> usize {
        let waiting = self.parser.driver.waiting.iter().map(|token| token.start);
        waiting.fold(self.parser.scanner.paused_at, usize::min)
    }

    fn drop_finished_text(&mut self) {
        let count = self.first_needed().saturating_sub(KEPT_BEFORE);
        // Moving the rest is then paid for by what is dropped.
        if count < self.window.bytes.len() / 2 {
            return;
        }
        self.window.drop_front(count);
        self.parser.scanner.drop_front(count);
        for token in &mut self.parser.driver.waiting {
            *token = relay::moved(*token, count.wrapping_neg());
        }
    }

    /// Parses all that is settled. The lexer never sees further than the limit, so that a token which is too long is
    /// refused however the text is cut.
    fn catch_up<S: Sink>(&mut self, dfa: &Dfa<'_>, sink: &mut S) -> Result<(), S::Error> {
        while self.stage == Stage::Open {
            let allowed = self.first_needed().saturating_add(self.token_limit).saturating_add(1);
            let visible = allowed.clamp(self.parser.scanner.paused_at, self.window.bytes.len());
            self.run(dfa, visible, sink)?;
            if self.stage == Stage::Open && visible - self.first_needed() > self.token_limit {
                return Err(self.refusal(ErrorKind::TokenTooLong, self.first_needed()).into());
            }
            if visible == self.window.bytes.len() {
                break;
            }
        }
        Ok(())
    }

    /// Runs the parser on the first `visible` bytes of the window.
    fn run<S: Sink>(&mut self, dfa: &Dfa<'_>, visible: usize, sink: &mut S) -> Result<(), S::Error> {
        let (text, at) = (&self.window.bytes[..visible], self.parser.scanner.paused_at);
        let result = self.parser.parse_from(dfa, text, at, &mut Relay::new(&self.window, sink));
        self.stage = match self.parser.driver.phase {
            Phase::Running => Stage::Open,
            Phase::Fresh => Stage::Accepted,
            Phase::Failed => Stage::Failed,
        };
        result.map_err(|stopped| match stopped {
            Stopped::Parser(error) => self.window.place(error).into(),
            Stopped::Sink(error) => error,
        })
    }

    /// Ends the input with an error of the stream's own, at an offset of the window.
    fn refusal(&mut self, cause: ErrorKind, at: usize) -> ParseError {
        self.stage = Stage::Failed;
        let mut error = ParseError::new(cause, at..at);
        error.describe(self.parser.table(), self.parser.driver.stack.shifted + 1, None, &[]);
        self.window.place(error)
    }
}
