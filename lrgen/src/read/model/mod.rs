//! A grammar as its author meant it, with every name resolved. Every reader produces this.
//!
//! Glossary: a *rule* is a named nonterminal; it has *alternatives*, which may use repetition and grouping. Lowering
//! turns these into *productions*, which are plain sequences of symbols.

mod show;

use std::sync::Arc;

use crate::base::diagnostic::{Severity, Span};
use crate::base::ids::{IdVec, id};
use crate::base::text::quote;
use crate::base::{OrderedMap, Shared};
use crate::read::types::Type;

id!(TokenId);
id!(RuleId);
id!(ModeId);

impl TokenId {
    pub(crate) const END: TokenId = TokenId(0);
}

impl ModeId {
    pub(crate) const MAIN: ModeId = ModeId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Lrg,
    /// Conflicts, cycles and useless rules are warnings, and every alternative makes a node.
    Yacc,
    /// Scannerless, and every conflict is kept.
    Sdf,
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) dialect: Dialect,
    /// The parser's terminals. The first is the end of the input.
    pub(crate) tokens: IdVec<TokenId, Token>,
    /// Tokens that the lexer passes over.
    pub(crate) skips: Vec<Token>,
    /// In a sentential grammar, how holes are spelled. One for the end of the input is an error.
    pub(crate) hole_lexemes: Vec<(TokenId, Lexeme)>,
    pub(crate) modes: IdVec<ModeId, Mode>,
    pub(crate) indent: Option<Indent>,
    /// For each token of a `%soft … %as`, the words that also stand wherever it does.
    pub(crate) stand_ins: OrderedMap<TokenId, Vec<TokenId>>,
    /// Each word of a `%soft … %hides`, with the token that it is meant to hide.
    pub(crate) hidings: Vec<(TokenId, TokenId)>,
    pub(crate) rules: IdVec<RuleId, Rule>,
    pub(crate) starts: Vec<RuleId>,
    pub(crate) lookahead: usize,
    /// Each rule's name that `%ambiguous` was given, or none for the whole grammar, and where.
    pub(crate) ambiguous: Vec<(Option<String>, Span)>,
    /// Yacc's `error`, if a rule uses it.
    pub(crate) error_token: Option<TokenId>,
    pub(crate) expected_conflicts: Option<Expected>,
    pub(crate) scannerless: Option<Arc<crate::read::Scannerless>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub(crate) name: String,
    /// The mode whose tokens it has too. These links make no circle.
    pub(crate) parent: Option<ModeId>,
}

/// The offside rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Indent {
    /// `NEWLINE`, `INDENT` and `DEDENT`.
    pub(crate) tokens: [TokenId; 3],
    /// Between these the rule is off.
    pub(crate) pairs: Vec<[TokenId; 2]>,
    /// The index of the skip that the rule adds, for blanks and continuations.
    pub(crate) blank: usize,
}

/// Yacc's `%expect` and `%expect-rr`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expected {
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    /// A literal's name is its spelling, quotes included.
    pub(crate) name: String,
    pub(crate) alias: Option<String>,
    pub(crate) span: Span,
    /// `None` if the caller supplies it.
    pub(crate) lexeme: Option<Lexeme>,
    pub(crate) precedence: Option<Precedence>,
    /// Left out of lists of expected tokens.
    pub(crate) is_unlisted: bool,
}

/// How the lexer finds a token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub(crate) pattern: Pattern,
    pub(crate) context: Option<Trailing>,
    pub(crate) mode: ModeId,
    /// Among equal matches, the lowest wins, after literals.
    pub(crate) order: usize,
    pub(crate) is_soft: bool,
    pub(crate) pops: bool,
    pub(crate) pushes: Option<ModeId>,
    /// Whether it is lexed even if no useful rule has it, as a reserved word is.
    pub(crate) is_declared: bool,
    /// Whether `%indent` added it, and not the author. Then it need never win.
    pub(crate) is_implied: bool,
}

