//! A tree laid flat in the order of its text, so that parts of several can be spliced.

use std::ops::Range;

use lrrt::{Kind, Node, Step, Token};

use super::ambiguity::{Choices, is_wrapper};

#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    /// The pieces' ranges are of this.
    pub(super) text: Vec<u8>,
    pub(super) pieces: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Enter(Kind),
    Leave(Kind),
    Token(Kind, Range<usize>),
    /// A token between the elements of a list.
    Separator(Kind, Range<usize>),
    /// A literal of a `%bracket`.
    Bracket(Kind, Range<usize>),
    /// Blanks and comments.
    Gap(Range<usize>),
    /// The indentation of the block that a line is in, under `%indent`.
    Margin,
    /// The next node is new in its place, so no reading should part it.
    Seam,
    /// The hole with this number.
    Hole(usize),
}

pub(super) struct Flattened {
    pub(super) draft: Draft,
    /// By the node's index: its pieces.
    pub(super) places: Vec<Range<usize>>,
}

impl Piece {
    pub(super) fn range(&self) -> Option<Range<usize>> {
        match self {
            Piece::Gap(range) => Some(range.clone()),
            _ => self.token().map(|(_, range)| range),
        }
    }

    /// What the parser is given for it.
    pub(super) fn token(&self) -> Option<(Kind, Range<usize>)> {
        match self {
            Piece::Token(kind, range) | Piece::Separator(kind, range) | Piece::Bracket(kind, range) => {
                Some((*kind, range.clone()))
            }
            _ => None,
        }
    }

    pub(super) fn is_layout(&self) -> bool {
        matches!(self, Piece::Bracket(..) | Piece::Seam) || self.is_gap()
    }

    pub(super) fn is_gap(&self) -> bool {
        matches!(self, Piece::Gap(_) | Piece::Margin)
    }
}

impl Draft {
    /// `node` with all the text around it if it is the root, else with its own.
    pub(super) fn of(node: Node<'_>, text: &[u8], choices: &Choices) -> Flattened {
        let tree = node.tree();
        let whole = if node == tree.root() { 0..text.len() } else { node.span() };
        // An empty token is never a bracket, and its offset does not tell which node it is in.
        let is_inside = |token: &Token| {
            whole.contains(&token.start) && token.start < token.end && !tree.table().is_trivia(token.kind)
        };
        let mut tokens: Vec<Token> = tree.tokens().filter(is_inside).collect();
        // Each reading of an ambiguity has them again.
        tokens.sort_by_key(|token| token.start);
        tokens.dedup_by_key(|token| token.start);
        let mut tokens = tokens.into_iter().peekable();
        let (mut pieces, mut places, mut done) = (Vec::new(), vec![0..0; tree.node_count()], whole.start);
        // Whatever lies before `end` and is not yet a piece is a bracket or a gap.
        let mut pass = |end: usize, is_layout: bool, pieces: &mut Vec<Piece>| {
            let end = end.min(text.len());
            while let Some(token) = tokens.next_if(|token| token.end <= end) {
                if is_layout {
                    pieces.extend((done < token.start).then_some(Piece::Gap(done..token.start)));
                    pieces.push(Piece::Bracket(token.kind, token.span()));
                }
                done = token.end;
            }
            pieces.extend((is_layout && done < end).then_some(Piece::Gap(done..end)));
            done = done.max(end);
        };
        for step in choices.walk(node) {
            let (Step::Enter(node) | Step::Token(node) | Step::Leave(node)) = step;
            let (span, is_leaving) = (node.span(), matches!(step, Step::Leave(_)));
            let span = span.start.min(text.len())..span.end.min(text.len());
            pass(if is_leaving { span.end } else { span.start }, true, &mut pieces);
            let start = if is_leaving { places[node.index()].start } else { pieces.len() };
            let piece = match step {
                Step::Enter(_) => Piece::Enter(node.kind()),
                Step::Leave(_) => Piece::Leave(node.kind()),
                Step::Token(_) => {
                    pass(span.end, false, &mut pieces);
                    let token = if node.is_separator() { Piece::Separator } else { Piece::Token };
                    token(node.kind(), span)
                }
            };
            pieces.extend((!is_wrapper(node)).then_some(piece));
            places[node.index()] = start..pieces.len();
        }
        pass(whole.end, true, &mut pieces);
        Flattened { draft: Draft { text: text.to_vec(), pieces }, places }
    }

    /// That of its first node.
    pub(super) fn first_kind(&self) -> Option<Kind> {
        self.pieces.iter().find_map(|piece| if let Piece::Enter(kind) = piece { Some(*kind) } else { None })
    }

    /// Appends `piece`, whose range is of `text`.
    pub(super) fn push(&mut self, piece: &Piece, text: &[u8]) {
        let start = self.text.len();
        self.text.extend(piece.range().map_or(&[][..], |range| &text[range]));
        let mut piece = piece.clone();
        if let Piece::Token(_, range) | Piece::Separator(_, range) | Piece::Bracket(_, range) | Piece::Gap(range) =
            &mut piece
        {
            *range = start..self.text.len();
        }
        self.pieces.push(piece);
    }

    /// The text around a piece, for a message.
    pub(super) fn excerpt(&self, at: usize) -> String {
        let around = self.pieces[at.saturating_sub(12)..].iter().take(24).filter_map(Piece::range);
        let text: Vec<u8> = around.flat_map(|range| self.text[range].iter().copied().take(30)).collect();
        let text = String::from_utf8_lossy(&text).split_whitespace().collect::<Vec<_>>().join(" ");
        crate::base::text::escape_controls(&text)
    }
}

/// The last piece of each node, token or hole that is under no other.
pub(super) fn tops(pieces: &[Piece]) -> Vec<Piece> {
    let mut depth = 0;
    let is_top = |piece: &&Piece| {
        depth += isize::from(matches!(piece, Piece::Enter(_))) - isize::from(matches!(piece, Piece::Leave(_)));
        depth == 0 && !piece.is_layout()
    };
    pieces.iter().filter(is_top).cloned().collect()
}
