//! The values on the parser's stack, for generated code. That is its only user, and is kept working.
//!
//! A reduction is [`Stack::open`], the action, then [`Phrase::close`]. All of it is inlined where the length is a
//! constant, so what an action does not use, such as a span or a token's text, is no code.
//!
//! Nothing here trusts the table or the generated code. Each reduction checks the depth, and the values are an enum
//! whose variants safe code tests. If a table contradicts the module, the worst outcome is a wrong span or a leak.

use alloc::vec::Vec;
use core::mem::{self, MaybeUninit};
use core::ops::{Deref, Range};

use super::{Error, Lexeme};
use crate::table::bytes::rarely;
use crate::{ErrorKind, Kind, ParseError, Position, Token};

/// The start of a phrase that has no tokens.
const EMPTY: usize = usize::MAX;

struct Slot<V> {
    start: usize,
    value: V,
}

/// A value that has left the stack. Only [`Popped::value`] lets it be dropped, so an unused token costs nothing.
///
/// It is always initialised. `MaybeUninit` hides the tag's spare values, which an `Option` would use and then test.
#[repr(transparent)]
pub struct Popped<V>(MaybeUninit<Slot<V>>);

impl<V> Popped<V> {
    /// Its start, and itself.
    #[inline(always)]
    pub fn value(self) -> (usize, V) {
        // SAFETY: only `pop_many` makes one, from an initialised slot.
        let Slot { start, value } = unsafe { self.0.assume_init() };
        (start, value)
    }
}

/// A value and a start for each entry of the parser's stack.
pub struct Stack<'s, V> {
    slots: Vec<Slot<V>>,
    text: &'s str,
    last_end: usize,
}

impl<'s, V> Stack<'s, V> {
    /// For tokens whose spans are in `text`.
    pub fn new(text: &'s str) -> Self {
        Stack { slots: Vec::new(), text, last_end: 0 }
    }

