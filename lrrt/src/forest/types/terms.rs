//! Types as terms. Each is stored once, with its variables numbered as they come, so equal types have equal ids.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

pub(super) type Id = u32;

/// A type that has variables may have this many names in it. That also bounds the recursion here.
pub(super) const LARGEST_OPEN_TYPE: usize = 1000;
const MOST_WORK: usize = 50 * LARGEST_OPEN_TYPE;
/// A type with no variables can be far larger than it is stored. Only so many of its names are written.
const MOST_SHOWN: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Head {
    Variable(u32),
    /// A variable of a finished tree, which nothing binds any more.
    Free(u32),
    Name(u32),
    /// What a production makes of its next operand.
    Arrow,
    /// The variables that a list shares with its alternative. With none, it is the type of what has no type.
    Tuple,
}

#[derive(Clone, Debug)]
struct Term {
    head: Head,
    arguments: Box<[Id]>,
    is_open: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    terms: Vec<Term>,
    ids: BTreeMap<(Head, Box<[Id]>), Id>,
    names: Vec<Box<str>>,
    name_numbers: BTreeMap<Box<str>, u32>,
}

/// A type is over [`LARGEST_OPEN_TYPE`].
pub(super) struct TooLarge;

/// A type, and which of several that are unified it comes from. Their variables differ.
pub(super) type Instance = (Id, u32);

/// The bindings of one unification.
#[derive(Default)]
pub(super) struct Bindings {
    bound: BTreeMap<Instance, Instance>,
    work: usize,
}

impl Terms {
    pub(super) fn make(&mut self, head: Head, arguments: &[Id]) -> Id {
        let is_open = matches!(head, Head::Variable(_))
            || arguments.iter().any(|&argument| self.terms[argument as usize].is_open);
        *self.ids.entry((head, arguments.into())).or_insert_with(|| {
            self.terms.push(Term { head, arguments: arguments.into(), is_open });
            self.terms.len() as Id - 1
        })
    }

    pub(super) fn head(&self, id: Id) -> Head {
        self.terms[id as usize].head
    }

    pub(super) fn arguments(&self, id: Id) -> &[Id] {
        &self.terms[id as usize].arguments
    }

    pub(super) fn name(&self, id: Id) -> Option<&str> {
        if let Head::Name(number) = self.head(id) { Some(&self.names[number as usize]) } else { None }
    }

    /// Reads one type from the start of `text`. `variables` are those that have been met. A tuple has no name.
    pub(super) fn read<'a>(
        &mut self,
        text: &mut &'a str,
        variables: &mut Vec<&'a str>,
        names_left: &mut usize,
    ) -> Option<Id> {
        *names_left = names_left.checked_sub(1)?;
        let rest = text.trim_start();
        let (name, rest) =
            rest.split_at(rest.find(|part: char| !part.is_alphanumeric() && part != '_').unwrap_or(rest.len()));
        *text = rest.trim_start();
        if name.starts_with(char::is_lowercase) {
            let number = variables.iter().position(|&known| known == name).unwrap_or(variables.len());
            variables.extend((number == variables.len()).then_some(name));
            return Some(self.make(Head::Variable(number as u32), &[]));
        }
        let mut arguments = Vec::new();
        while let Some(rest) = text.strip_prefix(if arguments.is_empty() { '<' } else { ',' }) {
            *text = rest;
            arguments.push(self.read(text, variables, names_left)?);
        }
        if !arguments.is_empty() {
            *text = text.strip_prefix('>')?.trim_start();
        }
        let head = match name {
            "" if arguments.is_empty() => return None,
            "" => Head::Tuple,
            _ => Head::Name(*self.name_numbers.entry(name.into()).or_insert_with(|| {
                self.names.push(name.into());
                self.names.len() as u32 - 1
            })),
        };
        Some(self.make(head, &arguments))
    }

    /// A whole text that is one type.
    pub(super) fn parse(&mut self, mut text: &str) -> Option<Id> {
        self.read(&mut text, &mut Vec::new(), &mut { LARGEST_OPEN_TYPE }).filter(|_| text.is_empty())
    }

    /// A tuple is written as its members.
    pub(super) fn show(&self, id: Id, out: &mut dyn Write) -> fmt::Result {
        let (mut pending, mut shown) = (Vec::from([Ok(id)]), 0);
        while let Some(next) = pending.pop() {
            let id = match next {
                Ok(_) if shown == MOST_SHOWN => return out.write_str("…"),
                Ok(id) => id,
                Err(mark) => {
                    out.write_str(mark)?;
                    continue;
                }
            };
            shown += 1;
            if let Head::Variable(number) | Head::Free(number) = self.head(id) {
                out.write_char(char::from(b'a' + (number % 26) as u8))?;
                (26..).contains(&number).then(|| write!(out, "{}", number / 26)).transpose()?;
            }
            let [opener, closer] = if self.name(id).is_some() { ["<", ">"] } else { [""; 2] };
            out.write_str(self.name(id).unwrap_or(""))?;
            for (index, &argument) in self.arguments(id).iter().enumerate().rev() {
                pending.extend((index + 1 == self.arguments(id).len()).then_some(Err(closer)));
                pending.extend([Ok(argument), Err(if index == 0 { opener } else { ", " })]);
            }
        }
        Ok(())
    }

    pub(super) fn shown(&self, id: Id) -> String {
        let mut text = String::new();
        _ = self.show(id, &mut text);
        text
    }
}

