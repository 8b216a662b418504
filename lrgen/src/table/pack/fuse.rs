//! Turns states into rows and reductions. A state that can only reduce gets no row: a shift or a goto leads straight
//! to its reduction. A reduction carries its chain, and the goto's target at the end of it.

use rustc_hash::FxHashMap;

use super::defaults::Defaults;
use super::gotos::Goto;
use super::plan::{ChainId, Plan};
use super::{Code, Column, Entry, Link, Reduction, ReductionId, Row, RowId};
use crate::base::bits::BitSet;
use crate::base::ids::{Id, IdVec};
use crate::base::{OrderedMap, OrderedSet};
use crate::construct::automaton::{Automaton, Choice, Decision, StateId};
use crate::lower::bnf::{Bnf, NonterminalId, Number, ProductionId};
use crate::read::model::TokenId;

pub(super) struct Fused {
    pub(super) rows: IdVec<RowId, Row>,
    /// How many states lead to each row: a guess at how often it is used.
    pub(super) weights: IdVec<RowId, usize>,
    pub(super) reductions: IdVec<ReductionId, Reduction>,
    /// `None` for a state that every chain passes by.
    pub(super) codes: IdVec<StateId, Option<Code>>,
    /// The rows whose default needs no token.
    pub(super) eager: BitSet<RowId>,
    pub(super) starts: Vec<StateId>,
    pub(super) columns: usize,
    pub(super) forks: Forks,
}

/// The actions of each fork, and where it starts.
#[derive(Default)]
pub(super) struct Forks {
    starts: OrderedMap<Vec<Entry>, u32>,
    pub(super) words: usize,
}

impl Forks {
    fn entry(&mut self, actions: Vec<Entry>) -> Entry {
        let (start, length) = (self.words, 1 + actions.len());
        Entry::Fork(*self.starts.entry(actions).or_insert_with(|| {
            self.words += length;
            start as u32
        }))
    }

    /// The section: for each fork, a count and so many payloads.
    pub(super) fn encode(&self, payload: &dyn Fn(Entry) -> usize) -> Vec<u8> {
        let words = self
            .starts
            .keys()
            .flat_map(|actions| [actions.len()].into_iter().chain(actions.iter().copied().map(payload)));
        words.flat_map(|word| (word as u32).to_le_bytes()).collect()
    }
}

struct Fuser<'a> {
    automaton: &'a Automaton,
    bnf: &'a Bnf,
    defaults: &'a Defaults,
    plan: Plan,
    /// What a production without a number of its own reports.
    silent: Number,
    rows: IdVec<RowId, Row>,
    trees: FxHashMap<Row, RowId>,
    forks: Forks,
    /// A number, a count to pop, a chain's units and its goto.
    drafts: OrderedSet<(Number, usize, Vec<ProductionId>, Goto)>,
    /// The states that something leads to.
    entered: Vec<StateId>,
    is_entered: BitSet<StateId>,
    used_chains: BitSet<ChainId>,
}

pub(super) fn fuse(automaton: &Automaton, bnf: &Bnf, silent: Number, defaults: &Defaults, plan: Plan) -> Fused {
    let mut fuser = Fuser {
        automaton,
        bnf,
        defaults,
        plan,
        silent,
        rows: IdVec::default(),
        trees: FxHashMap::default(),
        forks: Forks::default(),
        drafts: OrderedSet::default(),
        entered: automaton.starts.clone(),
        is_entered: automaton.starts.iter().copied().collect(),
        used_chains: BitSet::default(),
    };
    let mut codes = automaton.states.map(|_| None);
    let mut next = 0;
    while let Some(&state) = fuser.entered.get(next) {
        codes[state] = Some(match defaults.only_reduction(state) {
            Some(production) => Code::Reduction(fuser.reduction(production, fuser.plan.plain(state, production))),
            None => Code::Row(fuser.row(state)),
        });
        next += 1;
    }
    fuser.finish(codes)
}

