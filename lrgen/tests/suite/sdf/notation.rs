//! Each form of SDF2, and what a wrong grammar or input is told.

use lrgen::Grammar;
use lrrt::{Parser, TreeBuilder};

use crate::command::{Output, folder_with, lrgen_in};
use crate::support::{project, sexp, try_build};
use crate::transcripts::check_transcripts;

const BASE: &str = "lexical syntax [\\ ] -> LAYOUT  [a-z]+ -> Id  [0-9]+ -> Nat
    lexical restrictions Id -/- [a-z]  Nat -/- [0-9]  context-free restrictions LAYOUT? -/- [\\ ]";

fn run(files: &[(&str, &str)], arguments: &str, input: &str) -> Output {
    lrgen_in(folder_with(files).path(), &Vec::from_iter(arguments.split(' ')), input)
}

/// Each case is an input, `⇒`, and its term or `error`.
#[track_caller]
fn check_definition(definition: &str, cases: &[&str]) {
    let (inputs, wanted): (Vec<&str>, Vec<&str>) = cases.iter().map(|case| case.split_once(" ⇒ ").unwrap()).unzip();
    let output = run(&[("g.def", definition)], "parse g.def --lines --format aterm", &(inputs.join("\n") + "\n"));
    let found: Vec<&str> =
        output.out.lines().map(|line| if line.starts_with("error at") { "error" } else { line }).collect();
    assert_eq!(found, wanted, "{}", output.err);
}

#[track_caller]
fn check(sections: &str, cases: &[&str]) {
    check_definition(&format!("module Main exports context-free start-symbols S {BASE} {sections}"), cases);
}

fn diagnostics(definition: &str) -> String {
    try_build("g.def", definition).map_or_else(|errors| errors.to_string(), |built| built.warnings().to_string())
}

#[test]
fn regular_operators() {
    check(
        r#"context-free syntax "A" Id? Nat* -> S {cons("A")}  "B" {Id ","}+ (Nat "=" Nat) -> S {cons("B")}
           "C" (Id | Nat | "!") () -> S {cons("C")}  "D" <Id, Nat> -> S {cons("D")}  'Ee' x:Id -> S {cons("E")}"#,
        &[
            r#"A ⇒ A(None,[])"#,
            r#"A x 1 22 ⇒ A(Some("x"),["1","22"])"#,
            r#"B x , y 1 = 2 ⇒ B(["x","y"],("1","2"))"#,
            r#"B x, 1=2 ⇒ error"#,
            r#"C ! ⇒ C("!",())"#,
            r#"D < x , 1 > ⇒ D(("x","1"))"#,
            r#"eE x ⇒ E("x")"#,
        ],
    );
}

#[test]
fn functions_variables_and_parameterised_sorts() {
    check(
        r#"context-free syntax "F" -> (Id Nat => S) {cons("F")}  G(Id, Nat) -> S {cons("G")}  "H"(L[[Id]]) -> S {cons("H")}
           "[" Id "]" -> L[[Id]] {cons("Ids")}  "[" Nat "]" -> L[[Nat]]  variables "$" [0-9] -> S"#,
        &[
            r#"F(x 1) ⇒ (F,"x","1")"#,
            r#"G ( x , 1 ) ⇒ G("x","1")"#,
            r#"H([x]) ⇒ H(Ids("x"))"#,
            "H([1]) ⇒ error",
            r#"$1 ⇒ meta-var("$1")"#,
        ],
    );
}

