//! The table as arrays of numbers, for a parser that runs yacc's actions.
//!
//! It has the cells and reductions of the table format, with codes that count records. An action must run when Bison's
//! would, so the defaults are Bison's, and a chain skips only reductions that have no action. Nothing hears of those, so
//! there are no links and no stops.

use lrrt::format::special;

use super::defaults::Defaults;
use super::encode::{cells_of, offsets, position};
use super::plan::Plan;
use super::share::Stored;
use super::{Code, Column, Entry, Row, RowId, comb, fuse, share};
use crate::base::bits::BitSet;
use crate::base::bits_for;
use crate::base::ids::{Id, IdVec};
use crate::construct::automaton::{Automaton, StateId};
use crate::lower::bnf::{Bnf, Number, Production, ProductionId, analysis};
use crate::read::yacc::program::ERROR_TOKEN;
use crate::read::yacc::program::settings::DefaultReductions;

/// Up to here, a row has all its cells: the few kilobytes are worth less than the walk to a parent.
const MOST_UNSHARED_ACTIONS: usize = 3000;

pub(crate) struct Indexed {
    /// Every column of every row lies among them.
    pub(crate) cells: Vec<u64>,
    pub(crate) payload_bits: u32,
    pub(crate) first_eager: usize,
    pub(crate) has_parents: bool,
    pub(crate) reductions: Vec<IndexedReduction>,
    pub(crate) codes: IdVec<StateId, Option<usize>>,
}

pub(crate) struct IndexedReduction {
    pub(crate) number: Number,
    pub(crate) pop: usize,
    /// Zero if every row has the same `target`.
    pub(crate) column: usize,
    pub(crate) target: usize,
}

pub(crate) fn pack(
    automaton: &Automaton,
    bnf: &Bnf,
    with_actions: BitSet<ProductionId>,
    wanted: DefaultReductions,
) -> Indexed {
    let has_cycles = !analysis::cycles(bnf).is_empty();
    let is_allowed = |id: StateId, production: &Production| {
        let state = &automaton.states[id];
        // A default in a cycle could turn a syntax error into a loop that needs no memory.
        let may_loop =
            has_cycles && !production.rhs.is_empty() && production.rhs.iter().all(|symbol| symbol.token().is_none());
        let is_consistent =
            state.reductions.len() == 1 && state.shifts.is_empty() && state.refusals.is_empty() && !state.accepts;
        !may_loop && (wanted == DefaultReductions::Most || wanted == DefaultReductions::Consistent && is_consistent)
    };
    let mut defaults = Defaults::where_allowed(automaton, bnf, Some(ERROR_TOKEN), &is_allowed);
    defaults.with_actions = with_actions;
    let plan = Plan::new(automaton, bnf, &defaults);
    let mut fused = fuse::fuse(automaton, bnf, Number::new(bnf.productions.len()), &defaults, plan);
    fused.rows.values_mut().for_each(|row| row.gotos.retain(|(_, entry)| !matches!(entry, Entry::Stop(_))));
    let has_parents = fused.rows.values().map(|row| row.actions.len()).sum::<usize>() > MOST_UNSHARED_ACTIONS;
    let whole =
        |row: &Row| Stored { parent: None, default: Some(row.default), cells: [&row.actions[..], &row.gotos].concat() };
    let stored = if has_parents {
        share::share(&fused.rows, &fused.weights, share::MANY_CANDIDATES)
    } else {
        fused.rows.map(whole)
    };
    // A row that refuses every token does so without reading one.
    let is_eager = |row: usize| fused.rows[RowId::new(row)].actions.is_empty();
    let (bases, _) = comb::interleave(&stored.values().map(offsets).collect::<Vec<_>>(), is_eager);

    let rows_end = bases.iter().max().map_or(0, |base| base + position(Column::new(fused.columns)));
    let (codes_end, reduce_end) = (rows_end + fused.reductions.len(), rows_end + 2 * fused.reductions.len());
    let row_code = |row: RowId| bases[row.index()];
    let codes = fused.codes.map(|code| {
        code.map(|code| match code {
            Code::Row(row) => row_code(row),
            Code::Reduction(reduction) => rows_end + reduction.index(),
        })
    });
    let code = |state| codes[state].expect("every state that is entered has a code");
    let payload = |entry| match entry {
        Entry::Enter(state) => code(state),
        Entry::Reduce(reduction) => codes_end + reduction.index(),
        Entry::Accept => reduce_end + special::ACCEPT as usize,
        Entry::Error | Entry::Stop(_) | Entry::Peek(_) | Entry::Fork(_) => reduce_end + special::ERROR as usize,
    };
    let (mut cells, payload_bits) = (vec![0; rows_end], bits_for(reduce_end + special::ACCEPT as usize));
    for (id, row) in stored.iter() {
        for [offset, check, payload] in cells_of(row, &row_code, &payload) {
            cells[row_code(id) + offset] = (check as u64) << payload_bits | payload as u64;
        }
    }
    let reductions = fused.reductions.values().map(|reduction| IndexedReduction {
        number: reduction.number,
        pop: reduction.pop,
        column: reduction.column.map_or(0, position),
        target: code(reduction.target),
    });
    let first_eager = (0..bases.len()).filter(|&row| is_eager(row)).map(|row| bases[row]).min().unwrap_or(rows_end);
    Indexed { cells, payload_bits, first_eager, has_parents, reductions: reductions.collect(), codes }
}
