//! An input file, whole or line by line.

use std::borrow::Cow;
use std::path::Path;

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
    /// Where in the file `text` starts.
    pub(crate) offset: usize,
    pub(crate) lines_before: usize,
}

impl InputFile {
    pub(crate) fn read(path: &Path, most: u64) -> Result<Self, Diagnostics> {
        let limit = format!("the input size limit of {most} (raise it with `--max-input-bytes`)");
        let (name, bytes) = (files::display_name(path), files::read(path, most, &limit)?);
        Ok(match decode(&bytes) {
            Cow::Borrowed(text) => InputFile { name, start: bytes.len() - text.len(), bytes, utf16: None },
            Cow::Owned(decoded) => {
                let unit = if bytes[0] == 0xFF { u16::to_le_bytes } else { u16::to_be_bytes };
                InputFile { name, bytes: decoded, start: 0, utf16: Some(unit) }
            }
        })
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
        Input { name: &self.name, text: &self.bytes[self.start..], offset: self.start, lines_before: 0 }
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Input<'_>> {
        let mut offset = self.start;
        (0..).map_while(move |lines_before| {
            let rest = self.bytes.get(offset..).filter(|rest| !rest.is_empty())?;
            let text = rest.split(|&byte| byte == b'\n' || byte == b'\r').next()?;
            let line = Input { name: &self.name, text, offset, lines_before };
            offset += text.len() + if rest[text.len()..].starts_with(b"\r\n") { 2 } else { 1 };
            Some(line)
        })
    }
}
