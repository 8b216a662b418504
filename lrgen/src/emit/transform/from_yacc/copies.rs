//! Joins the contexts of each nonterminal into as few copies as it can find: one, wherever restrictions suffice.
//!
//! Contexts can share a copy if they use the same productions over the same copies, and none must reduce before a
//! token that another must not. All start together, and are parted until that holds.

use super::contexts::{ContextId, Contexts, Origin, Part, Queue, Use};
use super::follow::Follows;
use super::groups::Grouped;
use crate::base::OrderedMap;
use crate::base::ids::{IdVec, id};
use crate::construct::precedence::edges::Side;
use crate::lower::bnf::{NonterminalId, TokenSet, analysis};

id!(CopyId);

pub(super) struct Copies<'a> {
    /// The nonterminal and the alternatives of each. The first copy of a start symbol has its root.
    pub(super) all: IdVec<CopyId, (NonterminalId, Vec<Choice<'a>>)>,
    pub(super) of_context: IdVec<ContextId, CopyId>,
}

/// A use, and what the parser does before the tokens on which its production loses somewhere.
#[derive(Clone)]
pub(super) struct Choice<'a> {
    pub(super) used: &'a Use<'a>,
    pub(super) barred: TokenSet,
    allowed: TokenSet,
    /// Whether it has a left operand, so that groups may be what keeps it out of some contexts.
    is_operator: bool,
}

/// Some contexts, and all that they choose.
#[derive(Default)]
struct Union<'a> {
    members: Vec<ContextId>,
    choices: OrderedMap<Origin, Choice<'a>>,
    /// How many of those every member must have.
    required: usize,
}

/// Unless it `may_copy`, each nonterminal stays whole, with the restrictions that all its contexts agree on.
pub(super) fn make<'a>(contexts: &'a Contexts<'a>, follows: &Follows, grouped: &Grouped, may_copy: bool) -> Copies<'a> {
    let (bnf, choices) = (contexts.bnf, choices(contexts, follows, grouped));
    let mut members: IdVec<CopyId, Vec<ContextId>> = bnf.nonterminals.map(|_| Vec::new()).into_values().collect();
    let mut of_context = contexts.all.map(|context| CopyId(context.nonterminal.0));
    contexts.all.ids().filter(|&id| !choices[id].is_empty()).for_each(|id| members[of_context[id]].push(id));
    let mut originals: IdVec<CopyId, NonterminalId> = bnf.nonterminals.ids().collect();
    let mut copies_of: IdVec<NonterminalId, _> = bnf.nonterminals.ids().map(|id| vec![CopyId(id.0)]).collect();

    let (users, mut queue) = (analysis::uses(bnf), Queue::of(bnf.nonterminals.ids().rev().filter(|_| may_copy)));
    while let Some(nonterminal) = queue.pop() {
        for copy in copies_of[nonterminal].clone() {
            let mut unions = gather(&members[copy], &choices, &of_context).into_iter();
            members[copy] = unions.next().unwrap_or_default().members;
            for union in unions {
                let new = originals.push(nonterminal);
                union.members.iter().for_each(|&member| of_context[member] = new);
                members.push(union.members);
                copies_of[nonterminal].push(new);
                users[nonterminal].iter().for_each(|&user| queue.push(bnf.productions[user].lhs));
            }
        }
    }

    let finish = |(copy, members): (CopyId, &Vec<ContextId>)| {
        let mut union = Union::default();
        members.iter().for_each(|&member| union.add(member, &choices[member]));
        union.choices.sort_unstable_keys();
        let agreed = |choice: Choice<'a>| Choice { barred: choice.barred.difference(&choice.allowed), ..choice };
        (originals[copy], union.choices.into_values().map(agreed).collect())
    };
    Copies { all: members.iter().map(finish).collect(), of_context }
}

fn choices<'a>(contexts: &'a Contexts<'a>, follows: &Follows, grouped: &Grouped) -> IdVec<ContextId, Vec<Choice<'a>>> {
    let productions = &contexts.bnf.productions;
    let implied: IdVec<_, TokenSet> = (productions.iter())
        .map(|(id, production)| grouped.get(&production.lhs).map(|own| own.implied_restriction(id)).unwrap_or_default())
        .collect();
    let mut disputed = productions.map(|_| TokenSet::default());
    for (id, context) in contexts.all.iter() {
        for used in &context.uses {
            let production = used.origin.production;
            disputed[production].add_except(&follows[id].difference(used.chosen), &implied[production]);
        }
    }
    let choice = |follow: &TokenSet, used: &'a Use<'a>| {
        let production = used.origin.production;
        let tokens = follow.intersection(&disputed[production]);
        let is_operator = Side::Left.of(&productions[production]).is_some_and(|first| grouped.contains_key(&first));
        Choice { used, barred: tokens.difference(used.chosen), allowed: tokens.intersection(used.chosen), is_operator }
    };
    contexts
        .all
        .iter()
        .map(|(id, context)| context.uses.iter().map(|used| choice(&follows[id], used)).collect())
        .collect()
}

/// Puts each context in the first union that admits it.
fn gather<'a>(
    members: &[ContextId],
    choices: &IdVec<ContextId, Vec<Choice<'a>>>,
    of_context: &IdVec<ContextId, CopyId>,
) -> Vec<Union<'a>> {
    let mut unions: Vec<Union<'a>> = Vec::new();
    for &member in members {
        let index = unions.iter().position(|union| union.admits(&choices[member], of_context)).unwrap_or_else(|| {
            unions.push(Union::default());
            unions.len() - 1
        });
        unions[index].add(member, &choices[member]);
    }
    unions
}

fn required(choices: &[Choice<'_>]) -> usize {
    choices.iter().filter(|choice| !choice.is_operator).count()
}

impl<'a> Union<'a> {
    fn admits(&self, choices: &[Choice<'a>], of_context: &IdVec<ContextId, CopyId>) -> bool {
        let is_same = |parts: (&Part, &Part)| match parts {
            (&Part::Phrase(one), &Part::Phrase(other)) => of_context[one] == of_context[other],
            (one, other) => one == other,
        };
        let agrees = |choice: &Choice<'a>| match self.choices.get(&choice.used.origin) {
            Some(own) => {
                own.used.parts.iter().zip(&choice.used.parts).all(is_same)
                    && !own.barred.intersects(&choice.allowed)
                    && !own.allowed.intersects(&choice.barred)
            }
            None => choice.is_operator,
        };
        self.required == required(choices) && choices.iter().all(agrees)
    }

    fn add(&mut self, member: ContextId, choices: &[Choice<'a>]) {
        self.members.push(member);
        self.required = required(choices);
        for choice in choices {
            let own = self.choices.entry(choice.used.origin).or_insert_with(|| choice.clone());
            own.barred.add_all(&choice.barred);
            own.allowed.add_all(&choice.allowed);
        }
    }
}
