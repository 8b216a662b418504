//! Stores each row as its difference from a similar one, where that saves cells.

use super::{Column, Entry, Row, RowId};
use crate::base::OrderedMap;
use crate::base::bits::BitSet;
use crate::base::ids::IdVec;

/// The most rows that a lookup visits. Each costs time.
const MAX_DEPTH: usize = 4;
/// How many rows of about the same size are tried as the parent.
pub(super) const MANY_CANDIDATES: usize = 600;
pub(super) const FEW_CANDIDATES: usize = 4;
/// What a step to a parent costs, in cells: at least this, and more for a row that is often entered.
const LEAST_STEP_COST: usize = 2;
const MOST_STEP_COST: usize = 24;

#[derive(Clone, Default)]
pub(super) struct Stored {
    pub(super) parent: Option<RowId>,
    /// `None` if it is the parent's.
    pub(super) default: Option<Entry>,
    pub(super) cells: Vec<(Column, Entry)>,
}

/// A row as its children see it.
pub(super) struct Parent {
    pub(super) id: RowId,
    /// Its own cells and those that it inherits.
    pub(super) cells: Vec<(Column, Entry)>,
    pub(super) columns: BitSet<Column>,
    pub(super) default: Entry,
    pub(super) depth: usize,
}

/// `weights` estimates how often each row is looked up.
pub(super) fn share(
    rows: &IdVec<RowId, Row>,
    weights: &IdVec<RowId, usize>,
    candidates: usize,
) -> IdVec<RowId, Stored> {
    let mut alike: OrderedMap<&[(Column, Entry)], Vec<RowId>> = OrderedMap::default();
    for (id, row) in rows.iter() {
        alike.entry(&row.actions).or_default().push(id);
    }
    alike.sort_by_cached_key(|actions, _| actions.len());
    let mut stored = rows.map(|_| Stored::default());
    let mut parents: Vec<Parent> = Vec::new();
    for (actions, ids) in &mut alike {
        ids.sort_by_key(|&id| std::cmp::Reverse(weights[id]));
        let columns = actions.iter().rev().map(|&(column, _)| column).collect();
        let step_cost = |weight: usize| (LEAST_STEP_COST + weight).min(MOST_STEP_COST);
        let mut store = |id: RowId, parent: Option<&Parent>| {
            let row = &rows[id];
            let mut cells: Vec<_> =
                parent.map_or_else(|| row.actions.clone(), |parent| difference(row, &parent.cells).collect());
            let default = Some(row.default).filter(|&default| parent.is_none_or(|parent| parent.default != default));
            cells.extend(&row.gotos);
            stored[id] = Stored { parent: parent.map(|parent| parent.id), default, cells };
        };
        // The most used of equal rows leads them, and its depth is theirs too.
        let (id, weight) = (ids[0], ids.iter().map(|&id| weights[id]).sum());
        let parent = closest(
            &parents[parents.len().saturating_sub(candidates)..],
            &rows[id],
            &columns,
            step_cost(weight),
            if ids.len() > 1 { MAX_DEPTH - 1 } else { MAX_DEPTH },
        );
        store(id, parent);
        if ids.len() == 1 && actions.len() <= LEAST_STEP_COST {
            continue;
        }
        let mut cells = rows[id].actions.clone();
        cells.extend(parent.iter().flat_map(|parent| difference(&rows[id], &parent.cells)));
        cells.sort_by_key(|&(column, _)| column);
        cells.dedup();
        let columns = cells.iter().rev().map(|&(column, _)| column).collect();
        let leader = Parent {
            id,
            cells,
            columns,
            default: rows[id].default,
            depth: parent.map_or(0, |parent| parent.depth) + 1,
        };
        for &id in &ids[1..] {
            let cost = step_cost(weights[id])
                + usize::from(rows[id].default != leader.default)
                + difference(&rows[id], &leader.cells).count();
            store(id, (cost <= actions.len()).then_some(&leader));
        }
        parents.extend((actions.len() > LEAST_STEP_COST).then_some(leader));
    }
    stored
}

/// The parent, of a depth below `depth_limit`, that makes `row` cheapest, if any makes it cheaper than it is whole.
fn closest<'a>(
    parents: &'a [Parent],
    row: &Row,
    columns: &BitSet<Column>,
    step_cost: usize,
    depth_limit: usize,
) -> Option<&'a Parent> {
    let (mut best, mut best_cost) = (None, row.actions.len() + 1);
    for parent in parents.iter().rev().filter(|parent| parent.depth < depth_limit) {
        let overhead = usize::from(parent.default != row.default) + parent.depth * step_cost;
        if overhead + columns.distance(&parent.columns) < best_cost {
            let cost = overhead + difference(row, &parent.cells).take(best_cost).count();
            if cost < best_cost {
                (best, best_cost) = (Some(parent), cost);
            }
        }
    }
    best
}

/// The cells that `row` needs on top of `inherited`.
pub(super) fn difference<'a>(row: &'a Row, inherited: &'a [(Column, Entry)]) -> impl Iterator<Item = (Column, Entry)> {
    let (mut own, mut inherited) = (row.actions.iter().copied().peekable(), inherited.iter().copied().peekable());
    std::iter::from_fn(move || {
        loop {
            let column = [own.peek(), inherited.peek()].into_iter().flatten().map(|&(column, _)| column).min()?;
            let [wanted, given] = [&mut own, &mut inherited]
                .map(|cells| cells.next_if(|cell| cell.0 == column).map_or(row.default, |cell| cell.1));
            if wanted != given {
                return Some((column, wanted));
            }
        }
    })
}
