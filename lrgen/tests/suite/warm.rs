//! A warm table gives the tokens, events, trees and errors of the careful path.

use std::path::Path;

use fastrand::Rng;
use lrgen::{Grammar, Method, Optimize, Options};
use lrrt::{Context, Kind, ParseError, Parser, Production, Sink, Table, Token, Tree, TreeBuilder, WarmUp};

use crate::command::{folder_with, lrgen_in};
use crate::optimize::random_source;
use crate::support::random::spell_input;
use crate::support::{build, project, tokens, try_build};

#[derive(Debug, PartialEq)]
pub(crate) enum Event {
    Shift(Token),
    Reduce(Production, usize),
    Trivia(Token),
    /// The hook saw this token, and was told whether the parser expects it.
    Hook(Token, bool),
}

/// It may supply a token before every `every`th, rename another, and fail at its `fails_at`th event.
#[derive(Default)]
pub(crate) struct Log {
    pub(crate) events: Vec<Event>,
    pub(crate) meddles: Option<(usize, Kind)>,
    pub(crate) fails_at: Option<usize>,
}

impl Log {
    fn add(&mut self, event: Event) -> Result<(), ParseError> {
        self.events.push(event);
        let fails = self.fails_at.is_some_and(|at| self.events.len() >= at);
        if fails { Err(ParseError::new(lrrt::ErrorKind::TooLarge, 0..0)) } else { Ok(()) }
    }

    fn meddling(&self, remainder: usize, context: &Context<'_>) -> Option<Kind> {
        let (every, kind) = self.meddles?;
        (self.events.len() % every == remainder && context.expects(kind)).then_some(kind)
    }
}

impl Sink for Log {
    type Error = ParseError;

    fn shift(&mut self, token: Token) -> Result<(), ParseError> {
        self.add(Event::Shift(token))
    }

    fn reduce(&mut self, production: Production, length: usize) -> Result<(), ParseError> {
        self.add(Event::Reduce(production, length))
    }

    fn trivia(&mut self, token: Token) {
        self.events.push(Event::Trivia(token));
    }

    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        self.events.push(Event::Hook(token, context.expects(token.kind)));
        self.meddling(1, context).filter(|_| token.kind != Kind::END).unwrap_or(token.kind)
    }

    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        self.events.push(Event::Hook(next, false));
        self.meddling(0, context).map(|kind| Token::new(kind, next.start..next.start))
    }
}

/// Every entry, with all that can be asked of it.
fn dump(tree: &Tree<'_>) -> impl PartialEq + use<> {
    let nodes = tree.postorder().map(|node| {
        (node.index(), node.kind(), node.field(), node.is_separator(), node.span(), node.children_reversed().count())
    });
    (nodes.collect::<Vec<_>>(), tree.tokens().collect::<Vec<_>>(), tree.root().index())
}

pub(crate) fn parsers<'t>(table: &'t Table<'t>) -> [Parser<'t>; 2] {
    [WarmUp::Never, WarmUp::AtOnce].map(|policy| {
        let mut parser = Parser::general(table);
        parser.set_warm_up(policy);
        parser
    })
}

