//! An input file that is read whole, and the text of one input.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use lrrt::{Landmark, Position};

use crate::Diagnostics;
use crate::base::diagnostic::source::decode;
use crate::cli::files;

pub(crate) struct InputFile {
    name: String,
    bytes: Vec<u8>,
    /// Where the text starts: after a UTF-8 byte-order mark. UTF-16 has been decoded.
    start: usize,
    /// How the file wrote a unit, if it was in UTF-16.
    utf16: Option<fn(u16) -> [u8; 2]>,
}

#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: &'a [u8],
    /// Where in the file the input starts.
    pub(crate) offset: usize,
    pub(crate) lines_before: usize,
    /// How much of a stream came before `text`, and how the input began.
    pub(crate) dropped: usize,
    pub(crate) head: &'a [u8],
}

impl<'a> Input<'a> {
    pub(crate) fn new(name: &'a str, text: &'a [u8], offset: usize, lines_before: usize) -> Self {
        Input { name, text, offset, lines_before, dropped: 0, head: text }
    }

    /// In the file.
    pub(crate) fn position_of(&self, landmark: &Landmark) -> Position {
        let position = landmark.position().unwrap_or_else(|| Position::of(self.text, landmark.span().start));
        Position { line: position.line + self.lines_before, ..position }
    }

    /// Where in `text` a span of the input lies.
    pub(crate) fn locate(&self, span: Range<usize>) -> Range<usize> {
        let index = |offset: usize| offset.saturating_sub(self.dropped).min(self.text.len());
        index(span.start)..index(span.end)
    }
}

impl InputFile {
    pub(crate) fn read(path: &Path, most: u64) -> Result<Self, Diagnostics> {
        let limit = super::reader::describe_limit(most);
        let (name, bytes) = (files::display_name(path), files::read(path, most, &limit)?);
        Ok(match decode(&bytes) {
            Cow::Borrowed(text) => InputFile { name, start: bytes.len() - text.len(), bytes, utf16: None },
            Cow::Owned(decoded) => {
                let unit = if bytes[0] == 0xFF { u16::to_le_bytes } else { u16::to_be_bytes };
                InputFile { name, bytes: decoded, start: 0, utf16: Some(unit) }
            }
        })
    }

    /// Whether it was in UTF-16 with a unit that is no character, which could not be written back.
    pub(crate) fn is_damaged(&self) -> bool {
        self.utf16.is_some() && std::str::from_utf8(&self.bytes).is_err()
    }

    /// `text` in the file's encoding, with its byte-order mark.
    pub(crate) fn encoded_alike(&self, text: Vec<u8>) -> Vec<u8> {
        match self.utf16 {
            Some(unit) => {
                [0xFEFF].into_iter().chain(String::from_utf8_lossy(&text).encode_utf16()).flat_map(unit).collect()
            }
            None => [&self.bytes[..self.start], &text].concat(),
        }
    }

    pub(crate) fn whole(&self) -> Input<'_> {
        Input::new(&self.name, &self.bytes[self.start..], self.start, 0)
    }
}
