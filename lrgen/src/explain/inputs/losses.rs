//! Looks for a sentence that a change to a grammar loses. That is undecidable, so the search is bounded: it tries every
//! very short input, and then sentences made to meet the change.

use std::collections::VecDeque;

use super::sampler::Sampler;
use crate::base::ids::IdVec;
use crate::construct::nf3::Nf3;
use crate::construct::nf3::stacks::{NodeId, Stacks};
use crate::lower::bnf::{ProductionId, TokenSet};
use crate::read::model::TokenId;

const EXHAUSTIVE_WORK: usize = 400_000;
/// Where a grammar has few inputs of each length, trying them ends here.
const MOST_TOKENS: usize = 10;
const SAMPLED_WORK: usize = 400_000;
const SAMPLES: usize = 600;

/// Says whether an input has any tree, whatever conflicts the grammar has.
pub(crate) struct Judge<'a> {
    stacks: Stacks<'a>,
    starts: usize,
    tokens: TokenSet,
    /// Restrictions beyond the grammar's own.
    barred: IdVec<ProductionId, TokenSet>,
}

/// A production whose phrases a change affects, before this token or before any.
pub(crate) type Suspect = (ProductionId, Option<TokenId>);

/// The number of a start symbol, and tokens with the end marker.
pub(crate) type Sentence = (usize, Vec<TokenId>);

impl<'a> Judge<'a> {
    pub(crate) fn new(nf3: &'a Nf3<'a>) -> Self {
        Self::barring(nf3, nf3.nf2.nf1.bnf.productions.map(|_| TokenSet::default()))
    }

    pub(crate) fn barring(nf3: &'a Nf3<'a>, barred: IdVec<ProductionId, TokenSet>) -> Self {
        Judge { stacks: Stacks::new(nf3), starts: nf3.starts.len(), tokens: nf3.nf2.nf1.bnf.all_tokens(), barred }
    }

    fn after(&mut self, tops: &[NodeId], token: TokenId) -> Vec<NodeId> {
        let reduced = self.stacks.reduce(tops, Some(token), &|production| !self.barred[production].contains(token));
        self.stacks.shift(&reduced, token)
    }

    pub(crate) fn accepts(&mut self, (start, tokens): &Sentence) -> bool {
        let first = self.stacks.start(*start);
        !tokens.iter().fold(first, |tops, &token| self.after(&tops, token)).is_empty()
    }
}

/// A short sentence that `before` accepts and `after` does not, and that `counts`. It has no end marker.
pub(crate) fn find(
    [before, after]: [&mut Judge<'_>; 2],
    sampler: &mut Sampler<'_>,
    suspects: &[Suspect],
    counts: &mut dyn FnMut(&Sentence) -> bool,
) -> Option<Vec<TokenId>> {
    let (_, mut tokens) =
        among_shortest(before, after, counts).or_else(|| among_samples([before, after], sampler, suspects, counts))?;
    tokens.pop();
    Some(tokens)
}

/// The start of some sentence of `before`, and the stacks that each judge has after it.
struct Beginning {
    sentence: Sentence,
    tops: [Vec<NodeId>; 2],
}

fn among_shortest(
    before: &mut Judge<'_>,
    after: &mut Judge<'_>,
    counts: &mut dyn FnMut(&Sentence) -> bool,
) -> Option<Sentence> {
    let (most_work, starts) = (before.stacks.work + EXHAUSTIVE_WORK, after.starts);
    let empty = |start| Beginning {
        sentence: (start, Vec::new()),
        tops: [before.stacks.start(start), after.stacks.start(start)],
    };
    let mut pending: VecDeque<Beginning> = (0..starts).map(empty).collect();
    let all = before.tokens.clone();
    while let Some(Beginning { sentence: (start, tokens), tops }) = pending.pop_front() {
        if before.stacks.work > most_work || tokens.len() > MOST_TOKENS {
            break;
        }
        for token in all.iter() {
            let old = before.after(&tops[0], token);
            if old.is_empty() {
                continue;
            }
            let (sentence, new) = ((start, [&tokens[..], &[token]].concat()), after.after(&tops[1], token));
            if token != TokenId::END {
                pending.push_back(Beginning { sentence, tops: [old, new] });
            } else if new.is_empty() && counts(&sentence) {
                return Some(sentence);
            }
        }
    }
    None
}

fn among_samples(
    [before, after]: [&mut Judge<'_>; 2],
    sampler: &mut Sampler<'_>,
    suspects: &[Suspect],
    counts: &mut dyn FnMut(&Sentence) -> bool,
) -> Option<Sentence> {
    let most_work = after.stacks.work + SAMPLED_WORK;
    let mut is_lost = |sentence: &Sentence, most_work: usize| {
        after.stacks.work <= most_work && !after.accepts(sentence) && before.accepts(sentence) && counts(sentence)
    };
    let mut best = None::<Sentence>;
    for &(production, next) in suspects.iter().cycle().take(SAMPLES) {
        let Some(sentence) = sampler.sentence(production, next) else { continue };
        let is_shorter = best.as_ref().is_none_or(|(_, tokens)| sentence.1.len() < tokens.len());
        if is_shorter && is_lost(&sentence, most_work) {
            best = Some(sentence);
        }
    }
    best.map(|sentence| shortened(sentence, &mut |shorter| is_lost(shorter, most_work + SAMPLED_WORK)))
}

/// Leaves out each run of tokens that the loss does not need.
fn shortened((start, mut tokens): Sentence, is_lost: &mut dyn FnMut(&Sentence) -> bool) -> Sentence {
    for length in (1..=MOST_TOKENS).rev() {
        let mut from = 0;
        while from + length < tokens.len() {
            let shorter = (start, [&tokens[..from], &tokens[from + length..]].concat());
            if is_lost(&shorter) { tokens = shorter.1 } else { from += 1 }
        }
    }
    (start, tokens)
}
