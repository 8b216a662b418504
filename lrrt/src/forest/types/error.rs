//! Why no tree was chosen, in words.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::candidates::Candidates;
use super::terms::{Head, Id};
use crate::forest::{Forest, Phrase, TOKEN};
use crate::{Position, Production};

/// How many types or readings are listed, and how many characters of a phrase or a type are shown.
const MOST_LISTED: usize = 6;
const MOST_SHOWN: usize = 120;

/// The cause of a [`TypeError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeErrorKind {
    /// No tree has a type, or none has the expected one.
    Clash,
    /// Several trees have one.
    Ambiguous,
    /// A phrase's types are over a limit.
    TooManyTypes,
    /// The caller gave a text that is not a type.
    NotAType,
}

/// A forest that has not exactly one tree with a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeError {
    kind: TypeErrorKind,
    span: Range<usize>,
    position: Position,
    message: String,
    notes: Vec<String>,
}

impl TypeError {
    pub(super) fn new(kind: TypeErrorKind, span: Range<usize>, text: &[u8], message: String) -> Self {
        TypeError { kind, position: Position::of(text, span.start), span, message, notes: Vec::new() }
    }

    /// The cause.
    pub fn kind(&self) -> TypeErrorKind {
        self.kind
    }

    /// The smallest phrase that has no type, or the one in which two readings first differ.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line and column of the span's start.
    pub fn position(&self) -> Position {
        self.position
    }

    /// What is wrong, without its place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The types that each alternative wants and gets; or the two readings.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl fmt::Display for TypeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.position.line, self.position.column, self.message)?;
        self.notes.iter().try_for_each(|note| write!(f, "; {note}"))
    }
}

impl core::error::Error for TypeError {}

impl Forest<'_> {
    pub(super) fn span_of(&self, child: u32) -> Range<usize> {
        if child >= TOKEN { self.token(child - TOKEN).span() } else { Phrase::new(self, child).span() }
    }
}

fn shortened(text: &str) -> String {
    let mut short: String =
        text.chars().take(MOST_SHOWN).map(|character| if character.is_control() { ' ' } else { character }).collect();
    short.extend(text.chars().nth(MOST_SHOWN).map(|_| '…'));
    short
}

