//! What Python gets of a forest: its ambiguities, and its count of trees.

use lrrt::{Count, Phrase};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

use crate::source::Source;

/// `int` refuses a longer string, at the lowest limit that a program can set.
const DIGITS_AT_ONCE: usize = 640;

pub(crate) fn ambiguity<'py>(py: Python<'py>, source: &Source, phrase: Phrase<'_>) -> PyResult<Bound<'py, PyAny>> {
    let position = source.position(phrase.span().start);
    let fields = (phrase.rule(), position.line, position.column, source.span(phrase.span()));
    py.import("lrrt._ambiguity")?.call_method1("Ambiguity", fields)
}

pub(crate) fn number<'py>(py: Python<'py>, count: &Count) -> PyResult<Bound<'py, PyAny>> {
    if count.is_infinite() {
        return Ok(PyFloat::new(py, f64::INFINITY).into_any());
    }
    let mut number = PyInt::new(py, 0).into_any();
    for digits in count.to_string().as_bytes().chunks(DIGITS_AT_ONCE) {
        let scale = PyInt::new(py, 10).pow(digits.len(), py.None())?;
        number = number.mul(scale)?.add(py.get_type::<PyInt>().call1((digits,))?)?;
    }
    Ok(number)
}
