//! A place in a grammar's text, for the readers' scanners.

use crate::base::diagnostic::{FileId, Span};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) file: FileId,
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..self.at)
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// Moves past the next `closer`, if there is one.
    pub(super) fn eat_through(&mut self, closer: &str) -> bool {
        self.rest().find(closer).inspect(|length| self.at += length + closer.len()).is_some()
    }

    /// Moves from after an opener to after its closer, if there is one. `skip` passes over whatever hides either.
    pub(super) fn eat_nested(&mut self, [opener, closer]: [&str; 2], skip: fn(&mut Self) -> bool) -> bool {
        let mut depth = 1usize;
        while depth > 0 {
            if self.eat(opener) {
                depth += 1;
            } else if self.eat(closer) {
                depth -= 1;
            } else if !skip(self) && self.next().is_none() {
                return false;
            }
        }
        true
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    pub(super) fn next_in_line(&mut self) -> Option<char> {
        if self.rest().starts_with('\n') { None } else { self.next() }
    }

    pub(super) fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let taken = self.rest().split(|character| !keep(character)).next().unwrap_or("");
        self.at += taken.len();
        taken
    }
}
