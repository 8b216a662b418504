//! Distinct names for a grammar's symbols and alternatives.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Subject;
use super::spelling::{Spelling, camel, snake, value_name};
use crate::base::identifiers::Identifiers as Taken;
use crate::base::ids::IdVec;
use crate::read::model::{Alternative, Model, RuleId, TokenId};

/// Type names that the module itself needs.
const TYPES: [&str; 6] = ["Self", "Error", "Option", "Some", "None", "Iterator"];

type ByAlternative = IdVec<RuleId, Vec<String>>;

pub(super) struct Identifiers {
    pub(super) spelling: Spelling,
    /// The variant of each token, then of each skip.
    pub(super) tokens: Vec<String>,
    /// What a yacc grammar calls the end of the input, beside `EndOfInput`.
    pub(super) end: Option<String>,
    /// The type of each rule.
    pub(super) rules: IdVec<RuleId, String>,
    /// For each start symbol, what its functions end with.
    pub(super) starts: Vec<String>,
    /// For each alternative: the stem of its constant in C, which another may share; its method; its node's type.
    pub(super) stems: ByAlternative,
    pub(super) methods: ByAlternative,
    pub(super) nodes: ByAlternative,
}

impl Identifiers {
    pub(super) fn new(subject: &Subject<'_>, spelling: Spelling) -> Self {
        let model = subject.model;
        let mut variants = Taken::reserving(["Self", "EndOfInput"]);
        let mut variant = |name: &str| variants.fresh(&camel(&spelling.token_words(name)), "");
        let mut tokens = vec!["EndOfInput".to_owned()];
        tokens.extend(model.tokens.values().skip(1).chain(&model.skips).map(|token| variant(&token.name)));
        let end = &model.tokens[TokenId::END].name;
        let end =
            (end != lrrt::format::END_NAME && camel(&spelling.token_words(end)) != tokens[0]).then(|| variant(end));

        let mut types = Taken::default();
        let mut type_name = |words: &str, suffix: &str, is_free: bool| {
            let name = camel(words);
            types.fresh(&if is_free && !TYPES.contains(&&*name) { name } else { name + suffix }, "")
        };
        let rules = model.rules.map(|rule| type_name(&spelling.words(&rule.name), "Rule", true));
        let mut functions = Taken::default();
        let starts = model.starts.iter().map(|&start| functions.fresh(&snake(&rules[start]), "_")).collect();

        let words = alternative_words(model, spelling);
        let is_rule: FxHashSet<&String> = rules.values().collect();
        let nodes = words.map(|words| {
            words.iter().map(|words| type_name(words, "Node", !is_rule.contains(&camel(words)))).collect()
        });
        let mut stems = Taken::reserving(["locate"]);
        // Two underscores in a row are not snake case.
        let stems = words
            .map(|words| words.iter().map(|words| stems.fresh(&value_name(words), "_").replace("__", "_x")).collect());
        let methods = distinct_methods(subject, &stems, &words);
        Identifiers { spelling, tokens, end, rules, starts, stems, methods, nodes }
    }
}

fn alternative_words(model: &Model, spelling: Spelling) -> ByAlternative {
    let mut label_counts: FxHashMap<&str, usize> = FxHashMap::default();
    let alternatives = model.rules.values().flat_map(|rule| &rule.alternatives);
    for label in alternatives.filter_map(|alternative| alternative.label.as_deref()) {
        *label_counts.entry(label).or_default() += 1;
    }
    let first_symbols = |alternative: &Alternative| {
        let words = alternative.items.iter().take(3).map(|item| spelling.term_words(model, &item.term));
        words.collect::<Vec<_>>().join("_")
    };
    model.rules.map(|rule| {
        let own = spelling.words(&rule.name);
        let words = rule.alternatives.iter().map(|alternative| match &alternative.label {
            Some(label) if label_counts[&**label] == 1 => spelling.words(label),
            Some(label) => format!("{own}_{}", spelling.words(label)),
            None if rule.alternatives.len() == 1 => own.clone(),
            None if alternative.is_bracket => format!("{own}_bracket"),
            None if alternative.items.is_empty() => format!("{own}_empty"),
            None => format!("{own}_{}", first_symbols(alternative)),
        });
        words.collect()
    })
}

/// The second `type` has the stem `type_x2`, and so has `TypeX2`, which keeps it.
fn distinct_methods(subject: &Subject<'_>, stems: &ByAlternative, words: &ByAlternative) -> ByAlternative {
    let mut alternatives = subject.all_useful_alternatives();
    alternatives.sort_by_cached_key(|&(rule, index)| stems[rule][index] != value_name(&words[rule][index]));
    let (mut methods, mut used) = (stems.clone(), FxHashSet::default());
    let mut taken = Taken::reserving(stems.values().flatten());
    for (rule, index) in alternatives {
        if !used.insert(&stems[rule][index]) {
            methods[rule][index] = taken.fresh(&stems[rule][index], "_");
        }
    }
    methods
}
