//! `Table`: loading, and parsing without the GIL.

use std::sync::Arc;

use lrrt::{Forest, ForestBuilder, ParseError, Parser, Repair, Start, TreeBuilder};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::error::{load_error, parse_error, raised};
use crate::loaded::Loaded;
use crate::source::Source;
use crate::tree::{OwnedTree, Parsed, Tree};

/// A table that `lrgen build` wrote. Threads can share it. Keep it, since it gets quicker with use.
#[pyclass(frozen, module = "lrrt")]
pub(crate) struct Table(Arc<Loaded>);

#[pymethods]
impl Table {
    /// Reads and validates a file. Raises `OSError` or `LoadError`.
    #[staticmethod]
    fn open(py: Python<'_>, path: &Bound<'_, PyAny>) -> PyResult<Self> {
        // Not mapped, since rewriting a mapped file could end the interpreter.
        let path = py.import("pathlib")?.call_method1("Path", (path,))?;
        let bytes = path.call_method0("read_bytes")?.cast_into::<PyBytes>()?;
        let loaded = Loaded::new(py, bytes.as_bytes()).map_err(|error| load_error(py, format!("{path}: {error}")))?;
        Ok(Table(Arc::new(loaded)))
    }

    /// Validates the bytes of a table. Raises `LoadError`.
    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Self> {
        let loaded = Loaded::new(py, data).map_err(|error| load_error(py, error.to_string()))?;
        Ok(Table(Arc::new(loaded)))
    }

    /// The names of the start rules, the default first.
    #[getter]
    fn starts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.start_names())
    }

    /// Parses a `str` or `bytes`, or raises `ParseError`. With `recover`, syntax errors go to `Tree.errors` instead.
    #[pyo3(signature = (text, *, start = None, recover = false))]
    fn parse(&self, py: Python<'_>, text: &Bound<'_, PyAny>, start: Option<&str>, recover: bool) -> PyResult<Tree> {
        let (source, start) = (Source::new(text)?, self.start(start)?);
        let mut repairs = Vec::new();
        let parsed = py.detach(|| {
            OwnedTree::try_new(Arc::clone(&self.0), |loaded| {
                let parse = if loaded.table().is_general() { parse_general } else { parse_plain };
                let parsed;
                (parsed, repairs) = parse(parser(loaded, start), source.bytes(), recover)?;
                Ok(parsed)
            })
        });
        let tree = parsed.map_err(|error| raised(parse_error(py, &source, &error, None)))?;
        Ok(Tree::new(tree, source, repairs))
    }

    /// Raises `ParseError` unless the text is a sentence. It builds no tree.
    #[pyo3(signature = (text, *, start = None))]
    fn recognize(&self, py: Python<'_>, text: &Bound<'_, PyAny>, start: Option<&str>) -> PyResult<()> {
        let (source, start) = (Source::new(text)?, self.start(start)?);
        let verdict = py.detach(|| parser(&self.0, start).recognize(source.bytes()));
        verdict.map_err(|error| raised(parse_error(py, &source, &error, None)))
    }

    fn __repr__(&self) -> String {
        format!("<lrrt.Table for {}>", self.start_names().join(", "))
    }
}

impl Table {
    fn start_names(&self) -> Vec<&str> {
        let table = self.0.table();
        table.starts().map(|start| table.name(start.kind())).collect()
    }

    fn start(&self, rule: Option<&str>) -> PyResult<Option<Start>> {
        let Some(rule) = rule else { return Ok(None) };
        let unknown = || format!("`{rule}` is not a start rule; the table has {}", self.start_names().join(", "));
        self.0.table().start(rule).map(Some).ok_or_else(|| PyValueError::new_err(unknown()))
    }
}

fn parser(loaded: &Loaded, start: Option<Start>) -> Parser<'_> {
    let mut parser = Parser::general(loaded.table());
    parser.find_openers();
    if let Some(start) = start {
        parser.set_start(start);
    }
    parser
}

type Outcome<'t> = Result<(Parsed<'t>, Vec<Repair>), ParseError>;

fn parse_plain<'t>(mut parser: Parser<'t>, text: &[u8], recover: bool) -> Outcome<'t> {
    let (tree, repairs) = if recover { parser.recover_tree(text)? } else { (parser.parse_tree(text)?, Vec::new()) };
    Ok((Parsed { tree, forest: None }, repairs))
}

fn parse_general<'t>(mut parser: Parser<'t>, text: &[u8], recover: bool) -> Outcome<'t> {
    let mut builders = (TreeBuilder::new(parser.table()), ForestBuilder::new(parser.table()));
    let repairs = match parser.parse(text, &mut builders) {
        Ok(()) => Vec::new(),
        Err(_) if recover => parser.recover(text, &mut builders)?,
        Err(error) => return Err(error),
    };
    Ok((Parsed { tree: builders.0.finish(), forest: builders.1.finish().filter(Forest::is_ambiguous) }, repairs))
}
