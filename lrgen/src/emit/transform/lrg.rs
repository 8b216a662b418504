//! Writes a model in the `.lrg` notation, as one file, without the rules that nothing uses.

use std::fmt::Write;

use crate::base::OrderedSet;
use crate::base::identifiers::Identifiers;
use crate::base::text::quote;
use crate::emit::names::{rule_words, token_words};
use crate::read::model::{
    Alternative, Associativity, Closer, Delimited, Lexeme, Mode, ModeId, Model, Pattern, Rule, RuleId, Term, Token,
    TokenId, spelling,
};

pub(super) fn write(mut model: Model) -> String {
    let (mut rules, mut tokens) = (OrderedSet::from_iter(model.starts.iter().copied()), OrderedSet::default());
    for next in 0.. {
        let Some(&rule) = rules.get_index(next) else { break };
        for alternative in &model.rules[rule].alternatives {
            tokens.extend(alternative.restricted_tokens());
            for item in &alternative.items {
                item.visit(&mut |item| match item.term {
                    Term::Rule(used) => drop(rules.insert(used)),
                    Term::Token(used) => drop(tokens.insert(used)),
                    _ => {}
                });
            }
        }
    }
    tokens.extend(model.stand_ins.iter().flat_map(|(name, words)| [name].into_iter().chain(words)));
    tokens.extend(model.indent.iter().flat_map(|indent| indent.pairs.as_flattened()));
    rules.sort_by_key(|rule| (model.rules[*rule].span, *rule));
    rename(&mut model, &rules);
    let names: Vec<&str> = model.starts.iter().map(|&start| &*model.rules[start].name).collect();
    let mut text = format!("%start {};\n", names.join(", "));
    if model.lookahead > 1 {
        let _ = writeln!(text, "%lookahead {};", model.lookahead);
    }
    let ambiguous = rules.iter().map(|&rule| &model.rules[rule]).filter(|rule| rule.may_be_ambiguous);
    match ambiguous.map(|rule| &*rule.name).collect::<Vec<_>>() {
        names if names.is_empty() => {}
        names if names.len() == rules.len() => text += "%ambiguous;\n",
        names => _ = writeln!(text, "%ambiguous {};", names.join(", ")),
    }
    for rule in rules.iter().map(|&rule| &model.rules[rule]).filter(|rule| rule.is_typed) {
        let _ = writeln!(text, "%typed {};", rule.name);
    }
    text += &definitions(&model, &tokens);
    for rule in rules.iter().map(|&rule| &model.rules[rule]) {
        let _ = writeln!(text, "\n{}\n{}  ;", rule.name, alternatives(&model, rule));
    }
    text
}

/// One to a line, the tightest group first.
fn alternatives(model: &Model, rule: &Rule) -> String {
    let group_of = |alternative: &Alternative| if rule.has_precedence() { alternative.group } else { 0 };
    let mut in_order: Vec<&Alternative> = rule.alternatives.iter().collect();
    in_order.sort_by_key(|alternative| group_of(alternative));
    let mut text = String::new();
    for group in in_order.chunk_by(|one, other| group_of(one) == group_of(other)) {
        text += if text.is_empty() { "  : " } else { "  > " };
        text += match rule.groups[group_of(group[0])].associativity {
            Associativity::Left => "%left ",
            Associativity::Right => "%right ",
            Associativity::Neither => "%nonassoc ",
            Associativity::Unstated => "",
        };
        let lines: Vec<String> = group.iter().map(|alternative| model.show_alternative(alternative) + "\n").collect();
        text += &lines.join("  | ");
    }
    text
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|part| part.is_alphanumeric() || part == '_')
}

fn is_anonymous(token: &Token) -> bool {
    token.name == "$skip" || token.literal().is_some_and(|literal| spelling(literal) == token.name)
}

/// Makes every name an identifier, and labels the nodes that would otherwise change with it.
fn rename(model: &mut Model, rules: &OrderedSet<RuleId>) {
    let mut identifiers = Identifiers::default();
    for token in model.tokens.values_mut().skip(1).chain(&mut model.skips).filter(|token| !is_anonymous(token)) {
        token.name = identifiers
            .fresh(&if is_identifier(&token.name) { token.name.clone() } else { token_words(&token.name) }, "_");
    }
    let mut in_order: Vec<RuleId> = rules.iter().copied().collect();
    in_order.sort_unstable();
    for id in in_order {
        let old = model.rules[id].clone();
        let makes_node: Vec<bool> =
            old.alternatives.iter().map(|alternative| model.makes_node(&old, alternative)).collect();
        let words = if is_identifier(&old.name) { old.name.clone() } else { rule_words(&old.name) };
        let words = if old.makes_nodes || words.starts_with('_') { words } else { format!("_{words}") };
        let rule = &mut model.rules[id];
        rule.name = identifiers.fresh(&words, "_");
        for (alternative, makes_node) in rule.alternatives.iter_mut().zip(makes_node) {
            let is_one_rule = matches!(&alternative.items[..], [only] if matches!(only.term, Term::Rule(_)));
            let label = alternative.label.take().or_else(|| makes_node.then(|| old.node_name.clone()));
            let label = label.map(|label| if is_identifier(&label) { label } else { rule_words(&label) });
            alternative.label = label.filter(|label| *label != rule.name || is_one_rule || rule.name.starts_with('_'));
        }
    }
}

