//! Splits a yacc or ocamlyacc file into tokens, up to its second `%%`.

use super::code::{self, Closer};
use crate::base::diagnostic::source::encoding_advice;
use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Span};
use crate::read::Notation;
use crate::read::cursor::Cursor;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    Name,
    Number(u64),
    /// With the spelling that Bison gives its value.
    Character(String),
    /// With its quotes.
    String(String),
    /// Without the `%`, and with `-` for `_`.
    Directive(String),
    Tag,
    Code,
    /// `%{ … %}` and `[name]`. The list of tokens has neither.
    Prologue,
    Label,
    Separator,
    Mark(char),
    End,
}

#[derive(Clone)]
pub(super) struct Spanned {
    pub(super) lexeme: Lexeme,
    pub(super) span: Span,
    /// The `[name]` after it, by which actions know it.
    pub(super) label: Option<Span>,
}

/// `None` is something that the grammar does not depend on.
type Scanned = Result<Option<Lexeme>, Diagnostic>;

/// Also gives each `%{ … %}`. The last token is the end, or the second `%%`.
pub(super) fn split(
    file: FileId,
    source: &SourceFile,
    notation: Notation,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Spanned>, Vec<Span>) {
    let mut cursor = Cursor { file, text: &source.text, at: 0 };
    let (mut tokens, mut prologues, mut separators) = (Vec::<Spanned>::new(), Vec::new(), 0);
    loop {
        cursor.take_while(|character| character.is_whitespace() || character == ',');
        let start = cursor.at;
        let mut scanned = scan(&mut cursor, notation);
        let invalid = source.first_invalid(start..cursor.at);
        if let (Some((at, byte)), false) =
            (invalid, matches!(scanned, Ok(None | Some(Lexeme::Code | Lexeme::Tag | Lexeme::Prologue | Lexeme::Label))))
        {
            let error = Diagnostic::error(Span::new(file, at..at + 3), format!("invalid UTF-8: byte {byte:#04X}"));
            scanned = Err(error.help(encoding_advice(source.text.as_bytes(), byte)));
        }
        separators += usize::from(scanned == Ok(Some(Lexeme::Separator)));
        if separators == 2 || start == source.text.len() {
            tokens.push(Spanned { lexeme: Lexeme::End, span: cursor.since(start), label: None });
            return (tokens, prologues);
        }
        let span = cursor.since(start);
        match scanned {
            Ok(Some(Lexeme::Prologue)) => prologues.push(span),
            Ok(Some(Lexeme::Label)) => tokens.last_mut().into_iter().for_each(|named| named.label = Some(span)),
            Ok(lexeme) => tokens.extend(lexeme.map(|lexeme| Spanned { lexeme, span, label: None })),
            Err(error) => diagnostics.push(error),
        }
    }
}

fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_.-".contains(character)
}

fn scan(cursor: &mut Cursor<'_>, notation: Notation) -> Scanned {
    let (start, before) = (cursor.at, *cursor);
    let closed = |cursor: &mut Cursor<'_>, is_closed: bool, what: &str, lexeme: Option<Lexeme>| {
        if is_closed {
            return Ok(lexeme);
        }
        cursor.at = cursor.text.len();
        Err(Diagnostic::error(Span::new(cursor.file, start..start + 1), format!("this {what} is never closed")))
    };
    let is_ocaml = notation == Notation::OCamlYacc;
    let Some(first) = cursor.next() else { return Ok(None) };
    let (is_closed, what, lexeme) = match first {
        '/' if cursor.eat("*") => (cursor.eat_through("*/"), "comment", None),
        '(' if is_ocaml && cursor.eat("*") => (code::skip_ocaml_comment(cursor), "comment", None),
        '%' if cursor.eat("{") => (code::skip(cursor, Closer::Prologue, notation), "`%{`", Some(Lexeme::Prologue)),
        '{' => (code::skip(cursor, Closer::Brace, notation), "brace", Some(Lexeme::Code)),
        '<' => (skip_tag(cursor, is_ocaml), "tag", Some(Lexeme::Tag)),
        '[' => (cursor.eat_through("]"), "bracket", Some(Lexeme::Label)),
        _ => {
            *cursor = before;
            return scan_simple(cursor, is_ocaml);
        }
    };
    closed(cursor, is_closed, what, lexeme)
}

