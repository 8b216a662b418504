//! Code that names what is in a table: a Rust module, or a C header. It holds no parsing logic.

mod actions;
mod aliases;
mod build_script;
mod fields;
mod general;
mod header;
mod identifiers;
mod layout;
mod letters;
mod sorts;
mod spelling;
mod stand_ins;
mod streamed;
mod types;
mod views;

pub use build_script::BuildScript;

use std::ops::Range;

use crate::base::text::escape_controls;
use crate::lower::{Lowered, lower, nonterminal_of};
use crate::read::model::{Model, Rule, RuleId};
use crate::table::write::names::Names;
use crate::{Diagnostics, Grammar, Limits};
use aliases::ModuleAliases;
use identifiers::Identifiers;
use sorts::Sorts;
use spelling::Spelling;

/// What the generators share.
struct Subject<'a> {
    model: &'a Model,
    lowered: Lowered,
    numbers: Names,
    /// If `model` is an SDF2 grammar as it was written. The other two are then its kernel's.
    sorts: Option<&'a Sorts<'a>>,
}

impl Subject<'_> {
    fn is_useful(&self, rule: RuleId) -> bool {
        self.sorts.is_some() || !self.lowered.bnf.nonterminals[nonterminal_of(rule)].productions.is_empty()
    }

    fn useful_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.model.rules.iter().filter(|&(id, _)| self.is_useful(id))
    }

    /// The alternatives that take part in some sentence, in order.
    fn useful_alternatives(&self, rule: RuleId) -> Vec<usize> {
        if self.sorts.is_some() {
            return (0..self.model.rules[rule].alternatives.len()).collect();
        }
        let numbers =
            self.lowered.bnf.productions_of(nonterminal_of(rule)).filter_map(|(_, production)| production.number);
        let indices: std::collections::BTreeSet<usize> =
            numbers.filter_map(|number| Some(self.lowered.meanings[number].alternative?.1)).collect();
        indices.into_iter().collect()
    }

    fn all_useful_alternatives(&self) -> Vec<(RuleId, usize)> {
        let of_rule = |(id, _)| self.useful_alternatives(id).into_iter().map(move |index| (id, index));
        self.useful_rules().flat_map(of_rule).collect()
    }

    /// A pattern for the kinds of some alternatives, of which there is at least one.
    fn kinds(&self, rule: RuleId, indices: Range<usize>) -> String {
        let Some(sorts) = self.sorts else {
            let [first, last] = [indices.start, indices.end - 1].map(|index| self.numbers.kind_of(rule, index));
            return if first == last { first.to_string() } else { format!("{first}..={last}") };
        };
        let places = indices.flat_map(|index| sorts.places(rule, index));
        Vec::from_iter(places.map(|&(rule, index)| self.numbers.kind_of(rule, index).to_string())).join(" | ")
    }

    fn show(&self, rule: RuleId, index: usize) -> String {
        let rule = &self.model.rules[rule];
        format!("{} : {}", rule.name, self.model.show_items(&rule.alternatives[index].items))
    }
}

/// A doc comment that shows the grammar's `text` as code, whatever it holds.
fn doc(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("/// {fence}{space}{}{space}{fence}\n", escape_controls(text))
}

