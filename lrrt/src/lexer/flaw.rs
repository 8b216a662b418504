//! Text that is no token, but starts as one with a body does: a string that is not closed, or has a bad escape.

use core::ops::Range;

use super::dfa::Dfa;
use crate::format::lexer::{DEAD, outcome};
use crate::{Kind, Token};

/// A letter that nearly every body takes any number of, and that means nothing special in one.
const PLAIN_LETTER: u8 = b'w';

pub(crate) struct Flaw {
    /// What it would be, up to where it cannot go on.
    pub(crate) token: Token,
    /// What is not allowed in it. With `None`, its line or the text has ended.
    pub(crate) bad: Option<Range<usize>>,
    /// The state between two characters of the body.
    #[cfg_attr(not(feature = "recovery"), allow(dead_code))]
    body: u32,
}

impl Dfa<'_> {
    /// The state inside the body, if a plain letter leads there from `state`.
    fn body_after(&self, state: u32) -> Option<u32> {
        let next = self.step(state, PLAIN_LETTER);
        (next != DEAD && self.step(next, PLAIN_LETTER) == next).then_some(next)
    }
}

impl Flaw {
    /// What is wrong with the token that starts at `start`.
    #[inline(never)]
    pub(crate) fn at(dfa: &Dfa<'_>, mode: u32, text: &[u8], start: usize) -> Option<Flaw> {
        let (mut state, mut stop, mut last_in_body) = (dfa.start_at(mode, text, start), start, None);
        while let Some(next @ 1..) = text.get(stop).map(|&byte| dfa.step(state, byte)) {
            (state, stop) = (next, stop + 1);
            let words = dfa.outcome(dfa.accept(state));
            if words[outcome::DELIMITER] != 0 {
                return Some(Flaw {
                    token: Token::new(Kind(words[outcome::TOKEN]), start..text.len()),
                    bad: None,
                    body: DEAD,
                });
            }
            // A letter may also end an escape, which is no place to start from.
            let body = dfa.body_after(state).filter(|&body| body == state || last_in_body.is_none());
            last_in_body = body.map(|body| (stop, body)).or(last_in_body);
        }
        let (sound_until, body) = last_in_body?;
        let kind = dfa.nearest_token(body, &|_| true)?;
        let bad = match text.get(stop) {
            None | Some(b'\n' | b'\r') => None,
            Some(0..0x80) => Some(sound_until..stop + 1),
            // The rest of the character may not have come yet, and half of one would be no span.
            Some(_) => Some(
                sound_until
                    ..sound_until + text.get(sound_until..stop)?.iter().take_while(|byte| byte.is_ascii()).count(),
            ),
        };
        Some(Flaw { token: Token::new(kind, start..stop), bad, body })
    }

    /// For a token that lacks its end, though it was lexed whole.
    #[cfg(feature = "recovery")]
    pub(crate) fn unfinished(token: Token) -> Flaw {
        Flaw { token, bad: None, body: DEAD }
    }

    /// Where the token ends if all that is not allowed in it is passed over; or, as `Err`, where its line does.
    #[cfg(feature = "recovery")]
    pub(crate) fn end(&self, dfa: &Dfa<'_>, text: &[u8]) -> Result<usize, usize> {
        let mut state = self.body;
        for (&byte, at) in text.iter().zip(0..).skip(self.token.end) {
            state = match dfa.step(state, byte) {
                DEAD if byte == b'\n' || byte == b'\r' => return Err(at),
                // The byte that spoils an escape may be the closing quote.
                DEAD => Some(dfa.step(self.body, byte)).filter(|&next| next != DEAD).unwrap_or(self.body),
                next => next,
            };
            if dfa.outcome(dfa.accept(state))[outcome::TOKEN] != 0 {
                return Ok(at + 1);
            }
        }
        Err(text.len())
    }
}
