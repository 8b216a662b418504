//! Templates, and filling them with what a match bound.

use std::ops::Range;

use lrrt::{Kind, Table, Tree};
use rustc_hash::FxHashMap;

use super::ambiguity::Choices;
use super::draft::{Draft, Flattened, Piece, tops};
use super::quotation::{Quotation, Reading};
use super::{Language, Match, Pattern, margins};
use crate::Diagnostics;
use crate::read::model::RuleId;

/// A template that repeats a hole doubles the text at each level of nested matches.
const MOST_GROWTH: usize = 256;
const ALLOWANCE: usize = 1 << 20;

/// A phrase that refers to a pattern's holes as `$name`. [`Language::template`] makes one.
#[derive(Clone, Debug)]
pub struct Template {
    draft: Draft,
    names: Vec<String>,
    rule: RuleId,
    fingerprint: u64,
}

enum Job<'a> {
    /// Pieces of the source, and the start of the match that they are bound by.
    Source(Range<usize>, Option<usize>),
    Template(&'a Piece),
}

impl Language {
    /// Parses a template for what `pattern` matches.
    pub fn template(&self, pattern: &Pattern, text: &str) -> Result<Template, Diagnostics> {
        if pattern.fingerprint != self.fingerprint {
            return Err(Diagnostics::plain("the pattern is of another grammar"));
        }
        let mut quotation = Quotation::new(self, text, &mut pattern.holes.clone(), false)?;
        let Reading { mut draft, rules } = quotation.read(&[&pattern.rules, &self.rules])?.remove(0);
        if !pattern.rules.contains(&rules[0]) {
            unwrap_list(&mut draft);
        }
        // A comment at its end could swallow what follows the match.
        let is_text = |piece: &Piece| piece.token().is_some() || matches!(piece, Piece::Hole(_));
        let (first, last) = (draft.pieces.iter().position(is_text), draft.pieces.iter().rposition(is_text));
        let mut inside = (0..).map(|at| first < Some(at) && Some(at) < last);
        draft.pieces.retain(|piece| inside.next() == Some(true) || !piece.is_gap());
        let names = pattern.holes.iter().map(|hole| hole.name.clone()).collect();
        Ok(Template { draft, names, rule: rules[0], fingerprint: self.fingerprint })
    }

    /// The text of `template` with the holes of `found`, a match in a tree of `text`, and any brackets they need.
    pub fn fill(&self, template: &Template, found: &Match<'_>, text: impl AsRef<[u8]>) -> Result<Vec<u8>, Diagnostics> {
        self.fill_alone(&self.sentential(), text.as_ref(), template, found)
    }

    fn fill_alone(
        &self,
        sentential: &Table<'_>,
        text: &[u8],
        template: &Template,
        found: &Match<'_>,
    ) -> Result<Vec<u8>, Diagnostics> {
        let (choices, _) = Choices::keeping(found.node(), std::slice::from_ref(found));
        self.fill_from(sentential, &self.flatten(found.node(), text, &[], &choices), template, found)
    }

