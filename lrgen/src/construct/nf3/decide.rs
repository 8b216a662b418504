//! Finds out, for each class and token with several candidates, what canonical LR would do in each of its states.
//!
//! Tokens do not affect each other, so each is studied alone, on a small factoring of its own. Nearly always every
//! variant that has a candidate makes the same choice, and the token needs no split.

use super::facts::Tracer;
use super::variants::{Question, Variants};
use super::words::Word;
use super::{ClassId, Nf3};
use crate::base::OrderedMap;
use crate::base::limits::Limits;
use crate::construct::automaton::{Choice, Conflict, TooManyStates, contested, settle};
use crate::read::model::TokenId;

pub(super) struct Outcome {
    /// Choices that hold for every variant of a class.
    pub(super) common: Vec<(ClassId, Word, Choice)>,
    /// Questions on which variants disagree, and the variants that tell them apart.
    pub(super) disputed: Vec<(Word, Question)>,
    pub(super) variants: Variants,
    pub(super) conflicts: Vec<(ClassId, Conflict)>,
}

/// What all the variants of a class say about one word.
struct Verdict {
    word: Word,
    question: Question,
    /// The different choices that they make.
    choices: Vec<Choice>,
    conflict: Option<Conflict>,
}

/// How much work lengthening may take for each state that the limits allow.
const WORK_FOR_EACH_STATE: usize = 2000;

/// Each class and token for which the merged frontiers give several candidates.
pub(super) fn contested_tokens(nf3: &Nf3<'_>) -> Vec<(ClassId, TokenId)> {
    let mut all = Vec::new();
    for class in nf3.classes.ids().filter(|&class| !nf3.core(class).finishes.is_empty()) {
        let shifts = nf3.core(class).leads.iter().filter_map(|lead| lead.token());
        all.extend(contested(shifts, &nf3.finishes(class).collect::<Vec<_>>()).iter().map(|token| (class, token)));
    }
    all
}

pub(super) fn decide(
    nf3: &Nf3<'_>,
    contested: &[(ClassId, TokenId)],
    lookahead: usize,
    limits: &Limits,
) -> Result<Outcome, TooManyStates> {
    let mut classes_by_token: OrderedMap<TokenId, Vec<ClassId>> = OrderedMap::default();
    contested.iter().for_each(|&(class, token)| classes_by_token.entry(token).or_default().push(class));
    let mut tracer = Tracer::new(nf3);
    let (mut common, mut disputed, mut conflicts) = (Vec::new(), Vec::new(), Vec::new());
    for (&token, classes) in &classes_by_token {
        for mut verdict in study(&mut tracer, &[token], classes, lookahead > 1, limits)? {
            let class = verdict.question.class;
            let mut verdicts = Vec::new();
            let most_work = limits.states.saturating_mul(WORK_FOR_EACH_STATE);
            if verdict.conflict.is_none()
                || !lengthen(&mut tracer, class, &[token], lookahead, most_work, limits, &mut verdicts)?
            {
                conflicts.extend(verdict.conflict.take().map(|conflict| (class, conflict)));
                verdicts = vec![verdict];
            }
            for Verdict { word, question, choices, .. } in verdicts {
                match choices[..] {
                    [] => {}
                    [choice] => common.push((class, word, choice)),
                    _ => disputed.push((word, question)),
                }
            }
        }
    }
    let variants = Variants::explore(&mut tracer, disputed.iter().map(|(_, question)| question), limits)?;
    Ok(Outcome { common, disputed, variants, conflicts })
}

/// The fewest tokens, up to `most`, that decide on `token` in every variant of `class`.
pub(crate) fn settling_lookahead(
    tracer: &mut Tracer<'_>,
    class: ClassId,
    token: TokenId,
    most: usize,
    most_work: usize,
    limits: &Limits,
) -> Option<usize> {
    if study(tracer, &[token], &[class], true, limits).ok()?.iter().all(|verdict| verdict.conflict.is_none()) {
        return Some(1);
    }
    (2..=most)
        .find(|&tokens| lengthen(tracer, class, &[token], tokens, most_work, limits, &mut Vec::new()).unwrap_or(false))
}

fn study(
    tracer: &mut Tracer<'_>,
    word: &[TokenId],
    classes: &[ClassId],
    is_thorough: bool,
    limits: &Limits,
) -> Result<Vec<Verdict>, TooManyStates> {
    let bnf = tracer.nf3.nf2.nf1.bnf;
    let (mut verdicts, mut open) = (Vec::new(), Vec::new());
    for &class in classes {
        let question = Question { class, candidates: tracer.candidates(class, word) };
        let all: Vec<Choice> = question.candidates.iter().map(|&(choice, _)| choice).collect();
        // A shift of one token is there in every variant. If it beats each reduction, no frontier matters.
        let (choice, conflict) = settle(bnf, word[0], &all);
        if all.len() < 2 || word.len() == 1 && choice == Some(Choice::Shift) && (conflict.is_none() || !is_thorough) {
            verdicts.push(Verdict { word: word.into(), question, choices: Vec::from_iter(choice), conflict });
        } else {
            open.push(question);
        }
    }
    let variants = Variants::explore(tracer, &open, limits)?;
    for question in open {
        let (mut choices, mut conflict) = (Vec::new(), None::<Conflict>);
        for (_, present) in variants.answers(&question) {
            let (choice, unresolved) = settle(bnf, word[0], &present);
            choices.extend(choice.filter(|choice| !choices.contains(choice)));
            conflict = [conflict, unresolved].into_iter().flatten().max_by_key(|conflict| conflict.choices.len());
        }
        verdicts.push(Verdict { word: word.into(), question, choices, conflict });
    }
    Ok(verdicts)
}

/// Tries every longer word, up to `lookahead` tokens, for a conflict on `word`. Says whether they settle it.
fn lengthen(
    tracer: &mut Tracer<'_>,
    class: ClassId,
    word: &[TokenId],
    lookahead: usize,
    most_work: usize,
    limits: &Limits,
    settled: &mut Vec<Verdict>,
) -> Result<bool, TooManyStates> {
    if word.len() >= lookahead || word.last() == Some(&TokenId::END) {
        return Ok(false);
    }
    for next in tracer.nf3.nf2.nf1.bnf.terminals.ids() {
        if tracer.work > most_work {
            return Err(TooManyStates);
        }
        let longer = [word, &[next]].concat();
        for verdict in study(tracer, &longer, &[class], true, limits)? {
            if verdict.conflict.is_none() {
                settled.push(verdict);
            } else if !lengthen(tracer, class, &longer, lookahead, most_work, limits, settled)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
