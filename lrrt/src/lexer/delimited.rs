//! Finds the end of a delimited token, given its opener.

use core::ops::Range;

use crate::format::lexer::delimiter::{CLOSER_HEAD, CLOSER_TAIL, FLAGS, NESTED, OPENER_HEAD, OPENER_TAIL, WORDS};
use crate::table::bytes::u64_at;

/// A closer in three parts: the table's head, the opener's fence and the table's tail.
struct Closer<'a>([&'a [u8]; 3]);

/// From this length on, comparing a fence at every candidate could take quadratic time.
const LONG_FENCE: usize = 32;

#[cfg(feature = "context")]
pub(super) fn has_patterns(record: &[u8]) -> bool {
    use crate::format::lexer::delimiter::PATTERNS;
    crate::table::bytes::word(record, FLAGS).is_some_and(|flags| flags & PATTERNS != 0)
}

pub(super) fn nests(record: &[u8]) -> bool {
    record.get(FLAGS * 4).is_some_and(|&flags| u32::from(flags) & NESTED != 0)
}

/// The offset after the closer, if there is one.
#[inline(never)]
pub(super) fn close(record: &[u8], text: &[u8], opener: Range<usize>) -> Option<usize> {
    let (words, parts) = record.split_first_chunk::<{ WORDS * 4 }>()?;
    let field = |which: usize| u32::from_le_bytes(words.as_chunks().0[which]) as usize;
    let mut at = opener.end;
    let opener = text.get(opener)?;
    let fence = opener.get(field(OPENER_HEAD)..opener.len().checked_sub(field(OPENER_TAIL))?)?;
    let (head, rest) = parts.split_at_checked(field(CLOSER_HEAD))?;
    let closer = Closer([head, fence, rest.get(..field(CLOSER_TAIL))?]);
    let Some(&first) = closer.0.iter().find_map(|part| part.first()) else { return Some(at) };
    if fence.len() >= LONG_FENCE {
        return closer.search_by_hash(text, at);
    }
    let nests = nests(record);
    let other = if nests { *opener.first()? } else { first };
    let mut depth = 1usize;
    loop {
        at = find_either(text, at, first, other)?;
        if closer.is_at(text, at) {
            (at, depth) = (at + closer.len(), depth - 1);
            if depth == 0 {
                return Some(at);
            }
        } else if nests && text.get(at..)?.starts_with(opener) {
            (at, depth) = (at + opener.len(), depth + 1);
        } else {
            at += 1;
        }
    }
}

impl Closer<'_> {
    fn len(&self) -> usize {
        self.0.iter().map(|part| part.len()).sum()
    }

    #[inline(never)]
    fn is_at(&self, text: &[u8], at: usize) -> bool {
        let rest = text.get(at..);
        // A long fence is compared last, and only if the short parts fit.
        let [head, fence, tail] = self.0;
        let rest = rest.and_then(|rest| rest.strip_prefix(head)?.split_at_checked(fence.len()));
        rest.is_some_and(|(found, rest)| rest.starts_with(tail) && found == fence)
    }

    fn search_by_hash(&self, text: &[u8], from: usize) -> Option<usize> {
        let [head, fence, _] = self.0;
        let found = find_fence(text, from + head.len(), fence, &mut |at| self.is_at(text, at - head.len()))?;
        Some(found - head.len() + self.len())
    }
}

/// Rabin and Karp's search: the first offset from `from` on where `fence` seems to be, and which `confirms` takes.
#[cfg_attr(feature = "context", inline(never))]
pub(super) fn find_fence(
    text: &[u8],
    from: usize,
    fence: &[u8],
    confirms: &mut dyn FnMut(usize) -> bool,
) -> Option<usize> {
    const BASE: u64 = 0x0100_0000_01B3;
    let push = |hash: u64, byte: u8| hash.wrapping_mul(BASE).wrapping_add(byte.into());
    let rest = text.get(from..)?;
    let (mut wanted, mut weight, mut hash) = (0, 1u64, 0);
    for index in 0.. {
        let window = usize::checked_sub(index, fence.len());
        if let Some(start) = window.filter(|&start| hash == wanted && confirms(from + start)) {
            return Some(from + start);
        }
        hash = push(hash, *rest.get(index)?);
        match window {
            Some(start) => hash = hash.wrapping_sub(weight.wrapping_mul((*rest.get(start)?).into())),
            None => (wanted, weight) = (push(wanted, *fence.get(index)?), push(weight, 0)),
        }
    }
    None
}

/// Looks at eight bytes at a time.
fn find_either(text: &[u8], mut at: usize, one: u8, other: u8) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit that this sets is in the first byte equal to `byte`.
    let equal = |word: u64, byte: u8| {
        let difference = word ^ (ONES * u64::from(byte));
        difference.wrapping_sub(ONES) & !difference & (ONES << 7)
    };
    while let Some(word) = u64_at(text, at) {
        match equal(word, one) | equal(word, other) {
            0 => at += 8,
            found => return Some(at + found.trailing_zeros() as usize / 8),
        }
    }
    Some(at + text.get(at..)?.iter().position(|&byte| byte == one || byte == other)?)
}
