//! Renamings, and aliases, which are renamings of the whole grammar.

use super::ast::{Declaration, Production, Renaming, Symbol};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::limits::{Limit, Limits};

/// Bounds what renaming makes, since each can double a symbol.
pub(super) struct Budget<'a> {
    limits: &'a Limits,
    spent: usize,
}

impl<'a> Budget<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Budget { limits, spent: 0 }
    }

    pub(super) fn spend(&mut self, symbols: usize, span: Span) -> Result<(), Diagnostic> {
        self.spent += symbols;
        if self.spent > self.limits.expansion { Err(self.refusal(Limit::Expansion, span)) } else { Ok(()) }
    }

    fn refusal(&self, limit: Limit, span: Span) -> Diagnostic {
        Diagnostic::error(
            span,
            format!("with imports, renamings and aliases written out, this is over {}", self.limits.exceeded(limit)),
        )
    }
}

impl Renaming {
    /// The outermost match wins, and what it gives is left as it is. Says how many symbols that has.
    fn apply(&self, symbol: &mut Symbol) -> usize {
        match self.symbols.iter().find(|(old, _)| old == symbol) {
            Some((_, new)) => {
                symbol.clone_from(new);
                new.size()
            }
            None => symbol.parts.iter_mut().map(|part| self.apply(part)).sum(),
        }
    }

    /// One that does what both do, this first.
    pub(super) fn then(self, next: &Renaming) -> Renaming {
        let mut symbols = self.symbols.clone();
        symbols.iter_mut().for_each(|(_, new)| _ = next.apply(new));
        // `List[[Int]] => Ints` must match what is written as `List[[X]]`.
        let unbound = Renaming {
            symbols: self.symbols.into_iter().map(|(old, new)| (new, old)).collect(),
            ..Renaming::default()
        };
        for (old, new) in &next.symbols {
            let mut written = old.clone();
            written.parts.iter_mut().for_each(|part| _ = unbound.apply(part));
            symbols.extend([(written, new.clone()), (old.clone(), new.clone())]);
        }
        symbols.dedup();
        Renaming { symbols, productions: next.productions.clone() }
    }

    /// It is empty if nothing changes.
    pub(super) fn signature(&self) -> String {
        let symbols = self.symbols.iter().filter(|(old, new)| old != new).map(|(old, new)| format!("{old}=>{new} "));
        let productions = self.productions.iter().map(|(old, new)| format!("{}=>{} ", old.asfix(), new.asfix()));
        let pairs: String = symbols.chain(productions).collect();
        if pairs.is_empty() { pairs } else { pairs + ";" }
    }
}

/// Says whether any symbol matched.
pub(super) fn rename(
    declaration: &mut Declaration,
    renaming: &Renaming,
    budget: &mut Budget<'_>,
    span: Span,
) -> Result<bool, Diagnostic> {
    for production in declaration.productions_mut() {
        let is_meant = |(old, _): &&(Production, Production)| {
            (&old.symbols, &old.result) == (&production.symbols, &production.result)
        };
        if let Some((_, new)) = renaming.productions.iter().find(is_meant) {
            let attributes = if new.attributes.is_empty() { &production.attributes } else { &new.attributes }.clone();
            *production = Production { attributes, ..new.clone() };
        }
    }
    let mut has_matched = false;
    for symbol in declaration.symbols_mut() {
        let made = renaming.apply(symbol);
        budget.spend(made, span)?;
        if made > 0 && symbol.depth() > budget.limits.safe_nesting() {
            return Err(budget.refusal(Limit::Nesting, span));
        }
        has_matched |= made > 0;
    }
    Ok(has_matched)
}

/// An alias may be defined with others, but not with itself.
pub(super) fn expand_aliases(declarations: Vec<Declaration>, limits: &Limits) -> Result<Vec<Declaration>, Diagnostic> {
    let (mut aliases, mut others): (Vec<_>, Vec<_>) =
        declarations.into_iter().partition(|declaration| matches!(declaration, Declaration::Alias(..)));
    let mut budget = Budget::new(limits);
    while let Some(Declaration::Alias(symbol, alias, span)) = aliases.pop() {
        // A second import of the same alias has become this.
        if symbol == alias {
            continue;
        }
        let renaming = Renaming { symbols: vec![(alias.clone(), symbol.clone())], ..Renaming::default() };
        if renaming.apply(&mut symbol.clone()) > 0 {
            return Err(Diagnostic::error(span, format!("the alias `{alias}` is defined with itself")));
        }
        for declaration in aliases.iter_mut().chain(&mut others) {
            rename(declaration, &renaming, &mut budget, span)?;
        }
    }
    Ok(others)
}
