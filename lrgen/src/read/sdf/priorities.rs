//! Compiles priorities into the rules.
//!
//! A priority forbids a production as a child of another, directly or through injections. So a symbol gets a *variant*
//! for each set of productions that some place forbids. Productions that are in the same variants form a *bundle*, which
//! those variants share through one unit production each. No state then has a goto for a forbidden child.

use super::ast::{Associativity, Attribute, Form, Group, Production, Symbol};
use super::levels::Kernel;
use crate::base::bits::BitSet;
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::{Id, IdVec, id};
use crate::base::limits::{Limit, Limits};
use crate::base::{OrderedMap, OrderedSet};
use crate::read::model::RuleId;
use crate::read::scannerless::Bytes;

id!(
    /// An index among the kernel's productions.
    ProductionId
);

type Forbidden = BitSet<ProductionId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Child<'a> {
    Rule(RuleId),
    Class(&'a Bytes),
}

#[derive(Clone)]
pub(super) struct Member<'a> {
    /// `None` for the step from a variant to a bundle.
    pub(super) production: Option<&'a Production>,
    pub(super) children: Vec<Child<'a>>,
}

/// The first rule of each symbol is the one that forbids nothing.
pub(super) struct Rule<'a> {
    pub(super) symbol: &'a Symbol,
    pub(super) members: Vec<Member<'a>>,
}

pub(super) type Rules<'a> = IdVec<RuleId, Rule<'a>>;

struct Variants<'a> {
    kernel: &'a Kernel,
    /// By a production and the index of an argument.
    forbidden: OrderedMap<(ProductionId, usize), Forbidden>,
    by_result: OrderedMap<&'a Symbol, Vec<ProductionId>>,
    /// For a symbol: its productions, and those of what it injects.
    below: OrderedMap<&'a Symbol, Forbidden>,
    known: OrderedSet<(&'a Symbol, Forbidden)>,
}

pub(super) fn apply<'a>(kernel: &'a Kernel, limits: &Limits) -> Result<Rules<'a>, Diagnostic> {
    let mut variants = Variants {
        kernel,
        forbidden: relation(kernel),
        by_result: OrderedMap::default(),
        below: OrderedMap::default(),
        known: OrderedSet::default(),
    };
    for (index, production) in kernel.productions.values().enumerate() {
        variants.by_result.entry(&production.result).or_default().push(ProductionId::new(index));
        for symbol in production.symbols.iter().chain([&production.result]) {
            variants.child(symbol, &Forbidden::default());
        }
    }
    let (mut members, mut size) = (IdVec::<RuleId, Vec<_>>::default(), 0);
    while let Some((symbol, forbidden)) = variants.known.get_index(members.len()).cloned() {
        let own = variants.by_result.get(symbol).cloned().unwrap_or_default();
        let allowed: Vec<_> = own
            .into_iter()
            .filter(|&id| !forbidden.contains(id))
            .map(|id| (id, variants.children(id, &forbidden)))
            .collect();
        size += allowed.iter().map(|(_, children)| 1 + children.len()).sum::<usize>();
        if let Some((id, _)) = allowed.first().filter(|_| size > limits.expansion) {
            let message = format!("with its priorities, the grammar is over {}", limits.exceeded(Limit::Expansion));
            return Err(Diagnostic::error(kernel.productions[id.index()].span, message));
        }
        members.push(allowed);
    }
    Ok(variants.bundle(members))
}

