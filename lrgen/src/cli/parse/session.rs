//! Parses one input after another, and answers each.

use std::io::{self, Write};

use lrrt::{ErrorKind, ForestBuilder, ParseError, Parser, Repair, Sink, Stream, Tree, TreeBuilder, Typed};

use super::ambiguity::{self, Ambiguity};
use super::aterm::aterm;
use super::audience::Audience;
use super::emulated::Emulated;
use super::input::{Input, InputFile};
use super::print::{self, Shown};
use super::reader::Reader;
use super::refusal::Refusal;
use super::spelled::Spellings;
use super::trace::Tracer;
use super::typing::Typing;
use crate::base::folders::Listed;
use crate::cli::arguments::{Parse, TreeFormat};
use crate::cli::{Outcome, Status};
use crate::table::write::terms::Terms;

pub(super) struct Session<'a> {
    pub(super) command: &'a Parse,
    pub(super) stream: Stream<'a>,
    pub(super) emulated: Option<Emulated<'a>>,
    pub(super) spellings: Option<Spellings<'a>>,
    pub(super) tracer: Option<Tracer<'a>>,
    pub(super) format: TreeFormat,
    /// For `--format aterm` and `asfix`.
    pub(super) terms: Option<&'a Terms>,
    pub(super) typing: Option<&'a Typing<'a>>,
}

type Parsed = Result<Vec<Repair>, ParseError>;