/// Says whether `text` was accepted.
#[track_caller]
fn check_text(parsers: &mut [Parser<'_>; 2], text: &[u8], rng: &mut Rng, what: &str) -> bool {
    let table = parsers[0].table();
    let fault = || format!("{what}: b\"{}\"", text.escape_ascii());
    let [cold, warm] = parsers.each_mut().map(|parser| (parser.recognize(text), parser.expected()));
    assert_eq!(warm, cold, "{}", fault());
    for keeps_trivia in [false, true] {
        let [cold, warm] = parsers.each_mut().map(|parser| {
            let builder = TreeBuilder::new(table);
            let mut builder = if keeps_trivia { builder.keep_trivia() } else { builder };
            (parser.parse(text, &mut builder), dump(&builder.finish()))
        });
        assert!(warm == cold, "the tree of {}", fault());
    }
    let [cold_forest, warm_forest] = parsers
        .each_mut()
        .map(|parser| parser.parse_forest(text).and_then(|forest| Ok((forest.count(), dump(&forest.tree()?)))));
    assert!(warm_forest == cold_forest, "the forest of {}", fault());
    let terminals = table.kinds().filter(|&kind| table.is_token(kind) && !table.is_trivia(kind)).count() as u32;
    let meddles = rng.bool().then(|| (rng.usize(5..60), Kind(rng.u32(1..terminals.max(2)))));
    let fails_at = (rng.u8(..8) == 0).then(|| rng.usize(..=text.len()));
    let [cold_log, warm_log] = parsers.each_mut().map(|parser| {
        let mut log = Log { meddles, fails_at, ..Log::default() };
        (parser.parse(text, &mut log), log.events)
    });
    let first = cold_log.1.iter().zip(&warm_log.1).find(|(cold, warm)| cold != warm);
    assert!(warm_log == cold_log, "{first:?}, {:?} and {:?}, in {}", cold_log.0, warm_log.0, fault());
    cold.0.is_ok()
}

#[test]
fn random_grammars_take_the_same_steps() {
    let mut compared = 0;
    for seed in 0..1200 {
        let mut rng = Rng::with_seed(seed);
        let (random, name, source) = random_source(seed, &mut rng);
        let optimize = [Optimize::Balanced, Optimize::Size, Optimize::Speed][seed as usize % 3];
        let grammar = Grammar::from_source(name, &source).unwrap();
        let Some(built) = crate::optimize::build(&grammar, Method::Nf3, optimize) else { continue };
        let table = built.table();
        let mut parsers = parsers(&table);
        if seed % 7 == 0 {
            let limit = rng.usize(1..20);
            parsers.iter_mut().for_each(|parser| parser.set_depth_limit(limit));
        }
        for text in random.inputs(&mut rng).iter().map(|input| spell_input(input)) {
            let [cold, warm] = parsers.each_mut().map(|parser| {
                let mut log = Log::default();
                (parser.parse_tokens(tokens(&table, &text), &mut log), log.events, parser.expected())
            });
            assert_eq!(warm, cold, "seed {seed}, {text}\n{source}");
        }
        compared += 1;
    }
    assert!(compared > 500, "only {compared} grammars built");
}

/// Every kind of token, in a grammar that takes them in any order.
pub(crate) const TOKENS: &str = r##"
    %skip /[ \n]+/; %skip NOTE = /--[^\n]*/; %skip "/*" ... "*/"; %skip /^%.*/; %soft "so" %hides ID;
    ID = /[a-zé\p{Greek}]+/; STRING = /"([^"\\\n]|\\.)*"/; FLOAT = /[0-9]+\.[0-9]*(e-?[0-9])?/ !"."; INT = /[0-9]+/;
    RAW = "[" n:/=*/ "[" ... "]" n "]"; OPEN = "`" %push text; CLOSE = "}" %pop;
    %mode text { END = "`" %pop; FIELD = "{" %push main; CHARS = /[^`{]+/; }
    s : items:item* ;
    item : ID | STRING | FLOAT | INT | RAW | "-" | ".." | "%" | "if" | "@" "so" | "(" s ")" %bracket
         | "<" {part:item ","}* ">" -> List | OPEN parts:(CHARS | FIELD s CLOSE)* END -> Text ;
"##;
pub(crate) const PIECES: [&str; 24] = [
    "ab ",
    "if ",
    "iffy ",
    "é ",
    "λόγος ",
    "\"a -- 'é😀' \\\" \"",
    "\"\"",
    "1.5 ",
    "1..2 ",
    "1.e- ",
    "-- \" [[ 😀\n",
    "/* \" `\n*/",
    "[=[ ]] \" ]=]",
    "`a \"{ b `c` }é`",
    "\n% \"\n",
    " % ",
    "@so ",
    "so ",
    "(a (1))",
    "<a,<>,\"\">",
    "- ",
    "\n",
    "    ",
    "()",
];

#[test]
fn every_token_crosses_every_boundary_of_lanes_and_blocks() {
    let built = build(TOKENS);
    let (table, mut rng) = (built.table(), Rng::with_seed(1));
    let mut parsers = parsers(&table);
    let pieces = PIECES.concat();
    // Each byte of the pieces comes to lie at each lane's start, in blocks of each size.
    for shift in 0..pieces.len() {
        let text = ["a ".repeat(shift / 2), " ".repeat(shift % 2), pieces.repeat(if shift % 8 == 0 { 32 } else { 7 })]
            .concat();
        assert!(check_text(&mut parsers, text.as_bytes(), &mut rng, "shifted"), "{text}");
    }
}

#[test]
fn random_and_damaged_text_is_lexed_alike() {
    let (built, mut rng, mut accepted) = (build(TOKENS), Rng::with_seed(2), 0);
    for _ in 0..30 {
        // A new table each time, so that no pause outlasts its text.
        let table = built.table();
        let mut parsers = parsers(&table);
        for _ in 0..8 {
            let count = rng.usize(..700);
            let mut piece = |_| PIECES[rng.usize(..PIECES.len())].repeat(if rng.u8(..) == 0 { 100 } else { 1 });
            let mut text = (0..count).map(&mut piece).collect::<String>().into_bytes();
            if rng.bool() && !text.is_empty() {
                let at = rng.usize(..text.len());
                text[at] = rng.choice(*b"\"`\xC3\xFF?[*\n").unwrap();
            }
            accepted += usize::from(check_text(&mut parsers, &text, &mut rng, "random"));
        }
    }
    assert!((100..230).contains(&accepted), "{accepted}");
}

#[test]
fn random_token_sets_are_lexed_alike() {
    let (letters, mut compared) = (["a", "b", "c", "é", "ü", "𝄞", " ", "\n"], 0);
    for seed in 0..250 {
        let mut rng = Rng::with_seed(seed);
        let [one, two, skip] = [(); 3].map(|()| crate::lexer::random_regex(&mut rng, 2));
        let source = format!("A = /{one}/; B = /{two}/; %skip /{skip}/; ANY = /(?s)./; s : (A | B | ANY)* ;");
        let Ok(built) = try_build("test.lrg", &source) else { continue };
        let text: String = (0..rng.usize(200..900)).map(|_| letters[rng.usize(..letters.len())]).collect();
        assert!(check_text(&mut parsers(&built.table()), text.as_bytes(), &mut rng, &source));
        compared += 1;
    }
    assert!(compared > 50, "only {compared} token sets built");
}

pub(crate) fn shipped(language: &str) -> Vec<u8> {
    std::fs::read(project(&format!("tables/{language}.lrt"))).unwrap()
}

pub(crate) fn language_of(path: &Path) -> &str {
    path.extension().unwrap().to_str().unwrap()
}

#[test]
fn samples_and_damaged_samples_parse_alike() {
    let mut rng = Rng::with_seed(3);
    for path in std::fs::read_dir(project("grammars/samples")).unwrap().map(|entry| entry.unwrap().path()) {
        let (bytes, sample) = (shipped(language_of(&path)), std::fs::read(&path).unwrap());
        let table = Table::from_bytes(&bytes).unwrap();
        let mut parsers = parsers(&table);
        for round in 0..20 {
            let mut text = sample.clone();
            let at = rng.usize(..text.len());
            text.drain(at..text.len().min(at + round % 4));
            check_text(&mut parsers, &text, &mut rng, &path.to_string_lossy());
        }
    }
}

#[test]
#[ignore = "needs real input: run `make test-corpus`"]
fn the_corpus_parses_alike() {
    let mut rng = Rng::with_seed(4);
    for language in ["lua", "json", "sql", "c11", "python"] {
        let bytes = shipped(language);
        let table = Table::from_bytes(&bytes).unwrap();
        let mut parsers = parsers(&table);
        for entry in std::fs::read_dir(project(&format!("target/corpus/{language}"))).unwrap() {
            let path = entry.unwrap().path();
            check_text(&mut parsers, &std::fs::read(&path).unwrap(), &mut rng, &path.to_string_lossy());
        }
    }
}

#[test]
fn a_cache_that_is_full_starts_again() {
    let words: Vec<String> = (0..200).map(|number| format!("\"w{number}\"")).collect();
    let pairs: Vec<String> = words.iter().map(|word| format!("{word} word")).collect();
    let built =
        build(&format!("%skip \" \"; s : pair* ; pair : {} ; word : {} ;", pairs.join(" | "), words.join(" | ")));
    let text: String = (0..40_000).map(|pair| format!("w{} w{} ", pair / 200, pair % 200)).collect();
    let table = built.table();
    let [cold, warm] = parsers(&table).map(|mut parser| dump(&parser.parse_tree(&text).unwrap()));
    assert!(warm == cold);
}

#[test]
fn threads_share_a_table_that_warms_up_on_the_way() {
    let (bytes, text) = (shipped("lua"), std::fs::read(project("grammars/samples/queue.lua")).unwrap());
    let table = Table::from_bytes(&bytes).unwrap();
    let parse = || Parser::new(&table).parse_tree(&text).unwrap().tokens().collect::<Vec<_>>();
    let expected = parse();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..100).for_each(|_| assert!(parse() == expected)));
        }
    });
}

