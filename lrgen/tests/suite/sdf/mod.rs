//! SDF2.

mod notation;
mod phrases;
mod properties;
mod tools;
