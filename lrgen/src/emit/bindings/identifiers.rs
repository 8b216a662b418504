//! Rust names for a grammar's symbols and alternatives.

use rustc_hash::FxHashMap;

use super::Subject;
use crate::base::identifiers::Identifiers as Taken;
use crate::base::ids::IdVec;
use crate::emit::names::{rule_words, token_words};
use crate::read::model::{Model, RuleId, Term};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn for \
    gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type \
    typeof unsafe unsized use virtual where while yield";

/// Type names that the module itself needs.
const TYPES: [&str; 6] = ["Self", "Error", "Option", "Some", "None", "Iterator"];

pub(super) struct Identifiers {
    /// The variant of each token, then of each skip.
    pub(super) tokens: Vec<String>,
    /// The type of each rule.
    pub(super) rules: IdVec<RuleId, String>,
    /// For each alternative, its method and the type of its node.
    pub(super) methods: IdVec<RuleId, Vec<String>>,
    pub(super) nodes: IdVec<RuleId, Vec<String>>,
}

/// `ID`, `typeName` and `type_name` as `id` and `type_name`.
pub(super) fn snake(words: &str) -> String {
    let mut text = String::new();
    for (index, letter) in words.char_indices() {
        let starts_word =
            letter.is_ascii_uppercase() && words[..index].ends_with(|before: char| before.is_ascii_lowercase());
        text.extend(starts_word.then_some('_').into_iter().chain([letter.to_ascii_lowercase()]));
    }
    match text.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_") {
        name if name.starts_with(|first: char| first.is_ascii_alphabetic()) => name,
        name => format!("n{name}"),
    }
}

pub(super) fn camel(words: &str) -> String {
    snake(words).split('_').map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

/// A name for a method or a variable.
pub(super) fn value_name(words: &str) -> String {
    let name = snake(words);
    if KEYWORDS.split_whitespace().any(|keyword| keyword == name) { name + "_" } else { name }
}

/// The words for a symbol, or for the first symbol in a term.
pub(super) fn term_words(model: &Model, term: &Term) -> String {
    match term {
        Term::Token(token) => token_words(&model.tokens[*token].name),
        Term::Rule(rule) => own_rule_words(&model.rules[*rule].name),
        Term::Optional(item) => term_words(model, &item.term),
        Term::List(list) => term_words(model, &list.element.term),
        Term::Choice(sequences) => sequences
            .iter()
            .flat_map(|branch| &branch.items)
            .next()
            .map_or("empty".to_owned(), |item| term_words(model, &item.term)),
    }
}

fn own_rule_words(name: &str) -> String {
    name.strip_prefix("$@").map_or_else(|| rule_words(name), |number| format!("action{number}"))
}

impl Identifiers {
    pub(super) fn new(subject: &Subject<'_>) -> Self {
        let model = subject.model;
        let mut variants = Taken::reserving(["Self"]);
        let tokens = model.tokens.values().chain(&model.skips).map(|token| match &*token.name {
            "$end" => variants.fresh("EndOfInput", ""),
            name => variants.fresh(&camel(&token_words(name)), ""),
        });
        let tokens = tokens.collect();

        let mut types = Taken::default();
        let mut type_name = |words: &str, suffix: &str, is_free: bool| {
            let name = camel(words);
            types.fresh(&if is_free && !TYPES.contains(&&*name) { name } else { name + suffix }, "")
        };
        let rules = model.rules.map(|rule| type_name(&own_rule_words(&rule.name), "Rule", true));

        let mut label_counts: FxHashMap<&str, usize> = FxHashMap::default();
        let labels = model
            .rules
            .values()
            .flat_map(|rule| &rule.alternatives)
            .filter_map(|alternative| alternative.label.as_deref());
        labels.for_each(|label| *label_counts.entry(label).or_default() += 1);
        let words: IdVec<RuleId, Vec<String>> = model.rules.map(|rule| {
            let own = own_rule_words(&rule.name);
            let words = rule.alternatives.iter().map(|alternative| match &alternative.label {
                Some(label) if label_counts[&**label] == 1 => rule_words(label),
                Some(label) => format!("{own}_{}", rule_words(label)),
                None if rule.alternatives.len() == 1 => own.clone(),
                None if alternative.is_bracket => format!("{own}_bracket"),
                None if alternative.items.is_empty() => format!("{own}_empty"),
                None => format!(
                    "{own}_{}",
                    alternative
                        .items
                        .iter()
                        .take(3)
                        .map(|item| term_words(model, &item.term))
                        .collect::<Vec<_>>()
                        .join("_")
                ),
            });
            words.collect()
        });
        let is_rule: rustc_hash::FxHashSet<&String> = rules.values().collect();
        let nodes = words.map(|words| {
            words.iter().map(|words| type_name(words, "Node", !is_rule.contains(&camel(words)))).collect()
        });
        let mut methods = Taken::reserving(["locate"]);
        let methods = words.map(|words| {
            words.iter().map(|words| methods.fresh(&value_name(words), "_").replace("__", "_x")).collect()
        });
        Identifiers { tokens, rules, methods, nodes }
    }
}
