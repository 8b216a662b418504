//! Recovery from syntax errors.

use fastrand::Rng;
use lrrt::{Edit, Lexer, Parser, Token, TreeBuilder};

use crate::command::{folder_with, lrgen, lrgen_in};
use crate::grammars::table;
use crate::support::random::{Random, spell_input};
use crate::support::{project, tokens, try_build};

fn repairs(language: &str, text: &str) -> Vec<String> {
    let file = table(language);
    let repairs = Parser::new(file.table()).recover_tree(text).unwrap().1;
    repairs.iter().map(|repair| format!("{}: {repair}", repair.error().position().unwrap().line)).collect()
}

#[test]
fn each_error_is_reported_with_its_repair() {
    assert_eq!(
        repairs("lua", "print(1\nx = 2\nif x then y = = 3 end\nwhile x f() end"),
        ["2: insert `)`", "3: delete `=`", "4: insert `do`"]
    );
    assert_eq!(repairs("json", "[1, 2 ¤¤ ,\n{\"a\" 1}"), ["1: delete this text", "2: insert `:`, insert `]`"]);
    assert_eq!(repairs("lua", "x = 1"), [""; 0]);
}

#[test]
fn the_tree_marks_what_is_missing_and_skipped() {
    let output = lrgen("parse tables/calc.lrt --recover --format sexp", "f(1 ) + 2) * 3 + (4");
    let tree = r#"(Add (Add (Call "f" "(" (Num "1") ")") "+" (Mul (Num "2") (SKIPPED ")") "*" (Num "3"))) "+" (Num "4") (MISSING ")"))"#;
    assert_eq!((output.status, output.out.trim_end(), output.err.matches("= repair: ").count()), (1, tree, 2));
    assert_eq!(
        lrgen("parse tables/json.lrt --recover --format sexp", "[] ]").out,
        "(Array \"[\" \"]\" (SKIPPED \"]\"))\n"
    );
}

#[test]
fn the_repaired_tokens_are_a_sentence() {
    let (mut repaired, mut given_up) = (0, 0);
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Random::plain(&mut rng);
        let Some(built) = crate::support::build_if_sound("test.lrg", &format!("%lookahead 2; {}", grammar.to_lrg()))
        else {
            continue;
        };
        let table = built.table();
        let (mut parser, mut builder) = (Parser::new(&table), TreeBuilder::new(&table));
        for text in grammar.inputs(&mut rng).iter().filter(|input| input.len() < 10).map(|input| spell_input(input)) {
            let repairs = parser.recover_tokens(tokens(&table, &text), &mut builder).unwrap();
            let tree = builder.finish();
            assert_eq!(
                repairs.first().map(|repair| repair.error().to_string()),
                parser.parse_tokens(tokens(&table, &text), &mut ()).err().map(|error| error.to_string())
            );
            assert_eq!(tree.tokens().collect::<Vec<_>>(), tokens(&table, &text), "seed {seed}: {text}");
            if repairs.iter().any(|repair| repair.edits().contains(&Edit::GiveUp)) {
                given_up += 1;
                continue;
            }
            let kept = tree
                .postorder()
                .filter(|node| node.is_token() && !node.is_skipped())
                .map(|node| Token::new(node.kind(), node.span()));
            assert_eq!(parser.parse_tokens(kept, &mut ()), Ok(()), "seed {seed}: {text}");
            repaired += usize::from(!repairs.is_empty());
        }
    }
    assert!(repaired > 3000 && given_up * 100 < repaired, "{repaired} {given_up}");
}

#[test]
fn most_one_token_mistakes_give_one_error() {
    let (file, text) = (table("lua"), std::fs::read_to_string(project("grammars/samples/queue.lua")).unwrap());
    let all: Vec<Token> =
        Lexer::new(file.table(), &text).flatten().filter(|token| !file.table().is_trivia(token.kind)).collect();
    let without = |at: usize| {
        Parser::new(file.table()).recover_tokens([&all[..at], &all[at + 1..]].concat(), &mut ()).unwrap().len()
    };
    let counts: Vec<usize> = (0..all.len()).map(without).filter(|&count| count > 0).collect();
    assert!(counts.iter().filter(|&&count| count == 1).count() * 10 >= counts.len() * 9, "{counts:?}");
}

