//! A table's file, mapped on Unix without `std`.

use core::ffi::{CStr, c_int, c_void};
use core::mem::MaybeUninit;
use core::{ptr, slice};

use lrrt::{LoadError, Table};

use crate::error::Error;
use crate::status::Status;
use crate::text::Plain;

pub(crate) struct Mapped {
    // Borrows from `_mapping`, and is lent out for no longer than `self`.
    table: Table<'static>,
    _mapping: Mapping,
}

impl Mapped {
    pub(crate) fn open(path: &CStr) -> Result<Self, Error> {
        // SAFETY: the path ends in NUL.
        let file = unsafe { libc::open(path.as_ptr(), libc::O_RDONLY | libc::O_CLOEXEC) };
        if file < 0 {
            return Err(last_failure());
        }
        let mapping = Mapping::new(file);
        // SAFETY: the file was opened above, and a mapping outlasts it.
        unsafe { libc::close(file) };
        let mapping = mapping?;
        // SAFETY: the bytes stay until `self` drops the mapping. The header has the caller leave the file alone.
        let bytes = unsafe { slice::from_raw_parts(mapping.start.cast(), mapping.length) };
        Ok(Mapped { table: Table::from_bytes(bytes)?, _mapping: mapping })
    }

    pub(crate) fn table(&self) -> &Table<'_> {
        &self.table
    }
}

struct Mapping {
    start: *mut c_void,
    length: usize,
}

// SAFETY: the bytes are only read, and any thread may unmap them.
unsafe impl Send for Mapping {}
// SAFETY: as above.
unsafe impl Sync for Mapping {}

impl Mapping {
    fn new(file: c_int) -> Result<Self, Error> {
        let length = length_of(file)?;
        if length == 0 {
            return Err(LoadError::Empty.into());
        }
        // SAFETY: the system chooses the place, so no memory in use is replaced.
        let start = unsafe { libc::mmap(ptr::null_mut(), length, libc::PROT_READ, libc::MAP_SHARED, file, 0) };
        if start == libc::MAP_FAILED { Err(last_failure()) } else { Ok(Mapping { start, length }) }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is what `new` mapped, and the table that borrowed it is gone.
        unsafe { libc::munmap(self.start, self.length) };
    }
}

fn length_of(file: c_int) -> Result<usize, Error> {
    let mut facts = MaybeUninit::uninit();
    // SAFETY: there is room for the answer.
    if unsafe { libc::fstat(file, facts.as_mut_ptr()) } != 0 {
        return Err(last_failure());
    }
    // SAFETY: the call succeeded, so it wrote the answer.
    let facts = unsafe { facts.assume_init_ref() };
    if facts.st_mode & libc::S_IFMT == libc::S_IFDIR {
        return Err(failure(libc::EISDIR));
    }
    isize::try_from(facts.st_size).map(isize::unsigned_abs).map_err(|_| failure(libc::EFBIG))
}

fn last_failure() -> Error {
    failure(errno::errno().0)
}

fn failure(code: c_int) -> Error {
    let mut words = [0u8; 128];
    // SAFETY: the length is within the buffer.
    unsafe { libc::strerror_r(code, words.as_mut_ptr().cast(), words.len() - 1) };
    // SAFETY: the buffer's last byte is still NUL.
    let words = unsafe { CStr::from_ptr(words.as_ptr().cast()) };
    // Another locale's words may not be UTF-8.
    match words.to_str() {
        Ok(words) if !words.is_empty() => Error::new(Status::LOAD_IO, &Plain(words)),
        _ => Status::LOAD_IO.into(),
    }
}
