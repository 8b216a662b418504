//! Lets the lines of an `%indent` grammar move to another depth.
//!
//! [`lift`] takes the indentation out of a draft: a block's margin becomes a [`Piece::Margin`], and an `INDENT` gets
//! as its text what it adds to the margin. Such drafts can be spliced. [`restore`] then writes each line at the depth
//! that the `INDENT`s and `DEDENT`s before it give.

use std::ops::Range;

use lrrt::{Kind, Lexer, Table};

use super::draft::{Draft, Flattened, Piece, first_break, is_break, line_end};
use crate::read::model::Model;

/// For an `INDENT` that was never in a text.
const USUAL_STEP: &[u8] = b"    ";

/// The tokens of `%indent`.
#[derive(Debug)]
pub(super) struct Offside {
    pub(super) newline: Kind,
    pub(super) indent: Kind,
    pub(super) dedent: Kind,
    pairs: Vec<[Kind; 2]>,
}

impl Offside {
    pub(super) fn of(model: &Model) -> Option<Self> {
        let rule = model.indent.as_ref()?;
        let [newline, indent, dedent] = rule.tokens.map(|token| Kind(token.0));
        let pairs = rule.pairs.iter().map(|pair| pair.map(|token| Kind(token.0))).collect();
        Some(Offside { newline, indent, dedent, pairs })
    }

