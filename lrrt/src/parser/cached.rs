//! The loop for a warm table: one lookup does all of a token's reductions and its shift.
//!
//! A step writes the stack only once its token is shifted. So whatever the cache does not cover, errors above all, goes
//! to [`Stack::step`](super::stack::Stack::step) with the stack as it was, and comes out the same.

use super::Context;
use super::driver::{Driver, Exit};
use super::runs::Run;
use super::stack::{Halt, Head, Stack};
use crate::lexer::Fault;
use crate::sink::Job;
use crate::table::Machine;
use crate::table::bytes::rarely;
use crate::warm::learn::window_of;
use crate::warm::step::{HEADROOM, Step, Window, ending};
use crate::warm::steps::Steps;
use crate::{ErrorKind, Sink, Token};

/// A source of tokens, some of which come in runs that need no care.
pub(super) trait Feed {
    /// Calls [`Driver::take_run`], if a run comes next.
    fn take_run<S: Sink>(
        &mut self,
        driver: &mut Driver<'_>,
        steps: &mut Steps,
        stack: &mut Reach,
        sink: &mut S,
    ) -> Stop<S::Error>;

    /// The next token, whatever it is; or `None` after trivia, since a run may come next.
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault>;

    /// Puts back the last token of a run, since the hook has supplied another.
    fn hold(&mut self, _: Token) {}
}

/// The stack between two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Top {
    /// The index of the slot under the top state. With none, it is all ones.
    pub(super) floor: usize,
    window: Window,
}

impl Top {
    #[inline(always)]
    fn head(self) -> Head {
        Head { top: self.window.first(), depth: self.floor.wrapping_add(1) }
    }

    /// After a step that is done with its token, from `floor`, which must be at or below one with headroom.
    #[inline(always)]
    unsafe fn after(step: &Step, count: u8, floor: usize, slots: *mut u32) -> Self {
        // SAFETY: that is the headroom.
        unsafe { slots.add(floor + 1).cast::<[u32; 2]>().write(step.pushed) };
        Top { floor: floor + usize::from(count), window: step.next }
    }
}

/// The stack's top, and the floor from which on there is no headroom.
pub(super) type Reach = (Top, usize);

/// Why a run was left. But for the first two, the last token has been taken and is not yet shifted.
pub(super) enum Stop<E> {
    Ended,
    /// The last token is no terminal, and nothing has been done with it.
    Special,
    /// The sink has been told the token's steps up to this one.
    Within(Token, Top),
    /// The same, where the feed is yet to say which token it was. So the hot loop need not keep that.
    WithinLast(Top),
    /// The hook has supplied the first token before the second.
    Supplied(Token, Token),
    Sink(Token, E),
}

impl<E> Stop<E> {
    #[inline(always)]
    pub(super) fn with_token(self, last: impl FnOnce() -> Token) -> Self {
        if let Stop::WithinLast(at) = self { Stop::Within(last(), at) } else { self }
    }
}

struct HotLoop<'a, 't, R> {
    driver: &'a mut Driver<'t>,
    steps: &'a mut Steps,
    run: &'a mut R,
    reach: &'a mut Reach,
}

impl<R: Run> Job for HotLoop<'_, '_, R> {
    type Output<E> = Stop<E>;

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        self.run.text()
    }

    #[inline(always)]
    fn run<S: Sink>(self, sink: &mut S) -> Stop<S::Error> {
        self.driver.hot_loop(self.steps, self.run, self.reach, sink)
    }
}

