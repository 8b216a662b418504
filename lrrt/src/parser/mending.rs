//! What recovery needs of a scannerless parse.
//!
//! It is a trait so that neither side links the other: a program that recovers need have no general parser, and one
//! with a general parser need have no search for repairs.

use alloc::vec::Vec;

use super::agreement::{Agreement, Reading};
use super::overlay::Overlay;
use crate::{Kind, ParseError, Start, Token};

/// A way for stuck stacks to go on: they shift some terminals at `at`, and then read the text from `resume_at`.
#[derive(Clone, Copy)]
pub(crate) struct Patch<'a> {
    pub(crate) inserted: &'a [Kind],
    pub(crate) at: usize,
    pub(crate) resume_at: usize,
}

/// The reach of a patch with which the text is accepted.
pub(crate) const ACCEPTED: usize = usize::MAX;

pub(crate) enum Progress<'a> {
    /// The sink can be told, as soon as the stacks agree. An inserted token is an empty one.
    Agreed(Agreement<'a>, &'a [Token]),
    /// No stack goes on from this offset, at which a terminal ends.
    Stuck(usize),
}

/// All but the first are about the stacks that were last stuck.
pub(crate) trait Mending {
    fn advance(&mut self, reading: Reading<'_>, start: Option<Start>) -> Result<Progress<'_>, ParseError>;

    /// Their error, with no line and column. Unless it `is_thorough`, it has only a cause and a span.
    fn explain(&mut self, reading: Reading<'_>, is_thorough: bool) -> Result<ParseError, ParseError>;

    /// The end of the last terminal that they would shift after `patch`, or [`ACCEPTED`]. They stop at `horizon`, or when
    /// they have done `fuel` of work. It gives nothing if they refuse what is inserted.
    fn reach(&mut self, reading: Reading<'_>, patch: Patch<'_>, horizon: usize, fuel: usize) -> Option<usize>;

    /// Sends them on, if they take what is inserted.
    fn apply(&mut self, reading: Reading<'_>, patch: Patch<'_>) -> bool;

    /// What one of them has recognised.
    fn abandon(&mut self, reading: Reading<'_>) -> Result<(Agreement<'_>, &[Token]), ParseError>;

    /// Up to `most` of them, and the slots that they stand on.
    fn stuck_stacks(&self, most: usize) -> (&[u32], Vec<Overlay>);

    /// The first word from `at` on, after any blanks. A character that starts none has the kind of the end.
    fn next_word(&mut self, reading: Reading<'_>, at: usize) -> Option<Token>;

    /// The work since it was last asked, of which a derivation is one unit.
    fn take_work(&mut self) -> usize;
}
