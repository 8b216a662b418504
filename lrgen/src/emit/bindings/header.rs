//! A C header of a grammar's numbers.

use std::fmt::Write;

use super::Subject;
use super::identifiers::{Identifiers, snake};
use crate::base::identifiers::Identifiers as Taken;
use crate::base::text::escape_controls;
use crate::emit::names::rule_words;

/// Keeps text from ending its comment, starting another, or forming a trigraph.
fn comment(text: &str) -> String {
    escape_controls(text).replace("*/", "*\\/").replace("/*", "/\\*").replace("??", "?\\?").replace("??", "?\\?")
}

pub(super) fn write(subject: &Subject<'_>, prefix: &str) -> String {
    let (model, names, prefix) = (subject.model, Identifiers::new(subject), snake(&rule_words(prefix)).to_uppercase());
    let tokens = model.tokens.values().chain(&model.skips).zip(&names.tokens).zip(0..);
    let tokens = tokens.map(|((token, name), kind)| (name.clone(), kind, token.display_name().to_owned()));
    let alternatives = subject
        .useful_rules()
        .flat_map(|(id, rule)| subject.useful_alternatives(id).into_iter().map(move |index| (id, rule, index)));
    let nodes = alternatives.filter(|&(_, rule, index)| model.makes_node(rule, &rule.alternatives[index]));
    let nodes = nodes.map(|(id, _, index)| {
        (names.methods[id][index].clone(), subject.numbers.kind_of(id, index), subject.show(id, index))
    });
    let fields =
        subject.numbers.fields.iter().zip(0..).map(|(field, number)| (rule_words(field), number, format!("{field}:")));
    let rules = subject.lowered.meanings.iter().map(|(number, meaning)| {
        let own = snake(&rule_words(&subject.lowered.bnf.nonterminals[subject.lowered.production(number).lhs].name));
        let name = match meaning.alternative.map(|(rule, index)| &names.methods[rule][index]) {
            Some(method) if method.starts_with(&own) => method.clone(),
            Some(method) => format!("{own}_{method}"),
            None => own,
        };
        (name, number.0, subject.lowered.bnf.show(crate::lower::bnf::ProductionId(number.0)))
    });
    let groups: [(&str, &str, Vec<_>); 4] = [
        ("TOKEN", "The kinds of token.", tokens.collect()),
        ("NODE", "The kinds of node.", nodes.collect()),
        ("FIELD", "The fields.", fields.collect()),
        (
            "RULE",
            "The productions that reductions report. A number after these has one child, and means nothing.",
            rules.collect(),
        ),
    ];
    let mut text = format!(
        "/* Written by lrgen. Change the grammar, and not this file. */\n#ifndef {prefix}_GRAMMAR_H\n#define {prefix}_GRAMMAR_H\n\n"
    );
    let _ = writeln!(
        text,
        "/* Tables of this grammar, and no other, have this fingerprint. */\n#define {prefix}_FINGERPRINT {:#018x}ULL",
        subject.numbers.fingerprint
    );
    for (group, description, members) in groups.iter().filter(|(.., members)| !members.is_empty()) {
        let (mut taken, last) = (Taken::default(), members.len() - 1);
        let _ = writeln!(text, "\n/* {description} */\nenum {{");
        for (index, (name, number, meaning)) in members.iter().enumerate() {
            let (name, comma) = (taken.fresh(&snake(name).to_uppercase(), "_"), if index == last { "" } else { "," });
            let _ = writeln!(text, "    {prefix}_{group}_{name} = {number}{comma} /* {} */", comment(meaning));
        }
        text += "};\n";
    }
    text + "\n#endif\n"
}
