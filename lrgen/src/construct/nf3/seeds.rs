//! The frontiers that still hold after a grammar has grown.
//!
//! A merged frontier is the union over all the paths to its class, and growth only adds to each path's share. So the
//! old frontier is a part of the new one, unless one of the old paths now leads to another class.

use rustc_hash::FxHashSet;

use super::factor::Origin;
use super::kept::Growth;
use super::{ClassId, Nf3};
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec};

/// Gives the classes what holds of their old frontiers. The result is those that may have more to pass on.
pub(super) fn plant(nf3: &mut Nf3<'_>, origins: &IdVec<ClassId, Origin>, growth: &Growth<'_>) -> BitSet<ClassId> {
    let diverted = diverted(nf3, origins, growth);
    let (mut bare, mut unsettled) = (BitSet::default(), BitSet::default());
    for (id, &origin) in origins.iter() {
        let (class, members) = (&mut nf3.classes[id], nf3.cores[Id::new(id.index())].members.len());
        match origin {
            Origin::Copied(old) if !diverted.contains(old) => {
                class.frontiers.clone_from(&growth.kept.classes[old].frontiers);
                continue;
            }
            Origin::Touched(old) if !diverted.contains(old) => {
                class.frontiers = growth.kept.classes[old].frontiers[..members].into();
            }
            _ => _ = bare.insert(id),
        }
        unsettled.insert(id);
    }
    let feeds_bare = |id: &ClassId| nf3.classes[*id].targets.iter().flatten().any(|&target| bare.contains(target));
    unsettled.extend(nf3.classes.ids().filter(feeds_bare));
    unsettled
}

/// The old classes that have lost a path. From each touched class, old and new steps are followed until they meet.
fn diverted(nf3: &Nf3<'_>, origins: &IdVec<ClassId, Origin>, growth: &Growth<'_>) -> BitSet<ClassId> {
    let is_same = |old: ClassId, new: ClassId| [Origin::Touched(old), Origin::Copied(old)].contains(&origins[new]);
    let touched = origins.iter().filter_map(|(new, origin)| match *origin {
        Origin::Touched(old) => Some((old, Some(new))),
        _ => None,
    });
    let (mut pending, mut seen, mut diverted) = (Vec::from_iter(touched), FxHashSet::default(), BitSet::default());
    while let Some((old, new)) = pending.pop() {
        for (&lead, old_target) in growth.core(old).leads.iter().zip(&growth.kept.classes[old].targets) {
            let Some(old_target) = *old_target else { continue };
            let new_target = new.and_then(|new| nf3.target(new, growth.symbol(lead)));
            if !new_target.is_some_and(|new| is_same(old_target, new)) && seen.insert((old_target, new_target)) {
                diverted.insert(old_target);
                pending.push((old_target, new_target));
            }
        }
    }
    diverted
}
