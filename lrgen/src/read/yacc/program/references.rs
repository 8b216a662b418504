//! Finds the `$` and `@` references in C code.

use crate::base::diagnostic::Span;
use crate::read::cursor::Cursor;
use crate::read::yacc::code::{Preprocessor, skip_c};

/// Code with its braces, and what each reference in it means.
#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) span: Span,
    pub(crate) references: Vec<(Span, Reference)>,
}

#[derive(Clone)]
pub(crate) enum Reference {
    Value(Slot, Access),
    Location(Slot),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    /// `$$`.
    Result,
    /// So far from the top of the stack: 0 or less.
    Stack(i64),
}

#[derive(Clone)]
pub(crate) enum Access {
    Whole,
    Member(String),
    Cast(String),
}

/// A reference as it is written.
pub(super) struct Spelled<'a> {
    pub(super) span: Span,
    pub(super) is_location: bool,
    pub(super) tag: Option<&'a str>,
    /// `None` for a stray `$` or `@`.
    pub(super) target: Option<Target<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    Result,
    Number(i64),
    Name(&'a str),
}

pub(super) fn find(text: &str, code: Span) -> Vec<Spelled<'_>> {
    let mut cursor = Cursor { file: code.file, text: &text[..code.end], at: code.start };
    let (mut found, mut preprocessor) = (Vec::new(), Preprocessor::default());
    loop {
        while skip_c(&mut cursor, &mut preprocessor) {}
        let start = cursor.at;
        let is_location = match cursor.next() {
            None => return found,
            Some('$') => false,
            Some('@') => true,
            Some(_) => continue,
        };
        let tag = if is_location { None } else { tag(&mut cursor) };
        let target = target(&mut cursor);
        found.push(Spelled { span: cursor.since(start), is_location, tag, target });
    }
}

fn tag<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    if !ahead.eat("<") || !ahead.eat_nested(["<", ">"], |inside| inside.eat("->")) {
        return None;
    }
    let tag = &cursor.text[cursor.at + 1..ahead.at - 1];
    *cursor = ahead;
    Some(tag.trim())
}

fn target<'a>(cursor: &mut Cursor<'a>) -> Option<Target<'a>> {
    if cursor.eat("$") {
        return Some(Target::Result);
    }
    let mut ahead = *cursor;
    let is_negative = ahead.eat("-");
    let digits = ahead.take_while(|digit| digit.is_ascii_digit());
    if !digits.is_empty() {
        *cursor = ahead;
        let number = digits.parse().unwrap_or(i64::MAX);
        return Some(Target::Number(if is_negative { -number } else { number }));
    }
    let mut ahead = *cursor;
    let is_bracketed = ahead.eat("[");
    let name =
        ahead.take_while(|part| part.is_ascii_alphanumeric() || part == '_' || is_bracketed && ".-".contains(part));
    if name.is_empty() || is_bracketed && !ahead.eat("]") {
        return None;
    }
    *cursor = ahead;
    Some(Target::Name(name))
}
