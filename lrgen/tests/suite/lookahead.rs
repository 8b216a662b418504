//! `%lookahead`.

use fastrand::Rng;
use lrgen::Method;
use lrrt::{Parser, TreeBuilder};

use crate::canonical::compare;
use crate::support::oracle::Canonical;
use crate::support::random::Random;
use crate::support::random::Symbol::{N, T};
use crate::support::{build, errors, parse, sexp, tokens};

/// Puts one token after each use of two nonterminals, which hides what tells them apart.
fn veiled(rng: &mut Rng, depth: usize) -> Random {
    let mut grammar = Random::plain(rng);
    let veil = vec![T(rng.usize(..grammar.tokens)); rng.usize(..=depth)];
    for production in &mut grammar.productions {
        if let Some(at) = production.rhs.iter().position(|&symbol| symbol == N(1) || symbol == N(2)) {
            production.rhs.splice(at + 1..at + 1, veil.clone());
        }
    }
    grammar
}

fn agree_with_canonical(k: usize, seeds: u64) -> usize {
    let needs_it = |&seed: &u64| {
        let mut rng = Rng::with_seed(seed);
        let grammar = veiled(&mut rng, k - 1);
        let source = format!("%lookahead {k};\n{}", grammar.to_lrg());
        let result = compare("test.lrg", &source, &Canonical::new(&grammar, k), &grammar.inputs(&mut rng), Method::Nf3);
        let needs_it =
            result.unwrap_or_else(|why| panic!("seed {seed}\n{why}")) && Canonical::new(&grammar, k - 1).has_conflict;
        assert!(!needs_it || errors(&grammar.to_lrg()).contains(&format!("add `%lookahead {k};`")), "{source}");
        needs_it
    };
    (0..seeds).filter(needs_it).count()
}

#[test]
fn random_grammars_agree_with_canonical_lr2() {
    let count = agree_with_canonical(2, 2500);
    assert!(count > 100, "only {count} grammars needed two tokens");
}

#[test]
fn random_grammars_agree_with_canonical_lr3() {
    let count = agree_with_canonical(3, 400);
    assert!(count > 8, "only {count} grammars needed three tokens");
}

const YACC: &str = r#"%skip " "; ID = /\w+/; rules : rule+ ; rule : ID ":" {body "|"}+ ; body : ID* ;"#;

#[test]
fn yaccs_own_syntax_needs_two_tokens() {
    assert!(errors(YACC).contains("add `%lookahead 2;`"));
    let built = build(&format!("%lookahead 2; {YACC}"));
    assert_eq!(
        parse(&built, "a : b c | d : e :"),
        "(rules (rule a : (body b c) | (body)) (rule d : (body)) (rule e : (body)))"
    );
}

#[test]
fn pushed_tokens_wait_for_the_decision() {
    let (built, text) = (build(&format!("%lookahead 2; {YACC}")), r#"ID ":" ID ID ":""#);
    let table = built.table();
    let (mut parser, mut builder, mut expected) = (Parser::new(&table), TreeBuilder::new(&table), Vec::new());
    for token in tokens(&table, text) {
        parser.push(token, &mut builder).unwrap();
        expected.push(parser.expected().iter().map(|&kind| table.name(kind)).collect::<Vec<_>>().join(" "));
    }
    parser.finish(text.len(), &mut builder).unwrap();
    assert_eq!(sexp(builder.finish().root(), text), r#"(rules (rule ID ":" (body ID)) (rule ID ":" (body)))"#);
    assert_eq!(expected[..3], [r#"":""#, r#"ID "|" $end"#, r#"ID ":" "|" $end"#]);
}

#[test]
fn a_grammar_that_needs_one_token_pays_nothing() {
    let source = std::fs::read_to_string(crate::support::project("grammars/lua.lrg")).unwrap();
    assert!(build(&format!("{source}\n%lookahead 3;")).bytes() == build(&source).bytes());
}

/// Seven of `t` hide what tells `x` from `y`.
fn far(rules: &str) -> String {
    format!(r#"%lookahead 8; s : x t t t t t t t "a" | y t t t t t t t "b" ; x : "n" ; y : "n" ; {rules}"#)
}

#[test]
fn tokens_that_are_alike_are_studied_as_one() {
    let mut options = crate::canonical::options(Method::Nf3);
    options.limits.lookahead_words = 200;
    let ways = [
        r#"t : "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" ;"#,
        r#"t : odd | even ; odd : "1" | "3" | "5" | "7" ; even : ("2" | "4" | "6" | "8") ;"#,
        r#"t : "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" ; %extend s : "z" t "1" "2" | "3" t ;"#,
    ];
    for rules in ways {
        let built = lrgen::Grammar::from_source("test.lrg", far(rules)).unwrap().build_with(&options).unwrap();
        assert!(
            parse(&built, "n1834526a").starts_with("(s (x n)") && parse(&built, "n8888881b").starts_with("(s (y n)")
        );
        assert_eq!(parse(&built, "n1234567"), r#"1:9: unexpected end of input; expected "a" or "b""#);
    }
}

#[test]
fn a_lookahead_with_too_many_words_stops_at_its_limit() {
    let mut options = crate::canonical::options(Method::Nf3);
    options.limits.lookahead_words = 50;
    let unlike = far(r#"t : "1" | "2" "-"? | "3" "+"? "+"? ;"#).replace("t t t t t t t", "t t");
    let errors = lrgen::Grammar::from_source("test.lrg", unlike).unwrap().build_with(&options).unwrap_err();
    assert!(
        errors.to_string().contains("lookahead word limit of 50 (raise it with `--max-lookahead-words`)"),
        "{errors}"
    );
}
