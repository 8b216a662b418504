//! Templates.

use std::borrow::Cow;

use lrrt::Lexer;

use super::alignment::Alignment;
use super::draft::{Draft, Piece, has_comment, tops};
use super::outline::Outline;
use super::quotation::{Quotation, Reading};
use super::{Language, Pattern};
use crate::Diagnostics;
use crate::read::model::RuleId;

/// A phrase that refers to a pattern's holes as `$name`. [`Language::template`] makes one.
#[derive(Clone, Debug)]
pub struct Template {
    pub(super) outline: Outline,
    /// For each leaf that is a rest, how many nodes stand around it that each element needs for itself.
    pub(super) shells: Vec<usize>,
    /// The comments before it and after it, and whether the last runs to the end of its line.
    pub(super) comments: [Vec<u8>; 2],
    pub(super) needs_line_end: bool,
    /// How it is like each reading of its pattern, by the reading's pieces and text.
    alignments: Vec<(Draft, Alignment)>,
    pub(super) names: Vec<String>,
    /// `None` for a lone token.
    pub(super) rule: Option<RuleId>,
    pub(super) fingerprint: u64,
}

impl Template {
    /// It also serves for other patterns that have the same holes.
    pub(super) fn alignment(&self, language: &Language, pattern: &Outline) -> Cow<'_, Alignment> {
        let known = self
            .alignments
            .iter()
            .find(|(own, _)| own.pieces == pattern.draft.pieces && own.text == pattern.draft.text);
        known
            .map_or_else(|| Cow::Owned(Alignment::new(language, pattern, &self.outline)), |(_, own)| Cow::Borrowed(own))
    }
}

impl Language {
    /// Parses a template for what `pattern` matches.
    pub fn template(&self, pattern: &Pattern, text: &str) -> Result<Template, Diagnostics> {
        if pattern.fingerprint != self.fingerprint {
            return Err(Diagnostics::plain("the pattern is of another grammar"));
        }
        let mut quotation = Quotation::new(self, text, Some(pattern.holes.clone()))?;
        quotation.preferred_type.clone_from(&pattern.own_type);
        let (mut draft, rule) = match quotation.lone_token().filter(|_| pattern.rules.is_empty()) {
            Some(draft) => (draft, None),
            None => {
                let choices = [&pattern.rules[..], &self.rules];
                let readings = quotation.read(&choices).or_else(|error| {
                    // The widest phrase in the pattern's place may be too wide for the template's.
                    let mut narrowed = |rules: &&[RuleId]| {
                        quotation.narrow_open_holes(rules).then(|| quotation.read(&[rules]).ok())?
                    };
                    choices.iter().find_map(&mut narrowed).ok_or(error)
                });
                let Reading { mut draft, rules, .. } = readings?.remove(0);
                if !pattern.rules.contains(&rules[0]) {
                    unwrap_list(&mut draft);
                }
                (draft, Some(rules[0]))
            }
        };
        let comments = take_outer_comments(&mut draft);
        let outline = Outline::new(self, draft, &pattern.holes);
        let align = |old: &Outline| (old.draft.clone(), Alignment::new(self, old, &outline));
        let shells = |&at: &usize| {
            let pieces = &outline.draft.pieces;
            let is_rest = matches!(pieces[at], Piece::Hole(hole) if pattern.holes[hole].is_rest);
            let is_shell = |pair: &(&Piece, &Piece)| matches!(pair, (Piece::Enter(kind), Piece::Leave(_)) if is_rest && self.shapes.is_shell(*kind));
            pieces[..at].iter().rev().zip(&pieces[at + 1..]).take_while(is_shell).count()
        };
        Ok(Template {
            shells: outline.leaves.iter().map(shells).collect(),
            alignments: pattern.matchers.iter().map(|matcher| align(&matcher.outline)).collect(),
            needs_line_end: !comments[1].is_empty() && self.runs_to_line_end(&comments[1]),
            names: pattern.holes.iter().map(|hole| hole.name.clone()).collect(),
            fingerprint: self.fingerprint,
            outline,
            comments,
            rule,
        })
    }

    /// Whether the last comment in `skipped` would take in a blank after it. Without a lexer, that is assumed.
    fn runs_to_line_end(&self, skipped: &[u8]) -> bool {
        let (table, probe) = (self.built.table(), [skipped, b" "].concat());
        self.is_scannerless()
            || Lexer::new(&table, &probe)
                .map_while(Result::ok)
                .any(|own| own.start < skipped.len() && own.end > skipped.len())
    }
}

/// Removes the gaps at both ends, and gives their comments.
fn take_outer_comments(draft: &mut Draft) -> [Vec<u8>; 2] {
    let is_text = |piece: &Piece| piece.token().is_some() || matches!(piece, Piece::Hole(_));
    let count = draft.pieces.len();
    let first = draft.pieces.iter().position(is_text).unwrap_or(0);
    let end = draft.pieces.iter().rposition(is_text).map_or(0, |last| last + 1);
    let [before, after]: [Vec<u8>; 2] =
        [0..first, end..count].map(|side| side.flat_map(|at| draft.text_of(at)).copied().collect());
    let mut inside = (0..).map(|at| (first..end).contains(&at));
    draft.pieces.retain(|piece| inside.next() == Some(true) || !piece.is_gap());
    [before.trim_ascii_start(), after.trim_ascii_end()]
        .map(|own| if has_comment(own) { own.to_vec() } else { Vec::new() })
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
