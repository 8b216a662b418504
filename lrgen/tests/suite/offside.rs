//! `%indent`.

use fastrand::Rng;
use lrrt::{Parser, TreeBuilder};

use crate::lexer::lex;
use crate::support::{build, errors, parse};

const RULE: &str = r#"%indent N I D %except "(" ")"; W = /[a-z]+/; O = "("; C = ")"; %skip "\u{FEFF}";"#;
const BLOCKS: &str = r#"%start block, e; block : stmt+ ; stmt : e N | W ":" N I block D ; e : W | "(" e* ")" ;"#;

/// The ways in which a grammar may already deal with blanks and comments.
const SKIPS: [&str; 5] = [
    r"%skip /#[^\r\n]*/;",
    r"%skip /#[^\r\n]*/; %skip /\s+/;",
    r"%skip /(\s|#[^\r\n]*|\\\r?\n)+/;",
    r"%skip /#[^\r\n]*(\r?\n)?/; %skip /[ \t]+/;",
    r"%skip /#[^\r\n]*/; N = /\r?\n[ \t]*/;",
];

fn kinds(skips: &str, text: &str) -> String {
    let tokens = lex(&format!("{RULE} {skips}"), text);
    let names = tokens.split(' ').filter_map(|token| token.split_once([':', '@'])).map(|(name, _)| name);
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn lines_are_read_as_python_reads_them() {
    for (text, expected) in [
        ("", ""),
        ("\n  \n# c\n  # d", ""),
        ("a", "W N"),
        ("a # c", "W N"),
        ("a\n b\n  c", "W N I W N I W N D D"),
        ("a\r\n\r\n\tb # c\r\n# d\r\n\te\r\nf\r\n  ", "W N I W N W N D W N"),
        ("a (\nb\n   # c\n) d\n e", "W O W C W N I W N D"),
        ("a \\\n    b\nc", "W W N W N"),
        ("a\n  \\\n b\n  c", "W N I W N W N D"),
        ("a\n  b\n \x0C  c\n\x0Cd", "W N I W N W N D W N"),
        ("\u{FEFF}a\nb", "W N W N"),
        (" a", "I W N D"),
        ("a\n    b\n  c", "W N I W N BadDedent D W N"),
        ("a\n\tb\n        c", "W N I W N MixedTabs W N D"),
        ("a\n    b\n\tc", "W N I W N MixedTabs W N D"),
        ("a (\n", "W O"),
    ] {
        for skips in SKIPS {
            assert_eq!(kinds(skips, text), expected, "{text:?} with {skips}");
        }
    }
    assert_eq!(kinds(SKIPS[0], "a\r b\rc"), "W N I W N D W N");
    assert_eq!(kinds(r#"%skip "/*" ... "*/";"#, "a /*\n*/ b\n/*\n*/\n /**/ c"), "W W N I W N D");
}

/// Writes a random block, and the tokens that it was made of.
fn block(rng: &mut Rng, margin: &str, text: &mut String, tokens: &mut Vec<&str>) {
    for _ in 0..rng.usize(1..4) {
        *text += margin;
        let (line, kinds) = rng.choice([("a", "W"), ("a (\n b\n\n)", "W O W C"), ("a \\\n b", "W W")]).unwrap();
        *text += line;
        *text += rng.choice(["\n", "\r\n", "  # c\n", "\n\n   \n", "\n# c\n     # d\n"]).unwrap();
        tokens.extend([kinds, "N"]);
        if margin.len() < 8 && rng.bool() {
            tokens.push("I");
            let deeper = margin.to_owned() + rng.choice([" ", "   ", "\t"]).unwrap();
            block(rng, &deeper, text, tokens);
            tokens.push("D");
        }
    }
}

#[test]
fn random_blocks_give_the_tokens_that_they_were_made_of() {
    let mut rng = Rng::with_seed(3);
    for skips in SKIPS {
        let built = build(&format!("{RULE} {skips} s : (W | O | C | N | I | D)* ;"));
        let table = built.table();
        for _ in 0..50 {
            let (mut text, mut expected) = (String::new(), Vec::new());
            block(&mut rng, "", &mut text, &mut expected);
            let mut builder = TreeBuilder::new(&table).keep_trivia();
            Parser::new(&table).parse(&text, &mut builder).unwrap();
            let tree = builder.finish();
            assert_eq!(
                tree.root().children().map(|token| token.name()).collect::<Vec<_>>().join(" "),
                expected.join(" ")
            );
            assert_eq!(tree.tokens().map(|token| &text[token.span()]).collect::<String>(), text);
        }
    }
}

#[test]
fn a_block_ends_with_its_last_line_and_an_expression_needs_no_newline() {
    let built = build(&format!("{RULE} {} {BLOCKS}", SKIPS[0]));
    let (table, text) = (built.table(), "a:\n  b\n\n# about c\nc");
    let mut parser = Parser::new(&table);
    assert_eq!(parser.parse_tree(text).unwrap().root().children().next().unwrap().text(text), "a:\n  b\n");
    assert_eq!(parse(&built, "a:\n    b\n  c\n"), "3:3: this dedent matches no open level of indentation");
    assert_eq!(parse(&built, "a:\n  (b"), r#"2:5: unexpected end of input; expected W, "(" or ")""#);
    parser.set_start(table.start("e").unwrap());
    for text in ["(a\n b)", "a\n", "a # c\r\n\n"] {
        assert_eq!(parser.recognize(text), Ok(()), "{text:?}");
    }
    assert!(parser.recognize("a\nb").is_err());
}

#[test]
fn one_mistake_of_layout_is_one_error() {
    let built = build(&format!("{RULE} {} {BLOCKS}", SKIPS[0]));
    let table = built.table();
    for (text, repair) in [
        ("a:\n    b\n   c\n   d\ne\nf\n", "use the nearest level"),
        ("a:\n    b\n c\n d\ne\nf\n", "use the nearest level"),
        ("a:\n\tb\n        c\ne\nf\n", "use the nearest level"),
        ("a\n  b\n  c\nd\ne\nf\n", "delete I"),
        ("a:\nb\nc\nd\ne\n", "insert I"),
    ] {
        let repairs = Parser::new(&table).recover(text, &mut ()).unwrap();
        assert_eq!(repairs.iter().map(ToString::to_string).collect::<Vec<_>>(), [repair], "{text:?}");
    }
}

#[test]
fn a_bad_directive_is_explained() {
    for (source, message) in [
        ("%indent N I; s : N ;", "names three tokens"),
        ("%indent N N D; s : N ;", "three different tokens"),
        (r#"%indent N I D %except "("; s : N ;"#, "has no partner"),
        (r#"%indent N I D %except "|" "|"; s : "|" N ;"#, "both open and close"),
        ("%indent N I D; %indent A B C; s : N ;", "one `%indent`"),
        ("%indent N I D; I = /i/; s : N ;", "`I` is defined twice"),
    ] {
        assert!(errors(source).contains(message), "{}", errors(source));
    }
}
