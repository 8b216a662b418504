//! Real input, which `corpus.sh` unpacks under `target/corpus`.

use std::path::{Path, PathBuf};

use c_typedefs::Typedefs;
use criterion::Throughput;
use lrrt::{MappedTable, ParseError, Parser, Sink, Table, Token};

const STATEMENTS_IN_A_FILE: usize = 500;

/// The root of the repository.
pub fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// One of the project's prebuilt tables.
pub fn table(language: &str) -> MappedTable {
    MappedTable::open(project().join(format!("tables/{language}.lrt"))).expect("the table opens")
}

/// The contents of every file of `language`, in the order of their names.
pub fn files(language: &str) -> Vec<Vec<u8>> {
    let folder = std::fs::read_dir(project().join("target/corpus").join(language)).expect("run `make corpus` first");
    let mut paths: Vec<PathBuf> = folder.map(|entry| entry.expect("the folder is readable").path()).collect();
    paths.sort();
    let files = paths.iter().map(|path| std::fs::read(path).expect("the file is readable"));
    if language == "sql" { files.flat_map(|script| split_script(&script)).collect() } else { files.collect() }
}

/// The SQL is generated as one script with a statement on each line, and training needs files to leave out.
fn split_script(script: &[u8]) -> Vec<Vec<u8>> {
    let statements: Vec<&[u8]> = script.split_inclusive(|&byte| byte == b'\n').collect();
    statements.chunks(STATEMENTS_IN_A_FILE).map(<[_]>::concat).collect()
}

/// Every second file, from the first. A table may learn from these.
pub fn for_training<T>(files: Vec<T>) -> Vec<T> {
    files.into_iter().step_by(2).collect()
}

/// The other files. In a race with a trained table, every contender gets only these.
pub fn held_out<T>(files: Vec<T>) -> Vec<T> {
    files.into_iter().skip(1).step_by(2).collect()
}

/// The [`kinds`] of `language`, with C's typedef names and SQL's soft keywords settled.
pub fn settled_kinds(language: &str) -> Vec<Vec<u16>> {
    let file = table(language);
    let table = file.table();
    if language == "c11" { kinds(language, table, Typedefs::new(table)) } else { kinds(language, table, ()) }
}

/// For each file of `language`, the kinds of the tokens that the parser shifts when `hook` classifies them.
pub fn kinds(language: &str, table: &Table<'_>, hook: impl Sink<Error = ParseError>) -> Vec<Vec<u16>> {
    let mut parser = Parser::new(table);
    let mut sink = (Shifts(Vec::new()), hook);
    let record = |text| {
        parser.parse(text, &mut sink).expect("the corpus is valid");
        std::mem::take(&mut sink.0.0)
    };
    files(language).into_iter().map(record).collect()
}

struct Shifts(Vec<u16>);

impl Sink for Shifts {
    type Error = ParseError;

    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        self.0.push(token.kind.0.try_into().expect("the grammar has few tokens"));
        Ok(())
    }
}

/// The size of `files` together.
pub fn bytes(files: &[Vec<u8>]) -> Throughput {
    Throughput::Bytes(files.iter().map(|text| text.len() as u64).sum())
}

/// How many tokens `files` have together.
pub fn token_count(files: &[Vec<u16>]) -> u64 {
    files.iter().map(|kinds| kinds.len() as u64).sum()
}
