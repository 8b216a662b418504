//! Parses files on several threads, and prints what one thread would have.
//!
//! Workers take files in order, and as they take one they queue its relay. The main thread plays the relays in that
//! order. The file that it waits for always has a worker, so the bounded queues cannot deadlock.

use std::io::Write;
use std::path::Path;
use std::slice::Iter;
use std::sync::Mutex;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

use super::audience::Audience;
use super::relay::{Relay, Relayed, relay};
use super::session::Session;
use crate::base::folders::Listed;
use crate::cli::{Console, Outcome, files};

/// How many files may wait to be printed, for each worker.
const BACKLOG: usize = 8;
/// Larger files are parsed one at a time, so that memory does not grow with the workers times the largest file.
const MOST_SHARED_BYTES: u64 = 64 << 20;
/// More threads would gain nothing, and could use up the process's address space.
const MOST_WORKERS: usize = 256;

/// What the main thread does next.
enum Turn<'a> {
    Play(Relayed),
    Answer(&'a Listed),
}

pub(super) fn answer_all<'s>(
    inputs: &[Listed],
    jobs: usize,
    new_session: impl Fn() -> Session<'s> + Sync,
    console: &mut Console,
) -> Outcome {
    let workers = jobs.min(inputs.len()).min(MOST_WORKERS);
    let (waiting, colour) = (Mutex::new(inputs.iter()), console.colour);
    let mut session = new_session();
    if workers > 1 {
        thread::scope(|scope| {
            let (queue, turns) = sync_channel(workers * BACKLOG);
            for _ in 0..workers {
                let (new_session, waiting, queue) = (&new_session, &waiting, queue.clone());
                // If the system refuses a thread, others do its share.
                let _ =
                    thread::Builder::new().spawn_scoped(scope, move || work(new_session(), waiting, &queue, colour));
            }
            drop(queue);
            // A failure drops the queue and the relays in it, which ends the workers.
            turns.into_iter().try_for_each(|turn| match turn {
                Turn::Play(relayed) => relayed.play(console),
                Turn::Answer(input) => session.answer_file(input, console),
            })
        })?;
    }
    // With no workers, this is all of them.
    waiting.into_inner().into_iter().flatten().try_for_each(|input| session.answer_file(input, console))
}

fn work<'a>(mut session: Session<'_>, waiting: &Mutex<Iter<'a, Listed>>, queue: &SyncSender<Turn<'a>>, colour: bool) {
    while let Some((input, mut relay)) = take(waiting, queue, colour) {
        if session.answer_file(input, &mut relay).is_err() || relay.out().flush().is_err() {
            return;
        }
    }
}

/// The next file for a worker. The lock is held until its turn is queued, which keeps the turns in order.
fn take<'a>(
    waiting: &Mutex<Iter<'a, Listed>>,
    queue: &SyncSender<Turn<'a>>,
    colour: bool,
) -> Option<(&'a Listed, Relay)> {
    for input in waiting.lock().ok()?.by_ref() {
        if input.as_deref().is_ok_and(can_be_read_early) {
            let (relay, relayed) = relay(colour);
            queue.send(Turn::Play(relayed)).ok()?;
            return Some((input, relay));
        }
        queue.send(Turn::Answer(input)).ok()?;
    }
    None
}

/// What a pipe gives depends on who read it before, and it may never end.
fn can_be_read_early(path: &Path) -> bool {
    !files::is_standard_stream(path)
        && path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() <= MOST_SHARED_BYTES)
}
