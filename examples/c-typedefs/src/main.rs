//! Parses files of preprocessed C11 or GNU C, and prints for each the size of its tree or its error.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use c_typedefs::Typedefs;
use lrrt::{Parser, Table, TreeBuilder};

static TABLE: &[u8] = include_bytes!("../../../tables/c11.lrt");

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: c-typedefs FILE...");
        return ExitCode::from(2);
    }
    let table = Table::from_bytes(TABLE).expect("the embedded table is valid");
    let mut parser = Parser::new(&table);
    let mut sink = (TreeBuilder::new(&table), Typedefs::new(&table));
    let mut status = 0;
    for path in &paths {
        let (code, report) = match std::fs::read(path).map(|text| parser.parse(text, &mut sink)) {
            Ok(Ok(())) => (0, format!(" {} nodes", sink.0.finish().node_count())),
            Ok(Err(error)) => (1, error.to_string()),
            Err(error) => (2, format!(" {error}")),
        };
        status = status.max(code);
        if writeln!(io::stdout(), "{}:{report}", path.display()).is_err() {
            return ExitCode::from(2);
        }
    }
    ExitCode::from(status)
}
