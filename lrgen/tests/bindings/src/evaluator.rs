//! The spans that an evaluator gives, and what becomes of its values.

extern crate std;

use std::ops::Range;
use std::rc::Rc;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use lrrt::typed::{Error, Lexeme};
use lrrt::{Child, ErrorKind, Kind, ParseError, Parser, Production, Sink, Synthesize, Synthesizer, Token};

use crate::hollow::{self, Evaluator};

/// Every value is a share of `alive`, which so counts them.
#[derive(Default)]
struct Log {
    alive: Rc<()>,
    spans: Vec<Range<usize>>,
    names: Vec<(Kind, String)>,
    /// How many actions succeed, if not all.
    patience: Option<usize>,
}

type Made = Result<Rc<()>, ()>;

impl Log {
    fn make(&self) -> Made {
        if self.patience.is_some_and(|count| self.spans.len() > count) { Err(()) } else { Ok(self.alive.clone()) }
    }
}

impl<'s> hollow::Actions<'s> for Log {
    type Error = ();
    type All = Rc<()>;
    type Pair = Rc<()>;
    type Sign = Rc<()>;
    type Mark = Rc<()>;

    fn locate(&mut self, span: Range<usize>) {
        self.spans.push(span);
    }

    fn all(&mut self, _: Vec<Rc<()>>) -> Made {
        self.make()
    }

    fn pair(&mut self, _: Rc<()>, _: Rc<()>) -> Made {
        self.make()
    }

    fn let_(&mut self, _: Rc<()>, one: Lexeme<'s>, other: Lexeme<'s>) -> Made {
        self.names.extend([one, other].map(|name| (name.kind, name.text.into())));
        self.make()
    }

    fn plus(&mut self) -> Made {
        self.make()
    }

    fn minus(&mut self) -> Made {
        self.make()
    }

    fn plain(&mut self) -> Made {
        self.make()
    }

    fn loud(&mut self) -> Made {
        self.make()
    }
}

/// The spans of the nodes, from a sink that shares no code with an evaluator.
struct Spans(Vec<Range<usize>>);

impl Synthesize for Spans {
    type Value = ();
    type Error = ParseError;

    fn token(&mut self, _: Token) -> Result<(), ParseError> {
        Ok(())
    }

    fn node(&mut self, _: Kind, span: Range<usize>, _: vec::Drain<'_, Child<()>>) -> Result<(), ParseError> {
        self.0.push(span);
        Ok(())
    }
}

fn run(text: &str, log: &mut Log) -> Result<(), Error<()>> {
    hollow::parse_all(&mut Parser::new(&hollow::table().unwrap()), text, log).map(drop)
}

#[test]
fn a_phrase_starts_at_its_first_token() {
    let mut log = Log::default();
    run(" , !", &mut log).unwrap();
    assert_eq!(log.spans, [0..0, 0..0, 0..0, 2..2, 3..4, 3..4, 1..4]);

    let (table, pairs) = (hollow::table().unwrap(), ["", " -", " !", " - !", " let a b", " - let a let"]);
    for text in pairs.iter().flat_map(|one| pairs.map(|other| format!("{one} ,{other} ,{one}"))) {
        let (mut log, mut oracle) = (Log::default(), Synthesizer::new(&table, Spans(Vec::new())));
        run(&text, &mut log).unwrap();
        Parser::new(&table).parse(&text, &mut oracle).unwrap();
        assert_eq!(log.spans, oracle.into_inner().0, "{text}");
    }
}

#[test]
fn a_word_that_stands_for_a_name_arrives_as_one() {
    let (mut log, name) = (Log::default(), hollow::Token::Name.kind());
    run("let let x", &mut log).unwrap();
    assert_eq!(log.names, [(name, "let".into()), (name, "x".into())]);
}

#[test]
fn a_token_has_text_only_if_it_is_whole_characters() {
    let (table, text) = (hollow::table().unwrap(), "aé式b");
    let offsets = || (0..text.len() + 2).chain([usize::MAX]);
    for span in offsets().flat_map(|start| offsets().map(move |end| start..end)) {
        let kinds = [hollow::Token::Let, hollow::Token::Name, hollow::Token::Name];
        let (tokens, mut log) = (kinds.map(|token| Token::new(token.kind(), span.clone())), Log::default());
        hollow::tokens_to_all(&mut Parser::new(&table), text, tokens, &mut log).unwrap();
        assert_eq!(log.names[0].1, text.get(span).unwrap_or(""));
    }
}

#[test]
fn every_value_is_dropped_wherever_a_parse_ends() {
    let text = "- !, let a b, , -, !, - let c d";
    for end in 0..=text.len() {
        let mut log = Log::default();
        let _ = run(&format!("{} ! !", &text[..end]), &mut log).unwrap_err();
        assert_eq!(Rc::strong_count(&log.alive), 1);
    }
    let mut whole = Log::default();
    run(text, &mut whole).unwrap();
    for (count, expected) in whole.spans.iter().enumerate() {
        let mut log = Log { patience: Some(count), ..Log::default() };
        assert!(matches!(run(text, &mut log), Err(Error::Action { span, .. }) if span == *expected));
        assert_eq!(Rc::strong_count(&log.alive), 1);
    }
}

#[test]
fn events_in_any_order_drop_no_value_twice() {
    let (mut random, mut refusals) = (1u64, 0);
    // Runs are short and counted apart, so that a leak in one cannot hide a second drop in another.
    for _ in 0..5000 {
        let mut log = Log::default();
        // With shares to spare, a second drop shows in the count before it frees anything.
        let spare = vec![log.alive.clone(); 32];
        let mut evaluator = Evaluator::new("aéb", &mut log);
        for _ in 0..16 {
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let [.., one, other, number, event] = random.to_le_bytes().map(usize::from);
            let result = match event % 16 {
                0 => {
                    evaluator.discard(number % 4);
                    Ok(())
                }
                1..=3 => evaluator.shift(Token::new(Kind(1), one % 6..other % 6)),
                _ => evaluator.reduce(Production(number as u32 % 13), one),
            };
            if let Err(error) = result {
                assert!(matches!(error, Error::Parse(error) if error.kind() == ErrorKind::BadTable));
                refusals += 1;
            }
        }
        drop(evaluator);
        assert!(Rc::strong_count(&log.alive) > spare.len());
    }
    assert!(refusals > 0);
}
