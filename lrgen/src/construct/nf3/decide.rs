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
use crate::lower::bnf::Bnf;
use crate::read::model::TokenId;

#[derive(Default)]
pub(super) struct Outcome {
    pub(super) common: Vec<Ruling>,
    /// Questions on which variants disagree, and the variants that tell them apart.
    pub(super) disputed: Vec<Question>,
    pub(super) variants: Variants,
    pub(super) conflicts: Vec<(ClassId, Conflict)>,
}

/// A choice that holds for every variant of a class.
pub(super) struct Ruling {
    pub(super) class: ClassId,
    pub(super) word: Word,
    pub(super) choice: Choice,
}

/// What all the variants of a class say to one question.
struct Verdict {
    question: Question,
    /// The different choices that they make.
    choices: Vec<Choice>,
    /// The widest that any of them has.
    conflict: Option<Conflict>,
}

/// How far a conflict may be followed into longer words.
#[derive(Clone, Copy)]
struct Reach<'a> {
    tokens: usize,
    most_work: usize,
    limits: &'a Limits,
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
    for &(class, token) in contested {
        classes_by_token.entry(token).or_default().push(class);
    }
    let reach = Reach { tokens: lookahead, most_work: limits.states.saturating_mul(WORK_FOR_EACH_STATE), limits };
    let (mut tracer, mut outcome) = (Tracer::new(nf3), Outcome::default());
    for (&token, classes) in &classes_by_token {
        for verdict in study(&mut tracer, &[token], classes, lookahead > 1, limits)? {
            let mut longer = Vec::new();
            if verdict.conflict.is_some() && lengthen(&mut tracer, &verdict.question, reach, &mut longer)? {
                longer.into_iter().for_each(|verdict| outcome.add(verdict));
            } else {
                outcome.add(verdict);
            }
        }
    }
    outcome.variants = Variants::explore(&mut tracer, &outcome.disputed, limits)?;
    Ok(outcome)
}

impl Outcome {
    fn add(&mut self, Verdict { question, choices, conflict }: Verdict) {
        self.conflicts.extend(conflict.map(|conflict| (question.class, conflict)));
        match choices[..] {
            [] => {}
            [choice] => self.common.push(Ruling { class: question.class, word: question.word, choice }),
            _ => self.disputed.push(question),
        }
    }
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
    let verdict = study(tracer, &[token], &[class], true, limits).ok()?.pop()?;
    if verdict.conflict.is_none() {
        return Some(1);
    }
    let settles = |&tokens: &usize| {
        lengthen(tracer, &verdict.question, Reach { tokens, most_work, limits }, &mut Vec::new()).unwrap_or(false)
    };
    (2..=most).find(settles)
}

/// A verdict on `word` for each of `classes`. Unless it `is_thorough`, a conflict that a shift wins is taken to be
/// real without asking whether any one variant has both sides.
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
        let question = Question { class, word: word.into(), candidates: tracer.candidates(class, word) };
        let (choice, conflict) = settle(bnf, word[0], &Vec::from_iter(question.choices()));
        // A shift of one token is there in every variant. If it beats each reduction, no frontier matters.
        let shift_wins = word.len() == 1 && choice == Some(Choice::Shift) && (conflict.is_none() || !is_thorough);
        if question.candidates.len() < 2 || shift_wins {
            verdicts.push(Verdict { question, choices: Vec::from_iter(choice), conflict });
        } else {
            open.push(question);
        }
    }
    let variants = Variants::explore(tracer, &open, limits)?;
    verdicts.extend(open.into_iter().map(|question| poll(bnf, &variants, question)));
    Ok(verdicts)
}

/// Lets each variant settle the candidates that it has.
fn poll(bnf: &Bnf, variants: &Variants, question: Question) -> Verdict {
    let (mut choices, mut widest) = (Vec::new(), None::<Conflict>);
    for answer in variants.answers(&question) {
        let (choice, conflict) = settle(bnf, question.word[0], &answer.present);
        choices.extend(choice.filter(|choice| !choices.contains(choice)));
        let width = |conflict: &Option<Conflict>| conflict.as_ref().map(|conflict| conflict.choices.len());
        if width(&conflict) >= width(&widest) {
            widest = conflict;
        }
    }
    Verdict { question, choices, conflict: widest }
}

/// Tries every longer word for a question that has a conflict. Says whether they settle it.
fn lengthen(
    tracer: &mut Tracer<'_>,
    question: &Question,
    reach: Reach<'_>,
    settled: &mut Vec<Verdict>,
) -> Result<bool, TooManyStates> {
    let Question { class, word, .. } = question;
    if word.len() >= reach.tokens || word.last() == Some(&TokenId::END) {
        return Ok(false);
    }
    for next in tracer.nf3.nf2.nf1.bnf.terminals.ids() {
        if tracer.work > reach.most_work {
            return Err(TooManyStates);
        }
        let longer = [word, &[next][..]].concat();
        for verdict in study(tracer, &longer, &[*class], true, reach.limits)? {
            if verdict.conflict.is_none() {
                settled.push(verdict);
            } else if !lengthen(tracer, &verdict.question, reach, settled)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
