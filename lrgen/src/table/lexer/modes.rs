//! Follows the lexer's modes through the rules, and warns where a rule needs a token that its mode lacks.

use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::text::list;
use crate::base::{OrderedMap, OrderedSet};
use crate::lower::bnf::{Bnf, NonterminalId, Production, Symbol};
use crate::read::model::{Lexeme, ModeId, Model, TokenId};

/// How many of the innermost modes are kept. A path that pops more is not followed, so no warning is a guess.
const DEPTH: usize = 4;
const MOST_STEPS: usize = 2_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Stack {
    modes: Vec<ModeId>,
    is_whole: bool,
}

struct Walker<'a> {
    model: &'a Model,
    /// For a phrase that starts in some modes, those in which it can end.
    exits: OrderedMap<(NonterminalId, Stack), OrderedSet<Stack>>,
    /// For each mode, the tokens that it lacks and the first alternative that needs each.
    lacking: OrderedMap<ModeId, OrderedMap<TokenId, Span>>,
    steps: usize,
}

pub(super) fn warn_of_lacking(model: &Model, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) {
    if model.modes.len() == 1 {
        return;
    }
    let mut walker = Walker { model, exits: OrderedMap::default(), lacking: OrderedMap::default(), steps: 0 };
    for &start in &bnf.starts {
        walker
            .exits
            .entry((bnf.productions[start].lhs, Stack { modes: vec![ModeId::MAIN], is_whole: true }))
            .or_default();
    }
    while walker.round(bnf) {}
    for (mode, tokens) in walker.lacking {
        let names = list(tokens.keys().map(|&token| model.tokens[token].display_name().to_owned()), "and", 6);
        let (mode, (_, &span)) = (&model.modes[mode].name, tokens.first().expect("a mode is listed for a token"));
        let warning = Diagnostic::warning(span, format!("the mode `{mode}` lacks {names}, which a rule needs in it"));
        diagnostics.push(warning.help(
            "define the token in that mode, share another's by `%mode inner : main`, or change `%push` and `%pop`",
        ));
    }
}

impl Stack {
    fn top(&self) -> ModeId {
        self.modes[self.modes.len() - 1]
    }

    /// `None` if the mode after it is not known.
    fn after(&self, lexeme: &Lexeme) -> Option<Stack> {
        let mut next = self.clone();
        if lexeme.pops && (next.modes.len() > 1 || !next.is_whole) {
            next.modes.pop();
        }
        next.modes.extend(lexeme.pushes);
        if next.modes.len() > DEPTH {
            next.modes.remove(0);
            next.is_whole = false;
        }
        (!next.modes.is_empty()).then_some(next)
    }
}

impl Walker<'_> {
    fn has(&self, stack: &Stack, lexeme: &Lexeme) -> bool {
        self.model.lineage(stack.top()).any(|mode| mode == lexeme.mode)
    }

    /// Says whether it learnt anything.
    fn round(&mut self, bnf: &Bnf) -> bool {
        let (mut index, mut grew) = (0, false);
        while let Some(((nonterminal, entry), _)) = self.exits.get_index(index).filter(|_| self.steps < MOST_STEPS) {
            let entry = entry.clone();
            for (_, production) in bnf.productions_of(*nonterminal) {
                for exit in self.through(production, &entry) {
                    grew |= self.exits[index].insert(exit);
                }
            }
            index += 1;
        }
        grew
    }

    fn through(&mut self, production: &Production, entry: &Stack) -> OrderedSet<Stack> {
        let mut stacks = OrderedSet::from_iter([entry.clone()]);
        for &symbol in &production.rhs {
            for stack in std::mem::take(&mut stacks) {
                self.steps += 1;
                match symbol {
                    Symbol::Token(token) => stacks.extend(self.over(token, stack, production.span)),
                    Symbol::Nonterminal(inner) => stacks.extend(self.exits.entry((inner, stack)).or_default().clone()),
                }
            }
        }
        stacks
    }

    fn over(&mut self, token: TokenId, stack: Stack, span: Span) -> Vec<Stack> {
        let Some(lexeme) = &self.model.tokens[token].lexeme else { return vec![stack] };
        let Some(mut fitting) = self.after_skips(&stack) else { return Vec::new() };
        fitting.retain(|stack| self.has(stack, lexeme));
        if fitting.is_empty() {
            self.lacking.entry(stack.top()).or_default().entry(token).or_insert(span);
        }
        fitting.iter().filter_map(|stack| stack.after(lexeme)).collect()
    }

    /// Skipped tokens can change the mode too. `None` if they can lead to one that is not known.
    fn after_skips(&mut self, stack: &Stack) -> Option<OrderedSet<Stack>> {
        let mut stacks = OrderedSet::from_iter([stack.clone()]);
        let mut next = 0;
        while let Some(stack) = stacks.get_index(next).cloned() {
            for skip in self.model.skips.iter().filter_map(|skip| skip.lexeme.as_ref()) {
                self.steps += 1;
                if self.has(&stack, skip) {
                    stacks.insert(stack.after(skip)?);
                }
            }
            next += 1;
        }
        Some(stacks)
    }
}
