//! The table's lexer, against the regex crate and on each kind of token.

use fastrand::Rng;
use lrrt::Lexer;

use crate::support::{build, parse, try_build};

pub(crate) fn lex(definitions: &str, text: impl AsRef<[u8]>) -> String {
    let built = build(&format!("{definitions} s : %empty ;"));
    let (table, text) = (built.table(), text.as_ref());
    let show = |token: Result<lrrt::Token, lrrt::ParseError>| match token {
        Ok(token) => (!table.is_trivia(token.kind))
            .then(|| format!("{}:{}", table.name(token.kind), text[token.span()].escape_ascii())),
        Err(error) => Some(format!("{:?}@{:?}", error.kind(), error.span())),
    };
    Lexer::new(&table, text).filter_map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_first() {
    assert_eq!(
        lex(r#"%skip " "; A = /[a-f]+/; B = /[a-z]+/; IF = "if"; TO = "to"i;"#, "if iffy fed tO"),
        "IF:if B:iffy A:fed TO:tO"
    );
}

#[test]
fn ignoring_case_keeps_ascii_apart() {
    assert_eq!(lex(r#"K = "ké"i;"#, "KÉ\u{212A}"), r"K:K\xc3\x89 InvalidToken@3..6");
}

#[test]
fn fragments_keep_their_own_grouping() {
    assert_eq!(lex(r#"%let D = /a|b/; %let DOT = "."; N = /{D}{2}{DOT}\p{Greek}[{D}]/;"#, "ab.λ{"), r"N:ab.\xce\xbb{");
}

#[test]
fn a_delimited_token_ends_at_the_first_closer() {
    assert_eq!(lex(r#"C = "/*" ... "*/"; S = "*"; D = "/";"#, "/*/ /* **/*/"), "C:/*/ /* **/ S:* D:/");
}

#[test]
fn an_opener_commits() {
    assert_eq!(lex(r#"C = "--[" ... "]"; L = /--.*/;"#, "--[a]--x[b]"), "C:--[a] L:--x[b]");
    assert_eq!(lex(r#"C = "/*" ... "*/"; S = "*"; D = "/";"#, "*/* x"), "S:* Unclosed@1..3");
    assert_eq!(
        lex(r#"LONG = "'''" ... "'''"; SHORT = "'" ... "'";"#, "'''a'b''''c'"),
        r"LONG:\'\'\'a\'b\'\'\' SHORT:\'c\'"
    );
}

#[test]
fn nested_tokens_nest() {
    assert_eq!(
        lex(r#"C = %nested "(*" ... "*)"; X = /\w/;"#, "(* x (* y *) z *)w(*(**)"),
        "C:(* x (* y *) z *) X:w Unclosed@18..20"
    );
}

#[test]
fn a_fence_must_repeat() {
    let raw = r##"R = "r" n:/#*/ "'" ... "'" n; D = "$" tag:/[a-z]*/ "$" ... "$" tag "$"; T = n:/`+/ ... n;"##;
    assert_eq!(lex(raw, "r##'a'#'##$x$a$y$$x$``a`b``"), r"R:r##\'a\'#\'## D:$x$a$y$$x$ T:``a`b``");
    let (fence, nearly) = ("`".repeat(50), "`".repeat(49));
    assert_eq!(lex(raw, format!("{fence}a{nearly}b{fence}r''")), format!(r"T:{fence}a{nearly}b{fence} R:r\'\'"));
}

#[test]
fn only_byte_patterns_match_invalid_utf8() {
    assert_eq!(
        lex(r"A = /a[^b]*b/; C = /c(?-u:[^d])*d/;", b"c\xFFda\xFFb"),
        r"C:c\xffd InvalidToken@3..4 InvalidToken@4..5 InvalidToken@5..6"
    );
}

#[test]
fn a_literal_of_an_unused_rule_is_no_keyword() {
    assert_eq!(parse(&build(r#"ID = /\w+/; s : ID ; unused : "x" ;"#), "x"), "(s x)");
}

pub(crate) fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let atoms = ["a", "b", "c", "[ab]", "[^a]", "é", "[é-ü]", "𝄞"];
    match if depth == 0 { 0 } else { rng.u8(..6) } {
        0 => atoms[rng.usize(..atoms.len())].to_owned(),
        1 => format!("({}){}", random_regex(rng, depth - 1), ["*", "+", "?", "{3}"][rng.usize(..4)]),
        2 => format!("({}|{})", random_regex(rng, depth - 1), random_regex(rng, depth - 1)),
        3 => format!("({})+{}", random_regex(rng, depth - 1), random_regex(rng, 0)),
        _ => random_regex(rng, depth - 1) + &random_regex(rng, depth - 1),
    }
}

#[test]
fn random_token_sets_split_text_as_trying_every_length_does() {
    let mut compared = 0;
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let patterns: Vec<String> = (0..rng.usize(1..=4)).map(|index| random_regex(&mut rng, index.min(3))).collect();
        let source: String =
            patterns.iter().enumerate().map(|(index, pattern)| format!("T{index} = /{pattern}/;\n")).collect();
        let Ok(built) = try_build("test.lrg", &(source + "s : %empty ;")) else { continue };
        let table = built.table();
        let regexes: Vec<_> =
            patterns.iter().map(|pattern| regex::Regex::new(&format!("^(?:{pattern})$")).unwrap()).collect();
        for _ in 0..6 {
            let text: String = (0..5)
                .map(|_| ["a", "b", "c", "ab", "é", "𝄞"][rng.usize(..6)].repeat(rng.usize(1..=3).pow(3)))
                .collect();
            let mut at = 0;
            for token in Lexer::new(&table, &text) {
                let ends = (at + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
                let wanted = ends
                    .filter_map(|end| Some((regexes.iter().position(|regex| regex.is_match(&text[at..end]))?, at..end)))
                    .next();
                assert_eq!(
                    token.as_ref().ok().map(|token| (token.kind.0 as usize - 1, token.span())),
                    wanted,
                    "{patterns:?} on {text}"
                );
                at = token.map_or_else(|error| error.span().end, |token| token.end);
                compared += 1;
            }
            assert_eq!(at, text.len());
        }
    }
    assert!(compared > 20_000, "{compared}");
}

fn warnings(source: &str) -> Vec<String> {
    build(source).warnings().iter().map(|warning| warning.message().to_owned()).collect()
}

#[test]
fn extended_syntax_does_not_leak_into_fragments() {
    let definitions = r##"%let SP = / /; %let HASH = "# "; T = /(?x) a {SP} b/; U = /(?x: c {HASH} ) d/;"##;
    assert_eq!(lex(definitions, "a bc#  dab"), "T:a b U:c#  d InvalidToken@8..9 InvalidToken@9..10");
}

#[test]
fn a_fragment_inside_a_class_is_warned_of() {
    let with = |pattern: &str| warnings(&format!("%let D = /[0-9]/; T = /{pattern}/; s : T ;"));
    for pattern in ["[{D}a-f]+", "[^a[{D}]]"] {
        assert_eq!(with(pattern), ["inside a class, `{D}` is no fragment: it matches braces and letters"]);
    }
    for pattern in [r"[\{D}]", "[{E}]", r"[\p{L}]{D}"] {
        assert_eq!(with(pattern), [""; 0]);
    }
}

const TEMPLATES: &str = r#"ID = /[a-z]+/; QUOTE = "'" %push text; CLOSE = "}" %pop;
    %mode text { END = "'" %pop; OPEN = "{" %push main; CHARS = /[a-z ]+/; }"#;

#[test]
fn a_token_that_its_mode_lacks_is_warned_of() {
    let with = |rules: &str| warnings(&format!("{TEMPLATES} {rules}"));
    assert_eq!(with("e : ID | QUOTE (CHARS | OPEN e CLOSE)* END ;"), [""; 0]);
    assert_eq!(
        with("e : ID | QUOTE (CHARS | e)* END ;"),
        ["the mode `text` lacks ID and \"'\", which a rule needs in it"]
    );
    assert_eq!(with("e : ID | QUOTE END CHARS ;"), ["the mode `main` lacks CHARS, which a rule needs in it"]);
    // A skipped token may lead to the mode.
    assert_eq!(with("%skip \"#\" %push text; e : ID | CHARS END ;"), [""; 0]);
}

#[test]
fn a_lexical_error_names_its_mode() {
    let built = build(&format!("{TEMPLATES} e : ID | QUOTE (CHARS | OPEN e CLOSE)* END ;"));
    assert!(parse(&built, "'a1'").starts_with("1:3: no token matches the text here, in mode `text`; expected"));
    let table = built.table();
    let error = Lexer::new(&table, "'{ }'").find_map(Result::err).unwrap();
    let (_, repairs) = lrrt::Parser::new(&table).recover_tree("'1'").unwrap();
    assert_eq!((error.mode(), repairs[0].error().mode()), (Some("main"), Some("text")));
    assert_eq!(parse(&build("s : \"a\" ;"), "b"), "1:1: no token matches the text here; expected \"a\"");
}
