//! The actions trait, the sink that calls it, and an entry point for each start symbol.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::{ModuleAliases, deprecated};
use super::identifiers::Identifiers;
use super::sorts::{Making, Place, Sorts};
use super::spelling::{snake, value_name};
use super::types::{Types, tuple};
use super::{Subject, doc};
use crate::base::identifiers::Identifiers as Taken;
use crate::base::ids::Id;
use crate::lower::Helper;
use crate::lower::bnf::analysis::{self, NonterminalSet};
use crate::lower::bnf::{Number, Production, Symbol};
use crate::read::model::{Item, RuleId, Term};

/// With more productions than this, `reduce` is too large to copy into each of the parser's loops.
const MOST_INLINED: usize = 64;

struct Writer<'a> {
    subject: &'a Subject<'a>,
    names: &'a Identifiers,
    aliases: &'a ModuleAliases,
    types: Types<'a>,
    nullable: NonterminalSet,
}

pub(super) fn write(subject: &Subject<'_>, names: &Identifiers, aliases: &ModuleAliases) -> String {
    let types = Types { model: subject.model, names, choices: Default::default() };
    let writer = Writer { subject, names, aliases, types, nullable: analysis::nullable(&subject.lowered.bnf) };
    // A scannerless parser does not stream.
    let streamed = if subject.sorts.is_some() { String::new() } else { super::streamed::write(subject, &writer.types) };
    let mut code =
        [writer.actions_trait(), writer.value_enum(), writer.sink(), writer.entry_points(), streamed].join("\n");
    for &count in writer.types.choices.borrow().iter() {
        let parameters: Vec<String> = (1..=count).map(|number| format!("T{number}")).collect();
        let variants: String = (1..=count)
            .map(|number| format!("/// Choice {number} of the group.\nChoice{number}(T{number}),\n"))
            .collect();
        let parameters = parameters.join(", ");
        let _ = writeln!(
            code,
            "/// The value of a group whose choices differ in type.
            #[derive(Clone, Debug, PartialEq, Eq)]
            pub enum OneOf{count}<{parameters}> {{
                {variants}
            }}"
        );
    }
    format!("#[allow(unused_imports)]\nuse ::lrrt::typed::{{Error, Lexeme, Stack, Vec}};\n{code}")
}

