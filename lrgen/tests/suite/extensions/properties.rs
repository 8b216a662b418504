//! An extended table behaves as one built from the whole text.

use fastrand::Rng;
use lrgen::{Grammar, Method, Optimize};

use crate::canonical::options;
use crate::support::random::Symbol::{N, T};
use crate::support::random::{Random, Side, spell_input};
use crate::support::{build_if_sound, parse, parse_names};

/// Adds a production, perhaps with a new token and a new rule, and gives the same as declarations.
fn grow(grammar: &mut Random, rng: &mut Rng) -> String {
    let mut text = String::new();
    let sibling = rng.usize(..grammar.productions.len());
    let (lhs, group) = (grammar.productions[sibling].lhs, grammar.productions[sibling].group);
    let mut rhs = grammar.symbols(rng, 0, 3);
    if rng.bool() {
        // A shared beginning sends old paths to new classes.
        let model = &grammar.productions[rng.usize(..grammar.productions.len())].rhs;
        rhs.splice(..0, model[..rng.usize(..=model.len())].iter().copied());
    }
    if rng.bool() {
        let token = grammar.fresh_token();
        text += &format!("%token T{token};\n");
        rhs.insert(rng.usize(..=rhs.len()), T(token));
    }
    if rng.u8(..4) == 0 {
        let (rule, body) = (grammar.nonterminals, grammar.symbols(rng, 0, 2));
        text += &format!("n{rule} : {} -> P{} ;\n", Random::spell(&body), grammar.productions.len());
        grammar.nonterminals += 1;
        grammar.groups.push(vec![Side::Unstated]);
        grammar.add(rule, &body);
        rhs.insert(rng.usize(..=rhs.len()), N(rule));
    }
    text += &format!("%extend n{lhs} %beside P{sibling} : {} -> P{} ;", Random::spell(&rhs), grammar.productions.len());
    grammar.add(lhs, &rhs).group = group;
    text
}

/// How many of its three extensions built.
fn check_rules(seed: u64) -> usize {
    let mut rng = Rng::with_seed(seed);
    let mut whole = Random::plain(&mut rng);
    match seed % 4 {
        0 => whole.add_operators(&mut rng),
        1 => whole.add_restrictions(&mut rng),
        _ => {}
    }
    let head = if seed.is_multiple_of(3) { "%ambiguous;\n" } else { "" };
    let mut options = options(Method::Nf3);
    options.optimize = if rng.bool() { Optimize::Size } else { Optimize::Balanced };
    let mut grammar = Grammar::from_source("base.lrg", head.to_owned() + &whole.to_lrg()).unwrap();
    if grammar.build_with(&options).is_err() {
        return 0;
    }
    let extend = |_: &usize| {
        let mut grown = whole.clone();
        let added = grow(&mut grown, &mut rng);
        let context = format!("seed {seed}\n{}\n{added}", whole.to_lrg());
        let wanted = build_if_sound("whole.lrg", &(head.to_owned() + &grown.to_lrg()));
        let found = grammar.extend_with("more.lrg", &added, &options);
        assert_eq!(found.is_ok(), wanted.is_some(), "{context}");
        let (Ok(found), Some(wanted)) = (found, wanted) else { return false };
        if options.optimize == Optimize::Size {
            assert!(found.bytes() == grammar.build_with(&options).unwrap().bytes(), "{context}");
        }
        let (found, wanted) = (found.table(), wanted.table());
        for text in grown.inputs(&mut rng).iter().map(|input| spell_input(input)).filter(|_| head.is_empty()) {
            assert_eq!(parse_names(&found, &text), parse_names(&wanted, &text), "{context}\n{text}");
        }
        whole = grown;
        true
    };
    (0..3).filter(extend).count()
}

#[test]
fn added_rules_give_the_table_of_the_whole_grammar() {
    let built: usize = (0..1200).map(check_rules).sum();
    assert!(built > 900, "only {built} extensions built");
}

/// Few enough that alternatives often share a list, a restricted branch or the helper of a soft word.
const ITEMS: [&str; 12] =
    ["A", "ID", "r1", "r2", "A?", "f:B?", "B+", r#"{ID ","}*"#, "(A B+)*", "(A | B | r2)", "(A !B | ID) C", "(C? B+)+"];

#[test]
fn added_options_and_lists_are_lowered_as_in_the_whole_grammar() {
    let mut options = options(Method::Nf3);
    options.optimize = Optimize::Size;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut items = || Vec::from_iter((0..rng.usize(1..6)).map(|_| ITEMS[rng.usize(..ITEMS.len())])).join(" ");
        let base = format!(
            r#"%ambiguous; A = "a"; B = "b"; C = "c"; COMMA = ","; ID = /[k-z]+/; %soft "let" %as ID;
            r0 : r1 "let" | C {} ; r1 : r2 | C {} ; r2 : A | C {} ;"#,
            items(),
            items(),
            items()
        );
        let mut grammar = Grammar::from_source("base.lrg", &base).unwrap();
        grammar.build_with(&options).unwrap();
        for step in 0..4 {
            let rule = (seed + step) % 3;
            let added = match step {
                1 => format!("new : B {} ; %extend r{rule} : new ;", items()),
                _ => format!("%extend r{rule} : B {} ;", items()),
            };
            let found = grammar.extend_with("more.lrg", &added, &options).unwrap();
            assert!(found.bytes() == grammar.build_with(&options).unwrap().bytes(), "{base}\n{added}");
        }
    }
}

const TOKENS: [&str; 16] = [
    r#""a""#,
    r#""ab""#,
    r#""AB"i"#,
    r#""abc""#,
    r#""cé""#,
    "/[ab]+/",
    r"/[a-cé]+/",
    "/a*c/",
    "/^b+/",
    "/c+$/",
    r#"/b+/ !"c""#,
    r#"/[ac]/ &"b""#,
    r#""b" ... "c""#,
    r#""ca" ... "a""#,
    r"/\n/",
    "/é[ab]?/",
];

#[test]
fn added_tokens_give_the_lexer_of_the_whole_grammar() {
    let mut built = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut tokens = TOKENS;
        rng.shuffle(&mut tokens);
        let mut whole = format!("%skip / /; s : t* ; t : \"c\" -> C | T0 -> P0 ; T0 = {};\n", tokens[0]);
        let mut grammar = Grammar::from_source("base.lrg", &whole).unwrap();
        grammar.build().unwrap();
        for (number, token) in tokens.iter().enumerate().skip(1).take(4) {
            let added = format!("T{number} = {token}; %extend t : T{number} -> P{number} ;\n");
            let wanted = build_if_sound("whole.lrg", &(whole.clone() + &added));
            let found = grammar.extend("more.lrg", &added);
            assert_eq!(found.is_ok(), wanted.is_some(), "{whole}{added}");
            let (Ok(found), Some(wanted)) = (found, wanted) else { continue };
            (whole, built) = (whole + &added, built + 1);
            for _ in 0..30 {
                let text: String = (0..rng.usize(..7))
                    .map(|_| rng.choice("aabbcAé \n".chars().collect::<Vec<_>>()).unwrap())
                    .collect();
                // Expected tokens are listed by their kinds, which may differ.
                let outcome = |built| parse(built, &text).split(';').next().unwrap().to_owned();
                assert_eq!(outcome(&found), outcome(&wanted), "{whole}{text:?}");
            }
        }
    }
    assert!((500..800).contains(&built), "{built} extensions built");
}
