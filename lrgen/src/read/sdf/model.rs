//! Makes two models of the same rules. In the kernel's, the terminals are character classes. In the other, a lexical
//! symbol that is regular is one terminal, and layout that is regular is passed over between terminals.

use std::sync::Arc;

use super::ast::{Attribute, Form, Level, Production, START, Symbol};
use super::levels::Kernel;
use super::priorities::{Child, Member, Rules};
use super::regular::Languages;
use crate::base::bits::BitSet;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::ids::IdVec;
use crate::base::{OrderedMap, OrderedSet};
use crate::read::model::{
    Alternative, Dialect, Filter, Item, Literal, Model, Rule, RuleId, Term, Token, TokenId, literal_token,
};
use crate::read::scannerless::{Nonterminal, Regular, Role, Scannerless, Terminal, show_bytes};

pub(super) fn assemble(
    kernel: &Kernel,
    rules: &Rules<'_>,
    top: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Model, Diagnostic> {
    let firsts: OrderedMap<&Symbol, RuleId> = rules.iter().rev().map(|(id, rule)| (rule.symbol, id)).collect();
    warn_of_undefined_sorts(kernel, diagnostics);
    let productive = productive(rules);
    let start = firsts.get(&Symbol::sort(START)).copied().filter(|&start| productive.contains(start));
    let start = start.ok_or_else(|| {
        Diagnostic::error(top, "no start symbol derives any input")
            .help("a production looks like `\"a\" B -> C`, after `context-free syntax`")
    })?;
    let authored = authored(kernel);
    let build = |languages| {
        let (model, scannerless) = (
            Model::new(Dialect::Sdf, top),
            Scannerless { terminals: IdVec::from_iter([None]), ..Scannerless::default() },
        );
        let assembler = Assembler {
            kernel,
            rules,
            firsts: &firsts,
            authored: &authored,
            productive: &productive,
            languages,
            model,
            scannerless,
            tokens: OrderedMap::default(),
            top,
        };
        assembler.run(start)
    };
    let (mut model, mut scannerless) = build(Some(Languages::new(kernel, rules)));
    let (kernel_model, by_bytes) = build(None);
    scannerless.kernel = Some(Box::new(Model { scannerless: Some(Arc::new(by_bytes)), ..kernel_model }));
    model.scannerless = Some(Arc::new(scannerless));
    Ok(model)
}

/// The symbols that have a production or a constructor of the author's.
fn authored(kernel: &Kernel) -> OrderedSet<&Symbol> {
    let is_authored = |&(index, production): &(usize, &Production)| {
        !kernel.implied.contains(&index)
            || production.attributes.iter().any(|attribute| matches!(attribute, Attribute::Constructor(_)))
    };
    kernel.productions.values().enumerate().filter(is_authored).map(|(_, production)| &production.result).collect()
}

fn warn_of_undefined_sorts(kernel: &Kernel, diagnostics: &mut Vec<Diagnostic>) {
    let mut known: OrderedSet<&Symbol> = kernel.productions.values().map(|production| &production.result).collect();
    for production in kernel.productions.values() {
        for symbol in production.symbols.iter().filter(|symbol| matches!(symbol.split_level().1.form, Form::Sort(_))) {
            if !known.insert(symbol) {
                continue;
            }
            let (level, sort) = symbol.split_level();
            let warning = Diagnostic::warning(production.span, format!("the sort `{sort}` has no productions"));
            let defined = || kernel.productions.values().map(|production| production.result.split_level().1);
            diagnostics.push(if defined().any(|other| other == sort) {
                let level = [(Level::Lexical, "lexical"), (Level::ContextFree, "context-free")]
                    .into_iter()
                    .find(|&(own, _)| own == level);
                warning.note(format!("it is defined, but not in {} syntax", level.map_or("kernel", |(_, name)| name)))
            } else if diagnostics.len() < 100 {
                let names =
                    defined().filter_map(|other| if let Form::Sort(name) = &other.form { Some(&**name) } else { None });
                warning.suggest(&sort.to_string(), names)
            } else {
                warning
            });
        }
    }
}

fn productive(rules: &Rules<'_>) -> BitSet<RuleId> {
    let inner = |member: &Member<'_>| {
        Vec::from_iter(
            member.children.iter().filter_map(|child| if let Child::Rule(rule) = child { Some(*rule) } else { None }),
        )
    };
    let mut users = rules.map(|_| Vec::new());
    for (id, rule) in rules.iter() {
        rule.members.iter().flat_map(inner).for_each(|used| users[used].push(id));
    }
    let (mut productive, mut pending) = (BitSet::default(), Vec::from_iter(rules.ids()));
    while let Some(rule) = pending.pop() {
        if !productive.contains(rule)
            && rules[rule].members.iter().any(|member| inner(member).into_iter().all(|used| productive.contains(used)))
        {
            productive.insert(rule);
            pending.append(&mut users[rule]);
        }
    }
    productive
}

