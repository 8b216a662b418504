//! Operators that a program adds to a loaded grammar.

use lrgen::{Associativity, Grammar, Operator};

use crate::support::{parse, project};

const SUMS: &str = r#"%skip / /; N = /[0-9]/; e : N -> N > %left e ("*" | "/") e -> Mul > %left e "+" e -> Add ;"#;

#[test]
fn added_operators_parse_as_if_they_had_been_written() {
    let mut grammar = Grammar::from_source("e.lrg", SUMS).unwrap();
    let operators = [
        Operator::new("e", "| _ |").label("Abs"),
        Operator::new("e", "_ !").label("Fact").tighter_than("_ / _"),
        Operator::new("e", "if _ then _ else _").label("If").looser_than("Add"),
        Operator::new("e", "_ - _").label("Sub").beside("_ + _"),
        Operator::new("e", "_ ^ _").label("Pow").looser_than("_ !").associativity(Associativity::Right),
    ];
    let added = operators.iter().map(|operator| grammar.add_operator(operator).unwrap()).collect::<Vec<_>>();
    let written = crate::support::build(
        r#"%skip / /; N = /[0-9]/; e : N -> N | "|" e "|" -> Abs > e "!" -> Fact > %right e "^" e -> Pow
        > %left e ("*" | "/") e -> Mul > %left e "+" e -> Add | e "-" e -> Sub > "if" e "then" e "else" e -> If ;"#,
    );
    for text in ["1 - 2 + 3 * 4!", "||1| - 2| ^ 3 ^ 4! * 5", "1 * if 2 then 3 else 4 + 5"] {
        assert!(parse(&written, text).starts_with('('));
        assert_eq!(parse(&added[4], text), parse(&written, text));
    }
}

#[test]
fn a_clash_is_explained_and_changes_nothing() {
    let mut grammar = Grammar::from_source("e.lrg", SUMS).unwrap();
    let before = grammar.build().unwrap();
    for (operator, message) in [
        (Operator::new("e", "_ / _").looser_than("Add"), "this operator exists already"),
        (Operator::new("e", "_ - _").looser_than("Add"), "ambigu"),
        (Operator::new("e", "_ + _ + _").beside("Add"), "<operator>:1:1"),
        (Operator::new("e", "_ - _").beside("Add").associativity(Associativity::Right), "must associate alike"),
        (Operator::new("e", "_ - _").beside("Ad"), "did you mean `Add`?"),
        (Operator::new("e", "_ !"), "needs a precedence"),
        (Operator::new("e", ""), "needs a word"),
        (Operator::new("f", "_ !"), "no rule `f`"),
    ] {
        let error = grammar.add_operator(&operator).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(grammar.build().unwrap().bytes() == before.bytes());
}

#[test]
fn lua_takes_a_new_operator() {
    let mut lua = Grammar::load(project("grammars/lua.lrg")).unwrap();
    let pipe = Operator::new("exp", "_ |> _").looser_than("_ or _").associativity(Associativity::Left);
    assert!(parse(&lua.add_operator(&pipe).unwrap(), "return a or b |> c").contains("(_ |> _ (Or"));
}

#[test]
fn typed_operators_may_share_a_shape() {
    let mut grammar =
        Grammar::from_source("e.lrg", r#"%typed e; e : "1" -> One<Int> | "[]" -> Nil<List<a>> ;"#).unwrap();
    let add = Operator::new("e", "_ + _").label("Add").types(&["Int", "Int"], "Int");
    let operators = [
        add.clone(),
        Operator::new("e", "_ + _").label("Append").types(&["List<a>", "List<a>"], "List<a>"),
        Operator::new("e", "_ : _").label("Cons").types(&["a", "List<a>"], "List<a>"),
    ];
    let built = grammar.add_operators(&operators).unwrap();
    let table = built.table();
    let forest = lrrt::Parser::general(&table).parse_forest("1+1:[]").unwrap();
    let typed = lrrt::Checker::new(&table).check(&forest, "1+1:[]").unwrap();
    assert_eq!(crate::support::sexp(typed.tree().root(), "1+1:[]"), "(Cons (Add (One 1) + (One 1)) : (Nil []))");

    for (operator, message) in [
        (add, "this operator exists already"),
        (Operator::new("e", "_ !").types(&[], "Int"), "has 1 operand, and 0 types"),
        (Operator::new("e", "_ !").types(&["Int Int"], "Int"), "<type>:1:5"),
        (Operator::new("e", "_ !").types(&["List"], "Int"), "`List` has 0 arguments"),
    ] {
        let error = grammar.add_operator(&operator).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let mut plain = Grammar::from_source("e.lrg", SUMS).unwrap();
    let error = plain.add_operator(&Operator::new("e", "| _ |").types(&["Int"], "Int")).unwrap_err();
    assert!(error.to_string().contains("add `%typed e;`"), "{error}");
}
