//! Writes the packed layout, in which codes count records and not bytes. `lrrt`'s `Machine` reads it.

use lrrt::format::{meta, packed, row, special};

use super::comb;
use super::parents::has_head;
use crate::base::bits_for;
use crate::base::ids::{Id, IdVec};
use crate::construct::automaton::StateId;
use crate::table::pack::encode::position;
use crate::table::pack::fuse::Fused;
use crate::table::pack::share::Stored;
use crate::table::pack::{Code, Entry, Packed, Reduction, ReductionId, RowId, TooWide};

/// Where rows and reductions lie, and so what codes and payloads are.
struct Places<'a> {
    fused: &'a Fused,
    bases: Vec<usize>,
    rows_end: usize,
    slots: IdVec<ReductionId, usize>,
    slot_count: usize,
}

impl Places<'_> {
    fn code(&self, state: StateId) -> usize {
        match self.fused.codes[state].expect("every state that is entered has a code") {
            Code::Row(row) => self.bases[row.index()],
            Code::Reduction(reduction) => self.rows_end + self.slots[reduction],
        }
    }

    fn reduce_end(&self) -> usize {
        self.rows_end + 2 * self.slot_count
    }

    fn payload(&self, entry: Entry) -> usize {
        match entry {
            Entry::Enter(state) => self.code(state),
            Entry::Stop(stop) => stop as usize,
            Entry::Reduce(reduction) => self.rows_end + self.slot_count + self.slots[reduction],
            Entry::Error => self.reduce_end() + special::ERROR as usize,
            Entry::Accept => self.reduce_end() + special::ACCEPT as usize,
            Entry::Fork(start) => self.reduce_end() + special::PEEK as usize + start as usize,
            Entry::Peek(row) => self.reduce_end() + special::PEEK as usize + self.bases[row.index()],
        }
    }
}

pub(super) fn encode(fused: &Fused, stored: &IdVec<RowId, Stored>) -> Result<Packed, TooWide> {
    let is_eager = |row| fused.eager.contains(RowId::new(row));
    let (bases, rows_end) = comb::interleave(&stored.values().map(offsets).collect::<Vec<_>>(), is_eager);
    let by_production = slots_by_production(&fused.reductions);
    let stores_production = by_production.is_none();
    let slots = by_production.unwrap_or_else(|| (0..fused.reductions.len()).collect());
    let slot_count = slots.values().max().map_or(0, |last| last + 1);
    let places = Places { fused, bases, rows_end, slots, slot_count };

    let peeks = stored.values().flat_map(|row| &row.cells).any(|(_, entry)| matches!(entry, Entry::Peek(_)));
    let payloads = places.reduce_end() + special::PEEK as usize + if peeks { rows_end } else { fused.forks.words };
    let payloads = u32::try_from(payloads).map_err(|_| TooWide)?;
    let cells = cells(&places, stored, payloads.into());
    let cell_bits = cells.iter().max().map_or(0, |cell| u64::BITS - cell.leading_zeros()).max(1);

    let mut meta = [0; meta::COUNT];
    let columns = fused.reductions.values().filter_map(|reduction| reduction.column);
    let column_bias = columns.min().map_or(0, |first| position(first) - 1);
    let fields = |reduction: &Reduction| {
        let column = reduction.column.map_or(0, |column| position(column) - column_bias);
        [places.code(reduction.target), reduction.pop, column, reduction.number.index()]
    };
    let widest = |field: usize| fused.reductions.values().map(|reduction| fields(reduction)[field]).max();
    let widths = [0, 1, 2, 3].map(|field| bits_for(widest(field).unwrap_or(0)));
    [meta[meta::TARGET_BITS], meta[meta::POP_BITS], meta[meta::COLUMN_BITS], meta[meta::NUMBER_BITS]] = widths;
    (meta[meta::CELL_WIDTH], meta[meta::REDUCTION_WIDTH]) = (packed::CELL_WIDTH, packed::REDUCTION_WIDTH);
    let stored_widths = &widths[..3 + usize::from(stores_production)];
    let reduction_bits = stored_widths.iter().sum::<u32>().max(1);
    if cell_bits.max(widths.iter().sum()) > packed::MOST_BITS {
        return Err(TooWide);
    }
    let mut records = vec![0; slot_count];
    for (id, reduction) in fused.reductions.iter() {
        let fields = fields(reduction).into_iter().zip(stored_widths).rev();
        records[places.slots[id]] = fields.fold(0, |record, (field, bits)| record << bits | field as u64);
    }

    let mut packing = [0; packed::WORDS];
    packing[packed::CELL_BITS] = cell_bits;
    packing[packed::REDUCTION_BITS] = reduction_bits;
    packing[packed::CELLS] = rows_end as u32;
    packing[packed::REDUCTIONS] = slot_count as u32;
    packing[packed::PAYLOADS] = payloads;
    packing[packed::COLUMN_BIAS] = column_bias as u32;
    Ok(Packed {
        cells: bit_string(&cells, cell_bits),
        reductions: bit_string(&records, reduction_bits),
        chains: Vec::new(),
        forks: fused.forks.encode(&|entry| places.payload(entry)),
        meta,
        first_eager: Some(fused.eager.iter().map(|row| places.bases[row.index()]).min().unwrap_or(rows_end) as u32),
        packing: Some(packing),
        starts: fused.starts.iter().map(|&start| places.code(start) as u32).collect(),
        rows: stored.len(),
        peeks,
    })
}

