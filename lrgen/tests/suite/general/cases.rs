//! The well-known hard cases, the limits, and what a grammar is told.

use lrrt::{ErrorKind, Folded, ForestBuilder, Parser, Phrase, Stream, Symbol};

use crate::support::{build, errors, sexp, tokens, try_build};

const SUMS: &str = r#"%ambiguous; e : e "+" e -> Add | "n" -> N ;"#;

fn shown(source: &str, text: &str) -> String {
    let built = build(&format!("%skip \" \"; {source}"));
    match Parser::general(&built.table()).parse_forest(text) {
        Ok(forest) => sexp(forest.tree_with_ambiguities(10_000).unwrap().root(), text),
        Err(error) => error.to_string(),
    }
}

fn count(source: &str, text: &str) -> String {
    Parser::general(&build(source).table()).parse_forest(text).unwrap().count().to_string()
}

#[test]
fn two_hundred_operands_give_the_catalan_number() {
    assert_eq!(
        count(SUMS, &["n"; 200].join("+")),
        "129013158064429114001222907669676675134349530552728882499810851598901419013348319045534580850847735528275750122188940"
    );
}

#[test]
fn the_worst_grammar_has_a_cubic_forest() {
    let built = build(r#"%ambiguous; s : s s s | s s | "b" ;"#);
    let nodes = |length: usize| Parser::general(&built.table()).parse_forest("b".repeat(length)).unwrap().node_count();
    assert!(nodes(100) < nodes(50) * 17 / 2);
    assert_eq!(count(r#"%ambiguous; s : s s s | s s | "b" ;"#, "bbbbbb"), "154");
}

#[test]
fn hidden_left_recursion_and_cycles_end() {
    assert_eq!(shown(r#"%ambiguous; s : a s "b" | "x" ; a : %empty ;"#, "xbb"), "(s (a) (s (a) (s x) b) b)");
    assert_eq!(shown(r#"%ambiguous; s : s -> Again | "x" ;"#, "x"), "(AMB (s x) (Again (cycle (s))))");
    assert_eq!(count(r#"%ambiguous; s : s s | "x" | %empty ;"#, "xx"), "infinite");
}

#[test]
fn an_ambiguity_in_a_list_shows_only_the_items_that_differ() {
    let source = r#"%ambiguous; s : item* ; item : "a" | "b" | "a" "b" | "c" ;"#;
    let both = "(AMB (SEQ (item a) (item b)) (item a b))";
    assert_eq!(shown(source, "c a b c a b c"), format!("(s (item c) {both} (item c) {both} (item c))"));
}

#[test]
fn nothing_recurses_on_depth() {
    let built = build(r#"%ambiguous; s : a | b ; a : "(" a ")" | "x" ; b : "(" b ")" | "x" ;"#);
    let (table, text) = (built.table(), format!("{}x{}", "(".repeat(200_000), ")".repeat(200_000)));
    let forest = Parser::general(&table).parse_forest(&text).unwrap();
    assert_eq!((forest.count().to_string(), forest.trees().count(), forest.ambiguities().len()), ("2".into(), 2, 1));
    assert!(forest.tree_with_ambiguities(1 << 20).is_ok());
}

#[test]
fn limits_refuse_clearly() {
    let (built, text) = (build(SUMS), ["n"; 40].join("+"));
    let table = built.table();
    let mut parser = Parser::general(&table);
    assert_eq!(
        parser.parse_forest(&text).unwrap().tree_with_ambiguities(100_000).unwrap_err().kind(),
        ErrorKind::TooAmbiguous
    );
    parser.set_forest_limit(1000);
    assert_eq!(parser.recognize(&text).unwrap_err().kind(), ErrorKind::TooAmbiguous);
    parser.set_depth_limit(20);
    assert_eq!(parser.recognize(&text).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Parser::new(&table).recognize(&text).unwrap_err().kind(), ErrorKind::NeedsGeneral);
}

#[test]
fn a_fold_visits_each_phrase_once_and_a_callback_chooses() {
    let built = build(r#"%ambiguous; NUM = /[0-9]/; e : e "-" e -> Sub | NUM -> Num ;"#);
    let (table, text) = (built.table(), "8-4-2-1");
    let (forest, mut visited) = (Parser::general(&table).parse_forest(text).unwrap(), Vec::new());
    let mut values = forest.fold(|phrase: Phrase, known: &Folded<Vec<i32>>| {
        visited.push(phrase.index());
        let of_reading = |reading: lrrt::Reading| match reading.children().collect::<Vec<_>>()[..] {
            [Symbol::Phrase(left), _, Symbol::Phrase(right)] => {
                let (left, right) = (known.get(left).unwrap(), known.get(right).unwrap());
                left.iter().flat_map(|left| right.iter().map(move |right| left - right)).collect()
            }
            _ => vec![text[phrase.span()].parse().unwrap()],
        };
        phrase.readings().flat_map(of_reading).collect()
    });
    values.sort();
    assert_eq!(values, [1, 3, 5, 5, 7]);
    assert_eq!(visited.len(), visited.iter().collect::<std::collections::HashSet<_>>().len());
    let spans: Vec<_> = forest.ambiguities().iter().map(|phrase| (phrase.rule(), phrase.span())).collect();
    assert_eq!(spans, [("e", 0..7), ("e", 0..5), ("e", 2..7)]);
    assert_eq!(sexp(forest.tree().unwrap().root(), text), "(Sub (Sub (Sub (Num 8) - (Num 4)) - (Num 2)) - (Num 1))");
    let last = forest.tree_with(|phrase| phrase.readings().count() - 1).unwrap();
    assert_eq!(sexp(last.root(), text), "(Sub (Num 8) - (Sub (Num 4) - (Sub (Num 2) - (Num 1))))");
}

#[test]
fn a_stream_gives_the_same_forest() {
    let built = build(&format!(r#"s : {{e ";"}}* ; {SUMS}"#));
    let (table, text) = (built.table(), "n+n+n;n;n+n+n+n;".repeat(20) + "n");
    let (mut stream, mut builder) = (Stream::new(Parser::general(&table)), ForestBuilder::new(&table));
    text.as_bytes().chunks(3).for_each(|chunk| stream.feed(chunk, &mut builder).unwrap());
    stream.finish(&mut builder).unwrap();
    let forest = builder.finish().unwrap();
    assert_eq!(forest.count().to_u128(), Some(10u128.pow(20)));
    assert_eq!(forest.ambiguities().last().unwrap().span(), 314..319);
}

#[test]
fn a_soft_token_is_taken_if_any_stack_expects_it() {
    let source = r#"%ambiguous; %soft "to"; ID = /[a-z]+/; s : a "." "to" ID -> A | b "." ID -> B ; a : ID ; b : ID ;"#;
    assert_eq!(shown(source, "x . to to"), "(A (a x) . to to)");
    assert_eq!(shown(source, "x . y"), "(B (b x) . y)");
}

#[test]
fn only_conflicts_among_the_named_rules_are_kept() {
    let rules = r#"s : "if" s | "if" s "else" s | e ; e : e e | atom ; atom : "n" ;"#;
    let refusal = errors(&format!("%ambiguous e; {rules}"));
    assert!(refusal.contains("conflict on \"else\"") && !refusal.contains("on \"n\""), "{refusal}");
    assert!(errors(&format!("%ambiguous s; {rules}")).contains("on \"n\""));
    assert!(build(&format!("%ambiguous s e; {rules}")).table().is_general());
    assert!(errors(r#"%ambiguous a; s : a | b ; a : "x" ; b : "x" ;"#).contains("reduce/reduce"));
    assert!(errors(r#"%ambiguous a; a : b | a | "x" ; b : a ;"#).contains("can derive just itself"));
    assert!(errors(r#"%ambiguous N; N = "n"; s : N ;"#).contains("`N` is not a rule"));
    assert!(errors(r#"s : "x" %prefer ;"#).contains("add `%ambiguous;`"));
    assert!(errors(r#"%ambiguous; s : "x" | s %reject ;"#).contains("exactly where it has none"));
}

#[test]
fn a_grammar_that_keeps_no_conflict_has_the_plain_table() {
    let rules = r#"e : "n" > %left e "+" e ;"#;
    assert_eq!(build(&format!("%ambiguous; {rules}")).bytes(), build(rules).bytes());
}

#[test]
fn dprec_chooses_where_both_sides_have_one() {
    let count = |one: &str, other: &str| {
        let source = format!("%glr-parser\n%token X\n%%\ns : a {one} | b {other} ; a : X ; b : X ;");
        let built = try_build("g.y", &source).unwrap();
        let table = built.table();
        let mut builder = ForestBuilder::new(&table);
        Parser::general(&table).parse_tokens(tokens(&table, "X"), &mut builder).unwrap();
        builder.finish().unwrap().trees().map(|tree| sexp(tree.unwrap().root(), "X")).collect::<Vec<_>>()
    };
    assert_eq!(count("%dprec 1", "%dprec 2"), ["(s (b X))"]);
    assert_eq!(count("%dprec 1", "%dprec 1").len(), 2);
    assert_eq!(count("%dprec 1", "").len(), 2);
}
