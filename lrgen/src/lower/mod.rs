//! Lowers a [`Model`] to plain productions, and remembers what each means for the tree.

pub(crate) mod bnf;
mod checks;
mod ebnf;
pub(crate) mod overloads;
pub(crate) mod sentential;
pub(crate) mod signatures;

use std::sync::Arc;

pub(crate) use ebnf::Kept;

use crate::base::bits::BitSet;
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::{Id, IdVec};
use crate::base::limits::Limits;
use crate::base::{OrderedMap, Shared};
use crate::lower::bnf::{Bnf, NonterminalId, Number, Production, ProductionId, Symbol, Terminal, analysis};
use crate::read::model::{Filter, Item, List, Model, RuleId, TokenId};
use crate::read::types::Type;

#[derive(Clone, Debug)]
pub(crate) struct Lowered {
    /// Only the useful productions. Rule `n` of the model is nonterminal `n`, and production `n` has number `n`.
    pub(crate) bnf: Bnf,
    pub(crate) meanings: IdVec<Number, Arc<Meaning>>,
    pub(crate) helpers: OrderedMap<NonterminalId, Helper>,
}

/// A nonterminal that lowering made. It makes no node.
#[derive(Clone, Debug)]
pub(crate) enum Helper {
    /// A list that is not empty.
    List(Arc<List>),
    /// The end of a sequence, where it is not empty; or a group's restricted branch, where more may come after it.
    Tail(Shared<Item>),
    /// A token with the words that stand for it. Its value is that of one token.
    Words,
}

#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    /// The alternative that the production completes; a helper's completes none.
    pub(crate) alternative: Option<(RuleId, usize)>,
    /// One for each symbol.
    pub(crate) marks: Vec<Mark>,
    pub(crate) types: Vec<Option<Type>>,
    /// How the symbols make up the items of the alternative or the tail. A list's element is the last.
    pub(crate) values: Vec<Value>,
    /// The kind that its one token gets: a word of `%soft … %as` is then a name. In SDF, all its text becomes that token.
    pub(crate) renames: Option<TokenId>,
}

/// What a production does to a child.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mark {
    None,
    Field(String),
    Separator,
    Drop,
}

/// How an item is present in a production. Values use up the production's symbols in order.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// The next symbol: a token, a rule or a list that is not empty.
    Next,
    /// The next symbol is a tail, and stands for this item and all after it.
    Tail,
    /// An optional item or a list that is not there.
    Absent,
    Present(Box<Value>),
    Choice(usize, Vec<Value>),
}

pub(crate) fn nonterminal_of(rule: RuleId) -> NonterminalId {
    NonterminalId(rule.0)
}

/// The rules of `%ambiguous`, with their copies and the helpers that they use.
pub(crate) fn ambiguous_nonterminals(model: &Model, bnf: &Bnf) -> analysis::NonterminalSet {
    let is_named =
        |id: &NonterminalId| bnf.nonterminals[*id].rule.is_some_and(|rule| model.rules[rule].may_be_ambiguous);
    let mut pending: Vec<NonterminalId> = bnf.nonterminals.ids().filter(is_named).collect();
    let mut found: analysis::NonterminalSet = pending.iter().copied().collect();
    while let Some(user) = pending.pop() {
        let used = bnf
            .productions_of(user)
            .flat_map(|(_, production)| &production.rhs)
            .filter_map(|symbol| symbol.nonterminal());
        pending.extend(used.filter(|&used| bnf.nonterminals[used].rule.is_none() && found.insert(used)));
    }
    found
}

/// `None` if the grammar is over a limit. After other errors it gives what can still be checked.
pub(crate) fn lower(model: &Model, limits: &Limits, diagnostics: &mut Vec<Diagnostic>) -> Option<Lowered> {
    lower_after(None, model, limits, diagnostics).map(|(lowered, _)| lowered)
}

/// The same for a grammar that may grow. Given what was kept of an earlier one, it keeps the like of this.
pub(crate) fn lower_after(
    earlier: Option<&Kept>,
    model: &Model,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Lowered, Kept)> {
    let terminals =
        model.tokens.map(|token| Terminal { name: token.display_name().to_owned(), precedence: token.precedence });
    let mut bnf = Bnf { terminals, is_scannerless: model.scannerless.is_some(), ..Bnf::default() };
    for (id, rule) in model.rules.iter() {
        bnf.add_nonterminal(rule.name.clone(), Some(id));
    }
    let lowered = Lowered { bnf, meanings: IdVec::default(), helpers: OrderedMap::default() };
    let (mut lowered, kept) =
        ebnf::expand(model, limits, lowered, earlier).map_err(|error| diagnostics.push(error)).ok()?;
    for &start in &model.starts {
        let lhs = lowered.bnf.add_nonterminal("$start".to_owned(), None);
        let rhs = vec![Symbol::Nonterminal(nonterminal_of(start)), Symbol::Token(TokenId::END)];
        let production = lowered.bnf.add_production(Production::new(lhs, rhs, model.rules[start].span));
        lowered.bnf.starts.push(production);
    }
    let useful = analysis::useful(&lowered.bnf);
    let has_empty_rule = model.rules.values().any(|rule| rule.alternatives.is_empty());
    if has_empty_rule || useful.len() < lowered.bnf.productions.len() {
        checks::report_useless(model, &lowered.bnf, diagnostics);
        lowered.keep(&useful);
    }
    checks::report_cycles(model, &lowered, diagnostics);
    checks::report_filters(model, &lowered, diagnostics);
    checks::report_recursive_fields(model, &lowered, diagnostics);
    Some((lowered, kept))
}

impl Lowered {
    fn keep(&mut self, useful: &BitSet<ProductionId>) {
        self.bnf.select(useful.iter());
        let meanings = std::mem::take(&mut self.meanings);
        for number in self.bnf.productions.values_mut().filter_map(|production| production.number.as_mut()) {
            *number = self.meanings.push(meanings[*number].clone());
        }
    }

    pub(crate) fn filter(&self, model: &Model, number: Number) -> Option<Filter> {
        self.meanings[number].alternative.and_then(|(rule, index)| model.rules[rule].alternatives[index].filter)
    }

    /// One for each symbol, or none if the parser does not report the production.
    pub(crate) fn marks(&self, production: &Production) -> &[Mark] {
        production.number.map_or(&[], |number| &self.meanings[number].marks)
    }

    /// The production that first had this number.
    pub(crate) fn production(&self, number: Number) -> &Production {
        &self.bnf.productions[Id::new(number.index())]
    }
}
