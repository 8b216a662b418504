//! Resolves the names of an `.lrg` grammar into a [`Model`].
//!
//! A name that is undefined or broken becomes a token of its own, so that later stages can still report their errors.

mod earlier;
mod lexing;
mod patterns;
mod rules;
mod types;

use rustc_hash::FxHashMap;

use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, FileId, Span, has_errors};
use crate::base::limits::Limits;
use crate::read::lrg::scope::Earlier;
use crate::read::lrg::syntax::ast::{self, Declaration, Name};
use crate::read::model::{Lexeme, Literal, ModeId, Model, Rule, RuleId, Token, TokenId, Trailing, spelling};
use patterns::Patterns;
pub(crate) use types::check as check_types;

/// Where the tokens of the standard module start in the order, so that they lose their ties with later ones too.
const STANDARD_ORDER: usize = usize::MAX / 2;

#[derive(Clone, Copy)]
enum Meaning {
    Token(TokenId),
    Rule(RuleId),
    Skip,
    Fragment,
    Broken(TokenId),
}

struct Resolver<'a> {
    model: Model,
    earlier: &'a Earlier<'a>,
    names: OrderedMap<&'a str, (Meaning, Span)>,
    /// The tokens that each literal could stand for: several, if modes each define it.
    literals: FxHashMap<Literal, Vec<TokenId>>,
    undefined: FxHashMap<&'a str, TokenId>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub(super) fn resolve(
    declarations: &[Declaration],
    earlier: &Earlier<'_>,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Model {
    let origin = Span::new(FileId(0), 0..0);
    let mut patterns = Patterns::new(earlier.scope.written.iter().chain(declarations), limits);
    let mut resolver = Resolver {
        model: earlier.model.clone(),
        earlier,
        names: OrderedMap::default(),
        literals: FxHashMap::default(),
        undefined: FxHashMap::default(),
        diagnostics,
    };
    resolver.recall_names();
    resolver.declare_modes(declarations);
    let rules = resolver.declare_names(declarations, &mut patterns);
    resolver.declare_indent(declarations);
    for (id, rule) in rules {
        resolver.fill_rule(id, rule);
    }
    resolver.extend_earlier_rules(declarations);
    resolver.inherit_marks();
    for declaration in declarations {
        resolver.apply_directive(declaration, declarations);
    }
    resolver.resolve_brackets(declarations);
    resolver.restrict_stand_ins();
    let mut model = resolver.model;
    types::check(&model, diagnostics);
    if model.starts.is_empty() && has_errors(diagnostics) {
        // The start is unknown, so check every rule.
        model.starts.extend(model.rules.ids().take(100));
    }
    if model.starts.is_empty() && !has_errors(diagnostics) {
        diagnostics.push(
            Diagnostic::error(origin, "the grammar has no rules")
                .help("a rule looks like `greeting : \"hello\" NAME ;`"),
        );
    }
    model
}

/// Two spellings of a literal that ignores case are one token.
fn literal_key(literal: &Literal) -> Literal {
    let text = if literal.ignores_case { literal.text.to_lowercase() } else { literal.text.clone() };
    Literal { text, ..*literal }
}

impl<'a> Resolver<'a> {
    /// Says whether the name is new.
    fn define(&mut self, name: &'a Name, meaning: Meaning) -> bool {
        let Some(&(earlier, first)) = self.names.get(&*name.text) else {
            self.names.insert(&name.text, (meaning, name.span));
            return true;
        };
        let error = Diagnostic::error(name.span, format!("`{}` is defined twice", name.text))
            .label(first, "first defined here");
        self.diagnostics.push(match (earlier, meaning) {
            (Meaning::Rule(_), Meaning::Rule(_)) if first.file != name.span.file => error
                .help(format!("rename one in its `%import`, or add alternatives with `%extend {} : … ;`", name.text)),
            (Meaning::Rule(_), Meaning::Rule(_)) => error.help("join the alternatives with `|`"),
            _ => error,
        });
        false
    }

    fn declare_names(
        &mut self,
        declarations: &'a [Declaration],
        patterns: &mut Patterns<'a>,
    ) -> Vec<(RuleId, &'a ast::Rule)> {
        let skipped: rustc_hash::FxHashSet<&str> = (declarations.iter())
            .filter_map(
                |declaration| if let Declaration::SkipNamed(name) = declaration { Some(&*name.text) } else { None },
            )
            .collect();
        let mut rules = Vec::new();
        for (order, declaration) in declarations.iter().enumerate() {
            match declaration {
                Declaration::Token(token) => {
                    let is_skip =
                        token.is_skip || token.name.as_ref().is_some_and(|name| skipped.contains(&*name.text));
                    let first = self.earlier.scope.declarations + if token.is_optional { STANDARD_ORDER } else { 0 };
                    self.declare_token(token, first + order, is_skip, patterns);
                }
                Declaration::SkipNamed(name) => self.skip_earlier_token(name),
                Declaration::Fragment(name, _) if self.define(name, Meaning::Fragment) => {
                    patterns.fragment(name, self.diagnostics);
                }
                Declaration::Broken(name) if !self.names.contains_key(&*name.text) => {
                    let placeholder = self.model.tokens.push(Token::external(&name.text, name.span));
                    self.define(name, Meaning::Broken(placeholder));
                }
                Declaration::Rule(rule) => {
                    // A second definition is still checked, as a rule that nothing uses.
                    self.define(&rule.name, Meaning::Rule(self.model.rules.next_id()));
                    rules.push((self.model.rules.push(Rule::new(&rule.name.text, rule.name.span)), rule));
                }
                _ => {}
            }
        }
        rules
    }

