//! Parses a pattern or a template, and works out which rule's phrase it is.

use std::sync::Arc;

use lrrt::{Lexer, ParseError, Parser, Table, Tree};

use super::ambiguity::Choices;
use super::draft::{Draft, Piece};
use super::holes::{Hole, Marked, Sort, Use, place};
use super::{Language, lines};
use crate::Diagnostics;
use crate::base::diagnostic::{Diagnostic, SourceFile, Sources};
use crate::read::model::RuleId;

/// An ambiguous quotation gives no more trees than this for one rule.
const MOST_TREES: usize = 64;

/// A quotation's text, and its holes.
pub(super) struct Quotation<'a> {
    pub(super) language: &'a Language,
    pub(super) file: SourceFile,
    pub(super) uses: Vec<Use>,
}

/// A tree that a quotation can be, and the rules that give it.
pub(super) struct Reading {
    pub(super) draft: Draft,
    pub(super) rules: Vec<RuleId>,
}

/// The first use of a hole that is inside a token or a comment.
fn swallowed_hole(draft: &Draft, marked: &Marked) -> Option<usize> {
    let is_swallowed = |start: &usize| draft.pieces.iter().filter_map(Piece::range).any(|range| range.contains(start));
    marked.starts.iter().position(is_swallowed)
}

/// Without a lexer, almost any text is one token of some sort, such as the inside of a string. Such a reading gives way
/// to those that find the holes, and to those of other sorts that find several tokens.
fn drop_lumps(readings: &mut Vec<Reading>, marked: &Marked) {
    let has_its_holes = |reading: &Reading| swallowed_hole(&reading.draft, marked).is_none();
    if readings.iter().any(has_its_holes) {
        readings.retain(has_its_holes);
    }
    let is_divided = |reading: &Reading| {
        reading.draft.pieces.iter().filter(|piece| piece.token().is_some() || matches!(piece, Piece::Hole(_))).count()
            > 1
    };
    let divided =
        Vec::from_iter(readings.iter().filter(|reading| is_divided(reading)).flat_map(|reading| reading.rules.clone()));
    readings.retain(|reading| divided.is_empty() || reading.rules.iter().any(|rule| divided.contains(rule)));
}

impl<'a> Quotation<'a> {
    /// A pattern declares `holes`, and a template is given them.
    pub(super) fn new(
        language: &'a Language,
        text: &str,
        holes: &mut Vec<Hole>,
        is_pattern: bool,
    ) -> Result<Self, Diagnostics> {
        let file = SourceFile::new(if is_pattern { "<pattern>" } else { "<template>" }, text.as_bytes());
        let quotation = Quotation { language, file, uses: Vec::new() };
        let uses = language.uses(&quotation.file.text, holes, is_pattern).map_err(|error| quotation.refuse(error))?;
        Ok(Quotation { uses, ..quotation })
    }

    pub(super) fn refuse(&self, error: Diagnostic) -> Diagnostics {
        Diagnostics::new(&Arc::new(Sources::from_iter([self.file.clone()])), vec![error])
    }

    /// Its readings as the first of these sets of rules that gives any.
    pub(super) fn read(&mut self, choices: &[&[RuleId]]) -> Result<Vec<Reading>, Diagnostics> {
        let (mut first_error, mut is_bracketed) = (None, vec![false; self.uses.len()]);
        loop {
            let attempts = choices[1..]
                .iter()
                .fold(self.readings(choices[0]), |found, rules| found.or_else(|_| self.readings(rules)));
            let error = match attempts {
                Ok(readings) => return Ok(readings),
                Err(error) => error,
            };
            // Trees hold no brackets, so a hole can stand wherever it could in brackets.
            let brackets = &self.language.shapes.brackets;
            let uses = self.uses.iter_mut().zip(&mut is_bracketed).rev();
            let mut suspects =
                uses.filter(|(used, is_bracketed)| used.range.start <= error.labels[0].0.start && !**is_bracketed);
            let changed = suspects.find_map(|(used, is_bracketed)| {
                let bracket = brackets
                    .iter()
                    .find(|bracket| Sort::Rule(bracket.inner) == used.sort && bracket.outer != bracket.inner)?;
                (used.sort, *is_bracketed) = (Sort::Rule(bracket.outer), true);
                Some(())
            });
            let error = first_error.get_or_insert(error);
            changed.ok_or_else(|| self.refuse(error.clone()))?;
        }
    }

