//! The arrays that `parser.c` reads.

use super::CParser;
use super::text::Text;
use crate::lower::bnf::Symbol;
use crate::read::yacc::program::{Named, UNDEFINED_TOKEN};

/// Token numbers up to so many times the count of tokens are in an array, and the others in a `switch`.
const SPARSENESS: u32 = 4;
const LEAST_NEAR_TOKENS: u32 = 1024;

/// The narrowest type that holds `largest`.
fn unsigned(largest: u64) -> &'static str {
    match largest {
        ..=0xFF => "unsigned char",
        0x100..=0xFFFF => "unsigned short",
        0x1_0000..=0xFFFF_FFFF => "unsigned",
        _ => "unsigned long long",
    }
}

impl CParser<'_> {
    pub(super) fn table(&self, text: &mut Text<'_>) {
        let table = &self.table;
        let start = table.codes[self.automaton.starts[0]].unwrap_or(0);
        for (name, value) in [
            ("YYNTOKENS", self.model.tokens.len()),
            ("YYNSTATES", self.automaton.states.len() + 1),
            ("YYLR_ROWS", table.cells.len()),
            ("YYLR_FIRST_EAGER", table.first_eager),
            ("YYLR_REDUCTIONS", table.reductions.len()),
            ("YYLR_PAYLOAD_BITS", table.payload_bits as usize),
            ("YYLR_HAS_PARENTS", table.has_parents.into()),
            ("YYLR_START", start),
        ] {
            text.line(&format!("#define {name} {value}"));
        }
        let records: Vec<[usize; 4]> = (table.reductions.iter())
            .map(|reduction| {
                [reduction.target, reduction.column, self.rule_number(Some(reduction.number)), reduction.pop]
            })
            .collect();
        let [column, rule, length] =
            [1, 2, 3].map(|field| unsigned(records.iter().map(|record| record[field] as u64).max().unwrap_or(0)));
        // A cell that is not the row's must not wrap round to a payload, so every column must fit, and a `short` is too little.
        let columns = (table.cells.len()
            - table.codes.values().flatten().filter(|&&code| code < table.cells.len()).max().unwrap_or(&0))
            as u64;
        text.line(&format!("typedef {} yylr_cell;", unsigned((columns << table.payload_bits).max(0x1_0000))));
        text.line(&format!("typedef {} yylr_code;", unsigned((table.cells.len() + records.len()).max(0x100) as u64)));
        text.line(&format!(
            "typedef struct {{ yylr_code yytarget; {column} yykey; {rule} yyrule; {length} yylength; }} yylr_reduction;"
        ));
        text.array("yylr_cell yylr_cells[]", &mut table.cells.iter().map(u64::to_string));
        // C has no empty arrays.
        let records = records.iter().chain(&[[0; 4]]).take(records.len().max(1));
        text.array(
            "yylr_reduction yylr_reductions[]",
            &mut records.map(|record| format!("{{{}}}", record.map(|field| field.to_string()).join(","))),
        );
        self.near_tokens(text);
    }

    fn near_limit(&self) -> u32 {
        LEAST_NEAR_TOKENS.max(SPARSENESS * self.model.tokens.len() as u32)
    }

    fn near_tokens(&self, text: &mut Text<'_>) {
        let mut symbols = Vec::new();
        for (token, &number) in self.program.numbers.iter().filter(|&(_, &number)| number < self.near_limit()) {
            symbols.resize(symbols.len().max(number as usize + 1), UNDEFINED_TOKEN.0);
            symbols[number as usize] = token.0;
        }
        text.array(
            &format!("{} yylr_tokens[]", unsigned(self.model.tokens.len() as u64)),
            &mut symbols.iter().map(u32::to_string),
        );
    }

    pub(super) fn far_tokens(&self, text: &mut Text<'_>) {
        for (token, number) in self.program.numbers.iter().filter(|&(_, &number)| number >= self.near_limit()) {
            text.line(&format!("    case {number}: return {};", token.0));
        }
    }

    /// For each rule, its line and its symbol.
    pub(super) fn rules(&self, text: &mut Text<'_>) {
        let mut rules = vec![[0, 0]];
        for (number, rule, alternative) in self.numbered_rules() {
            rules.resize(number, [0, 0]);
            rules.push([text.line_of(alternative.span), self.symbol_number(Named::Rule(rule))]);
        }
        text.array("unsigned yylr_rules[][2]", &mut rules.iter().map(|[line, symbol]| format!("{{{line},{symbol}}}")));
    }

    /// Each state's code in order, with the symbol that leads to it.
    pub(super) fn entries(&self, text: &mut Text<'_>) {
        let bnf = &self.prepared.bnf;
        let entry = |(id, state): (_, &crate::construct::automaton::State)| {
            let symbol = state
                .core
                .iter()
                .find_map(|item| bnf.productions[item.production].rhs.get(item.position.checked_sub(1)?));
            let named = symbol.and_then(|symbol| match *symbol {
                Symbol::Token(token) => Some(Named::Token(token)),
                Symbol::Nonterminal(nonterminal) => bnf.nonterminals[nonterminal].rule.map(Named::Rule),
            });
            Some((self.table.codes[id]?, named.map_or(0, |named| self.symbol_number(named))))
        };
        let mut entries: Vec<(usize, usize)> = self.automaton.states.iter().filter_map(entry).collect();
        entries.sort_unstable();
        entries.dedup();
        let largest = entries.iter().map(|&(code, symbol)| code.max(symbol)).max().unwrap_or(0);
        let declaration = format!("{} yylr_entries[][2]", unsigned(largest as u64));
        text.array(&declaration, &mut entries.iter().map(|(code, symbol)| format!("{{{code},{symbol}}}")));
    }
}
