//! Draws diagnostics with their source lines.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Severity, Sources};
use crate::base::OrderedSet;
use crate::base::text::{count, escape_controls};

/// More than this many of one severity help nobody.
const MOST_SHOWN: usize = 100;

pub(crate) fn renderer(colour: bool) -> Renderer {
    if colour { Renderer::styled() } else { Renderer::plain() }
}

pub(super) fn all(sources: &Sources, diagnostics: &[Diagnostic], colour: bool) -> String {
    let mut text = String::new();
    for same in diagnostics.chunk_by(|one, other| one.severity == other.severity) {
        for diagnostic in same.iter().take(MOST_SHOWN) {
            text += &one(sources, diagnostic, colour);
            text += "\n\n";
        }
        if same.len() > MOST_SHOWN {
            let noun = match same[0].severity {
                Severity::Error => "more error",
                Severity::Warning => "more warning",
                Severity::Note => "more note",
            };
            text += &format!("note: {} not shown\n\n", count(same.len() - MOST_SHOWN, noun));
        }
    }
    text
}

/// Keeps the line breaks, which are ours.
fn safe(text: &str) -> String {
    text.split('\n').map(escape_controls).collect::<Vec<_>>().join("\n")
}

/// Replaces what a terminal would obey, and the renderer lets through, keeping every offset.
pub(crate) fn harmless(text: &str) -> String {
    text.replace(|character| ('\u{80}'..='\u{9F}').contains(&character), "¿")
}

fn one(sources: &Sources, diagnostic: &Diagnostic, colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(escape_controls(&diagnostic.message)));
    let files: OrderedSet<_> = diagnostic.labels.iter().map(|(span, _)| span.file).collect();
    for file in files {
        let text = &sources[file].text;
        let mut snippet = Snippet::source(harmless(text)).path(escape_controls(&sources[file].name));
        for (index, (span, label)) in diagnostic.labels.iter().enumerate().filter(|(_, (span, _))| span.file == file) {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            // One line says where; a long rule in full would bury the message.
            let start = span.start.min(text.trim_end_matches('\n').len());
            let end = start + text[start..span.end.clamp(start, text.len())].split('\n').next().map_or(0, str::len);
            snippet = snippet.annotation(kind.span(start..end).label((!label.is_empty()).then(|| safe(label))));
        }
        group = group.element(snippet);
    }
    group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(safe(note))));
    group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(safe(help))));
    renderer(colour).render(&[group])
}
