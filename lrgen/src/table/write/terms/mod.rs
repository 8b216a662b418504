//! How each production is written as abstract syntax. `lrgen parse --format aterm` reads this from the cold section.

mod sdf;

use crate::base::OrderedSet;
use crate::lower::bnf::Number;
use crate::lower::{Helper, Lowered, Value};
use crate::read::model::{Branch, Dialect, Item, Model, Term};

/// A piece of a production's term. Commas go between the terms inside a bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    /// The terms of this child. A token's is its text.
    Child(u32),
    /// The same as one list.
    ListOf(u32),
    /// Opens the constructor with this name, which is empty for a tuple.
    Apply(u32),
    List,
    Close,
    /// A constructor with no arguments.
    Constant(u32),
    /// The text of the whole phrase.
    Text,
    /// This name, which is a whole term.
    Verbatim(u32),
    /// This child's byte, as a number.
    Byte(u32),
}

/// What a production's terms are to its parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Yield {
    #[default]
    One,
    Items,
    Arguments,
    /// It is only a step to its one child, whose readings are its own.
    Through,
}

#[derive(Default)]
pub(crate) struct Terms {
    pub(crate) names: OrderedSet<String>,
    /// By rule number.
    pub(crate) templates: Vec<(Yield, Vec<Piece>)>,
}

/// The form in the cold section.
pub(super) type Stored = (Vec<String>, Vec<Vec<u32>>);

impl Terms {
    pub(crate) fn new(model: &Model, lowered: &Lowered) -> Self {
        let mut terms = Terms::default();
        for number in lowered.meanings.ids() {
            let mut writer = Writer { model, names: &mut terms.names, pieces: Vec::new(), next_child: 0 };
            let yields = match (&model.scannerless, lowered.meanings[number].alternative) {
                (Some(scannerless), Some(place)) => writer.scannerless(scannerless, place),
                _ => writer.production(lowered, number),
            };
            terms.templates.push((yields, writer.pieces));
        }
        terms
    }

    pub(super) fn stored(&self) -> Stored {
        let word = |piece: &Piece| match *piece {
            Piece::Child(index) => index << 4,
            Piece::ListOf(index) => index << 4 | 1,
            Piece::Apply(name) => name << 4 | 2,
            Piece::List => 3,
            Piece::Close => 4,
            Piece::Constant(name) => name << 4 | 5,
            Piece::Text => 6,
            Piece::Verbatim(name) => name << 4 | 7,
            Piece::Byte(index) => index << 4 | 8,
        };
        let words = |(yields, pieces): &(Yield, Vec<Piece>)| {
            [*yields as u32].into_iter().chain(pieces.iter().map(word)).collect()
        };
        (self.names.iter().cloned().collect(), self.templates.iter().map(words).collect())
    }

    pub(super) fn from_stored((names, templates): Stored) -> Option<Self> {
        let piece = |word: &u32| {
            let number = word >> 4;
            let all = [
                Piece::Child(number),
                Piece::ListOf(number),
                Piece::Apply(number),
                Piece::List,
                Piece::Close,
                Piece::Constant(number),
                Piece::Text,
                Piece::Verbatim(number),
                Piece::Byte(number),
            ];
            all.get(*word as usize & 15).copied()
        };
        let template = |words: &Vec<u32>| {
            let (&yields, pieces) = words.split_first()?;
            Some((
                *[Yield::One, Yield::Items, Yield::Arguments, Yield::Through].get(yields as usize)?,
                pieces.iter().map(piece).collect::<Option<_>>()?,
            ))
        };
        Some(Terms {
            names: names.into_iter().collect(),
            templates: templates.iter().map(template).collect::<Option<_>>()?,
        })
    }
}

struct Writer<'a> {
    model: &'a Model,
    names: &'a mut OrderedSet<String>,
    pieces: Vec<Piece>,
    next_child: u32,
}

