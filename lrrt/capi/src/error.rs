//! `lrrt_error`: a failure with its details, in the form that C reads.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::c_char;
use core::fmt::Display;
use core::ops::Range;

use lrrt::{Landmark, LoadError, ParseError, Position, Token};

use crate::NONE;
use crate::boundary::{Out, answer, answer_both, required};
use crate::status::Status;
use crate::text::{CText, Decimal, Plain};
use crate::token::CToken;

/// It is boxed so that the parser's loop passes only a pointer.
pub(crate) struct Error(Box<Details>);

struct Details {
    status: Status,
    message: CText,
    span: Range<usize>,
    position: Option<Position>,
    token_number: usize,
    found: u32,
    expected: Vec<u32>,
    opener: CLandmark,
    unfinished: CLandmark,
}

/// `lrrt_landmark`.
#[derive(Clone, Copy)]
#[repr(C)]
struct CLandmark {
    token: CToken,
    line: usize,
    column: usize,
}

impl CLandmark {
    const NONE: Self = CLandmark { token: CToken { kind: NONE, start: 0, end: 0 }, line: 0, column: 0 };

    #[inline(never)]
    fn new(landmark: Option<&Landmark>) -> Self {
        let Some(landmark) = landmark else { return Self::NONE };
        let (line, column) = landmark.position().map_or((0, 0), |at| (at.line, at.column));
        CLandmark { token: Token::new(landmark.kind(), landmark.span()).into(), line, column }
    }
}

impl Error {
    #[cold]
    pub(crate) fn new(status: Status, message: &dyn Display) -> Self {
        let message = CText::new(message);
        let (expected, opener, unfinished) = (Vec::new(), CLandmark::NONE, CLandmark::NONE);
        Error(Box::new(Details {
            status,
            message,
            span: 0..0,
            position: None,
            token_number: 0,
            found: NONE,
            expected,
            opener,
            unfinished,
        }))
    }

    pub(crate) fn at(mut self, span: Range<usize>) -> Self {
        self.0.span = span;
        self
    }

    /// Finds the line and column, unless they are known.
    pub(crate) fn located(mut self, text: &[u8]) -> Self {
        self.0.position = self.0.position.or_else(|| Some(Position::of(text, self.0.span.start)));
        self
    }

    pub(crate) fn status(&self) -> Status {
        self.0.status
    }
}

impl From<Status> for Error {
    fn from(status: Status) -> Self {
        Error::new(status, &Plain(status.message()))
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        // `LoadError`'s own messages would link the formatting of numbers, and speak of Cargo's features.
        let status = Status::from(error);
        match error {
            LoadError::NewerVersion(version) => {
                let (found, known) = (Decimal(version), Decimal(lrrt::format::VERSION));
                Error::new(
                    status,
                    &format_args!("the table has format version {found}, newer than this runtime's {known}"),
                )
            }
            LoadError::Damaged => Error::new(status, &Plain("the table is damaged: its checksum does not match")),
            _ => status.into(),
        }
    }
}

impl From<ParseError> for Error {
    fn from(cause: ParseError) -> Self {
        Error::from(&cause)
    }
}

impl From<&ParseError> for Error {
    #[cold]
    fn from(cause: &ParseError) -> Self {
        let mut error = Error::new(cause.kind().into(), &cause.message()).at(cause.span());
        error.0.position = cause.position();
        error.0.token_number = cause.token_number();
        error.0.found = cause.found().map_or(NONE, |(kind, _)| kind.0);
        error.0.expected = cause.expected().map(|(kind, _)| kind.0).collect();
        (error.0.opener, error.0.unfinished) = (CLandmark::new(cause.opener()), CLandmark::new(cause.unfinished()));
        error
    }
}

/// Runs the body of a function that explains its failure, if the caller wants that.
pub(crate) fn explain(out: Out<*mut Error>, body: impl FnOnce() -> Result<(), Error>) -> Status {
    let slot = out.cleared();
    let Err(error) = body() else { return Status::OK };
    let status = error.status();
    if let Ok(slot) = slot {
        slot.give(error);
    }
    status
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_free(error: Option<Box<Error>>) {
    drop(error);
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_status(error: Option<&Error>) -> Status {
    error.map_or(Status::NULL_ARGUMENT, Error::status)
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_message(error: Option<&Error>) -> *const c_char {
    error.map_or(Status::NULL_ARGUMENT.c_message(), |error| error.0.message.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_span(error: Option<&Error>, start: Out<usize>, end: Out<usize>) -> Status {
    answer_both(start, end, || required(error).map(|error| (error.0.span.start, error.0.span.end)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_position(error: Option<&Error>, line: Out<usize>, column: Out<usize>) -> Status {
    answer_both(line, column, || Ok(required(error)?.0.position.map_or((0, 0), |at| (at.line, at.column))))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_token_number(error: Option<&Error>, number: Out<usize>) -> Status {
    answer(number, || Ok(required(error)?.0.token_number))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_found(error: Option<&Error>, kind: Out<u32>) -> Status {
    answer(kind, || Ok(required(error)?.0.found))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_expected(error: Option<&Error>, kinds: Out<*const u32>, count: Out<usize>) -> Status {
    answer_both(kinds, count, || required(error).map(|error| (error.0.expected.as_ptr(), error.0.expected.len())))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_opener(error: Option<&Error>, opener: Out<CLandmark>) -> Status {
    answer(opener, || Ok(required(error)?.0.opener))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_unfinished(error: Option<&Error>, unfinished: Out<CLandmark>) -> Status {
    answer(unfinished, || Ok(required(error)?.0.unfinished))
}
