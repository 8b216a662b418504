//! The ways to match a token, the patterns that look past one, and which of them each mode has.

use std::sync::Arc;

use lrrt::format::lexer::outcome;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::base::OrderedSet;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::lower::bnf::TokenSet;
use crate::read::model::{Closer, Delimited, Lexeme, ModeId, Model, Pattern, TokenId};
use crate::read::regex::{self, parse_regex};

/// A way to match a token.
#[derive(Clone)]
pub(super) struct Candidate<'a> {
    /// The token's number in the table. The end of the input stands for a match that is an error.
    pub(super) kind: u32,
    pub(super) name: &'a str,
    pub(super) span: Span,
    pub(super) lexeme: &'a Lexeme,
    pub(super) hir: Arc<Hir>,
    /// Whether the earlier lexer had it.
    pub(super) is_kept: bool,
    /// What the offside rule needs to know of it, as flags of an outcome.
    pub(super) layout: u32,
}

/// The automaton's patterns: first the candidates, then the probes.
pub(super) struct Patterns<'a> {
    /// Within a mode, of two equal matches the earlier wins.
    pub(super) candidates: Vec<Candidate<'a>>,
    /// Trailing contexts and the halves of closers. Each is a mode of its own, after the grammar's.
    pub(super) probes: OrderedSet<String>,
    pub(super) probe_hirs: Vec<Hir>,
    model: &'a Model,
}

impl Candidate<'_> {
    pub(super) fn is_opener(&self) -> bool {
        matches!(self.lexeme.pattern, Pattern::Delimited(_))
    }

    /// Whether it wins wherever its pattern matches best.
    pub(super) fn is_firm(&self) -> bool {
        !self.lexeme.is_soft && self.lexeme.context.is_none()
    }

    pub(super) fn describe(&self) -> String {
        if self.name == "$skip" { "this `%skip`".to_owned() } else { format!("`{}`", self.name) }
    }
}

/// A closer's head may start anywhere in the token.
pub(super) fn head_probe(head: Option<&str>) -> String {
    format!("(?s-u:.)*(?:{})", head.unwrap_or(""))
}

fn probes_of(lexeme: &Lexeme) -> Vec<String> {
    match &lexeme.pattern {
        Pattern::Delimited(Delimited { closer: Closer::Patterns { head, tail }, .. }) => {
            vec![head_probe(head.as_deref()), tail.clone()]
        }
        _ => lexeme.context.iter().map(|context| context.regex.clone()).collect(),
    }
}

fn may_hold_line_break(hir: &Hir) -> bool {
    let breaks = |range: std::ops::RangeInclusive<u32>| [b'\n', b'\r'].iter().any(|&byte| range.contains(&byte.into()));
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.iter().any(|&byte| breaks(byte.into()..=byte.into())),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| breaks(range.start().into()..=range.end().into()))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|range| breaks(range.start().into()..=range.end().into()))
        }
        kind => kind.subs().iter().any(may_hold_line_break),
    }
}

fn layout(model: &Model, candidate: &Candidate<'_>) -> u32 {
    let (Some(indent), token) = (&model.indent, TokenId(candidate.kind)) else { return 0 };
    let is_skip = candidate.kind as usize >= model.tokens.len() && !candidate.lexeme.is_implied;
    let may_end_line =
        token == indent.tokens[0] || is_skip && (candidate.is_opener() || may_hold_line_break(&candidate.hir));
    let flags = [
        (indent.pairs.iter().any(|pair| pair[0] == token), outcome::OPENS),
        (indent.pairs.iter().any(|pair| pair[1] == token), outcome::CLOSES),
        (may_end_line, outcome::MAY_END_LINE),
    ];
    flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).sum()
}

