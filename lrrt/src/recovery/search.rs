//! Finds a repair, after Diekmann and Tratt's CPCT+ ("Don't Panic! Better, Fewer, Syntax Errors for LR Parsers").
//!
//! Insertions and deletions cost one each, and a repair is a candidate once three tokens parse after it. The candidates
//! then race through the input. One departure: if none of the cheapest gets to the end, dearer ones are tried, because a
//! repair that leaves a block unbalanced causes a second error far away.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::input::BAD;
use super::lanes::Lanes;
use super::spelling::by_likeness;
use super::trial::{Ground, HORIZON, THE_END, Trial};
use crate::parser::overlay::Verdict;
use crate::{Kind, Table};

/// How many tokens must parse after a repair.
const SHIFTS: usize = 3;
/// How much dearer than the cheapest a repair may be.
const SLACK: usize = 2;
/// How many tokens the second search may insert.
const MOST_INSERTIONS: usize = 8;
/// How many spellings are tried for a token that replaces text.
const MOST_SPELLINGS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Insert(Kind),
    Delete,
    Shift,
    /// An edit after which the text is lexed again.
    InsertAndLex(Kind),
    DeleteAndLex,
}

/// A parser that has read `at` tokens of a lane.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Parse {
    lane: usize,
    at: usize,
    trial: Trial,
}

pub(super) struct Search<'a> {
    table: &'a Table<'a>,
    ground: Ground<'a>,
    lanes: Lanes<'a>,
    /// Each move, and the one before it.
    moves: Vec<(Move, Option<usize>)>,
    pub(super) fuel: usize,
    /// The work that the races have taken.
    pub(super) raced: usize,
}

/// A parse and its last move.
type Path = (Parse, Option<usize>);

/// How far a candidate got, in the lanes' measure, and its last move.
#[derive(Clone, Copy)]
struct Finish {
    reach: usize,
    last: usize,
}

/// Of equals, the first.
fn further(one: Option<Finish>, other: Option<Finish>) -> Option<Finish> {
    one.filter(|one| other.is_none_or(|other| one.reach >= other.reach)).or(other)
}

impl<'a> Search<'a> {
    pub(super) fn new(table: &'a Table<'a>, ground: Ground<'a>, lanes: Lanes<'a>, fuel: usize) -> Self {
        Search { table, ground, lanes, moves: Vec::new(), fuel, raced: 0 }
    }

    /// The moves of the best repair that the fuel allows, and its reach. With `more_fuel`, long insertions are tried too.
    pub(super) fn run(&mut self, trial: Trial, text: Option<&[u8]>, more_fuel: usize) -> Option<(Vec<Move>, usize)> {
        let start = Parse { lane: 0, at: 0, trial };
        let cheapest = self.cheapest(&start);
        self.fuel += more_fuel;
        let best = if more_fuel > 0 && cheapest.is_none_or(|best| best.reach != THE_END) {
            further(cheapest, self.by_insertion(&start))
        } else {
            cheapest
        }?;
        let trail = core::iter::successors(Some(best.last), |&index| self.moves[index].1);
        let mut moves: Vec<Move> =
            trail.map(|index| self.moves[index].0).skip_while(|&step| step == Move::Shift).collect();
        moves.reverse();
        if let Some(text) = text {
            self.respell(&mut moves, start, best, text);
        }
        Some((moves, best.reach))
    }

    /// Inserts more than [`cheapest`](Self::cheapest) can, and then deletes at most one token. Of parses that are alike
    /// at the top, it keeps only the first.
    fn by_insertion(&mut self, start: &Parse) -> Option<Finish> {
        let (mut paths, mut best) = (Vec::from([(start.clone(), None)]), None);
        let (mut known, mut alike) = (BTreeSet::new(), BTreeSet::new());
        for _ in 0..MOST_INSERTIONS {
            paths = self.edit(paths, &mut known);
            paths.retain(|(Parse { lane, at, trial }, _)| {
                *at <= 1 && alike.insert((*lane, *at, trial.stack.shared, trial.stack.head_state))
            });
            let candidates = paths.iter().filter_map(|path| self.shift_on(path.clone(), &mut Vec::new())).collect();
            best = further(best, self.race(candidates));
            if self.fuel == 0 || best.is_some_and(|best| best.reach == THE_END) {
                break;
            }
        }
        best
    }

    fn cheapest(&mut self, start: &Parse) -> Option<Finish> {
        let mut paths: Vec<Path> = Vec::from([(start.clone(), None)]);
        let (mut known, mut best, mut dearer) = (BTreeSet::new(), None::<Finish>, 0);
        while !paths.is_empty() && self.fuel > 0 {
            let (edited, mut candidates) = (self.edit(core::mem::take(&mut paths), &mut known), Vec::new());
            for path in edited {
                let trail = paths.len();
                let candidate = self.shift_on(path, &mut paths);
                // A path that has recovered is not edited further: its next error gets a report of its own.
                paths.truncate(if candidate.is_some() { trail + 1 } else { paths.len() });
                candidates.extend(candidate);
            }
            dearer += usize::from(best.is_some());
            best = further(best, self.race(candidates));
            if best.is_some_and(|best| best.reach == THE_END || dearer >= SLACK) {
                break;
            }
        }
        best
    }

    fn record(&mut self, step: Move, before: Option<usize>) -> Option<usize> {
        self.moves.push((step, before));
        Some(self.moves.len() - 1)
    }

