//! Tells of an input's ambiguities.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};
use lrrt::{Forest, Position};

use super::input::Input;
use super::refusal::{Excerpt, rendered};
use crate::base::text::{count, escape_controls};

/// Readings are counted one by one, so only up to here.
const MOST_COUNTED: usize = 1000;

pub(super) struct Ambiguity<'a> {
    pub(super) rule: &'a str,
    pub(super) span: Range<usize>,
    /// In the file.
    pub(super) position: Position,
    readings: usize,
}

pub(super) fn of<'a>(forest: &'a Forest<'_>, input: Input<'_>) -> Vec<Ambiguity<'a>> {
    let (mut offset, mut position) = (0, Position { line: 1 + input.lines_before, column: 1 });
    let mut ambiguities = Vec::new();
    for phrase in forest.ambiguities() {
        let span = phrase.span();
        (offset, position) = (offset.max(span.start), position.advance(input.text, offset..span.start));
        let readings = if ambiguities.is_empty() { phrase.readings().take(MOST_COUNTED).count() } else { 0 };
        ambiguities.push(Ambiguity { rule: phrase.rule(), span, position, readings });
    }
    ambiguities
}

/// It points at the first.
pub(super) fn note(ambiguities: &[Ambiguity<'_>], input: Input<'_>, colour: bool) -> Option<String> {
    let (Ambiguity { rule, span, position, readings }, others) = ambiguities.split_first()?;
    let excerpt = Excerpt::new(input, span.clone());
    let label =
        format!("this `{rule}` has {}{readings} readings", if *readings == MOST_COUNTED { "at least " } else { "" });
    let snippet = Snippet::source(excerpt.text)
        .path(escape_controls(input.name))
        .line_start(position.line)
        .annotation(AnnotationKind::Primary.span(excerpt.marked).label(escape_controls(&label)));
    let title = match others.len() {
        0 => "the input is ambiguous".to_owned(),
        more => format!("the input is ambiguous, here and in {}", count(more, "more place")),
    };
    Some(rendered(Group::with_title(Level::NOTE.primary_title(title)).element(snippet), position.column, colour))
}
