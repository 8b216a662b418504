//! `transform --to lrg`.

use fastrand::Rng;
use lrgen::{Built, Form, Grammar, Method, Options, Transformed};

use crate::canonical::options;
use crate::command::{folder_with, lrgen_in};
use crate::support::oracle::Canonical;
use crate::support::random::{Random, spell_input};
use crate::support::{build, parse, parse_names, project, try_build};
use crate::yacc::random_yacc;

fn to_lrg(source: &str) -> Transformed {
    Grammar::from_source("test.y", source).unwrap().transform(Form::Lrg, &Options::default()).unwrap()
}

/// Without the opening comments.
fn body(transformed: &Transformed) -> &str {
    transformed.text.split_once("\n\n").unwrap().1
}

/// The two parsers may find an error at different tokens.
fn accepted(outcome: String) -> Option<String> {
    outcome.starts_with('(').then_some(outcome)
}

fn tree(built: &Built, names: &str) -> Option<String> {
    accepted(parse_names(&built.table(), names))
}

/// Every input over `tokens`, by length, for as long as there are no more than `most` of one length.
fn short_inputs(tokens: usize, most: usize) -> Vec<Vec<usize>> {
    let longer = |inputs: &Vec<Vec<usize>>| {
        let extended = inputs.iter().flat_map(|input| (0..tokens).map(move |token| [&input[..], &[token]].concat()));
        (inputs.len() * tokens <= most).then(|| extended.collect())
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).flatten().collect()
}

/// Compares the translation with the tests' own canonical parser, and gives its text.
fn check_against_oracle(seed: u64, grammar: &Random, rng: &mut Rng) -> String {
    let mut oracle = Canonical::new(grammar, 1);
    oracle.uses_labels = false;
    let (source, inputs) = (grammar.to_yacc(), [short_inputs(grammar.tokens, 300), grammar.inputs(rng)].concat());
    let text = match Grammar::from_source("test.y", &source).unwrap().transform(Form::Lrg, &options(Method::Nf3)) {
        Ok(transformed) => transformed.text,
        Err(error) => {
            assert!(error.to_string().contains("accepts no input"), "seed {seed}\n{error}");
            assert!(inputs.iter().all(|input| oracle.parse(input).and_then(accepted).is_none()), "seed {seed}");
            return String::new();
        }
    };
    assert!(text.contains("checked to parse alike"), "seed {seed}\n{source}\n{text}");
    let built = try_build("test.lrg", &text).unwrap_or_else(|error| panic!("seed {seed}\n{source}\n{text}\n{error}"));
    for input in inputs {
        let (names, wanted) = (spell_input(&input), oracle.parse(&input).and_then(accepted));
        assert_eq!(tree(&built, &names), wanted, "seed {seed}: {names}\n{source}\n{text}");
    }
    text
}

#[test]
fn random_yacc_grammars_keep_their_inputs_and_trees() {
    let (mut restricted, mut copied) = (0, 0);
    for seed in 0..600 {
        let (grammar, mut rng) = random_yacc(seed);
        let text = check_against_oracle(seed, &grammar, &mut rng);
        restricted += usize::from(text.contains('!'));
        copied += usize::from(text.contains("Numbered copies"));
    }
    assert!(restricted > 30 && copied > 30, "{restricted} {copied}");
}

#[test]
fn random_operators_become_groups() {
    let mut grouped = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Random::empty(2, 1);
        grammar.add(0, &[]);
        grammar.add_operators(&mut rng);
        // `to_yacc` declares the levels 0 to 2.
        grammar.levels.iter_mut().flatten().for_each(|(level, _)| *level -= 7);
        let text = check_against_oracle(seed, &grammar, &mut rng);
        assert!(!text.contains("Numbered copies"), "seed {seed}\n{text}");
        assert!(build(&text).warnings().is_empty(), "seed {seed}\n{text}");
        grouped += usize::from(text.contains("\n  > "));
    }
    assert!(grouped > 200, "{grouped}");
}

#[test]
fn a_calculator_reads_as_a_person_would_write_it() {
    let transformed = to_lrg(
        "%token NUM IF THEN ELSE\n%nonassoc '<'\n%left '+' '-'\n%left '*'\n%precedence NEG\n%right '^'\n%%
        stmt : expr { begin(); } ';' | IF expr THEN stmt | IF expr THEN stmt ELSE stmt | error ';' ;
        expr : expr '<' expr | expr '+' expr | expr '-' expr | expr '*' expr | expr '^' expr
             | '-' expr %prec NEG | '(' expr ')' | NUM ;
        unused : NUM ;",
    );
    let wanted = r#"// Written by lrgen from a yacc grammar, and checked to parse alike.
// Left out 1 alternative with `error`: an .lrg parser recovers by itself.

%start stmt;
%token NUM;
%token IF;
%token THEN;
%token ELSE;


stmt
  : expr ";"
  | IF expr THEN stmt !ELSE
  | IF expr THEN stmt ELSE stmt
  ;

expr
  : "(" expr ")"
  | NUM
  > %right expr "^" expr
  > "-" expr
  > %left expr "*" expr
  > %left expr "+" expr
  | expr "-" expr
  > %nonassoc expr "<" expr
  ;
"#;
    assert_eq!(transformed.text, wanted);
    assert!(transformed.warnings.to_string().contains("left out 1 alternative with `error`"));
}

