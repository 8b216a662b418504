//! Patterns, templates and printing.

use fastrand::Rng;
use lrgen::{Grammar, Language};
use lrrt::{Node, Parser};

use crate::command::{folder_with, lrgen_in};
use crate::precedence::operator_table;
use crate::support::random::Random;
use crate::support::random::Symbol::{N, T};
use crate::support::{parse, project};

pub(crate) fn language(source: &str) -> Language {
    Language::new(&Grammar::from_source("test.lrg", source).unwrap()).unwrap()
}

pub(crate) fn ours(name: &str) -> Language {
    Language::new(&Grammar::load(project(&format!("grammars/{name}.lrg"))).unwrap()).unwrap()
}

pub(crate) fn print(language: &Language, text: &str) -> String {
    let table = language.built().table();
    String::from_utf8(language.print(Parser::new(&table).parse_tree(text).unwrap().root(), text).unwrap()).unwrap()
}

pub(crate) fn rewrite(language: &Language, pattern: &str, template: &str, text: &str) -> String {
    let (table, pattern) = (language.built().table(), language.pattern(pattern).unwrap());
    let tree = Parser::new(&table).parse_tree(text).unwrap();
    let (matches, template) =
        (language.find_all(&pattern, &tree, text), language.template(&pattern, template).unwrap());
    language
        .replace(&tree, text, &matches, &template)
        .map_or_else(|error| error.to_string(), |text| String::from_utf8(text).unwrap())
}

/// Token `n` is `n + 1` dashes, so that neighbours run together. Tokens 1 and 2 are the brackets.
fn with_lexer(grammar: &Random) -> String {
    let mut source = grammar.to_lrg().replace("T1 n0 T2 -> P1", "\"(\" n0 \")\" %bracket") + "%skip / /;";
    for token in 0..grammar.tokens {
        source = source.replace(&format!("%token T{token};"), &format!("T{token} = \"{}\";", "-".repeat(token + 1)));
    }
    source
}

/// With every node in brackets.
fn random_tree(grammar: &Random, rng: &mut Rng, depth: usize) -> String {
    let operator = if depth == 0 || rng.u8(..5) == 0 { 0 } else { rng.usize(2..grammar.productions.len()) };
    let part = |symbol: &_| match *symbol {
        T(token) => "-".repeat(token + 1),
        N(_) => random_tree(grammar, rng, depth - 1),
    };
    format!("({})", grammar.productions[operator].rhs.iter().map(part).collect::<Vec<_>>().join(" "))
}

/// `text` without each pair of parentheses in turn.
fn with_a_pair_less(text: &str) -> Vec<String> {
    let (mut open, mut texts) = (Vec::new(), Vec::new());
    for (at, byte) in text.bytes().enumerate() {
        if byte == b'(' {
            open.push(at);
        } else if byte == b')' {
            let start = open.pop().unwrap();
            texts.push(format!("{} {} {}", &text[..start], &text[start + 1..at], &text[at + 1..]));
        }
    }
    texts
}

#[test]
fn a_printed_tree_parses_back_and_needs_every_bracket() {
    let mut brackets = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let grammar = operator_table(&mut rng);
        let language = language(&with_lexer(&grammar));
        for _ in 0..15 {
            let text = random_tree(&grammar, &mut rng, 4);
            let (printed, tree) = (print(&language, &text), parse(language.built(), &text));
            assert_eq!(parse(language.built(), &printed), tree, "{}\n{printed}", grammar.to_lrg());
            for less in with_a_pair_less(&printed) {
                assert_ne!(parse(language.built(), &less), tree, "{}\n{printed}", grammar.to_lrg());
                brackets += 1;
            }
        }
    }
    assert!(brackets > 3000, "{brackets}");
}

