//! What changes when declarations are added to a grammar that was read earlier. Its tokens and rules keep their ids.

use super::{Meaning, Resolver, literal_key};
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::Id;
use crate::read::lrg::placement::{Opening, Placed};
use crate::read::lrg::syntax::ast::{self, Declaration, Extension, Name};
use crate::read::model::{Alternative, Rule, RuleId, Term, TokenId};

fn has_token(alternative: &Alternative, test: impl Fn(TokenId) -> bool) -> bool {
    let mut found = false;
    for item in &alternative.items {
        item.visit(&mut |item| found |= matches!(item.term, Term::Token(token) if test(token)));
    }
    found
}

impl<'a> Resolver<'a> {
    pub(super) fn recall_names(&mut self) {
        let model = self.earlier.model;
        for declaration in &self.earlier.scope.written {
            if let Declaration::Fragment(name, _) = declaration {
                self.names.insert(&name.text, (Meaning::Fragment, name.span));
            }
        }
        for (id, token) in model.tokens.iter() {
            self.names.extend(token.has_own_name().then_some((&*token.name, (Meaning::Token(id), token.span))));
            if let Some(literal) = token.literal() {
                self.literals.entry(literal_key(literal)).or_default().push(id);
            }
        }
        let skips = model.skips.iter().filter(|skip| skip.has_own_name());
        self.names.extend(skips.map(|skip| (&*skip.name, (Meaning::Skip, skip.span))));
        self.names.extend(model.rules.iter().map(|(id, rule)| (&*rule.name, (Meaning::Rule(id), rule.span))));
    }

    /// The token that `written` only gives a name to, since an earlier rule has its literal.
    pub(super) fn earlier_unnamed(&self, written: &ast::Token) -> Option<TokenId> {
        let Some(ast::Pattern::Literal(literal)) = &written.pattern else { return None };
        let spelled_alike = self.literals.get(&literal_key(literal)).filter(|_| written.mode.is_none())?;
        spelled_alike.iter().copied().find(|&token| !self.model.tokens[token].has_own_name())
    }

    /// `%skip NAME;` for a token that no rule has so far, such as a comment of the standard module.
    pub(super) fn skip_earlier_token(&mut self, name: &'a Name) {
        let Some(&(Meaning::Token(id), span)) = self.names.get(&*name.text) else { return };
        if id.index() >= self.earlier.model.tokens.len() || self.model.tokens[id].lexeme.is_none() {
            return;
        }
        let mut alternatives = self.earlier.model.rules.values().flat_map(|rule| &rule.alternatives);
        let is_user = |own: &&Alternative| has_token(own, |token| token == id) || own.restricted_tokens().contains(&id);
        if let Some(user) = alternatives.find(is_user) {
            let error = Diagnostic::error(name.span, format!("`{}` cannot be skipped, since a rule has it", name.text));
            self.diagnostics.push(error.label(user.span, "here"));
        }
        let token = &mut self.model.tokens[id];
        self.model.skips.push(token.clone());
        token.lexeme.iter_mut().for_each(|lexeme| lexeme.is_declared = false);
        self.names.insert(&name.text, (Meaning::Skip, span));
    }

    pub(super) fn extend_earlier_rules(&mut self, declarations: &'a [Declaration]) {
        for declaration in declarations {
            if let Declaration::Extension(extension) = declaration
                && let Some(rule) = self.earlier.model.rule_named(&extension.rule.name.text)
                && let Err(error) = self.extend_rule(rule, extension)
            {
                self.diagnostics.push(error);
            }
        }
    }

    fn extend_rule(&mut self, id: RuleId, extension: &'a Extension) -> Result<(), Diagnostic> {
        let added: Vec<Alternative> = extension.rule.alternatives.iter().map(|own| self.alternative(own)).collect();
        let anchors = extension.literal_anchor().and_then(|literal| self.literals.get(&literal_key(literal)));
        let Rule { span, groups, alternatives, .. } = &mut self.model.rules[id];
        let present = alternatives.iter().map(|alternative| Placed {
            group: alternative.group,
            span: alternative.span,
            label: alternative.label.as_deref(),
            has_literal: anchors.is_some_and(|anchors| has_token(alternative, |token| anchors.contains(&token))),
        });
        let opening = Opening::make(extension, *span, &Vec::from_iter(present), groups)?;
        alternatives.iter_mut().for_each(|alternative| alternative.group = opening.old_group(alternative.group));
        alternatives.extend(added.into_iter().map(|own| Alternative { group: opening.new_group(own.group), ..own }));
        Ok(())
    }

    /// An earlier `%ambiguous` or `%typed` also holds for the new rules that it would have meant.
    pub(super) fn inherit_marks(&mut self) {
        let earlier = self.earlier.model;
        let are_all_ambiguous = earlier.ambiguous.iter().any(|(name, _)| name.is_none());
        for rule in self.model.rules.values_mut().skip(earlier.rules.len()) {
            let sibling = earlier.rules.values().find(|old| old.bare_name() == rule.bare_name());
            rule.may_be_ambiguous = are_all_ambiguous || sibling.is_some_and(|old| old.may_be_ambiguous);
            rule.is_typed = sibling.is_some_and(|old| old.is_typed);
        }
    }
}