fn role(symbol: &Symbol) -> Role {
    let (level, plain) = symbol.split_level();
    match (&plain.form, level) {
        (Form::Layout, Level::ContextFree) => Role::Layout,
        _ if *symbol == Symbol::optional_layout() => Role::Layout,
        (Form::Literal(_) | Form::CaselessLiteral(_), _) => Role::Literal,
        (Form::Variable, _) => Role::Variable,
        (_, Level::Lexical) => Role::Lexical,
        (Form::Sort(name), _) if name != START => Role::Sort,
        (Form::Optional, _) => Role::Optional,
        (Form::Plus, _) => Role::Plus,
        (Form::Star, _) => Role::Star,
        _ => Role::Group,
    }
}

struct Assembler<'a> {
    kernel: &'a Kernel,
    rules: &'a Rules<'a>,
    /// The rule that forbids nothing, for each symbol.
    firsts: &'a OrderedMap<&'a Symbol, RuleId>,
    authored: &'a OrderedSet<&'a Symbol>,
    productive: &'a BitSet<RuleId>,
    /// `None` for the kernel's model.
    languages: Option<Languages<'a>>,
    model: Model,
    scannerless: Scannerless,
    /// The terminal for each class, and for each rule that has been asked about if it is one.
    tokens: OrderedMap<Child<'a>, Option<TokenId>>,
    top: Span,
}

impl<'a> Assembler<'a> {
    fn run(mut self, start: RuleId) -> (Model, Scannerless) {
        self.declare_rules();
        self.scannerless.layout = self.layout();
        // Rules that only scanned symbols use get no alternatives, and so no terminals.
        let mut pending: Vec<RuleId> = self.rules.ids().filter(|&rule| !self.is_inside_text(rule)).rev().collect();
        let (mut seen, mut names) = (BitSet::from_iter(pending.iter().copied()), self.rules.map(|_| None));
        while let Some(id) = pending.pop() {
            let symbol = self.rules[id].symbol.split_level().1;
            let is_named =
                matches!(symbol.form, Form::Sort(_) | Form::Literal(_) | Form::CaselessLiteral(_) | Form::Layout);
            let name = if is_named { Some(symbol.to_string()) } else { names[id].clone() };
            for used in self.fill(id, name.as_deref()).into_iter().filter(|&used| seen.insert(used)) {
                names[used].clone_from(&name);
                pending.push(used);
            }
        }
        self.add_starts(start);
        self.unlist_layout();
        self.name_text();
        (self.model, self.scannerless)
    }

    fn is_inside_text(&self, rule: RuleId) -> bool {
        let role = self.scannerless.rules[rule].role;
        role.is_text() || role == Role::Layout && *self.rules[rule].symbol != Symbol::optional_layout()
    }

    fn declare_rules(&mut self) {
        let mut counts = OrderedMap::<&Symbol, usize>::default();
        for rule in self.rules.values() {
            let (count, role) =
                (counts.entry(rule.symbol).and_modify(|count| *count += 1).or_insert(1), role(rule.symbol));
            let mut name = if *count == 1 { rule.symbol.to_string() } else { format!("{}#{count}", rule.symbol) };
            // The sort's own name is that of its start.
            if self.kernel.starts.contains_key(&name) {
                name.push('\'');
            }
            let span =
                rule.members.iter().find_map(|member| member.production).map_or(self.top, |production| production.span);
            self.push_rule(
                Rule {
                    node_name: rule.symbol.split_level().1.to_string(),
                    makes_nodes: role == Role::Sort,
                    ..Rule::new(&name, span)
                },
                role,
                rule.symbol,
            );
        }
    }

    fn push_rule(&mut self, rule: Rule, role: Role, symbol: &Symbol) -> RuleId {
        let not_before = self.kernel.restrictions.get(symbol).cloned().unwrap_or_default();
        let id = self.model.rules.next_id();
        let is_start = id.0 as usize >= self.rules.len();
        let (first, is_implied) =
            if is_start { (id, false) } else { (self.firsts[symbol], !self.authored.contains(symbol)) };
        self.scannerless.rules.push(Nonterminal {
            role,
            first,
            is_implied,
            not_before,
            shown_as: None,
            productions: Vec::new(),
        });
        self.model.rules.push(Rule { should_be_used: false, may_be_ambiguous: true, ..rule })
    }

