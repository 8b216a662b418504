//! Tells a sink what the scannerless parser finds, a stretch at a time.

use super::forks::{Event, Reading};
use crate::{ErrorKind, Kind, ParseError, Parser, Sink, Token};

impl Parser<'_> {
    #[inline(always)]
    pub(super) fn read_scannerless<S: Sink>(&mut self, text: &[u8], sink: &mut S) -> Result<(), S::Error> {
        let driver = &mut self.driver;
        let stacks = driver.stacks.as_mut().ok_or_else(|| ParseError::new(ErrorKind::NeedsGeneral, 0..0))?;
        let (layout, mut start, mut told_until) = (Kind(driver.table.machine.terminals), Some(driver.start), 0);
        let reading = Reading { table: driver.table, text, depth_limit: driver.stack.limit };
        sink.begin(driver.start);
        loop {
            let (agreement, tokens) = stacks.read(reading, start.take())?;
            sink.choices(agreement.choices)?;
            let end = agreement.stack.is_none().then_some(Event::Shift(u32::MAX));
            for event in agreement.events.iter().copied().chain(end) {
                let token = match event {
                    Event::Shift(index) => tokens.get(index as usize),
                    Event::Reduce(production, length) => {
                        sink.reduce(production, length as usize)?;
                        continue;
                    }
                };
                let span = token.map_or(text.len()..text.len(), Token::span);
                if told_until < span.start {
                    sink.trivia(Token::new(layout, told_until..span.start));
                }
                told_until = span.end;
                token.map_or(Ok(()), |&token| sink.shift(token))?;
            }
            sink.choices(None)?;
            if end.is_some() {
                return Ok(());
            }
        }
    }
}
