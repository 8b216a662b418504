//! What each form of the notation does to the tree.

use fastrand::Rng;

use crate::support::{build, parse};

const WORDS: &str = "%skip /\\s+/; ID = /[a-z]+/; NUM = /[0-9]+/;\n";

fn tree(rules: &str, text: &str) -> String {
    parse(&build(&format!("{WORDS}{rules}")), text)
}

#[test]
fn labels_and_single_rules_decide_the_nodes() {
    assert_eq!(tree("s : a ; a : ID ;", "x"), "(a x)");
    assert_eq!(tree("s : a -> S ; a : ID -> A ;", "x"), "(S (A x))");
    assert_eq!(tree("s : e ID ; e : %empty ;", "x"), "(s (e) x)");
}

#[test]
fn underscore_rules_give_their_children_to_the_parent() {
    assert_eq!(tree("s : _pair _pair ; _pair : ID NUM ;", "a 1 b 2"), "(s a 1 b 2)");
    assert_eq!(tree("s : _pair ; _pair : ID NUM ;", "a 1"), "(s a 1)");
    assert_eq!(tree("_s : ID ;", "a"), "(_s a)");
}

#[test]
fn brackets_leave_no_node_and_no_literals() {
    assert_eq!(
        tree(r#"e : NUM | "(" e ")" %bracket > %left a:e "+" b:e ;"#, "((1))+(2+3)"),
        "(e a:(e 1) + b:(e a:(e 2) + b:(e 3)))"
    );
}

#[test]
fn a_field_goes_to_each_element_but_not_to_separators() {
    assert_eq!(tree(r#"s : x:{ID ","}* y:(NUM z:ID)+ ;"#, "a, b 1 c 2 d"), "(s x:a , x:b y:1 z:c y:2 z:d)");
}

#[test]
fn optional_parts_add_no_conflict() {
    assert_eq!(tree(r#"s : "A"? "B" "C" | "B" "D" ;"#, "B D"), "(s B D)");
    assert_eq!(tree(r#"s : {ID ","}+ ","? ;"#, "a, b,"), "(s a , b ,)");
    assert_eq!(tree(r#"s : {a:ID ","}+ "=" | {b:ID ","}+ ":" ;"#, "x, y :"), "(s b:x , b:y :)");
}

#[test]
fn thirty_optional_parts_stay_cheap() {
    let parts: String = (0..30).map(|n| format!("\"k{n:02}\"? ")).collect();
    let built = build(&format!("s : {parts} \";\" | \"k00\" \"k07\" \"!\" ;"));
    assert!(built.statistics().states < 200, "{:?}", built.statistics());
    assert_eq!(parse(&built, "k00k07k29;"), "(s k00 k07 k29 ;)");
    assert_eq!(parse(&built, "k00k07!"), "(s k00 k07 !)");
    assert!(parse(&built, "k07k00;").starts_with("1:4: unexpected"));
}

#[test]
fn a_restriction_settles_the_dangling_else() {
    for rules in [
        r#"s : ID | "if" s !"else" | "if" s "else" s ;"#,
        r#"s : ID | "if" s "else" s | "if" t !("else" | NUM) ; t : s ;"#,
    ] {
        assert_eq!(tree(rules, "if if a else b"), "(s if (s if (s a) else (s b)))");
    }
}

#[test]
fn a_restriction_holds_where_no_conflict_needs_it() {
    assert_eq!(tree(r#"s : a ID | a NUM ; a : "-" !NUM ;"#, "- 1"), "1:3: unexpected NUM; expected ID");
}

#[test]
fn several_start_symbols_share_a_table() {
    let built = build(&format!("{WORDS}%start a, b; a : ID b ; b : NUM ;"));
    let table = built.table();
    let mut parser = lrrt::Parser::new(&table);
    assert!(parser.recognize("x 1").is_ok() && parser.recognize("1").is_err());
    parser.set_start(table.start("b").unwrap());
    assert!(parser.recognize("x 1").is_err() && parser.recognize("1").is_ok());
}

/// The same expression in our notation and as a regular expression over the letters.
fn random_ebnf(rng: &mut Rng, depth: usize) -> (String, String) {
    let several = |rng: &mut Rng, most| -> (Vec<_>, Vec<_>) {
        (0..rng.usize(2..=most)).map(|_| random_ebnf(rng, depth - 1)).unzip()
    };
    let letter = rng.char('a'..='h');
    match if depth == 0 { 0 } else { rng.u8(..8) } {
        0 => (format!("\"{letter}\""), letter.to_string()),
        1..=3 => {
            let ((ours, theirs), suffix) = (random_ebnf(rng, depth - 1), ["?", "?", "*", "+"][rng.usize(..4)]);
            (format!("({ours}){suffix}"), format!("({theirs}){suffix}"))
        }
        4 => {
            let (ours, theirs) = random_ebnf(rng, depth - 1);
            (format!("{{({ours}) \"{letter}\"}}*"), format!("(({theirs})({letter}({theirs}))*)?"))
        }
        5 => {
            let (ours, theirs) = several(rng, 3);
            (format!("({})", ours.join(" | ")), format!("({})", theirs.join("|")))
        }
        _ => {
            let (ours, theirs) = several(rng, 5);
            (ours.join(" "), theirs.concat())
        }
    }
}

#[test]
fn ebnf_accepts_what_the_same_regular_expression_does() {
    let mut accepted = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (ours, theirs) = random_ebnf(&mut rng, 3);
        let Some(built) = crate::support::build_if_sound("test.lrg", &format!("s : {ours} ;")) else { continue };
        let (table, regex) = (built.table(), regex::Regex::new(&format!("^({theirs})$")).unwrap());
        for _ in 0..20 {
            // Follow what the parser expects, with an occasional slip.
            let (mut parser, mut text) = (lrrt::Parser::new(&table), String::new());
            while let Some(kind) =
                rng.choice(parser.expected()).filter(|&kind| kind != lrrt::Kind::END && text.len() < 20)
            {
                parser.push(lrrt::Token::new(kind, 0..0), &mut ()).unwrap();
                text.extend(if rng.u8(..20) == 0 {
                    Some(rng.char('a'..='h'))
                } else {
                    table.name(kind).chars().nth(1)
                });
            }
            assert_eq!(parser.recognize(&text).is_ok(), regex.is_match(&text), "{ours} on {text:?}");
            accepted += usize::from(regex.is_match(&text));
        }
    }
    assert!(accepted > 5000, "{accepted}");
}

#[test]
fn a_written_grammar_keeps_a_meant_restriction_in_a_group() {
    let grammar = lrgen::Grammar::from_source("test.lrg", r#"s : t "c"* ; t : "a" ("b" !!"c")? ;"#).unwrap();
    let text = grammar.transform(lrgen::Form::Unambiguous, &lrgen::Options::default()).unwrap().text;
    assert!(text.contains(r#"("b" !!"c")?"#), "{text}");
}
