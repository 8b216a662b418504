//! Rules, their alternatives and the items in them.

use super::ast::{Alternative, Extension, Item, Name, Placement, Rule, Term};
use super::tokens::Lexeme;
use super::{Parsed, Parser};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::limits::Limit;
use crate::read::model::{Associativity, Filter, Group};
use crate::read::types::Type;

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed<Rule> {
        let (name, mut parameters) = (self.name()?, Vec::new());
        if self.eat("[") {
            parameters.push(self.name()?);
            while self.eat(",") {
                parameters.push(self.name()?);
            }
            self.expect("]")?;
        }
        if !self.is_at(0, ":") {
            return self.expected("`:` for a rule or `=` for a token");
        }
        self.body(name, parameters)
    }

    pub(super) fn extension(&mut self) -> Parsed<Extension> {
        let name = self.name()?;
        let words = [("%tighter", Placement::Tighter), ("%beside", Placement::Beside), ("%looser", Placement::Looser)];
        let place = match words.into_iter().find(|(word, _)| self.eat(word)) {
            Some((_, placement)) => Some((placement, self.symbol()?)),
            None => None,
        };
        if !self.is_at(0, ":") {
            return self.expected("`:`, `%tighter`, `%beside` or `%looser`");
        }
        Ok(Extension { rule: self.body(name, Vec::new())?, place })
    }

    /// From the `:` on.
    fn body(&mut self, name: Name, parameters: Vec<Name>) -> Parsed<Rule> {
        let mut rule = Rule { name, parameters, should_be_used: true, groups: Vec::new(), alternatives: Vec::new() };
        loop {
            let span = self.advance();
            rule.groups.push(Group { associativity: self.associativity(), span });
            loop {
                rule.alternatives.push(self.alternative(rule.groups.len() - 1)?);
                if !self.eat("|") {
                    break;
                }
                if self.associativity() != Associativity::Unstated {
                    let error = Diagnostic::error(self.previous_span(), "an associativity must open its group");
                    return self.fail(error.help("write `>` for `|` to start a looser group"));
                }
            }
            if !self.is_at(0, ">") {
                return Ok(rule);
            }
        }
    }

    fn associativity(&mut self) -> Associativity {
        let words =
            [("%left", Associativity::Left), ("%right", Associativity::Right), ("%nonassoc", Associativity::Neither)];
        words
            .into_iter()
            .find(|(word, _)| self.eat(word))
            .map_or(Associativity::Unstated, |(_, associativity)| associativity)
    }

    fn alternative(&mut self, group: usize) -> Parsed<Alternative> {
        let start = self.span();
        self.has_double_bang = false;
        let items = self.sequence()?;
        let span = start.to(self.previous_span());
        let mut alternative = Alternative {
            items,
            span,
            group,
            label: None,
            bracket: None,
            filter: None,
            result: None,
            not_before: Vec::new(),
            may_remove_inputs: false,
        };
        loop {
            if self.eat("!") {
                self.restriction(&mut alternative.not_before)?;
            } else if alternative.label.is_none() && alternative.result.is_none() && self.eat("->") {
                alternative.label = if self.is_at(0, "<") { None } else { Some(self.name()?) };
                alternative.result = self.type_suffix()?;
            } else if alternative.bracket.is_none() && self.eat("%bracket") {
                alternative.bracket = Some(self.previous_span());
            } else if let Some((_, filter)) = Filter::DIRECTIVES.into_iter().find(|(word, _)| self.eat(word)) {
                if alternative.filter.replace(filter).is_some() {
                    let message = "an alternative takes only one of `%prefer`, `%avoid` and `%reject`";
                    return self.fail(Diagnostic::error(self.previous_span(), message));
                }
            } else {
                return Ok(Alternative { may_remove_inputs: self.has_double_bang, ..alternative });
            }
        }
    }

    fn restriction(&mut self, tokens: &mut Vec<Item>) -> Parsed<()> {
        self.has_double_bang |= self.eat("!");
        let is_group = self.eat("(");
        tokens.push(self.symbol()?);
        while is_group && !self.eat(")") {
            self.expect("|")?;
            tokens.push(self.symbol()?);
        }
        Ok(())
    }

    fn sequence(&mut self) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        if self.eat("%empty") {
            return Ok(items);
        }
        while self.is_at(0, "(") || self.is_at(0, "{") || self.is_at_symbol() {
            items.push(self.item()?);
        }
        if matches!(self.peek(), Lexeme::Regex(_)) {
            let error = Diagnostic::error(self.span(), "a pattern cannot stand in a rule");
            return self.fail(error.help("name it, as in `NAME = /…/;`, and use the name"));
        }
        if items.is_empty() { self.expected("a symbol or `%empty`") } else { Ok(items) }
    }

    fn is_at_symbol(&self) -> bool {
        matches!(self.peek(), Lexeme::Name | Lexeme::Literal(_)) && !self.is_at_next_definition()
    }

    fn item(&mut self) -> Parsed<Item> {
        let outer_depth = self.depth;
        self.descend()?;
        let mut field = None;
        if matches!(self.peek(), Lexeme::Name) && self.is_at(1, ":") {
            field = Some(self.name()?.text);
            self.advance();
        }
        let mut item = self.primary()?;
        if self.is_at(0, "<") && !matches!(item.term, Term::Name(_) | Term::Literal(_) | Term::Application(..)) {
            let error = Diagnostic::error(self.span(), "only a rule or a token takes a type");
            return self.fail(error.help("put it on the symbols inside, as in `{e<a> \",\"}*`"));
        }
        item.written_type = self.type_suffix()?;
        while let Some(suffix) = ["?", "*", "+"].into_iter().find(|suffix| self.eat(suffix)) {
            self.descend()?;
            let (start, element) = (item.span, Box::new(item));
            item = self.finish_item(
                start,
                match suffix {
                    "?" => Term::Optional(element),
                    _ => Term::List { element, separator: None, may_be_empty: suffix == "*" },
                },
            );
        }
        self.depth = outer_depth;
        Ok(Item { field, ..item })
    }

    fn type_suffix(&mut self) -> Parsed<Option<Type>> {
        if !self.eat("<") {
            return Ok(None);
        }
        let written = self.written_type()?;
        self.expect(">").map(|_| Some(written))
    }

    pub(super) fn written_type(&mut self) -> Parsed<Type> {
        self.descend()?;
        let name = self.name()?;
        let mut written = Type::named(&name.text);
        while self.eat(if written.arguments.is_empty() { "<" } else { "," }) {
            written.arguments.push(self.written_type()?);
        }
        if !written.arguments.is_empty() {
            self.expect(">")?;
        }
        if written.is_variable() && !written.arguments.is_empty() {
            let error =
                Diagnostic::error(name.span, format!("`{}` is a variable, so it takes no arguments", name.text));
            return self.fail(error.help("the name of a type starts with a capital letter"));
        }
        self.depth -= 1;
        Ok(written)
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > self.limits.safe_nesting() {
            return self.fail(Diagnostic::error(
                self.span(),
                format!("this is over {}", self.limits.exceeded(Limit::Nesting)),
            ));
        }
        Ok(())
    }

    fn finish_item(&self, start: Span, term: Term) -> Item {
        Item { field: None, term, written_type: None, span: start.to(self.previous_span()) }
    }

    fn primary(&mut self) -> Parsed<Item> {
        let start = self.span();
        let term = if self.eat("(") {
            let sequences = self.choice()?;
            self.expect(")")?;
            Term::Choice(sequences)
        } else if self.eat("{") {
            self.separated_list()?
        } else if matches!(self.peek(), Lexeme::Name) && self.is_at(1, "[") {
            self.application()?
        } else {
            return self.symbol();
        };
        Ok(self.finish_item(start, term))
    }

    fn choice(&mut self) -> Parsed<Vec<Vec<Item>>> {
        let mut sequences = vec![self.branch()?];
        while self.eat("|") {
            sequences.push(self.branch()?);
        }
        Ok(sequences)
    }

    fn branch(&mut self) -> Parsed<Vec<Item>> {
        let mut items = if self.is_at(0, "!") { Vec::new() } else { self.sequence()? };
        let (start, mut tokens) = (self.span(), Vec::new());
        while self.eat("!") {
            self.restriction(&mut tokens)?;
        }
        if tokens.is_empty() {
            return Ok(items);
        }
        items.push(self.finish_item(start, Term::Restriction(tokens)));
        if self.is_at(0, "(") || self.is_at_symbol() {
            let error = Diagnostic::error(self.span(), "a restriction must end its alternative");
            return self.fail(error.help("put what it restricts in a group of its own, as in `(a !b) c`"));
        }
        Ok(items)
    }

    fn application(&mut self) -> Parsed<Term> {
        let (name, mut arguments) = (self.name()?, Vec::new());
        while arguments.is_empty() || self.is_at(0, ",") {
            self.advance();
            let (start, mut sequences) = (self.span(), self.choice()?);
            let is_one_item = sequences.len() == 1
                && matches!(&sequences[0][..], [only] if !matches!(only.term, Term::Restriction(_)));
            arguments.push(if is_one_item {
                sequences.remove(0).remove(0)
            } else {
                self.finish_item(start, Term::Choice(sequences))
            });
        }
        self.expect("]")?;
        Ok(Term::Application(name, arguments))
    }

    fn separated_list(&mut self) -> Parsed<Term> {
        let element = Box::new(self.item()?);
        if self.is_at(0, "}") {
            return self.expected("a separator, as in `{x \",\"}*`");
        }
        let separator = Some(Box::new(self.item()?));
        self.expect("}")?;
        let may_be_empty = self.eat("*");
        if !may_be_empty && !self.eat("+") {
            return self.expected("`*` or `+` after a separated list");
        }
        Ok(Term::List { element, separator, may_be_empty })
    }

    pub(super) fn symbol(&mut self) -> Parsed<Item> {
        let start = self.span();
        let term = match self.peek().clone() {
            Lexeme::Name => Term::Name(self.name()?),
            Lexeme::Literal(literal) => {
                self.advance();
                Term::Literal(literal)
            }
            _ => return self.expected("a name or a literal"),
        };
        Ok(self.finish_item(start, term))
    }
}
