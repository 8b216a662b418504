//! SDF2.

mod notation;
mod properties;
