//! Decides which of a yacc file's names are tokens, which are aliases and which are rules.

use super::{Mention, Written};
use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Span, has_errors};
use crate::read::model::{Alternative, Dialect, Expected, Filter, Item, Model, Rule, Term, Token, TokenId};

struct Symbols<'a, 'd> {
    model: Model,
    text: &'a str,
    terms: Terms<'a>,
    /// The token that each string stands for.
    aliases: OrderedMap<&'a str, &'a Mention>,
    diagnostics: &'d mut Vec<Diagnostic>,
}

/// What each name and alias stands for.
pub(super) type Terms<'a> = OrderedMap<&'a str, Term>;

pub(super) fn resolve<'a>(
    written: &'a Written,
    text: &'a str,
    origin: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Model, Terms<'a>) {
    let model = Model::new(Dialect::Yacc, origin);
    let mut symbols =
        Symbols { model, text, terms: OrderedMap::default(), aliases: OrderedMap::default(), diagnostics };
    symbols.declare_tokens(written);
    for lhs in written.rules.iter().map(|rule| &rule.lhs).chain(&written.nonterminals) {
        symbols.declare_rule(lhs);
    }
    for (order, rule) in written.rules.iter().enumerate() {
        let items: Vec<Item> = rule.rhs.iter().map(|symbol| Item::new(symbols.term(symbol), symbol.span)).collect();
        let last_token =
            items.iter().rev().find_map(|item| if let Term::Token(token) = item.term { Some(token) } else { None });
        let explicit = rule.precedence.as_ref().map(|token| symbols.token(token));
        let token = explicit.unwrap_or(last_token.filter(|_| !written.no_default_precedence));
        let level = token.and_then(|token| symbols.model.tokens[token].precedence).map(|precedence| precedence.level);
        if let Some(&Term::Rule(lhs)) = symbols.terms.get(&*rule.lhs.name) {
            symbols.model.rules[lhs].alternatives.push(Alternative {
                level,
                order,
                filter: rule.rank.map(Filter::Rank),
                ..Alternative::new(items, rule.span)
            });
        }
    }
    for start in if written.starts.is_empty() { written.first_rule.as_slice() } else { &written.starts } {
        match symbols.term(start) {
            Term::Rule(rule) if !symbols.model.starts.contains(&rule) => symbols.model.starts.push(rule),
            Term::Token(_) if !has_errors(symbols.diagnostics) => {
                symbols.diagnostics.push(Diagnostic::error(start.span, "the start symbol is a token"))
            }
            _ => {}
        }
    }
    let Symbols { mut model, mut terms, aliases, .. } = symbols;
    for (alias, token) in aliases {
        terms.extend(terms.get(&*token.name).cloned().map(|term| (alias, term)));
    }
    if written.rules.is_empty() && !has_errors(diagnostics) {
        diagnostics.push(Diagnostic::error(origin, "the grammar has no rules").help("the rules come after `%%`"));
    }
    model.rules.values_mut().for_each(|rule| rule.may_be_ambiguous = written.is_general());
    model.expected_conflicts = written.expected.map(|(shift_reduce, span)| Expected {
        shift_reduce,
        reduce_reduce: written.expected_reductions,
        span,
    });
    (model, terms)
}

impl<'a> Symbols<'a, '_> {
    fn declare_tokens(&mut self, written: &'a Written) {
        self.terms.insert("YYEOF", Term::Token(TokenId::END));
        let mut has_alias = rustc_hash::FxHashSet::default();
        for (token, number, alias) in &written.tokens {
            if *number == Some(0) {
                self.declare_end(token);
            }
            if let Some(alias) =
                alias.as_deref().filter(|alias| !self.aliases.contains_key(alias) && has_alias.insert(&token.name))
            {
                self.aliases.insert(alias, token);
            }
        }
        for (token, ..) in &written.tokens {
            self.token(token);
        }
        for (alias, token) in self.aliases.clone() {
            if let Some(token) = self.token(token) {
                self.model.tokens[token].alias = Some(alias.to_owned());
            }
        }
        for (mention, precedence) in &written.precedences {
            let Some(token) = self.token(mention) else { continue };
            if self.model.tokens[token].precedence.replace(*precedence).is_some() {
                self.diagnostics.push(Diagnostic::warning(
                    mention.span,
                    format!("{} already has a precedence; this one replaces it", mention.name),
                ));
            }
        }
    }

    /// Of several names for token 0, the first is kept.
    fn declare_end(&mut self, mention: &'a Mention) {
        self.terms.insert(&mention.name, Term::Token(TokenId::END));
        let end = &mut self.model.tokens[TokenId::END];
        if mention.name.starts_with(['"', '\'']) {
            end.alias.get_or_insert_with(|| mention.name.clone());
        } else if end.name == lrrt::format::END_NAME {
            (end.name, end.span) = (mention.name.clone(), mention.span);
        }
    }

    /// The token that `mention` names, made now if it is new.
    fn token(&mut self, mention: &'a Mention) -> Option<TokenId> {
        let mention = self.aliases.get(&*mention.name).copied().unwrap_or(mention);
        let name = if mention.name == "YYerror" { "error" } else { &mention.name };
        let term = self.terms.entry(name).or_insert_with(|| {
            let mut token =
                Token { is_unlisted: name == "error" || name == "YYUNDEF", ..Token::external(name, mention.span) };
            let spelling = &self.text[mention.span.range()];
            if name.starts_with('\'') && spelling != name {
                (token.name, token.alias) = (spelling.to_owned(), Some(name.to_owned()));
            }
            let token = self.model.tokens.push(token);
            self.model.error_token = self.model.error_token.or((name == "error").then_some(token));
            Term::Token(token)
        });
        let Term::Token(token) = *term else {
            self.diagnostics
                .push(Diagnostic::error(mention.span, format!("`{name}` is a rule, and a token is needed here")));
            return None;
        };
        Some(token)
    }

    fn declare_rule(&mut self, lhs: &'a Mention) {
        let error = Diagnostic::error(lhs.span, format!("`{}` is a token, so it cannot have rules", lhs.name));
        match self.terms.get(&*lhs.name) {
            Some(&Term::Token(token)) => {
                self.diagnostics.push(error.label(self.model.tokens[token].span, "declared here"))
            }
            Some(_) => {}
            None if lhs.name == "error" => self.diagnostics.push(error),
            None => {
                let rule = Rule { should_be_used: !lhs.is_mid_rule_action(), ..Rule::new(&lhs.name, lhs.span) };
                self.terms.insert(&lhs.name, Term::Rule(self.model.rules.push(rule)));
            }
        }
    }

    fn term(&mut self, mention: &'a Mention) -> Term {
        if let Some(term) = self.terms.get(&*mention.name) {
            return term.clone();
        }
        if !mention.name.starts_with(['\'', '"']) && !["error", "YYerror", "YYUNDEF"].contains(&&*mention.name) {
            let error = Diagnostic::error(
                mention.span,
                format!("`{}` is not defined: it is no token, and has no rules", mention.name),
            );
            let candidates = self.terms.keys().copied().take(if self.diagnostics.len() < 100 { usize::MAX } else { 0 });
            self.diagnostics.push(error.suggest(&mention.name, candidates));
        }
        Term::Token(self.token(mention).unwrap_or(TokenId::END))
    }
}
