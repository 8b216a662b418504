//! Finds an example for a group of conflicts. All searches are bounded by work, so the output is repeatable.

use rustc_hash::FxHashMap;

use super::groups::Group;
use super::remedy::Remedy;
use super::search::Search;
use crate::base::diagnostic::Severity;
use crate::base::limits::Limits;
use crate::construct::automaton::{Automaton, Item};
use crate::construct::nf3::{ClassId, Lengthener, Nf3};
use crate::explain::inputs::completion::Completer;
use crate::explain::inputs::derivation::{Forest, TreeId};
use crate::explain::inputs::prefix::Prefixes;
use crate::explain::inputs::shortest::Shortest;
use crate::read::model::TokenId;

const PREFIXES: usize = 4;
const PREFIX_WORK: usize = 100_000;
/// For each prefix that is tried for an ambiguity.
const AMBIGUITY_WORK: usize = 6_000;
const CONTINUATION_WORK: usize = 20_000;
const LOOKAHEAD_WORK: usize = 3_000_000;
/// After this much, no more groups are tried for a longer lookahead.
const ALL_LOOKAHEAD_WORK: usize = 40_000_000;
/// A warning is repeated at every build, and yacc cannot look further anyway, so it gets this much less.
const THRIFT: usize = 40;
/// The most tokens that are tried unasked.
const MOST_LOOKAHEAD: usize = 3;

pub(crate) struct Example {
    /// The tokens before the choice.
    pub(crate) prefix: Vec<TokenId>,
    /// A whole input's tree for each of the first two choices.
    pub(crate) trees: [TreeId; 2],
    /// Whether both are of the same input.
    pub(crate) is_ambiguous: bool,
}

#[derive(Default)]
pub(crate) struct Explanation {
    pub(crate) example: Option<Example>,
    /// How many tokens would settle the whole group.
    pub(crate) lookahead: Option<usize>,
    /// Whether no context has both candidates, so that only merging made the conflict.
    pub(crate) is_from_merging: bool,
    pub(super) remedy: Option<Remedy>,
}

impl Explanation {
    pub(super) fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.is_ambiguous)
    }
}

pub(super) struct Explainer<'a> {
    lengthener: Lengthener<'a>,
    classes: FxHashMap<Vec<Item>, ClassId>,
    prefixes: Prefixes<'a>,
    search: Search<'a>,
    /// What one group may spend on a longer lookahead, and what is left for all.
    lookahead_work: usize,
    lookahead_work_left: usize,
}

fn sorted(items: impl IntoIterator<Item = Item>) -> Vec<Item> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

impl<'a> Explainer<'a> {
    /// `merged` has one class for each core.
    pub(super) fn new(
        merged: &'a Nf3<'a>,
        automaton: &'a Automaton,
        shortest: &'a Shortest<'a>,
        severity: Severity,
        limits: &'a Limits,
    ) -> Self {
        let thrift = if severity == Severity::Error { 1 } else { THRIFT };
        let lengthener = Lengthener::new(merged, limits);
        Explainer {
            classes: merged.classes.ids().map(|class| (sorted(merged.items(class)), class)).collect(),
            prefixes: Prefixes::new(&lengthener.tracer, shortest),
            search: Search {
                automaton,
                bnf: merged.nf2.nf1.bnf,
                shortest,
                completer: Completer::new(automaton, merged.nf2.nf1.bnf, shortest),
                costs: FxHashMap::default(),
                choices: FxHashMap::default(),
                forest: Forest::default(),
                work: 0,
            },
            lengthener,
            lookahead_work: LOOKAHEAD_WORK / thrift,
            lookahead_work_left: ALL_LOOKAHEAD_WORK / thrift,
        }
    }

    pub(super) fn into_forest(self) -> Forest {
        self.search.forest
    }

    pub(super) fn explain(&mut self, group: &Group<'_>) -> Explanation {
        let example = self.example(group);
        let is_ambiguous = example.as_ref().is_some_and(|example| example.is_ambiguous);
        let lookahead = if is_ambiguous { None } else { self.lookahead(group) };
        Explanation {
            example,
            lookahead: lookahead.filter(|&tokens| tokens > 1),
            is_from_merging: lookahead == Some(1),
            remedy: None,
        }
    }

    fn class(&self, core: &[Item]) -> Option<ClassId> {
        self.classes.get(&sorted(core.iter().copied())).copied()
    }

    fn example(&mut self, group: &Group<'_>) -> Option<Example> {
        let (core, conflict) = group.members[0];
        let (class, token, choices) = (self.class(core)?, conflict.token, [conflict.choices[0], conflict.choices[1]]);
        let candidates = self
            .lengthener
            .tracer
            .candidates(class, &[token])
            .into_iter()
            .filter(|(choice, _)| choices.contains(choice));
        let conditions = candidates.map(|(_, condition)| (condition, true)).collect();
        let prefixes = self.prefixes.find(&mut self.lengthener.tracer, class, conditions, PREFIXES, PREFIX_WORK);
        let search = &mut self.search;
        let stacks: Vec<_> = prefixes.iter().filter_map(|prefix| search.after(prefix)).collect();
        let ambiguity = stacks.iter().find_map(|stack| {
            let trees = search.finish(stack, token, choices, AMBIGUITY_WORK).filter(|[one, other]| one != other)?;
            Some(Example { prefix: search.tokens(stack), trees, is_ambiguous: true })
        });
        ambiguity.or_else(|| {
            stacks.iter().find_map(|stack| {
                let [one, other] = choices.map(|choice| search.finish(stack, token, [choice], CONTINUATION_WORK));
                let trees = [one?[0], other?[0]];
                Some(Example {
                    prefix: search.tokens(stack),
                    trees,
                    is_ambiguous: search.forest.tokens(trees[0]) == search.forest.tokens(trees[1]),
                })
            })
        })
    }

    fn lookahead(&mut self, group: &Group<'_>) -> Option<usize> {
        let start = self.lengthener.tracer.work;
        let most_work = start + self.lookahead_work.min(self.lookahead_work_left);
        let needed = group.members.iter().try_fold(1, |needed, (core, conflict)| {
            let class = self.class(core)?;
            Some(self.lengthener.tokens_needed(class, conflict.token, MOST_LOOKAHEAD, most_work)?.max(needed))
        });
        self.lookahead_work_left = self.lookahead_work_left.saturating_sub(self.lengthener.tracer.work - start);
        needed
    }
}
