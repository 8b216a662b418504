//! What a rule's phrases look like in a tree, where many rules make no node of their own.

use std::collections::BTreeSet;

use lrrt::{Kind, Node};
use rustc_hash::FxHashSet;

use crate::base::OrderedMap;
use crate::base::ids::IdVec;
use crate::lower::bnf::{NonterminalId, ProductionId, Symbol};
use crate::lower::sentential::sort_starts;
use crate::lower::{Lowered, Mark, nonterminal_of};
use crate::read::model::{Model, RuleId, TokenId};
use crate::read::scannerless::Role;
use crate::table::write::names::Names;

#[derive(Debug)]
pub(super) struct Shapes {
    lowered: Lowered,
    /// The kind of node that each production makes.
    makes: IdVec<ProductionId, Option<Kind>>,
    /// What each production puts among its parent's children.
    yields: IdVec<ProductionId, Vec<Child>>,
    rules: OrderedMap<Kind, RuleId>,
    roots: Vec<Kind>,
    /// In SDF2: the start that stands for each rule of a sort, and the first kind for each production that has several.
    sorts: IdVec<RuleId, Option<RuleId>>,
    usual: OrderedMap<Kind, Kind>,
    pub(super) brackets: Vec<Bracket>,
    loose: FxHashSet<(Kind, Kind)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Child {
    One(Kind),
    Phrase(NonterminalId),
}

/// A `%bracket` alternative: `outer : sides[0] inner sides[1]`.
#[derive(Debug)]
pub(super) struct Bracket {
    pub(super) outer: RuleId,
    pub(super) inner: RuleId,
    pub(super) sides: [Vec<(Kind, String)>; 2],
}

impl Shapes {
    pub(super) fn new(model: &Model, lowered: Lowered, names: &Names) -> Self {
        let mut rules: OrderedMap<Kind, RuleId> =
            names.start_kinds.iter().map(|&kind| Kind(kind)).zip(model.starts.clone()).collect();
        let roots = rules.keys().copied().collect();
        let (mut makes, mut yields, mut brackets) = (IdVec::default(), IdVec::default(), Vec::new());
        let (sorts, usual) = (sort_starts(model), usual_kinds(model, names));
        for production in lowered.bnf.productions.values() {
            let meaning = production.number.map(|number| &lowered.meanings[number]);
            let (marks, alternative) = meaning.map_or((&[][..], None), |meaning| (&meaning.marks, meaning.alternative));
            let mut made = None;
            if let Some((rule, index)) = alternative {
                let alternative = &model.rules[rule].alternatives[index];
                made = model.makes_node(&model.rules[rule], alternative).then(|| Kind(names.kind_of(rule, index)));
                made = made.map(|kind| usual.get(&kind).copied().unwrap_or(kind));
                let start = if model.scannerless.is_some() { sorts[rule] } else { Some(rule) };
                rules.extend(made.zip(start));
                brackets.extend(
                    alternative.is_bracket.then(|| Bracket::of(model, &lowered, rule, &production.rhs)).flatten().map(
                        |bracket| Bracket {
                            outer: start.unwrap_or(rule),
                            inner: sorts[bracket.inner].unwrap_or(bracket.inner),
                            ..bracket
                        },
                    ),
                );
            }
            let kept = production.rhs.iter().zip(marks).filter(|&(_, mark)| *mark != Mark::Drop);
            let children = kept.map(|(&symbol, _)| match symbol {
                Symbol::Token(token) => Child::One(Kind(token.0)),
                Symbol::Nonterminal(inner) => Child::Phrase(inner),
            });
            yields.push(
                match (made, meaning.and_then(|meaning| meaning.renames).filter(|_| lowered.bnf.is_scannerless)) {
                    (Some(kind), _) => vec![Child::One(kind)],
                    // A lexical phrase is one token, and layout is none.
                    (_, Some(token)) => {
                        Vec::from_iter((token < model.tokens.next_id()).then_some(Child::One(Kind(token.0))))
                    }
                    _ => children.collect(),
                },
            );
            makes.push(made);
        }
        let mut loose = super::separators::loose(&lowered, &makes);
        loose.retain(|(_, token)| model.tokens[TokenId(token.0)].literal().is_some());
        Shapes { lowered, makes, yields, rules, roots, sorts, usual, brackets, loose }
    }

