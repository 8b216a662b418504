//! A table's file, mapped by `std` where the system is not Unix.

use core::ffi::CStr;

use lrrt::{MappedTable, OpenError, Table};

use crate::error::Error;
use crate::status::Status;

pub(crate) struct Mapped(MappedTable);

impl Mapped {
    pub(crate) fn open(path: &CStr) -> Result<Self, Error> {
        let path = path.to_str().map_err(|_| Status::INVALID_ARGUMENT)?;
        MappedTable::open(path).map(Mapped).map_err(|cause| match cause {
            OpenError::Load(refusal) => refusal.into(),
            OpenError::Io(_) => Error::new(Status::LOAD_IO, &cause),
            _ => Error::new(Status::LOAD_OTHER, &cause),
        })
    }

    pub(crate) fn table(&self) -> &Table<'_> {
        self.0.table()
    }
}
