//! What each alternative was lowered to, so that a grammar that has grown lowers only what is new.
//!
//! A piece is copied to where expanding its alternative would have put it, so the result is the same, numbers and all.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Expander;
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::Id;
use crate::base::{Few, OrderedMap};
use crate::lower::bnf::{NonterminalId, Number, Production, Symbol};
use crate::lower::{Helper, Meaning};
use crate::read::model::{Alternative, RuleId, TokenId};

#[derive(Default)]
pub(crate) struct Kept {
    /// By the address of the alternative's items.
    pieces: FxHashMap<usize, Arc<Piece>>,
    /// Helpers are named after these, and the words make productions.
    token_names: Vec<String>,
    stand_ins: OrderedMap<TokenId, Vec<TokenId>>,
}

/// The productions of one alternative, and of the helpers that it was the first to need.
struct Piece {
    rule: RuleId,
    source: Alternative,
    had_precedence: bool,
    productions: Vec<(Production, Arc<Meaning>)>,
    made: Vec<Made>,
    /// The helpers that it found already there.
    found: Vec<(NonterminalId, String)>,
    size: usize,
}

struct Made {
    id: NonterminalId,
    name: String,
    helper: Helper,
    is_shared: bool,
}

impl Expander<'_> {
    pub(super) fn expand_after(&mut self, earlier: &Kept, order: &[(RuleId, usize)]) -> Result<Kept, Diagnostic> {
        let model = self.model;
        let token_names = Vec::from_iter(model.tokens.values().map(|token| token.name.clone()));
        let is_usable = token_names.starts_with(&earlier.token_names) && model.stand_ins == earlier.stand_ins;
        let mut pieces = FxHashMap::with_capacity_and_hasher(order.len(), Default::default());
        for &(rule, index) in order {
            let address = model.rules[rule].alternatives[index].items.as_ptr().addr();
            let old = earlier.pieces.get(&address).filter(|piece| is_usable && self.still_holds(piece, rule, index));
            let piece = match old.filter(|piece| self.copy(piece, index).is_some()) {
                Some(piece) => Arc::clone(piece),
                None => Arc::new(self.record(rule, index)?),
            };
            pieces.insert(address, piece);
        }
        Ok(Kept { pieces, token_names, stand_ins: model.stand_ins.clone() })
    }

    fn still_holds(&self, piece: &Piece, rule: RuleId, index: usize) -> bool {
        let (old, new) = (&piece.source, &self.model.rules[rule].alternatives[index]);
        (piece.rule, piece.had_precedence) == (rule, self.model.rules[rule].has_precedence())
            && old.items.is_same(&new.items)
            && (old.span, old.is_bracket, &old.not_before) == (new.span, new.is_bracket, &new.not_before)
            && self.size.saturating_add(piece.size) <= self.limits.expansion
    }

    /// Expands an alternative, and gives what that added.
    fn record(&mut self, rule: RuleId, index: usize) -> Result<Piece, Diagnostic> {
        let (first_production, first_helper) = (self.lowered.meanings.len(), self.lowered.helpers.len());
        let (first_made, size_before) = (self.lowered.bnf.nonterminals.next_id(), self.size);
        self.alternative(rule, index)?;

        let lowered = &self.lowered;
        let name = |id: NonterminalId| lowered.bnf.nonterminals[id].name.clone();
        let numbers = (first_production..lowered.meanings.len()).map(Number::new);
        let productions: Vec<_> =
            numbers.map(|number| (lowered.production(number).clone(), Arc::clone(&lowered.meanings[number]))).collect();
        let made = lowered.helpers[first_helper..].iter().map(|(&id, helper)| Made {
            id,
            is_shared: self.shared.get(&name(id)) == Some(&id),
            name: name(id),
            helper: helper.clone(),
        });
        let used = productions.iter().flat_map(|(own, _)| &own.rhs).filter_map(|symbol| symbol.nonterminal());
        let mut found = Vec::from_iter(used.filter(|&id| id < first_made && id.index() >= self.model.rules.len()));
        found.sort_unstable();
        found.dedup();
        Ok(Piece {
            rule,
            source: self.model.rules[rule].alternatives[index].clone(),
            had_precedence: self.model.rules[rule].has_precedence(),
            made: made.collect(),
            found: found.into_iter().map(|id| (id, name(id))).collect(),
            productions,
            size: self.size - size_before,
        })
    }

    /// `None`, with nothing added, if other helpers are there now than were then.
    fn copy(&mut self, piece: &Piece, index: usize) -> Option<()> {
        if piece.made.iter().any(|made| made.is_shared && self.shared.contains_key(&made.name)) {
            return None;
        }
        let found = piece.found.iter().map(|(old, name)| Some((*old, *self.shared.get(name)?)));
        // In order of the old ids.
        let mut helpers: Few<(NonterminalId, NonterminalId), 8> = found.collect::<Option<_>>()?;
        for Made { id, name, helper, is_shared } in &piece.made {
            let new = self.lowered.bnf.add_nonterminal(name.clone(), None);
            self.lowered.helpers.insert(new, helper.clone());
            self.shared.extend(is_shared.then(|| (name.clone(), new)));
            helpers.push((*id, new));
        }
        helpers.retain(|(old, new)| old != new);
        let moved = |id| helpers.binary_search_by_key(&id, |&(old, _)| old).ok().map(|at| helpers[at].1);

        let alternative = &self.model.rules[piece.rule].alternatives[index];
        for (production, meaning) in &piece.productions {
            let (mut production, mut meaning) = (production.clone(), Arc::clone(meaning));
            production.lhs = moved(production.lhs).unwrap_or(production.lhs);
            for position in (0..production.rhs.len()).take_while(|_| !helpers.is_empty()) {
                if let Some(new) = production.rhs[position].nonterminal().and_then(moved) {
                    production.rhs[position] = Symbol::Nonterminal(new);
                }
            }
            if let Some((_, old_index)) = meaning.alternative {
                (production.group, production.level) = (alternative.group, alternative.level);
                if old_index != index {
                    Arc::make_mut(&mut meaning).alternative = Some((piece.rule, index));
                }
            }
            production.number = Some(self.lowered.meanings.push(meaning));
            self.lowered.bnf.add_production(production);
        }
        self.size += piece.size;
        Some(())
    }
}
