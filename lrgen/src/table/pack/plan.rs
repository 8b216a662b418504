//! Chooses the chain for each reduction. Longer chains save steps and cost cells, so they are bought best first,
//! within a budget.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chains::{Chain, End, Next};
use super::defaults::Defaults;
use super::gotos::{Goto, Gotos};
use crate::base::ids::{Id, IdVec, id};
use crate::base::{OrderedMap, OrderedSet};
use crate::construct::automaton::{Automaton, StateId};
use crate::lower::bnf::{Bnf, NonterminalId, ProductionId, TokenSet};

id!(
    /// A nonterminal, and the origins from which some reduction gets to it.
    SiteId
);
id!(ChainId);

/// A reduction's record takes about as much room as this many cells.
const RECORD: usize = 2;
/// The budget in cells: this many, and one for every few states.
const BUDGET: usize = 600;
const STATES_FOR_EACH_CELL: usize = 2;
/// How many cells a saved step is worth.
const CELLS_FOR_EACH_STEP: usize = 3;
/// How much rarer a token that is singled out is taken to be than all the others.
const RARITY: usize = 8;

/// Tokens, and their chain if it is not the plain one.
type Exceptions = Vec<(TokenSet, Option<ChainId>)>;

#[derive(Default)]
pub(super) struct Plan {
    sites: FxHashMap<(StateId, ProductionId), SiteId>,
    /// The chain that holds whatever the next token is.
    plain: IdVec<SiteId, ChainId>,
    /// For a state whose default reduction has a longer chain: that, and the tokens that must take another.
    pub(super) by_token: FxHashMap<StateId, (ChainId, Exceptions)>,
    pub(super) chains: OrderedSet<Chain>,
    pub(super) gotos: Gotos,
    placed: FxHashMap<ChainId, Goto>,
}

struct Planner<'a> {
    automaton: &'a Automaton,
    bnf: &'a Bnf,
    defaults: &'a Defaults,
    sites: OrderedSet<(NonterminalId, Rc<[StateId]>)>,
    followed: FxHashMap<(SiteId, Next), ChainId>,
    plan: Plan,
    budget: usize,
}

#[derive(Clone, Copy)]
enum Offer {
    Site(SiteId),
    Default(StateId, SiteId),
}

impl Plan {
    pub(super) fn new(automaton: &Automaton, bnf: &Bnf, defaults: &Defaults) -> Self {
        let budget = BUDGET + automaton.states.len() / STATES_FOR_EACH_CELL;
        let mut planner = Planner {
            automaton,
            bnf,
            defaults,
            sites: OrderedSet::default(),
            followed: FxHashMap::default(),
            plan: Plan::default(),
            budget,
        };
        planner.find_sites();
        planner.buy();
        let mut plan = planner.plan;
        // The largest first, so that the rest find their cells already there.
        let mut used: Vec<ChainId> = plan
            .sites
            .iter()
            .filter(|&(&(state, production), _)| plan.needs_plain(defaults, state, production))
            .map(|(_, &site)| plan.plain[site])
            .collect();
        used.sort_unstable_by_key(|&chain| (std::cmp::Reverse(plan.chains[chain.index()].ends.len()), chain));
        used.into_iter().for_each(|chain| _ = plan.goto(chain, bnf));
        plan
    }

    /// Every reduction to a nonterminal takes the same goto, so that a production needs only one record.
    pub(super) fn without_chains(automaton: &Automaton, bnf: &Bnf) -> Self {
        let (mut plan, mut ends) = (Plan::default(), bnf.nonterminals.map(|_| Vec::new()));
        plan.sites.reserve(automaton.states.len());
        for (origin, state) in automaton.states.iter() {
            state.gotos.iter().for_each(|&(symbol, target)| ends[symbol].push(End { origin, target, taken: 0 }));
            for &(production, _) in &state.reductions {
                plan.sites.insert((origin, production), SiteId::new(bnf.productions[production].lhs.index()));
            }
        }
        for ends in ends.into_values() {
            plan.plain.push(ChainId::new(plan.chains.insert_full(Chain { units: Vec::new(), ends }).0));
        }
        plan
    }

    fn needs_plain(&self, defaults: &Defaults, state: StateId, production: ProductionId) -> bool {
        let is_default = defaults.of(state).is_some_and(|default| default.production == production);
        self.by_token
            .get(&state)
            .is_none_or(|(_, others)| !is_default || others.iter().any(|(_, chain)| chain.is_none()))
    }

    pub(super) fn plain(&self, state: StateId, production: ProductionId) -> ChainId {
        self.plain[self.sites[&(state, production)]]
    }

    pub(super) fn goto(&mut self, chain: ChainId, bnf: &Bnf) -> Goto {
        *self.placed.entry(chain).or_insert_with(|| self.gotos.place(&self.chains[chain.index()], bnf))
    }

    fn cost(&self, chain: ChainId) -> usize {
        if self.placed.contains_key(&chain) { 0 } else { self.gotos.cost(&self.chains[chain.index()]) }
    }

    fn steps(&self, chain: ChainId) -> usize {
        self.chains[chain.index()].steps()
    }
}

