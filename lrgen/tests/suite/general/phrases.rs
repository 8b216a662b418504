//! Search and rewriting in every reading.

use fastrand::Rng;
use lrgen::{Grammar, Language, Operator};
use lrrt::Parser;

use crate::command::{Output, folder_with, lrgen_in};

const SUMS: &str = r#"%ambiguous; %skip " "; N = /[0-9]/; e : e "+" e -> Add | N ;"#;
const BRACKETED: &str =
    r#"%ambiguous; %skip " "; N = /[0-9]/; e : e "+" e | e "*" e | "[" e "]" | N | "(" e ")" %bracket ;"#;
const STATEMENTS: &str = r#"%ambiguous; %skip " "; ID = /[a-z]+/;
    block : "{" item* "}" ;
    item : ID "*" ID ";" -> Pointer | ID "(" ID ")" ";" -> Variable | statement ;
    statement : e ";" ;
    e : ID | "(" e ")" %bracket | e "(" e ")" -> Call > %left e "*" e > %left e "+" e ;"#;

fn search(source: &str, arguments: &[&str], input: &str) -> Output {
    lrgen_in(folder_with(&[("g.lrg", source)]).path(), &[&["search", "g.lrg"], arguments].concat(), input)
}

fn found(source: &str, pattern: &str, input: &str) -> Vec<String> {
    let output = search(source, &[pattern], input);
    assert_eq!(output.err, "");
    output.out.lines().map(|line| line.split_once(": ").unwrap().1.to_owned()).collect()
}

fn replaced(source: &str, pattern: &str, template: &str, input: &str) -> String {
    let output = search(source, &[pattern, "--replace", template], input);
    output.out + &output.err
}

