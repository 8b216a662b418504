//! Assembles the table file.

pub(crate) mod cold;
pub(crate) mod hints;
pub(crate) mod names;
pub(crate) mod terms;

use lrrt::format::{self, MAGIC, SLACK, VERSION, feature, header, meta, narrow, section};

use crate::read::model::Model;
use crate::table::lexer::Lexer;
use crate::table::pack::Packed;
use names::Names;

/// The sections that `compare` counts: actions, gotos and rules.
pub(crate) const PARSER_SECTIONS: [usize; 7] = [
    section::CELLS,
    section::REDUCTIONS,
    section::CHAINS,
    section::SHAPES,
    section::MARKS,
    section::FORKS,
    section::PHRASES,
];

/// What a table holds beside its lexer.
pub(crate) struct Parser {
    pub(crate) names: Names,
    pub(crate) packed: Packed,
}

impl Parser {
    /// Each of [`PARSER_SECTIONS`], with its contents.
    pub(crate) fn sections(&self) -> Vec<(usize, &[u8])> {
        let Parser { names, packed } = self;
        let contents = [
            &packed.cells,
            &packed.reductions,
            &packed.chains,
            &names.shapes,
            &names.marks,
            &packed.forks,
            &names.phrases,
        ];
        PARSER_SECTIONS.into_iter().zip(contents.map(Vec::as_slice)).collect()
    }
}

fn words(words: impl IntoIterator<Item = u32>) -> Vec<u8> {
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

/// `None` if the file would be 4 GiB or more.
pub(crate) fn write(model: &Model, parser: &Parser, lexer: &Lexer, hints: &[u8], cold: &[u8]) -> Option<Vec<u8>> {
    let Parser { names, packed } = parser;
    let mut meta = packed.meta;
    meta[meta::TERMINALS] = model.tokens.len() as u32;
    meta[meta::TOKENS] = (model.tokens.len() + model.skips.len()) as u32;
    meta[meta::FIELDS] = names.fields.len() as u32;
    meta[meta::ERROR_TOKEN] = model.error_token.map_or(0, |token| token.0);
    meta[meta::LOOKAHEAD] = if packed.peeks { model.lookahead as u32 } else { 1 };
    meta[meta::SHAPE_WIDTH] = names.shape_width as u32;
    meta[meta::KIND_BITS] = names.kind_bits;
    let starts = packed.starts.iter().zip(&names.start_kinds).flat_map(|(&row, &kind)| [row, kind]);
    let string_ends = names.strings.iter().scan(0, |end, string| {
        *end += string.len() as u32;
        Some(*end)
    });
    let has_modes = model.modes.len() > 1 && !lexer.bytes.is_empty();
    let mode_names: String =
        model.modes.values().filter(|_| has_modes).map(|mode| format!("{}\0", mode.name)).collect();
    let meta = words(meta.into_iter().chain(packed.first_eager).chain(packed.packing.into_iter().flatten()));
    let rest: [(usize, &[u8]); 11] = [
        (section::STARTS, &words(starts)),
        (section::LEXER, &lexer.bytes),
        (section::SCANNER, &lexer.scanner),
        (section::MODE_NAMES, mode_names.as_bytes()),
        (section::INDENT, &lexer.indent),
        (section::KINDS, &words(names.kinds.iter().flatten().copied())),
        (section::STRING_ENDS, &words(string_ends)),
        (section::STRINGS, &names.strings.iter().flat_map(|string| string.bytes()).collect::<Vec<_>>()),
        (section::TYPES, &names.types),
        (section::HINTS, hints),
        (section::COLD, cold),
    ];
    let sections = [&[(section::META, &meta[..])], &parser.sections()[..], &rest].concat();
    let features = lexer.features
        | if packed.peeks { feature::LOOKAHEAD } else { 0 }
        | if packed.packing.is_some() { feature::PACKED } else { 0 }
        | if names.phrases.is_empty() { 0 } else { feature::GENERAL }
        | if model.stand_ins.is_empty() { 0 } else { feature::RENAMES };
    assemble(&sections, features, names.fingerprint)
}

pub(crate) fn with_section(table: &lrrt::Table<'_>, id: usize, contents: &[u8]) -> Option<Vec<u8>> {
    let old = (0..section::COUNT).filter(|&other| other != id).map(|other| (other, table.section(other)));
    let features = u32::from_le_bytes(*table.as_bytes()[header::FEATURES..].first_chunk()?);
    assemble(&old.chain([(id, contents)]).collect::<Vec<_>>(), features, table.fingerprint())
}

fn assemble(sections: &[(usize, &[u8])], features: u32, fingerprint: u64) -> Option<Vec<u8>> {
    let present: Vec<_> = sections.iter().filter(|(_, contents)| !contents.is_empty()).collect();
    let mut file = vec![0; header::DIRECTORY + present.len() * header::ENTRY_SIZE];
    let put = |file: &mut [u8], at: usize, bytes: &[u8]| file[at..at + bytes.len()].copy_from_slice(bytes);
    let (mut least_length, is_packed) = (0, features & feature::PACKED != 0);
    for (index, &&(id, contents)) in present.iter().enumerate() {
        // Readers need no alignment, but it keeps a lexer's state within fewer cache lines.
        file.resize(file.len().next_multiple_of(if is_packed { 1 } else { 8 }), 0);
        let entry = words([id, file.len(), contents.len()].map(|value| value as u32));
        put(&mut file, header::DIRECTORY + index * header::ENTRY_SIZE, &entry);
        file.extend(contents);
        let reach = if id == section::CELLS && !is_packed { narrow::ROW_REACH } else { SLACK };
        least_length = least_length.max(file.len() + reach);
        if id == section::CELLS && is_packed {
            // A lookup past the last cell may start in its last byte, and must not find the next section's bits.
            file.extend([0; SLACK]);
        }
    }
    file.resize(least_length, 0);
    let length = u32::try_from(file.len()).ok()?;
    put(&mut file, 0, &MAGIC);
    put(&mut file, header::VERSION, &VERSION.to_le_bytes());
    put(&mut file, header::FEATURES, &features.to_le_bytes());
    put(&mut file, header::FINGERPRINT, &fingerprint.to_le_bytes());
    put(&mut file, header::LENGTH, &length.to_le_bytes());
    put(&mut file, header::SECTION_COUNT, &(present.len() as u32).to_le_bytes());
    let checksum = format::checksum(&file[header::FINGERPRINT..], features.into());
    put(&mut file, header::CHECKSUM, &checksum.to_le_bytes());
    Some(file)
}
