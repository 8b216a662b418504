//! An SDF2 grammar as its author wrote it: a rule for each sort, with lists, options and sequences in place, lexical
//! phrases as tokens, and no layout. Views and actions are of that, while the table runs the kernel.

use crate::base::ids::IdVec;
use crate::base::{OrderedMap, OrderedSet};
use crate::read::model::{Alternative, Filter, Item, List, Model, Rule, RuleId, Term, TokenId};
use crate::read::scannerless::{Role, Scannerless};

/// An alternative of the kernel.
pub(super) type Place = (RuleId, usize);

pub(super) struct Sorts<'a> {
    pub(super) kernel: &'a Model,
    scannerless: &'a Scannerless,
    /// For the first rule of each symbol: its productions, each with the alternatives that are it.
    productions: OrderedMap<RuleId, OrderedMap<&'a str, Vec<Place>>>,
    /// What stands for each symbol that a start leads to. Nothing stands for layout.
    terms: OrderedMap<RuleId, Option<Term>>,
    /// The symbol of each written rule.
    symbols: OrderedSet<RuleId>,
    pub(super) written: Model,
    /// For each written start, its number among the kernel's.
    pub(super) starts: Vec<usize>,
}

/// How a kernel alternative's value is made. The numbers are positions among its symbols.
pub(super) enum Making {
    /// It has no value.
    Nothing,
    /// It is in no tree.
    Never,
    Action(RuleId, usize, Vec<usize>),
    Text(TokenId),
    Same(usize),
    Group(Vec<usize>),
    Optional(Option<usize>),
    List(Option<usize>),
    Joined(usize),
}

