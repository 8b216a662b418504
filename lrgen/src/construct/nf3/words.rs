//! Which nonterminals derive a given short word, or something that starts with it. Words are worked out on demand,
//! so that a longer lookahead costs only where it is needed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::lower::bnf::analysis::{self, NonterminalSet};
use crate::lower::bnf::{Bnf, Symbol};
use crate::read::model::TokenId;

/// Never empty, and nothing follows the end of the input.
pub(crate) type Word = SmallVec<[TokenId; 4]>;

#[derive(Default)]
struct Derivers {
    exactly: NonterminalSet,
    as_prefix: NonterminalSet,
}

pub(super) struct Words<'a> {
    bnf: &'a Bnf,
    known: FxHashMap<Word, Derivers>,
}

/// How some symbols match a word.
pub(super) struct Match {
    /// They derive something that starts with all of it.
    pub(super) covers: bool,
    /// Bit `n` is set if they derive exactly its first `n` tokens.
    lengths: u32,
}

impl Match {
    pub(super) fn shorter_lengths(&self, word: &[TokenId]) -> impl Iterator<Item = usize> {
        (0..word.len()).filter(|length| self.lengths >> length & 1 != 0)
    }
}

impl<'a> Words<'a> {
    pub(super) fn new(bnf: &'a Bnf) -> Self {
        Words { bnf, known: FxHashMap::default() }
    }

    pub(super) fn matches(&mut self, symbols: &[Symbol], word: &[TokenId], work: &mut usize) -> Match {
        self.learn(word, work);
        self.match_known(symbols, word)
    }

    /// Works out `word` and every part of it.
    fn learn(&mut self, word: &[TokenId], work: &mut usize) {
        if self.known.contains_key(word) {
            return;
        }
        let [_, tail @ ..] = word else {
            self.known.insert(Word::new(), Derivers { exactly: analysis::nullable(self.bnf), ..Derivers::default() });
            return;
        };
        self.learn(tail, work);
        self.learn(&word[..tail.len()], work);
        self.known.insert(word.into(), Derivers::default());
        let mut grew = true;
        while std::mem::take(&mut grew) {
            *work += self.bnf.productions.len() / 4;
            // Rules mostly come before what they use, so backwards needs fewer rounds.
            for production in self.bnf.productions.values().rev() {
                let found = self.match_known(&production.rhs, word);
                if found.covers
                    && let Some(derivers) = self.known.get_mut(word)
                {
                    grew |= derivers.as_prefix.insert(production.lhs);
                    grew |= found.lengths >> word.len() != 0 && derivers.exactly.insert(production.lhs);
                }
            }
        }
    }

    fn match_known(&self, symbols: &[Symbol], word: &[TokenId]) -> Match {
        let mut found = Match { covers: false, lengths: 1 };
        for &symbol in symbols {
            let before = std::mem::take(&mut found.lengths);
            for from in (0..=word.len()).filter(|from| before >> from & 1 != 0) {
                match symbol {
                    Symbol::Token(token) => found.lengths |= u32::from(word.get(from) == Some(&token)) << (from + 1),
                    Symbol::Nonterminal(inner) => {
                        found.covers |= self.known[&word[from..]].as_prefix.contains(inner);
                        let ends =
                            (from..=word.len()).filter(|&to| self.known[&word[from..to]].exactly.contains(inner));
                        found.lengths |= ends.map(|to| 1 << to).sum::<u32>();
                    }
                }
            }
            found.covers |= found.lengths >> word.len() != 0;
            if found.lengths == 0 {
                break;
            }
        }
        found
    }
}
