//! Writes repetition, options and groups as productions, without adding conflicts that the author did not write.
//!
//! Options and groups are multiplied out, so the parser never has to decide early that a part is absent. Where that
//! would give many productions, the end of the sequence becomes a *tail*: a helper that is never empty, and is reduced
//! only when the whole alternative is. A list is a left-recursive helper, shared by all lists of the same thing.
//!
//! A group's restriction becomes that of the production which the group ends. If something may come after the group,
//! the restricted branch becomes a helper.

mod kept;

use std::sync::Arc;

pub(crate) use kept::Kept;
use rustc_hash::FxHashMap;

use super::{Helper, Lowered, Mark, Meaning, Value, nonterminal_of};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::limits::{Limit, Limits};
use crate::base::{OrderedMap, Shared};
use crate::lower::bnf::{NonterminalId, Production, ProductionId, Symbol, TokenSet};
use crate::read::model::{Branch, Item, List, Model, RuleId, Term, TokenId};
use crate::read::scannerless::Role;
use crate::read::types::Type;

/// How many variants a sequence has before a tail is made, where a tail costs nothing.
const FEW: usize = 4;
/// The same, where a tail's reduction could cause a conflict, or would hide an operand from precedence.
const MANY: usize = 64;

type Slot = (Symbol, Mark, Option<Type>);

/// One way to write out some items.
#[derive(Clone, Default)]
struct Variant {
    symbols: Vec<Slot>,
    values: Vec<Value>,
    /// Empty unless the items end their production.
    not_before: TokenSet,
    /// Set only once it is a whole production.
    renames: Option<TokenId>,
}

/// Where some items stand.
#[derive(Clone, Copy)]
struct Place {
    /// How many variants they may have before a tail is made.
    most: usize,
    ends_production: bool,
}

const INSIDE: Place = Place { most: MANY, ends_production: false };

type Expanded = Result<Vec<Variant>, Diagnostic>;

struct Expander<'a> {
    model: &'a Model,
    limits: &'a Limits,
    lowered: Lowered,
    /// The lists and the restricted branches, by their text.
    shared: FxHashMap<String, NonterminalId>,
    /// The helper of each token that words stand for.
    words: FxHashMap<TokenId, NonterminalId>,
    size: usize,
}

/// Nothing is kept unless there is an `earlier`.
pub(super) fn expand(
    model: &Model,
    limits: &Limits,
    lowered: Lowered,
    earlier: Option<&Kept>,
) -> Result<(Lowered, Kept), Diagnostic> {
    let (shared, words) = Default::default();
    let mut expander = Expander { model, limits, lowered, shared, words, size: 0 };

    let mut alternatives: Vec<(RuleId, usize)> =
        model.rules.iter().flat_map(|(id, rule)| (0..rule.alternatives.len()).map(move |index| (id, index))).collect();
    alternatives.sort_by_key(|&(rule, index)| model.rules[rule].alternatives[index].order);
    let Some(earlier) = earlier else {
        alternatives.into_iter().try_for_each(|(rule, index)| expander.alternative(rule, index))?;
        return Ok((expander.lowered, Kept::default()));
    };
    let kept = expander.expand_after(earlier, &alternatives)?;
    Ok((expander.lowered, kept))
}

impl Variant {
    fn of(symbol: Symbol, value: Value) -> Self {
        Variant { symbols: vec![(symbol, Mark::None, None)], values: vec![value], ..Variant::default() }
    }

    fn absent() -> Self {
        Variant { values: vec![Value::Absent], ..Variant::default() }
    }

    fn then(&self, next: &Variant) -> Self {
        Variant {
            symbols: [&self.symbols[..], &next.symbols].concat(),
            values: [&self.values[..], &next.values].concat(),
            not_before: self.not_before.union(&next.not_before),
            renames: None,
        }
    }

    /// An inner mark wins.
    fn marked(mut self, mark: &Mark) -> Self {
        self.symbols.iter_mut().filter(|(_, own, _)| *own == Mark::None).for_each(|(_, own, _)| own.clone_from(mark));
        self
    }

