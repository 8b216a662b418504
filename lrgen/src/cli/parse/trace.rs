//! `--trace`: each step of the parser, in the grammar's names. The table fuses steps; a sink is told of each.

use std::fmt::Write;

use lrrt::{Kind, ParseError, Production, Sink, Table, Token};

use crate::base::text::escape_controls;
use crate::table::write::cold::Cold;

/// How many characters of the stack are shown.
const STACK_WIDTH: usize = 44;

pub(super) struct Tracer<'t> {
    table: &'t Table<'t>,
    cold: Option<Cold>,
    stack: Vec<String>,
    /// Reductions are shown with the next token, so they wait for it.
    reductions: Vec<(Production, usize)>,
    text: String,
}

impl<'t> Tracer<'t> {
    pub(super) fn new(table: &'t Table<'t>) -> Self {
        let cold = Cold::of(table).filter(|cold| !cold.productions.is_empty());
        Tracer { table, cold, stack: Vec::new(), reductions: Vec::new(), text: String::new() }
    }

    /// The trace of the last parse, which ended with `error` if it failed.
    pub(super) fn finish(&mut self, error: Option<&ParseError>) -> String {
        let next = error.map_or("$end", |error| error.found().map_or("?", |(_, name)| name));
        self.step(next, if error.is_some() { "error" } else { "accept" });
        std::mem::take(&mut self.text)
    }

    fn step(&mut self, next: &str, action: &str) {
        for (production, length) in std::mem::take(&mut self.reductions) {
            let names = self
                .cold
                .as_ref()
                .and_then(|cold| cold.nonterminals.get(cold.productions.get(production.0 as usize)?.0 as usize));
            let Some(lhs) = names.cloned().or_else(|| self.cold.is_none().then(|| format!("⟨{}⟩", production.0)))
            else {
                continue;
            };
            let kept = self.stack.len().saturating_sub(length);
            let rhs = if length == 0 { "%empty".to_owned() } else { self.stack[kept..].join(" ") };
            let label = self
                .table
                .node_kind(production)
                .map(|kind| self.table.name(kind))
                .filter(|&label| lhs.split('[').next() != Some(label));
            self.line(
                next,
                &format!("reduce {lhs} : {rhs}{}", label.map_or(String::new(), |label| format!(" -> {label}"))),
            );
            self.stack.splice(kept.., [lhs]);
        }
        self.line(next, action);
    }

    fn line(&mut self, next: &str, action: &str) {
        let mut width = 0;
        let shown = self.stack.iter().rev().take_while(|name| {
            width += name.chars().count() + 1;
            width < STACK_WIDTH
        });
        let hidden = self.stack.len() - shown.count();
        let stack = format!("{}{}", if hidden > 0 { "… " } else { "" }, self.stack[hidden..].join(" "));
        let _ = writeln!(self.text, "{}", escape_controls(&format!("{stack:<STACK_WIDTH$}  {next:<12}  {action}")));
    }

    fn push(&mut self, kind: Kind, action: &str) {
        let name = self.table.display_name(kind);
        self.step(name, action);
        self.stack.push(name.to_owned());
    }
}

impl Sink for Tracer<'_> {
    type Error = ParseError;

    fn begin(&mut self, _: lrrt::Start) {
        self.stack.clear();
        self.reductions.clear();
        self.text = format!("{:<STACK_WIDTH$}  {:<12}  action\n", "stack", "next");
    }

    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        self.push(token.kind, "shift");
        Ok(())
    }

    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        self.reductions.push((production, length));
        Ok(())
    }

    fn missing(&mut self, token: Token) -> Result<(), ParseError> {
        self.push(token.kind, "insert");
        Ok(())
    }

    fn skipped(&mut self, token: Token) -> Result<(), ParseError> {
        self.step(self.table.display_name(token.kind), "skip");
        Ok(())
    }

    fn discard(&mut self, count: usize) {
        self.step("error", &format!("pop {count}"));
        self.stack.truncate(self.stack.len().saturating_sub(count));
    }
}
