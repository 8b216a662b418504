//! Another Rust library, with `std`, that a program may link beside this one.

/// Allocates, panics and catches the panic. Gives 1 if all of that works.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches_a_panic() -> i32 {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(String::from("caught")))).is_err().into()
}