    fn declare_token(&mut self, written: &'a ast::Token, order: usize, is_skip: bool, patterns: &mut Patterns<'a>) {
        let unnamed = self.earlier_unnamed(written).filter(|_| !is_skip);
        let meaning =
            if is_skip { Meaning::Skip } else { Meaning::Token(unnamed.unwrap_or(self.model.tokens.next_id())) };
        if written.name.as_ref().is_some_and(|name| !self.define(name, meaning)) {
            return;
        }
        let pattern = written.pattern.as_ref().and_then(|pattern| patterns.expand(pattern, self.diagnostics));
        let context = written.context.as_ref().and_then(|(part, is_wanted)| {
            Some(Trailing { regex: patterns.part(part, self.diagnostics)?, is_wanted: *is_wanted })
        });
        let lexeme = pattern.map(|pattern| Lexeme {
            pattern,
            context,
            is_implied: false,
            mode: written.mode.as_ref().map_or(ModeId::MAIN, |name| self.mode(name)),
            order,
            is_soft: false,
            pops: written.pops,
            pushes: written.pushes.as_ref().map(|name| self.mode(name)),
            is_declared: !written.is_optional,
        });
        let name = written.name.as_ref().map_or("$skip", |name| &name.text);
        let mut token = Token { lexeme, ..Token::external(name, written.span) };
        token.alias = token.literal().map(spelling);
        if is_skip {
            self.model.skips.push(token);
            return;
        }
        if let Some(id) = unnamed {
            let was_soft = self.model.tokens[id].lexeme.as_ref().is_some_and(|lexeme| lexeme.is_soft);
            token.lexeme.iter_mut().for_each(|lexeme| lexeme.is_soft = was_soft);
            self.model.tokens[id] = token;
            return;
        }
        if let Some(literal) = token.literal() {
            self.literals.entry(literal_key(literal)).or_default().push(self.model.tokens.next_id());
        }
        self.model.tokens.push(token);
    }

    fn apply_directive(&mut self, declaration: &'a Declaration, all: &[Declaration]) {
        match declaration {
            Declaration::Start(name) => match self.meaning(name) {
                Meaning::Rule(rule) if !self.model.starts.contains(&rule) => self.model.starts.push(rule),
                Meaning::Rule(_) | Meaning::Broken(_) => {}
                _ => self.diagnostics.push(Diagnostic::error(name.span, format!("`{}` is not a rule", name.text))),
            },
            Declaration::SkipNamed(name) => {
                let is_external = |other: &Declaration| matches!(other, Declaration::Token(ast::Token { name: Some(own), pattern: None, .. }) if own.text == name.text);
                if !matches!(self.meaning(name), Meaning::Skip | Meaning::Broken(_)) || all.iter().any(is_external) {
                    self.diagnostics
                        .push(Diagnostic::error(name.span, format!("`{}` is not a token with a pattern", name.text)));
                }
            }
            Declaration::Lookahead(tokens, _) => self.model.lookahead = self.model.lookahead.max(*tokens),
            Declaration::Ambiguous(name, span) => self.allow_ambiguity(name.as_ref(), *span),
            Declaration::Typed(name) => {
                self.mark_rules(Some(name), |rule| (rule.is_typed, rule.may_be_ambiguous) = (true, true));
            }
            Declaration::Soft(word, name) => self.make_soft(word, name.as_ref()),
            _ => {}
        }
    }

    fn allow_ambiguity(&mut self, name: Option<&'a Name>, span: Span) {
        self.model.ambiguous.push((name.map(|name| name.text.clone()), span));
        self.mark_rules(name, |rule| rule.may_be_ambiguous = true);
    }

    /// The name of a rule with parameters stands for all its instances, and no name for every rule.
    fn mark_rules(&mut self, name: Option<&'a Name>, mark: fn(&mut Rule)) {
        let is_meant = |rule: &&mut Rule| name.is_none_or(|name| rule.bare_name() == name.text);
        let meant = self.model.rules.values_mut().filter(is_meant).map(mark).count();
        if let Some(name) = name.filter(|name| meant == 0 && !matches!(self.meaning(name), Meaning::Broken(_))) {
            self.diagnostics.push(Diagnostic::error(name.span, format!("`{}` is not a rule", name.text)));
        }
    }

    fn meaning(&mut self, name: &'a Name) -> Meaning {
        if let Some(&(meaning, _)) = self.names.get(&*name.text) {
            return meaning;
        }
        // Suggestions cost a pass over all names, and only the first errors are shown.
        let candidates = self.names.keys().copied().take(if self.undefined.len() < 100 { usize::MAX } else { 0 });
        Meaning::Broken(*self.undefined.entry(&name.text).or_insert_with(|| {
            let error = Diagnostic::error(name.span, format!("`{}` is not defined", name.text));
            self.diagnostics.push(error.suggest(&name.text, candidates));
            self.model.tokens.push(Token::external(&name.text, name.span))
        }))
    }
}
