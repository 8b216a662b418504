//! Anchors, trailing context and closers with patterns, against a backtracking matcher.

use fastrand::Rng;
use lrrt::{Lexer, Parser};

use crate::lexer::lex;
use crate::support::{build, errors, parse, try_build};

enum Regex {
    Bytes(&'static str, &'static [u8]),
    InputStart,
    LineStart,
    LineEnd,
    Both(Box<Regex>, Box<Regex>),
    Either(Box<Regex>, Box<Regex>),
    Star(Box<Regex>),
}

impl Regex {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        const SETS: [(&str, &[u8]); 7] = [
            ("a", b"a"),
            ("b", b"b"),
            ("[ab]", b"ab"),
            (r"\n", b"\n"),
            (r"\r", b"\r"),
            (r"[a\r]", b"a\r"),
            (r"[ab\r\n]", b"ab\r\n"),
        ];
        let choice = rng.usize(..if depth == 0 { 12 } else { 30 });
        let mut inner = || Box::new(Regex::random(rng, depth - 1));
        match choice {
            0..9 => Regex::Bytes(SETS[choice % 7].0, SETS[choice % 7].1),
            9 => Regex::LineStart,
            10 => Regex::LineEnd,
            11 => Regex::InputStart,
            12..22 => Regex::Both(inner(), inner()),
            22..26 => Regex::Either(inner(), inner()),
            _ => Regex::Star(inner()),
        }
    }

    fn source(&self) -> String {
        match self {
            Regex::Bytes(source, _) => (*source).to_owned(),
            Regex::InputStart => r"\A".to_owned(),
            Regex::LineStart => "^".to_owned(),
            Regex::LineEnd => "$".to_owned(),
            Regex::Both(one, other) => one.source() + &other.source(),
            Regex::Either(one, other) => format!("({}|{})", one.source(), other.source()),
            Regex::Star(inner) => format!("({})*", inner.source()),
        }
    }

    /// Every offset at which a match from `at` can end, found by trying each way.
    fn ends(&self, text: &[u8], at: usize) -> Vec<usize> {
        let only_if = |holds: bool, end: usize| Vec::from_iter(holds.then_some(end));
        let mut ends = match self {
            Regex::Bytes(_, set) => only_if(text.get(at).is_some_and(|byte| set.contains(byte)), at + 1),
            Regex::InputStart => only_if(at == 0, at),
            Regex::LineStart => only_if(at == 0 || text[at - 1] == b'\n', at),
            Regex::LineEnd => only_if(matches!(text[at..], [] | [b'\n', ..] | [b'\r', b'\n', ..]), at),
            Regex::Both(one, other) => one.ends(text, at).into_iter().flat_map(|end| other.ends(text, end)).collect(),
            Regex::Either(one, other) => [one.ends(text, at), other.ends(text, at)].concat(),
            Regex::Star(inner) => {
                let (mut ends, mut next) = (vec![at], 0);
                while let Some(&from) = ends.get(next) {
                    let new: Vec<usize> =
                        inner.ends(text, from).into_iter().filter(|end| !ends.contains(end)).collect();
                    ends.extend(new);
                    next += 1;
                }
                ends
            }
        };
        ends.sort_unstable();
        ends.dedup();
        ends
    }
}

struct Rule {
    pattern: Regex,
    context: Option<(Regex, bool)>,
}

impl Rule {
    fn longest(&self, text: &[u8], at: usize) -> Option<usize> {
        let fits = |&end: &usize| {
            self.context.as_ref().is_none_or(|(context, is_wanted)| context.ends(text, end).is_empty() != *is_wanted)
        };
        self.pattern.ends(text, at).into_iter().rfind(fits)
    }
}

/// Long runs reach the notes that keep contexts linear.
fn random_text(rng: &mut Rng) -> Vec<u8> {
    let pieces: [&[u8]; 6] = [b"a", b"b", b"a", b"\n", b"\r\n", b"\r"];
    let mut piece = |_| pieces[rng.usize(..6)].repeat(if rng.usize(..25) == 0 { 70 } else { 1 });
    (0..10).flat_map(&mut piece).collect()
}

#[test]
fn anchors_and_trailing_context_match_as_backtracking_does() {
    let (mut rng, mut built_count) = (Rng::with_seed(15), 0);
    while built_count < 250 {
        let rule = |_| Rule {
            pattern: Regex::random(&mut rng, 2),
            context: rng.bool().then(|| (Regex::random(&mut rng, 2), rng.usize(..3) == 0)),
        };
        let rules: Vec<Rule> = (0..3).map(rule).collect();
        let mut source = "s : %empty ;".to_owned();
        for (index, Rule { pattern, context }) in rules.iter().enumerate() {
            let context =
                context.as_ref().map(|(regex, is_wanted)| (if *is_wanted { '&' } else { '!' }, regex.source()));
            let context = context.map(|(mark, regex)| format!("{mark}/{regex}/")).unwrap_or_default();
            source += &format!("T{index} = /{}/ {context};", pattern.source());
        }
        let Ok(built) = try_build("test.lrg", &source) else { continue };
        built_count += 1;
        let table = built.table();
        for text in (0..8).map(|_| random_text(&mut rng)) {
            let mut at = 0;
            for token in Lexer::new(&table, &text) {
                let matches = rules.iter().zip(1..).filter_map(|(rule, kind)| Some((kind, rule.longest(&text, at)?)));
                let expected = matches.min_by_key(|&(_, end)| std::cmp::Reverse(end)).unwrap_or((0, at + 1));
                let found = token.map_or_else(|error| (0, error.span().end), |token| (token.kind.0, token.end));
                assert_eq!(found, expected, "{source} at {at} of {}", text.escape_ascii());
                at = found.1;
            }
            assert_eq!(at, text.len());
        }
    }
}

