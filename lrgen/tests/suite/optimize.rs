//! `--optimize`: every kind of table behaves as the default one does, and the small one is small.

use fastrand::Rng;
use lrgen::{Built, Grammar, Method, Optimize};
use lrrt::{Kind, Lexer, ParseError, Parser, Production, Sink, Table, Token};

use crate::canonical::options;
use crate::command::{folder_with, lrgen_in};
use crate::support::random::{Random, spell_input};
use crate::support::{parse, project, tokens};

const OTHERS: [Optimize; 2] = [Optimize::Size, Optimize::Speed];

pub(crate) fn build(grammar: &Grammar, method: Method, optimize: Optimize) -> Option<Built> {
    let mut options = options(method);
    options.optimize = optimize;
    grammar.build_with(&options).ok()
}

fn shipped(name: &str, optimize: Optimize) -> Built {
    build(&Grammar::load(project(&format!("grammars/{name}.lrg"))).unwrap(), Method::Nf3, optimize).unwrap()
}

#[derive(Debug, PartialEq)]
enum Event {
    Shift(Token),
    Reduce(Production, usize),
    /// The parser waits for a token, and would take these.
    Expect(Vec<Kind>),
    Refuse(ParseError),
}

#[derive(Default)]
struct Log(Vec<Event>);

impl Sink for Log {
    type Error = ParseError;

    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        self.0.push(Event::Shift(token));
        Ok(())
    }

    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        self.0.push(Event::Reduce(production, length));
        Ok(())
    }
}

/// All that a caller sees who pushes `input` and then its end, and when it sees it.
fn events(table: &Table<'_>, input: &[Token]) -> Vec<Event> {
    let (mut parser, mut log) = (Parser::general(table), Log::default());
    let end = input.last().map_or(0, |token| token.end);
    for &token in input.iter().chain([&Token::new(Kind::END, end..end)]) {
        log.0.push(Event::Expect(parser.expected()));
        if let Err(error) = parser.push(token, &mut log) {
            log.0.push(Event::Refuse(error));
            break;
        }
    }
    log.0
}

/// A grammar's file name and text, with each of the things that change how states are packed.
pub(crate) fn random_source(seed: u64, rng: &mut Rng) -> (Random, &'static str, String) {
    let mut grammar = Random::plain(rng);
    match seed % 5 {
        0 => grammar.add_operators(rng),
        1 => grammar.add_restrictions(rng),
        2 => grammar.add_yacc_precedence(rng),
        _ => {}
    }
    let (name, source) = match seed % 5 {
        2 => ("test.y", grammar.to_yacc()),
        3 => ("test.lrg", format!("%lookahead 2;\n{}", grammar.to_lrg())),
        _ => ("test.lrg", grammar.to_lrg()),
    };
    (grammar, name, source)
}

#[test]
fn random_grammars_parse_alike() {
    let mut compared = 0;
    for seed in 0..2500 {
        let mut rng = Rng::with_seed(seed);
        let (random, name, source) = random_source(seed, &mut rng);
        let grammar = Grammar::from_source(name, &source).unwrap();
        let method = [Method::Nf3, Method::Lalr, Method::Lr1][seed as usize % 3];
        let Some(default) = build(&grammar, method, Optimize::Balanced) else { continue };
        let (default, inputs) = (default.table(), random.inputs(&mut rng));
        for optimize in OTHERS {
            let other = build(&grammar, method, optimize).unwrap();
            let other = other.table();
            assert_eq!(other.fingerprint(), default.fingerprint());
            for text in inputs.iter().map(|input| spell_input(input)) {
                let input = tokens(&default, &text);
                assert_eq!(events(&other, &input), events(&default, &input), "seed {seed}, {text}\n{source}");
            }
        }
        compared += 1;
    }
    assert!(compared > 1000, "only {compared} grammars built");
}

#[test]
fn random_token_sets_split_text_alike() {
    let letters = ["a", "b", "c", "é", "ü", "𝄞", " ", "\n"];
    let mut compared = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let word = |rng: &mut Rng, letters: &[&str], most| -> String {
            (0..rng.usize(1..=most)).map(|_| letters[rng.usize(..letters.len())]).collect()
        };
        // Keywords beside patterns make lists that hand over.
        let keywords: String = (0..3).map(|n| format!("K{n} = \"{}\";\n", word(&mut rng, &letters[..5], 4))).collect();
        let patterns: String =
            (0..2).map(|n| format!("T{n} = /{}/;\n", crate::lexer::random_regex(&mut rng, 2))).collect();
        let source = format!("{keywords}{patterns}FIRST = /^ /; ID = /[a-cé-ü][0-9_a-cé-ü]*/; s : %empty ;");
        let Ok(grammar) = Grammar::from_source("test.lrg", &source) else { continue };
        let Some(default) = build(&grammar, Method::Nf3, Optimize::Balanced) else { continue };
        let small = build(&grammar, Method::Nf3, Optimize::Size).unwrap();
        for _ in 0..20 {
            let text = word(&mut rng, &letters, 30);
            let split = |built: &Built| Lexer::new(&built.table(), &text).collect::<Vec<_>>();
            assert_eq!(split(&small), split(&default), "seed {seed}, {text:?}\n{source}");
        }
        compared += 1;
    }
    assert!(compared > 100, "only {compared} token sets built");
}

#[test]
fn samples_and_damaged_samples_parse_alike() {
    let mut rng = Rng::with_seed(1);
    for path in crate::support::lexed_samples() {
        let (name, sample) = (path.extension().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
        let default = shipped(name, Optimize::Balanced);
        let table = default.table();
        let mut input: Vec<Token> = Lexer::new(&table, &sample).map(Result::unwrap).collect();
        input.retain(|token| !table.is_trivia(token.kind));
        for other in OTHERS.map(|optimize| shipped(name, optimize)) {
            assert_eq!(other.table().fingerprint(), table.fingerprint());
            assert!(events(&other.table(), &input) == events(&table, &input), "{path:?}");
            assert_eq!(parse(&other, &sample), parse(&default, &sample), "{path:?}");
            for _ in 0..30 {
                let [old, new] = [(); 2].map(|()| input[rng.usize(..input.len())].span());
                let text = [&sample[..old.start], &sample[new], &sample[old.end..]].concat();
                assert_eq!(parse(&other, &text), parse(&default, &text), "{text}");
            }
        }
    }
}

#[test]
fn small_tables_are_small() {
    for name in ["calc", "json", "lua", "pascal"] {
        let [default, small] = [Optimize::Balanced, Optimize::Size].map(|optimize| shipped(name, optimize));
        assert!(small.statistics().bytes * 2 < default.statistics().bytes, "{name}");
        assert!(small.bytes().len() < default.bytes().len(), "{name}");
    }
    assert!(shipped("lua", Optimize::Size).bytes().len() <= 12_000);
}

#[test]
fn a_small_table_is_described_and_traced_without_its_grammar() {
    let folder = folder_with(&[("g.lrg", r#"s : "a" ;"#)]);
    let run = |arguments: &[&str]| lrgen_in(folder.path(), arguments, "a").out;
    run(&["build", "g.lrg", "--optimize", "size"]);
    let (description, trace) = (run(&["inspect", "g.lrt"]), run(&["parse", "g.lrt", "--trace"]));
    assert!(description.contains("packed lists") && description.contains("nf3"), "{description}");
    assert!(trace.contains(r#"reduce ⟨0⟩ : "a" -> s"#), "{trace}");
}