    /// Optional layout must have only the two productions that define it.
    fn layout(&mut self) -> Option<(RuleId, Arc<Regular>)> {
        let optional = *self.firsts.get(&Symbol::optional_layout())?;
        let has_variants = self.rules.values().filter(|rule| rule.symbol == self.rules[optional].symbol).count() > 1;
        let [Member { children: empty, .. }, Member { children: filled, .. }] = &self.rules[optional].members[..]
        else {
            return None;
        };
        let (&[], &[Child::Rule(layout)], false) = (&empty[..], &filled[..], has_variants) else { return None };
        let language = self.languages.as_mut()?.of(layout)?;
        let is_plain = !language.is_nullable && language.except.is_none() && language.long_restrictions.is_empty();
        let short = self.scannerless.rules[optional].not_before.iter().filter(|lookahead| lookahead.len() == 1);
        let end = Regular::NotBefore(short.flatten().flat_map(|bytes| bytes.iter()).collect());
        is_plain.then(|| (optional, Arc::new(Regular::Sequence(vec![language.pattern, Arc::new(end)]))))
    }

    /// Gives the rules that it uses. `sort` is what errors call a terminal in it that has no name of its own.
    fn fill(&mut self, id: RuleId, sort: Option<&str>) -> Vec<RuleId> {
        let is_passed_over = self.scannerless.is_passed_over(id);
        let mut used = Vec::new();
        for member in self.rules[id].members.iter().filter(|member| !is_passed_over || member.children.is_empty()) {
            if member
                .children
                .iter()
                .all(|child| !matches!(child, Child::Rule(rule) if !self.productive.contains(*rule)))
            {
                used.extend(self.add_alternative(id, member, sort));
            }
        }
        used
    }

    fn add_alternative(&mut self, id: RuleId, member: &Member<'a>, sort: Option<&str>) -> Vec<RuleId> {
        let span = member.production.map_or(self.model.rules[id].span, |production| production.span);
        let items = member.children.iter().map(|&child| Item::new(self.term(child, sort, span), span)).collect();
        let mut alternative = Alternative::new(items, span);
        if let Some(production) = member.production {
            self.annotate(&mut alternative, production, member, id);
        }
        let used = alternative
            .items
            .iter()
            .filter_map(|item| if let Term::Rule(rule) = item.term { Some(rule) } else { None })
            .collect();
        self.model.rules[id].alternatives.push(alternative);
        self.scannerless.rules[id].productions.push(member.production.map(|production| production.asfix().into()));
        used
    }

