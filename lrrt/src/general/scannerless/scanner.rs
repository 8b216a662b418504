//! Reads the scanner section: every terminal that matches at a place, and what restrictions allow there.

use crate::format::scanner;
use crate::table::bytes::{array_at, u32_at};
use crate::{Kind, Production};

type Words<'a> = &'a [[u8; 4]];

/// The state in which terminals start.
pub(super) const TERMINALS: u32 = 1;
/// The bit for the end of the input, in a set of bytes.
const END: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    words: Words<'a>,
    classes: &'a [u8; 256],
    class_count: usize,
    transitions: &'a [[u8; 2]],
    states: Words<'a>,
    terminals: Words<'a>,
    productions: Words<'a>,
    pub(super) set_words: usize,
    pub(super) layout_start: u32,
}

#[inline(always)]
fn word(words: Words<'_>, index: usize) -> u32 {
    words.get(index).map_or(0, |word| u32::from_le_bytes(*word))
}

#[inline(always)]
fn has(set: &[u32], kind: Kind) -> bool {
    set.get(kind.0 as usize / 32).is_some_and(|word| word >> (kind.0 % 32) & 1 != 0)
}

impl<'a> Scanner<'a> {
    pub(super) fn new(section: &'a [u8]) -> Option<Self> {
        let (words, header) =
            (section.as_chunks::<4>().0, |index: usize| u32_at(section, 4 * index).map(|word| word as usize));
        Some(Scanner {
            words,
            classes: array_at(section, 4 * scanner::CLASSES)?,
            class_count: header(scanner::CLASS_COUNT)?.min(256),
            transitions: words.get(header(scanner::TRANSITIONS)?..)?.as_flattened().as_chunks().0,
            states: words.get(header(scanner::STATES)?..)?,
            terminals: words.get(header(scanner::TERMINALS)?..)?,
            productions: words.get(header(scanner::PRODUCTIONS)?..)?,
            set_words: header(scanner::SET_WORDS)?.min(words.len()),
            layout_start: word(words, scanner::LAYOUT_START),
        })
    }

    #[inline(always)]
    fn list(&self, index: u32) -> impl Iterator<Item = u32> + use<'a> {
        self.words.get(index as usize..).unwrap_or_default().iter().map(|word| u32::from_le_bytes(*word))
    }

    /// The set of terminals that can come after `kind`. After the end come those that start a text.
    #[inline(always)]
    pub(super) fn successors(&self, kind: Kind) -> impl Iterator<Item = u32> + use<'a> {
        self.list(word(self.terminals, (kind.0 as usize).wrapping_mul(2)))
    }

    /// The set of those that can come after layout.
    pub(super) fn words(&self) -> impl Iterator<Item = u32> + use<'a> {
        self.list(word(self.words, scanner::WORDS)).take(self.set_words)
    }

    #[inline(always)]
    fn holds(&self, set: u32, byte: Option<&u8>) -> bool {
        let bit = byte.map_or(END, |&byte| byte.into());
        word(self.words, (set as usize).wrapping_add(bit / 32)) >> (bit % 32) & 1 != 0
    }

    /// Whether `rest` starts with none of the restriction's sequences.
    #[inline(always)]
    fn allows(&self, restriction: u32, rest: &[u8]) -> bool {
        let mut words = self.list(restriction);
        while let Some(length @ 1..) = words.next().filter(|_| restriction != 0) {
            let sets = words.by_ref().take(length as usize).enumerate();
            if sets.fold(true, |fits, (index, set)| fits && index <= rest.len() && self.holds(set, rest.get(index))) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub(super) fn allows_production(&self, production: Production, rest: &[u8]) -> bool {
        self.allows(word(self.productions, production.0 as usize), rest)
    }

    /// Calls `found` with each terminal in `wanted` that matches at `at`, and its end. From the layout's start state,
    /// layout is found as the end of the input.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        start: u32,
        text: &[u8],
        mut at: usize,
        wanted: &[u32],
        mut found: impl FnMut(Kind, usize),
    ) {
        let (mut state, mut checked) = (start as usize, 0);
        while let Some(&byte) = text.get(at) {
            let index = state.wrapping_mul(self.class_count).wrapping_add(self.classes[usize::from(byte)].into());
            let Some(next @ 1..) = self.transitions.get(index).map(|next| usize::from(u16::from_le_bytes(*next)))
            else {
                return;
            };
            let (live, accepts) = (word(self.states, 2 * next), word(self.states, 2 * next + 1));
            if live != checked && self.list(live).zip(wanted).all(|(live, wanted)| live & wanted == 0) {
                return;
            }
            (state, checked, at) = (next, live, at + 1);
            if accepts == 0 {
                continue;
            }
            let accepts = self.words.get(accepts as usize..).unwrap_or_default();
            for pair in accepts.get(1..).unwrap_or_default().as_chunks::<2>().0.iter().take(word(accepts, 0) as usize) {
                let (kind, barred) = (Kind(word(pair, 0)), word(pair, 1));
                if has(wanted, kind)
                    && !self.holds(barred, text.get(at))
                    && self.allows(self.restriction_of(kind), &text[at..])
                {
                    found(kind, at);
                }
            }
        }
    }

    #[inline(always)]
    fn restriction_of(&self, kind: Kind) -> u32 {
        match kind {
            Kind::END => word(self.words, scanner::LAYOUT_RESTRICTION),
            _ => word(self.terminals, (kind.0 as usize).wrapping_mul(2).wrapping_add(1)),
        }
    }
}
