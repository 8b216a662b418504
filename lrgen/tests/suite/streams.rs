//! Any cutting of any input gives the events and errors of the whole.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use fastrand::Rng;
use lrrt::{
    Child, Context, ErrorKind, Kind, ParseError, Parser, Position, ReadError, Sink, Status, Stream, Synthesize,
    Synthesizer, Table, Token, TokenText,
};

use crate::command::{folder_with, lrgen_in};
use crate::support::{build, project, try_build};
use crate::warm::{Log, PIECES, TOKENS, language_of, parsers, shipped};

/// Checks the text and the place that a stream lends against the whole input.
struct Reading<'a>(&'a [u8]);

impl Sink for Reading<'_> {
    type Error = ParseError;

    fn shift_text(&mut self, token: Token, text: TokenText<'_>) -> Result<(), ParseError> {
        self.trivia_text(token, text);
        Ok(())
    }

    fn trivia_text(&mut self, token: Token, text: TokenText<'_>) {
        assert_eq!(text.bytes(), &self.0[token.span()]);
        assert!(token.start > 1000 || text.position() == Position::of(self.0, token.start), "{token:?}");
    }

    fn classify(&mut self, token: Token, context: &Context<'_>) -> Kind {
        assert_eq!(context.text_of(token), &self.0[token.span()]);
        token.kind
    }
}

fn feed_in_chunks<S: Sink>(
    stream: &mut Stream<'_>,
    text: &[u8],
    length: &mut dyn FnMut() -> usize,
    sink: &mut S,
) -> Result<(), S::Error> {
    let mut rest = text;
    stream.reset();
    while !rest.is_empty() {
        let chunk = rest.split_off(..length().min(rest.len())).unwrap();
        stream.feed(chunk, sink)?;
    }
    stream.finish(sink)
}

/// Says whether `text` was accepted.
#[track_caller]
fn check(table: &Table<'_>, text: &[u8], rng: &mut Rng, what: &str) -> bool {
    let terminals = table.kinds().filter(|&kind| table.is_token(kind) && !table.is_trivia(kind)).count() as u32;
    let meddles = (rng.u8(..4) == 0).then(|| (rng.usize(5..60), Kind(rng.u32(1..terminals.max(2)))));
    let mut whole = Log { meddles, ..Log::default() };
    let mut parser = Parser::general(table);
    let (wanted, plain) = (parser.parse(text, &mut whole), parser.recognize(text));
    for parser in parsers(table) {
        let mut stream = Stream::new(parser);
        for longest in [1, 7, 900] {
            let fault = || format!("{what}, in chunks of up to {longest}: b\"{}\"", text.escape_ascii());
            let mut sink = (Log { meddles, ..Log::default() }, Reading(text));
            let found = feed_in_chunks(&mut stream, text, &mut || rng.usize(..=longest), &mut sink);
            let first = whole.events.iter().zip(&sink.0.events).find(|(whole, cut)| whole != cut);
            assert_eq!((first, &found, sink.0.events.len()), (None, &wanted, whole.events.len()), "{}", fault());
            // A sink that wants no trivia takes other paths.
            assert_eq!(feed_in_chunks(&mut stream, text, &mut || rng.usize(..=longest), &mut ()), plain, "{}", fault());
        }
    }
    plain.is_ok()
}

