//! A plain grammar: productions that are sequences of symbols. Every construction starts from this.

pub(crate) mod analysis;
pub(crate) mod strata;

use crate::base::Shared;
use crate::base::bits::BitSet;
use crate::base::diagnostic::Span;
use crate::base::ids::{IdVec, id};
use crate::read::model::{Precedence, RuleId, TokenId};

id!(NonterminalId);
id!(
    /// Where yacc must choose between two reductions, it takes the lower.
    ProductionId
);
id!(
    /// Pepper's rule number: what the parser reports for a production. Copies made for precedence share one.
    Number
);

pub(crate) type TokenSet = BitSet<TokenId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Token(TokenId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub(crate) fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Symbol::Token(_) => None,
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }

    pub(crate) fn token(self) -> Option<TokenId> {
        match self {
            Symbol::Token(token) => Some(token),
            Symbol::Nonterminal(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bnf {
    pub(crate) terminals: IdVec<TokenId, Terminal>,
    pub(crate) nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub(crate) productions: IdVec<ProductionId, Production>,
    /// For each start symbol `s`, the production `$start → s $end`.
    pub(crate) starts: Vec<ProductionId>,
    /// Whether several terminals may come next at once, so that no lookahead makes its parser deterministic.
    pub(crate) is_scannerless: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Terminal {
    pub(crate) name: String,
    pub(crate) precedence: Option<Precedence>,
}

#[derive(Clone, Debug)]
pub(crate) struct Nonterminal {
    pub(crate) name: String,
    /// The rule that it is, or is a copy of. Helpers have none.
    pub(crate) rule: Option<RuleId>,
    pub(crate) productions: Vec<ProductionId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub(crate) lhs: NonterminalId,
    pub(crate) rhs: Shared<Symbol>,
    /// `None` for one that the parser does not report.
    pub(crate) number: Option<Number>,
    pub(crate) span: Span,
    /// Its precedence group, if `lhs` is a rule.
    pub(crate) group: usize,
    /// Yacc's precedence level.
    pub(crate) level: Option<u32>,
    /// Tokens that may not follow it. They leave its continuation, and so that of everything on its right edge.
    pub(crate) not_before: TokenSet,
    /// Tokens that are not shifted where it is complete.
    pub(crate) blocks: TokenSet,
}

impl Production {
    pub(crate) fn new(lhs: NonterminalId, rhs: impl Into<Shared<Symbol>>, span: Span) -> Self {
        let (not_before, blocks) = Default::default();
        Production { lhs, rhs: rhs.into(), number: None, span, group: 0, level: None, not_before, blocks }
    }
}

impl Bnf {
    pub(crate) fn add_nonterminal(&mut self, name: String, rule: Option<RuleId>) -> NonterminalId {
        self.nonterminals.push(Nonterminal { name, rule, productions: Vec::new() })
    }

    pub(crate) fn add_production(&mut self, production: Production) -> ProductionId {
        self.nonterminals[production.lhs].productions.push(self.productions.next_id());
        self.productions.push(production)
    }

    pub(crate) fn productions_of(
        &self,
        nonterminal: NonterminalId,
    ) -> impl Iterator<Item = (ProductionId, &Production)> {
        self.nonterminals[nonterminal].productions.iter().map(|&id| (id, &self.productions[id]))
    }

    /// Keeps just the productions in `order`, in that order. Nonterminals keep their ids.
    pub(crate) fn select(&mut self, order: impl IntoIterator<Item = ProductionId>) {
        let old = std::mem::take(&mut self.productions);
        self.nonterminals.values_mut().for_each(|nonterminal| nonterminal.productions.clear());
        let mut renamed = old.map(|_| None);
        for id in order {
            renamed[id] = Some(self.add_production(old[id].clone()));
        }
        self.starts = self.starts.iter().filter_map(|&start| renamed[start]).collect();
    }

    /// Drops the productions that take part in no sentence.
    pub(crate) fn remove_useless(&mut self) {
        let useful = analysis::useful(self);
        self.select(useful.iter());
    }

    /// Those that a production has or forbids.
    pub(crate) fn used_tokens(&self) -> TokenSet {
        let mut used = TokenSet::default();
        for production in self.productions.values() {
            used.extend(production.rhs.iter().filter_map(|symbol| symbol.token()));
            used.add_all(&production.not_before);
        }
        used
    }

    pub(crate) fn all_tokens(&self) -> TokenSet {
        self.terminals.ids().collect()
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.terminals[token].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    pub(crate) fn show_symbols(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "%empty".to_owned();
        }
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// An input, as the names of its tokens.
    pub(crate) fn show_tokens(&self, tokens: &[TokenId]) -> String {
        let names: Vec<&str> = tokens.iter().map(|&token| &*self.terminals[token].name).collect();
        if names.is_empty() { "the empty input".to_owned() } else { names.join(" ") }
    }

    /// `a : b c`.
    pub(crate) fn show(&self, production: ProductionId) -> String {
        let Production { lhs, rhs, .. } = &self.productions[production];
        format!("{} : {}", self.nonterminals[*lhs].name, self.show_symbols(rhs))
    }
}
