//! Finds out, for each class and token with several candidates, what canonical LR would do in each of its states.
//!
//! Tokens do not affect each other, so each is studied alone, on a small factoring of its own. Nearly always every
//! variant that has a candidate makes the same choice, and the token needs no split.

use super::alike::Likeness;
use super::facts::Tracer;
use super::stacks::{NodeId, Stacks};
use super::variants::{Lookahead, Question, Variants};
use super::{ClassId, Nf3};
use crate::base::limits::{Limit, Limits};
use crate::base::{Few, OrderedMap, OrderedSet};
use crate::construct::automaton::{Choice, Conflict, OverLimit, contested, settle};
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
    pub(super) tokens: Lookahead,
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

/// Words of a large grammar take more work each, so they are bounded by this too.
const WORK_FOR_EACH_WORD: usize = 2000;

/// Follows conflicts into longer words.
pub(crate) struct Lengthener<'a> {
    pub(crate) tracer: Tracer<'a>,
    /// They are made for the first conflict, so that other grammars pay nothing.
    tools: Option<(Stacks<'a>, Likeness<'a>)>,
    /// How many more words may be studied.
    words_left: usize,
    most_work: usize,
    limits: &'a Limits,
}

/// Each class and token for which the merged frontiers give several candidates.
pub(super) fn contested_tokens(nf3: &Nf3<'_>) -> Vec<(ClassId, TokenId)> {
    let mut all = Vec::new();
    for class in nf3.classes.ids().filter(|&class| !nf3.core(class).finishes.is_empty()) {
        let shifts = nf3.core(class).leads.iter().filter_map(|lead| lead.token());
        all.extend(contested(shifts, &nf3.finishes(class).collect::<Few<_>>()).iter().map(|token| (class, token)));
    }
    all
}

pub(super) fn decide(
    nf3: &Nf3<'_>,
    contested: &[(ClassId, TokenId)],
    lookahead: usize,
    limits: &Limits,
) -> Result<Outcome, OverLimit> {
    if contested.is_empty() {
        return Ok(Outcome::default());
    }
    let mut classes_by_token: OrderedMap<TokenId, Vec<ClassId>> = OrderedMap::default();
    for &(class, token) in contested {
        classes_by_token.entry(token).or_default().push(class);
    }
    let (mut lengthener, mut outcome) = (Lengthener::new(nf3, limits), Outcome::default());
    let mut classes = Vec::from_iter(contested.iter().map(|&(class, _)| class));
    classes.dedup();
    lengthener.tracer.expect_questions(&classes);
    for (&token, classes) in &classes_by_token {
        for verdict in study(&mut lengthener.tracer, &one_token(token), classes, lookahead > 1, limits)? {
            let longer =
                if verdict.conflict.is_some() { lengthener.settle(&verdict.question, lookahead)? } else { None };
            longer.unwrap_or_else(|| vec![verdict]).into_iter().for_each(|verdict| outcome.add(verdict));
        }
    }
    outcome.variants = Variants::explore(&mut lengthener.tracer, &outcome.disputed, limits)?;
    Ok(outcome)
}

fn one_token(token: TokenId) -> Lookahead {
    Lookahead { first: token, later: Vec::new() }
}

impl Outcome {
    fn add(&mut self, Verdict { question, choices, conflict }: Verdict) {
        self.conflicts.extend(conflict.map(|conflict| (question.class, conflict)));
        match choices[..] {
            [] => {}
            [choice] => self.common.push(Ruling { class: question.class, tokens: question.tokens, choice }),
            _ => self.disputed.push(question),
        }
    }
}

