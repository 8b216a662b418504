//! A quotation as the leaves that count, with gaps between them.
//!
//! A leaf is a token or a hole. A separator beside a rest, or after a list's last element, is a part of its gap.

use std::ops::Range;

use lrrt::Kind;

use super::Language;
use super::draft::{Draft, Piece};
use super::holes::Hole;
use crate::read::model::TokenId;

#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub(super) draft: Draft,
    /// The pieces that are leaves.
    pub(super) leaves: Vec<usize>,
    /// Those, and the starts and ends of nodes.
    pub(super) steps: Vec<usize>,
    /// Each node, the inner first: its pieces and its leaves.
    pub(super) nodes: Vec<(Range<usize>, Range<usize>)>,
}

impl Outline {
    pub(super) fn new(language: &Language, draft: Draft, holes: &[Hole]) -> Self {
        let solid = Vec::from_iter((0..draft.pieces.len()).filter(|&at| !draft.pieces[at].is_layout()));
        let piece = |index: usize| solid.get(index).map(|&at| &draft.pieces[at]);
        let is_no_separator = |piece: &&Piece| !matches!(piece, Piece::Separator(..));
        let is_rest = |piece: Option<&Piece>| matches!(piece, Some(Piece::Hole(hole)) if holes[*hole].is_rest);
        let (mut leaves, mut steps, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        // Each node that has been entered, with its first piece and its first leaf.
        let mut open: Vec<(Kind, usize, usize)> = Vec::new();
        for (index, &at) in solid.iter().enumerate() {
            let before = (0..index).rev().filter_map(piece).find(is_no_separator);
            let after = (index + 1..solid.len()).filter_map(piece).find(is_no_separator);
            let is_in_gap = match draft.pieces[at] {
                Piece::Separator(..) => is_rest(before) || is_rest(after),
                Piece::Token(kind, _)
                    if open.last().is_some_and(|&(parent, ..)| language.shapes.is_loose(parent, kind)) =>
                {
                    let is_last = match after {
                        Some(Piece::Token(next, _)) => language.may_close_list(kind, *next),
                        other => matches!(other, Some(Piece::Leave(_))),
                    };
                    is_rest(before) || is_rest(after) || is_last && !matches!(before, Some(Piece::Enter(_)))
                }
                _ => false,
            };
            match draft.pieces[at] {
                _ if is_in_gap => continue,
                Piece::Enter(kind) => open.push((kind, at, leaves.len())),
                Piece::Leave(_) => {
                    nodes.extend(open.pop().map(|(_, start, first)| (start..at + 1, first..leaves.len())))
                }
                _ => leaves.push(at),
            }
            steps.push(at);
        }
        Outline { draft, leaves, steps, nodes }
    }

    /// The pieces before this leaf, back to the one before. One more gap follows the last leaf.
    pub(super) fn gap(&self, leaf: usize) -> Range<usize> {
        let start = leaf.checked_sub(1).map_or(0, |before| self.leaves[before] + 1);
        start..self.leaves.get(leaf).copied().unwrap_or(self.draft.pieces.len())
    }

    pub(super) fn leaf(&self, leaf: usize) -> &Piece {
        &self.draft.pieces[self.leaves[leaf]]
    }
}

impl Language {
    pub(super) fn is_literal(&self, kind: Kind) -> bool {
        let tokens = &self.grammar.model.tokens;
        (kind.0 as usize) < tokens.len() && tokens[TokenId(kind.0)].literal().is_some()
    }

    /// Whether a `separator` that `next` follows can be a list's last.
    pub(super) fn may_close_list(&self, separator: Kind, next: Kind) -> bool {
        next != separator && self.is_literal(next) || self.is_offside(next)
    }

    /// `inner` with each pair of `%bracket`s that stands right around it in `draft`, from the inside out.
    pub(super) fn wraps(&self, draft: &Draft, inner: Range<usize>, within: &Range<usize>) -> Vec<Range<usize>> {
        let past = |kinds: &mut dyn Iterator<Item = &(Kind, String)>, places: &mut dyn Iterator<Item = usize>| {
            let mut solid = places.filter(|&at| !draft.pieces[at].is_gap());
            let mut last = None;
            for (kind, _) in kinds {
                last = Some(
                    solid.next().filter(|&at| matches!(draft.pieces[at], Piece::Bracket(own, _) if own == *kind))?,
                );
            }
            Some(last)
        };
        let around = |inner: &Range<usize>| {
            self.shapes.brackets.iter().find_map(|bracket| {
                let start = past(&mut bracket.sides[0].iter().rev(), &mut (within.start..inner.start).rev())?;
                let end = past(&mut bracket.sides[1].iter(), &mut (inner.end..within.end))?;
                Some(start.unwrap_or(inner.start)..end.map_or(inner.end, |last| last + 1))
                    .filter(|outer| outer != inner)
            })
        };
        std::iter::successors(around(&inner), around).collect()
    }
}
