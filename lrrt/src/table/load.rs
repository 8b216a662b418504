//! Checks a file and slices it into sections. Nothing is decoded, copied or allocated.

use core::fmt;

use super::bytes::{mask, u32_at, u64_at, word};
use super::{Machine, Shapes, Table};
use crate::format::{self, MAGIC, SLACK, VERSION, feature, header, meta, section};
use crate::lexer::Dfa;

/// Why bytes were refused as a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// There are no bytes.
    Empty,
    /// The bytes do not start as a table does.
    NotATable,
    /// The end is missing.
    Truncated,
    /// The table has this format version, which is newer than this runtime.
    NewerVersion(u32),
    /// The table needs these feature bits, which this runtime does not know or was built without.
    UnknownFeatures(u32),
    /// The checksum or the length is wrong.
    Damaged,
    /// The checksum is right, but the contents contradict each other.
    Malformed,
    /// The table is sound, but was built from another grammar than the caller's.
    WrongGrammar,
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the table is empty"),
            Self::NotATable => f.write_str("this is not a table written by lrgen"),
            Self::Truncated => f.write_str("the table is truncated"),
            Self::NewerVersion(version) => {
                write!(f, "the table has format version {version}, newer than this runtime's {VERSION}")
            }
            Self::UnknownFeatures(bits) if bits & !feature::KNOWN == 0 => f.write_str(match bits & !feature::COMPACT {
                feature::SCANNERLESS.. => "the table needs lrrt's cargo feature `scannerless`",
                feature::GENERAL.. => "the table needs lrrt's cargo feature `general`",
                0 => "the table needs lrrt's cargo feature `compact`",
                feature::CONTEXT => "the table needs lrrt's cargo feature `context`",
                feature::INDENT => "the table needs lrrt's cargo feature `indent`",
                _ => "the table needs lrrt's cargo features `context` and `indent`",
            }),
            Self::UnknownFeatures(bits) => write!(f, "the table needs features {bits:#x} of a newer runtime"),
            Self::Damaged => f.write_str("the table is damaged: its checksum does not match"),
            Self::Malformed => f.write_str("the table is malformed"),
            Self::WrongGrammar => f.write_str("the table was built from another grammar"),
        }
    }
}

impl core::error::Error for LoadError {}

pub(super) fn verify(bytes: &[u8]) -> Result<(), LoadError> {
    if bytes.is_empty() {
        return Err(LoadError::Empty);
    }
    if bytes.iter().zip(&MAGIC).any(|(found, magic)| found != magic) {
        return Err(LoadError::NotATable);
    }
    let field = |at| u32_at(bytes, at).ok_or(LoadError::Truncated);
    match field(header::VERSION)? {
        VERSION => {}
        0 => return Err(LoadError::Damaged),
        newer => return Err(LoadError::NewerVersion(newer)),
    }
    let features = field(header::FEATURES)?;
    if let lacking @ 1.. = features & (!feature::KNOWN | feature::LEFT_OUT) {
        return Err(LoadError::UnknownFeatures(lacking));
    }
    if bytes.len() < field(header::LENGTH)? as usize {
        return Err(LoadError::Truncated);
    }
    let covered = bytes.get(header::FINGERPRINT..).unwrap_or_default();
    if u64_at(bytes, header::CHECKSUM) != Some(format::checksum(covered, features.into())) {
        return Err(LoadError::Damaged);
    }
    Ok(())
}

/// The known sections, each with its slack. One that is absent is empty.
#[inline(never)]
fn sections(bytes: &[u8]) -> Option<[&[u8]; section::COUNT]> {
    let mut sections = [&[][..]; section::COUNT];
    let length = (u32_at(bytes, header::SECTION_COUNT)? as usize).checked_mul(header::ENTRY_SIZE)?;
    for entry in bytes.get(header::DIRECTORY..)?.get(..length)?.as_chunks::<{ header::ENTRY_SIZE }>().0 {
        let [id, offset, length] = [0, 1, 2].map(|index| u32::from_le_bytes(entry.as_chunks().0[index]));
        let contents = bytes.get(offset as usize..)?.get(..(length as usize).checked_add(SLACK)?)?;
        if let Some(known) = sections.get_mut(id as usize) {
            *known = contents;
        }
    }
    Some(sections)
}

