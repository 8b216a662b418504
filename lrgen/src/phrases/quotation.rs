//! Parses a pattern or a template, and works out which rule's phrase it is.

use std::sync::Arc;

use lrrt::{Forest, Lexer, ParseError, Parser, Table, Tree};

use super::ambiguity::Choices;
use super::draft::{Draft, Piece};
use super::holes::{Hole, Marked, Sort, Use, place};
use super::typing::{self, Types};
use super::{Language, lines};
use crate::Diagnostics;
use crate::base::diagnostic::{Diagnostic, SourceFile, Sources};
use crate::read::model::RuleId;

/// An ambiguous quotation gives no more trees than this for one rule.
const MOST_TREES: usize = 64;

/// A quotation's text, and its holes.
pub(super) struct Quotation<'a> {
    pub(super) language: &'a Language,
    table: Table<'a>,
    pub(super) file: SourceFile,
    pub(super) holes: Vec<Hole>,
    pub(super) uses: Vec<Use>,
    /// For a template, the pattern's type.
    pub(super) preferred_type: Option<String>,
}

/// A tree that a quotation can be, and the rules that give it.
pub(super) struct Reading {
    pub(super) draft: Draft,
    pub(super) rules: Vec<RuleId>,
    pub(super) types: Types,
}

/// Why a quotation is no phrase of a rule.
enum Fault {
    Syntax(ParseError),
    Types(Diagnostic),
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
    /// A pattern declares its holes, and a template is `given` them.
    pub(super) fn new(language: &'a Language, text: &str, given: Option<Vec<Hole>>) -> Result<Self, Diagnostics> {
        let is_pattern = given.is_none();
        let file = SourceFile::new(if is_pattern { "<pattern>" } else { "<template>" }, text.as_bytes());
        let (table, holes) = (language.sentential(), given.unwrap_or_default());
        let mut quotation = Quotation { language, table, file, holes, uses: Vec::new(), preferred_type: None };
        let uses = language.uses(&quotation.file.text, &mut quotation.holes, is_pattern);
        Ok(Quotation { uses: uses.map_err(|error| quotation.refuse(error))?, ..quotation })
    }

    /// The quotation as one token or the hole for one, if that is all it is. Such a phrase need be of no rule.
    pub(super) fn lone_token(&self) -> Option<Draft> {
        let marked = self.language.mark(&self.file.text, &self.uses);
        let lexer = self
            .table
            .has_lexer()
            .then(|| Lexer::new(&self.table, &marked.text))
            .filter(|_| !self.language.is_scannerless())?;
        let is_text = |token: &lrrt::Token| !self.table.is_trivia(token.kind) && !self.language.is_offside(token.kind);
        let tokens = lexer.collect::<Result<Vec<_>, _>>().ok()?;
        let piece = match (&Vec::from_iter(tokens.into_iter().filter(is_text))[..], &self.uses[..]) {
            ([token], []) => Piece::Token(token.kind, token.span()),
            ([token], [Use { hole, sort: Sort::Token(_), .. }]) if token.start == marked.starts[0] => {
                Piece::Hole(*hole)
            }
            _ => return None,
        };
        Some(Draft { text: marked.text, pieces: vec![piece] })
    }