impl<'a> Variants<'a> {
    /// The child of an injection that the author wrote.
    fn injected(&self, id: ProductionId) -> Option<&'a Symbol> {
        let [only] = &self.kernel.productions[id.index()].symbols[..] else { return None };
        Some(only).filter(|_| !self.kernel.implied.contains(&id.index()))
    }

    fn child(&mut self, symbol: &'a Symbol, forbidden: &Forbidden) -> Child<'a> {
        if let Form::Class(bytes) = &symbol.form {
            return Child::Class(bytes);
        }
        if !forbidden.is_empty() && !self.below.contains_key(symbol) {
            let (mut below, mut pending) = (Forbidden::default(), vec![symbol]);
            while let Some(next) = pending.pop() {
                let own = self.by_result.get(next).into_iter().flatten();
                pending.extend(own.filter(|&&id| below.insert(id)).filter_map(|&id| self.injected(id)));
            }
            self.below.insert(symbol, below);
        }
        let relevant = self.below.get(symbol).map(|below| below.intersection(forbidden)).unwrap_or_default();
        Child::Rule(RuleId::new(self.known.insert_full((symbol, relevant)).0))
    }

    fn children(&mut self, id: ProductionId, inherited: &Forbidden) -> Vec<Child<'a>> {
        let mut children = Vec::new();
        for (position, symbol) in self.kernel.productions[id.index()].symbols.iter().enumerate() {
            let own = self.forbidden.get(&(id, position)).cloned().unwrap_or_default();
            children.push(self.child(symbol, &if self.injected(id).is_some() { own.union(inherited) } else { own }));
        }
        children
    }

    fn bundle(&self, members: IdVec<RuleId, Vec<(ProductionId, Vec<Child<'a>>)>>) -> Rules<'a> {
        let mut rules: Rules<'a> = self.known.iter().map(|&(symbol, _)| Rule { symbol, members: Vec::new() }).collect();
        let (mut users, mut bundles) =
            (OrderedMap::<_, Vec<RuleId>>::default(), OrderedMap::<_, Vec<Member<'a>>>::default());
        for (rule, members) in members.iter() {
            members.iter().for_each(|member| users.entry(member).or_default().push(rule));
        }
        for ((id, children), users) in users {
            let production = &self.kernel.productions[id.index()];
            let member = Member { production: Some(production), children: children.clone() };
            // A reject must be in each phrase that it rejects.
            if users.len() == 1 || production.attributes.contains(&Attribute::Reject) {
                users.into_iter().for_each(|user| rules[user].members.push(member.clone()));
            } else {
                bundles.entry(users).or_default().push(member);
            }
        }
        for (users, bundled) in bundles {
            let whole = users.iter().copied().find(|&user| members[user].len() == bundled.len());
            let bundle =
                whole.unwrap_or_else(|| rules.push(Rule { symbol: rules[users[0]].symbol, members: Vec::new() }));
            rules[bundle].members = bundled;
            for user in users.into_iter().filter(|&user| user != bundle) {
                rules[user].members.push(Member { production: None, children: vec![Child::Rule(bundle)] });
            }
        }
        rules
    }
}

/// What each argument of each production may not have as its child.
fn relation(kernel: &Kernel) -> OrderedMap<(ProductionId, usize), Forbidden> {
    let mut relation = Relation { kernel, forbidden: OrderedMap::default() };
    for (index, production) in kernel.productions.values().enumerate() {
        relation.apply_attributes(ProductionId::new(index), production);
    }
    for (associativity, groups) in &kernel.associativities {
        let [one, other] = groups.each_ref().map(|group| relation.members(group));
        one.iter().for_each(|&parent| relation.associate(parent, *associativity, &other));
        other.iter().for_each(|&parent| relation.associate(parent, *associativity, &one));
    }
    // Each step of each chain, and the transitive steps down from each production.
    let (mut steps, mut lower) = (Vec::new(), OrderedMap::<ProductionId, Vec<ProductionId>>::default());
    for chain in &kernel.chains {
        let members: Vec<Vec<ProductionId>> = chain.iter().map(|group| relation.members(group)).collect();
        for (group, pair) in chain.iter().zip(members.windows(2)) {
            steps.extend(pair[0].iter().map(|&parent| (parent, group, pair[1].clone())));
            pair[0]
                .iter()
                .filter(|_| group.is_transitive)
                .for_each(|&parent| lower.entry(parent).or_default().extend(&pair[1]));
        }
    }
    for (parent, group, mut pending) in steps {
        let mut children = Forbidden::default();
        while let Some(child) = pending.pop() {
            if children.insert(child) && group.is_transitive {
                pending.extend(lower.get(&child).into_iter().flatten());
            }
        }
        let positions = (0..relation.length(parent))
            .filter(|position| group.arguments.as_ref().is_none_or(|only| only.contains(position)));
        positions.for_each(|position| _ = relation.forbidden.entry((parent, position)).or_default().add_all(&children));
    }
    relation.forbidden
}

struct Relation<'a> {
    kernel: &'a Kernel,
    forbidden: OrderedMap<(ProductionId, usize), Forbidden>,
}

impl Relation<'_> {
    fn length(&self, id: ProductionId) -> usize {
        self.kernel.productions.get_index(id.index()).map_or(0, |(_, production)| production.symbols.len())
    }

    /// Also applies the group's associativity.
    fn members(&mut self, group: &Group) -> Vec<ProductionId> {
        let indices =
            group.productions.iter().filter_map(|production| self.kernel.productions.get_index_of(&production.key()));
        let members: Vec<ProductionId> = indices.map(ProductionId::new).collect();
        for (&parent, associativity) in members.iter().filter_map(|parent| Some((parent, group.associativity?))) {
            let others: Vec<ProductionId> =
                members.iter().copied().filter(|&other| other != parent || members.len() == 1).collect();
            self.associate(parent, associativity, &others);
        }
        members
    }

    fn apply_attributes(&mut self, id: ProductionId, production: &Production) {
        for attribute in &production.attributes {
            if let Attribute::Associativity(associativity) = attribute {
                self.associate(id, *associativity, &[id]);
            }
        }
    }

    fn associate(&mut self, parent: ProductionId, associativity: Associativity, children: &[ProductionId]) {
        let Some(last @ 1..) = self.length(parent).checked_sub(1) else { return };
        let positions = match associativity {
            Associativity::Left | Associativity::Assoc => &[last][..],
            Associativity::Right => &[0],
            Associativity::NonAssoc => &[0, last],
        };
        positions.iter().for_each(|&position| {
            self.forbidden.entry((parent, position)).or_default().extend(children.iter().copied())
        });
    }
}