impl Bindings {
    fn spend(&mut self) -> Result<(), TooLarge> {
        self.work += 1;
        if self.work > MOST_WORK { Err(TooLarge) } else { Ok(()) }
    }

    fn follow(&self, mut instance: Instance) -> Instance {
        while let Some(&next) = self.bound.get(&instance) {
            instance = next;
        }
        instance
    }

    pub(super) fn unify(&mut self, terms: &Terms, one: Instance, other: Instance) -> Result<bool, TooLarge> {
        let mut pending = Vec::from([(one, other)]);
        self.work = 0;
        while let Some((one, other)) = pending.pop() {
            self.spend()?;
            let (one, other) = (self.follow(one), self.follow(other));
            let [first, second] = [one, other].map(|(id, _)| &terms.terms[id as usize]);
            match (first.head, second.head) {
                _ if one == other || one.0 == other.0 && !first.is_open => {}
                (Head::Variable(_), _) | (_, Head::Variable(_)) => {
                    let (variable, value) =
                        if let Head::Variable(_) = first.head { (one, other) } else { (other, one) };
                    if self.occurs(terms, variable, value)? {
                        return Ok(false);
                    }
                    self.bound.insert(variable, value);
                }
                _ if first.head != second.head || first.arguments.len() != second.arguments.len() => return Ok(false),
                _ if !first.is_open && !second.is_open => return Ok(false),
                _ => pending.extend(
                    first
                        .arguments
                        .iter()
                        .zip(&second.arguments)
                        .map(|(&left, &right)| ((left, one.1), (right, other.1))),
                ),
            }
        }
        Ok(true)
    }

    fn occurs(&mut self, terms: &Terms, variable: Instance, value: Instance) -> Result<bool, TooLarge> {
        let mut pending = Vec::from([value]);
        while let Some((id, side)) = pending.pop().map(|next| self.follow(next)) {
            self.spend()?;
            if (id, side) == variable {
                return Ok(true);
            }
            pending.extend(
                terms
                    .arguments(id)
                    .iter()
                    .filter(|_| terms.terms[id as usize].is_open)
                    .map(|&argument| (argument, side)),
            );
        }
        Ok(false)
    }

    /// The type with the bindings applied, and its variables numbered afresh.
    pub(super) fn resolve(&mut self, terms: &mut Terms, instance: Instance) -> Result<Id, TooLarge> {
        let (mut variables, mut size) = (Vec::new(), 0);
        let mut number = |variable| {
            let number = variables.iter().position(|&known| known == variable).unwrap_or(variables.len());
            variables.extend((number == variables.len()).then_some(variable));
            Head::Variable(number as u32)
        };
        self.rebuild(terms, instance, &mut size, &mut number)
    }

    /// The same, where each variable that is left becomes a free one for good.
    pub(super) fn close(&mut self, terms: &mut Terms, instance: Instance, free: &mut u32) -> Result<Id, TooLarge> {
        let mut made = Vec::new();
        let mut number = |variable| {
            let known = made.iter().find(|&&(known, _)| known == variable).map(|&(_, number)| number);
            Head::Free(known.unwrap_or_else(|| {
                made.push((variable, *free));
                core::mem::replace(free, *free + 1)
            }))
        };
        let closed = self.rebuild(terms, instance, &mut 0, &mut number)?;
        self.bound
            .extend(made.into_iter().map(|(variable, number)| (variable, (terms.make(Head::Free(number), &[]), 0))));
        Ok(closed)
    }

    fn rebuild(
        &mut self,
        terms: &mut Terms,
        instance: Instance,
        size: &mut usize,
        variable: &mut dyn FnMut(Instance) -> Head,
    ) -> Result<Id, TooLarge> {
        let (id, side) = self.follow(instance);
        let Term { head, ref arguments, is_open: true } = terms.terms[id as usize] else { return Ok(id) };
        *size += 1;
        if *size > LARGEST_OPEN_TYPE {
            return Err(TooLarge);
        }
        let mut arguments = arguments.to_vec();
        for argument in &mut arguments {
            *argument = self.rebuild(terms, (*argument, side), size, variable)?;
        }
        Ok(terms.make(if let Head::Variable(_) = head { variable((id, side)) } else { head }, &arguments))
    }
}
