//! `lrrt_repairs`: the errors that a parse recovered from, and what was done about each.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::c_char;
use core::ptr;

use lrrt::{Edit, Repair};

use crate::NONE;
use crate::boundary::{Out, answer, answer_both, required};
use crate::error::Error;
use crate::status::Status;
use crate::text::CText;
use crate::token::CToken;

pub(crate) struct Repairs(Vec<Entry>);

struct Entry {
    error: Error,
    text: CText,
    edits: Vec<CEdit>,
}

/// `lrrt_edit`.
#[repr(C)]
struct CEdit {
    action: i32,
    token: CToken,
}

const OTHER: i32 = 0;
const INSERT: i32 = 1;
const DELETE: i32 = 2;
const GIVE_UP: i32 = 3;

impl CEdit {
    fn new(edit: &Edit) -> Self {
        let no_token = CToken { kind: NONE, start: 0, end: 0 };
        match *edit {
            Edit::Insert(token) => CEdit { action: INSERT, token: token.into() },
            Edit::Delete(token) => CEdit { action: DELETE, token: token.into() },
            Edit::GiveUp => CEdit { action: GIVE_UP, token: no_token },
            _ => CEdit { action: OTHER, token: no_token },
        }
    }
}

impl Repairs {
    pub(crate) fn new(repairs: &[Repair]) -> Self {
        let entry = |repair: &Repair| Entry {
            error: repair.error().into(),
            text: CText::new(repair),
            edits: repair.edits().iter().map(CEdit::new).collect(),
        };
        Repairs(repairs.iter().map(entry).collect())
    }
}

fn entry(repairs: Option<&Repairs>, index: usize) -> Result<&Entry, Status> {
    required(repairs)?.0.get(index).ok_or(Status::INVALID_ARGUMENT)
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_repairs_free(repairs: Option<Box<Repairs>>) {
    drop(repairs);
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_repairs_count(repairs: Option<&Repairs>, count: Out<usize>) -> Status {
    answer(count, || Ok(required(repairs)?.0.len()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_repairs_error(repairs: Option<&Repairs>, index: usize, error: Out<*const Error>) -> Status {
    answer(error, || Ok(ptr::from_ref(&entry(repairs, index)?.error)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_repairs_text(repairs: Option<&Repairs>, index: usize, text: Out<*const c_char>) -> Status {
    answer(text, || Ok(entry(repairs, index)?.text.as_ptr()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_repairs_edits(
    repairs: Option<&Repairs>,
    index: usize,
    edits: Out<*const CEdit>,
    count: Out<usize>,
) -> Status {
    answer_both(edits, count, || entry(repairs, index).map(|entry| (entry.edits.as_ptr(), entry.edits.len())))
}
