//! Tells a sink what a scannerless parse has found, and between its tokens what was skipped.

use alloc::collections::VecDeque;

use crate::parser::forks::{Agreement, Event};
use crate::{Kind, Sink, Table, Token};

pub(super) struct Teller {
    /// The words that the sink has not been told yet.
    pub(super) skipped: VecDeque<Token>,
    /// Whether the next agreement has a repair in it.
    pub(super) has_edits: bool,
    layout: Kind,
    told_until: usize,
}

impl Teller {
    pub(super) fn new(table: &Table<'_>) -> Self {
        Teller { skipped: VecDeque::new(), has_edits: false, layout: Kind(table.machine.terminals), told_until: 0 }
    }

    pub(super) fn tell<S: Sink>(
        &mut self,
        agreement: &Agreement<'_>,
        tokens: &[Token],
        sink: &mut S,
    ) -> Result<(), S::Error> {
        // Derivations do not know what is missing and skipped, so around a repair a forest gets only the first tree.
        let has_edits = core::mem::take(&mut self.has_edits);
        sink.choices(agreement.choices.filter(|_| !has_edits))?;
        for &event in agreement.events {
            match event {
                Event::Reduce(production, length) => sink.reduce(production, length as usize)?,
                Event::Shift(index) => tokens.get(index as usize).map_or(Ok(()), |&token| self.shift(token, sink))?,
            }
        }
        sink.choices(None)
    }

    fn shift<S: Sink>(&mut self, token: Token, sink: &mut S) -> Result<(), S::Error> {
        self.finish(token.start, sink)?;
        self.told_until = token.end;
        if token.start == token.end { sink.missing(token) } else { sink.shift(token) }
    }

    /// Tells the skipped words and the layout up to `end`.
    pub(super) fn finish<S: Sink>(&mut self, end: usize, sink: &mut S) -> Result<(), S::Error> {
        while let Some(word) = self.skipped.pop_front_if(|word| word.end <= end) {
            self.tell_layout(word.start, sink);
            sink.skipped(word)?;
            self.told_until = word.end;
        }
        self.tell_layout(end, sink);
        Ok(())
    }

    fn tell_layout(&self, end: usize, sink: &mut impl Sink) {
        if self.told_until < end {
            sink.trivia(Token::new(self.layout, self.told_until..end));
        }
    }
}
