//! Stamps the [templates](super::template) of a run of steps into a tree.
//!
//! It holds the builder's state as bare pointers for that long, so that they stay in registers. Its tokens must be in
//! order, and end below 4 GiB.

use super::TreeBuilder;
use super::entry::{Entry, KIND_MASK};
use crate::sink::Replay;
use crate::table::bytes::rarely;
use crate::warm::notes::{MOST_NODES, NewNode, Template, form};
use crate::{ParseError, Sink, Token};

/// How many entries a stamp may write.
const MOST_ENTRIES: usize = MOST_NODES + 2;
/// How many entries, and how many firsts, there is room for when a run starts.
const LEAST_ROOM: usize = 64;
const LEAST_FIRSTS: usize = 1000;

pub(super) struct Press<'b, 't> {
    builder: &'b mut TreeBuilder<'t>,
    entries: *mut Entry,
    length: usize,
    /// From this length on there may be no room for a stamp. One that adds no entry may still add firsts, and lowers it.
    most_length: usize,
    /// The place after the last of the builder's firsts, which holds `length`; and the first.
    top: *mut u32,
    bottom: *mut u32,
    last_end: u32,
    tokens: u32,
}

impl<'b, 't> Press<'b, 't> {
    #[inline(always)]
    pub(super) fn new(builder: &'b mut TreeBuilder<'t>) -> Self {
        let (entries, firsts) = (&mut builder.tree.entries, &mut builder.firsts);
        entries.reserve(LEAST_ROOM);
        firsts.reserve(LEAST_FIRSTS);
        let (length, bottom) = (entries.len(), firsts.as_mut_ptr());
        let top = bottom.wrapping_add(firsts.len());
        // SAFETY: there is room after the last.
        unsafe { top.write(length as u32) };
        // Near the limit of a tree nothing is stamped, so that the error comes at its own token.
        let room = (entries.capacity() - length).min((firsts.capacity() - firsts.len()) / 2);
        Press {
            entries: entries.as_mut_ptr(),
            length,
            most_length: (length + room).min(u32::MAX as usize - LEAST_ROOM) - MOST_ENTRIES,
            top,
            bottom,
            last_end: builder.last_end,
            tokens: builder.tree.table.token_count(),
            builder,
        }
    }

    #[inline(always)]
    pub(super) fn finish(self) {
        // SAFETY: a stamp counts only what it has written.
        unsafe {
            self.builder.tree.entries.set_len(self.length);
            self.builder.firsts.set_len(self.top.offset_from_unsigned(self.bottom));
        }
        (self.builder.claimed, self.builder.last_end) = (self.length as u32, self.last_end);
    }

    /// It writes the node whether the step has one or not, which saves a branch that the input would make unpredictable.
    #[inline(always)]
    unsafe fn stamp_simply(&mut self, template: &Template, count: u16, start: u32, end: u32) {
        let token = Entry { head: template.token_head, first: start, end };
        let node = Entry { head: template.nodes[0].head, first: self.length as u32, end };
        // SAFETY: the caller has checked for room.
        unsafe {
            self.entries.add(self.length).cast::<[Entry; 2]>().write([token, node]);
            (self.length, self.top) = (self.length + usize::from(count), self.top.add(1));
            self.top.write(self.length as u32);
        }
        self.last_end = end;
    }

    /// `base` is the first of the entries that it takes. There must be room for the most that it may write.
    #[inline(always)]
    unsafe fn stamp(&mut self, template: &Template, base: *mut u32, start: u32, end: u32) {
        // SAFETY: a template's indices are at most `taken`, and so lead to firsts up to `top`, which are all set.
        unsafe {
            for &mark in template.marks.get_unchecked(..template.mark_count.into()) {
                let first = base.add((mark & KIND_MASK) as usize);
                self.mark_tops(first.read(), first.add(1).read(), mark & !KIND_MASK);
            }
            let (next, nodes) = (self.entries.add(self.length), template.nodes.as_ptr());
            let before = usize::from(template.before_count);
            write_nodes(next, nodes, before, base, self.last_end);
            if template.shifts {
                next.add(before).write(Entry { head: template.token_head, first: start, end });
                write_nodes(
                    next.add(before + 1),
                    nodes.add(before),
                    usize::from(template.entry_count) - before - 1,
                    base,
                    end,
                );
                self.last_end = end;
            }
            base.add(1).write(self.length as u32 + u32::from(template.first_end));
            (self.length, self.top) = (self.length + usize::from(template.entry_count), base.add(template.left.into()));
            self.top.write(self.length as u32);
        }
        self.most_length -= 1;
    }

    /// `end` must be at most `length`.
    #[inline(always)]
    unsafe fn mark_tops(&mut self, first: u32, mut end: u32, bits: u32) {
        while end > first {
            // SAFETY: it is below `end`, which only goes down: no node starts after itself.
            let entry = unsafe { &mut *self.entries.add(end as usize - 1) };
            entry.apply_bits(bits);
            end = core::hint::select_unpredictable(entry.kind().0 < self.tokens, end - 1, entry.first);
        }
    }
}

/// As with a simple stamp, the first is written even if there are none. Both `to` and `nodes` must allow that.
#[inline(always)]
unsafe fn write_nodes(to: *mut Entry, nodes: *const NewNode, count: usize, base: *const u32, end: u32) {
    let mut index = 0;
    loop {
        // SAFETY: a node's index leads to a first that is set.
        unsafe {
            let NewNode { head, taken, beyond } = *nodes.add(index);
            to.add(index).write(Entry { head, first: *base.add(taken.into()) + u32::from(beyond), end });
        }
        index += 1;
        if index >= count {
            return;
        }
        rarely(());
    }
}

impl Sink for Press<'_, '_> {
    type Error = ParseError;

    #[inline(always)]
    fn replay(&mut self, replay: Replay<'_>, token: Token) -> Result<bool, ParseError> {
        let (index, form) = (replay.step.note / form::FORMS, replay.step.note % form::FORMS);
        if form == form::NONE || self.length >= self.most_length {
            return rarely(Ok(false));
        }
        // SAFETY: a note with a form has a template, and the two are only dropped together.
        let template = unsafe { replay.notes.templates.get_unchecked(usize::from(index)) };
        let (start, end) = (token.start as u32, token.end as u32);
        if form != form::GENERAL {
            // SAFETY: there is room.
            unsafe { self.stamp_simply(template, form, start, end) };
            return Ok(true);
        }
        let base = self.top.wrapping_sub(template.taken.into());
        if base < self.bottom {
            return rarely(Ok(false));
        }
        // SAFETY: likewise.
        unsafe { self.stamp(template, base, start, end) };
        Ok(true)
    }

    #[inline(always)]
    fn wants_trivia(&self) -> bool {
        false
    }
}
