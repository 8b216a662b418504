//! A text in any chunks gives what it gives whole.

use std::sync::LazyLock;

use lrrt::{Parser, Stream, Table, Tree, TreeBuilder, WarmUp};

use super::seeds;

const LONGEST_AMBIGUOUS: usize = 60;

/// The shipped tables, and then the small ones that have a lexer.
static TABLES: LazyLock<Vec<Table>> = LazyLock::new(|| {
    let shipped: [&[u8]; 4] = [
        include_bytes!("../../tables/lua.lrt"),
        include_bytes!("../../tables/json.lrt"),
        include_bytes!("../../tables/python.lrt"),
        include_bytes!("../../tables/toml.lrt"),
    ];
    let small = seeds::SMALL_TABLES.iter().chain(&*seeds::PACKED_TABLES).chain(&*seeds::GENERAL_TABLES);
    let all = shipped.into_iter().chain(small.map(lrgen::Built::bytes)).map(|bytes| Table::from_bytes(bytes).unwrap());
    all.filter(|table| table.has_lexer() && !table.is_scannerless()).collect()
});

/// The first byte picks a table, the second gives the lengths of the chunks, and the rest is text.
pub fn run(input: &[u8]) {
    let [table, lengths, text @ ..] = input else { return };
    let table = &TABLES[usize::from(*table) % TABLES.len()];
    // A forest may be cubic, and each `status` copies it.
    let text = if table.is_general() { &text[..text.len().min(LONGEST_AMBIGUOUS)] } else { text };
    let (mut parser, mut builder) = (Parser::general(table), TreeBuilder::new(table).keep_trivia());
    let wanted = parser.parse(text, &mut builder).map(|()| shape(&builder.finish()));
    if lengths & 0x80 != 0 {
        parser.set_warm_up(WarmUp::AtOnce);
    }
    let (mut stream, mut rest) = (Stream::new(parser), text);
    let mut lengths = [lengths & 0x7, 1 + (lengths >> 3 & 0xF)].into_iter().cycle();
    let mut chunks = std::iter::from_fn(|| {
        rest.split_off(..usize::from(lengths.next()?).min(rest.len())).filter(|own| !own.is_empty() || !rest.is_empty())
    });
    let fed = chunks.try_for_each(|chunk| stream.feed(chunk, &mut builder).map(|()| _ = stream.status()));
    let found = fed.and_then(|()| stream.finish(&mut builder)).map(|()| shape(&builder.finish()));
    assert_eq!(
        found.map_err(|error| (error.kind(), error.span())),
        wanted.map_err(|error| (error.kind(), error.span()))
    );
}

fn shape(tree: &Tree) -> Vec<(u32, usize, usize)> {
    let nodes = tree.postorder().map(|node| (node.kind().0, node.span().start, node.span().end));
    nodes.chain(tree.tokens().map(|token| (token.kind.0, token.start, token.end))).collect()
}
