//! What errors say about the mistakes that people make, and how recovery goes on.

use fastrand::Rng;
use lrrt::{Edit, Parser, Position, Step, Table, Token, TreeBuilder};

use crate::command::lrgen;
use crate::support::random::{Random, spell_input};
use crate::support::{build, build_if_sound, project, tokens};
use crate::warm::{language_of, shipped};

/// Each error without what it expected, and its repair.
fn told(table: &Table<'_>, text: &str) -> Vec<String> {
    let repairs = Parser::new(table).recover_tree(text).unwrap().1;
    repairs
        .iter()
        .map(|repair| format!("{} => {repair}", repair.error().to_string().split(';').next().unwrap()))
        .collect()
}

#[test]
fn each_mistake_gives_one_error_and_the_repair_that_was_meant() {
    let unfinished = "a STRING starts here and is unfinished";
    for (language, text, wanted) in [
        ("lua", "print(\"hello world again)\nx = 1", format!("1:7: {unfinished} => close the STRING")),
        ("lua", "f(\"a, \"b c\")\nx = 1", format!("1:3: {unfinished} => insert `,`")),
        ("json", "{\"a: \"b\", \"c\": 1}", format!("1:2: {unfinished} => insert `:`")),
        ("lua", "x = \"abc\\qdef\"", "1:9: this is not allowed inside a STRING => read on in the STRING".into()),
        (
            "lua",
            "if a != b then end",
            "1:6: no token matches the text here => insert `~=`, delete this text, delete `=`".into(),
        ),
        (
            "lua",
            "local fucntion f(a) g() end",
            "1:7: this word looks misspelled => insert `function`, delete NAME".into(),
        ),
        ("json", "[flase]", "1:2: no token matches the text here => insert `false`, delete this text".into()),
        ("lua", "x = 1 ¤¤¤", "1:7: no token matches the text here => delete this text".into()),
        (
            "lua",
            "while f({a",
            "1:11: unexpected end of input => insert `}`, insert `)`, insert `do`, insert `end`".into(),
        ),
        ("python", "n = len(a\nif n:\n    b\n", "2:1: a bracket is not closed before this line => insert `)`".into()),
        ("python", "f(a\nb = 1\n", "2:1: unexpected NAME => insert `)`".into()),
    ] {
        assert_eq!(told(&Table::from_bytes(&shipped(language)).unwrap(), text), [wanted], "{text}");
    }
}

#[test]
fn a_stray_end_after_a_return_is_one_error() {
    let text = "  return 1\nend\n".to_owned() + &"local function f()\n  g()\nend\nx = 1\n".repeat(20);
    assert_eq!(told(&Table::from_bytes(&shipped("lua")).unwrap(), &text).len(), 1);
}

#[test]
fn a_missing_quote_of_a_mode_is_one_error() {
    for characters in [r#"/[^"]+/"#, r#"/[^"\n]+/"#] {
        let built = build(&format!(
            r#"%skip /\s+/; ID = /[a-z]+/; OPEN = "\"" %push text; %mode text {{ CLOSE = "\"" %pop; CHARS = {characters}; }}
            s : (ID "=" OPEN CHARS? CLOSE ";")* ;"#
        ));
        let text = "a = \"one;\nb = \"two words\";\nc = \"x, y\";\nd = \"\";\ne = \"end\";\n";
        assert_eq!(told(&built.table(), text).len(), 1, "{:?}", told(&built.table(), text));
    }
}

#[test]
fn indentation_picks_the_opener() {
    for (language, text, wanted) in [
        (
            "lua",
            "function f()\n  if a then\n    while b do\n      c()\n  end\nend\nfunction g()\nend\n",
            Some(("\"do\"", 3, 13)),
        ),
        ("lua", "function f()\n  if a then\n  end\n\nfunction g()\nend\n", Some(("\"function\"", 1, 1))),
        ("lua", "x = f(a,\n  b\ny = 2", Some(("\"(\"", 1, 6))),
        ("json", "[\n {\n  \"a\": 1\n ,\n {}\n]", Some(("\"{\"", 2, 2))),
        ("python", "def f(a:\n    return 1\n", Some(("\"(\"", 1, 6))),
        ("lua", "f(a b)", None),
        ("lua", "do\n  x = = 1\nend", None),
    ] {
        let bytes = shipped(language);
        let table = Table::from_bytes(&bytes).unwrap();
        let mut parser = Parser::new(&table);
        assert_eq!(parser.recognize(text).unwrap_err().opener(), None);
        parser.find_openers();
        let error = parser.recognize(text).unwrap_err();
        let opener = error.opener().map(|opener| (opener.name(), opener.position().unwrap()));
        assert_eq!(opener, wanted.map(|(name, line, column)| (name, Position { line, column })), "{text}");
        assert_eq!(Parser::new(&table).recover_tree(text).unwrap().1[0].error(), &error);
    }
}