    /// Each new parse that one more edit gives.
    fn edit(&mut self, paths: Vec<Path>, known: &mut BTreeSet<Parse>) -> Vec<Path> {
        let (table, mut edited) = (self.table, Vec::new());
        for (parse, last) in paths {
            let after_deletion =
                last.is_some_and(|last| matches!(self.moves[last].0, Move::Delete | Move::DeleteAndLex));
            // Inserting after deleting is the same as deleting after inserting.
            for kind in table.listed_terminals().skip(1).take_while(|_| !after_deletion) {
                if self.fuel == 0 {
                    return edited;
                }
                let Some((trial, _)) = self.ground.after(&parse.trial, kind, &mut self.fuel) else { continue };
                let branch = if parse.at == 0 { self.lanes.branch(parse.lane, Some(kind)) } else { None };
                let next = Parse { lane: branch.unwrap_or(parse.lane), at: parse.at, trial };
                if known.insert(next.clone()) {
                    edited.push((
                        next,
                        self.record(if branch.is_some() { Move::InsertAndLex(kind) } else { Move::Insert(kind) }, last),
                    ));
                }
            }
            if self.lanes.token(parse.lane, parse.at).kind == Kind::END {
                continue;
            }
            let (next, step) = match if parse.at == 0 { self.lanes.branch(parse.lane, None) } else { None } {
                Some(lane) => (Parse { lane, ..parse }, Move::DeleteAndLex),
                None => (Parse { at: parse.at + 1, ..parse }, Move::Delete),
            };
            if known.insert(next.clone()) {
                edited.push((next, self.record(step, last)));
            }
        }
        edited
    }

    /// Adds `path` to `paths`, and the same after each token that it can shift. Gives it back if it has recovered.
    fn shift_on(&mut self, (mut parse, mut last): Path, paths: &mut Vec<Path>) -> Option<Path> {
        let start = paths.len();
        for _ in 0..SHIFTS {
            let (lane, at) = (parse.lane, parse.at);
            let next = self.ground.after(&parse.trial, self.lanes.token(lane, at).kind, &mut self.fuel);
            paths.push((parse, last));
            let (trial, verdict) = next?;
            if verdict == Verdict::Accepted {
                break;
            }
            (parse, last) = (Parse { lane, at: at + 1, trial }, self.record(Move::Shift, last));
        }
        paths.get(start).cloned()
    }

    /// The best of the candidates. Of equals, the first wins.
    fn race(&mut self, mut runners: Vec<Path>) -> Option<Finish> {
        let mut best: Option<Finish> = None;
        while let Some(lane) = runners.first().map(|(parse, _)| parse.lane) {
            let own = runners.extract_if(.., |(parse, _)| parse.lane == lane).collect();
            let finish = self.race_in(lane, own)?;
            best = further(best, Some(finish));
            if finish.reach == THE_END {
                break;
            }
        }
        best
    }

    fn race_in(&mut self, lane: usize, mut runners: Vec<Path>) -> Option<Finish> {
        // The race has fuel of its own, so that a search that has run dry can still choose.
        let (ground, mut fuel, mut finish) = (self.ground, 20 * HORIZON, None);
        for at in 0..HORIZON {
            let (kind, leader, mut winner) = (self.lanes.token(lane, at).kind, runners.first()?.1?, None);
            runners.retain_mut(|(parse, last)| {
                let verdict =
                    if parse.at <= at { ground.feed(&mut parse.trial, kind, &mut fuel) } else { Verdict::Shifted };
                winner = winner.or(last.filter(|_| verdict == Verdict::Accepted));
                verdict == Verdict::Shifted
            });
            finish = Some(Finish { reach: THE_END, last: winner.unwrap_or(leader) });
            if winner.is_some() {
                break;
            }
            if runners.is_empty() {
                finish = Some(Finish { reach: self.lanes.reach(lane, at), last: leader });
                break;
            }
            if runners.len() > 1 && (at + 1).is_power_of_two() {
                let mut distinct = BTreeSet::new();
                runners.retain(|(parse, _)| distinct.insert(Parse { at: parse.at.max(at + 1), ..parse.clone() }));
            }
        }
        self.raced += 20 * HORIZON - fuel;
        finish
    }

    /// If the repair only deletes, or puts one token in place of others, takes the token that is spelled most like them
    /// among those that get as far.
    fn respell(&mut self, moves: &mut Vec<Move>, start: Parse, best: Finish, text: &[u8]) -> Option<()> {
        let first = self.lanes.token(0, 0);
        let deletions = match &moves[..] {
            [Move::Insert(_), deletions @ ..] | deletions @ [Move::Delete, Move::Delete, ..] => deletions,
            deletion @ [Move::Delete] if first.kind == BAD && first.span().len() > 2 => deletion,
            _ => return None,
        };
        let count =
            Some(deletions.len()).filter(|&count| count > 0 && deletions.iter().all(|&step| step == Move::Delete))?;
        let replaced = text.get(first.start..self.lanes.token(0, count - 1).end)?;
        let mut fuel = 20 * HORIZON;
        let (table, ground) = (self.table, self.ground);
        let fitting = by_likeness(table, replaced)
            .into_iter()
            .filter_map(|kind| Some((kind, ground.after(&start.trial, kind, &mut fuel)?.0)));
        for (kind, trial) in fitting.take(MOST_SPELLINGS) {
            if self.lanes.branch(0, Some(kind)).is_none()
                && self.race_in(0, Vec::from([(Parse { lane: 0, at: count, trial }, Some(0))]))?.reach >= best.reach
            {
                *moves = [Move::Insert(kind)].into_iter().chain(core::iter::repeat_n(Move::Delete, count)).collect();
                break;
            }
        }
        None
    }
}
