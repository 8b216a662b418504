//! General parsing, after Pepper: the plain loops run until they meet a fork, and a graph of stacks takes over until
//! one stack is left. The sink then hears what it has missed.

mod graph;
mod level;
mod memo;
#[cfg(feature = "scannerless")]
mod scannerless;
mod telling;

use alloc::boxed::Box;
use core::cell::RefCell;

use level::{Engine, Scene};
use telling::Telling;

use crate::derivations::{OLD, TOKEN};
use crate::parser::forks::{Agreement, Place, Stacks};
use crate::parser::overlay::Overlay;
use crate::{ErrorKind, Kind, Parser, Table};

/// About a gigabyte.
const DEFAULT_LIMIT: usize = 1 << 25;
/// Each derivation may make a node, and a node's id has 30 bits.
const HIGHEST_LIMIT: usize = OLD as usize / 4;

#[derive(Clone)]
struct Rivals {
    /// A lexer hook may ask what is expected, which is a step that is taken back.
    engine: RefCell<Engine>,
    telling: Telling,
    stack: Overlay,
    limit: usize,
    #[cfg(feature = "scannerless")]
    reader: scannerless::Reader,
}

impl<'t> Parser<'t> {
    /// A parser that follows every side of the conflicts that `table` keeps. Any other table runs as with
    /// [`new`](Self::new).
    ///
    /// Every method works as it does there. While stacks disagree the sink hears nothing, and of several trees it hears
    /// the first. [`parse_forest`](Self::parse_forest) gives them all.
    pub fn general(table: &'t Table<'t>) -> Self {
        let mut parser = Parser::new(table.with_conflicts());
        if table.is_general() {
            let (engine, telling, stack) = Default::default();
            parser.driver.stacks = Some(Box::new(Rivals {
                engine,
                telling,
                stack,
                limit: DEFAULT_LIMIT,
                #[cfg(feature = "scannerless")]
                reader: Default::default(),
            }));
        }
        parser
    }

    /// Limits the nodes that are made between a fork and the place where one stack is left, those of stacks that die
    /// included. The default is 33,554,432, which is about a gigabyte, and the most is eight times that.
    pub fn set_forest_limit(&mut self, nodes: usize) {
        if let Some(stacks) = &mut self.driver.stacks {
            stacks.set_limit(nodes.min(HIGHEST_LIMIT));
        }
    }
}

impl Engine {
    /// Says whether some stack takes the token.
    #[inline(always)]
    fn try_token(&mut self, place: Place<'_>, token: Kind, limit: usize) -> Result<bool, ErrorKind> {
        let scene =
            Scene { machine: &place.table.machine, general: &place.table.general, slots: place.slots, ahead: token };
        match place.fork {
            Some(stack) => {
                let top = self.stand_on(stack)?;
                self.step_from(scene, core::iter::once(top), limit)?;
            }
            None => self.step(scene, limit)?,
        }
        Ok(self.accepted.is_some() || !self.shifts.is_empty())
    }
}

impl Stacks for Rivals {
    fn duplicate(&self) -> Box<dyn Stacks> {
        Box::new(self.clone())
    }

    fn set_limit(&mut self, nodes: usize) {
        self.limit = nodes;
    }

    fn expects(&self, place: Place<'_>, token: Kind) -> bool {
        let mut engine = self.engine.borrow_mut();
        let mark = engine.mark();
        let is_taken = engine.try_token(place, token, self.limit);
        engine.go_back(mark);
        is_taken == Ok(true)
    }

    fn take(&mut self, place: Place<'_>, token: Kind, depth_limit: usize) -> Result<Option<Agreement<'_>>, ErrorKind> {
        let engine = self.engine.get_mut();
        let mark = engine.mark();
        if !engine.try_token(place, token, self.limit)? {
            engine.go_back(mark);
            return Err(ErrorKind::UnexpectedToken);
        }
        if engine.graph.next_id() as usize > depth_limit.min(OLD as usize / 2) {
            return Err(ErrorKind::TooDeep);
        }
        let token = TOKEN + (engine.level - engine.derivations.first_level);
        engine.derivations.roots.clear();
        let top = match (engine.accepted, &engine.shifts[..]) {
            (Some(top), _) => top,
            (None, &[(state, top)]) if engine.graph.is_linear(top) => {
                (self.stack.head_state, engine.level) = (state, engine.level + 1);
                engine.derivations.roots.push(token);
                top
            }
            _ => {
                core::mem::swap(&mut engine.tops, &mut engine.shifts);
                engine.level += 1;
                return Ok(None);
            }
        };
        let derivations = &mut engine.derivations;
        derivations.kept = engine.graph.oldest_stack(top, &mut self.stack, &mut derivations.roots);
        derivations.roots.reverse();
        derivations.last_level = engine.level;
        self.telling.prepare(derivations, &place.table.general)?;
        Ok(Some(Agreement {
            stack: engine.accepted.is_none().then_some(&self.stack),
            events: &self.telling.events,
            choices: self.telling.is_ambiguous.then_some(&*derivations),
        }))
    }

    #[cfg(feature = "scannerless")]
    fn read(
        &mut self,
        reading: crate::parser::forks::Reading<'_>,
        start: Option<crate::Start>,
    ) -> Result<(Agreement<'_>, &[crate::Token]), crate::ParseError> {
        self.read_stretch(reading, start)
    }

    #[cfg(all(feature = "scannerless", feature = "recovery"))]
    fn mending(&mut self) -> &mut dyn crate::parser::mending::Mending {
        self
    }

    #[cfg(feature = "recovery")]
    fn some_stacks(&self, most: usize) -> alloc::vec::Vec<Overlay> {
        let (engine, mut found) = (self.engine.borrow(), alloc::vec::Vec::new());
        for &(state, top) in &engine.tops {
            let most = most.min(found.len() + most.div_ceil(engine.tops.len()));
            engine.graph.some_stacks(state, top, most, &mut found);
        }
        found
    }
}
