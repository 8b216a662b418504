//! Turns derivations into the shifts and reductions of their first tree.

use alloc::vec::Vec;

use crate::ErrorKind;
use crate::derivations::{Derivations, OLD, Ref, Survivor, TOKEN};
use crate::parser::forks::Event;
use crate::table::General;

/// Beyond one for each derivation, this many reductions in a row mean that a tree is endless or as good as.
const MOST_IN_A_ROW: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Task {
    Visit(Ref),
    Tell(Event),
}

#[derive(Clone, Default)]
pub(super) struct Telling {
    pub(super) events: Vec<Event>,
    /// Whether that tree has a rival.
    pub(super) is_ambiguous: bool,
    tasks: Vec<Task>,
    survivors: Vec<Survivor>,
}

impl Telling {
    pub(super) fn prepare(&mut self, derivations: &Derivations, general: &General<'_>) -> Result<(), ErrorKind> {
        self.events.clear();
        self.tasks.clear();
        self.tasks.extend(derivations.roots.iter().rev().map(|&root| Task::Visit(root)));
        let (most, mut in_a_row) = (2 * derivations.len() + MOST_IN_A_ROW, 0);
        self.is_ambiguous = false;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Tell(event) => self.events.push(event),
                Task::Visit(token @ TOKEN..) => {
                    self.events.push(Event::Shift(token - TOKEN));
                    in_a_row = 0;
                }
                Task::Visit(OLD..) => {}
                Task::Visit(_) if in_a_row > most => return Err(ErrorKind::Endless),
                Task::Visit(phrase) => {
                    self.expand(derivations, general, phrase);
                    in_a_row += 1;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn expand(&mut self, derivations: &Derivations, general: &General<'_>, phrase: Ref) {
        let mut chosen = self.choose(derivations, general, phrase);
        let (production, base) = (derivations.production(chosen), self.tasks.len());
        self.tasks.push(Task::Visit(phrase));
        loop {
            let children = derivations.children_of(chosen);
            let part = children.last().copied().filter(|&last| derivations.is_part(last));
            self.tasks.extend(
                children[..children.len() - usize::from(part.is_some())].iter().map(|&child| Task::Visit(child)),
            );
            let Some(part) = part else { break };
            chosen = self.choose(derivations, general, part);
        }
        self.tasks[base + 1..].reverse();
        self.tasks[base] = Task::Tell(Event::Reduce(production, (self.tasks.len() - base - 1) as u32));
    }

    #[inline(always)]
    fn choose(&mut self, derivations: &Derivations, general: &General<'_>, phrase: Ref) -> Ref {
        if !derivations.is_packed(phrase) {
            return phrase;
        }
        derivations.survivors(general, phrase, &mut self.survivors);
        self.is_ambiguous |= self.survivors.len() > 1;
        self.survivors[0].derivation
    }
}
