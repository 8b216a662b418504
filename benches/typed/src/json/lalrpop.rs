//! LALRPOP's recursive ascent over logos.

use logos::Logos;

use super::Summary;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/json_lalrpop.rs"
);

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token {
    #[token("{")]
    Lbrace,
    #[token("}")]
    Rbrace,
    #[token("[")]
    Lbracket,
    #[token("]")]
    Rbracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, |lexer| lexer.span().len() as u32)]
    String(u32),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?|true|false|null")]
    Scalar,
}

pub fn evaluate(text: &str) -> Option<Summary> {
    parser::ValueParser::new().parse(Token::lexer(text)).ok()
}
