//! Trials on a table that keeps conflicts. They follow only some of the stacks, so they may miss a repair, and the real
//! parser checks each that they find.

use alloc::vec::Vec;

use crate::format::phrase::REJECTS;
use crate::parser::overlay::{Overlay, Verdict};
use crate::table::Action;
use crate::table::bytes::push;
use crate::{Kind, Table};

pub(super) const MOST_STACKS: usize = 24;
/// How many forks are followed for one token.
const MOST_FORKS: usize = 256;

/// Replaces `stacks` with those that shift `kind`, the shallowest first.
pub(super) fn feed(
    table: &Table<'_>,
    slots: &[u32],
    stacks: &mut Vec<Overlay>,
    kind: Kind,
    fuel: &mut usize,
) -> Verdict {
    let (machine, mut pending, mut forked) = (&table.machine, core::mem::take(stacks), Vec::new());
    pending.reverse();
    while let Some(mut stack) = pending.pop() {
        let fork = match stack.feed(machine, slots, &[kind], fuel) {
            Verdict::Undecided(fork) if forked.len() < MOST_FORKS && !forked.contains(&stack) => fork,
            Verdict::Accepted => return Verdict::Accepted,
            Verdict::Shifted => {
                stacks.push(stack);
                continue;
            }
            _ => continue,
        };
        for action in table.general.fork(machine, fork) {
            *fuel = fuel.saturating_sub(1 + stack.own.len() / 16);
            let mut next = stack.clone();
            match action {
                Action::Accept => return Verdict::Accepted,
                Action::Shift(state) => {
                    push(&mut next.own, core::mem::replace(&mut next.head_state, state));
                    stacks.push(next);
                }
                Action::Reduce(offset) if !rejects(table, offset) => {
                    // Before the others, so that a stack which grows for ever does not use up the forks.
                    next.reduce(machine, slots, offset).into_iter().for_each(|()| pending.insert(0, next.clone()));
                }
                _ => {}
            }
        }
        forked.push(stack);
    }
    let depth = |stack: &Overlay| stack.shared + stack.own.len();
    stacks.sort_unstable_by(|one, other| (depth(one), one).cmp(&(depth(other), other)));
    stacks.dedup();
    stacks.truncate(MOST_STACKS);
    if stacks.is_empty() { Verdict::Refused } else { Verdict::Shifted }
}

fn rejects(table: &Table<'_>, offset: u32) -> bool {
    let production = table.machine.reduction(offset).map(|reduction| table.machine.production(reduction));
    production.is_none_or(|production| table.general.rule(production).has(REJECTS))
}