#[test]
fn one_bracket_serves_where_it_can_stand_for_two() {
    let language = language(r#"e : "x" | "(" e ")" %bracket > %left e "*" e > %left e "+" e > e "?" | "!" e !"?" ;"#);
    assert_eq!(print(&language, "x+((x?)*(!x))+x"), "x+(x?*!x)+x");
}

fn check_hole(language: &Language, text: &str, root: Node, node: Node) {
    let table = language.built().table();
    let (span, rule) = (node.span(), table.rule_name(node.kind()).unwrap());
    let [before, after] = [&text[..span.start], &text[span.end..]].map(|part| part.replace('$', "$$"));
    let source = format!("{before} $hole:{rule} {after}");
    let pattern = language.pattern_as(&source, table.name(table.starts().next().unwrap().kind())).unwrap();
    assert_eq!(language.matches(&pattern, root, text).expect(&source).get("hole").unwrap(), [node]);
}

#[test]
fn a_tree_with_a_hole_for_any_subtree_parses_and_matches_the_original() {
    let check = |language: &Language, text: &str, rng: &mut Rng, count| {
        let table = language.built().table();
        let tree = Parser::new(&table).parse_tree(text).unwrap();
        let nodes: Vec<_> = tree.postorder().filter(|node| !node.is_token() && !node.span().is_empty()).collect();
        // A tree does not say which instance of a rule with parameters made a node.
        let is_known = |rule: &str| language.pattern_as(&format!("$x:{rule}"), rule).is_ok();
        let nodes: Vec<_> = nodes.into_iter().filter(|node| is_known(table.rule_name(node.kind()).unwrap())).collect();
        (0..count).for_each(|_| check_hole(language, text, tree.root(), nodes[rng.usize(..nodes.len())]));
    };
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let grammar = operator_table(&mut rng);
        let language = language(&with_lexer(&grammar));
        for _ in 0..5 {
            check(&language, &print(&language, &random_tree(&grammar, &mut rng, 4)), &mut rng, 4);
        }
    }
    for (name, sample) in
        [("lua", "queue.lua"), ("json", "station.json"), ("sql", "library.sql"), ("pascal", "magic.pascal")]
    {
        let text = std::fs::read_to_string(project(&format!("grammars/samples/{sample}"))).unwrap();
        let language = ours(name);
        check(&language, &text, &mut Rng::with_seed(1), 150);
        assert_eq!(parse(language.built(), &print(&language, &text)), parse(language.built(), &text));
    }
}

#[test]
fn rewriting_keeps_the_rest_and_adds_only_what_is_needed() {
    let lua = ours("lua");
    for (pattern, template, text, wanted) in [
        (
            "f($x:exp)",
            "$x * 2",
            "y = f(a + b) --[[f(c)]] + (f( --\n 1))\r\n",
            "y = (a + b) * 2 --[[f(c)]] + ( --\n 1 * 2)\r\n",
        ),
        ("f($x:exp)", "$x * 2", "y = f(f(a))^2", "y = (a * 2 * 2)^2"),
        ("f($x:exp)", "$x", "y = a-f(-1)..f(2)..f(b)", "y = a- -1 ..2 ..b"),
        ("s.f($a:exp, $b:exp)", "$a:f($b)", "y = s.f('x', s.f(c, d))", "y = ('x'):f(c:f(d))"),
        ("f($r:exp...)", "g(0, $r)", "f() f(1) f((1), --[[c]] 2)", "g(0) g(0, 1) g(0, (1), --[[c]] 2)"),
        ("f($a:exp, $r:exp...)", "g($r, $a)", "f() f(1) f(1, 2, 3)", "f() g(1) g(2, 3, 1)"),
        ("$x:exp + $x", "2 * $x", "y = {a + a, a + b, (g(1)) + g( 1 )}", "y = {2 * a, a + b, 2 * (g(1))}"),
        ("f('$$a')", "g('$$')", "f('$a') f('$b')", "g('$') f('$b')"),
        ("f($x:exp)", "g($x) h($x) -- note", "do f(1) end", "do g(1) h(1) -- note\n end"),
        ("if $c:exp then $b:block end", "while $c do $b end", "if a then b() c() end", "while a do b() c() end"),
        ("do $a:stat... break $b:stat... end", "do $a break end", "do f() break g() h() end", "do f() break end"),
    ] {
        assert_eq!(rewrite(&lua, pattern, template, text), wanted);
    }
    assert!(rewrite(&lua, "f($x:exp)", "$x:g()", "a = b f('x')").contains("would not parse to the intended tree"));
    let nested = format!("y = {}1{}", "f(".repeat(60), ")".repeat(60));
    assert!(rewrite(&lua, "f($x:exp)", "g($x, $x)", &nested).contains("beyond bounds"));
}

