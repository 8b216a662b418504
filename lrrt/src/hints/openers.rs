//! Follows a parse, to say at an error what is open and which of it most likely lacks its closer.
//!
//! If a closer is missing, its opener takes that of the construct around it, which then takes the next, and so on.
//! The opener that is left over is only the last of that chain. Indentation shows each theft, so the first is remembered.

use alloc::vec::Vec;

use super::section::pairs;
use crate::{Kind, ParseError, Production, Sink, Table, Token};

/// How far back the start of a line is looked for.
const LONGEST_LINE: usize = 1000;
/// How many open constructs are looked through for the one that a closer belongs to.
const MOST_PASSED: usize = 16;
const TAB_STOP: usize = 8;

const OPENS: u8 = 1;
const CLOSES: u8 = 2;

pub(crate) struct Openers<'a> {
    table: &'a Table<'a>,
    text: Option<&'a [u8]>,
    /// `OPENS` and `CLOSES`, for each terminal.
    roles: Vec<u8>,
    /// That of the parser's stack.
    depth: usize,
    open: Vec<Open>,
}

#[derive(Clone, Copy)]
struct Open {
    token: Token,
    depth: usize,
    /// The last closer that it has had, as an `if` has `then` before `end`.
    closed_by: Kind,
    /// An opener inside it that has taken its closer.
    thief: Option<Token>,
}

/// The line that holds an offset.
struct Line {
    start: usize,
    indentation: usize,
}

impl<'a> Openers<'a> {
    pub(crate) fn new(table: &'a Table<'a>, text: Option<&'a [u8]>) -> Self {
        let mut roles = alloc::vec![0; table.machine.terminals as usize];
        for (opener, closer) in pairs(table) {
            for (kind, role) in [(opener, OPENS), (closer, CLOSES)] {
                roles.get_mut(kind.0 as usize).into_iter().for_each(|roles| *roles |= role);
            }
        }
        Openers { table, text, roles, depth: 0, open: Vec::new() }
    }

    pub(super) fn can_find_any(&self) -> bool {
        pairs(self.table).next().is_some()
    }

    #[inline(never)]
    fn awaits(&self, open: &Open, closer: Kind) -> bool {
        open.closed_by != closer && pairs(self.table).any(|pair| pair == (open.token.kind, closer))
    }

    /// The index of the innermost construct under `limit` that awaits `closer`.
    #[inline(never)]
    fn awaiting(&self, closer: Kind, limit: usize) -> Option<usize> {
        (limit.saturating_sub(MOST_PASSED)..limit)
            .rfind(|&index| self.open.get(index).is_some_and(|open| self.awaits(open, closer)))
    }

    #[inline(never)]
    fn line(&self, at: usize) -> Option<Line> {
        let (text, floor) = (self.text?, at.saturating_sub(LONGEST_LINE));
        let after_break = text
            .get(floor..at)?
            .iter()
            .rposition(|&byte| byte == b'\n' || byte == b'\r')
            .map(|index| floor + index + 1);
        let (start, mut indentation) = (after_break.or((floor == 0).then_some(0))?, 0);
        for byte in text.get(start..at)? {
            indentation = match byte {
                b' ' => indentation + 1,
                b'\t' => (indentation / TAB_STOP + 1) * TAB_STOP,
                _ => break,
            };
        }
        Some(Line { start, indentation })
    }

    fn starts_its_line(&self, at: usize) -> bool {
        let before = self.text.and_then(|text| text.get(..at)).unwrap_or_default();
        matches!(before.iter().rfind(|&&byte| byte != b' ' && byte != b'\t'), Some(b'\n' | b'\r'))
    }

    /// Whether `token` starts a line that is no deeper than that of the innermost opener, and closes nothing.
    #[cfg(feature = "recovery")]
    pub(crate) fn is_outside(&self, token: Token) -> bool {
        let indentation = |token: Token| self.line(token.start).map(|line| line.indentation);
        self.open.last().is_some_and(|open| {
            self.role(token.kind) & CLOSES == 0
                && self.starts_its_line(token.start)
                && indentation(token) <= indentation(open.token)
        })
    }

    #[inline(never)]
    fn close(&mut self, closer: Token) -> Option<()> {
        let index = self.awaiting(closer.kind, self.open.len())?;
        let inner = self.open.get_mut(index)?;
        inner.closed_by = closer.kind;
        let inner = *inner;
        if !self.starts_its_line(closer.start) {
            return None;
        }
        let indentation = |token: Token| Some(self.line(token.start)?.indentation);
        let (own, deeper) = (indentation(closer)?, indentation(inner.token)?);
        // One line may open twice for one closer, as `while … do` does.
        let mut outer = self.awaiting(closer.kind, index)?;
        if indentation(self.open.get(outer)?.token)? == deeper {
            outer = self.awaiting(closer.kind, outer)?;
        }
        if own < deeper && own <= indentation(self.open.get(outer)?.token)? {
            self.open.get_mut(outer)?.thief.get_or_insert(inner.thief.unwrap_or(inner.token));
        }
        Some(())
    }

