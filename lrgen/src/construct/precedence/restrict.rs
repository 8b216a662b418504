//! Precedence as tokens that may not follow a production, and tokens that are not shifted at its end.
//!
//! A production that is open on the right is wrong before an operator of a tighter group. If the operator's first
//! token can follow the rule in no other way, that is a follow restriction. A looser operator is wrong inside its
//! right operand; if the parser then has nothing else in mind, that is a blocked shift. Where either "if" fails, this
//! module gives up.

use super::edges::{Edges, Side};
use super::operand_bound;
use crate::base::Few;
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec, id};
use crate::base::limits::Limits;
use crate::construct::nf1::{Nf1, Short};
use crate::construct::nf2::Nf2;
use crate::construct::nf3::Nf3;
use crate::construct::nf3::factor::factor;
use crate::lower::bnf::analysis::{Firsts, NonterminalSet, propagate};
use crate::lower::bnf::{Bnf, NonterminalId, Production, ProductionId, Symbol, TokenSet};
use crate::read::model::{Model, Rule, RuleId};

id!(
    /// The group whose left operand a node is. The number after the last group means that it is nobody's.
    Role
);

struct Operators<'a> {
    bnf: &'a Bnf,
    firsts: &'a Firsts,
    rule: &'a Rule,
    own: NonterminalId,
    edges: Edges,
    /// For each other nonterminal, the roles that the rule has when it is that one's first symbol.
    roles: IdVec<NonterminalId, BitSet<Role>>,
}

/// What is left to prove of a restricted grammar, once it has been factored.
pub(crate) struct Claim<'a>(Vec<(RuleId, Operators<'a>)>);

/// The grammar with the precedence of all `rules`, or the first rule for which this way is not exact.
pub(super) fn restrict<'a>(
    model: &'a Model,
    bnf: &'a Bnf,
    firsts: &'a Firsts,
    rules: &[RuleId],
) -> Result<(Bnf, Claim<'a>), RuleId> {
    let mut restricted = bnf.clone();
    let mut all = Vec::new();
    for &rule in rules {
        let operators = Operators::new(bnf, firsts, &model.rules[rule], Edges::new(bnf, rule)).ok_or(rule)?;
        operators
            .restrict_following(&mut restricted)
            .and_then(|()| operators.block_shifts(&mut restricted))
            .ok_or(rule)?;
        all.push((rule, operators));
    }
    Ok((restricted, Claim(all)))
}

impl Claim<'_> {
    /// Gives the first rule whose blocked shifts would lose a tree.
    pub(crate) fn check(&self, nf3: &Nf3<'_>) -> Result<(), RuleId> {
        let nf1 = &nf3.nf2.nf1;
        for core in nf3.cores.values().filter(|_| !self.0.is_empty()) {
            let members = || core.members.iter().map(|&member| &nf1.auxiliaries[member]);
            for finished in members().filter(|member| matches!(member.body, Short::Finish(_))) {
                let blocker = &nf1.bnf.productions[finished.production];
                if let Some((rule, operators)) =
                    self.0.iter().find(|(_, operators)| operators.own == blocker.lhs && !blocker.blocks.is_empty())
                    && !members().all(|other| {
                        other.production == finished.production && other.position == finished.position
                            || operators.tolerates(blocker, &nf1.bnf.productions[other.production], other.position)
                    })
                {
                    return Err(*rule);
                }
            }
        }
        Ok(())
    }

    /// For a caller that does not factor the grammar itself.
    pub(crate) fn check_alone(&self, restricted: &Bnf, limits: &Limits) -> Result<(), RuleId> {
        if self.0.is_empty() {
            return Ok(());
        }
        // The build proper reports a grammar that is too large.
        factor(&Nf2::new(Nf1::new(restricted)), None, limits).map_or(Ok(()), |(nf3, _)| self.check(&nf3))
    }
}

impl<'a> Operators<'a> {
    fn new(bnf: &'a Bnf, firsts: &'a Firsts, rule: &'a Rule, edges: Edges) -> Option<Self> {
        let own = edges.members.iter().next().filter(|_| edges.members.len() == 1)?;
        let mut roles = bnf.nonterminals.map(|_| BitSet::default());
        let mut flows_to = bnf.nonterminals.map(|_| Few::new());
        for (id, production) in bnf.productions.iter() {
            for (position, symbol) in production.rhs.iter().enumerate() {
                let Some(inner) = symbol.nonterminal().filter(|&inner| inner != own) else { continue };
                if position > 0 || bnf.starts.contains(&id) {
                    roles[inner].insert(Role::new(rule.groups.len()));
                } else if production.lhs == own {
                    roles[inner].insert(Role::new(production.group));
                } else {
                    flows_to[production.lhs].push(inner);
                }
            }
        }
        propagate(&mut roles, &flows_to);
        Some(Operators { bnf, firsts, rule, own, edges, roles })
    }

    fn free(&self) -> Role {
        Role::new(self.rule.groups.len())
    }

    fn own_productions(&self) -> impl Iterator<Item = (ProductionId, &'a Production)> {
        self.bnf.productions_of(self.own)
    }

    /// The roles that a node of the rule may have when it ends the symbol at `position`. More than the true ones
    /// only make this module give up sooner.
    fn roles_at(&self, production: &Production, position: usize, may_be_just_own: &NonterminalSet) -> BitSet<Role> {
        let inner = production.rhs[position].nonterminal();
        let mut roles = BitSet::default();
        if position == 0 && inner.is_some_and(|inner| may_be_just_own.contains(inner)) {
            roles = if production.lhs == self.own {
                [Role::new(production.group)].into_iter().collect()
            } else {
                self.roles[production.lhs].clone()
            };
        }
        if roles.is_empty() || inner != Some(self.own) {
            roles.insert(self.free());
        }
        roles
    }