    /// Readies it for another parse.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.last_end = 0;
    }

    /// Drops the top `count` values, or all if there are fewer.
    pub fn discard(&mut self, count: usize) {
        self.slots.truncate(self.slots.len().saturating_sub(count));
    }

    /// Takes the top value.
    pub fn pop(&mut self) -> Option<V> {
        self.slots.pop().map(|slot| slot.value)
    }

    /// The top value.
    #[inline(always)]
    pub fn top(&mut self) -> Option<&mut V> {
        self.slots.last_mut().map(|slot| &mut slot.value)
    }

    /// Pushes what `wrap` makes of the token's kind and end.
    #[inline(always)]
    pub fn shift(&mut self, token: Token, wrap: impl FnOnce(Kind, usize) -> V) {
        self.last_end = token.end;
        self.make_room();
        let length = self.slots.len();
        // SAFETY: there is a spare slot, and this initialises it.
        unsafe {
            self.slots.as_mut_ptr().add(length).write(Slot { start: token.start, value: wrap(token.kind, token.end) });
            self.slots.set_len(length + 1);
        }
    }

    /// Starts to reduce the top `N` values, of which the first `nullable` may be empty.
    #[inline(always)]
    pub fn open<const N: usize>(&mut self, nullable: usize) -> Option<([Popped<V>; N], Phrase<'_, 's, V>)> {
        if N == 0 {
            return Some((self.pop_many()?, self.open_empty()));
        }
        let start = self.join(N, nullable)?;
        let start = if nullable >= N && start == EMPTY { self.last_end } else { start };
        // The first child's slot is now the first spare one, and keeps its start.
        Some((self.pop_many()?, Phrase { stack: self, start }))
    }

    /// Takes the top `N` values for the list below them, which stays in place. `nullable` counts from the list.
    #[inline(always)]
    pub fn extend<const N: usize>(&mut self, nullable: usize) -> Option<[Popped<V>; N]> {
        self.join(N + 1, nullable)?;
        self.pop_many()
    }

    /// Gives the first of the top `length` slots the start of them all.
    #[inline(always)]
    fn join(&mut self, length: usize, nullable: usize) -> Option<usize> {
        let first = self.slots.len().checked_sub(length)?;
        let (first, others) = self.slots[first..].split_first_mut()?;
        for other in &others[..nullable.min(others.len())] {
            if first.start != EMPTY {
                break;
            }
            first.start = other.start;
        }
        Some(first.start)
    }

    #[inline(always)]
    fn pop_many<const N: usize>(&mut self) -> Option<[Popped<V>; N]> {
        let rest = self.slots.len().checked_sub(N)?;
        // SAFETY: the `N` slots from `rest` are initialised, and the vector gives them up, so each is read once.
        // `Popped` has the layout of `Slot`.
        unsafe {
            self.slots.set_len(rest);
            Some(self.slots.as_ptr().add(rest).cast::<[Popped<V>; N]>().read())
        }
    }

    #[inline(always)]
    fn make_room(&mut self) {
        if self.slots.len() == self.slots.capacity() {
            self.slots = grown(mem::take(&mut self.slots));
        }
    }

    #[inline(always)]
    fn open_empty(&mut self) -> Phrase<'_, 's, V> {
        self.make_room();
        // SAFETY: there is a spare slot. No reference is made to it.
        unsafe { (&raw mut (*self.slots.as_mut_ptr().add(self.slots.len())).start).write(EMPTY) };
        Phrase { start: self.last_end, stack: self }
    }

    /// A token, as an action receives it.
    #[inline(always)]
    pub fn lexeme(&self, kind: Kind, start: usize, end: usize) -> Lexeme<'s> {
        let bytes = self.text.as_bytes();
        let starts_character = |at: usize| bytes[at].cast_signed() >= -0x40;
        // `str::get` also tests each offset against both ends of the text, which doubles the work.
        let text = if end < bytes.len() && start <= end && starts_character(start) && starts_character(end) {
            // SAFETY: the offsets are in order and in the text, and neither is that of a continuation byte.
            unsafe { self.text.get_unchecked(start..end) }
        } else {
            rarely(self.text.get(start..).filter(|_| end == bytes.len()).unwrap_or(""))
        };
        Lexeme { kind, text, span: start..end }
    }

    /// The error for a stack that is not as the table says.
    #[inline(always)]
    pub fn mismatch<E>(&self) -> Error<E> {
        ParseError::new(ErrorKind::BadTable, self.last_end..self.last_end).into()
    }

    /// The same, for a value of the wrong variant. Dropping it here would keep every good value out of registers.
    #[inline(always)]
    pub fn refuse<E>(&self, value: V) -> Error<E> {
        mem::forget(value);
        self.mismatch()
    }
}

/// It takes the vector by value, so that the stack's address does not escape from the parser's loop.
#[cold]
#[inline(never)]
fn grown<T>(mut slots: Vec<T>) -> Vec<T> {
    slots.reserve(16);
    slots
}

/// A reduction that awaits its value.
///
/// While it lives, the stack has a spare slot whose `start` is initialised. It lends the stack only as `&`, so nothing
/// can change that.
pub struct Phrase<'a, 's, V> {
    stack: &'a mut Stack<'s, V>,
    start: usize,
}

impl<V> Phrase<'_, '_, V> {
    /// Where it is. An empty one is at the end of the last token.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start..self.stack.last_end
    }

    /// The error for its action's failure.
    #[inline(always)]
    pub fn failure<E>(&self, error: E) -> Error<E> {
        Error::Action { error, position: position(self.stack.text, self.start), span: self.span() }
    }

    /// Pushes its value.
    #[inline(always)]
    pub fn close(self, value: V) {
        let slots = &mut self.stack.slots;
        let length = slots.len();
        // SAFETY: by the type's invariant the slot is there, and its value is all that it lacks.
        unsafe {
            (&raw mut (*slots.as_mut_ptr().add(length)).value).write(value);
            slots.set_len(length + 1);
        }
    }
}

impl<'s, V> Deref for Phrase<'_, 's, V> {
    type Target = Stack<'s, V>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self.stack
    }
}

#[cold]
fn position(text: &str, offset: usize) -> Position {
    Position::of(text.as_bytes(), offset)
}

/// A list of one. It has room for a few more if they are small: growing costs several times what allocating does, but
/// a program may keep every list.
#[inline(always)]
pub fn list<T>(first: T) -> Vec<T> {
    let mut list = Vec::with_capacity((128 / size_of::<T>().max(1)).clamp(1, 8));
    list.push(first);
    list
}
