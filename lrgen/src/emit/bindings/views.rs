//! Typed views of the flat tree: a struct for each kind of node, and an enum for each rule.

use std::fmt::Write;

use super::aliases::{Aliases, ModuleAliases, deprecated};
use super::fields::{FieldFinder, Fields, Holding};
use super::identifiers::Identifiers;
use super::spelling::{Spelling, value_name};
use super::stand_ins::StandIns;
use super::{Subject, doc};
use crate::base::identifiers::Identifiers as Taken;
use crate::base::ids::IdVec;
use crate::read::model::RuleId;

const DERIVE: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n";

/// An enum borrows a variant for each node of the rules that its own stands for, so a chain of such rules gives its
/// square. Beyond this many in all, an enum that would borrow more than [`FEW_BORROWED`] has one variant for them.
const MOST_BORROWED: usize = 100_000;
const FEW_BORROWED: usize = 16;

struct Writer<'a> {
    subject: &'a Subject<'a>,
    names: &'a Identifiers,
    aliases: &'a ModuleAliases,
    /// The alternatives of each rule that make a node.
    nodes: IdVec<RuleId, Vec<usize>>,
}

pub(super) fn write(subject: &Subject<'_>, names: &Identifiers, aliases: &ModuleAliases) -> String {
    let model = subject.model;
    let mut nodes = model.rules.map(|_| Vec::new());
    for (rule, index) in subject.all_useful_alternatives() {
        if model.makes_node(&model.rules[rule], &model.rules[rule].alternatives[index]) {
            nodes[rule].push(index);
        }
    }
    let (writer, stand_ins) = (Writer { subject, names, aliases, nodes }, StandIns::new(subject));
    let mut finder = FieldFinder::new(model, &stand_ins);
    let mut borrowed = 0;
    let is_oversized = subject.useful_rules().any(|(id, _)| {
        borrowed += writer.count_nodes(&stand_ins.closure(id)[1..]);
        borrowed > MOST_BORROWED
    });
    let mut code = String::new();
    for (id, rule) in subject.useful_rules() {
        let closure = stand_ins.closure(id);
        let is_short = is_oversized && writer.count_nodes(&closure[1..]) > FEW_BORROWED;
        let (listed, others) = closure.split_at(if is_short { 1 } else { closure.len() });
        if writer.count_nodes(&closure) > 0 {
            code += &writer.rule_enum(id, listed, others);
        }
        for &index in &writer.nodes[id] {
            code += &writer.node_struct(id, index, &finder.of(&rule.alternatives[index].items));
        }
    }
    format!("/// Typed views of a tree. Start with `cast` on its root.\npub mod view {{\n{code}}}")
}

