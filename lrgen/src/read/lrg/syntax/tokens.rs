//! Splits `.lrg` text into tokens.

use super::ast::{Name, Regex, RegexPart};
use crate::base::diagnostic::{Diagnostic, FileId, Span};
use crate::read::cursor::Cursor;
use crate::read::model::Literal;

#[derive(Clone, Debug)]
pub(super) enum Lexeme {
    Name,
    Number,
    /// Punctuation or a directive.
    Mark,
    Literal(Literal),
    Regex(Regex),
    /// Already reported.
    Invalid,
    End,
}

pub(super) struct Spanned {
    pub(super) lexeme: Lexeme,
    pub(super) span: Span,
}

const MARKS: [&str; 21] =
    ["...", "->", "=>", ":", ";", "|", "<", ">", "=", "?", "*", "+", "(", ")", "{", "}", "[", "]", ",", "!", "&"];

pub(super) fn split(file: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Spanned> {
    let mut scanner = Cursor { file, text, at: 0 };
    let mut tokens = Vec::new();
    loop {
        scanner.take_while(char::is_whitespace);
        let start = scanner.at;
        let lexeme = scanner.lexeme().unwrap_or_else(|error| {
            diagnostics.push(error);
            Some(Lexeme::Invalid)
        });
        tokens.extend(lexeme.map(|lexeme| Spanned { lexeme, span: scanner.since(start) }));
        if start == text.len() {
            return tokens;
        }
    }
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Cursor<'_> {
    /// `None` is a comment.
    fn lexeme(&mut self) -> Result<Option<Lexeme>, Diagnostic> {
        let start = self.at;
        if self.eat("//") {
            self.take_while(|character| character != '\n');
            return Ok(None);
        }
        if self.eat("/*") {
            return self.block_comment(start).map(|()| None);
        }
        if MARKS.iter().any(|mark| self.eat(mark)) {
            return Ok(Some(Lexeme::Mark));
        }
        Ok(Some(match self.next() {
            None => Lexeme::End,
            Some('"') => Lexeme::Literal(self.literal(start)?),
            Some('/') => Lexeme::Regex(self.regex(start)?),
            Some('%') if self.eat("%") => {
                let error = Diagnostic::error(self.since(start), "`%%` belongs in a yacc grammar");
                return Err(error.help("the extension picks the reader: name a yacc file `.y`"));
            }
            Some('\'') => {
                self.take_while(|character| character != '\'' && character != '\n');
                self.eat("'");
                return Err(Diagnostic::error(self.since(start), "literals are written in double quotes"));
            }
            Some(first) if first == '%' || is_name_part(first) => {
                self.take_while(is_name_part);
                match first {
                    '%' => Lexeme::Mark,
                    '0'..='9' => Lexeme::Number,
                    _ => Lexeme::Name,
                }
            }
            Some(other) => return Err(Diagnostic::error(self.since(start), format!("unexpected character `{other}`"))),
        }))
    }

    fn block_comment(&mut self, start: usize) -> Result<(), Diagnostic> {
        let opener = self.since(start);
        let is_closed = self.eat_nested(["/*", "*/"], |_| false);
        if is_closed { Ok(()) } else { Err(Diagnostic::error(opener, "this comment is never closed")) }
    }

    fn case_flag(&mut self) -> bool {
        self.rest().strip_prefix('i').is_some_and(|after| !after.starts_with(is_name_part)) && self.eat("i")
    }

    fn literal(&mut self, start: usize) -> Result<Literal, Diagnostic> {
        let (mut text, mut bad_escape) = (String::new(), None);
        loop {
            let at = self.at;
            match self.next_in_line() {
                None => return Err(Diagnostic::error(self.since(start), "this literal is never closed")),
                Some('"') => break,
                Some('\\') => match self.escape() {
                    Some(character) => text.push(character),
                    None => bad_escape = bad_escape.or(Some(self.since(at))),
                },
                Some(character) => text.push(character),
            }
        }
        let ignores_case = self.case_flag();
        match bad_escape {
            Some(span) => Err(Diagnostic::error(span, "unknown escape")
                .help(r#"the escapes are \n \r \t \0 \\ \" \' \x7F and \u{…}"#)),
            None => Ok(Literal { text, ignores_case }),
        }
    }

    fn escape(&mut self) -> Option<char> {
        match self.next_in_line()? {
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            '0' => Some('\0'),
            same @ ('\\' | '"' | '\'') => Some(same),
            'x' => {
                let byte = u8::from_str_radix(self.rest().get(..2)?, 16).ok().filter(u8::is_ascii)?;
                self.at += 2;
                Some(byte.into())
            }
            'u' if self.eat("{") => {
                let code = u32::from_str_radix(self.take_while(|digit| digit.is_ascii_hexdigit()), 16).ok()?;
                char::from_u32(code).filter(|_| self.eat("}"))
            }
            _ => None,
        }
    }

    fn regex(&mut self, start: usize) -> Result<Regex, Diagnostic> {
        let (mut parts, mut text_start, mut open_classes) = (Vec::new(), self.at, 0usize);
        let mut in_classes = Vec::new();
        loop {
            let at = self.at;
            match self.next_in_line() {
                None => return Err(Diagnostic::error(self.since(start), "this pattern is never closed")),
                // The braces of `\p{Greek}` and `\x{7F}` hold no fragment.
                Some('\\') => {
                    _ = matches!(self.next_in_line(), Some('p' | 'P' | 'x' | 'u' | 'U' | 'b')) && self.eat("{")
                }
                Some('[') => {
                    open_classes += 1;
                    self.eat("^");
                    self.eat("]");
                }
                Some(']') => open_classes = open_classes.saturating_sub(1),
                Some('{') if self.rest().starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                    let name = self.take_while(is_name_part);
                    if !self.eat("}") {
                        continue;
                    }
                    let name = Name::new(name, self.since(at));
                    if open_classes > 0 {
                        in_classes.push(name);
                    } else {
                        parts
                            .extend([RegexPart::Text(self.text[text_start..at].to_owned()), RegexPart::Fragment(name)]);
                        text_start = self.at;
                    }
                }
                Some('/') if open_classes == 0 => {
                    parts.push(RegexPart::Text(self.text[text_start..at].to_owned()));
                    return Ok(Regex { parts, in_classes, ignores_case: self.case_flag(), span: self.since(start) });
                }
                Some(_) => {}
            }
        }
    }
}
