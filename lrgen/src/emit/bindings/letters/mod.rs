//! The letters outside ASCII that generated names keep.

mod data;
pub(super) mod lints;

use std::sync::LazyLock;

use regex_syntax::hir::{Class, HirKind};

/// A set of characters, as ranges in order.
struct Letters(Vec<(char, char)>);

fn from_hexadecimal(digits: &str) -> char {
    u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).expect("the data holds code points")
}

impl Letters {
    /// From the likes of `C0-D6 2BB`.
    fn listed(ranges: &str) -> Self {
        let ends = ranges.split_whitespace().map(|range| range.split_once('-').unwrap_or((range, range)));
        Letters(ends.map(|(first, last)| (from_hexadecimal(first), from_hexadecimal(last))).collect())
    }

    fn with_property(property: &str) -> Self {
        match regex_syntax::parse(&format!(r"\p{{{property}}}")).map(|pattern| pattern.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => {
                Letters(class.iter().map(|range| (range.start(), range.end())).collect())
            }
            _ => unreachable!("Unicode has the property {property}"),
        }
    }

    fn contains(&self, letter: char) -> bool {
        let next = self.0.partition_point(|&(_, last)| last < letter);
        self.0.get(next).is_some_and(|&(first, _)| first <= letter)
    }
}

static COMMON: LazyLock<Letters> = LazyLock::new(|| Letters::listed(data::COMMON));
static IN_C99: LazyLock<Letters> = LazyLock::new(|| Letters::listed(data::IN_C99));
static MARKS: LazyLock<Letters> = LazyLock::new(|| Letters::with_property("Mark"));
static STARTS: LazyLock<Letters> = LazyLock::new(|| Letters::with_property("XID_Start"));

/// Whether it is a letter or a digit that Rust takes in a name without a warning.
pub(super) fn is_kept(letter: char) -> bool {
    letter.is_alphanumeric() && (letter.is_ascii() || COMMON.contains(letter))
}

pub(super) fn can_start(letter: char) -> bool {
    letter.is_ascii_alphabetic() || !letter.is_ascii() && STARTS.contains(letter)
}

/// Whether it combines with the letter before it.
fn is_mark(letter: char) -> bool {
    !letter.is_ascii() && MARKS.contains(letter)
}

/// GCC refuses a letter that C99 lacks even where `#if` hides it, and warns of a mark that may not be normalised.
pub(super) fn is_safe_in_c(letter: char) -> bool {
    letter.is_ascii() || IN_C99.contains(letter) && !is_mark(letter)
}

pub(super) fn upper(letter: char) -> char {
    // Georgian has capitals, but starts no word with one.
    let is_georgian = ('\u{10D0}'..='\u{10FF}').contains(&letter);
    only_kept(letter.to_uppercase()).filter(|_| !is_georgian).unwrap_or(letter)
}

pub(super) fn lower(letter: char) -> char {
    only_kept(letter.to_lowercase()).unwrap_or(letter)
}

/// A letter's other case may be uncommon, or be two letters.
fn only_kept(mut letters: impl Iterator<Item = char>) -> Option<char> {
    letters.next().filter(|&letter| is_kept(letter) && letters.next().is_none())
}
