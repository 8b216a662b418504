//! Makes a plain rule for each distinct use of a rule with parameters. The use's own text is the new rule's name.

use rustc_hash::FxHashSet;

use crate::base::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Span, has_errors};
use crate::base::limits::{Limit, Limits};
use crate::base::text::count;
use crate::read::lrg::scope::Earlier;
use crate::read::lrg::syntax::ast::{Declaration, Extension, Item, Name, Rule, Term};

/// A use of a template, and the use that it was found in.
struct Application {
    template: String,
    arguments: Vec<Item>,
    span: Span,
    parent: Option<usize>,
    depth: usize,
}

struct Expander<'a> {
    earlier: &'a Earlier<'a>,
    templates: OrderedMap<String, Rule>,
    defined: OrderedMap<String, Span>,
    applications: OrderedMap<String, Application>,
    pending: Vec<usize>,
    /// The application whose rule is being made.
    current: Option<usize>,
    size: usize,
    broken: Vec<Declaration>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub(super) fn instantiate(
    declarations: Vec<Declaration>,
    earlier: &Earlier<'_>,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Declaration> {
    let (defined, applications, pending, broken) = Default::default();
    let templates = earlier.scope.written.iter().filter_map(|declaration| match declaration {
        Declaration::Rule(rule) => Some((rule.name.text.clone(), Rule { should_be_used: false, ..rule.clone() })),
        _ => None,
    });
    let templates = templates.collect();
    let mut expander =
        Expander { earlier, templates, defined, applications, pending, current: None, size: 0, broken, diagnostics };
    let mut declarations = expander.take_templates(declarations);
    for declaration in &mut declarations {
        if let Declaration::Rule(rule) | Declaration::Extension(Extension { rule, .. }) = declaration {
            rule.items_mut().for_each(|item| expander.expand(item, false));
        }
    }
    // Depth first, so that an endless expansion soon reaches a limit.
    expander.pending.reverse();
    while let Some(next) = expander.pending.pop() {
        match expander.rule(next, limits) {
            Ok(rule) => declarations.push(Declaration::Rule(rule)),
            Err(limit) => {
                expander.report_endless(next, limits.exceeded(limit));
                let unmade =
                    expander.pending.drain(..).chain([next]).filter_map(|index| expander.applications.get_index(index));
                declarations
                    .extend(unmade.map(|(name, application)| Declaration::Broken(Name::new(name, application.span))));
            }
        }
    }
    let used: FxHashSet<&String> = expander.applications.values().map(|application| &application.template).collect();
    for (name, template) in
        expander.templates.iter().filter(|(name, template)| template.should_be_used && !used.contains(name))
    {
        if !has_errors(expander.diagnostics) {
            expander.diagnostics.push(Diagnostic::warning(template.name.span, format!("`{name}` is never used")));
        }
    }
    declarations.into_iter().chain(expander.broken).collect()
}

/// Puts `arguments` in place of `parameters`.
fn substitute(item: &mut Item, parameters: &[Name], arguments: &[Item]) {
    let argument = |name: &Name| {
        parameters.iter().position(|parameter| parameter.text == name.text).map(|index| &arguments[index])
    };
    match &mut item.term {
        Term::Name(name) => match argument(name) {
            Some(argument) if argument.field.is_some() => item.term = Term::Choice(vec![vec![argument.clone()]]),
            Some(argument) => {
                item.term = argument.term.clone();
                item.written_type = item.written_type.take().or_else(|| argument.written_type.clone());
            }
            None => {}
        },
        term => {
            if let Term::Application(template, _) = term
                && let Some(argument) = argument(template)
            {
                *template = Name::new(&argument.to_string(), argument.span);
            }
            term.children_mut().into_iter().for_each(|child| substitute(child, parameters, arguments));
        }
    }
}

