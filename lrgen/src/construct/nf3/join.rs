//! Joins classes with the same core wherever no decision, there or later, would differ.
//!
//! A class with no candidate for a token agrees with any choice: an extra reduction delays the error, but cannot lead
//! to a shift that canonical LR would not make. Finding the fewest classes is then NP-hard, so this is greedy.

use super::{Class, ClassId, Nf3};
use crate::base::ids::{Id, IdVec};
use crate::base::{Few, OrderedMap};
use crate::construct::automaton::Decision;
use crate::read::model::TokenId;

type Decisions = OrderedMap<TokenId, Decision>;

/// A union-find whose last joins can be taken back.
struct Groups<'a> {
    classes: &'a IdVec<ClassId, Class>,
    leaders: IdVec<ClassId, ClassId>,
    /// Those of a leader's whole group, once it has others in it.
    decisions: IdVec<ClassId, Option<Decisions>>,
}

/// Also drops the classes that nothing leads to.
pub(super) fn join(nf3: &mut Nf3<'_>) {
    let reachable = nf3.reachable();
    if nf3.classes.len() == nf3.cores.len() && reachable.iter().copied().eq(nf3.classes.ids()) {
        // No class was split or cut off.
        nf3.classes.values_mut().flat_map(|class| class.decisions.values_mut()).for_each(Decision::simplify);
        return;
    }
    let mut groups = Groups::greedy(nf3, &reachable);
    // An early join can rule out better ones, so try from the other end too.
    if nf3.classes.len() > nf3.cores.len() {
        let backwards = Groups::greedy(nf3, &Vec::from_iter(reachable.iter().rev().copied()));
        if backwards.count(&reachable) < groups.count(&reachable) {
            groups = backwards;
        }
    }
    let leaders: IdVec<ClassId, ClassId> = nf3.classes.ids().map(|class| groups.leader(class)).collect();
    let decisions = groups.decisions;
    keep_one_of_each_group(nf3, reachable, &leaders, decisions);
}

/// The first class of a group stands for it, with the frontiers and the decisions of all.
fn keep_one_of_each_group(
    nf3: &mut Nf3<'_>,
    reachable: Vec<ClassId>,
    leaders: &IdVec<ClassId, ClassId>,
    mut decisions: IdVec<ClassId, Option<Decisions>>,
) {
    let mut old: IdVec<ClassId, Option<Class>> = std::mem::take(&mut nf3.classes).into_values().map(Some).collect();
    let mut renamed = old.map(|_| None::<ClassId>);
    for id in reachable {
        let Some(mut class) = old[id].take() else { continue };
        let Some(joined) = renamed[leaders[id]] else {
            class.decisions = decisions[leaders[id]].take().unwrap_or(class.decisions);
            class.decisions.values_mut().for_each(Decision::simplify);
            renamed[leaders[id]] = Some(nf3.classes.push(class));
            continue;
        };
        let joined = &mut nf3.classes[joined];
        joined.frontiers.iter_mut().zip(&class.frontiers).for_each(|(all, own)| _ = all.add_all(own));
        joined.conflicts.append(&mut class.conflicts);
    }
    for target in nf3.classes.values_mut().flat_map(|class| &mut class.targets) {
        *target = target.and_then(|target| renamed[leaders[target]]);
    }
    nf3.starts = (0..nf3.starts.len()).map(ClassId::new).collect();
}

impl<'a> Groups<'a> {
    /// Puts each class in the first group that will have it.
    fn greedy(nf3: &'a Nf3<'_>, order: &[ClassId]) -> Self {
        let mut groups = Groups {
            classes: &nf3.classes,
            leaders: nf3.classes.ids().collect(),
            decisions: nf3.classes.map(|_| None),
        };
        let mut by_core = nf3.cores.map(|_| Few::<ClassId>::new());
        for &class in order {
            let earlier = &mut by_core[nf3.classes[class].core];
            let is_placed = earlier.iter().any(|&other| groups.leader(other) == groups.leader(class));
            if !is_placed && !earlier.iter().any(|&other| groups.try_join(other, class)) {
                earlier.push(class);
            }
        }
        groups
    }

    fn count(&self, classes: &[ClassId]) -> usize {
        classes.iter().filter(|&&class| self.leaders[class] == class).count()
    }

    fn leader(&self, mut class: ClassId) -> ClassId {
        while self.leaders[class] != class {
            class = self.leaders[class];
        }
        class
    }

    fn decisions(&self, leader: ClassId) -> &Decisions {
        self.decisions[leader].as_ref().unwrap_or(&self.classes[leader].decisions)
    }

    /// Joins two classes and, pair by pair, all that follow them; or nothing, if any pair disagrees.
    fn try_join(&mut self, one: ClassId, other: ClassId) -> bool {
        let (mut pending, mut undo) = (std::collections::VecDeque::from([(one, other)]), Vec::new());
        while let Some((one, other)) = pending.pop_front() {
            let (kept, joined) = (self.leader(one), self.leader(other));
            if kept == joined {
                continue;
            }
            let Some(merged) = merge(self.decisions(kept), self.decisions(joined)) else {
                for (kept, joined, decisions) in undo.into_iter().rev() {
                    (self.leaders[joined], self.decisions[kept]) = (joined, decisions);
                }
                return false;
            };
            undo.push((kept, joined, self.decisions[kept].replace(merged)));
            self.leaders[joined] = kept;
            let targets = self.classes[kept].targets.iter().zip(&self.classes[joined].targets);
            pending.extend(targets.filter(|(one, other)| one != other).filter_map(|(one, other)| one.zip(*other)));
        }
        true
    }
}

fn merge(one: &Decisions, other: &Decisions) -> Option<Decisions> {
    let mut changes = Vec::new();
    for (&token, decision) in other {
        match one.get(&token) {
            Some(own) if own == decision => {}
            Some(own) => changes.push((token, own.merged(decision)?)),
            None => changes.push((token, decision.clone())),
        }
    }
    let mut merged = one.clone();
    merged.extend(changes);
    Some(merged)
}
