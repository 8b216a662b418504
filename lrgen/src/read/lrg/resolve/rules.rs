//! Resolves the alternatives of a rule.

use super::{Meaning, Resolver, literal_key};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::read::lrg::syntax::ast;
use crate::read::model::{
    Alternative, Branch, Item, List, Literal, ModeId, RuleId, Term, Token, TokenId, literal_token, spelling,
};

impl<'a> Resolver<'a> {
    pub(super) fn fill_rule(&mut self, id: RuleId, written: &'a ast::Rule) {
        let alternatives = written.alternatives.iter().map(|alternative| self.alternative(alternative)).collect();
        let rule = &mut self.model.rules[id];
        // Arguments and the suffix of a private name follow the name that the author gave.
        rule.node_name.truncate(rule.name.find(['[', '\'']).unwrap_or(rule.name.len()));
        rule.should_be_used = written.should_be_used;
        rule.makes_nodes = !rule.node_name.starts_with('_');
        rule.groups.clone_from(&written.groups);
        rule.alternatives = alternatives;
    }

    pub(super) fn alternative(&mut self, written: &'a ast::Alternative) -> Alternative {
        let mut alternative = Alternative::new(self.items(&written.items), written.span);
        alternative.group = written.group;
        // Later productions come last, so that the earlier ones keep their order and their work can be used again.
        alternative.order = self.earlier.scope.generation;
        alternative.label = written.label.as_ref().map(|label| label.text.clone());
        alternative.not_before = self.restriction(&written.not_before);
        alternative.filter = written.filter;
        alternative.result = written.result.clone();
        alternative.may_remove_inputs = written.may_remove_inputs;
        if let Some(span) = written.bracket {
            alternative.is_bracket = self.check_bracket(&alternative, span);
        }
        alternative
    }

    fn check_bracket(&mut self, alternative: &Alternative, span: Span) -> bool {
        let is_literal =
            |item: &&Item| matches!(item.term, Term::Token(token) if self.model.tokens[token].literal().is_some());
        let others: Vec<&Item> = alternative.items.iter().filter(|item| !is_literal(item)).collect();
        let message = match others[..] {
            [Item { term: Term::Rule(_), .. }] if alternative.label.is_none() => return true,
            [Item { term: Term::Rule(_), .. }] => "a `%bracket` makes no node, so it takes no label",
            [Item { term: Term::Token(token), .. }] if self.is_placeholder(*token) => return false,
            _ => "a `%bracket` must be one rule between literals",
        };
        self.diagnostics.push(Diagnostic::error(span, message).label(alternative.span, ""));
        false
    }

    fn is_placeholder(&self, token: TokenId) -> bool {
        let name = &*self.model.tokens[token].name;
        self.undefined.contains_key(name) || matches!(self.names.get(name), Some((Meaning::Broken(_), _)))
    }

    fn items(&mut self, written: &'a [ast::Item]) -> Vec<Item> {
        written.iter().map(|item| self.item(item)).collect()
    }

    fn restriction(&mut self, written: &'a [ast::Item]) -> Vec<TokenId> {
        written.iter().filter_map(|item| self.token(item, "stand after `!`")).collect()
    }

    fn branch(&mut self, written: &'a [ast::Item]) -> Branch {
        match written {
            [items @ .., ast::Item { term: ast::Term::Restriction(tokens), .. }] => {
                Branch { items: self.items(items), not_before: self.restriction(tokens) }
            }
            items => Branch::from(self.items(items)),
        }
    }

    fn item(&mut self, written: &'a ast::Item) -> Item {
        let mut field = written.field.clone();
        let term = match &written.term {
            ast::Term::Name(name) | ast::Term::Application(name, _) => self.symbol(name),
            ast::Term::Literal(literal) => Term::Token(self.literal(literal, written.span)),
            ast::Term::Optional(item) => Term::Optional(Box::new(self.item(item))),
            ast::Term::Choice(sequences) => Term::Choice(sequences.iter().map(|items| self.branch(items)).collect()),
            ast::Term::Restriction(_) => Term::Choice(vec![self.branch(std::slice::from_ref(written))]),
            ast::Term::List { element, separator, may_be_empty } => {
                let mut element = self.item(element);
                // `{a:x ","}+` is `a:{x ","}+`, which lets all lists of `x` share their productions.
                field = element.field.take().or(field);
                let separator = separator.as_ref().map(|separator| self.item(separator));
                Term::List(Box::new(List { element, separator, may_be_empty: *may_be_empty }))
            }
        };
        Item { field, term, written_type: written.written_type.clone(), span: written.span }
    }

    fn symbol(&mut self, name: &'a ast::Name) -> Term {
        let (what, help) = match self.meaning(name) {
            Meaning::Token(token) | Meaning::Broken(token) => return Term::Token(token),
            Meaning::Rule(rule) => return Term::Rule(rule),
            Meaning::Skip => ("skipped, so no rule sees it", "remove its `%skip`"),
            Meaning::Fragment => ("a fragment, not a token", "remove its `%let`, or define a token with it"),
        };
        self.diagnostics.push(Diagnostic::error(name.span, format!("`{}` is {what}", name.text)).help(help));
        Term::Token(self.model.tokens.push(Token::external(&name.text, name.span)))
    }

    pub(super) fn token(&mut self, written: &'a ast::Item, purpose: &str) -> Option<TokenId> {
        let Term::Token(token) = self.item(written).term else {
            self.diagnostics.push(Diagnostic::error(written.span, format!("only a token can {purpose}")));
            return None;
        };
        Some(token)
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> TokenId {
        let tokens = &mut self.model.tokens;
        let candidates = self
            .literals
            .entry(literal_key(literal))
            .or_insert_with(|| vec![tokens.push(literal_token(literal, span))]);
        let is_main =
            |token: &&TokenId| tokens[**token].lexeme.as_ref().is_some_and(|lexeme| lexeme.mode == ModeId::MAIN);
        if let Some(&token) = candidates.iter().find(is_main) {
            return token;
        }
        if let [first, second, ..] = candidates[..] {
            let error = Diagnostic::error(span, format!("{} is a token of several modes", spelling(literal)));
            self.diagnostics
                .push(error.label(tokens[first].span, "").label(tokens[second].span, "").help("use a token's name"));
        }
        candidates[0]
    }
}