fn scan_simple(cursor: &mut Cursor<'_>, is_ocaml: bool) -> Scanned {
    let start = cursor.at;
    if cursor.eat("//") || cursor.eat("#line") || cursor.eat("# ") {
        cursor.take_while(|character| character != '\n');
        return Ok(None);
    }
    if cursor.eat("_(\"") {
        let alias = quoted(cursor, start + 2, '"')?;
        cursor.eat(")");
        return Ok(Some(Lexeme::String(alias.to_owned())));
    }
    Ok(Some(match cursor.next() {
        Some('%') if cursor.eat("%") => Lexeme::Separator,
        Some('%') if cursor.eat("?") => Lexeme::Directive("?".to_owned()),
        Some('%') => Lexeme::Directive(cursor.take_while(is_name_part).replace('_', "-")),
        Some(mark @ (':' | ';' | '|' | '=')) => Lexeme::Mark(mark),
        Some('"') => Lexeme::String(quoted(cursor, start, '"')?.to_owned()),
        Some('\'') => {
            let spelling = quoted(cursor, start, '\'')?;
            let canonical = canonical_character(&spelling[1..spelling.len() - 1]);
            Lexeme::Character(
                canonical.ok_or_else(|| Diagnostic::error(cursor.since(start), "this is not one character"))?,
            )
        }
        Some('0'..='9') => {
            cursor.take_while(|digit| digit.is_ascii_alphanumeric());
            let digits = cursor.text[start..cursor.at].to_ascii_lowercase();
            let number = digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
            Lexeme::Number(number.map_err(|_| Diagnostic::error(cursor.since(start), "this is not a number"))?)
        }
        Some(first) if is_name_part(first) && first != '-' => {
            cursor.take_while(|character| is_name_part(character) || is_ocaml && character == '\'');
            Lexeme::Name
        }
        other => {
            let error =
                Diagnostic::error(cursor.since(start), format!("unexpected character `{}`", other.unwrap_or(' ')));
            return Err(match other {
                Some('\0') => error.help(encoding_advice(cursor.text.as_bytes(), 0)),
                Some('(' | '?' | '*' | '+') if is_ocaml => {
                    error.help("this reader takes ocamlyacc's notation, and not Menhir's extensions")
                }
                _ => error,
            });
        }
    }))
}

/// Tags nest, as C++ templates do. An arrow closes nothing, and neither do the bounds in OCaml's ``[< `A > `A ]``.
fn skip_tag(cursor: &mut Cursor<'_>, is_ocaml: bool) -> bool {
    let mut depth = 1usize;
    while depth > 0 {
        if is_ocaml && cursor.eat("[") {
            if !cursor.eat_nested(["[", "]"], |_| false) {
                return false;
            }
            continue;
        }
        if cursor.eat("->") || cursor.eat("[>") || cursor.eat("[<") {
            continue;
        }
        match cursor.next() {
            Some('<') => depth += 1,
            Some('>') => depth -= 1,
            Some(_) => {}
            None => return false,
        }
    }
    true
}

/// The literal that starts at `start`, with its quotes.
fn quoted<'a>(cursor: &mut Cursor<'a>, start: usize, quote: char) -> Result<&'a str, Diagnostic> {
    while let Some(character) = cursor.next_in_line() {
        if character == quote {
            return Ok(&cursor.text[start..cursor.at]);
        }
        if character == '\\' {
            cursor.next_in_line();
        }
    }
    Err(Diagnostic::error(cursor.since(start), "this literal is never closed"))
}

const ESCAPES: [(char, u32); 9] =
    [('a', 7), ('b', 8), ('t', 9), ('n', 10), ('v', 11), ('f', 12), ('r', 13), ('\\', 92), ('\'', 39)];

/// The value of what is between a character's quotes.
pub(crate) fn character_value(inside: &str) -> Option<u32> {
    let mut characters = inside.chars();
    Some(match (characters.next()?, characters.next(), characters.as_str()) {
        (only, None, _) => only.into(),
        ('\\', Some('x' | 'u' | 'U'), digits) => u32::from_str_radix(digits, 16).ok()?,
        ('\\', Some('0'..='7'), _) => u32::from_str_radix(&inside[1..], 8).ok()?,
        ('\\', Some(same @ ('"' | '?')), "") => same.into(),
        ('\\', Some(letter), "") => ESCAPES.iter().find(|escape| escape.0 == letter)?.1,
        _ => return None,
    })
}

/// One spelling for all that have the same value: `'\x41'` is `'A'`.
fn canonical_character(inside: &str) -> Option<String> {
    let value = character_value(inside)?;
    if !inside.is_ascii() {
        return Some(format!("'{inside}'"));
    }
    Some(match (ESCAPES.iter().find(|escape| escape.1 == value), value) {
        (Some((letter, _)), _) => format!("'\\{letter}'"),
        (None, 0x20..=0x7E) | (None, 0x100..) => format!("'{}'", char::from_u32(value)?),
        (None, _) => format!("'\\{value:03o}'"),
    })
}