#[test]
fn what_an_error_alternative_wins_stays_lost() {
    let source = "%token A B\n%%\ns : A B error | x B | x ;\nx : A ;";
    let (before, after) = (try_build("test.y", source).unwrap(), build(&to_lrg(source).text));
    assert_eq!([tree(&before, "A B"), tree(&after, "A B")], [None, None]);
    assert_eq!(tree(&after, "A").unwrap(), "(s (x A))");
    assert!(to_lrg(source).text.contains("A !!B"));
}

#[test]
fn a_mid_rule_action_stays_if_it_loses_a_conflict() {
    let built = build(&to_lrg("%token A B C D\n%%\ns : A { f(); } x | A B C ;\nx : B D | D ;").text);
    assert_eq!(tree(&built, "A D").unwrap(), "(s A (x D))");
    assert_eq!(tree(&built, "A B C").unwrap(), "(s A B C)");
    assert_eq!(tree(&built, "A B D"), None);
}

#[test]
fn the_end_of_the_input_may_be_a_symbol() {
    let source = "%token END 0 A SEMI\n%%\ns : %empty | s A stop ; stop : SEMI | END ;";
    let (before, after) = (try_build("test.y", source).unwrap(), build(&to_lrg(source).text));
    assert_eq!(tree(&after, "A SEMI A").unwrap(), "(s (s (s) A (stop SEMI)) A (stop))");
    for input in short_inputs(2, 64) {
        let names = input.iter().map(|&token| ["A", "SEMI"][token]).collect::<Vec<_>>().join(" ");
        assert_eq!(tree(&after, &names).is_some(), tree(&before, &names).is_some(), "{names}");
    }
}

#[test]
fn names_become_valid_and_stay_apart() {
    let transformed = to_lrg("%token a.b a_b\n%%\nmy-rule : a.b a_b '+' \"+\" '\\n' '\"' '\\001' _x ;\n_x : '\\\\' ;");
    assert!(body(&transformed).contains(r#"a_b_2 a_b "+" plus "\n" "\"" n001 _x"#), "{}", transformed.text);
    let names = r#"a_b_2 a_b "+" plus "\n" "\"" n001 "\\""#;
    assert!(tree(&build(&transformed.text), names).unwrap().ends_with(r#"(_x "\\"))"#));
}

#[test]
fn copies_over_a_limit_give_a_warning_with_a_rule_and_an_input() {
    let source = "%token A B C\n%left B\n%%\ns : x B C | y | C y ;\nx : A %prec B ;\ny : A B A A A A A A | A C ;";
    let grammar = Grammar::from_source("test.y", source).unwrap();
    assert!(to_lrg(source).text.contains("y_2"));
    let warnings = (1..200).find_map(|expansion| {
        let mut options = Options::default();
        options.limits.expansion = expansion;
        let transformed = grammar.transform(Form::Lrg, &options).ok()?;
        let warnings = transformed.warnings.to_string();
        assert!(transformed.text.contains("It may have conflicts"), "{expansion}: {}", transformed.text);
        warnings.contains("see an input").then_some(warnings)
    });
    let warnings = warnings.unwrap();
    for part in ["in `x`", "starts: A B", "--max-expansion"] {
        assert!(warnings.contains(part), "{warnings}");
    }
}

#[test]
fn an_lrg_grammar_becomes_one_file_with_its_groups() {
    let main = "%import \"sum.lrg\"; %extend e : \"2\"; %extend e %tighter Add : %right e \"^\" e -> Power;";
    let folder = folder_with(&[("sum.lrg", "e : \"1\" > %left e \"+\" e -> Add;"), ("main.lrg", main)]);
    let output = lrgen_in(folder.path(), &["transform", "main.lrg", "--to", "lrg"], "");
    assert_eq!(
        parse(&build(&output.out), "1+2^1^2+1"),
        "(Add (Add (e 1) + (Power (e 2) ^ (Power (e 1) ^ (e 2)))) + (e 1))"
    );

    for name in ["calc", "json", "lua", "toml"] {
        let grammar = Grammar::load(project(&format!("grammars/{name}.lrg"))).unwrap();
        let again = build(&grammar.transform(Form::Lrg, &Options::default()).unwrap().text);
        assert_eq!(again.statistics().states, grammar.build().unwrap().statistics().states, "{name}");
    }
}
