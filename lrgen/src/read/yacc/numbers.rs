//! Warns of token numbers that clash. A table does not keep them, but a lexer that was written for them is at fault.

use super::tokens::character_value;
use super::{BISON_REFUSES, Mention, Written};
use crate::base::OrderedMap;
use crate::base::diagnostic::Diagnostic;

pub(super) fn check(written: &Written, diagnostics: &mut Vec<Diagnostic>) {
    let mut warn = |token: &Mention, earlier: &Mention, message: String| {
        let warning = Diagnostic::warning(token.span, message).note(BISON_REFUSES);
        diagnostics.push(if earlier.span == token.span { warning } else { warning.label(earlier.span, "given here") });
    };
    let aliases: OrderedMap<&str, &str> =
        written.tokens.iter().filter_map(|(token, _, alias)| Some((alias.as_deref()?, &*token.name))).collect();
    let mut numbers: OrderedMap<&str, (u64, &Mention)> = OrderedMap::default();
    let mut owners: OrderedMap<u64, (&str, &Mention)> = OrderedMap::default();
    let mut seen = rustc_hash::FxHashSet::default();
    for (token, number) in numbered(written) {
        let name = aliases.get(&*token.name).copied().unwrap_or(&token.name);
        if !seen.insert((name, number)) {
            continue;
        }
        let (first_number, earlier) = *numbers.entry(name).or_insert((number, token));
        if first_number != number {
            warn(token, earlier, format!("`{name}` has two numbers, {first_number} and {number}"));
        }
        let (owner, earlier) = *owners.entry(number).or_insert((name, token));
        if owner != name {
            warn(token, earlier, format!("`{owner}` and `{name}` both have the number {number}"));
        }
    }
}

/// Each mention that gives a token a number. A character has its own value.
pub(super) fn numbered(written: &Written) -> Vec<(&Mention, u64)> {
    let declared = written.tokens.iter().map(|(token, number, _)| (token, *number));
    let used = written.rules.iter().flat_map(|rule| rule.rhs.iter().chain(&rule.precedence));
    let mut numbered = Vec::new();
    for (token, number) in declared.chain(used.map(|token| (token, None))) {
        let inside = token.name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        let value = inside.and_then(character_value).map(u64::from);
        numbered.extend(value.into_iter().chain(number).map(|number| (token, number)));
    }
    numbered
}