    /// The opener to show with `error`: one whose closer is expected, or else one that the layout or the `rest` of the
    /// tokens shows to be left open.
    #[inline(never)]
    pub(crate) fn likeliest(&self, error: &ParseError, rest: &mut dyn Iterator<Item = Token>) -> Option<Token> {
        let (at, found) = (error.span().start, error.found().map(|(kind, _)| kind));
        let lines = |open: &Open| self.line(at).zip(self.line(open.token.start));
        let innermost = self.open.iter().rev().take(MOST_PASSED);
        let awaited =
            |open: &'_ Open| Some((*open, error.expected().find(|&(closer, _)| self.awaits(open, closer))?.0));
        if let Some((open, closer)) = innermost.clone().find_map(awaited) {
            // What opens and closes in the error's own line has some other fault.
            let starts_in_line = |open: &Open| lines(open).is_some_and(|(here, own)| here.start == own.start);
            let is_in_line = starts_in_line(&open) && found.is_none_or(|found| self.role(found) & CLOSES == 0);
            // A closer of something else ends the search, as the end of the line does.
            let mut others = 0usize;
            let mut rest = rest.take_while(|token| {
                let role = self.role(token.kind);
                let is_foreign = role & CLOSES != 0 && token.kind != closer && others == 0;
                others = (others + usize::from(role & OPENS)).saturating_sub(usize::from(role & CLOSES != 0));
                !is_foreign && self.line(token.start).is_some_and(|line| line.start <= at)
            });
            let mut alike = innermost.filter(|other| starts_in_line(other) && self.awaits(other, closer));
            let is_closed = is_in_line && alike.all(|_| self.comes(closer, &mut rest));
            return Some(open.thief.unwrap_or(open.token)).filter(|_| !is_closed);
        }
        let is_left = |open: &Open| {
            lines(open).is_some_and(|(here, own)| own.start < here.start && own.indentation >= here.indentation)
        };
        let mut unclosed = innermost.filter_map(|open| Some((open, self.last_closer(open)?)));
        let first = unclosed.clone().next();
        let open = unclosed
            .find(|(open, _)| found == Some(Kind::END) || open.thief.is_some() || is_left(open))
            .or_else(|| {
                // Keywords cannot be counted: one may be part of another's construct.
                let is_word = |closer| {
                    matches!(self.table.display_name(closer).as_bytes(), [b'"', b'a'..=b'z' | b'A'..=b'Z', ..])
                };
                first.filter(|&(_, closer)| !is_word(closer) && !self.comes(closer, rest))
            });
        open.map(|(open, _)| open.thief.unwrap_or(open.token))
    }

    /// Whether `tokens` have a `closer` that no opener among them takes.
    #[inline(never)]
    fn comes(&self, closer: Kind, tokens: &mut dyn Iterator<Item = Token>) -> bool {
        let mut depth = 0usize;
        for Token { kind, .. } in tokens {
            if kind == closer && depth == 0 {
                return true;
            }
            let opens = self.role(kind) & OPENS != 0 && pairs(self.table).any(|pair| pair == (kind, closer));
            depth = if kind == closer { depth - 1 } else { depth + usize::from(opens) };
        }
        false
    }

    /// The closer that finishes it, unless it has had that. Its closers are listed in the order in which they come.
    #[inline(never)]
    fn last_closer(&self, open: &Open) -> Option<Kind> {
        pairs(self.table)
            .filter(|&(opener, _)| opener == open.token.kind)
            .last()
            .map(|pair| pair.1)
            .filter(|&last| last != open.closed_by)
    }

    #[inline(always)]
    fn role(&self, kind: Kind) -> u8 {
        self.roles.get(kind.0 as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self, count: usize) {
        self.depth = self.depth.saturating_sub(count);
        while self.open.pop_if(|open| open.depth >= self.depth).is_some() {}
    }
}

impl Sink for Openers<'_> {
    type Error = ParseError;

    #[inline]
    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        let role = self.role(token.kind);
        // A token that does both, as a quote may, opens only if it closes nothing.
        let may_close =
            role & CLOSES != 0 && (role & OPENS == 0 || self.awaiting(token.kind, self.open.len()).is_some());
        if may_close {
            self.close(token);
        } else if role & OPENS != 0 {
            self.open.push(Open { token, depth: self.depth, closed_by: Kind::END, thief: None });
        }
        self.depth += 1;
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, _: Production, length: usize) -> Result<(), ParseError> {
        self.pop(length);
        self.depth += 1;
        Ok(())
    }
}
