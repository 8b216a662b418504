//! Makes a model of the copies, with names that `.lrg` takes.

use super::contexts::{ContextId, Origin, Part};
use super::copies::{Choice, Copies};
use super::groups::{Grouped, Operators};
use crate::base::OrderedSet;
use crate::base::identifiers::Identifiers;
use crate::base::ids::{Id, IdVec};
use crate::emit::names::{rule_words, token_words};
use crate::emit::transform::lrg::is_identifier;
use crate::lower::bnf::NonterminalId;
use crate::read::model::{Alternative, Group, Item, Literal, Model, Rule, RuleId, Term, Token, literal_token};

pub(super) struct Draft {
    /// It has yacc's token ids, and its first rules have yacc's rule ids. Its names are written as they are.
    pub(super) model: Model,
    /// For each rule, the one that it is or is a copy of.
    pub(super) originals: IdVec<RuleId, NonterminalId>,
    /// For each rule, what its alternatives stand for.
    pub(super) origins: IdVec<RuleId, Vec<Origin>>,
}

/// Whether it is the rule of a mid-rule action.
pub(super) fn is_marker(rule: &Rule) -> bool {
    rule.name.starts_with("$@")
}

impl Draft {
    pub(super) fn new(yacc: &Model, roots: &[ContextId], copies: Copies<'_>, grouped: &Grouped) -> Self {
        let mut identifiers = Identifiers::default();
        let mut model = Model { rules: IdVec::default(), error_token: None, ..yacc.clone() };
        rename_tokens(&mut model, &mut identifiers);
        let rule_of = |context: ContextId| RuleId(copies.of_context[context].0);
        model.starts = roots.iter().map(|&root| rule_of(root)).collect();
        let (mut originals, mut origins) = (IdVec::default(), IdVec::default());
        for (original, mut choices) in copies.all.into_values() {
            // Those after yacc's rules are `$start`, which nothing uses.
            let source = yacc.rules.values().nth(original.index()).unwrap_or(&yacc.rules[yacc.starts[0]]);
            let mut rule = named_after(source, &model, original, &mut identifiers, !choices.is_empty());
            let operators = grouped.get(&original);
            choices.sort_by_key(|choice| operators.map(|own| own.order(choice.used.origin.production)));
            rule.alternatives = choices.iter().map(|choice| alternative(choice, source, &rule_of)).collect();
            let own_origins: Vec<Origin> = choices.iter().map(|choice| choice.used.origin).collect();
            if let Some(operators) = operators.filter(|_| !choices.is_empty()) {
                add_groups(&mut rule, operators, &own_origins);
            }
            model.rules.push(rule);
            originals.push(original);
            origins.push(own_origins);
        }
        Draft { model, originals, origins }
    }

    pub(super) fn text(&self) -> String {
        crate::emit::transform::lrg::write(self.model.clone())
    }

    /// The rules that have more than one copy.
    pub(super) fn copied(&self) -> OrderedSet<RuleId> {
        let copies = self.originals.iter().filter(|(copy, original)| copy.0 != original.0);
        copies.map(|(_, original)| RuleId(original.0)).collect()
    }
}

/// A quoted token becomes a literal where that is plain and free. The others get identifiers.
pub(super) fn rename_tokens(model: &mut Model, identifiers: &mut Identifiers) {
    let mut texts = OrderedSet::default();
    let (plain, odd): (Vec<_>, Vec<_>) = model.tokens.values_mut().skip(1).partition(|own| is_identifier(&own.name));
    for token in plain {
        *token = Token::external(identifiers.fresh(&token.name, "_"), token.span);
    }
    for token in odd {
        *token = match unquoted(&token.name).filter(|text| texts.insert(text.clone())) {
            Some(text) => literal_token(&Literal { text, ignores_case: false }, token.span),
            None => Token::external(identifiers.fresh(&token_words(&token.name), "_"), token.span),
        };
    }
}

fn unquoted(name: &str) -> Option<String> {
    let inside = ['\'', '"'].into_iter().find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote))?;
    let text = match inside {
        "\\n" => "\n",
        "\\r" => "\r",
        "\\t" => "\t",
        "\\\\" | "\\'" | "\\\"" => &inside[1..],
        _ if inside.is_empty() || inside.contains('\\') => return None,
        _ => inside,
    };
    Some(text.to_owned())
}

/// A rule with no alternatives yet. A copy's nodes are named as those of its original, which is in `model` by now.
fn named_after(
    source: &Rule,
    model: &Model,
    original: NonterminalId,
    identifiers: &mut Identifiers,
    is_used: bool,
) -> Rule {
    let first = model.rules.values().nth(original.index());
    let wanted = match first {
        Some(first) => first.name.clone(),
        None if is_marker(source) => "_action".to_owned(),
        None if is_identifier(&source.name) => source.name.clone(),
        None => rule_words(&source.name),
    };
    let name = if is_used { identifiers.fresh(&wanted, "_") } else { String::new() };
    let node_name = first.map_or(&name, |first| &first.name).clone();
    Rule { node_name, makes_nodes: !is_marker(source), ..Rule::new(&name, source.span) }
}

fn alternative(choice: &Choice<'_>, source: &Rule, rule_of: &impl Fn(ContextId) -> RuleId) -> Alternative {
    let term = |part: Part| match part {
        Part::Token(token) => Term::Token(token),
        Part::Phrase(inner) => Term::Rule(rule_of(inner)),
    };
    let items = choice.used.parts.iter().map(|&part| Item::new(term(part), source.span)).collect();
    Alternative { not_before: choice.barred.iter().collect(), ..Alternative::new(items, source.span) }
}

fn add_groups(rule: &mut Rule, operators: &Operators, origins: &[Origin]) {
    let groups = operators.groups(&Vec::from_iter(origins.iter().map(|origin| origin.production)));
    let indices = groups.iter().enumerate().flat_map(|(index, &(size, _))| std::iter::repeat_n(index, size));
    rule.alternatives.iter_mut().zip(indices).for_each(|(alternative, index)| alternative.group = index);
    rule.groups = groups.iter().map(|&(_, associativity)| Group { associativity, span: rule.span }).collect();
}