impl Planner<'_> {
    fn find_sites(&mut self) {
        let mut predecessors = self.automaton.states.map(|_| Vec::new());
        for (id, state) in self.automaton.states.iter() {
            state.successors().for_each(|target| predecessors[target].push(id));
        }
        for (id, state) in self.automaton.states.iter() {
            for &(production, _) in &state.reductions {
                let mut origins = vec![id];
                for _ in &self.bnf.productions[production].rhs {
                    origins = origins.iter().flat_map(|&state| &predecessors[state]).copied().collect();
                    origins.sort_unstable();
                    origins.dedup();
                }
                let (site, is_new) = self.sites.insert_full((self.bnf.productions[production].lhs, origins.into()));
                if is_new {
                    let chain = self.follow(SiteId::new(site), Next::Unanimous);
                    self.plan.plain.push(chain);
                }
                self.plan.sites.insert((id, production), SiteId::new(site));
            }
        }
    }

    fn follow(&mut self, site: SiteId, next: Next) -> ChainId {
        *self.followed.entry((site, next)).or_insert_with(|| {
            let (from, origins) = &self.sites[site.index()];
            ChainId::new(
                self.plan
                    .chains
                    .insert_full(Chain::follow(self.automaton, self.bnf, self.defaults, *from, origins, next))
                    .0,
            )
        })
    }

    /// Nothing is known of the input, so a chain's worth is the steps that it saves over all its origins: what can
    /// stand in many places, such as an expression, is taken to be common.
    fn buy(&mut self) {
        let mut offers: Vec<(Offer, SiteId, Next)> =
            self.plan.plain.ids().map(|site| (Offer::Site(site), site, Next::Unknown)).collect();
        // Where several terminals come next at once, a state's reduction must be the same for them all.
        for state in
            self.automaton.states.ids().filter(|&state| !self.defaults.is_eager(state) && !self.bnf.is_scannerless)
        {
            // An action may change the token.
            let default = self.defaults.of(state).filter(|default| !self.defaults.has_action(default.production));
            let site = default.map(|default| self.plan.sites[&(state, default.production)]);
            offers.extend(site.map(|site| (Offer::Default(state, site), site, Next::Other)));
        }
        let mut offers: Vec<(Offer, SiteId, ChainId)> =
            offers.into_iter().map(|(offer, site, next)| (offer, site, self.follow(site, next))).collect();
        offers.sort_by_cached_key(|&(_, site, chain)| std::cmp::Reverse(self.gain(site, chain)));
        let mut bought = Vec::new();
        for (offer, site, chain) in offers {
            let gain = self.gain(site, chain);
            match offer {
                _ if gain == 0 => {}
                Offer::Site(site) => {
                    // The site's old chain is then not needed, nor its cells.
                    let cost = self.plan.cost(chain).saturating_sub(self.plan.cost(self.plan.plain[site]) / 2);
                    if self.pay(gain, cost, chain) {
                        self.plan.plain[site] = chain;
                    }
                }
                Offer::Default(state, site) => {
                    bought.extend(self.buy_default(state, chain, gain).then_some((state, site)))
                }
            }
        }
        for (state, site) in bought {
            self.buy_tokens(state, site);
        }
    }

    fn gain(&self, site: SiteId, chain: ChainId) -> usize {
        self.plan.steps(chain).saturating_sub(self.plan.steps(self.plan.plain[site]))
    }

    fn pay(&mut self, gain: usize, cost: usize, chain: ChainId) -> bool {
        let is_worth_it = cost <= self.budget && cost <= gain * CELLS_FOR_EACH_STEP;
        if is_worth_it {
            self.budget -= cost;
            self.plan.goto(chain, self.bnf);
        }
        is_worth_it
    }

    fn buy_default(&mut self, state: StateId, chain: ChainId, gain: usize) -> bool {
        let Some(default) = self.defaults.of(state) else { return false };
        let mut singled_out = TokenSet::default();
        for passed in self.plan.chains[chain.index()].passed(self.automaton, self.bnf).collect::<OrderedSet<_>>() {
            self.defaults.of(passed).into_iter().for_each(|passed| _ = singled_out.add_all(&passed.singled_out));
        }
        // A token that cannot follow is refused wherever the chain ends.
        let own =
            self.automaton.states[state].reductions.iter().find(|(production, _)| *production == default.production);
        let others = own.map(|(_, tokens)| singled_out.intersection(tokens)).unwrap_or_default();
        let is_bought = self.pay(gain, self.plan.cost(chain) + others.len() + RECORD, chain);
        if is_bought {
            self.plan.by_token.insert(state, (chain, Vec::from_iter((!others.is_empty()).then_some((others, None)))));
        }
        is_bought
    }

    /// Gives the tokens that left the default's chain their own.
    fn buy_tokens(&mut self, state: StateId, site: SiteId) {
        let Some((mut rest, _)) = self.plan.by_token.get_mut(&state).and_then(|(_, others)| others.pop()) else {
            return;
        };
        let mut classes: OrderedMap<ChainId, TokenSet> = OrderedMap::default();
        for token in rest.iter() {
            classes.entry(self.follow(site, Next::Token(token))).or_default().insert(token);
        }
        let mut others = Vec::new();
        for (chain, tokens) in classes {
            let gain = self.gain(site, chain) / RARITY;
            if gain > 0 && self.pay(gain, self.plan.cost(chain) + RECORD, chain) {
                rest = rest.difference(&tokens);
                others.push((tokens, Some(chain)));
            }
        }
        others.extend((!rest.is_empty()).then_some((rest, None)));
        self.plan.by_token.entry(state).and_modify(|entry| entry.1 = others);
    }
}
