//! Which rules a rule can stand for, through alternatives that make no node.

use super::Subject;
use crate::base::ids::IdVec;
use crate::read::model::{Alternative, Item, Model, RuleId, Term};

pub(super) struct StandIns {
    direct: IdVec<RuleId, Vec<RuleId>>,
    /// Whether a rule's every phrase is one node, with no field of the rule's own on it.
    pub(super) is_single: IdVec<RuleId, bool>,
}

pub(super) fn nodeless(model: &Model, rule: RuleId) -> impl Iterator<Item = &Alternative> {
    let rule = &model.rules[rule];
    rule.alternatives.iter().filter(move |alternative| !model.makes_node(rule, alternative))
}

/// The rule that an alternative without a node stands for, if it is just that.
fn stands_for(alternative: &Alternative) -> Option<RuleId> {
    let mut rules =
        alternative.items.iter().filter(|item| !alternative.is_bracket || matches!(item.term, Term::Rule(_)));
    match (rules.next()?, rules.next()) {
        (Item { field: None, term: Term::Rule(rule), .. }, None) => Some(*rule),
        _ => None,
    }
}

impl StandIns {
    pub(super) fn new(subject: &Subject<'_>) -> Self {
        let model = subject.model;
        let direct: IdVec<RuleId, Vec<RuleId>> =
            model.rules.ids().map(|rule| nodeless(model, rule).filter_map(stands_for).collect()).collect();
        let mut users = model.rules.map(|_| Vec::new());
        for (rule, others) in direct.iter() {
            others.iter().for_each(|&other| users[other].push(rule));
        }
        let gives_children =
            |&rule: &RuleId| nodeless(model, rule).any(|alternative| stands_for(alternative).is_none());
        let mut pending: Vec<RuleId> = model.rules.ids().filter(gives_children).collect();
        let mut is_single = model.rules.map(|_| true);
        while let Some(rule) = pending.pop() {
            if std::mem::replace(&mut is_single[rule], false) {
                pending.extend(&users[rule]);
            }
        }
        model.rules.ids().filter(|&rule| !subject.is_useful(rule)).for_each(|rule| is_single[rule] = false);
        StandIns { direct, is_single }
    }

    /// `rule`, and then the rules that it can stand for, nearest first.
    pub(super) fn closure(&self, rule: RuleId) -> Vec<RuleId> {
        let (mut rules, mut seen) = (vec![rule], vec![false; self.direct.len()]);
        seen[rule.0 as usize] = true;
        let mut next = 0;
        while let Some(&rule) = rules.get(next) {
            for &other in &self.direct[rule] {
                if !std::mem::replace(&mut seen[other.0 as usize], true) {
                    rules.push(other);
                }
            }
            next += 1;
        }
        rules
    }
}