/// Checks texts of up to `most` random pieces, and says how many were accepted.
fn check_pieces(table: &Table<'_>, pieces: &[&str], rounds: usize, most: usize) -> usize {
    let mut rng = Rng::with_seed(5);
    let is_accepted = |_: &usize| {
        let text: String = (0..rng.usize(..most)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        check(table, text.as_bytes(), &mut rng, "pieces")
    };
    (0..rounds).filter(is_accepted).count()
}

#[test]
fn every_kind_of_token_crosses_every_cut() {
    let built = build(TOKENS);
    assert_eq!(check_pieces(&built.table(), &PIECES, 20, 200), 20);
    let halves = [&PIECES[..], &["\"", "`", "/*", "[=[", "?", "\r\n", "\r"]].concat();
    assert!((10..290).contains(&check_pieces(&built.table(), &halves, 300, 12)));
}

#[test]
fn contexts_anchors_and_closers_wait_for_what_follows() {
    let grammar = r##"
        %skip /[ \r\n]/; %skip /\A#.*/; %skip %nested "{-}x" ... "}";
        LAST = /a+$/; FIRST = /^b/; CALL = /[abx]+/ &/ *\(/; WORD = /[abx]+/ !"!!";
        HERE = "<<" n:/[A-Z]/ ... /^ */ n /$/;
        s : (LAST | FIRST | CALL | WORD | HERE | "(" | "!" | "}" | "{" | "-" | "#")* ;
    "##;
    let pieces = ["a", "b", "x", " ", "\n", "\r\n", "\r", "(", "!", "#", "<<E", "\n E\n", "\nE", "{-}x", "}", "{-}"];
    assert!(check_pieces(&build(grammar).table(), &pieces, 600, 14) > 100);
}

#[test]
fn tokens_that_wait_for_lookahead_keep_their_text() {
    let grammar = r#"%lookahead 3; %skip /\s+/; ID = /[a-z]+/; s : rule* ; rule : ID ID ":" item* ; item : ID ;"#;
    let long = " ".repeat(300);
    assert!(check_pieces(&build(grammar).table(), &["ab cd : ", "ab cd : ", "efg ", "h\n", &long], 60, 30) > 10);
}

#[test]
fn indentation_crosses_every_cut() {
    let pieces =
        ["if a:\n b\n", "if a:\r\n", "x\n", " ", "\t", " y\n", "# c\n", "\n", "(\n)\n", "\\\n", "match = 1\n", "z"];
    let accepted = check_pieces(&Table::from_bytes(&shipped("python")).unwrap(), &pieces, 500, 8);
    assert!((100..450).contains(&accepted), "{accepted}");
}

#[test]
fn random_token_sets_cross_every_cut() {
    let (letters, mut compared) = (["a", "b", "c", "é", "𝄞", " ", "\n"], 0);
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let [one, two, skip] = [(); 3].map(|()| crate::lexer::random_regex(&mut rng, 2));
        let source = format!("A = /{one}/; B = /{two}/; %skip /{skip}/; ANY = /(?s)./; s : (A | B | ANY)* ;");
        let Ok(built) = try_build("test.lrg", &source) else { continue };
        let text: String = (0..rng.usize(..400)).map(|_| letters[rng.usize(..letters.len())]).collect();
        check(&built.table(), text.as_bytes(), &mut rng, &source);
        compared += 1;
    }
    assert!(compared > 40, "only {compared} token sets built");
}

#[test]
fn samples_and_damaged_samples_cross_every_cut() {
    let mut rng = Rng::with_seed(7);
    for path in crate::support::lexed_samples() {
        let (bytes, sample) = (shipped(language_of(&path)), std::fs::read_to_string(&path).unwrap());
        for round in 0..4 {
            let mut text = sample.replace('\n', if round == 1 { "\r\n" } else { "\n" }).into_bytes();
            let at = rng.usize(..text.len());
            text.drain(at..text.len().min(at + round));
            check(&Table::from_bytes(&bytes).unwrap(), &text, &mut rng, &path.to_string_lossy());
        }
    }
}

struct Words;

impl Synthesize for Words {
    type Value = String;
    type Error = ParseError;

    fn token(&mut self, _: Token) -> Result<String, ParseError> {
        Ok("?".to_owned())
    }

    fn token_text(&mut self, token: Token, text: &[u8]) -> Result<String, ParseError> {
        Ok(format!("{}{}", token.kind.0, text.escape_ascii()))
    }

    fn node(
        &mut self,
        _: Kind,
        _: std::ops::Range<usize>,
        children: std::vec::Drain<'_, Child<String>>,
    ) -> Result<String, ParseError> {
        Ok(children.map(|child| child.value).collect())
    }
}

#[test]
fn a_synthesizer_gets_the_text_of_a_word_that_is_renamed_later() {
    let built = build(r#"%skip " "; %soft "let" %as ID; ID = /[a-z]+/; s : "let" ID | ID "=" ID ;"#);
    let table = built.table();
    let mut sink = Synthesizer::new(&table, Words);
    feed_in_chunks(&mut Stream::new(Parser::new(&table)), b"let = ab", &mut || 1, &mut sink).unwrap();
    let [name, equals] = ["ID", r#""=""#].map(|name| table.token(name).unwrap().0);
    assert_eq!(sink.finish().unwrap(), format!("{name}let{equals}={name}ab"));
}

#[test]
fn a_prompt_learns_whether_to_ask_for_more() {
    use Status::*;
    let cases = [
        ("json", Complete, &["1", "[1] ", "\"a\""][..]),
        ("json", Incomplete, &["", "[1", "[tr", "1e", "-", "\"a\\u1", "{\"a\""]),
        ("json", Wrong, &["[1 2", "[1 tr", "[1 \"a", "@", "[tx", "1 1", "]"]),
        ("lua", Incomplete, &["x = [[a\n", "if a then\n", "--[[ a", "x = a ~", "for i i", "x = 1 -"]),
        ("lua", Wrong, &["for [[a", "x = 'a\n", "for i j", "x = )"]),
        ("python", Complete, &["", "x\n", "if a:\n  b\n", "if a:\n  b\n  # c"]),
        ("python", Incomplete, &["if a:\n", "x = (1,\n", "x = \\", "x = '''a\n", "try:\n  a\n", "x ="]),
        ("python", Wrong, &["x =\n", "x\n  y", "if a:\nb", "if a:\n    b\n  c"]),
    ];
    for (language, wanted, texts) in cases {
        let bytes = shipped(language);
        let table = Table::from_bytes(&bytes).unwrap();
        for text in texts {
            let mut stream = Stream::new(Parser::new(&table));
            let _ = stream.feed(text, &mut ());
            assert_eq!(stream.status(), wanted, "{text:?}");
        }
    }
}

#[test]
fn no_start_of_a_sentence_is_wrong() {
    for name in ["station.json", "queue.lua", "generics.python", "orchard.toml"] {
        let path = project("grammars/samples").join(name);
        let (bytes, text) = (shipped(language_of(&path)), std::fs::read(&path).unwrap());
        let table = Table::from_bytes(&bytes).unwrap();
        let mut stream = Stream::new(Parser::new(&table));
        for end in 1..=text.len() {
            stream.feed(&text[end - 1..end], &mut ()).unwrap();
            let is_sentence = Parser::new(&table).recognize(&text[..end]).is_ok();
            assert_eq!(
                stream.status(),
                if is_sentence { Status::Complete } else { Status::Incomplete },
                "{name} to {end}"
            );
        }
    }
}

#[test]
fn a_long_token_is_refused_however_it_is_cut() {
    let bytes = shipped("json");
    let table = Table::from_bytes(&bytes).unwrap();
    let mut stream = Stream::new(Parser::new(&table));
    stream.set_token_limit(20);
    for length in [1, 3, 1000] {
        let mut parse = |digits| {
            let text = format!("[{}\n {}]", "1,".repeat(200), "7".repeat(digits));
            feed_in_chunks(&mut stream, text.as_bytes(), &mut || length, &mut ()).map_err(|error| error.to_string())
        };
        assert_eq!(parse(20), Ok(()));
        assert_eq!(parse(21), Err("2:2: this token is over the stream's limit of length".to_owned()));
        assert_eq!(stream.feed("1", &mut ()).unwrap_err().kind(), ErrorKind::AfterError);
    }
}

#[test]
fn it_keeps_little_and_a_long_token_in_short_chunks_ends() {
    let bytes = shipped("json");
    let table = Table::from_bytes(&bytes).unwrap();
    let mut stream = Stream::new(Parser::new(&table));
    stream.feed("[", &mut ()).unwrap();
    for _ in 0..20_000 {
        stream.feed("{\"a\": [1, 2]},\r\n", &mut ()).unwrap();
        assert!(stream.recent().1.len() < 400);
    }
    stream.feed("\"", &mut ()).unwrap();
    (0..10_000).for_each(|_| stream.feed("éééééééééé", &mut ()).unwrap());
    let error = stream.read_from(&b"\" 1]"[..], &mut ());
    assert!(matches!(error, Err(ReadError::Parse(error)) if error.to_string().starts_with("20001:100004: unexpected")));
}

#[test]
fn the_command_refuses_a_stream_as_it_does_a_whole_file() {
    let start = format!("[{}", "\"é\", 12345,\r\n".repeat(9361));
    let table = project("tables/json.lrt");
    for (mark, end) in
        [("", &b"1 2]"[..]), ("\u{FEFF}", b"\"a \xE9 b\"]"), ("", b""), ("", b"1, 2, 3, 4 5, 6, 7, 8, 9, 10]")]
    {
        let folder = folder_with(&[]);
        std::fs::write(folder.path().join("in"), [mark.as_bytes(), start.as_bytes(), end].concat()).unwrap();
        let [cut, whole] = ["none", "sexp"].map(|format| {
            lrgen_in(folder.path(), &["parse", table.to_str().unwrap(), "in", "--format", format], "").err
        });
        assert!(cut == whole && cut.contains("in:9362:"), "{cut}{whole}");
    }
    let arguments = ["parse", table.to_str().unwrap(), "--format", "none", "--max-token-bytes", "3"];
    assert!(lrgen_in(&project(""), &arguments, "[12345]").err.contains("--max-token-bytes"));
}

#[test]
fn the_command_answers_each_line_before_it_reads_the_next() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrgen"));
    command.arg("parse").arg(project("tables/json.lrt")).arg("--lines");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for (line, number) in [("1\n", 1), ("2\r", 2), ("\n3\r\n", 3)] {
        input.write_all(line.as_bytes()).unwrap();
        let mut answer = String::new();
        output.read_line(&mut answer).unwrap();
        assert_eq!(answer, format!("(Number \"{number}\")\n"));
    }
    drop(input);
    assert_eq!(output.bytes().count(), 0);
    assert!(child.wait().unwrap().success());
}
