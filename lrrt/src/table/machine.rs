//! Looks up actions and gotos.
//!
//! A *code* names a state. Codes below `rows_end` are byte offsets of rows in the cell section. The rest are offsets
//! of reductions: a state that can only reduce has no row, and is its reduction.
//!
//! ```text
//! cell       | check (the column) | payload |             at row + column * width
//! reduction  | chain | production | column | pop | target |   low bits on the right
//! link       | stop | production | more |
//! payload    below codes_end: shift to that code; then: reduce; then: error, accept, peek
//! ```
//!
//! In a packed table codes count records and not bytes, and [`Packing`] finds the records.

use super::Narrow;
use super::bytes::{Windows, mask, u64_at};
use super::load::without_slack;
use super::packing::Packing;
use crate::format::{MAX_CHAIN, meta, narrow, row, special};
use crate::{Kind, Production, Sink};

#[derive(Clone, Copy)]
pub(crate) struct Machine<'a> {
    cells: &'a [u8],
    reductions: &'a [u8],
    chains: &'a [u8],
    pub(crate) terminals: u32,
    pub(crate) lookahead: u32,
    /// It has no rows if the table is not narrow.
    pub(crate) narrow: Narrow<'a>,
    /// `row::MAX_DEPTH`. As a constant it would make the compiler unroll the lookup, for no gain.
    most_rows: u32,
    rows_end: u32,
    /// States from this code on reduce without a token: some rows, then all that are no rows.
    pub(crate) first_eager: u32,
    pub(crate) codes_end: u64,
    reduce_end: u64,
    cell_width: u32,
    cell_mask: u64,
    payload_end: u64,
    target_mask: u32,
    pop: Bits,
    column: Bits,
    production: Bits,
    chain: Bits,
    link_width: u32,
    link_stop: Bits,
    packing: Packing,
}

/// A field of a record.
#[derive(Clone, Copy)]
struct Bits {
    shift: u32,
    mask: u32,
}

#[cfg(feature = "fast")]
impl Machine<'_> {
    /// More than the rows that it has, and so than the states that one token can leave on the stack.
    pub(crate) fn most_pushes(&self) -> usize {
        (self.rows_end / self.cell_width.max(1)) as usize + 2
    }
}

impl Bits {
    #[inline(never)]
    fn new(shift: u32, count: u32) -> Self {
        Bits { shift: shift.min(63), mask: mask(count) as u32 }
    }

    #[inline(always)]
    fn of(self, record: u64) -> u32 {
        record.wrapping_shr(self.shift) as u32 & self.mask
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(u32),
    Reduce(u32),
    /// The token after this one decides, by this row.
    Peek(u32),
    Accept,
    Error,
}

#[derive(Clone, Copy)]
pub(crate) struct Reduction(pub(crate) u64);

impl<'a> Machine<'a> {
    /// `from_cells` is the file from the cells on.
    pub(super) fn new(
        meta: &[u32; meta::COUNT],
        first_eager: Option<u32>,
        (cells, from_cells): (&'a [u8], &'a [u8]),
        reductions: &'a [u8],
        chains: &'a [u8],
    ) -> Option<Self> {
        let widths = [meta::CELL_WIDTH, meta::REDUCTION_WIDTH, meta::LINK_WIDTH].map(|width| meta[width]);
        let bits = [meta::PAYLOAD_BITS, meta::TARGET_BITS, meta::POP_BITS, meta::COLUMN_BITS, meta::NUMBER_BITS]
            .map(|bits| meta[bits]);
        if widths.iter().any(|&width| width > 8) || bits.iter().any(|&bits| bits > 32) {
            return None;
        }
        let ([cell_width, reduction_width, link_width], [payload, target, pop, column, number]) = (widths, bits);
        let before_chain = target + pop + column + number;
        let rows_end = u32::try_from(without_slack(cells).len()).ok()?;
        let reductions_length = u32::try_from(without_slack(reductions).len()).ok()?;
        let codes_end = u64::from(rows_end.checked_add(reductions_length)?);
        let (rows, records) =
            (Windows::new(from_cells, rows_end as usize), Windows::new(reductions, reductions_length as usize));
        let is_narrow = [cell_width, payload, target, pop, column]
            == [narrow::CELL_WIDTH, narrow::CODE_BITS, narrow::CODE_BITS, narrow::POP_BITS, narrow::COLUMN_BITS];
        Some(Machine {
            cells,
            reductions,
            chains,
            terminals: meta[meta::TERMINALS],
            lookahead: meta[meta::LOOKAHEAD],
            narrow: Narrow {
                rows: rows.filter(|_| is_narrow).unwrap_or(Windows::EMPTY),
                reductions: records.unwrap_or(Windows::EMPTY),
            },
            most_rows: core::hint::black_box(row::MAX_DEPTH),
            rows_end,
            first_eager: first_eager.unwrap_or(rows_end).min(rows_end),
            codes_end,
            reduce_end: codes_end + u64::from(reductions_length),
            cell_width,
            cell_mask: mask(cell_width * 8),
            payload_end: 1 << payload,
            target_mask: mask(target) as u32,
            pop: Bits::new(target, pop),
            column: Bits::new(target + pop, column),
            production: Bits::new(target + pop + column, number),
            chain: Bits::new(before_chain, (reduction_width * 8).checked_sub(before_chain)?),
            link_width,
            link_stop: Bits::new(1 + number, (link_width * 8).saturating_sub(1 + number)),
            packing: Packing::BYTES,
        })
    }

