//! Precedence by copying: each nonterminal gets a copy for each set of bounds that its edges can inherit.
//! This is Aasa's attribute grammar for precedence, written out. Copies that derive the same trees are then joined.

use super::edges::{Edges, Side};
use super::operand_bound;
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::Id;
use crate::base::limits::{Limit, Limits};
use crate::base::{OrderedMap, partition};
use crate::lower::bnf::{Bnf, NonterminalId, Production, ProductionId, Symbol};
use crate::read::model::{Model, Rule, RuleId};

/// What one edge of a tree must be like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Bound {
    /// It holds no node of the rule.
    Closed,
    /// Nodes of the rule that are open on this edge are of groups below `along`. So are those on the other edge of
    /// the nearest such node, below `across`.
    Below { along: usize, across: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Copy {
    Bounded(NonterminalId, [Bound; 2]),
    /// The productions that no bound affects, which all copies of a nonterminal share.
    Unaffected(NonterminalId),
}

struct Copier<'a> {
    old: &'a Bnf,
    new: Bnf,
    rule: &'a Rule,
    edges: Edges,
    /// A general parser compares the readings of one nonterminal, so there each copy has all its own.
    shares_unaffected: bool,
    copies: OrderedMap<Copy, NonterminalId>,
    /// For each new nonterminal, the old one that it is a copy of.
    originals: Vec<NonterminalId>,
}

pub(crate) fn copy(model: &Model, id: RuleId, old: &Bnf, limits: &Limits) -> Result<Bnf, Diagnostic> {
    let rule = &model.rules[id];
    let mut new = old.clone();
    new.select([]);
    let originals = old.nonterminals.ids().collect();
    let mut copier = Copier {
        old,
        new,
        rule,
        edges: Edges::new(old, id),
        shares_unaffected: !model.is_general(),
        copies: OrderedMap::default(),
        originals,
    };
    let free = [copier.free(); 2];
    for &start in &old.starts {
        let production = copier.add(old.productions[start].lhs, start, free);
        copier.new.starts.push(production);
    }
    let mut next = 0;
    while let Some((&copy, &lhs)) = copier.copies.get_index(next) {
        copier.fill(copy, lhs);
        next += 1;
        if copier.new.productions.len() * 4 > limits.expansion {
            let message =
                format!("the precedence of `{}` takes the rules over {}", rule.name, limits.exceeded(Limit::Expansion));
            return Err(Diagnostic::error(rule.span, message));
        }
    }
    let Copier { mut new, originals, .. } = copier;
    new.remove_useless();
    if new.starts.len() < old.starts.len() {
        return Err(Diagnostic::error(rule.span, format!("the precedence of `{}` leaves no tree at all", rule.name)));
    }
    join_equal(&mut new, &originals);
    Ok(new)
}

