//! Joins the tokens of a scannerless grammar, with a space wherever a follow restriction asks for one.

use std::collections::BTreeSet;
use std::ops::Range;

use lrrt::Kind;

use crate::read::model::{Model, TokenId};
use crate::read::scannerless::{Byte, Lookahead, Regular, Role, Scannerless};

/// Gives `text` with those spaces, and moves the spans of `tokens` to it.
pub(super) fn join(model: &Model, text: &[u8], tokens: &mut [(Kind, Range<usize>)]) -> Vec<u8> {
    let Some(scannerless) = model.scannerless.as_deref() else { return text.to_vec() };
    let layouts = scannerless.rules.values().filter(|rule| rule.role == Role::Layout);
    let comment_openers: Vec<Lookahead> = layouts.flat_map(|rule| rule.not_before.iter().cloned()).collect();
    let (mut joined, mut done) = (Vec::new(), 0);
    for (kind, span) in tokens {
        let (token, own, rest) = (TokenId(kind.0), &text[span.clone()], &text[span.end..]);
        let opens_comment = model.tokens[token].literal().is_some()
            && is_barred(&comment_openers, &text[span.start..])
            && !is_barred(&comment_openers, own);
        let needs_space = !rest.is_empty() && (opens_comment || !may_precede(scannerless, token, own, rest));
        joined.extend(&text[done..span.end]);
        done = span.end;
        *span = joined.len() - own.len()..joined.len();
        joined.extend(needs_space.then_some(b' '));
    }
    joined.extend(&text[done..]);
    joined
}

fn may_precede(scannerless: &Scannerless, token: TokenId, own: &[u8], rest: &[u8]) -> bool {
    let Some(terminal) = &scannerless.terminals[token] else {
        let rule = scannerless.rules.values().find(|rule| rule.shown_as == Some(token));
        return rule.is_none_or(|rule| !is_barred(&rule.not_before, rest));
    };
    let probe = [own, &rest[..1]].concat();
    !is_barred(&terminal.not_before, rest) && ends(&terminal.pattern, &probe, BTreeSet::from([0])).contains(&own.len())
}

fn byte_at(text: &[u8], at: usize) -> Byte {
    text.get(at).map_or(Byte::END, |&byte| Byte(byte.into()))
}

fn is_barred(lookaheads: &[Lookahead], text: &[u8]) -> bool {
    lookaheads.iter().any(|sets| sets.iter().enumerate().all(|(at, bytes)| bytes.contains(byte_at(text, at))))
}

/// Where `pattern` can end in `text`, from any of `starts`.
fn ends(pattern: &Regular, text: &[u8], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
    match pattern {
        _ if starts.is_empty() => starts,
        Regular::Byte(bytes) => starts
            .into_iter()
            .filter(|&at| at < text.len() && bytes.contains(byte_at(text, at)))
            .map(|at| at + 1)
            .collect(),
        Regular::NotBefore(bytes) => starts.into_iter().filter(|&at| !bytes.contains(byte_at(text, at))).collect(),
        Regular::Sequence(parts) => parts.iter().fold(starts, |starts, part| ends(part, text, starts)),
        Regular::Choice(parts) => parts.iter().flat_map(|part| ends(part, text, starts.clone())).collect(),
        Regular::Repeat(part) => {
            let mut new = starts.clone();
            while !new.is_empty() {
                new = ends(part, text, new).into_iter().filter(|&end| starts.insert(end)).collect();
            }
            starts
        }
    }
}
