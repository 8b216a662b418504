//! The parsers that Bison generated, each compiled at `-O2` and at `-O3`.

use std::ffi::CStr;

use crate::calc::Variables;
use crate::json::Summary;

pub struct Evaluator<V>(unsafe extern "C" fn(*const u8, usize, *mut V) -> i32);

unsafe extern "C" {
    fn json_typed_o2(text: *const u8, length: usize, result: *mut Summary) -> i32;
    fn json_typed_o3(text: *const u8, length: usize, result: *mut Summary) -> i32;
    fn calc_typed_o2(text: *const u8, length: usize, result: *mut Variables) -> i32;
    fn calc_typed_o3(text: *const u8, length: usize, result: *mut Variables) -> i32;
}

pub const JSON: [(&str, Evaluator<Summary>); 2] =
    [("-O2", Evaluator(json_typed_o2)), ("-O3", Evaluator(json_typed_o3))];
pub const CALC: [(&str, Evaluator<Variables>); 2] =
    [("-O2", Evaluator(calc_typed_o2)), ("-O3", Evaluator(calc_typed_o3))];

impl<V: Default> Evaluator<V> {
    pub fn evaluate(&self, text: &CStr) -> Option<V> {
        let mut result = V::default();
        // SAFETY: the lexer stops at the NUL, and `V` has the layout of what the parser writes.
        let status = unsafe { self.0(text.as_ptr().cast(), text.count_bytes(), &mut result) };
        (status == 0).then_some(result)
    }
}