#[test]
fn a_closer_with_patterns_ends_where_backtracking_does() {
    let mut rng = Rng::with_seed(16);
    for _ in 0..150 {
        let (head, tail) = (Regex::random(&mut rng, 2), Regex::random(&mut rng, 2));
        let source = format!(r#"H = "<" n:/[ab]*/ ">" ... /{}/ n /{}/; s : H ;"#, head.source(), tail.source());
        let built = build(&source);
        let table = built.table();
        for fence in ["", "a", "ab", "aa", "b"] {
            let text = [format!("<{fence}>").as_bytes(), &random_text(&mut rng)].concat();
            let body = fence.len() + 2;
            let mut heads: Vec<usize> = (body..=text.len()).flat_map(|start| head.ends(&text, start)).collect();
            heads.sort_unstable();
            let mut fences = heads.into_iter().filter(|&at| text[at..].starts_with(fence.as_bytes()));
            let expected = fences.find_map(|at| tail.ends(&text, at + fence.len()).pop());
            let found = Lexer::new(&table, &text).next().unwrap().ok().map(|token| token.end);
            assert_eq!(found, expected, "{source} on {}", text.escape_ascii());
        }
    }
}

#[test]
fn a_range_is_no_float() {
    let tokens = r#"F = /[0-9]+\.[0-9]*/ !"."; N = /[0-9]+/; R = ".."; ID = /[a-z]+/;"#;
    assert_eq!(lex(tokens, "0..max1.x"), "N:0 R:.. ID:max F:1. ID:x");
}

#[test]
fn a_heredoc_may_close_indented_before_crlf_or_at_the_end() {
    let tokens = r#"%skip /\s/; H = "<<-" n:/[A-Z]+/ ... /^[ \t]*/ n /$/;"#;
    assert_eq!(lex(tokens, "<<-E\nx E\nEE\n \tE\r\n<<-F\nF"), r"H:<<-E\nx E\nEE\n \tE H:<<-F\nF");
    assert_eq!(lex(tokens, "<<-E\nE;"), "Unclosed@0..4");
}

#[test]
fn an_opener_may_be_a_pattern() {
    let tokens = r#"%skip /\s/; C = /^=begin/ ... /^=end.*/; E = "="; W = /[a-z]+/;"#;
    assert_eq!(lex(tokens, "=begin =end\n=end x\n =begin"), r"C:=begin =end\n=end x E:= W:begin");
}

/// Quadratic work on these would take hours.
#[test]
fn long_contexts_stay_linear() {
    let text = "a".repeat(300_000);
    for tokens in [
        r#"A = "a" !/a*b/; s : A* ;"#,
        r#"A = /a+/ &/(aa)*b/; B = "a"; s : (A | B)* ;"#,
        r#"A = /^a+b/; B = /a+c$/; C = "a"; s : (A | B | C)* ;"#,
    ] {
        assert_eq!(Parser::new(&build(tokens).table()).recognize(&text), Ok(()), "{tokens}");
    }
    let closer = build(r#"H = "<" n:/a+/ ">" ... /a?/ n /a*b/; s : H ;"#);
    assert!(parse(&closer, &format!("<{}>{text}", &text[..100_000])).contains("never closed"));
}

#[test]
fn look_around_is_answered_with_our_forms() {
    assert!(errors("T = /a(?!b)/; s : T ;").contains("`/a/ !/b/`"));
    assert!(errors("T = /a(?=b)/; s : T ;").contains("`/a/ &/b/`"));
    assert!(errors("T = /(?<=b)a/; s : T ;").contains("look behind only by `^`"));
    assert!(errors(r"T = /a\b/; s : T ;").contains(r"`/if/ !/\w/`"));
    assert!(errors("T = /a/ !/b*/; s : T ;").contains("matches everywhere"));
    assert!(errors(r#"T = "<" ... ">" !"a"; s : T ;"#).contains("cannot have trailing context"));
}

#[test]
fn a_mode_shares_tokens_and_its_own_win_a_tie() {
    let tokens = r#"%skip " "; W = /[a-z]+/; IF = "if"; O = "{" %push inner; X = "}";
        %mode inner : main { C = "}" %pop; TWO = /[a-z]{2}/; P = "[" %push deep; }
        %mode deep : inner { Q = "]" %pop; }"#;
    assert_eq!(lex(tokens, "if} {if abc[ab c]} if"), "IF:if X:} O:{ TWO:if W:abc P:[ TWO:ab W:c Q:] C:} IF:if");
    assert!(errors("%mode a : b { A = /a/; } %mode b : a { B = /b/; } s : A ;").contains("from itself"));
    assert!(errors("%mode a : mian { A = /a/; } s : A ;").contains("no mode `mian`"));
}
