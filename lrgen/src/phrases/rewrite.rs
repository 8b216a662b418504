//! Replaces matches, and says what could not be kept.

use std::ops::Range;

use lrrt::{Table, Tree};
use rustc_hash::FxHashSet;

use super::ambiguity::Choices;
use super::draft::{Draft, Flattened, has_comment};
use super::filling::Extra;
use super::splice::{Choice, Spliced, Splicer};
use super::{Language, Match, Template};
use crate::Diagnostics;
use crate::read::model::RuleId;

/// How often a text is written again to find the extras that do not fit. After that, those in doubt are left out.
const MOST_TRIALS: usize = 256;

/// A text with its matches replaced.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewritten {
    /// The new text.
    pub text: Vec<u8>,
    /// How many matches were replaced. One inside what a template drops is not.
    pub replaced: usize,
    /// What had no place in it, in the order of the old text.
    pub losses: Vec<Loss>,
}

/// Something that a rewrite had no place for, by its span in the old text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// A comment.
    Comment(Range<usize>),
    /// Brackets inside this match.
    Brackets(Range<usize>),
    /// The template's own comment, for this match.
    TemplateComment(Range<usize>),
}

impl Loss {
    /// Its bytes in the old text.
    pub fn span(&self) -> Range<usize> {
        let (Loss::Comment(span) | Loss::Brackets(span) | Loss::TemplateComment(span)) = self;
        span.clone()
    }
}

/// A text that parses to the intended tree, and the extras that it lacks.
struct Written {
    text: Vec<u8>,
    spliced: Spliced,
    left_out: FxHashSet<Choice>,
}

impl Splicer<'_> {
    /// With every extra that the parser allows. Those that it does not are found by halving.
    fn write_best(&self, write: &dyn Fn(Draft) -> Result<Vec<u8>, Diagnostics>) -> Result<Written, Diagnostics> {
        let mut all = self.splice(&FxHashSet::default())?;
        match write(std::mem::take(&mut all.draft)) {
            Ok(text) => return Ok(Written { text, spliced: all, left_out: FxHashSet::default() }),
            Err(error) if all.choices.is_empty() => return Err(error),
            Err(_) => all.choices.sort_unstable(),
        }
        let attempt = |left_out: FxHashSet<Choice>| {
            let mut spliced = self.splice(&left_out)?;
            write(std::mem::take(&mut spliced.draft)).map(|text| Written { text, spliced, left_out })
        };
        // Without its layout, a match has comments to carry that it did not have before.
        let comments =
            all.choices.iter().filter(|(extra, _)| *extra == Extra::Layout).map(|&(_, index)| (Extra::Comments, index));
        let mut choices = Vec::from_iter(all.choices.iter().copied().chain(comments));
        choices.sort_unstable();
        choices.dedup();
        let mut best = attempt(choices.iter().copied().collect())?;
        let mut pending = Vec::from_iter(choices.chunk_by(|one, other| one.0 == other.0).rev());
        for _ in 0..MOST_TRIALS {
            let Some(doubted) = pending.pop() else { break };
            let mut left_out = best.left_out.clone();
            doubted.iter().for_each(|choice| _ = left_out.remove(choice));
            match attempt(left_out) {
                Ok(better) => best = better,
                Err(_) if doubted.len() > 1 => pending.extend(doubted.chunks(doubted.len().div_ceil(2)).rev()),
                Err(_) => {}
            }
        }
        Ok(best)
    }

    fn losses(&self, Written { spliced, left_out, .. }: &Written) -> Vec<Loss> {
        let Draft { text, pieces } = &self.source.draft;
        let mut is_copied = vec![false; text.len()];
        spliced.copied.iter().for_each(|range| is_copied[range.clone()].fill(true));
        let skipped =
            pieces.iter().filter(|piece| piece.token().is_none_or(|(kind, _)| self.language.is_offside(kind)));
        let mut losses = Vec::new();
        for range in skipped.filter_map(|piece| piece.range()) {
            let mut lost = range.filter(|&at| !is_copied[at] && has_comment(&text[at..=at]));
            losses.extend(lost.next().map(|first| Loss::Comment(first..lost.next_back().unwrap_or(first) + 1)));
        }
        for &(extra, index) in left_out.iter().filter(|choice| spliced.choices.contains(*choice)) {
            let span = self.matches[index].node().span();
            losses.extend(match extra {
                Extra::Brackets => Some(Loss::Brackets(span)),
                Extra::Comments if self.template.comments.iter().any(|own| !own.is_empty()) => {
                    Some(Loss::TemplateComment(span))
                }
                Extra::Comments | Extra::Layout => None,
            });
        }
        losses.sort_by_key(|loss| (loss.span().start, loss.span().end, matches!(loss, Loss::Brackets(_))));
        losses
    }
}

