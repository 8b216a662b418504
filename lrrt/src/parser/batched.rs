//! The source of tokens for a warm table: blocks that were lexed in lanes, and the table's lexer between them.
//!
//! What is lexed from an offset in the main mode depends on nothing before it. So after a token that took the careful
//! path, the block's tokens hold again from any one that starts where the lexer is.

use super::cached::{Feed, Reach, Stop};
use super::driver::Driver;
use super::runs::{Cursor, Run, Scan};
use super::source::Text;
use crate::format::lexer::{DEAD, NO_ACCEPT};
use crate::lexer::Fault;
use crate::warm::lanes::{Lanes, NO_KIND, SHORTEST_BLOCK};
use crate::warm::steps::Steps;
use crate::{Kind, Sink, Token};

/// Rough costs in cycles, which decide whether lanes pay on this text: what a token saves even where the quick scan's
/// branches are predictable, and what a block, four of its bytes and a repaired byte cost.
const TOKEN_SAVING: usize = 26;
const BLOCK_COST: usize = 400;
const FOUR_BYTES_COST: usize = 5;
const REPAIR_COST: usize = 7;
/// A block or two may do badly before a pause.
const MOST_CREDIT: isize = 12_000;
const SHORTEST_PAUSE: usize = 1 << 13;
const LONGEST_PAUSE: usize = 1 << 20;

pub(super) struct Batched<'a, 'b> {
    pub(super) text: &'b mut Text<'a>,
    lanes: Option<&'b mut Lanes>,
    /// The index of the next token among the block's `ends`, which is at least 1; or of one from which to look for it.
    next: usize,
    /// Whether `next` is the next token. If not, `text` has the offset.
    is_in_block: bool,
    /// The block's offset, and that of the end of its last token.
    base: usize,
    end: usize,
    /// How many bytes the lanes had served before this text.
    seen: usize,
    main_start: u32,
    /// What is at the offset and where it ends, if that is known and not `NO_KIND`.
    found: (u32, usize),
    /// Where to look again whether a block can serve.
    scan_until: usize,
}

impl<'a, 'b> Batched<'a, 'b> {
    #[inline(always)]
    pub(super) fn new(text: &'b mut Text<'a>, lanes: Option<&'b mut Lanes>, seen: usize) -> Self {
        let main_start = text.dfa.start(0);
        Batched {
            text,
            lanes,
            next: 0,
            is_in_block: false,
            base: 0,
            end: 0,
            seen,
            main_start,
            found: (NO_KIND, 0),
            scan_until: 0,
        }
    }

    /// Goes on in a block if it can, and makes a new one if that is due.
    #[inline(always)]
    fn rejoin(&mut self) -> Option<()> {
        let at = self.text.at;
        self.scan_until = usize::MAX;
        let lanes = self.lanes.as_mut().filter(|_| self.text.scanner.matcher.quick_start == self.main_start)?;
        if at >= self.end {
            if self.text.text.len() - at < SHORTEST_BLOCK {
                return None;
            }
            self.scan_until = lanes.paused_until.saturating_sub(self.seen);
            return if at >= self.scan_until { self.refill() } else { None };
        }
        self.scan_until = 0;
        let at = at.checked_sub(self.base)?;
        while usize::from(*lanes.block.ends.get(self.next)?) <= at {
            self.next += 1;
        }
        // The end before says where the trivia starts. It must not move back over tokens that it has passed.
        *lanes.block.ends.get_mut(self.next.wrapping_sub(1)).filter(|before| usize::from(**before) <= at)? = at as u16;
        lanes.block.has_start_at(at).then_some(())
    }

    #[inline(never)]
    fn refill(&mut self) -> Option<()> {
        let (lanes, at) = (self.lanes.as_mut()?, self.text.at);
        let credit = core::mem::take(&mut lanes.credit);
        // With no quick scan to fall back on, only a token that fills a block is a reason to pause.
        if credit < 0 && (self.text.dfa.can_scan() || self.end == self.base && self.next > 0) {
            lanes.pause = (lanes.pause * 2).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
            self.scan_until = at + lanes.pause;
            lanes.paused_until = self.seen.wrapping_add(self.scan_until);
            return None;
        }
        if credit >= MOST_CREDIT {
            lanes.pause = 0;
        }
        let filled = lanes.fill(self.text.text.get(at..)?)?;
        let cost = BLOCK_COST + filled.length / 4 * FOUR_BYTES_COST + filled.repaired * REPAIR_COST;
        lanes.credit = credit.clamp(0, MOST_CREDIT) - cost as isize;
        (self.base, self.end, self.next) = (at, at + filled.end, 1);
        Some(())
    }

    /// Any token, trivia too.
    #[inline(never)]
    #[cfg_attr(not(feature = "indent"), allow(unused_variables))]
    fn lex_apart(&mut self, driver: &Driver<'_>, wants_trivia: bool) -> Result<Token, Fault> {
        let (text, found) = (&mut *self.text, core::mem::replace(&mut self.found, (NO_KIND, 0)));
        if let Some(held) = text.held.and_then(|held| text.release(held)) {
            return Ok(held);
        }
        let (at, start) = (text.at, text.scanner.matcher.quick_start);
        let (kind, end) = match found.0 {
            NO_KIND if start == DEAD => (NO_ACCEPT, at),
            NO_KIND => text.dfa.scan_apart(start, text.text, at),
            _ => found,
        };
        let is_plain = kind < text.dfa.tokens;
        let token =
            if is_plain { Token::new(Kind(kind), at..end) } else { text.lex_carefully(driver, at, (kind, end))? };
        text.at = token.end;
        #[cfg(feature = "indent")]
        if !wants_trivia && text.dfa.has_offside_rule() {
            text.at = text.scanner.lines.past_trivia(text.dfa, &text.scanner.matcher, token.end);
        }
        self.is_in_block = self.rejoin().is_some();
        Ok(token)
    }

