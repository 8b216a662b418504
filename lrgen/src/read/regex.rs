//! Token patterns as regular expressions.

use std::ops::Range;

use regex_syntax::ast::parse::Parser;
use regex_syntax::hir::Hir;
use regex_syntax::{Error, ParserBuilder, escape};

use crate::read::model::{Literal, Pattern};

/// An error is a message and its place in `regex`. `(?-u:\xFF)` may match bytes that are not UTF-8.
pub(crate) fn parse_regex(regex: &str) -> Result<Hir, (String, Range<usize>)> {
    ParserBuilder::new().utf8(false).multi_line(true).build().parse(regex).map_err(|error| match &error {
        Error::Parse(error) => (error.kind().to_string(), error.span().start.offset..error.span().end.offset),
        Error::Translate(error) => (error.kind().to_string(), error.span().start.offset..error.span().end.offset),
        other => (other.to_string(), 0..regex.len()),
    })
}

/// A comment under `(?x)` runs to the pattern's end, so it would swallow whatever the pattern is put in.
pub(crate) fn without_comment(mut regex: String) -> String {
    if regex.contains('#')
        && let Ok(parsed) = Parser::new().parse_with_comments(&regex)
        && let Some(comment) = parsed.comments.first()
    {
        regex.truncate(comment.span.start.offset);
    }
    regex
}

/// An ASCII letter matches only its ASCII twin, so that `"k"i` does not take the Kelvin sign.
pub(crate) fn literal_regex(literal: &Literal) -> String {
    let one = |character: char| match character {
        'a'..='z' | 'A'..='Z' if literal.ignores_case => {
            format!("[{}{}]", character.to_ascii_lowercase(), character.to_ascii_uppercase())
        }
        // The result may be written between slashes.
        _ if character == '/' || character.is_control() => format!("\\x{{{:X}}}", u32::from(character)),
        _ if literal.ignores_case && !character.is_ascii() => format!("(?i:{character})"),
        _ => escape(character.encode_utf8(&mut [0; 4])),
    };
    literal.text.chars().map(one).collect()
}

/// What the automaton matches. For a delimited token that is its opener.
pub(crate) fn hir(pattern: &Pattern) -> Result<Hir, String> {
    let regex = match pattern {
        Pattern::Literal(literal) => literal_regex(literal),
        Pattern::Regex(regex) => regex.clone(),
        Pattern::Delimited(delimited) => {
            let [head, tail] = delimited.opener.each_ref().map(|part| escape(part));
            format!("{head}(?:{}){tail}", delimited.fence.as_deref().unwrap_or(""))
        }
    };
    parse_regex(&regex).map_err(|(message, _)| message)
}
