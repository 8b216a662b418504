//! Warns where a plain `%soft` word takes the place of a name that would fit too.

use super::Lexer;
use super::candidates::Candidate;
use super::dfa::Dfa;
use crate::base::OrderedSet;
use crate::base::diagnostic::Diagnostic;
use crate::construct::automaton::{Automaton, Choice, State};
use crate::read::model::{Model, TokenId};

/// Each soft token, with a token that the same text would otherwise be. Trailing context is the author's own way to
/// tell the two apart, so such tokens are left out.
pub(super) fn hidden_names(dfa: &Dfa, candidates: &[Candidate<'_>]) -> Vec<(TokenId, TokenId)> {
    let mut pairs = OrderedSet::default();
    for state in dfa.states.iter().filter(|state| state.accepts.len() > 1) {
        let matching: Vec<&Candidate<'_>> = state.accepts.iter().map(|accept| &candidates[accept.pattern]).collect();
        if let [softs @ .., name] = &matching[..] {
            let plain = softs.iter().filter(|soft| soft.lexeme.is_soft && soft.lexeme.context.is_none());
            pairs.extend(plain.map(|soft| (TokenId(soft.kind), TokenId(name.kind))));
        }
    }
    pairs.into_iter().collect()
}

/// After the same reduction for both, the state that follows is judged by itself.
fn takes_both(state: &State, word: TokenId, name: TokenId) -> bool {
    match [word, name].map(|token| state.choice(token)) {
        [None | Some(Choice::Refuse), _] | [_, None | Some(Choice::Refuse)] => false,
        [one, other] => one != other || one == Some(Choice::Shift),
    }
}

pub(crate) fn warn_of_hidden_names(
    model: &Model,
    lexer: &Lexer,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for &(word, name) in lexer.hidden.iter().filter(|_| !model.is_sentential()) {
        let is_declared = model.stood_for(word).any(|other| other == name) || model.hidings.contains(&(word, name));
        if is_declared || !automaton.states.values().any(|state| takes_both(state, word, name)) {
            continue;
        }
        let (word, name) = (&model.tokens[word], &model.tokens[name].name);
        let message = format!("the soft token {} hides `{name}` in a place where both fit", word.name);
        let help =
            format!("write `%soft {} %as {name};` to let it be either, or `%hides {name}` if this is meant", word.name);
        diagnostics.push(Diagnostic::warning(word.span, message).help(help));
    }
}