impl Language {
    /// The text of `template` with the holes of `found`, a match in a tree of `text`, and any brackets they need.
    pub fn fill(&self, template: &Template, found: &Match<'_>, text: impl AsRef<[u8]>) -> Result<Vec<u8>, Diagnostics> {
        self.fill_alone(&self.sentential(), text.as_ref(), template, found)
    }

    /// As [`fill`](Self::fill) for each of `matches`.
    #[cfg(feature = "cli")]
    pub(crate) fn fill_all(
        &self,
        template: &Template,
        matches: &[Match<'_>],
        text: &[u8],
    ) -> Result<Vec<Vec<u8>>, Diagnostics> {
        let sentential = self.sentential();
        matches.iter().map(|found| self.fill_alone(&sentential, text, template, found)).collect()
    }

    fn fill_alone(
        &self,
        sentential: &Table<'_>,
        text: &[u8],
        template: &Template,
        found: &Match<'_>,
    ) -> Result<Vec<u8>, Diagnostics> {
        self.require_fit(found.node().tree(), std::slice::from_ref(found), template)?;
        let (choices, _) = Choices::keeping(found.node(), std::slice::from_ref(found));
        let source = &self.flatten(found.node(), text, &[], &choices);
        let splicer =
            Splicer { language: self, source, whole: source.place(found.node()), matches: &[found], template };
        let write = |draft: Draft| {
            let Some(rule) = template.rule else { return Ok(draft.text) };
            let own = draft.first_kind().and_then(|kind| self.shapes.rule_of(kind));
            self.write(sentential, draft.clone(), Some(rule)).or_else(|_| self.write(sentential, draft, own))
        };
        Ok(splicer.write_best(&write)?.text)
    }

    /// The text of [`rewrite`](Self::rewrite), for a caller that need not know what was lost.
    pub fn replace(
        &self,
        tree: &Tree<'_>,
        text: impl AsRef<[u8]>,
        matches: &[Match<'_>],
        template: &Template,
    ) -> Result<Vec<u8>, Diagnostics> {
        self.rewrite(tree, text, matches, template).map(|rewritten| rewritten.text)
    }

    /// `text` with `template` in place of each of the `matches` in its `tree`. Those inside another's holes are
    /// replaced too. The rest stays byte for byte, but for brackets and spaces that the new text needs beside it. Inside
    /// a match, brackets and comments stay with what they were beside, and layout wherever the template is as the pattern.
    ///
    /// In a tree with ambiguities, it takes the readings with the most matches, and leaves out the other matches.
    ///
    /// It is an error if the result would not parse to the intended tree.
    pub fn rewrite(
        &self,
        tree: &Tree<'_>,
        text: impl AsRef<[u8]>,
        matches: &[Match<'_>],
        template: &Template,
    ) -> Result<Rewritten, Diagnostics> {
        self.require_fit(tree, matches, template)?;
        if matches.is_empty() {
            return Ok(Rewritten { text: text.as_ref().to_vec(), replaced: 0, losses: Vec::new() });
        }
        let (choices, matches) = Choices::keeping(tree.root(), matches);
        let source: &Flattened = &self.flatten(tree.root(), text.as_ref(), &[], &choices);
        let splicer =
            Splicer { language: self, source, whole: 0..source.draft.pieces.len(), matches: &matches, template };
        let root = source.draft.first_kind().unwrap_or(tree.root().kind());
        let gives_root = |&start: &RuleId| self.shapes.yields(start, root);
        let rule = self.grammar.model.starts.iter().copied().find(gives_root).or(self.shapes.rule_of(root));
        let sentential = self.sentential();
        let written = splicer.write_best(&|draft| self.write(&sentential, draft, rule))?;
        Ok(Rewritten { losses: splicer.losses(&written), replaced: written.spliced.replaced.len(), text: written.text })
    }

    fn require_fit(&self, tree: &Tree<'_>, matches: &[Match<'_>], template: &Template) -> Result<(), Diagnostics> {
        self.require_own(tree)?;
        let fits = |found: &Match<'_>| {
            std::ptr::addr_eq(found.node().tree(), tree)
                && found.pattern.holes.iter().map(|hole| &hole.name).eq(&template.names)
        };
        if template.fingerprint == self.fingerprint && matches.iter().all(fits) {
            return Ok(());
        }
        Err(Diagnostics::plain("the matches are of another tree, or the template is for another pattern"))
    }
}
