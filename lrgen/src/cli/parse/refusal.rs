//! An error in an input, put into words. Inputs can be huge and hold any bytes, so only a window is decoded.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};
use lrrt::{ErrorKind, ParseError, Position, Repair, TypeError, TypeErrorKind};

use super::input::Input;
use super::spelled::{Spellings, UNKNOWN};
use crate::base::diagnostic::render::{harmless, renderer};
use crate::base::diagnostic::source::encoding_advice;
use crate::base::text::escape_controls;

/// How many bytes are shown on each side of the error.
const WINDOW: usize = 100;
/// How far after the error its line is searched for invalid UTF-8.
pub(super) const LINE_REACH: usize = 1 << 12;

pub(crate) struct Refusal {
    pub(crate) error: ParseError,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) repair: Option<String>,
    /// Those of an error of types, for which `error` gives only the place.
    pub(crate) notes: Option<Vec<String>>,
    /// In the file.
    pub(crate) position: Position,
}

pub(super) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Refusal {
    pub(crate) fn new(error: ParseError, input: Input<'_>, spellings: Option<&Spellings<'_>>) -> Self {
        let position = error.position().unwrap_or_else(|| Position::of(input.text, error.span().start));
        Self::at(position, error, input, spellings)
    }

    /// For a forest that is too large to print, from the ambiguity at `error` on.
    pub(super) fn of_printing(error: ParseError, input: Input<'_>, limit: usize) -> Self {
        let refusal = Self::new(error, input, None);
        if refusal.error.kind() != ErrorKind::TooAmbiguous {
            return refusal;
        }
        Refusal {
            message: format!("written out, the readings of this text are over the limit of {limit} nodes"),
            help: Some("raise it with `--max-printed-nodes`, or count the trees with `--format count`".to_owned()),
            ..refusal
        }
    }

    pub(crate) fn of_types(error: &TypeError, input: Input<'_>) -> Self {
        let is_raisable = error.kind() == TypeErrorKind::TooManyTypes && error.message().starts_with("the types");
        Refusal {
            message: error.message().to_owned(),
            notes: Some(error.notes().to_vec()),
            help: is_raisable.then(|| "raise it with `--max-types`".to_owned()),
            ..Self::new(ParseError::new(ErrorKind::UnexpectedToken, error.span()), input, None)
        }
    }

    pub(super) fn of_repairs(repairs: &[Repair], input: Input<'_>, spellings: Option<&Spellings<'_>>) -> Vec<Self> {
        let (mut offset, mut position) = (0, Position::START);
        let refusal = |repair: &Repair| {
            let start = repair.error().span().start;
            position = repair.error().position().unwrap_or_else(|| position.advance(input.text, offset..start));
            offset = start;
            let refusal = Self::at(position, repair.error().clone(), input, spellings);
            let gave_up =
                repair.gave_up().then(|| "recovery gave up; the tree holds only what was recognised".to_owned());
            Refusal {
                repair: Some(repair.to_string()).filter(|edits| !edits.is_empty()),
                help: gave_up.or(refusal.help),
                ..refusal
            }
        };
        repairs.iter().map(refusal).collect()
    }

    fn at(position: Position, error: ParseError, input: Input<'_>, spellings: Option<&Spellings<'_>>) -> Self {
        let (text, start) = (input.text, input.locate(error.span()).start);
        let (mut message, mut help) = (error.message().to_string(), None);
        match error.kind() {
            ErrorKind::InvalidToken if input.head.starts_with(&lrrt::format::MAGIC) => {
                help = Some("this is a table; the table comes first, then the inputs".to_owned())
            }
            ErrorKind::InvalidToken => match invalid_utf8_in_line(text, start) {
                Some((offset, byte)) => {
                    message = format!(
                        "invalid UTF-8: byte {byte:#04X} in column {}",
                        position.advance(text, start..offset).column
                    );
                    help = Some(encoding_advice(input.head, byte));
                }
                None if error.unfinished().is_some_and(|token| token.span().start == error.span().start) => {}
                None if text.get(start) == Some(&0) => help = Some(encoding_advice(input.head, 0)),
                // It may be invisible, or look like another.
                None => {
                    let first = text[start..].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
                    help = first
                        .filter(|first| !first.is_ascii_graphic())
                        .map(|first| format!("the character is U+{:04X}", u32::from(first)));
                }
            },
            ErrorKind::UnexpectedToken if error.found().is_some_and(|(kind, _)| kind == UNKNOWN) => {
                let spelling = String::from_utf8_lossy(&text[error.span()]).chars().take(WINDOW).collect::<String>();
                message = format!("`{spelling}` is not a token's name");
                help = spellings
                    .and_then(|known| known.suggestion(&spelling))
                    .map(|known| format!("did you mean `{known}`?"));
            }
            ErrorKind::TooDeep => help = Some("raise it with `--max-depth`".to_owned()),
            ErrorKind::TokenTooLong => help = Some("raise it with `--max-token-bytes`".to_owned()),
            ErrorKind::TooAmbiguous => help = Some("raise it with `--max-forest-nodes`".to_owned()),
            ErrorKind::TooLarge => help = Some("`--format none` recognises input of any size".to_owned()),
            _ => {}
        }
        Refusal {
            error,
            message,
            help,
            repair: None,
            notes: None,
            position: Position { line: position.line + input.lines_before, ..position },
        }
    }

    pub(crate) fn render(&self, input: Input<'_>, colour: bool) -> String {
        let opener = self.error.opener().map(|opener| (opener, format!("this {} is still open", opener.name())));
        let around = self.error.unfinished().filter(|token| token.span().start < self.error.span().start);
        let related = opener.or(around.map(|token| (token, format!("the {} starts here", token.name()))));
        let mut shown = Excerpt::new(input, self.error.span());
        let mut snippets = Vec::new();
        let mut beside = None;
        if let Some((landmark, label)) = related {
            let (span, label) = (landmark.span(), escape_controls(&label));
            let span = if self.error.opener().is_some() { span } else { span.start..span.start + 1 };
            let line = input.position_of(landmark).line;
            match shown.index_of(input, &span).filter(|_| line == self.position.line) {
                Some(range) => beside = Some(AnnotationKind::Context.span(range).label(label)),
                None => {
                    let Excerpt { text, marked, .. } = Excerpt::new(input, span);
                    snippets.push(
                        Snippet::source(text)
                            .line_start(line)
                            .annotation(AnnotationKind::Context.span(marked).label(label)),
                    );
                }
            }
        }
        let snippet = Snippet::source(std::mem::take(&mut shown.text))
            .path(escape_controls(input.name))
            .line_start(self.position.line)
            .annotation(AnnotationKind::Primary.span(shown.marked))
            .annotations(beside);
        let group = Group::with_title(Level::ERROR.primary_title(escape_controls(&self.message)))
            .element(snippet)
            .elements(snippets)
            .elements(self.repair.iter().map(|repair| Level::NOTE.with_name("repair").message(escape_controls(repair))))
            .elements(self.notes.iter().flatten().map(|note| Level::NOTE.message(escape_controls(note))))
            .elements(self.help.iter().map(|help| Level::HELP.message(escape_controls(help))));
        rendered(group, self.position.column, colour)
    }
}

