//! A parser together with its sink and a share of its table, so that it borrows nothing from the caller.
//!
//! Each kind of sink has its own copy of the parser's loops. Only the setter that calls for a sink names its copy, so
//! the linker drops those that a program cannot reach.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ptr;

use lrrt::{ForestBuilder, Kind, Parser, Repair, Start, Stream, Table, Token, TreeBuilder};

use crate::callbacks::{Callbacks, Relay};
use crate::error::Error;
use crate::forest::ForestHandle;
use crate::recovering::Recovering;
use crate::status::Status;
use crate::streaming::{Loan, Streaming};
use crate::table::Loaded;
use crate::tree::TreeHandle;

pub(crate) type NewParser = fn(&'static Table<'static>) -> Parser<'static>;
type Parse = fn(&mut Session, &[u8]) -> Result<(), Error>;

pub(crate) struct Session {
    // These borrow from `loaded`, which is declared last so that it is dropped last.
    stream: Stream<'static>,
    relay: Relay<'static>,
    /// How to parse while the relay is needed, and while it is not.
    with_callbacks: Parse,
    without_callbacks: Parse,
    /// Whether the builders hold the tree and the forest of an accepted input.
    has_tree: bool,
    has_forest: bool,
    /// Whether a chunk failed. The stream itself does not know, if a callback stopped it at the chunk's last trivia.
    feed_has_failed: bool,
    loaded: Arc<Loaded>,
}

impl Session {
    #[inline(always)]
    pub(crate) fn new(loaded: Arc<Loaded>, new_parser: NewParser) -> Self {
        // SAFETY: the table does not move with the `Arc`, which outlives the two fields that get this reference.
        // No method lends it for longer than `self`, except to a forest that shares the `Arc`.
        let table = unsafe { &*ptr::from_ref(loaded.table()).cast::<Table<'static>>() };
        let parser = new_parser(table);
        Session {
            relay: Relay::new(parser.table()),
            stream: Stream::new(parser),
            with_callbacks: Self::recognize,
            without_callbacks: Self::recognize,
            has_tree: false,
            has_forest: false,
            feed_has_failed: false,
            loaded,
        }
    }

    pub(crate) fn parser(&self) -> &Parser<'_> {
        self.stream.parser()
    }

    pub(crate) fn callbacks(&mut self) -> &mut Callbacks {
        self.with_callbacks = Self::call_back;
        &mut self.relay.callbacks
    }

    pub(crate) fn reset(&mut self) {
        self.stream.reset();
        self.set_accepted(false);
    }

    fn set_accepted(&mut self, is_accepted: bool) {
        (self.has_tree, self.has_forest, self.feed_has_failed) = (is_accepted, is_accepted, false);
    }

    pub(crate) fn set_start(&mut self, start: Start) {
        self.stream.parser_mut().set_start(start);
        self.reset();
    }

    pub(crate) fn set_depth_limit(&mut self, entries: usize) {
        self.stream.parser_mut().set_depth_limit(entries);
        self.reset();
    }

    pub(crate) fn find_openers(&mut self) {
        self.stream.parser_mut().find_openers();
        self.reset();
    }

    pub(crate) fn set_builds_tree(&mut self, builds_tree: bool) {
        self.relay.builder = builds_tree.then(|| TreeBuilder::new(self.stream.parser().table()));
        self.without_callbacks = Self::build_tree;
        self.reset();
    }

    pub(crate) fn set_builds_forest(&mut self, builds_forest: bool) {
        self.relay.forest = builds_forest.then(|| Box::new(ForestBuilder::new(self.stream.parser().table())) as _);
        self.with_callbacks = Self::call_back;
        self.reset();
    }

    pub(crate) fn set_forest_limit(&mut self, nodes: usize) {
        self.stream.parser_mut().set_forest_limit(nodes);
        self.reset();
    }

    pub(crate) fn parse(&mut self, text: &[u8]) -> Result<(), Error> {
        let parse = if self.relay.is_needed() { self.with_callbacks } else { self.without_callbacks };
        let result = parse(self, text);
        self.conclude(result).map_err(|error| error.located(text))
    }

    fn recognize(&mut self, text: &[u8]) -> Result<(), Error> {
        Ok(self.stream.parser_mut().recognize(text)?)
    }

    fn build_tree(&mut self, text: &[u8]) -> Result<(), Error> {
        match &mut self.relay.builder {
            Some(builder) => Ok(self.stream.parser_mut().parse(text, builder)?),
            None => self.recognize(text),
        }
    }

    fn call_back(&mut self, text: &[u8]) -> Result<(), Error> {
        self.stream.parser_mut().parse(text, &mut self.relay)
    }

    pub(crate) fn recover(&mut self, text: &[u8]) -> Result<Vec<Repair>, Error> {
        // A plain parse is faster, and can be tried first if no callback would hear of it.
        if !self.relay.is_needed() && (self.without_callbacks)(self, text).is_ok() {
            return self.conclude(Ok(Vec::new()));
        }
        let result = self.stream.parser_mut().recover(text, &mut Recovering(&mut self.relay));
        self.conclude(result).map_err(|error| error.located(text))
    }

    pub(crate) fn recover_tokens(&mut self, tokens: impl Iterator<Item = Token>) -> Result<Vec<Repair>, Error> {
        let result = self.stream.parser_mut().recover_tokens(tokens, &mut Recovering(&mut self.relay));
        self.conclude(result)
    }

    fn conclude<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        let result = self.relay.outcome(result);
        self.set_accepted(result.is_ok());
        result
    }

    pub(crate) fn push(&mut self, token: Token) -> Result<(), Error> {
        let result = self.stream.parser_mut().push(token, &mut self.relay);
        self.set_accepted(result.is_ok() && token.kind == Kind::END);
        result
    }

    pub(crate) fn stream(&mut self) -> &mut Stream<'static> {
        &mut self.stream
    }

    /// Takes a chunk, or with `None` the end of the text.
    pub(crate) fn feed(&mut self, chunk: Option<&[u8]>, loan: &Loan) -> Result<(), Error> {
        if self.feed_has_failed {
            return Err(Status::PARSE_AFTER_ERROR.into());
        }
        let sink = &mut Streaming { relay: &mut self.relay, loan };
        let result = match chunk {
            Some(chunk) => self.stream.feed(chunk, sink),
            None => self.stream.finish(sink),
        };
        let result = self.relay.outcome(result);
        self.set_accepted(result.is_ok() && chunk.is_none());
        self.feed_has_failed = result.is_err();
        result
    }

    pub(crate) fn progress(&self) -> lrrt::Status {
        if self.feed_has_failed { lrrt::Status::Wrong } else { self.stream.status() }
    }

    pub(crate) fn take_tree(&mut self) -> Result<TreeHandle, Status> {
        let has_tree = core::mem::take(&mut self.has_tree);
        let builder = self.relay.builder.as_mut().filter(|_| has_tree).ok_or(Status::NO_TREE)?;
        Ok(TreeHandle::new(&builder.finish()))
    }

    pub(crate) fn take_forest(&mut self) -> Result<ForestHandle, Status> {
        let has_forest = core::mem::take(&mut self.has_forest);
        let forest = self.relay.forest.as_mut().filter(|_| has_forest).and_then(|builder| builder.forest());
        Ok(ForestHandle::new(forest.ok_or(Status::NO_TREE)?, Arc::clone(&self.loaded)))
    }
}
