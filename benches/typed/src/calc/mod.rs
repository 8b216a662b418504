//! A calculator's program, whose value is its variables at the end. The numbers are whole, so that the time is not
//! that of two libraries' ways to read a float.

pub mod lalrpop;
pub mod ours;
pub mod programs;

pub type Variables = [u32; 26];

#[inline]
fn slot(name: &str) -> u8 {
    name.as_bytes()[0] - b'a'
}

#[inline]
fn number(digits: &str) -> u32 {
    digits.bytes().fold(0, |number, digit| number.wrapping_mul(10).wrapping_add(u32::from(digit - b'0')))
}

#[inline]
fn divide(left: u32, right: u32) -> u32 {
    left.checked_div(right).unwrap_or(0)
}
