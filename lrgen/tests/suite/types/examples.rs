//! The kinds of notation that Aasa and Pepper wrote for, the errors, and the limits.

use lrrt::{Checker, Parser, TypeErrorKind};

use crate::support::{build, errors, sexp};
use crate::transcripts::check_transcripts;

const LEXICON: &str = r#"%skip " "; NUM = /[0-9]+/; ID = /[a-z]+/; %typed e;"#;

/// The tree without its tokens and with its type, or the error. `scope` is names with their types.
fn checked(rules: &str, text: &str, expected: Option<&str>, scope: &[(&str, &str)]) -> String {
    let built = build(&format!("{LEXICON} {rules}"));
    let table = built.table();
    let (forest, mut checker) = (Parser::general(&table).parse_forest(text).unwrap(), Checker::new(&table));
    checker.set_expected(expected).unwrap();
    let types_of = |token: lrrt::Token| {
        let named = scope.iter().filter(|(name, _)| *name == &text[token.span()]).map(|(_, own)| own.to_string());
        (token.kind == table.token("ID").unwrap()).then(|| named.collect())
    };
    match checker.check_with(&forest, text, types_of) {
        Ok(typed) => format!(
            "{} : {}",
            sexp(typed.tree().root(), text),
            typed.type_of(typed.tree().root()).map_or("none".to_owned(), |own| own.to_string())
        ),
        Err(error) => error.to_string(),
    }
}

const LISTS: &str = r#"e : NUM -> Num<Int> | "nil" -> Nil<List<a>> | "(" e ")" %bracket | "[" {e<a> ","}* "]" -> Items<List<a>>
    > %left e<Int> "+" e<Int> -> Add<Int> | e<List<a>> "+" e<List<a>> -> Append<List<a>>
    > %right e<a> "::" e<List<a>> -> Cons<List<a>> ;"#;

#[test]
fn overloading_is_settled_by_the_operands() {
    let check = |text| checked(LISTS, text, None, &[]);
    assert_eq!(
        check("1 + 2 :: nil + nil"),
        "(Cons (Add (Num 1) + (Num 2)) :: (Append (Nil nil) + (Nil nil))) : List<Int>"
    );
    assert_eq!(check("[nil, [1]]"), "(Items [ (Nil nil) , (Items [ (Num 1) ]) ]) : List<List<Int>>");
    assert_eq!(checked(LISTS, "(nil)", Some("List<List<b>>"), &[]), "(Nil nil) : List<List<a>>");
}

#[test]
fn a_clash_is_at_the_smallest_phrase_and_names_the_types() {
    assert_eq!(
        checked(LISTS, "1 :: (2 + nil) :: nil", None, &[]),
        "1:7: `2 + nil` has no type; Add takes Int and Int, and gets Int and List<a>; Append takes List<a> and List<a>, and gets Int and List<a>"
    );
    assert!(checked(LISTS, "[1, nil, 3]", None, &[]).starts_with("1:2: `1, nil` has no type"));
    assert_eq!(checked(LISTS, "1 + 2", Some("List<a>"), &[]), "1:1: this has Int, and List<a> is expected");
}

/// Pepper's mixfix operators: a signature is the whole grammar, and types do what precedence would.
#[test]
fn mixfix_operators_need_no_precedence() {
    let rules = r#"e : ID | "if" e<Bool> "then" e<a> "else" e<a> -> If<a> | e<Int> "<" e<Int> -> Less<Bool>
        | e<Int> "<" e<Int> "<" e<Int> -> Between<Bool> | "|" e<Seq<a>> "|" -> Length<Int>
        | e<Seq<a>> "at" e<Int> -> At<a> | e<Bool> "and" e<Bool> -> And<Bool> ;"#;
    let check =
        |text| checked(rules, text, None, &[("i", "Int"), ("s", "Seq<Int>"), ("p", "Bool")]).replace("(e ", "(");
    assert_eq!(check("i < s at i and p"), "(And (Less (i) < (At (s) at (i))) and (p)) : Bool");
    assert_eq!(check("i < i < | s |"), "(Between (i) < (i) < (Length | (s) |)) : Bool");
    assert_eq!(check("if p then i else s at i"), "(If if (p) then (i) else (At (s) at (i))) : Int");
    assert_eq!(check("if p then s else s at i"), "(At (If if (p) then (s) else (s)) at (i)) : Int");
    assert_eq!(
        check("p and p and p"),
        "1:1: `p and p and p` has more than one reading with a type; one is And<Bool>: (p and p) and p; another is And<Bool>: p and (p and p)"
    );
    assert_eq!(check("i < q"), "1:5: `q` has no type");
}

/// Aasa's polymorphic conctypes can say what no context-free grammar can, such as that a tree is perfectly balanced.
#[test]
fn polymorphic_conctypes_go_beyond_context_free_languages() {
    let balanced = r#"e : NUM -> Leaf<Tree<Zero>> | e<Tree<n>> "^" e<Tree<n>> -> Fork<Tree<Next<n>>> ;"#;
    let accepted: Vec<usize> = (1..=17)
        .filter(|&leaves| checked(balanced, &vec!["1"; leaves].join("^"), None, &[]).starts_with('('))
        .collect();
    assert_eq!(accepted, [1, 2, 4, 8, 16]);

    let twice = r#"e : "A" e<w> -> A<A<w>> | "B" e<w> -> B<B<w>> | "." -> End<End> | e<w> "=" e<w> -> Same<Copy> ;"#;
    assert!(checked(twice, "A B . = A B .", Some("Copy"), &[]).ends_with(": Copy"));
    assert!(checked(twice, "A B . = B A .", Some("Copy"), &[]).contains("has "));
}

