//! Reads the text of SDF2 modules by recursive descent. Like SDF itself it has no tokens, and it backs up where two forms
//! start alike.

mod classes;
mod productions;
mod sections;
mod symbols;

use super::ast::Module;
use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Span};
use crate::base::limits::{Limit, Limits};

/// The cause is kept in the parser, which knows the one that got furthest.
struct Failed;

type Parsed<T> = Result<T, Failed>;

struct Parser<'a> {
    file: FileId,
    source: &'a SourceFile,
    limits: &'a Limits,
    /// It is always after any layout.
    at: usize,
    last_end: usize,
    depth: usize,
    furthest: Option<(usize, Diagnostic)>,
}

/// These end a section, so they name no module and no function.
const KEYWORDS: [&str; 14] = [
    "aliases",
    "context-free",
    "definition",
    "exports",
    "hiddens",
    "imports",
    "lexical",
    "module",
    "priorities",
    "restrictions",
    "sorts",
    "start-symbols",
    "syntax",
    "variables",
];

pub(super) fn parse(
    file: FileId,
    source: &SourceFile,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Module> {
    let mut parser = Parser { file, source, limits, at: 0, last_end: 0, depth: 0, furthest: None };
    parser.advance(0);
    parser.eat_word("definition");
    let mut modules = Vec::new();
    while !parser.rest().is_empty() || modules.is_empty() {
        match parser.module(diagnostics) {
            Ok(module) => modules.push(module),
            Err(Failed) => {
                diagnostics.extend(parser.furthest.take().map(|(_, error)| error));
                break;
            }
        }
    }
    modules
}

fn is_word_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// Moves over so many bytes, and the layout after them.
    fn advance(&mut self, length: usize) {
        self.at += length;
        self.last_end = self.at;
        loop {
            let rest = self.rest().trim_start_matches(|blank: char| blank.is_whitespace() || blank == '\x1A');
            let comment = match rest.strip_prefix('%') {
                Some(after) if after.starts_with('%') => rest.find(['\n', '\r']).unwrap_or(rest.len()),
                Some(after) => {
                    after.find(['%', '\n']).filter(|&end| after[end..].starts_with('%')).map_or(0, |end| end + 2)
                }
                None => 0,
            };
            self.at = self.source.text.len() - rest.len() + comment;
            if comment == 0 {
                return;
            }
        }
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..self.last_end.max(start))
    }

    fn is_at(&self, mark: &str) -> bool {
        self.rest().starts_with(mark)
    }

    fn eat(&mut self, mark: &str) -> bool {
        let is_there = self.is_at(mark);
        if is_there {
            self.advance(mark.len());
        }
        is_there
    }

    fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { self.expected(&format!("`{mark}`")) }
    }

    /// The name that comes next, or nothing. A hyphen at its end belongs to an arrow.
    fn word(&self) -> &'a str {
        let rest = self.rest();
        let word = &rest[..rest.find(|character| !is_word_part(character)).unwrap_or(rest.len())];
        if word.starts_with(|first: char| first.is_ascii_alphabetic()) { word.trim_end_matches('-') } else { "" }
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    fn is_at_section_end(&self) -> bool {
        let word = self.word();
        self.rest().is_empty() || KEYWORDS.contains(&word) && !self.rest()[word.len()..].starts_with([':', '/', '.'])
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        if self.furthest.as_ref().is_some_and(|&(at, _)| at > self.at) {
            return Err(Failed);
        }
        let length = self.word().len().max(self.rest().chars().next().map_or(0, char::len_utf8));
        let found =
            if length == 0 { "the end of the file".to_owned() } else { format!("`{}`", &self.rest()[..length]) };
        self.fail(Diagnostic::error(
            Span::new(self.file, self.at..self.at + length),
            format!("expected {what}, and found {found}"),
        ))
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        if self.furthest.as_ref().is_none_or(|&(at, _)| at <= self.at) {
            self.furthest = Some((self.at, error));
        }
        Err(Failed)
    }

    /// Goes back to where it was, if `form` is not there.
    fn attempt<T>(&mut self, form: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let before = (self.at, self.last_end, self.depth);
        form(self).map_err(|Failed| (self.at, self.last_end, self.depth) = before).ok()
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= self.limits.safe_nesting() {
            return Ok(());
        }
        let message = format!("this is over {}", self.limits.exceeded(Limit::Nesting));
        self.fail(Diagnostic::error(Span::new(self.file, self.at..self.at), message))
    }

    fn nested<T>(&mut self, form: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth;
        self.deepen()?;
        let parsed = form(self)?;
        self.depth = outer;
        Ok(parsed)
    }

    /// Items between commas, and then `closer`.
    fn listed<T>(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            if !items.is_empty() && !self.eat(",") {
                return self.expected(&format!("`,` or `{closer}`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The bytes of a literal that opens here.
    fn quoted(&mut self, quote: char) -> Parsed<Vec<u8>> {
        let (start, mut at, mut bytes) = (self.at, self.at + 1, Vec::new());
        loop {
            let rest = &self.source.text[at..];
            let plain = rest.find([quote, '\\', '\n']).unwrap_or(rest.len());
            bytes.extend(self.source.bytes(at..at + plain));
            at += plain;
            let decimal = rest
                .get(plain + 1..plain + 4)
                .filter(|digits| !digits.starts_with('+'))
                .and_then(|digits| digits.parse::<u8>().ok());
            let (byte, length) = match (rest.as_bytes().get(plain), rest.as_bytes().get(plain + 1), decimal) {
                (Some(b'\\'), _, Some(byte)) => (byte, 4),
                (Some(b'\\'), Some(b'n'), _) => (b'\n', 2),
                (Some(b'\\'), Some(b'r'), _) => (b'\r', 2),
                (Some(b'\\'), Some(b't'), _) => (b'\t', 2),
                (Some(b'\\'), Some(&same), _) if same.is_ascii_punctuation() || same == b' ' => (same, 2),
                (Some(b'\\'), ..) => {
                    self.at = at;
                    let error = Diagnostic::error(Span::new(self.file, at..at + 1), "unknown escape");
                    return self.fail(error.help(r#"the escapes are \n \r \t \\ \" \' and three decimal digits"#));
                }
                (Some(b'\n') | None, ..) => {
                    self.at = at;
                    return self
                        .fail(Diagnostic::error(Span::new(self.file, start..at), "this literal is never closed"));
                }
                _ => {
                    self.advance(at + 1 - start);
                    return Ok(bytes);
                }
            };
            bytes.push(byte);
            at += length;
        }
    }

    fn number(&mut self) -> Parsed<usize> {
        let digits = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        let Ok(number) = self.rest()[..digits].parse() else { return self.expected("a number") };
        self.advance(digits);
        Ok(number)
    }
}
