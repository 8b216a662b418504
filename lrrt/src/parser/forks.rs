//! Where the plain loops hand over to a general parser, and take over again.
//!
//! While stacks disagree, tokens wait as they do for more lookahead, so every loop and source serves both. The graph is
//! behind a trait, so that only programs which ask for it link it.

use alloc::boxed::Box;
use core::panic::UnwindSafe;

#[cfg(feature = "scannerless")]
pub(crate) use super::agreement::Reading;
pub(crate) use super::agreement::{Agreement, Event};
use super::overlay::Overlay;
use crate::{ErrorKind, Kind, Table};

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
    ) -> Result<(Agreement<'_>, &[crate::Token]), crate::ParseError>;

    #[cfg(all(feature = "scannerless", feature = "recovery"))]
    fn mending(&mut self) -> &mut dyn super::mending::Mending;

    #[cfg(feature = "recovery")]
    fn some_stacks(&self, most: usize) -> alloc::vec::Vec<Overlay>;
}

#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) slots: &'a [u32],
    /// The plain stack after the token's reductions up to its fork, if the stacks agreed before it.
    pub(crate) fork: Option<&'a Overlay>,
}
