//! Chooses the narrowest records that hold everything, and writes them. `lrrt`'s `Machine` reads them.

use lrrt::format::{meta, narrow, packed, row, special};

use super::fuse::Fused;
use super::share::Stored;
use super::{Code, Column, Entry, Link, Reduction, ReductionId, RowId, comb};
use crate::base::ids::{Id, IdVec};
use crate::base::{Few, OrderedMap, bits_for};

pub(crate) struct Packed {
    pub(crate) cells: Vec<u8>,
    pub(crate) reductions: Vec<u8>,
    pub(crate) chains: Vec<u8>,
    pub(crate) forks: Vec<u8>,
    /// The words of the meta section that describe these.
    pub(crate) meta: [u32; meta::COUNT],
    /// The lowest code of a row that needs no token, if there is one.
    pub(crate) first_eager: Option<u32>,
    /// The words that follow that one, if records are packed in bits.
    pub(crate) packing: Option<[u32; packed::WORDS]>,
    pub(crate) starts: Vec<u32>,
    pub(crate) rows: usize,
    pub(crate) peeks: bool,
}

/// A record would need more than 64 bits, or a code more than 32.
#[derive(Debug)]
pub(crate) struct TooWide;

struct Layout {
    cell_width: usize,
    reduction_width: usize,
    rows_end: usize,
    codes_end: usize,
    reduce_end: usize,
    payload_bits: u32,
    target_bits: u32,
    pop_bits: u32,
    column_bits: u32,
}

impl Layout {
    fn is_narrow(&self) -> bool {
        [self.cell_width as u32, self.payload_bits, self.target_bits, self.pop_bits, self.column_bits]
            == [narrow::CELL_WIDTH, narrow::CODE_BITS, narrow::CODE_BITS, narrow::POP_BITS, narrow::COLUMN_BITS]
    }

    /// With the runtime's favourite widths, if they are enough.
    fn narrowed(self) -> Option<Self> {
        let (code_bits, pop_bits, column_bits) = (narrow::CODE_BITS, narrow::POP_BITS, narrow::COLUMN_BITS);
        let fits = self.payload_bits <= code_bits && self.pop_bits <= pop_bits && self.column_bits <= column_bits;
        fits.then_some(Layout { payload_bits: code_bits, target_bits: code_bits, pop_bits, column_bits, ..self })
    }
}

pub(crate) fn push_record(bytes: &mut Vec<u8>, record: u64, width: usize) {
    let end = bytes.len() + width;
    bytes.extend(record.to_le_bytes());
    bytes.truncate(end);
}

pub(super) fn position(column: Column) -> usize {
    column.index() + row::FIRST_COLUMN as usize
}

/// Where a row's cells lie, from its head.
pub(super) fn offsets(row: &Stored) -> Vec<usize> {
    let header = [0].into_iter().chain(row.parent.and(row.default).map(|_| row::OWN_DEFAULT as usize));
    header.chain(row.cells.iter().map(|&(column, _)| position(column))).collect()
}

/// Each cell of a row: its offset, its check and its payload.
pub(super) fn cells_of(
    row: &Stored,
    row_code: &dyn Fn(RowId) -> usize,
    payload: &dyn Fn(Entry) -> usize,
) -> Few<[usize; 3], 8> {
    let default_column = if row.parent.is_some() { row::OWN_DEFAULT } else { row::ROOT } as usize;
    let parent = row.parent.map(|parent| [0, row::CHILD as usize, row_code(parent)]);
    let default = row.default.map(|default| [default_column, default_column, payload(default)]);
    let own = row.cells.iter().map(|&(column, entry)| [position(column), position(column), payload(entry)]);
    parent.into_iter().chain(default).chain(own).collect()
}

