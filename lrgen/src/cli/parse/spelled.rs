//! `--tokens`: an input made of token names.

use lrrt::{Kind, Table, Token};

use crate::base::OrderedMap;
use crate::base::text::closest;

/// No table has this kind, so the parser refuses it and says what it expected.
pub(super) const UNKNOWN: Kind = Kind(u32::MAX);

pub(crate) struct Spellings<'t>(OrderedMap<&'t str, Kind>);

impl<'t> Spellings<'t> {
    pub(super) fn new(table: &Table<'t>) -> Self {
        let terminals = || table.kinds().skip(1).filter(|&kind| table.is_token(kind) && !table.is_trivia(kind));
        let mut spellings = OrderedMap::default();
        for (spelling, kind) in terminals()
            .map(|kind| (table.name(kind), kind))
            .chain(terminals().map(|kind| (table.display_name(kind), kind)))
        {
            spellings.entry(spelling).or_insert(kind);
        }
        Spellings(spellings)
    }

    pub(super) fn split<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = Token> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = end + text[end..].iter().position(|byte| !byte.is_ascii_whitespace())?;
            end = start + quoted_length(&text[start..]).unwrap_or(0);
            end += text[end..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
            let kind = std::str::from_utf8(&text[start..end]).ok().and_then(|spelling| self.kind(spelling));
            Some(Token::new(kind.unwrap_or(UNKNOWN), start..end))
        })
    }

    fn kind(&self, spelling: &str) -> Option<Kind> {
        let hole = || {
            let (_, symbol) = spelling.strip_prefix('$')?.split_once(':')?;
            let is_sentential = || self.0.keys().any(|known| known.starts_with("$:"));
            self.0.get(&*format!("$:{symbol}")).or_else(|| self.0.get(symbol).filter(|_| is_sentential()))
        };
        self.0.get(spelling).or_else(hole).copied()
    }

    pub(super) fn suggestion(&self, spelling: &str) -> Option<&'t str> {
        let quoted = [format!("\"{spelling}\""), format!("'{spelling}'"), format!("\"{spelling}\"i")];
        let same = quoted.iter().find_map(|quoted| self.0.get_key_value(&**quoted)).map(|(&known, _)| known);
        same.or_else(|| closest(spelling, self.0.keys().copied()))
    }
}

/// The length of the quoted text that `text` starts with, if it closes on its line.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let quote = *text.first().filter(|first| matches!(first, b'"' | b'\''))?;
    let mut at = 1;
    loop {
        match *text.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}
