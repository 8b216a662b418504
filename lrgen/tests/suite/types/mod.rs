//! Types choose the tree.

mod examples;
mod properties;
