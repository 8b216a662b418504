//! The offside rule: turns line breaks and indentation into `NEWLINE`, `INDENT` and `DEDENT`.
//!
//! At each line break that counts, it looks ahead for the next line's first token. So a block's `DEDENT` comes right
//! after its last `NEWLINE`, and the comments before the next statement are no part of it.

use alloc::vec::Vec;

use super::Dfa;
use super::matcher::{Fault, Found, Matcher, advance};
use crate::format::indent;
use crate::format::lexer::{DEAD, NO_ACCEPT, outcome};
use crate::table::bytes::{u32_at, u64_at};
use crate::{ErrorKind, Kind, Token};

const FORM_FEED: u8 = 0x0C;
const TAB_STOP: usize = 8;

/// A line's indentation, with tabs to the next stop and with tabs as one. Lines must compare alike in both.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Width {
    columns: usize,
    characters: usize,
}

#[derive(Clone, Copy)]
struct Level {
    width: Width,
    /// Recovery has deleted its `INDENT` or inserted its `DEDENT`, or there was none.
    is_silent: bool,
}

/// What comes right before a line's first token.
#[derive(Clone, Copy)]
enum Opening {
    Indent,
    Fault(ErrorKind),
}

#[derive(Clone, Default)]
pub(crate) struct Lines {
    levels: Vec<Level>,
    pub(crate) brackets: usize,
    /// The offset of the first token of the line that is under way or comes next. `None` before the first.
    first_token: Option<usize>,
    opening: Option<Opening>,
    dedents: usize,
    /// The matcher that looks ahead, and its offset.
    scout: Matcher,
    scout_at: usize,
    /// Whether trivia before the first token changes the mode.
    scout_has_switched: bool,
    /// Whether more text may come. Then a line that is not yet certain is not entered.
    pub(super) is_open: bool,
}

/// What a token may change in [`Lines`] before it turns out that the text is too short.
pub(super) struct Pending {
    brackets: usize,
    first_token: Option<usize>,
    opening: Option<Opening>,
    dedents: usize,
}

#[inline(always)]
fn kind(dfa: &Dfa<'_>, which: usize) -> Kind {
    Kind(u32_at(dfa.indent, which * 4).unwrap_or(0))
}

#[inline(always)]
fn is_plain_break(dfa: &Dfa<'_>, accepted: u32, newline: Kind) -> bool {
    let words = dfa.outcome(accepted);
    [words[outcome::TOKEN], words[outcome::FLAGS], words[outcome::DELIMITER]] == [newline.0, outcome::MAY_END_LINE, 0]
}

/// Whether trivia can start with `byte`. For a space: whether blanks and line breaks are nothing but the rule's own.
fn may_skip(dfa: &Dfa<'_>, byte: u8) -> bool {
    dfa.indent.get(indent::SKIP_STARTS * 4 + usize::from(byte / 8)).is_some_and(|bits| bits >> (byte % 8) & 1 != 0)
}

/// Where the next line starts, if `token` ends in a line break and then just blanks and continuations.
#[inline(never)]
fn line_after(text: &[u8], token: Token) -> Option<usize> {
    let (mut line, mut is_in_comment, mut before) = (None, false, 0);
    for (&byte, at) in text.get(token.span())?.iter().zip(token.start..) {
        match byte {
            b'\n' if before == b'\r' => line = line.map(|line| line + usize::from(line == at)),
            b'\n' | b'\r' if before == b'\\' && !is_in_comment => {}
            b'\n' | b'\r' => (line, is_in_comment) = (Some(at + 1), false),
            b' ' | b'\t' | b'\\' | FORM_FEED => {}
            _ => (line, is_in_comment) = (None, true),
        }
        before = byte;
    }
    line
}

impl Width {
    fn of(line: &[u8]) -> Self {
        let mut width = Width::default();
        for &byte in line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(line) {
            let columns = match byte {
                b' ' => width.columns + 1,
                b'\t' => (width.columns / TAB_STOP + 1) * TAB_STOP,
                // A backslash in the first column hands the question to the next line.
                b'\\' | b'\r' | b'\n' if width.columns == 0 => continue,
                FORM_FEED => 0,
                _ => break,
            };
            width = Width { columns, characters: columns.min(width.characters + 1) };
        }
        width
    }
}

