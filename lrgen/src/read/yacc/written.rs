//! What a yacc file says, in its own names.

// Only `lrgen yacc` reads what concerns the code.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

use super::tokens::Spanned;
use crate::base::diagnostic::Span;
use crate::read::model::Precedence;

/// A use of a symbol. A character is named by its value.
#[derive(Clone)]
pub(super) struct Mention {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) label: Option<Span>,
}

#[derive(Clone, Copy)]
pub(super) struct Action {
    pub(super) code: Span,
    pub(super) tag: Option<Span>,
    pub(super) label: Option<Span>,
}

pub(super) struct WrittenRule {
    pub(super) lhs: Mention,
    pub(super) rhs: Vec<Mention>,
    pub(super) precedence: Option<Mention>,
    /// Its `%dprec`.
    pub(super) rank: Option<u32>,
    pub(super) action: Option<Action>,
    pub(super) span: Span,
}

/// One that does not affect the language.
pub(super) struct Directive {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) arguments: Vec<Spanned>,
}

#[derive(Default)]
pub(super) struct Written {
    /// Each token, its number and its alias.
    pub(super) tokens: Vec<(Mention, Option<u64>, Option<String>)>,
    pub(super) nonterminals: Vec<Mention>,
    pub(super) precedences: Vec<(Mention, Precedence)>,
    pub(super) starts: Vec<Mention>,
    pub(super) first_rule: Option<Mention>,
    /// A mid-rule action comes before the rule that it is in.
    pub(super) rules: Vec<WrittenRule>,
    pub(super) no_default_precedence: bool,
    pub(super) expected: Option<(usize, Span)>,
    pub(super) expected_reductions: usize,
    /// Each symbol that has a tag.
    pub(super) types: Vec<(Mention, Span)>,
    pub(super) directives: Vec<Directive>,
    /// The directives that ask for general parsing.
    pub(super) general: Vec<(String, Span)>,
    pub(super) prologues: Vec<Span>,
    pub(super) epilogue: Option<Span>,
}

impl Written {
    pub(super) fn is_general(&self) -> bool {
        self.general.iter().any(|(feature, _)| feature == "%glr-parser")
    }
}

impl Mention {
    pub(super) fn is_mid_rule_action(&self) -> bool {
        self.name.starts_with("$@")
    }
}

impl WrittenRule {
    pub(super) fn new(lhs: Mention, span: Span) -> Self {
        WrittenRule { lhs, rhs: Vec::new(), precedence: None, rank: None, action: None, span }
    }
}
