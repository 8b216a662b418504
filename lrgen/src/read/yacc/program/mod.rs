//! All that a yacc file says beside its grammar: its C code, the types of its values, and how its parser is called.

mod actions;
mod references;
pub(crate) mod settings;

pub(crate) use references::{Access, Code, Reference, Slot};

use super::symbols::{self, Terms};
use super::tokens::Lexeme;
use super::written::{Directive, Mention, Written};
use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Span, has_errors};
use crate::base::ids::IdVec;
use crate::read::Notation;
use crate::read::model::{Model, RuleId, Term, TokenId};
use settings::{Settings, ValueType};

/// Every program has these two after the end of the input, as in Bison.
pub(crate) const ERROR_TOKEN: TokenId = TokenId(1);
pub(crate) const UNDEFINED_TOKEN: TokenId = TokenId(2);
/// The number that POSIX gives to `error`. Named tokens come after it.
const ERROR_NUMBER: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    Token(TokenId),
    Rule(RuleId),
}

/// Where in the output a block of code goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Top,
    BeforeUnion,
    Requires,
    Union,
    Provides,
    AfterUnion,
    BeforeParser,
    Epilogue,
}

pub(crate) struct Program {
    pub(crate) settings: Settings,
    /// Without their braces.
    pub(crate) blocks: Vec<(Place, Span)>,
    /// What the lexer returns for each token.
    pub(crate) numbers: IdVec<TokenId, u32>,
    pub(crate) types: OrderedMap<Named, String>,
    /// By the `order` of their alternatives.
    pub(crate) actions: OrderedMap<usize, Code>,
    pub(crate) initial_action: Option<Code>,
    pub(crate) destructors: Vec<(Named, Code)>,
    pub(crate) printers: Vec<(Named, Code)>,
}

struct Reader<'a> {
    text: &'a str,
    written: &'a Written,
    terms: &'a Terms<'a>,
    model: &'a Model,
    settings: Settings,
    types: OrderedMap<Named, String>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// `given` are settings from the command line, which win over the file's. There is a program unless there is an error.
