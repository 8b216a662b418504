//! Reads the scanner section: every terminal that matches at a place, and what restrictions allow there.

use crate::format::scanner;
use crate::table::bytes::{array_at, u32_at};
use crate::{Kind, Production};

type Words<'a> = &'a [[u8; 4]];
/// A state's next state for each class of bytes.
type Row<'a> = &'a [[u8; 2]];
/// A terminal, and the set of bytes that may not follow it.
type Accept = [[u8; 4]; 2];

/// The state in which terminals start.
pub(super) const TERMINALS: u32 = 1;
/// The set that has only layout.
pub(super) const LAYOUT: &[u8] = &(1u32 << Kind::END.0).to_le_bytes();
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
    set_words: usize,
    pub(super) layout_start: u32,
}

#[inline(always)]
fn word(words: Words<'_>, index: usize) -> u32 {
    words.get(index).map_or(0, |word| u32::from_le_bytes(*word))
}

#[inline(always)]
fn has(set: &[u8], bit: usize) -> bool {
    set.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 != 0)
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

    /// The bytes from the word at `index` on.
    #[inline(always)]
    fn bytes_from(&self, index: u32) -> &'a [u8] {
        self.words.get(index as usize..).unwrap_or_default().as_flattened()
    }

    #[inline(always)]
    fn terminal_set(&self, index: u32) -> &'a [u8] {
        self.bytes_from(index).get(..4 * self.set_words).unwrap_or_default()
    }

    /// The set of terminals that can come after `kind`. After the end come those that start a text.
    #[inline(always)]
    pub(super) fn successors(&self, kind: Kind) -> &'a [u8] {
        self.terminal_set(word(self.terminals, (kind.0 as usize).wrapping_mul(2)))
    }

    /// The set of those that can come after layout.
    pub(super) fn words(&self) -> &'a [u8] {
        self.terminal_set(word(self.words, scanner::WORDS))
    }

    #[inline(always)]
    fn holds(&self, set: u32, byte: Option<&u8>) -> bool {
        has(self.bytes_from(set), byte.map_or(END, |&byte| byte.into()))
    }

    /// Whether `rest` starts with none of the restriction's sequences.
    #[inline(always)]
    fn allows(&self, restriction: u32, rest: &[u8]) -> bool {
        let mut words = self.words.get(restriction as usize..).filter(|_| restriction != 0).unwrap_or_default();
        while let length @ 1.. = word(words, 0) as usize
            && let Some((sets, later)) = words[1..].split_at_checked(length)
        {
            let fits = |index: usize| index <= rest.len() && self.holds(word(sets, index), rest.get(index));
            if (0..length).all(fits) {
                return false;
            }
            words = later;
        }
        true
    }

    #[inline(always)]
    pub(super) fn allows_production(&self, production: Production, rest: &[u8]) -> bool {
        self.allows(word(self.productions, production.0 as usize), rest)
    }

    /// Calls `found` with each terminal in `wanted` that matches at `start`, and its end. From the layout's start state,
    /// layout is found as the end of the input. It gives the number of bytes that it has read.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        state: u32,
        text: &[u8],
        start: usize,
        wanted: &[u8],
        mut found: impl FnMut(Kind, usize),
    ) -> usize {
        let (mut at, mut overlap) = (start, 0);
        let mut next = self.next(self.row(state as usize), text.get(at));
        while next != 0 && self.can_match(next, wanted, &mut overlap) {
            let (state, row) = (next, self.row(next));
            at += 1;
            let accepts = self.accepts(state);
            next = self.next(row, text.get(at));
            if next == state {
                at += self.run_length(state, row, accepts, &text[at..]);
                next = self.next(row, text.get(at));
            }
            for pair in accepts {
                let (kind, barred) = (Kind(word(pair, 0)), word(pair, 1));
                if has(wanted, kind.0 as usize)
                    && !self.holds(barred, text.get(at))
                    && self.allows(self.restriction_of(kind), &text[at..])
                {
                    found(kind, at);
                }
            }
        }
        at - start
    }

    /// For how many bytes `state` stays as it is and can match nothing, as inside a comment, a word or a run of blanks.
    #[inline(always)]
    fn run_length(&self, state: usize, row: Row<'_>, accepts: &[Accept], rest: &[u8]) -> usize {
        let stays = |byte: &&u8| self.next(row, Some(byte)) == state;
        match accepts {
            [] => rest.iter().take_while(stays).count(),
            [only] => {
                let barred = self.bytes_from(word(only, 1)).first_chunk().unwrap_or(&[0; END / 8]);
                rest.iter().take_while(|byte| stays(byte) && has(barred, usize::from(**byte))).count()
            }
            _ => {
                let is_barred = |byte: &u8| accepts.iter().all(|pair| self.holds(word(pair, 1), Some(byte)));
                rest.iter().take_while(|byte| stays(byte) && is_barred(byte)).count()
            }
        }
    }

    #[inline(always)]
    fn row(&self, state: usize) -> Row<'a> {
        self.transitions.get(state.wrapping_mul(self.class_count)..).unwrap_or_default()
    }

    /// State 0 is the dead one.
    #[inline(always)]
    fn next(&self, row: Row<'_>, byte: Option<&u8>) -> usize {
        let next = byte.and_then(|&byte| row.get(usize::from(self.classes[usize::from(byte)])));
        next.map_or(0, |next| u16::from_le_bytes(*next).into())
    }

    #[inline(always)]
    fn accepts(&self, state: usize) -> &'a [Accept] {
        let list = word(self.states, 2 * state + 1) as usize;
        let Some([count, pairs @ ..]) = self.words.get(list..).filter(|_| list != 0) else { return &[] };
        pairs.as_chunks().0.get(..u32::from_le_bytes(*count) as usize).unwrap_or_default()
    }

    /// Whether `state` leads to a terminal in `wanted`. The word in which the two sets overlapped last time is tried first.
    #[inline(always)]
    fn can_match(&self, state: usize, wanted: &[u8], overlap: &mut usize) -> bool {
        let (live, wanted) = (word(self.states, 2 * state) as usize, wanted.as_chunks().0);
        let Some(live) = self.words.get(live..live.wrapping_add(wanted.len())) else { return false };
        let overlaps = |index: usize| word(live, index) & word(wanted, index) != 0;
        overlaps(*overlap) || (0..wanted.len()).find(|&index| overlaps(index)).map(|index| *overlap = index).is_some()
    }

    #[inline(always)]
    fn restriction_of(&self, kind: Kind) -> u32 {
        match kind {
            Kind::END => word(self.words, scanner::LAYOUT_RESTRICTION),
            _ => word(self.terminals, (kind.0 as usize).wrapping_mul(2).wrapping_add(1)),
        }
    }
}