    /// Changes to the packed layout, if the meta section's last words describe one.
    #[cfg_attr(not(feature = "compact"), allow(dead_code))]
    #[inline(never)]
    pub(super) fn read_packing(&mut self, meta: &[u8]) {
        if let Some((packing, counts)) = Packing::read(meta) {
            (self.packing, self.narrow.rows, self.chain.mask) = (packing, Windows::EMPTY, 0);
            (self.rows_end, self.first_eager) = (counts.cells, counts.first_eager.min(counts.cells));
            self.codes_end = u64::from(counts.cells) + u64::from(counts.reductions);
            self.reduce_end = self.codes_end + u64::from(counts.reductions);
            (self.cell_mask, self.payload_end) = (counts.cell_mask, counts.payloads.into());
        }
    }

    /// The payload of the cell, if it is this row's.
    #[inline(always)]
    fn cell(&self, row: u32, column: u32) -> Option<u64> {
        let at = (column as usize).wrapping_mul(self.cell_width as usize).wrapping_add(row as usize);
        let cell = self.packing.cell(self.cells, at)? & self.cell_mask;
        Some(cell.wrapping_sub(u64::from(column).wrapping_mul(self.payload_end)))
            .filter(|&payload| payload < self.payload_end)
    }

    /// A row's own cell, or that of the nearest parent that has one, or else the nearest default.
    #[inline(never)]
    pub(crate) fn payload(&self, mut row: u32, column: u32) -> u64 {
        let mut default = None;
        for _ in 0..self.most_rows {
            if let Some(payload) = self.cell(row, column) {
                return payload;
            }
            let Some(head) = self.packing.cell(self.cells, row as usize).map(|head| head & self.cell_mask) else {
                break;
            };
            let Some(parent) = head.checked_sub(self.payload_end) else { return default.unwrap_or(head) };
            // A packed root has no head if its default is an error, and another row's cell may lie there.
            if cfg!(feature = "compact") && parent >= self.payload_end {
                break;
            }
            default = default.or_else(|| self.cell(row, row::OWN_DEFAULT));
            row = parent as u32;
        }
        default.filter(|_| cfg!(feature = "compact")).unwrap_or(self.reduce_end + special::ERROR)
    }

    #[inline(always)]
    pub(crate) fn decode(&self, payload: u64) -> Action {
        if payload < self.codes_end {
            return Action::Shift(payload as u32);
        }
        if payload < self.reduce_end {
            return Action::Reduce((payload - self.codes_end) as u32);
        }
        match payload - self.reduce_end {
            special::ERROR => Action::Error,
            special::ACCEPT => Action::Accept,
            peek => Action::Peek((peek - special::PEEK) as u32),
        }
    }

    #[inline(never)]
    pub(crate) fn action_on(&self, row: u32, kind: Kind) -> Action {
        if kind.0 < self.terminals { self.decode(self.payload(row, kind.0 + row::FIRST_COLUMN)) } else { Action::Error }
    }

