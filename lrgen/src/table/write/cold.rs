//! The table's cold section: the plain grammar and how it was built. Only `lrgen` reads it.
//!
//! It is the one user of bincode. Its first byte is its own version, so it can change without the table's format.

use super::terms::Terms;
use crate::construct::Method;
use crate::lower::Lowered;
use crate::lower::bnf::{Bnf, Symbol};
use crate::read::model::Model;
use crate::table::Statistics;
use crate::table::pack::Packing;

const VERSION: u8 = 1;
/// Bounds what a forged length can make the decoder allocate.
const MOST_BYTES: usize = 1 << 28;

pub(crate) struct Cold {
    method: String,
    /// States, rows, shift/reduce and reduce/reduce conflicts, and lexer states.
    counts: [u64; 5],
    pub(crate) nonterminals: Vec<String>,
    /// By rule number: the nonterminal and its symbols. Symbols count the terminals, then the nonterminals.
    pub(crate) productions: Vec<(u32, Vec<u32>)>,
    /// The first release wrote none.
    pub(crate) terms: Option<Terms>,
}

pub(crate) fn symbol_number(bnf: &Bnf, symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Token(token) => token.0,
        Symbol::Nonterminal(nonterminal) => bnf.terminals.len() as u32 + nonterminal.0,
    }
}

impl Cold {
    /// A trace can do with numbers, and only `--format aterm` needs the terms.
    pub(crate) fn new(model: &Model, lowered: &Lowered, statistics: &Statistics, packing: Packing) -> Self {
        let bnf = &lowered.bnf;
        let production = |number| {
            let production = lowered.production(number);
            (production.lhs.0, production.rhs.iter().map(|&symbol| symbol_number(bnf, symbol)).collect())
        };
        let Statistics { method, states, rows, shift_reduce, reduce_reduce, lexer_states, .. } = *statistics;
        let counts = [states, rows, shift_reduce, reduce_reduce, lexer_states].map(|count| count as u64);
        let (nonterminals, productions, terms) = Default::default();
        let mut cold = Cold { method: method.to_string(), counts, nonterminals, productions, terms };
        if packing != Packing::Tight {
            cold.nonterminals = bnf.nonterminals.values().map(|nonterminal| nonterminal.name.clone()).collect();
            cold.productions = lowered.meanings.ids().map(production).collect();
        }
        cold.terms = (packing == Packing::Tuned).then(|| Terms::new(model, lowered));
        cold
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        let fields = (&self.method, self.counts, &self.nonterminals, &self.productions);
        let config = bincode::config::standard();
        let terms = self.terms.as_ref().map(|terms| bincode::encode_to_vec(terms.stored(), config));
        let parts = [bincode::encode_to_vec(fields, config)].into_iter().chain(terms);
        let mut bytes = vec![VERSION];
        parts.for_each(|part| bytes.extend(part.expect("plain data always encodes")));
        bytes
    }

    /// `None` if the table has no cold section that this version can read.
    pub(crate) fn of(table: &lrrt::Table<'_>) -> Option<Self> {
        let body = table.section(lrrt::format::section::COLD).strip_prefix(&[VERSION])?;
        let config = bincode::config::standard().with_limit::<MOST_BYTES>();
        let ((method, counts, nonterminals, productions), length) = bincode::decode_from_slice(body, config).ok()?;
        let terms =
            bincode::decode_from_slice(&body[length..], config).ok().and_then(|(stored, _)| Terms::from_stored(stored));
        Some(Cold { method, counts, nonterminals, productions, terms })
    }

    pub(crate) fn statistics(&self, bytes: usize) -> Option<Statistics> {
        let [states, rows, shift_reduce, reduce_reduce, lexer_states] = self.counts.map(|count| count as usize);
        let method: Method = self.method.parse().ok()?;
        Some(Statistics { method, states, rows, bytes, shift_reduce, reduce_reduce, lexer_states })
    }
}

impl Statistics {
    /// Those that were stored in `table`, if it has any that this version can read.
    pub fn of(table: &lrrt::Table<'_>) -> Option<Self> {
        let bytes = super::PARSER_SECTIONS.iter().map(|&section| table.section(section).len()).sum();
        Cold::of(table)?.statistics(bytes)
    }
}