#[test]
fn the_command_labels_the_opener_and_gives_both_landmarks_in_json() {
    let text = "do\n  x = 1\n";
    for format in ["none", "sexp"] {
        assert!(
            lrgen(&format!("parse tables/lua.lrt --format {format}"), text)
                .err
                .contains("1 | do\n  | -- this \"do\" is still open")
        );
    }
    let error = |text| {
        serde_json::from_str::<serde_json::Value>(&lrgen("parse tables/lua.lrt --format json", text).out).unwrap()["errors"][0].clone()
    };
    assert_eq!(
        error(text)["opener"],
        serde_json::json!({"token": "\"do\"", "offset": 0, "end": 2, "line": 1, "column": 1})
    );
    assert_eq!((&error("x = 'a\\q'")["unfinished"]["offset"], &error("x = 'a\\q'")["offset"]), (&4.into(), &6.into()));
}

#[test]
fn a_message_names_rules_and_the_list_stays_exact() {
    let bytes = shipped("lua");
    let error = Parser::new(&Table::from_bytes(&bytes).unwrap()).recognize("f(1, ;").unwrap_err();
    assert_eq!((&*error.to_string(), error.expected().len()), ("1:6: unexpected \";\"; expected exp", 15));
}

#[test]
fn a_sample_that_is_cut_at_any_token_gives_one_error_and_a_whole_tree() {
    for name in ["station.json", "queue.lua", "generics.python", "orchard.toml"] {
        let path = project("grammars/samples").join(name);
        let (bytes, text) = (shipped(language_of(&path)), std::fs::read(&path).unwrap());
        let table = Table::from_bytes(&bytes).unwrap();
        let mut parser = Parser::new(&table);
        for end in parser.parse_tree(&text).unwrap().tokens().map(|token| token.end).step_by(3) {
            let (tree, repairs) = parser.recover_tree(&text[..end]).unwrap();
            let only_inserts =
                repairs.iter().flat_map(|repair| repair.edits()).all(|edit| matches!(edit, Edit::Insert(_)));
            assert!(repairs.len() <= 1 && only_inserts, "{name} to {end}: {repairs:?}");
            let kept = tree.tokens().count();
            assert!(kept > 0 && tree.root().span().end <= end);
        }
    }
}

#[test]
fn a_completion_is_as_short_as_any() {
    let mut completed = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Random::plain(&mut rng);
        let Some(built) = build_if_sound("test.lrg", &grammar.to_lrg()) else { continue };
        let table = built.table();
        let mut parser = Parser::new(&table);
        for input in grammar.inputs(&mut rng).into_iter().filter(|input| input.len() < 8) {
            let repairs = parser.recover_tokens(tokens(&table, &spell_input(&input)), &mut ()).unwrap();
            let Some(repair) = repairs.first().filter(|repair| repair.error().token_number() > input.len()) else {
                continue;
            };
            assert!(!repair.gave_up(), "seed {seed}");
            let mut ends = vec![input.clone()];
            for _ in 1..repair.edits().len().min(5) {
                ends = ends
                    .iter()
                    .flat_map(|end| (0..grammar.tokens).map(|token| [&end[..], &[token]].concat()))
                    .collect();
                assert!(
                    ends.iter().all(|end| parser.parse_tokens(tokens(&table, &spell_input(end)), &mut ()).is_err()),
                    "{}\n{input:?}: {repair}",
                    grammar.to_lrg()
                );
            }
            completed += 1;
        }
    }
    assert!(completed > 400, "{completed}");
}

#[test]
fn a_deep_nest_is_completed() {
    let bytes = shipped("json");
    let table = Table::from_bytes(&bytes).unwrap();
    assert_eq!(Parser::new(&table).recover_tree("[{\"a\":".repeat(20_000)).unwrap().1[0].edits().len(), 40_001);
}

#[test]
fn damaged_text_is_all_in_the_tree_and_no_node_starts_with_what_was_skipped() {
    let mut rng = Rng::with_seed(1);
    for name in ["station.json", "queue.lua", "greenhouse.python", "orchard.toml"] {
        let path = project("grammars/samples").join(name);
        let (bytes, sample) = (shipped(language_of(&path)), std::fs::read(&path).unwrap());
        let table = Table::from_bytes(&bytes).unwrap();
        for _ in 0..40 {
            let mut text = sample.clone();
            for _ in 0..rng.usize(1..3) {
                let at = rng.usize(..text.len());
                text.splice(
                    at..text.len().min(at + rng.usize(..4)),
                    rng.choice(*b"\"'(){}\\\n\xC3!").filter(|_| rng.bool()),
                );
            }
            let mut builder = TreeBuilder::new(&table).keep_trivia();
            Parser::new(&table).recover(&text, &mut builder).unwrap();
            let tree = builder.finish();
            let pieces: Vec<Token> = tree.tokens().collect();
            let again: Vec<u8> = pieces.iter().flat_map(|token| &text[token.span()]).copied().collect();
            assert_eq!(again.escape_ascii().to_string(), text.escape_ascii().to_string());
            let steps: Vec<Step<'_>> = tree.root().cursor().walk().skip(1).collect();
            assert!(
                !steps.windows(2).any(|two| matches!(two, [Step::Enter(_), Step::Token(first)] if first.is_skipped()))
            );
        }
    }
}
