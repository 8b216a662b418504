//! What a template leaves as its pattern has it. There a rewrite keeps the input's own layout, comments and brackets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Language;
use super::draft::Piece;
use super::outline::Outline;

/// Beyond this many pairs, only a common start and a common end are aligned.
const MOST_PAIRS: usize = 1 << 22;

/// How alike two leaves are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// Any two tokens, as `then` and `do` are.
    Place = 1,
    /// As an old name and a new one are.
    Kind = 2,
    Same = 4,
}

#[derive(Clone, Debug)]
pub(super) struct Alignment {
    /// For each leaf of the template, the pattern's leaf in its place.
    pub(super) partners: Vec<Option<(usize, Likeness)>>,
    /// For each leaf of the template that is a hole, the pattern's leaf that fills it.
    pub(super) fillers: Vec<Option<usize>>,
    /// For each leaf of the pattern, the template's leaf that takes its comments.
    pub(super) heirs: Vec<Option<usize>>,
    /// For each gap of the template that is written as the pattern's is, how alike the leaves around it are.
    pub(super) gaps: Vec<Option<Likeness>>,
    /// Each node of the template that has the leaves of one of the pattern's, with that one.
    pub(super) nodes: Vec<(usize, usize)>,
}

impl Alignment {
    pub(super) fn new(language: &Language, pattern: &Outline, template: &Outline) -> Self {
        let likeness = |old: usize, new: usize| {
            let texts = [pattern.draft.text_of(pattern.leaves[old]), template.draft.text_of(template.leaves[new])];
            match (pattern.leaf(old).token(), template.leaf(new).token()) {
                (Some((old, _)), Some((new, _))) if language.is_offside(old) || language.is_offside(new) => {
                    // The text of an `INDENT` is what it adds to the margin.
                    let is_reindented =
                        texts[0] != texts[1] && language.offside.as_ref().is_some_and(|own| own.indent == old);
                    (old == new).then_some(if is_reindented { Likeness::Kind } else { Likeness::Same })
                }
                (Some((old, _)), Some((new, _))) if old != new => Some(Likeness::Place),
                (Some(_), Some(_)) => Some(if texts[0] == texts[1] { Likeness::Same } else { Likeness::Kind }),
                _ => (pattern.leaf(old) == template.leaf(new)).then_some(Likeness::Same),
            }
        };
        let partners = align([pattern.leaves.len(), template.leaves.len()], &likeness);
        let partner = |leaf: usize| partners[leaf].map(|(old, _)| old);

        let [old_uses, new_uses] = [pattern, template].map(first_uses);
        let hole =
            |outline: &Outline, leaf| if let Piece::Hole(hole) = *outline.leaf(leaf) { Some(hole) } else { None };
        // Equal trees may differ in their comments, so a hole's first use fills it unless each has a partner.
        let taken = FxHashSet::from_iter((0..partners.len()).filter_map(partner));
        let filler = |leaf: usize| {
            let first = *old_uses.get(&hole(template, leaf)?)?;
            Some(partner(leaf).filter(|_| taken.contains(&first)).unwrap_or(first))
        };
        let mut heirs =
            Vec::from_iter((0..pattern.leaves.len()).map(|leaf| new_uses.get(&hole(pattern, leaf)?).copied()));
        (0..partners.len()).for_each(|leaf| partner(leaf).into_iter().for_each(|old| heirs[old] = Some(leaf)));

        let gap = |gap: usize| {
            let (old, left) = match gap.checked_sub(1) {
                Some(before) => partners[before].map(|(old, likeness)| (old + 1, likeness))?,
                None => (0, Likeness::Same),
            };
            let (next, right) = partners.get(gap).copied().unwrap_or(Some((pattern.leaves.len(), Likeness::Same)))?;
            (next == old && spelling(pattern, old)? == spelling(template, gap)?).then_some(left.min(right))
        };

        let mut by_leaves: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        pattern
            .nodes
            .iter()
            .enumerate()
            .rev()
            .for_each(|(node, (_, own))| by_leaves.entry(own.clone()).or_default().push(node));
        let node = |(node, (_, leaves)): (usize, &(_, std::ops::Range<usize>))| {
            let (first, last) = (partner(leaves.clone().next()?)?, partner(leaves.end - 1)?);
            Some((node, by_leaves.get_mut(&(first..last + 1))?.pop()?))
        };
        Alignment {
            fillers: (0..partners.len()).map(filler).collect(),
            gaps: (0..=partners.len()).map(gap).collect(),
            nodes: template.nodes.iter().enumerate().filter_map(node).collect(),
            heirs,
            partners,
        }
    }
}

/// For each hole, its first leaf.
fn first_uses(outline: &Outline) -> FxHashMap<usize, usize> {
    let uses = (0..outline.leaves.len()).rev().map(|leaf| (outline.leaf(leaf), leaf));
    uses.filter_map(|(piece, leaf)| if let Piece::Hole(hole) = piece { Some((*hole, leaf)) } else { None }).collect()
}

/// The text of a gap, unless it has a bracket. Blanks at the ends of the quotation do not count.
fn spelling(outline: &Outline, gap: usize) -> Option<Vec<u8>> {
    let (pieces, is_outer) = (&outline.draft.pieces, gap == 0 || gap == outline.leaves.len());
    let counted = outline.gap(gap).filter(|&at| !is_outer || !pieces[at].is_gap());
    let text = counted.flat_map(|at| outline.draft.text_of(at)).copied().collect();
    outline.gap(gap).all(|at| !matches!(pieces[at], Piece::Bracket(..))).then_some(text)
}

/// The pairs, in order, with the most likeness in all. The result is for each of the second sequence.
fn align(
    [old, new]: [usize; 2],
    likeness: &dyn Fn(usize, usize) -> Option<Likeness>,
) -> Vec<Option<(usize, Likeness)>> {
    let is_same = |old, new| likeness(old, new) == Some(Likeness::Same);
    let head = (0..old.min(new)).take_while(|&at| is_same(at, at)).count();
    let tail = (1..=old.min(new) - head).take_while(|&back| is_same(old - back, new - back)).count();
    let mut partners = vec![None; new];
    (0..head).for_each(|at| partners[at] = Some((at, Likeness::Same)));
    (1..=tail).for_each(|back| partners[new - back] = Some((old - back, Likeness::Same)));
    let (rows, columns) = (old - head - tail, new - head - tail);
    if rows * columns > MOST_PAIRS {
        return partners;
    }
    let mut best = vec![vec![0_u32; columns + 1]; rows + 1];
    let paired = |best: &[Vec<u32>], row: usize, column: usize| {
        likeness(head + row, head + column).map(|own| (best[row + 1][column + 1] + own as u32, own))
    };
    for (row, column) in (0..rows).rev().flat_map(|row| (0..columns).rev().map(move |column| (row, column))) {
        let skipping = best[row + 1][column].max(best[row][column + 1]);
        best[row][column] = paired(&best, row, column).map_or(skipping, |(score, _)| score.max(skipping));
    }
    let (mut row, mut column) = (0, 0);
    while row < rows && column < columns {
        match paired(&best, row, column).filter(|&(score, _)| score == best[row][column]) {
            Some((_, own)) => (partners[head + column], row, column) = (Some((head + row, own)), row + 1, column + 1),
            None if best[row + 1][column] == best[row][column] => row += 1,
            None => column += 1,
        }
    }
    partners
}
