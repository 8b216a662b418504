//! Goes on after a syntax error, with no help from the grammar.
//!
//! An unfinished string is [closed](quotes), a misspelled keyword is [respelled](keywords), and an input that is cut short
//! is [completed](completion). For any other error, the cheapest repair by insertion and deletion is [searched](search)
//! for; if there is none within the budget, tokens are skipped until one fits. A yacc grammar that uses `error` recovers
//! [as yacc does](yacc) instead.

mod brackets;
mod completion;
#[cfg(feature = "general")]
mod forking;
mod input;
mod keywords;
mod lanes;
mod marking;
mod quotes;
mod repair;
mod report;
#[cfg(feature = "scannerless")]
mod scannerless;
mod search;
mod session;
mod spelling;
mod trial;
mod yacc;

use alloc::vec::Vec;

use input::{Lexed, Listed};
pub use repair::{Edit, Repair};
use session::Session;

use crate::parser::source::Text;
use crate::{ErrorKind, ParseError, Parser, Sink, Token, Tree, TreeBuilder};

impl<'t> Parser<'t> {
    /// Parses `text` to a tree whatever syntax errors it has, and gives each with its repair. Inserted tokens are
    /// [missing](crate::Node::is_missing), and what was set aside is [skipped](crate::Node::is_skipped).
    ///
    /// Valid text takes the same path as [`parse_tree`](Self::parse_tree). `Err` is for what no repair helps, such as
    /// a limit.
    pub fn recover_tree(&mut self, text: impl AsRef<[u8]>) -> Result<(Tree<'t>, Vec<Repair>), ParseError> {
        let mut builder = TreeBuilder::new(self.table());
        let find_opener = self.find_opener.take();
        let first_try = self.parse(text.as_ref(), &mut builder);
        self.find_opener = find_opener;
        let repairs = match first_try {
            Ok(()) => Vec::new(),
            Err(_) => self.recover(text, &mut builder)?,
        };
        Ok((builder.finish(), repairs))
    }

    /// As [`parse`](Self::parse), but goes on after errors, and tells `sink` what is missing and skipped.
    ///
    /// A sink cannot take back a reduction, so each token is checked before it is used, which about halves the speed.
    /// Where a sink can start again, try `parse` first, as [`recover_tree`](Self::recover_tree) does.
    pub fn recover<S: Sink>(&mut self, text: impl AsRef<[u8]>, sink: &mut S) -> Result<Vec<Repair>, S::Error> {
        #[cfg(feature = "scannerless")]
        if self.table().is_scannerless() {
            return self.recover_scannerless(text.as_ref(), sink);
        }
        let dfa = self.table().dfa.as_ref().ok_or_else(|| ParseError::new(ErrorKind::NoLexer, 0..0))?;
        let input = Lexed::new(Text::new(dfa, &mut self.scanner, text.as_ref()));
        Session::new(&mut self.driver, input, Some(text.as_ref()), sink).run()
    }

    /// As [`recover`](Self::recover), for the caller's tokens.
    pub fn recover_tokens<S: Sink>(
        &mut self,
        tokens: impl IntoIterator<Item = Token>,
        sink: &mut S,
    ) -> Result<Vec<Repair>, S::Error> {
        Session::new(&mut self.driver, Listed::new(tokens.into_iter()), None, sink).run()
    }
}
