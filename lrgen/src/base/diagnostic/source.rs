//! Grammar files as people save them, and places in them.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::ids::{IdVec, id};

id!(FileId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) file: FileId,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn new(file: FileId, range: Range<usize>) -> Self {
        Span { file, start: range.start, end: range.end }
    }

    pub(crate) fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }

    pub(crate) fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    pub(crate) name: String,
    /// With LF for every line end, and U+FFFD for invalid UTF-8.
    pub(crate) text: String,
    /// Where in `text` invalid UTF-8 was replaced, in order, and its bytes.
    pub(crate) invalid: Vec<(usize, Vec<u8>)>,
}

pub(crate) type Sources = IdVec<FileId, SourceFile>;

impl SourceFile {
    pub(crate) fn new(name: &str, bytes: &[u8]) -> Self {
        let (mut text, mut invalid) = (String::new(), Vec::new());
        for chunk in decode(bytes).utf8_chunks() {
            text += &chunk.valid().replace("\r\n", "\n").replace('\r', "\n");
            if !chunk.invalid().is_empty() {
                invalid.push((text.len(), chunk.invalid().to_vec()));
                text.push(char::REPLACEMENT_CHARACTER);
            }
        }
        SourceFile { name: name.to_owned(), text, invalid }
    }

    /// Where the first invalid UTF-8 in `range` is, and its first byte.
    pub(crate) fn first_invalid(&self, range: Range<usize>) -> Option<(usize, u8)> {
        self.invalid_in(range).next().map(|(at, bytes)| (*at, bytes[0]))
    }

    /// The text in `range`, with the file's own bytes where they are not UTF-8.
    pub(crate) fn bytes(&self, range: Range<usize>) -> Vec<u8> {
        let (mut bytes, mut from) = (Vec::new(), range.start);
        for (at, own) in self.invalid_in(range.clone()) {
            bytes.extend(self.text[from..*at].bytes().chain(own.iter().copied()));
            from = at + char::REPLACEMENT_CHARACTER.len_utf8();
        }
        bytes.extend(self.text[from..range.end].bytes());
        bytes
    }

    fn invalid_in(&self, range: Range<usize>) -> impl Iterator<Item = &(usize, Vec<u8>)> {
        let first = self.invalid.partition_point(|(at, _)| *at < range.start);
        self.invalid[first..].iter().take_while(move |(at, _)| *at < range.end)
    }
}

/// Removes a byte-order mark, and turns UTF-16 that has one into UTF-8. Other bytes are left as they are.
///
/// A broken UTF-16 unit becomes the byte 0xFF, so that it is refused in its place as any invalid UTF-8 is.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (unit, rest): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => return Cow::Borrowed(rest),
        [0xFF, 0xFE, 0, 0, ..] => return Cow::Borrowed(bytes),
        [0xFF, 0xFE, rest @ ..] => (u16::from_le_bytes, rest),
        [0xFE, 0xFF, rest @ ..] => (u16::from_be_bytes, rest),
        _ => return Cow::Borrowed(bytes),
    };
    let (pairs, odd_byte) = rest.as_chunks::<2>();
    let mut decoded = Vec::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => decoded.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Err(_) => decoded.push(0xFF),
        }
    }
    decoded.extend(odd_byte.iter().map(|_| 0xFF));
    Cow::Owned(decoded)
}

/// The likely reason that `bytes` hold `byte`, which is a NUL or starts invalid UTF-8.
pub(crate) fn encoding_advice(bytes: &[u8], byte: u8) -> String {
    let head = &bytes[..bytes.len().min(200)];
    let zeros = head.iter().filter(|&&byte| byte == 0).count();
    let has_other_controls = head.iter().any(|byte| matches!(byte, 0x01..=0x08 | 0x0E..=0x1A));
    if zeros >= 2 && zeros * 3 >= head.len() {
        "the file looks like UTF-32, or UTF-16 without a byte-order mark; save it as UTF-8".to_owned()
    } else if byte == 0 && !has_other_controls {
        "the character is NUL, U+0000, which many editors do not show; remove it".to_owned()
    } else if byte == 0 || zeros > 0 {
        "the file looks like binary data, not text".to_owned()
    } else if byte >= 0xA0 {
        format!(
            "the file may be in Latin-1 or Windows-1252, where this byte is `{}`; save it as UTF-8",
            char::from(byte)
        )
    } else {
        "the file may be in Windows-1252 or another legacy encoding; save it as UTF-8".to_owned()
    }
}
