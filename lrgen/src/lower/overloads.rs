//! Productions that differ only in their types. The parser knows just the first, so overloading costs it nothing, and
//! the checker tries each.

use std::borrow::Cow;

use super::Lowered;
use super::bnf::{Bnf, Number};
use crate::base::OrderedMap;
use crate::base::bits::BitSet;
use crate::read::model::Model;

/// Each such production with the next of its shape. A sentential table keeps them apart, since it must find a given tree.
pub(crate) fn next_overloads(model: &Model, lowered: &Lowered) -> OrderedMap<Number, Number> {
    if !model.has_types() || model.is_sentential() {
        return OrderedMap::default();
    }
    let mut last_of_shape = OrderedMap::default();
    let link = |number: Number| {
        let ((rule, _), own) = (lowered.meanings[number].alternative?, lowered.production(number));
        let may_join = model.rules[rule].may_be_ambiguous && lowered.filter(model, number).is_none();
        let before =
            may_join.then(|| last_of_shape.insert((own.lhs, &own.rhs, own.group, &own.not_before), number))??;
        Some((before, number))
    };
    lowered.meanings.ids().filter_map(link).collect()
}

/// The productions less the later overloads.
pub(crate) fn erased<'a>(model: &Model, lowered: &'a Lowered) -> Cow<'a, Bnf> {
    let later: BitSet<Number> = next_overloads(model, lowered).into_values().collect();
    let mut bnf = Cow::Borrowed(&lowered.bnf);
    if !later.is_empty() {
        let kept =
            lowered.bnf.productions.iter().filter(|(_, own)| !own.number.is_some_and(|number| later.contains(number)));
        bnf.to_mut().select(kept.map(|(id, _)| id));
    }
    bnf
}
