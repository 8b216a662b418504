//! Imports, parameters and lexer context. `docs.rs` runs the plain cases, from the manual.

use fastrand::Rng;
use lrgen::{Built, Diagnostics, Grammar};
use lrrt::{Parser, TreeBuilder};

use crate::command::folder_with;
use crate::support::oracle::Canonical;
use crate::support::random::{Random, spell_input};
use crate::support::{build, errors, parse, project};

fn load(files: &[(&str, &str)]) -> Result<Built, Diagnostics> {
    Grammar::load(folder_with(files).path().join(files[0].0))?.build()
}

fn refusal(files: &[(&str, &str)]) -> String {
    load(files).map(|_| ()).unwrap_err().to_string()
}

#[test]
fn imports_are_relative_and_may_form_diamonds_and_cycles() {
    let built = load(&[
        ("main.lrg", r#"%import "lib/a.lrg"; %import "./lib/b.lrg"; %skip /\s+/; s : a b ;"#),
        ("lib/a.lrg", r#"%import "base.lrg"; %import "../main.lrg"; a : N | "(" s ")" ; unused : N ;"#),
        ("lib/b.lrg", r#"%import "../lib/base.lrg"; %start b; b : N ;"#),
        ("lib/base.lrg", r#"%skip " "; N = /\d/;"#),
    ]);
    let built = built.unwrap();
    assert_eq!(
        (parse(&built, "(1 2) 3"), built.warnings().is_empty()),
        ("(s (a ( (s (a 1) (b 2)) )) (b 3))".to_owned(), true)
    );
}

#[test]
fn hidden_names_do_not_clash_and_cannot_be_used() {
    let module = ("m.lrg", r#"%hidden item; m : item ; item : "m" ;"#);
    assert_eq!(
        parse(&load(&[("main.lrg", r#"%import "m.lrg"; s : m item ; item : "s" ;"#), module]).unwrap(), "ms"),
        "(s (item m) (item s))"
    );
    let text = refusal(&[("main.lrg", r#"%import "m.lrg"; s : m item ;"#), module]);
    assert!(
        text.contains("`item` is hidden")
            && text.contains("main.lrg:1:24")
            && text.contains("m.lrg:1:9")
            && !text.contains("not defined"),
        "{text}"
    );
}

#[test]
fn a_module_imported_twice_keeps_apart_what_differs() {
    let modules = [
        ("t.lrg", r#"%import "r.lrg"; t : row+ ;"#),
        ("r.lrg", r#"%token key; row : cell ";" ; cell : key SAME ; SAME = "=";"#),
    ];
    let imports = r#"%import "t.lrg" [key => A, t => ta]; %import "t.lrg" [key => B, t => tb]; A = "a"; B = "b";"#;
    let built = load(&[("main.lrg", &format!("{imports} s : ta tb ;")), modules[0], modules[1]]).unwrap();
    assert_eq!(parse(&built, "a=;b=;"), "(s (ta (row (cell a =) ;)) (tb (row (cell b =) ;)))");
    let text = refusal(&[("main.lrg", &format!("{imports} s : row ;")), modules[0], modules[1]]);
    assert!(text.contains("`row` is imported twice"), "{text}");
}

#[test]
fn a_clash_or_a_missing_module_names_both_places() {
    let text = refusal(&[("main.lrg", "%import \"m.lrg\";\ns : \"a\" ;"), ("m.lrg", "\n\ns : \"b\" ;")]);
    assert!(text.contains("main.lrg:2:1") && text.contains("m.lrg:3:1") && text.contains("%extend s"), "{text}");
    let text = refusal(&[("main.lrg", "%import \"lib/gone.lrg\"; s : \"a\" ;")]);
    assert!(
        text.contains("main.lrg:1:9") && text.contains("cannot import") && text.contains("lib/gone.lrg: "),
        "{text}"
    );
    let text = refusal(&[("main.lrg", r#"%import "m.lrg" [kye => A]; A = "a"; s : m ;"#), ("m.lrg", "m : key ;")]);
    assert!(text.contains("did you mean `key`"), "{text}");
}

#[test]
fn extensions_take_their_place_in_the_precedence() {
    let calc = std::fs::read_to_string(project("grammars/calc.lrg")).unwrap();
    let main = r#"%import "calc.lrg";
        %extend expr %beside Mul : expr "%" expr -> Rem ;
        %extend expr %looser "+" : %nonassoc expr "<" expr -> Less > %right expr "=" expr -> Set ;"#;
    let tree = parse(&load(&[("main.lrg", main), ("calc.lrg", &calc)]).unwrap(), "a = b < c + d * e % f");
    assert_eq!(
        regex::Regex::new(r"\(([A-Z]\w\w+)")
            .unwrap()
            .captures_iter(&tree.replace("(Var", ""))
            .map(|name| name[1].to_owned())
            .collect::<Vec<_>>(),
        ["Set", "Less", "Add", "Rem", "Mul"]
    );
    for (extension, message) in [
        (r#"exp : "x""#, "did you mean `expr`"),
        (r#"expr %beside "-" : "x""#, "in two groups"),
        (r#"expr %beside Add : %right "x""#, "another associativity"),
    ] {
        assert!(
            refusal(&[("main.lrg", &format!("%import \"calc.lrg\"; %extend {extension} ;")), ("calc.lrg", &calc)])
                .contains(message),
            "{extension}"
        );
    }
}

#[test]
fn parameters_can_recurse_and_be_rules_with_parameters() {
    let built = build(r#"s : twice[nest, v:"a"] ; twice[f, x] : f[f[x]] ; nest[x] : "<" x | "(" x ")" -> Deep ;"#);
    assert_eq!(parse(&built, "(<a)"), "(Deep ( (nest < v:a) ))");
    assert_eq!(parse(&build(r#"s : more["a"] ; more[x] : x | x more[x] ;"#), "aa"), "(more a (more a))");
}

#[test]
fn an_endless_expansion_shows_its_chain() {
    let text = errors(r#"s : f["a"] ; f[x] : x | "," f[g[x]] ; g[x] : x x ;"#);
    assert!(text.contains(r#"f["a"] → f[g["a"]] → f[g[g["a"]]]"#) && text.contains("never ends"), "{text}");
    for growth in ["f[x x]", "f[x?]", "f[(x \"a\")] f[(x \"b\")]"] {
        assert!(errors(&format!(r#"s : f["a"] ; f[x] : x | "," {growth} ;"#)).contains("never ends"), "{growth}");
    }
}

#[test]
fn errors_in_expansions_point_at_what_was_written() {
    for (source, message) in [
        ("s : f[\"a\", \"b\"] ; f[x] : x ;", "takes 1 argument, not 2"),
        ("s : f ; f[x] : x ;", "not 0"),
        ("s : t[s] ; t : \"a\" ;", "takes no arguments"),
    ] {
        assert!(errors(source).contains(message), "{source}");
    }
    let text = errors("s : sum[\"n\"] ;\nsum[x] : x\n  | sum[x] \"+\" sum[x] ;");
    assert!(text.contains("test.lrg:3:5") && text.contains("ambiguous"), "{text}");
}

/// Token 0 is soft, and is spelled like token 1.
#[test]
fn a_soft_token_matches_exactly_where_canonical_lr1_takes_it() {
    let mut fallbacks = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Random::plain(&mut rng);
        let oracle = Canonical::new(&grammar, 1);
        let rules = grammar.to_lrg().lines().skip(grammar.tokens).collect::<Vec<_>>().join("\n");
        let Some(built) = crate::support::build_if_sound(
            "test.lrg",
            &format!("%soft T0; T0 = \"0\"; T1 = /0/; T2 = \"2\"; T3 = \"3\"; {rules}"),
        ) else {
            continue;
        };
        let table = built.table();
        for input in grammar.inputs(&mut rng) {
            let mut meant = Vec::new();
            for &token in &input {
                let refused = format!("error at {}:", meant.len() + 1);
                let takes_soft =
                    oracle.parse(&[&meant[..], &[0]].concat()).is_some_and(|result| !result.starts_with(&refused));
                meant.push(if token > 1 { token } else { usize::from(!takes_soft) });
            }
            let text: String = input.iter().map(|&token| ["0", "0", "2", "3"][token]).collect();
            let found = Parser::new(&table)
                .parse_tree(&text)
                .map(|tree| tree.tokens().map(|token| token.kind.0 as usize - 1).collect::<Vec<_>>());
            let wanted = oracle.parse(&meant).is_some_and(|result| !result.starts_with("error")).then_some(meant);
            fallbacks += usize::from(wanted.as_ref().is_some_and(|meant| meant.contains(&0) && meant.contains(&1)));
            assert_eq!(found.ok(), wanted, "seed {seed}: {}", spell_input(&input));
        }
    }
    assert!(fallbacks > 500, "{fallbacks}");
}

#[test]
fn a_soft_shift_operator_closes_two_brackets() {
    let built = build(r#"%skip " "; %soft ">>"; ID = /[a-z]/; N = /\d/; s : t "=" N ">>" N ; t : ID ("<" t ">")? ;"#);
    assert_eq!(parse(&built, "a<b<c>> = 8>>1"), "(s (t a < (t b < (t c) >) >) = 8 >> 1)");
}

#[test]
fn a_tree_with_its_trivia_gives_back_its_text() {
    let (file, text) = (
        crate::grammars::table("lua"),
        std::fs::read_to_string(project("grammars/samples/queue.lua")).unwrap() + "x = ( (1) ) -- end",
    );
    let mut builder = TreeBuilder::new(file.table()).keep_trivia();
    Parser::new(file.table()).parse(&text, &mut builder).unwrap();
    assert_eq!(builder.finish().tokens().map(|token| &text[token.span()]).collect::<String>(), text);
}
