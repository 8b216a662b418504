//! From a loaded grammar and an addition to a table that parses with it, beside building the whole text again.

use criterion::Throughput;
use lrgen::{Built, Diagnostics, Grammar};
use lrgen_benches::corpus;
use lrgen_benches::race::{Contender, take_turns};

/// A grammar, what is added, its declarations, and an input that needs them.
const ADDITIONS: [[&str; 4]; 3] = [
    ["sql", "a statement", r#"%extend command : "drop"i "all"i path ("where"i expr)? -> DropAll ;"#, "drop all a.b"],
    ["sql", "a statement and its keyword", r#"%extend command : "truncate"i path -> Truncate ;"#, "truncate a.b"],
    ["lua", "an operator", r#"%extend exp %looser "+" : %left exp "|>" exp -> Pipe ;"#, "return 1 |> 2"],
];

fn main() {
    for [name, what, more, input] in ADDITIONS {
        let path = corpus::project().join(format!("grammars/{name}.lrg"));
        let whole = std::fs::read_to_string(&path).expect("the grammar is there") + more;
        let grammar = Grammar::load(&path).expect("the grammar loads");
        grammar.build().expect("the grammar builds");
        let parses = |built: Result<Built, Diagnostics>| {
            built.is_ok_and(|built| lrrt::Parser::new(&built.table()).recognize(input).is_ok())
        };
        let contenders = vec![
            Contender::new("extend", || parses(grammar.clone().extend("more.lrg", more))),
            Contender::new("build again", || parses(Grammar::from_source(&path, &whole).and_then(|all| all.build()))),
        ];
        print!("{}", take_turns(&format!("Adding {what} to {name}.lrg"), Throughput::Elements(1), contenders));
    }
}
