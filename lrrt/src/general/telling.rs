//! Turns derivations into the shifts and reductions of their first tree.

use alloc::vec::Vec;

use crate::ErrorKind;
use crate::derivations::{Derivations, OLD, Ref, Survivor, TOKEN};
use crate::parser::forks::Event;
use crate::table::General;

/// Beyond one for each derivation, this many reductions in a row mean that a tree is endless or as good as.
const MOST_IN_A_ROW: usize = 1 << 16;

#[derive(Clone, Default)]
pub(super) struct Telling {
    pub(super) events: Vec<Event>,
    /// Whether that tree has a rival.
    pub(super) is_ambiguous: bool,
    pending: Vec<Ref>,
    survivors: Vec<Survivor>,
}

impl Telling {
    /// It goes from the right and from the top down, which gives the events backwards.
    pub(super) fn prepare(&mut self, derivations: &Derivations, general: &General<'_>) -> Result<(), ErrorKind> {
        self.events.clear();
        self.pending.clone_from(&derivations.roots);
        let (most, mut in_a_row) = (2 * derivations.len() + MOST_IN_A_ROW, 0);
        self.is_ambiguous = false;
        while let Some(child) = self.pending.pop() {
            match child {
                TOKEN.. => {
                    self.events.push(Event::Shift(child - TOKEN));
                    in_a_row = 0;
                }
                OLD.. => {}
                _ if in_a_row > most => return Err(ErrorKind::Endless),
                phrase => {
                    self.expand(derivations, general, phrase);
                    in_a_row += 1;
                }
            }
        }
        self.events.reverse();
        Ok(())
    }

    #[inline(always)]
    fn expand(&mut self, derivations: &Derivations, general: &General<'_>, phrase: Ref) {
        let mut chosen = self.choose(derivations, general, phrase);
        let (production, base) = (derivations.production(chosen), self.pending.len());
        loop {
            let children = derivations.children_of(chosen);
            // So few are quicker pushed than copied.
            children.iter().for_each(|&child| self.pending.push(child));
            let Some(&part) = children.last().filter(|&&last| derivations.is_part(last)) else { break };
            self.pending.pop();
            chosen = self.choose(derivations, general, part);
        }
        self.events.push(Event::Reduce(production, (self.pending.len() - base) as u32));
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