    /// As [`fill`](Self::fill) for each of the `matches` in `tree`, which is laid flat only once unless it has ambiguities.
    #[cfg(feature = "cli")]
    pub(crate) fn fill_all(
        &self,
        template: &Template,
        tree: &Tree<'_>,
        matches: &[Match<'_>],
        text: &[u8],
    ) -> Result<Vec<Vec<u8>>, Diagnostics> {
        let sentential = self.sentential();
        if tree.postorder().any(super::ambiguity::is_ambiguity) {
            return matches.iter().map(|found| self.fill_alone(&sentential, text, template, found)).collect();
        }
        let source = self.flatten(tree.root(), text, &[], &Choices::default());
        matches.iter().map(|found| self.fill_from(&sentential, &source, template, found)).collect()
    }

    fn fill_from(
        &self,
        sentential: &Table<'_>,
        source: &Flattened,
        template: &Template,
        found: &Match<'_>,
    ) -> Result<Vec<u8>, Diagnostics> {
        let place = source.places[found.node().index()].clone();
        let draft = self.splice(found.node().tree(), source, place, &[found], template)?;
        let own = draft.first_kind().and_then(|kind| self.shapes.rule_of(kind));
        self.write(sentential, draft.clone(), Some(template.rule)).or_else(|_| self.write(sentential, draft, own))
    }

    /// `text` with `template` in place of each of the `matches` in its `tree`. Those inside another's holes are
    /// replaced too. The rest stays byte for byte, but for brackets and spaces that the new text needs beside it.
    ///
    /// In a tree with ambiguities, it takes the readings with the most matches, and leaves out the other matches.
    ///
    /// It is an error if the result would not parse to the intended tree.
    pub fn replace(
        &self,
        tree: &Tree<'_>,
        text: impl AsRef<[u8]>,
        matches: &[Match<'_>],
        template: &Template,
    ) -> Result<Vec<u8>, Diagnostics> {
        let (choices, matches) = Choices::keeping(tree.root(), matches);
        let source = self.flatten(tree.root(), text.as_ref(), &[], &choices);
        let draft = self.splice(tree, &source, 0..source.draft.pieces.len(), &matches, template)?;
        let root = source.draft.first_kind().unwrap_or(tree.root().kind());
        let gives_root = |&start: &RuleId| self.shapes.yields(start, root);
        self.write(
            &self.sentential(),
            draft,
            self.grammar.model.starts.iter().copied().find(gives_root).or(self.shapes.rule_of(root)),
        )
    }

    fn splice(
        &self,
        tree: &Tree<'_>,
        source: &Flattened,
        whole: Range<usize>,
        matches: &[&Match<'_>],
        template: &Template,
    ) -> Result<Draft, Diagnostics> {
        self.require_own(tree)?;
        let fits = |found: &&Match<'_>| {
            std::ptr::addr_eq(found.node().tree(), tree)
                && found.holes().map(|(name, _)| name).eq(template.names.iter().map(String::as_str))
        };
        if template.fingerprint != self.fingerprint || !matches.iter().all(fits) {
            return Err(Diagnostics::plain("the matches are of another tree, or the template is for another pattern"));
        }
        let place = |node: lrrt::Node<'_>| source.places[node.index()].clone();
        let starting: FxHashMap<usize, &Match<'_>> =
            matches.iter().map(|&found| (place(found.node()).start, found)).collect();
        let most =
            ALLOWANCE + (source.draft.text.len() + whole.len()).saturating_mul(MOST_GROWTH + template.draft.text.len());
        let (mut draft, mut jobs) = (Draft::default(), vec![Job::Source(whole, None)]);
        let newline = self.offside.as_ref().map(|offside| offside.newline);
        let line_end = margins::line_end(&source.draft.text);
        while let Some(job) = jobs.pop() {
            match job {
                // New lines end as the input's do.
                Job::Template(&Piece::Token(kind, _)) if Some(kind) == newline => {
                    draft.push(&Piece::Token(kind, 0..line_end.len()), line_end);
                }
                Job::Template(piece) => draft.push(piece, &template.draft.text),
                Job::Source(range, _) if range.is_empty() => {}
                Job::Source(Range { start, end }, binder) => {
                    match starting.get(&start).filter(|_| binder != Some(start)) {
                        Some(found) => {
                            jobs.push(Job::Source(place(found.node()).end..end, binder));
                            jobs.extend(template.jobs(found, source, start, newline).into_iter().rev());
                            jobs.push(Job::Template(&Piece::Seam));
                        }
                        None => {
                            draft.push(&source.draft.pieces[start], &source.draft.text);
                            jobs.push(Job::Source(start + 1..end, binder));
                        }
                    }
                }
            }
            if draft.text.len() + draft.pieces.len() > most {
                return Err(Diagnostics::plain(
                    "the template repeats a hole, and nested matches multiply it beyond bounds",
                ));
            }
        }
        Ok(draft)
    }
}

impl Template {
    fn jobs(&self, found: &Match<'_>, source: &Flattened, start: usize, newline: Option<Kind>) -> Vec<Job<'_>> {
        let (mut jobs, mut owes_separator) = (Vec::new(), false);
        let is_between =
            |job: &Job<'_>| matches!(job, Job::Template(Piece::Gap(_) | Piece::Margin | Piece::Separator(..)));
        for piece in &self.draft.pieces {
            let Piece::Hole(hole) = piece else {
                owes_separator &= is_between(&Job::Template(piece));
                jobs.extend((!owes_separator).then_some(Job::Template(piece)));
                continue;
            };
            let run = &found.bindings[*hole].1;
            // An empty run takes with it the separator before it, or else the one after.
            let between = jobs.len() - jobs.iter().rev().take_while(|job| is_between(job)).count();
            let follows_separator =
                jobs[between..].iter().any(|job| matches!(job, Job::Template(Piece::Separator(..))));
            owes_separator = run.is_empty() && !follows_separator;
            if run.is_empty() && follows_separator {
                jobs.truncate(between);
            }
            // A block that starts with its line break leaves no blank at the end of the line.
            let first = run.first().and_then(|node| {
                source.draft.pieces[source.places[node.index()].clone()].iter().find_map(Piece::token)
            });
            if first.is_some_and(|(kind, _)| Some(kind) == newline) {
                jobs.pop_if(|job| matches!(job, Job::Template(Piece::Gap(_))));
            }
            let mut end = None;
            for place in run.iter().map(|node| source.places[node.index()].clone()) {
                // Brackets between siblings may pair with ones outside the run. The printer puts back those it needs.
                let gaps = (end.unwrap_or(place.start)..place.start).filter(|&at| source.draft.pieces[at].is_gap());
                jobs.extend(gaps.map(|at| Job::Source(at..at + 1, None)));
                end = Some(place.end);
                jobs.extend([Job::Template(&Piece::Seam), Job::Source(place, Some(start))]);
            }
        }
        jobs
    }
}

/// Removes a root that only holds a list, so that several statements, or none, can replace one.
fn unwrap_list(draft: &mut Draft) {
    let is_structure = |piece: &Piece| !piece.is_layout();
    let (first, last) = (draft.pieces.iter().position(is_structure), draft.pieces.iter().rposition(is_structure));
    if let (Some(first), Some(last), [Piece::Leave(_)]) = (first, last, &tops(&draft.pieces)[..]) {
        let children = tops(&draft.pieces[first + 1..last]);
        if children.len() != 1 && !children.iter().any(|child| matches!(child, Piece::Token(..))) {
            draft.pieces.remove(last);
            draft.pieces.remove(first);
        }
    }
}
