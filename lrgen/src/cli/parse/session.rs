//! Parses one input after another, and answers each.

use std::io::Write;

use lrrt::{ParseError, Parser, Repair, Sink, Stream, TreeBuilder};

use super::audience::Audience;
use super::emulated::Emulated;
use super::input::{Input, InputFile};
use super::print;
use super::reader::Reader;
use super::refusal::Refusal;
use super::spelled::Spellings;
use super::trace::Tracer;
use crate::base::folders::Listed;
use crate::cli::arguments::{Parse, TreeFormat};
use crate::cli::{Outcome, Status};

pub(super) struct Session<'a> {
    pub(super) command: &'a Parse,
    pub(super) stream: Stream<'a>,
    pub(super) emulated: Option<Emulated<'a>>,
    pub(super) spellings: Option<Spellings<'a>>,
    pub(super) tracer: Option<Tracer<'a>>,
    pub(super) format: TreeFormat,
}

/// Hints come from the table, so an error of the top-down parser gives way to the table's if they are the same.
fn with_hints(error: ParseError, parser: &mut Parser<'_>, text: &[u8]) -> ParseError {
    let is_same = |other: &ParseError| {
        (other.kind(), other.token_number()) == (error.kind(), error.token_number())
            && other.expected().eq(error.expected())
    };
    parser.recognize(text).err().filter(is_same).unwrap_or(error)
}

impl Session<'_> {
    fn parse<S: Sink<Error = ParseError>>(&mut self, text: &[u8], sink: &mut S) -> Result<Vec<Repair>, ParseError> {
        let tokens = || self.spellings.as_ref().map(|spellings| spellings.split(text));
        let parser = self.stream.parser_mut();
        let result = match (&mut self.emulated, tokens()) {
            (Some(emulated), None) => {
                emulated.parse(parser.table(), text, None, sink).map_err(|error| with_hints(error, parser, text))
            }
            (Some(emulated), tokens) => emulated.parse(parser.table(), text, tokens.map(Iterator::collect), sink),
            (None, Some(tokens)) => parser.parse_tokens(tokens, sink),
            (None, None) => parser.parse(text, sink),
        };
        match (result, tokens()) {
            (Err(_), Some(tokens)) if self.command.recover => parser.recover_tokens(tokens, sink),
            (Err(_), None) if self.command.recover => parser.recover(text, sink),
            (result, _) => result.map(|()| Vec::new()),
        }
    }

    pub(super) fn answer_file(&mut self, listed: &Listed, audience: &mut impl Audience) -> Outcome {
        let most = self.command.max_input_bytes;
        let answered = match listed {
            Err(errors) => Err(errors.clone()),
            Ok(path) if self.command.lines => {
                Reader::open(path, most).map(|reader| self.answer_lines(reader, audience))
            }
            Ok(path) if self.only_recognizes() => Reader::open(path, most).map(|reader| {
                self.recognize_stream(reader, audience);
                Ok(())
            }),
            Ok(path) => InputFile::read(path, most).map(|file| self.answer(file.whole(), audience)),
        };
        answered.unwrap_or_else(|errors| {
            audience.report(&errors);
            Ok(())
        })
    }

    /// Whether nothing needs the text that has been parsed.
    fn only_recognizes(&self) -> bool {
        let Parse { tokens, recover, trace, top_down, .. } = *self.command;
        self.format == TreeFormat::None && !(tokens || recover || trace || top_down)
    }

    pub(super) fn answer(&mut self, input: Input<'_>, audience: &mut impl Audience) -> Outcome {
        let mut builder = TreeBuilder::new(self.stream.parser().table());
        let result = match self.tracer.take() {
            Some(tracer) => {
                let mut sink = (builder, tracer);
                let result = self.parse(input.text, &mut sink);
                audience.out().write_all(sink.1.finish(result.as_ref().err()).as_bytes())?;
                (builder, self.tracer) = (sink.0, Some(sink.1));
                result
            }
            None if self.format == TreeFormat::None => self.parse(input.text, &mut ()),
            None => self.parse(input.text, &mut builder),
        };
        let (tree, refusals) = match result {
            Ok(repairs) => (Some(builder.finish()), Refusal::of_repairs(&repairs, input, self.spellings.as_ref())),
            Err(error) => (None, vec![Refusal::new(error, input, self.spellings.as_ref())]),
        };
        // Where each line gets its own answer, the answer is the report.
        let is_answered = self.command.lines
            && (self.format == TreeFormat::Json || self.format == TreeFormat::Sexp && tree.is_none());
        for refusal in &refusals {
            audience.set_status(Status::Refused);
            if !is_answered {
                audience.complain(Status::Refused, &refusal.render(input, audience.colour()));
            }
        }
        match (self.format, &tree) {
            (TreeFormat::Json, _) => print::json(audience.out(), input, tree.as_ref(), &refusals)?,
            (TreeFormat::Tree, Some(tree)) => print::indented(audience.out(), input, tree)?,
            (TreeFormat::Sexp, Some(tree)) => print::sexp(audience.out(), input, tree)?,
            (TreeFormat::Sexp, None) if self.command.lines => print::error_line(audience.out(), &refusals[0].error)?,
            _ => {}
        }
        Ok(())
    }
}