impl Writer<'_> {
    fn count_nodes(&self, rules: &[RuleId]) -> usize {
        rules.iter().map(|&rule| self.nodes[rule].len()).sum()
    }

    /// It has a variant for each node of the `listed` rules, and one for all those of the `others`.
    fn rule_enum(&self, rule: RuleId, listed: &[RuleId], others: &[RuleId]) -> String {
        let (mut variants, mut casts, mut nodes) = (String::new(), String::new(), String::new());
        for (rule, index) in listed.iter().flat_map(|&rule| self.nodes[rule].iter().map(move |&index| (rule, index))) {
            let (member, kind) = (&self.names.nodes[rule][index], self.subject.kinds(rule, index..index + 1));
            // Rustdoc does not normalise a link's letters, as the compiler does a name's.
            let link = if member.is_ascii() { format!("[`type@{member}`]") } else { format!("`{member}`") };
            let _ = writeln!(variants, "/// See {link}.\n{member}({member}<'t>),");
            let _ = writeln!(casts, "{kind} => Some(Self::{member}({member}(node))),");
            let _ = writeln!(nodes, "Self::{member}(view) => view.0,");
        }
        if !others.is_empty() {
            let own = self.nodes[rule].iter().map(|&index| &self.names.nodes[rule][index]);
            let other = Taken::reserving(own).fresh("Other", "");
            let _ = writeln!(variants, "/// A node of a rule that this one stands for.\n{other}(::lrrt::Node<'t>),");
            let _ = writeln!(casts, "{} => Some(Self::{other}(node)),", self.kinds_pattern(others));
            let _ = writeln!(nodes, "Self::{other}(node) => node,");
        }
        let name = &self.names.rules[rule];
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
            }}
            {}",
            doc(&self.subject.model.rules[rule].name),
            self.type_alias(name)
        )
    }

    /// Matches the kinds of `rules`, with one range for rules that follow one another.
    fn kinds_pattern(&self, rules: &[RuleId]) -> String {
        let mut rules = rules.to_vec();
        rules.sort_unstable();
        let Subject { model, numbers, .. } = self.subject;
        if self.subject.sorts.is_some() {
            let of_rule =
                |&rule: &RuleId| self.nodes[rule].iter().map(move |&index| self.subject.kinds(rule, index..index + 1));
            return Vec::from_iter(rules.iter().flat_map(of_rule)).join(" | ");
        }
        let range = |run: &[RuleId]| {
            let last = run[run.len() - 1];
            format!("{}..{}", numbers.kind_of(run[0], 0), numbers.kind_of(last, model.rules[last].alternatives.len()))
        };
        rules.chunk_by(|one, next| one.0 + 1 == next.0).map(range).collect::<Vec<_>>().join(" | ")
    }

    fn node_struct(&self, rule: RuleId, index: usize, fields: &Fields<'_>) -> String {
        let name = &self.names.nodes[rule][index];
        format!(
            "{}{DERIVE} pub struct {name}<'t>(::lrrt::Node<'t>);
            impl<'t> {name}<'t> {{
                /// The node itself.
                pub fn node(self) -> ::lrrt::Node<'t> {{ self.0 }}
                {}
            }}
            {}",
            doc(&self.subject.show(rule, index)),
            self.accessors(fields),
            self.type_alias(name)
        )
    }

    fn type_alias(&self, name: &str) -> String {
        let alias = self.aliases.views.of(name);
        alias.map_or(String::new(), |alias| format!("{}pub type {alias}<'t> = {name}<'t>;\n", deprecated(name)))
    }

    fn accessors(&self, fields: &Fields<'_>) -> String {
        let numbered = |(&field, &holding)| Some((field, self.subject.numbers.fields.get_index_of(field)?, holding));
        let fields: Vec<(&str, usize, Holding)> = fields.iter().filter_map(numbered).collect();
        let [names, in_ascii] = [Spelling::Full, Spelling::Ascii].map(|spelling| {
            let mut taken = Taken::reserving(["node"]);
            fields.iter().map(|(field, ..)| taken.fresh(&value_name(&spelling.words(field)), "")).collect::<Vec<_>>()
        });
        let aliases = Aliases::new(names.iter().zip(&in_ascii));
        let mut code = String::new();
        for (name, &(field, number, holding)) in names.iter().zip(&fields) {
            let accessor = self.accessor(number, holding);
            let _ = writeln!(code, "{}pub fn {name}{accessor}", doc(&format!("{field}:")));
            if let Some(alias) = aliases.of(name) {
                let _ = writeln!(code, "{}pub fn {alias}{accessor}", deprecated(name));
            }
        }
        code
    }

    /// All that follows the accessor's name.
    fn accessor(&self, field: usize, Holding { rule, is_many }: Holding) -> String {
        let view = rule.map_or("::lrrt::Node", |rule| &self.names.rules[rule]);
        let (result, find, apply) = if is_many {
            (format!("impl Iterator<Item = {view}<'t>>"), "children_with", "filter_map")
        } else {
            (format!("Option<{view}<'t>>"), "child_with", "and_then")
        };
        let cast = rule.map_or(String::new(), |_| format!(".{apply}({view}::cast)"));
        format!("(self) -> {result} {{\nself.0.{find}(::lrrt::Field({field})){cast}\n}}")
    }
}