/// Quadratic work would take hours here.
#[test]
fn garbage_is_recovered_from_in_linear_time() {
    let (mut rng, file) = (Rng::with_seed(1), table("lua"));
    let noise: Vec<u8> = (0..100_000).map(|_| *rng.choice(b"(){}=,.x1 +\"\xFF").unwrap()).collect();
    let deep = format!("x = {}1 {}", "1 ^ ".repeat(50_000), "] ^ 1 ".repeat(50_000));
    for text in [&noise, deep.as_bytes()] {
        let (tree, repairs) = Parser::new(file.table()).recover_tree(text).unwrap();
        assert!(repairs.len() > 100 && tree.root().span().end + 2 >= text.len());
    }
}

const WITH_ERROR: &str = "list : %empty | list item ';' | list error ';' ;\nitem : 'n' | item '+' 'n' | '(' item ')' | '(' error ')' | opt '!' ;\nopt : %empty | '?' ;";

#[test]
fn a_yacc_grammar_recovers_by_its_error_token() {
    let folder = folder_with(&[("g.y", &format!("%%\n{WITH_ERROR}"))]);
    let run = |input| lrgen_in(folder.path(), &["parse", "g.y", "--tokens", "--recover", "--format", "sexp"], input);
    let output = run("'(' 'n' '+' '+' ')' ';'");
    let skipped = r#"(SKIPPED (item "'n'")) (SKIPPED "'+'") (SKIPPED "'+'") (MISSING error)"#;
    assert_eq!(
        (output.out.trim_end(), output.err.matches("error:").count()),
        (&*format!(r#"(list (list) (item "'('" {skipped} "')'") "';'")"#), 1)
    );
    assert!(run("'n' '+'").err.contains("stop here"));
}

#[test]
#[ignore = "needs Bison and a C compiler: run `make test-bison`"]
fn error_recovery_is_bisons() {
    let rules = regex::Regex::new(r" (\||;)( |\n|$)").unwrap();
    let mut number = -1;
    let with_actions = rules.replace_all(WITH_ERROR, |found: &regex::Captures| {
        number += 1;
        format!(" {{ printf(\"{number} \"); }}{}", &found[0])
    });
    let program = format!(
        "%{{\n#include <stdio.h>\nchar line[99]; int at;\nint yylex(void) {{ return line[at++] == '\\n' ? 0 : line[at - 1]; }}\n\
         void yyerror(const char *m) {{ printf(\"E%d \", at); }}\n%}}\n%%\n{with_actions}\n%%\n\
         int main(void) {{ for (; fgets(line, 99, stdin); at = 0) puts(yyparse() ? \"stop\" : \"\"); }}"
    );
    let mut rng = Rng::with_seed(1);
    let lines: Vec<String> = (0..2000)
        .map(|_| (0..rng.usize(..12)).map(|_| char::from(*rng.choice(b"nn++;;()!?").unwrap())).collect())
        .collect();
    let folder = folder_with(&[("g.y", &program), ("in", &(lines.join("\n") + "\n"))]);
    let output = std::process::Command::new("sh")
        .args(["-c", "bison g.y && cc g.tab.c && ./a.out < in"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let answers = String::from_utf8(output.stdout).unwrap();
    assert_eq!(answers.lines().count(), lines.len());

    struct Numbers(Vec<String>);
    impl lrrt::Sink for Numbers {
        type Error = lrrt::ParseError;
        fn reduce(&mut self, production: lrrt::Production, _: usize) -> Result<(), Self::Error> {
            self.0.push(production.0.to_string());
            Ok(())
        }
    }
    let built = try_build("g.y", &program).unwrap();
    let table = built.table();
    for (line, answer) in lines.iter().zip(answers.lines()) {
        let (text, mut numbers) =
            (line.chars().map(|character| format!("'{character}' ")).collect::<String>(), Numbers(Vec::new()));
        let repairs = Parser::new(&table).recover_tokens(tokens(&table, &text), &mut numbers).unwrap();
        let stop = repairs.iter().any(|repair| repair.edits().contains(&Edit::GiveUp)).then(|| "stop".to_owned());
        let marks: Vec<String> =
            repairs.iter().map(|repair| format!("E{}", repair.error().token_number())).chain(stop).collect();
        let theirs: (Vec<String>, Vec<String>) =
            answer.split_whitespace().map(String::from).partition(|word| word.parse::<u32>().is_ok());
        assert_eq!((numbers.0, marks), theirs, "{line}");
    }
}
