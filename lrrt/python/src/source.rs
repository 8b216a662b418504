//! The text that was parsed, and the way from the runtime's byte offsets to Python's indices, lines and columns.

use std::ops::Range;
use std::sync::OnceLock;

use lrrt::Position;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyString};

/// Finding a character's index reads at most this many bytes.
const BLOCK: usize = 64;

/// Both are immutable, so they can be read without the GIL.
enum Text {
    Str(PyBackedStr),
    Bytes(PyBackedBytes),
}

/// A `str` or `bytes`, not copied. Its indexes are built when they are first needed.
pub(crate) struct Source {
    text: Text,
    /// How many characters start before each block, or `None` for ASCII.
    characters: OnceLock<Option<Vec<usize>>>,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// A lone surrogate has no UTF-8, and raises the `UnicodeEncodeError` that gives its index.
    pub(crate) fn new(text: &Bound<'_, PyAny>) -> PyResult<Self> {
        let text = if let Ok(string) = text.cast::<PyString>() {
            Text::Str(string.clone().try_into()?)
        } else if let Ok(bytes) = text.cast::<PyBytes>() {
            Text::Bytes(bytes.clone().into())
        } else {
            return Err(PyTypeError::new_err(format!("text must be str or bytes, not {}", text.get_type().name()?)));
        };
        Ok(Source { text, characters: OnceLock::new(), line_starts: OnceLock::new() })
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.text {
            Text::Str(string) => string.as_bytes(),
            Text::Bytes(bytes) => bytes,
        }
    }

    /// The indices that slice these bytes out of the Python object.
    pub(crate) fn span(&self, span: Range<usize>) -> (usize, usize) {
        match self.text {
            Text::Str(_) => (self.characters_before(span.start), self.characters_before(span.end)),
            Text::Bytes(_) => (span.start, span.end),
        }
    }

    /// That slice. Where a token splits a character of a `str`, the character goes with its first byte.
    pub(crate) fn slice<'py>(&self, py: Python<'py>, span: Range<usize>) -> Bound<'py, PyAny> {
        match &self.text {
            Text::Str(string) => {
                let boundary = |offset| (offset..string.len()).find(|&at| string.is_char_boundary(at));
                let [start, end] = [span.start, span.end].map(|offset| boundary(offset).unwrap_or(string.len()));
                PyString::new(py, string.get(start..end).unwrap_or_default()).into_any()
            }
            Text::Bytes(bytes) => PyBytes::new(py, bytes.get(span).unwrap_or_default()).into_any(),
        }
    }

    /// As [`Position::of`], without reading all the text before `offset` each time.
    pub(crate) fn position(&self, offset: usize) -> Position {
        let starts = self.line_starts.get_or_init(|| line_starts(self.bytes()));
        let line = starts.partition_point(|&start| start <= offset);
        let is_within_crlf = offset > 0 && self.bytes().get(offset - 1..=offset) == Some(b"\r\n");
        let before = self.characters_before(offset - usize::from(is_within_crlf));
        Position { line, column: before - self.characters_before(starts[line - 1]) + 1 }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let bytes = self.bytes();
        let offset = offset.min(bytes.len());
        match self.characters.get_or_init(|| (!bytes.is_ascii()).then(|| characters_before_blocks(bytes))) {
            Some(counts) => counts[offset / BLOCK] + count_characters(&bytes[offset - offset % BLOCK..offset]),
            None => offset,
        }
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| !matches!(byte, 0x80..=0xBF)).count()
}

fn characters_before_blocks(bytes: &[u8]) -> Vec<usize> {
    let mut counts = vec![0];
    let mut total = 0;
    for block in bytes.chunks(BLOCK) {
        total += count_characters(block);
        counts.push(total);
    }
    counts
}

fn line_starts(bytes: &[u8]) -> Vec<usize> {
    let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect()
}
