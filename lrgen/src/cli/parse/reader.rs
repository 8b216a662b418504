//! Reads an input as it comes, without its byte-order mark and within the limit of size.

use std::io::{self, BufRead, BufReader, Cursor, Read, Take};
use std::path::Path;

use crate::Diagnostics;
use crate::base::diagnostic::source::decode;
use crate::base::files::{open_file, too_large};
use crate::cli::files;

const CHUNK: usize = 64 << 10;
const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
const UTF16_MARKS: [&[u8]; 2] = [b"\xFF\xFE", b"\xFE\xFF"];

pub(super) struct Reader {
    pub(super) name: String,
    /// How many bytes of the file come before the text.
    pub(super) start: usize,
    /// What has been read and decoded, and comes before the rest.
    ahead: Cursor<Vec<u8>>,
    rest: BufReader<Take<Box<dyn Read>>>,
    /// A terminal can be read again after its end.
    has_ended: bool,
    limit: String,
}

pub(super) fn describe_limit(most: u64) -> String {
    format!("the input size limit of {most} (raise it with `--max-input-bytes`)")
}

impl Reader {
    pub(super) fn open(path: &Path, most: u64) -> Result<Self, Diagnostics> {
        let limit = describe_limit(most);
        let source: Box<dyn Read> = if files::is_standard_stream(path) {
            Box::new(io::stdin())
        } else {
            Box::new(open_file(path, most, &limit)?)
        };
        let rest = BufReader::with_capacity(CHUNK, source.take(most.saturating_add(1)));
        let mut reader = Reader {
            name: files::display_name(path),
            start: 0,
            ahead: Cursor::default(),
            rest,
            has_ended: false,
            limit,
        };
        reader.pass_over_mark()?;
        Ok(reader)
    }

    /// It reads only while there may be a mark, since the next byte may be long in coming. UTF-16 is read whole.
    fn pass_over_mark(&mut self) -> Result<(), Diagnostics> {
        let mut head = Vec::new();
        let may_be_mark = |head: &[u8]| {
            UTF16_MARKS.iter().any(|mark| mark.starts_with(head) || head.starts_with(mark))
                || head.len() < UTF8_MARK.len() && UTF8_MARK.starts_with(head)
        };
        while may_be_mark(&head) && !self.has_ended {
            let length = self.chunk()?.len();
            head.extend_from_slice(self.rest.buffer());
            self.consume(length);
        }
        self.start = if head.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
        self.ahead = Cursor::new(decode(&head).into_owned());
        Ok(())
    }

    fn is_ahead(&self) -> bool {
        self.ahead.position() < self.ahead.get_ref().len() as u64
    }

    /// Whether [`chunk`](Self::chunk) may have to wait.
    pub(super) fn is_drained(&self) -> bool {
        !self.is_ahead() && self.rest.buffer().is_empty()
    }

    /// The text that has come and is not yet consumed. It is empty only at the end.
    pub(super) fn chunk(&mut self) -> Result<&[u8], Diagnostics> {
        if self.is_ahead() {
            let ahead = &self.ahead.get_ref()[self.ahead.position() as usize..];
            return Ok(&ahead[..ahead.len().min(CHUNK)]);
        }
        while !self.has_ended && self.rest.buffer().is_empty() {
            match self.rest.fill_buf() {
                Ok(chunk) => self.has_ended = chunk.is_empty(),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Diagnostics::io("read", Path::new(&self.name), &error)),
            }
        }
        if self.rest.get_ref().limit() == 0 {
            return Err(too_large(Path::new(&self.name), &self.limit));
        }
        Ok(self.rest.buffer())
    }

    pub(super) fn consume(&mut self, length: usize) {
        if self.is_ahead() { self.ahead.consume(length) } else { self.rest.consume(length) }
    }
}