fn offsets(row: &Stored) -> Vec<usize> {
    let own_default = row.parent.and(row.default).map(|_| row::OWN_DEFAULT as usize);
    let header = has_head(row).then_some(0).into_iter().chain(own_default);
    header.chain(row.cells.iter().map(|&(column, _)| position(column))).collect()
}

/// Each reduction's production as its place, which saves storing it. `None` if two reductions share a production, or
/// so many productions have none that the gaps would cost more.
fn slots_by_production(reductions: &IdVec<ReductionId, Reduction>) -> Option<IdVec<ReductionId, usize>> {
    let slots = reductions.map(|reduction| reduction.number.index());
    let mut sorted: Vec<usize> = slots.values().copied().collect();
    sorted.sort_unstable();
    let is_dense = sorted.last().is_some_and(|&last| last <= sorted.len() + sorted.len() / 3);
    (is_dense && sorted.is_sorted_by(|one, next| one < next)).then_some(slots)
}

fn cells(places: &Places<'_>, stored: &IdVec<RowId, Stored>, payloads: u64) -> Vec<u64> {
    // A row without a head may have an unused cell at its base, so those read as the head that it would have.
    let mut cells = vec![places.payload(Entry::Error) as u64; places.rows_end];
    for (id, row) in stored.iter() {
        let mut put = |offset: usize, check: usize, payload: usize| {
            cells[places.bases[id.index()] + offset] = check as u64 * payloads + payload as u64
        };
        if let Some(parent) = row.parent {
            put(0, row::CHILD as usize, places.bases[parent.index()]);
        }
        if let Some(default) = row.default.filter(|_| has_head(row)) {
            let column = if row.parent.is_some() { row::OWN_DEFAULT } else { row::ROOT } as usize;
            put(column, column, places.payload(default));
        }
        row.cells.iter().for_each(|&(column, entry)| put(position(column), position(column), places.payload(entry)));
    }
    cells
}

/// The records one after another, from the lowest bit up.
fn bit_string(records: &[u64], bits: u32) -> Vec<u8> {
    let mut bytes = vec![0; (records.len() * bits as usize).div_ceil(8)];
    for (index, record) in records.iter().enumerate() {
        let at = index * bits as usize;
        let shifted = (record << (at % 8)).to_le_bytes();
        bytes[at / 8..].iter_mut().zip(shifted).for_each(|(byte, part)| *byte |= part);
    }
    bytes
}