/// What must, or must not, follow a token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trailing {
    pub(crate) regex: String,
    pub(crate) is_wanted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Literal(Literal),
    /// With its fragments written out.
    Regex(String),
    Delimited(Delimited),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Literal {
    pub(crate) text: String,
    pub(crate) ignores_case: bool,
}

/// Each end is a head, the fence if there is one, and a tail.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Delimited {
    pub(crate) opener: [String; 2],
    pub(crate) fence: Option<String>,
    pub(crate) closer: Closer,
    pub(crate) nests: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Closer {
    Literals([String; 2]),
    /// Regular expressions. With no head, the closer is just its tail and does not repeat the fence.
    Patterns {
        head: Option<String>,
        tail: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// A tie is a syntax error.
    Neither,
    /// A tie is a conflict.
    Unstated,
}

/// Yacc's precedence of a token. A higher level binds more tightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precedence {
    pub(crate) level: u32,
    pub(crate) associativity: Associativity,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// Unique in the grammar: `list[expr, ","]`.
    pub(crate) name: String,
    /// What its nodes are called: `list`.
    pub(crate) node_name: String,
    pub(crate) span: Span,
    pub(crate) makes_nodes: bool,
    /// Whether it deserves a warning when nothing uses it.
    pub(crate) should_be_used: bool,
    /// Whether conflicts among it and others of which this holds are kept for run time.
    pub(crate) may_be_ambiguous: bool,
    pub(crate) is_typed: bool,
    /// Tightest first. There is at least one.
    pub(crate) groups: Vec<Group>,
    pub(crate) alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    pub(crate) associativity: Associativity,
    /// The `>` that opens it.
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub(crate) items: Shared<Item>,
    pub(crate) span: Span,
    pub(crate) group: usize,
    pub(crate) label: Option<String>,
    pub(crate) is_bracket: bool,
    /// Whether it is just the rule's hole, in a sentential grammar.
    pub(crate) is_hole: bool,
    pub(crate) not_before: Vec<TokenId>,
    /// Whether its author has said, with `!!`, that its restrictions are meant to refuse some inputs.
    pub(crate) may_remove_inputs: bool,
    /// Yacc's precedence of the rule, from `%prec` or its last token.
    pub(crate) level: Option<u32>,
    /// Yacc's rules are not grouped by name, and the earlier one wins a conflict.
    pub(crate) order: usize,
    pub(crate) filter: Option<Filter>,
    pub(crate) result: Option<Type>,
    /// In SDF's production that joins two lists, the index of the separator.
    pub(crate) separator: Option<usize>,
}

/// What an alternative says of the other trees that its rule has over the same input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filter {
    Prefer,
    Avoid,
    Reject,
    /// Bison's `%dprec`: the highest wins, among those that have one.
    Rank(u32),
}

impl Filter {
    pub(crate) const DIRECTIVES: [(&str, Filter); 3] =
        [("%prefer", Filter::Prefer), ("%avoid", Filter::Avoid), ("%reject", Filter::Reject)];

    /// In the `.lrg` notation.
    pub(crate) fn directive(self) -> Option<&'static str> {
        Self::DIRECTIVES.into_iter().find(|&(_, filter)| filter == self).map(|(directive, _)| directive)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) field: Option<String>,
    pub(crate) term: Term,
    /// Only a rule or a token has one.
    pub(crate) written_type: Option<Type>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Token(TokenId),
    Rule(RuleId),
    Optional(Box<Item>),
    List(Box<List>),
    Choice(Vec<Branch>),
}

/// An alternative of a group.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub(crate) items: Vec<Item>,
    pub(crate) not_before: Vec<TokenId>,
}

