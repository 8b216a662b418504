//! The types of each production: those that were written, and those that tie a list or a tail to its alternative.

use super::bnf::{NonterminalId, Number, Symbol};
use super::{Helper, Lowered};
use crate::base::OrderedSet;
use crate::read::model::{Alternative, Item, Model, Rule, Term};
use crate::read::types::Type;

/// A name that a grammar will not have.
const OWN_VARIABLE: &str = "own_0_";

/// The type of each symbol and then of the result, between semicolons. Any may be left out.
pub(crate) fn signature(model: &Model, lowered: &Lowered, number: Number) -> String {
    let (meaning, production) = (&lowered.meanings[number], lowered.production(number));
    let of_symbol = |(symbol, written): (&Symbol, &Option<Type>)| {
        written.clone().or_else(|| shared(lowered, symbol.nonterminal()?))
    };
    let mut operands: Vec<Option<Type>> = production.rhs.iter().zip(&meaning.types).map(of_symbol).collect();
    let result = match (meaning.alternative, lowered.helpers.get(&production.lhs)) {
        (Some((rule, index)), _) => {
            let (rule, alternative) = (&model.rules[rule], &model.rules[rule].alternatives[index]);
            let content = production.rhs.iter().position(|symbol| symbol.nonterminal().is_some()).unwrap_or(0);
            match operands.get_mut(content).filter(|_| has_type_of_content(model, rule, alternative)) {
                Some(operand) => {
                    let content =
                        operand.get_or_insert(alternative.result.clone().unwrap_or(Type::named(OWN_VARIABLE)));
                    Some(alternative.result.clone().unwrap_or(content.clone()))
                }
                None => alternative.result.clone().or(rule.is_typed.then(|| Type::named(OWN_VARIABLE))),
            }
        }
        (None, Some(Helper::Words)) => Some(operands[0].insert(Type::named(OWN_VARIABLE)).clone()),
        (None, _) => shared(lowered, production.lhs),
    };
    let show = |own: Option<Type>| own.map_or(String::new(), |own| own.to_string());
    operands.into_iter().chain([result]).map(show).collect::<Vec<_>>().join(";")
}

/// That of a bracket, of an alternative that only stands for a typed rule, and of one that is only a named token.
fn has_type_of_content(model: &Model, rule: &Rule, alternative: &Alternative) -> bool {
    let is_typed_rule = |item: &Item| matches!(item.term, Term::Rule(inner) if model.rules[inner].is_typed);
    match &alternative.items[..] {
        [Item { term: Term::Token(token), .. }] => rule.is_typed && model.tokens[*token].literal().is_none(),
        [only] => is_typed_rule(only) && !model.makes_node(rule, alternative),
        items => alternative.is_bracket && items.iter().any(is_typed_rule),
    }
}

/// For a helper, the tuple of the variables in it, if there are any.
fn shared(lowered: &Lowered, nonterminal: NonterminalId) -> Option<Type> {
    let items: Vec<&Item> = match lowered.helpers.get(&nonterminal)? {
        Helper::List(list) => [&list.element].into_iter().chain(&list.separator).collect(),
        Helper::Tail(items) => items.iter().collect(),
        Helper::Words => return None,
    };
    let mut variables = OrderedSet::default();
    for item in items {
        item.visit(&mut |inner| inner.written_type.iter().for_each(|own| own.add_variables(&mut variables)));
    }
    (!variables.is_empty())
        .then(|| Type { name: String::new(), arguments: variables.into_iter().map(Type::named).collect() })
}
