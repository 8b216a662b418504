//! Says which `let` each name in standard input refers to. A name is in scope from the next statement to the end of
//! its block.

use std::error::Error;
use std::vec::Drain;

use lrgen::Grammar;
use lrrt::{Inherit, Node, Parser, Position};

/// The index of the innermost binding, which leads to the others.
type Scope = Option<usize>;

struct Resolver<'a> {
    text: &'a str,
    /// Each name, and the scope that it was bound in.
    bindings: Vec<(Node<'a>, Scope)>,
}

impl Resolver<'_> {
    fn place(&self, node: Node<'_>) -> String {
        let Position { line, column } = Position::of(self.text.as_bytes(), node.span().start);
        format!("{line}:{column}")
    }
}

impl<'a> Inherit<'a> for Resolver<'a> {
    /// The scope before a node.
    type Context = Scope;
    /// The scope after it.
    type Value = Scope;
    type Error = String;

    fn context(&mut self, _: Node<'a>, scope: &Scope, left: &[Scope], _: Node<'a>) -> Result<Scope, String> {
        Ok(*left.last().unwrap_or(scope))
    }

    fn value(&mut self, node: Node<'a>, scope: Scope, _: Drain<'_, Scope>) -> Result<Scope, String> {
        if let Some(name) = node.child("name") {
            self.bindings.push((name, scope));
            return Ok(Some(self.bindings.len() - 1));
        }
        if node.name() == "Use" {
            let (name, place) = (node.text(self.text), self.place(node));
            let visible = std::iter::successors(scope, |&binding| self.bindings[binding].1);
            let binder = visible.map(|binding| self.bindings[binding].0).find(|bound| bound.text(self.text) == name);
            let binder = binder.ok_or_else(|| format!("{place}: `{name}` is not in scope"))?;
            println!("{place}: {name} from {}", self.place(binder));
        }
        Ok(scope)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let built = Grammar::from_source("scopes.lrg", include_str!("scopes.lrg"))?.build()?;
    let (table, text) = (built.table(), std::io::read_to_string(std::io::stdin())?);
    let tree = Parser::new(&table).parse_tree(&text)?;
    tree.root().inherit(None, &mut Resolver { text: &text, bindings: Vec::new() })?;
    Ok(())
}
