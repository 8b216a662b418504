//! The bodies of the fuzz targets. Each takes any bytes, and panics only if it finds a fault.
//!
//! `lrgen`'s own tests include this file too, so it uses nothing but `lrgen` and `lrrt`.

pub mod forest;
pub mod grammar;
pub mod pattern;
pub mod recovery;
pub mod seeds;
pub mod stream;
pub mod table;

use lrrt::{Kind, Parser, Token};

/// At most one token for each choice. Most choices pick a token that is expected, so that the parse goes deep.
fn choose_tokens(parser: &mut Parser, choices: &[u8]) -> Vec<Token> {
    let kinds = parser.table().kinds().count();
    let mut tokens = Vec::new();
    parser.reset();
    for (at, &choice) in choices.iter().enumerate() {
        let mut expected = parser.expected();
        expected.retain(|&kind| kind != Kind::END);
        let kind = match usize::from(choice) {
            choice @ ..192 if !expected.is_empty() => expected[choice % expected.len()],
            choice => Kind(1 + (choice % kinds) as u32),
        };
        let token = Token::new(kind, at..at + 1);
        if parser.expects(kind) {
            let _ = parser.push(token, &mut ());
        }
        tokens.push(token);
    }
    tokens
}
