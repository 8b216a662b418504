//! `y.output`: the rules, the tokens and the states, for people to read.

use std::fmt::{self, Write};

use super::CParser;
use crate::base::ids::Id;
use crate::base::text::{count, escape_controls};
use crate::construct::automaton::{Choice, Item, State};
use crate::lower::bnf::{ProductionId, Symbol};

impl CParser<'_> {
    pub(crate) fn report(&self) -> String {
        let mut text = String::new();
        let _ = self.write_report(&mut text);
        text.lines().map(|line| escape_controls(line) + "\n").collect()
    }

    fn write_report(&self, text: &mut String) -> fmt::Result {
        for (id, state) in self.automaton.states.iter().filter(|(_, state)| !state.conflicts.is_empty()) {
            let shifts = state.conflicts.iter().filter(|conflict| conflict.is_shift_reduce()).count();
            let reductions: usize = state.conflicts.iter().map(|conflict| conflict.reductions().count() - 1).sum();
            writeln!(text, "State {} conflicts: {shifts} shift/reduce, {reductions} reduce/reduce", id.index())?;
        }
        writeln!(text, "\nGrammar\n")?;
        for (number, rule, alternative) in self.numbered_rules() {
            writeln!(
                text,
                "{number:5} {}: {}",
                self.model.rules[rule].name,
                self.model.show_items(&alternative.items)
            )?;
        }
        writeln!(text, "\nTerminals\n")?;
        for (token, number) in self.model.tokens.values().zip(self.program.numbers.values()) {
            writeln!(text, "    {} ({number})", token.name)?;
        }
        for (id, state) in self.automaton.states.iter() {
            writeln!(text, "\nState {}\n", id.index())?;
            self.write_state(text, state)?;
        }
        writeln!(
            text,
            "\n{}, {}",
            count(self.numbered_rules().len(), "rule"),
            count(self.automaton.states.len(), "state")
        )
    }

    fn write_state(&self, text: &mut String, state: &State) -> fmt::Result {
        let bnf = &self.prepared.bnf;
        let number = |production: ProductionId| self.rule_number(bnf.productions[production].number);
        let reduce = |production: ProductionId| {
            format!(
                "reduce using rule {} ({})",
                number(production),
                bnf.nonterminals[bnf.productions[production].lhs].name
            )
        };
        for &Item { production, position } in &state.core {
            let mut names: Vec<&str> = bnf.productions[production].rhs.iter().map(|&symbol| bnf.name(symbol)).collect();
            names.insert(position, "•");
            writeln!(
                text,
                "{:5} {}: {}",
                number(production),
                bnf.nonterminals[bnf.productions[production].lhs].name,
                names.join(" ")
            )?;
        }
        writeln!(text)?;
        let mut line = |symbols: &str, action: &str| writeln!(text, "    {symbols:<12} {action}");
        if state.accepts {
            line("$end", "accept")?;
        }
        for &(token, target) in &state.shifts {
            line(bnf.name(Symbol::Token(token)), &format!("shift, and go to state {}", target.index()))?;
        }
        for (production, tokens) in state.reductions.iter().filter(|(_, tokens)| !tokens.is_empty()) {
            line(&bnf.show_tokens(&tokens.iter().collect::<Vec<_>>()), &reduce(*production))?;
        }
        for token in state.refusals.iter() {
            line(bnf.name(Symbol::Token(token)), "error (nonassociative)")?;
        }
        for conflict in &state.conflicts {
            for choice in &conflict.choices[1..] {
                let Choice::Reduce(loser) = *choice else { continue };
                line(bnf.name(Symbol::Token(conflict.token)), &format!("[{}]", reduce(loser)))?;
            }
        }
        for &(nonterminal, target) in &state.gotos {
            line(bnf.name(Symbol::Nonterminal(nonterminal)), &format!("go to state {}", target.index()))?;
        }
        Ok(())
    }
}