#[test]
fn each_span_that_matches_in_some_reading_comes_once() {
    assert_eq!(found(SUMS, "$a:e + $b:e", "1+2+3+4"), ["1+2+3+4", "1+2+3", "1+2", "2+3+4", "2+3", "3+4"]);
    assert_eq!(found(SUMS, "2+3+4", "1+2+3+4+5"), ["2+3+4"]);
    assert_eq!(found(SUMS, "$a:e + $a", "9+1+2+3+1+2+3"), ["1+2+3+1+2+3"]);
    assert_eq!(found(STATEMENTS, "f($x:e)", "{ f(a); g(f(b)); }"), ["f(a)", "f(b)"]);
    assert_eq!(found(r#"%ambiguous; s : s | s s | "x" | %empty ;"#, "x", "xx"), ["x", "x"]);
}

#[test]
fn an_ambiguous_pattern_matches_by_any_of_its_readings() {
    let source = r#"%ambiguous; %skip " "; s : "1" a | "2" b | "3" t ; t : a | b ; a : "x" ; b : "x" ;"#;
    assert_eq!(["1 x", "2 x", "3 x"].map(|input| found(source, "x", input)), [["x"]; 3]);
}

#[test]
fn holes_pass_through_ambiguous_lists() {
    let source = r#"%ambiguous; %skip " "; s : "<" item* ">" ; item : "a" | "b" | "a" "b" | "c" ;"#;
    let long = format!("<{}>", "ab".repeat(60));
    assert_eq!(found(source, "< $x:item... b a $y:item... >", &long), [&*long]);
    assert_eq!(found(source, "< $x:item... c >", &long), [""; 0]);
    assert_eq!(found(source, "< $x:item $x $x >", "<ababab>"), ["<ababab>"]);
    assert_eq!(replaced(source, "< $x:item... b c >", "< c $x >", "<ab ab c>"), "< c ab a >");
}

#[test]
fn matching_the_ambiguities_is_matching_every_tree() {
    let source = r#"%ambiguous; %skip " "; s : item+ ; item : "a" | "b" | "a" "b" | "<" {item ","}* ">" | item "," item | "b" item ;"#;
    let language = Language::new(&Grammar::from_source("g.lrg", source).unwrap()).unwrap();
    let items = ["b $x:item", "$x:item, $x", "< $x:item..., b, $y:item... >", "< $x:item >"];
    let mut patterns = Vec::from(items.map(|pattern| language.pattern_as(pattern, "item").unwrap()));
    patterns.push(language.pattern_as("$x:item... b a $y:item...", "s").unwrap());
    let (table, mut rng, mut matched) = (language.built().table(), Rng::with_seed(1), 0);
    for _ in 0..400 {
        let words = ["a", "b", "ab", "a,b", "<a,b>", "<b,ab,a>", "a,a"];
        let text: String = (0..rng.usize(1..4)).map(|_| rng.choice(words).unwrap()).collect();
        let forest = Parser::general(&table).parse_forest(&text).unwrap();
        let spans = |pattern, tree| {
            let spans = language.find_all(pattern, &tree, &text).into_iter().map(|found| found.node().span());
            Vec::from_iter(spans.map(|span| (span.start, std::cmp::Reverse(span.end))))
        };
        for pattern in patterns.iter().filter(|_| forest.count().to_u128().unwrap() < 100) {
            let wanted: std::collections::BTreeSet<_> =
                forest.trees().flat_map(|tree| spans(pattern, tree.unwrap())).collect();
            matched += wanted.len();
            assert_eq!(
                spans(pattern, forest.tree_with_ambiguities(1 << 20).unwrap()),
                Vec::from_iter(wanted),
                "{text}"
            );
        }
    }
    assert!(matched > 500, "{matched}");
}

#[test]
fn rewriting_takes_one_reading_and_brackets_what_another_would_part() {
    assert_eq!(replaced(SUMS, "2+3", "5", "1 + 2+3 + 4"), "1 + 5 + 4");
    assert_eq!(replaced(SUMS, "1+1", "2", "1+1+1+1+1"), "2+2+1");
    assert_eq!(replaced(SUMS, "1", "7", "1+2+1+1"), "7+2+7+7");
    assert_eq!(replaced(BRACKETED, "[$x:e]", "$x * 2", "[1+2]"), "(1+2) * 2");
    assert_eq!(replaced(BRACKETED, "[$x:e]", "$x * 2", "1+2+(3)+[4]"), "1+2+(3)+(4 * 2)");
    assert_eq!(
        replaced(STATEMENTS, "f($x:e)", "$x + y", "{ t * u; f(a); f(b) * c; }"),
        "{ t * u; a + y; (b + y) * c; }"
    );
    assert_eq!(replaced(STATEMENTS, "f($x:e)", "g($x)", "{ f(a); f(f(b)); }"), "{ g(a); g(g(b)); }");
    let listed = search(SUMS, &["$a:N + $b:N", "--replace", "$b + $a", "--format", "json"], "1+2+3").out;
    assert!(listed.contains(r#""replacement":"2 + 1""#) && listed.contains(r#""replacement":"3 + 2""#), "{listed}");
}

#[test]
fn too_many_readings_leave_the_first_tree_and_a_warning() {
    let output = search(SUMS, &["7"], &("1+".repeat(30) + "7"));
    assert_eq!((output.status, &*output.out), (0, "<stdin>:1:61: 7\n"));
    assert!(output.err.contains("<stdin>:1:1: too many readings"), "{output:?}");
}

#[test]
fn an_operator_joins_a_general_grammar_and_its_trees_print_apart() {
    let mut grammar = Grammar::from_source("g.lrg", BRACKETED).unwrap();
    grammar.add_operator(&Operator::new("e", "_ - _").beside("_ + _")).unwrap();
    let (language, text) = (Language::new(&grammar).unwrap(), "1-2+3");
    let table = language.built().table();
    let forest = Parser::general(&table).parse_forest(text).unwrap();
    let printed: Vec<_> = forest.trees().map(|tree| language.print(tree.unwrap().root(), text).unwrap()).collect();
    assert_eq!(printed, [b"(1-2)+3", b"1-(2+3)"]);
}
