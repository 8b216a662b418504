//! Patterns, templates and holes in SDF2 grammars.

use lrgen::{Grammar, Language, Options};
use lrrt::Parser;

use crate::support::{project, sexp};

/// Any text is a `Chars`, a `Nest` is parsed in parts, and `Wrap` has two kinds, as a priority reaches through it.
const ODD: &str = r#"module Main exports context-free start-symbols E
    context-free syntax  Id -> E {cons("Var")}  Nest -> E {cons("Nest")}  "(" E ")" -> E {bracket}
        E "/" E -> E {cons("Div"), left}  "*" E -> E {cons("Load")}  "@" Id -> A {cons("At")}  "@" "@" -> A {cons("Ats")}
        A -> E {cons("Wrap")}
    context-free priorities "*" E -> E > E "/" E -> E,  "*" E -> E > "@" "@" -> A
    syntax "'" <Chars-CF> "'" -> <E-CF> {cons("Quote")}
    lexical syntax [a-z]+ -> Id  ~[\']+ -> Chars  "[" Nest? "]" -> Nest  [\ ] -> LAYOUT  "/*" [a-z]* "*/" -> LAYOUT
    lexical restrictions Id -/- [a-z]  context-free restrictions LAYOUT? -/- [\ ] | [\/].[\*]"#;

fn tasks() -> Language {
    Language::new(&Grammar::load(project("grammars/tasks.sdf")).unwrap()).unwrap()
}

fn found(language: &Language, pattern: &lrgen::Pattern, text: &str) -> Vec<String> {
    let table = language.built().table();
    let tree = Parser::general(&table).parse_tree(text).unwrap();
    language.find_all(pattern, &tree, text).iter().map(|found| found.node().text(text).to_owned()).collect()
}

fn replaced(language: &Language, pattern: &str, template: &str, text: &str) -> String {
    let (table, pattern) = (language.built().table(), language.pattern(pattern).unwrap());
    let (tree, template) =
        (Parser::general(&table).parse_tree(text).unwrap(), language.template(&pattern, template).unwrap());
    let result = language.replace(&tree, text, &language.find_all(&pattern, &tree, text), &template);
    result.map_or_else(|error| error.to_string(), |text| String::from_utf8(text).unwrap())
}

#[test]
fn holes_are_named_by_sort() {
    let (language, text) = (tasks(), "task x after y, z { x = f(1, /* /* */ */ (2), g()) * -x; run x + x; }");
    let find = |pattern| found(&language, &language.pattern(pattern).unwrap(), text);
    assert_eq!(find("$n:Name($a:Exp...)"), ["f(1, /* /* */ */ (2), g())", "g()"]);
    assert_eq!(find("f($a:Exp..., 2, $b:Exp)").len(), 1);
    assert_eq!(find("$e:Exp + $e"), ["x + x"]);
    assert_eq!(find("-$e:Exp"), ["-x"]);
    assert_eq!(find("task $n:Name after $d:Name... { $s:Step... }"), [text]);
    assert_eq!(find("x").len(), 5);
    assert_eq!(found(&language, &language.pattern_as("x", "Exp").unwrap(), text).len(), 3);
    for (pattern, error) in [
        ("run $s:Step;", "no `Step` can stand here"),
        ("$e:Ex", "did you mean `Exp`?"),
        ("\"$e:Exp\"", "a hole cannot be inside a token or a comment"),
    ] {
        assert!(language.pattern(pattern).unwrap_err().to_string().contains(error), "{pattern}");
    }
}

#[test]
fn a_rewrite_gets_the_brackets_and_spaces_that_it_needs() {
    let language = tasks();
    assert_eq!(
        replaced(&language, "id($e:Exp)", "$e", "id(a + b) * id(c * d) == id(e == f)"),
        "(a + b) * (c * d) == (e == f)"
    );
    assert_eq!(replaced(&language, "-$e:Exp", "$e", "task a { run-b; /* c */ }"), "task a { run b; /* c */ }");
    assert_eq!(replaced(&language, "f($a:Exp, $r:Exp...)", "f($r, $a)", "f(1) + f(2, 3, 4)"), "f(1) + f(3, 4, 2)");
    let dangling = "task a { if (b) run c; else run 1; }";
    assert!(replaced(&language, "run c;", "if (d) run c;", dangling).contains("would not parse to the intended tree"));
}

#[test]
fn printing_keeps_the_tree_and_no_bracket_can_go() {
    fn expression(rng: &mut fastrand::Rng, depth: usize) -> String {
        match rng.usize(..if depth == 0 { 1 } else { 6 }) {
            0 => "a".to_owned(),
            1 => format!("(-{})", expression(rng, depth - 1)),
            pick => format!(
                "({} {} {})",
                expression(rng, depth - 1),
                ["*", "+", "-", "=="][pick - 2],
                expression(rng, depth - 1)
            ),
        }
    }
    let (language, mut rng) = (tasks(), fastrand::Rng::with_seed(1));
    let table = language.built().table();
    let shape = |text: &str| Parser::general(&table).parse_tree(text).ok().map(|tree| sexp(tree.root(), text));
    for _ in 0..100 {
        let text = expression(&mut rng, 3);
        let tree = Parser::general(&table).parse_tree(&text).unwrap();
        let printed = language.print(tree.root(), &text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let (printed, mut open) = (String::from_utf8(printed).unwrap(), Vec::new());
        assert_eq!(shape(&printed), shape(&text), "{printed}");
        for (at, mark) in printed.match_indices(['(', ')']) {
            if mark == "(" {
                open.push(at);
            } else if let Some(start) = open.pop() {
                let without = [&printed[..start], &printed[start + 1..at], &printed[at + 1..]].concat();
                assert_ne!(shape(&without), shape(&text), "{printed}");
            }
        }
    }
}

#[test]
fn lexical_phrases_do_not_swallow_a_pattern() {
    let language = Language::new(&Grammar::from_source("g.def", ODD).unwrap()).unwrap();
    let find = |pattern| found(&language, &language.pattern(pattern).unwrap(), "a / [[]] / *@b / @b / 'a / b'");
    assert_eq!(find("$e:E / [[]]"), ["a / [[]]"]);
    assert_eq!(find("a / $n:Nest"), ["a / [[]]"]);
    assert_eq!(find("*@b"), ["*@b"]);
    assert_eq!(find("'$c:Chars'"), ["'a / b'"]);
    assert_eq!(found(&language, &language.pattern_as("@b", "E").unwrap(), "*@b / @b").len(), 2);
    assert_eq!(replaced(&language, "$a:E / $b:E", "$b/$a", "*[[]] / 'x y'"), "'x y'/ *[[]]");
}

#[test]
fn a_sentential_table_takes_each_hole_in_one_way() {
    let mut options = Options::default();
    options.sentential = true;
    let built = Grammar::load(project("grammars/tasks.sdf")).unwrap().build_with(&options).unwrap();
    let (table, text) = (built.table(), "run $a:Exp + $b:Exp * $n:Name($c:Exp);");
    assert!(built.warnings().is_empty() && table.hole("Exp").is_some());
    let mut parser = Parser::general(&table);
    parser.set_start(table.start("Step").unwrap());
    let forest = parser.parse_forest(text).unwrap();
    assert!(!forest.is_ambiguous());
    let wanted = "(Run run (Add $a:Exp + (Mul $b:Exp * (Call $n:Name ( $c:Exp )))) ;)";
    assert_eq!(sexp(forest.tree().unwrap().root(), text), wanted);
}