    pub(super) fn lowered(&self) -> &Lowered {
        &self.lowered
    }

    /// Whether `token` parts the elements of a list in `parent`, and may also follow the last.
    pub(super) fn is_loose(&self, parent: Kind, token: Kind) -> bool {
        self.loose.contains(&(self.usual(parent), token))
    }

    /// Whether a node of this kind always has just one child.
    pub(super) fn is_shell(&self, kind: Kind) -> bool {
        let own = self.makes.iter().filter(|(_, made)| **made == Some(kind));
        own.map(|(id, _)| &self.lowered.bnf.productions[id].rhs[..]).all(|rhs| match *rhs {
            [Symbol::Nonterminal(inner)] => {
                self.lowered.bnf.nonterminals[inner].rule.and_then(|rule| self.singles(rule)).is_some()
            }
            _ => rhs.len() == 1,
        })
    }

    /// The kinds that the phrases of `rule` have, if each is just one node or token.
    pub(super) fn singles(&self, rule: RuleId) -> Option<FxHashSet<Kind>> {
        let (mut kinds, mut seen, mut pending) =
            (FxHashSet::default(), FxHashSet::default(), vec![nonterminal_of(rule)]);
        while let Some(next) = pending.pop() {
            for (id, _) in self.lowered.bnf.productions_of(next) {
                match self.yields[id][..] {
                    [Child::One(kind)] => _ = kinds.insert(kind),
                    [Child::Phrase(inner)] => pending.extend(seen.insert(inner).then_some(inner)),
                    _ => return None,
                }
            }
        }
        Some(kinds)
    }

    /// The one kind that stands for all those of a production, which differ only in what priorities let it hold.
    pub(super) fn usual(&self, kind: Kind) -> Kind {
        self.usual.get(&kind).copied().unwrap_or(kind)
    }

    pub(super) fn rule_of(&self, kind: Kind) -> Option<RuleId> {
        self.rules.get(&self.usual(kind)).copied()
    }

    /// Whether it is the kind that a tree's root has when the start rule makes no single node.
    pub(super) fn is_root(&self, kind: Kind) -> bool {
        self.roots.contains(&kind)
    }

    /// Whether one node or token of this kind can be a phrase of `rule`.
    pub(super) fn yields(&self, rule: RuleId, kind: Kind) -> bool {
        self.lengths(rule, [kind].into_iter()).contains(&1)
    }

    /// How many of the first `siblings` can be one phrase of `rule`. This is Earley's recogniser.
    pub(super) fn lengths(&self, rule: RuleId, siblings: impl Iterator<Item = Kind>) -> BTreeSet<usize> {
        type Item = (ProductionId, usize, usize);
        let (bnf, goal) = (&self.lowered.bnf, nonterminal_of(rule));
        let predict = |inner, at| bnf.productions_of(inner).map(move |(id, _)| (id, 0, at));
        let (mut sets, mut lengths) = (Vec::<Vec<Item>>::new(), BTreeSet::new());
        let mut pending: Vec<Item> = predict(goal, 0).collect();
        for (at, next) in siblings.map(|kind| Some(self.usual(kind))).chain([None]).enumerate() {
            let (mut seen, mut scanned, mut empty) = (FxHashSet::default(), Vec::new(), Vec::new());
            sets.push(Vec::new());
            while let Some(item @ (production, position, origin)) = pending.pop() {
                let lhs = bnf.productions[production].lhs;
                match self.yields[production].get(position) {
                    _ if !seen.insert(item) => {}
                    Some(&Child::One(kind)) => {
                        scanned.extend((Some(kind) == next).then_some((production, position + 1, origin)))
                    }
                    Some(&Child::Phrase(inner)) => {
                        sets[at].push(item);
                        pending.extend(predict(inner, at));
                        pending.extend(empty.contains(&inner).then_some((production, position + 1, origin)));
                    }
                    None => {
                        lengths.extend((lhs == goal && origin == 0).then_some(at));
                        empty.extend((origin == at).then_some(lhs));
                        let waiting =
                            sets[origin].iter().filter(|item| self.yields[item.0][item.1] == Child::Phrase(lhs));
                        pending
                            .extend(waiting.map(|&(production, position, origin)| (production, position + 1, origin)));
                    }
                }
            }
            if scanned.is_empty() {
                break;
            }
            pending = scanned;
        }
        lengths
    }