    /// Follows a decision tree along `ahead`. If those tokens are too few, it gives the row that needs the next.
    #[inline]
    pub(crate) fn decide(&self, mut action: Action, ahead: &mut impl Iterator<Item = Kind>) -> Result<Action, u32> {
        while let Action::Peek(row) = action {
            action = self.action_on(row, ahead.next().ok_or(row)?);
        }
        Ok(action)
    }

    /// The offset of the reduction that the state `code` makes whatever comes next, if it has nothing else to do.
    #[inline(always)]
    pub(crate) fn only_reduction(&self, code: u32) -> Option<u32> {
        (code >= self.first_eager)
            .then(|| code.checked_sub(self.rows_end).unwrap_or_else(|| self.eager_reduction(code)))
    }

    /// A state that reduces nothing into something stays on the stack, so it needs a row for its gotos.
    #[inline(never)]
    pub(crate) fn eager_reduction(&self, row: u32) -> u32 {
        self.payload(row, row::ROOT).wrapping_sub(self.codes_end) as u32
    }

    #[cfg_attr(feature = "compact", inline(never))]
    #[cfg_attr(not(feature = "compact"), inline(always))]
    pub(crate) fn reduction(&self, offset: u32) -> Option<Reduction> {
        self.packing.reduction(self.reductions, offset).map(Reduction)
    }

    #[inline(always)]
    pub(crate) fn pop(&self, reduction: Reduction) -> usize {
        self.pop.of(reduction.0) as usize
    }

    /// The state after `reduction` and its chain, which have uncovered the row `below`.
    #[inline(always)]
    pub(crate) fn goto(&self, below: u32, reduction: Reduction) -> u32 {
        self.own_cell(below, reduction, 0).map_or(reduction.0 as u32 & self.target_mask, |target| target as u32)
    }

    /// Where the row `below` leaves the chain of `reduction`.
    #[inline(always)]
    pub(crate) fn stop(&self, below: u32, reduction: Reduction) -> Option<u64> {
        self.own_cell(below, reduction, 1)
    }

    // Finding a packed record takes too much code to repeat for each caller, here and in `reduction`.
    #[cfg_attr(feature = "compact", inline(never))]
    #[cfg_attr(not(feature = "compact"), inline(always))]
    fn own_cell(&self, below: u32, reduction: Reduction, distance: u32) -> Option<u64> {
        Some(self.column.of(reduction.0))
            .filter(|&column| column != 0)
            .and_then(|column| self.cell(below, self.packing.column(column).wrapping_add(distance)))
    }

    /// Tells `sink` the production of a reduction, and those of its chain up to `stop`.
    #[inline(always)]
    pub(crate) fn report<S: Sink>(
        &self,
        reduction: Reduction,
        pop: usize,
        stop: impl FnOnce() -> Option<u64>,
        sink: &mut S,
    ) -> Result<(), S::Error> {
        sink.reduce(self.production(reduction), pop)?;
        self.report_chain(reduction, stop, sink)
    }

    #[inline(always)]
    pub(crate) fn production(&self, reduction: Reduction) -> Production {
        Production(self.production.of(reduction.0))
    }

    /// What decides its chain and its goto.
    #[cfg(feature = "fast")]
    #[inline(always)]
    pub(crate) fn sequel(&self, reduction: Reduction) -> [u32; 3] {
        [reduction.0 as u32 & self.target_mask, self.column.of(reduction.0), self.chain.of(reduction.0)]
    }

    #[inline(always)]
    pub(crate) fn report_chain<S: Sink>(
        &self,
        reduction: Reduction,
        stop: impl FnOnce() -> Option<u64>,
        sink: &mut S,
    ) -> Result<(), S::Error> {
        let Some(first) = self.chain.of(reduction.0).checked_sub(1) else { return Ok(()) };
        let stop = stop();
        for index in 0..MAX_CHAIN as u32 {
            let at = first.wrapping_add(index).wrapping_mul(self.link_width);
            let link = u64_at(self.chains, at as usize).unwrap_or(0);
            if stop == Some(self.link_stop.of(link).into()) {
                break;
            }
            sink.reduce(Production((link >> 1) as u32 & self.production.mask), 1)?;
            if link & 1 == 0 {
                break;
            }
        }
        Ok(())
    }
}
