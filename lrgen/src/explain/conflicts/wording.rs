//! Puts a group of conflicts into words: the rules, an example, and a remedy.

use super::advice::{advice, for_kept};
use super::explain::{Example, Explanation};
use super::groups::{Group, continued};
use super::trees::{Trees, show};
use crate::base::OrderedSet;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::text::list;
use crate::construct::automaton::{Automaton, Choice, Conflict};
use crate::construct::nf1::Nf1;
use crate::lower::bnf::Bnf;
use crate::read::model::{Model, TokenId};

pub(super) struct Wording<'a> {
    /// That of a note means that the conflicts are kept.
    pub(super) severity: Severity,
    pub(super) automaton: &'a Automaton,
    pub(crate) model: &'a Model,
    pub(crate) bnf: &'a Bnf,
    pub(super) trees: Trees<'a>,
}

impl Wording<'_> {
    fn token(&self, token: TokenId) -> &str {
        if token == TokenId::END { "the end of the input" } else { &self.bnf.terminals[token].name }
    }

    pub(super) fn diagnostic(&self, nf1: &Nf1<'_>, group: &Group<'_>, explanation: &Explanation) -> Diagnostic {
        let (core, conflict) = group.members[0];
        let tokens: OrderedSet<TokenId> = group.members.iter().map(|(_, conflict)| conflict.token).collect();
        let tokens = list(tokens.iter().map(|&token| self.token(token).to_owned()), "and", 4);
        let kind = if conflict.is_shift_reduce() { "shift/reduce" } else { "reduce/reduce" };
        let count = if group.members.len() == 1 {
            format!("{kind} conflict")
        } else {
            format!("{} {kind} conflicts", group.members.len())
        };
        let is_ambiguous = explanation.is_ambiguous();
        let kept = if self.severity == Severity::Note { "kept " } else { "" };
        let mut diagnostic = Diagnostic::new(
            self.severity,
            format!("{kept}{count} on {tokens}{}", if is_ambiguous { ": the grammar is ambiguous" } else { "" }),
        );

        let mut labels = crate::base::OrderedMap::default();
        for production in conflict.reductions().take(4).map(|production| &self.bnf.productions[production]) {
            let text = if production.rhs.is_empty() { "this can be empty" } else { "this can end" };
            labels.entry(production.span).or_insert(format!("{text} before {}", self.token(conflict.token)));
        }
        for item in continued(nf1, core, conflict).into_iter().take(if conflict.is_shift_reduce() { 2 } else { 0 }) {
            let span = self.bnf.productions[item.production].span;
            let text = labels.entry(span).or_default();
            if !text.contains("go on") {
                *text += &if text.is_empty() {
                    format!("this can go on with {}", self.token(conflict.token))
                } else {
                    ", or go on with it".to_owned()
                };
            }
        }
        diagnostic.labels.extend(labels);
        diagnostic.notes.extend(explanation.example.iter().flat_map(|example| self.notes(conflict, example)));
        diagnostic.help = match self.severity {
            Severity::Note => for_kept(self.model, explanation),
            _ => Some(advice(self.model, (self.bnf, self.automaton), group, explanation)),
        };
        diagnostic
    }

    fn choice(&self, choice: Choice) -> String {
        match choice {
            Choice::Reduce(production) => format!("reducing `{}`", self.bnf.show(production)),
            _ => "shifting".to_owned(),
        }
    }

    pub(crate) fn input(&self, example: &Example, side: usize) -> String {
        let tokens = self.trees.forest.tokens(example.trees[side]);
        let mut words: Vec<&str> = tokens.iter().map(|&token| &*self.bnf.terminals[token].name).collect();
        words.insert(example.prefix.len().min(words.len()), "•");
        words.join(" ")
    }

    pub(crate) fn choices(&self, conflict: &Conflict) -> [String; 2] {
        [0, 1].map(|side| self.choice(conflict.choices[side]))
    }

    fn notes(&self, conflict: &Conflict, example: &Example) -> Vec<String> {
        let choices = self.choices(conflict);
        if example.is_ambiguous {
            let [one, other] = self.trees.of(example).map(|pieces| show(&pieces));
            let input = format!("this input has two trees: {}", self.input(example, 0));
            if one == other {
                let note =
                    format!("{} and {} differ only in parts that make no node; both give{one}", choices[0], choices[1]);
                return vec![input, note];
            }
            return vec![input, format!("{} gives{one}", choices[0]), format!("{} gives{other}", choices[1])];
        }
        let continuation = |side: usize| format!("{} is right for: {}", choices[side], self.input(example, side));
        vec![continuation(0), continuation(1)]
    }
}