impl Lines {
    pub(super) fn reset(&mut self, matcher: &mut Matcher) {
        matcher.quick_start = DEAD;
        self.levels.clear();
        (self.brackets, self.first_token, self.opening, self.dedents) = (0, None, None, 0);
        (self.scout_at, self.is_open) = (usize::MAX, false);
    }

    /// Readies it for a token that may be taken back.
    pub(super) fn pending(&mut self) -> Pending {
        self.scout.forget_end();
        Pending { brackets: self.brackets, first_token: self.first_token, opening: self.opening, dedents: self.dedents }
    }

    pub(super) fn take_back(&mut self, before: Pending) {
        Pending {
            brackets: self.brackets,
            first_token: self.first_token,
            opening: self.opening,
            dedents: self.dedents,
        } = before;
        self.scout_at = usize::MAX;
    }

    pub(super) fn depends_on_end(&self) -> bool {
        self.scout.depends_on_end()
    }

    /// The text loses its first `count` bytes, which the lexer has passed.
    pub(super) fn drop_front(&mut self, count: usize) {
        self.first_token = self.first_token.map(|first| first.saturating_sub(count));
        self.scout_at = usize::MAX;
    }

    fn top(&self) -> Width {
        self.levels.last().map_or(Width::default(), |level| level.width)
    }

    /// Works out the tokens for a line of this width.
    fn enter(&mut self, width: Width) {
        let mut closed = None;
        while let Some(level) = self.levels.pop_if(|level| level.width.columns > width.columns) {
            self.dedents += usize::from(!level.is_silent);
            closed = Some(level);
        }
        let top = self.top();
        if width.columns == top.columns {
            self.opening = (width != top).then_some(Opening::Fault(ErrorKind::MixedTabs));
            return;
        }
        // A line between two levels goes to the nearer, so that recovery can go on.
        let is_nearer = |inner: &Level| inner.width.columns - width.columns < width.columns - top.columns;
        let stays_inside = closed.is_some_and(|inner| !inner.is_silent && is_nearer(&inner));
        self.dedents -= usize::from(stays_inside);
        let opening = match closed {
            Some(_) => Opening::Fault(ErrorKind::BadDedent),
            None if width.characters <= top.characters => Opening::Fault(ErrorKind::MixedTabs),
            None => Opening::Indent,
        };
        self.levels.push(Level { width, is_silent: !stays_inside && !matches!(opening, Opening::Indent) });
        self.opening = Some(opening);
    }

    /// A token or an error that is due at `at`. An error comes before its line's `DEDENT`s, which may not fit.
    fn due(&mut self, dfa: &Dfa<'_>, at: usize) -> Option<Result<Token, Fault>> {
        let token = |kind| Token::new(kind, at..at);
        if self.opening.is_none() {
            self.dedents = self.dedents.checked_sub(1)?;
            return Some(Ok(token(kind(dfa, indent::DEDENT))));
        }
        Some(match self.opening.take_if(|_| Some(at) >= self.first_token)? {
            Opening::Indent => Ok(token(kind(dfa, indent::INDENT))),
            Opening::Fault(cause) => Err((cause, token(Kind::END))),
        })
    }

    /// The token at `at`, if it is one that does not start a line.
    #[inline(never)]
    fn scout(&mut self, dfa: &Dfa<'_>, text: &[u8], at: usize) -> Option<Token> {
        let scout = &mut self.scout;
        advance(dfa, &mut scout.doomed, text.get(self.scout_at..at).unwrap_or_default());
        let found = scan_and_find(scout, dfa, text, at, (NO_ACCEPT, at), &mut |_| true);
        scout.move_over(dfa, text, &found);
        let (Ok(token) | Err((_, token))) = found.result;
        self.scout_at = token.end;
        self.scout_has_switched |= found.outcome[outcome::FLAGS] & (outcome::POP | outcome::PUSH) != 0;
        let is_break = token.kind == kind(dfa, indent::NEWLINE) && line_after(text, token).is_some();
        (token.kind.0 >= dfa.terminals || is_break).then_some(token)
    }

