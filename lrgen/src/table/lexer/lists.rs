//! Describes every state by a list of ranges, for a lexer with no dense rows.
//!
//! A range may hand its bytes over to another state's list. A state inside a keyword then needs three ranges: its own
//! letter, and the identifier's list on either side.

use lrrt::format::lexer::MAX_LISTS;

use super::dfa::Dfa;
use crate::base::{OrderedMap, OrderedSet};

/// How many of the latest long lists are tried, beside those of a state's own targets.
const CANDIDATES: usize = 64;
/// Handing over takes at least two ranges.
const LEAST_TO_SHARE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    State(usize),
    /// Whatever the list with this index says.
    List(usize),
}

/// The last byte and the target of each range.
pub(super) type List = Vec<(u8, Target)>;

pub(super) struct Lists {
    pub(super) lists: Vec<List>,
    /// For each state, the index of its list.
    pub(super) of_state: Vec<usize>,
}

/// The last byte and the next state of each range.
type Steps = Vec<(u8, usize)>;

/// Lists for the states that are `stored`. The others get index 0.
pub(super) fn handing_over(dfa: &Dfa, stored: &[usize]) -> Lists {
    let mut distinct: OrderedSet<Steps> = OrderedSet::default();
    let steps_of: OrderedMap<usize, usize> =
        stored.iter().map(|&state| (state, distinct.insert_full(steps(dfa, state)).0)).collect();
    let mut order: Vec<usize> = (0..distinct.len()).collect();
    // What others fall back on mostly loops, as an identifier does, so such lists come first.
    let loops = |index: usize| distinct[index].iter().any(|(_, next)| steps_of.get(next) == Some(&index));
    order.sort_by_cached_key(|&index| (!loops(index), distinct[index].len()));

    // A list's depth is how many lists a lookup in it may visit, and 0 until it is made.
    let (mut lists, mut depths) = (vec![List::new(); distinct.len()], vec![0; distinct.len()]);
    let mut long: Vec<usize> = Vec::new();
    for index in order {
        let own = &distinct[index];
        let of_targets = own.iter().filter_map(|(_, next)| steps_of.get(next));
        let candidates = of_targets.chain(long.iter().rev().take(CANDIDATES)).copied();
        let shared = candidates
            .filter(|&other| own.len() >= LEAST_TO_SHARE && (1..MAX_LISTS).contains(&depths[other]))
            .map(|other| (relative(own, &distinct[other], other), depths[other] + 1));
        let whole = own.iter().map(|&(last, next)| (last, Target::State(next))).collect();
        let cheapest = shared.chain([(whole, 1)]).min_by_key(|(list, depth): &(List, usize)| (list.len(), *depth));
        (lists[index], depths[index]) = cheapest.unwrap_or_default();
        long.extend((lists[index].len() > LEAST_TO_SHARE).then_some(index));
    }
    Lists { lists, of_state: (0..dfa.states.len()).map(|state| steps_of.get(&state).copied().unwrap_or(0)).collect() }
}

fn steps(dfa: &Dfa, state: usize) -> Steps {
    let next = |byte: u8| dfa.next(state, byte);
    (0..=255).filter(|&byte| byte == 255 || next(byte) != next(byte + 1)).map(|byte| (byte, next(byte))).collect()
}

/// `own`, with each run of ranges on which `other` agrees handed over to the list `index`.
fn relative(own: &Steps, other: &Steps, index: usize) -> List {
    let (mut list, mut at) = (List::new(), 0);
    for &(last, next) in own {
        // Here `other[at]` holds this range's first byte.
        let agrees = other[at].1 == next && other[at].0 >= last;
        at += other[at..].iter().take_while(|range| range.0 <= last).count();
        match list.last_mut() {
            Some(previous) if agrees && previous.1 == Target::List(index) => previous.0 = last,
            _ => list.push((last, if agrees { Target::List(index) } else { Target::State(next) })),
        }
    }
    list
}