/// Keeps the first of equal items, and only a few.
fn distinct(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    for item in items.take(100 * MOST_LISTED) {
        if kept.len() < MOST_LISTED && !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

pub(super) struct Explainer<'e, 'a, 't> {
    pub(super) candidates: &'e mut Candidates<'a, 't>,
    pub(super) text: &'e [u8],
}

impl Explainer<'_, '_, '_> {
    fn error(&self, kind: TypeErrorKind, subject: u32, message: String, notes: Vec<String>) -> TypeError {
        TypeError { notes, ..TypeError::new(kind, self.candidates.forest.span_of(subject), self.text, message) }
    }

    fn text_of(&self, span: Range<usize>) -> String {
        let bytes = self.text.get(span.start..span.end.min(span.start + 4 * MOST_SHOWN + 4));
        shortened(&String::from_utf8_lossy(bytes.unwrap_or_default()))
    }

    fn show(&self, id: Id) -> String {
        let terms = &self.candidates.signatures.terms;
        let is_none = terms.head(id) == Head::Tuple && terms.arguments(id).is_empty();
        if is_none { "no type".into() } else { shortened(&terms.shown(id)) }
    }

    fn types_of(&self, subject: u32) -> String {
        distinct(self.candidates.of(subject).map(|tree| self.show(self.candidates.all[tree as usize].most_general)))
            .join(" or ")
    }

    fn name_of(&self, production: Production) -> String {
        let table = self.candidates.forest.table;
        match table.node_kind(production).map_or_else(|| table.rule_of(production), |kind| table.name(kind)) {
            "" => "it".into(),
            name => name.into(),
        }
    }

    pub(super) fn unexpected(&self, expected: Id) -> TypeError {
        let root = self.candidates.forest.root;
        let message = format!("this has {}, and {} is expected", self.types_of(root), self.show(expected));
        self.error(TypeErrorKind::Clash, root, message, Vec::new())
    }

    /// The smallest phrase with no type that is in only such phrases. Others are in readings that nobody meant.
    fn culprit(&self) -> u32 {
        let (forest, mut children) = (self.candidates.forest, Vec::new());
        let (mut pending, mut seen, mut culprits) =
            (Vec::from([forest.root]), alloc::vec![false; forest.nodes.len()], Vec::new());
        while let Some(phrase) = pending.pop() {
            let (mut readings, mut is_culprit) = (Phrase::new(forest, phrase).readings(), false);
            while readings.next_into(&mut children).is_some() {
                children.retain(|&child| self.candidates.lacks_type(child));
                is_culprit |= children.is_empty();
                culprits.extend(children.iter().filter(|&&child| child >= TOKEN));
                pending.extend(
                    children
                        .iter()
                        .filter(|&&child| child < TOKEN && !core::mem::replace(&mut seen[child as usize], true)),
                );
            }
            culprits.extend(is_culprit.then_some(phrase));
        }
        let size =
            |&subject: &u32| forest.nodes.get(subject as usize).map_or(0, |node| node.to.wrapping_sub(node.from));
        culprits
            .into_iter()
            .min_by_key(|subject| (size(subject), forest.span_of(*subject).start))
            .unwrap_or(forest.root)
    }

    pub(super) fn clash(&mut self) -> TypeError {
        let (forest, culprit) = (self.candidates.forest, self.culprit());
        let mut notes = Vec::new();
        for reading in (culprit < TOKEN).then(|| Phrase::new(forest, culprit).readings()).into_iter().flatten() {
            let has_operands = reading.children.iter().all(|&child| !self.candidates.lacks_type(child));
            let mut overload = has_operands.then(|| reading.production());
            while let Some(production) = overload.filter(|_| notes.len() < 100 * MOST_LISTED) {
                notes.push(self.mismatch(production, &reading.children));
                overload = self.candidates.signatures.next_overload(production);
            }
        }
        let message = format!("`{}` has no type", self.text_of(forest.span_of(culprit)));
        self.error(TypeErrorKind::Clash, culprit, message, distinct(notes.into_iter()))
    }

    fn mismatch(&mut self, production: Production, children: &[u32]) -> String {
        let signatures = &mut *self.candidates.signatures;
        let ((wanted, _), is_typed) = (signatures.parts(production), signatures.of(production).is_typed.clone());
        let operands = children.iter().zip(is_typed).filter(|&(_, is_typed)| is_typed);
        let given = Vec::from_iter(operands.map(|(&child, _)| self.types_of(child)));
        let wanted = Vec::from_iter(wanted.into_iter().map(|id| self.show(id)));
        format!("{} takes {}, and gets {}", self.name_of(production), wanted.join(" and "), given.join(" and "))
    }

    fn subject(&self, tree: u32) -> u32 {
        self.candidates.all.get(tree as usize).map_or(tree, |candidate| candidate.subject)
    }

    /// Goes down two trees of one phrase while they differ only inside a child.
    pub(super) fn ambiguity(&self, mut trees: [u32; 2]) -> TypeError {
        let candidates = &*self.candidates;
        loop {
            let [one, other] = trees.map(|tree| candidates.children_of(tree));
            let [first, second] = trees.map(|tree| candidates.all[tree as usize].production);
            let span = |&tree: &u32| candidates.forest.span_of(self.subject(tree));
            let is_alike = first == second && one.iter().map(span).eq(other.iter().map(span));
            match one.iter().zip(other).find(|(one, other)| one != other) {
                Some((&one, &other)) if is_alike && one.max(other) < TOKEN => trees = [one, other],
                _ => break,
            }
        }
        let subject = self.subject(trees[0]);
        let message =
            format!("`{}` has more than one reading with a type", self.text_of(candidates.forest.span_of(subject)));
        let notes =
            ["one", "another"].into_iter().zip(trees).map(|(which, tree)| format!("{which} is {}", self.reading(tree)));
        self.error(TypeErrorKind::Ambiguous, subject, message, notes.collect())
    }

    /// Its label and type, and its text with the longer children in brackets.
    fn reading(&self, tree: u32) -> String {
        let (forest, own) = (self.candidates.forest, self.candidates.all[tree as usize]);
        if own.subject >= TOKEN {
            return self.show(own.most_general);
        }
        let part = |&child: &u32| {
            let (subject, text) = (self.subject(child), self.text_of(forest.span_of(self.subject(child))));
            if forest.nodes.get(subject as usize).is_some_and(|node| node.to > node.from + 1) {
                format!("({text})")
            } else {
                text
            }
        };
        let (parts, name) =
            (Vec::from_iter(self.candidates.children_of(tree).iter().map(part)), self.name_of(own.production));
        let is_typed = self.candidates.signatures.terms.head(own.most_general) != Head::Tuple;
        let name = if is_typed { format!("{name}<{}>", self.show(own.most_general)) } else { name.to_string() };
        format!("{name}: {}", shortened(&parts.join(" ")))
    }
}
