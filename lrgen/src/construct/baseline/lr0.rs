//! The LR(0) collection of item sets.

use crate::base::OrderedSet;
use crate::base::ids::{Id, IdVec};
use crate::base::limits::Limits;
use crate::construct::automaton::{Item, OverLimit, StateId};
use crate::lower::bnf::analysis::NonterminalSet;
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet};

pub(super) struct ItemSet {
    pub(super) kernel: Vec<Item>,
    /// The nonterminals whose productions the closure adds, in order.
    pub(super) closure: Vec<NonterminalId>,
    /// In order.
    pub(super) transitions: Vec<(Symbol, StateId)>,
    /// Tokens that an item has next, but that precedence keeps from being shifted.
    pub(super) blocked: TokenSet,
    /// In order.
    pub(super) complete: Vec<ProductionId>,
}

impl ItemSet {
    pub(super) fn next(&self, symbol: Symbol) -> Option<StateId> {
        self.transitions
            .binary_search_by_key(&symbol, |&(symbol, _)| symbol)
            .ok()
            .map(|index| self.transitions[index].1)
    }
}

pub(super) fn next_symbol(bnf: &Bnf, item: Item) -> Option<Symbol> {
    bnf.productions[item.production].rhs.get(item.position).copied()
}

/// The start states come first.
pub(super) fn collection(bnf: &Bnf, limits: &Limits) -> Result<IdVec<StateId, ItemSet>, OverLimit> {
    let mut kernels: OrderedSet<Vec<Item>> =
        bnf.starts.iter().map(|&production| vec![Item { production, position: 0 }]).collect();
    let mut sets = IdVec::default();
    while let Some(kernel) = kernels.get_index(sets.len()).cloned() {
        OverLimit::check_states(kernels.len(), limits)?;
        let (mut items, mut closure) = (kernel.clone(), NonterminalSet::default());
        let (mut advanced, mut complete, mut blocks) = (Vec::new(), Vec::new(), TokenSet::default());
        while let Some(item) = items.pop() {
            let Some(symbol) = next_symbol(bnf, item) else {
                complete.push(item.production);
                blocks.add_all(&bnf.productions[item.production].blocks);
                continue;
            };
            advanced.push((symbol, Item { position: item.position + 1, ..item }));
            if let Some(nonterminal) = symbol.nonterminal().filter(|&nonterminal| closure.insert(nonterminal)) {
                items.extend(bnf.productions_of(nonterminal).map(|(production, _)| Item { production, position: 0 }));
            }
        }
        advanced.sort_unstable();
        complete.sort_unstable();
        let (mut transitions, mut blocked) = (Vec::new(), TokenSet::default());
        for group in advanced.chunk_by(|one, other| one.0 == other.0) {
            match group[0].0 {
                Symbol::Token(token) if blocks.contains(token) => drop(blocked.insert(token)),
                symbol => transitions
                    .push((symbol, StateId::new(kernels.insert_full(group.iter().map(|&(_, item)| item).collect()).0))),
            }
        }
        sets.push(ItemSet { kernel, closure: closure.iter().collect(), transitions, blocked, complete });
    }
    Ok(sets)
}
