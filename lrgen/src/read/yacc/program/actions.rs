//! Says what each reference in an action, a destructor or a printer stands for, and of which type.

use super::references::{self, Access, Code, Reference, Slot, Spelled, Target};
use super::settings::ValueType;
use super::{Named, Reader, UNDEFINED_TOKEN, member_name};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::text::count;
use crate::base::{OrderedMap, OrderedSet};
use crate::read::model::TokenId;
use crate::read::yacc::tokens::Lexeme;
use crate::read::yacc::written::{Mention, WrittenRule};

/// Far enough below its rule for any real action.
const LOWEST_NUMBER: i64 = -1_000_000;

/// What an action can see.
struct Scope<'a> {
    result: &'a Mention,
    before: &'a [Mention],
    /// The rule that it is in.
    whole: &'a WrittenRule,
}

impl<'a> Reader<'a> {
    /// Also gives the mid-rule actions whose values are used.
    pub(super) fn actions(&mut self) -> (OrderedMap<usize, Code>, OrderedSet<Named>) {
        let (mut actions, mut used, rules) = (OrderedMap::default(), OrderedSet::default(), &self.written.rules);
        for (order, whole) in rules.iter().enumerate().filter(|(_, rule)| !rule.lhs.is_mid_rule_action()) {
            let inner: Vec<usize> =
                (0..whole.rhs.len()).filter(|&index| whole.rhs[index].is_mid_rule_action()).collect();
            for (own, length) in (order - inner.len()..).zip(inner.iter().copied().chain([whole.rhs.len()])) {
                let scope = Scope { result: &rules[own].lhs, before: &whole.rhs[..length], whole };
                match rules[own].action {
                    Some(action) => drop(actions.insert(own, self.action(action.code, &scope, &mut used))),
                    None => self.check_default_action(whole),
                }
            }
        }
        (actions, used)
    }

    fn type_of(&self, symbol: &Mention) -> Option<&str> {
        self.types.get(&self.named(&symbol.name)?).map(String::as_str)
    }

    fn check_default_action(&mut self, rule: &WrittenRule) {
        let Some(wanted) = self.type_of(&rule.lhs) else { return };
        let given = match rule.rhs.first().map(|first| self.type_of(first)) {
            Some(Some(given)) if given == wanted => return,
            Some(Some(given)) => format!("the value of its first symbol, which is <{given}>"),
            Some(None) => "the value of its first symbol, which has no type".to_owned(),
            None => "no value".to_owned(),
        };
        let message = format!("`{}` is <{wanted}>, but with no action it gets {given}", rule.lhs.name);
        self.diagnostics.push(Diagnostic::warning(rule.span, message));
    }

    fn action(&mut self, code: Span, scope: &Scope<'a>, used: &mut OrderedSet<Named>) -> Code {
        self.code(code, &mut |reader, spelled, target| {
            let (slot, symbol) = reader.find(target, spelled.span, scope)?;
            if spelled.is_location {
                return Ok(Reference::Location(slot));
            }
            let named = symbol.and_then(|symbol| reader.named(&symbol.name));
            used.extend(named);
            match reader.access(spelled.tag, named) {
                Access::Whole if spelled.tag.is_none() && reader.is_typed() => {
                    Err(reader.untyped(spelled.span, symbol))
                }
                access => Ok(Reference::Value(slot, access)),
            }
        })
    }

    /// Code that has only `$$` and `@$`, which are those of `symbol`.
    pub(super) fn lone_code(&mut self, code: Span, symbol: Option<Named>) -> Code {
        self.code(code, &mut |reader, spelled, target| match target {
            Target::Result if spelled.is_location => Ok(Reference::Location(Slot::Result)),
            Target::Result => Ok(Reference::Value(Slot::Result, reader.access(spelled.tag, symbol))),
            _ => Err(Diagnostic::error(spelled.span, "outside a rule, there are only `$$` and `@$`")),
        })
    }

    #[allow(clippy::type_complexity)]
    fn code(
        &mut self,
        span: Span,
        resolve: &mut dyn FnMut(&Self, &Spelled<'_>, Target<'_>) -> Result<Reference, Diagnostic>,
    ) -> Code {
        let mut references = Vec::new();
        for spelled in references::find(self.text, span) {
            let stray = || Diagnostic::warning(spelled.span, "this refers to nothing, and is copied as it is");
            match spelled.target.ok_or_else(stray).and_then(|target| resolve(self, &spelled, target)) {
                Ok(reference) => {
                    self.settings.has_locations |= spelled.is_location;
                    references.push((spelled.span, reference));
                }
                Err(diagnostic) => self.diagnostics.push(diagnostic),
            }
        }
        Code { span, references }
    }

    /// Where the value is, and the symbol that has it, unless it lies before the rule.
    fn find(
        &self,
        target: Target<'_>,
        span: Span,
        scope: &Scope<'a>,
    ) -> Result<(Slot, Option<&'a Mention>), Diagnostic> {
        let length = scope.before.len() as i64;
        let number = match target {
            Target::Result => None,
            Target::Number(number) => Some(number),
            Target::Name(name) => self.number_of(name, span, scope)?,
        };
        match number {
            None => Ok((Slot::Result, Some(scope.result))),
            Some(number @ LOWEST_NUMBER..) if number <= length => {
                Ok((Slot::Stack(number - length), usize::try_from(number - 1).ok().map(|index| &scope.before[index])))
            }
            Some(_) => {
                let (spelling, symbols) = (&self.text[span.range()], count(scope.before.len(), "symbol"));
                Err(Diagnostic::error(span, format!("there is no `{spelling}`: this action comes after {symbols}")))
            }
        }
    }

