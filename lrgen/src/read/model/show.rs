//! A model's parts in the `.lrg` notation.

use super::{Alternative, Branch, Filter, Item, Model, Term, TokenId};
use crate::read::types::Type;

impl Model {
    /// Items in the `.lrg` notation.
    pub(crate) fn show_items(&self, items: &[Item]) -> String {
        self.show_items_with(items, "")
    }

    /// `bang` goes before each restriction in a group.
    fn show_items_with(&self, items: &[Item], bang: &str) -> String {
        if items.is_empty() {
            return "%empty".to_owned();
        }
        items.iter().map(|item| self.show_item_with(item, bang)).collect::<Vec<_>>().join(" ")
    }

    /// `!a` or `!(a | b)`, unless there are no tokens.
    pub(crate) fn show_restriction(&self, tokens: &[TokenId]) -> Option<String> {
        let names: Vec<&str> = tokens.iter().map(|&token| &*self.tokens[token].name).collect();
        match names[..] {
            [] => None,
            [only] => Some(format!("!{only}")),
            _ => Some(format!("!({})", names.join(" | "))),
        }
    }

    /// An alternative with all that follows its items.
    pub(crate) fn show_alternative(&self, alternative: &Alternative) -> String {
        let bang = if alternative.may_remove_inputs { "!" } else { "" };
        let mut text = self.show_items_with(&alternative.items, bang);
        text.extend(self.show_restriction(&alternative.not_before).map(|restriction| format!(" {bang}{restriction}")));
        if alternative.label.is_some() || alternative.result.is_some() {
            text += &format!(
                " -> {}{}",
                alternative.label.as_deref().unwrap_or(""),
                Type::suffix(alternative.result.as_ref())
            );
        }
        text.extend(alternative.filter.and_then(Filter::directive).map(|directive| format!(" {directive}")));
        text + if alternative.is_bracket { " %bracket" } else { "" }
    }

    pub(crate) fn show_item(&self, item: &Item) -> String {
        self.show_item_with(item, "")
    }

    fn show_item_with(&self, item: &Item, bang: &str) -> String {
        let show = |item: &Item| self.show_item_with(item, bang);
        let operand = |item: &Item| match (&item.field, &item.term) {
            (None, Term::Token(_) | Term::Rule(_) | Term::Choice(_)) => show(item),
            _ => format!("({})", show(item)),
        };
        let term = match &item.term {
            Term::Token(token) => self.tokens[*token].name.clone(),
            Term::Rule(rule) => self.rules[*rule].name.clone(),
            Term::Optional(item) => format!("{}?", operand(item)),
            Term::List(list) => {
                let repeat = if list.may_be_empty { '*' } else { '+' };
                match &list.separator {
                    Some(separator) => {
                        format!("{{{} {}}}{repeat}", show(&list.element), show(separator))
                    }
                    None => format!("{}{repeat}", operand(&list.element)),
                }
            }
            Term::Choice(branches) => {
                let show_branch = |branch: &Branch| match self.show_restriction(&branch.not_before) {
                    Some(restriction) if branch.items.is_empty() => format!("{bang}{restriction}"),
                    Some(restriction) => format!("{} {bang}{restriction}", self.show_items_with(&branch.items, bang)),
                    None => self.show_items_with(&branch.items, bang),
                };
                format!("({})", branches.iter().map(show_branch).collect::<Vec<_>>().join(" | "))
            }
        };
        let term = term + &Type::suffix(item.written_type.as_ref());
        item.field.as_ref().map_or_else(|| term.clone(), |field| format!("{field}:{term}"))
    }
}
