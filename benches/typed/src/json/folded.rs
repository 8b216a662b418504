//! Our actions for `json_folded.lrg`, which fold each list as the peers do.

use std::convert::Infallible;

use lrrt::Parser;
use lrrt::typed::Lexeme;

use super::Summary;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/json_folded.rs"));
}

pub use generated::table;

pub fn evaluate(parser: &mut Parser<'_>, text: &str) -> Option<Summary> {
    generated::parse_value(parser, text, &mut Summing).ok()
}

struct Summing;

impl<'s> generated::Actions<'s> for Summing {
    type Error = Infallible;
    type Value = Summary;
    type Members = Summary;
    type Items = Summary;

    fn object(&mut self, members: Summary) -> Result<Summary, Infallible> {
        Ok(members.enclosed())
    }

    fn empty_object(&mut self) -> Result<Summary, Infallible> {
        Ok(Summary::NOTHING.enclosed())
    }

    fn array(&mut self, items: Summary) -> Result<Summary, Infallible> {
        Ok(items.enclosed())
    }

    fn empty_array(&mut self) -> Result<Summary, Infallible> {
        Ok(Summary::NOTHING.enclosed())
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

    fn first_member(&mut self, key: Lexeme<'s>, value: Summary) -> Result<Summary, Infallible> {
        Ok(value.with_string(key.text.len() as u32))
    }

    fn next_member(&mut self, before: Summary, key: Lexeme<'s>, value: Summary) -> Result<Summary, Infallible> {
        Ok(before.beside(value.with_string(key.text.len() as u32)))
    }

    fn first_item(&mut self, value: Summary) -> Result<Summary, Infallible> {
        Ok(value)
    }

    fn next_item(&mut self, before: Summary, value: Summary) -> Result<Summary, Infallible> {
        Ok(before.beside(value))
    }
}