/// A verdict on `tokens` for each of `classes`. Unless it `is_thorough`, a conflict that a shift wins is taken to be
/// real without asking whether any one variant has both sides.
fn study(
    tracer: &mut Tracer<'_>,
    tokens: &Lookahead,
    classes: &[ClassId],
    is_thorough: bool,
    limits: &Limits,
) -> Result<Vec<Verdict>, OverLimit> {
    let (bnf, word) = (tracer.nf3.nf2.nf1.bnf, tokens.sample());
    let (mut verdicts, mut open) = (Vec::new(), Vec::new());
    for &class in classes {
        let question = Question { class, tokens: tokens.clone(), candidates: tracer.candidates(class, &word) };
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
    let (mut choices, mut widest, mut rivals) = (Vec::new(), None::<Conflict>, OrderedSet::default());
    for answer in variants.answers(&question) {
        let (choice, conflict) = settle(bnf, question.tokens.first, &answer.present);
        choices.extend(choice.filter(|choice| !choices.contains(choice)));
        rivals.extend(conflict.iter().flat_map(Conflict::all_choices));
        let width = |conflict: &Option<Conflict>| conflict.as_ref().map(|conflict| conflict.choices.len());
        if width(&conflict) >= width(&widest) {
            widest = conflict;
        }
    }
    if let Some(widest) = &mut widest {
        widest.elsewhere = rivals.into_iter().filter(|rival| !widest.choices.contains(rival)).collect();
    }
    Verdict { question, choices, conflict: widest }
}

impl<'a> Lengthener<'a> {
    pub(crate) fn new(nf3: &'a Nf3<'a>, limits: &'a Limits) -> Self {
        let most_work = limits.lookahead_words.saturating_mul(WORK_FOR_EACH_WORD);
        Lengthener { tracer: Tracer::new(nf3), tools: None, words_left: limits.lookahead_words, most_work, limits }
    }

    /// The fewest tokens, up to `most`, that decide on `token` in every variant of `class`. It gives up when the
    /// tracer's count of work passes `most_work`.
    pub(crate) fn tokens_needed(
        &mut self,
        class: ClassId,
        token: TokenId,
        most: usize,
        most_work: usize,
    ) -> Option<usize> {
        if self.tracer.work >= most_work {
            return None;
        }
        let verdict = study(&mut self.tracer, &one_token(token), &[class], true, self.limits).ok()?.pop()?;
        if verdict.conflict.is_none() {
            return Some(1);
        }
        (self.words_left, self.most_work) = (self.limits.lookahead_words, most_work);
        (2..=most).find(|&tokens| matches!(self.settle(&verdict.question, tokens), Ok(Some(_))))
    }

    /// The verdicts on words of up to `most` tokens, if they leave nothing of the conflict that `question` has.
    fn settle(&mut self, question: &Question, most: usize) -> Result<Option<Vec<Verdict>>, OverLimit> {
        if most == 1 {
            return Ok(None);
        }
        let Tracer { nf3, predecessors, .. } = &self.tracer;
        let tools = self.tools.take();
        let (mut stacks, mut likeness) =
            tools.unwrap_or_else(|| (Stacks::of_any_input(nf3, predecessors), Likeness::new(nf3)));
        let mut verdicts = Vec::new();
        let is_settled = stacks.briefly(|stacks| {
            let tops = stacks.reduce(&[NodeId(question.class.0)], Some(question.tokens.first), &|_| true);
            self.lengthen(question, &tops, most, (stacks, &mut likeness), &mut verdicts)
        });
        self.tools = Some((stacks, likeness));
        Ok(is_settled?.then_some(verdicts))
    }

    /// `tops` are the stacks that are about to shift the question's last token.
    fn lengthen(
        &mut self,
        question: &Question,
        tops: &[NodeId],
        most: usize,
        (stacks, likeness): (&mut Stacks<'a>, &mut Likeness<'a>),
        verdicts: &mut Vec<Verdict>,
    ) -> Result<bool, OverLimit> {
        let word = question.tokens.sample();
        let last = word[word.len() - 1];
        if word.len() >= most || last == TokenId::END {
            return Ok(false);
        }
        let shifted = stacks.shift(tops, last);
        let tops = stacks.reduce(&shifted, None, &|_| true);
        let classes: OrderedSet<ClassId> = tops.iter().map(|&top| stacks.class(top)).collect();
        self.tracer.work += std::mem::take(&mut stacks.work);
        for next in likeness.next_tokens(&classes, &mut self.tracer.work) {
            self.spend_a_word()?;
            for verdict in study(&mut self.tracer, &question.tokens.then(next), &[question.class], true, self.limits)? {
                if verdict.conflict.is_none() {
                    verdicts.push(verdict);
                } else if !stacks
                    .briefly(|stacks| self.lengthen(&verdict.question, &tops, most, (stacks, likeness), verdicts))?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn spend_a_word(&mut self) -> Result<(), OverLimit> {
        let left = self.words_left.checked_sub(1).filter(|_| self.tracer.work <= self.most_work);
        self.words_left = left.ok_or(OverLimit(Limit::LookaheadWords))?;
        Ok(())
    }
}
