//! Moves the alternatives of each `%extend` into their rule. One for a rule of an earlier grammar is left.

use crate::base::diagnostic::Diagnostic;
use crate::read::lrg::placement::{Opening, Placed};
use crate::read::lrg::scope::Earlier;
use crate::read::lrg::syntax::ast::{Alternative, Declaration, Extension, Item, Name, Rule, Term};

pub(super) fn extend(
    declarations: Vec<Declaration>,
    earlier: &Earlier<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Declaration> {
    let (extensions, mut declarations): (Vec<_>, Vec<_>) =
        declarations.into_iter().partition(|declaration| matches!(declaration, Declaration::Extension(_)));
    for extension in extensions {
        let Declaration::Extension(extension) = extension else { continue };
        let name = extension.rule.name.clone();
        let is_named = |declaration: &Declaration| declaration.defined().is_some_and(|own| own.text == name.text);
        match declarations.iter_mut().find(|declaration| is_named(declaration)) {
            Some(Declaration::Rule(rule)) => diagnostics.extend(apply(rule, extension).err()),
            Some(Declaration::Broken(_)) => {}
            _ if earlier.model.rule_named(&name.text).is_some() => declarations.push(Declaration::Extension(extension)),
            _ if earlier.scope.written.iter().any(|old| matches!(old, Declaration::Rule(_)) && is_named(old)) => {
                let message = format!("`{}` has parameters, so it cannot be extended once it is loaded", name.text);
                diagnostics.push(Diagnostic::error(name.span, message));
            }
            _ => diagnostics.push(no_such_rule(&name, &declarations, earlier)),
        }
    }
    declarations
}

fn no_such_rule(name: &Name, declarations: &[Declaration], earlier: &Earlier<'_>) -> Diagnostic {
    let rules = declarations.iter().filter(|declaration| matches!(declaration, Declaration::Rule(_)));
    let names = rules.filter_map(Declaration::defined).map(|rule| &*rule.text);
    Diagnostic::error(name.span, format!("there is no rule `{}` to extend", name.text))
        .suggest(&name.text, names.chain(earlier.model.rules.values().map(|rule| &*rule.name)))
}

fn apply(rule: &mut Rule, extension: Extension) -> Result<(), Diagnostic> {
    let present = rule.alternatives.iter().map(|alternative| Placed {
        group: alternative.group,
        span: alternative.span,
        label: alternative.label.as_ref().map(|label| &*label.text),
        has_literal: extension.literal_anchor().is_some_and(|anchor| {
            let is_anchor = |inner: &Item| matches!(&inner.term, Term::Literal(own) if own == anchor);
            alternative.items.iter().any(|item| item.has(&is_anchor))
        }),
    });
    let opening = Opening::make(&extension, rule.name.span, &Vec::from_iter(present), &mut rule.groups)?;
    rule.alternatives.iter_mut().for_each(|alternative| alternative.group = opening.old_group(alternative.group));
    let added = extension.rule.alternatives.into_iter();
    rule.alternatives.extend(added.map(|added| Alternative { group: opening.new_group(added.group), ..added }));
    Ok(())
}
