//! The mistakes that people make, each made once in a valid file.

use std::ops::Range;

use fastrand::Rng;
use lrrt::{Lexer, Node, Parser, Table, Token, TreeBuilder};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    UnclosedString,
    BadEscape,
    MissingCloser,
    CutShort,
    MisspelledKeyword,
    DeletedLine,
    OneToken,
}

pub const MISTAKES: [Mistake; 7] = [
    Mistake::UnclosedString,
    Mistake::BadEscape,
    Mistake::MissingCloser,
    Mistake::CutShort,
    Mistake::MisspelledKeyword,
    Mistake::DeletedLine,
    Mistake::OneToken,
];

pub struct Damaged {
    pub text: Vec<u8>,
    /// Where the mistake is, or for a missing closer, where its opener is.
    pub at: usize,
}

/// A valid file with its tokens, and the openers and closers of its tree.
pub struct Sample<'a> {
    text: &'a [u8],
    tokens: Vec<Token>,
    pairs: Vec<(usize, Range<usize>)>,
}

impl<'a> Sample<'a> {
    pub fn new(table: &Table<'_>, text: &'a [u8]) -> Option<Self> {
        let mut builder = TreeBuilder::new(table);
        Parser::new(table).parse(text, &mut builder).ok()?;
        let tree = builder.finish();
        let tokens: Vec<Token> = tree.tokens().filter(|token| token.start < token.end).collect();
        // `end` belongs to what its node starts with. Brackets are matched by counting.
        let ends = |node: Node<'_>| {
            Some((node.span().start, node.children_reversed().next().filter(|last| last.name() == "\"end\"")?.span()))
        };
        let (mut pairs, mut open): (Vec<_>, _) = (tree.postorder().filter_map(ends).collect(), Vec::new());
        for token in tokens.iter().filter(|token| !table.name(token.kind).contains("TEXT")) {
            match &text[token.span()] {
                b"(" | b"[" | b"{" => open.push(token.start),
                b")" | b"]" | b"}" => pairs.extend(open.pop().map(|opener| (opener, token.span()))),
                _ => {}
            }
        }
        (!tokens.is_empty()).then_some(Sample { text, tokens, pairs })
    }

    fn splice(&self, range: Range<usize>, with: &[u8]) -> Damaged {
        Damaged { text: [&self.text[..range.start], with, &self.text[range.end..]].concat(), at: range.start }
    }

    fn choose(&self, rng: &mut Rng, test: impl Fn(&Token) -> bool) -> Option<Token> {
        rng.choice(self.tokens.iter().copied().filter(test).collect::<Vec<_>>())
    }

    /// `None` if the file has no place for it. The result may still be valid.
    pub fn damage(&self, table: &Table<'_>, mistake: Mistake, rng: &mut Rng) -> Option<Damaged> {
        let spelling = |token: &Token| &self.text[token.span()];
        // A string in three quotes may span lines, so nothing is wrong where its closer is missing.
        let is_string = |token: &Token| {
            table.name(token.kind) == "STRING"
                && !spelling(token).ends_with(b"\"\"\"")
                && !spelling(token).ends_with(b"'''")
        };
        let is_keyword = |token: &Token| {
            table.name(token.kind).starts_with('"')
                && spelling(token).len() > 2
                && spelling(token)[0].is_ascii_alphabetic()
        };
        Some(match mistake {
            Mistake::UnclosedString => {
                let string = self.choose(rng, is_string)?;
                Damaged { at: string.start, ..self.splice(string.end - 1..string.end, b"") }
            }
            Mistake::BadEscape => {
                let string = self.choose(rng, is_string)?;
                self.splice(string.end - 1..string.end - 1, br"\xq")
            }
            Mistake::MissingCloser => {
                let (opener, closer) = rng.choice(&self.pairs)?.clone();
                Damaged { at: opener, ..self.splice(closer, b"") }
            }
            Mistake::CutShort => self.splice(self.choose(rng, |_| true)?.end..self.text.len(), b""),
            Mistake::MisspelledKeyword => {
                let keyword = self.choose(rng, is_keyword)?;
                let at = rng.usize(keyword.start..keyword.end - 1);
                Damaged { at: keyword.start, ..self.splice(at..at + 2, &[self.text[at + 1], self.text[at]]) }
            }
            Mistake::DeletedLine => {
                let at = self.choose(rng, |_| true)?.start;
                let start = self.text[..at].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
                let end = self.text[at..]
                    .iter()
                    .position(|&byte| byte == b'\n')
                    .map_or(self.text.len(), |length| at + length + 1);
                // Half of a long string or comment would be another mistake.
                let cuts_a_token =
                    |token: Token| token.start < start && start < token.end || token.start < end && end < token.end;
                let mut tokens = Lexer::new(table, self.text)
                    .flatten()
                    .filter(|token| !self.text[token.span()].trim_ascii().is_empty());
                (!tokens.any(cuts_a_token)).then(|| self.splice(start..end, b""))?
            }
            Mistake::OneToken => {
                let (token, other) = (self.choose(rng, |_| true)?, self.choose(rng, |_| true)?);
                let other = [b" ", spelling(&other), b" "].concat();
                match rng.u8(..3) {
                    0 => self.splice(token.span(), b" "),
                    1 => self.splice(token.end..token.end, &other),
                    _ => self.splice(token.span(), &other),
                }
            }
        })
    }
}
