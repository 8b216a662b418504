//! Shows the two trees of an example as `parse` would print them, cut down and wrapped to be read.

use super::explain::Example;
use crate::base::OrderedSet;
use crate::construct::Prepared;
use crate::explain::inputs::derivation::{Derivation, Forest, TreeId};
use crate::lower::Mark;
use crate::lower::bnf::ProductionId;
use crate::read::model::Model;

/// Larger trees are cut down to where they differ.
const MOST_NODES: usize = 40;
/// With the margin of a note, this fits in 100 columns.
const WIDTH: usize = 84;
/// Deeper lines are indented no further.
const MOST_INDENTATION: usize = 40;

/// A step through a tree as it is shown.
#[derive(PartialEq)]
pub(crate) enum Piece {
    Open(String),
    Token(String),
    /// The node's inner structure is the same in both trees, and is left out.
    Ellipsis,
    Close,
}

pub(super) struct Trees<'a> {
    pub(super) model: &'a Model,
    pub(super) prepared: &'a Prepared,
    pub(super) forest: &'a Forest,
}

impl Trees<'_> {
    pub(super) fn of(&self, example: &Example) -> [Vec<Piece>; 2] {
        let forest = self.forest;
        let is_small = |trees: [TreeId; 2]| trees.iter().all(|&tree| forest.preorder(tree).nth(MOST_NODES).is_none());
        let is_whole = is_small(example.trees) || !example.is_ambiguous;
        let trees = if is_whole { example.trees } else { forest.difference(example.trees) };
        [0, 1].map(|side| {
            let shared =
                if is_small(trees) { OrderedSet::default() } else { forest.preorder(trees[1 - side]).collect() };
            self.rooted(trees[side], self.pieces(trees[side], &shared))
        })
    }

    fn node_name(&self, production: ProductionId) -> Option<&str> {
        let Prepared { lowered, bnf } = self.prepared;
        let (rule, index) = lowered.meanings[bnf.productions[production].number?].alternative?;
        let (rule, alternative) = (&self.model.rules[rule], &self.model.rules[rule].alternatives[index]);
        self.model.makes_node(rule, alternative).then(|| alternative.label.as_deref().unwrap_or(&rule.node_name))
    }

    /// Without the literals of a `%bracket`.
    fn visible_children(&self, production: ProductionId, children: &[TreeId]) -> Vec<TreeId> {
        let Prepared { lowered, bnf } = self.prepared;
        let marks = lowered.marks(&bnf.productions[production]);
        let is_kept = |&(position, _): &(usize, &TreeId)| marks.get(position) != Some(&Mark::Drop);
        children.iter().enumerate().filter(is_kept).map(|(_, &child)| child).collect()
    }

    fn pieces(&self, root: TreeId, shared: &OrderedSet<TreeId>) -> Vec<Piece> {
        let token = |token| Piece::Token(self.prepared.bnf.terminals[token].name.clone());
        // `None` closes a node.
        let (mut pieces, mut pending) = (Vec::new(), vec![Some(root)]);
        while let Some(next) = pending.pop() {
            match next.map(|tree| (tree, self.forest.get(tree))) {
                None => pieces.push(Piece::Close),
                Some((_, Derivation::Token(own))) => pieces.push(token(*own)),
                Some((tree, Derivation::Node(production, children))) => {
                    let name = self.node_name(*production);
                    pending.extend(name.map(|_| None));
                    pieces.extend(name.map(|name| Piece::Open(name.to_owned())));
                    let is_deep = || children.iter().any(|&child| !self.forest.children(child).is_empty());
                    if name.is_some() && shared.contains(&tree) && is_deep() {
                        pieces.push(Piece::Ellipsis);
                        pieces.extend(self.forest.tokens(tree).into_iter().map(token));
                    } else {
                        pending.extend(self.visible_children(*production, children).into_iter().rev().map(Some));
                    }
                }
            }
        }
        pieces
    }

    /// Pieces that are not one node get a root, named after their rule.
    fn rooted(&self, tree: TreeId, pieces: Vec<Piece>) -> Vec<Piece> {
        let is_one_node = matches!(pieces.first(), Some(Piece::Open(_))) && subtree(&pieces).len() == pieces.len();
        let Derivation::Node(production, _) = self.forest.get(tree) else { return pieces };
        let bnf = &self.prepared.bnf;
        match bnf.nonterminals[bnf.productions[*production].lhs].rule.filter(|_| !is_one_node) {
            Some(rule) => [Piece::Open(self.model.rules[rule].name.clone())]
                .into_iter()
                .chain(pieces)
                .chain([Piece::Close])
                .collect(),
            None => pieces,
        }
    }
}

/// The pieces of the node or token that `pieces` start with.
fn subtree(pieces: &[Piece]) -> &[Piece] {
    let mut depth = 0;
    let last = pieces.iter().position(|piece| {
        depth += isize::from(matches!(piece, Piece::Open(_))) - isize::from(*piece == Piece::Close);
        depth <= 0
    });
    last.map_or(pieces, |last| &pieces[..=last])
}

fn text(piece: &Piece) -> String {
    match piece {
        Piece::Open(name) => format!(" ({name}"),
        Piece::Token(name) => format!(" {name}"),
        Piece::Ellipsis => " …".to_owned(),
        Piece::Close => ")".to_owned(),
    }
}

/// An S-expression. A node that does not fit in what is left of its line starts a new one, indented by its depth.
pub(super) fn show(pieces: &[Piece]) -> String {
    let (mut lines, mut depth) = (vec![String::new()], 0usize);
    for (index, piece) in pieces.iter().enumerate() {
        let ahead = &pieces[index..pieces.len().min(index + WIDTH)];
        let needed: usize = subtree(ahead).iter().map(|piece| text(piece).chars().count()).sum();
        let used = lines[lines.len() - 1].chars().count();
        if index > 0 && *piece != Piece::Close && used + needed > WIDTH {
            lines.push(" ".repeat(MOST_INDENTATION.min(2 * depth)));
        }
        lines.last_mut().into_iter().for_each(|line| *line += &text(piece));
        depth =
            (depth + usize::from(matches!(piece, Piece::Open(_)))).saturating_sub(usize::from(*piece == Piece::Close));
    }
    lines.iter().map(|line| format!("\n {line}")).collect()
}