    #[inline(always)]
    fn cursor(&self) -> Option<Cursor<'_>> {
        let lanes = self.lanes.as_deref().filter(|_| self.is_in_block)?;
        let last = lanes.block.ends.as_ptr().wrapping_add(self.next - 1);
        Some(Cursor { lanes, accepts: lanes.accepts(), last, base: self.base, text: self.text.text })
    }

    /// Moves past plain tokens of the block.
    #[inline(always)]
    fn pass(&mut self, count: usize) {
        #[cfg(feature = "indent")]
        if let (Some(lanes), true) = (&self.lanes, self.text.dfa.has_offside_rule()) {
            // SAFETY: they have just been taken from it.
            unsafe { lanes.count_brackets(self.next..self.next + count, &mut self.text.scanner.lines.brackets) };
        }
        self.next += count;
    }

    #[inline(never)]
    fn last_token(&self, taken: usize) -> Token {
        let token = |mut cursor: Cursor<'_>| {
            cursor.last = cursor.last.wrapping_add(taken);
            cursor.token(cursor.kind_before(cursor.end()), &mut ())
        };
        self.cursor().map_or(Token::new(Kind::END, 0..0), token)
    }

    /// Takes tokens one by one, until lanes are due.
    #[inline(never)]
    fn run_scan<S: Sink>(
        &mut self,
        driver: &mut Driver<'_>,
        steps: &mut Steps,
        stack: &mut Reach,
        sink: &mut S,
    ) -> Stop<S::Error> {
        let Text { dfa, text, at, ref scanner, .. } = *self.text;
        let last = Token::new(Kind::END, at..at);
        let mut run = Scan {
            dfa,
            text,
            near: text.get(..self.scan_until).unwrap_or(text),
            start: scanner.matcher.quick_start,
            last,
            count: 0,
        };
        let stop = driver.take_run(steps, &mut run, stack, sink).with_token(|| run.last);
        driver.stack.shifted += run.count - usize::from(!matches!(stop, Stop::Ended));
        self.text.at = run.last.end;
        if matches!(stop, Stop::Special) {
            (self.text.at, self.found) = (run.last.start, (run.last.kind.0.min(NO_KIND), run.last.end));
        }
        stop
    }

    /// It gives how many tokens it has taken.
    #[inline(never)]
    fn run_block<S: Sink>(
        cursor: Cursor<'_>,
        driver: &mut Driver<'_>,
        steps: &mut Steps,
        stack: &mut Reach,
        sink: &mut S,
    ) -> (Stop<S::Error>, usize) {
        // A copy of its own can stay in registers.
        let mut cursor = { cursor };
        let first = cursor.last.addr();
        let stop = driver.take_run(steps, &mut cursor, stack, sink);
        (stop, (cursor.last.addr() - first) / size_of::<u16>())
    }
}

impl Feed for Batched<'_, '_> {
    #[inline(always)]
    fn take_run<S: Sink>(
        &mut self,
        driver: &mut Driver<'_>,
        steps: &mut Steps,
        stack: &mut Reach,
        sink: &mut S,
    ) -> Stop<S::Error> {
        let Some(cursor) = self.cursor() else {
            let can_scan = self.text.held.is_none()
                && self.text.scanner.matcher.quick_start != DEAD
                && self.scan_until > self.text.at;
            return if can_scan { self.run_scan(driver, steps, stack, sink) } else { Stop::Ended };
        };
        let (stop, taken) = Self::run_block(cursor, driver, steps, stack, sink);
        let stop = stop.with_token(|| self.last_token(taken));
        driver.stack.shifted += taken - usize::from(!matches!(stop, Stop::Ended));
        let passed = taken - usize::from(matches!(stop, Stop::Special));
        self.pass(passed);
        if let Some(lanes) = &mut self.lanes {
            // Outside a block, the offside rule's brackets each take the careful path.
            let saving = if self.text.dfa.has_offside_rule() { 4 * TOKEN_SAVING } else { TOKEN_SAVING };
            lanes.credit += (passed * saving) as isize;
        }
        stop
    }

    #[inline(always)]
    fn next<S: Sink>(&mut self, driver: &Driver<'_>, sink: &mut S) -> Result<Option<Token>, Fault> {
        if let Some(mut cursor) = self.cursor() {
            cursor.advance(sink);
            cursor.token(Kind::END, sink);
            let token = self.last_token(1);
            self.pass((token.kind.0 != NO_KIND).into());
            (self.is_in_block, self.text.at, self.found) = (false, token.start, (token.kind.0, token.end));
        }
        let token = self.lex_apart(driver, sink.wants_trivia())?;
        if token.kind.0 >= self.text.dfa.terminals {
            sink.trivia(token);
            return Ok(None);
        }
        let (given, is_supplied) = self.text.through_hook(token, driver.context(), sink);
        self.is_in_block &= !is_supplied;
        Ok(Some(given))
    }

    fn hold(&mut self, token: Token) {
        (self.text.held, self.text.at, self.is_in_block) = (Some(token), token.end, false);
    }
}