impl From<Vec<Item>> for Branch {
    fn from(items: Vec<Item>) -> Self {
        Branch { items, not_before: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct List {
    pub(crate) element: Item,
    pub(crate) separator: Option<Item>,
    pub(crate) may_be_empty: bool,
}

pub(crate) fn spelling(literal: &Literal) -> String {
    quote(&literal.text) + if literal.ignores_case { "i" } else { "" }
}

/// The token that a literal makes by standing in a rule.
pub(crate) fn literal_token(literal: &Literal, span: Span) -> Token {
    let lexeme = Lexeme::new(Pattern::Literal(literal.clone()), ModeId::MAIN);
    Token { lexeme: Some(lexeme), ..Token::external(spelling(literal), span) }
}

impl Token {
    /// A token that the caller supplies.
    pub(crate) fn external(name: impl Into<String>, span: Span) -> Self {
        Token { name: name.into(), alias: None, span, lexeme: None, precedence: None, is_unlisted: false }
    }

    /// Whether an `.lrg` grammar can refer to it by name.
    pub(crate) fn has_own_name(&self) -> bool {
        !self.name.starts_with(['"', '$'])
    }

    pub(crate) fn display_name(&self) -> &str {
        self.alias.as_deref().unwrap_or(&self.name)
    }

    pub(crate) fn literal(&self) -> Option<&Literal> {
        match &self.lexeme.as_ref()?.pattern {
            Pattern::Literal(literal) => Some(literal),
            _ => None,
        }
    }
}

impl Lexeme {
    /// One that is lexed only if a rule has it, and loses every tie with a declared one.
    pub(crate) fn new(pattern: Pattern, mode: ModeId) -> Self {
        Lexeme {
            pattern,
            context: None,
            mode,
            order: usize::MAX,
            is_soft: false,
            pops: false,
            pushes: None,
            is_declared: false,
            is_implied: false,
        }
    }
}

impl Rule {
    /// Its name without any arguments, which it shares with the other instances of its definition.
    pub(crate) fn bare_name(&self) -> &str {
        self.name.split('[').next().unwrap_or_default()
    }

    /// A rule with one precedence group and no alternatives yet.
    pub(crate) fn new(name: &str, span: Span) -> Self {
        Rule {
            name: name.to_owned(),
            node_name: name.to_owned(),
            span,
            makes_nodes: true,
            should_be_used: true,
            may_be_ambiguous: false,
            is_typed: false,
            groups: vec![Group { associativity: Associativity::Unstated, span }],
            alternatives: Vec::new(),
        }
    }

    pub(crate) fn has_precedence(&self) -> bool {
        self.groups.len() > 1 || self.groups[0].associativity != Associativity::Unstated
    }
}

impl Alternative {
    pub(crate) fn new(items: Vec<Item>, span: Span) -> Self {
        Alternative {
            items: items.into(),
            span,
            group: 0,
            label: None,
            is_bracket: false,
            is_hole: false,
            not_before: Vec::new(),
            may_remove_inputs: false,
            level: None,
            order: 0,
            filter: None,
            result: None,
            separator: None,
        }
    }

    /// The tokens in its own restriction and in those of its groups.
    pub(crate) fn restricted_tokens(&self) -> Vec<TokenId> {
        let mut tokens = self.not_before.clone();
        for item in &self.items {
            item.visit(&mut |item| {
                if let Term::Choice(branches) = &item.term {
                    tokens.extend(branches.iter().flat_map(|branch| &branch.not_before));
                }
            });
        }
        tokens
    }

    /// Calls `change` on each of those restrictions, the empty ones too.
    pub(crate) fn change_restrictions(&mut self, change: &dyn Fn(&mut Vec<TokenId>)) {
        change(&mut self.not_before);
        for item in &mut self.items {
            item.visit_mut(&mut |item| {
                if let Term::Choice(branches) = &mut item.term {
                    branches.iter_mut().for_each(|branch| change(&mut branch.not_before));
                }
            });
        }
    }
}

impl Item {
    pub(crate) fn new(term: Term, span: Span) -> Self {
        Item { field: None, term, written_type: None, span }
    }

    /// Calls `visitor` on this item and all inside it.
    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Item)) {
        visitor(self);
        match &self.term {
            Term::Token(_) | Term::Rule(_) => {}
            Term::Optional(item) => item.visit(visitor),
            Term::List(list) => [&list.element].into_iter().chain(&list.separator).for_each(|item| item.visit(visitor)),
            Term::Choice(branches) => {
                branches.iter().flat_map(|branch| &branch.items).for_each(|item| item.visit(visitor))
            }
        }
    }

    /// Calls `visitor` on all inside this item, and then on the item, so that it may wrap what it is given.
    pub(crate) fn visit_mut(&mut self, visitor: &mut dyn FnMut(&mut Item)) {
        let inner: Vec<&mut Item> = match &mut self.term {
            Term::Token(_) | Term::Rule(_) => Vec::new(),
            Term::Optional(item) => vec![item],
            Term::List(list) => [&mut list.element].into_iter().chain(&mut list.separator).collect(),
            Term::Choice(branches) => branches.iter_mut().flat_map(|branch| &mut branch.items).collect(),
        };
        inner.into_iter().for_each(|item| item.visit_mut(visitor));
        visitor(self);
    }
}

impl Model {
    /// That of a fault which yacc only warns of.
    pub(crate) fn severity(&self) -> Severity {
        if self.dialect == Dialect::Lrg { Severity::Error } else { Severity::Warning }
    }

