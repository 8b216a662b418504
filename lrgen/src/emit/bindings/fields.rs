//! The fields that a kind of node can have, and what each holds.

use super::stand_ins::{StandIns, nodeless};
use crate::base::{OrderedMap, OrderedSet};
use crate::read::model::{Item, Model, RuleId, Term};

/// What a field can hold.
#[derive(Clone, Copy)]
pub(super) struct Holding {
    /// `None` for a token, or for more than one rule.
    pub(super) rule: Option<RuleId>,
    pub(super) is_many: bool,
}

pub(super) type Fields<'a> = OrderedMap<&'a str, Holding>;

/// A rule that gives its children to the node above, and the field that they get.
type Splice<'a> = (RuleId, Option<&'a str>);

pub(super) struct FieldFinder<'a> {
    model: &'a Model,
    stand_ins: &'a StandIns,
    /// Many nodes splice the same rules, which may lead through many more.
    known: OrderedMap<Vec<Splice<'a>>, Fields<'a>>,
}

impl<'a> FieldFinder<'a> {
    pub(super) fn new(model: &'a Model, stand_ins: &'a StandIns) -> Self {
        FieldFinder { model, stand_ins, known: OrderedMap::default() }
    }

    /// The fields of `items`, including those of the rules that give their children to it.
    pub(super) fn of(&mut self, items: &'a [Item]) -> Fields<'a> {
        let (mut fields, mut spliced) = Default::default();
        self.sequence(items, None, &mut fields, &mut spliced);
        let key: Vec<Splice<'a>> = spliced.iter().copied().collect();
        if !self.known.contains_key(&key) {
            self.known.insert(key.clone(), self.of_spliced(spliced));
        }
        self.known[&key].iter().for_each(|(name, &holding)| add(&mut fields, name, holding, true));
        fields
    }

    fn of_spliced(&self, mut spliced: OrderedSet<Splice<'a>>) -> Fields<'a> {
        let mut fields = Fields::default();
        for next in 0.. {
            let Some(&(rule, field)) = spliced.get_index(next) else { break };
            if let Some(field) = field {
                add(&mut fields, field, Holding { rule: None, is_many: true }, true);
            }
            for alternative in nodeless(self.model, rule) {
                self.sequence(&alternative.items, field, &mut fields, &mut spliced);
            }
        }
        fields.values_mut().for_each(|holding| holding.is_many = true);
        fields
    }

    fn sequence(
        &self,
        items: &'a [Item],
        outer: Option<&'a str>,
        fields: &mut Fields<'a>,
        spliced: &mut OrderedSet<Splice<'a>>,
    ) {
        for item in items {
            let (field, mut own) = (item.field.as_deref().or(outer), Fields::default());
            match &item.term {
                Term::Rule(rule) if !self.stand_ins.is_single[*rule] => drop(spliced.insert((*rule, field))),
                Term::Rule(rule) => {
                    own.extend(field.map(|field| (field, Holding { rule: Some(*rule), is_many: false })))
                }
                Term::Token(_) => own.extend(field.map(|field| (field, Holding { rule: None, is_many: false }))),
                Term::Optional(inner) => self.sequence(std::slice::from_ref(inner), field, &mut own, spliced),
                Term::List(list) => {
                    self.sequence(std::slice::from_ref(&list.element), field, &mut own, spliced);
                    self.sequence(list.separator.as_slice(), None, &mut own, spliced);
                    own.values_mut().for_each(|holding| holding.is_many = true);
                }
                Term::Choice(sequences) => {
                    for branch in sequences {
                        let mut one = Fields::default();
                        self.sequence(&branch.items, field, &mut one, spliced);
                        one.into_iter().for_each(|(name, holding)| add(&mut own, name, holding, false));
                    }
                }
            }
            own.into_iter().for_each(|(name, holding)| add(fields, name, holding, true));
        }
    }
}

/// `is_beside` says whether both can be there at once.
fn add<'a>(fields: &mut Fields<'a>, name: &'a str, new: Holding, is_beside: bool) {
    let both = |old: &Holding| Holding {
        rule: old.rule.filter(|_| old.rule == new.rule),
        is_many: is_beside || old.is_many || new.is_many,
    };
    fields.insert(name, fields.get(name).map_or(new, both));
}
