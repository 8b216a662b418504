//! Types choose the tree.

mod examples;
mod holes;
mod inherited;
mod properties;
