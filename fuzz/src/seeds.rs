//! Inputs to start from, out of the project's grammars, docs and tests.

use std::path::Path;
use std::sync::LazyLock;

use lrgen::{Built, Grammar, Optimize, Options};

/// Small grammars that between them use every feature of the table format: a name, a source and a sentence.
pub const SMALL: [(&str, &str, &str); 6] = [
    ("lookahead.lrg", include_str!("../grammars/lookahead.lrg"), "a : b (c) d : e f :"),
    ("modes.lrg", include_str!("../grammars/modes.lrg"), r#"f("a${g("b${c}")}")"#),
    ("soft.lrg", include_str!("../grammars/soft.lrg"), "take from from take; a<b<c>> = x>>y;"),
    ("delimited.lrg", include_str!("../grammars/delimited.lrg"), "é (* x (* y *) *) [=[ ]] ]=] /* z */ αβ"),
    ("starts.lrg", include_str!("../grammars/starts.lrg"), "f(1, (2 + 3) * -4); 5;"),
    ("error.y", include_str!("../grammars/error.y"), "abcdefghijklmnop"),
];

/// Their tables.
pub static SMALL_TABLES: LazyLock<[Built; SMALL.len()]> =
    LazyLock::new(|| SMALL.map(|(name, source, _)| Grammar::from_source(name, source).unwrap().build().unwrap()));

/// The same with stored steps.
static FAST_TABLES: LazyLock<[Built; SMALL.len()]> = LazyLock::new(|| {
    let mut options = Options::default();
    options.optimize = Optimize::Speed;
    SMALL.map(|(name, source, _)| Grammar::from_source(name, source).unwrap().build_with(&options).unwrap())
});

/// The same in the packed layout, with lexers of lists.
pub static PACKED_TABLES: LazyLock<[Built; SMALL.len()]> = LazyLock::new(|| {
    let mut options = Options::default();
    options.optimize = Optimize::Size;
    SMALL.map(|(name, source, _)| Grammar::from_source(name, source).unwrap().build_with(&options).unwrap())
});

/// The seeds of `target`, for the project at `root`.
pub fn of(target: &str, root: &Path) -> Vec<Vec<u8>> {
    let sentences = SMALL.map(|(_, _, sentence)| sentence.as_bytes());
    match target {
        "table" => {
            let tables = SMALL_TABLES.iter().chain(&*PACKED_TABLES).chain(&*FAST_TABLES);
            tables.zip(sentences.into_iter().cycle()).map(|(built, text)| [built.bytes(), text].concat()).collect()
        }
        "recovery" => {
            let samples = ["lua", "json", "sql"].map(|extension| files(root, "grammars/samples", extension).concat());
            let texts = samples.iter().map(String::as_bytes).chain(sentences).zip(0u8..);
            let pieces = texts.flat_map(|(text, table)| text.chunks(200).map(move |piece| (table, piece)));
            pieces.flat_map(|(table, piece)| [table, table | 0x80].map(|first| [&[first], piece].concat())).collect()
        }
        notation => {
            let extension = if notation == "yacc" { "y" } else { notation };
            let folders = ["grammars", "fuzz/grammars", "lrgen/tests/bindings/grammars"];
            let mut all: Vec<_> = folders.iter().flat_map(|folder| files(root, folder, extension)).collect();
            all.extend(quoted_grammars(root).into_iter().filter(|text| text.contains("%%") != (notation == "lrg")));
            all.into_iter().map(String::into_bytes).collect()
        }
    }
}

/// The docs' examples, and the tests' string literals that look like grammars.
fn quoted_grammars(root: &Path) -> Vec<String> {
    let between = |text: &str, open: &str, close: &str| -> Vec<String> {
        text.split(open).skip(1).filter_map(|rest| Some(rest.split_once(close)?.0.to_owned())).collect()
    };
    let (docs, tests) = (files(root, "docs", "md").concat(), files(root, "lrgen/tests/suite", "rs").concat());
    let examples = between(&docs, "\n```lrg", "```");
    let mut all: Vec<_> = examples.iter().filter_map(|block| Some(block.split_once('\n')?.1.to_owned())).collect();
    all.extend(between(&tests, "r#\"", "\"#"));
    all.extend(between(&tests, "r####\"", "\"####"));
    all.extend(between(&tests, "(\"", ";\"").iter().map(|text| text.replace("\\n", "\n").replace("\\\"", "\"") + ";"));
    all.retain(|text| text.contains(':') && text.len() < 2000);
    all
}

fn files(root: &Path, folder: &str, extension: &str) -> Vec<String> {
    let mut paths: Vec<_> = root.join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}
