//! The released runtime as a contender, with its own tables. `released.sh` takes both out of git.
//!
//! Where the commit is missing, there is no such contender, and standard error says so.

use std::hint::black_box;
use std::path::PathBuf;
use std::sync::Once;

use lrrt_released::{Parser, Table};

use crate::corpus;
use crate::race::Contender;

pub const NAME: &str = "lrrt at 693c8ef";

pub fn table_path(language: &str) -> Option<PathBuf> {
    static WARNING: Once = Once::new();
    let path = corpus::project().join(format!("target/released/tables/{language}.lrt"));
    if !path.exists() {
        WARNING.call_once(|| eprintln!("There are no rows for {NAME}; `make peers` says why."));
        return None;
    }
    Some(path)
}

pub fn recognize(language: &str, texts: &[Vec<u8>]) -> Option<Contender<'static>> {
    let mut parser = Parser::new(table(language)?);
    Some(Contender::each(NAME, texts.to_vec(), move |text| parser.recognize(text).is_ok()))
}

pub fn recognize_with_new_parsers(language: &str, texts: &[Vec<u8>]) -> Option<Contender<'static>> {
    let table = table(language)?;
    Some(Contender::each(NAME, texts.to_vec(), |text| Parser::new(table).recognize(text).is_ok()))
}

pub fn tree(language: &str, texts: &[Vec<u8>]) -> Option<Contender<'static>> {
    let mut parser = Parser::new(table(language)?);
    Some(Contender::each(NAME, texts.to_vec(), move |text| black_box(parser.parse_tree(text)).is_ok()))
}

/// Checks that both runtimes find the same nodes and tokens in the same places, which acceptance does not show.
pub fn assert_same_trees(language: &str, texts: &[Vec<u8>]) {
    let Some(table) = table(language) else { return };
    let file = corpus::table(language);
    let (mut now, mut then) = (lrrt::Parser::new(file.table()), Parser::new(table));
    for (index, text) in texts.iter().enumerate() {
        let ours = now.parse_tree(text).expect("the input is valid");
        let theirs = then.parse_tree(text).expect("the input is valid");
        let ours = ours.postorder().map(|node| (node.name(), node.span()));
        let theirs = theirs.postorder().map(|node| (node.name(), node.span()));
        assert!(ours.eq(theirs), "{NAME} has another tree for input {index} of {language}");
    }
}

/// It is never freed, so that a contender can hold a parser over it.
fn table(language: &str) -> Option<&'static Table<'static>> {
    let bytes = std::fs::read(table_path(language)?).expect("the table is readable").leak();
    Some(Box::leak(Box::new(Table::from_bytes(bytes).expect("the table loads"))))
}
