//! A forged table may parse wrongly, but must not panic or hang.

use std::hint::black_box;
use std::ops::Range;
use std::vec::Drain;

use lrrt::format::{checksum, header};
use lrrt::{
    Child, Kind, Lexer, ParseError, Parser, Repair, Step, Synthesize, Synthesizer, Table, Token, TreeBuilder, WarmUp,
};

/// `input` is a table, as long as its header says, and then a text.
pub fn run(input: &[u8]) {
    let _ = Table::from_bytes(input);
    let Some(length) = word(input, header::LENGTH) else { return };
    let (bytes, text) = input.split_at((length as usize).clamp(header::SECTION_COUNT, input.len()));
    let mut bytes = bytes.to_vec();
    repair_checksum(&mut bytes);
    match Table::from_bytes(&bytes) {
        Ok(table) => {
            use_table(&table, &text[..text.len().min(100)]);
            use_warm(&table, &text[..text.len().min(100)]);
            if table.is_general() {
                use_general(&table, &text[..text.len().min(30)]);
            }
        }
        Err(error) => drop(error.to_string()),
    }
}

/// Makes the checksum fit whatever follows the header.
pub fn repair_checksum(bytes: &mut [u8]) {
    let sum = checksum(&bytes[header::FINGERPRINT..], word(bytes, header::FEATURES).unwrap().into());
    bytes[header::CHECKSUM..header::FINGERPRINT].copy_from_slice(&sum.to_le_bytes());
}

fn word(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn use_table(table: &Table, text: &[u8]) {
    for kind in table.kinds() {
        black_box((table.name(kind), table.display_name(kind), table.rule_name(kind)));
    }
    black_box((table.token("ID"), table.field("left"), table.start("s"), lrgen::Statistics::of(table)));
    // The offside rule adds empty tokens.
    assert!(Lexer::new(table, text).nth(4 * text.len() + 4).is_none(), "the lexer makes no progress");

    let (mut parser, mut builder) = (Parser::new(table), TreeBuilder::new(table).keep_trivia());
    let mut synthesizer = Synthesizer::new(table, Count);
    if let Some(start) = table.starts().nth(text.len() % 3) {
        parser.set_start(start);
    }
    let tokens = super::choose_tokens(&mut parser, &text[..text.len().min(16)]);
    let tokens = || tokens.iter().copied();

    show(parser.parse(text, &mut builder).map(|()| Vec::new()));
    walk(&mut builder, text);
    show(parser.parse_tokens(tokens(), &mut builder).map(|()| Vec::new()));
    black_box(parser.expected());
    walk(&mut builder, text);
    show(parser.recover(text, &mut builder));
    walk(&mut builder, text);
    show(parser.recover_tokens(tokens(), &mut builder));
    walk(&mut builder, text);
    let _ = (parser.parse(text, &mut synthesizer), synthesizer.finish());
    let _ = (parser.recover_tokens(tokens(), &mut synthesizer), synthesizer.finish());
}

fn use_general(table: &Table, text: &[u8]) {
    let (mut parser, mut builder) = (Parser::general(table), TreeBuilder::new(table));
    parser.set_forest_limit(2000);
    let tokens = super::choose_tokens(&mut parser, &text[..text.len().min(12)]);
    show(parser.parse_tokens(tokens, &mut builder).map(|()| Vec::new()));
    walk(&mut builder, text);
    show(parser.recover(text, &mut builder));
    walk(&mut builder, text);
    let Ok(forest) = parser.parse_forest(text) else { return };
    black_box((forest.count().to_string(), forest.trees().take(3).count(), forest.ambiguities().len()));
    black_box(forest.tree_with_ambiguities(1000).is_ok());
    if let Err(error) = lrrt::Checker::new(table).check(&forest, text) {
        black_box(error.to_string());
    }
}

/// The warm loops trust what they have worked out from the table. The text is repeated, so that it fills lanes.
fn use_warm(table: &Table, text: &[u8]) {
    let (mut parser, mut builder) = (Parser::new(table), TreeBuilder::new(table));
    parser.set_warm_up(WarmUp::AtOnce);
    let tokens = super::choose_tokens(&mut parser, &text[..text.len().min(16)]);
    let text = text.repeat(300usize.div_ceil(text.len().max(1)));
    for _ in 0..2 {
        show(parser.parse(&text, &mut builder).map(|()| Vec::new()));
        walk(&mut builder, &text);
        show(parser.parse_tokens(tokens.iter().copied(), &mut builder).map(|()| Vec::new()));
        walk(&mut builder, &text);
    }
}

fn show(result: Result<Vec<Repair>, ParseError>) {
    black_box(match result {
        Ok(repairs) => repairs.iter().map(|repair| format!("{}: {repair}", repair.error())).collect(),
        Err(error) => error.to_string(),
    });
}

fn walk(builder: &mut TreeBuilder, text: &[u8]) {
    let tree = builder.finish();
    black_box((tree.tokens().count(), tree.postorder().count()));
    for step in tree.root().cursor().walk() {
        if let Step::Enter(node) | Step::Token(node) = step {
            black_box((node.name(), node.field_name(), node.bytes(text), node.child("left")));
        }
    }
}

struct Count;

impl Synthesize for Count {
    type Value = usize;
    type Error = ParseError;

    fn token(&mut self, _: Token) -> Result<usize, ParseError> {
        Ok(1)
    }

    fn node(&mut self, _: Kind, _: Range<usize>, children: Drain<'_, Child<usize>>) -> Result<usize, ParseError> {
        Ok(children.map(|child| child.value).sum())
    }
}
