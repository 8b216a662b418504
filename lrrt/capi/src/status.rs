//! The status codes. Their numbers never change.

use core::ffi::c_char;

use lrrt::{ErrorKind, LoadError};

/// `lrrt_status`. It is no enum, because C may pass any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Status(i32);

macro_rules! statuses {
    ($($(#[$attribute:meta])* $name:ident = $number:literal, $message:literal;)*) => {
        impl Status {
            $($(#[$attribute])* pub(crate) const $name: Status = Status($number);)*

            #[cfg(test)]
            const ALL: &[(&str, i32)] = &[$((stringify!($name), $number)),*];
        }

        /// Each number, and the length of its message. A `match` would take a kilobyte more.
        const LENGTHS: &[(u8, u8)] = &[$(($number, $message.len() as u8)),*];
        const MESSAGES: &str = concat!($($message, "\0"),*);
    };
}

statuses! {
    OK = 0, "success";
    NULL_ARGUMENT = 1, "an argument is null";
    INVALID_ARGUMENT = 2, "an argument is out of range";
    NOT_FOUND = 3, "nothing has this name";
    BUSY = 4, "the parser was called from its own callback";
    NO_TREE = 5, "the parser has no tree to give";
    #[allow(dead_code, reason = "a bug now aborts, but the header keeps the name")]
    INTERNAL = 6, "a bug in lrrt ended the call";

    LOAD_OTHER = 100, "the table was refused";
    LOAD_IO = 101, "the table's file could not be opened";
    LOAD_EMPTY = 102, "the table is empty";
    LOAD_NOT_A_TABLE = 103, "this is not a table written by lrgen";
    LOAD_TRUNCATED = 104, "the table is truncated";
    LOAD_NEWER_VERSION = 105, "the table's format is newer than this runtime";
    LOAD_UNKNOWN_FEATURES = 106, "the table needs features of a newer runtime";
    LOAD_DAMAGED = 107, "the table is damaged";
    LOAD_MALFORMED = 108, "the table is malformed";
    LOAD_WRONG_GRAMMAR = 109, "the table was built from another grammar";

    PARSE_OTHER = 200, "the input was refused";
    PARSE_UNEXPECTED_TOKEN = 201, "unexpected token";
    PARSE_INVALID_TOKEN = 202, "no token matches the text";
    PARSE_UNCLOSED = 203, "a delimiter is never closed";
    PARSE_TOO_DEEP = 204, "the input nests more deeply than the stack depth limit";
    PARSE_TOO_LARGE = 205, "the input is over a tree's size limit of 4 GiB";
    PARSE_ENDLESS = 206, "the table would reduce for ever";
    PARSE_NO_LEXER = 207, "the table has no lexer, so it needs tokens";
    PARSE_AFTER_ERROR = 208, "the parser must be reset after an error";
    PARSE_BAD_TABLE = 209, "the table contradicts itself";
    PARSE_STOPPED = 210, "a callback stopped the parse";
    PARSE_BAD_DEDENT = 211, "a dedent matches no open level of indentation";
    PARSE_MIXED_TABS = 212, "a line's level of indentation depends on a tab's width";
    PARSE_TOKEN_TOO_LONG = 213, "a token is over the limit of length";
    PARSE_MISSPELLED = 214, "a word looks like a misspelled keyword";
    PARSE_LEFT_OPEN = 215, "a bracket is not closed before a line";
    PARSE_NEEDS_GENERAL = 216, "the input needs a general parser";
    PARSE_TOO_AMBIGUOUS = 217, "the input is over the forest's limit";
    PARSE_NEEDS_WHOLE_TEXT = 218, "the table cannot be fed in chunks";
}

impl Status {
    /// A NUL follows it.
    #[inline(never)]
    pub(crate) fn message(self) -> &'static str {
        let mut start = 0;
        for &(number, length) in LENGTHS {
            let end = start + usize::from(length);
            if self.0 == i32::from(number) {
                return &MESSAGES[start..end];
            }
            start = end + 1;
        }
        "unknown status\0".trim_end_matches('\0')
    }

    pub(crate) fn c_message(self) -> *const c_char {
        self.message().as_ptr().cast()
    }
}

impl From<LoadError> for Status {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Empty => Self::LOAD_EMPTY,
            LoadError::NotATable => Self::LOAD_NOT_A_TABLE,
            LoadError::Truncated => Self::LOAD_TRUNCATED,
            LoadError::NewerVersion(_) => Self::LOAD_NEWER_VERSION,
            LoadError::UnknownFeatures(_) => Self::LOAD_UNKNOWN_FEATURES,
            LoadError::Damaged => Self::LOAD_DAMAGED,
            LoadError::Malformed => Self::LOAD_MALFORMED,
            LoadError::WrongGrammar => Self::LOAD_WRONG_GRAMMAR,
            _ => Self::LOAD_OTHER,
        }
    }
}

impl From<ErrorKind> for Status {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::UnexpectedToken => Self::PARSE_UNEXPECTED_TOKEN,
            ErrorKind::InvalidToken => Self::PARSE_INVALID_TOKEN,
            ErrorKind::Unclosed => Self::PARSE_UNCLOSED,
            ErrorKind::TooDeep => Self::PARSE_TOO_DEEP,
            ErrorKind::TooLarge => Self::PARSE_TOO_LARGE,
            ErrorKind::Endless => Self::PARSE_ENDLESS,
            ErrorKind::NoLexer => Self::PARSE_NO_LEXER,
            ErrorKind::AfterError => Self::PARSE_AFTER_ERROR,
            ErrorKind::BadTable => Self::PARSE_BAD_TABLE,
            ErrorKind::BadDedent => Self::PARSE_BAD_DEDENT,
            ErrorKind::MixedTabs => Self::PARSE_MIXED_TABS,
            ErrorKind::Misspelled => Self::PARSE_MISSPELLED,
            ErrorKind::LeftOpen => Self::PARSE_LEFT_OPEN,
            ErrorKind::TokenTooLong => Self::PARSE_TOKEN_TOO_LONG,
            ErrorKind::NeedsGeneral => Self::PARSE_NEEDS_GENERAL,
            ErrorKind::TooAmbiguous => Self::PARSE_TOO_AMBIGUOUS,
            ErrorKind::NeedsWholeText => Self::PARSE_NEEDS_WHOLE_TEXT,
            _ => Self::PARSE_OTHER,
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_status_message(status: Status) -> *const c_char {
    status.c_message()
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use lrrt::Table;
    use lrrt::format::{checksum, header};

    use super::*;

    #[test]
    fn the_header_has_the_same_numbers() {
        let lines = include_str!("../include/lrrt.h").lines().take_while(|line| *line != "};");
        let declared = lines.filter_map(|line| {
            let (name, rest) = line.trim().strip_prefix("LRRT_")?.split_once(" = ")?;
            Some((name, rest.split([',', ' ']).next()?.parse().ok()?))
        });
        assert_eq!(declared.collect::<Vec<(&str, i32)>>(), Status::ALL);
    }

    #[test]
    fn the_last_message_is_whole() {
        let last = Status(Status::ALL[Status::ALL.len() - 1].1);
        assert_eq!(Some(last.message()), MESSAGES.split_terminator('\0').next_back());
    }

    /// The C tests reach the other refusals, which need no forged checksum.
    #[test]
    fn a_table_without_sections_is_malformed() {
        let mut bytes = include_bytes!("../../../tables/calc.lrt").to_vec();
        bytes[header::SECTION_COUNT..][..4].fill(0);
        bytes[header::FEATURES..][..4].fill(0);
        let sum = checksum(&bytes[header::FINGERPRINT..], 0);
        bytes[header::CHECKSUM..][..8].copy_from_slice(&sum.to_le_bytes());
        assert_eq!(Table::from_bytes(&bytes).err().map(Status::from), Some(Status::LOAD_MALFORMED));
    }
}
