//! Reads POSIX yacc, Bison and ocamlyacc files. Their code is only noted, for [`program`] to read.

mod code;
mod numbers;
#[cfg(feature = "cli")]
pub(crate) mod program;
mod symbols;
mod tokens;
mod written;

#[cfg(feature = "cli")]
pub(crate) use tokens::character_value;
use tokens::{Lexeme, Spanned};
use written::{Action, Directive, Mention, Written, WrittenRule};

use super::Notation;
use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Span};
use crate::base::{OrderedMap, OrderedSet};
use crate::read::model::{Associativity, Model, Precedence};

struct Parser<'a> {
    text: &'a str,
    notation: Notation,
    /// Ends with `Lexeme::End`.
    tokens: Vec<Spanned>,
    at: usize,
    written: Written,
    levels: u32,
    mid_rule_actions: usize,
    warned: OrderedSet<String>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The note on a warning about what does no harm here.
const BISON_REFUSES: &str = "Bison refuses this";

/// Directives that do not affect the language.
const IGNORED: [&str; 31] = [
    "code",
    "debug",
    "define",
    "defines",
    "destructor",
    "error-verbose",
    "file-prefix",
    "fixed-output-files",
    "header",
    "ident",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "output",
    "param",
    "parse-param",
    "printer",
    "pure-parser",
    "require",
    "skeleton",
    "token-table",
    "type",
    "union",
    "verbose",
    "yacc",
    "raw",
    "no-parser",
    "token-prefix",
];

pub(crate) fn read(file: FileId, source: &SourceFile, notation: Notation, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let written = parse(file, source, notation, diagnostics);
    symbols::resolve(&written, &source.text, Span::new(file, 0..0), diagnostics).0
}

fn parse(file: FileId, source: &SourceFile, notation: Notation, diagnostics: &mut Vec<Diagnostic>) -> Written {
    let (tokens, prologues) = tokens::split(file, source, notation, diagnostics);
    let epilogue = tokens.last().map(|end| Span::new(file, end.span.end..source.text.len()));
    let (written, warned) = (Written { prologues, epilogue, ..Written::default() }, OrderedSet::default());
    let mut parser = Parser {
        text: &source.text,
        notation,
        tokens,
        at: 0,
        written,
        levels: 0,
        mid_rule_actions: 0,
        warned,
        diagnostics,
    };
    parser.file();
    numbers::check(&parser.written, parser.diagnostics);
    parser.written
}

