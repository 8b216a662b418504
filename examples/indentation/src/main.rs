//! Parses an outline whose nesting is its indentation. A lexer hook supplies the tokens that say so.
//!
//! For Python's offside rule, `%indent` in the grammar does this with no code. A hook is for rules that differ from it.

use std::error::Error;

use lrrt::{Context, Kind, ParseError, Parser, Sink, Step, Token, TreeBuilder};

const GRAMMAR: &str = r"
%token INDENT, DEDENT;
%skip /\s+/;
LINE = /\S[^\r\n]*/;
outline : item* ;
item    : LINE (INDENT item+ DEDENT)? ;
";

struct Offside {
    indent: Kind,
    dedent: Kind,
    /// The widths of the open blocks.
    widths: Vec<usize>,
}

impl Sink for Offside {
    type Error = ParseError;

    fn supply(&mut self, next: Token, context: &Context<'_>) -> Option<Token> {
        let blanks = context.text()[..next.start].iter().rev().take_while(|&&byte| byte == b' ').count();
        let width = if next.kind == Kind::END { 0 } else { blanks };
        let kind = match width.cmp(self.widths.last().unwrap_or(&0)) {
            std::cmp::Ordering::Equal => return None,
            std::cmp::Ordering::Less => self.widths.pop().map(|_| self.dedent)?,
            std::cmp::Ordering::Greater => {
                self.widths.push(width);
                self.indent
            }
        };
        Some(Token::new(kind, next.start..next.start))
    }
}

/// The outline with a bracket around each item.
fn bracket(text: &str) -> Result<String, Box<dyn Error>> {
    let built = lrgen::Grammar::from_source("outline.lrg", GRAMMAR)?.build()?;
    let table = built.table();
    let kind = |name: &str| table.token(name).ok_or("the grammar lacks a token");
    let offside = Offside { indent: kind("INDENT")?, dedent: kind("DEDENT")?, widths: Vec::new() };
    let mut sink = (TreeBuilder::new(&table), offside);
    Parser::new(&table).parse(text, &mut sink)?;
    let tree = sink.0.finish();
    let piece = |step| match step {
        Step::Enter(_) => "[",
        Step::Token(token) => token.text(text),
        Step::Leave(_) => "]",
    };
    Ok(tree.root().cursor().walk().map(piece).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", bracket(&std::io::read_to_string(std::io::stdin())?)?);
    Ok(())
}

#[test]
fn indentation_nests_and_must_line_up() {
    assert_eq!(bracket("a\n  b\n    c\n  d\ne\n  f").unwrap(), "[[a[b[c]][d]][e[f]]]");
    assert!(bracket("a\n    b\n  c").unwrap_err().to_string().starts_with("3:3: unexpected INDENT"));
}
