//! Puts a group of conflicts into words: the rules, an example, and a remedy.

use super::explain::{Example, Explanation};
use super::groups::{Group, continued};
use crate::base::OrderedSet;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::list;
use crate::construct::automaton::{Choice, Conflict};
use crate::construct::nf1::Nf1;
use crate::explain::inputs::derivation::{Derivation, Forest, TreeId};
use crate::lower::Lowered;
use crate::lower::bnf::{Bnf, ProductionId};
use crate::read::model::{Dialect, Model, TokenId};

/// Larger trees are cut down to where they differ.
const MOST_NODES: usize = 40;

/// A step through a tree as it is shown.
pub(crate) enum Piece {
    Open(String),
    Token(String),
    /// The node's inner structure is the same in both trees, and is left out.
    Ellipsis,
    Close,
}

pub(crate) struct Wording<'a> {
    pub(crate) model: &'a Model,
    pub(crate) lowered: &'a Lowered,
    pub(crate) bnf: &'a Bnf,
    pub(crate) forest: &'a Forest,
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
        let is_ambiguous = explanation.example.as_ref().is_some_and(|example| example.is_ambiguous);
        let mut diagnostic = Diagnostic::new(
            self.model.severity(),
            format!("{count} on {tokens}{}", if is_ambiguous { ": the grammar is ambiguous" } else { "" }),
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
        diagnostic.help(self.remedy(group, explanation, is_ambiguous))
    }

    fn choice(&self, choice: Choice) -> String {
        match choice {
            Choice::Reduce(production) => format!("reducing `{}`", self.bnf.show(production)),
            _ => "shifting".to_owned(),
        }
    }

    pub(crate) fn input(&self, example: &Example, side: usize) -> String {
        let tokens = self.forest.tokens(example.trees[side]);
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
            let [one, other] = self.trees(example).map(|pieces| show(&pieces));
            let input = format!("this input has two trees: {}", self.input(example, 0));
            return vec![input, format!("{} gives\n  {one}", choices[0]), format!("{} gives\n  {other}", choices[1])];
        }
        let continuation = |side: usize| format!("{} is right for: {}", choices[side], self.input(example, side));
        vec![continuation(0), continuation(1)]
    }

    fn node_name(&self, production: ProductionId) -> Option<String> {
        let production = &self.bnf.productions[production];
        let alternative = self.lowered.meanings[production.number?].alternative;
        let label = alternative.and_then(|(rule, index)| self.model.rules[rule].alternatives[index].label.clone());
        Some(label.unwrap_or_else(|| self.bnf.nonterminals[production.lhs].name.clone()))
    }

    pub(crate) fn trees(&self, example: &Example) -> [Vec<Piece>; 2] {
        let forest = self.forest;
        let is_small = |trees: [TreeId; 2]| trees.iter().all(|&tree| forest.preorder(tree).nth(MOST_NODES).is_none());
        let trees = if is_small(example.trees) || !example.is_ambiguous {
            example.trees
        } else {
            forest.difference(example.trees)
        };
        [0, 1].map(|side| {
            let in_other: OrderedSet<TreeId> =
                forest.preorder(trees[1 - side]).take(if is_small(trees) { 0 } else { usize::MAX }).collect();
            let (mut pieces, mut pending) = (Vec::new(), vec![Some(trees[side])]);
            let token = |token: TokenId| Piece::Token(self.bnf.terminals[token].name.clone());
            while let Some(next) = pending.pop() {
                match next.map(|tree| (tree, forest.get(tree))) {
                    None => pieces.push(Piece::Close),
                    Some((_, Derivation::Token(own))) => pieces.push(token(*own)),
                    Some((tree, Derivation::Node(production, children))) => {
                        let name = self.node_name(*production);
                        pending.extend(name.is_some().then_some(None));
                        pieces.extend(name.map(Piece::Open));
                        if in_other.contains(&tree) && children.iter().any(|&child| !forest.children(child).is_empty())
                        {
                            pieces.extend(
                                [Piece::Ellipsis].into_iter().chain(forest.tokens(tree).into_iter().map(token)),
                            );
                        } else {
                            pending.extend(children.iter().rev().map(|&child| Some(child)));
                        }
                    }
                }
            }
            pieces
        })
    }

    fn remedy(&self, group: &Group<'_>, explanation: &Explanation, is_ambiguous: bool) -> String {
        let conflict = group.members[0].1;
        let is_yacc = self.model.dialect == Dialect::Yacc;
        let token = &self.model.tokens[conflict.token].name;
        let default = if conflict.is_shift_reduce() { "yacc shifts" } else { "yacc takes the earlier rule" };
        let is_helper = |production: ProductionId| {
            self.bnf.nonterminals[self.bnf.productions[production].lhs].name.ends_with(['+', ')']) && !is_yacc
        };
        let rule = group.operators.map(|rule| &self.model.rules[rule].name);
        match (explanation.lookahead, rule) {
            _ if explanation.is_from_merging => {
                "only LALR's merging makes this conflict; the default method, nf3, does not have it".to_owned()
            }
            (Some(tokens), _) if is_yacc => format!(
                "{default}; {tokens} tokens of lookahead would settle it, as `%lookahead {tokens};` does in an .lrg grammar"
            ),
            (Some(tokens), _) => format!("{tokens} tokens of lookahead settle it: add `%lookahead {tokens};`"),
            (None, Some(_)) if is_yacc => format!(
                "{default}; give the operators a precedence with `%left`, `%right` or `%nonassoc`, and `%prec` where needed"
            ),
            (None, Some(rule)) => format!(
                "order the alternatives of `{rule}` in precedence groups, tightest first with `>` between them,\nand open each group of binary operators with `%left`, `%right` or `%nonassoc`"
            ),
            _ if is_yacc => {
                format!("{default}; if that is right, count it in `%expect`, and otherwise change the rules")
            }
            _ if !is_ambiguous => format!(
                "the parser must choose before it can tell; let both go on as one rule, or write a short rule out where it is used{}",
                if self.model.lookahead > 1 {
                    format!("\n({} tokens of lookahead are not enough)", self.model.lookahead)
                } else {
                    String::new()
                }
            ),
            _ if conflict.token == TokenId::END => {
                "the same input fits both; remove one, or make them differ".to_owned()
            }
            _ if conflict.reductions().all(is_helper) => {
                format!("make the repetition a rule of its own, and end that with the restriction `!{token}`")
            }
            _ if conflict.is_shift_reduce() => {
                format!("to always go on, end the alternative that can end here with the restriction `!{token}`")
            }
            _ => format!("remove one of them, or end the one that should lose with the restriction `!{token}`"),
        }
    }
}

fn show(pieces: &[Piece]) -> String {
    let text = |piece: &Piece| match piece {
        Piece::Open(name) => format!(" ({name}"),
        Piece::Token(name) => format!(" {name}"),
        Piece::Ellipsis => " …".to_owned(),
        Piece::Close => ")".to_owned(),
    };
    pieces.iter().map(text).collect::<String>().trim_start().to_owned()
}
