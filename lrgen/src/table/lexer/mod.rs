//! Builds the table's lexer: patterns, one automaton for all modes, and its bytes.

mod candidates;
mod determinize;
mod dfa;
mod encode;
mod kept;
mod lists;
mod modes;
mod soft;

use std::sync::Arc;

use lrrt::format::{feature, indent};

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::limits::{Limit, Limits};
use crate::lower::bnf::Bnf;
use crate::read::model::{Indent, Model, Pattern, TokenId};
use crate::table::Optimize;
use candidates::{Candidate, Patterns};
use determinize::determinize;
use dfa::{DEAD, Dfa};
pub(crate) use kept::Kept;
pub(crate) use soft::warn_of_hidden_names;

#[derive(Clone, Default)]
pub(crate) struct Lexer {
    pub(crate) bytes: Vec<u8>,
    /// The indent section.
    pub(crate) indent: Vec<u8>,
    /// What a scannerless table has in place of all that.
    pub(crate) scanner: Vec<u8>,
    pub(crate) features: u32,
    pub(crate) states: usize,
    /// Each soft token, with a token that the same text would otherwise be.
    hidden: Vec<(TokenId, TokenId)>,
    pub(crate) kept: Option<Arc<Kept>>,
}

impl Lexer {
    pub(crate) fn scannerless((scanner, states): (Vec<u8>, usize)) -> Self {
        Lexer { scanner, states, features: feature::SCANNERLESS, ..Lexer::default() }
    }
}

/// `bnf` says which tokens are used, unless an error has left that unknown. With no tokens, there is no lexer.
pub(crate) fn build(
    model: &Model,
    bnf: Option<&Bnf>,
    kept: Option<&Arc<Kept>>,
    limits: &Limits,
    optimize: Optimize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Lexer {
    let used = bnf.map(Bnf::used_tokens).unwrap_or_default();
    let patterns = Patterns::new(model, &used, kept.map_or(&[], |kept| &kept.candidates), diagnostics);
    if patterns.candidates.is_empty() {
        return Lexer::default();
    }
    let is_small = optimize == Optimize::Size;
    let warn_of_modes = |diagnostics: &mut Vec<Diagnostic>| {
        if let Some(bnf) = bnf.filter(|_| !model.is_sentential()) {
            modes::warn_of_lacking(model, bnf, diagnostics);
        }
    };
    if let Some(kept) = kept.filter(|kept| kept.still_serves(model, &patterns, is_small, limits)) {
        warn_of_modes(diagnostics);
        return Lexer { kept: Some(Arc::clone(kept)), ..kept.written.clone() };
    }
    let grown = kept.and_then(|kept| kept.grown(model, &patterns, limits));

    let is_new = grown.is_none();
    let Some(mut dfa) = grown.or_else(|| determinize(&patterns, limits)) else {
        diagnostics.push(too_large(model, &patterns, limits));
        return Lexer::default();
    };
    warn_of_modes(diagnostics);
    if is_new {
        report_losers(&dfa, &patterns.candidates, model.tokens.len() as u32, diagnostics);
        dfa = dfa.minimized();
    }
    let dfa = if is_small { dfa } else { dfa.with_first_space_apart(model.modes.len()) }.with_quick_starts();
    let mut lexer = encode::encode(&dfa, &patterns, (model.tokens.len() + model.skips.len()) as u32, is_small);

    lexer.hidden = soft::hidden_names(&dfa, &patterns.candidates);
    if let Some(indent) = &model.indent {
        lexer.features |= feature::INDENT;
        lexer.indent = indent_section(model, indent, &dfa, &patterns.candidates);
    }
    Lexer { kept: Some(Arc::new(Kept::new(model, &patterns, dfa, (&lexer, is_small)))), ..lexer }
}

fn too_large(model: &Model, patterns: &Patterns<'_>, limits: &Limits) -> Diagnostic {
    let error = Diagnostic::new(Severity::Error, format!("the lexer is over {}", limits.exceeded(Limit::LexerStates)));
    let suspects = patterns.candidates.iter().filter(|candidate| {
        !matches!(candidate.lexeme.pattern, Pattern::Literal(_)) || candidate.lexeme.context.is_some()
    });
    match suspects.take(50).find(|&suspect| determinize(&Patterns::of(model, vec![suspect.clone()]), limits).is_none())
    {
        Some(candidate) => error.label(candidate.span, "this token alone is too large"),
        None => error,
    }
}

fn indent_section(model: &Model, rule: &Indent, dfa: &Dfa, candidates: &[Candidate<'_>]) -> Vec<u8> {
    let is_skip = |kind: u32| kind as usize >= model.tokens.len() || kind == rule.tokens[0].0;
    let leads_to_skip =
        dfa.reaching(|pattern| candidates.get(pattern).is_some_and(|candidate| is_skip(candidate.kind)));
    let mut words = vec![0; indent::PAIRS];
    [words[indent::NEWLINE], words[indent::INDENT], words[indent::DEDENT]] = rule.tokens.map(|token| token.0);
    words[indent::BLANK] = (model.tokens.len() + rule.blank) as u32;
    let leads_to_authors =
        dfa.reaching(|pattern| candidates.get(pattern).is_some_and(|candidate| !candidate.lexeme.is_implied));
    let is_implied = |byte: &u8| dfa.placed_starts[0].iter().all(|&start| !leads_to_authors[dfa.next(start, *byte)]);
    let has_own_newline = model.tokens[rule.tokens[0]].lexeme.as_ref().is_some_and(|lexeme| !lexeme.is_implied);
    for byte in 0..=u8::MAX {
        let mut firsts = dfa.placed_starts.iter().flatten().map(|&start| dfa.next(start, byte));
        let is_set = match byte {
            b' ' => !has_own_newline && b" \t\x0C\r\n".iter().all(is_implied),
            _ => firsts.any(|state| state != DEAD && leads_to_skip[state]),
        };
        if is_set {
            words[indent::SKIP_STARTS + usize::from(byte / 32)] |= 1 << (byte % 32);
        }
    }
    words.extend(rule.pairs.iter().flatten().map(|token| token.0));
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

fn report_losers(dfa: &Dfa, candidates: &[Candidate<'_>], first_skip: u32, diagnostics: &mut Vec<Diagnostic>) {
    let wins = dfa.winners(dfa.beaten_by.len());

    let should_win = |loser: &Candidate<'_>| loser.kind != 0 && !loser.lexeme.is_implied;
    for (index, loser) in candidates.iter().enumerate().filter(|&(index, loser)| !wins[index] && should_win(loser)) {
        diagnostics.push(match dfa.beaten_by[index].map(|winner| &candidates[winner]) {
            None => Diagnostic::error(loser.span, format!("{} can match nothing: no text fits it", loser.describe())),
            // A grammar may skip line breaks itself, as it would without `%indent`.
            Some(winner) if winner.lexeme.is_implied && loser.kind >= first_skip => continue,
            // Modules may well skip the same things.
            Some(winner) if loser.kind.min(winner.kind) >= first_skip && loser.span.file != winner.span.file => {
                continue;
            }
            Some(winner) => {
                let error = Diagnostic::error(loser.span, format!("{} can never win", loser.describe()));
                if winner.is_opener() {
                    error.label(winner.span, "this opener matches first, and an opener commits")
                } else {
                    error
                        .label(winner.span, "this matches the same text")
                        .note("on a tie a literal wins, and then the token declared first")
                }
            }
        });
    }
}