impl Fuser<'_> {
    fn enter(&mut self, state: StateId) -> Entry {
        self.entered.extend(self.is_entered.insert(state).then_some(state));
        Entry::Enter(state)
    }

    fn row(&mut self, id: StateId) -> RowId {
        let (state, default) = (&self.automaton.states[id], self.defaults.of(id));
        let mut actions = Vec::with_capacity(state.shifts.len());
        for (token, tree) in &state.trees {
            actions.push((Column(token.0), self.decision(id, *token, tree)));
        }
        for (tokens, choices) in &state.forks {
            for token in tokens.iter() {
                let entries = choices.iter().map(|&choice| self.decision(id, token, &Decision::Now(choice))).collect();
                actions.push((Column(token.0), self.forks.entry(entries)));
            }
        }
        actions.extend(state.accepts.then_some((Column(TokenId::END.0), Entry::Accept)));
        for &(token, target) in &state.shifts {
            actions.push((Column(token.0), self.enter(target)));
        }
        let mut default_entry = Entry::Error;
        for (production, tokens) in state.reductions.iter().filter(|(_, tokens)| !tokens.is_empty()) {
            let plain = self.plan.plain(id, *production);
            let mut explicit = vec![(tokens.clone(), None)];
            if let Some(default) = default.filter(|default| default.production == *production) {
                let chain;
                (chain, explicit) = self.plan.by_token.get(&id).cloned().unwrap_or((plain, Vec::new()));
                default_entry = Entry::Reduce(self.reduction(*production, chain));
                actions.extend(default.refusals.iter().map(|token| (Column(token.0), Entry::Error)));
            }
            for (tokens, chain) in explicit {
                let entry = Entry::Reduce(self.reduction(*production, chain.unwrap_or(plain)));
                actions.extend(tokens.iter().map(|token| (Column(token.0), entry)));
            }
        }
        // The sort is stable, so a tree or a fork hides its shift.
        actions.sort_by_key(|&(column, _)| column);
        actions.dedup_by_key(|&mut (column, _)| column);
        actions.retain(|&(_, entry)| entry != default_entry);
        self.rows.push(Row { actions, default: default_entry, gotos: Vec::new() })
    }

    fn decision(&mut self, state: StateId, token: TokenId, decision: &Decision) -> Entry {
        match *decision {
            Decision::Now(Choice::Shift) if token == TokenId::END && self.automaton.states[state].accepts => {
                Entry::Accept
            }
            Decision::Now(Choice::Shift) => {
                self.automaton.states[state].shift(token).map_or(Entry::Error, |target| self.enter(target))
            }
            Decision::Now(Choice::Reduce(production)) => {
                Entry::Reduce(self.reduction(production, self.plan.plain(state, production)))
            }
            Decision::Now(Choice::Refuse) => Entry::Error,
            Decision::Later(ref branches) => {
                let mut actions = Vec::new();
                for (tokens, branch) in branches {
                    let entry = self.decision(state, token, branch);
                    actions.extend(tokens.iter().map(|next| (Column(next.0), entry)));
                }
                actions.sort_by_key(|&(column, _)| column);
                let row = Row { actions, default: Entry::Error, gotos: Vec::new() };
                Entry::Peek(*self.trees.entry(row).or_insert_with_key(|row| self.rows.push(row.clone())))
            }
        }
    }

    fn reduction(&mut self, production: ProductionId, chain: ChainId) -> ReductionId {
        let goto = self.plan.goto(chain, self.bnf);
        if self.used_chains.insert(chain) {
            let mut targets: Vec<StateId> = self.plan.chains[chain.index()].ends.iter().map(|end| end.target).collect();
            if let Goto::Column(index) = goto {
                targets.push(self.plan.gotos.columns[index].default);
            }
            targets.into_iter().for_each(|target| _ = self.enter(target));
        }
        let (production, units) = (&self.bnf.productions[production], self.plan.chains[chain.index()].units.clone());
        ReductionId::new(
            self.drafts.insert_full((production.number.unwrap_or(self.silent), production.rhs.len(), units, goto)).0,
        )
    }

    /// Numbers the goto columns, and puts their cells in the rows.
    fn finish(mut self, codes: IdVec<StateId, Option<Code>>) -> Fused {
        let mut stops: OrderedSet<NonterminalId> = OrderedSet::default();
        let (offsets, width) = self.plan.gotos.overlay();
        let numbers: Vec<Column> =
            offsets.iter().map(|offset| Column::new(self.bnf.terminals.len() + offset)).collect();
        let columns = self.bnf.terminals.len() + width;
        for (column, &number) in self.plan.gotos.columns.iter().zip(&numbers) {
            for (&origin, &(target, stop)) in column.ends.iter().filter(|(_, (target, _))| codes[*target].is_some()) {
                let Some(Code::Row(row)) = codes[origin] else { continue };
                let cells = &mut self.rows[row].gotos;
                cells.extend((target != column.default).then_some((number, Entry::Enter(target))));
                cells
                    .extend(stop.map(|stop| (Column(number.0 + 1), Entry::Stop(stops.insert_full(stop).0 as u32 + 1))));
            }
        }
        self.rows.values_mut().for_each(|row| row.gotos.sort_by_key(|&(column, _)| column));
        let link = |&unit: &ProductionId| {
            let production = &self.bnf.productions[unit];
            let stop = production.rhs[0].nonterminal().and_then(|from| stops.get_index_of(&from));
            Link { number: production.number.unwrap_or(self.silent), stop: stop.map_or(0, |stop| stop as u32 + 1) }
        };
        let reduction = |&(number, pop, ref units, goto): &(Number, usize, Vec<ProductionId>, Goto)| {
            let (column, target) = match goto {
                Goto::Direct(target) => (None, target),
                Goto::Column(index) => (Some(numbers[index]), self.plan.gotos.columns[index].default),
            };
            Reduction { number, pop, chain: units.iter().map(link).collect(), column, target }
        };
        let mut weights = self.rows.map(|_| 0);
        for target in self.automaton.states.values().flat_map(|state| state.successors()) {
            if let Some(Code::Row(row)) = codes[target] {
                weights[row] += 1;
            }
        }
        let row_of = |state: StateId| if let Some(Code::Row(row)) = codes[state] { Some(row) } else { None };
        Fused {
            eager: codes.ids().filter(|&state| self.defaults.is_eager(state)).filter_map(row_of).collect(),
            weights,
            reductions: self.drafts.iter().map(reduction).collect(),
            rows: self.rows,
            codes,
            starts: self.automaton.starts.clone(),
            columns,
            forks: self.forks,
        }
    }
}