enum Printed<'t> {
    Nothing,
    Tree(Tree<'t>),
    Typed(Box<Typed<'t, 't>>),
    Text(Vec<u8>),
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
    fn parse<S: Sink<Error = ParseError>>(&mut self, text: &[u8], sink: &mut S) -> Parsed {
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
        self.format == TreeFormat::None && !(tokens || recover || trace || top_down || self.needs_forest())
    }

    fn needs_forest(&self) -> bool {
        self.stream.parser().table().is_general()
            || self.typing.is_some()
            || matches!(self.format, TreeFormat::Count | TreeFormat::Aterm | TreeFormat::Asfix)
    }

    /// Parses with `sink`, after printing the trace if one is wanted.
    fn traced<S: Sink<Error = ParseError>>(
        &mut self,
        text: &[u8],
        sink: S,
        out: &mut impl Write,
    ) -> io::Result<(S, Parsed)> {
        let Some(tracer) = self.tracer.take() else {
            let mut sink = sink;
            let result = self.parse(text, &mut sink);
            return Ok((sink, result));
        };
        let mut both = (sink, tracer);
        let result = self.parse(text, &mut both);
        out.write_all(both.1.finish(result.as_ref().err()).as_bytes())?;
        self.tracer = Some(both.1);
        Ok((both.0, result))
    }

    fn refusals(&self, result: Parsed, input: Input<'_>) -> Vec<Refusal> {
        match result {
            Ok(repairs) => Refusal::of_repairs(&repairs, input, self.spellings.as_ref()),
            Err(error) => vec![Refusal::new(error, input, self.spellings.as_ref())],
        }
    }

    pub(super) fn answer(&mut self, input: Input<'_>, audience: &mut impl Audience) -> Outcome {
        if self.needs_forest() {
            return self.answer_from_forest(input, audience);
        }
        let mut builder = TreeBuilder::new(self.stream.parser().table());
        let result;
        if self.format == TreeFormat::None && self.tracer.is_none() {
            result = self.parse(input.text, &mut ());
        } else {
            (builder, result) = self.traced(input.text, builder, audience.out())?;
        }
        let printed = if result.is_ok() { Printed::Tree(builder.finish()) } else { Printed::Nothing };
        self.print(input, printed, &self.refusals(result, input), &[], audience)
    }

    fn answer_from_forest(&mut self, input: Input<'_>, audience: &mut impl Audience) -> Outcome {
        let table = self.stream.parser().table();
        let (mut builder, result) = self.traced(input.text, ForestBuilder::new(table), audience.out())?;
        let (forest, is_recovered) = (builder.finish().filter(|_| result.is_ok()), result.is_ok());
        let mut refusals = self.refusals(result, input);
        let (forest, whole) = if self.typing.is_some() { (None, forest) } else { (forest, None) };
        let typed = self.typing.zip(whole.as_ref()).map(|(typing, whole)| typing.check(whole, input.text));
        let forest = match typed {
            Some(Ok(typed)) if matches!(self.format, TreeFormat::Count | TreeFormat::Aterm) => {
                typed.replay(&mut builder).ok().and_then(|()| builder.finish())
            }
            Some(Ok(typed)) => return self.print(input, Printed::Typed(Box::new(typed)), &refusals, &[], audience),
            Some(Err(error)) => {
                refusals.push(Refusal::of_types(&error, input));
                return self.print(input, Printed::Nothing, &refusals, &[], audience);
            }
            None => forest,
        };
        let limit = self.command.max_printed_nodes;
        let printed = match (&forest, self.format, self.terms) {
            (_, TreeFormat::None, _) => Ok(Printed::Nothing),
            (Some(forest), TreeFormat::Count, _) => Ok(Printed::Text(format!("{}\n", forest.count()).into_bytes())),
            (Some(forest), _, Some(terms)) => aterm(forest, terms, input.text, limit).map(Printed::Text),
            (Some(forest), ..) => forest.tree_with_ambiguities(limit).map(Printed::Tree),
            // Recovery gave up, so there is no one phrase.
            (None, TreeFormat::Tree | TreeFormat::Sexp | TreeFormat::Json, _) if is_recovered => {
                let mut builder = TreeBuilder::new(table);
                self.parse(input.text, &mut builder).map(|_| Printed::Tree(builder.finish()))
            }
            (None, ..) => Ok(Printed::Nothing),
        };
        let printed = printed.unwrap_or_else(|error| {
            refusals.push(Refusal::of_printing(error, input, limit));
            Printed::Nothing
        });
        let ambiguities = forest.as_ref().map_or(Vec::new(), |forest| ambiguity::of(forest, input));
        if let Some(note) = ambiguity::note(&ambiguities, input, audience.colour()) {
            audience.complain(Status::Success, &note);
        }
        self.print(input, printed, &refusals, &ambiguities, audience)
    }

    fn print(
        &self,
        input: Input<'_>,
        printed: Printed<'_>,
        refusals: &[Refusal],
        ambiguities: &[Ambiguity<'_>],
        audience: &mut impl Audience,
    ) -> Outcome {
        // Where each line gets its own answer, the answer is the report.
        let is_one_line =
            matches!(self.format, TreeFormat::Sexp | TreeFormat::Count | TreeFormat::Aterm | TreeFormat::Asfix);
        let error_line =
            refusals.last().filter(|_| self.command.lines && is_one_line && matches!(printed, Printed::Nothing));
        let is_answered = error_line.is_some() || self.command.lines && self.format == TreeFormat::Json;
        for refusal in refusals {
            audience.set_status(Status::Refused);
            if !is_answered || refusal.error.kind() == ErrorKind::TooAmbiguous {
                audience.complain(Status::Refused, &refusal.render(input, audience.colour()));
            }
        }
        let out = audience.out();
        let tree = match &printed {
            Printed::Tree(tree) => Some(Shown { tree, types: None }),
            Printed::Typed(typed) => Some(Shown { tree: typed.tree(), types: Some(typed) }),
            _ => None,
        };
        match (self.format, tree, &printed) {
            (TreeFormat::Json, tree, _) => print::json(out, input, tree, refusals, ambiguities)?,
            (TreeFormat::Tree, Some(tree), _) => print::indented(out, input, tree)?,
            (TreeFormat::Sexp, Some(Shown { tree, .. }), _) => print::sexp(out, input, tree)?,
            (.., Printed::Text(text)) => out.write_all(text)?,
            _ => error_line.map_or(Ok(()), |refusal| print::error_line(out, refusal))?,
        }
        Ok(())
    }
}