#[test]
fn character_classes() {
    check(
        r#"lexical syntax [A-F] / [B-C] \/ [X] /\ ~[Y] -> S  [\33-\35 \%] -> S  "\064\t" -> S"#,
        &[r#"A ⇒ "A""#, "B ⇒ error", r#"X ⇒ "X""#, r#"" ⇒ "\"""#, r#"% ⇒ "%""#, "@\t ⇒ \"@\\t\""],
    );
}

#[test]
fn priorities_with_arguments_and_without_transitivity() {
    let rules = r#"context-free syntax Id -> S  S "[" S "]" -> S {cons("At")}  S "*" S -> S {cons("Mul"), assoc}
        S "+" S -> S {cons("Add"), right}  S "<" S -> S {cons("Lt"), non-assoc}  "(" S ")" -> S {bracket}"#;
    check(
        &format!(
            r#"{rules} context-free priorities S "[" S "]" -> S <0> > S "*" S -> S > S "+" S -> S .> S "<" S -> S"#
        ),
        &[
            r#"a*b[c+d] ⇒ Mul("a",At("b",Add("c","d")))"#,
            r#"a+b[c] ⇒ Add("a",At("b","c"))"#,
            r#"(a+b)*c*d ⇒ Mul(Mul(Add("a","b"),"c"),"d")"#,
            r#"a+b+c<d ⇒ Lt(Add("a",Add("b","c")),"d")"#,
            r#"a*b<c ⇒ amb([Lt(Mul("a","b"),"c"),Mul("a",Lt("b","c"))])"#,
            "a<b<c ⇒ error",
        ],
    );
    check(
        &format!(r#"{rules} context-free priorities S "*" S -> S left S "+" S -> S"#),
        &[r#"a+b*c ⇒ Mul(Add("a","b"),"c")"#],
    );
}

#[test]
fn a_production_that_only_a_priority_names_is_defined_with_a_warning() {
    let rules = r#"context-free syntax Id -> S context-free priorities S "*" S -> S {cons("Mul")} > S "+" S -> S {cons("Add")}"#;
    check(rules, &[r#"a*b+c ⇒ Add(Mul("a","b"),"c")"#]);
    let warnings = diagnostics(&format!("definition module Main exports {BASE}\n{rules}"));
    assert!(warnings.contains("names no production") && warnings.contains("g.def:3:"), "{warnings}");
}

#[test]
fn rejects_and_preferences_reach_across_scanned_words() {
    check(
        r#"context-free syntax Name -> S  Id -> Name {cons("Name")}  "if" -> Name {reject}
           Word -> S  "do" -> Word {cons("Do"), prefer}  "or" -> S {cons("Or"), avoid}  "to" -> S {cons("To")}"#,
        &["if ⇒ error", r#"iff ⇒ Name("iff")"#, "do ⇒ Do", r#"or ⇒ Name("or")"#, r#"to ⇒ amb([Name("to"),To])"#],
    );
}

#[test]
fn modules_with_parameters_renamings_aliases_and_hiddens() {
    let definition = format!(
        r#"definition
        module Base imports Main exports {BASE} hiddens context-free start-symbols Id context-free syntax "?" -> S
        module List[X] imports Base exports aliases {{X ","}}* -> Items[[X]]
          context-free syntax "[" Items[[X]] "]" -> List[[X]] {{cons("List")}}  "nil" -> List[[X]] {{cons("Nil")}}
        module Main imports List[Id][List[[Id]] => Ids  "nil" => "0"] List[Nat] ["[" => "<"]
          hiddens context-free start-symbols S context-free syntax Ids List[[Nat]] -> S"#
    );
    check_definition(
        &definition,
        &[
            r#"[a,b] <1] ⇒ (List(["a","b"]),List(["1"]))"#,
            "0 nil ⇒ (Nil,Nil)",
            "nil nil ⇒ error",
            "x ⇒ error",
            "? ⇒ error",
        ],
    );
    assert_eq!(run(&[("g.def", &definition)], "parse g.def --module Base --format aterm", "x").out, "\"x\"\n");
}

#[test]
fn imports_are_found_under_the_root_and_then_each_folder() {
    let files = [
        ("src/lang/Top.sdf", "module lang/Top imports lang/Near Far exports context-free start-symbols S"),
        ("src/lang/Near.sdf", "module lang/Near exports context-free syntax \"a\" -> S {cons(\"Near\")}"),
        ("lib/Far.sdf", "module Far exports context-free syntax \"b\" -> S {cons(\"Far\")}"),
    ];
    assert_eq!(run(&files, "parse src/lang/Top.sdf -I lib --lines --format aterm", "a\nb\n").out, "Near\nFar\n");
    let refusal = run(&files, "check src/lang/Top.sdf", "");
    assert!(
        refusal.status == 1 && refusal.err.contains("`Far` is not found") && refusal.err.contains("-I"),
        "{refusal:?}"
    );
}

#[test]
fn a_wrong_grammar_is_told_the_module_and_the_line() {
    for (body, part) in [
        ("context-free syntax \"a\" B", "expected a symbol or `->`"),
        ("context-free syntax \"a -> S", "never closed"),
        ("lexical syntax [a-\\999] -> S", "at most `\\255`"),
        ("context-free syntax \"a\" -> S  Ss -> S", "the sort `Ss` has no productions"),
        ("aliases A* -> A", "defined with itself"),
        ("imports Main[A]", "takes 0 parameters"),
        (&format!("syntax {}", "(".repeat(5000)), "--max-nesting"),
    ] {
        let found = diagnostics(&format!("definition\nmodule Main imports Other\nmodule Other exports\n{body}"));
        assert!(
            found.contains(part) && found.contains("g.def:4:") && found.contains("in the module `Other`"),
            "{found}"
        );
    }
}

#[test]
fn a_wrong_input_is_told_literals_and_sorts() {
    let built = Grammar::load(project("grammars/tasks.sdf")).unwrap().build().unwrap();
    let message = |text: &str| Parser::general(&built.table()).recognize(text).unwrap_err().to_string();
    assert_eq!(message("task a {\n run 1 +; }"), r#"2:9: unexpected ";"; expected Name, "(", Number, Text or "-""#);
    assert_eq!(message("task if {}"), r#"1:6: unexpected "if"; expected Name"#);
    assert!(!message("task a { /* b").contains('['));
}

#[test]
fn a_tree_has_constructors_and_tokens_and_keeps_layout_as_trivia() {
    let built = Grammar::load(project("grammars/tasks.sdf")).unwrap().build().unwrap();
    assert_eq!(built.warnings().to_string(), "");
    let (table, text) = (built.table(), " task a /* x /* y */ */ { b = (1 + 2) * c; } ");
    let mut builder = TreeBuilder::new(&table).keep_trivia();
    Parser::general(&table).parse(text, &mut builder).unwrap();
    let tree = builder.finish();
    assert_eq!(
        sexp(tree.root(), text),
        "(Plan (Task task name:a { steps:(Set name:b = value:(Mul (Add (Num 1) + (Num 2)) * (Var c)) ;) }))"
    );
    assert_eq!(tree.tokens().map(|token| &text[token.span()]).collect::<String>(), text);
    assert_eq!(tree.root().text(text), text.trim());
}

#[test]
fn a_long_input_is_told_in_stretches_and_keeps_its_ambiguities() {
    let source = format!(
        "module Main exports context-free start-symbols S {BASE} context-free syntax {{E \";\"}}* -> S  Id -> E  E \"+\" E -> E"
    );
    let (built, text) = (try_build("g.sdf", &source).unwrap(), ["a + bb + c", "d", "e+f"].repeat(2000).join(" ; "));
    let table = built.table();
    let forest = Parser::general(&table).parse_forest(&text).unwrap();
    assert!(forest.ambiguities().iter().map(|phrase| &text[phrase.span()]).eq(["a + bb + c"; 2000]));
    assert_eq!(forest.tree().unwrap().tokens().count(), 2000 * 12 - 1);
    assert_eq!(forest.tree_with_ambiguities(1 << 20).unwrap().root().text(&text), text);
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    assert!(check_transcripts("docs/sdf.md") >= 4);
}
