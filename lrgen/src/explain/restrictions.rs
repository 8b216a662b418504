//! Warns of restrictions that remove whole inputs, and not just some of their trees.

use super::inputs::losses::{self, Judge, Suspect};
use super::inputs::sampler::Sampler;
use super::inputs::shortest::Shortest;
use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::limits::Limits;
use crate::construct::nf1::Nf1;
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::construct::precedence;
use crate::lower::bnf::{Bnf, Production, TokenSet};
use crate::lower::{self, Lowered};
use crate::read::model::{Model, TokenId};

/// It gives none for a grammar that is over a limit, which a build reports.
pub(crate) fn warnings(model: &Model, limits: &Limits) -> Vec<Diagnostic> {
    let Some(lowered) = lower::lower(model, limits, &mut Vec::new()) else { return Vec::new() };
    let places = unacknowledged(model, &lowered.bnf);
    if places.is_empty() {
        return Vec::new();
    }
    let mut free = lowered.bnf.clone();
    free.productions.values_mut().for_each(|production| production.not_before = TokenSet::default());
    let Some(free) = precedence::apply(model, &free, limits, &mut Vec::new()) else { return Vec::new() };
    let nf2 = Nf2::new(Nf1::new(&free));
    let Ok(nf3) = Nf3::modulo_cores(&nf2, limits) else { return Vec::new() };
    let shortest = Shortest::new(&free, None);
    let mut sampler = Sampler::new(&free, &shortest);
    let warning = |(&span, tokens): (&Span, &TokenSet)| {
        let lost = lost_by(span, &lowered, &nf3, &mut sampler)?;
        let restriction = model.show_restriction(&Vec::from_iter(tokens.iter()))?;
        let warning =
            Diagnostic::warning(span, format!("the restriction `{restriction}` removes inputs, and not just trees"));
        let help =
            format!("restrict less, as a restriction inside a group can; or, if this is meant, write `!{restriction}`");
        Some(warning.note(format!("without it, the grammar would accept: {}", free.show_tokens(&lost))).help(help))
    };
    places.iter().take(limits.examples).filter_map(warning).collect()
}

/// The restricted tokens of each place, unless its alternative has a `!!`.
fn unacknowledged(model: &Model, bnf: &Bnf) -> OrderedMap<Span, TokenSet> {
    let alternatives = model.rules.values().flat_map(|rule| &rule.alternatives);
    let meant: Vec<Span> = alternatives.filter(|own| own.may_remove_inputs).map(|own| own.span).collect();
    let mut places: OrderedMap<Span, TokenSet> = OrderedMap::default();
    for production in bnf.productions.values().filter(|production| !production.not_before.is_empty()) {
        if !meant.iter().any(|span| span.contains(production.span)) {
            places.entry(production.span).or_default().add_all(&production.not_before);
        }
    }
    places
}

/// `free` is the grammar with no restrictions.
fn lost_by(place: Span, lowered: &Lowered, free: &Nf3<'_>, sampler: &mut Sampler<'_>) -> Option<Vec<TokenId>> {
    let productions = &free.nf2.nf1.bnf.productions;
    let written =
        |production: &Production| production.number.map(|number| lowered.production(number).not_before.clone());
    let with = |keeps: &dyn Fn(Span) -> bool| {
        Judge::barring(free, productions.map(|own| written(own).filter(|_| keeps(own.span)).unwrap_or_default()))
    };
    let mut suspects: Vec<Suspect> = Vec::new();
    for (id, production) in productions.iter().filter(|(_, production)| production.span == place) {
        let tokens = written(production).unwrap_or_default();
        suspects.extend(tokens.iter().filter(|&token| sampler.can_follow(id, token)).map(|token| (id, Some(token))));
    }
    let (mut alone, mut others) = (with(&|span| span == place), with(&|span| span != place));
    // Another restriction may be what refuses an input that happens to meet this one too.
    let mut is_to_blame = |sentence: &losses::Sentence| others.accepts(sentence) || !alone.accepts(sentence);
    losses::find([&mut Judge::new(free), &mut with(&|_| true)], sampler, &suspects, &mut is_to_blame)
}