    /// A grammar with only the end of the input, placed at `span`.
    pub(crate) fn new(dialect: Dialect, span: Span) -> Self {
        Model {
            dialect,
            tokens: IdVec::from_iter([Token::external("$end", span)]),
            skips: Vec::new(),
            hole_lexemes: Vec::new(),
            modes: IdVec::from_iter([Mode { name: "main".to_owned(), parent: None }]),
            indent: None,
            stand_ins: OrderedMap::default(),
            hidings: Vec::new(),
            rules: IdVec::default(),
            starts: Vec::new(),
            lookahead: 1,
            ambiguous: Vec::new(),
            error_token: None,
            expected_conflicts: None,
            scannerless: None,
        }
    }

    /// The modes whose tokens `mode` has, from itself outwards.
    pub(crate) fn lineage(&self, mode: ModeId) -> impl Iterator<Item = ModeId> {
        std::iter::successors(Some(mode), |&mode| self.modes[mode].parent)
    }

    /// The token whose place `word` may take, by `%soft … %as`.
    pub(crate) fn stood_for(&self, word: TokenId) -> impl Iterator<Item = TokenId> {
        self.stand_ins.iter().filter(move |(_, words)| words.contains(&word)).map(|(&name, _)| name)
    }

    /// Whether it keeps any conflicts that it may have.
    pub(crate) fn is_general(&self) -> bool {
        self.rules.values().any(|rule| rule.may_be_ambiguous)
    }

    /// For a scannerless grammar, the one whose terminals are only character classes, with the same starts.
    pub(crate) fn kernel(&self) -> Option<Model> {
        let kernel = self.scannerless.as_ref()?.kernel.as_deref()?;
        Some(Model { starts: self.starts.clone(), ..kernel.clone() })
    }

    pub(crate) fn has_types(&self) -> bool {
        self.rules.values().any(|rule| rule.is_typed)
    }

    pub(crate) fn is_sentential(&self) -> bool {
        self.rules.values().flat_map(|rule| &rule.alternatives).any(|alternative| alternative.is_hole)
    }

    pub(crate) fn rule_named(&self, name: &str) -> Option<RuleId> {
        self.rules.iter().find(|(_, rule)| rule.name == name).map(|(id, _)| id)
    }

    pub(crate) fn makes_node(&self, rule: &Rule, alternative: &Alternative) -> bool {
        let is_one_rule = match alternative.items[..] {
            [Item { term: Term::Rule(_), .. }] => self.dialect != Dialect::Yacc,
            // SDF's lexical sorts are injected into its context-free ones.
            [Item { term: Term::Token(token), .. }] => {
                self.dialect == Dialect::Sdf && self.tokens[token].literal().is_none()
            }
            // In SDF's kernel, a list, an option and a sequence are rules.
            [_] => self.dialect == Dialect::Sdf,
            _ => false,
        };
        !alternative.is_bracket
            && !alternative.is_hole
            && (alternative.label.is_some() || rule.makes_nodes && !is_one_rule)
    }
}