impl Writer<'_> {
    fn actions_trait(&self) -> String {
        let mut members = String::new();
        for (id, rule) in self.subject.useful_rules() {
            let _ = writeln!(members, "{}type {};", doc(&rule.name), self.names.rules[id]);
        }
        for (id, _) in self.subject.useful_rules() {
            members.extend(self.subject.useful_alternatives(id).into_iter().map(|index| self.method(id, index)));
        }
        format!(
            "/// Gives each phrase a value, from the leaves up. `'s` is the lifetime of the text.
            pub trait Actions<'s> {{
                /// What an action can end the parse with.
                type Error;
                {members}
                /// Is told the span of each phrase, just before its action.
                fn locate(&mut self, _span: ::core::ops::Range<usize>) {{}}
            }}"
        )
    }

    /// Arguments that would have one name are numbered.
    fn argument_names(&self, items: &[&Item]) -> Vec<String> {
        let words: Vec<String> = items.iter().map(|item| snake(&self.types.words(item))).collect();
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        words.iter().for_each(|words| *counts.entry(words).or_default() += 1);
        let (mut taken, mut names) = (Taken::default(), Vec::new());
        let mut so_far: FxHashMap<&str, usize> = FxHashMap::default();
        for words in &words {
            let number = so_far.entry(words).or_default();
            *number += 1;
            names.push(
                taken.fresh(&if counts[&**words] > 1 { format!("{words}{number}") } else { value_name(words) }, "x"),
            );
        }
        names
    }

    fn method(&self, rule: RuleId, index: usize) -> String {
        let alternative = &self.subject.model.rules[rule].alternatives[index];
        let kept: Vec<&Item> = alternative.items.iter().filter(|item| self.types.is_kept(item)).collect();
        let arguments = self.argument_names(&kept);
        let typed: String = arguments
            .iter()
            .zip(&kept)
            .map(|(name, item)| format!(", {name}: {}", self.types.of(item, "Self")))
            .collect();
        let signature = format!("(&mut self{typed}) -> Result<Self::{}, Self::Error>", self.names.rules[rule]);
        let passes_on =
            alternative.is_bracket && matches!(kept[..], [Item { term: Term::Rule(inner), .. }] if *inner == rule);
        let default = passes_on.then(|| format!(" {{ Ok({}) }}", arguments[0]));
        let (name, doc) = (&self.names.methods[rule][index], doc(&self.subject.show(rule, index)));
        let Some(alias) = self.aliases.methods.of(name) else {
            return format!("{doc}fn {name}{signature}{}\n", default.as_deref().unwrap_or(";"));
        };
        // A program may implement either. The constant is evaluated, and so fails, only if it implements neither.
        let missing = format!(" {{ const {{ panic!(\"`Actions` needs the method `{name}`\") }} }}");
        format!(
            "{doc}fn {name}{signature} {{ Self::{alias}(self, {}) }}
            {}#[allow(unused_variables)]
            fn {alias}{signature}{}\n",
            arguments.join(", "),
            deprecated(name),
            default.unwrap_or(missing)
        )
    }

    fn value_enum(&self) -> String {
        let lowered = &self.subject.lowered;
        let mut variants = String::new();
        for (id, nonterminal) in
            lowered.bnf.nonterminals.iter().filter(|(_, nonterminal)| !nonterminal.productions.is_empty())
        {
            let value = match (nonterminal.rule, lowered.helpers.get(&id)) {
                (Some(rule), _) => self.type_of(rule),
                (_, Some(Helper::List(list))) => format!("Vec<{}>", self.types.of(&list.element, "A")),
                (_, Some(Helper::Tail(items))) => {
                    tuple(&items.iter().map(|item| self.types.of(item, "A")).collect::<Vec<_>>())
                }
                (_, Some(Helper::Words)) => "Lexeme<'s>".to_owned(),
                (None, None) => continue,
            };
            let _ = writeln!(variants, "N{}({value}),", id.0);
        }
        // A plain tag is tested in one instruction, and one in a niche is not. A token has its kind and its end.
        format!("#[repr(u32)]\nenum Value<'s, A: Actions<'s>> {{\nToken(::lrrt::Kind, usize),\n{variants}}}")
    }

    /// That of a rule in the table.
    fn type_of(&self, rule: RuleId) -> String {
        let Some(sorts) = self.subject.sorts else { return format!("A::{}", self.names.rules[rule]) };
        let item = |term: &Term| Item::new(term.clone(), sorts.kernel.rules[rule].span);
        sorts.term(rule).map_or("()".to_owned(), |term| self.types.of(&item(term), "A"))
    }

    fn sink(&self) -> String {
        let numbers = || self.subject.lowered.meanings.ids();
        let arms: String = numbers().map(|number| format!("{0} => self.reduce_{0}(),\n", number.0)).collect();
        let reductions: String = numbers().map(|number| self.reduction(number)).collect();
        let inline = self.inline();
        format!(
            "/// The sink that runs [`Actions`]. The `parse_` functions use it; use it directly to push tokens.
            pub struct Evaluator<'s, 'a, A: Actions<'s>> {{
                actions: &'a mut A,
                values: Stack<'s, Value<'s, A>>,
            }}
            impl<'s, A: Actions<'s>> ::lrrt::Sink for Evaluator<'s, '_, A> {{
                type Error = Error<A::Error>;
                #[inline]
                fn wants_trivia(&self) -> bool {{ false }}
                fn begin(&mut self, _: ::lrrt::Start) {{ self.values.clear(); }}
                fn discard(&mut self, count: usize) {{ self.values.discard(count); }}
                #[inline(always)]
                fn shift(&mut self, token: ::lrrt::Token) -> Result<(), Self::Error> {{
                    self.values.shift(token, Value::Token);
                    Ok(())
                }}
                {inline}
                fn reduce(&mut self, production: ::lrrt::Production, _: usize) -> Result<(), Self::Error> {{
                    match production.0 {{
                        {arms}
                        _ => Ok(()),
                    }}
                }}
            }}
            type Reduced<'s, A> = Result<(), Error<<A as Actions<'s>>::Error>>;
            impl<'s, 'a, A: Actions<'s>> Evaluator<'s, 'a, A> {{
                /// A sink for tokens whose spans are in `text`.
                pub fn new(text: &'s str, actions: &'a mut A) -> Self {{ Self {{ actions, values: Stack::new(text) }} }}
                {reductions}
            }}"
        )
    }

    /// The attribute of the reductions. A call costs as much as one of them, but a debug build would only grow.
    fn inline(&self) -> &'static str {
        let is_small = self.subject.lowered.meanings.len() <= MOST_INLINED;
        if is_small { "#[cfg_attr(not(debug_assertions), inline(always))]" } else { "#[inline]" }
    }

    /// The method for one production. Symbol `n` is the variable `vn`.
    fn reduction(&self, number: Number) -> String {
        let lowered = &self.subject.lowered;
        let (production, meaning) = (lowered.production(number), &lowered.meanings[number]);
        let body = match (meaning.alternative, lowered.helpers.get(&production.lhs)) {
            (Some((rule, index)), _) => match self.subject.sorts {
                Some(sorts) => self.kernel_reduction(sorts, production, (rule, index)),
                None => {
                    let items = &self.subject.model.rules[rule].alternatives[index].items;
                    self.replace(
                        production,
                        &self.call(rule, index, self.types.values(items, &meaning.values, &mut 0)),
                        "value",
                    )
                }
            },
            (None, Some(Helper::Words)) => match meaning.renames {
                Some(name) => {
                    self.replace(production, &format!("let mut v0 = v0;\nv0.kind = ::lrrt::Kind({});", name.0), "v0")
                }
                None => self.replace(production, "", "v0"),
            },
            (None, Some(Helper::Tail(items))) => {
                self.replace(production, "", &tuple(&self.types.values(items, &meaning.values, &mut 0)))
            }
            (None, Some(Helper::List(list))) if meaning.values.len() > 1 => {
                let mut next = 1;
                if let Some(separator) = &list.separator {
                    self.types.value(separator, &meaning.values[1], &mut next);
                }
                let element = self.types.value(&list.element, &meaning.values[meaning.values.len() - 1], &mut next);
                self.append(production, &element)
            }
            (None, Some(Helper::List(list))) => {
                let element = self.types.value(&list.element, &meaning.values[0], &mut 0);
                self.replace(production, "", &format!("::lrrt::typed::list({element})"))
            }
            (None, None) => return String::new(),
        };
        format!("{}\nfn reduce_{}(&mut self) -> Reduced<'s, A> {{\n{body}\nOk(())\n}}\n", self.inline(), number.0)
    }

    fn kernel_reduction(&self, sorts: &Sorts<'_>, production: &Production, place: Place) -> String {
        let variables = |positions: Vec<usize>| Vec::from_iter(positions.iter().map(|at| format!("v{at}")));
        let value = match (sorts.making(place), sorts.term(place.0)) {
            (Making::Action(rule, index, positions), _) => {
                return self.replace(production, &self.call(rule, index, variables(positions)), "value");
            }
            (Making::Text(token), _) => {
                let steps = format!(
                    "let span = phrase.span();\nlet text = phrase.lexeme(::lrrt::Kind({}), span.start, span.end);",
                    token.0
                );
                return self.replace(production, &steps, "text");
            }
            (Making::Joined(last), _) => {
                return self.replace(production, &format!("let mut v0 = v0;\nv0.extend(v{last});"), "v0");
            }
            (Making::Group(positions), Some(Term::Choice(only))) => {
                self.types.group(&only[0].items, variables(positions))
            }
            (Making::Nothing, _) => "()".to_owned(),
            (Making::Same(at), _) => format!("v{at}"),
            (Making::Optional(at), _) => at.map_or("None".to_owned(), |at| format!("Some(v{at})")),
            (Making::List(at), _) => at.map_or("Vec::new()".to_owned(), |at| format!("::lrrt::typed::list(v{at})")),
            (Making::Never | Making::Group(_), _) => {
                return "Err::<(), Error<A::Error>>(self.values.mismatch())?;".to_owned();
            }
        };
        self.replace(production, "", &value)
    }

    /// Statements that run an alternative's action, and name its result `value`.
    fn call(&self, rule: RuleId, index: usize, values: Vec<String>) -> String {
        let items = &self.subject.model.rules[rule].alternatives[index].items;
        let values = items.iter().zip(values);
        let arguments: String =
            values.filter(|(item, _)| self.types.is_kept(item)).map(|(_, value)| format!(", {value}")).collect();
        format!(
            "A::locate(self.actions, phrase.span());
            let value = A::{}(self.actions{arguments}).map_err(|error| phrase.failure(error))?;",
            self.names.methods[rule][index]
        )
    }

    /// Statements that take the production's symbols, run `steps`, and leave `value` in their place.
    fn replace(&self, production: &Production, steps: &str, value: &str) -> String {
        let (pattern, unpacking) = unpack(production, 0, &format!("{steps} {value}"), "phrase");
        format!(
            "let Some(([{pattern}], phrase)) = self.values.open({}) else {{ return Err(self.values.mismatch()); }};
            {unpacking}{steps}
            phrase.close(Value::N{}({value}));",
            self.nullable_prefix(production),
            production.lhs.0
        )
    }

    /// Statements that add `element` to the list that is the production's first symbol, without moving the list.
    fn append(&self, production: &Production, element: &str) -> String {
        let (pattern, unpacking) = unpack(production, 1, element, "self.values");
        format!(
            "let Some([{pattern}]) = self.values.extend({}) else {{ return Err(self.values.mismatch()); }};
            {unpacking}let Some(Value::N{}(v0)) = self.values.top() else {{ return Err(self.values.mismatch()); }};
            v0.push({element});",
            self.nullable_prefix(production),
            production.lhs.0
        )
    }

    /// How many symbols at the start may be empty. Only they make a phrase start later than its first symbol does.
    fn nullable_prefix(&self, production: &Production) -> usize {
        let is_nullable = |symbol: &&Symbol| symbol.nonterminal().is_some_and(|id| self.nullable.contains(id));
        production.rhs.iter().take_while(is_nullable).count()
    }

    fn entry_points(&self) -> String {
        let mut code = String::new();
        for (number, name) in self.names.starts.iter().enumerate() {
            code += &self.entry_point(number, name, |_| String::new());
            if let Some(alias) = self.aliases.starts.of(name) {
                code += &self.entry_point(number, alias, |verb| deprecated(&format!("{verb}_{name}")));
            }
        }
        code
    }

    /// The functions of one start symbol. Each has the `attributes` for the verb that its name starts with.
    fn entry_point(&self, number: usize, name: &str, attributes: impl Fn(&str) -> String) -> String {
        let rule = self.subject.model.starts[number];
        let in_kernel = |sorts: &Sorts<'_>| (sorts.starts[number], sorts.kernel.starts[sorts.starts[number]]);
        let (number, variant) = self.subject.sorts.map_or((number, rule), in_kernel);
        let (rule, variant) = (&self.names.rules[rule], variant.index());
        let [start, parse, tokens_to, finish] = ["start", "parse", "tokens_to", "finish"].map(attributes);
        let result = format!("Result<A::{rule}, Error<A::Error>>");
        format!(
            "/// Makes `{rule}` the parser's start symbol, if its table is of this grammar.
            {start}pub fn start_{name}(parser: &mut ::lrrt::Parser<'_>) -> Result<(), ::lrrt::ParseError> {{
                ::lrrt::typed::start(parser, FINGERPRINT, {number})
            }}
            /// Parses `text` as `{rule}`, and gives its value.
            {parse}pub fn parse_{name}<'s, A: Actions<'s>>(parser: &mut ::lrrt::Parser<'_>, text: &'s str, actions: &mut A) -> {result} {{
                let mut evaluator = Evaluator::new(text, actions);
                start_{name}(parser)?;
                parser.parse(text, &mut evaluator)?;
                evaluator.finish_{name}()
            }}
            /// Parses the caller's tokens, whose spans are in `text`, as `{rule}`, and gives its value.
            {tokens_to}pub fn tokens_to_{name}<'s, A: Actions<'s>>(
                parser: &mut ::lrrt::Parser<'_>, text: &'s str, tokens: impl IntoIterator<Item = ::lrrt::Token>, actions: &mut A,
            ) -> {result} {{
                let mut evaluator = Evaluator::new(text, actions);
                start_{name}(parser)?;
                parser.parse_tokens(tokens, &mut evaluator).map_err(|error| match error {{
                    Error::Parse(error) => Error::Parse(error.located(text.as_bytes())),
                    other => other,
                }})?;
                evaluator.finish_{name}()
            }}
            impl<'s, A: Actions<'s>> Evaluator<'s, '_, A> {{
                /// The value of the `{rule}` that has been parsed.
                {finish}pub fn finish_{name}(&mut self) -> {result} {{
                    match self.values.pop() {{
                        Some(Value::N{variant}(value)) => Ok(value),
                        _ => Err(self.values.mismatch()),
                    }}
                }}
            }}\n"
        )
    }
}

/// A pattern for the popped symbols from `first` on, and statements that give `code` the values that it mentions.
fn unpack(production: &Production, first: usize, code: &str, stack: &str) -> (String, String) {
    let mentioned: FxHashSet<&str> = code.split([' ', '(', ')', '[', ']', ',', '.']).collect();
    let (mut pattern, mut statements) = (Vec::new(), String::new());
    for (position, symbol) in production.rhs.iter().enumerate().skip(first) {
        let name = format!("v{position}");
        let unwrap = |arm: String| {
            format!("let {name} = match {name}.value() {{ {arm}, (_, other) => return Err({stack}.refuse(other)) }};\n")
        };
        statements += &match (symbol.nonterminal(), mentioned.contains(&*name)) {
            (Some(id), true) => unwrap(format!("(_, Value::N{}(value)) => value", id.0)),
            (None, true) => unwrap(format!("(start, Value::Token(kind, end)) => {stack}.lexeme(kind, start, end)")),
            (Some(_), false) => format!("{name}.value();\n"),
            (None, false) => {
                pattern.push("_".to_owned());
                continue;
            }
        };
        pattern.push(name);
    }
    (pattern.join(", "), statements)
}
