//! Makes a class of each variant, and cuts off what the decisions make unreachable.

use super::decide::{Outcome, Ruling};
use super::variants::{Answer, Lookahead, Question, VariantId, Variants};
use super::{ClassId, Nf3};
use crate::base::bits::BitSet;
use crate::base::ids::IdVec;
use crate::base::limits::Limits;
use crate::construct::automaton::{Choice, Decision, OverLimit, settle};
use crate::lower::bnf::Symbol;

/// The class that each variant has become.
type Placement = IdVec<VariantId, ClassId>;

/// Records the decisions in `nf3`.
pub(super) fn apply(nf3: &mut Nf3<'_>, outcome: Outcome, limits: &Limits) -> Result<(), OverLimit> {
    let Outcome { common, disputed, variants, conflicts } = outcome;
    // What all variants share comes first, so that the copies inherit it.
    for (class, conflict) in conflicts {
        nf3.classes[class].conflicts.push(conflict);
    }
    for Ruling { class, tokens, choice } in common {
        record(nf3, class, &tokens, choice);
    }
    // Most are joined again, so they may be more than the states that are allowed.
    OverLimit::check_states((nf3.classes.len() + variants.len()) / 3, limits)?;
    let placement = copy_classes(nf3, &variants);
    redirect(nf3, &variants, &placement);
    for question in &disputed {
        decide_each_variant(nf3, question, &variants, &placement);
    }
    Ok(())
}

/// A class's first variant keeps its id, and each other gets a copy.
fn copy_classes(nf3: &mut Nf3<'_>, variants: &Variants) -> Placement {
    let (mut placement, mut taken) = (Placement::default(), BitSet::default());
    for variant in variants.ids() {
        let class = variants.class(variant);
        let is_first = taken.insert(class);
        placement.push(if is_first { class } else { nf3.classes.push(nf3.classes[class].clone()) });
    }
    placement
}

/// Each step into a class that was copied goes to the copy that its source implies.
fn redirect(nf3: &mut Nf3<'_>, variants: &Variants, placement: &Placement) {
    let mut point = |from: ClassId, next: VariantId| {
        let (original, copy) = (variants.class(next), placement[next]);
        if original != copy
            && let Some(symbol) = nf3.lead(original)
            && let Some(step) = nf3.core(from).lead(symbol)
        {
            nf3.classes[from].targets[step] = Some(copy);
        }
    };
    for (variant, &from) in placement.iter() {
        variants.successors[variant].iter().for_each(|&next| point(from, next));
    }
    for entry in &variants.entries {
        point(entry.from, entry.variant);
    }
}

fn decide_each_variant(nf3: &mut Nf3<'_>, question: &Question, variants: &Variants, placement: &Placement) {
    for Answer { variant, present } in variants.answers(question) {
        let class = variant.map_or(question.class, |variant| placement[variant]);
        if let (Some(choice), _) = settle(nf3.nf2.nf1.bnf, question.tokens.first, &present) {
            record(nf3, class, &question.tokens, choice);
        }
    }
}

fn record(nf3: &mut Nf3<'_>, class: ClassId, tokens: &Lookahead, choice: Choice) {
    nf3.classes[class].decisions.entry(tokens.first).or_insert(Decision::REFUSE).set(&tokens.later, choice);
}

/// Removes the shifts that lost, and empties the classes that nothing leads to any more. Says whether there were any.
pub(super) fn cut_off(nf3: &mut Nf3<'_>) -> bool {
    let mut has_cut = false;
    for class in nf3.classes.values_mut() {
        for (&token, decision) in &class.decisions {
            if !decision.can_choose(Choice::Shift)
                && let Some(step) = nf3.cores[class.core].lead(Symbol::Token(token))
            {
                has_cut |= class.targets[step].take().is_some();
            }
        }
    }
    if has_cut {
        let reachable = BitSet::from_iter(nf3.reachable());
        for id in nf3.classes.ids().filter(|&id| !reachable.contains(id)) {
            let class = &mut nf3.classes[id];
            class.targets.fill(None);
            class.decisions.clear();
            class.conflicts.clear();
        }
    }
    has_cut
}
