//! `Node`, which is a tree and a place in it, and the iterator that walks and searches under one.

use std::hash::{Hash, Hasher};

use lrrt::Kind;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::sexp::sexp;
use crate::tree::Tree;

type Place = (u32, u32);

/// A node or a token. Two are equal if they are the same one of the same tree.
#[pyclass(frozen, generic, eq, hash, module = "lrrt")]
pub(crate) struct Node {
    tree: Py<Tree>,
    place: Place,
}

#[pymethods]
impl Node {
    /// A token's name, or a node's: its label, else its rule. A literal's name has its quotes.
    #[getter]
    fn name<'py>(&self, py: Python<'py>) -> Bound<'py, PyString> {
        let names = self.tree().loaded().names(self.flat().kind());
        names.map_or_else(|| PyString::new(py, ""), |names| names.name.bind(py).clone())
    }

    /// The rule that made it, or `None` for a token.
    #[getter]
    fn rule(&self) -> Option<&Py<PyString>> {
        self.tree().loaded().names(self.flat().kind())?.rule.as_ref()
    }

    /// The field under which its parent holds it.
    #[getter]
    fn field(&self) -> Option<&Py<PyString>> {
        self.tree().loaded().field_name(self.flat().field()?)
    }

    /// Whether it is a token.
    #[getter]
    fn is_token(&self) -> bool {
        self.flat().is_token()
    }

    /// Whether it is a token that recovery inserted. Its text is empty.
    #[getter]
    fn is_missing(&self) -> bool {
        self.flat().is_missing()
    }

    /// Whether recovery set it aside.
    #[getter]
    fn is_skipped(&self) -> bool {
        self.flat().is_skipped()
    }

    /// A new list of its children, tokens included.
    #[getter]
    fn children(&self, py: Python<'_>) -> Vec<Node> {
        self.in_order(py, self.flat().children_reversed())
    }

    /// Its first child that has this field, or `None`.
    fn child(&self, py: Python<'_>, field: &str) -> Option<Node> {
        self.flat().child(field).map(|child| Node::new(self.tree.clone_ref(py), child))
    }

    /// Its children that have this field.
    fn children_with(&self, py: Python<'_>, field: &str) -> Vec<Node> {
        self.in_order(py, self.flat().children_reversed().filter(|child| child.field_name() == Some(field)))
    }

    /// Its part of the input, and of the same type.
    #[getter]
    fn text<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        self.tree().source.slice(py, self.flat().span())
    }

    /// The start and the end of its text: in characters for a `str`, and in bytes for `bytes`.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.tree().source.span(self.flat().span())
    }

    /// The line where it starts, from 1.
    #[getter]
    fn line(&self) -> usize {
        self.tree().source.position(self.flat().span().start).line
    }

    /// The column where it starts, from 1, in characters.
    #[getter]
    fn column(&self) -> usize {
        self.tree().source.position(self.flat().span().start).column
    }

    /// Iterates over it and all that is under it, each node before its children.
    fn walk(&self, py: Python<'_>) -> Walk {
        Walk { tree: self.tree.clone_ref(py), pending: vec![self.place], wanted: None }
    }

    /// As `walk`, but only over what has this name. The rest never become Python objects.
    fn find_all(&self, py: Python<'_>, name: &str) -> Walk {
        let wanted = self.tree().loaded().first_named(name);
        let pending = if wanted.is_some() { vec![self.place] } else { Vec::new() };
        Walk { tree: self.tree.clone_ref(py), pending, wanted }
    }

    /// The first of `find_all`, or `None`.
    fn find(&self, py: Python<'_>, name: &str) -> Option<Node> {
        self.find_all(py, name).__next__(py)
    }

    /// It and all that is under it, as an S-expression on one line.
    fn sexp(&self) -> String {
        sexp(self.flat(), self.tree().source.bytes())
    }

    fn __repr__(&self) -> String {
        let (start, end) = self.span();
        format!("<lrrt.Node {} {start}:{end}>", self.flat().name())
    }
}

impl Node {
    pub(crate) fn new(tree: Py<Tree>, node: lrrt::Node<'_>) -> Self {
        Node { tree, place: node.place() }
    }

    fn tree(&self) -> &Tree {
        self.tree.get()
    }

    fn flat(&self) -> lrrt::Node<'_> {
        self.tree().flat().node_at(self.place)
    }

    fn in_order<'a>(&self, py: Python<'_>, reversed: impl Iterator<Item = lrrt::Node<'a>>) -> Vec<Node> {
        let mut nodes: Vec<_> = reversed.map(|node| Node::new(self.tree.clone_ref(py), node)).collect();
        nodes.reverse();
        nodes
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.flat() == other.flat()
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.tree.as_ptr(), self.flat().index()).hash(state);
    }
}

/// A lazy walk in pre-order.
#[pyclass(module = "lrrt")]
struct Walk {
    tree: Py<Tree>,
    /// The next is on top.
    pending: Vec<Place>,
    /// In a search, the first kind that has the name.
    wanted: Option<Kind>,
}

#[pymethods]
impl Walk {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> Option<Node> {
        let tree = self.tree.get();
        loop {
            let node = tree.flat().node_at(self.pending.pop()?);
            if !node.is_token() {
                self.pending.extend(node.children_reversed().map(lrrt::Node::place));
            }
            let namesake = || tree.loaded().names(node.kind()).map(|names| names.first_namesake);
            if self.wanted.is_none() || self.wanted == namesake() {
                return Some(Node::new(self.tree.clone_ref(py), node));
            }
        }
    }
}
