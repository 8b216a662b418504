//! Reads the `.lrg` notation. After a syntax error it goes on at the next `;`.

pub(crate) mod ast;
mod declarations;
mod patterns;
mod rules;
mod tokens;
mod walk;

use ast::{Declaration, Name};
use tokens::{Lexeme, Spanned};

use crate::base::diagnostic::source::encoding_advice;
use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Span};
use crate::base::limits::Limits;
use crate::read::types::Type;

pub(crate) fn read(
    file: FileId,
    source: &SourceFile,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Declaration> {
    if let Some((at, byte)) = source.first_invalid(0..source.text.len()) {
        let error = Diagnostic::error(Span::new(file, at..at + 3), format!("invalid UTF-8: byte {byte:#04X}"));
        diagnostics.push(error.help(encoding_advice(source.text.as_bytes(), byte)));
        return Vec::new();
    }
    if let Some(at) = source.text.find('\0') {
        let error = Diagnostic::error(Span::new(file, at..at + 1), "a grammar cannot hold a NUL byte");
        diagnostics.push(error.help(encoding_advice(source.text.as_bytes(), 0)));
        return Vec::new();
    }
    let tokens = tokens::split(file, &source.text, diagnostics);
    Parser { text: &source.text, tokens, at: 0, depth: 0, has_double_bang: false, limits, diagnostics }
        .declarations(false)
}

/// All of `source` as one type.
pub(crate) fn read_type(
    file: FileId,
    source: &SourceFile,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Type> {
    let tokens = tokens::split(file, &source.text, diagnostics);
    let mut parser =
        Parser { text: &source.text, tokens, at: 0, depth: 0, has_double_bang: false, limits, diagnostics };
    let written = parser.written_type().ok()?;
    if matches!(parser.peek(), Lexeme::End) { Some(written) } else { parser.expected("the end of the type").ok() }
}

/// The error has been reported.
struct Reported;

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    text: &'a str,
    /// Ends with `Lexeme::End`.
    tokens: Vec<Spanned>,
    at: usize,
    depth: usize,
    /// Whether the alternative so far has a `!!`.
    has_double_bang: bool,
    limits: &'a Limits,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Parser<'_> {
    fn token(&self, ahead: usize) -> &Spanned {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &Lexeme {
        &self.token(0).lexeme
    }

    fn span(&self) -> Span {
        self.token(0).span
    }

    fn previous_span(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    /// Whether the token `ahead` is this punctuation or directive.
    fn is_at(&self, ahead: usize, word: &str) -> bool {
        matches!(self.token(ahead).lexeme, Lexeme::Mark) && &self.text[self.token(ahead).span.range()] == word
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.is_at(0, word);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, word: &str) -> Parsed<Span> {
        if self.is_at(0, word) { Ok(self.advance()) } else { self.expected(&format!("`{word}`")) }
    }

    fn name(&mut self) -> Parsed<Name> {
        match self.peek() {
            Lexeme::Name => Ok(Name::new(&self.text[self.span().range()], self.advance())),
            _ => self.expected("a name"),
        }
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let found = match self.peek() {
            Lexeme::Invalid => return Err(Reported),
            Lexeme::End => "the end of the file".to_owned(),
            _ => format!("`{}`", self.text[self.span().range()].chars().take(40).collect::<String>()),
        };
        self.fail(Diagnostic::error(self.span(), format!("expected {what}, found {found}")))
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        self.diagnostics.push(error);
        Err(Reported)
    }

    /// Whether a definition starts here, at the left margin, so that a `;` must be missing before it.
    fn is_at_next_definition(&self) -> bool {
        let is_at_margin = self.text[..self.span().start].ends_with('\n');
        let is_field =
            || self.token(1).span.end == self.token(2).span.start && self.span().end == self.token(1).span.start;
        matches!(self.peek(), Lexeme::Name) && (self.is_at(1, "=") || is_at_margin && self.is_at(1, ":") && !is_field())
    }

    /// A missing `;` before another declaration is reported, and loses neither.
    fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        let is_directive = declarations::DIRECTIVES.iter().any(|directive| self.is_at(0, directive));
        if !(is_directive || self.is_at_next_definition() || matches!(self.peek(), Lexeme::End)) {
            return self.expected("`;`");
        }
        let after = Span { start: self.previous_span().end, ..self.previous_span() };
        self.diagnostics.push(Diagnostic::error(after, "a `;` is missing here"));
        Ok(())
    }

    fn skip_declaration(&mut self) {
        while !matches!(self.peek(), Lexeme::End) && !self.eat(";") {
            self.advance();
            if self.is_at_next_definition() {
                break;
            }
        }
    }
}
