//! Our actions for `calc.lrg`.

use std::convert::Infallible;

use lrrt::Parser;
use lrrt::typed::Lexeme;

use super::{Variables, divide, number, slot};

mod generated {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

pub use generated::table;

pub fn evaluate(parser: &mut Parser<'_>, text: &str) -> Option<Variables> {
    let mut machine = Machine(Variables::default());
    generated::parse_program(parser, text, &mut machine).ok().map(|()| machine.0)
}

struct Machine(Variables);

impl<'s> generated::Actions<'s> for Machine {
    type Error = Infallible;
    type Program = ();
    type Expr = u32;

    fn begin(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn assign(&mut self, (): (), name: Lexeme<'s>, value: u32) -> Result<(), Infallible> {
        self.0[usize::from(slot(name.text))] = value;
        Ok(())
    }

    fn num(&mut self, num: Lexeme<'s>) -> Result<u32, Infallible> {
        Ok(number(num.text))
    }

    fn var(&mut self, name: Lexeme<'s>) -> Result<u32, Infallible> {
        Ok(self.0[usize::from(slot(name.text))])
    }

    fn neg(&mut self, operand: u32) -> Result<u32, Infallible> {
        Ok(operand.wrapping_neg())
    }

    fn mul(&mut self, left: u32, right: u32) -> Result<u32, Infallible> {
        Ok(left.wrapping_mul(right))
    }

    fn div(&mut self, left: u32, right: u32) -> Result<u32, Infallible> {
        Ok(divide(left, right))
    }

    fn add(&mut self, left: u32, right: u32) -> Result<u32, Infallible> {
        Ok(left.wrapping_add(right))
    }

    fn sub(&mut self, left: u32, right: u32) -> Result<u32, Infallible> {
        Ok(left.wrapping_sub(right))
    }
}
