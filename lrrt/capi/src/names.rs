//! Copies of a table's names that end in NUL. Each is made when first asked for, so opening a table copies none.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::c_char;

use once_cell::race::OnceBox;

use crate::status::Status;
use crate::text::{CText, Plain};

pub(crate) struct Names {
    count: u32,
    copies: OnceBox<Vec<OnceBox<CText>>>,
}

impl Names {
    pub(crate) fn new(count: u32) -> Self {
        Names { count, copies: OnceBox::new() }
    }

    pub(crate) fn count(&self) -> u32 {
        self.count
    }

    /// The copy of `name`, which has this number. It lasts as long as `self`.
    pub(crate) fn get(&self, number: u32, name: &str) -> Result<*const c_char, Status> {
        let copies = self.copies.get_or_init(|| Box::new((0..self.count).map(|_| OnceBox::new()).collect()));
        let copy = copies.get(number as usize).ok_or(Status::INVALID_ARGUMENT)?;
        Ok(copy.get_or_init(|| Box::new(CText::new(&Plain(name)))).as_ptr())
    }
}
