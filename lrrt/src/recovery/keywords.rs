//! Takes a word for the keyword that it resembles, where only that lets the parse go on.
//!
//! A misspelled keyword is a name, so the error shows later, when the sink has had it. So each word that is one slip
//! from a keyword is tried both ways before it is used. The wrong way nearly always fails at once.

use super::input::Input;
use super::session::{SEARCH_FUEL, Session};
use super::spelling::Keywords;
use super::trial::{Ground, HORIZON};
use crate::parser::overlay::Verdict;
use crate::{Kind, Sink, Token};

/// How many tokens further the keyword must get, unless it gets to the end.
const LEAD: usize = 20;

impl<'a, T: Input<'a>, S: Sink> Session<'a, '_, T, S> {
    /// The keyword that `word`, which fits, was meant to be.
    pub(super) fn meant_keyword(&mut self, word: Token) -> Option<Kind> {
        // A trial cannot ask the hook, so with one it may fail on valid input.
        let text = self.input.text().filter(|_| self.allowance > 0 && !self.sink.has_meddled)?;
        let near = self.keywords.get_or_insert_with(|| Keywords::new(self.driver.table)).near(text.get(word.span())?);
        near.into_iter()
            .find(|&keyword| keyword != word.kind && self.fits(keyword) && self.gets_further(keyword, word.kind))
    }

    fn gets_further(&mut self, keyword: Kind, written: Kind) -> bool {
        let ((ground, mut as_keyword), mut fuel) = (Ground::of(self.driver), SEARCH_FUEL);
        let mut as_written = as_keyword.clone();
        let rest =
            self.input.preview().map(|token| token.kind).chain(core::iter::repeat(Kind::END)).map(|kind| (kind, kind));
        let (mut lead, mut is_further) = (0, false);
        for (meant, written) in [(keyword, written)].into_iter().chain(rest).take(HORIZON) {
            if lead > 0
                || !matches!(ground.feed(&mut as_written, written, &mut fuel), Verdict::Shifted | Verdict::Accepted)
            {
                lead += 1;
            }
            let verdict = ground.feed(&mut as_keyword, meant, &mut fuel);
            is_further = lead > LEAD || lead > 0 && verdict == Verdict::Accepted;
            if is_further || verdict != Verdict::Shifted || lead == 0 && as_keyword == as_written {
                break;
            }
        }
        self.allowance -= (SEARCH_FUEL - fuel) as isize;
        is_further && fuel > 0
    }
}
