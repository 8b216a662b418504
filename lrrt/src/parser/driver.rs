//! The loop that serves every use of a cold table, and the slow paths: errors, and tokens that wait for more lookahead.

use alloc::vec::Vec;
use core::cell::Cell;

use super::Context;
use super::stack::{Halt, Stack};
use crate::lexer::{Dfa, Fault, NEEDS_TEXT, Scanner};
use crate::table::Machine;
use crate::table::bytes::rarely;
use crate::{ErrorKind, Kind, ParseError, Sink, Start, Table, Token};

/// A careful path of the lexer: for a text, an offset, and where the quick scan stopped.
pub(crate) type Careful = fn(&mut Scanner, &Dfa<'_>, &[u8], usize, (u32, usize), &Driver<'_>) -> Result<Token, Fault>;

/// Gives an error in a text its opener. The number is the lexer's mode.
#[cfg(feature = "hints")]
pub(crate) type FindOpener = fn(&Driver<'_>, &mut ParseError, &[u8], u32);

/// Where the driver gets its tokens.
pub(crate) trait Source {
    /// The next token, or `None` to pause the parse. After the last token comes the end, as often as it is asked for.
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault>;

    /// The text, if the tokens come from one.
    fn text(&self) -> Option<&[u8]> {
        None
    }

    /// The lexer's mode, if it has several.
    fn mode(&self) -> Option<&str> {
        None
    }

    #[cfg(feature = "hints")]
    fn mode_number(&self) -> u32 {
        0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    /// The sink has not been told of this parse.
    Fresh,
    Running,
    Failed,
}

pub(crate) struct Driver<'t> {
    pub(crate) table: &'t Table<'t>,
    pub(crate) start: Start,
    pub(crate) phase: Phase,
    pub(crate) stack: Stack,
    /// Tokens that are known to be viable, but wait for a decision that needs more.
    pub(crate) waiting: Vec<Token>,
    /// The lexer's careful path while more text may come. It is a pointer, so that only programs with streams link it.
    pub(crate) open_end: Option<Careful>,
    /// Set if openers are wanted and the whole text is at hand. It is a pointer for the same reason.
    #[cfg(feature = "hints")]
    pub(crate) find_opener: Option<FindOpener>,
    #[cfg(feature = "general")]
    pub(crate) stacks: Option<alloc::boxed::Box<dyn super::forks::Stacks>>,
    scratch: Cell<Vec<u32>>,
    #[cfg(feature = "fast")]
    refusals: Cell<super::refusals::Refusals>,
}

impl Clone for Driver<'_> {
    fn clone(&self) -> Self {
        Driver {
            stack: self.stack.clone(),
            waiting: self.waiting.clone(),
            #[cfg(feature = "general")]
            stacks: self.stacks.as_ref().map(|stacks| stacks.duplicate()),
            scratch: Cell::default(),
            #[cfg(feature = "fast")]
            refusals: Cell::default(),
            ..*self
        }
    }
}

/// Why the loop ended.
pub(super) enum Exit<E> {
    Paused,
    Fault(Fault),
    /// The token's step halted, or, without a cause, was not tried because others wait.
    Token(Token, Option<Halt<E>>),
}

impl<'t> Driver<'t> {
    pub(crate) fn new(table: &'t Table<'t>) -> Self {
        let start = table.default_start();
        Driver {
            table,
            start,
            phase: Phase::Fresh,
            stack: Stack::new(start.row),
            waiting: Vec::new(),
            open_end: None,
            #[cfg(feature = "hints")]
            find_opener: None,
            #[cfg(feature = "general")]
            stacks: None,
            scratch: Cell::default(),
            #[cfg(feature = "fast")]
            refusals: Cell::default(),
        }
    }

    #[inline(never)]
    pub(crate) fn reset(&mut self) {
        (self.phase, self.open_end) = (Phase::Fresh, None);
        self.stack.reset(self.start.row);
        self.waiting.clear();
        #[cfg(feature = "fast")]
        self.refusals.get_mut().clear();
        #[cfg(feature = "hints")]
        {
            self.find_opener = None;
        }
    }

