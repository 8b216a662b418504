//! An SDF2 module as it was written.

use crate::base::diagnostic::Span;
use crate::read::scannerless::{Bytes, Lookahead};

/// Labels inside a symbol are dropped as it is read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symbol {
    pub(super) form: Form,
    pub(super) parts: Vec<Symbol>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// Its parts are its parameters.
    Sort(String),
    Literal(Vec<u8>),
    CaselessLiteral(Vec<u8>),
    Class(Bytes),
    Layout,
    Optional,
    /// A second part is the separator.
    Plus,
    Star,
    Sequence,
    Choice,
    Tuple,
    /// The arguments, then the result.
    Function,
    Strategy,
    ContextFree,
    Lexical,
    Variable,
}

pub(super) const START: &str = "<START>";

/// The kind of section that a declaration is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Kernel,
    Lexical,
    ContextFree,
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub(super) symbols: Vec<Symbol>,
    /// One for each symbol.
    pub(super) labels: Vec<Option<String>>,
    pub(super) result: Symbol,
    pub(super) attributes: Vec<Attribute>,
    pub(super) span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Attribute {
    Associativity(Associativity),
    Bracket,
    Reject,
    Prefer,
    Avoid,
    Constructor(String),
    /// Any other, as the text of an ATerm.
    Term(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Associativity {
    Left,
    Right,
    Assoc,
    NonAssoc,
}

impl Associativity {
    pub(super) const WORDS: [(&str, Associativity); 4] =
        [("left", Self::Left), ("right", Self::Right), ("assoc", Self::Assoc), ("non-assoc", Self::NonAssoc)];
}

/// Productions of one priority.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub(super) productions: Vec<Production>,
    pub(super) associativity: Option<Associativity>,
    /// The arguments in which the next group is forbidden, if not all.
    pub(super) arguments: Option<Vec<usize>>,
    pub(super) is_transitive: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Declaration {
    Import(Import),
    Sort(Symbol),
    Production(Level, Production),
    Variable(Level, Production),
    /// Highest first.
    Chain(Level, Vec<Group>),
    /// Between the productions of two groups.
    Associativity(Level, Associativity, [Group; 2]),
    Restriction(Level, Vec<Symbol>, Vec<Lookahead>),
    Start(Level, Symbol, Span),
    /// A symbol, and the one that stands for it.
    Alias(Symbol, Symbol, Span),
}

#[derive(Clone, Debug)]
pub(super) struct Import {
    pub(super) module: String,
    pub(super) arguments: Vec<Symbol>,
    pub(super) renaming: Renaming,
    pub(super) span: Span,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Renaming {
    pub(super) symbols: Vec<(Symbol, Symbol)>,
    pub(super) productions: Vec<(Production, Production)>,
}

#[derive(Debug)]
pub(super) struct Module {
    pub(super) name: String,
    pub(super) name_span: Span,
    pub(super) span: Span,
    pub(super) parameters: Vec<Symbol>,
    pub(super) exported: Vec<Declaration>,
    pub(super) hidden: Vec<Declaration>,
}

impl Symbol {
    pub(super) fn new(form: Form, parts: impl Into<Vec<Symbol>>) -> Self {
        Symbol { form, parts: parts.into() }
    }

    pub(super) fn literal(text: &str) -> Self {
        Symbol::new(Form::Literal(text.into()), [])
    }

    pub(super) fn sort(name: &str) -> Self {
        Symbol::new(Form::Sort(name.to_owned()), [])
    }

    /// What lies between context-free symbols.
    pub(super) fn optional_layout() -> Self {
        Symbol::new(Form::Optional, [Symbol::new(Form::Layout, [])]).at(Level::ContextFree)
    }

    /// As a section of this level means it. Literals and classes are the same in all.
    pub(super) fn at(self, level: Level) -> Self {
        match (&self.form, level) {
            (Form::Literal(_) | Form::CaselessLiteral(_) | Form::Class(_), _) | (_, Level::Kernel) => self,
            (Form::ContextFree | Form::Lexical | Form::Variable, _) => self,
            (Form::Sort(name), _) if name == START => self,
            (_, Level::Lexical) => Symbol::new(Form::Lexical, [self]),
            (_, Level::ContextFree) => Symbol::new(Form::ContextFree, [self]),
        }
    }

    /// Its level, and what it is there.
    pub(super) fn split_level(&self) -> (Level, &Symbol) {
        match self.form {
            Form::ContextFree => (Level::ContextFree, &self.parts[0]),
            Form::Lexical => (Level::Lexical, &self.parts[0]),
            _ => (Level::Kernel, self),
        }
    }

    pub(super) fn size(&self) -> usize {
        1 + self.parts.iter().map(Symbol::size).sum::<usize>()
    }

    pub(super) fn depth(&self) -> usize {
        1 + self.parts.iter().map(Symbol::depth).max().unwrap_or(0)
    }
}

impl Production {
    pub(super) fn new(symbols: Vec<Symbol>, result: Symbol, span: Span) -> Self {
        Production { labels: vec![None; symbols.len()], symbols, result, attributes: Vec::new(), span }
    }

    /// Attributes and labels make no other production.
    pub(super) fn key(&self) -> (Vec<Symbol>, Symbol) {
        (self.symbols.clone(), self.result.clone())
    }
}

impl Declaration {
    pub(super) fn productions_mut(&mut self) -> Vec<&mut Production> {
        match self {
            Declaration::Production(_, production) | Declaration::Variable(_, production) => vec![production],
            Declaration::Chain(_, groups) => groups.iter_mut().flat_map(|group| &mut group.productions).collect(),
            Declaration::Associativity(_, _, groups) => {
                groups.iter_mut().flat_map(|group| &mut group.productions).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn symbols_mut(&mut self) -> Vec<&mut Symbol> {
        match self {
            Declaration::Sort(symbol) | Declaration::Start(_, symbol, _) => vec![symbol],
            Declaration::Restriction(_, symbols, _) => symbols.iter_mut().collect(),
            Declaration::Alias(symbol, alias, _) => vec![symbol, alias],
            other => other
                .productions_mut()
                .into_iter()
                .flat_map(|production| production.symbols.iter_mut().chain([&mut production.result]))
                .collect(),
        }
    }
}
