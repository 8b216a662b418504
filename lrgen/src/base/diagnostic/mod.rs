//! Errors and warnings as values. They are collected by every stage and rendered in one place.

pub(crate) mod render;
pub(crate) mod source;

use std::fmt;
use std::sync::Arc;

pub(crate) use source::{FileId, SourceFile, Sources, Span};

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Nothing is built.
    Error,
    /// The table is built all the same.
    Warning,
    /// Nothing is wrong.
    Note,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    /// The first is the place of the fault.
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        Diagnostic { severity, message: message.into(), labels: Vec::new(), notes: Vec::new(), help: None }
    }

    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message).label(span, "")
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message).label(span, "")
    }

    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    pub(crate) fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match crate::base::text::closest(name, candidates) {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    /// Whether it stops the build.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Its first line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

pub(crate) fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// Makes an error with no place of a failure's message.
pub(crate) fn or_report<T>(result: Result<T, String>, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
    result.map_err(|message| diagnostics.push(Diagnostic::new(Severity::Error, message))).ok()
}

/// Errors and warnings, with the sources that they point into. It is this library's error type.
///
/// `Display` and `Debug` both show them as the command does, so that `?` in a build script is readable.
#[derive(Clone, Default)]
pub struct Diagnostics {
    sources: Arc<Sources>,
    items: Vec<Diagnostic>,
    is_io: bool,
}

impl Diagnostics {
    /// Puts warnings first, so that errors are the last thing on the screen, and each kind in the order of the text.
    pub(crate) fn new(sources: &Arc<Sources>, mut items: Vec<Diagnostic>) -> Self {
        items.sort_by_key(|item| {
            let place = item.labels.first().map(|&(span, _)| span);
            (std::cmp::Reverse(item.severity), place.is_none(), place)
        });
        items.dedup();
        Diagnostics { sources: Arc::clone(sources), items, is_io: false }
    }

    pub(crate) fn plain(message: impl Into<String>) -> Self {
        Diagnostics { items: vec![Diagnostic::new(Severity::Error, message)], ..Self::default() }
    }

    pub(crate) fn io(action: &str, path: &std::path::Path, error: &std::io::Error) -> Self {
        Diagnostics { is_io: true, ..Self::plain(format!("cannot {action} {}: {error}", path.display())) }
    }

    /// Each of them.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Diagnostic> {
        self.items.iter()
    }

    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Whether the cause is a file that could not be read or written, and not what it holds.
    pub fn is_io(&self) -> bool {
        self.is_io
    }

    /// The file, line and column of one of them.
    pub fn location(&self, diagnostic: &Diagnostic) -> Option<(&str, lrrt::Position)> {
        let (span, _) = diagnostic.labels.first()?;
        let file = self.sources.values().nth(span.file.0 as usize)?;
        Some((&file.name, lrrt::Position::of(file.text.as_bytes(), span.start)))
    }

    /// All of them with their source lines, optionally with a terminal's colours.
    pub fn render(&self, colour: bool) -> String {
        render::all(&self.sources, &self.items, colour)
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(false).trim_end())
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}