    /// Finds the first token from `at` on, and enters its line. The line that holds `at` starts at `line`.
    #[inline(never)]
    fn look_ahead(&mut self, dfa: &Dfa<'_>, text: &[u8], mode: u32, (mut line, mut at): (usize, usize)) {
        let scout = &mut self.scout;
        if self.scout_at > at {
            scout.reset(dfa);
            self.scout_at = at;
        }
        (scout.mode, self.scout_has_switched) = (mode, false);
        scout.outer_modes.clear();
        let mut spaces = 0;
        while let Some(&byte) = text.get(at) {
            match byte {
                b' ' => {
                    let eight = u64_at(text, at).unwrap_or(b' '.into()) ^ u64::from_le_bytes([b' '; 8]);
                    let count = eight.trailing_zeros() as usize / 8;
                    (at, spaces) = (at + count, spaces + count);
                }
                b'\t' | FORM_FEED => at += 1,
                b'\n' | b'\r' => (line, at, spaces) = (at + 1, at + 1, 0),
                _ if !may_skip(dfa, byte) => break,
                _ => match self.scout(dfa, text, at) {
                    Some(token) => (line, at, spaces) = (line_after(text, token).unwrap_or(line), token.end, 0),
                    None => break,
                },
            }
        }
        self.first_token = Some(at);
        self.scout.has_met_end |= at >= text.len();
        if self.is_open && self.depends_on_end() {
            return;
        }
        let margin = text.get(line..at).filter(|_| at < text.len()).unwrap_or_default();
        self.enter(if margin.len() == spaces {
            Width { columns: spaces, characters: spaces }
        } else {
            Width::of(margin)
        });
    }

    /// Enters the first line, unless that has been done.
    #[inline(always)]
    pub(super) fn start(&mut self, matcher: &Matcher, dfa: &Dfa<'_>, text: &[u8], at: usize) {
        if self.first_token.is_none() {
            self.look_ahead(dfa, text, matcher.mode, (at, at));
        }
    }

    /// The token at `at`, as `Scanner::careful` gives it.
    #[inline(never)]
    pub(super) fn next(
        &mut self,
        matcher: &mut Matcher,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        stop: (u32, usize),
        expects: &mut dyn FnMut(Kind) -> bool,
    ) -> Result<Token, Fault> {
        self.start(matcher, dfa, text, at);
        let result = self.due(dfa, at).unwrap_or_else(|| self.within_lines(matcher, dfa, text, at, stop, expects));
        let is_plain = self.opening.is_none() && self.dedents == 0 && matcher.doomed.is_empty();
        matcher.quick_start = if is_plain { dfa.start(matcher.mode) } else { DEAD };
        result
    }

    fn within_lines(
        &mut self,
        matcher: &mut Matcher,
        dfa: &Dfa<'_>,
        text: &[u8],
        at: usize,
        stop: (u32, usize),
        expects: &mut dyn FnMut(Kind) -> bool,
    ) -> Result<Token, Fault> {
        let newline = kind(dfa, indent::NEWLINE);
        let may_end = self.brackets == 0 && Some(at) > self.first_token;
        let is_line_feed = stop.1 == at + 1 && text.get(at) == Some(&b'\n') && matcher.doomed.is_empty();
        let (token, next_line) = if is_line_feed && is_plain_break(dfa, stop.0, newline) {
            // Most lines end so, and the matcher has nothing to add.
            let token = Token::new(if may_end { newline } else { kind(dfa, indent::BLANK) }, at..at + 1);
            (token, may_end.then_some((token.end, token.end)))
        } else if at < text.len() {
            let found = scan_and_find(matcher, dfa, text, at, stop, expects);
            let flags = found.outcome[outcome::FLAGS];
            let breaker = found.result.ok().filter(|_| flags & outcome::MAY_END_LINE != 0);
            let next_line = breaker.and_then(|token| Some((line_after(text, token)?, token.end)));
            match (found.result, next_line.filter(|_| may_end)) {
                // Trivia that holds the break is lexed again, after an empty `NEWLINE`.
                (Ok(token), Some(next_line)) if token.kind != newline => (Token::new(newline, at..at), Some(next_line)),
                (result, counted) => {
                    matcher.move_over(dfa, text, &found);
                    self.count_bracket(flags & outcome::OPENS != 0, flags & outcome::CLOSES != 0);
                    let is_idle = result?.kind == newline && next_line != counted;
                    (if is_idle { Token { kind: kind(dfa, indent::BLANK), ..result? } } else { result? }, counted)
                }
            }
        } else if may_end && expects(newline) {
            (Token::new(newline, at..at), Some((at, at)))
        } else {
            (Token::new(Kind::END, at..at), None)
        };
        if let Some(next_line) = next_line.filter(|_| !(self.is_open && matcher.depends_on_end())) {
            self.look_ahead(dfa, text, matcher.mode, next_line);
            // An expression may be given as a line.
            if self.first_token == Some(text.len()) && !expects(newline) && expects(Kind::END) {
                return Ok(Token { kind: kind(dfa, indent::BLANK), ..token });
            }
        }
        Ok(token)
    }

