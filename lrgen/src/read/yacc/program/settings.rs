//! Reads `%define` and the older directives that it stands for, and refuses by name what is not supported.

use super::{inside, is_c_name};
use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Severity, Span};
use crate::base::text::list;
use crate::read::cursor::Cursor;
use crate::read::yacc::tokens::Lexeme;
use crate::read::yacc::written::{Directive, Written};

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum ValueType {
    /// `int`, or what the user's code defines `YYSTYPE` as.
    Default,
    /// `%union`.
    Union,
    /// A union in which each tag is a type.
    OfTypes,
    Named(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purity {
    Impure,
    /// `yyerror` gets the location only if there is a `%parse-param`.
    Pure,
    Full,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Messages {
    Simple,
    Verbose,
    Detailed,
    Custom,
}

/// The states that reduce without looking at the token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DefaultReductions {
    Most,
    Consistent,
    Accepting,
}

pub(crate) struct Parameter {
    pub(crate) declaration: String,
    pub(crate) name: String,
}

pub(crate) struct Settings {
    pub(crate) value_type: ValueType,
    pub(crate) union_name: Option<String>,
    pub(crate) has_locations: bool,
    pub(crate) location_type: Option<String>,
    pub(crate) purity: Purity,
    pub(crate) parse_parameters: Vec<Parameter>,
    pub(crate) lex_parameters: Vec<Parameter>,
    /// What takes the place of `yy`: in types and macros, and in functions and variables.
    pub(crate) api_prefix: String,
    pub(crate) name_prefix: String,
    pub(crate) token_prefix: String,
    pub(crate) symbol_prefix: String,
    pub(crate) has_raw_tokens: bool,
    pub(crate) has_token_macros: bool,
    pub(crate) has_token_table: bool,
    pub(crate) messages: Messages,
    /// Whether a token is tried before any reduction is made for it.
    pub(crate) corrects_lookahead: bool,
    pub(crate) default_reductions: DefaultReductions,
    /// Whether Bison would merge states as LALR does.
    pub(crate) expects_lalr: bool,
    pub(crate) traces: bool,
    pub(crate) has_line_marks: bool,
    pub(crate) output: Option<String>,
    pub(crate) file_prefix: Option<String>,
    /// An empty name is the default one.
    pub(crate) header: Option<String>,
    pub(crate) report: Option<String>,
}

/// Directives that only set a variable: that variable, and its value if they take none.
const SHORTHANDS: [(&str, &str, &str); 16] = [
    ("debug", "parse.trace", ""),
    ("defines", "header", ""),
    ("error-verbose", "parse.error", "verbose"),
    ("file-prefix", "file-prefix", ""),
    ("fixed-output-files", "yacc", ""),
    ("header", "header", ""),
    ("language", "language", ""),
    ("locations", "locations", ""),
    ("name-prefix", "name-prefix", ""),
    ("no-lines", "no-lines", ""),
    ("output", "output", ""),
    ("pure-parser", "api.pure", ""),
    ("skeleton", "skeleton", ""),
    ("token-table", "token-table", ""),
    ("verbose", "report", ""),
    ("yacc", "yacc", ""),
];
/// These change nothing here: the output includes no header, and has no unreachable states.
const WITHOUT_EFFECT: [&str; 3] = ["api.header.include", "lr.keep-unreachable-state", "parse.lac.es-capacity-initial"];

struct Value {
    text: String,
    is_braced: bool,
    /// `None` if it is from the command line.
    span: Option<Span>,
}

struct Variables<'a> {
    /// Those that have not been asked for yet.
    values: OrderedMap<String, Value>,
    known: Vec<&'static str>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub(super) fn read(
    written: &Written,
    text: &str,
    given: &[(String, String)],
    diagnostics: &mut Vec<Diagnostic>,
) -> Settings {
    refuse_general_parsing(written, diagnostics);
    let mut values: OrderedMap<String, Value> =
        written.directives.iter().filter_map(|directive| variable(directive, text)).collect();
    values.extend(given.iter().map(|(name, value)| (name.clone(), Value::new(value, None))));
    let of =
        |names: [&'static str; 2]| written.directives.iter().filter(move |directive| names.contains(&&*directive.name));
    let [parse_parameters, lex_parameters] = ["parse-param", "lex-param"]
        .map(|name| of([name, "param"]).flat_map(|directive| parameters(directive, text, diagnostics)).collect());
    let union = of(["union"; 2]).next();
    let union_name = union.and_then(|union| union.arguments.first()).filter(|first| first.lexeme == Lexeme::Name);
    let is_for_bison = of(["define", "code"]).next().is_some();

    let mut variables = Variables { values, known: Vec::new(), diagnostics };
    variables.refuse_other_skeletons();
    let value_type = variables.value_type(union.is_some());
    let api_prefix = variables.prefix("api.prefix").unwrap_or_else(|| "yy".to_owned());
    let construction = variables.choice("lr.type", &[("lalr", 0), ("ielr", 1), ("canonical-lr", 2)]).unwrap_or(0);
    let default_reductions = [
        ("most", DefaultReductions::Most),
        ("consistent", DefaultReductions::Consistent),
        ("accepting", DefaultReductions::Accepting),
    ];
    let purities = [("", Purity::Pure), ("true", Purity::Pure), ("false", Purity::Impure), ("full", Purity::Full)];
    let messages = [
        ("simple", Messages::Simple),
        ("verbose", Messages::Verbose),
        ("detailed", Messages::Detailed),
        ("custom", Messages::Custom),
    ];
    let settings = Settings {
        union_name: variables
            .text("api.value.union.name")
            .or(union_name.map(|name| text[name.span.range()].to_owned())),
        has_locations: variables.flag("locations"),
        location_type: variables.text("api.location.type"),
        purity: variables.choice("api.pure", &purities).unwrap_or(Purity::Impure),
        parse_parameters,
        lex_parameters,
        name_prefix: variables.prefix("name-prefix").unwrap_or_else(|| api_prefix.clone()),
        api_prefix,
        token_prefix: variables.prefix("api.token.prefix").unwrap_or_default(),
        symbol_prefix: variables.prefix("api.symbol.prefix").unwrap_or_else(|| "YYSYMBOL_".to_owned()),
        has_raw_tokens: variables.flag("api.token.raw"),
        // POSIX wants macros. They would hide the members that are named after tokens.
        has_token_macros: (variables.flag("yacc") || !is_for_bison) && value_type != ValueType::OfTypes,
        value_type,
        has_token_table: variables.flag("token-table"),
        messages: variables.choice("parse.error", &messages).unwrap_or(Messages::Simple),
        // Canonical tables find an error before they reduce, and so does a trial.
        corrects_lookahead: variables.choice("parse.lac", &[("none", false), ("full", true)]).unwrap_or(false)
            || construction == 2,
        default_reductions: (variables.choice("lr.default-reduction", &default_reductions))
            .unwrap_or(if construction == 2 { DefaultReductions::Accepting } else { DefaultReductions::Most }),
        expects_lalr: construction == 0,
        traces: variables.flag("parse.trace"),
        has_line_marks: !variables.flag("no-lines"),
        output: variables.text("output"),
        file_prefix: variables.text("file-prefix"),
        header: variables.text("header"),
        report: variables.text("report"),
    };
    variables.refuse_the_rest();
    settings
}

fn refuse_general_parsing(written: &Written, diagnostics: &mut Vec<Diagnostic>) {
    for (feature, span) in &written.general {
        diagnostics.retain(|warning| warning.labels.first().is_none_or(|(place, _)| place != span));
        diagnostics
            .push(Diagnostic::error(*span, format!("`{feature}` is not supported: `lrgen yacc` writes no GLR parser")));
    }
    if let Some(second) = written.starts.iter().find(|start| start.name != written.starts[0].name) {
        diagnostics.push(Diagnostic::error(second.span, "several start symbols are not supported by `lrgen yacc`"));
    }
}

impl Value {
    fn new(spelling: &str, span: Option<Span>) -> Self {
        let braced = spelling.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        let quoted = spelling.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        Value { text: braced.or(quoted).unwrap_or(spelling).trim().to_owned(), is_braced: braced.is_some(), span }
    }
}

/// The variable that a directive sets, if it sets one.
fn variable(directive: &Directive, text: &str) -> Option<(String, Value)> {
    let arguments = directive.arguments.iter().filter(|argument| argument.lexeme != Lexeme::Mark('='));
    let mut spellings = arguments.map(|argument| &text[argument.span.range()]);
    let (name, default) = match SHORTHANDS.iter().find(|(name, ..)| *name == directive.name) {
        Some(&(_, name, default)) => (name, default),
        None if directive.name == "define" => (spellings.next().unwrap_or("").trim_matches('"'), ""),
        None => return None,
    };
    let span = directive.arguments.last().map_or(directive.span, |last| directive.span.to(last.span));
    // Older releases of Bison spelled some with `_`, or in the plural.
    let name = name.replace('_', "-").replace("reductions", "reduction").replace("states", "state");
    Some((name, Value::new(spellings.next().unwrap_or(default), Some(span))))
}

fn parameters(directive: &Directive, text: &str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Parameter> {
    let mut parameters = Vec::new();
    for argument in &directive.arguments {
        let declaration =
            if argument.lexeme == Lexeme::Code { on_one_line(text, inside(argument.span, 1)) } else { String::new() };
        let mut words = declaration.rsplit(|character: char| !character.is_ascii_alphanumeric() && character != '_');
        match words.find(|word| is_c_name(word)).map(str::to_owned) {
            Some(name) => parameters.push(Parameter { declaration, name }),
            None => diagnostics.push(Diagnostic::error(
                argument.span,
                "a parameter is a declaration in braces, such as `{int *count}`",
            )),
        }
    }
    parameters
}

/// Without comments, so that it can stand in a macro.
fn on_one_line(text: &str, span: Span) -> String {
    let (mut cursor, mut line) = (Cursor { file: span.file, text: &text[..span.end], at: span.start }, String::new());
    while !cursor.rest().is_empty() {
        if cursor.eat("//") {
            cursor.take_while(|character| character != '\n');
        } else if cursor.eat("/*") && cursor.eat_through("*/") {
            line.push(' ');
        } else {
            line.extend(cursor.next());
        }
    }
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Variables<'_> {
    fn take(&mut self, name: &'static str) -> Option<Value> {
        self.known.push(name);
        self.values.shift_remove(name)
    }

    fn refuse(&mut self, value: &Value, message: String) {
        let error = Diagnostic::new(Severity::Error, message);
        self.diagnostics.push(value.span.into_iter().fold(error, |error, span| error.label(span, "")));
    }

    fn text(&mut self, name: &'static str) -> Option<String> {
        self.take(name).map(|value| value.text)
    }

    fn prefix(&mut self, name: &'static str) -> Option<String> {
        let value = self.take(name)?;
        if !value.text.is_empty() && !is_c_name(&value.text) {
            self.refuse(&value, format!("a name in C cannot start with `{}`", value.text));
        }
        Some(value.text)
    }

    fn choice<T: Copy>(&mut self, name: &'static str, choices: &[(&str, T)]) -> Option<T> {
        let value = self.take(name)?;
        let chosen = choices.iter().find(|(spelling, _)| *spelling == value.text);
        if chosen.is_none() {
            let spellings = choices
                .iter()
                .filter(|(spelling, _)| !spelling.is_empty())
                .map(|(spelling, _)| format!("`{spelling}`"));
            self.refuse(&value, format!("`{name}` is {}, and not `{}`", list(spellings, "or", 9), value.text));
        }
        chosen.map(|&(_, choice)| choice)
    }

    fn flag(&mut self, name: &'static str) -> bool {
        self.choice(name, &[("", true), ("true", true), ("false", false)]).unwrap_or(false)
    }

    fn value_type(&mut self, has_union: bool) -> ValueType {
        let Some(value) = self.take("api.value.type") else {
            return if has_union { ValueType::Union } else { ValueType::Default };
        };
        let fault = match &*value.text {
            "union-directive" if has_union => return ValueType::Union,
            _ if has_union => "`api.value.type` and `%union` exclude each other",
            _ if value.is_braced => return ValueType::Named(value.text),
            "union" => return ValueType::OfTypes,
            "variant" => "`api.value.type variant` is not supported: it is for Bison's C++ skeleton",
            _ => "`api.value.type` is `union`, or a type in braces",
        };
        self.refuse(&value, fault.to_owned());
        ValueType::Default
    }

    fn refuse_other_skeletons(&mut self) {
        let before = self.diagnostics.len();
        for (name, supported, what) in [("language", "c", "the language"), ("skeleton", "yacc.c", "the skeleton")] {
            // A GLR skeleton has been refused as that.
            let is_other = |value: &Value| {
                !(value.text.eq_ignore_ascii_case(supported) || value.text.contains("glr") && value.span.is_some())
            };
            if let Some(value) = self.take(name).filter(is_other) {
                self.refuse(
                    &value,
                    format!(
                        "{what} `{}` is not supported: `lrgen yacc` writes a deterministic parser in C",
                        value.text
                    ),
                );
            }
        }
        // That skeleton's own variables would only add noise.
        if self.diagnostics.len() > before {
            self.values.clear();
        }
        if let Some(value) = self.take("api.push-pull").filter(|value| value.text != "pull") {
            self.refuse(
                &value,
                format!("push parsers are not supported: `api.push-pull` must be `pull`, and not `{}`", value.text),
            );
        }
    }

    fn refuse_the_rest(&mut self) {
        for (name, value) in std::mem::take(&mut self.values) {
            if !WITHOUT_EFFECT.contains(&&*name) {
                self.refuse(&value, format!("the variable `{name}` is not supported"));
                let suggested = self.diagnostics.pop().map(|error| error.suggest(&name, self.known.iter().copied()));
                self.diagnostics.extend(suggested);
            }
        }
    }
}
