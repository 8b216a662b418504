//! The Rust type of each item of an alternative, and the expression that builds it from a production's symbols.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::identifiers::Identifiers;
use crate::lower::Value;
use crate::read::model::{Branch, Item, Model, Term};

pub(super) struct Types<'a> {
    pub(super) model: &'a Model,
    pub(super) names: &'a Identifiers,
    /// The sizes of the `OneOf` enums that have been needed.
    pub(super) choices: RefCell<BTreeSet<usize>>,
}

pub(super) fn tuple(parts: &[String]) -> String {
    format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}

impl Types<'_> {
    /// An unnamed literal that must be there tells an action nothing.
    pub(super) fn is_kept(&self, item: &Item) -> bool {
        let Term::Token(token) = item.term else { return true };
        let token = &self.model.tokens[token];
        item.field.is_some() || token.literal().is_none() && !token.name.starts_with(['"', '\''])
    }

    /// Words for an argument: its field, or that of the one thing in it, or else its symbol.
    pub(super) fn words(&self, item: &Item) -> String {
        let inner = match &item.term {
            Term::Optional(inner) => Some(&**inner),
            Term::Choice(sequences) => sequences[0].items.iter().find(|inner| self.is_kept(inner)),
            _ => None,
        };
        match (&item.field, &item.term, inner) {
            (Some(field), ..) => self.names.spelling.words(field),
            (None, Term::List(list), _) => self.words(&list.element) + "_list",
            (None, _, Some(inner)) => self.words(inner),
            (None, term, None) => self.names.spelling.term_words(self.model, term),
        }
    }

    /// `owner` has the associated types.
    pub(super) fn of(&self, item: &Item, owner: &str) -> String {
        match &item.term {
            Term::Token(_) => "Lexeme<'s>".to_owned(),
            Term::Rule(rule) => format!("{owner}::{}", self.names.rules[*rule]),
            Term::Optional(inner) => format!("Option<{}>", self.of(inner, owner)),
            Term::List(list) => format!("Vec<{}>", self.of(&list.element, owner)),
            Term::Choice(sequences) => match &self.of_choice(sequences, owner)[..] {
                [only] => only.clone(),
                several => {
                    self.choices.borrow_mut().insert(several.len());
                    format!("OneOf{}<{}>", several.len(), several.join(", "))
                }
            },
        }
    }

    /// Whether its value has a token's text in it.
    pub(super) fn holds_text(&self, item: &Item) -> bool {
        self.of(item, "A").contains("Lexeme<'s>")
    }

    /// The type of each sequence, or just one if they are all alike.
    pub(super) fn of_choice(&self, sequences: &[Branch], owner: &str) -> Vec<String> {
        let mut types: Vec<String> = sequences
            .iter()
            .map(|Branch { items, .. }| self.group(items, items.iter().map(|item| self.of(item, owner)).collect()))
            .collect();
        if types.iter().all(|other| *other == types[0]) {
            types.truncate(1);
        }
        types
    }

    /// One type or value for a sequence, given one for each item. Literals alone are told apart by the first.
    pub(super) fn group(&self, items: &[Item], parts: Vec<String>) -> String {
        let kept: Vec<String> =
            items.iter().zip(&parts).filter(|(item, _)| self.is_kept(item)).map(|(_, part)| part.clone()).collect();
        match (&kept[..], parts.first()) {
            ([only], _) | ([], Some(only)) => only.clone(),
            _ => tuple(&kept),
        }
    }

    /// An expression for each item. Symbol `n` is the variable `vn`, and `next` is the first that is not used up.
    pub(super) fn values(&self, items: &[Item], values: &[Value], next: &mut usize) -> Vec<String> {
        let mut expressions = Vec::new();
        for (index, (item, value)) in items.iter().zip(values).enumerate() {
            if let Value::Tail = value {
                expressions.extend((0..items.len() - index).map(|part| format!("v{next}.{part}")));
                *next += 1;
            } else {
                expressions.push(self.value(item, value, next));
            }
        }
        // A restriction alone can be a tail of no items.
        *next += if items.is_empty() { values.len() } else { 0 };
        expressions
    }

    pub(super) fn value(&self, item: &Item, value: &Value, next: &mut usize) -> String {
        match (&item.term, value) {
            (Term::List(_), Value::Absent) => "Vec::new()".to_owned(),
            (_, Value::Absent) => "None".to_owned(),
            (Term::Optional(inner), Value::Present(value)) => format!("Some({})", self.value(inner, value, next)),
            (Term::Choice(sequences), Value::Choice(index, values)) => {
                let items = &sequences[*index].items;
                let group = self.group(items, self.values(items, values, next));
                match self.of_choice(sequences, "A").len() {
                    1 => group,
                    count => format!("OneOf{count}::Choice{}({group})", index + 1),
                }
            }
            _ => format!("v{}", std::mem::replace(next, *next + 1)),
        }
    }
}
