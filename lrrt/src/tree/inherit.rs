//! Inherited attributes over a tree: contexts flow down and to the right, and values up.

use alloc::vec::{Drain, Vec};

use super::{Node, Step};

/// Gives each node and token a context, from its parent and its left siblings, and then a value.
pub trait Inherit<'a> {
    /// What a node is told, such as the names in scope.
    type Context;
    /// What it gives back.
    type Value;
    /// What ends the walk.
    type Error;

    /// The context of `child`, given that of its `parent` and the values of the children to its left.
    fn context(
        &mut self,
        parent: Node<'a>,
        context: &Self::Context,
        left: &[Self::Value],
        child: Node<'a>,
    ) -> Result<Self::Context, Self::Error>;

    /// The value of a node or a token.
    fn value(
        &mut self,
        node: Node<'a>,
        context: Self::Context,
        children: Drain<'_, Self::Value>,
    ) -> Result<Self::Value, Self::Error>;
}

impl<'a> Node<'a> {
    /// Its value in `context`. This does not recurse, so a tree may have any depth.
    pub fn inherit<I: Inherit<'a>>(self, context: I::Context, attributes: &mut I) -> Result<I::Value, I::Error> {
        // Each open node under this one, with its context and the index of its first child's value.
        let (mut open, mut values) = (Vec::<(Node<'a>, I::Context, usize)>::new(), Vec::new());
        for step in self.cursor().walk().skip(1) {
            if let Step::Enter(child) | Step::Token(child) = step {
                let (parent, above, first) = open.last().map_or((self, &context, 0), |own| (own.0, &own.1, own.2));
                let own = attributes.context(parent, above, &values[first..], child)?;
                open.push((child, own, values.len()));
            }
            if let Some((node, own, first)) = open.pop_if(|_| !matches!(step, Step::Enter(_))) {
                let value = attributes.value(node, own, values.drain(first..))?;
                values.push(value);
            }
        }
        attributes.value(self, context, values.drain(..))
    }
}
