//! A token's pattern, its delimiters and its trailing context.

use super::ast::{Delimited, Name, Part, Pattern, Regex};
use super::tokens::Lexeme;
use super::{Parsed, Parser};
use crate::base::diagnostic::{Diagnostic, Span};

/// One end of a delimited token: the parts before the fence, the fence, and those after it.
#[derive(Default)]
struct End {
    parts: [Vec<Part>; 2],
    fence: Option<(Name, Option<Regex>)>,
}

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let nests = self.eat("%nested");
        let continues = self.is_at(1, "...")
            || matches!(self.token(1).lexeme, Lexeme::Literal(_))
            || self.is_at(2, ":") && matches!(self.token(3).lexeme, Lexeme::Regex(_));
        let simple = match self.peek() {
            Lexeme::Literal(literal) if !continues && !nests => Pattern::Literal(literal.clone()),
            Lexeme::Regex(regex) if !nests && !self.is_at(1, "...") => Pattern::Regex(regex.clone()),
            _ => return self.delimited(start, nests).map(Pattern::Delimited),
        };
        self.advance();
        Ok(simple)
    }

    /// `!…` or `&…` after `pattern`, and whether it is the latter.
    pub(super) fn trailing_context(&mut self, pattern: Option<&Pattern>) -> Parsed<Option<(Part, bool)>> {
        let (mark, is_wanted) = (self.span(), self.is_at(0, "&"));
        if !self.eat("!") && !self.eat("&") {
            return Ok(None);
        }
        let Some(part) = self.part() else { return self.expected("a literal or a /pattern/") };
        if matches!(pattern, Some(Pattern::Delimited(_))) {
            return self.fail(Diagnostic::error(mark, "a delimited token cannot have trailing context"));
        }
        if self.is_at(0, "!") || self.is_at(0, "&") {
            let error = Diagnostic::error(self.span(), "a token has one trailing context");
            return self.fail(error.help("join them in a pattern, as in `!/a|b/`"));
        }
        Ok(Some((part, is_wanted)))
    }

    fn part(&mut self) -> Option<Part> {
        let part = match self.peek() {
            Lexeme::Literal(literal) => Part::Literal(literal.clone()),
            Lexeme::Regex(regex) => Part::Regex(regex.clone()),
            _ => return None,
        };
        self.advance();
        Some(part)
    }

    fn delimited(&mut self, start: Span, nests: bool) -> Parsed<Delimited> {
        let End { parts, fence } = self.delimiter_end(true)?;
        let (opener, whole) = self.opener(parts, fence.is_some())?;
        self.expect("...")?;
        let closer = self.delimiter_end(false)?;
        let span = start.to(self.previous_span());
        let has_patterns = whole.is_some() || closer.parts.iter().flatten().any(|part| matches!(part, Part::Regex(_)));
        let (fence, repeats_fence) = match (fence, closer.fence) {
            (None, None) if nests && has_patterns => {
                return self.fail(Diagnostic::error(span, "a token that nests has literals at both ends"));
            }
            (None, None) => (whole, false),
            (Some(_), Some(_)) if nests => {
                return self.fail(Diagnostic::error(span, "a token with a fence cannot nest"));
            }
            (Some((name, regex)), Some((repeated, _))) if name.text == repeated.text => (regex, true),
            _ => return self.fail(Diagnostic::error(span, "the closer must repeat the opener's fence, by its name")),
        };
        Ok(Delimited { opener, fence, closer: closer.parts, repeats_fence, nests })
    }

    /// The literals on each side of the fence, or else the one pattern that is the whole opener.
    fn opener(&mut self, parts: [Vec<Part>; 2], has_fence: bool) -> Parsed<([String; 2], Option<Regex>)> {
        if let ([Part::Regex(whole)], false) = (&parts[0][..], has_fence) {
            return Ok((Default::default(), Some(whole.clone())));
        }
        let mut literals = [String::new(), String::new()];
        for (side, parts) in literals.iter_mut().zip(parts) {
            for part in parts {
                match part {
                    Part::Literal(literal) => *side += &literal.text,
                    Part::Regex(regex) => {
                        let message = "an opener is one pattern, or literals and at most one fence such as `n:/=*/`";
                        return self.fail(Diagnostic::error(regex.span, message));
                    }
                }
            }
        }
        Ok((literals, None))
    }

    fn delimiter_end(&mut self, is_opener: bool) -> Parsed<End> {
        let (mut end, start) = (End::default(), self.at);
        loop {
            match self.peek() {
                Lexeme::Literal(literal) if literal.ignores_case || literal.text.is_empty() => {
                    return self.fail(Diagnostic::error(self.span(), "a delimiter cannot be empty, nor ignore case"));
                }
                Lexeme::Literal(_) | Lexeme::Regex(_) => {
                    end.parts[usize::from(end.fence.is_some())].extend(self.part())
                }
                Lexeme::Name if end.fence.is_none() && is_opener == self.is_at(1, ":") && !self.is_at(1, "=") => {
                    let name = self.name()?;
                    end.fence = Some((name, if is_opener { Some(self.fence()?) } else { None }));
                }
                _ if self.at == start => return self.expected("a literal or a /pattern/"),
                _ => return Ok(end),
            }
        }
    }

    fn fence(&mut self) -> Parsed<Regex> {
        self.expect(":")?;
        let Lexeme::Regex(regex) = self.peek().clone() else { return self.expected("a /pattern/") };
        self.advance();
        Ok(regex)
    }
}