    /// What actions call a symbol. A label hides its own name.
    fn known_as(&self, symbol: &'a Mention) -> &'a str {
        symbol.label.map_or(&symbol.name, |label| self.bracketed(label))
    }

    /// The number of the symbol called `name`, or `None` for the result.
    fn number_of(&self, name: &str, span: Span, scope: &Scope<'a>) -> Result<Option<i64>, Diagnostic> {
        let visible = || [(None, scope.result)].into_iter().chain((1..).map(Some).zip(scope.before));
        let found: Vec<_> = visible().filter(|&(_, symbol)| self.known_as(symbol) == name).collect();
        if let [(number, _)] = found[..] {
            return Ok(number);
        }
        if !found.is_empty() {
            let error = Diagnostic::error(span, format!("this rule has more than one `{name}`"));
            let error = found.iter().fold(error, |error, (_, symbol)| error.label(symbol.span, "it could be this"));
            return Err(error.help(format!("give each a label, as in `{name}[left]`")));
        }
        let error = Diagnostic::error(span, format!("this action can see no `{name}`"));
        let mut all = [&scope.whole.lhs].into_iter().chain(&scope.whole.rhs);
        Err(match all.find(|symbol| symbol.name == name || self.known_as(symbol) == name) {
            Some(symbol) if self.known_as(symbol) != name => error.label(symbol.span, "its label hides its name"),
            Some(symbol) => error.label(symbol.span, "this has no value yet"),
            None => error.suggest(name, visible().map(|(_, symbol)| self.known_as(symbol))),
        })
    }

    fn access(&self, tag: Option<&str>, symbol: Option<Named>) -> Access {
        let declared = symbol.and_then(|symbol| Some((symbol, self.types.get(&symbol)?)));
        match (tag, declared, self.settings.value_type == ValueType::OfTypes) {
            (Some(""), ..) | (None, None, _) => Access::Whole,
            (Some(tag), _, true) => Access::Cast(tag.to_owned()),
            (Some(tag), _, false) => Access::Member(tag.to_owned()),
            (None, Some((symbol, _)), true) => Access::Member(member_name(self.model, &self.settings, symbol)),
            (None, Some((_, tag)), false) => Access::Member(tag.clone()),
        }
    }

    fn untyped(&self, span: Span, symbol: Option<&Mention>) -> Diagnostic {
        let spelling = &self.text[span.range()];
        let (error, tagged) =
            (Diagnostic::error(span, format!("`{spelling}` has no type")), format!("`$<type>{}`", &spelling[1..]));
        match symbol {
            Some(symbol) if !symbol.is_mid_rule_action() => error
                .label(symbol.span, "it is the value of this")
                .help(format!("declare it with `%type <type> {}`, or write {tagged}", symbol.name)),
            _ => error.help(format!("write {tagged}")),
        }
    }

    /// The code of `%destructor` or `%printer` for each symbol that has one: its own, its type's, or a default.
    pub(super) fn symbol_code(&mut self, name: &'a str, used: &OrderedSet<Named>) -> Vec<(Named, Code)> {
        let (mut by_symbol, mut by_tag) = (OrderedMap::default(), OrderedMap::default());
        for directive in self.directives(name) {
            let Some(code) = self.code_of(directive) else { continue };
            for argument in &directive.arguments {
                let spelling = match &argument.lexeme {
                    Lexeme::Character(name) | Lexeme::String(name) => name,
                    _ => &self.text[argument.span.range()],
                };
                let earlier = match (&argument.lexeme, self.named(spelling)) {
                    (Lexeme::Code, _) => None,
                    (Lexeme::Tag, _) => by_tag.insert(self.bracketed(argument.span), code),
                    (_, Some(symbol)) => by_symbol.insert(symbol, code),
                    (_, None) => {
                        self.diagnostics
                            .push(Diagnostic::warning(argument.span, format!("`{spelling}` is not in the grammar")));
                        None
                    }
                };
                let twice = |earlier| {
                    Diagnostic::error(argument.span, format!("`{spelling}` has a {name} already"))
                        .label(earlier, "this one")
                };
                self.diagnostics.extend(earlier.map(twice));
            }
        }
        let symbols = self.model.tokens.ids().map(Named::Token).chain(self.model.rules.ids().map(Named::Rule));
        let code_for = |symbol: Named| {
            let tag = self.types.get(&symbol).map(String::as_str);
            let default =
                by_tag.get(if tag.is_some() { "*" } else { "" }).filter(|_| self.takes_defaults(symbol, used));
            Some((symbol, *by_symbol.get(&symbol).or(tag.and_then(|tag| by_tag.get(tag))).or(default)?))
        };
        let chosen: Vec<(Named, Span)> = symbols.filter_map(code_for).collect();
        chosen.into_iter().map(|(symbol, code)| (symbol, self.lone_code(code, Some(symbol)))).collect()
    }

    /// `<*>` and `<>` are for the user's own symbols.
    fn takes_defaults(&self, symbol: Named, used: &OrderedSet<Named>) -> bool {
        match symbol {
            Named::Token(TokenId::END) => self.model.tokens[TokenId::END].name != lrrt::format::END_NAME,
            Named::Token(token) => token > UNDEFINED_TOKEN,
            Named::Rule(rule) => self.model.rules[rule].should_be_used || used.contains(&symbol),
        }
    }
}
