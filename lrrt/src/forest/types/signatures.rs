//! The types of a table's productions, read as they are needed, and what applying them gives.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::terms::{Bindings, Head, Id, LARGEST_OPEN_TYPE, Terms, TooLarge};
use crate::format::section;
use crate::table::bytes::word;
use crate::{Production, Table};

#[derive(Clone, Debug)]
pub(super) struct Signature {
    /// Arrows from each operand that has a type, to the result.
    pub(super) curried: Id,
    /// Whether each symbol is such an operand.
    pub(super) is_typed: Vec<bool>,
    /// The next production that differs only in its types, and that the parser does not know.
    overload: Option<Production>,
}

#[derive(Clone, Debug)]
pub(super) struct Signatures<'t> {
    table: &'t Table<'t>,
    section: &'t [u8],
    pub(super) terms: Terms,
    /// By production. The last serves those that the generator added, which pass their one child's type on.
    known: Vec<Option<Signature>>,
    applied: BTreeMap<(Id, Id), Option<Id>>,
}

impl<'t> Signatures<'t> {
    pub(super) fn new(table: &'t Table<'t>) -> Self {
        let section = table.section(section::TYPES);
        Signatures {
            table,
            section,
            terms: Terms::default(),
            known: alloc::vec![None; section.len() / 4 + 1],
            applied: BTreeMap::new(),
        }
    }

    #[inline]
    pub(super) fn of(&mut self, production: Production) -> &Signature {
        let index = (production.0 as usize).min(self.known.len() - 1);
        self.known[index].get_or_insert_with(|| {
            let text = if self.section.is_empty() {
                ""
            } else {
                word(self.section, index).map_or("a;a", |number| self.table.string(Some(number)))
            };
            read(&mut self.terms, text)
        })
    }

    /// It is a later one, so even a forged table's overloads come to an end.
    #[inline]
    pub(super) fn next_overload(&mut self, production: Production) -> Option<Production> {
        self.of(production).overload.filter(|next| next.0 > production.0)
    }

    /// What is left of an arrow when it gets an operand of this type, if that fits.
    #[inline]
    pub(super) fn apply(&mut self, arrow: Id, operand: Id) -> Result<Option<Id>, TooLarge> {
        if let Some(&known) = self.applied.get(&(arrow, operand)) {
            return Ok(known);
        }
        let (&[wanted, rest], mut bindings) = (self.terms.arguments(arrow), Bindings::default()) else {
            return Ok(None);
        };
        let fits = bindings.unify(&self.terms, (wanted, 0), (operand, 1))?;
        let rest = fits.then(|| bindings.resolve(&mut self.terms, (rest, 0))).transpose()?;
        self.applied.insert((arrow, operand), rest);
        Ok(rest)
    }

    /// The types of its operands, and of its result.
    pub(super) fn parts(&mut self, production: Production) -> (Vec<Id>, Id) {
        let (mut rest, mut operands) = (self.of(production).curried, Vec::new());
        while let (Head::Arrow, &[operand, next]) = (self.terms.head(rest), self.terms.arguments(rest)) {
            operands.push(operand);
            rest = next;
        }
        (operands, rest)
    }
}

/// The type of each symbol and then of the result, between semicolons. Any may be left out. After a `|` comes the
/// number of the next overload.
fn read(terms: &mut Terms, text: &str) -> Signature {
    let (text, overload) = text.split_once('|').unwrap_or((text, ""));
    let overload = overload.parse().ok().map(Production);
    let (mut variables, mut names_left) = (Vec::new(), LARGEST_OPEN_TYPE);
    let mut types: Vec<Option<Id>> = text
        .split(';')
        .map(|mut part| (!part.is_empty()).then(|| terms.read(&mut part, &mut variables, &mut names_left))?)
        .collect();
    let result = types.pop().flatten().unwrap_or_else(|| terms.make(Head::Tuple, &[]));
    let curried = types.iter().rev().flatten().fold(result, |rest, &operand| terms.make(Head::Arrow, &[operand, rest]));
    Signature { curried, is_typed: types.iter().map(Option::is_some).collect(), overload }
}
