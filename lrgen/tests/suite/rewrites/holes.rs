//! Wildcards, holes without a rule, last separators and lone tokens.

use lrgen::Language;
use lrrt::Parser;

use crate::phrases::{language, ours, rewrite};

/// Each match's text, with what its holes took.
fn found(language: &Language, pattern: &str, text: &str) -> String {
    let (table, pattern) = (language.built().table(), language.pattern(pattern).unwrap());
    let tree = Parser::new(&table).parse_tree(text).unwrap();
    let show = |found: &lrgen::Match| {
        let taken = |nodes: &[lrrt::Node]| nodes.iter().map(|node| node.text(text)).collect::<String>();
        let holes: String = found.holes().map(|(name, nodes)| format!(" {name}={}", taken(nodes))).collect();
        format!("<{}{holes}>", found.node().text(text))
    };
    language.find_all(&pattern, &tree, text).iter().map(show).collect()
}

#[test]
fn a_hole_needs_no_rule_and_a_wildcard_no_name() {
    let lua = ours("lua");
    for (pattern, text, wanted) in [
        ("f($x)", "f(a + 1) f(1, 2)", "<f(a + 1) x=a + 1>"),
        ("$f($a...)", "a.b(1, 2)", "<a.b(1, 2) f=a.b a=1,2>"),
        ("f($_, $_)", "f(1, 2) f(1)", "<f(1, 2)>"),
        ("f($_:var, $_...)", "f(1, 2) f(a, 2, 3)", "<f(a, 2, 3)>"),
        ("if $c then $b end", "if a then f() g() end if a then else end", "<if a then f() g() end c=a b=f() g()>"),
        ("do $b... end", "do f() return end", "<do f() return end b=f()return>"),
        ("local $x = $x", "local a = a local b = c", "<local a = a x=a>"),
        ("$t.$k = $v", "a.b.c = 1", "<a.b.c = 1 t=a.b k=c v=1>"),
        ("$x + $x:var", "y = a + a + 1 + 1", "<a + a x=a>"),
    ] {
        assert_eq!(found(&lua, pattern, text), wanted, "{pattern}");
    }
    assert_eq!(found(&ours("python"), "f($a...)", "f(1, *b, k=2, **c,)\n"), "<f(1, *b, k=2, **c,) a=1,*b,k=2,**c>");
    for (pattern, message) in
        [("f($x) )", "unexpected \")\""), ("f('$x')", "inside a token"), ("1 $x 2", "no phrase can")]
    {
        let error = lua.pattern(pattern).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let wildcard = lua.pattern("f($_)").unwrap();
    assert!(lua.template(&wildcard, "g($_)").unwrap_err().to_string().contains("cannot use `$_`"));
}

#[test]
fn an_optional_last_separator_does_not_count() {
    let lua = ours("lua");
    assert_eq!(found(&lua, "{$a:field...}", "t = {1, 2,}"), "<{1, 2,} a=1,2>");
    assert_eq!(found(&lua, "{$a:field}", "t = {1;}, {1, 2}"), "<{1;} a=1>");
    assert_eq!(found(&lua, "{1,}", "t = {1}"), "<{1}>");
    assert_eq!(found(&lua, "$x == $x", "t = {1} == {1,}"), "<{1} == {1,} x={1}>");
    let python = ours("python");
    assert_eq!(found(&python, "f($x)", "f(1,)\n"), "<f(1,) x=1>");
    assert_eq!(found(&python, "($x,)", "(1), (2,)\n"), "<(2,) x=2>");
}

#[test]
fn a_lone_tokens_hole_matches_that_token_anywhere() {
    let language = language(r#"%skip / /; N = /[0-9]+/; s : "from" N "to" N ;"#);
    assert_eq!(found(&language, "$n:N", "from 1 to 22"), "<1 n=1><22 n=22>");
    assert_eq!(rewrite(&language, "$n:N", "0", "from 1 to 22"), "from 0 to 0");
    assert_eq!(rewrite(&language, "$n:N", "$n", "from 1 to 22"), "from 1 to 22");
    assert!(rewrite(&language, "$n:N", "to", "from 1 to 22").contains("would not parse"));
}

/// Quadratic work would take minutes at these sizes.
#[test]
fn long_inputs_are_searched_and_rewritten() {
    let lua = ours("lua");
    let block = format!("do {} end", "f() ".repeat(40_000));
    assert_eq!(found(&lua, "do $a:stat... f() $b:stat... g() $c:stat... end", &block), "");
    let chain = |link: &str| format!("y = {}", vec![link; 20_000].join(" .. "));
    assert!(rewrite(&lua, "f($x)", "$x or 0", &chain("f(a)")) == chain("(a or 0)"));
}
