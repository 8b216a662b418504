//! Finds the rules whose language is regular, so that a scanner can match them at once.

use std::sync::Arc;

use super::ast::Attribute;
use super::levels::Kernel;
use super::priorities::{Child, Member, Rules};
use crate::base::ids::IdVec;
use crate::read::model::RuleId;
use crate::read::scannerless::{Bytes, Lookahead, Regular};

/// Beyond these, a rule is left to the parser.
const MOST_DEPTH: usize = 40;
const MOST_SIZE: usize = 50_000;

#[derive(Clone)]
pub(super) struct Language {
    pub(super) pattern: Arc<Regular>,
    pub(super) except: Option<Arc<Regular>>,
    /// The restrictions of several bytes, which can be checked only where the whole match ends.
    pub(super) long_restrictions: Vec<Lookahead>,
    pub(super) is_nullable: bool,
    /// Whether `prefer` or `avoid` could tell a phrase around it from a rival.
    pub(super) has_preferences: bool,
    size: usize,
    depth: usize,
}

pub(super) struct Languages<'a> {
    kernel: &'a Kernel,
    rules: &'a Rules<'a>,
    /// It is `Some(None)` for a rule that is not regular, or is being studied.
    known: IdVec<RuleId, Option<Option<Language>>>,
}

/// What the parts of one rule add up to.
#[derive(Default)]
struct Totals {
    size: usize,
    depth: usize,
    has_preferences: bool,
}

fn sequence(parts: Vec<Arc<Regular>>) -> Arc<Regular> {
    Arc::new(Regular::Sequence(parts))
}

fn choice(parts: Vec<Arc<Regular>>) -> Arc<Regular> {
    Arc::new(Regular::Choice(parts))
}

impl<'a> Languages<'a> {
    pub(super) fn new(kernel: &'a Kernel, rules: &'a Rules<'a>) -> Self {
        Languages { kernel, rules, known: rules.map(|_| None) }
    }

    pub(super) fn of(&mut self, rule: RuleId) -> Option<Language> {
        self.within(rule, MOST_DEPTH)
    }

    fn within(&mut self, rule: RuleId, depth: usize) -> Option<Language> {
        if self.known[rule].is_none() && depth > 0 {
            self.known[rule] = Some(None);
            self.known[rule] = Some(self.study(rule, depth - 1));
        }
        self.known[rule].clone()?
    }

    /// The rule may recur at the start of its productions or at their end, but not both.
    fn study(&mut self, rule: RuleId, depth: usize) -> Option<Language> {
        let (own, mut totals) = (&self.rules[rule], Totals::default());
        let restrictions = self.kernel.restrictions.get(own.symbol).map_or(&[][..], Vec::as_slice);
        let (short, long_restrictions): (Vec<_>, Vec<_>) =
            restrictions.iter().cloned().partition(|lookahead| lookahead.len() == 1);
        let end = Arc::new(Regular::NotBefore(short.iter().flatten().flat_map(Bytes::iter).collect()));
        let [mut bases, mut suffixes, mut prefixes, mut rejected] = [const { Vec::new() }; 4];
        let mut is_nullable = false;
        for Member { production, children } in &own.members {
            let has = |attribute| production.is_some_and(|production| production.attributes.contains(&attribute));
            let (kind, children) = match &children[..] {
                _ if has(Attribute::Reject) => (&mut rejected, &children[..]),
                [Child::Rule(first), rest @ ..] if *first == rule => (&mut suffixes, rest),
                [rest @ .., Child::Rule(last)] if *last == rule => (&mut prefixes, rest),
                all => (&mut bases, all),
            };
            let is_injection = children.len() == 1;
            let (pattern, may_be_empty) = self.sequence(children, depth, is_injection, &mut totals)?;
            kind.push(pattern);
            is_nullable |= may_be_empty;
            totals.has_preferences |= has(Attribute::Prefer) || has(Attribute::Avoid);
        }
        let is_recursive = !suffixes.is_empty() || !prefixes.is_empty();
        let is_checked_inside =
            is_recursive && !rejected.is_empty() || !suffixes.is_empty() && !long_restrictions.is_empty();
        if !suffixes.is_empty() && !prefixes.is_empty()
            || is_checked_inside
            || totals.size > MOST_SIZE
            || totals.depth >= MOST_DEPTH
        {
            return None;
        }
        let repeat = |parts| Arc::new(Regular::Repeat(parts));
        let pattern = sequence(vec![
            repeat(choice(prefixes)),
            choice(bases),
            Arc::clone(&end),
            repeat(sequence(vec![choice(suffixes), end])),
        ]);
        let (except, Totals { size, depth, has_preferences }) =
            ((!rejected.is_empty()).then(|| choice(rejected)), totals);
        Some(Language { pattern, except, long_restrictions, is_nullable, has_preferences, size, depth: depth + 1 })
    }

    /// Also says whether it may be empty.
    fn sequence(
        &mut self,
        children: &[Child<'_>],
        depth: usize,
        is_injection: bool,
        totals: &mut Totals,
    ) -> Option<(Arc<Regular>, bool)> {
        let (mut parts, mut is_nullable) = (Vec::new(), true);
        for &child in children {
            totals.size += 1;
            parts.push(match child {
                Child::Class(bytes) => {
                    is_nullable = false;
                    Arc::new(Regular::Byte(bytes.clone()))
                }
                Child::Rule(inner) => {
                    let inner = self
                        .within(inner, depth)
                        .filter(|inner| inner.except.is_none() && inner.long_restrictions.is_empty())?;
                    (totals.size, totals.depth) = (totals.size + inner.size, totals.depth.max(inner.depth));
                    totals.has_preferences |= is_injection && inner.has_preferences;
                    is_nullable &= inner.is_nullable;
                    inner.pattern
                }
            });
        }
        Some((sequence(parts), is_nullable))
    }
}