/// The tokens, in the order that decides their ties.
fn definitions(model: &Model, used: &OrderedSet<TokenId>) -> String {
    let is_needed = |(id, token): &(TokenId, &Token)| {
        used.contains(id) || token.lexeme.as_ref().is_some_and(|lexeme| lexeme.is_declared)
    };
    let tokens: Vec<&Token> = model.tokens.iter().skip(1).filter(is_needed).map(|(_, token)| token).collect();
    let mut text = String::new();
    for token in tokens.iter().filter(|token| token.lexeme.is_none()) {
        let _ = writeln!(text, "%token {};", token.name);
    }
    let named = tokens.iter().filter(|token| !is_anonymous(token)).map(|&token| (token, ""));
    let mut lexed: Vec<(&Token, &Lexeme, &str)> = named
        .chain(model.skips.iter().map(|skip| (skip, "%skip ")))
        .filter_map(|(token, skip)| Some((token, token.lexeme.as_ref()?, skip)))
        .collect();
    lexed.sort_by_key(|(_, lexeme, _)| lexeme.order);
    for (mode, Mode { name, parent }) in model.modes.iter() {
        let parent = parent.map_or(String::new(), |parent| format!(" : {}", model.modes[parent].name));
        let is_plain = mode == ModeId::MAIN && parent.is_empty();
        let indent = if is_plain { "" } else { "    " };
        text += &if is_plain { "\n".to_owned() } else { format!("\n%mode {name}{parent} {{\n") };
        for (token, lexeme, skip) in lexed.iter().filter(|(_, lexeme, _)| lexeme.mode == mode && !lexeme.is_implied) {
            let name = if is_anonymous(token) { String::new() } else { format!("{} = ", token.name) };
            let push = lexeme.pushes.map_or(String::new(), |mode| format!(" %push {}", model.modes[mode].name));
            let context = lexeme.context.as_ref().map_or(String::new(), |context| {
                format!(" {}/{}/", if context.is_wanted { '&' } else { '!' }, context.regex)
            });
            let _ = writeln!(
                text,
                "{indent}{skip}{name}{}{context}{}{push};",
                pattern(&lexeme.pattern),
                if lexeme.pops { " %pop" } else { "" }
            );
        }
        text += if is_plain { "" } else { "}\n" };
    }
    let soft: Vec<&str> = tokens
        .iter()
        .filter(|token| token.lexeme.as_ref().is_some_and(|lexeme| lexeme.is_soft))
        .map(|token| &*token.name)
        .collect();
    text.extend(soft.chunks(8).map(|names| format!("%soft {};\n", names.join(" "))));
    text + &directives(model, used)
}

/// `%as`, `%hides` and `%indent`.
fn directives(model: &Model, used: &OrderedSet<TokenId>) -> String {
    let names =
        |tokens: &[TokenId]| tokens.iter().map(|&token| &*model.tokens[token].name).collect::<Vec<_>>().join(" ");
    let mut text = String::new();
    for (&name, words) in &model.stand_ins {
        let _ = writeln!(text, "%soft {} %as {};", names(words), names(&[name]));
    }
    for &(word, name) in model.hidings.iter().filter(|(word, name)| used.contains(word) && used.contains(name)) {
        let _ = writeln!(text, "%soft {} %hides {};", names(&[word]), names(&[name]));
    }
    if let Some(indent) = &model.indent {
        let except = if indent.pairs.is_empty() { "" } else { " %except " };
        let _ = writeln!(text, "%indent {}{except}{};", names(&indent.tokens), names(indent.pairs.as_flattened()));
    }
    text
}

fn pattern(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Literal(literal) => spelling(literal),
        Pattern::Regex(regex) => format!("/{regex}/"),
        Pattern::Delimited(Delimited { opener, fence, closer, nests }) => {
            let regex = |regex: &String| format!("/(?:{regex})/");
            let end = |[head, tail]: &[String; 2], fence: Option<String>| {
                let literal = |text: &String| (!text.is_empty()).then(|| quote(text));
                [literal(head), fence, literal(tail)].into_iter().flatten().collect::<Vec<_>>().join(" ")
            };
            let label = if matches!(closer, Closer::Patterns { head: None, .. }) { "" } else { "fence:" };
            let opener = end(opener, fence.as_ref().map(|fence| format!("{label}/{fence}/")));
            let closer = match closer {
                Closer::Literals(parts) => end(parts, fence.as_ref().map(|_| "fence".to_owned())),
                Closer::Patterns { head: Some(head), tail } => format!("{} fence {}", regex(head), regex(tail)),
                Closer::Patterns { head: None, tail } => regex(tail),
            };
            format!("{}{opener} ... {closer}", if *nests { "%nested " } else { "" })
        }
    }
}
