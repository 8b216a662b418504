//! Adds a run of cached steps to a forest, and checks for room once in a step.
//!
//! It holds the builder's state as bare pointers for that long, so that they stay in registers. Its tokens must be in
//! order, and end below 4 GiB.

use alloc::vec::Vec;

use super::{ForestBuilder, LISTED, Leaf, Node, TOKEN};
use crate::sink::Replay;
use crate::table::bytes::rarely;
use crate::warm::step::SHIFT;
use crate::{ParseError, Sink, Token};

/// How many events there is room for when a run starts. A step has fewer.
const LEAST_ROOM: usize = 256;
/// The stack's vector is small, so it can have room for a long run.
const STACK_ROOM: usize = 1024;
/// A reduction copies this many children, whether it has them or not.
const ALWAYS_COPIED: usize = 3;
/// The first guess at how long a vector gets.
const BYTES_FOR_AN_ITEM: usize = 3;
const MOST_AT_FIRST: usize = 1 << 14;
/// A guess from the start of a text makes a vector at most this many times as long.
const MOST_GROWTH: usize = 16;

/// The spare room of a vector.
struct Tail<T> {
    start: *mut T,
    length: usize,
}

impl<T> Tail<T> {
    #[inline(always)]
    fn of(items: &mut Vec<T>) -> Self {
        Tail { start: items.as_mut_ptr(), length: items.len() }
    }

    #[inline(always)]
    fn end(&self) -> *mut T {
        self.start.wrapping_add(self.length)
    }

    /// There must be room.
    #[inline(always)]
    unsafe fn push(&mut self, item: T) {
        // SAFETY: that is the condition.
        unsafe { self.end().write(item) };
        self.length += 1;
    }
}

pub(super) struct Press<'b, 't> {
    builder: &'b mut ForestBuilder<'t>,
    nodes: Tail<Node>,
    children: Tail<u32>,
    tokens: Tail<Leaf>,
    stack: Tail<(u32, u32)>,
    /// How many more events it can take.
    room: usize,
}

/// Gives at least `least` spare items. It grows by what the rest of the text may need, since copying is much of the time.
#[inline(always)]
fn spare<T>(items: &mut Vec<T>, least: usize, read: usize, length: usize) -> usize {
    if items.capacity() - items.len() < least {
        let guess = match read {
            0 => (length / BYTES_FOR_AN_ITEM).min(MOST_AT_FIRST),
            _ => items.len().saturating_mul((length / read).min(MOST_GROWTH)),
        };
        items.reserve(guess + least);
    }
    // Near the limit of a forest there is no room, so that the error comes at its own token.
    items.capacity().min(LISTED as usize).saturating_sub(items.len())
}

impl<'b, 't> Press<'b, 't> {
    #[inline(always)]
    pub(super) fn new(builder: &'b mut ForestBuilder<'t>, text_length: usize) -> Self {
        let (forest, stack) = (&mut builder.forest, &mut builder.stack);
        let read = forest.tokens.last().map_or(0, |token| token.end as usize);
        // An event adds a count to the children, and an entry to the stack that may later join them, as may the old ones.
        let set_aside = stack.len() + ALWAYS_COPIED;
        let children = spare(&mut forest.children, set_aside + 2 * LEAST_ROOM, read, text_length);
        let room = spare(&mut forest.nodes, LEAST_ROOM, read, text_length)
            .min(spare(&mut forest.tokens, LEAST_ROOM, read, text_length))
            .min(children.saturating_sub(set_aside) / 2)
            .min(STACK_ROOM);
        stack.reserve(STACK_ROOM + ALWAYS_COPIED);
        Press {
            nodes: Tail::of(&mut forest.nodes),
            children: Tail::of(&mut forest.children),
            tokens: Tail::of(&mut forest.tokens),
            stack: Tail::of(stack),
            room,
            builder,
        }
    }

    #[inline(always)]
    pub(super) fn finish(self) {
        let ForestBuilder { forest, stack, .. } = self.builder;
        // SAFETY: each length counts only what has been written.
        unsafe {
            forest.nodes.set_len(self.nodes.length);
            forest.children.set_len(self.children.length);
            forest.tokens.set_len(self.tokens.length);
            stack.set_len(self.stack.length);
        }
    }

    /// There must be room for an event.
    #[inline(always)]
    unsafe fn add_token(&mut self, token: Token) {
        let index = self.tokens.length as u32;
        // SAFETY: that is the condition.
        unsafe {
            self.tokens.push(Leaf { kind: token.kind, start: token.start as u32, end: token.end as u32 });
            self.stack.push((TOKEN + index, index));
        }
    }

    /// Likewise.
    #[inline(always)]
    unsafe fn add_node(&mut self, head: u32, length: usize) {
        let (id, to, length) = (self.nodes.length as u32, self.tokens.length as u32, length.min(self.stack.length));
        let base = self.stack.end().wrapping_sub(length);
        // SAFETY: `base` is an entry of the stack, or else the one after them, which is first written here.
        unsafe {
            if length == 1 {
                let children = core::mem::replace(&mut (*base).0, id);
                return self.nodes.push(Node { head, from: (*base).1, to, children });
            }
            self.stack.end().write((id, to));
            let (from, children) = ((*base).1, self.list(base, length));
            self.nodes.push(Node { head, from, to, children });
            self.stack.length -= length;
            self.stack.push((id, from));
        }
    }

    /// Gives a node's `children` for the top `length` entries of the stack, which start at `base`.
    #[inline(always)]
    unsafe fn list(&mut self, base: *const (u32, u32), length: usize) -> u32 {
        let (index, list) = (self.children.length as u32, self.children.end());
        // SAFETY: both vectors have room for what is always copied, and a copy may be of bytes that are not set.
        unsafe {
            let copy = |child: usize| list.add(child + 1).copy_from_nonoverlapping(&raw const (*base.add(child)).0, 1);
            list.write(length as u32);
            (0..ALWAYS_COPIED).for_each(copy);
            // `black_box` keeps this rare loop from being made into vector code.
            (ALWAYS_COPIED..length).for_each(|child| copy(core::hint::black_box(child)));
        }
        self.children.length += length + 1;
        LISTED + index
    }
}

impl Sink for Press<'_, '_> {
    type Error = ParseError;

    #[inline(always)]
    fn replay(&mut self, replay: Replay<'_>, token: Token) -> Result<bool, ParseError> {
        let events = replay.events();
        let Some(room) = self.room.checked_sub(events.len()) else { return rarely(Ok(false)) };
        self.room = room;
        for &event in events {
            // SAFETY: there is room for them all.
            unsafe {
                if event == SHIFT { self.add_token(token) } else { self.add_node(event >> 8, usize::from(event as u8)) }
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        false
    }
}