impl Copier<'_> {
    fn free(&self) -> Bound {
        Bound::Below { along: self.rule.groups.len(), across: self.rule.groups.len() }
    }

    fn nonterminal(&mut self, copy: Copy) -> NonterminalId {
        let free = [self.free(); 2];
        *self.copies.entry(copy).or_insert_with(|| match copy {
            Copy::Bounded(original, bounds) if bounds == free => original,
            Copy::Bounded(original, _) | Copy::Unaffected(original) => {
                self.originals.push(original);
                let old = &self.old.nonterminals[original];
                self.new.add_nonterminal(old.name.clone(), old.rule.filter(|_| matches!(copy, Copy::Bounded(..))))
            }
        })
    }

    fn bounded(&mut self, original: NonterminalId, [left, right]: [Bound; 2]) -> NonterminalId {
        let most = self.rule.groups.len();
        let bounds = match (left, right) {
            // This is the nearest node on both edges, so each `across` now bounds the other edge.
            (Bound::Below { along: left, across: to_right }, Bound::Below { along: right, across: to_left })
                if self.edges.members.contains(original) =>
            {
                [left.min(to_left), right.min(to_right)].map(|along| Bound::Below { along, across: most })
            }
            _ => [(left, Side::Left), (right, Side::Right)]
                .map(|(bound, side)| if self.edges.reaches(original, side) { bound } else { self.free() }),
        };
        self.nonterminal(Copy::Bounded(original, bounds))
    }

    fn is_affected(&self, production: &Production) -> bool {
        !self.shares_unaffected
            || self.edges.may_be_open(production, Side::Left)
            || self.edges.may_be_open(production, Side::Right)
    }

    fn fill(&mut self, copy: Copy, lhs: NonterminalId) {
        let old = self.old;
        let (Copy::Bounded(original, _) | Copy::Unaffected(original)) = copy;
        let (affected, unaffected): (Vec<_>, Vec<_>) =
            old.productions_of(original).partition(|(_, production)| self.is_affected(production));
        let is_member = self.edges.members.contains(original);
        let Copy::Bounded(_, bounds) = copy else {
            unaffected.into_iter().for_each(|(id, _)| _ = self.add(lhs, id, [self.free(); 2]));
            return;
        };
        if is_member && bounds.contains(&Bound::Closed) {
            return;
        }
        // Another rule's groups must stay with that rule, and one that is never copied needs no sharing.
        if is_member && let Some((_, first)) = unaffected.first() {
            let shared = Symbol::Nonterminal(self.nonterminal(Copy::Unaffected(original)));
            self.new.add_production(Production::new(lhs, vec![shared], first.span));
        } else {
            unaffected.into_iter().for_each(|(id, _)| _ = self.add(lhs, id, bounds));
        }
        for (id, production) in affected {
            let inherit = |(bound, side): (Bound, Side)| match bound {
                Bound::Below { along, .. } if is_member && production.group >= along => Bound::Closed,
                Bound::Below { along, .. } if is_member => {
                    Bound::Below { along, across: operand_bound(self.rule, production.group, side) }
                }
                _ => bound,
            };
            let bounds = [(bounds[0], Side::Left), (bounds[1], Side::Right)].map(inherit);
            self.add(lhs, id, bounds);
        }
    }

    /// Copies a production, with `bounds` for its first and its last symbol.
    fn add(&mut self, lhs: NonterminalId, id: ProductionId, [left, right]: [Bound; 2]) -> ProductionId {
        let (old, free) = (&self.old.productions[id], self.free());
        let copy = |(position, symbol): (usize, &Symbol)| match *symbol {
            Symbol::Nonterminal(inner) => {
                let bounds =
                    [if position == 0 { left } else { free }, if position + 1 == old.rhs.len() { right } else { free }];
                Symbol::Nonterminal(self.bounded(inner, bounds))
            }
            token => token,
        };
        let rhs = old.rhs.iter().enumerate().map(copy).collect();
        self.new.add_production(Production { lhs, rhs, ..old.clone() })
    }
}

/// Bounds that forbid nothing more give equal copies. Keeping both would make the parser choose between them.
fn join_equal(bnf: &mut Bnf, originals: &[NonterminalId]) {
    let blocks = partition::refine(originals.len(), usize::MAX, |index, blocks| {
        let block = |symbol: &Symbol| symbol.nonterminal().map(|inner| blocks[inner.index()]);
        let productions = bnf.productions_of(NonterminalId::new(index));
        let shapes = productions
            .map(|(_, production)| (production.number, production.rhs.iter().map(block).collect::<Vec<_>>()));
        (originals[index], shapes.collect::<Vec<_>>())
    });
    let mut first_of_block = vec![None; originals.len()];
    let leaders: Vec<NonterminalId> =
        bnf.nonterminals.ids().map(|id| *first_of_block[blocks[id.index()]].get_or_insert(id)).collect();
    for symbol in bnf.productions.values_mut().flat_map(|production| &mut production.rhs) {
        if let Symbol::Nonterminal(inner) = symbol {
            *inner = leaders[inner.index()];
        }
    }
    bnf.remove_useless();
}
