//! SDF2.

mod notation;
mod phrases;
mod properties;
mod recovery;
mod tools;
