//! Inherited attributes over a forest. A phrase is worked out once for each context, however many trees share it.

use alloc::collections::BTreeMap;
use alloc::vec::{Drain, Vec};

use super::{Forest, Phrase, Reading, Readings, Symbol};
use crate::Token;

/// As [`Inherit`](crate::Inherit), for every reading of a [`Forest`]. To rule a reading out, give it a value that
/// [`phrase`](Self::phrase) passes over.
pub trait InheritReadings<'a> {
    /// What a phrase is told. Equal contexts share their work, so keep it small, such as the number of a scope.
    type Context: Clone + Ord;
    /// What it gives back.
    type Value: Clone;

    /// The context of the reading's next child, given that of its phrase and the values of the children to the left.
    fn context(&mut self, reading: &Reading<'a>, context: &Self::Context, left: &[Self::Value]) -> Self::Context;

    /// The value of a token.
    fn token(&mut self, token: Token, context: &Self::Context) -> Self::Value;

    /// The value of one reading.
    fn reading(
        &mut self,
        reading: &Reading<'a>,
        context: &Self::Context,
        children: Drain<'_, Self::Value>,
    ) -> Self::Value;

    /// The value of a phrase, from those of its readings. One that leads round a cycle is left out, but never all.
    fn phrase(&mut self, phrase: Phrase<'a>, context: &Self::Context, readings: Drain<'_, Self::Value>) -> Self::Value;
}

/// A phrase that is being worked out.
struct Open<'a, C> {
    phrase: Phrase<'a>,
    context: C,
    reading: Option<Reading<'a>>,
    later: Readings<'a>,
    /// Where the values of its readings start, and after them those of this reading's children.
    first_reading: usize,
    first_child: usize,
}

impl<'a, C> Open<'a, C> {
    fn new(phrase: Phrase<'a>, context: C, first: usize) -> Self {
        let mut later = phrase.readings();
        Open { phrase, context, reading: later.next(), later, first_reading: first, first_child: first }
    }

    /// Ends the reading at hand, with its value unless it is left out.
    fn go_on<V>(&mut self, values: &mut Vec<V>, value: Option<V>) {
        values.truncate(self.first_child);
        values.extend(value);
        (self.reading, self.first_child) = (self.later.next(), values.len());
    }
}

impl Forest<'_> {
    /// The root's value in `context`. This does not recurse, so a forest may have any depth.
    pub fn inherit<'a, I: InheritReadings<'a>>(&'a self, context: I::Context, attributes: &mut I) -> I::Value {
        let (mut known, mut is_open) = (BTreeMap::new(), alloc::vec![false; self.node_count()]);
        let (mut at, mut above, mut values) = (Open::new(self.root(), context, 0), Vec::new(), Vec::new());
        loop {
            is_open[at.phrase.index()] = true;
            let Some(reading) = &at.reading else {
                let Some(parent) = above.pop() else {
                    return attributes.phrase(at.phrase, &at.context, values.drain(..));
                };
                let done = core::mem::replace(&mut at, parent);
                is_open[done.phrase.index()] = false;
                if values.len() == done.first_reading {
                    at.go_on(&mut values, None);
                    continue;
                }
                let value = attributes.phrase(done.phrase, &done.context, values.drain(done.first_reading..));
                // Only an ambiguity makes a phrase come twice.
                known.extend(self.is_ambiguous.then(|| ((done.phrase.index(), done.context), value.clone())));
                values.push(value);
                continue;
            };
            let left = &values[at.first_child..];
            let Some(child) = reading.children().nth(left.len()) else {
                let value = attributes.reading(reading, &at.context, values.drain(at.first_child..));
                at.go_on(&mut values, Some(value));
                continue;
            };
            let context = attributes.context(reading, &at.context, left);
            match child {
                Symbol::Token(token) => values.push(attributes.token(token, &context)),
                Symbol::Phrase(phrase) if is_open[phrase.index()] => at.go_on(&mut values, None),
                Symbol::Phrase(phrase) => {
                    let key = (phrase.index(), context);
                    match known.get(&key) {
                        Some(value) => values.push(I::Value::clone(value)),
                        None => above.push(core::mem::replace(&mut at, Open::new(phrase, key.1, values.len()))),
                    }
                }
            }
        }
    }
}
