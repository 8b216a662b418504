//! Knuth's canonical LR(1): a state is an item set with a set of lookaheads for each kernel item.

use smallvec::SmallVec;

use super::lr0::{self, ItemSet};
use super::settled;
use crate::base::OrderedSet;
use crate::base::ids::{Id, IdVec};
use crate::base::limits::Limits;
use crate::construct::automaton::{Automaton, Item, OverLimit, State, StateId};
use crate::lower::bnf::analysis::Firsts;
use crate::lower::bnf::{Bnf, NonterminalId, TokenSet};

/// An LR(0) state, and the number of each kernel item's lookaheads.
type Kernel = (StateId, SmallVec<[u32; 4]>);

/// Tells `progress` how many states are known, now and then.
pub(crate) fn construct(bnf: &Bnf, limits: &Limits, progress: &dyn Fn(usize)) -> Result<Automaton, OverLimit> {
    let (sets, firsts) = (lr0::collection(bnf, limits)?, Firsts::new(bnf));
    let mut lookaheads = OrderedSet::from_iter([TokenSet::default()]);
    let mut kernels: OrderedSet<Kernel> =
        sets.ids().take(bnf.starts.len()).map(|start| (start, SmallVec::from_slice(&[0]))).collect();
    let mut states = IdVec::default();
    while let Some((core, own)) = kernels.get_index(states.len()).cloned() {
        OverLimit::check_states(kernels.len(), limits)?;
        if states.len() % 256 == 0 {
            progress(kernels.len());
        }
        let set = &sets[core];
        let closure = close(bnf, &firsts, set, own.iter().map(|&number| &lookaheads[number as usize]));
        let closure: Vec<u32> = closure.into_iter().map(|tokens| lookaheads.insert_full(tokens).0 as u32).collect();
        let mut lookahead = |item: Item| match set.kernel.binary_search(&item) {
            Ok(index) => own[index],
            Err(_) => {
                let production = &bnf.productions[item.production];
                let number = closure[place(set, production.lhs)];
                if production.not_before.is_empty() {
                    return number;
                }
                let allowed = lookaheads[number as usize].difference(&production.not_before);
                lookaheads.insert_full(allowed).0 as u32
            }
        };
        let mut transitions = Vec::with_capacity(set.transitions.len());
        for &(symbol, target) in &set.transitions {
            let inherited =
                sets[target].kernel.iter().map(|item| lookahead(Item { position: item.position - 1, ..*item }));
            transitions.push((symbol, StateId::new(kernels.insert_full((target, inherited.collect())).0)));
        }
        let complete = set
            .complete
            .iter()
            .map(|&production| lookahead(Item { production, position: bnf.productions[production].rhs.len() }));
        let complete: Vec<u32> = complete.collect();
        let reductions =
            set.complete.iter().copied().zip(complete.into_iter().map(|number| lookaheads[number as usize].clone()));
        states.push(settled(bnf, State::new(set.kernel[..].into(), transitions.into_iter(), reductions.collect())));
    }
    let starts = states.ids().take(bnf.starts.len()).collect();
    Ok(Automaton::new(bnf, states, starts))
}

fn place(set: &ItemSet, nonterminal: NonterminalId) -> usize {
    set.closure.partition_point(|&other| other < nonterminal)
}

/// The lookaheads of each nonterminal in the closure.
fn close<'a>(bnf: &Bnf, firsts: &Firsts, set: &ItemSet, kernel: impl Iterator<Item = &'a TokenSet>) -> Vec<TokenSet> {
    let mut closure = vec![TokenSet::default(); set.closure.len()];
    let (mut pending, mut is_pending) = (set.closure.clone(), vec![true; set.closure.len()]);
    let spread = |item: Item, after: &TokenSet, except: &TokenSet, closure: &mut [TokenSet]| {
        let inner = lr0::next_symbol(bnf, item)?.nonterminal()?;
        let (first, is_nullable) = firsts.of(&bnf.productions[item.production].rhs[item.position + 1..]);
        let tokens = &mut closure[place(set, inner)];
        (tokens.add_all(&first) | (is_nullable && tokens.add_except(after, except))).then_some(inner)
    };
    for (&item, after) in set.kernel.iter().zip(kernel) {
        spread(item, after, &TokenSet::default(), &mut closure);
    }
    while let Some(outer) = pending.pop() {
        is_pending[place(set, outer)] = false;
        let after = closure[place(set, outer)].clone();
        for (production, body) in bnf.productions_of(outer) {
            let grown = spread(Item { production, position: 0 }, &after, &body.not_before, &mut closure);
            pending.extend(grown.filter(|&inner| !std::mem::replace(&mut is_pending[place(set, inner)], true)));
        }
    }
    closure
}
