//! What a general parser is given, and what it hands back once its stacks agree.

use super::overlay::Overlay;
use crate::derivations::Derivations;
use crate::{Production, Sink, Token};

/// What a scannerless parse is given.
#[cfg(feature = "scannerless")]
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub(crate) table: &'a crate::Table<'a>,
    pub(crate) text: &'a [u8],
    pub(crate) depth_limit: usize,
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