    /// The first use of a hole that the lexer finds inside a token or a comment.
    pub(super) fn swallowed_hole(&self) -> Option<usize> {
        let marked = self.language.mark(&self.file.text, &self.uses);
        let tokens = (!self.language.is_scannerless()).then(|| Lexer::new(&self.table, &marked.text))?;
        let tokens = Vec::from_iter(tokens.map_while(Result::ok));
        marked.starts.iter().position(|&start| tokens.iter().any(|token| token.start < start && start < token.end))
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
                .fold(self.readings(choices[0], true), |found, rules| found.or_else(|_| self.readings(rules, true)));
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
    pub(super) fn markings(&self) -> Vec<Marked> {
        let marked = self.language.mark(&self.file.text, &self.uses);
        let is_skipped = !self.language.is_scannerless()
            && Lexer::new(&self.table, "\n").flatten().next().is_some_and(|token| self.table.is_trivia(token.kind));
        is_skipped.then(|| marked.after_line_break()).into_iter().chain([marked]).collect()
    }

    pub(super) fn readings(&self, rules: &[RuleId], heeds_types: bool) -> Result<Vec<Reading>, Diagnostic> {
        let (markings, heeds_types) = (self.markings(), heeds_types && self.table.has_types());
        let first = self.readings_of(&markings[0], rules, heeds_types);
        markings[1..]
            .iter()
            .fold(first, |found, marked| found.or_else(|_| self.readings_of(marked, rules, heeds_types)))
    }

    pub(super) fn syntax_error(&self, marked: &Marked, error: Option<&ParseError>) -> Diagnostic {
        let (span, message) = error.map_or((0..0, String::new()), |error| (error.span(), error.message().to_string()));
        let start = marked.origins[span.start];
        match self.uses.iter().find(|used| used.range.start == start) {
            Some(used) => Diagnostic::error(
                place(used.range.clone()),
                format!("no `{}` can stand here", self.language.sort_name(used.sort)),
            ),
            None => Diagnostic::error(place(start..marked.origins[span.end]), message),
        }
    }

    /// Its readings as any of `rules`, less those that only wrap another. The error is the one that comes furthest in.
    fn readings_of(&self, marked: &Marked, rules: &[RuleId], heeds_types: bool) -> Result<Vec<Reading>, Diagnostic> {
        let (mut readings, mut errors, mut type_error) = (Vec::<Reading>::new(), Vec::new(), None);
        for &rule in rules {
            let found = self.parse(rule, marked, heeds_types).map_err(|fault| match fault {
                Fault::Syntax(error) => errors.push(error),
                Fault::Types(error) => _ = type_error.get_or_insert(error),
            });
            for (draft, types) in found.unwrap_or_default() {
                match readings.iter_mut().find(|known| known.draft.pieces == draft.pieces) {
                    Some(known) if known.rules.contains(&rule) => {}
                    Some(known) => known.rules.push(rule),
                    None => readings.push(Reading { draft, rules: vec![rule], types }),
                }
            }
        }
        if self.language.is_scannerless() {
            drop_lumps(&mut readings, marked);
        }
        let Some(Reading { draft, .. }) = readings.first() else {
            let furthest =
                errors.iter().min_by_key(|error| std::cmp::Reverse((error.span().start, error.expected().len())));
            return Err(type_error.unwrap_or_else(|| self.syntax_error(marked, furthest)));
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

    /// Also gives the offsets of the holes that bring their own line end.
    pub(super) fn forest(&self, rule: RuleId, marked: &Marked) -> Result<(Forest<'_>, Vec<usize>), ParseError> {
        let mut parser = Parser::general(&self.table);
        parser.set_start(self.language.start(&self.table, rule));
        match &self.language.offside {
            Some(offside) => lines::parse(offside, parser, marked),
            None => Ok((parser.parse_forest(&marked.text)?, Vec::new())),
        }
    }

    fn parse(&self, rule: RuleId, marked: &Marked, heeds_types: bool) -> Result<Vec<(Draft, Types)>, Fault> {
        let (forest, whole_lines) = self.forest(rule, marked).map_err(Fault::Syntax)?;
        if heeds_types {
            let chosen = typing::choose(&forest, marked, (&self.uses, &self.holes), self.preferred_type.as_deref());
            let (tree, types) = chosen.map_err(Fault::Types)?;
            return Ok(vec![(self.draft(&tree, marked, &whole_lines), types)]);
        }
        let untyped = |tree: Tree<'_>| (self.draft(&tree, marked, &whole_lines), Types::default());
        forest.trees().take(MOST_TREES).map(|tree| tree.map(untyped).map_err(Fault::Syntax)).collect()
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