fn checked(mut candidate: Candidate<'_>) -> Result<Candidate<'_>, Diagnostic> {
    let (span, subject) = (candidate.span, candidate.describe());
    let fault = |what: &str| Diagnostic::error(span, format!("{subject} {what}"));
    let bad_pattern = |message: String| fault(&format!("has a bad pattern: {message}"));
    candidate.hir = Arc::new(regex::hir(&candidate.lexeme.pattern).map_err(bad_pattern)?);
    if candidate.hir.properties().minimum_len() == Some(0) {
        return Err(fault("can match nothing: the empty text")
            .help("a token needs at least one character; make it optional in the rule"));
    }
    for probe in probes_of(candidate.lexeme) {
        let hir = parse_regex(&probe).map_err(|(message, _)| bad_pattern(message))?;
        let always_matches = hir.properties().minimum_len() == Some(0) && hir.properties().look_set().is_empty();
        if always_matches && candidate.lexeme.context.is_some() {
            return Err(fault("has a trailing context that matches the empty text, and so matches everywhere")
                .help("make it need a character, with `+` in place of `*`"));
        }
    }
    Ok(candidate)
}

impl<'a> Patterns<'a> {
    /// Of the tokens of `model` that are `used` or declared. `kept` are the candidates of an earlier lexer.
    pub(super) fn new(
        model: &'a Model,
        used: &TokenSet,
        kept: &[(Lexeme, Arc<Hir>)],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let (mut kept, empty) = (kept.iter().peekable(), Arc::new(Hir::empty()));
        let candidate = |kind: u32, name: &'a str, span: Span, lexeme: &'a Lexeme| Candidate {
            kind,
            name,
            span,
            lexeme,
            hir: Arc::clone(&empty),
            is_kept: false,
            layout: 0,
        };
        let tokens = model.tokens.iter().map(|(id, token)| (used.contains(id), token));
        let mut written = Vec::new();
        for ((is_used, token), kind) in tokens.chain(model.skips.iter().map(|skip| (true, skip))).zip(0..) {
            let lexeme = token.lexeme.as_ref().filter(|lexeme| is_used || lexeme.is_declared);
            written.extend(lexeme.map(|lexeme| candidate(kind, &token.name, token.span, lexeme)));
        }
        written.sort_by_key(|candidate| match &candidate.lexeme.pattern {
            Pattern::Literal(literal) => (usize::from(literal.ignores_case), candidate.lexeme.order),
            _ => (2, candidate.lexeme.order),
        });
        let holes = model.hole_lexemes.iter().map(|(id, lexeme)| (id, &model.tokens[*id], lexeme));
        let mut candidates = Vec::new();
        for unchecked in
            holes.map(|(id, token, lexeme)| candidate(id.0, &token.name, token.span, lexeme)).chain(written)
        {
            let known = kept.next_if(|(lexeme, _)| lexeme == unchecked.lexeme);
            let found = match known {
                Some((_, hir)) => Ok(Candidate { hir: Arc::clone(hir), is_kept: true, ..unchecked }),
                None => checked(unchecked),
            };
            match found {
                Ok(sound) => candidates.push(Candidate { layout: layout(model, &sound), ..sound }),
                Err(error) => diagnostics.push(error),
            }
        }
        Self::of(model, candidates)
    }

    pub(super) fn of(model: &'a Model, candidates: Vec<Candidate<'a>>) -> Self {
        let probes: OrderedSet<String> = candidates.iter().flat_map(|candidate| probes_of(candidate.lexeme)).collect();
        let probe_hirs = probes.iter().map(|probe| parse_regex(probe).unwrap_or(Hir::fail())).collect();
        Patterns { candidates, probes, probe_hirs, model }
    }

    /// For each mode, its patterns, the best first.
    pub(super) fn modes(&self) -> Vec<Vec<usize>> {
        let own =
            |mode: ModeId| (0..self.candidates.len()).filter(move |&index| self.candidates[index].lexeme.mode == mode);
        let of_grammar = self.model.modes.ids().map(|mode| self.model.lineage(mode).flat_map(own).collect());
        of_grammar.chain((0..self.probes.len()).map(|probe| vec![self.candidates.len() + probe])).collect()
    }

    /// Of two patterns of one mode that match alike, the lower wins. A mode's own come before those that it shares.
    pub(super) fn rank(&self, pattern: usize) -> (usize, usize) {
        let depth =
            self.candidates.get(pattern).map_or(0, |candidate| self.model.lineage(candidate.lexeme.mode).count());
        (usize::MAX - depth, pattern)
    }

    pub(super) fn mode_of(&self, probe: &str) -> u32 {
        (self.model.modes.len() + self.probes.get_index_of(probe).unwrap_or_default()) as u32
    }
}
