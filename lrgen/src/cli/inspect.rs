//! `lrgen inspect`.

use std::io::Write;

use lrrt::format::{VERSION, feature, header, section};

use super::arguments::Inspect;
use super::files::TableFile;
use super::{Console, Outcome};
use crate::Statistics;
use crate::base::text::escape_controls;
use crate::table::write::PARSER_SECTIONS;

pub(super) fn run(command: &Inspect, console: &mut Console) -> Outcome {
    let file = TableFile::open(&command.table)?;
    let table = file.table(&command.table)?;
    let size = |sections: &[usize]| sections.iter().map(|&id| table.section(id).len()).sum::<usize>().to_string();
    let features = table.as_bytes()[header::FEATURES..].first_chunk().map_or(0, |word| u32::from_le_bytes(*word));
    let known = [
        (feature::LOOKAHEAD, "lookahead"),
        (feature::DELIMITED, "delimited"),
        (feature::MODES, "modes"),
        (feature::SOFT, "soft"),
        (feature::ANCHORS, "anchors"),
        (feature::RENAMES, "renames"),
        (feature::CONTEXT, "context"),
        (feature::INDENT, "indent"),
        (feature::PACKED, "packed"),
        (feature::LISTS, "lists"),
        (feature::GENERAL, "general"),
        (feature::SCANNERLESS, "scannerless"),
    ];
    let features: Vec<&str> = known.iter().filter(|(bit, _)| features & bit != 0).map(|&(_, name)| name).collect();
    let mut lines = vec![
        ("format version", VERSION.to_string()),
        ("features", if features.is_empty() { "none".to_owned() } else { features.join(" ") }),
        ("fingerprint", format!("{:016x}", table.fingerprint())),
        ("start symbols", table.starts().map(|start| table.name(start.kind())).collect::<Vec<_>>().join(" ")),
        ("tokens", table.kinds().filter(|&kind| table.is_token(kind) && !table.is_trivia(kind)).count().to_string()),
    ];
    if table.is_general() {
        let has_twin = !table.section(section::TWIN).is_empty();
        let how =
            if has_twin { "yes: its twin keeps the conflicts that it settles" } else { "yes: it keeps conflicts" };
        lines.push(("general", how.to_owned()));
    }
    if let Some(statistics) = Statistics::of(&table) {
        lines.extend([
            ("method", statistics.method.to_string()),
            ("states", statistics.states.to_string()),
            ("rows", statistics.rows.to_string()),
            (
                "conflicts",
                format!("{} shift/reduce, {} reduce/reduce", statistics.shift_reduce, statistics.reduce_reduce),
            ),
            ("lexer states", statistics.lexer_states.to_string()),
        ]);
    }
    lines.extend([
        ("parser bytes", size(&PARSER_SECTIONS)),
        ("  in forks", size(&[section::FORKS])),
        ("  in phrases", size(&[section::PHRASES])),
        ("twin bytes", size(&[section::TWIN])),
        ("kernel bytes", size(&[section::KERNEL])),
        ("type bytes", size(&[section::TYPES])),
        ("step bytes", size(&[section::STEPS])),
        ("lexer bytes", size(&[section::LEXER, section::SCANNER])),
        ("name bytes", size(&[section::KINDS, section::STRING_ENDS, section::STRINGS])),
        ("cold bytes", size(&[section::COLD])),
        ("file bytes", table.as_bytes().len().to_string()),
    ]);
    let optional = ["  in forks", "  in phrases", "twin bytes", "kernel bytes", "type bytes", "step bytes"];
    lines.retain(|(name, value)| !optional.contains(name) || value != "0");
    for (name, value) in lines {
        writeln!(console.out, "{name:<16}{}", escape_controls(&value))?;
    }
    Ok(())
}
