//! Runs the binary tables that `lrgen` writes: a lexer, a shift-reduce parser and a flat tree.
//!
//! The crate knows nothing of grammars, precedence or conflicts; all of that was settled when the table was built.
//!
//! ```
//! use lrrt::{Parser, Table};
//!
//! // Written by `lrgen build json.lrg`.
//! let table = Table::from_bytes(include_bytes!("../json.lrt"))?;
//! let mut parser = Parser::new(&table);
//!
//! let text = "[1, true]";
//! let tree = parser.parse_tree(text)?;
//! let items = tree.root().children().filter(|child| !child.is_token());
//! assert_eq!(items.map(|item| item.text(text)).collect::<Vec<_>>(), ["1", "true"]);
//!
//! let error = parser.recognize("[1 true]").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:4: unexpected "true"; expected "," or "]""#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `recovery` adds `Parser::recover` and its kin, `general` adds `Parser::general` and `Forest`, and
//! `scannerless` lets that parser run the tables of SDF2 grammars. `types` adds `Checker`.
//! The others are on by default: `mmap` adds `MappedTable`
//! and turns on `std`, which adds `Stream::read_from`; `fast` lets a table warm up as it is used;
//! `hints` makes errors say more; and `context`, `indent` and `compact` run tables with
//! trailing context, with the offside rule and in the smallest layout.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "general")]
mod derivations;
mod error;
#[cfg(feature = "general")]
mod forest;
#[doc(hidden)]
pub mod format;
#[cfg(feature = "general")]
mod general;
#[cfg(feature = "hints")]
mod hints;
mod lexer;
mod parser;
#[cfg(feature = "recovery")]
mod recovery;
mod sink;
mod stream;
mod synthesize;
mod table;
mod token;
mod tree;
pub mod typed;
#[cfg(feature = "fast")]
mod warm;

#[cfg(feature = "general")]
pub use derivations::Derivations;
pub use error::{ErrorKind, ParseError};
#[cfg(feature = "types")]
pub use forest::types::{Checker, Type, TypeError, TypeErrorKind, Typed};
#[cfg(feature = "general")]
pub use forest::{Count, Folded, Forest, ForestBuilder, InheritReadings, Phrase, Reading, Readings, Symbol, Trees};
#[cfg(feature = "hints")]
pub use hints::Landmark;
pub use lexer::Lexer;
pub use parser::{Context, Parser};
#[cfg(feature = "recovery")]
pub use recovery::{Edit, Repair};
pub use sink::Sink;
#[cfg(feature = "std")]
pub use stream::ReadError;
pub use stream::{Status, Stream, TokenText};
pub use synthesize::{Child, Synthesize, Synthesizer};
pub use table::{LoadError, Start, Table};
#[cfg(feature = "mmap")]
pub use table::{MappedTable, OpenError};
pub use token::{Field, Kind, Position, Production, Token};
pub use tree::{Children, Cursor, Grafter, Inherit, Node, Step, Tree, TreeBuilder};
#[cfg(feature = "fast")]
pub use warm::WarmUp;

/// Keeps its items only if this crate does not link `std`, which another's choice of features may decide. For the C
/// library, and not part of the stable API.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "std"))]
macro_rules! without_std {
    ($($item:item)*) => { $($item)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "std")]
macro_rules! without_std {
    ($($item:item)*) => {};
}
