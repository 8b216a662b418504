//! An LR parser generator: the behaviour of canonical LR(1), in binary tables smaller than LALR's.
//!
//! ```
//! let grammar = lrgen::Grammar::from_source("sum.lrg", r#"
//!     NUM = /[0-9]+/;
//!     sum : NUM > %left sum "+" sum -> Add ;
//! "#)?;
//! let built = grammar.build()?;
//! let table = built.table();
//! let tree = lrrt::Parser::new(&table).parse_tree("1+2+3")?;
//! assert_eq!(tree.root().name(), "Add");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

// The wings, from the bottom up. Each uses only those before it; `docs/architecture.md` draws them.
mod base;

mod read;

mod lower;

mod construct;

mod explain;
mod table;

mod grammar;
mod options;
mod pipeline;

mod analyse;
mod emit;
mod phrases;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use analyse::classify::{Classification, LrClass};
pub use analyse::lalr_difference::LalrDifference;
pub use base::diagnostic::{Diagnostic, Diagnostics, Severity};
pub use base::limits::Limits;
pub use construct::Method;
pub use emit::bindings::BuildScript;
pub use emit::transform::{Form, Transformed};
pub use grammar::{Built, Grammar};
pub use options::Options;
pub use phrases::operators::{Associativity, Operator};
pub use phrases::{Language, Loss, Match, Pattern, Rewritten, Template};
pub use read::Lookup;
pub use table::{Optimize, Statistics, Training};
