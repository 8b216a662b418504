//! Makes the exceptions of `lrrt/_errors.py` from the runtime's errors.

use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::source::Source;

fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("lrrt._errors")?.getattr(name)
}

/// Every `ParseError`, raised or recovered from, is made here.
pub(crate) fn parse_error<'py>(
    py: Python<'py>,
    source: &Source,
    error: &lrrt::ParseError,
    repair: Option<&lrrt::Repair>,
) -> PyResult<Bound<'py, PyAny>> {
    let position = error.position().unwrap_or_else(|| source.position(error.span().start));
    let details = PyDict::new(py);
    details.set_item("kind", format!("{:?}", error.kind()))?;
    details.set_item("line", position.line)?;
    details.set_item("column", position.column)?;
    details.set_item("span", source.span(error.span()))?;
    details.set_item("found", error.found().map(|(_, name)| name))?;
    details.set_item("expected", error.expected().map(|(_, name)| name).collect::<Vec<_>>())?;
    details.set_item("repair", repair.map(ToString::to_string))?;
    for (name, landmark) in [("opener", error.opener()), ("unfinished", error.unfinished())] {
        details.set_item(name, landmark.map(|landmark| self::landmark(py, source, landmark)).transpose()?)?;
    }
    class(py, "ParseError")?.call((error.message().to_string(),), Some(&details))
}

fn landmark<'py>(py: Python<'py>, source: &Source, landmark: &lrrt::Landmark) -> PyResult<Bound<'py, PyAny>> {
    let position = landmark.position().unwrap_or_else(|| source.position(landmark.span().start));
    class(py, "Landmark")?.call1((landmark.name(), position.line, position.column, source.span(landmark.span())))
}

pub(crate) fn load_error(py: Python<'_>, message: String) -> PyErr {
    raised(class(py, "LoadError").and_then(|class| class.call1((message,))))
}

/// The exception, or else whatever went wrong in making it.
pub(crate) fn raised(exception: PyResult<Bound<'_, PyAny>>) -> PyErr {
    exception.map_or_else(|failure| failure, PyErr::from_value)
}
