//! Productions, their attributes, and priorities among them.

use super::{Failed, Parsed, Parser};
use crate::read::sdf::ast::{Associativity, Attribute, Declaration, Form, Group, Level, Production, Symbol};
use crate::read::sdf::show::quoted;

impl Parser<'_> {
    pub(super) fn production(&mut self) -> Parsed<Production> {
        let start = self.at;
        let mut labelled = self.attempt(Self::prefix_function).unwrap_or_default();
        while self.is_at_symbol() {
            labelled.push(self.labelled_symbol()?);
        }
        if !self.eat("->") {
            return self.expected("a symbol or `->`");
        }
        let ((labels, symbols), result) = (labelled.into_iter().unzip(), self.symbol()?);
        let span = self.since(start);
        // The next production may start with a separated list.
        let attributes = self.attempt(Self::attributes).unwrap_or_default();
        Ok(Production { symbols, labels, result, attributes, span })
    }

    /// `f(A, B)` is short for `"f" "(" A "," B ")"`.
    fn prefix_function(&mut self) -> Parsed<Vec<(Option<String>, Symbol)>> {
        let is_sort = self.rest().starts_with(|first: char| first.is_ascii_uppercase());
        let name = Symbol::new(Form::Literal(self.name()?), []);
        let arguments = if self.eat("(") { self.listed(")", Self::labelled_symbol)? } else { return Err(Failed) };
        // With one argument or none, that reads as a sort and a group too.
        if !self.is_at("->") || is_sort && arguments.len() < 2 {
            return Err(Failed);
        }
        let mut symbols = vec![(None, name), (None, Symbol::literal("("))];
        for (index, argument) in arguments.into_iter().enumerate() {
            symbols.extend((index > 0).then(|| (None, Symbol::literal(","))));
            symbols.push(argument);
        }
        symbols.push((None, Symbol::literal(")")));
        Ok(symbols)
    }

    fn attributes(&mut self) -> Parsed<Vec<Attribute>> {
        if self.eat("{") { self.listed("}", Self::attribute) } else { Err(Failed) }
    }

    fn associativity(&mut self) -> Option<Associativity> {
        Associativity::WORDS.into_iter().find(|(word, _)| self.eat_word(word)).map(|(_, associativity)| associativity)
    }

    fn attribute(&mut self) -> Parsed<Attribute> {
        let constructor = |parser: &mut Self| {
            let is_one = parser.eat_word("cons") && parser.eat("(");
            let name = if is_one { parser.name()? } else { return Err(Failed) };
            parser.expect(")").map(|()| Attribute::Constructor(String::from_utf8_lossy(&name).into_owned()))
        };
        if let Some(constructor) = self.attempt(constructor) {
            return Ok(constructor);
        }
        let term = self.term()?;
        let associativity = Associativity::WORDS.into_iter().find(|&(word, _)| word == term);
        Ok(match (&*term, associativity) {
            (_, Some((_, associativity))) => Attribute::Associativity(associativity),
            ("bracket", _) => Attribute::Bracket,
            ("reject", _) => Attribute::Reject,
            ("prefer", _) => Attribute::Prefer,
            ("avoid", _) => Attribute::Avoid,
            _ => Attribute::Term(term),
        })
    }

    /// An ATerm, without its layout.
    fn term(&mut self) -> Parsed<String> {
        let is_plain = |character: char| character.is_ascii_alphanumeric() || "-_+*./".contains(character);
        let plain = &self.rest()[..self.rest().find(|character| !is_plain(character)).unwrap_or(self.rest().len())];
        let mut text = match plain {
            "" if self.is_at("\"") => quoted(&self.quoted('"')?, '"'),
            "" if ["(", "[", "<"].iter().any(|opener| self.is_at(opener)) => String::new(),
            "" => return self.expected("an attribute"),
            _ => {
                self.advance(plain.len());
                plain.to_owned()
            }
        };
        for [opener, closer] in [["[", "]"], ["<", ">"], ["(", ")"], ["{", "}"]] {
            if self.eat(opener) {
                text +=
                    &format!("{opener}{}{closer}", self.nested(|parser| parser.listed(closer, Self::term))?.join(","));
            }
        }
        Ok(text)
    }

    pub(super) fn priority(&mut self, level: Level) -> Parsed<Declaration> {
        let first = self.group()?;
        if let Some(associativity) = self.associativity() {
            return Ok(Declaration::Associativity(level, associativity, [first, self.group()?]));
        }
        let mut chain = vec![first];
        while self.eat(">") {
            chain.push(self.group()?);
        }
        Ok(Declaration::Chain(level, chain))
    }

    fn group(&mut self) -> Parsed<Group> {
        let mut group = Group { productions: Vec::new(), associativity: None, arguments: None, is_transitive: true };
        if let Some(production) = self.attempt(Self::production) {
            group.productions.push(production);
        } else {
            self.expect("{")?;
            group.associativity =
                self.attempt(|parser| parser.associativity().filter(|_| parser.eat(":")).ok_or(Failed));
            while !self.eat("}") {
                group.productions.push(self.production()?);
            }
        }
        loop {
            if self.eat(".") {
                group.is_transitive = false;
            } else if self.eat("<") {
                group.arguments = Some(self.listed(">", Self::number)?);
            } else {
                return Ok(group);
            }
        }
    }
}
