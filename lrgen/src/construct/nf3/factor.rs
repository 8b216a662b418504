//! Left-factors NF2, treating nonterminals with the same core as one.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Class, ClassId, Core, CoreId, Nf3, Slot};
use crate::base::OrderedSet;
use crate::base::ids::{Id, IdVec};
use crate::base::limits::Limits;
use crate::construct::automaton::OverLimit;
use crate::construct::nf1::{AuxId, Short};
use crate::construct::nf2::Nf2;
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol, TokenSet};

type Members = SmallVec<[AuxId; 4]>;

/// The productions that unfolding some leading nonterminals gives, factored. Many cores lead with the same ones.
struct Factored {
    corners: Arc<[NonterminalId]>,
    /// For each first symbol, the auxiliaries that follow it, and their class once that has been looked up.
    groups: Vec<(Symbol, Members, Option<ClassId>)>,
    empties: Vec<(ProductionId, Slot)>,
}

/// The classes have no frontiers yet.
pub(crate) fn factor<'a>(nf2: &'a Nf2<'a>, limits: &Limits) -> Result<Nf3<'a>, OverLimit> {
    let nf1 = &nf2.nf1;
    let mut known: OrderedSet<Members> = nf1.starts.iter().map(|&start| Members::from_slice(&[start])).collect();
    let starts = (0..known.len()).map(ClassId::new).collect();
    let mut nf3 = Nf3 { nf2, cores: IdVec::default(), classes: IdVec::default(), starts };
    let mut shared: FxHashMap<Vec<NonterminalId>, Factored> = FxHashMap::default();
    while let Some(members) = known.get_index(nf3.cores.len()).cloned() {
        OverLimit::check_states(known.len(), limits)?;
        let (mut steps, mut finishes, mut blocked) = (Vec::new(), Vec::new(), TokenSet::default());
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
        let unfolded = shared.entry(leading).or_insert_with_key(|leading| factor_unfolded(nf2, leading));
        finishes.extend(&unfolded.empties);
        finishes.sort_unstable();
        let (leads, targets) = join(own, &mut unfolded.groups, &blocked, &mut known);
        let core = Core { members: members.to_vec(), corners: Arc::clone(&unfolded.corners), leads, finishes };
        let id: CoreId = nf3.cores.push(core);
        nf3.classes.push(Class::new(id, targets));
    }
    Ok(nf3)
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
) -> (Vec<Symbol>, Vec<Option<ClassId>>) {
    let capacity = own.len() + unfolded.len();
    let (mut leads, mut targets) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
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