impl Grammar {
    fn subject(&self, limits: &Limits) -> Result<Subject<'_>, Diagnostics> {
        let mut diagnostics = Vec::new();
        let lowered =
            lower(&self.model, limits, &mut diagnostics).filter(|_| !crate::base::diagnostic::has_errors(&diagnostics));
        let lowered = lowered.ok_or_else(|| self.diagnostics(diagnostics))?;
        Ok(Subject {
            model: &self.model,
            numbers: Names::new(&self.model, &lowered).map_err(Diagnostics::plain)?,
            lowered,
            sorts: None,
        })
    }

    /// A Rust module of typed actions and views. It embeds the table from `table_path`, relative to its own file.
    pub fn rust_module(&self, table_path: &str, limits: &Limits) -> Result<String, Diagnostics> {
        let (sorts, mut subject) = (Sorts::of(&self.model), self.subject(limits)?);
        if let Some(sorts) = &sorts {
            (subject.model, subject.sorts) = (&sorts.written, Some(sorts));
        }
        let names = Identifiers::new(&subject, Spelling::Full);
        let aliases = ModuleAliases::new(&subject, &names);
        let items = [
            symbols(&subject, &names, &aliases, table_path),
            actions::write(&subject, &names, &aliases),
            views::write(&subject, &names, &aliases),
        ];
        let items = Vec::from_iter(items.into_iter().chain(general::write(&subject, &names))).join("\n");
        let items = letters::lints::satisfy(items);
        Ok(format!(
            "// Written by lrgen. Change the grammar, and not this file.\n\n{}",
            layout::lay_out(&format!(
                "#[allow(unused_imports, unreachable_pub)]
                pub use self::generated::*;
                #[rustfmt::skip]
                #[allow(dead_code, unreachable_pub, unused_qualifications, clippy::all, clippy::pedantic)]
                #[allow(deprecated, non_camel_case_types, non_snake_case, non_upper_case_globals)]
                mod generated {{
                    {items}
                }}"
            ))
        ))
    }

    /// A C header with the numbers of the tokens, nodes, fields and rules. Each name starts with `prefix`.
    pub fn c_header(&self, prefix: &str, limits: &Limits) -> Result<String, Diagnostics> {
        Ok(header::write(&self.subject(limits)?, prefix))
    }
}

fn symbols(subject: &Subject<'_>, names: &Identifiers, aliases: &ModuleAliases, table_path: &str) -> String {
    let Subject { model, numbers, .. } = subject;
    let tokens = || model.tokens.values().chain(&model.skips).zip(&names.tokens).enumerate();
    let variants: String =
        tokens().map(|(kind, (token, name))| format!("{}{name} = {kind},\n", doc(token.display_name()))).collect();
    let from_kinds: String = tokens().map(|(kind, (_, name))| format!("{kind} => Some(Self::{name}),\n")).collect();
    let rules: String =
        subject.useful_rules().map(|(id, rule)| format!("{}{},\n", doc(&rule.name), names.rules[id])).collect();
    let of_kinds = subject.useful_rules().filter(|(_, rule)| !rule.alternatives.is_empty()).map(|(id, rule)| {
        format!("{} => Some(Self::{}),\n", subject.kinds(id, 0..rule.alternatives.len()), names.rules[id])
    });
    let (of_kinds, fingerprint) = (of_kinds.collect::<String>(), numbers.fingerprint);
    let end = names.end.as_ref().map_or(String::new(), |name| {
        format!("/// The grammar's name for the end of the input.\npub const {name}: Self = Self::EndOfInput;")
    });
    let (token_aliases, rule_aliases) = (aliases.tokens.constants(), aliases.rules.constants());
    format!(
        "/// Tables of this grammar, and no other, have this fingerprint.
        pub const FINGERPRINT: u64 = {fingerprint:#018x};
        /// The table that was built with this module.
        pub fn table() -> Result<::lrrt::Table<'static>, ::lrrt::LoadError> {{
            load(include_bytes!({table_path:?}))
        }}
        /// Validates `bytes`, and refuses a table of another grammar.
        pub fn load(bytes: &[u8]) -> Result<::lrrt::Table<'_>, ::lrrt::LoadError> {{
            let table = ::lrrt::Table::from_bytes(bytes)?;
            table.require_fingerprint(FINGERPRINT)?;
            Ok(table)
        }}
        /// The grammar's tokens.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Token {{
            {variants}
        }}
        impl Token {{
            {end}
            {token_aliases}
            /// Its number in the table.
            pub const fn kind(self) -> ::lrrt::Kind {{ ::lrrt::Kind(self as u32) }}
            /// The token with this number, if it is one.
            pub const fn of(kind: ::lrrt::Kind) -> Option<Self> {{
                match kind.0 {{
                    {from_kinds}
                    _ => None,
                }}
            }}
        }}
        /// The grammar's rules.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {{
            {rules}
        }}
        impl Rule {{
            {rule_aliases}
            /// The rule that has an alternative of this kind, if one does.
            pub const fn of(kind: ::lrrt::Kind) -> Option<Self> {{
                match kind.0 {{
                    {of_kinds}
                    _ => None,
                }}
            }}
        }}"
    )
}
