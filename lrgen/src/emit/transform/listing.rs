//! The text of a normal form, which stays short although the form can be the square of the grammar.

use std::fmt::Write;

use crate::base::OrderedSet;
use crate::explain::speller::Speller;
use crate::lower::bnf::TokenSet;

/// A listing stops at the first rule or class that starts beyond this.
const MOST_BYTES: usize = 16 << 20;
/// A longer list of tokens or of steps is written once, under a name.
const LONGEST_IN_PLACE: usize = 50;

#[derive(Default)]
pub(super) struct Listing {
    pub(super) text: String,
    sets: OrderedSet<TokenSet>,
    steps: OrderedSet<Vec<String>>,
    /// What each name stands for. It follows the text.
    definitions: String,
    has_stopped: bool,
}

pub(super) fn rule(text: &mut String, name: &str, alternatives: impl IntoIterator<Item = String>) {
    let indent = " ".repeat(name.chars().count());
    for (index, alternative) in alternatives.into_iter().enumerate() {
        let (head, mark) = if index == 0 { (name, '→') } else { (&*indent, '|') };
        let _ = writeln!(text, "{head} {mark} {alternative}");
    }
}

impl Listing {
    pub(super) fn new(heading: &str) -> Self {
        Listing { text: heading.to_owned(), ..Self::default() }
    }

    /// Ask before each entry. If it has no room, it will say that it stops.
    pub(super) fn has_room(&mut self) -> bool {
        self.has_stopped = self.text.len() + self.definitions.len() > MOST_BYTES;
        !self.has_stopped
    }

    /// `{a b}`, or `F1` for a large set.
    pub(super) fn tokens(&mut self, speller: &Speller<'_>, tokens: &TokenSet) -> String {
        if tokens.iter().nth(LONGEST_IN_PLACE).is_none() {
            return speller.tokens(tokens);
        }
        let (index, is_new) = self.sets.insert_full(tokens.clone());
        if is_new {
            let _ = writeln!(self.definitions, "F{index} = {}", speller.tokens(tokens));
        }
        format!("F{index}")
    }

    /// The steps themselves, or the one alternative `S1` for many.
    pub(super) fn steps(&mut self, steps: Vec<String>) -> Vec<String> {
        if steps.len() <= LONGEST_IN_PLACE {
            return steps;
        }
        let (index, is_new) = self.steps.insert_full(steps);
        if is_new {
            rule(&mut self.definitions, &format!("S{index}"), self.steps[index].iter().cloned());
        }
        vec![format!("S{index}")]
    }

    pub(super) fn finish(mut self) -> String {
        if !self.definitions.is_empty() {
            self.text += "\n// The long lists above: an F is a set of tokens, and an S stands for its alternatives.\n";
            self.text += &self.definitions;
        }
        if self.has_stopped {
            let _ = writeln!(self.text, "\n// The listing stops at its limit of {} MiB.", MOST_BYTES >> 20);
        }
        self.text
    }
}
