//! Gives each row the parent that leaves it the fewest cells.
//!
//! A child must override whatever its parent has and it lacks. Where several do, a row that is no state, and holds
//! just what they all have, makes a cheaper parent. Such *common rows* are numbered after the real ones.

use lrrt::format::row::MAX_DEPTH;

use crate::base::bits::BitSet;
use crate::base::ids::IdVec;
use crate::base::{OrderedMap, OrderedSet};
use crate::table::pack::share::{Parent, Stored, difference};
use crate::table::pack::{Column, Entry, Row, RowId};

/// How many rows of about the same size are tried as the parent.
const CANDIDATES: usize = 600;
/// How often common rows are proposed.
const ROUNDS: usize = 3;
/// Costs count quarters of a cell, so that depth can break ties.
const CELL: usize = 4;

pub(super) fn choose(rows: &IdVec<RowId, Row>, depth_price: usize) -> IdVec<RowId, Stored> {
    let with = |common: &OrderedSet<Row>| rows.values().chain(common).cloned().collect::<IdVec<RowId, Row>>();
    let mut best = adopt(rows, depth_price);
    let mut common = OrderedSet::default();
    let mut latest = best.clone();
    for _ in 0..ROUNDS {
        common.extend(proposals(&with(&common), &latest));
        let trial = adopt(&with(&common), depth_price);
        let mut children = trial.map(|_| 0usize);
        trial.values().filter_map(|row| row.parent).for_each(|parent| children[parent] += 1);
        // With one child, a common row only adds a head.
        let mut counts = children.values().skip(rows.len());
        common.retain(|_| counts.next().is_some_and(|&count| count > 1));
        latest = adopt(&with(&common), depth_price);
        if cell_count(&latest) >= cell_count(&best) {
            break;
        }
        best = latest.clone();
    }
    best
}

/// A root whose default is an error needs no head, unless it would then have no cell at all.
pub(super) fn has_head(row: &Stored) -> bool {
    row.parent.is_some() || row.default != Some(Entry::Error) || row.cells.is_empty()
}

fn cell_count(stored: &IdVec<RowId, Stored>) -> usize {
    let count = |row: &Stored| {
        usize::from(has_head(row)) + usize::from(row.parent.is_some() && row.default.is_some()) + row.cells.len()
    };
    stored.values().map(count).sum()
}

/// What children share with their parents, where that would spare them more overrides than a head costs.
fn proposals(rows: &IdVec<RowId, Row>, stored: &IdVec<RowId, Stored>) -> Vec<Row> {
    let mut spared: OrderedMap<Row, usize> = OrderedMap::default();
    for (id, child) in rows.iter() {
        let Some(parent) = stored[id].parent.map(|parent| &rows[parent]) else { continue };
        let find = |column: Column| child.actions.binary_search_by_key(&column, |cell| cell.0).ok();
        let is_shared = |cell: &(Column, Entry)| find(cell.0).is_some_and(|index| child.actions[index] == *cell);
        let actions = parent.actions.iter().copied().filter(is_shared).collect();
        let default = if parent.default == child.default { parent.default } else { Entry::Error };
        let overrides = parent.actions.iter().filter(|cell| find(cell.0).is_none()).count();
        let own_default = usize::from(parent.default != child.default && child.default == Entry::Error);
        *spared.entry(Row { actions, default, gotos: Vec::new() }).or_default() += overrides + own_default;
    }
    spared.into_iter().filter(|&(_, cells)| cells > 1).map(|(row, _)| row).collect()
}

/// Takes the rows from the smallest up, and each chooses among those before it.
fn adopt(rows: &IdVec<RowId, Row>, depth_price: usize) -> IdVec<RowId, Stored> {
    let mut order: Vec<RowId> = rows.ids().collect();
    order.sort_by_key(|&id| (rows[id].actions.len(), rows[id].default != Entry::Error));
    let mut stored = rows.map(|_| Stored::default());
    let mut parents: Vec<Parent> = Vec::new();
    for id in order {
        let row = &rows[id];
        let parent = cheapest(&parents, row, depth_price);
        let own: Vec<_> = parent.map_or_else(|| row.actions.clone(), |parent| difference(row, &parent.cells).collect());
        let default = Some(row.default).filter(|&default| parent.is_none_or(|parent| parent.default != default));
        let depth = parent.map_or(0, |parent| parent.depth) + 1;
        stored[id] = Stored { parent: parent.map(|parent| parent.id), default, cells: [&own[..], &row.gotos].concat() };
        let adds_something = !own.is_empty() || default.is_some();
        if adds_something && !row.actions.is_empty() && depth < MAX_DEPTH as usize {
            // An override stays in sight of the row's own children, even where it only repeats a default.
            let mut cells = [&own[..], parent.map_or(&[], |parent| &parent.cells)].concat();
            cells.sort_by_key(|&(column, _)| column);
            cells.dedup_by_key(|&mut (column, _)| column);
            let columns = cells.iter().map(|&(column, _)| column).collect();
            parents.push(Parent { id, cells, columns, default: row.default, depth });
        }
    }
    stored
}

/// `None` if the row is cheapest as a root.
fn cheapest<'a>(parents: &'a [Parent], row: &Row, depth_price: usize) -> Option<&'a Parent> {
    let columns: BitSet<Column> = row.actions.iter().map(|&(column, _)| column).collect();
    let (mut best, mut best_cost) = (None, (row.actions.len() + usize::from(row.default != Entry::Error)) * CELL);
    for parent in parents.iter().rev().take(CANDIDATES) {
        let overhead = (1 + usize::from(parent.default != row.default)) * CELL + (parent.depth - 1) * depth_price;
        // The columns alone rule out most candidates, and far sooner than the cells.
        if overhead + columns.distance(&parent.columns) * CELL < best_cost {
            let cells = difference(row, &parent.cells).take(best_cost / CELL + 1).count();
            let cost = overhead + cells * CELL;
            if cost < best_cost && parent.depth + headroom(cells) < MAX_DEPTH as usize {
                (best, best_cost) = (Some(parent), cost);
            }
        }
    }
    best
}

/// The levels that a row with this many cells of its own leaves free below it. At the greatest depth it could be no
/// parent, and every row like it would have to repeat those cells.
fn headroom(cells: usize) -> usize {
    (cells / 2).checked_ilog(4).unwrap_or(0) as usize
}
