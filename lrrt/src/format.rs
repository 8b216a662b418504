//! The table file's constants, shared with the generator. `docs/table-format.md` specifies the layout.
//!
//! This module is for `lrgen` alone and is not part of the stable API; the bytes it describes are stable.
#![allow(missing_docs)]

pub const MAGIC: [u8; 8] = *b"\x89LRT\r\n\x1a\n";
pub const VERSION: u32 = 1;

/// Byte offsets in the file's header.
pub mod header {
    pub const VERSION: usize = 8;
    pub const FEATURES: usize = 12;
    pub const CHECKSUM: usize = 16;
    /// The checksum covers everything from here on.
    pub const FINGERPRINT: usize = 24;
    pub const LENGTH: usize = 32;
    pub const SECTION_COUNT: usize = 36;
    pub const DIRECTORY: usize = 40;
    /// An entry of the directory: id, offset and length.
    pub const ENTRY_SIZE: usize = 12;
}

/// Bits that a reader must know to run a table.
pub mod feature {
    pub const LOOKAHEAD: u32 = 1;
    pub const DELIMITED: u32 = 2;
    pub const MODES: u32 = 4;
    pub const SOFT: u32 = 8;
    /// `^` and `\A`.
    pub const ANCHORS: u32 = 16;
    /// A production may give its token another kind.
    pub const RENAMES: u32 = 32;
    /// Trailing context, `$`, and closers with patterns.
    pub const CONTEXT: u32 = 64;
    pub const INDENT: u32 = 128;
    /// Cells and reductions are packed in bits.
    pub const PACKED: u32 = 256;
    /// Any state of the lexer may be sparse, and a list of ranges may hand over to another.
    pub const LISTS: u32 = 512;
    /// Conflicts are kept, and a peek is a fork.
    pub const GENERAL: u32 = 1024;
    /// It has a scanner in place of a lexer.
    pub const SCANNERLESS: u32 = 2048;
    /// What the cargo feature `compact` reads.
    pub const COMPACT: u32 = PACKED | LISTS;
    pub const KNOWN: u32 =
        LOOKAHEAD | DELIMITED | MODES | SOFT | ANCHORS | RENAMES | CONTEXT | INDENT | COMPACT | GENERAL | SCANNERLESS;
    /// Those whose cargo features are off.
    pub const LEFT_OUT: u32 = if cfg!(feature = "context") { 0 } else { CONTEXT }
        | if cfg!(feature = "indent") { 0 } else { INDENT }
        | if cfg!(feature = "compact") { 0 } else { COMPACT }
        | if cfg!(feature = "general") { 0 } else { GENERAL }
        | if cfg!(feature = "scannerless") { 0 } else { SCANNERLESS };
}

/// Section ids.
pub mod section {
    pub const META: usize = 0;
    pub const CELLS: usize = 1;
    pub const REDUCTIONS: usize = 2;
    pub const CHAINS: usize = 3;
    pub const SHAPES: usize = 4;
    pub const MARKS: usize = 5;
    pub const STARTS: usize = 6;
    pub const KINDS: usize = 7;
    pub const STRING_ENDS: usize = 8;
    pub const STRINGS: usize = 9;
    pub const LEXER: usize = 10;
    /// The generator's own; the runtime never reads it.
    pub const COLD: usize = 11;
    pub const MODE_NAMES: usize = 12;
    pub const INDENT: usize = 13;
    pub const STEPS: usize = 14;
    pub const HINTS: usize = 15;
    pub const PHRASES: usize = 16;
    pub const FORKS: usize = 17;
    /// A whole table that keeps the conflicts which this one settles as yacc does.
    pub const TWIN: usize = 18;
    pub const SCANNER: usize = 19;
    /// A whole table for the same SDF2 grammar, whose terminals are character classes. The runtime never reads it.
    pub const KERNEL: usize = 20;
    pub const TYPES: usize = 21;
    pub const COUNT: usize = 22;
}

