//! Writes a grammar as a file for Bison.

use std::collections::BTreeMap;
use std::fmt::Write;

use lrrt::format::END_NAME;

use super::yacc_precedence::{self, Expressed};
use crate::Options;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::identifiers::Identifiers;
use crate::base::ids::IdVec;
use crate::construct::Prepared;
use crate::construct::forks::preference;
use crate::emit::names::{rule_words, token_words};
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::{Bnf, Production, Symbol};
use crate::read::model::{Associativity, Dialect, Filter, Model, Token, TokenId};

/// Names that Bison or the C code that it writes already has.
const RESERVED: [&str; 7] = ["error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY", "NULL", "EOF"];

pub(super) fn write(
    model: &Model,
    Prepared { lowered, bnf }: &Prepared,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let filter = |production: &Production| lowered.filter(model, production.number?);
    if let Some(rejecting) = bnf.productions.values().find(|production| filter(production) == Some(Filter::Reject)) {
        diagnostics.push(Diagnostic::error(rejecting.span, "yacc cannot express `%reject`"));
        return None;
    }
    let Expressed { bnf, needs_ielr } =
        yacc_precedence::express(model, bnf, options).map_err(|error| diagnostics.push(error)).ok()?;
    let is_contextual = |token: &&Token| token.lexeme.as_ref().is_some_and(|lexeme| lexeme.is_soft);
    if let Some(soft) = model.tokens.values().find(is_contextual) {
        diagnostics.push(Diagnostic::warning(soft.span, "yacc cannot express `%soft`: the lexer will have to decide"));
    }
    if let Some(typed) = model.rules.values().find(|rule| rule.is_typed) {
        diagnostics.push(Diagnostic::warning(typed.span, "yacc cannot express `%typed`: the types are left out"));
    }
    let mut identifiers = Identifiers::reserving(RESERVED);
    let mut rules = bnf.nonterminals.map(|_| String::new());
    let mut name_rules = |are_helpers: bool, identifiers: &mut Identifiers| {
        for (id, rule) in bnf
            .nonterminals
            .iter()
            .filter(|(_, rule)| !rule.productions.is_empty() && rule.rule.is_none() == are_helpers)
        {
            let is_yacc_name = model.dialect == Dialect::Yacc
                && rule.name.chars().all(|part| part.is_ascii_alphanumeric() || "_.-".contains(part));
            let is_action = rule.name.starts_with("$@");
            let words = if is_yacc_name {
                rule.name.clone()
            } else if is_action {
                "action".to_owned()
            } else {
                rule_words(&rule.name)
            };
            rules[id] = identifiers.fresh(&words, "_");
        }
    };
    name_rules(false, &mut identifiers);
    let mut text = String::from("/* Written by lrgen: the rules alone, with no actions and no lexer. */\n\n");
    let tokens = declare_tokens(model, &bnf, &mut identifiers, &mut text);
    name_rules(true, &mut identifiers);
    let levels = declare_precedence(&bnf, &tokens, &mut identifiers, &mut text);
    if model.is_general() {
        text += "%glr-parser\n";
        let message =
            "Bison's GLR parser fails on an input that has several trees, unless `%dprec` or `%merge` decides";
        diagnostics.push(Diagnostic::new(Severity::Warning, message));
    }
    // `%dprec` decides only where both sides have one.
    let filtered: NonterminalSet =
        bnf.productions.values().filter(|own| filter(own).is_some()).map(|own| own.lhs).collect();
    let rank = |production: &Production| {
        Some(preference(model.dialect, filter(production)))
            .filter(|&rank| rank > 0 && filtered.contains(production.lhs))
    };
    if needs_ielr {
        text += "%define lr.type ielr\n";
    }
    let name = |symbol: Symbol| match symbol {
        Symbol::Token(token) => tokens[token].as_str(),
        Symbol::Nonterminal(nonterminal) => rules[nonterminal].as_str(),
    };
    let starts: Vec<&str> = bnf.starts.iter().map(|&start| name(bnf.productions[start].rhs[0])).collect();
    let _ = write!(text, "%start {}\n\n%%\n", starts.join(" "));
    let productions: Vec<_> =
        bnf.productions.iter().filter(|(id, _)| !bnf.starts.contains(id)).map(|(_, production)| production).collect();
    for same_rule in productions.chunk_by(|one, other| one.lhs == other.lhs) {
        let _ = writeln!(text, "\n{}", rules[same_rule[0].lhs]);
        for (index, production) in same_rule.iter().enumerate() {
            let mut words: Vec<&str> = production.rhs.iter().map(|&symbol| name(symbol)).collect();
            words.extend(production.rhs.is_empty().then_some("%empty"));
            words.extend(production.level.into_iter().flat_map(|level| ["%prec", &levels[&level]]));
            let rank = rank(production).map(|rank| format!("%dprec {rank}"));
            words.extend(rank.as_deref());
            let _ = writeln!(text, "  {} {}", if index == 0 { ':' } else { '|' }, words.join(" "));
        }
        text += "  ;\n";
    }
    Some(text)
}

