//! Finds the holes in a quotation's text, and marks them for the sentential table's lexer.

use std::ops::Range;

use lrrt::Kind;

use super::Language;
use crate::base::diagnostic::{Diagnostic, FileId, Span};
use crate::lower::sentential::{MARK, is_named};
use crate::read::model::RuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Rule(RuleId),
    Token(Kind),
}

#[derive(Clone, Debug)]
pub(super) struct Hole {
    pub(super) name: String,
    pub(super) sort: Sort,
    /// Whether it takes any number of a list's elements.
    pub(super) is_rest: bool,
}

/// One use of a hole.
#[derive(Clone)]
pub(super) struct Use {
    pub(super) hole: usize,
    pub(super) range: Range<usize>,
    /// What it is parsed as.
    pub(super) sort: Sort,
}

/// A quotation as the lexer sees it.
pub(super) struct Marked {
    pub(super) text: Vec<u8>,
    /// For each offset, and the end, the offset in what the user wrote.
    pub(super) origins: Vec<usize>,
    /// Where each use starts.
    pub(super) starts: Vec<usize>,
}

impl Marked {
    pub(super) fn after_line_break(&self) -> Marked {
        Marked {
            text: [b"\n", &self.text[..]].concat(),
            origins: [&[0], &self.origins[..]].concat(),
            starts: self.starts.iter().map(|start| start + 1).collect(),
        }
    }
}

pub(super) fn place(range: Range<usize>) -> Span {
    Span::new(FileId(0), range)
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word(text: &str) -> &str {
    text.split(|character| !is_word(character)).next().unwrap_or("")
}

impl Language {
    fn sorts(&self) -> impl Iterator<Item = Sort> {
        let tokens =
            self.grammar.model.tokens.iter().skip(1).filter(|(_, token)| is_named(token) && !self.is_scannerless());
        self.rules.iter().map(|&rule| Sort::Rule(rule)).chain(tokens.map(|(id, _)| Sort::Token(Kind(id.0))))
    }

    pub(super) fn sort_name(&self, sort: Sort) -> &str {
        match sort {
            Sort::Rule(rule) => &self.grammar.model.rules[rule].name,
            Sort::Token(kind) => &self.grammar.model.tokens[crate::read::model::TokenId(kind.0)].name,
        }
    }

    /// The uses of holes in `text`. Only a pattern `may_declare` new ones.
    pub(super) fn uses(&self, text: &str, holes: &mut Vec<Hole>, may_declare: bool) -> Result<Vec<Use>, Diagnostic> {
        let (mut uses, mut end) = (Vec::new(), 0);
        while let Some(start) = text[end..].find('$').map(|distance| end + distance) {
            let name = word(&text[start + 1..]);
            end = start + 1 + name.len() + usize::from(text[start + 1..].starts_with('$'));
            if !name.starts_with(|first: char| !first.is_numeric()) {
                continue;
            }
            let annotation = text[end..].strip_prefix(':');
            let is_stated = |sort: &Sort| {
                annotation
                    .and_then(|rest| rest.strip_prefix(self.sort_name(*sort)))
                    .is_some_and(|rest| !rest.starts_with(is_word))
            };
            let stated = self.sorts().filter(is_stated).max_by_key(|&sort| self.sort_name(sort).len());
            let known = holes.iter().position(|hole| hole.name == name);
            let error = |message: String| Diagnostic::error(place(start..end), message);
            let sort = match (known.map(|hole| holes[hole].sort), stated) {
                (Some(first), Some(again)) if may_declare && first != again => {
                    return Err(error(format!("`${name}` is already a hole for `{}`", self.sort_name(first))));
                }
                (Some(sort), _) => sort,
                (None, _) if !may_declare => {
                    let error =
                        error(format!("the pattern has no hole `${name}`")).note("a literal `$` is written `$$`");
                    return Err(error.suggest(name, holes.iter().map(|hole| &*hole.name)));
                }
                (None, Some(sort)) => sort,
                (None, None) => {
                    let Some(unknown) = annotation.map(word).filter(|unknown| !unknown.is_empty()) else {
                        let forms = if self.is_scannerless() {
                            format!("`${name}:Sort`")
                        } else {
                            format!("`${name}:rule` or `${name}:TOKEN`")
                        };
                        let help = format!("write {forms}, or `$$` for a literal `$`");
                        return Err(error(format!("`${name}` does not say what it stands for")).help(help));
                    };
                    let symbol = if self.is_scannerless() { "context-free sort" } else { "rule or token" };
                    let error = error(format!("the grammar uses no {symbol} `{unknown}`"));
                    return Err(error.suggest(unknown, self.sorts().map(|sort| self.sort_name(sort))));
                }
            };
            end += if stated == Some(sort) { 1 + self.sort_name(sort).len() } else { 0 };
            let is_rest = text[end..].starts_with("...") && known.is_none_or(|hole| holes[hole].is_rest);
            end += if is_rest { 3 } else { 0 };
            let hole = known.unwrap_or_else(|| {
                holes.push(Hole { name: name.to_owned(), sort, is_rest });
                holes.len() - 1
            });
            uses.push(Use { hole, range: start..end, sort });
        }
        Ok(uses)
    }

    pub(super) fn mark(&self, text: &str, uses: &[Use]) -> Marked {
        let mut marked = Marked { text: Vec::new(), origins: Vec::new(), starts: Vec::new() };
        let (mut uses, mut at) = (uses.iter().peekable(), 0);
        while at < text.len() {
            let origin = at;
            if let Some(used) = uses.next_if(|used| used.range.start == at) {
                marked.starts.push(marked.text.len());
                marked.text.extend([&[MARK], self.sort_name(used.sort).as_bytes(), &[MARK]].concat());
                at = used.range.end;
            } else {
                marked.text.push(text.as_bytes()[at]);
                at += if text.as_bytes()[at..].starts_with(b"$$") { 2 } else { 1 };
            }
            marked.origins.resize(marked.text.len(), origin);
        }
        marked.origins.push(text.len());
        marked
    }
}
