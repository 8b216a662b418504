//! Left-factors NF2, treating nonterminals with the same core as one.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::kept::Growth;
use super::{Class, ClassId, Core, Members, Nf3, Slot, Targets};
use crate::base::ids::{Id, IdVec};
use crate::base::limits::Limits;
use crate::base::{Few, OrderedSet};
use crate::construct::automaton::OverLimit;
use crate::construct::nf1::{AuxId, Short};
use crate::construct::nf2::Nf2;
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol, TokenSet};

/// Where a class of a grown grammar comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    New,
    /// An old class has its members, but the growth has reached it.
    Touched(ClassId),
    Copied(ClassId),
}

/// The productions that unfolding some leading nonterminals gives, factored. Many cores lead with the same ones.
struct Factored {
    corners: Arc<[NonterminalId]>,
    /// For each first symbol, the auxiliaries that follow it, and their class once that has been looked up.
    groups: Vec<(Symbol, Members, Option<ClassId>)>,
    empties: Vec<(ProductionId, Slot)>,
}

struct Factorer<'a> {
    nf2: &'a Nf2<'a>,
    known: OrderedSet<Members>,
    shared: FxHashMap<Vec<NonterminalId>, Factored>,
}

/// Copies the cores that a growth does not reach.
struct Copier<'a> {
    growth: &'a Growth<'a>,
    /// For each old class, the new one with its members, once that is known.
    classes: IdVec<ClassId, Option<ClassId>>,
    /// The same the other way round.
    earlier: Vec<Option<ClassId>>,
    /// By the address of old corners, the new ones, unless one is touched.
    corners: FxHashMap<*const NonterminalId, Option<Arc<[NonterminalId]>>>,
}

/// The classes have no frontiers yet.
pub(crate) fn factor<'a>(
    nf2: &'a Nf2<'a>,
    growth: Option<&Growth<'_>>,
    limits: &Limits,
) -> Result<(Nf3<'a>, IdVec<ClassId, Origin>), OverLimit> {
    let known: OrderedSet<Members> = nf2.nf1.starts.iter().map(|&start| Members::from_slice(&[start])).collect();
    let starts = (0..known.len()).map(ClassId::new).collect();
    let (mut cores, mut classes) = (IdVec::default(), IdVec::default());
    let mut factorer = Factorer { nf2, known, shared: FxHashMap::default() };
    let mut copier = growth.map(|growth| Copier {
        growth,
        classes: growth.kept.classes.map(|_| None),
        earlier: Vec::new(),
        corners: FxHashMap::default(),
    });
    let mut origins = IdVec::default();
    if let Some(count) = growth.map(|growth| growth.kept.classes.len() * 9 / 8) {
        factorer.known.reserve(count);
        (cores, classes) = (IdVec::with_capacity(count), IdVec::with_capacity(count));
    }
    while let Some(members) = factorer.known.get_index(cores.len()).cloned() {
        OverLimit::check_states(factorer.known.len(), limits)?;
        let old = copier.as_ref().and_then(|copier| copier.earlier(cores.len(), &members));
        let copy = copier.as_mut().zip(old).and_then(|(copier, old)| copier.copy(old, &members, &mut factorer.known));
        origins.push(old.map_or(Origin::New, if copy.is_some() { Origin::Copied } else { Origin::Touched }));
        let (core, targets) = copy.unwrap_or_else(|| factorer.core(members));
        classes.push(Class::new(cores.push(core), targets));
    }
    Ok((Nf3 { nf2, cores: Arc::new(cores), by_members: Arc::new(factorer.known), classes, starts }, origins))
}

impl Factorer<'_> {
    fn core(&mut self, members: Members) -> (Core, Targets) {
        let (nf2, nf1) = (self.nf2, &self.nf2.nf1);
        let (mut steps, mut finishes, mut blocked) = (Vec::new(), SmallVec::new(), TokenSet::default());
        for (index, &member) in members.iter().enumerate() {
            match nf1.auxiliaries[member].body {
                Short::Step(symbol, rest) => steps.push((symbol, rest)),
                Short::Finish(production) => {
                    finishes.push((production, Slot::Member(index)));
                    blocked.add_all(&nf1.bnf.productions[production].blocks);
                }
            }
        }
        let own = group(steps);
        let leading = own.iter().filter_map(|(symbol, ..)| symbol.nonterminal()).collect();
        let unfolded = self.shared.entry(leading).or_insert_with_key(|leading| factor_unfolded(nf2, leading));
        finishes.extend_from_slice(&unfolded.empties);
        finishes.sort_unstable();
        let (leads, targets) = join(own, &mut unfolded.groups, &blocked, &mut self.known);
        (Core { members, corners: Arc::clone(&unfolded.corners), leads, finishes }, targets)
    }
}

