//! `Tree`: the runtime's flat tree, with the table and the text that it keeps alive.

use std::sync::Arc;

use lrrt::{Forest, Repair, Tree as FlatTree};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::error::parse_error;
use crate::forest::{ambiguity, number};
use crate::loaded::Loaded;
use crate::node::Node;
use crate::source::Source;

pub(crate) struct Parsed<'t> {
    pub(crate) tree: FlatTree<'t>,
    /// Only if the text has other trees too.
    pub(crate) forest: Option<Forest<'t>>,
}

self_cell::self_cell!(
    pub(crate) struct OwnedTree {
        owner: Arc<Loaded>,
        #[covariant]
        dependent: Parsed,
    }
);

/// The result of a parse. Its nodes become Python objects only when they are asked for.
#[pyclass(frozen, generic, module = "lrrt")]
pub(crate) struct Tree {
    tree: OwnedTree,
    pub(crate) source: Source,
    repairs: Vec<Repair>,
}

#[pymethods]
impl Tree {
    /// The start rule's node.
    #[getter]
    fn root(this: &Bound<'_, Self>) -> Node {
        Node::new(this.clone().unbind(), this.get().flat().root())
    }

    /// A new list of the errors that `recover=True` repaired, in the order of the text.
    #[getter]
    fn errors<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        // Not kept: a raised error holds its frames, and so this tree, in a cycle that the collector could not see.
        self.repairs.iter().map(|repair| parse_error(py, &self.source, repair.error(), Some(repair))).collect()
    }

    /// A new list of the places that the grammar reads in several ways, in the order of the text and the outer first.
    #[getter]
    fn ambiguities<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let phrases = py.detach(|| self.forest().map(Forest::ambiguities).unwrap_or_default());
        phrases.into_iter().map(|phrase| ambiguity(py, &self.source, phrase)).collect()
    }

    /// How many trees the text has, of which this is the first. It is `math.inf` if a cycle makes them endless.
    fn count_trees<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let Some(forest) = self.forest() else { return Ok(PyInt::new(py, 1).into_any()) };
        number(py, &py.detach(|| forest.count()))
    }

    fn __repr__(&self) -> String {
        format!("<lrrt.Tree of {}>", self.flat().root().name())
    }
}

impl Tree {
    pub(crate) fn new(tree: OwnedTree, source: Source, repairs: Vec<Repair>) -> Self {
        Tree { tree, source, repairs }
    }

    pub(crate) fn flat(&self) -> &FlatTree<'_> {
        &self.tree.borrow_dependent().tree
    }

    fn forest(&self) -> Option<&Forest<'_>> {
        self.tree.borrow_dependent().forest.as_ref()
    }

    pub(crate) fn loaded(&self) -> &Loaded {
        self.tree.borrow_owner()
    }
}
