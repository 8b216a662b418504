//! Finds the holes in a quotation's text, and marks them for the sentential table's lexer.

use std::ops::Range;

use lrrt::Kind;

use super::Language;
use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Span};
use crate::base::limits::Limits;
use crate::lower::sentential::{MARK, is_named};
use crate::read::model::RuleId;
use crate::read::read_type;
use crate::read::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Rule(RuleId),
    Token(Kind),
}

/// The name of a hole that is a new one at each use.
pub(super) const WILDCARD: &str = "_";

#[derive(Clone, Debug)]
pub(super) struct Hole {
    pub(super) name: String,
    pub(super) sort: Sort,
    /// Whether it was given no rule, so that its place decides.
    pub(super) is_open: bool,
    /// Whether it takes any number of a list's elements.
    pub(super) is_rest: bool,
    /// What else an open rest takes, since that can stand in the same list.
    pub(super) others: Vec<Sort>,
    pub(super) written_type: Option<Type>,
    /// The written type, or a narrower one that was inferred.
    pub(super) known_type: Option<String>,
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
    pub(super) fn sorts(&self) -> impl Iterator<Item = Sort> {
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
            let error = |message: String| Diagnostic::error(place(start..end), message);
            let stated = self.stated_sort(&text[end..]);
            let known = holes.iter().position(|hole| hole.name == name && name != WILDCARD);
            match (known.map(|hole| &holes[hole]), stated) {
                (Some(first), Some(again)) if may_declare && !first.is_open && first.sort != again => {
                    return Err(error(format!("`${name}` is already a hole for `{}`", self.sort_name(first.sort))));
                }
                (None, _) if !may_declare && name == WILDCARD => {
                    return Err(error("a template cannot use `$_`".to_owned()).help("give the pattern's hole a name"));
                }
                (None, _) if !may_declare => {
                    let error =
                        error(format!("the pattern has no hole `${name}`")).note("a literal `$` is written `$$`");
                    return Err(error.suggest(name, holes.iter().map(|hole| &*hole.name)));
                }
                (None, None) => self.refuse_unknown_sort(name, &text[end..], place(start..end))?,
                _ => {}
            }
            let index = known.unwrap_or_else(|| {
                let (name, sort, others) = (name.to_owned(), Sort::Rule(self.rules[0]), Vec::new());
                holes.push(Hole {
                    name,
                    sort,
                    is_open: true,
                    is_rest: true,
                    others,
                    written_type: None,
                    known_type: None,
                });
                holes.len() - 1
            });
            let hole = &mut holes[index];
            if let Some(sort) = stated.filter(|&sort| sort == hole.sort || may_declare && hole.is_open) {
                (hole.sort, hole.is_open, end) = (sort, false, end + 1 + self.sort_name(sort).len());
                if let Some((written, length)) = self.stated_type(&text[end..]) {
                    (hole.known_type, hole.written_type) = (Some(written.to_string()), Some(written));
                    end += length;
                }
            }
            hole.is_rest &= known.is_some() || text[end..].starts_with("...");
            end += if hole.is_rest && text[end..].starts_with("...") { 3 } else { 0 };
            uses.push(Use { hole: index, range: start..end, sort: hole.sort });
        }
        uses.iter_mut().for_each(|used| used.sort = holes[used.hole].sort);
        Ok(uses)
    }

    /// The sort in the `:rule` that `text` starts with.
    fn stated_sort(&self, text: &str) -> Option<Sort> {
        let annotation = text.strip_prefix(':')?;
        let is_stated =
            |sort: &Sort| annotation.strip_prefix(self.sort_name(*sort)).is_some_and(|rest| !rest.starts_with(is_word));
        self.sorts().filter(is_stated).max_by_key(|&sort| self.sort_name(sort).len())
    }

    /// The `<Type>` that `text` starts with, and its length. Anything else is the language's own text.
    fn stated_type(&self, text: &str) -> Option<(Type, usize)> {
        let (inside, mut depth) = (text.strip_prefix('<').filter(|_| self.grammar.model.has_types())?, 1);
        let end = inside.find(|character| {
            depth += i32::from(character == '<') - i32::from(character == '>');
            depth == 0
        })?;
        let (source, mut errors) = (SourceFile::new("", &inside.as_bytes()[..end]), Vec::new());
        let written = read_type(FileId(0), &source, &Limits::default(), &mut errors)?;
        errors.is_empty().then_some((written, end + 2))
    }

    /// A word after `$name:` is far more often a misspelled rule than the language's own.
    fn refuse_unknown_sort(&self, name: &str, after: &str, span: Span) -> Result<(), Diagnostic> {
        let Some(unknown) =
            after.strip_prefix(':').map(word).filter(|unknown| unknown.starts_with(|first: char| !first.is_numeric()))
        else {
            return Ok(());
        };
        let symbol = if self.is_scannerless() { "context-free sort" } else { "rule or token" };
        let error = Diagnostic::error(span, format!("the grammar uses no {symbol} `{unknown}`"))
            .note(format!("if the `:` is the language's own, write `${name} :{unknown}`"));
        Err(error.suggest(unknown, self.sorts().map(|sort| self.sort_name(sort))))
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
