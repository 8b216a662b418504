//! Derivation trees over the plain grammar. They share their subtrees, and nothing recurses on their depth.

use super::shortest::{MOST_TOKENS, Shortest, TOKEN_COST};
use crate::base::OrderedSet;
use crate::base::ids::{Id, id};
use crate::lower::bnf::{Bnf, ProductionId, Symbol};
use crate::read::model::TokenId;

id!(
    /// Equal trees have equal ids.
    TreeId
);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Derivation {
    Token(TokenId),
    Node(ProductionId, Vec<TreeId>),
}

#[derive(Default)]
pub(crate) struct Forest(OrderedSet<Derivation>);

impl Forest {
    pub(crate) fn add(&mut self, derivation: Derivation) -> TreeId {
        TreeId::new(self.0.insert_full(derivation).0)
    }

    pub(crate) fn get(&self, tree: TreeId) -> &Derivation {
        &self.0[tree.index()]
    }

    pub(crate) fn children(&self, tree: TreeId) -> &[TreeId] {
        if let Derivation::Node(_, children) = self.get(tree) { children } else { &[] }
    }

    /// The tree of the shortest phrase of `symbol`, unless that is too long.
    pub(crate) fn shortest(&mut self, bnf: &Bnf, shortest: &Shortest<'_>, symbol: Symbol) -> Option<TreeId> {
        let (mut done, mut pending) = (Vec::new(), vec![(symbol, false)]);
        while let Some((symbol, has_children)) =
            pending.pop().filter(|_| shortest.cost(symbol) <= MOST_TOKENS * TOKEN_COST)
        {
            match symbol {
                Symbol::Token(token) => done.push(self.add(Derivation::Token(token))),
                Symbol::Nonterminal(nonterminal) => {
                    let production = shortest.production(nonterminal)?;
                    let rhs = &bnf.productions[production].rhs;
                    if has_children {
                        let children = done.split_off(done.len() - rhs.len());
                        done.push(self.add(Derivation::Node(production, children)));
                    } else {
                        pending.push((symbol, true));
                        pending.extend(rhs.iter().rev().map(|&child| (child, false)));
                    }
                }
            }
        }
        done.pop()
    }

    /// `tree` and all under it, each before its children.
    pub(crate) fn preorder(&self, tree: TreeId) -> impl Iterator<Item = TreeId> {
        let mut pending = vec![tree];
        std::iter::from_fn(move || pending.pop().inspect(|&next| pending.extend(self.children(next).iter().rev())))
    }

    pub(crate) fn tokens(&self, tree: TreeId) -> Vec<TokenId> {
        self.preorder(tree)
            .filter_map(|tree| if let Derivation::Token(token) = self.get(tree) { Some(*token) } else { None })
            .collect()
    }

    /// The smallest subtrees that hold the whole difference between two trees.
    pub(crate) fn difference(&self, mut pair: [TreeId; 2]) -> [TreeId; 2] {
        while let [Derivation::Node(one, ones), Derivation::Node(other, others)] = pair.map(|tree| self.get(tree)) {
            let differing: Vec<[TreeId; 2]> = ones
                .iter()
                .zip(others)
                .filter(|(one, other)| one != other)
                .map(|(&one, &other)| [one, other])
                .collect();
            match differing[..] {
                [only] if one == other => pair = only,
                _ => break,
            }
        }
        pair
    }
}
