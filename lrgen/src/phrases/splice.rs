//! Puts the fillings of matches into an input's draft.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Flattened, Piece, has_comment, is_break};
use super::filling::{Extra, Filling, Job};
use super::{Language, Match, Template};
use crate::Diagnostics;
use crate::base::OrderedSet;

/// A template that repeats a hole doubles the text at each level of nested matches.
const MOST_GROWTH: usize = 256;
const ALLOWANCE: usize = 1 << 20;

/// An extra, and the index of the match that has it.
pub(super) type Choice = (Extra, usize);

pub(super) struct Splicer<'a> {
    pub(super) language: &'a Language,
    pub(super) source: &'a Flattened,
    /// The pieces that are rewritten.
    pub(super) whole: Range<usize>,
    pub(super) matches: &'a [&'a Match<'a>],
    pub(super) template: &'a Template,
}

#[derive(Default)]
pub(super) struct Spliced {
    pub(super) draft: Draft,
    /// The extras that the matches have or would have.
    pub(super) choices: OrderedSet<Choice>,
    pub(super) replaced: FxHashSet<usize>,
    /// The parts of the input's text that it has.
    pub(super) copied: Vec<Range<usize>>,
    /// If a comment runs to the end of the line and only blanks have come since: the pieces and the text up to it.
    open_comment: Option<(usize, usize)>,
}

impl Splicer<'_> {
    pub(super) fn splice(&self, left_out: &FxHashSet<Choice>) -> Result<Spliced, Diagnostics> {
        let (source, own) = (self.source, &self.template.outline.draft);
        let place = |index: usize| source.place(self.matches[index].node());
        let starting: FxHashMap<usize, usize> =
            (0..self.matches.len()).map(|index| (place(index).start, index)).collect();
        let most =
            ALLOWANCE + (source.draft.text.len() + self.whole.len()).saturating_mul(MOST_GROWTH + own.text.len());
        let (mut spliced, mut jobs) = (Spliced::default(), vec![Job::Source(self.whole.clone(), None)]);
        while let Some(job) = jobs.pop() {
            match job {
                Job::Template(piece) => self.write(piece, piece.text(&own.text), &mut spliced),
                Job::Comment(text) => self.write(&Piece::Gap(0..0), text, &mut spliced),
                Job::EndLine => spliced.open_comment = Some((spliced.draft.pieces.len(), spliced.draft.text.len())),
                Job::Copy(piece) => self.copy(&piece, &mut spliced),
                Job::Source(range, _) if range.is_empty() => {}
                Job::Source(Range { start, end }, binder) => {
                    match starting.get(&start).filter(|_| binder != Some(start)) {
                        Some(&index) => {
                            let is_allowed = |extra| !left_out.contains(&(extra, index));
                            let alignment = self.template.alignment(self.language, self.matches[index].outline());
                            let filling = Filling::new(
                                self.language,
                                source,
                                self.matches[index],
                                (self.template, &alignment),
                                &is_allowed,
                            );
                            spliced.choices.extend(filling.used.iter().map(|&extra| (extra, index)));
                            spliced.replaced.insert(index);
                            jobs.push(Job::Source(place(index).end..end, binder));
                            jobs.extend(filling.jobs.into_iter().rev());
                        }
                        None => {
                            self.copy(&source.draft.pieces[start], &mut spliced);
                            jobs.push(Job::Source(start + 1..end, binder));
                        }
                    }
                }
            }
            if spliced.draft.text.len() + spliced.draft.pieces.len() > most {
                return Err(Diagnostics::plain(
                    "the template repeats a hole, and nested matches multiply it beyond bounds",
                ));
            }
        }
        Ok(spliced)
    }

    fn copy(&self, piece: &Piece, spliced: &mut Spliced) {
        let range = piece.range().unwrap_or(0..0);
        self.push(piece, &self.source.draft.text[range.clone()], spliced);
        match spliced.copied.last_mut() {
            _ if range.is_empty() => {}
            Some(last) if last.end == range.start => last.end = range.end,
            _ => spliced.copied.push(range),
        }
    }

    /// New lines end as the input's do.
    fn write(&self, piece: &Piece, text: &[u8], spliced: &mut Spliced) {
        let line_end = &self.source.line_end[..];
        let newline = self.language.offside.as_ref().map(|offside| offside.newline);
        if matches!(*piece, Piece::Token(kind, _) if Some(kind) == newline) && !has_comment(text) {
            return self.push(piece, line_end, spliced);
        }
        self.push(piece, &Vec::from_iter(text.split(|&byte| byte == b'\n')).join(line_end), spliced);
    }

    fn push(&self, piece: &Piece, text: &[u8], spliced: &mut Spliced) {
        if let Some(next) = text.iter().find(|byte| !matches!(byte, b' ' | b'\t'))
            && let Some((pieces, length)) = spliced.open_comment.take()
        {
            // Under `%indent` a new line would be a new statement, and one comment can take in another.
            let joins =
                self.language.offside.is_some() && piece.token().is_none_or(|(kind, _)| self.language.is_offside(kind));
            if !is_break(next) && !joins {
                let (later, old_text) = (spliced.draft.pieces.split_off(pieces), spliced.draft.text.split_off(length));
                spliced.draft.push_as(&Piece::Gap(0..0), &self.source.line_end);
                for piece in later {
                    let own = piece.range().map_or(0..0, |range| range.start - length..range.end - length);
                    spliced.draft.push_as(&piece, &old_text[own]);
                }
            }
        }
        spliced.draft.push_as(piece, text);
    }
}
