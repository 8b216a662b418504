//! LALR(1), by DeRemer and Pennello's relations ("Efficient computation of LALR(1) look-ahead sets", 1982).
//!
//! The relations are closed with a work list and not their strongly connected components, because a follow
//! restriction takes tokens out along an edge, so the members of a cycle need not have equal sets.

use rustc_hash::FxHashMap;

use super::{lr0, settled};
use crate::base::OrderedSet;
use crate::base::limits::Limits;
use crate::construct::automaton::{Automaton, OverLimit, State, StateId};
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TokenSet, analysis};

/// For each goto, those whose sets include its own, less some tokens.
type Relation<'a> = Vec<Vec<(usize, Option<&'a TokenSet>)>>;

pub(crate) fn construct(bnf: &Bnf, limits: &Limits) -> Result<Automaton, OverLimit> {
    let sets = lr0::collection(bnf, limits)?;
    let nullable = analysis::nullable(bnf);
    let is_nullable = |symbol: &Symbol| symbol.nonterminal().is_some_and(|nonterminal| nullable.contains(nonterminal));
    let gotos: OrderedSet<(StateId, NonterminalId)> =
        sets.iter().flat_map(|(state, set)| set.closure.iter().map(move |&nonterminal| (state, nonterminal))).collect();
    let number = |state: StateId, symbol: Symbol| gotos.get_index_of(&(state, symbol.nonterminal()?));

    let mut follow = vec![TokenSet::default(); gotos.len()];
    let (mut reads, mut includes): (Relation<'_>, Relation<'_>) =
        (vec![Vec::new(); gotos.len()], vec![Vec::new(); gotos.len()]);
    let mut lookback: FxHashMap<(StateId, ProductionId), Vec<usize>> = FxHashMap::default();
    for (goto, &(state, nonterminal)) in gotos.iter().enumerate() {
        let Some(target) = sets[state].next(Symbol::Nonterminal(nonterminal)) else { continue };
        follow[goto] = sets[target].transitions.iter().filter_map(|(symbol, _)| symbol.token()).collect();
        follow[goto].add_all(&sets[target].blocked);
        for read in sets[target]
            .transitions
            .iter()
            .filter(|(symbol, _)| is_nullable(symbol))
            .filter_map(|&(symbol, _)| number(target, symbol))
        {
            reads[read].push((goto, None));
        }
        for (id, production) in bnf.productions_of(nonterminal) {
            let solid = production.rhs.iter().rposition(|symbol| !is_nullable(symbol)).unwrap_or(0);
            let end = production.rhs.iter().enumerate().try_fold(state, |at, (position, &symbol)| {
                let included = if position >= solid { number(at, symbol) } else { None };
                includes[goto].extend(included.map(|included| (included, Some(&production.not_before))));
                sets[at].next(symbol)
            });
            end.into_iter().for_each(|end| lookback.entry((end, id)).or_default().push(goto));
        }
    }
    close(&mut follow, &reads);
    close(&mut follow, &includes);

    let state = |(id, set): (StateId, &lr0::ItemSet)| {
        let lookahead = |&production: &ProductionId| {
            let mut tokens = TokenSet::default();
            for &goto in lookback.get(&(id, production)).into_iter().flatten() {
                tokens.add_except(&follow[goto], &bnf.productions[production].not_before);
            }
            (production, tokens)
        };
        settled(
            bnf,
            State::new(
                set.kernel[..].into(),
                set.transitions.iter().copied(),
                set.complete.iter().map(lookahead).collect(),
            ),
        )
    };
    Ok(Automaton::new(bnf, sets.iter().map(state).collect(), sets.ids().take(bnf.starts.len()).collect()))
}

fn close(sets: &mut [TokenSet], relation: &Relation<'_>) {
    let (mut pending, mut is_pending) = (std::collections::VecDeque::from_iter(0..sets.len()), vec![true; sets.len()]);
    let none = TokenSet::default();
    while let Some(from) = pending.pop_front() {
        is_pending[from] = false;
        let set = sets[from].clone();
        for &(to, except) in &relation[from] {
            if sets[to].add_except(&set, except.unwrap_or(&none)) && !std::mem::replace(&mut is_pending[to], true) {
                pending.push_back(to);
            }
        }
    }
}