impl Parser<'_> {
    fn peek(&self) -> &Lexeme {
        &self.tokens[self.at].lexeme
    }

    fn advance(&mut self) -> Span {
        let span = self.tokens[self.at].span;
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    fn eat(&mut self, lexeme: &Lexeme) -> bool {
        let found = self.peek() == lexeme;
        if found {
            self.advance();
        }
        found
    }

    fn is_at_rule(&self) -> bool {
        *self.peek() == Lexeme::Name && self.tokens[self.at + 1].lexeme == Lexeme::Mark(':')
    }

    fn symbol(&mut self) -> Option<Mention> {
        let name = match self.peek() {
            Lexeme::Name if !self.is_at_rule() => self.text[self.tokens[self.at].span.range()].to_owned(),
            Lexeme::Character(name) | Lexeme::String(name) => name.clone(),
            _ => return None,
        };
        Some(Mention { name, label: self.tokens[self.at].label, span: self.advance() })
    }

    fn number(&mut self) -> Option<u64> {
        let &Lexeme::Number(number) = self.peek() else { return None };
        self.advance();
        Some(number)
    }

    fn unexpected(&mut self, expected: &str) {
        let span = self.tokens[self.at].span;
        let found: String = self.text[span.range()].lines().next().unwrap_or("").chars().take(30).collect();
        let found = if found.is_empty() { "the end of the file".to_owned() } else { format!("`{found}`") };
        self.diagnostics.push(Diagnostic::error(span, format!("expected {expected}, found {found}")));
    }

    fn file(&mut self) {
        let mut in_rules = false;
        while *self.peek() != Lexeme::End {
            if self.eat(&Lexeme::Separator) {
                in_rules = true;
            } else if let Lexeme::Directive(name) = self.peek().clone() {
                self.declaration(&name);
            } else if self.is_at_rule() {
                if !std::mem::replace(&mut in_rules, true) {
                    self.unexpected("`%%` before the first rule");
                }
                self.rule();
            } else if !self.eat(&Lexeme::Mark(';')) {
                self.unexpected(if in_rules { "a rule" } else { "a declaration" });
                self.advance();
                self.skip_arguments();
            }
        }
    }

    fn skip_arguments(&mut self) {
        while !matches!(self.peek(), Lexeme::Directive(_) | Lexeme::Separator | Lexeme::End | Lexeme::Mark(';'))
            && !self.is_at_rule()
        {
            self.advance();
        }
    }

    /// Symbols, each with any number, and any alias if `has_aliases`.
    fn symbols(&mut self, has_aliases: bool) -> Vec<(Mention, Option<u64>, Option<String>)> {
        let (mut symbols, mut tag) = (Vec::new(), None);
        loop {
            while *self.peek() == Lexeme::Tag {
                tag = Some(self.advance());
            }
            let Some(symbol) = self.symbol() else { return symbols };
            self.written.types.extend(tag.map(|tag| (symbol.clone(), tag)));
            let number = self.number();
            let has_alias = has_aliases && !symbol.name.starts_with('"') && matches!(self.peek(), Lexeme::String(_));
            symbols.push((symbol, number, if has_alias { self.symbol().map(|alias| alias.name) } else { None }));
        }
    }

    fn declaration(&mut self, name: &str) {
        let (span, first_argument) = (self.advance(), self.at);
        match name {
            "type" => {
                self.symbols(false);
                self.skip_arguments();
            }
            "token" | "term" => {
                let tokens = self.symbols(true);
                self.written.tokens.extend(tokens);
            }
            "left" => self.precedence(Associativity::Left),
            "right" => self.precedence(Associativity::Right),
            "nonassoc" | "binary" => self.precedence(Associativity::Neither),
            "precedence" => self.precedence(Associativity::Unstated),
            "nterm" | "start" => {
                let symbols = self.symbols(false).into_iter().map(|(symbol, ..)| symbol);
                if name == "start" { &mut self.written.starts } else { &mut self.written.nonterminals }.extend(symbols);
            }
            "expect" | "expect-rr" => self.expect(name, span, false),
            "default-prec" | "no-default-prec" => self.written.no_default_precedence = name.starts_with("no"),
            "glr-parser" | "nondeterministic-parser" => self.note_general("%glr-parser", span),
            _ => {
                if name == "skeleton" && matches!(self.peek(), Lexeme::String(file) if file.contains("glr")) {
                    self.note_general("%glr-parser", span);
                } else if !IGNORED.contains(&name) {
                    let known = ["token", "left", "right", "nonassoc", "precedence", "start", "expect"];
                    let warning =
                        Diagnostic::warning(span, format!("`%{name}` is not a directive of Bison's, and is ignored"));
                    self.diagnostics.push(warning.suggest(name, known.into_iter().chain(IGNORED)));
                }
                self.skip_arguments();
                let arguments = self.tokens[first_argument..self.at].to_vec();
                self.written.directives.push(Directive { name: name.to_owned(), span, arguments });
            }
        }
    }

    fn precedence(&mut self, associativity: Associativity) {
        self.levels += 1;
        for token in self.symbols(false) {
            self.written.precedences.push((token.0.clone(), Precedence { level: self.levels, associativity }));
            self.written.tokens.push(token);
        }
    }

    /// A rule's own count is part of the grammar's, if that is given too.
    fn expect(&mut self, name: &str, span: Span, is_in_rule: bool) {
        let Some(count) = self.number().map(|count| usize::try_from(count).unwrap_or(usize::MAX)) else {
            return self.unexpected("a number");
        };
        let before = |count: usize| if is_in_rule { count } else { 0 };
        if name == "expect" {
            let (so_far, span) = self.written.expected.unwrap_or((0, span));
            self.written.expected = Some((count.saturating_add(before(so_far)), span));
        } else {
            self.written.expected_reductions = count.saturating_add(before(self.written.expected_reductions));
        }
    }

    fn note_general(&mut self, feature: &str, span: Span) {
        self.written.general.push((feature.to_owned(), span));
        let message = match feature {
            "%?" => {
                "`%?` is not supported: the predicate is taken to hold, so some inputs may parse differently".to_owned()
            }
            _ if self.written.is_general() => return,
            _ => format!("`{feature}` has no effect without `%glr-parser`"),
        };
        if self.warned.insert(feature.to_owned()) {
            self.diagnostics.push(Diagnostic::warning(span, message));
        }
    }

    fn rule(&mut self) {
        let (label, span) = (self.tokens[self.at].label, self.advance());
        let lhs = Mention { name: self.text[span.range()].to_owned(), span, label };
        self.written.first_rule.get_or_insert_with(|| lhs.clone());
        self.advance();
        if self.notation == Notation::OCamlYacc {
            self.eat(&Lexeme::Mark('|'));
        }
        loop {
            self.alternative(&lhs);
            while self.eat(&Lexeme::Mark(';')) {}
            if !self.eat(&Lexeme::Mark('|')) {
                return;
            }
        }
    }

    fn alternative(&mut self, lhs: &Mention) {
        let mut rule = WrittenRule::new(lhs.clone(), self.tokens[self.at - 1].span);
        let (mut action, mut tag): (Option<Action>, Option<Span>) = (None, None);
        let mut directives: OrderedMap<String, Span> = OrderedMap::default();
        loop {
            let Spanned { span, label, .. } = self.tokens[self.at];
            if let Some(symbol) = self.symbol() {
                rule.rhs.extend(action.take().map(|action| self.mid_rule_action(action)));
                rule.rhs.push(symbol);
            } else if self.eat(&Lexeme::Code) {
                let earlier = action.replace(Action { code: span, tag: tag.take(), label });
                rule.rhs.extend(earlier.map(|action| self.mid_rule_action(action)));
            } else if let Lexeme::Directive(name) = self.peek().clone()
                && ["prec", "empty", "dprec", "merge", "expect", "expect-rr", "?"].contains(&&*name)
            {
                self.advance();
                self.rule_directive(&name, span, &mut rule);
                if let Some(earlier) = directives.insert(name.clone(), span) {
                    self.repeated(&name, earlier, span);
                }
            } else if self.notation == Notation::OCamlYacc && *self.peek() == Lexeme::Mark('=') {
                let error = Diagnostic::error(self.advance(), "`=` names a value in Menhir");
                self.diagnostics
                    .push(error.help("this reader takes ocamlyacc's notation, and not Menhir's extensions"));
                rule.rhs.pop();
            } else if self.eat(&Lexeme::Tag) {
                tag = Some(span);
            } else if !self.eat(&Lexeme::Mark('=')) {
                break;
            }
        }
        if let (Some(&empty), Some(first)) = (directives.get("empty"), rule.rhs.first()) {
            let warning = Diagnostic::warning(empty, "`%empty` is in an alternative that is not empty, and is ignored");
            self.diagnostics.push(warning.label(first.span, "it has this").note(BISON_REFUSES));
        }
        if let (Some(first), Some(last)) = (rule.rhs.first(), rule.rhs.last()) {
            rule.span = first.span.to(last.span);
        }
        self.written.rules.push(WrittenRule { action, ..rule });
    }

    fn repeated(&mut self, directive: &str, earlier: Span, span: Span) {
        if ["prec", "empty", "dprec", "merge"].contains(&directive) {
            let warning = Diagnostic::warning(span, format!("this alternative already has a `%{directive}`"));
            self.diagnostics.push(warning.label(earlier, "this one is ignored").note(BISON_REFUSES));
        }
    }

    fn rule_directive(&mut self, name: &str, span: Span, rule: &mut WrittenRule) {
        match name {
            "empty" => rule.span = span,
            "prec" => match self.symbol() {
                Some(token) => rule.precedence = Some(token),
                None => self.unexpected("a token"),
            },
            "expect" | "expect-rr" => self.expect(name, span, true),
            _ => {
                if let (Some(rank), "dprec") = (self.number(), name) {
                    rule.rank = Some(u32::try_from(rank).unwrap_or(u32::MAX));
                }
                self.note_general(&format!("%{name}"), span);
            }
        }
    }

    fn mid_rule_action(&mut self, action: Action) -> Mention {
        self.mid_rule_actions += 1;
        let mention = Mention { name: format!("$@{}", self.mid_rule_actions), span: action.code, label: action.label };
        self.written.types.extend(action.tag.map(|tag| (mention.clone(), tag)));
        self.written.rules.push(WrittenRule { action: Some(action), ..WrittenRule::new(mention.clone(), action.code) });
        mention
    }
}
