//! Ways through the syntax tree, and back to text.

use std::fmt;

use super::ast::{Declaration, Import, Item, Name, Part, Pattern, Regex, RegexPart, Rule, Term, Use};
use crate::base::diagnostic::Span;

impl Use<'_> {
    pub(crate) fn name(&self) -> Option<&Name> {
        match self {
            Use::Name(name) => Some(name),
            Use::Term(Term::Name(name)) => Some(name),
            Use::Term(_) => None,
        }
    }

    pub(crate) fn name_mut(&mut self) -> Option<&mut Name> {
        match self {
            Use::Name(name) => Some(name),
            Use::Term(Term::Name(name)) => Some(name),
            Use::Term(_) => None,
        }
    }
}

impl Declaration {
    pub(crate) fn defined(&self) -> Option<&Name> {
        match self {
            Declaration::Fragment(name, _) | Declaration::Broken(name) | Declaration::Rule(Rule { name, .. }) => {
                Some(name)
            }
            Declaration::Token(token) => token.name.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn import(&self) -> Option<&Import> {
        if let Declaration::Import(import) = self { Some(import) } else { None }
    }

    /// A place that no other declaration has, if it matters which one this is.
    pub(crate) fn span(&self) -> Option<Span> {
        match self {
            Declaration::Token(token) => Some(token.span),
            Declaration::Extension(extension) => Some(extension.rule.name.span),
            Declaration::Soft(item, _) => Some(item.span),
            Declaration::Indent(indent) => Some(indent.span),
            Declaration::SkipNamed(name) | Declaration::Typed(name) | Declaration::Mode(name, _) => Some(name.span),
            Declaration::Lookahead(_, span) | Declaration::Ambiguous(_, span) => Some(*span),
            _ => self.defined().map(|name| name.span),
        }
    }

    /// The names and literals in it. Two renamed copies of a declaration are the same if these are.
    pub(crate) fn signature(&self) -> String {
        let mut signature = String::new();
        self.clone().each_use(&mut |mention| {
            signature += &match mention {
                Use::Name(name) => format!("{} ", name.text),
                Use::Term(term) => format!("{term} "),
            }
        });
        signature
    }

    /// Visits each literal and each name of a symbol or a fragment, defined or used. Parameters are left out.
    pub(crate) fn each_use(&mut self, visitor: &mut dyn FnMut(Use<'_>)) {
        match self {
            Declaration::Start(name)
            | Declaration::Typed(name)
            | Declaration::SkipNamed(name)
            | Declaration::Broken(name) => visitor(Use::Name(name)),
            Declaration::Fragment(name, pattern) => {
                [name].into_iter().chain(pattern.fragments()).for_each(|name| visitor(Use::Name(name)))
            }
            Declaration::Token(token) => token
                .name
                .iter_mut()
                .chain(token.pattern.iter_mut().flat_map(Pattern::fragments))
                .chain(token.context.iter_mut().filter_map(|(part, _)| part.regex()).flat_map(Regex::fragments))
                .for_each(|name| visitor(Use::Name(name))),
            Declaration::Soft(item, name) => [item]
                .into_iter()
                .chain(name.as_mut().map(|(_, name)| name))
                .for_each(|item| item.each_use(&[], visitor)),
            Declaration::Indent(indent) => {
                indent.names.iter_mut().for_each(|name| visitor(Use::Name(name)));
                indent.brackets.iter_mut().for_each(|item| item.each_use(&[], visitor));
            }
            Declaration::Ambiguous(name, _) => name.iter_mut().for_each(|name| visitor(Use::Name(name))),
            Declaration::Rule(rule) => rule.each_use(visitor),
            Declaration::Extension(extension) => extension.rule.each_use(visitor),
            Declaration::Lookahead(..) | Declaration::Mode(..) | Declaration::Import(_) | Declaration::Hidden(_) => {}
        }
    }
}

impl Pattern {
    fn fragments(&mut self) -> impl Iterator<Item = &mut Name> {
        let regexes: Vec<&mut Regex> = match self {
            Pattern::Literal(_) => Vec::new(),
            Pattern::Regex(regex) => vec![regex],
            Pattern::Delimited(delimited) => {
                let in_closer = delimited.closer.iter_mut().flatten().filter_map(Part::regex);
                delimited.fence.iter_mut().chain(in_closer).collect()
            }
        };
        regexes.into_iter().flat_map(Regex::fragments)
    }
}

impl Part {
    fn regex(&mut self) -> Option<&mut Regex> {
        if let Part::Regex(regex) = self { Some(regex) } else { None }
    }
}

impl Regex {
    fn fragments(&mut self) -> impl Iterator<Item = &mut Name> {
        self.parts.iter_mut().filter_map(|part| if let RegexPart::Fragment(name) = part { Some(name) } else { None })
    }
}

impl Rule {
    pub(crate) fn items_mut(&mut self) -> impl Iterator<Item = &mut Item> {
        self.alternatives
            .iter_mut()
            .flat_map(|alternative| alternative.items.iter_mut().chain(&mut alternative.not_before))
    }

    fn each_use(&mut self, visitor: &mut dyn FnMut(Use<'_>)) {
        visitor(Use::Name(&mut self.name));
        let parameters = self.parameters.clone();
        self.items_mut().for_each(|item| item.each_use(&parameters, visitor));
    }
}

impl Item {
    fn each_use(&mut self, parameters: &[Name], visitor: &mut dyn FnMut(Use<'_>)) {
        let is_parameter = |name: &Name| parameters.iter().any(|parameter| parameter.text == name.text);
        match &mut self.term {
            Term::Name(name) | Term::Application(name, _) if is_parameter(name) => {}
            Term::Application(name, _) => visitor(Use::Name(name)),
            term @ (Term::Name(_) | Term::Literal(_)) => visitor(Use::Term(term)),
            _ => {}
        }
        self.term.children_mut().into_iter().for_each(|child| child.each_use(parameters, visitor));
    }

    pub(crate) fn depth(&mut self) -> usize {
        1 + self.term.children_mut().into_iter().map(Item::depth).max().unwrap_or(0)
    }

    /// Whether it, or an item inside it, passes `test`.
    pub(crate) fn has(&self, test: &dyn Fn(&Item) -> bool) -> bool {
        test(self) || self.term.clone().children_mut().into_iter().any(|child| child.has(test))
    }
}

impl Term {
    pub(crate) fn children_mut(&mut self) -> Vec<&mut Item> {
        match self {
            Term::Name(_) | Term::Literal(_) => Vec::new(),
            Term::Application(_, items) | Term::Restriction(items) => items.iter_mut().collect(),
            Term::Optional(item) => vec![item],
            Term::List { element, separator, .. } => {
                [element].into_iter().chain(separator).map(|item| &mut **item).collect()
            }
            Term::Choice(sequences) => sequences.iter_mut().flatten().collect(),
        }
    }
}

fn joined(items: &[Item], joint: &str) -> String {
    if items.is_empty() {
        "%empty".to_owned()
    } else {
        items.iter().map(Item::to_string).collect::<Vec<_>>().join(joint)
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.field.iter().try_for_each(|field| write!(f, "{field}:"))?;
        write!(f, "{}{}", self.term, crate::read::types::Type::suffix(self.written_type.as_ref()))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let repeat = |may_be_empty: &bool| if *may_be_empty { '*' } else { '+' };
        match self {
            Term::Name(name) => f.write_str(&name.text),
            Term::Literal(literal) => f.write_str(&crate::read::model::spelling(literal)),
            Term::Application(name, arguments) => write!(f, "{}[{}]", name.text, joined(arguments, ", ")),
            Term::Restriction(tokens) => write!(f, "!({})", joined(tokens, " | ")),
            Term::Optional(item) => write!(f, "{item}?"),
            Term::List { element, separator: None, may_be_empty } => write!(f, "{element}{}", repeat(may_be_empty)),
            Term::List { element, separator: Some(separator), may_be_empty } => {
                write!(f, "{{{element} {separator}}}{}", repeat(may_be_empty))
            }
            Term::Choice(sequences) => {
                write!(f, "({})", sequences.iter().map(|items| joined(items, " ")).collect::<Vec<_>>().join(" | "))
            }
        }
    }
}
