//! The part of a stream that is at hand, and where in the stream it lies.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::{ParseError, Position};

/// A count over so many bytes fits in one.
const BLOCK: usize = 224;

#[derive(Clone, Debug)]
pub(super) struct Window {
    pub(super) bytes: Vec<u8>,
    /// The offset and the place of its first byte.
    pub(super) offset: usize,
    position: Position,
    /// The last index whose place was asked for, and that place: for shifted tokens, and for trivia, which may be
    /// ahead of them.
    pub(super) bookmarks: [Bookmark; 2],
}

pub(super) type Bookmark = Cell<(usize, Position)>;

impl Window {
    pub(super) fn new() -> Self {
        let bookmarks = [(); 2].map(|()| Cell::new((0, Position::START)));
        Window { bytes: Vec::new(), offset: 0, position: Position::START, bookmarks }
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.start_at(0, Position::START);
    }

    /// At least one byte must stay, which tells a CR from a CRLF.
    pub(super) fn drop_front(&mut self, count: usize) {
        self.start_at(self.offset + count, position_after(self.position, &self.bytes, count));
        self.bytes.drain(..count);
    }

    fn start_at(&mut self, offset: usize, position: Position) {
        (self.offset, self.position) = (offset, position);
        self.bookmarks.iter().for_each(|bookmark| bookmark.set((0, position)));
    }

    /// The place of the byte at `index`. A lexer hook may name one that has gone, which gives the window's start.
    pub(super) fn position_of(&self, index: usize, bookmark: &Bookmark) -> Position {
        if index > self.bytes.len() {
            return self.position;
        }
        let (from, position) = Some(bookmark.get()).filter(|&(from, _)| from <= index).unwrap_or((0, self.position));
        let position = position.advance(&self.bytes, from..index);
        // The next chunk may turn a CR into a CRLF.
        if index < self.bytes.len() {
            bookmark.set((index, position));
        }
        position
    }

    /// Gives an error in the window its place in the stream.
    pub(super) fn place(&self, #[allow(unused_mut)] mut error: ParseError) -> ParseError {
        #[cfg(feature = "hints")]
        error.place_hints(self.offset, &|index| self.position_of(index, &self.bookmarks[0]));
        let position = self.position_of(error.span().start, &self.bookmarks[0]);
        error.moved(self.offset).at(position)
    }
}

/// What [`Position::advance`] gives for the first `length` bytes, in loops that the compiler makes vector code of.
fn position_after(start: Position, text: &[u8], length: usize) -> Position {
    let passed = &text[..length];
    let (mut breaks, mut has_cr) = (0, false);
    let mut scan = |block: &[u8]| {
        let (line_feeds, returns) = block.iter().fold((0u8, 0u8), |(sum, any), &byte| {
            (sum.wrapping_add((byte == b'\n').into()), any | u8::from(byte == b'\r'))
        });
        (breaks, has_cr) = (breaks + usize::from(line_feeds), has_cr || returns != 0);
    };
    let (blocks, rest) = passed.as_chunks::<BLOCK>();
    blocks.iter().for_each(|block| scan(block));
    scan(rest);
    if has_cr {
        breaks += passed.iter().zip(&text[1..]).filter(|&(&byte, &next)| byte == b'\r' && next != b'\n').count();
    }
    let ends_inside_crlf = length > 0 && text[length - 1..].starts_with(b"\r\n");
    let passed = &passed[..length - usize::from(ends_inside_crlf)];
    if breaks == 0 {
        return Position { column: start.column + characters(passed), ..start };
    }
    let last_line = passed.rsplit(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or_default();
    Position { line: start.line + breaks, column: 1 + characters(last_line) }
}

fn characters(bytes: &[u8]) -> usize {
    let in_block = |block: &[u8]| block.iter().fold(0u8, |sum, &byte| sum.wrapping_add((byte & 0xC0 != 0x80).into()));
    let (blocks, rest) = bytes.as_chunks::<BLOCK>();
    blocks.iter().map(|block| usize::from(in_block(block))).sum::<usize>() + usize::from(in_block(rest))
}
