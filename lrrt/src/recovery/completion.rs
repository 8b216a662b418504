//! The fewest tokens that finish an input which was cut short.
//!
//! It is a search by length, which knows only the table. If a short while does not give the result, two things keep it
//! linear in the depth of the stack, at the risk of a token or two too many. Of trials that are alike at the top, only the
//! first is kept. And one that has closed less of the real stack than another had a few tokens ago is dropped.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;

use super::trial::{Ground, Trial};
use crate::Kind;
use crate::parser::overlay::Verdict;

const EXACT_FUEL: usize = 30_000;
/// For how many tokens a trial may lag. After `PATIENT_FUEL` it is none.
const LAG: usize = 4;
const PATIENT_FUEL: usize = 2_000_000;
/// The fuel beyond that, for each entry of the stack and each terminal.
const FUEL_FOR_AN_ENTRY: usize = 40;

pub(super) fn shortest(terminals: &[Kind], ground: Ground<'_>, start: Trial) -> Option<Vec<Kind>> {
    let reserve =
        (start.stack.shared + 1).saturating_mul(FUEL_FOR_AN_ENTRY * terminals.len()).saturating_add(PATIENT_FUEL);
    search(ground, start.clone(), terminals, EXACT_FUEL, None)
        .or_else(|| search(ground, start, terminals, reserve.saturating_add(PATIENT_FUEL), Some(reserve)))
}

/// With no `reserve` it drops nothing. Otherwise it hurries once it has no more fuel than that.
fn search(
    ground: Ground<'_>,
    start: Trial,
    terminals: &[Kind],
    mut fuel: usize,
    reserve: Option<usize>,
) -> Option<Vec<Kind>> {
    // Each token that was inserted, and the one before it.
    let mut steps: Vec<(Kind, Option<usize>)> = Vec::new();
    let (mut trials, mut known, mut lowest) = (Vec::from([(start, None)]), BTreeSet::new(), VecDeque::new());
    while !trials.is_empty() && fuel > 0 {
        if let Some(&(_, last)) = trials.iter().find(|(trial, _)| can_end(ground, trial, &mut fuel)) {
            let mut kinds: Vec<Kind> =
                core::iter::successors(last, |&step: &usize| steps[step].1).map(|step| steps[step].0).collect();
            kinds.reverse();
            return Some(kinds);
        }
        let mut longer = Vec::new();
        for (trial, last) in &trials {
            for &kind in terminals {
                let Some((next, _)) = ground.after(trial, kind, &mut fuel) else { continue };
                let stack = &next.stack;
                let told_apart = &stack.own[if reserve.is_some() { stack.own.len().saturating_sub(1) } else { 0 }..];
                if known.insert((
                    stack.shared,
                    stack.own.len(),
                    stack.head_state,
                    told_apart.to_vec(),
                    next.waiting.clone(),
                )) {
                    longer.push((next, kind, *last));
                }
            }
        }
        lowest.push_back(longer.iter().map(|(trial, ..)| trial.stack.shared).min()?);
        let lag = reserve.map_or(usize::MAX, |reserve| if fuel > reserve { LAG } else { 0 });
        lowest.drain(..(lowest.len() - 1).saturating_sub(lag));
        let highest = if lowest.len() > lag { lowest[0] } else { usize::MAX - 1 };
        drop(known.split_off(&(highest + 1, 0, 0, Vec::new(), Vec::new())));
        let kept = longer.into_iter().filter(|(trial, ..)| trial.stack.shared <= highest);
        let record = |(trial, kind, last)| {
            steps.push((kind, last));
            (trial, Some(steps.len() - 1))
        };
        trials = kept.map(record).collect();
    }
    None
}

/// With more than one token of lookahead, the end may have to be given several times.
fn can_end(ground: Ground<'_>, trial: &Trial, fuel: &mut usize) -> bool {
    let mut next = ground.after(trial, Kind::END, fuel);
    for _ in 0..crate::format::MAX_LOOKAHEAD {
        match next {
            Some((trial, Verdict::Shifted)) => next = ground.after(&trial, Kind::END, fuel),
            _ => break,
        }
    }
    matches!(next, Some((_, Verdict::Accepted)))
}
