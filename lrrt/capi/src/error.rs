//! `lrrt_error`: a failure with its details, in the form that C reads.

use std::ffi::{CStr, c_char};
use std::fmt::Display;
use std::ops::Range;

use lrrt::{LoadError, ParseError, Position};

use crate::NONE;
use crate::boundary::{Out, answer, answer_both, c_string, catch, release, required};
use crate::status::Status;

/// It is boxed so that the parser's loop passes only a pointer.
pub(crate) struct Error(Box<Details>);

struct Details {
    status: Status,
    message: Box<CStr>,
    span: Range<usize>,
    position: Option<Position>,
    token_number: usize,
    found: u32,
    expected: Vec<u32>,
}

impl Error {
    #[cold]
    pub(crate) fn new(status: Status, message: impl Display) -> Self {
        let message = c_string(&message.to_string());
        let expected = Vec::new();
        Error(Box::new(Details { status, message, span: 0..0, position: None, token_number: 0, found: NONE, expected }))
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
        Error::new(status, status.message().to_string_lossy())
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        Error::new(error.into(), error)
    }
}

impl From<ParseError> for Error {
    fn from(cause: ParseError) -> Self {
        let mut error = Error::new(cause.kind().into(), cause.message()).at(cause.span());
        error.0.position = cause.position();
        error.0.token_number = cause.token_number();
        error.0.found = cause.found().map_or(NONE, |(kind, _)| kind.0);
        error.0.expected = cause.expected().map(|(kind, _)| kind.0).collect();
        error
    }
}

/// Runs the body of a function that explains its failure, if the caller wants that.
pub(crate) fn explain(out: Out<*mut Error>, body: impl FnOnce() -> Result<(), Error>) -> Status {
    let slot = out.cleared();
    let Err(error) = catch(body) else { return Status::OK };
    let status = error.status();
    if let Ok(slot) = slot {
        slot.give(error);
    }
    status
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_free(error: Option<Box<Error>>) {
    release(error);
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_status(error: Option<&Error>) -> Status {
    error.map_or(Status::NULL_ARGUMENT, Error::status)
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_error_message(error: Option<&Error>) -> *const c_char {
    error.map_or(Status::NULL_ARGUMENT.message(), |error| &error.0.message).as_ptr()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_explained() {
        let mut error = std::ptr::null_mut();
        assert_eq!(explain(Out::from(&mut error), || panic!("a bug")), Status::INTERNAL);
        // SAFETY: `explain` failed, so it gave a boxed error.
        assert_eq!(unsafe { Box::from_raw(error) }.status(), Status::INTERNAL);
    }
}
