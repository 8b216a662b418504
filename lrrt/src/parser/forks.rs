//! Where the plain loops hand over to a general parser, and take over again.
//!
//! While stacks disagree, tokens wait as they do for more lookahead, so every loop and source serves both. The graph is
//! behind a trait, so that only programs which ask for it link it.

use alloc::boxed::Box;
use core::panic::UnwindSafe;

use super::overlay::Overlay;
use crate::derivations::Derivations;
use crate::{ErrorKind, Kind, Production, Sink, Table, Token};

pub(crate) trait Stacks: Send + UnwindSafe {
    fn duplicate(&self) -> Box<dyn Stacks>;

    fn set_limit(&mut self, nodes: usize);

    fn expects(&self, place: Place<'_>, token: Kind) -> bool;

    /// It gives nothing while the stacks still disagree. If it refuses the token, they are as they were.
    fn take(&mut self, place: Place<'_>, token: Kind, depth_limit: usize) -> Result<Option<Agreement<'_>>, ErrorKind>;

    /// Parses a scannerless table's text up to the next agreement, from its beginning if there is a `start`. Also gives
    /// the tokens that the events name.
    #[cfg(feature = "scannerless")]
    fn read(
        &mut self,
        reading: Reading<'_>,
        start: Option<crate::Start>,
    ) -> Result<(Agreement<'_>, &[Token]), crate::ParseError>;

    #[cfg(all(feature = "scannerless", feature = "recovery"))]
    fn mending(&mut self) -> &mut dyn super::mending::Mending;

    #[cfg(feature = "recovery")]
    fn some_stacks(&self, most: usize) -> alloc::vec::Vec<Overlay>;
}

/// What a scannerless parse is given.
#[cfg(feature = "scannerless")]
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) text: &'a [u8],
    pub(crate) depth_limit: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) slots: &'a [u32],
    /// The plain stack after the token's reductions up to its fork, if the stacks agreed before it.
    pub(crate) fork: Option<&'a Overlay>,
}

#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// Of the token with this index among those since the fork.
    Shift(u32),
    Reduce(Production, u32),
}

pub(crate) struct Agreement<'a> {
    /// The stack that is left, unless the input is accepted.
    pub(crate) stack: Option<&'a Overlay>,
    pub(crate) events: &'a [Event],
    /// All the derivations, if those events are not the only way.
    pub(crate) choices: Option<&'a Derivations>,
}

impl Agreement<'_> {
    pub(super) fn tell<S: Sink>(&self, tokens: &[Token], sink: &mut S) -> Result<(), S::Error> {
        if self.choices.is_some() {
            sink.choices(self.choices)?;
        }
        for &event in self.events {
            match event {
                Event::Reduce(production, length) => sink.reduce(production, length as usize)?,
                Event::Shift(index) => tokens.get(index as usize).map_or(Ok(()), |&token| sink.shift(token))?,
            }
        }
        if self.choices.is_some() { sink.choices(None) } else { Ok(()) }
    }
}
