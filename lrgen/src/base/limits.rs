//! Bounds on the generator's work.

/// Bounds that turn a runaway grammar into a quick, named refusal. The defaults are far above real use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How many bytes a grammar's file may have. Default 64 MiB.
    pub grammar_bytes: u64,
    /// How deeply groups, lists and parameters may nest. Default 100; values above 1,000 count as 1,000.
    pub nesting: usize,
    /// How many symbols and pattern bytes a grammar may expand to, through parameters, imports, fragments,
    /// repetition and precedence. Default 2,000,000.
    pub expansion: usize,
    /// How many states the lexer's automaton may have. Default 50,000.
    pub lexer_states: usize,
    /// How many states the parser's automaton may have. Default 100,000.
    pub states: usize,
    /// How many words of several tokens `%lookahead` may study. Tokens that are alike count as one. Default 100,000.
    pub lookahead_words: usize,
    /// How many reports of conflicts get an example, which takes a search. The rest are still reported. Default 100.
    pub examples: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            grammar_bytes: 64 << 20,
            nesting: 100,
            expansion: 2_000_000,
            lexer_states: 50_000,
            states: 100_000,
            lookahead_words: 100_000,
            examples: 100,
        }
    }
}

impl Limits {
    /// The stages recurse on nesting, so it cannot be left to the caller.
    pub(crate) fn safe_nesting(&self) -> usize {
        self.nesting.min(1000)
    }

    pub(crate) fn exceeded(&self, limit: Limit) -> String {
        let (what, value, flag) = match limit {
            Limit::GrammarBytes => ("grammar size limit", self.grammar_bytes as usize, "grammar-bytes"),
            Limit::Nesting => ("nesting limit", self.safe_nesting(), "nesting"),
            Limit::Expansion => ("expansion limit", self.expansion, "expansion"),
            Limit::LexerStates => ("lexer state limit", self.lexer_states, "lexer-states"),
            Limit::States => ("state limit", self.states, "states"),
            Limit::LookaheadWords => ("lookahead word limit", self.lookahead_words, "lookahead-words"),
        };
        format!("the {what} of {value} (raise it with `--max-{flag}`)")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    GrammarBytes,
    Nesting,
    Expansion,
    LexerStates,
    States,
    LookaheadWords,
}
