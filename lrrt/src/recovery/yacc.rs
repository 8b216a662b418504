//! Recovery by the `error` token, as POSIX describes it.

use super::input::{BAD, Input};
use super::marking::Mark;
use super::session::Session;
use crate::parser::driver::Phase;
use crate::parser::stack::{Halt, Head};
use crate::table::Action;
use crate::{ErrorKind, Kind, Sink, Token};

/// How many tokens must parse before another error is reported.
const QUIET: usize = 3;

impl<'a, T: Input<'a>, S: Sink> Session<'a, '_, T, S> {
    pub(super) fn recover_as_yacc(&mut self, error: Kind) -> Result<(), S::Error> {
        let (mut token, mut quiet) = (self.take()?, 0usize);
        loop {
            if token.kind == BAD {
                self.report_misfit(token);
                self.delete(token);
                token = self.take()?;
                continue;
            }
            if token.kind != error && self.driver.context().expects(token.kind) {
                self.give(token, Mark::Real)?;
                if self.driver.phase != Phase::Running {
                    return Ok(());
                }
                quiet = quiet.saturating_sub(1);
                self.is_repairing = quiet > 0;
                token = self.take()?;
                continue;
            }
            self.report_misfit(token);
            self.make_default_reductions(token, error)?;
            let is_hopeless = core::mem::replace(&mut quiet, QUIET) == QUIET;
            if is_hopeless && token.kind == Kind::END || !self.pop_to(error) {
                return self.give_up();
            }
            if is_hopeless {
                self.delete(token);
            }
            self.insert(error)?;
            if is_hopeless {
                token = self.take()?;
            }
        }
    }

    /// Yacc looks for `error` in the stack as it is when the error shows, not as it was after the last shift.
    fn make_default_reductions(&mut self, token: Token, error: Kind) -> Result<(), S::Error> {
        let (machine, mut after) = (&self.driver.table.machine, self.driver.context().overlay());
        if token.kind == error || !self.driver.waiting.is_empty() {
            return Ok(());
        }
        let stack = &mut self.driver.stack;
        after.feed(machine, &stack.slots, &[token.kind], &mut { usize::MAX });
        match stack.step(machine, Some(token), &[], &mut self.sink) {
            Err(Halt::Sink(error)) => return Err(error),
            Err(Halt::Failed(ErrorKind::UnexpectedToken)) => {
                stack.commit(Head { top: after.head_state, depth: after.shared + after.own.len() })
            }
            other => {
                let cause = if let Err(Halt::Failed(cause)) = other { cause } else { ErrorKind::BadTable };
                return Err(crate::ParseError::new(cause, token.span()).into());
            }
        }
        Ok(())
    }

    /// Pops to the nearest state that shifts `error`, if there is one.
    fn pop_to(&mut self, error: Kind) -> bool {
        let (machine, stack) = (&self.driver.table.machine, &mut self.driver.stack);
        let under = stack.slots.get(..stack.head.depth).unwrap_or_default();
        let mut states = [stack.head.top].into_iter().chain(under.iter().rev().copied()).enumerate();
        let Some((count, top)) = states.find(|&(_, state)| matches!(machine.action_on(state, error), Action::Shift(_)))
        else {
            return false;
        };
        stack.commit(Head { top, depth: stack.head.depth - count });
        self.sink.discard(count);
        true
    }
}
