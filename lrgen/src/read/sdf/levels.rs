//! Merges lexical and context-free syntax into the kernel. Their symbols are kept apart as `<A-LEX>` and `<A-CF>`, and
//! optional layout goes between context-free symbols.

use super::ast::{Associativity, Attribute, Declaration, Form, Group, Level, Production, START, Symbol};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::text::count;
use crate::base::{OrderedMap, OrderedSet};
use crate::read::scannerless::Lookahead;

#[derive(Default)]
pub(super) struct Kernel {
    /// Each once, with all its attributes.
    pub(super) productions: OrderedMap<(Vec<Symbol>, Symbol), Production>,
    /// The indices of those that an operator, a literal or a level implies.
    pub(super) implied: OrderedSet<usize>,
    pub(super) chains: Vec<Vec<Group>>,
    pub(super) associativities: Vec<(Associativity, [Group; 2])>,
    pub(super) restrictions: OrderedMap<Symbol, Vec<Lookahead>>,
    /// The start for each sort by the sort's name, and whether it was declared as one.
    pub(super) starts: OrderedMap<String, (Production, bool)>,
}

impl Kernel {
    fn add(&mut self, production: Production) {
        let attributes = production.attributes.clone();
        let known = self.productions.entry(production.key()).or_insert(production);
        for attribute in attributes {
            if !known.attributes.contains(&attribute) {
                known.attributes.push(attribute);
            }
        }
    }

    pub(super) fn imply(&mut self, production: Production) {
        self.implied.insert(self.productions.get_index_of(&production.key()).unwrap_or(self.productions.len()));
        self.add(production);
    }

    /// `<A-LEX> -> <A-CF>`.
    fn inject(&mut self, result: &Symbol, span: Span) {
        let [lexical, context_free] = [Level::Lexical, Level::ContextFree].map(|level| result.clone().at(level));
        if lexical != context_free {
            self.add(Production::new(vec![lexical], context_free, span));
        }
    }

    fn add_start(&mut self, level: Level, symbol: Symbol, span: Span, is_declared: bool) {
        let (name, symbol) = (symbol.to_string(), symbol.at(level));
        let symbols = if level == Level::ContextFree {
            vec![Symbol::optional_layout(), symbol, Symbol::optional_layout()]
        } else {
            vec![symbol]
        };
        let production = Production::new(symbols, Symbol::sort(START), span);
        if is_declared {
            self.add(production.clone());
        }
        self.starts.entry(name).or_insert((production, is_declared));
    }
}

pub(super) fn lifted(production: Production, level: Level) -> Production {
    let mut lifted =
        Production { symbols: Vec::new(), labels: Vec::new(), result: production.result.at(level), ..production };
    for (symbol, label) in production.symbols.into_iter().zip(production.labels) {
        if level == Level::ContextFree && !lifted.symbols.is_empty() {
            lifted.symbols.push(Symbol::optional_layout());
            lifted.labels.push(None);
        }
        lifted.symbols.push(symbol.at(level));
        lifted.labels.push(label);
    }
    lifted
}

fn lifted_group(mut group: Group, level: Level) -> Group {
    group.productions = group.productions.into_iter().map(|production| lifted(production, level)).collect();
    if level == Level::ContextFree {
        group.arguments.iter_mut().flatten().for_each(|argument| *argument = argument.saturating_mul(2));
    }
    group
}

