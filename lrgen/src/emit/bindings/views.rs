//! Typed views of the flat tree: a struct for each kind of node, and an enum for each rule.

use std::fmt::Write;

use super::identifiers::{Identifiers, value_name};
use super::{Subject, doc};
use crate::base::identifiers::Identifiers as Taken;
use crate::base::{OrderedMap, OrderedSet};
use crate::emit::names::rule_words;
use crate::read::model::{Alternative, Item, Model, RuleId, Term};

/// What a field can hold.
#[derive(Clone, Copy)]
struct Holding {
    /// `None` for a token, or for more than one rule.
    rule: Option<RuleId>,
    is_many: bool,
}

type Fields<'a> = OrderedMap<&'a str, Holding>;

struct Viewer<'a> {
    model: &'a Model,
    /// The rules whose every phrase is one node, with no field of their own on it.
    single: OrderedSet<RuleId>,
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

impl<'a> Viewer<'a> {
    fn nodeless(&self, rule: RuleId) -> impl Iterator<Item = &'a Alternative> {
        let (model, rule) = (self.model, &self.model.rules[rule]);
        rule.alternatives.iter().filter(move |alternative| !model.makes_node(rule, alternative))
    }

    /// `rule`, and the rules that it can stand for.
    fn closure(&self, rule: RuleId) -> OrderedSet<RuleId> {
        let mut rules = OrderedSet::from_iter([rule]);
        for next in 0.. {
            let Some(&rule) = rules.get_index(next) else { break };
            rules.extend(self.nodeless(rule).filter_map(stands_for));
        }
        rules
    }

    /// The fields of `items`, including those of the rules that give their children to it.
    fn fields(&self, items: &'a [Item]) -> Fields<'a> {
        let mut fields = Fields::default();
        let mut spliced: OrderedSet<(RuleId, Option<&'a str>)> = OrderedSet::default();
        self.sequence(items, None, &mut fields, &mut spliced);
        for next in 0.. {
            let Some(&(rule, field)) = spliced.get_index(next) else { break };
            let mut inner = Fields::default();
            inner.extend(field.map(|field| (field, Holding { rule: None, is_many: true })));
            self.nodeless(rule)
                .for_each(|alternative| self.sequence(&alternative.items, field, &mut inner, &mut spliced));
            inner
                .into_iter()
                .for_each(|(name, holding)| add(&mut fields, name, Holding { is_many: true, ..holding }, true));
        }
        fields
    }

    fn sequence(
        &self,
        items: &'a [Item],
        outer: Option<&'a str>,
        fields: &mut Fields<'a>,
        spliced: &mut OrderedSet<(RuleId, Option<&'a str>)>,
    ) {
        for item in items {
            let (field, mut own) = (item.field.as_deref().or(outer), Fields::default());
            match &item.term {
                Term::Rule(rule) if !self.single.contains(rule) => drop(spliced.insert((*rule, field))),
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

const DERIVE: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n";

pub(super) fn write(subject: &Subject<'_>, names: &Identifiers) -> String {
    let model = subject.model;
    let mut viewer = Viewer { model, single: OrderedSet::default() };
    let is_single = |rule: RuleId| {
        viewer
            .closure(rule)
            .iter()
            .all(|&rule| viewer.nodeless(rule).all(|alternative| stands_for(alternative).is_some()))
    };
    viewer.single = subject.useful_rules().map(|(id, _)| id).filter(|&id| is_single(id)).collect();
    let nodes = |rule: RuleId| {
        let makes_node =
            move |index: &usize| model.makes_node(&model.rules[rule], &model.rules[rule].alternatives[*index]);
        subject.useful_alternatives(rule).into_iter().filter(makes_node).map(move |index| (rule, index))
    };
    let mut code = String::new();
    for (id, rule) in subject.useful_rules() {
        let members: Vec<(&String, u32)> = viewer
            .closure(id)
            .into_iter()
            .flat_map(nodes)
            .map(|(rule, index)| (&names.nodes[rule][index], subject.numbers.kind_of(rule, index)))
            .collect();
        if !members.is_empty() {
            code += &rule_enum(&rule.name, &names.rules[id], &members);
        }
        for (_, index) in nodes(id) {
            let (name, accessors) =
                (&names.nodes[id][index], accessors(subject, names, viewer.fields(&rule.alternatives[index].items)));
            let _ = writeln!(
                code,
                "{}{DERIVE} pub struct {name}<'t>(::lrrt::Node<'t>);
                impl<'t> {name}<'t> {{
                    /// The node itself.
                    pub fn node(self) -> ::lrrt::Node<'t> {{ self.0 }}
                    {accessors}
                }}",
                doc(&subject.show(id, index))
            );
        }
    }
    format!("/// Typed views of a tree. Start with `cast` on its root.\npub mod view {{\n{code}}}")
}

fn rule_enum(rule: &str, name: &str, members: &[(&String, u32)]) -> String {
    let each =
        |write: fn(&str, u32) -> String| members.iter().map(|&(member, kind)| write(member, kind)).collect::<String>();
    let variants = each(|member, _| format!("/// See [`type@{member}`].\n{member}({member}<'t>),\n"));
    let casts = each(|member, kind| format!("{kind} => Some(Self::{member}({member}(node))),\n"));
    let nodes = each(|member, _| format!("Self::{member}(view) => view.0,\n"));
    format!(
        "{}{DERIVE} pub enum {name}<'t> {{
            {variants}
        }}
        impl<'t> {name}<'t> {{
            /// `node` as a phrase of this rule, if it is one, from a table of this grammar.
            pub fn cast(node: ::lrrt::Node<'t>) -> Option<Self> {{
                match node.kind().0 {{
                    _ if node.tree().table().fingerprint() != super::FINGERPRINT => None,
                    {casts}
                    _ => None,
                }}
            }}
            /// The node itself.
            pub fn node(self) -> ::lrrt::Node<'t> {{
                match self {{
                    {nodes}
                }}
            }}
        }}\n",
        doc(rule)
    )
}

fn accessors(subject: &Subject<'_>, names: &Identifiers, fields: Fields<'_>) -> String {
    let mut taken = Taken::reserving(["node"]);
    let accessor = |(field, Holding { rule, is_many }): (&str, Holding)| {
        let (number, name) =
            (subject.numbers.fields.get_index_of(field)?, taken.fresh(&value_name(&rule_words(field)), ""));
        let view = rule.map_or("::lrrt::Node", |rule| &names.rules[rule]);
        let cast = |method: &str| rule.map_or(String::new(), |_| format!(".{method}({view}::cast)"));
        let (result, body) = if is_many {
            (
                format!("impl Iterator<Item = {view}<'t>>"),
                format!("children_with(::lrrt::Field({number})){}", cast("filter_map")),
            )
        } else {
            (format!("Option<{view}<'t>>"), format!("child_with(::lrrt::Field({number})){}", cast("and_then")))
        };
        Some(format!("{}pub fn {name}(self) -> {result} {{\nself.0.{body}\n}}\n", doc(&format!("{field}:"))))
    };
    fields.into_iter().filter_map(accessor).collect()
}
