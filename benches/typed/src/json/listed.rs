//! Our actions for the project's own `json.lrg`, which are given each list as a `Vec`.

use std::convert::Infallible;

use lrrt::Parser;
use lrrt::typed::Lexeme;

use super::Summary;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub use generated::table;

pub fn evaluate(parser: &mut Parser<'_>, text: &str) -> Option<Summary> {
    generated::parse_value(parser, text, &mut Summing).ok()
}

struct Summing;

impl<'s> generated::Actions<'s> for Summing {
    type Error = Infallible;
    type Value = Summary;
    type Member = Summary;

    fn object(&mut self, members: Vec<Summary>) -> Result<Summary, Infallible> {
        Ok(members.into_iter().fold(Summary::NOTHING, Summary::beside).enclosed())
    }

    fn array(&mut self, items: Vec<Summary>) -> Result<Summary, Infallible> {
        Ok(items.into_iter().fold(Summary::NOTHING, Summary::beside).enclosed())
    }

    fn string(&mut self, string: Lexeme<'s>) -> Result<Summary, Infallible> {
        Ok(Summary::SCALAR.with_string(string.text.len() as u32))
    }

    fn number(&mut self, _: Lexeme<'s>) -> Result<Summary, Infallible> {
        Ok(Summary::SCALAR)
    }

    fn true_(&mut self) -> Result<Summary, Infallible> {
        Ok(Summary::SCALAR)
    }

    fn false_(&mut self) -> Result<Summary, Infallible> {
        Ok(Summary::SCALAR)
    }

    fn null(&mut self) -> Result<Summary, Infallible> {
        Ok(Summary::SCALAR)
    }

    fn member(&mut self, key: Lexeme<'s>, value: Summary) -> Result<Summary, Infallible> {
        Ok(value.with_string(key.text.len() as u32))
    }
}
