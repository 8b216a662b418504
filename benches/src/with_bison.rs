//! Bison's parsers as contenders, one for each level of optimisation.

use peers::bison::{self, Text, TextParser, Tokens};

use crate::race::Contender;

pub fn text(lexer: &str, builds: [(&str, TextParser); 2], texts: &[Vec<u8>]) -> [Contender<'static>; 2] {
    builds.map(|(level, parser)| {
        let texts = texts.iter().map(|text| Text::new(text)).collect();
        Contender::each(&format!("Bison + {lexer}, {level}"), texts, move |text| parser.accepts(text))
    })
}

/// # Safety
///
/// The kinds must be those of our table for `language`.
pub unsafe fn tokens(language: &str, files: &[Vec<u16>]) -> [Contender<'static>; 2] {
    let builds = match language {
        "lua" => bison::LUA_TOKENS,
        "sql" => bison::SQL_TOKENS,
        "c11" => bison::C11_TOKENS,
        _ => panic!("Bison has no parser of tokens for {language}"),
    };
    builds.map(|(level, parser)| {
        let files = files.iter().map(|kinds| Tokens::new(kinds)).collect();
        // SAFETY: the parser and the table come from one grammar.
        Contender::each(&format!("Bison {level}"), files, move |tokens| unsafe { parser.accepts(tokens) })
    })
}