pub(super) fn encode(fused: &Fused, stored: &IdVec<RowId, Stored>) -> Result<Packed, TooWide> {
    let (bases, cell_count) = comb::interleave(&stored.values().map(offsets).collect::<Vec<_>>(), |row| {
        fused.eager.contains(RowId::new(row))
    });
    let (chain_codes, links) = store_chains(&fused.reductions);
    let peeks = stored.values().flat_map(|row| &row.cells).any(|(_, entry)| matches!(entry, Entry::Peek(_)));

    let column_bits = bits_for(position(Column::new(fused.columns - 1)));
    let pop_bits = bits_for(fused.reductions.values().map(|reduction| reduction.pop).max().unwrap_or(0));
    let numbers =
        fused.reductions.values().map(|reduction| reduction.number).chain(links.iter().map(|(link, _)| link.number));
    let number_bits = bits_for(numbers.max().map_or(0, Id::index));
    let chain_bits = bits_for(links.len()).max(1);
    // The narrow loop checks no bounds within a row, so every column of every row must lie inside the section.
    let padded_count = bases.iter().max().map_or(0, |base| base + position(Column::new(fused.columns)));
    let layout = |cell_count: usize, cell_width: usize, reduction_width: usize| {
        let (rows_end, reductions) = (cell_count * cell_width, fused.reductions.len() * reduction_width);
        let (codes_end, reduce_end) = (rows_end + reductions, rows_end + 2 * reductions);
        let payload_bits =
            bits_for(reduce_end + special::PEEK as usize + if peeks { rows_end } else { fused.forks.words });
        let target_bits = bits_for(codes_end);
        Layout {
            cell_width,
            reduction_width,
            rows_end,
            codes_end,
            reduce_end,
            payload_bits,
            target_bits,
            pop_bits,
            column_bits,
        }
    };
    let narrow = (1..=8)
        .map(|reduction_width| layout(padded_count, narrow::CELL_WIDTH as usize, reduction_width))
        .filter_map(Layout::narrowed);
    let any = (1..=8)
        .flat_map(|cell_width| (1..=8).map(move |reduction_width| layout(cell_count, cell_width, reduction_width)));
    let fits = |layout: &Layout| {
        let reduction_bits = layout.target_bits + layout.pop_bits + layout.column_bits + number_bits + chain_bits;
        layout.payload_bits <= 32
            && (layout.payload_bits + layout.column_bits) as usize <= layout.cell_width * 8
            && reduction_bits as usize <= layout.reduction_width * 8
    };
    let any = any.filter(|layout| !layout.is_narrow());
    let layout = narrow.chain(any).find(fits).ok_or(TooWide)?;
    let Layout { pop_bits, column_bits, .. } = layout;

    let row_code = |row: RowId| bases[row.index()] * layout.cell_width;
    let code = |state| match fused.codes[state].expect("every state that is entered has a code") {
        Code::Row(row) => row_code(row),
        Code::Reduction(reduction) => layout.rows_end + reduction.index() * layout.reduction_width,
    };
    let payload = |entry| match entry {
        Entry::Enter(state) => code(state),
        Entry::Stop(stop) => stop as usize,
        Entry::Reduce(reduction) => layout.codes_end + reduction.index() * layout.reduction_width,
        Entry::Error => layout.reduce_end + special::ERROR as usize,
        Entry::Accept => layout.reduce_end + special::ACCEPT as usize,
        Entry::Fork(start) => layout.reduce_end + special::PEEK as usize + start as usize,
        Entry::Peek(row) => layout.reduce_end + special::PEEK as usize + row_code(row),
    };
    let mut words = vec![0; layout.rows_end / layout.cell_width];
    for (id, row) in stored.iter() {
        for [offset, check, payload] in cells_of(row, &row_code, &payload) {
            words[bases[id.index()] + offset] = (check as u64) << layout.payload_bits | payload as u64;
        }
    }

    let (mut cells, mut reductions, mut chains) = (Vec::new(), Vec::new(), Vec::new());
    words.into_iter().for_each(|word| push_record(&mut cells, word, layout.cell_width));
    for (id, reduction) in fused.reductions.iter() {
        let record = (chain_codes[id] as u64) << number_bits | u64::from(reduction.number.0);
        let record = record << column_bits | reduction.column.map_or(0, position) as u64;
        let record = (record << pop_bits | reduction.pop as u64) << layout.target_bits | code(reduction.target) as u64;
        push_record(&mut reductions, record, layout.reduction_width);
    }
    let stop_bits = bits_for(links.iter().map(|(link, _)| link.stop as usize).max().unwrap_or(0));
    let link_width = (1 + number_bits + stop_bits).div_ceil(8);
    for (link, has_more) in links {
        let record = (u64::from(link.stop) << number_bits | u64::from(link.number.0)) << 1 | u64::from(has_more);
        push_record(&mut chains, record, link_width as usize);
    }

    let mut words = [0; meta::COUNT];
    words[meta::CELL_WIDTH] = layout.cell_width as u32;
    words[meta::PAYLOAD_BITS] = layout.payload_bits;
    words[meta::REDUCTION_WIDTH] = layout.reduction_width as u32;
    words[meta::TARGET_BITS] = layout.target_bits;
    words[meta::POP_BITS] = pop_bits;
    words[meta::COLUMN_BITS] = column_bits;
    words[meta::NUMBER_BITS] = number_bits;
    words[meta::LINK_WIDTH] = link_width;
    let starts = fused.starts.iter().map(|&start| code(start) as u32).collect();
    let first_eager = fused.eager.iter().map(|row| row_code(row) as u32).min();
    Ok(Packed {
        cells,
        reductions,
        chains,
        forks: fused.forks.encode(&payload),
        meta: words,
        first_eager,
        packing: None,
        starts,
        rows: stored.len(),
        peeks,
    })
}

/// For each reduction, one more than the index of its first link, or zero; and the links, each with whether another
/// follows. A chain that ends another is stored within it.
fn store_chains(reductions: &IdVec<ReductionId, Reduction>) -> (IdVec<ReductionId, usize>, Vec<(Link, bool)>) {
    let mut chains: Vec<&[Link]> = reductions.values().map(|reduction| &reduction.chain[..]).collect();
    chains.sort_by_key(|chain| std::cmp::Reverse(chain.len()));
    let (mut codes, mut links) = (OrderedMap::from_iter([(&[][..], 0)]), Vec::new());
    for chain in chains {
        if !codes.contains_key(chain) {
            for (index, &link) in chain.iter().enumerate() {
                links.push((link, index + 1 < chain.len()));
                codes.entry(&chain[index..]).or_insert(links.len());
            }
        }
    }
    (reductions.map(|reduction| codes[&reduction.chain[..]]), links)
}
