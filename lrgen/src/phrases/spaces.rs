//! Joins a draft's pieces, with a space wherever the lexer would otherwise run two tokens together.

use std::cell::OnceCell;
use std::ops::Range;

use lrrt::{Kind, Lexer, Parser, Token};

use super::Language;
use super::draft::Draft;
use crate::read::model::TokenId;

/// How far past a token the lexer may look when a space is decided. The whole text is checked afterwards.
const WINDOW: usize = 256;

/// Keeps a text for as long as a lexer that has read it.
type Store = OnceCell<Vec<u8>>;

/// The lexer and the parser between two tokens.
struct Place<'a> {
    language: &'a Language,
    lexer: Lexer<'a>,
    follower: Parser<'a>,
}

/// `draft`'s text must be just its pieces, in order.
pub(super) fn join(language: &Language, parser: &Parser<'_>, draft: &Draft) -> Result<Vec<u8>, String> {
    let (mut joined, mut tokens) = (Vec::new(), Vec::new());
    let stores = vec![Store::new(); draft.pieces.len()];
    let mut place = Place { language, lexer: Lexer::new(parser.table(), ""), follower: parser.clone() };
    for (at, piece) in draft.pieces.iter().enumerate() {
        let (Some(range), start) = (piece.range(), joined.len()) else { continue };
        let starts_line = joined.last().is_none_or(|&byte| byte == b'\n');
        joined.extend(&draft.text[range.clone()]);
        let Some((kind, _)) = piece.token() else { continue };
        tokens.push((at, Token::new(kind, start..joined.len())));
        if !language.is_offside(kind) {
            let text = &draft.text[range.start..draft.text.len().min(range.end + WINDOW)];
            joined.extend(place.pass(kind, text, range.len(), starts_line, &stores[at]));
        }
        // The brackets were placed by the same parser, so this fits.
        let _ = place.follower.push(Token::new(kind, 0..0), &mut ());
    }
    let (mut lexer, mut follower) = (Lexer::new(parser.table(), &joined), parser.clone());
    let mut next = |follower: &Parser<'_>| {
        let lexed = std::iter::from_fn(|| lexer.next_with(|soft| follower.expects(soft)));
        lexed.map(Result::ok).find(|token| !token.is_some_and(|token| parser.table().is_trivia(token.kind)))
    };
    for (at, token) in tokens {
        let is_intended = |found: &Token| {
            language.is_read_as(found.kind, token.kind)
                && (found.span() == token.span() || language.is_offside(token.kind))
        };
        let Some(found) = next(&follower).flatten().filter(is_intended) else {
            let parts = if language.is_offside(token.kind) { "lines and blocks" } else { "tokens" };
            return Err(format!("near `{}`, the text would not split into the intended {parts}", draft.excerpt(at)));
        };
        let _ = follower.push(found, &mut ());
    }
    match next(&follower) {
        None => Ok(joined),
        Some(_) => Err("the end of the text would not split into the intended tokens".to_owned()),
    }
}

impl<'a> Place<'a> {
    /// Moves the lexer over the token that is the first `length` bytes of `text`, and gives what must follow it.
    fn pass(
        &mut self,
        kind: Kind,
        text: &'a [u8],
        length: usize,
        starts_line: bool,
        store: &'a Store,
    ) -> &'static [u8] {
        if let Some(lexer) = self.lex(kind, text, 0..length) {
            self.lexer = lexer;
            return b"";
        }
        // A lexer starts on a new line. In mid-line, a blank before the token keeps anchors from matching.
        let leads: &[&[u8]] = if starts_line { &[b""] } else { &[b"", b" "] };
        // A token that runs to the end of its line needs a line end.
        for space in [&b""[..], b" ", b"\n"] {
            for lead in leads {
                let probe = [lead, &text[..length], space, &text[length..]].concat();
                let span = lead.len()..lead.len() + length;
                if self.lex(kind, &probe, span.clone()).is_some()
                    && let Some(lexer) = self.lex(kind, store.get_or_init(|| probe), span)
                {
                    self.lexer = lexer;
                    return space;
                }
            }
        }
        // Its trailing context may be longer than the window.
        b""
    }

    /// The lexer after the token at `span`, if that is the intended one.
    fn lex<'b>(&self, kind: Kind, text: &'b [u8], span: Range<usize>) -> Option<Lexer<'b>>
    where
        'a: 'b,
    {
        let mut ahead = self.lexer.continuing(text);
        let mut lexed = std::iter::from_fn(|| ahead.next_with(|soft| self.follower.expects(soft))?.ok());
        let found = lexed.find(|found| found.end > span.start)?;
        (found.span() == span && self.language.is_read_as(found.kind, kind)).then_some(ahead)
    }
}

impl Language {
    /// Whether what the lexer calls `lexed` can be a `kind` in the tree, as a word of `%soft … %as` can be a name.
    fn is_read_as(&self, lexed: Kind, kind: Kind) -> bool {
        let words = self.grammar.model.stand_ins.get(&TokenId(kind.0));
        lexed == kind || words.is_some_and(|words| words.contains(&TokenId(lexed.0)))
    }
}
