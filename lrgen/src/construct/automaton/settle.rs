//! Chooses among the candidates for a token exactly as Bison does. All constructions share this.

use std::cmp::Ordering;

use crate::lower::bnf::{Bnf, ProductionId, TokenSet};
use crate::read::model::{Associativity, TokenId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Choice {
    Shift,
    Reduce(ProductionId),
    Refuse,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Decision {
    Now(Choice),
    /// By the next token. One that is not listed is an error. The sets are in the order of their first members, and
    /// those of classes with one core are equal or disjoint.
    Later(Vec<(TokenSet, Decision)>),
}

/// Candidates that precedence did not separate, the default winner first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub(crate) token: TokenId,
    pub(crate) choices: Vec<Choice>,
    /// Those that are in a conflict on this token only in other contexts that the state serves.
    pub(crate) elsewhere: Vec<Choice>,
}

impl Conflict {
    pub(crate) fn is_shift_reduce(&self) -> bool {
        self.choices[0] == Choice::Shift
    }

    pub(crate) fn all_choices(&self) -> impl Iterator<Item = Choice> {
        self.choices.iter().chain(&self.elsewhere).copied()
    }

    pub(crate) fn reductions(&self) -> impl Iterator<Item = ProductionId> {
        self.choices
            .iter()
            .filter_map(|choice| if let Choice::Reduce(production) = choice { Some(*production) } else { None })
    }
}

impl Decision {
    pub(crate) const REFUSE: Decision = Decision::Now(Choice::Refuse);

    /// Makes `choice` the answer when `later` follows.
    pub(crate) fn set(&mut self, later: &[TokenSet], choice: Choice) {
        let Some((next, rest)) = later.split_first() else { return *self = Decision::Now(choice) };
        let mut branches = if let Decision::Later(branches) = self { std::mem::take(branches) } else { Vec::new() };
        let index = find_branch(&branches, next).unwrap_or_else(|index| {
            branches.insert(index, (next.clone(), Decision::REFUSE));
            index
        });
        branches[index].1.set(rest, choice);
        *self = Decision::Later(branches);
    }

    /// What makes the choices of both, if they agree wherever both have one.
    pub(crate) fn merged(&self, other: &Decision) -> Option<Decision> {
        let (Decision::Later(own), Decision::Later(others)) = (self, other) else {
            return (self == other).then(|| self.clone());
        };
        let mut branches = own.clone();
        for (tokens, branch) in others {
            match find_branch(&branches, tokens) {
                Ok(index) => branches[index].1 = branches[index].1.merged(branch)?,
                Err(index) => branches.insert(index, (tokens.clone(), branch.clone())),
            }
        }
        Some(Decision::Later(branches))
    }

    /// Looks no further ahead where every branch agrees.
    pub(crate) fn simplify(&mut self) {
        let Decision::Later(branches) = self else { return };
        branches.iter_mut().for_each(|(_, branch)| branch.simplify());
        if let Some(&(_, Decision::Now(choice))) = branches.first()
            && branches.iter().all(|(_, branch)| *branch == Decision::Now(choice))
        {
            *self = Decision::Now(choice);
        }
    }

    pub(crate) fn can_choose(&self, choice: Choice) -> bool {
        match self {
            Decision::Now(only) => *only == choice,
            Decision::Later(branches) => branches.iter().any(|(_, branch)| branch.can_choose(choice)),
        }
    }
}

fn find_branch(branches: &[(TokenSet, Decision)], tokens: &TokenSet) -> Result<usize, usize> {
    branches.binary_search_by_key(&tokens.iter().next(), |(own, _)| own.iter().next())
}

/// The tokens that have more than one candidate.
pub(crate) fn contested(shifts: impl Iterator<Item = TokenId>, reductions: &[(ProductionId, TokenSet)]) -> TokenSet {
    let (mut seen, mut contested) = (TokenSet::default(), TokenSet::default());
    for (_, tokens) in reductions {
        contested.add_common(&seen, tokens);
        seen.add_all(tokens);
    }
    if !seen.is_empty() {
        contested.extend(shifts.filter(|&token| seen.contains(token)));
    }
    contested
}

/// `candidates` are in order: any shift, then the reductions. Without precedence, the first wins.
pub(crate) fn settle(bnf: &Bnf, token: TokenId, candidates: &[Choice]) -> (Option<Choice>, Option<Conflict>) {
    let mut shifts = candidates.first() == Some(&Choice::Shift);
    let (mut refuses, mut choices) = (false, Vec::new());
    for &candidate in candidates {
        let Choice::Reduce(production) = candidate else { continue };
        let mut reduces = true;
        if let (true, Some(precedence), Some(level)) =
            (shifts, bnf.terminals[token].precedence, bnf.productions[production].level)
        {
            (shifts, reduces) = match (precedence.level.cmp(&level), precedence.associativity) {
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => (false, true),
                (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => (true, false),
                (Ordering::Equal, Associativity::Neither) => (false, false),
                (Ordering::Equal, Associativity::Unstated) => (true, true),
            };
            refuses = !shifts && !reduces;
        }
        choices.extend(reduces.then_some(candidate));
    }
    if shifts {
        choices.insert(0, Choice::Shift);
    }
    let choice = if refuses { Some(Choice::Refuse) } else { choices.first().copied() };
    (choice, (choices.len() > 1).then_some(Conflict { token, choices, elsewhere: Vec::new() }))
}
