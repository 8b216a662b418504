//! Carries what a worker has to say about one file to the console, in bounded memory.

use std::io::{self, BufWriter, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::audience::Audience;
use crate::cli::{Console, Outcome, Status};

const CHUNK_BYTES: usize = 1 << 16;
/// A worker that is this far ahead of the console waits.
const MOST_EVENTS: usize = 64;

enum Event {
    Output(Vec<u8>),
    Complaint(Status, String),
    Status(Status),
}

/// The worker's end. Once the console's end is gone, writing fails, and the rest is dropped.
pub(super) struct Relay {
    out: BufWriter<Events>,
    colour: bool,
    status: Status,
}

/// The console's end.
pub(super) struct Relayed(Receiver<Event>);

struct Events(SyncSender<Event>);

pub(super) fn relay(colour: bool) -> (Relay, Relayed) {
    let (sender, receiver) = sync_channel(MOST_EVENTS);
    let out = BufWriter::with_capacity(CHUNK_BYTES, Events(sender));
    (Relay { out, colour, status: Status::Success }, Relayed(receiver))
}

impl Relayed {
    /// Returns when the worker has dropped its end.
    pub(super) fn play(self, console: &mut Console) -> Outcome {
        for event in self.0 {
            match event {
                Event::Output(bytes) => console.out.write_all(&bytes)?,
                Event::Complaint(status, text) => console.complain(status, &text),
                Event::Status(status) => console.set_status(status),
            }
        }
        Ok(())
    }
}

impl Relay {
    /// Sends `event` after the output so far.
    fn send(&mut self, event: Event) {
        let _ = self.out.flush();
        let _ = self.out.get_ref().0.send(event);
    }
}

impl Audience for Relay {
    fn out(&mut self) -> &mut impl Write {
        &mut self.out
    }

    fn colour(&self) -> bool {
        self.colour
    }

    fn complain(&mut self, status: Status, text: &str) {
        self.send(Event::Complaint(status, text.to_owned()));
    }

    fn set_status(&mut self, status: Status) {
        if status > self.status {
            self.status = status;
            self.send(Event::Status(status));
        }
    }
}

impl Write for Events {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = &bytes[..bytes.len().min(CHUNK_BYTES)];
        self.0.send(Event::Output(chunk.to_vec())).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