impl Copier<'_> {
    /// The old class with the `members` of the new class at `index`.
    fn earlier(&self, index: usize, members: &Members) -> Option<ClassId> {
        self.earlier.get(index).copied().flatten().or_else(|| self.growth.earlier(members))
    }

    /// `None` if the growth reaches the class `old`. New ids are in the order of the old, so all stays sorted.
    fn copy(&mut self, old: ClassId, members: &Members, known: &mut OrderedSet<Members>) -> Option<(Core, Targets)> {
        let (growth, core) = (self.growth, self.growth.core(old));
        if core.members.iter().any(|&member| growth.has_changed(member)) {
            return None;
        }
        let corners = self.corners.entry(core.corners.as_ptr()).or_insert_with(|| {
            let corners = core.corners.iter().map(|&corner| growth.nonterminals[corner]);
            corners.map(|corner| (!growth.touched.contains(corner)).then_some(corner)).collect()
        });
        let corners = corners.clone()?;
        let mut class_of = |old: ClassId| {
            *self.classes[old].get_or_insert_with(|| {
                let members = growth.core(old).members.iter().map(|&member| growth.auxiliaries[member]);
                let (index, _) = known.insert_full(members.collect());
                self.earlier.resize(known.len(), None);
                self.earlier[index] = Some(old);
                ClassId::new(index)
            })
        };
        let (mut targets, mut leads) =
            (Targets::from_slice(&growth.kept.classes[old].targets), Few::from_slice(&core.leads));
        targets.iter_mut().flatten().for_each(|target| *target = class_of(*target));
        leads.iter_mut().for_each(|lead| *lead = growth.symbol(*lead));

        let mut finishes = Few::new();
        core.finishes.iter().for_each(|&(production, slot)| finishes.push((growth.productions[production], slot)));
        Some((Core { members: members.clone(), corners, leads, finishes }, targets))
    }
}

fn group(mut steps: Vec<(Symbol, AuxId)>) -> Vec<(Symbol, Members, Option<ClassId>)> {
    steps.sort_unstable();
    let same_symbol = steps.chunk_by(|one, other| one.0 == other.0);
    same_symbol.map(|steps| (steps[0].0, steps.iter().map(|&(_, rest)| rest).collect(), None)).collect()
}

fn factor_unfolded(nf2: &Nf2<'_>, leading: &[NonterminalId]) -> Factored {
    let mut corners: Vec<NonterminalId> =
        leading.iter().flat_map(|&leading| nf2.corners(leading)).map(|corner| corner.nonterminal).collect();
    corners.sort_unstable();
    corners.dedup();
    let (mut steps, mut empties) = (Vec::new(), Vec::new());
    for (index, &corner) in corners.iter().enumerate() {
        for &(_, head) in &nf2.nf1.heads[corner] {
            match head {
                Short::Step(symbol, rest) => steps.push((symbol, rest)),
                Short::Finish(production) => empties.push((production, Slot::Corner(index))),
            }
        }
    }
    Factored { corners: corners.into(), groups: group(steps), empties }
}

/// Factors the members' own productions together with the unfolded ones, and names the class of each result.
fn join(
    own: Vec<(Symbol, Members, Option<ClassId>)>,
    unfolded: &mut [(Symbol, Members, Option<ClassId>)],
    blocked: &TokenSet,
    known: &mut OrderedSet<Members>,
) -> (Few<Symbol, 2>, Targets) {
    let capacity = own.len() + unfolded.len();
    let (mut leads, mut targets) = (Few::with_capacity(capacity), Few::with_capacity(capacity));
    let (mut own, mut unfolded) = (own.into_iter().peekable(), unfolded.iter_mut().peekable());
    let mut class_of = |members: Members| ClassId::new(known.insert_full(members).0);
    while let Some(symbol) =
        [own.peek().map(|next| next.0), unfolded.peek().map(|next| next.0)].into_iter().flatten().min()
    {
        let (mine, theirs) = (own.next_if(|next| next.0 == symbol), unfolded.next_if(|next| next.0 == symbol));
        if symbol.token().is_some_and(|token| blocked.contains(token)) {
            continue;
        }
        leads.push(symbol);
        targets.push(Some(match (mine, theirs) {
            (None, Some((_, members, class))) => *class.get_or_insert_with(|| class_of(members.clone())),
            (mine, theirs) => {
                let mut members = mine.map(|(_, members, _)| members).unwrap_or_default();
                members.extend(theirs.iter().flat_map(|(_, members, _)| members.iter().copied()));
                members.sort_unstable();
                class_of(members)
            }
        }));
    }
    (leads, targets)
}