impl Expander<'_> {
    fn take_templates(&mut self, mut declarations: Vec<Declaration>) -> Vec<Declaration> {
        declarations.retain(|declaration| {
            let Some(name) = declaration.defined() else { return true };
            let template = if let Declaration::Rule(rule) = declaration {
                Some(rule).filter(|rule| !rule.parameters.is_empty())
            } else {
                None
            };
            let first = self.earlier.names.get(&*name.text).unwrap_or(&name.span);
            let first = *self.defined.entry(name.text.clone()).or_insert(*first);
            if first != name.span && (template.is_some() || self.templates.contains_key(&name.text)) {
                self.diagnostics.push(
                    Diagnostic::error(name.span, format!("`{}` is defined twice", name.text))
                        .label(first, "first defined here"),
                );
            }
            for (index, parameter) in template.iter().flat_map(|template| template.parameters.iter().enumerate()) {
                if template.is_some_and(|template| {
                    template.parameters[..index].iter().any(|earlier| earlier.text == parameter.text)
                }) {
                    self.diagnostics.push(Diagnostic::error(
                        parameter.span,
                        format!("there are two parameters called `{}`", parameter.text),
                    ));
                }
            }
            self.templates.extend(template.map(|template| (name.text.clone(), template.clone())));
            template.is_none()
        });
        declarations
    }

    fn rule(&mut self, index: usize, limits: &Limits) -> Result<Rule, Limit> {
        let Some((name, application)) = self.applications.get_index(index) else { return Err(Limit::Expansion) };
        let mut rule = self.templates[&application.template].clone();
        let parameters = std::mem::take(&mut rule.parameters);
        let mut mentions = 0usize;
        rule.items_mut().for_each(|item| mentions += item.to_string().len());
        self.size = self.size.saturating_add(name.len().saturating_mul(mentions) / 16);
        if self.size > limits.expansion {
            return Err(Limit::Expansion);
        }
        rule.items_mut().for_each(|item| substitute(item, &parameters, &application.arguments));
        if application.depth > limits.safe_nesting()
            || rule.items_mut().any(|item| item.depth() > limits.safe_nesting())
        {
            return Err(Limit::Nesting);
        }
        (rule.name.text, rule.should_be_used, self.current) = (name.clone(), false, Some(index));
        rule.items_mut().for_each(|item| self.expand(item, false));
        Ok(rule)
    }

    /// Replaces each application in `item` by its name. A template may be an argument without any of its own.
    fn expand(&mut self, item: &mut Item, is_argument: bool) {
        let is_application = matches!(item.term, Term::Application(..));
        item.term.children_mut().into_iter().for_each(|child| self.expand(child, is_application));
        let (template, arguments) = match &item.term {
            Term::Application(template, arguments) => (template, &arguments[..]),
            Term::Name(name) if !is_argument && self.templates.contains_key(&name.text) => (name, &[][..]),
            _ => return,
        };
        let name = Name::new(&item.term.to_string(), item.span);
        match self.check(template, arguments.len()) {
            Err(error) => {
                self.diagnostics.push(error);
                self.broken.push(Declaration::Broken(name.clone()));
            }
            Ok(()) if self.applications.contains_key(&name.text) || self.earlier.names.contains_key(&*name.text) => {}
            Ok(()) => {
                let depth = self.current.map_or(0, |parent| self.applications[parent].depth) + 1;
                let application = Application {
                    template: template.text.clone(),
                    arguments: arguments.to_vec(),
                    span: item.span,
                    parent: self.current,
                    depth,
                };
                self.pending.push(self.applications.insert_full(name.text.clone(), application).0);
            }
        }
        item.term = Term::Name(name);
    }

    fn check(&self, name: &Name, given: usize) -> Result<(), Diagnostic> {
        let error = |what: String| Diagnostic::error(name.span, format!("`{}` {what}", name.text));
        let defined = self.defined.get(&name.text).or(self.earlier.names.get(&*name.text));
        match (self.templates.get(&name.text), defined) {
            (Some(template), _) if template.parameters.len() == given => Ok(()),
            (Some(template), _) => {
                Err(error(format!("takes {}, not {given}", count(template.parameters.len(), "argument")))
                    .label(template.name.span, "defined here"))
            }
            (None, Some(&span)) => Err(error("takes no arguments".to_owned()).label(span, "defined here")),
            (None, None) => {
                Err(error("is not defined".to_owned()).suggest(&name.text, self.templates.keys().map(String::as_str)))
            }
        }
    }

    fn report_endless(&mut self, last: usize, limit: String) {
        let mut chain: Vec<usize> =
            std::iter::successors(Some(last), |&index| self.applications[index].parent).collect();
        chain.reverse();
        let template = &self.applications[last].template;
        let repeats = chain.iter().filter(|&&index| self.applications[index].template == *template).count() > 3;
        let names = chain
            .iter()
            .take(4)
            .filter_map(|&index| self.applications.get_index(index))
            .map(|(name, _)| name.chars().take(60).collect::<String>());
        let message = if repeats {
            format!("the expansion of `{template}` never ends")
        } else {
            format!("the expansion of `{template}` is too large")
        };
        let error = Diagnostic::error(self.applications[last].span, message)
            .label(self.applications[chain[0]].span, "it starts here");
        self.diagnostics.push(
            error
                .note(format!("{} → …", names.collect::<Vec<_>>().join(" → ")))
                .note(format!("it was stopped at {limit}")),
        );
    }
}