    fn wrapped(self, wrap: impl FnOnce(Vec<Value>) -> Value) -> Self {
        Variant { values: vec![wrap(self.values)], ..self }
    }
}

/// Variants with the same symbols give the same tree, so the first serves, before any token that one of them allows.
fn distinct(variants: Vec<Variant>) -> Vec<Variant> {
    let differ = |one: &Variant, other: &Variant| one.symbols != other.symbols;
    if variants.len() <= FEW
        && (1..variants.len()).all(|last| variants[..last].iter().all(|one| differ(one, &variants[last])))
    {
        return variants;
    }
    let mut firsts: OrderedMap<&[Slot], (usize, TokenSet)> = OrderedMap::default();
    for (index, variant) in variants.iter().enumerate() {
        let (_, not_before) = firsts.entry(&variant.symbols).or_insert_with(|| (index, variant.not_before.clone()));
        *not_before = not_before.intersection(&variant.not_before);
    }
    if firsts.len() == variants.len() {
        return variants;
    }
    let first = |(index, not_before): (usize, TokenSet)| Variant { not_before, ..variants[index].clone() };
    firsts.into_values().map(first).collect()
}

impl Expander<'_> {
    fn alternative(&mut self, id: RuleId, index: usize) -> Result<(), Diagnostic> {
        let rule = &self.model.rules[id];
        let alternative = &rule.alternatives[index];
        let mut ends_recursively = false;
        for item in alternative.items.iter().skip(1) {
            item.visit(&mut |inner| ends_recursively |= matches!(inner.term, Term::Rule(used) if used == id));
        }
        let most = if ends_recursively && rule.has_precedence() { MANY } else { FEW };
        for mut variant in self.sequence(&alternative.items, Place { most, ends_production: true })? {
            if alternative.is_bracket {
                variant
                    .symbols
                    .iter_mut()
                    .filter(|(symbol, ..)| symbol.token().is_some())
                    .for_each(|(_, mark, _)| *mark = Mark::Drop);
            }
            alternative.separator.into_iter().for_each(|separator| variant.symbols[separator].1 = Mark::Separator);
            let variant = Variant { renames: self.shown_as(id), ..variant };
            let production = self.add(nonterminal_of(id), variant, alternative.span, Some((id, index)));
            let production = &mut self.lowered.bnf.productions[production];
            (production.group, production.level) = (alternative.group, alternative.level);
            production.not_before.extend(alternative.not_before.iter().copied());
        }
        Ok(())
    }

    /// The token or the trivia that the phrases of a scannerless grammar's rule are in a tree.
    fn shown_as(&self, rule: RuleId) -> Option<TokenId> {
        let scannerless = self.model.scannerless.as_ref().filter(|scannerless| !scannerless.is_passed_over(rule))?;
        let own = &scannerless.rules[rule];
        own.shown_as.or((own.role == Role::Layout).then(|| self.model.tokens.next_id()))
    }

    fn add(
        &mut self,
        lhs: NonterminalId,
        variant: Variant,
        span: Span,
        alternative: Option<(RuleId, usize)>,
    ) -> ProductionId {
        let rhs: Shared<Symbol> = variant.symbols.iter().map(|&(symbol, ..)| symbol).collect();
        let (marks, types) = variant.symbols.into_iter().map(|(_, mark, own_type)| (mark, own_type)).collect();
        let meaning = Meaning { alternative, marks, types, values: variant.values, renames: variant.renames };
        let number = self.lowered.meanings.push(Arc::new(meaning));

        self.lowered.bnf.add_production(Production {
            number: Some(number),
            not_before: variant.not_before,
            ..Production::new(lhs, rhs, span)
        })
    }

    fn spend(&mut self, symbols: usize, span: Span) -> Result<(), Diagnostic> {
        self.size = self.size.saturating_add(symbols);
        if self.size <= self.limits.expansion {
            return Ok(());
        }
        Err(Diagnostic::error(
            span,
            format!("written out, the rules are over {}", self.limits.exceeded(Limit::Expansion)),
        ))
    }

    fn sequence(&mut self, items: &[Item], place: Place) -> Expanded {
        // Built backwards, with each variant reversed, so that a long sequence takes linear time.
        let (symbols, values) = (Vec::with_capacity(items.len()), Vec::with_capacity(items.len()));
        let mut reversed = vec![Variant { symbols, values, ..Variant::default() }];
        let turn = |mut variant: Variant| {
            variant.symbols.reverse();
            variant.values.reverse();
            variant
        };
        for (index, item) in items.iter().enumerate().rev() {
            if let Some(slot) = self.slot(item) {
                self.spend(reversed.len(), item.span)?;
                for rest in &mut reversed {
                    rest.symbols.push(slot.clone());
                    rest.values.push(Value::Next);
                }
                continue;
            }
            let is_last = index + 1 == items.len();
            let heads = self.item(item, if is_last { place } else { INSIDE })?;
            if heads.len() > 1 && reversed.len() > 2 && heads.len() * reversed.len() > place.most {
                let rests = reversed.into_iter().map(turn).collect();
                reversed = self.tail(&items[index + 1..], rests)?.into_iter().map(turn).collect();
            }
            let heads: Vec<Variant> = heads.into_iter().map(turn).collect();
            let length = |variants: &[Variant]| variants.iter().map(|variant| variant.symbols.len()).sum::<usize>();
            self.spend(length(&heads) * reversed.len() + length(&reversed) * (heads.len() - 1), item.span)?;
            if let [head] = &heads[..] {
                for rest in &mut reversed {
                    rest.symbols.extend_from_slice(&head.symbols);
                    rest.values.extend_from_slice(&head.values);
                    rest.not_before.add_all(&head.not_before);
                }
            } else {
                reversed =
                    distinct(heads.iter().flat_map(|head| reversed.iter().map(|rest| rest.then(head))).collect());
            }
        }
        let variants: Vec<Variant> = reversed.into_iter().map(turn).collect();
        if variants.len() > MANY * MANY { self.tail(items, variants) } else { Ok(variants) }
    }

    /// Moves the variants of `items` that are not empty into a helper.
    fn tail(&mut self, items: &[Item], variants: Vec<Variant>) -> Expanded {
        let span = items[0].span.to(items[items.len() - 1].span);
        self.spend(items.len(), span)?;
        let helper = self.lowered.bnf.add_nonterminal(format!("({})", self.model.show_items(items)), None);
        self.lowered.helpers.insert(helper, Helper::Tail(items.to_vec().into()));
        let mut result = vec![Variant::of(Symbol::Nonterminal(helper), Value::Tail)];
        for variant in variants {
            if variant.symbols.is_empty() {
                result.push(variant);
            } else {
                self.add(helper, variant, span, None);
            }
        }
        Ok(result)
    }

    /// The one symbol that `item` is, if it is a token or a rule.
    fn slot(&mut self, item: &Item) -> Option<Slot> {
        let symbol = match item.term {
            Term::Token(token) => self.token(token),
            Term::Rule(rule) => Symbol::Nonterminal(nonterminal_of(rule)),
            _ => return None,
        };
        Some((symbol, item.field.clone().map_or(Mark::None, Mark::Field), item.written_type.clone()))
    }

    fn item(&mut self, item: &Item, place: Place) -> Expanded {
        let mut variants = Vec::new();
        match &item.term {
            Term::Token(_) | Term::Rule(_) => {
                let symbols = Vec::from_iter(self.slot(item));
                return Ok(vec![Variant { symbols, values: vec![Value::Next], ..Variant::default() }]);
            }
            Term::Optional(inner) => {
                let present = |mut values: Vec<Value>| Value::Present(Box::new(values.remove(0)));
                variants.extend(self.item(inner, place)?.into_iter().map(|variant| variant.wrapped(present)));
                variants.push(Variant::absent());
            }
            Term::List(list) => {
                variants.push(Variant::of(Symbol::Nonterminal(self.list(list, item.span)?), Value::Next));
                variants.extend(list.may_be_empty.then(Variant::absent));
            }
            Term::Choice(branches) => {
                for (index, branch) in branches.iter().enumerate() {
                    let chosen = |variant: Variant| variant.wrapped(|values| Value::Choice(index, values));
                    variants.extend(self.branch(branch, place, item.span)?.into_iter().map(chosen));
                }
            }
        }
        if let (Some(_), [only]) = (&item.written_type, &mut variants[..]) {
            only.symbols.iter_mut().for_each(|(.., own)| own.clone_from(&item.written_type));
        }
        let mark = item.field.clone().map_or(Mark::None, Mark::Field);
        Ok(distinct(variants.into_iter().map(|variant| variant.marked(&mark)).collect()))
    }

    fn branch(&mut self, branch: &Branch, place: Place, span: Span) -> Expanded {
        if branch.not_before.is_empty() {
            return self.sequence(&branch.items, place);
        }
        let mut variants = self.sequence(&branch.items, Place { ends_production: true, ..place })?;
        variants.iter_mut().for_each(|variant| variant.not_before.extend(branch.not_before.iter().copied()));
        if place.ends_production {
            return Ok(variants);
        }
        let name = self.model.show_item(&Item::new(Term::Choice(vec![branch.clone()]), span));
        let helper = match self.shared.get(&name) {
            Some(&known) => known,
            None => {
                let helper = self.shared_helper(name, Helper::Tail(branch.items.clone().into()));
                variants.into_iter().for_each(|variant| _ = self.add(helper, variant, span, None));
                helper
            }
        };
        Ok(vec![Variant::of(Symbol::Nonterminal(helper), Value::Tail)])
    }

    /// A token that words may stand for becomes a helper, so that the parser can wait to see which a word is.
    fn token(&mut self, token: TokenId) -> Symbol {
        let Some(words) = self.model.stand_ins.get(&token) else { return Symbol::Token(token) };
        if let Some(&known) = self.words.get(&token) {
            return Symbol::Nonterminal(known);
        }
        let names: Vec<&str> = [&token].into_iter().chain(words).map(|&word| &*self.model.tokens[word].name).collect();
        let name = format!("({})", names.join(" | "));
        let helper = self.shared.get(&name).copied().unwrap_or_else(|| {
            let helper = self.shared_helper(name, Helper::Words);
            for &word in [&token].into_iter().chain(words) {
                let renames = (word != token).then_some(token);
                let variant = Variant { renames, ..Variant::of(Symbol::Token(word), Value::Next) };
                self.add(helper, variant, self.model.tokens[word].span, None);
            }
            helper
        });
        self.words.insert(token, helper);
        Symbol::Nonterminal(helper)
    }

    fn shared_helper(&mut self, name: String, meaning: Helper) -> NonterminalId {
        let helper = self.lowered.bnf.add_nonterminal(name.clone(), None);
        self.shared.insert(name, helper);
        self.lowered.helpers.insert(helper, meaning);
        helper
    }

    fn list(&mut self, list: &List, span: Span) -> Result<NonterminalId, Diagnostic> {
        let filled = Box::new(List { may_be_empty: false, ..list.clone() });
        let name = self.model.show_item(&Item::new(Term::List(filled.clone()), span));
        if let Some(&known) = self.shared.get(&name) {
            return Ok(known);
        }
        let helper = self.shared_helper(name, Helper::List(filled.into()));
        let elements = self.item(&list.element, Place { most: FEW, ends_production: true })?;
        let separators = match &list.separator {
            Some(separator) => {
                self.item(separator, INSIDE)?.into_iter().map(|variant| variant.marked(&Mark::Separator)).collect()
            }
            None => vec![Variant::default()],
        };
        let so_far = Variant::of(Symbol::Nonterminal(helper), Value::Next);
        for element in &elements {
            self.add(helper, element.clone(), span, None);
            for separator in &separators {
                self.spend(1 + separator.symbols.len() + element.symbols.len(), span)?;
                self.add(helper, so_far.then(separator).then(element), span, None);
            }
        }
        Ok(helper)
    }
}
