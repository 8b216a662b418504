//! The C library. `include/lrrt.h` is its reference, and states what every function here assumes of its caller.
//!
//! Nothing is public to Rust, which uses `lrrt` itself.

#![no_std]

extern crate alloc;
#[cfg(any(test, panic = "unwind", not(unix)))]
extern crate std;

#[cfg(all(unix, panic = "abort", not(test)))]
lrrt::without_std! {
    mod bare;
}
// `rustfmt` does not look inside the macro.
#[cfg(false)]
mod bare;
mod boundary;
mod callbacks;
mod error;
mod feed;
mod forest;
#[cfg(unix)]
mod mapped;
#[cfg(not(unix))]
#[path = "mapped_by_std.rs"]
mod mapped;
mod names;
mod parser;
mod recovering;
mod repairs;
mod session;
mod status;
mod streaming;
mod table;
mod text;
mod token;
mod tree;

/// `LRRT_NONE`: no kind, no field or no node.
const NONE: u32 = u32::MAX;