impl Driver<'_> {
    #[inline(never)]
    pub(super) fn run_cached<S: Sink>(
        &mut self,
        steps: &mut Steps,
        feed: &mut impl Feed,
        sink: &mut S,
    ) -> Exit<S::Error> {
        let mut reach = self.stack.top(&self.table.machine, self.waiting.is_empty());
        loop {
            let stop = feed.take_run(self, steps, &mut reach, sink);
            let (top, _) = reach;
            self.stack.head = top.head();
            let (token, told_until) = match stop {
                Stop::Ended | Stop::Special | Stop::WithinLast(_) => match feed.next(self, sink) {
                    Ok(Some(token)) => (token, top),
                    Ok(None) => continue,
                    Err(fault) => return Exit::Fault(fault),
                },
                Stop::Supplied(supplied, held) => {
                    feed.hold(held);
                    (supplied, top)
                }
                Stop::Within(token, told_until) => (token, told_until),
                Stop::Sink(token, error) => return Exit::Token(token, Some(Halt::Sink(error))),
            };
            if !self.waiting.is_empty() {
                return Exit::Token(token, None);
            }
            if let Err(halt) = self.take_token(steps, token, &mut reach, told_until, sink) {
                return Exit::Token(token, Some(halt));
            }
        }
    }

    /// It does not count the tokens.
    #[inline(always)]
    pub(super) fn take_run<S: Sink>(
        &mut self,
        steps: &mut Steps,
        run: &mut impl Run,
        reach: &mut Reach,
        sink: &mut S,
    ) -> Stop<S::Error> {
        sink.take_run(HotLoop { driver: self, steps, run, reach })
    }

    /// The hot loop. It calls nothing but the sink, so that it has the registers to itself.
    #[inline(always)]
    fn hot_loop<S: Sink, R: Run>(
        &mut self,
        steps: &mut Steps,
        run: &mut R,
        &mut (ref mut top, roof): &mut Reach,
        sink: &mut S,
    ) -> Stop<S::Error> {
        let (terminals, slots) = (self.table.machine.terminals, self.stack.slots.as_mut_ptr());
        let mut at = *top;
        loop {
            *top = at;
            let Some(kind) = run.advance(sink) else { return rarely(Stop::Ended) };
            if kind.0 >= terminals {
                return rarely(Stop::Special);
            }
            let token = run.token(kind, sink);
            if let Some(text) = run.text() {
                let context = Context { text, head: at.head(), ..self.context() };
                if let Some(supplied) = sink.supply(token, &context) {
                    return Stop::Supplied(supplied, token);
                }
                let classified = sink.classify(token, &context);
                if classified != kind {
                    return Stop::Within(Token { kind: classified, ..token }, at);
                }
            }
            if at.floor >= roof {
                return rarely(Stop::WithinLast(at));
            }
            let mut key = at.window.key(kind.0);
            loop {
                let Some(replay) = steps.get(key) else { return rarely(Stop::WithinLast(at)) };
                let step = *replay.step;
                let is_last = step.ending < ending::DEEPER;
                if !is_last && (step.ending != ending::DEEPER || at.floor < step.pop.into()) {
                    return rarely(Stop::WithinLast(at));
                }
                match sink.replay(replay, token) {
                    Ok(true) => {}
                    Ok(false) => return rarely(Stop::WithinLast(at)),
                    Err(error) => return Stop::Sink(token, error),
                }
                if is_last {
                    // SAFETY: the floor has only gone down from one with headroom, and nothing resizes the slots.
                    at = unsafe { Top::after(&step, step.ending, at.floor, slots) };
                    break;
                }
                at = Top { floor: at.floor - usize::from(step.pop), window: step.next };
                // SAFETY: likewise.
                key = at.window.key(unsafe { *slots.add(at.floor) });
            }
        }
    }

    /// Any token's steps, learning those that are new. The sink is told those from `told_until` on.
    #[inline(always)]
    fn take_token<S: Sink>(
        &mut self,
        steps: &mut Steps,
        token: Token,
        (top, roof): &mut Reach,
        told_until: Top,
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        let (machine, stack) = (&self.table.machine, &mut self.stack);
        let (mut at, mut rest, mut is_told, mut unshifted) = (*top, token.kind.0, true, Some(token));
        while token.kind.0 < machine.terminals && top.floor < *roof {
            is_told &= at != told_until;
            let (replay, reductions) = steps.find(machine, at.window, rest).ok_or(Halt::Failed(ErrorKind::BadTable))?;
            let step = *replay.step;
            if !is_told {
                sink.replay_surely(replay, token).map_err(Halt::Sink)?;
            }
            let count = step.ending & !ending::UNSETTLED;
            if count < ending::DEEPER {
                // SAFETY: the floor has only gone down from one with headroom.
                *top = unsafe { Top::after(&step, count, at.floor, stack.slots.as_mut_ptr()) };
                (stack.head, stack.reported, unshifted) = (top.head(), 0, None);
                if count == step.ending {
                    stack.shifted += 1;
                    return Ok(());
                }
                break;
            }
            stack.reported += reductions;
            if step.ending != ending::DEEPER {
                break;
            }
            at = Top { floor: at.floor.wrapping_sub(step.pop.into()), window: step.next };
            rest = *stack.slots.get(at.floor).ok_or(Halt::Failed(ErrorKind::BadTable))?;
        }
        stack.step(machine, unshifted, &[], sink)?;
        stack.shifted += usize::from(unshifted.is_none());
        (*top, *roof) = stack.top(machine, true);
        Ok(())
    }
}

impl Stack {
    /// Also makes headroom, as far as the limit of depth allows, and gives the roof. Near that limit every token is
    /// careful.
    #[inline(never)]
    fn top(&mut self, machine: &Machine<'_>, is_usable: bool) -> Reach {
        let wanted = self.limit.min((self.head.depth + 2 * HEADROOM).next_multiple_of(64));
        self.slots.resize(wanted.max(self.slots.len()), 0);
        let (floor, roof) = (self.head.depth.wrapping_sub(1), self.slots.len().saturating_sub(HEADROOM));
        let window = window_of(machine, self.head.top, self.slots.get(floor).copied().unwrap_or(0));
        (Top { floor, window }, if is_usable { roof } else { 0 })
    }
}
