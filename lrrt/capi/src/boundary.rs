//! Checks the pointers that C passes.
//!
//! Rust cannot make an [`Out`] or a [`Name`]. Each is an argument from C, so it is null or as valid as the header
//! demands. A handle arrives as `Option<&T>`, or as `Option<Box<T>>` to be freed.

use alloc::boxed::Box;
use core::ffi::{CStr, c_char};
use core::ptr;

use crate::status::Status;

/// Where a result goes. It is no `&mut`, because it may be uninitialised or the same as another.
#[repr(transparent)]
pub(crate) struct Out<T>(*mut T);

/// An [`Out`] that is not null.
pub(crate) struct Slot<T>(*mut T);

impl<T: Copy> Out<T> {
    pub(crate) fn required(&self) -> Result<Slot<T>, Status> {
        if self.0.is_null() { Err(Status::NULL_ARGUMENT) } else { Ok(Slot(self.0)) }
    }
}

impl<T> Out<*mut T> {
    /// For a handle, which is null unless the call succeeds.
    pub(crate) fn cleared(&self) -> Result<Slot<*mut T>, Status> {
        self.required().inspect(|slot| slot.set(ptr::null_mut()))
    }
}

impl<T: Copy> Slot<T> {
    pub(crate) fn set(&self, value: T) {
        // SAFETY: the pointer is not null, so the caller gave it to be written.
        unsafe { self.0.write(value) }
    }
}

impl<T> Slot<*mut T> {
    /// Makes the caller the owner of `value`.
    pub(crate) fn give(&self, value: T) {
        self.set(Box::into_raw(Box::new(value)));
    }
}

/// A string that ends in NUL.
#[repr(transparent)]
pub(crate) struct Name(*const c_char);

impl Name {
    pub(crate) fn get(&self) -> Result<&CStr, Status> {
        if self.0.is_null() {
            return Err(Status::NULL_ARGUMENT);
        }
        // SAFETY: the pointer is not null, so the caller gave a string that outlasts the call.
        Ok(unsafe { CStr::from_ptr(self.0) })
    }

    /// Looks the name up. A table's names are UTF-8, so no other is found.
    pub(crate) fn find<T>(&self, search: impl FnOnce(&str) -> Option<T>) -> Result<T, Status> {
        self.get()?.to_str().ok().and_then(search).ok_or(Status::NOT_FOUND)
    }
}

pub(crate) fn required<T>(handle: Option<&T>) -> Result<&T, Status> {
    handle.ok_or(Status::NULL_ARGUMENT)
}

/// # Safety
///
/// Unless it is null, `data` points to `length` items that stay unchanged for `'a`.
pub(crate) unsafe fn items<'a, T>(data: *const T, length: usize) -> Result<&'a [T], Status> {
    match length {
        0 => Ok(&[]),
        _ if data.is_null() => Err(Status::NULL_ARGUMENT),
        _ if length > isize::MAX.unsigned_abs() / size_of::<T>() => Err(Status::INVALID_ARGUMENT),
        // SAFETY: the pointer is not null and the length is one that a slice can have. The caller promises the rest.
        _ => Ok(unsafe { core::slice::from_raw_parts(data, length) }),
    }
}

/// Runs a function's body.
pub(crate) fn guard(body: impl FnOnce() -> Result<(), Status>) -> Status {
    body().err().unwrap_or(Status::OK)
}

/// Runs the body of a function that has one result.
pub(crate) fn answer<T: Copy>(out: Out<T>, body: impl FnOnce() -> Result<T, Status>) -> Status {
    guard(|| {
        out.required()?.set(body()?);
        Ok(())
    })
}

/// Runs the body of a function that has two results, and writes both or neither.
pub(crate) fn answer_both<A: Copy, B: Copy>(
    first: Out<A>,
    second: Out<B>,
    body: impl FnOnce() -> Result<(A, B), Status>,
) -> Status {
    guard(|| {
        let (first, second, values) = (first.required()?, second.required()?, body()?);
        first.set(values.0);
        second.set(values.1);
        Ok(())
    })
}
