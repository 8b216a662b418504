//! Symbols.

use super::{Parsed, Parser};
use crate::read::sdf::ast::{Form, START, Symbol};

const LEVELS: [(&str, Form); 3] = [("-CF", Form::ContextFree), ("-LEX", Form::Lexical), ("-VAR", Form::Variable)];

impl Parser<'_> {
    pub(super) fn is_at_symbol(&self) -> bool {
        let starts_one = |first: char| first.is_ascii_alphabetic() || "\"'[~({<`".contains(first);
        self.rest().starts_with(starts_one) && !self.is_at_section_end()
    }

    pub(super) fn symbols(&mut self) -> Parsed<Vec<Symbol>> {
        let mut symbols = Vec::new();
        while self.is_at_symbol() {
            symbols.push(self.symbol()?);
        }
        Ok(symbols)
    }

    pub(super) fn symbol(&mut self) -> Parsed<Symbol> {
        self.labelled_symbol().map(|(_, symbol)| symbol)
    }

    pub(super) fn labelled_symbol(&mut self) -> Parsed<(Option<String>, Symbol)> {
        let label = self.attempt(|parser| {
            let name = parser.name()?;
            if parser.eat(":") { Ok(String::from_utf8_lossy(&name).into_owned()) } else { Err(super::Failed) }
        });
        let symbol = self.nested(|parser| {
            let first = parser.repeated()?;
            Ok(if parser.eat("|") { Symbol::new(Form::Choice, [first, parser.symbol()?]) } else { first })
        })?;
        Ok((label, symbol))
    }

    /// That of a label or a function: a word, or a literal.
    pub(super) fn name(&mut self) -> Parsed<Vec<u8>> {
        match self.word() {
            "" if self.is_at("\"") => self.quoted('"'),
            "" => Err(super::Failed),
            word => {
                self.advance(word.len());
                Ok(word.into())
            }
        }
    }

    fn repeated(&mut self) -> Parsed<Symbol> {
        let mut symbol = self.primary()?;
        while let Some((_, form)) =
            [("?", Form::Optional), ("*", Form::Star), ("+", Form::Plus)].into_iter().find(|(mark, _)| self.eat(mark))
        {
            self.deepen()?;
            symbol = Symbol::new(form, [symbol]);
        }
        Ok(symbol)
    }

    fn primary(&mut self) -> Parsed<Symbol> {
        let leaf = |form| Symbol::new(form, []);
        match self.rest().chars().next() {
            Some('"') => self.quoted('"').map(Form::Literal).map(leaf),
            Some('\'') => self.quoted('\'').map(Form::CaselessLiteral).map(leaf),
            Some('[' | '~') => self.class().map(Form::Class).map(leaf),
            Some('A'..='Z') => self.sort(),
            _ if self.eat(START) || self.eat("<Start>") => Ok(Symbol::sort(START)),
            _ if self.eat("(") => self.bracketed(),
            _ if self.eat("{") => self.separated_list(),
            _ if self.eat("<") => self.angled(),
            _ if self.eat("`") => self
                .attempt(Self::symbol)
                .filter(|_| self.eat("`"))
                .map_or_else(|| self.expected("a symbol and a backquote"), Ok),
            _ => self.expected("a symbol"),
        }
    }

    fn sort(&mut self) -> Parsed<Symbol> {
        let word = self.word();
        let closes = self.rest()[word.len()..].trim_start().starts_with('>');
        let name = LEVELS.iter().filter(|_| closes).find_map(|(suffix, _)| word.strip_suffix(suffix)).unwrap_or(word);
        self.advance(name.len());
        let parameters = if self.eat("[[") { self.listed("]]", Self::symbol)? } else { Vec::new() };
        Ok(if name == "LAYOUT" {
            Symbol::new(Form::Layout, [])
        } else {
            Symbol::new(Form::Sort(name.to_owned()), parameters)
        })
    }

    fn bracketed(&mut self) -> Parsed<Symbol> {
        let (mut parts, mut form) = (self.symbols()?, Form::Sequence);
        if let Some((_, arrow)) =
            [("=>", Form::Function), ("->", Form::Strategy)].into_iter().find(|(mark, _)| self.eat(mark))
        {
            parts.push(self.symbol()?);
            form = arrow;
        }
        self.expect(")")?;
        match (&form, &mut parts[..]) {
            (Form::Sequence, [Symbol { form: Form::Class(bytes), .. }]) => {
                Ok(Symbol::new(Form::Class(self.class_operations(std::mem::take(bytes), 0)?), []))
            }
            (Form::Sequence, [_]) => Ok(parts.remove(0)),
            _ => Ok(Symbol::new(form, parts)),
        }
    }

    fn separated_list(&mut self) -> Parsed<Symbol> {
        let parts = [self.symbol()?, self.symbol()?];
        self.expect("}")?;
        match [("*", Form::Star), ("+", Form::Plus)].into_iter().find(|(mark, _)| self.eat(mark)) {
            Some((_, form)) => Ok(Symbol::new(form, parts)),
            None => self.expected("`*` or `+` after a separated list"),
        }
    }

    fn angled(&mut self) -> Parsed<Symbol> {
        let first = self.symbol()?;
        if let Some((_, form)) = LEVELS.into_iter().find(|(suffix, _)| self.eat(suffix)) {
            self.expect(">")?;
            let is_same_everywhere = matches!(first.form, Form::Literal(_) | Form::CaselessLiteral(_) | Form::Class(_));
            return Ok(if is_same_everywhere && form != Form::Variable { first } else { Symbol::new(form, [first]) });
        }
        if !self.eat(",") {
            return self.expected("`,`, `-CF`, `-LEX` or `-VAR`");
        }
        Ok(Symbol::new(Form::Tuple, [vec![first], self.listed(">", Self::symbol)?].concat()))
    }
}