impl<'a> Sorts<'a> {
    pub(super) fn of(kernel: &'a Model) -> Option<Self> {
        let scannerless = kernel.scannerless.as_deref()?;
        let mut productions = OrderedMap::<RuleId, OrderedMap<&str, Vec<Place>>>::default();
        for (id, rule) in kernel.rules.iter() {
            let own = productions.entry(scannerless.rules[id].first).or_default();
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let production = scannerless.production((id, index));
                if let Some(production) = production.filter(|_| alternative.filter != Some(Filter::Reject)) {
                    own.entry(production).or_default().push((id, index));
                }
            }
        }
        let written = Model { rules: IdVec::default(), starts: Vec::new(), scannerless: None, ..kernel.clone() };
        let (terms, symbols, starts) = Default::default();
        let mut sorts = Sorts { kernel, scannerless, productions, terms, symbols, written, starts };
        // The start that is any of the others would only ask for an action for each.
        let is_wanted = |start: RuleId| kernel.starts.len() == 1 || !kernel.rules[start].name.starts_with("<START>");
        for (number, &start) in kernel.starts.iter().enumerate().filter(|&(_, &start)| is_wanted(start)) {
            sorts.add_start(number, start);
        }
        while let Some(&symbol) = sorts.symbols.get_index(sorts.written.rules.len()) {
            sorts.write_rule(symbol);
        }
        Some(sorts)
    }

    fn alternative(&self, (rule, index): Place) -> &'a Alternative {
        &self.kernel.rules[rule].alternatives[index]
    }

    fn alternatives(&self, symbol: RuleId) -> Vec<&'a Alternative> {
        self.productions[&symbol].values().map(|places| self.alternative(places[0])).collect()
    }

    fn add_start(&mut self, number: usize, start: RuleId) {
        let alternatives = self.alternatives(start);
        let items = if let [only] = alternatives[..] { self.items(only) } else { Vec::new() };
        let rule = match items[..] {
            [Item { term: Term::Rule(rule), .. }] if alternatives[0].label.is_none() => rule,
            _ => self.rule(start),
        };
        self.terms.insert(start, Some(Term::Rule(rule)));
        self.written.starts.push(rule);
        self.starts.push(number);
    }

    fn rule(&mut self, symbol: RuleId) -> RuleId {
        RuleId(self.symbols.insert_full(symbol).0 as u32)
    }

    fn write_rule(&mut self, symbol: RuleId) {
        let alternatives = self.alternatives(symbol);
        let write = |own: &Alternative| Alternative { items: self.items(own).into(), separator: None, ..own.clone() };
        let alternatives = alternatives.into_iter().map(write).collect();
        let rule = &self.kernel.rules[symbol];
        self.written.rules.push(Rule { name: rule.node_name.clone(), alternatives, ..rule.clone() });
    }

    fn items(&mut self, alternative: &Alternative) -> Vec<Item> {
        alternative.items.iter().filter_map(|item| self.item(item)).collect()
    }

    fn item(&mut self, item: &Item) -> Option<Item> {
        let Term::Rule(rule) = item.term else { return Some(item.clone()) };
        let symbol = self.scannerless.rules[rule].first;
        if !self.terms.contains_key(&symbol) {
            let term = self.new_term(rule, symbol);
            self.terms.insert(symbol, term);
        }
        Some(Item { term: self.terms[&symbol].clone()?, ..item.clone() })
    }

    /// This recurs only into the parts of a symbol.
    fn new_term(&mut self, rule: RuleId, symbol: RuleId) -> Option<Term> {
        let (own, alternatives) = (&self.scannerless.rules[rule], self.alternatives(symbol));
        let with_length = |fits: fn(usize) -> bool| alternatives.iter().copied().find(|own| fits(own.items.len()));
        let is_text = |item: &Item| matches!(self.scannerless.role_of(&item.term), Role::Lexical | Role::Character);
        match (own.role, own.is_implied, with_length(|length| length == 1), &alternatives[..]) {
            (Role::Layout, ..) => None,
            (role, ..) if role.is_text() => own.shown_as.map(Term::Token),
            (Role::Sort, _, Some(only), [_]) if only.label.is_none() && is_text(&only.items[0]) => {
                Some(self.item(&only.items[0])?.term)
            }
            (Role::Optional, true, Some(present), _) => Some(Term::Optional(Box::new(self.item(&present.items[0])?))),
            (Role::Plus, true, Some(single), _) => {
                let element = self.item(&single.items[0])?;
                let joined = with_length(|length| length > 1);
                let separator = joined.and_then(|joined| self.item(&joined.items[joined.separator?]));
                Some(Term::List(Box::new(List { element, separator, may_be_empty: false })))
            }
            (Role::Star, true, Some(filled), _) => match self.item(&filled.items[0])?.term {
                Term::List(list) => Some(Term::List(Box::new(List { may_be_empty: true, ..*list }))),
                _ => Some(Term::Rule(self.rule(symbol))),
            },
            (Role::Group, true, _, [only]) => Some(Term::Choice(vec![self.items(only).into()])),
            _ => Some(Term::Rule(self.rule(symbol))),
        }
    }

    /// What stands for a rule of the kernel.
    pub(super) fn term(&self, rule: RuleId) -> Option<&Term> {
        self.terms.get(&self.scannerless.rules[rule].first)?.as_ref()
    }

    /// The kernel's alternatives that are this written one.
    pub(super) fn places(&self, rule: RuleId, index: usize) -> &[Place] {
        &self.productions[&self.symbols[rule.0 as usize]][index]
    }

    pub(super) fn making(&self, place @ (rule, _): Place) -> Making {
        let (own, alternative) = (&self.scannerless.rules[rule], self.alternative(place));
        let Some(term) = self.term(rule) else { return Making::Nothing };
        if let (true, &Term::Token(token)) = (own.role.is_text(), term) {
            return Making::Text(own.shown_as.unwrap_or(token));
        }
        let Some(production) = self.scannerless.production(place) else { return Making::Same(0) };
        let index = self.productions[&own.first].get_index_of(production);
        let Some(index) = index else { return Making::Never };
        let has_value =
            |&at: &usize| !matches!(alternative.items[at].term, Term::Rule(inner) if self.term(inner).is_none());
        let positions: Vec<usize> = (0..alternative.items.len()).filter(has_value).collect();
        match (term, &positions[..]) {
            (&Term::Rule(written), _) if self.symbols.contains(&own.first) => Making::Action(written, index, positions),
            (Term::Choice(_), _) => Making::Group(positions),
            (Term::Optional(_), _) => Making::Optional(positions.first().copied()),
            (Term::List(_), []) => Making::List(None),
            (Term::List(_), &[only]) if own.role == Role::Plus => Making::List(Some(only)),
            (Term::List(_), &[_, .., last]) => Making::Joined(last),
            (_, &[only]) => Making::Same(only),
            _ => Making::Never,
        }
    }
}