/// Declares the tokens in the table's order, and gives how rules spell each.
fn declare_tokens(
    model: &Model,
    bnf: &Bnf,
    identifiers: &mut Identifiers,
    text: &mut String,
) -> IdVec<TokenId, String> {
    let mut aliases = Identifiers::default();
    let uses_end =
        bnf.productions.values().filter(|production| production.rhs.contains(&Symbol::Token(TokenId::END))).count()
            > bnf.starts.len();
    let declare = |(id, token): (TokenId, &Token)| {
        if model.error_token == Some(id) {
            return "error".to_owned();
        }
        if id == TokenId::END {
            let is_named = token.name != END_NAME && token.name != "YYEOF";
            if !uses_end && !is_named && token.alias.is_none() && token.precedence.is_none() {
                return "YYEOF".to_owned();
            }
            let name =
                identifiers.fresh(&if is_named { token_words(&token.name) } else { "END_OF_INPUT".to_owned() }, "_");
            let alias = token.alias.as_ref().map_or(String::new(), |alias| format!(" {}", aliases.fresh(alias, "")));
            let _ = writeln!(text, "%token {name} 0{alias}");
            return name;
        }
        if model.dialect == Dialect::Yacc && token.name.starts_with('\'') && token.name.is_ascii() {
            let _ = writeln!(text, "%token {}", token.name);
            return token.name.clone();
        }
        let words = token_words(&token.name);
        let name = identifiers.fresh(
            &if token.name.starts_with(['"', '\'']) { format!("T_{}", words.to_uppercase()) } else { words },
            "_",
        );
        let alias = match token.literal() {
            Some(literal) => Some(format!("\"{}\"", literal.text.replace('\\', "\\\\").replace('"', "\\\"")))
                .filter(|_| !literal.text.contains(char::is_control)),
            None => Some(token.display_name().to_owned()).filter(|alias| alias.starts_with('"')),
        };
        let alias = alias.filter(|alias| aliases.fresh(alias, "") == *alias);
        let _ = writeln!(text, "%token {name}{}", alias.as_ref().map_or(String::new(), |alias| format!(" {alias}")));
        alias.unwrap_or(name)
    };
    model.tokens.iter().map(declare).collect()
}

/// Gives a token for each level, to write after `%prec`.
fn declare_precedence(
    bnf: &Bnf,
    tokens: &IdVec<TokenId, String>,
    identifiers: &mut Identifiers,
    text: &mut String,
) -> BTreeMap<u32, String> {
    let mut levels: BTreeMap<u32, (Associativity, Vec<String>)> = BTreeMap::new();
    for (id, precedence) in bnf.terminals.iter().filter_map(|(id, terminal)| Some((id, terminal.precedence?))) {
        levels.entry(precedence.level).or_insert((precedence.associativity, Vec::new())).1.push(tokens[id].clone());
    }
    for level in bnf.productions.values().filter_map(|production| production.level) {
        levels
            .entry(level)
            .or_insert_with(|| (Associativity::Unstated, vec![identifiers.fresh(&format!("LEVEL_{level}"), "_")]));
    }
    *text += "\n";
    for (associativity, members) in levels.values() {
        let directive = match associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Neither => "%nonassoc",
            Associativity::Unstated => "%precedence",
        };
        let _ = writeln!(text, "{directive} {}", members.join(" "));
    }
    if !levels.is_empty() {
        *text += "%no-default-prec\n";
    }
    levels.into_iter().map(|(level, (_, mut members))| (level, members.swap_remove(0))).collect()
}