#[test]
fn the_expected_type_and_the_types_of_names_choose() {
    let rules = r#"e : NUM -> Whole<Int> | NUM -> Real<Real> | ID | e<Fun<a, b>> "(" e<a> ")" -> Apply<b> ;"#;
    let scope = [("f", "Fun<Int, Text>"), ("f", "Fun<Real, Real>"), ("id", "Fun<a, a>")];
    assert_eq!(
        checked(rules, "f(id(1))", Some("Text"), &scope),
        "(Apply (e f) ( (Apply (e id) ( (Whole 1) )) )) : Text"
    );
    assert_eq!(
        checked(rules, "id(1)", None, &scope),
        "1:4: `1` has more than one reading with a type; one is Whole<Int>: 1; another is Real<Real>: 1"
    );
    assert!(checked(rules, "f", None, &[("f", "Fun<")]).contains("is not a type"));
}

#[test]
fn a_coercion_is_a_cycle_that_types_cut_short() {
    let rules = r#"e : NUM -> Num<Int> | e<Int> -> Widen<Real> | "sqrt" "(" e<Real> ")" -> Root<Real> ;"#;
    assert_eq!(checked(rules, "sqrt(sqrt(2))", None, &[]), "(Root sqrt ( (Root sqrt ( (Widen (Num 2)) )) )) : Real");
    assert!(
        checked(r#"e : NUM -> Num<Int> | e<a> -> Single<List<a>> ;"#, "1", None, &[]).contains("over the limit of 256")
    );
}

#[test]
fn rules_without_types_may_constrain_their_operands() {
    let rules = format!(r#"s : {{stat ";"}}* ; stat : "twice" e<a> "," e<a> | "print" e ; {LISTS}"#);
    assert!(checked(&rules, "twice nil, [1]; print 2", None, &[]).ends_with(": none"));
    assert!(checked(&rules, "print 2; twice nil, 1", None, &[]).starts_with("1:10: `twice nil, 1` has no type"));
}

#[test]
fn long_and_deep_inputs_are_checked() {
    let unranked = r#"e : NUM -> Num<Int> | "nil" -> Nil<List<a>> | e<Int> "+" e<List<Int>> -> Cons<List<Int>> | e<Text> "+" e<Text> -> Join<Text> ;"#;
    assert!(checked(unranked, &("1+".repeat(60) + "nil"), None, &[]).ends_with(": List<Int>"));
    assert!(checked(LISTS, &("1+2::".repeat(20_000) + "nil"), None, &[]).ends_with(": List<Int>"));
    assert!(checked(LISTS, &format!("{}1{}", "[".repeat(20_000), "]".repeat(20_000)), None, &[]).ends_with('…'));
}

#[test]
fn a_long_chain_without_precedence_has_its_one_reading() {
    let rules = r#"e : NUM -> Num<Int> | "nil" -> Nil<List<a>> | e<a> "+" e<List<a>> -> Cons<List<a>> | e<Bool> "+" e<Bool> -> Or<Bool> ;"#;
    let found = checked(rules, &("1 + ".repeat(60) + "nil"), Some("List<Int>"), &[]);
    assert!(found.matches("Cons").count() == 60 && !found.contains("reading"), "{found}");
}

#[test]
fn types_that_explode_are_refused() {
    let rules =
        r#"e : NUM -> Num<Int> | "nil" -> Nil<a> | e<a> "," e<b> -> Pair<Pair<a, b>> | "@" e<a> -> Twin<Pair<a, a>> ;"#;
    let built = build(&format!("{LEXICON} {rules}"));
    let table = built.table();
    for text in [["1"; 30].join(","), "@".repeat(40) + "nil"] {
        let forest = Parser::general(&table).parse_forest(&text).unwrap();
        assert_eq!(Checker::new(&table).check(&forest, &text).unwrap_err().kind(), TypeErrorKind::TooManyTypes);
    }
}

#[test]
fn misplaced_types_are_errors() {
    for (source, part) in [
        (r#"e : "n" -> N<Int> ;"#, "add `%typed e;`"),
        (r#"%typed e; e : "n" | f<Int> ; f : "m" ;"#, "add `%typed f;`"),
        (r#"%typed e; e : "n" -> N<List> | "m" -> M<List<a>> ;"#, "`List` has 1 argument here"),
        (r#"%typed e; e : "n" -> N<f<Int>> ;"#, "is a variable"),
        (r#"%typed e; e : "n" | ("-" e)<Int> ;"#, "only a rule or a token"),
    ] {
        assert!(errors(source).contains(part), "{}", errors(source));
    }
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    assert!(check_transcripts("docs/types.md") >= 3);
}
