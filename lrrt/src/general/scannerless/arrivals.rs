//! The stacks that are on their way, by the offset that they have got to.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::Kind;
use crate::derivations::Ref;
use crate::general::level::Top;

/// A stack that has got as far as an offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arrival {
    pub(super) at: usize,
    pub(super) top: Top,
    /// The terminal that it has just shifted. With none, it has crossed layout, and what can come next is known.
    pub(super) after: Option<Kind>,
}

impl Arrival {
    /// The stack that one of a step's shifts makes, with a token that ends at `at`.
    #[inline(always)]
    pub(super) fn shifted((state, below): (u32, u32), value: Ref, kind: Kind, at: usize) -> Self {
        Arrival { at, top: Top { state, below, value }, after: Some(kind) }
    }
}

#[derive(Clone, Default)]
pub(super) struct Arrivals {
    /// These are all at one offset. Mostly there are no others, and the heap is not touched.
    together: Vec<Arrival>,
    scattered: BinaryHeap<Reverse<Arrival>>,
}

impl Arrivals {
    pub(super) fn clear(&mut self) {
        self.together.clear();
        self.scattered.clear();
    }

    #[inline(always)]
    pub(super) fn push(&mut self, arrival: Arrival) {
        match self.together.first() {
            Some(first) if first.at != arrival.at => self.scattered.push(Reverse(arrival)),
            _ => self.together.push(arrival),
        }
    }

    /// The one stack, if there is no other.
    #[inline(always)]
    pub(super) fn only(&self) -> Option<Arrival> {
        match (&self.together[..], self.scattered.as_slice()) {
            (&[only], []) | ([], &[Reverse(only)]) => Some(only),
            _ => None,
        }
    }

    /// Sets `here` to those at the lowest offset, and gives that.
    #[inline(always)]
    pub(super) fn take_nearest(&mut self, here: &mut Vec<Arrival>) -> Option<usize> {
        here.clear();
        if self.scattered.is_empty() {
            core::mem::swap(here, &mut self.together);
        } else {
            self.take_from_both(here);
        }
        Some(here.first()?.at)
    }

    fn take_from_both(&mut self, here: &mut Vec<Arrival>) {
        self.scattered.extend(self.together.drain(..).map(Reverse));
        let nearest = self.scattered.peek().map(|first| first.0.at);
        while let Some(&Reverse(next)) = self.scattered.peek().filter(|next| Some(next.0.at) == nearest) {
            here.push(next);
            self.scattered.pop();
        }
    }
}