pub(crate) fn read(
    file: FileId,
    source: &SourceFile,
    given: &[(String, String)],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Model, Program)> {
    let (text, origin) = (&*source.text, Span::new(file, 0..0));
    let mut written = super::parse(file, source, Notation::Yacc, diagnostics);
    let built_in =
        ["error", "YYUNDEF"].map(|name| (Mention { name: name.to_owned(), span: origin, label: None }, None, None));
    written.tokens.splice(0..0, built_in);
    let (model, terms) = symbols::resolve(&written, text, origin, diagnostics);
    let settings = settings::read(&written, text, given, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    let types = OrderedMap::default();
    let program =
        Reader { text, written: &written, terms: &terms, model: &model, settings, types, diagnostics }.program();
    (!has_errors(diagnostics)).then_some((model, program))
}

/// `span` without `width` bytes at each end.
fn inside(span: Span, width: usize) -> Span {
    Span { start: span.start + width, end: span.end - width, ..span }
}

impl<'a> Reader<'a> {
    fn program(mut self) -> Program {
        self.declare_types();
        let (blocks, numbers) = (self.blocks(), self.numbers());
        let (actions, used_mid_rules) = self.actions();
        let initial = self.directives("initial-action").last().and_then(|directive| self.code_of(directive));
        let initial_action = initial.map(|code| self.lone_code(code, None));
        let [destructors, printers] = ["destructor", "printer"].map(|name| self.symbol_code(name, &used_mid_rules));
        Program {
            settings: self.settings,
            blocks,
            numbers,
            types: self.types,
            actions,
            initial_action,
            destructors,
            printers,
        }
    }

    fn directives(&self, name: &'a str) -> impl Iterator<Item = &'a Directive> + use<'a> {
        self.written.directives.iter().filter(move |directive| directive.name == name)
    }

    fn code_of(&mut self, directive: &Directive) -> Option<Span> {
        let code = directive.arguments.iter().find(|argument| argument.lexeme == Lexeme::Code);
        if code.is_none() {
            self.diagnostics
                .push(Diagnostic::error(directive.span, format!("`%{}` needs code in braces", directive.name)));
        }
        code.map(|code| code.span)
    }

    /// What is between the brackets of a tag or a label.
    fn bracketed(&self, span: Span) -> &'a str {
        self.text[inside(span, 1).range()].trim()
    }

    fn named(&self, name: &str) -> Option<Named> {
        match self.terms.get(if name == "YYerror" { "error" } else { name })? {
            Term::Token(token) => Some(Named::Token(*token)),
            Term::Rule(rule) => Some(Named::Rule(*rule)),
            _ => None,
        }
    }

    fn declare_types(&mut self) {
        for (symbol, tag) in &self.written.types {
            let (Some(named), tag) = (self.named(&symbol.name), self.bracketed(*tag)) else { continue };
            if let Some(earlier) = self.types.insert(named, tag.to_owned()).filter(|earlier| earlier != tag) {
                let message = format!("`{}` has two types, <{earlier}> and <{tag}>", symbol.name);
                self.diagnostics.push(Diagnostic::error(symbol.span, message));
            }
        }
    }

    /// Whether every value that is used must have a type.
    fn is_typed(&self) -> bool {
        !self.written.types.is_empty() || matches!(self.settings.value_type, ValueType::Union | ValueType::OfTypes)
    }

    fn blocks(&mut self) -> Vec<(Place, Span)> {
        let union_start = self.directives("union").next().map_or(usize::MAX, |directive| directive.span.start);
        let place = |span: &Span| if span.start < union_start { Place::BeforeUnion } else { Place::AfterUnion };
        let mut blocks: Vec<_> = self.written.prologues.iter().map(|span| (place(span), inside(*span, 2))).collect();
        for directive in self.directives("union") {
            blocks.extend(self.code_of(directive).map(|code| (Place::Union, inside(code, 1))));
        }
        for directive in self.directives("code") {
            let qualifier = directive.arguments.first().filter(|first| first.lexeme == Lexeme::Name);
            let place = match qualifier.map(|name| (&self.text[name.span.range()], name.span)) {
                None => Place::BeforeParser,
                Some(("top", _)) => Place::Top,
                Some(("requires", _)) => Place::Requires,
                Some(("provides", _)) => Place::Provides,
                Some((other, span)) => {
                    let error = Diagnostic::error(span, format!("a parser in C has no place for `%code {other}`"));
                    self.diagnostics.push(error.suggest(other, ["top", "requires", "provides"]));
                    continue;
                }
            };
            blocks.extend(self.code_of(directive).map(|code| (place, inside(code, 1))));
        }
        blocks.extend(self.written.epilogue.map(|span| (Place::Epilogue, span)));
        blocks
    }

    fn numbers(&mut self) -> IdVec<TokenId, u32> {
        let mut numbers = self.model.tokens.map(|_| None);
        numbers[TokenId::END] = Some(0);
        let mut owners = OrderedMap::from_iter([(0, TokenId::END)]);
        for (mention, number) in super::numbers::numbered(self.written) {
            let Some(Named::Token(token)) = self.named(&mention.name) else { continue };
            let number = u32::try_from(number).ok().filter(|&number| number < 1 << 30);
            let fault = match number {
                _ if self.settings.has_raw_tokens && token != TokenId::END => {
                    "with `api.token.raw`, a token has no number or character"
                }
                None => "this token's number is too large",
                Some(number) if *numbers[token].get_or_insert(number) != number => "a token must have one number",
                Some(number) if *owners.entry(number).or_insert(token) != token => {
                    "the lexer could not tell this token from another"
                }
                Some(_) => continue,
            };
            self.diagnostics.push(Diagnostic::error(mention.span, fault));
        }
        if self.settings.has_raw_tokens {
            return numbers.ids().map(|token| token.0).collect();
        }
        if !owners.contains_key(&ERROR_NUMBER) {
            numbers[ERROR_TOKEN].get_or_insert(ERROR_NUMBER);
        }
        let mut last = owners.keys().copied().fold(ERROR_NUMBER, u32::max);
        numbers.map(|number| {
            last += u32::from(number.is_none());
            number.unwrap_or(last)
        })
    }
}

/// The member that holds a symbol's value, if tags are types.
pub(crate) fn member_name(model: &Model, settings: &Settings, symbol: Named) -> String {
    let (name, fallback) = match symbol {
        Named::Token(token) => {
            (format!("{}{}", settings.token_prefix, model.tokens[token].name), format!("yytoken_{}", token.0))
        }
        Named::Rule(rule) => (model.rules[rule].name.clone(), format!("yyrule_{}", rule.0)),
    };
    if is_c_name(&name) { name } else { fallback }
}

pub(crate) fn is_c_name(name: &str) -> bool {
    let is_part = |character: char| character.is_ascii_alphanumeric() || character == '_';
    name.chars().all(is_part) && name.starts_with(|first: char| !first.is_ascii_digit())
}
