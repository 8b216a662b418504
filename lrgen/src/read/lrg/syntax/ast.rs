//! An `.lrg` file as it was written.

use crate::base::diagnostic::Span;
use crate::read::model::{Filter, Group, Literal};
use crate::read::types::Type;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

impl Name {
    pub(crate) fn new(text: &str, span: Span) -> Self {
        Name { text: text.to_owned(), span }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Declaration {
    Start(Name),
    Lookahead(usize, Span),
    /// `%ambiguous`, for one rule or for all.
    Ambiguous(Option<Name>, Span),
    Typed(Name),
    Import(Import),
    Hidden(Name),
    Extension(Extension),
    Fragment(Name, Pattern),
    Token(Token),
    /// `%skip NAME;`
    SkipNamed(Name),
    /// A soft token, and what it is to a name that fits in the same place.
    Soft(Item, Option<(Rivalry, Item)>),
    /// A mode, and the one whose tokens it has too.
    Mode(Name, Option<Name>),
    Indent(Indent),
    Rule(Rule),
    /// A definition with a syntax error. Its name counts as defined, so that no more errors follow from it.
    Broken(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rivalry {
    /// `%as`.
    StandsFor,
    Hides,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    /// `None` for a `%skip` with a pattern of its own.
    pub(crate) name: Option<Name>,
    /// `None` for `%token`.
    pub(crate) pattern: Option<Pattern>,
    /// Trailing context, and whether it must follow.
    pub(crate) context: Option<(Part, bool)>,
    pub(crate) span: Span,
    pub(crate) mode: Option<Name>,
    pub(crate) is_skip: bool,
    /// Whether it is lexed only if something uses it.
    pub(crate) is_optional: bool,
    pub(crate) pops: bool,
    pub(crate) pushes: Option<Name>,
}

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Literal(Literal),
    Regex(Regex),
    Delimited(Delimited),
}

#[derive(Clone, Debug)]
pub(crate) struct Delimited {
    pub(crate) opener: [String; 2],
    pub(crate) fence: Option<Regex>,
    /// What stands before the fence and after it.
    pub(crate) closer: [Vec<Part>; 2],
    /// If not, a fence is the whole opener.
    pub(crate) repeats_fence: bool,
    pub(crate) nests: bool,
}

/// A piece of a closer, or a trailing context.
#[derive(Clone, Debug)]
pub(crate) enum Part {
    Literal(Literal),
    Regex(Regex),
}

#[derive(Clone, Debug)]
pub(crate) struct Indent {
    pub(crate) names: [Name; 3],
    pub(crate) brackets: Vec<Item>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Regex {
    pub(crate) parts: Vec<RegexPart>,
    /// What looks like a fragment inside a class, where it is none.
    pub(crate) in_classes: Vec<Name>,
    pub(crate) ignores_case: bool,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum RegexPart {
    Text(String),
    Fragment(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    pub(crate) should_be_used: bool,
    pub(crate) groups: Vec<Group>,
    pub(crate) alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub(crate) items: Vec<Item>,
    pub(crate) span: Span,
    pub(crate) group: usize,
    pub(crate) label: Option<Name>,
    pub(crate) bracket: Option<Span>,
    pub(crate) filter: Option<Filter>,
    pub(crate) result: Option<Type>,
    pub(crate) not_before: Vec<Item>,
    /// Whether it has a `!!`, at its end or in a group.
    pub(crate) may_remove_inputs: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) field: Option<String>,
    pub(crate) term: Term,
    pub(crate) written_type: Option<Type>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Name(Name),
    Literal(Literal),
    Application(Name, Vec<Item>),
    Optional(Box<Item>),
    List {
        element: Box<Item>,
        separator: Option<Box<Item>>,
        may_be_empty: bool,
    },
    Choice(Vec<Vec<Item>>),
    /// `!(a | b)`. It stands only at the end of a choice's sequence.
    Restriction(Vec<Item>),
}

#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub(crate) path: String,
    pub(crate) span: Span,
    pub(crate) renaming: Vec<(Name, Item)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Extension {
    pub(crate) rule: Rule,
    /// Relative to the group that has this label or literal.
    pub(crate) place: Option<(Placement, Item)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    Tighter,
    Beside,
    Looser,
}

/// A place where a name or a literal stands. In a term, either may replace the other.
pub(crate) enum Use<'a> {
    Name(&'a mut Name),
    Term(&'a mut Term),
}