    fn annotate(&self, alternative: &mut Alternative, production: &Production, member: &Member<'_>, id: RuleId) {
        let role = self.scannerless.rules[id].role;
        for attribute in &production.attributes {
            match attribute {
                Attribute::Constructor(name) if !role.is_text() && role != Role::Layout => {
                    _ = alternative.label.get_or_insert_with(|| name.clone())
                }
                Attribute::Reject => alternative.filter = Some(Filter::Reject),
                Attribute::Prefer => _ = alternative.filter.get_or_insert(Filter::Prefer),
                Attribute::Avoid => _ = alternative.filter.get_or_insert(Filter::Avoid),
                _ => {}
            }
        }
        let role_of = |child: &Child<'_>| {
            if let Child::Rule(rule) = child { self.scannerless.rules[*rule].role } else { Role::Lexical }
        };
        let roles: Vec<Role> = member.children.iter().map(role_of).collect();
        let operands: Vec<&Role> = roles.iter().filter(|role| !matches!(role, Role::Literal | Role::Layout)).collect();
        alternative.is_bracket = production.attributes.contains(&Attribute::Bracket)
            && role == Role::Sort
            && alternative.label.is_none()
            && matches!(operands[..], [only] if !only.is_text());
        alternative.separator = (role == Role::Plus && roles.len() % 2 == 1 && roles.len() > 1)
            .then_some(roles.len() / 2)
            .filter(|&middle| roles[middle] != Role::Layout);
        if self.model.makes_node(&self.model.rules[id], alternative) {
            alternative.items.iter_mut().zip(&production.labels).for_each(|(item, label)| item.field.clone_from(label));
        }
    }

    fn term(&mut self, child: Child<'a>, sort: Option<&str>, span: Span) -> Term {
        if !self.tokens.contains_key(&child) {
            let token = self.terminal(child, sort, span).map(|(token, terminal)| {
                self.scannerless.terminals.push(Some(terminal));
                self.model.tokens.push(token)
            });
            self.tokens.insert(child, token);
        }
        match (self.tokens[&child], child) {
            (None, Child::Rule(rule)) => Term::Rule(rule),
            (token, _) => Term::Token(token.unwrap_or(TokenId::END)),
        }
    }

    fn terminal(&mut self, child: Child<'_>, sort: Option<&str>, span: Span) -> Option<(Token, Terminal)> {
        let in_sort = |name: String| Token { alias: sort.map(str::to_owned), ..Token::external(name, span) };
        let rule = match child {
            Child::Rule(rule) => rule,
            Child::Class(bytes) => {
                let pattern = Arc::new(Regular::Byte(bytes.clone()));
                return Some((
                    in_sort(show_bytes(bytes)),
                    Terminal { role: Role::Character, pattern, except: None, not_before: Vec::new() },
                ));
            }
        };
        let (role, symbol) = (self.scannerless.rules[rule].role, self.rules[rule].symbol);
        let language = self
            .languages
            .as_mut()
            .filter(|_| role.is_text())?
            .of(rule)
            .filter(|language| !language.is_nullable && !language.has_preferences)?;
        let name = self.token_name(rule);
        let token = match &symbol.split_level().1.form {
            Form::Literal(text) | Form::CaselessLiteral(text) => {
                let literal = Literal {
                    text: String::from_utf8_lossy(text).into_owned(),
                    ignores_case: !matches!(symbol.form, Form::Literal(_)),
                };
                Token { name, ..literal_token(&literal, span) }
            }
            Form::Sort(_) | Form::Variable => Token::external(name, span),
            _ => in_sort(name),
        };
        Some((
            token,
            Terminal {
                role,
                pattern: language.pattern,
                except: language.except,
                not_before: language.long_restrictions,
            },
        ))
    }

    fn token_name(&self, rule: RuleId) -> String {
        let symbol = self.rules[rule].symbol;
        if self.firsts[symbol] == rule {
            symbol.split_level().1.to_string()
        } else {
            self.model.rules[rule].name.clone()
        }
    }

    fn add_starts(&mut self, start: RuleId) {
        self.model.starts.push(start);
        for (name, (production, is_declared)) in &self.kernel.starts {
            let child = |symbol: &'a Symbol| match &symbol.form {
                Form::Class(bytes) => Some(Child::Class(bytes)),
                _ => self.firsts.get(symbol).copied().filter(|&rule| self.productive.contains(rule)).map(Child::Rule),
            };
            let Some(children) = production.symbols.iter().map(child).collect() else { continue };
            let rule = self.push_rule(
                Rule { makes_nodes: false, ..Rule::new(name, production.span) },
                Role::Group,
                &production.result,
            );
            self.add_alternative(rule, &Member { production: Some(production), children }, Some(name));
            self.model.starts.extend(is_declared.then_some(rule));
        }
    }

    /// Layout could come almost anywhere, so errors do not list the terminals that only it has.
    fn unlist_layout(&mut self) {
        let is_layout = |rule: &RuleId| self.scannerless.rules[*rule].role == Role::Layout;
        let in_layout = self.terminals_under(self.model.rules.ids().filter(is_layout).collect(), &|_| true);
        let elsewhere = self.terminals_under(self.model.starts.clone(), &|rule| !is_layout(&rule));
        in_layout.difference(&elsewhere).iter().for_each(|token| self.model.tokens[token].is_unlisted = true);
    }

    fn terminals_under(&self, mut pending: Vec<RuleId>, enters: &dyn Fn(RuleId) -> bool) -> BitSet<TokenId> {
        let (mut seen, mut terminals) = (BitSet::from_iter(pending.iter().copied()), BitSet::default());
        while let Some(rule) = pending.pop() {
            for item in self.model.rules[rule].alternatives.iter().flat_map(|alternative| &alternative.items) {
                match item.term {
                    Term::Token(token) => _ = terminals.insert(token),
                    Term::Rule(inner) if enters(inner) && seen.insert(inner) => pending.push(inner),
                    _ => {}
                }
            }
        }
        terminals
    }

    /// Gives a kind of token to each lexical rule that is left to the parser, and a kind of trivia to layout.
    fn name_text(&mut self) {
        let is_parsed = |&rule: &RuleId| !self.model.rules[rule].alternatives.is_empty();
        let parsed: Vec<RuleId> = self.rules.ids().filter(is_parsed).collect();
        let mut kinds = OrderedMap::default();
        for &rule in parsed.iter().filter(|&&rule| role(self.rules[rule].symbol).is_text()) {
            let name = self.model.rules[rule].node_name.clone();
            self.scannerless.rules[rule].shown_as = Some(*kinds.entry(name.clone()).or_insert_with(|| {
                self.scannerless.terminals.push(None);
                self.model
                    .tokens
                    .push(Token { is_unlisted: true, ..Token::external(name, self.model.rules[rule].span) })
            }));
        }
        self.model.skips.push(Token::external("LAYOUT", self.top));
    }
}