/// `column` is the true one, where the renderer would count within the excerpt.
pub(super) fn rendered(group: Group<'_>, column: usize, colour: bool) -> String {
    let mut lines: Vec<String> =
        renderer(colour).render(&[group]).lines().map(|line| line.trim_end().to_owned()).collect();
    if let Some(place) = lines.get_mut(1) {
        *place = format!("{}{column}", place.trim_end_matches(|digit: char| digit.is_ascii_digit()));
    }
    lines.join("\n") + "\n\n"
}

/// The part of a line around a span, made safe to show.
pub(super) struct Excerpt {
    pub(super) text: String,
    pub(super) marked: Range<usize>,
    /// Where in the input's text it starts.
    start: usize,
}

fn shown(bytes: &[u8]) -> String {
    harmless(&String::from_utf8_lossy(bytes))
}

impl Excerpt {
    pub(super) fn new(input: Input<'_>, span: Range<usize>) -> Self {
        let (text, span) = (input.text, input.locate(span));
        let before = text[span.start.saturating_sub(WINDOW)..span.start].rsplit(is_line_end).next().unwrap_or_default();
        let rest = text[span.start..text.len().min(span.start + WINDOW)].split(is_line_end).next().unwrap_or_default();
        let (at_fault, after) = rest.split_at(span.len().min(rest.len()));
        let start = span.start - before.len();
        let [before, at_fault, after] = [before, at_fault, after].map(shown);
        Excerpt {
            text: format!("{before}{at_fault}{after} "),
            marked: before.len()..before.len() + at_fault.len(),
            start,
        }
    }

    /// Where in it a span lies that comes before the marked one.
    fn index_of(&self, input: Input<'_>, span: &Range<usize>) -> Option<Range<usize>> {
        let span = input.locate(span.clone());
        let [start, end] = [span.start, span.end].map(|at| Some(shown(input.text.get(self.start..at)?).len()));
        Some(start?..end?).filter(|range| range.end <= self.marked.start && self.text.get(range.clone()).is_some())
    }
}

/// The first invalid byte between `start` and the end of its line.
fn invalid_utf8_in_line(text: &[u8], start: usize) -> Option<(usize, u8)> {
    let line = text.get(start..text.len().min(start + LINE_REACH))?.split(is_line_end).next()?;
    let error =
        std::str::from_utf8(line).err().filter(|error| error.error_len().is_some() || line.len() < LINE_REACH)?;
    Some((start + error.valid_up_to(), line[error.valid_up_to()]))
}