    /// A quotation is seldom meant as an input's start, so it is first read after a line break, where `\A` fails.
    fn readings(&self, rules: &[RuleId]) -> Result<Vec<Reading>, Diagnostic> {
        let (table, marked) = (self.language.sentential(), self.language.mark(&self.file.text, &self.uses));
        let is_skipped = !self.language.is_scannerless()
            && Lexer::new(&table, "\n").flatten().next().is_some_and(|token| table.is_trivia(token.kind));
        if is_skipped && let Ok(readings) = self.readings_of(&table, &marked.after_line_break(), rules) {
            return Ok(readings);
        }
        self.readings_of(&table, &marked, rules)
    }

    /// Its readings as any of `rules`, less those that only wrap another. The error is the one that comes furthest in.
    fn readings_of(&self, table: &Table<'_>, marked: &Marked, rules: &[RuleId]) -> Result<Vec<Reading>, Diagnostic> {
        let (mut readings, mut errors) = (Vec::<Reading>::new(), Vec::new());
        for &rule in rules {
            for draft in self.parse(table, rule, marked).map_err(|error| errors.push(error)).unwrap_or_default() {
                match readings.iter_mut().find(|known| known.draft.pieces == draft.pieces) {
                    Some(known) if known.rules.contains(&rule) => {}
                    Some(known) => known.rules.push(rule),
                    None => readings.push(Reading { draft, rules: vec![rule] }),
                }
            }
        }
        if self.language.is_scannerless() {
            drop_lumps(&mut readings, marked);
        }
        let Some(Reading { draft, .. }) = readings.first() else {
            let furthest = errors
                .iter()
                .min_by_key(|error| (std::cmp::Reverse(error.span().start), std::cmp::Reverse(error.expected().len())));
            let (span, message) =
                furthest.map_or((0..0, String::new()), |error| (error.span(), error.message().to_string()));
            let start = marked.origins[span.start];
            let used = self.uses.iter().find(|used| used.range.start == start);
            return Err(match used {
                Some(used) => Diagnostic::error(
                    place(used.range.clone()),
                    format!("no `{}` can stand here", self.language.sort_name(used.sort)),
                ),
                None => Diagnostic::error(place(start..marked.origins[span.end]), message),
            });
        };
        if let Some(inside) = swallowed_hole(draft, marked) {
            let error = Diagnostic::error(
                place(self.uses[inside].range.clone()),
                "a hole cannot be inside a token or a comment",
            );
            return Err(error.help("a literal `$` is written `$$`"));
        }
        let trees: Vec<Vec<Piece>> = readings
            .iter()
            .map(|reading| reading.draft.pieces.iter().filter(|piece| !piece.is_layout()).cloned().collect())
            .collect();
        let wraps = |outer: &Vec<Piece>, inner: &Vec<Piece>| {
            outer.len() > inner.len() && (inner.is_empty() || outer.windows(inner.len()).any(|part| part == inner))
        };
        let is_innermost = |(_, outer): &(Reading, &Vec<Piece>)| !trees.iter().any(|inner| wraps(outer, inner));
        Ok(readings.into_iter().zip(&trees).filter(is_innermost).map(|(reading, _)| reading).collect())
    }

    fn parse(&self, table: &Table<'_>, rule: RuleId, marked: &Marked) -> Result<Vec<Draft>, ParseError> {
        let mut parser = Parser::general(table);
        parser.set_start(self.language.start(table, rule));
        let (forest, whole_lines) = match &self.language.offside {
            Some(offside) => lines::parse(offside, parser, marked)?,
            None => (parser.parse_forest(&marked.text)?, Vec::new()),
        };
        forest.trees().take(MOST_TREES).map(|tree| Ok(self.draft(&tree?, marked, &whole_lines))).collect()
    }

    fn draft(&self, tree: &Tree<'_>, marked: &Marked, whole_lines: &[usize]) -> Draft {
        let mut draft = self.language.flatten(tree.root(), &marked.text, whole_lines, &Choices::default()).draft;
        draft.pieces.retain_mut(|piece| match piece {
            Piece::Enter(kind) | Piece::Leave(kind) => {
                self.language.ordinary(*kind).map(|ordinary| *kind = ordinary).is_some()
            }
            Piece::Token(kind, range) | Piece::Separator(kind, range) if range.start < range.end => {
                // A scanner also gives the lexical phrases that only start with a hole's marks.
                let is_lexical = self.language.is_scannerless() && self.language.ordinary(*kind).is_some();
                if let (Ok(index), false) = (marked.starts.binary_search(&range.start), is_lexical) {
                    *piece = Piece::Hole(self.uses[index].hole);
                }
                true
            }
            _ => true,
        });
        draft
    }
}