    /// Where the lexer may go on if nobody wants the trivia that has been looked over: at the next line's first token.
    #[cfg(feature = "fast")]
    #[inline(always)]
    pub(crate) fn past_trivia(&self, dfa: &Dfa<'_>, matcher: &Matcher, at: usize) -> usize {
        let blanks_are_plain = may_skip(dfa, b' ') && matcher.mode == 0 && !self.scout_has_switched;
        let is_plain = self.dedents == 0 && blanks_are_plain && matcher.doomed.is_empty();
        self.first_token.filter(|_| is_plain).map_or(at, |first| first.max(at))
    }

    fn count_bracket(&mut self, opens: bool, closes: bool) {
        self.brackets = (self.brackets + usize::from(opens)).saturating_sub(usize::from(closes));
    }

    #[cfg(feature = "recovery")]
    pub(super) fn glimpse(&self) -> Self {
        Lines { levels: self.levels.clone(), scout: Matcher::default(), scout_at: usize::MAX, ..*self }
    }
}

/// The caller's quick scan was switched off if a token might have been due.
#[inline(never)]
fn scan_and_find(
    matcher: &mut Matcher,
    dfa: &Dfa<'_>,
    text: &[u8],
    at: usize,
    stop: (u32, usize),
    expects: &mut dyn FnMut(Kind) -> bool,
) -> Found {
    let is_unscanned = stop == (NO_ACCEPT, at) && matcher.doomed.is_empty();
    let stop = if is_unscanned { dfa.scan_apart(dfa.start(matcher.mode), text, at) } else { stop };
    matcher.find(dfa, text, at, stop, expects)
}

#[cfg(feature = "recovery")]
impl Lines {
    pub(crate) fn is_indent(dfa: &Dfa<'_>, token: Kind) -> bool {
        token != Kind::END && token == kind(dfa, indent::INDENT)
    }

    pub(super) fn is_steered_by(dfa: &Dfa<'_>, token: Kind) -> bool {
        let mut brackets = (indent::PAIRS..).map_while(|index| u32_at(dfa.indent, index * 4));
        token != Kind::END
            && ([indent::INDENT, indent::DEDENT].map(|which| kind(dfa, which)).contains(&token)
                || brackets.any(|bracket| bracket == token.0))
    }

    /// Follows a repair, so that one mistake does not come back at the end of its block or bracket.
    pub(crate) fn follow(&mut self, dfa: &Dfa<'_>, edited: Kind, is_inserted: bool) {
        let mut brackets = (indent::PAIRS..).map_while(|index| u32_at(dfa.indent, index * 4));
        if let Some(index) = brackets.position(|bracket| bracket == edited.0) {
            let opens = (index % 2 == 0) == is_inserted;
            self.count_bracket(opens, !opens);
        }
        let (is_indent, is_dedent) = (edited == kind(dfa, indent::INDENT), edited == kind(dfa, indent::DEDENT));
        if edited == Kind::END || !(is_indent || is_dedent) {
            return;
        }
        if is_indent == is_inserted {
            // The parser has one more block open than the text. It ends with this line.
            let columns = self.top().columns + 1;
            self.levels.push(Level { width: Width { columns, characters: columns }, is_silent: false });
        } else if let Some(level) = self.levels.iter_mut().rfind(|level| !level.is_silent) {
            level.is_silent = true;
        }
    }
}
