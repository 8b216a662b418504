//! Says what goes in the place of one match: the template's nodes, and as much of the input's own text as fits them.
//!
//! Between two leaves that the template has left as they were, the input's text stays. Elsewhere the template's
//! stands, and a comment goes with the leaf that it was beside.

use std::ops::Range;

use super::alignment::{Alignment, Likeness};
use super::draft::{Flattened, Piece, has_comment, is_break};
use super::outline::Outline;
use super::{Language, Match, Template, margins};

/// Something of the input or the template that a new place may not allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Extra {
    Brackets,
    Comments,
    Layout,
}

#[derive(Clone)]
pub(super) enum Job<'a> {
    /// Pieces of the input, with the matches among them replaced, but for the one that starts at this piece.
    Source(Range<usize>, Option<usize>),
    /// A piece whose range is of the input's text.
    Copy(Piece),
    Template(&'a Piece),
    /// A comment of the template's.
    Comment(&'a [u8]),
    /// The line must end before any more text.
    EndLine,
}

pub(super) struct Filling<'a, 'm> {
    language: &'m Language,
    source: &'m Flattened,
    found: &'m Match<'m>,
    template: &'a Template,
    pattern: &'m Outline,
    alignment: &'m Alignment,
    is_allowed: &'m dyn Fn(Extra) -> bool,
    /// The match's pieces.
    whole: Range<usize>,
    /// For each leaf of the pattern, its pieces with the brackets that stay. An empty run has none.
    extents: Vec<Option<Range<usize>>>,
    /// The brackets that stay with a node: a piece of the template, and the input's pieces before or after it.
    wraps: Vec<(usize, Range<usize>)>,
    /// For each leaf of the template, the comments before it and after it.
    comments: Vec<[Vec<Piece>; 2]>,
    pub(super) jobs: Vec<Job<'a>>,
    /// The extras that made a difference.
    pub(super) used: Vec<Extra>,
}

/// The template's pieces from one leaf that has any text up to the next.
struct Stretch {
    pieces: Range<usize>,
    /// The leaves at its ends, unless it is at an end of the template.
    after: Option<usize>,
    before: Option<usize>,
    /// The input's pieces that stand for it.
    kept: Option<Range<usize>>,
}

impl<'a, 'm> Filling<'a, 'm> {
    pub(super) fn new(
        language: &'m Language,
        source: &'m Flattened,
        found: &'m Match<'m>,
        (template, alignment): (&'a Template, &'m Alignment),
        is_allowed: &'m dyn Fn(Extra) -> bool,
    ) -> Self {
        let (pattern, whole) = (found.outline(), source.place(found.node()));
        let (extents, wraps, jobs, used) = Default::default();
        let comments = vec![Default::default(); template.outline.leaves.len()];
        let mut filling = Filling {
            language,
            source,
            found,
            template,
            pattern,
            alignment,
            is_allowed,
            whole,
            extents,
            wraps,
            comments,
            jobs,
            used,
        };
        filling.extents = (0..pattern.leaves.len()).map(|leaf| filling.extent(leaf)).collect();
        filling.find_wraps();
        let stretches = filling.stretches();
        filling.carry_comments(&stretches);
        filling.write(&stretches);
        filling
    }

    fn may_use(&mut self, extra: Extra) -> bool {
        self.used.push(extra);
        (self.is_allowed)(extra)
    }

    /// `inner` with the input's brackets around it, less as many as the pattern has around its `own` pieces.
    fn wrapped(&mut self, inner: Range<usize>, own: Range<usize>) -> Range<usize> {
        let mut wraps = self.language.wraps(&self.source.draft, inner.clone(), &self.whole);
        if !wraps.is_empty() {
            let matched = self.language.wraps(&self.pattern.draft, own, &(0..self.pattern.draft.pieces.len())).len();
            wraps.truncate(wraps.len().saturating_sub(matched));
        }
        wraps.pop().filter(|_| self.may_use(Extra::Brackets)).unwrap_or(inner)
    }

    fn extent(&mut self, leaf: usize) -> Option<Range<usize>> {
        let piece = self.pattern.leaves[leaf];
        let (nodes, own) = (&self.found.parts[piece], piece..piece + 1);
        let [first, last] = [nodes.first()?, nodes.last()?].map(|&node| self.source.place(node));
        if self.pattern.leaf(leaf).token().is_some() {
            return Some(first);
        }
        let run = if first == last { first } else { self.wrapped(first, 0..0).start..self.wrapped(last, 0..0).end };
        Some(self.wrapped(run, own))
    }

    fn find_wraps(&mut self) {
        for &(new, old) in &self.alignment.nodes {
            let (new, old) = (&self.template.outline.nodes[new].0, &self.pattern.nodes[old].0);
            let Some(inner) = self.found.parts[old.start].first().map(|&node| self.source.place(node)) else {
                continue;
            };
            let outer = self.wrapped(inner.clone(), old.clone());
            if outer != inner {
                self.wraps.extend([(new.start, outer.start..inner.start), (new.end - 1, inner.end..outer.end)]);
            }
        }
    }

    /// The input's pieces in `region`, less those that go with a node.
    fn free(&self, region: Range<usize>) -> impl Iterator<Item = &'m Piece> + Clone + use<'_, 'a, 'm> {
        let is_free = |at: &usize| !self.wraps.iter().any(|(_, wrap)| wrap.contains(at));
        region.filter(is_free).map(|at| &self.source.draft.pieces[at])
    }

    fn text(&self, piece: &Piece) -> &'m [u8] {
        piece.text(&self.source.draft.text)
    }

    /// The input's pieces between two leaves of the pattern.
    fn region(&self, after: Option<usize>, before: Option<usize>) -> Range<usize> {
        let extent = |leaf: Option<usize>| self.extents[leaf?].clone();
        extent(after).map_or(self.whole.start, |own| own.end)..extent(before).map_or(self.whole.end, |own| own.start)
    }

    fn stretches(&mut self) -> Vec<Stretch> {
        let (outline, alignment) = (&self.template.outline, self.alignment);
        let has_text = |&leaf: &usize| alignment.fillers[leaf].is_none_or(|filler| self.extents[filler].is_some());
        let ends = Vec::from_iter(
            [None].into_iter().chain((0..outline.leaves.len()).filter(has_text).map(Some)).chain([None]),
        );
        let stretch = |pair: &[Option<usize>]| {
            let (after, before) = (pair[0], pair[1]);
            let (first, last) = (after.map_or(0, |leaf| leaf + 1), before.unwrap_or(outline.leaves.len()));
            let pieces = outline.gap(first).start..outline.gap(last).end;
            let partner = |leaf: Option<usize>| Some(alignment.partners[leaf?]?.0);
            let likeness = alignment.gaps[first..=last].iter().min().copied().flatten();
            let has_shells = self.template.shells[first..last].iter().any(|&shells| shells > 0);
            let region = likeness
                .filter(|_| !has_shells)
                .map(|likeness| (self.region(partner(after), partner(before)), likeness));
            let kept = region.filter(|(region, likeness)| self.may_keep(region.clone(), *likeness, pieces.clone()));
            Stretch { pieces, after, before, kept: kept.map(|(region, _)| region) }
        };
        ends.windows(2).map(stretch).collect()
    }

    fn has_same_nodes(&self, region: Range<usize>, pieces: Range<usize>) -> bool {
        let usual = |piece: &Piece| match *piece {
            Piece::Enter(kind) => Some((true, self.language.shapes.usual(kind))),
            Piece::Leave(kind) => Some((false, self.language.shapes.usual(kind))),
            _ => None,
        };
        self.free(region).filter_map(usual).eq(self.template.outline.draft.pieces[pieces].iter().filter_map(usual))
    }

    fn may_keep(&mut self, region: Range<usize>, likeness: Likeness, pieces: Range<usize>) -> bool {
        let has_tokens = self.free(region.clone()).any(|piece| piece.token().is_some())
            || self.template.outline.draft.pieces[pieces.clone()].iter().any(|piece| piece.token().is_some());
        let is_more_than_blanks = self
            .free(region.clone())
            .map(|piece| self.text(piece))
            .any(|text| has_comment(text) || text.iter().any(is_break));
        // A separator's place among the nodes is known only if they are the same.
        if has_tokens && !self.has_same_nodes(region, pieces) {
            return false;
        }
        if has_tokens || is_more_than_blanks { self.may_use(Extra::Layout) } else { likeness > Likeness::Place }
    }

    /// Gives the comments of each region that is not kept to a leaf beside it.
    fn carry_comments(&mut self, stretches: &[Stretch]) {
        let leaves = (0..self.extents.len()).filter(|&leaf| self.extents[leaf].is_some());
        let ends = Vec::from_iter([None].into_iter().chain(leaves.map(Some)).chain([None]));
        for index in 1..ends.len() {
            let (after, before) = (ends[index - 1], ends[index]);
            let region = self.region(after, before);
            let mut gaps = Vec::from_iter(self.free(region.clone()).filter(|piece| piece.is_gap()).cloned());
            if !self.has_comments(&gaps)
                || stretches.iter().any(|stretch| stretch.kept.as_ref() == Some(&region))
                || !self.may_use(Extra::Comments)
            {
                continue;
            }
            let is_hole = |leaf: &usize| self.pattern.leaf(*leaf).token().is_none();
            let is_separator = |leaf: &usize| matches!(self.pattern.leaf(*leaf), Piece::Separator(..));
            let ends_line =
                |leaf: &usize| self.pattern.leaf(*leaf).token().is_some_and(|(kind, _)| self.language.is_offside(kind));
            let element =
                ends[..index].iter().rev().flatten().copied().find(|leaf| !is_separator(leaf)).filter(is_hole);
            let heir = |leaf: Option<usize>, side: usize| Some((self.alignment.heirs[leaf?]?, side));
            let owner = match (after.filter(is_hole), before.filter(is_hole)) {
                (_, None) if before.as_ref().is_some_and(ends_line) => heir(before, 0).or(heir(after, 1)),
                (_, Some(_)) => heir(before, 0),
                (Some(_), None) => heir(after, 1),
                (None, None) => heir(after, 1).or(heir(before, 0)),
            };
            // A comment that ends the line of an element is about that element, and not about the next.
            let own_line =
                element.filter(|_| before.as_ref().is_some_and(is_hole)).map(|_| self.take_first_line(&mut gaps));
            for (owner, gaps) in [(heir(element, 1), own_line.unwrap_or_default()), (owner, gaps)] {
                if let Some((leaf, side)) = owner.filter(|_| self.has_comments(&gaps)) {
                    self.comments[leaf][side].extend(gaps);
                }
            }
        }
    }

    fn has_comments(&self, gaps: &[Piece]) -> bool {
        gaps.iter().any(|gap| has_comment(self.text(gap)))
    }

    /// Removes `gaps` up to the start of a new line, if one starts among them.
    fn take_first_line(&self, gaps: &mut Vec<Piece>) -> Vec<Piece> {
        let table = self.found.node().tree().table();
        let line_start = |gap: &Piece| {
            margins::line_starts(table, self.text(gap))
                .into_iter()
                .find(|&at| self.text(gap).get(at - 1..=at) != Some(b"\r\n"))
        };
        let mut found = gaps.iter().enumerate().filter(|_| !self.language.is_scannerless());
        let Some((index, whole, at)) = found.find_map(|(index, gap)| Some((index, gap.range()?, line_start(gap)?)))
        else {
            return Vec::new();
        };
        gaps[index] = Piece::Gap(whole.start + at..whole.end);
        gaps.drain(..index).chain([Piece::Gap(whole.start..whole.start + at)]).collect()
    }

    fn write(&mut self, stretches: &[Stretch]) {
        let [opening, closing] = &self.template.comments;
        let has_own = !(opening.is_empty() && closing.is_empty()) && self.may_use(Extra::Comments);
        self.jobs.extend((has_own && !opening.is_empty()).then_some(Job::Comment(opening)));
        self.jobs.push(Job::Template(&Piece::Seam));
        for stretch in stretches {
            match stretch.kept.clone() {
                Some(region) => self.write_kept(region, stretch.pieces.clone()),
                None => self.write_new(stretch),
            }
            if let Some(leaf) = stretch.before {
                self.jobs.extend(self.comments[leaf][0].iter().cloned().map(Job::Copy));
                self.write_leaf(leaf);
                self.jobs.extend(self.comments[leaf][1].iter().cloned().map(Job::Copy));
            }
        }
        self.jobs.extend((has_own && !closing.is_empty()).then_some(Job::Comment(closing)));
        self.jobs.extend((has_own && self.template.needs_line_end).then_some(Job::EndLine));
    }

    fn copy(&mut self, pieces: Range<usize>) {
        self.jobs.extend(self.source.draft.pieces[pieces].iter().cloned().map(Job::Copy));
    }

    /// A piece of the template, with the input's brackets if it starts or ends a node that had any.
    fn write_piece(&mut self, at: usize) {
        let piece = &self.template.outline.draft.pieces[at];
        let wrap = self.wraps.iter().find(|(own, _)| *own == at).map_or(0..0, |(_, wrap)| wrap.clone());
        let [before, after] = if matches!(piece, Piece::Enter(_)) { [wrap, 0..0] } else { [0..0, wrap] };
        self.copy(before);
        self.jobs.push(Job::Template(piece));
        self.copy(after);
    }

    fn write_kept(&mut self, region: Range<usize>, pieces: Range<usize>) {
        let (own, has_same_nodes) =
            (&self.template.outline.draft.pieces, self.has_same_nodes(region.clone(), pieces.clone()));
        let mut structure = pieces.filter(|&at| own[at].is_structure()).peekable();
        while let Some(at) = structure.next_if(|&at| !has_same_nodes && matches!(own[at], Piece::Leave(_))) {
            self.write_piece(at);
        }
        for piece in Vec::from_iter(self.free(region)) {
            if !piece.is_structure() {
                self.jobs.push(Job::Copy(piece.clone()));
            } else if let Some(at) = structure.next_if(|_| has_same_nodes) {
                self.write_piece(at);
            }
        }
        structure.for_each(|at| self.write_piece(at));
    }

    fn write_new(&mut self, stretch: &Stretch) {
        let draft = &self.template.outline.draft;
        let is_between = |at: &usize| {
            draft.pieces[*at].is_gap() || draft.pieces[*at].token().is_some() && !draft.pieces[*at].is_layout()
        };
        let is_separator = |at: &usize| is_between(at) && !draft.pieces[*at].is_gap();
        // An empty run takes with it the separator before it, or else the one after.
        let (mut kept, mut owes_separator) = (Vec::<usize>::new(), false);
        let (leaves, shells) = (&self.template.outline.leaves, &self.template.shells);
        let empty_runs = stretch.after.map_or(0, |leaf| leaf + 1)..stretch.before.unwrap_or(leaves.len());
        let is_shell =
            |at: &usize| empty_runs.clone().any(|leaf| (1..=shells[leaf]).contains(&at.abs_diff(leaves[leaf])));
        for at in stretch.pieces.clone().filter(|at| !is_shell(at)) {
            if let Piece::Hole(_) = draft.pieces[at] {
                let between = kept.len() - kept.iter().rev().take_while(|at| is_between(at)).count();
                owes_separator = !kept[between..].iter().any(is_separator);
                kept.truncate(if owes_separator { kept.len() } else { between });
            } else {
                owes_separator &= is_between(&at);
                kept.extend((!owes_separator).then_some(at));
            }
        }
        // A comment or a line break that brings its own blanks needs none of the template's.
        let is_blank =
            |at: usize| matches!(draft.pieces[at], Piece::Gap(_)) && draft.text_of(at).iter().all(|&byte| byte == b' ');
        let mut solid = kept.iter().copied().filter(|&at| !draft.pieces[at].is_structure());
        let first = solid.clone().next().filter(|_| stretch.after.is_some_and(|leaf| self.ends_with_blank(leaf)));
        let last = solid.next_back().filter(|_| stretch.before.is_some_and(|leaf| self.starts_with_blank(leaf)));
        for at in kept.iter().copied().filter(|&at| !is_blank(at) || ![first, last].contains(&Some(at))) {
            self.write_piece(at);
        }
    }

    fn ends_with_blank(&self, leaf: usize) -> bool {
        self.comments[leaf][1].iter().flat_map(|gap| self.text(gap)).last().is_some_and(u8::is_ascii_whitespace)
    }

    fn starts_with_blank(&self, leaf: usize) -> bool {
        let filler = self.alignment.fillers[leaf].and_then(|filler| self.extents[filler].clone());
        let first_token = filler.clone().and_then(|own| self.source.draft.pieces[own].iter().find_map(Piece::token));
        // After an empty phrase, the comments that follow it come next.
        let following = filler.filter(|_| first_token.is_none()).and_then(|own| self.source.draft.pieces.get(own.end));
        let following = following.filter(|gap| gap.is_gap() && has_comment(self.text(gap)));
        let comments = self.comments[leaf][0].iter().chain(following).flat_map(|gap| self.text(gap)).next();
        comments.is_some_and(u8::is_ascii_whitespace)
            || first_token
                .zip(self.language.offside.as_ref())
                .is_some_and(|((kind, _), offside)| kind == offside.newline)
    }

    fn write_leaf(&mut self, leaf: usize) {
        let outline = &self.template.outline;
        let Some(filler) = self.alignment.fillers[leaf] else {
            let is_offside = outline.leaf(leaf).token().is_some_and(|(kind, _)| self.language.is_offside(kind));
            let has_own_comment = is_offside && has_comment(outline.draft.text_of(outline.leaves[leaf]));
            let same =
                self.alignment.partners[leaf].filter(|&(_, likeness)| likeness == Likeness::Same && !has_own_comment);
            match same.and_then(|(old, _)| self.extents[old].clone()) {
                Some(token) => self.copy(token),
                None => self.jobs.push(Job::Template(outline.leaf(leaf))),
            }
            return;
        };
        let Some(extent) = self.extents[filler].clone() else { return };
        let mut done = extent.start;
        let (nodes, at, shells) =
            (&self.found.parts[self.pattern.leaves[filler]], outline.leaves[leaf], self.template.shells[leaf]);
        for (index, &node) in nodes.iter().enumerate() {
            let place = self.source.place(node);
            let is_element = !node.is_separator() && !self.language.is_literal(node.kind());
            let shell = |pieces: Range<usize>, is_needed: bool| {
                outline.draft.pieces[pieces].iter().filter(move |_| is_needed).map(Job::Template)
            };
            self.copy_between(done..place.start);
            done = place.end;
            self.jobs.extend(shell(at - shells..at, is_element && index > 0));
            self.jobs.extend([Job::Template(&Piece::Seam), Job::Source(place, Some(self.whole.start))]);
            self.jobs.extend(shell(at + 1..at + 1 + shells, is_element && index + 1 < nodes.len()));
        }
        self.copy_between(done..extent.end);
    }

    /// The gaps and brackets among the nodes that a hole has taken.
    fn copy_between(&mut self, pieces: Range<usize>) {
        for piece in &self.source.draft.pieces[pieces] {
            if piece.is_gap() || self.may_use(Extra::Brackets) {
                self.jobs.push(Job::Copy(piece.clone()));
            }
        }
    }
}
