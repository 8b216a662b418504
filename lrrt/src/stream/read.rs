//! Feeds a stream from a reader.

use core::fmt;
use std::io::{self, Read};

use super::{PIECE, Stream};
use crate::Sink;

/// Why [`Stream::read_from`] ended.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError<E> {
    /// The reader failed. The stream has all that was read before, and can go on.
    Io(io::Error),
    /// The parser refused the input, or the sink ended the parse.
    Parse(E),
}

impl Stream<'_> {
    /// [Feeds](Self::feed) it all that `reader` gives, as it comes, and then [finishes](Self::finish).
    pub fn read_from<S: Sink>(&mut self, mut reader: impl Read, sink: &mut S) -> Result<(), ReadError<S::Error>> {
        let mut buffer = alloc::vec![0; PIECE];
        loop {
            match reader.read(&mut buffer) {
                Ok(0) => return self.finish(sink).map_err(ReadError::Parse),
                Ok(length) => self.feed(&buffer[..length], sink).map_err(ReadError::Parse)?,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(ReadError::Io(error)),
            }
        }
    }
}

impl<E: fmt::Display> fmt::Display for ReadError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Parse(error) => error.fmt(f),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for ReadError<E> {}