pub(super) fn without_slack(section: &[u8]) -> &[u8] {
    section.get(..section.len().wrapping_sub(SLACK)).unwrap_or_default()
}

#[inline(never)]
pub(super) fn slice(bytes: &[u8]) -> Option<Table<'_>> {
    let sections = sections(bytes)?;
    let exact = |id: usize| without_slack(sections[id]);
    let mut meta = [0; meta::COUNT];
    for (value, word) in meta.iter_mut().zip(exact(section::META).as_chunks().0.first_chunk::<{ meta::COUNT }>()?) {
        *value = u32::from_le_bytes(*word);
    }
    let kinds = exact(section::KINDS);
    let kind_count = kinds.len() / 8;
    let sound = (1..=meta[meta::TOKENS]).contains(&meta[meta::TERMINALS])
        && (meta[meta::TOKENS] as usize..=1 << format::NODE_KIND_BITS).contains(&kind_count)
        && meta[meta::FIELDS] <= (1 << format::NODE_MARK_BITS) - format::mark::FIELD
        && meta[meta::ERROR_TOKEN] < meta[meta::TERMINALS]
        && (1..=format::MAX_LOOKAHEAD).contains(&meta[meta::LOOKAHEAD])
        && meta[meta::SHAPE_WIDTH] <= 8
        && meta[meta::KIND_BITS] <= format::NODE_KIND_BITS
        && exact(section::STARTS).len() >= 8;
    if !sound {
        return None;
    }
    let (cells, lexer) = (sections[section::CELLS], exact(section::LEXER));
    #[cfg_attr(not(feature = "compact"), allow(unused_mut))]
    let mut table = Table {
        bytes,
        machine: Machine::new(
            &meta,
            word(exact(section::META), meta::FIRST_EAGER),
            (cells, bytes.get(cells.as_ptr().addr().wrapping_sub(bytes.as_ptr().addr())..).unwrap_or_default()),
            sections[section::REDUCTIONS],
            sections[section::CHAINS],
        )?,
        shapes: Shapes {
            records: sections[section::SHAPES],
            marks: exact(section::MARKS),
            width: meta[meta::SHAPE_WIDTH] as usize,
            record_mask: mask(meta[meta::SHAPE_WIDTH] * 8),
            kind_bits: meta[meta::KIND_BITS],
        },
        dfa: if lexer.is_empty() {
            None
        } else {
            Some(Dfa::new(
                lexer,
                [exact(section::MODE_NAMES), exact(section::INDENT)],
                meta[meta::TOKENS],
                meta[meta::TERMINALS],
            )?)
        },
        starts: exact(section::STARTS),
        kinds,
        string_ends: exact(section::STRING_ENDS),
        strings: exact(section::STRINGS),
        tokens: meta[meta::TOKENS],
        fields: meta[meta::FIELDS],
        error_token: meta[meta::ERROR_TOKEN],
        #[cfg(feature = "general")]
        general: super::General { phrases: exact(section::PHRASES), forks: exact(section::FORKS) },
        #[cfg(feature = "general")]
        twin: None,
        #[cfg(feature = "scannerless")]
        scanner: exact(section::SCANNER),
        #[cfg(feature = "hints")]
        hints: exact(section::HINTS),
        #[cfg(feature = "fast")]
        stored_steps: exact(section::STEPS),
        #[cfg(feature = "fast")]
        pool: Default::default(),
    };
    #[cfg(feature = "compact")]
    table.machine.read_packing(exact(section::META));
    Some(table)
}

pub(super) fn section(bytes: &[u8], id: usize) -> Option<&[u8]> {
    sections(bytes)?.get(id).copied().map(without_slack)
}
