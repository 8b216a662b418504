//! The tokens after an error. An edit that opens or closes a mode or a bracket of the offside rule changes them, so
//! each such edit has a *lane* of its own, which is lexed from before the error again.

use alloc::vec::Vec;

use super::input::{BAD, Bookmark, Tokens};
use crate::lexer::Scanner;
use crate::{Kind, Table, Token};

/// Beyond this many, edits are taken to change nothing.
const MOST_LANES: usize = 200;
const MOST_TOKENS_IN_A_LINE: usize = 100;

pub(super) struct Lanes<'a> {
    lanes: Vec<Lane<'a>>,
    /// For each terminal, whether it steers the lexer. It is empty if none does.
    steers: Vec<bool>,
    has_text: bool,
}

struct Lane<'a> {
    seen: Vec<Token>,
    rest: Tokens<'a>,
    bookmark: Option<Bookmark<'a>>,
    /// The lane that it branched from, and the token that was inserted, or `None` for a deletion.
    origin: Option<(usize, Option<Kind>)>,
    /// Whether it has entered a mode that outlasts the line. A string that is opened so hides any error in it.
    swallows: bool,
}

impl<'a> Lanes<'a> {
    /// The first lane is `first` and the `rest`. `bookmark` is the lexer before `first`.
    pub(super) fn new(table: &'a Table<'a>, first: Token, rest: Tokens<'a>, bookmark: Option<Bookmark<'a>>) -> Self {
        let steered =
            bookmark.as_ref().map(|bookmark| bookmark.dfa).filter(|dfa| dfa.has_modes() || dfa.has_offside_rule());
        let of_each = |dfa| (0..table.machine.terminals).map(|kind| Scanner::is_steered_by(dfa, Kind(kind))).collect();
        // Later text that is no token is an error of its own, unless the lexer may be in the wrong mode.
        let stops_at_bad = steered.is_some_and(|dfa| dfa.has_modes());
        let rest = alloc::boxed::Box::new(
            rest.filter(move |token| !table.is_trivia(token.kind) && (token.kind != BAD || stops_at_bad)),
        );
        let (has_text, steers) = (bookmark.is_some(), steered.map(of_each).unwrap_or_default());
        Lanes {
            lanes: Vec::from([Lane { seen: Vec::from([first]), rest, bookmark, origin: None, swallows: false }]),
            steers,
            has_text,
        }
    }

    #[inline]
    pub(super) fn token(&mut self, lane: usize, at: usize) -> Token {
        let Lane { seen, rest, bookmark, .. } = &mut self.lanes[lane];
        while seen.len() <= at {
            let end = bookmark.as_ref().map_or(0, |bookmark| bookmark.text.len());
            seen.push(rest.next().unwrap_or(Token::new(Kind::END, end..end)));
        }
        seen[at]
    }

    /// How far a parse has come that fails at this token, in a measure that all lanes share.
    pub(super) fn reach(&mut self, lane: usize, at: usize) -> usize {
        let at = if self.lanes[lane].swallows { 0 } else { at };
        if self.has_text { self.token(lane, at).start } else { at }
    }

    /// The lane after inserting a token before the first of `lane`, or after deleting that one, if it is another.
    pub(super) fn branch(&mut self, lane: usize, inserted: Option<Kind>) -> Option<usize> {
        let first = self.token(lane, 0);
        let is_idle = inserted.is_none() && first.start == first.end;
        if is_idle || self.steers.get(inserted.unwrap_or(first.kind).0 as usize) != Some(&true) {
            return None;
        }
        let origin = Some((lane, inserted));
        if let Some(known) = self.lanes.iter().position(|lane| lane.origin == origin) {
            return Some(known);
        }
        let before = self.lanes[lane].bookmark.as_ref().filter(|_| self.lanes.len() < MOST_LANES)?;
        let bookmark = inserted.map_or_else(|| before.moved_to(first.end), |kind| before.after_insertion(kind));
        let swallows =
            self.lanes[0].bookmark.as_ref().is_some_and(|root| outlasts_line(&bookmark, root.lexer().mode_depth()));
        self.lanes.push(Lane { seen: Vec::new(), rest: bookmark.tokens(), bookmark: Some(bookmark), origin, swallows });
        Some(self.lanes.len() - 1)
    }
}

/// Whether the lexer stays in more than `depth` modes until a line ends.
fn outlasts_line(bookmark: &Bookmark<'_>, depth: usize) -> bool {
    let mut lexer = bookmark.lexer();
    for _ in 0..MOST_TOKENS_IN_A_LINE {
        if lexer.mode_depth() <= depth {
            return false;
        }
        match lexer.next() {
            Some(Ok(token)) if !bookmark.text[token.span()].contains(&b'\n') => {}
            _ => break,
        }
    }
    true
}
