//! A C header of a grammar's numbers.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::Subject;
use super::identifiers::Identifiers;
use super::letters::is_safe_in_c;
use super::spelling::{Spelling, capitals, snake};
use crate::base::identifiers::Identifiers as Taken;
use crate::base::text::escape_controls;
use crate::emit::names::rule_words;
use crate::lower::bnf::ProductionId;
use crate::read::model::TokenId;

struct Constant {
    name: String,
    number: u32,
    meaning: String,
}

/// Keeps text from ending its comment, starting another, or forming a trigraph.
fn comment(text: &str) -> String {
    escape_controls(text).replace("*/", "*\\/").replace("/*", "/\\*").replace("??", "?\\?").replace("??", "?\\?")
}

pub(super) fn write(subject: &Subject<'_>, prefix: &str) -> String {
    let prefix = capitals(&rule_words(prefix));
    let mut text = format!(
        "/* Written by lrgen. Change the grammar, and not this file. */\n#ifndef {prefix}_GRAMMAR_H\n#define {prefix}_GRAMMAR_H\n\n"
    );
    let _ = writeln!(
        text,
        "/* Tables of this grammar, and no other, have this fingerprint. */\n#define {prefix}_FINGERPRINT {:#018x}ULL",
        subject.numbers.fingerprint
    );
    let in_ascii = groups(subject, Spelling::Ascii, &prefix);
    for (description, constants) in in_ascii.iter().filter(|(_, constants)| !constants.is_empty()) {
        let _ = write!(text, "\n/* {description} */\n{}", enumeration(constants));
    }
    let taken: FxHashSet<&str> =
        in_ascii.iter().flat_map(|(_, constants)| constants).map(|constant| &*constant.name).collect();
    let in_full = groups(subject, Spelling::Full, &prefix).into_iter().flat_map(|(_, constants)| constants);
    let is_added = |constant: &Constant| !taken.contains(&*constant.name) && constant.name.chars().all(is_safe_in_c);
    text += &names_in_full(&in_full.filter(is_added).collect::<Vec<_>>());
    text + "\n#endif\n"
}

/// Each group's description and constants.
fn groups(subject: &Subject<'_>, spelling: Spelling, prefix: &str) -> [(&'static str, Vec<Constant>); 4] {
    let names = Identifiers::new(subject, spelling);
    let mut groups = [
        ("TOKEN", "The kinds of token.", tokens(subject, &names)),
        ("NODE", "The kinds of node.", nodes(subject, &names)),
        ("FIELD", "The fields.", fields(subject, &names)),
        (
            "RULE",
            "The productions that reductions report. A number after these has one child, and means nothing.",
            productions(subject, &names),
        ),
    ];
    for (group, _, constants) in &mut groups {
        let mut taken = Taken::default();
        for constant in constants {
            constant.name = format!("{prefix}_{group}_{}", taken.fresh(&capitals(&constant.name), "_"));
        }
    }
    groups.map(|(_, description, constants)| (description, constants))
}

fn tokens(subject: &Subject<'_>, names: &Identifiers) -> Vec<Constant> {
    let model = subject.model;
    let tokens = model.tokens.values().chain(&model.skips).zip(&names.tokens).zip(0..);
    let end = names.end.iter().map(|name| ((&model.tokens[TokenId::END], name), 0));
    let mut constants = Vec::new();
    for ((token, name), number) in tokens.chain(end) {
        constants.push(Constant { name: name.clone(), number, meaning: token.display_name().to_owned() });
    }
    constants
}

fn nodes(subject: &Subject<'_>, names: &Identifiers) -> Vec<Constant> {
    let (model, mut alternatives) = (subject.model, subject.all_useful_alternatives());
    alternatives.retain(|&(rule, index)| model.makes_node(&model.rules[rule], &model.rules[rule].alternatives[index]));
    let constant = |(rule, index)| Constant {
        number: subject.numbers.kind_of(rule, index),
        meaning: subject.show(rule, index),
        name: names.stems[rule][index].clone(),
    };
    alternatives.into_iter().map(constant).collect()
}

fn fields(subject: &Subject<'_>, names: &Identifiers) -> Vec<Constant> {
    let constant = |(field, number): (&String, u32)| Constant {
        name: names.spelling.words(field),
        number,
        meaning: format!("{field}:"),
    };
    subject.numbers.fields.iter().zip(0..).map(constant).collect()
}

fn productions(subject: &Subject<'_>, names: &Identifiers) -> Vec<Constant> {
    let (lowered, mut constants) = (&subject.lowered, Vec::new());
    for (number, meaning) in lowered.meanings.iter() {
        let rule = &lowered.bnf.nonterminals[lowered.production(number).lhs].name;
        // A mid-rule action goes by its number alone here.
        let own = snake(&if rule.is_ascii() { rule_words(rule) } else { names.spelling.words(rule) });
        let name = match meaning.alternative.map(|(rule, index)| &names.stems[rule][index]) {
            Some(stem) if stem.starts_with(&own) => stem.clone(),
            Some(stem) => format!("{own}_{stem}"),
            None => own,
        };
        constants.push(Constant { name, number: number.0, meaning: lowered.bnf.show(ProductionId(number.0)) });
    }
    constants
}

/// Names outside ASCII, for the compilers that can read them.
fn names_in_full(constants: &[Constant]) -> String {
    if constants.is_empty() {
        return String::new();
    }
    format!(
        "\n/* The same numbers, under the grammar's own names. */\n\
        #if (defined __STDC_VERSION__ && __STDC_VERSION__ >= 199901L) || (defined __cplusplus && __cplusplus >= 201103L)\n\
        {}#endif\n",
        enumeration(constants)
    )
}

fn enumeration(constants: &[Constant]) -> String {
    let mut text = String::from("enum {\n");
    for (index, Constant { name, number, meaning }) in constants.iter().enumerate() {
        let comma = if index + 1 == constants.len() { "" } else { "," };
        let meaning = if name.is_ascii() { meaning } else { name };
        let _ = writeln!(text, "    {} = {number}{comma} /* {} */", escaped(name), comment(meaning));
    }
    text + "};\n"
}

/// With universal character names, which mean the same in whatever encoding the compiler reads.
fn escaped(name: &str) -> String {
    let escape =
        |letter: char| if letter.is_ascii() { letter.to_string() } else { format!("\\u{:04X}", u32::from(letter)) };
    name.chars().map(escape).collect()
}