pub(super) fn to_kernel(declarations: Vec<Declaration>, top: Span, diagnostics: &mut Vec<Diagnostic>) -> Kernel {
    let (mut kernel, mut sorts) = (Kernel::default(), Vec::new());
    for declaration in declarations {
        match declaration {
            Declaration::Production(level, production) => {
                if level == Level::Lexical {
                    kernel.inject(&production.result, production.span);
                }
                kernel.add(lifted(production, level));
            }
            Declaration::Variable(level, production) => {
                let (sort, span) = (production.result.clone().at(level), production.span);
                let variable = Symbol::new(Form::Variable, [sort.clone()]);
                kernel.add(Production { result: variable.clone(), ..lifted(production, Level::Lexical) });
                kernel.add(Production::new(vec![variable], sort, span));
            }
            Declaration::Chain(level, groups) => {
                kernel.chains.push(groups.into_iter().map(|group| lifted_group(group, level)).collect())
            }
            Declaration::Associativity(level, associativity, groups) => {
                kernel.associativities.push((associativity, groups.map(|group| lifted_group(group, level))));
            }
            Declaration::Restriction(level, symbols, lookaheads) => {
                symbols.into_iter().for_each(|symbol| {
                    kernel.restrictions.entry(symbol.at(level)).or_default().extend(lookaheads.clone())
                });
            }
            Declaration::Start(level, symbol, span) => kernel.add_start(level, symbol, span, true),
            Declaration::Sort(symbol) => sorts.push(symbol),
            Declaration::Import(_) | Declaration::Alias(..) => {}
        }
    }
    add_productions_of_priorities(&mut kernel, diagnostics);
    add_layout_lists(&mut kernel, top);
    add_other_starts(&mut kernel, &sorts, top, diagnostics);
    kernel
}

/// SDF's own tools take these for productions too, and grammars rely on that. But one may be a slip, so each gets a warning.
fn add_productions_of_priorities(kernel: &mut Kernel, diagnostics: &mut Vec<Diagnostic>) {
    let pairs = kernel.associativities.iter().map(|(_, groups)| groups.to_vec());
    for groups in kernel.chains.iter().cloned().chain(pairs).collect::<Vec<_>>() {
        let mut new = Vec::new();
        for production in groups.into_iter().flat_map(|group| group.productions) {
            let is_implied = !matches!(production.result.split_level().1.form, Form::Sort(_));
            if !kernel.productions.contains_key(&production.key()) && !is_implied {
                new.push(production.span);
                if let (Level::Lexical, sort) = production.result.split_level() {
                    kernel.inject(sort, production.span);
                }
            }
            kernel.add(production);
        }
        let Some((&first, others)) = new.split_first() else { continue };
        let warning =
            Diagnostic::warning(first, "this priority names no production of the grammar, and so defines one");
        diagnostics.push(if others.is_empty() {
            warning
        } else {
            warning.note(format!("the same holds for {} after it", count(others.len(), "more production")))
        });
    }
}

fn add_layout_lists(kernel: &mut Kernel, span: Span) {
    let layout = Symbol::new(Form::Layout, []).at(Level::ContextFree);
    let attributes = vec![Attribute::Associativity(Associativity::Left)];
    kernel.imply(Production { attributes, ..Production::new(vec![layout.clone(); 2], layout, span) });
}

/// Any sort can be asked for as a start. If none is declared, the declared sorts are the starts, as in the paper.
fn add_other_starts(kernel: &mut Kernel, sorts: &[Symbol], top: Span, diagnostics: &mut Vec<Diagnostic>) {
    let results = || kernel.productions.values().map(|production| (production.result.split_level(), production.span));
    let has_start = results().any(|((_, result), _)| *result == Symbol::sort(START));
    let is_sort = |symbol: &Symbol| matches!(&symbol.form, Form::Sort(name) if name != START);
    let mut defined: Vec<(Level, Symbol, Span)> = results()
        .filter(|((level, result), _)| *level != Level::Lexical && is_sort(result))
        .map(|((level, result), span)| (level, result.clone(), span))
        .collect();
    defined.sort_by_key(|(level, ..)| *level == Level::Kernel);
    if !has_start {
        let warning = Diagnostic::warning(top, "the grammar has no start symbol, so every sort is one");
        diagnostics.push(warning.help("declare one after `context-free start-symbols`; a hidden one is not inherited"));
    }
    let takes_all = !defined.iter().any(|(_, sort, _)| sorts.contains(sort));
    for (level, sort, span) in defined {
        if !kernel.starts.contains_key(&sort.to_string()) {
            let is_start = !has_start && (takes_all || sorts.contains(&sort));
            kernel.add_start(level, sort, span, is_start);
        }
    }
}
