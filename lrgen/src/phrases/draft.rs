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
    /// By the node's index, from `first_node` on: its pieces.
    pub(super) places: Vec<Range<usize>>,
    pub(super) first_node: usize,
    /// How the input ends its lines.
    pub(super) line_end: Vec<u8>,
}

/// How far a whole text is searched for its first line end, for each of its parts that is laid flat.
const HEAD: usize = 512;

impl Flattened {
    pub(super) fn place(&self, node: Node<'_>) -> Range<usize> {
        self.places[node.index() - self.first_node].clone()
    }
}

pub(super) fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(super) fn first_break(text: &[u8]) -> Option<Range<usize>> {
    let start = text.iter().position(is_break)?;
    Some(start..start + 1 + usize::from(text[start..].starts_with(b"\r\n")))
}

/// How `text` ends its first line.
pub(super) fn line_end(text: &[u8]) -> &[u8] {
    first_break(text).map_or(b"\n", |found| &text[found])
}

/// Whether some skipped text is more than blanks and the backslashes that continue a line.
pub(super) fn has_comment(skipped: &[u8]) -> bool {
    skipped.iter().any(|byte| !byte.is_ascii_whitespace() && *byte != b'\\')
}

impl Piece {
    pub(super) fn range(&self) -> Option<Range<usize>> {
        match self {
            Piece::Gap(range) => Some(range.clone()),
            _ => self.token().map(|(_, range)| range),
        }
    }

    /// Its bytes in `text`, which its range is of.
    pub(super) fn text<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        self.range().map_or(&[], |range| &text[range])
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

    pub(super) fn is_structure(&self) -> bool {
        matches!(self, Piece::Enter(_) | Piece::Leave(_))
    }

    pub(super) fn is_gap(&self) -> bool {
        matches!(self, Piece::Gap(_) | Piece::Margin)
    }
}

impl Draft {
    /// `node` with all the text around it if it is the root, else with its own. The draft's text starts at `base`, which
    /// is not after the node.
    pub(super) fn of(node: Node<'_>, (all, base): (&[u8], usize), choices: &Choices) -> Flattened {
        let is_root = node == node.tree().root();
        let local =
            |span: Range<usize>| span.start.clamp(base, all.len()) - base..span.end.clamp(base, all.len()) - base;
        let whole = local(if is_root { 0..all.len() } else { node.span() });
        // What follows tells whether its last line ends.
        let text = &all[base..all.len().min(base + whole.end + 2)];
        // An empty token is never a bracket, and its offset does not tell which node it is in.
        let tokens = node.tokens().map(|token| Token::new(token.kind, local(token.span())));
        let mut tokens: Vec<Token> = tokens.filter(|token| token.start < token.end).collect();
        // Each reading of an ambiguity has them again.
        tokens.sort_by_key(|token| token.start);
        tokens.dedup_by_key(|token| token.start);
        let mut tokens = tokens.into_iter().peekable();
        let index = |(Step::Enter(node) | Step::Token(node) | Step::Leave(node)): Step<'_>| node.index();
        let first_node = if is_root { 0 } else { node.cursor().walk().map(index).min().unwrap_or(0) };
        let end_node = if is_root { node.tree().node_count() } else { node.index() + 1 };
        let (mut pieces, mut places, mut done) = (Vec::new(), vec![0..0; end_node - first_node], whole.start);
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
            let (span, is_leaving) = (local(node.span()), matches!(step, Step::Leave(_)));
            pass(if is_leaving { span.end } else { span.start }, true, &mut pieces);
            let start = if is_leaving { places[node.index() - first_node].start } else { pieces.len() };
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
            places[node.index() - first_node] = start..pieces.len();
        }
        pass(whole.end, true, &mut pieces);
        let head = &all[..all.len().min(HEAD)];
        let line_end =
            line_end(if first_break(head).is_some_and(|found| found.end < HEAD) { head } else { text }).to_vec();
        Flattened { draft: Draft { text: text.to_vec(), pieces }, places, first_node, line_end }
    }

    /// That of its first node.
    pub(super) fn first_kind(&self) -> Option<Kind> {
        self.pieces.iter().find_map(|piece| if let Piece::Enter(kind) = piece { Some(*kind) } else { None })
    }

    pub(super) fn text_of(&self, piece: usize) -> &[u8] {
        self.pieces[piece].text(&self.text)
    }

    /// Appends `piece`, whose range is of `text`.
    pub(super) fn push(&mut self, piece: &Piece, text: &[u8]) {
        self.push_as(piece, piece.text(text));
    }

    /// Appends `piece`, with `text` in place of its own.
    pub(super) fn push_as(&mut self, piece: &Piece, text: &[u8]) {
        let start = self.text.len();
        self.text.extend(text);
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
