//! Character classes, and the lookaheads of restrictions.

use super::{Parsed, Parser};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::Limit;
use crate::read::scannerless::{Byte, Bytes, Lookahead};

type Operation = fn(&Bytes, &Bytes) -> Bytes;

/// Loosest first.
const OPERATORS: [(&str, Operation); 3] =
    [("\\/", Bytes::union), ("/\\", Bytes::intersection), ("/", Bytes::difference)];

impl Parser<'_> {
    pub(super) fn class(&mut self) -> Parsed<Bytes> {
        let first = self.simple_class()?;
        self.class_operations(first, 0)
    }

    /// What the operators from `loosest` on make of `left`.
    pub(super) fn class_operations(&mut self, mut left: Bytes, loosest: usize) -> Parsed<Bytes> {
        while let Some(level) =
            OPERATORS.iter().position(|(mark, _)| self.is_at(mark)).filter(|&level| level >= loosest)
        {
            let (mark, operation) = OPERATORS[level];
            self.advance(mark.len());
            let right = self.simple_class()?;
            left = operation(&left, &self.class_operations(right, level + 1)?);
        }
        Ok(left)
    }

    fn simple_class(&mut self) -> Parsed<Bytes> {
        if self.eat("~") {
            let every: Bytes = (0..Byte::END.0).map(Byte).collect();
            return Ok(every.difference(&self.nested(Self::simple_class)?));
        }
        if self.eat("(") {
            let class = self.nested(Self::class)?;
            return self.expect(")").map(|()| class);
        }
        if !self.eat("[") {
            return self.expected("a character class");
        }
        let mut bytes = Bytes::default();
        while !self.eat("]") {
            if self.eat("(") || self.eat(")") {
                continue;
            }
            let first = self.character()?;
            let last = if self.eat("-") { self.character()? } else { first };
            bytes.extend((first..=last.min(Byte::END.0)).map(Byte));
        }
        Ok(bytes)
    }

    fn character(&mut self) -> Parsed<u32> {
        let named = [("\\TOP", 255), ("\\EOF", Byte::END.0), ("\\BOT", 0), ("\\n", 10), ("\\t", 9), ("\\r", 13)];
        if let Some((_, value)) = named.into_iter().find(|(name, _)| self.eat(name)) {
            return Ok(value);
        }
        let start = self.at;
        let (value, length) = match self.rest().as_bytes() {
            [b'\\', b'0'..=b'9', ..] => {
                self.at += 1;
                let value = self.number()?;
                let error =
                    Diagnostic::error(self.since(start), "the input is bytes, so a character is at most `\\255`");
                // SDF's own tools number their labels from 257, and some grammars name that.
                return if value <= Byte::END.0 as usize + 1 { Ok(value as u32) } else { self.fail(error) };
            }
            &[b'\\', escaped, ..] if escaped.is_ascii_punctuation() || escaped == b' ' => (escaped, 2),
            &[plain, ..] if plain.is_ascii_graphic() && !b"\\-[]".contains(&plain) => (plain, 1),
            _ => return self.expected("a character, such as `a`, `\\+` or `\\200`, or `]`"),
        };
        self.advance(length);
        Ok(value.into())
    }

    pub(super) fn lookaheads(&mut self) -> Parsed<Vec<Lookahead>> {
        let mut all = self.lookahead_chain()?;
        while self.eat("|") {
            all.extend(self.lookahead_chain()?);
        }
        Ok(all)
    }

    fn lookahead_chain(&mut self) -> Parsed<Vec<Lookahead>> {
        let (start, mut chains) = (self.at, vec![Lookahead::new()]);
        loop {
            let next = if self.eat("[[") {
                self.nested(|parser| parser.listed("]]", Self::lookaheads))?.concat()
            } else if let Some(class) = self.attempt(Self::class) {
                vec![vec![class]]
            } else if self.eat("(") {
                let inner = self.nested(Self::lookaheads)?;
                self.expect(")").map(|()| inner)?
            } else {
                return self.expected("a character class");
            };
            let size = |chains: &[Lookahead]| chains.iter().map(Vec::len).sum::<usize>();
            if size(&chains) * next.len() + size(&next) * chains.len() > self.limits.expansion / 100 {
                let message =
                    format!("written out, this restriction is over {}", self.limits.exceeded(Limit::Expansion));
                return self.fail(Diagnostic::error(self.since(start), message));
            }
            chains = chains.iter().flat_map(|chain| next.iter().map(move |rest| [&chain[..], rest].concat())).collect();
            if !self.eat(".") {
                return Ok(chains);
            }
        }
    }
}
