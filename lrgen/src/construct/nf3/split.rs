//! Makes a class of each variant, and cuts off what the decisions make unreachable.

use super::decide::Outcome;
use super::variants::VariantId;
use super::words::Word;
use super::{ClassId, Nf3};
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec};
use crate::base::limits::Limits;
use crate::construct::automaton::{Choice, Decision, TooManyStates, settle};
use crate::lower::bnf::Symbol;

/// Records the decisions in `nf3`. A class's first variant keeps its id.
pub(super) fn apply(nf3: &mut Nf3<'_>, outcome: Outcome, limits: &Limits) -> Result<(), TooManyStates> {
    let Outcome { common, disputed, variants, conflicts } = outcome;
    for (class, conflict) in conflicts {
        nf3.classes[class].conflicts.push(conflict);
    }
    for (class, word, choice) in common {
        record(nf3, class, &word, choice);
    }
    // Most are joined again, so they may be more than the states that are allowed.
    TooManyStates::check((nf3.classes.len() + variants.len()) / 3, limits)?;
    let mut seen = BitSet::default();
    let class_of: IdVec<VariantId, ClassId> = (0..variants.len())
        .map(|variant| variants.class(VariantId::new(variant)))
        .map(|class| if seen.insert(class) { class } else { nf3.classes.push(nf3.classes[class].clone()) })
        .collect();
    let exits = class_of
        .iter()
        .flat_map(|(variant, &class)| variants.successors[variant.index()].iter().map(move |&next| (class, next)));
    for (from, next) in exits.chain(variants.entries.iter().copied()) {
        let (old, new) = (variants.class(next), class_of[next]);
        if let Some(index) = nf3.lead(old).filter(|_| old != new).and_then(|lead| nf3.core(from).lead(lead)) {
            nf3.classes[from].targets[index] = Some(new);
        }
    }
    for (word, question) in &disputed {
        for (variant, present) in variants.answers(question) {
            if let Some(choice) = settle(nf3.nf2.nf1.bnf, word[0], &present).0 {
                record(nf3, variant.map_or(question.class, |variant| class_of[variant]), word, choice);
            }
        }
    }
    Ok(())
}

fn record(nf3: &mut Nf3<'_>, class: ClassId, word: &Word, choice: Choice) {
    nf3.classes[class].decisions.entry(word[0]).or_insert(Decision::REFUSE).set(&word[1..], choice);
}

/// Removes the shifts that lost, and empties the classes that nothing leads to any more. Says whether there were any.
pub(super) fn cut_off(nf3: &mut Nf3<'_>) -> bool {
    let mut has_cut = false;
    for class in nf3.classes.values_mut() {
        let lost = class.decisions.iter().filter(|(_, decision)| !decision.can_choose(Choice::Shift));
        for index in lost.filter_map(|(&token, _)| nf3.cores[class.core].lead(Symbol::Token(token))) {
            has_cut |= class.targets[index].take().is_some();
        }
    }
    if has_cut {
        let reachable = nf3.reachable();
        for id in nf3.classes.ids().filter(|id| !reachable.contains(id)) {
            let class = &mut nf3.classes[id];
            class.targets.fill(None);
            class.decisions.clear();
            class.conflicts.clear();
        }
    }
    has_cut
}
