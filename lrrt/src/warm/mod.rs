//! What is worked out from a table once it has had enough input to repay that: flat rows, for lexing in [`lanes`],
//! and a cache of whole [`steps`]. Neither changes any result.

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2", not(miri)))]
mod avx512;
pub(crate) mod lanes;
pub(crate) mod learn;
mod masks;
pub(crate) mod notes;
mod rows;
pub(crate) mod step;
pub(crate) mod steps;

use alloc::boxed::Box;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

use lanes::Lanes;
use steps::Steps;

/// When a [`Parser`](crate::Parser) starts to spend memory on speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarmUp {
    /// Once its table has been given some tens of kilobytes, by any parsers together.
    #[default]
    WhenWorthwhile,
    /// At the next parse, however short its input.
    AtOnce,
    /// It uses just the table's bytes and its stack.
    Never,
}

pub(crate) struct Warm {
    pub(crate) steps: Steps,
    pub(crate) lanes: Option<Box<Lanes>>,
    /// How many bytes of input it has served.
    pub(crate) seen: usize,
}

/// A table's part: how much input it has had, and the [`Warm`] that no parse is using. So a parser that is made for
/// one short input still finds a warm table.
#[derive(Default)]
pub(crate) struct Pool {
    seen: AtomicUsize,
    spare: AtomicPtr<Warm>,
}

/// A parser's part. It keeps a [`Warm`] only if the table has one already, as when several threads parse.
#[derive(Default)]
pub(crate) struct Keep {
    pub(crate) policy: WarmUp,
    pub(crate) own: Option<Box<Warm>>,
}

impl Pool {
    pub(crate) fn seen(&self) -> usize {
        self.seen.load(Ordering::Relaxed)
    }

    /// Threads may lose each other's counts, which only delays them.
    pub(crate) fn count(&self, bytes: usize) {
        self.seen.store(self.seen().saturating_add(bytes), Ordering::Relaxed);
    }

    pub(crate) fn take(&self) -> Option<Box<Warm>> {
        if self.spare.load(Ordering::Relaxed).is_null() {
            return None;
        }
        let spare = self.spare.swap(null_mut(), Ordering::Acquire);
        // SAFETY: it came from `Box::into_raw`, and the swap has made this its only owner.
        (!spare.is_null()).then(|| unsafe { Box::from_raw(spare) })
    }

    /// Gives `warm` back if there is a spare already.
    pub(crate) fn offer(&self, warm: Box<Warm>) -> Option<Box<Warm>> {
        let warm = Box::into_raw(warm);
        let is_taken = self.spare.load(Ordering::Relaxed).is_null()
            && self.spare.compare_exchange(null_mut(), warm, Ordering::Release, Ordering::Relaxed).is_ok();
        // SAFETY: nobody else has seen the pointer.
        (!is_taken).then(|| unsafe { Box::from_raw(warm) })
    }
}

impl Drop for Pool {
    #[inline(never)]
    fn drop(&mut self) {
        self.take();
    }
}

impl Clone for Pool {
    fn clone(&self) -> Self {
        Pool::default()
    }
}

impl Clone for Keep {
    fn clone(&self) -> Self {
        Keep { policy: self.policy, own: None }
    }
}