/// The scanner section is `u32` words. These are the indices of its first ones, most of which hold an index themselves.
pub mod scanner {
    pub const CLASS_COUNT: usize = 0;
    /// The length of a set of terminals.
    pub const SET_WORDS: usize = 1;
    /// The state in which layout starts, or 0. Terminals start in state 1.
    pub const LAYOUT_START: usize = 2;
    pub const LAYOUT_RESTRICTION: usize = 3;
    /// The set of terminals that can come after layout.
    pub const WORDS: usize = 4;
    /// For each state: the set of terminals that it can lead to, and what it accepts.
    pub const STATES: usize = 5;
    /// For each terminal: the set of those that can come next, and its restriction.
    pub const TERMINALS: usize = 6;
    /// For each production, its restriction.
    pub const PRODUCTIONS: usize = 7;
    /// A `u16` for each state and class.
    pub const TRANSITIONS: usize = 8;
    /// Here start 256 bytes: the class of each.
    pub const CLASSES: usize = 9;

    /// A set of bytes has a bit for the end of the input too.
    pub const BYTE_SET_WORDS: usize = 9;
}

/// The phrases section has a record of these `u32` words for each production.
pub mod phrase {
    /// The number of its nonterminal. One that can derive just another has a higher number, cycles aside.
    pub const SYMBOL: usize = 0;
    /// The string that names its rule.
    pub const NAME: usize = 1;
    pub const FLAGS: usize = 2;
    pub const WORDS: usize = 3;

    /// It removes every tree of its nonterminal over the same text.
    pub const REJECTS: u32 = 1;
    /// Its nonterminal has such a production.
    pub const MAY_BE_REJECTED: u32 = 2;
    /// It lies on a cycle.
    pub const CYCLIC: u32 = 4;
    /// Precedence made copies of its nonterminal, which only their gotos tell apart.
    pub const COPIED: u32 = 8;
    /// It has the preference of its one child.
    pub const INJECTS: u32 = 16;
    /// The scanner has a restriction for it.
    pub const RESTRICTED: u32 = 32;
    /// It is the empty production of optional layout, and may pass over what the scanner finds.
    pub const LAYOUT: u32 = 64;
    /// From this bit on is its preference. Of a phrase's readings those with the highest stay, and those with 0.
    pub const PREFERENCE_SHIFT: u32 = 8;
}

/// The last kinds of a general table, which show a forest as a tree.
pub const FOREST_KINDS: [&str; 3] = ["AMB", "SEQ", "cycle"];

/// Indices of the `u32` words of the indent section.
pub mod indent {
    pub const NEWLINE: usize = 0;
    pub const INDENT: usize = 1;
    pub const DEDENT: usize = 2;
    /// The kind of trivia for a line break that does not count.
    pub const BLANK: usize = 3;
    /// Eight words with a bit for each byte that can start trivia or a `NEWLINE`.
    pub const SKIP_STARTS: usize = 4;
    /// The rest are pairs of an opening and a closing bracket.
    pub const PAIRS: usize = 12;
}

/// Indices of the `u32` words of the meta section.
pub mod meta {
    pub const TERMINALS: usize = 0;
    pub const TOKENS: usize = 1;
    pub const NUMBER_BITS: usize = 2;
    pub const FIELDS: usize = 3;
    pub const ERROR_TOKEN: usize = 4;
    pub const LOOKAHEAD: usize = 5;
    pub const CELL_WIDTH: usize = 6;
    pub const PAYLOAD_BITS: usize = 7;
    pub const REDUCTION_WIDTH: usize = 8;
    pub const TARGET_BITS: usize = 9;
    pub const POP_BITS: usize = 10;
    pub const COLUMN_BITS: usize = 11;
    pub const LINK_WIDTH: usize = 12;
    pub const SHAPE_WIDTH: usize = 13;
    pub const KIND_BITS: usize = 14;
    /// The words that every table has.
    pub const COUNT: usize = 15;
    /// Optional: rows from this offset on reduce without a token.
    pub const FIRST_EAGER: usize = 15;
}

