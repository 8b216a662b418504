//! Holes in an SDF2 grammar, where a sort is several rules, and its own name is that of its start.

use std::sync::Arc;

use super::{MARK, Spelling, hole_alternative, hole_token};
use crate::base::OrderedMap;
use crate::base::ids::IdVec;
use crate::lower::bnf::Bnf;
use crate::lower::nonterminal_of;
use crate::read::model::{Alternative, Item, Model, Rule, RuleId, Term, TokenId};
use crate::read::scannerless::{Byte, Bytes, Nonterminal, Regular, Role, Scannerless, Terminal};

/// For each rule of a sort, the sort's start.
pub(crate) fn sort_starts(model: &Model) -> IdVec<RuleId, Option<RuleId>> {
    let by_name: OrderedMap<&str, RuleId> = model.rules.iter().map(|(id, rule)| (&*rule.name, id)).collect();
    let start = |(id, rule): (RuleId, &Rule)| {
        let rules = &model.scannerless.as_ref()?.rules;
        let start = *by_name.get(&*rule.node_name)?;
        (rules[id].role == Role::Sort && rules[start].role == Role::Group).then_some(start)
    };
    model.rules.iter().map(start).collect()
}

/// The starts of the sorts that take part in some sentence.
pub(super) fn used_sorts(model: &Model, useful: &Bnf) -> Vec<RuleId> {
    let is_used = |rule| !useful.nonterminals[nonterminal_of(rule)].productions.is_empty();
    let starts = sort_starts(model);
    let mut used: Vec<RuleId> = starts.iter().filter_map(|(rule, &start)| start.filter(|_| is_used(rule))).collect();
    used.sort_unstable();
    used.dedup();
    used
}

/// A sort's rules derive one another, so a hole in each would have many derivations. Instead, each place that has such
/// a rule gets a new one, which is that or the hole.
pub(super) fn with_holes(plain: &Model, known: &Scannerless, sorts: &[RuleId], spelling: Spelling) -> Model {
    let (mut model, mut scannerless, starts) = (plain.clone(), known.clone(), sort_starts(plain));
    let mut holes = OrderedMap::<RuleId, TokenId>::default();
    for &sort in sorts {
        let Rule { name, span, .. } = &plain.rules[sort];
        let pattern = pattern(spelling, name);
        scannerless.terminals.push(Some(Terminal { role: Role::Lexical, pattern, except: None, not_before: vec![] }));
        holes.insert(sort, model.tokens.push(hole_token(name, *span)));
    }
    let mut widened = OrderedMap::<RuleId, RuleId>::default();
    let has_places = |&rule: &RuleId| !known.rules[rule].role.is_text() && known.rules[rule].role != Role::Layout;
    for user in plain.rules.ids().filter(has_places) {
        let alternatives = plain.rules[user].alternatives.iter().enumerate();
        for (index, alternative) in alternatives.filter(|&(index, _)| known.production((user, index)).is_some()) {
            for (position, item) in alternative.items.iter().enumerate() {
                let Term::Rule(rule) = item.term else { continue };
                let Some(&hole) = starts[rule].and_then(|sort| holes.get(&sort)) else { continue };
                let wide = *widened.entry(rule).or_insert_with(|| widen(&mut model, &mut scannerless, rule, hole));
                model.rules[user].alternatives[index].items[position].term = Term::Rule(wide);
            }
        }
    }
    model.starts.extend(sorts.iter().filter(|sort| !plain.starts.contains(sort)));
    Model { scannerless: Some(Arc::new(scannerless)), ..model }
}

fn widen(model: &mut Model, scannerless: &mut Scannerless, id: RuleId, hole: TokenId) -> RuleId {
    let rule = &model.rules[id];
    let phrase = Alternative::new(vec![Item::new(Term::Rule(id), rule.span)], rule.span);
    let alternatives = vec![phrase, hole_alternative(hole, &rule.node_name, rule.span)];
    let wide = Rule { name: format!("{}$", rule.name), alternatives, ..rule.clone() };
    let own = Nonterminal { not_before: Vec::new(), productions: Vec::new(), ..scannerless.rules[id].clone() };
    scannerless.rules.push(own);
    model.rules.push(wide)
}

fn pattern(spelling: Spelling, sort: &str) -> Arc<Regular> {
    let class =
        |has: fn(u8) -> bool| -> Bytes { (0..=255).filter(|&byte| has(byte)).map(|byte| Byte(byte.into())).collect() };
    let one_of = |bytes: Bytes| Arc::new(Regular::Byte(bytes));
    let text = |text: &[u8]| Vec::from_iter(text.iter().map(|&byte| one_of(Bytes::from_iter([Byte(byte.into())]))));
    let word = class(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    Arc::new(Regular::Sequence(match spelling {
        Spelling::Marked => text(&[&[MARK], sort.as_bytes(), &[MARK]].concat()),
        Spelling::Named => {
            let first = one_of(class(|byte| byte.is_ascii_alphabetic() || byte == b'_'));
            let name = vec![first, Arc::new(Regular::Repeat(one_of(word.clone())))];
            [text(b"$"), name, text(b":"), text(sort.as_bytes()), vec![Arc::new(Regular::NotBefore(word))]].concat()
        }
    }))
}
