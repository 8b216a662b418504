//! The shift-reduce step for narrow tables. It does what [`Stack::step`] does, with constant widths and few checks.

use super::stack::{Halt, Head, Stack};
use crate::format::row::FIRST_COLUMN;
use crate::table::bytes::rarely;
use crate::table::{Machine, Narrow, Reduction};
use crate::{ErrorKind, Sink, Token};

#[inline(always)]
fn only_reduction<'a>(machine: &Machine<'_>, narrow: Narrow<'a>, code: u32) -> Option<&'a [u8; 8]> {
    narrow.reduction(machine.only_reduction(code)? as usize)
}

impl Stack {
    /// `head` is `self.head`, in registers. It must be the token's first try, and it halts at any decision tree.
    #[inline(always)]
    pub(super) fn quick_step<S: Sink>(
        &mut self,
        (machine, narrow): (&Machine<'_>, Narrow<'_>),
        head: &mut Head,
        token: Token,
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        if token.kind.0 >= machine.terminals {
            return rarely(Err(Halt::Failed(ErrorKind::UnexpectedToken)));
        }
        let column = (token.kind.0 + FIRST_COLUMN) as u8;
        let target = loop {
            let near = narrow.row(head.top as usize).and_then(|row| narrow.action(row, column));
            let payload = near.unwrap_or_else(|| rarely(machine.payload(head.top, column.into()) as usize));
            let Some(offset) = payload.checked_sub(narrow.codes_end()) else { break payload };
            let Some(record) = narrow.reduction(offset) else {
                return rarely(Err(Halt::of(machine.decode(payload as u64))));
            };
            self.quick_reduce((machine, narrow), head, record, sink)?;
        };
        self.push(head)?;
        head.top = target as u32;
        sink.shift(token).map_err(Halt::Sink)?;
        if let Some(record) = only_reduction(machine, narrow, head.top) {
            self.quick_reduce((machine, narrow), head, record, sink)?;
        }
        (self.head, self.shifted) = (*head, self.shifted + 1);
        Ok(())
    }

    #[inline(always)]
    fn quick_reduce<'a, S: Sink>(
        &mut self,
        (machine, narrow): (&Machine<'_>, Narrow<'a>),
        head: &mut Head,
        mut record: &'a [u8; 8],
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        loop {
            // Separate loads are quicker than shifts of one.
            let (pop, column) = (record[2], record[3]);
            let below = self.uncover(head, pop.into())?;
            let Some(below) = narrow.row(below as usize) else { return rarely(Err(Halt::Failed(ErrorKind::BadTable))) };
            head.top = u16::from_le_bytes([record[0], record[1]]).into();
            if column != 0
                && let Some(target) = below.cell(column)
            {
                // A branch, which can be predicted, beats a conditional move, which must wait for the stack.
                core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
                head.top = target as u32;
            }
            let stop = || below.cell(column.wrapping_add(1)).filter(|_| column != 0).map(|stop| stop as u64);
            machine.report(Reduction(u64::from_le_bytes(*record)), pop.into(), stop, sink).map_err(Halt::Sink)?;
            self.watch(head.depth)?;
            match only_reduction(machine, narrow, head.top) {
                Some(next) => record = next,
                None => return Ok(()),
            }
        }
    }
}