    #[inline(always)]
    pub(crate) fn context(&self) -> Context<'_> {
        let Driver { table, stack, waiting, scratch, .. } = self;
        Context {
            table,
            text: &[],
            offset: 0,
            slots: &stack.slots,
            head: stack.head,
            waiting,
            scratch,
            #[cfg(feature = "general")]
            stacks: &self.stacks,
        }
    }

    /// As [`Context::expects`], for one who may ask at every token.
    #[inline(never)]
    pub(crate) fn expects(&self, kind: Kind) -> bool {
        #[cfg(feature = "fast")]
        if self.waiting.is_empty() {
            let mut fuel = super::refusals::NEAR;
            let is_expected = self.context().expects_within(kind, &mut fuel);
            if fuel > 0 {
                return is_expected;
            }
            let mut refusals = self.refusals.take();
            let is_refused = refusals.refuses(&self.table.machine, &self.stack, kind).is_some();
            self.refusals.set(refusals);
            if is_refused {
                return false;
            }
        }
        self.context().expects(kind)
    }

    pub(crate) fn expected(&self) -> Vec<Kind> {
        let mut expected = Vec::new();
        // People expect the end to be named last.
        for number in 1..=self.table.machine.terminals {
            let kind = if number == self.table.machine.terminals { Kind::END } else { Kind(number) };
            if self.table.is_listed(kind) && self.context().expects(kind) {
                expected.push(kind);
            }
        }
        expected
    }

    /// Parses until the input is accepted or refused, or `source` pauses.
    #[inline(always)]
    pub(crate) fn drive<S: Sink>(&mut self, mut source: impl Source, sink: &mut S) -> Result<(), S::Error> {
        if self.phase == Phase::Fresh {
            self.begin(sink)?;
        }
        loop {
            let exit = self.run(&self.table.machine, &mut source, sink);
            if let Some(result) = self.conclude(exit, &source, sink) {
                return result;
            }
        }
    }

    /// The parse's result, unless it goes on.
    #[inline(always)]
    pub(super) fn conclude<S: Sink>(
        &mut self,
        exit: Exit<S::Error>,
        source: &impl Source,
        sink: &mut S,
    ) -> Option<Result<(), S::Error>> {
        let (cause, token) = match exit {
            Exit::Paused | Exit::Fault((NEEDS_TEXT, _)) => return Some(Ok(())),
            Exit::Fault(fault) => fault,
            Exit::Token(token, halt) => match self.wait(token, halt, sink) {
                Halt::Waiting => return None,
                Halt::Accepted => {
                    self.reset();
                    return Some(Ok(()));
                }
                Halt::Failed(cause) => (cause, token),
                Halt::Sink(error) => {
                    self.phase = Phase::Failed;
                    return Some(Err(error));
                }
            },
        };
        let error = self.fail(cause, token, source.text()).in_mode(source.mode());
        #[cfg(feature = "hints")]
        if let Some(text) = source.text() {
            return Some(Err(self.explain(error, text, source.mode_number()).into()));
        }
        Some(Err(error.into()))
    }

    /// Tells `sink` of a new parse, and of the reductions that come before any token.
    pub(crate) fn begin<S: Sink>(&mut self, sink: &mut S) -> Result<(), S::Error> {
        self.phase = Phase::Failed;
        sink.begin(self.start);
        if self.start.row >= self.table.machine.first_eager {
            self.stack.step(&self.table.machine, None, &[], sink).map_err(|halt| match halt {
                Halt::Sink(error) => error,
                Halt::Failed(cause) => ParseError::new(cause, 0..0).into(),
                Halt::Accepted | Halt::Waiting => ParseError::new(ErrorKind::BadTable, 0..0).into(),
            })?;
        }
        self.phase = Phase::Running;
        Ok(())
    }

    /// The hot loop. It stands alone so that it has the registers to itself.
    #[inline(never)]
    fn run<S: Sink>(&mut self, machine: &Machine<'_>, source: &mut impl Source, sink: &mut S) -> Exit<S::Error> {
        let (mut head, narrow) = (self.stack.head, machine.narrow);
        let is_quick = narrow.rows_end() > 0 && self.waiting.is_empty();
        loop {
            let token = match source.next(self, sink) {
                Ok(Some(token)) => token,
                Ok(None) => return Exit::Paused,
                Err(fault) => return Exit::Fault(fault),
            };
            let stepped = if is_quick {
                self.stack.quick_step((machine, narrow), &mut head, token, sink)
            } else if rarely(self.waiting.is_empty()) {
                self.stack.step(machine, Some(token), &[], sink)
            } else {
                return Exit::Token(token, None);
            };
            if let Err(halt) = stepped {
                return Exit::Token(token, Some(halt));
            }
        }
    }

    /// Deals with a token that halted its step, or that came while others wait.
    #[cold]
    #[inline(never)]
    pub(crate) fn wait<S: Sink>(&mut self, token: Token, halt: Option<Halt<S::Error>>, sink: &mut S) -> Halt<S::Error> {
        self.stack.roll_back();
        #[cfg(feature = "general")]
        if self.table.has_forks() && matches!(halt, None | Some(Halt::Waiting)) {
            return self.fork(token, sink);
        }
        match halt {
            Some(Halt::Waiting) => self.stack.reported = self.context().reductions_until_undecided(token),
            Some(other) => return other,
            None => {}
        }
        // Deciding on tokens that are not viable would misplace the error.
        if self.waiting.len() >= self.table.machine.lookahead as usize || !self.context().expects(token.kind) {
            return Halt::Failed(ErrorKind::UnexpectedToken);
        }
        self.waiting.push(token);
        while let Some((&token, ahead)) = self.waiting.split_first() {
            if let Err(halt) = self.stack.step(&self.table.machine, Some(token), ahead, sink) {
                self.stack.roll_back();
                self.stack.reported = self.context().reductions_until_undecided(token);
                return halt;
            }
            self.waiting.copy_within(1.., 0);
            self.waiting.pop();
        }
        Halt::Waiting
    }

    /// Deals with a token that has met a fork, or that came while the stacks disagree.
    #[cfg(feature = "general")]
    #[inline(always)]
    fn fork<S: Sink>(&mut self, token: Token, sink: &mut S) -> Halt<S::Error> {
        let fork = self.waiting.is_empty().then(|| self.context().run_to_fork(token.kind));
        let Some(stacks) = &mut self.stacks else { return Halt::Failed(ErrorKind::NeedsGeneral) };
        let place = super::forks::Place { table: self.table, slots: &self.stack.slots, fork: fork.as_ref() };
        let taken = stacks.take(place, token.kind, self.stack.limit);
        fork.into_iter().for_each(|fork| self.scratch.set(fork.own));
        let agreement = match taken {
            Ok(agreement) => agreement,
            Err(cause) => return Halt::Failed(cause),
        };
        self.waiting.push(token);
        let Some(agreement) = agreement else { return Halt::Waiting };
        if let Err(error) = agreement.tell(&self.waiting, sink) {
            return Halt::Sink(error);
        }
        let Some(stack) = agreement.stack else { return Halt::Accepted };
        self.stack.replace(stack.shared, &stack.own, stack.head_state, self.waiting.len());
        self.waiting.clear();
        self.stack.step(&self.table.machine, None, &[], sink).err().unwrap_or(Halt::Waiting)
    }

    #[cold]
    pub(crate) fn fail(&mut self, cause: ErrorKind, token: Token, text: Option<&[u8]>) -> ParseError {
        self.phase = Phase::Failed;
        let mut error = ParseError::new(cause, token.span());
        let lists = matches!(cause, ErrorKind::UnexpectedToken | ErrorKind::InvalidToken | ErrorKind::Endless);
        let expected = if lists { self.expected() } else { Vec::new() };
        let number = self.stack.shifted + self.waiting.len() + 1;
        error.describe(self.table, number, (!cause.is_lexical()).then_some(token.kind), &expected);
        match text {
            Some(text) => error.located(text),
            None => error,
        }
    }
}