    /// Whether such a token says where a line or a block ends or starts, whatever its text.
    pub(super) fn has(&self, kind: Kind) -> bool {
        [self.newline, self.indent, self.dedent].contains(&kind)
    }
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// The indentation of the line that `at` is on.
fn margin_at(text: &[u8], at: usize) -> &[u8] {
    let line = &text[text[..at].iter().rposition(is_break).map_or(0, |end| end + 1)..at];
    &line[..line.iter().take_while(|byte| is_blank(byte)).count()]
}

/// Where the lines of a gap start, but for those inside a comment.
pub(super) fn line_starts(table: &Table<'_>, gap: &[u8]) -> Vec<usize> {
    let mut starts: Vec<usize> = (1..=gap.len()).filter(|&at| is_break(&gap[at - 1])).collect();
    if !starts.is_empty() && !gap.trim_ascii().is_empty() {
        let comments: Vec<Range<usize>> = Lexer::new(table, gap)
            .flatten()
            .map(|token| token.start..token.start + gap[token.span()].trim_ascii_end().len())
            .collect();
        starts.retain(|&at| {
            let next = comments.partition_point(|comment| comment.end <= at);
            comments.get(next).is_none_or(|comment| comment.start >= at)
        });
    }
    starts
}

/// `whole_lines` has the offsets of the holes that bring their own line end, so that the one after them must go.
pub(super) fn lift(offside: &Offside, table: &Table<'_>, flat: Flattened, whole_lines: &[usize]) -> Flattened {
    let Draft { text, mut pieces } = flat.draft;
    take_breaks(offside, &text, &mut pieces, whole_lines);
    let first = pieces.iter().find_map(Piece::token).filter(|(kind, _)| *kind != offside.indent);
    let outermost = first.map_or(&[][..], |(_, range)| margin_at(&text, range.start));
    let (mut margins, mut lifted, mut moved_to) = (Vec::<&[u8]>::new(), Vec::new(), Vec::new());
    for piece in pieces {
        moved_to.push(lifted.len());
        let margin = margins.last().copied().unwrap_or(outermost);
        match piece {
            Piece::Token(kind, range) if kind == offside.indent => {
                let width = text[..range.start].iter().rev().take_while(|byte| is_blank(byte)).count();
                let inner = &text[range.start - width..range.start];
                let step = inner.strip_prefix(margin).unwrap_or(inner);
                lifted.push(Piece::Token(kind, range.start - step.len()..range.start));
                margins.push(inner);
            }
            Piece::Token(kind, _) if kind == offside.dedent => {
                margins.pop();
                lifted.push(piece);
            }
            Piece::Gap(Range { start, end }) => {
                let own = text[..start].last().is_none_or(is_break).then_some(0);
                let mut done = start;
                for line in own.into_iter().chain(line_starts(table, &text[start..end])).map(|at| start + at) {
                    // An empty line stays empty, and one left of its block stays where it is.
                    if text[line..end].starts_with(margin) && !text.get(line).is_none_or(is_break) {
                        lifted.extend([Piece::Gap(done..line), Piece::Margin]);
                        done = line + margin.len();
                    }
                }
                lifted.push(Piece::Gap(done..end));
            }
            _ => lifted.push(piece),
        }
    }
    moved_to.push(lifted.len());
    let places = flat.places.iter().map(|place| moved_to[place.start]..moved_to[place.end]).collect();
    Flattened { draft: Draft { text, pieces: lifted }, places, ..flat }
}

/// Where a skipped token holds a line's break, gives it to the empty `NEWLINE` before it, so that they move together.
fn take_breaks(offside: &Offside, text: &[u8], pieces: &mut [Piece], whole_lines: &[usize]) {
    let mut last = None;
    for at in 0..pieces.len() {
        match pieces[at].clone() {
            Piece::Gap(gap) => {
                let (Some(last), Some(found)) = (last.take(), first_break(&text[gap.clone()])) else { continue };
                let end = gap.start + found.end;
                let (Piece::Token(kind, range) | Piece::Separator(kind, range)) = &mut pieces[last] else { continue };
                if *kind == offside.newline && range.start == range.end {
                    *range = gap.start..end;
                } else if !whole_lines.contains(&range.start) || !text[gap.start..end].trim_ascii().is_empty() {
                    continue;
                }
                pieces[at] = Piece::Gap(end..gap.end);
            }
            piece if piece.token().is_some_and(|(kind, _)| kind != offside.dedent) => last = Some(at),
            _ => {}
        }
    }
}

/// The draft with its indentation in gaps again, and with a break at the end of every line but the last.
pub(super) fn restore(offside: &Offside, draft: &Draft) -> Draft {
    let (mut restored, mut margin, mut outer_widths) = (Draft::default(), Vec::new(), Vec::new());
    let last_text = draft.pieces.iter().rposition(|piece| piece.range().is_some_and(|range| !range.is_empty()));
    let (mut gap, mut starts_line, mut brackets) = (Vec::new(), true, 0_usize);
    let line_end = line_end(&draft.text);
    for (at, piece) in draft.pieces.iter().enumerate() {
        let Some((kind, range)) = piece.token() else {
            match piece {
                Piece::Gap(range) => gap.extend(&draft.text[range.clone()]),
                Piece::Margin => {
                    trim_blanks(&mut gap);
                    gap.extend(&margin);
                }
                _ => {}
            }
            continue;
        };
        let mut text = &draft.text[range];
        if kind == offside.indent {
            outer_widths.push(margin.len());
            margin.extend(if text.is_empty() { USUAL_STEP } else { text });
            text = b"";
        } else if kind == offside.dedent {
            margin.truncate(outer_widths.pop().unwrap_or(0));
        } else {
            if starts_line {
                trim_blanks(&mut gap);
                if gap.is_empty() {
                    trim_line_end(&mut restored);
                }
                gap.extend(&margin);
            } else if brackets == 0 && gap.iter().any(is_break) && gap.trim_ascii().is_empty() {
                // The brackets that allowed this break are gone.
                gap = b" ".to_vec();
            }
            restored.push(&Piece::Gap(0..gap.len()), &std::mem::take(&mut gap));
            starts_line = kind == offside.newline;
            if starts_line && text.is_empty() && Some(at) < last_text {
                text = line_end;
            }
            brackets += usize::from(offside.pairs.iter().any(|pair| pair[0] == kind));
            brackets = brackets.saturating_sub(usize::from(offside.pairs.iter().any(|pair| pair[1] == kind)));
        }
        restored.push(&Piece::Token(kind, 0..text.len()), text);
    }
    restored.push(&Piece::Gap(0..gap.len()), &gap);
    restored
}

fn trim_blanks(text: &mut Vec<u8>) {
    while text.pop_if(|byte| is_blank(byte)).is_some() {}
}

/// A grammar's own `NEWLINE` may hold the next line's indentation.
fn trim_line_end(draft: &mut Draft) {
    trim_blanks(&mut draft.text);
    let length = draft.text.len();
    for piece in draft.pieces.iter_mut().rev() {
        match piece {
            Piece::Token(_, range) | Piece::Gap(range) if range.end > length => {
                *range = range.start.min(length)..length
            }
            _ => break,
        }
    }
}