    /// Whether a child of `parent` that has this field can be a phrase of `rule`.
    pub(super) fn may_hold(&self, parent: Node<'_>, field: Option<&str>, rule: RuleId) -> bool {
        let own = self.makes.iter().filter(|&(_, &kind)| kind == Some(self.usual(parent.kind())));
        let mut pending: Vec<(ProductionId, Option<&str>)> = own.map(|(id, _)| (id, None)).collect();
        let mut seen = FxHashSet::default();
        while let Some((id, inherited)) = pending.pop() {
            let production = &self.lowered.bnf.productions[id];
            let marks = self.lowered.marks(production);
            for (inner, mark) in
                production.rhs.iter().zip(marks).filter_map(|(symbol, mark)| Some((symbol.nonterminal()?, mark)))
            {
                let own = if let Mark::Field(name) = mark { Some(&**name) } else { inherited };
                let sort = self.lowered.bnf.nonterminals[inner].rule.and_then(|inner| self.sorts[inner]);
                if (inner == nonterminal_of(rule) || sort == Some(rule)) && own == field {
                    return true;
                }
                let spliced = self.lowered.bnf.productions_of(inner).filter(|&(id, _)| self.makes[id].is_none());
                pending.extend(spliced.map(|(id, _)| (id, own)).filter(|&next| seen.insert(next)));
            }
        }
        self.is_root(parent.kind())
    }
}

fn usual_kinds(model: &Model, names: &Names) -> OrderedMap<Kind, Kind> {
    let (mut firsts, mut usual) = (OrderedMap::default(), OrderedMap::default());
    for (rule, own) in model.scannerless.iter().flat_map(|scannerless| scannerless.rules.iter()) {
        for (index, production) in own.productions.iter().enumerate().filter(|(_, production)| production.is_some()) {
            let kind = Kind(names.kind_of(rule, index));
            let first = *firsts.entry(production).or_insert(kind);
            usual.extend((first != kind).then_some((kind, first)));
        }
    }
    usual
}

impl Bracket {
    fn of(model: &Model, lowered: &Lowered, outer: RuleId, symbols: &[Symbol]) -> Option<Self> {
        let is_layout = |symbol: &Symbol| {
            let rule = symbol.nonterminal().and_then(|inner| lowered.bnf.nonterminals[inner].rule);
            rule.zip(model.scannerless.as_ref()).is_some_and(|(rule, all)| all.rules[rule].role == Role::Layout)
        };
        let symbols: Vec<Symbol> = symbols.iter().copied().filter(|symbol| !is_layout(symbol)).collect();
        let middle = symbols.iter().position(|symbol| symbol.token().is_none())?;
        let word =
            |symbol: &Symbol| Some((Kind(symbol.token()?.0), model.tokens[symbol.token()?].literal()?.text.clone()));
        let side = |symbols: &[Symbol]| symbols.iter().map(word).collect::<Option<Vec<_>>>();
        let inner = lowered.bnf.nonterminals[symbols[middle].nonterminal()?].rule?;
        Some(Bracket { outer, inner, sides: [side(&symbols[..middle])?, side(&symbols[middle + 1..])?] })
    }
}