#[test]
fn layered_rules_take_holes_and_brackets_as_precedence_does() {
    let c = ours("c11");
    assert_eq!(rewrite(&c, "g($a:expression)", "-$a", "int x = g(a*2);"), "int x = -(a*2);");
    assert_eq!(
        rewrite(&c, "$a:expression * 2", "$a << 1", "int x = (a+b) * 2 + (c|d) * 2;"),
        "int x = ((a+b) << 1) + ((c|d) << 1);"
    );
    assert_eq!(
        rewrite(&ours("sql"), "$a:expr = null", "$a IS NULL", "select (a or b) = NULL"),
        "select (a or b) IS NULL"
    );
}

#[test]
fn printing_real_expressions_gives_the_same_tree() {
    fn expression(rng: &mut Rng, depth: usize, forms: &[&str]) -> String {
        let form = if depth == 0 { "x" } else { forms[rng.usize(..forms.len())] };
        let parts =
            form.split(' ').map(|part| if part == "_" { expression(rng, depth - 1, forms) } else { part.to_owned() });
        format!("({})", parts.collect::<Vec<_>>().join(" "))
    }
    for (name, around, forms) in [
        (
            "c11",
            "int y = _;",
            "x;_ * _;_ - _;- _;* _;_ ++;_ ( _ );_ [ _ ];_ ? _ : _;_ , _;_ = _;sizeof _;( int ) _;_ & _;& _",
        ),
        ("lua", "y = _", "x;1;'s';_ ^ _;_ .. _;- _;_ - _;not _;_ ( _ );_ . x;_ : x { _ };_ or _;_ < _"),
        (
            "sql",
            "select _",
            "x;1;- _;_ - _;not _;_ and _;_ between _ and _;_ in ( _ , _ );_ isnull;_ like _;_ collate x",
        ),
    ] {
        let (language, forms) = (ours(name), forms.split(';').collect::<Vec<_>>());
        for seed in 0..400 {
            let text = around.replace('_', &expression(&mut Rng::with_seed(seed), 3, &forms));
            assert_eq!(parse(language.built(), &print(&language, &text)), parse(language.built(), &text));
        }
    }
}