    /// For each role, the tokens that can follow a node of the rule which is on the right edge of a node in that role.
    fn following(&self) -> IdVec<Role, TokenSet> {
        let bnf = self.bnf;
        let mut may_be_just_own = NonterminalSet::from_iter([self.own]);
        let passes_on = |production: &&Production, found: &NonterminalSet| {
            Side::Left.of(production).is_some_and(|first| found.contains(first))
                && self.firsts.of(&production.rhs[1..]).1
        };
        while bnf
            .productions
            .values()
            .any(|production| passes_on(&production, &may_be_just_own) && may_be_just_own.insert(production.lhs))
        {
        }

        let mut any_role = bnf.nonterminals.map(|_| TokenSet::default());
        let mut by_role = IdVec::<Role, _>::filled(self.free().index() + 1, TokenSet::default());
        let ends_with_own = |inner: NonterminalId| self.edges.reaches(inner, Side::Right);
        let mut along_any = bnf.nonterminals.map(|_| Few::new());
        let mut past_empty = Vec::new();
        for production in bnf.productions.values() {
            for (position, symbol) in production.rhs.iter().enumerate() {
                let Symbol::Nonterminal(inner) = *symbol else { continue };
                let (tokens, is_nullable) = self.firsts.of(&production.rhs[position + 1..]);
                any_role[inner].add_all(&tokens);
                along_any[production.lhs].extend(is_nullable.then_some(inner));
                if !ends_with_own(inner) {
                    continue;
                }
                for role in self.roles_at(production, position, &may_be_just_own).iter() {
                    by_role[role].add_all(&tokens);
                }
                if is_nullable && position + 1 < production.rhs.len() {
                    past_empty.push((production, position));
                }
            }
        }
        propagate(&mut any_role, &along_any);
        // An empty last child ends the right edge, so what follows the parent has no hold on the child before it.
        for (production, position) in past_empty {
            for role in self.roles_at(production, position, &may_be_just_own).iter().chain([self.free()]) {
                by_role[role].add_all(&any_role[production.lhs]);
            }
        }
        by_role
    }

    fn restrict_following(&self, restricted: &mut Bnf) -> Option<()> {
        let following = self.following();
        for (id, production) in
            self.own_productions().filter(|(_, production)| self.edges.may_be_open(production, Side::Right))
        {
            let (mut allowed, mut forbidden) = (TokenSet::default(), TokenSet::default());
            for (role, tokens) in following.iter() {
                let allows =
                    role == self.free() || production.group < operand_bound(self.rule, role.index(), Side::Left);
                if allows { &mut allowed } else { &mut forbidden }.add_all(tokens);
            }
            let forbidden = forbidden.difference(&production.not_before);
            if forbidden.intersects(&allowed)
                || !forbidden.is_empty() && !self.edges.is_always_open_on_right(production)
            {
                return None;
            }
            restricted.productions[id].not_before.add_all(&forbidden);
        }
        Some(())
    }

    fn forbids(&self, outer: &Production, inner: &Production) -> bool {
        let is_too_loose = inner.group >= operand_bound(self.rule, outer.group, Side::Right);
        inner.lhs == self.own && is_too_loose && self.edges.may_be_open(inner, Side::Left)
    }

    fn block_shifts(&self, restricted: &mut Bnf) -> Option<()> {
        for (id, outer) in
            self.own_productions().filter(|(_, production)| self.edges.may_be_open(production, Side::Right))
        {
            for (_, inner) in self.own_productions().filter(|(_, inner)| self.forbids(outer, inner)) {
                let is_direct = Side::Right.of(outer) == Some(self.own) && Side::Left.of(inner) == Some(self.own);
                let next = *inner.rhs.get(1).filter(|&&next| is_direct && self.starts_with_a_shift(next))?;
                restricted.productions[id].blocks.add_all(&self.firsts.of(&[next]).0);
            }
        }
        Some(())
    }

    /// Whether the parser's first move in `symbol` is always a shift, never an empty reduction.
    fn starts_with_a_shift(&self, symbol: Symbol) -> bool {
        let (mut seen, mut pending) = (NonterminalSet::default(), Vec::from_iter(symbol.nonterminal()));
        while let Some(nonterminal) = pending.pop() {
            for (_, production) in self.bnf.productions_of(nonterminal) {
                if production.rhs.is_empty() {
                    return false;
                }
                pending.extend(Side::Left.of(production).filter(|&first| seen.insert(first)));
            }
        }
        true
    }

    /// Whether `other`, seen up to `position`, can share a core with the end of `blocker` and lose no tree by it.
    fn tolerates(&self, blocker: &Production, other: &Production, position: usize) -> bool {
        if position == other.rhs.len() && other.lhs == self.own {
            return other.blocks == blocker.blocks;
        }
        let is_operator = position == 1
            && (other.lhs == self.own
                || !self.roles[other.lhs].is_empty() && !self.roles[other.lhs].contains(self.free()));
        let (tokens, is_nullable) = self.firsts.of(&other.rhs[position..]);
        is_operator && !is_nullable && (self.forbids(blocker, other) || !tokens.intersects(&blocker.blocks))
    }
}
