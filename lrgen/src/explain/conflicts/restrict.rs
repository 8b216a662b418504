//! Adds to a grammar, as its author would write them, the restrictions that make some productions lose.

use crate::base::OrderedMap;
use crate::lower::bnf::{NonterminalId, Number, TokenSet};
use crate::lower::{Helper, Lowered, Value};
use crate::read::model::{Branch, Item, List, Model, RuleId, Term, TokenId};

/// How some items are present in a production, and the tokens that may not follow it.
type Ending<'a> = (&'a [Value], &'a TokenSet);

/// Where in the grammar a production is written.
#[derive(PartialEq, Eq, Hash)]
enum Home {
    Alternative(RuleId, usize),
    Helper(NonterminalId),
}

pub(super) fn restricted(model: &Model, lowered: &Lowered, losers: &OrderedMap<Number, TokenSet>) -> Model {
    let home = |number: Number| match lowered.meanings[number].alternative {
        Some((rule, index)) => Home::Alternative(rule, index),
        None => Home::Helper(lowered.production(number).lhs),
    };
    let mut by_home: OrderedMap<Home, Vec<Ending<'_>>> = OrderedMap::default();
    for (&number, tokens) in losers {
        by_home.entry(home(number)).or_default().push((&lowered.meanings[number].values, tokens));
    }
    let mut changed = model.clone();
    for (place, endings) in by_home {
        match place {
            Home::Alternative(rule, index) => {
                let alternative = &mut changed.rules[rule].alternatives[index];
                let all_lose = lowered.meanings.ids().filter(|&number| home(number) == place).count() == endings.len();
                let items = if all_lose { &mut [][..] } else { &mut alternative.items };
                restrict_sequence(items, &mut alternative.not_before, &endings);
            }
            Home::Helper(helper) => match &lowered.helpers[&helper] {
                Helper::List(list) => restrict_elements(&mut changed, model, list, &endings),
                Helper::Tail(_) | Helper::Words => {
                    let span = lowered.bnf.productions_of(helper).next().map(|(_, production)| production.span);
                    let alternatives = changed.rules.values_mut().flat_map(|rule| &mut rule.alternatives);
                    for alternative in alternatives.filter(|own| span.is_some_and(|span| own.span.contains(span))) {
                        restrict_sequence(&mut [], &mut alternative.not_before, &endings);
                    }
                }
            },
        }
    }
    changed
}

/// All lists of the same thing share their productions, so all are changed.
fn restrict_elements(changed: &mut Model, model: &Model, list: &List, endings: &[Ending<'_>]) {
    let text =
        |list: &List| [Some(&list.element), list.separator.as_ref()].map(|item| item.map(|item| model.show_item(item)));
    let wanted = text(list);
    let alternatives = changed.rules.values_mut().flat_map(|rule| &mut rule.alternatives);
    for item in alternatives.flat_map(|alternative| &mut alternative.items) {
        item.visit_mut(&mut |item| match &mut item.term {
            Term::List(own) if text(own) == wanted => restrict_item(&mut own.element, endings),
            _ => {}
        });
    }
}

/// Restricts the last item if that has several forms, and otherwise the whole sequence.
fn restrict_sequence(items: &mut [Item], not_before: &mut Vec<TokenId>, endings: &[Ending<'_>]) {
    let has_tail = endings.iter().any(|(values, _)| matches!(values.last(), Some(Value::Tail)));
    match items.last_mut() {
        Some(last) if has_forms(last) && !has_tail => restrict_item(last, endings),
        _ => {
            let new: Vec<TokenId> =
                tokens_of(endings).into_iter().filter(|token| !not_before.contains(token)).collect();
            not_before.extend(new);
        }
    }
}

fn has_forms(item: &Item) -> bool {
    match &item.term {
        Term::Token(_) | Term::Rule(_) => false,
        Term::List(list) => list.may_be_empty,
        Term::Optional(_) | Term::Choice(_) => true,
    }
}

fn tokens_of(endings: &[Ending<'_>]) -> Vec<TokenId> {
    endings.iter().fold(TokenSet::default(), |all, (_, tokens)| all.union(tokens)).iter().collect()
}

/// The item's value is the last of each ending.
fn restrict_item(item: &mut Item, endings: &[Ending<'_>]) {
    let span = item.span;
    item.term = match item.term.clone() {
        Term::Choice(mut branches) => {
            for (index, branch) in branches.iter_mut().enumerate() {
                let own = endings.iter().filter_map(|&(values, tokens)| match values.last() {
                    Some(Value::Choice(chosen, values)) if *chosen == index => Some((&values[..], tokens)),
                    _ => None,
                });
                restrict_sequence(&mut branch.items, &mut branch.not_before, &Vec::from_iter(own));
            }
            Term::Choice(branches)
        }
        _ if endings.is_empty() => return,
        Term::Optional(inner) => restrict_option(*inner, endings),
        Term::List(list) if list.may_be_empty => {
            restrict_option(Item::new(Term::List(Box::new(List { may_be_empty: false, ..*list })), span), endings)
        }
        single => Term::Choice(vec![Branch { items: vec![Item::new(single, span)], not_before: tokens_of(endings) }]),
    };
}

/// `x?` becomes `(x | !token)` if it is its absence that loses.
fn restrict_option(mut inner: Item, endings: &[Ending<'_>]) -> Term {
    let (mut absent, mut present) = (Vec::new(), Vec::new());
    for &(values, tokens) in endings {
        match values.last() {
            Some(Value::Absent) => absent.push((values, tokens)),
            Some(Value::Present(value)) => present.push((std::slice::from_ref(&**value), tokens)),
            _ => present.push((values, tokens)),
        }
    }
    restrict_item(&mut inner, &present);
    if absent.is_empty() {
        return Term::Optional(Box::new(inner));
    }
    let mut branches = match inner {
        Item { field: None, term: Term::Choice(branches), .. } => branches,
        other => vec![Branch::from(vec![other])],
    };
    branches.push(Branch { items: Vec::new(), not_before: tokens_of(&absent) });
    Term::Choice(branches)
}
