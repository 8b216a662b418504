//! Typed holes, as in Aasa's quotations: types choose among a quotation's readings, and limit what a hole matches.

use lrrt::{Checker, Forest, Token, Tree, TypeError, TypeErrorKind, Typed};

use super::holes::{Hole, Marked, Use, place};
use crate::base::OrderedMap;
use crate::base::diagnostic::Diagnostic;
use crate::lower::sentential::MARK;
use crate::read::types::Type;

/// What a reading says of types.
#[derive(Clone, Debug, Default)]
pub(super) struct Types {
    pub(super) whole: Option<String>,
    pub(super) of_holes: Vec<Option<String>>,
}

/// The one tree of a quotation that has a type. `preferred` is the type to choose by, if it can have that.
pub(super) fn choose<'t>(
    forest: &Forest<'t>,
    marked: &Marked,
    (uses, holes): (&[Use], &[Hole]),
    preferred: Option<&str>,
) -> Result<(Tree<'t>, Types), Diagnostic> {
    let hole_at = |start: usize| marked.starts.binary_search(&start).ok().map(|used| uses[used].hole);
    let shown = legible(&marked.text);
    let check = |of_holes: &[Option<String>], expected: Option<&str>| {
        let mut checker = Checker::new(forest.table());
        checker.set_expected(expected)?;
        checker.check_with(forest, &shown, |token: Token| Some(vec![of_holes[hole_at(token.start)?].clone()?]))
    };
    let mut of_holes = Vec::from_iter(holes.iter().map(|hole| hole.known_type.clone()));
    let expected =
        preferred.filter(|_| !check(&of_holes, preferred).is_err_and(|error| error.kind() == TypeErrorKind::Clash));
    let typed = check(&of_holes, expected).map_err(|error| refusal(&error, marked))?;
    // All uses of a hole stand for one phrase, so each must also take the narrowest type that any has.
    let mut narrowest = vec![0; holes.len()];
    for token in typed.tree().postorder().filter(|node| node.is_token()) {
        if let Some((hole, own)) = hole_at(token.span().start).zip(typed.type_of(token))
            && constructors(own) > narrowest[hole]
        {
            (narrowest[hole], of_holes[hole]) = (constructors(own), Some(own.to_string()));
        }
    }
    let typed = check(&of_holes, expected).map_err(|error| refusal(&error, marked))?;
    let whole = typed.type_of(typed.tree().root()).map(|own| own.to_string());
    Ok((typed.into_tree(), Types { whole, of_holes }))
}

/// A message quotes the text, and shows a hole as `<rule>`.
fn legible(marked: &[u8]) -> Vec<u8> {
    let mut marks = b"<>".iter().cycle();
    marked.iter().map(|byte| *if *byte == MARK { marks.next().unwrap_or(byte) } else { byte }).collect()
}

/// A type may share its parts and so be vast, and only its first names are counted.
fn constructors(whole: lrrt::Type<'_>) -> usize {
    let mut pending = vec![whole];
    let parts = std::iter::from_fn(|| pending.pop().inspect(|part| pending.extend(part.arguments())));
    parts.take(1000).filter(|part| part.name().is_some()).count()
}

fn refusal(error: &TypeError, marked: &Marked) -> Diagnostic {
    let span = place(marked.origins[error.span().start]..marked.origins[error.span().end]);
    let refusal = error.notes().iter().fold(Diagnostic::error(span, error.message()), Diagnostic::note);
    if error.kind() == TypeErrorKind::Ambiguous {
        refusal.help("write a hole's type after its rule, as in `$x:e<Int>`")
    } else {
        refusal
    }
}

/// Whether the nodes that each hole took can have its written type. A variable is one type in the whole pattern.
pub(super) fn fits<'a>(typed: &Typed<'_, '_>, taken: impl Iterator<Item = (&'a Type, lrrt::Node<'a>)>) -> bool {
    let mut pending = Vec::from_iter(taken.filter_map(|(written, node)| Some((written, typed.type_of(node)?))));
    let mut variables: OrderedMap<&str, lrrt::Type<'_>> = OrderedMap::default();
    while let Some((written, found)) = pending.pop() {
        match found.name() {
            None => {}
            Some(_)
                if written.is_variable() && may_be_same(*variables.entry(&written.name).or_insert(found), found) => {}
            Some(name) if name == written.name => pending.extend(written.arguments.iter().zip(found.arguments())),
            Some(_) => return false,
        }
    }
    true
}

fn may_be_same<'a>(one: lrrt::Type<'a>, other: lrrt::Type<'a>) -> bool {
    let mut pending = vec![(one, other)];
    while let Some((one, other)) = pending.pop() {
        match one.name().zip(other.name()).filter(|_| one != other) {
            Some((name, other_name)) if name != other_name => return false,
            Some(_) => pending.extend(one.arguments().zip(other.arguments())),
            None => {}
        }
    }
    true
}
