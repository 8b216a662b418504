//! Answers an input while it is read: line by line, or, where no tree is wanted, chunk by chunk.

use std::io::Write;

use lrrt::{ParseError, Stream};

use super::audience::Audience;
use super::input::Input;
use super::reader::Reader;
use super::refusal::{LINE_REACH, Refusal, is_line_end};
use super::session::Session;
use crate::Diagnostics;
use crate::cli::{Outcome, Status};

/// So much of an input's start is kept. An error within it can be told what is open, which takes a second parse.
const HEAD: usize = 4 << 20;

impl Session<'_> {
    pub(super) fn answer_lines(&mut self, mut reader: Reader, audience: &mut impl Audience) -> Outcome {
        let (name, mut line) = (reader.name.clone(), Vec::new());
        let (mut offset, mut lines_before, mut is_after_cr) = (reader.start, 0, false);
        loop {
            if reader.is_drained() {
                audience.out().flush()?;
            }
            let chunk = match reader.chunk() {
                Ok([]) if line.is_empty() => return Ok(()),
                Ok([]) => return self.answer(Input::new(&name, &line, offset, lines_before), audience),
                Ok(chunk) => chunk,
                Err(errors) => {
                    audience.report(&errors);
                    return Ok(());
                }
            };
            if std::mem::take(&mut is_after_cr) && chunk[0] == b'\n' {
                reader.consume(1);
                offset += 1;
                continue;
            }
            let length = chunk.iter().position(is_line_end).unwrap_or(chunk.len());
            let line_end = chunk.get(length).copied();
            line.extend_from_slice(&chunk[..length]);
            reader.consume(length + usize::from(line_end.is_some()));
            if let Some(line_end) = line_end {
                self.answer(Input::new(&name, &line, offset, lines_before), audience)?;
                (offset, lines_before, is_after_cr) = (offset + line.len() + 1, lines_before + 1, line_end == b'\r');
                line.clear();
            }
        }
    }

    pub(super) fn recognize_stream(&mut self, mut reader: Reader, audience: &mut impl Audience) {
        let mut head = Vec::new();
        self.stream.reset();
        let error = match feed_all(&mut self.stream, &mut reader, &mut head) {
            Ok(Ok(())) => return,
            Ok(Err(error)) => error,
            Err(errors) => return audience.report(&errors),
        };
        let (mut dropped, recent) = self.stream.recent();
        let is_whole = dropped + recent.len() <= head.len();
        let mut text =
            if is_whole { [&head[..std::mem::take(&mut dropped)], recent].concat() } else { recent.to_vec() };
        read_rest_of_line(&mut reader, &mut text, error.span().start.saturating_sub(dropped));
        let again = is_whole.then(|| self.stream.parser_mut().recognize(&text).err()).flatten();
        let error = again.filter(|again| again.kind() == error.kind() && again.span() == error.span()).unwrap_or(error);
        let head = if is_whole { &text } else { &head };
        let input = Input { dropped, head, ..Input::new(&reader.name, &text, reader.start, 0) };
        audience.complain(Status::Refused, &Refusal::new(error, input, None).render(input, audience.colour()));
    }
}

fn feed_all(
    stream: &mut Stream<'_>,
    reader: &mut Reader,
    head: &mut Vec<u8>,
) -> Result<Result<(), ParseError>, Diagnostics> {
    loop {
        let chunk = reader.chunk()?;
        if chunk.is_empty() {
            return Ok(stream.finish(&mut ()));
        }
        head.extend_from_slice(&chunk[..chunk.len().min(HEAD - head.len())]);
        let (result, length) = (stream.feed(chunk, &mut ()), chunk.len());
        reader.consume(length);
        if result.is_err() {
            return Ok(result);
        }
    }
}

/// Adds to `text` as much of the line that holds `at` as a message can use.
fn read_rest_of_line(reader: &mut Reader, text: &mut Vec<u8>, at: usize) {
    while text.get(at..).is_some_and(|rest| rest.len() < LINE_REACH && !rest.iter().any(is_line_end))
        && let Ok(chunk @ [_, ..]) = reader.chunk()
    {
        text.extend_from_slice(chunk);
        let length = chunk.len();
        reader.consume(length);
    }
}
