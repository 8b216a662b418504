//! The functions of `lrrt_parser` for text that comes in chunks.

use crate::boundary::{Out, answer, guard, items, required};
use crate::error::{Error, explain};
use crate::parser::{ParserHandle, change, enter};
use crate::status::Status;

#[unsafe(no_mangle)]
unsafe extern "C" fn lrrt_parser_feed(
    parser: Option<&ParserHandle>,
    chunk: *const u8,
    length: usize,
    error: Out<*mut Error>,
) -> Status {
    // SAFETY: the header has the caller and its callbacks leave the chunk alone during the call.
    explain(error, || enter(parser)?.feed(Some(unsafe { items(chunk, length) }?), &required(parser)?.loan))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_end_feed(parser: Option<&ParserHandle>, error: Out<*mut Error>) -> Status {
    explain(error, || enter(parser)?.feed(None, &required(parser)?.loan))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_set_token_limit(parser: Option<&ParserHandle>, bytes: usize) -> Status {
    change(parser, |session| session.stream().set_token_limit(bytes))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_progress(parser: Option<&ParserHandle>, progress: Out<i32>) -> Status {
    answer(progress, || {
        Ok(match enter(parser)?.progress() {
            lrrt::Status::Complete => 0,
            lrrt::Status::Incomplete => 1,
            lrrt::Status::Wrong => 2,
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_recent(
    parser: Option<&ParserHandle>,
    start: Out<usize>,
    text: Out<*const u8>,
    length: Out<usize>,
) -> Status {
    guard(|| {
        let (start, text, length) = (start.required()?, text.required()?, length.required()?);
        let mut session = enter(parser)?;
        let (offset, bytes) = session.stream().recent();
        start.set(offset);
        text.set(bytes.as_ptr());
        length.set(bytes.len());
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_parser_text(
    parser: Option<&ParserHandle>,
    start: usize,
    end: usize,
    text: Out<*const u8>,
) -> Status {
    answer(text, || required(parser)?.loan.find(start..end).ok_or(Status::INVALID_ARGUMENT))
}