#[test]
fn a_long_stream_of_tokens_warms_up_in_its_middle() {
    let built = build(r#"s : (x:"a" | "(" s ")")* ;"#);
    let (table, text) = (built.table(), r#""a" "(" "a" ")" "#.repeat(3000) + r#"")""#);
    let [cold, warming] = [WarmUp::Never, WarmUp::WhenWorthwhile].map(|policy| {
        let (mut parser, mut log) = (Parser::new(&table), Log::default());
        parser.set_warm_up(policy);
        (parser.parse_tokens(tokens(&table, &text), &mut log), log.events)
    });
    assert!(warming == cold && cold.0.unwrap_err().token_number() == 12_001);
}

#[test]
fn a_trained_table_has_the_steps_of_its_input() {
    let grammar = Grammar::load(project("grammars/lua.lrg")).unwrap();
    let sample = project("grammars/samples/queue.lua");
    let mut options = Options::default();
    options.optimize = Optimize::Speed;
    options.training.add_path(&sample).unwrap();
    let built = grammar.build_with(&options).unwrap();
    let table = built.table();
    let [_, mut warm] = parsers(&table);
    warm.recognize(std::fs::read(&sample).unwrap()).unwrap();
    let stored = table.section(lrrt::format::section::STEPS);
    assert!(stored.len() > 1000 && warm.cached_steps(usize::MAX) == stored, "the parser had to learn more");
}

#[test]
fn the_command_trains_on_files_and_folders() {
    let folder = folder_with(&[("g.lrg", r#"s : "a"+ "b" ;"#), ("good.txt", "aaab"), ("bad.txt", "aac")]);
    let run = |arguments: &str| lrgen_in(folder.path(), &arguments.split(' ').collect::<Vec<_>>(), "");
    assert_eq!(run("build g.lrg --optimize speed --train good.txt").err, "");
    assert!(run("inspect g.lrt").out.contains("step bytes"));
    assert!(run("build g.lrg --optimize speed --train bad.txt").err.contains("bad.txt: 1:3: no token matches"));
    assert!(run("build g.lrg --optimize speed --train .").err.contains("refuses 3 inputs"));
    assert!(run("build g.lrg --train good.txt").err.contains("needs `--optimize speed`"));
    assert!(run("build g.lrg --optimize speed --train lost").err.contains("lost"));
}