/// The packed layout. The indices are those of the meta words after `FIRST_EAGER`, which it must have.
pub mod packed {
    /// Zero if the table is not packed.
    pub const CELL_BITS: usize = 0;
    pub const REDUCTION_BITS: usize = 1;
    /// How many there are of each.
    pub const CELLS: usize = 2;
    pub const REDUCTIONS: usize = 3;
    /// A cell is its check times this, plus its payload.
    pub const PAYLOADS: usize = 4;
    /// Added to a reduction's column, unless that is zero.
    pub const COLUMN_BIAS: usize = 5;
    pub const WORDS: usize = 6;

    /// What the meta section gives as the widths.
    pub const CELL_WIDTH: u32 = 1;
    pub const REDUCTION_WIDTH: u32 = 8;
    /// A record of this many bits lies within eight bytes, wherever it starts.
    pub const MOST_BITS: u32 = 57;
}

/// Records are read as eight-byte words, so this many bytes follow every section.
pub const SLACK: usize = 7;

/// The widths that most tables fit in. Every field is then whole bytes, and the runtime has a faster loop for that.
pub mod narrow {
    pub const CELL_WIDTH: u32 = 3;
    pub const CODE_BITS: u32 = 16;
    pub const POP_BITS: u32 = 8;
    pub const COLUMN_BITS: u32 = 8;
    /// For that loop, this many bytes must follow the cells in the file.
    pub const ROW_REACH: usize = (CELL_WIDTH as usize) << COLUMN_BITS;
}

/// A cell's check bits are its column. A row's first cell has one of the two lowest values instead.
pub mod row {
    /// The first cell's payload is the default action.
    pub const ROOT: u32 = 0;
    /// The first cell's payload is the row to fall back on.
    pub const CHILD: u32 = 1;
    /// The column in which a child may have a default action of its own.
    pub const OWN_DEFAULT: u32 = 2;
    /// The column of terminal 0.
    pub const FIRST_COLUMN: u32 = 3;
    /// The most rows that one lookup visits.
    pub const MAX_DEPTH: u32 = 8;
}

/// Actions numbered after the shifts and the reductions.
pub mod special {
    pub const ERROR: u64 = 0;
    pub const ACCEPT: u64 = 1;
    /// Added to the row that decides on the following token.
    pub const PEEK: u64 = 2;
}

/// The first word of the steps section. A reader ignores the section if it is another.
pub const STEPS_VERSION: u32 = 1;

/// The most links in one chain.
pub const MAX_CHAIN: usize = 64;
/// The most tokens that one decision looks at.
pub const MAX_LOOKAHEAD: u32 = 8;

/// What a production does to one of its children.
pub mod mark {
    pub const NONE: u32 = 0;
    /// A list's separator, which does not take the list's field.
    pub const SEPARATOR: u32 = 1;
    /// Added to a field's number.
    pub const FIELD: u32 = 2;
    /// A literal of a `%bracket`.
    pub const DROP: u32 = 0xFFFF;
}

/// A tree node has room for this many bits of kind and of mark.
pub const NODE_KIND_BITS: u32 = 18;
pub const NODE_MARK_BITS: u32 = 11;

/// A kind is two string numbers. The top bit of the second keeps a token out of lists of expected tokens.
pub const UNLISTED: u32 = 1 << 31;

/// The lexer section. Offsets count bytes from its start; a state's id is its offset over `UNIT`.
pub mod lexer {
    pub const UNIT: usize = 8;

    // The `u32` words at the start.
    pub const WIDTH: usize = 0;
    pub const FIRST_SPARSE: usize = 1;
    pub const FIRST_RUN: usize = 2;
    pub const FIRST_PLAIN: usize = 3;
    pub const MODES: usize = 4;
    pub const OUTCOMES: usize = 5;
    pub const STATE_COUNT: usize = 6;
    /// The offset of three start states for each mode: inside a line, at its start, and at the input's. Or 0.
    pub const PLACED_STARTS: usize = 7;
    /// The offset of 256 bytes: which of a state's transitions each byte takes.
    pub const CLASSES: usize = 32;