#[test]
fn a_hole_of_a_rule_without_nodes_takes_exactly_one_phrase() {
    let language = language(r#"%skip / /; ID = /[a-z]/; s : "{" _pair* "}" ; _pair : ID "=" ID | ID "!" ;"#);
    assert_eq!(rewrite(&language, "{$p:_pair $q:_pair}", "{$q $p}", "{a=b c!}"), "{c! a=b}");
    assert_eq!(rewrite(&language, "{$p:_pair}", "{}", "{a=b c!}"), "{a=b c!}");
}

#[test]
fn spaces_respect_modes_and_soft_tokens() {
    let language = language(
        r#"%skip / /; ID = /[a-z]+/; %soft ">>"; OPEN = "'" %push text; CLOSE = "}" %pop;
        %mode text { END = "'" %pop; TEXT = /[^'{]+/; INNER = "{" %push main; }
        s : e | t ID ; t : ID "<" (t | ID ";") ">" ; e : ID "." | OPEN (TEXT | INNER e CLOSE)* END | ID ">>" e ;"#,
    );
    assert_eq!(print(&language, "a < b < c ; > > d"), "a<b<c;>>d");
    assert_eq!(print(&language, "a >> 'x y{ b . }z'"), "a>>'x y{b.}z'");
}

#[test]
fn deep_and_long_trees_print() {
    let calc = ours("calc");
    for text in [format!("{}1-1{}", "1-(".repeat(1000), ")".repeat(1000)), format!("{}1", "(1+2)*3+".repeat(20_000))] {
        assert!(print(&calc, &text) == text);
    }
}

#[test]
fn search_reports_in_order_and_goes_on_after_a_bad_file() {
    let lua = project("grammars/lua.lrg");
    let folder = folder_with(&[
        ("a.lua", "\u{FEFF}a = 1\n t = { a = 2 }"),
        ("bad.lua", "a ="),
        ("b.lua", "--é\ndo a = f() end"),
    ]);
    let search =
        |arguments: &[&str]| lrgen_in(folder.path(), &[&["search", lua.to_str().unwrap()], arguments].concat(), "");
    let output = search(&["a = $v:exp", "--as", "stat", "b.lua", "bad.lua", "a.lua"]);
    assert_eq!((output.status, &*output.out), (1, "b.lua:2:4: a = f()\na.lua:1:1: a = 1\n"));
    assert!(output.err.contains("bad.lua:1:4"));
    let output = search(&["a = $v:exp", "--as", "field", "a.lua", "--format", "json", "--replace", "b = -$v"]);
    let wanted = serde_json::json!({"file": "a.lua", "line": 2, "column": 8, "start": 16, "end": 21, "text": "a = 2", "holes": {"v": "2"}, "replacement": "b = -2"});
    assert_eq!((output.status, serde_json::from_str(&output.out).ok()), (0, Some(wanted)));
    assert_eq!(search(&["1", "a.lua", "--replace", "-1"]).out, "\u{FEFF}a = -1\n t = { a = 2 }");
    assert_eq!(search(&["g()", "a.lua"]).status, 1);
    for (pattern, message) in [
        ("a = $v:exp", "the pattern could be `stat` or `field`"),
        ("f($v:expr)", "did you mean `exp`?"),
        ("f($v:stat)", "no `stat` can stand here"),
        ("f('$v:exp')", "a hole cannot be inside a token"),
        ("f($v:exp, $v:var)", "`$v` is already a hole for `exp`"),
    ] {
        let output = search(&[pattern, "a.lua"]);
        assert!(output.status == 1 && output.err.contains(message), "{}", output.err);
    }
}

#[test]
#[ignore = "needs real Lua and its compiler: run `make test-corpus`"]
fn corpus_searches_agree_with_a_walk_and_rewrites_compile() {
    let (lua, folder, mut calls) = (ours("lua"), folder_with(&[]), 0);
    let (table, pattern) = (lua.built().table(), lua.pattern("string.format($a:exp, $b:exp)").unwrap());
    let templates = ["format($b, -$a ^ 2)", "$a:format($b)"].map(|template| lua.template(&pattern, template).unwrap());
    for file in std::fs::read_dir(project("target/corpus/lua")).unwrap() {
        let text = std::fs::read(file.unwrap().path()).unwrap();
        let tree = Parser::new(&table).parse_tree(&text).unwrap();
        let is_wanted = |call: &Node| {
            let (Some(function), Some(arguments)) = (call.child("function"), call.child("arguments")) else {
                return false;
            };
            let names = ["table", "key"].map(|field| function.child(field).map(|name| name.bytes(&text)));
            let values = arguments.children().filter(|child| child.field_name() == Some("values"));
            function.name() == "Member" && names == [Some(&b"string"[..]), Some(b"format")] && values.count() == 2
        };
        let matches = lua.find_all(&pattern, &tree, &text);
        let mut found: Vec<Node> = matches.iter().map(|found| found.node()).collect();
        found.sort_by_key(|node| node.index());
        assert_eq!(found, tree.postorder().filter(is_wanted).collect::<Vec<_>>());
        calls += found.len();
        for template in &templates {
            let rewritten = lua.replace(&tree, &text, &matches, template).unwrap();
            assert_eq!(rewritten == text, matches.is_empty());
            std::fs::write(folder.path().join("rewritten.lua"), rewritten).unwrap();
            assert!(
                std::process::Command::new("luac5.4")
                    .args(["-p", "rewritten.lua"])
                    .current_dir(&folder)
                    .status()
                    .unwrap()
                    .success()
            );
        }
    }
    println!("{calls} calls");
    assert!(calls > 100);
}

#[test]
fn the_manuals_page_is_true() {
    crate::transcripts::check_transcripts("docs/phrases.md");
}
