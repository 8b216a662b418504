//! The tokens that an extension can start with in *every* context. Such a fact needs no tracing.
//!
//! Most contested tokens of a real grammar are of this kind, and all tokens are worked out at once, as bits.

use std::collections::VecDeque;

use super::{ClassId, Nf3, Slot};
use crate::base::Few;
use crate::base::OrderedMap;
use crate::base::ids::IdVec;
use crate::construct::nf1::Short;
use crate::lower::bnf::{Symbol, TokenSet};

pub(super) type Certain = OrderedMap<(ClassId, Slot), TokenSet>;

/// How one extension's tokens follow from others, which are given by their places in [`Certain`].
enum Equation<'a> {
    /// A member has what it has after every predecessor.
    All(Vec<usize>),
    /// A corner has some tokens of its own, and those of some members that it can be empty before.
    Any(TokenSet, Vec<(usize, &'a TokenSet)>),
}

/// For the reductions of `classes`, and all that they depend on. It starts from the merged frontiers and takes tokens
/// away until the equations hold, so by induction on the input each token that stays is there in every context.
pub(super) fn solve(nf3: &Nf3<'_>, predecessors: &IdVec<ClassId, Few<ClassId>>, classes: &[ClassId]) -> Certain {
    let mut certain = Certain::default();
    for &class in classes {
        nf3.core(class).finishes.iter().for_each(|&(_, slot)| _ = place(nf3, &mut certain, class, slot));
    }
    let mut equations = Vec::new();
    while let Some((&(class, slot), _)) = certain.get_index(equations.len()) {
        equations.push(equation(nf3, &mut certain, &predecessors[class], class, slot));
    }
    let mut users = vec![Vec::new(); equations.len()];
    for (user, equation) in equations.iter().enumerate() {
        match equation {
            Equation::All(inputs) => inputs.iter().for_each(|&input| users[input].push(user)),
            Equation::Any(_, inputs) => inputs.iter().for_each(|&(input, _)| users[input].push(user)),
        }
    }
    let (mut pending, mut is_pending) = (VecDeque::from_iter((0..equations.len()).rev()), vec![true; equations.len()]);
    while let Some(index) = pending.pop_front() {
        is_pending[index] = false;
        let tokens = evaluate(&equations[index], &certain[index], &certain);
        if tokens != certain[index] {
            certain[index] = tokens;
            pending.extend(users[index].iter().filter(|&&user| !std::mem::replace(&mut is_pending[user], true)));
        }
    }
    certain
}

fn place(nf3: &Nf3<'_>, certain: &mut Certain, class: ClassId, slot: Slot) -> usize {
    let entry = certain.entry((class, slot));
    let index = entry.index();
    entry.or_insert_with(|| nf3.frontier(class, slot).clone());
    index
}

fn equation<'a>(
    nf3: &'a Nf3<'a>,
    certain: &mut Certain,
    predecessors: &[ClassId],
    class: ClassId,
    slot: Slot,
) -> Equation<'a> {
    let (core, nf2) = (nf3.core(class), nf3.nf2);
    let corner = match slot {
        Slot::Corner(corner) => core.corners[corner],
        Slot::Member(member) => {
            let origin = |&before: &ClassId| place(nf3, certain, before, nf3.origin(before, core.members[member]));
            return Equation::All(predecessors.iter().map(origin).collect());
        }
    };
    let (mut own, mut members) = (TokenSet::default(), Vec::new());
    for (member, &aux) in core.members.iter().enumerate() {
        let Short::Step(Symbol::Nonterminal(leading), rest) = nf2.nf1.auxiliaries[aux].body else { continue };
        let (Some(corner), rest) = (nf2.corner(leading, corner), &nf2.nf1.auxiliaries[rest]) else { continue };
        own.add_all(&corner.first);
        own.add_common(&rest.first, &corner.empty_before);
        if rest.is_nullable && !corner.empty_before.is_empty() {
            members.push((place(nf3, certain, class, Slot::Member(member)), &corner.empty_before));
        }
    }
    Equation::Any(own, members)
}

fn evaluate(equation: &Equation<'_>, so_far: &TokenSet, certain: &Certain) -> TokenSet {
    match equation {
        Equation::All(inputs) => {
            inputs.iter().fold(so_far.clone(), |tokens, &input| tokens.intersection(&certain[input]))
        }
        Equation::Any(own, members) => {
            let mut tokens = own.clone();
            members.iter().for_each(|&(member, empty_before)| _ = tokens.add_common(&certain[member], empty_before));
            tokens.intersection(so_far)
        }
    }
}
