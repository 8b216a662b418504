//! The parsers of `lrgen yacc` and of Bison, from one file with actions, under `cc -O2`.
//!
//! `yylex` is in a file of its own, as a scanner is, and reads tokens from an array. Each pass is a process.

use std::path::Path;
use std::process::Command;

use criterion::Throughput;
use lrgen_benches::corpus::{self, project};
use lrgen_benches::race::{Contender, take_turns};

/// Enough to make the start of a process count for little.
const REPEATS: u64 = 5;

const PROLOGUE: &str = "%{\nint yylex(void);\nvoid yyerror(const char *);\nextern unsigned total;\n%}\n\
    %union { unsigned number; void *node; }\n";

const DRIVER: &str = r#"
#include <stdio.h>
#include <stdlib.h>
#include "y.tab.h"
static unsigned short tokens[1 << 22], *next;
unsigned total;
int yylex(void) { yylval.number = *next; return *next++; }
void yyerror(const char *message) { puts(message); exit(1); }
int main(int count, char **arguments) {
    size_t length = fread(tokens, sizeof *tokens, sizeof tokens / sizeof *tokens, fopen("tokens", "rb"));
    for (int repeats = atoi(arguments[1]); repeats > 0; repeats--)
        for (next = tokens; next < tokens + length;) yyparse();
    printf("%u\n", total);
}
"#;

fn main() {
    for name in ["Lua", "C11"] {
        let language = name.to_lowercase();
        let files = corpus::settled_kinds(&language);
        for (title, shortest) in [("an action in every rule", 0), ("`$$ = $1` left implied", 2)] {
            let folder = project().join(format!("target/bench-yacc/{language}-{shortest}"));
            build(&folder, &with_actions(&language, shortest), &files);
            let wanted = parse(&folder, "bison");
            let contenders = ["lrgen", "bison"].map(|tool| {
                let (folder, wanted) = (&folder, &wanted);
                Contender::new(tool, move || parse(folder, tool) == *wanted)
            });
            let size = Throughput::Elements(REPEATS * corpus::token_count(&files));
            print!("{}", take_turns(&format!("{name}, {title}"), size, contenders.into()));
        }
    }
}

/// The rules of `language`. Those of one nonterminal get an action only if `shortest` allows.
fn with_actions(language: &str, shortest: usize) -> String {
    let rules =
        std::fs::read_to_string(project().join(format!("target/corpus/rules/{language}.y"))).expect("run `make peers`");
    let is_rule = |name: &str| rules.lines().any(|line| line == name);
    let with_action = |(number, line): (usize, &str)| {
        let [":" | "|", symbols @ ..] = &line.split_whitespace().collect::<Vec<_>>()[..] else {
            return format!("{line}\n");
        };
        let length = symbols.iter().take_while(|symbol| !["%prec", "%empty"].contains(symbol)).count();
        if length == 1 && length < shortest && is_rule(symbols[0]) {
            return format!("{line}\n");
        }
        let parts: String = (1..=length).map(|index| format!(" + {index} * $<number>{index}")).collect();
        format!("{line} {{ total += $<number>$ = {number}{parts}; }}\n")
    };
    [PROLOGUE.to_owned()].into_iter().chain(rules.lines().enumerate().map(with_action)).collect()
}

fn build(folder: &Path, grammar: &str, files: &[Vec<u16>]) {
    // Named tokens are numbered from 258, in the order of our kinds.
    let numbers = files.iter().flat_map(|kinds| kinds.iter().map(|kind| kind + 257).chain([0]));
    let tokens: Vec<u8> = numbers.flat_map(u16::to_ne_bytes).collect();
    std::fs::create_dir_all(folder).expect("the folder can be made");
    for (name, contents) in [("g.y", grammar.as_bytes()), ("driver.c", DRIVER.as_bytes()), ("tokens", &tokens)] {
        std::fs::write(folder.join(name), contents).expect("the folder is writable");
    }
    for (name, tool) in
        [("lrgen", "cargo run -q --manifest-path ../../../Cargo.toml -p lrgen -- yacc"), ("bison", "bison")]
    {
        let line = format!("{tool} -Wnone -d -o y.tab.c g.y && cc -O2 -w y.tab.c driver.c -o {name}");
        assert!(
            Command::new("sh").args(["-c", &line]).current_dir(folder).status().is_ok_and(|status| status.success())
        );
    }
}

/// The sum that the actions have made.
fn parse(folder: &Path, tool: &str) -> Vec<u8> {
    let output =
        Command::new(folder.join(tool)).arg(REPEATS.to_string()).current_dir(folder).output().expect("it was built");
    assert!(output.status.success(), "{tool}'s parser refused the corpus");
    output.stdout
}
