//! What a sink has been told by the time that the next token is chosen.

use fastrand::Rng;
use lrrt::{Context, Kind, ParseError, Parser, Production, Sink, Table, Token, TreeBuilder};

use crate::support::{build, build_if_sound, sexp, tokens, try_build};

struct Log<'t>(&'t Table<'t>, Vec<String>);

impl Sink for Log<'_> {
    type Error = ParseError;

    fn reduce(&mut self, production: Production, _: usize) -> Result<(), ParseError> {
        self.1.extend(self.0.node_kind(production).map(|kind| self.0.name(kind).to_owned()));
        Ok(())
    }

    fn classify(&mut self, token: Token, _: &Context<'_>) -> Kind {
        self.1.push(format!("?{}", self.0.name(token.kind)));
        token.kind
    }
}

#[test]
fn a_mid_rule_action_is_reduced_before_the_next_token_is_pushed() {
    // The second grammar could pile up empty phrases elsewhere, and the third has a cycle.
    for more in ["", "| 'p' pile ; pile : none pile 'q' | 'r' ; none : %empty", "| 'c' loop ; loop : loop | 'l'"] {
        let source = format!("%token REGEX\n%%\nre : '/' {{ a }} {{ b }} REGEX '/' {more} ;");
        let built = try_build("test.y", &source).unwrap();
        let table = built.table();
        let mut log = Log(&table, Vec::new());
        Parser::new(&table).push(tokens(&table, "'/'")[0], &mut log).unwrap();
        assert_eq!(log.1, ["$@1", "$@2"], "{more}");
    }
}

#[test]
fn a_mark_is_reduced_before_the_next_token_is_classified() {
    let built = build(r#"s : open "a" mark "b" mark ; open : mark ; mark : %empty -> mark ;"#);
    let table = built.table();
    let wanted = r#"mark ?"a" mark ?"b" mark s ?$end"#;
    let mut log = Log(&table, Vec::new());
    Parser::new(&table).parse("ab", &mut log).unwrap();
    assert_eq!(log.1.join(" "), wanted);
    log.1.clear();
    Parser::new(&table).recover("ab", &mut log).unwrap();
    assert_eq!(log.1.join(" "), wanted);
}

#[test]
fn a_mark_that_a_restriction_may_forbid_waits_for_the_token() {
    let built = build(r#"s : "a" mark ("b" | "c") ; mark : %empty !"c" ;"#);
    assert_eq!(crate::support::parse(&built, "ac"), r#"1:2: unexpected "c"; expected "b""#);
}

#[test]
fn random_grammars_reduce_early_wherever_canonical_lr1_has_no_other_action() {
    let mut early = 0;
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let grammar = crate::support::random::Random::plain(&mut rng);
        let Some(built) = build_if_sound("test.lrg", &grammar.to_lrg()) else { continue };
        let (table, oracle) = (built.table(), crate::support::oracle::Canonical::new(&grammar, 1));
        for input in grammar.inputs(&mut rng).into_iter().filter(|input| !input.is_empty()) {
            let Some(wanted) = oracle.reductions_without_more(&input) else { continue };
            let (mut parser, mut log) = (Parser::new(&table), Log(&table, Vec::new()));
            for token in tokens(&table, &crate::support::random::spell_input(&input)) {
                parser.push(token, &mut log).unwrap();
            }
            assert_eq!(log.1.len(), wanted, "seed {seed}, {input:?}\n{}", grammar.to_lrg());
            let last = log.1.last().map(|label| &grammar.productions[label[1..].parse::<usize>().unwrap()]);
            early += usize::from(last.is_some_and(|production| production.rhs.is_empty()));
        }
    }
    assert!(early > 25, "{early}");
}

/// Supplies `INDENT` before the first token after each line's end.
struct Indent(Kind, usize);

impl Sink for Indent {
    type Error = ParseError;

    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        let is_due = context.text()[..next.start].ends_with(b"\n ") && self.1 != next.start;
        self.1 = next.start;
        is_due.then_some(Token::new(self.0, next.start..next.start))
    }
}

#[test]
fn a_soft_token_is_judged_after_the_supplied_ones() {
    let built = build(
        r#"%token INDENT; %skip " "; %soft "case" ">>" OPEN; NAME = /[a-z]+/; NEWLINE = "\n";
        OPEN = "go" %push inner; %mode inner { END = "." %pop; }
        s : "match" NEWLINE (INDENT "case" NAME | INDENT ">>" | ">" | INDENT OPEN END)
          | "name" NEWLINE (INDENT NAME NAME | "case" | OPEN END) ;"#,
    );
    let table = built.table();
    let kinds = |text: &str| {
        let mut sink = (TreeBuilder::new(&table), Indent(table.token("INDENT").unwrap(), 0));
        Parser::new(&table).parse(text, &mut sink).unwrap();
        let tree = sink.0.finish();
        assert!(sexp(tree.root(), text).starts_with("(s "));
        tree.tokens().skip(3).map(|token| table.name(token.kind)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(kinds("match\n case case"), r#""case" NAME"#);
    assert_eq!(kinds("match\n >>"), r#"">>""#);
    assert_eq!(kinds("match\n go."), "OPEN END");
    assert_eq!(kinds("name\n case x"), "NAME NAME");
    assert_eq!(kinds("name\n go x"), "NAME NAME");
}
