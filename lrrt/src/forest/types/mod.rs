//! Chooses a forest's tree by its types, as Pepper's mixfix operators and Aasa's conctypes need.
//!
//! The input has been parsed with the types erased. Each phrase's possible types now flow up the shared forest, the
//! expected type picks among the root's, and that choice flows down.

mod candidates;
mod chosen;
mod error;
mod signatures;
mod terms;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use candidates::Candidates;
pub use chosen::{Type, Typed};
use error::Explainer;
pub use error::{TypeError, TypeErrorKind};
use signatures::Signatures;
use terms::{Bindings, Id, LARGEST_OPEN_TYPE, TooLarge};

use super::Forest;
use crate::format::section;
use crate::{Table, Token};

const DEFAULT_TYPE_LIMIT: usize = 256;

type TokenTypes<'a> = &'a mut dyn FnMut(Token) -> Option<Vec<String>>;

/// What stops the work, at a phrase or a token of the forest.
enum Failure {
    TooMany(u32),
    TooLarge(Option<u32>),
    /// The caller gave this text for the token's type.
    NoType(u32, String),
}

impl From<TooLarge> for Failure {
    fn from(_: TooLarge) -> Self {
        Failure::TooLarge(None)
    }
}

impl Failure {
    fn at(self, phrase: u32) -> Self {
        match self {
            Failure::TooMany(_) => Failure::TooMany(phrase),
            Failure::TooLarge(_) => Failure::TooLarge(Some(phrase)),
            other => other,
        }
    }
}

impl Table<'_> {
    /// Whether its grammar has `%typed`. A parser ignores the types; a [`Checker`] applies them to its forest.
    pub fn has_types(&self) -> bool {
        !self.section(section::TYPES).is_empty()
    }
}

/// Finds the one tree of a [`Forest`] that has a type. Types are given as text, such as `List<a>`.
#[derive(Clone, Debug)]
pub struct Checker<'t> {
    table: &'t Table<'t>,
    expected: Option<String>,
    most_types: usize,
}

impl<'t> Checker<'t> {
    /// A checker for the forests of `table`, which expects any type.
    pub fn new(table: &'t Table<'t>) -> Self {
        Checker { table, expected: None, most_types: DEFAULT_TYPE_LIMIT }
    }

    /// Says which type the whole input must have. Its variables stand for any type.
    pub fn set_expected(&mut self, expected: Option<&str>) -> Result<(), TypeError> {
        if let Some(text) = expected.filter(|text| terms::Terms::default().parse(text).is_none()) {
            return Err(not_a_type(text, 0..0, &[]));
        }
        self.expected = expected.map(String::from);
        Ok(())
    }

    /// Limits the types that one phrase may have. The default is 256. A type with only one tree counts as half.
    pub fn set_type_limit(&mut self, types: usize) {
        self.most_types = types.min(usize::MAX / 2);
    }

    /// Chooses in the forest of `text`, where any token may have any type.
    pub fn check<'a>(&self, forest: &'a Forest<'t>, text: impl AsRef<[u8]>) -> Result<Typed<'a, 't>, TypeError> {
        self.check_with(forest, text, |_| None)
    }

    /// As [`check`](Self::check), where `types_of` gives the types that a token may have, or `None` for any. It is asked
    /// once about each token whose type matters. Variables in its answers are new for each token.
    pub fn check_with<'a>(
        &self,
        forest: &'a Forest<'t>,
        text: impl AsRef<[u8]>,
        mut types_of: impl FnMut(Token) -> Option<Vec<String>>,
    ) -> Result<Typed<'a, 't>, TypeError> {
        let text = text.as_ref();
        self.choose(forest, text, &mut types_of).unwrap_or_else(|failure| {
            let refusal =
                |subject, message| TypeError::new(TypeErrorKind::TooManyTypes, forest.span_of(subject), text, message);
            Err(match failure {
                Failure::NoType(token, given) => not_a_type(&given, forest.span_of(token), text),
                Failure::TooMany(subject) => {
                    refusal(subject, format!("the types of this phrase are over the limit of {}", self.most_types))
                }
                Failure::TooLarge(subject) => {
                    let message = format!(
                        "a type of this phrase has variables, and is over the limit of {LARGEST_OPEN_TYPE} names"
                    );
                    refusal(subject.unwrap_or(forest.root), message)
                }
            })
        })
    }

    fn choose<'a>(
        &self,
        forest: &'a Forest<'t>,
        text: &[u8],
        types_of: TokenTypes<'_>,
    ) -> Result<Result<Typed<'a, 't>, TypeError>, Failure> {
        let mut signatures = Signatures::new(self.table);
        let expected: Option<Id> = self.expected.as_ref().and_then(|text| signatures.terms.parse(text));
        let mut candidates = Candidates::find(forest, &mut signatures, types_of, self.most_types)?;
        let mut fitting = Vec::new();
        for tree in candidates.of(forest.root) {
            let (own, terms) = (candidates.all[tree as usize].most_general, &candidates.signatures.terms);
            let fits =
                expected.map(|expected| Bindings::default().unify(terms, (own, 0), (expected, 1))).transpose()?;
            fitting.extend((fits != Some(false)).then_some(tree));
        }
        let has_type = !candidates.lacks_type(forest.root);
        let mut explainer = Explainer { candidates: &mut candidates, text };
        Ok(match (&fitting[..], expected) {
            (&[only], _) => Ok(Typed::new(forest, &mut candidates, only, expected)?),
            (&[one, other, ..], _) => Err(explainer.ambiguity([one, other])),
            ([], Some(expected)) if has_type => Err(explainer.unexpected(expected)),
            ([], _) => Err(explainer.clash()),
        })
    }
}

fn not_a_type(given: &str, span: core::ops::Range<usize>, text: &[u8]) -> TypeError {
    TypeError::new(
        TypeErrorKind::NotAType,
        span,
        text,
        format!("`{given}` is not a type; one looks like `Map<Text, List<a>>`"),
    )
}
