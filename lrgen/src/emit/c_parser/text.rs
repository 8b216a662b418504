//! A file of C that is being written, with the user's code under `#line`.

use std::fmt::Write;

use crate::base::diagnostic::{SourceFile, Span};
use crate::base::text::escape_controls;
use crate::read::yacc::program::{Access, Code, Reference, Slot};

/// An array's lines end after this many bytes.
const LINE: usize = 100;
/// Code keeps its column up to here, so that a compiler's carets are right.
const MOST_INDENTATION: usize = 200;

pub(super) struct Text<'a> {
    source: &'a SourceFile,
    line_starts: Vec<usize>,
    /// The file's own name, if it has `#line`s.
    name: Option<String>,
    bytes: Vec<u8>,
    lines: usize,
}

/// What `$$` and `@$` are.
#[derive(Clone, Copy)]
pub(super) enum Results {
    Reduction,
    Lookahead,
    Pointers,
}

/// A string literal. `?` is escaped where it could start a trigraph.
pub(super) fn literal(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        let _ = match byte {
            b'"' | b'\\' => write!(text, "\\{}", char::from(byte)),
            b'?' if text.ends_with('?') => write!(text, "\\?"),
            b' '..=b'~' => write!(text, "{}", char::from(byte)),
            _ => write!(text, "\\{byte:03o}"),
        };
    }
    text + "\""
}

pub(super) fn comment(text: &str) -> String {
    format!("/* {} */", escape_controls(text).replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?"))
}

impl<'a> Text<'a> {
    pub(super) fn new(source: &'a SourceFile, name: Option<&str>) -> Self {
        let line_starts = [0].into_iter().chain(source.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Text { source, line_starts, name: name.map(str::to_owned), bytes: Vec::new(), lines: 0 }
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.bytes
    }

    fn push(&mut self, bytes: &[u8]) {
        self.lines += bytes.iter().filter(|&&byte| byte == b'\n').count();
        self.bytes.extend(bytes);
    }

    pub(super) fn line(&mut self, line: &str) {
        self.push(line.as_bytes());
        self.push(b"\n");
    }

    pub(super) fn array(&mut self, declaration: &str, elements: &mut dyn Iterator<Item = String>) {
        self.line(&format!("static const {declaration} = {{"));
        let mut line = String::new();
        for element in elements {
            if line.len() >= LINE {
                self.line(&format!("   {}", std::mem::take(&mut line)));
            }
            let _ = write!(line, " {element},");
        }
        self.line(&format!("   {line}\n}};"));
    }

    /// The line of the grammar that `span` starts in.
    pub(super) fn line_of(&self, span: Span) -> usize {
        self.line_starts.partition_point(|&start| start <= span.start)
    }

    pub(super) fn copy(&mut self, span: Span) {
        if !self.source.text[span.range()].trim().is_empty() {
            self.code(&Code { span, references: Vec::new() }, Results::Reduction);
        }
    }

    pub(super) fn code(&mut self, code: &Code, results: Results) {
        let line = self.line_of(code.span);
        if self.name.is_some() {
            self.line(&format!("#line {line} {}", literal(self.source.name.as_bytes())));
        }
        self.push(&b" ".repeat(MOST_INDENTATION.min(code.span.start - self.line_starts[line - 1])));
        let mut from = code.span.start;
        for (span, reference) in &code.references {
            self.push(&self.source.bytes(from..span.start));
            self.push(spell(reference, results).as_bytes());
            from = span.end;
        }
        self.push(&self.source.bytes(from..code.span.end));
        self.push(b"\n");
        if let Some(name) = &self.name {
            self.line(&format!("#line {} {}", self.lines + 2, literal(name.as_bytes())));
        }
    }
}

fn spell(reference: &Reference, results: Results) -> String {
    let [value, location] = match results {
        Results::Reduction => ["yyval", "yyloc"],
        Results::Lookahead => ["yylval", "yylloc"],
        Results::Pointers => ["(*yyvaluep)", "(*yylocationp)"],
    };
    let place = |slot: &Slot, result: &str, stack: &str| match slot {
        Slot::Result => result.to_owned(),
        Slot::Stack(offset) => format!("{stack}[{offset}]"),
    };
    match reference {
        Reference::Location(slot) => format!("({})", place(slot, location, "yylsp")),
        Reference::Value(slot, Access::Whole) => format!("({})", place(slot, value, "yyvsp")),
        Reference::Value(slot, Access::Member(member)) => format!("({}.{member})", place(slot, value, "yyvsp")),
        Reference::Value(slot, Access::Cast(tag)) => format!("(*({tag} *) &{})", place(slot, value, "yyvsp")),
    }
}
