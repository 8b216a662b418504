//! LALRPOP's recursive ascent over logos.

use logos::Logos;

use super::{Variables, number, slot};

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/calc_lalrpop.rs"
);

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \n]+")]
pub enum Token {
    #[token("(")]
    Lparen,
    #[token(")")]
    Rparen,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[regex("[0-9]+", |lexer| number(lexer.slice()))]
    Num(u32),
    #[regex("[a-z][a-z0-9_]*", |lexer| slot(lexer.slice()))]
    Id(u8),
}

pub fn evaluate(text: &str) -> Option<Variables> {
    let mut variables = Variables::default();
    parser::ProgramParser::new().parse(&mut variables, Token::lexer(text)).ok().map(|()| variables)
}