impl Writer<'_> {
    fn production(&mut self, lowered: &Lowered, number: Number) -> Yield {
        let (model, meaning) = (self.model, &lowered.meanings[number]);
        match (meaning.alternative, lowered.helpers.get(&lowered.production(number).lhs), &meaning.values[..]) {
            (Some((rule, index)), _, values) => {
                let (rule, alternative) = (&model.rules[rule], &model.rules[rule].alternatives[index]);
                if model.makes_node(rule, alternative) {
                    let name = self.name(alternative.label.as_ref().unwrap_or(&rule.node_name));
                    self.apply(name, &alternative.items, values);
                } else {
                    self.one_term(&alternative.items, values);
                }
                Yield::One
            }
            (_, Some(Helper::List(list)), [earlier @ .., element]) => {
                if let [_, separator @ ..] = earlier {
                    self.child(Piece::Child);
                    self.next_child += separator.iter().map(symbols_in).sum::<u32>();
                }
                self.item(&list.element, element);
                Yield::Items
            }
            (_, Some(Helper::Tail(items)), values) => {
                self.sequence(items, values);
                Yield::Arguments
            }
            _ => {
                self.child(Piece::Child);
                Yield::One
            }
        }
    }

    fn name(&mut self, name: &str) -> u32 {
        self.names.insert_full(name.to_owned()).0 as u32
    }

    fn child(&mut self, piece: fn(u32) -> Piece) {
        self.pieces.push(piece(self.next_child));
        self.next_child += 1;
    }

    /// A literal says nothing unless it has a field, and nor does a mid-rule action.
    fn is_left_out(&self, item: &Item) -> bool {
        match &item.term {
            _ if item.field.is_some() => false,
            Term::Token(token) => {
                let token = &self.model.tokens[*token];
                token.literal().is_some() || self.model.dialect == Dialect::Yacc && token.name.starts_with(['\'', '"'])
            }
            Term::Rule(rule) => self.model.rules[*rule].name.starts_with('$'),
            Term::Choice(branches) => {
                matches!(&branches[..], [Branch { items, .. }] if items.iter().all(|item| self.is_left_out(item)))
            }
            Term::Optional(_) | Term::List(_) => false,
        }
    }

    fn count(&self, items: &[Item]) -> usize {
        items.iter().filter(|item| !self.is_left_out(item)).count()
    }

    fn sequence(&mut self, items: &[Item], values: &[Value]) {
        for (item, value) in items.iter().zip(values) {
            match value {
                Value::Tail => return self.child(Piece::Child),
                _ if self.is_left_out(item) => self.next_child += symbols_in(value),
                _ => self.item(item, value),
            }
        }
    }

    fn apply(&mut self, name: u32, items: &[Item], values: &[Value]) {
        let is_constant = self.count(items) == 0 && !self.names[name as usize].is_empty();
        self.pieces.push(if is_constant { Piece::Constant(name) } else { Piece::Apply(name) });
        if !is_constant {
            self.sequence(items, values);
            self.pieces.push(Piece::Close);
        }
    }

    /// Several terms become a tuple. Where there are only literals, the first stands for them all.
    fn one_term(&mut self, items: &[Item], values: &[Value]) {
        match (self.count(items), values) {
            (1, _) => self.sequence(items, values),
            (0, [Value::Next, rest @ ..]) => {
                self.child(Piece::Child);
                self.next_child += rest.iter().map(symbols_in).sum::<u32>();
            }
            _ => {
                let tuple = self.name("");
                self.apply(tuple, items, values);
            }
        }
    }

    /// Exactly one term.
    fn item(&mut self, item: &Item, value: &Value) {
        match (&item.term, value) {
            (Term::Optional(inner), Value::Present(value)) => {
                let some = self.name("Some");
                self.pieces.push(Piece::Apply(some));
                self.item(inner, value);
                self.pieces.push(Piece::Close);
            }
            (Term::Optional(_), Value::Absent) => {
                let none = self.name("None");
                self.pieces.push(Piece::Constant(none));
            }
            (Term::List(_), Value::Absent) => self.pieces.extend([Piece::List, Piece::Close]),
            (Term::List(_), _) => self.child(Piece::ListOf),
            (Term::Choice(branches), Value::Choice(index, values)) => self.one_term(&branches[*index].items, values),
            _ => self.child(Piece::Child),
        }
    }
}

fn symbols_in(value: &Value) -> u32 {
    match value {
        Value::Next | Value::Tail => 1,
        Value::Absent => 0,
        Value::Present(inner) => symbols_in(inner),
        Value::Choice(_, values) => values.iter().map(symbols_in).sum(),
    }
}
