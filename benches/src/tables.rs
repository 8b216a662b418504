//! The tables that are timed. `make bench-tables` builds those that the project does not ship.

use std::path::PathBuf;

use crate::corpus::project;

#[derive(Clone, Copy)]
pub enum Variant {
    Default,
    /// `--optimize speed`, trained on texts.
    SpeedOnText,
    /// `--optimize speed`, trained on tokens.
    SpeedOnTokens,
    /// `--optimize size`.
    Size,
}

impl Variant {
    /// What a row calls lrrt with such a table.
    pub fn label(self) -> &'static str {
        match self {
            Variant::Default => "lrrt",
            Variant::SpeedOnText | Variant::SpeedOnTokens => "lrrt, speed",
            Variant::Size => "lrrt, size",
        }
    }

    pub fn path(self, language: &str) -> PathBuf {
        project().join(match self {
            Variant::Default => format!("tables/{language}.lrt"),
            Variant::SpeedOnText => format!("target/bench-tables/{language}-speed-text.lrt"),
            Variant::SpeedOnTokens => format!("target/bench-tables/{language}-speed-tokens.lrt"),
            Variant::Size => format!("target/bench-tables/{language}-size.lrt"),
        })
    }

    /// The bytes are never freed, so that one contender can hold both a table and its parser.
    pub fn bytes(self, language: &str) -> &'static [u8] {
        std::fs::read(self.path(language)).expect("run `make bench-tables` first").leak()
    }
}

/// The grammars in `benches/grammars`, which keep conflicts.
pub const GENERAL: [&str; 4] = ["json-general", "lua-general", "sums", "worst"];

pub fn general_path(name: &str) -> PathBuf {
    project().join(format!("target/bench-tables/{name}.lrt"))
}

/// The table of one of those. It is never freed.
pub fn general(name: &str) -> &'static [u8] {
    std::fs::read(general_path(name)).expect("run `make bench-tables` first").leak()
}
