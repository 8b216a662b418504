//! lrrt as a contender. Each has a `Table` of its own, so that none profits from another's passes.

use std::hint::black_box;

use lrrt::{Kind, Parser, Table, Token};

use crate::race::Contender;
use crate::tables::Variant;

/// Parses one input, and says whether the result was right.
pub type Work<T> = fn(&mut Parser<'_>, &[T]) -> bool;

pub fn recognize(parser: &mut Parser<'_>, text: &[u8]) -> bool {
    parser.recognize(text).is_ok()
}

pub fn tree(parser: &mut Parser<'_>, text: &[u8]) -> bool {
    black_box(parser.parse_tree(text)).is_ok()
}

pub fn tokens(parser: &mut Parser<'_>, kinds: &[u16]) -> bool {
    parser.parse_tokens(kinds.iter().map(|&kind| Token::new(Kind(kind.into()), 0..0)), &mut ()).is_ok()
}

/// One contender that keeps its table and parser from pass to pass, and one that loads and makes them for each.
pub fn warm_and_first<T: Clone + 'static>(
    language: &str,
    variant: Variant,
    inputs: &[Vec<T>],
    work: Work<T>,
) -> [Contender<'static>; 2] {
    let bytes = variant.bytes(language);
    let load = || Table::from_bytes(bytes).expect("the table loads");
    let mut parser = Parser::new(Box::leak(Box::new(load())));
    let warm = Contender::each(variant.label(), inputs.to_vec(), move |input| work(&mut parser, input));
    let inputs = inputs.to_vec();
    let first_pass = move || {
        let table = load();
        let mut parser = Parser::new(&table);
        inputs.iter().all(|input| work(&mut parser, input))
    };
    [warm, Contender::new(format!("{}, first pass", variant.label()), first_pass)]
}
