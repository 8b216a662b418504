//! Generated modules compile without warnings, without `std` and without `unsafe`.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

macro_rules! generated {
    ($($name:ident)*) => {$(
        #[doc = concat!("The module for `", stringify!($name), "`.")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

generated!(shapes hollow keywords legacy ending russian accents scripts blocks readings operators tasks lua pascal);

#[cfg(test)]
mod evaluator;
#[cfg(test)]
mod general;
#[cfg(test)]
mod names;
#[cfg(test)]
mod offside;
#[cfg(test)]
mod sdf;
#[cfg(test)]
mod streams;
#[cfg(test)]
mod tests;
