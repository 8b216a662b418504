//! Builds the table's lexer: patterns, one automaton for all modes, and its bytes.

mod determinize;
mod encode;
mod modes;

use regex_automata::nfa::thompson;
use regex_syntax::hir::Hir;

use crate::base::diagnostic::{Diagnostic, Severity, Span};
use crate::base::limits::{Limit, Limits};
use crate::lower::bnf::{Bnf, TokenSet};
use crate::read::model::{Lexeme, ModeId, Model, Pattern};
use crate::read::regex;
use determinize::Dfa;

/// A way to match a token. The candidates are ordered, and of two equal matches the earlier wins.
pub(crate) struct Candidate<'a> {
    /// The token's number in the table. The end of the input stands for a match that is an error.
    pub(crate) kind: u32,
    pub(crate) name: &'a str,
    pub(crate) span: Span,
    pub(crate) lexeme: &'a Lexeme,
}

#[derive(Default)]
pub(crate) struct Lexer {
    pub(crate) bytes: Vec<u8>,
    pub(crate) features: u32,
    pub(crate) states: usize,
}

impl Candidate<'_> {
    fn is_opener(&self) -> bool {
        matches!(self.lexeme.pattern, Pattern::Delimited(_))
    }

    fn describe(&self) -> String {
        if self.name == "$skip" { "this `%skip`".to_owned() } else { format!("`{}`", self.name) }
    }
}

/// The tokens of `model` that are `used` or declared. With none, there is no lexer.
fn candidates<'a>(model: &'a Model, used: &TokenSet) -> Vec<Candidate<'a>> {
    let tokens = model.tokens.iter().map(|(id, token)| (used.contains(id), token));
    let all = tokens.chain(model.skips.iter().map(|skip| (true, skip))).zip(0..);
    let mut candidates: Vec<Candidate<'_>> = all
        .filter_map(|((is_used, token), kind)| {
            let lexeme = token.lexeme.as_ref().filter(|lexeme| is_used || lexeme.is_declared)?;
            Some(Candidate { kind, name: &token.name, span: token.span, lexeme })
        })
        .collect();
    candidates.sort_by_key(|candidate| match &candidate.lexeme.pattern {
        Pattern::Literal(literal) => (usize::from(literal.ignores_case), candidate.lexeme.order),
        _ => (2, candidate.lexeme.order),
    });
    let hole = |(token, lexeme): &'a (crate::read::model::TokenId, Lexeme)| Candidate {
        kind: token.0,
        name: &model.tokens[*token].name,
        span: model.tokens[*token].span,
        lexeme,
    };
    model.hole_lexemes.iter().map(hole).chain(candidates).collect()
}

/// `bnf` says which tokens are used, unless an error has left that unknown.
pub(crate) fn build(model: &Model, bnf: Option<&Bnf>, limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Lexer {
    let mut candidates = candidates(model, &bnf.map(Bnf::used_tokens).unwrap_or_default());
    let mut hirs = Vec::new();
    candidates.retain(|candidate| {
        checked_hir(candidate).map(|hir| hirs.push(hir)).map_err(|error| diagnostics.push(error)).is_ok()
    });
    if candidates.is_empty() {
        return Lexer::default();
    }
    let Some(dfa) = automaton(model, &candidates, &hirs, limits) else {
        let error =
            Diagnostic::new(Severity::Error, format!("the lexer is over {}", limits.exceeded(Limit::LexerStates)));
        let is_too_large =
            |index: &usize| automaton(model, &candidates[*index..=*index], &hirs[*index..=*index], limits).is_none();
        let patterns =
            (0..candidates.len()).filter(|&index| !matches!(candidates[index].lexeme.pattern, Pattern::Literal(_)));
        diagnostics.push(match patterns.take(50).find(is_too_large) {
            Some(index) => error.label(candidates[index].span, "this token alone is too large"),
            None => error,
        });
        return Lexer::default();
    };
    if let Some(bnf) = bnf.filter(|_| !model.is_sentential()) {
        modes::warn_of_lacking(model, bnf, diagnostics);
    }
    report_losers(&dfa, &candidates, model.tokens.len() as u32, diagnostics);
    encode::encode(
        &dfa.minimized().with_first_space_apart(),
        &candidates,
        (model.tokens.len() + model.skips.len()) as u32,
    )
}

fn checked_hir(candidate: &Candidate<'_>) -> Result<Hir, Diagnostic> {
    let fault = |what: &str| Diagnostic::error(candidate.span, format!("{} {what}", candidate.describe()));
    let hir =
        regex::hir(&candidate.lexeme.pattern).map_err(|message| fault(&format!("has a bad pattern: {message}")))?;
    match hir.properties().minimum_len() {
        Some(0) => Err(fault("can match nothing: the empty text")
            .help("a token needs at least one character; make it optional in the rule")),
        _ => Ok(hir),
    }
}

fn automaton(model: &Model, candidates: &[Candidate<'_>], hirs: &[Hir], limits: &Limits) -> Option<Dfa> {
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(limits.lexer_states.saturating_mul(400).max(1 << 20)));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(hirs).ok()?;
    let in_mode = |mode: ModeId| (0..candidates.len()).filter(|&index| candidates[index].lexeme.mode == mode).collect();
    determinize::determinize(&nfa, candidates, &model.modes.ids().map(in_mode).collect::<Vec<_>>(), limits)
}

fn report_losers(dfa: &Dfa, candidates: &[Candidate<'_>], first_skip: u32, diagnostics: &mut Vec<Diagnostic>) {
    let mut wins = vec![false; candidates.len()];
    dfa.states.iter().flat_map(|state| &state.accepts).for_each(|&winner| wins[winner] = true);
    for (index, loser) in candidates.iter().enumerate().filter(|&(index, loser)| !wins[index] && loser.kind != 0) {
        diagnostics.push(match dfa.beaten_by[index].map(|winner| &candidates[winner]) {
            None => Diagnostic::error(loser.span, format!("{} can match nothing: no text fits it", loser.describe())),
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