    // Transitions below `FIRST_SPARSE`.
    pub const DEAD: u32 = 0;
    /// Look the byte up in the state's ranges.
    pub const RANGES: u32 = 1;
    /// Added to what is accepted, when no longer match can follow.
    pub const FINAL: u32 = 2;

    /// In a range, added to the offset of the list that has the transition.
    pub const HAND_OVER: u32 = 1 << 31;
    /// The most lists that one step visits.
    pub const MAX_LISTS: usize = 4;

    /// A state starts with what it accepts and the offset of its ranges.
    pub const STATE_HEADER: usize = 8;
    /// The section goes on for more than this many bytes from the start of its last state.
    pub const REACH: usize = STATE_HEADER + 2 * 256;
    /// The bitmap of the bytes that stay in a run state stands before it.
    pub const RUN_BITMAP: usize = 16;
    pub const NO_ACCEPT: u32 = u32::MAX;

    /// The `u32` words of an outcome: an accepted value past the last token.
    pub mod outcome {
        pub const TOKEN: usize = 0;
        /// For a token that may not fit, the next best match of the same length, or `NO_ACCEPT`.
        pub const OTHERWISE: usize = 1;
        pub const FLAGS: usize = 2;
        pub const PUSHED_MODE: usize = 3;
        /// The offset of a delimiter record, or 0.
        pub const DELIMITER: usize = 4;
        pub const WORDS: usize = 5;

        pub const SOFT: u32 = 1;
        pub const POP: u32 = 2;
        pub const PUSH: u32 = 4;
        /// It matches only before LF, CRLF or the end of the input.
        pub const AT_LINE_END: u32 = 8;
        /// It matches only before LF: the pattern went on from a `$` over a CR.
        pub const BEFORE_LF: u32 = 16;
        /// Its trailing context must match. Otherwise it must not.
        pub const WANTS_CONTEXT: u32 = 32;
        // For the offside rule.
        pub const OPENS: u32 = 64;
        pub const CLOSES: u32 = 128;
        pub const MAY_END_LINE: u32 = 256;
        /// The flags from this bit on are the mode that matches its trailing context, or 0.
        pub const CONTEXT_SHIFT: u32 = 12;
    }

    /// The `u32` words of a delimiter record. The closer's two parts follow it.
    pub mod delimiter {
        pub const FLAGS: usize = 0;
        pub const OPENER_HEAD: usize = 1;
        pub const OPENER_TAIL: usize = 2;
        pub const CLOSER_HEAD: usize = 3;
        pub const CLOSER_TAIL: usize = 4;
        pub const WORDS: usize = 5;

        pub const NESTED: u32 = 1;
        /// `CLOSER_HEAD` and `CLOSER_TAIL` are modes, and no bytes follow the record.
        pub const PATTERNS: u32 = 2;
        /// With `PATTERNS`: the closer is just its tail.
        pub const NO_FENCE: u32 = 4;
    }
}

/// Detects damage, not forgery. Each step is a bijection, so a change within one word always shows.
pub fn checksum(bytes: &[u8], seed: u64) -> u64 {
    fn mix(state: u64, word: u64) -> u64 {
        (state ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
    }
    let mut lanes = [1, 2, 3, 4];
    let (blocks, tail) = bytes.as_chunks::<32>();
    for block in blocks {
        for (lane, word) in lanes.iter_mut().zip(block.as_chunks::<8>().0) {
            *lane = mix(*lane, u64::from_le_bytes(*word));
        }
    }
    let state = lanes.into_iter().fold(mix(seed, bytes.len() as u64), mix);
    // `black_box` keeps the loop from being unrolled, which is only larger.
    tail.iter().fold(state, |state, &byte| mix(state, core::hint::black_box(byte).into()))
}

/// The name of kind 0, unless a yacc grammar gives it another.
pub const END_NAME: &str = "$end";
