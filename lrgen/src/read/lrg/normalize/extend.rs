//! Moves the alternatives of each `%extend` into their rule.

use crate::base::diagnostic::Diagnostic;
use crate::read::lrg::syntax::ast::{Alternative, Declaration, Extension, Item, Placement, Rule, Term};
use crate::read::model::Associativity;

pub(super) fn extend(declarations: Vec<Declaration>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Declaration> {
    let (extensions, mut declarations): (Vec<_>, Vec<_>) =
        declarations.into_iter().partition(|declaration| matches!(declaration, Declaration::Extension(_)));
    for extension in extensions {
        let Declaration::Extension(extension) = extension else { continue };
        let name = extension.rule.name.clone();
        let result = match declarations
            .iter_mut()
            .find(|declaration| declaration.defined().is_some_and(|defined| defined.text == name.text))
        {
            Some(Declaration::Rule(rule)) => apply(rule, extension),
            Some(Declaration::Broken(_)) => Ok(()),
            _ => {
                let rules = declarations
                    .iter()
                    .filter(|declaration| matches!(declaration, Declaration::Rule(_)))
                    .filter_map(Declaration::defined);
                Err(Diagnostic::error(name.span, format!("there is no rule `{}` to extend", name.text))
                    .suggest(&name.text, rules.map(|rule| &*rule.text)))
            }
        };
        diagnostics.extend(result.err());
    }
    declarations
}

fn is_anchored(alternative: &Alternative, anchor: &Item) -> bool {
    match &anchor.term {
        Term::Name(label) => alternative.label.as_ref().is_some_and(|own| own.text == label.text),
        _ => alternative.items.iter().any(|item| {
            item.has(&|inner| matches!(inner.term, Term::Literal(_)) && inner.term.to_string() == anchor.to_string())
        }),
    }
}

fn anchored_group(rule: &Rule, anchor: &Item) -> Result<usize, Diagnostic> {
    let mut anchored = rule.alternatives.iter().filter(|alternative| is_anchored(alternative, anchor));
    let Some(first) = anchored.next() else {
        let error = Diagnostic::error(anchor.span, format!("no alternative of `{}` has {anchor}", rule.name.text))
            .label(rule.name.span, "");
        return Err(error.suggest(
            &anchor.to_string(),
            rule.alternatives.iter().filter_map(|alternative| Some(&*alternative.label.as_ref()?.text)),
        ));
    };
    match anchored.find(|other| other.group != first.group) {
        Some(other) => Err(Diagnostic::error(anchor.span, format!("{anchor} is in two groups"))
            .label(first.span, "")
            .label(other.span, "")
            .help("name the place by a label")),
        None => Ok(first.group),
    }
}

fn apply(rule: &mut Rule, Extension { rule: mut added, place }: Extension) -> Result<(), Diagnostic> {
    let (placement, group) = match &place {
        Some((placement, anchor)) => (*placement, anchored_group(rule, anchor)?),
        None => (Placement::Beside, 0),
    };
    if placement == Placement::Beside {
        let joining = added.groups.remove(0);
        if ![Associativity::Unstated, rule.groups[group].associativity].contains(&joining.associativity) {
            let error =
                Diagnostic::error(joining.span, "these alternatives join a group that has another associativity")
                    .label(rule.groups[group].span, "");
            return Err(error.help("make a new group, with `%tighter LABEL` or `%looser LABEL` after the rule's name"));
        }
    }
    let at = group + usize::from(placement != Placement::Tighter);
    rule.alternatives
        .iter_mut()
        .filter(|alternative| alternative.group >= at)
        .for_each(|alternative| alternative.group += added.groups.len());
    rule.groups.splice(at..at, added.groups);
    let first = at - usize::from(placement == Placement::Beside);
    rule.alternatives.extend(
        added
            .alternatives
            .into_iter()
            .map(|alternative| Alternative { group: first + alternative.group, ..alternative }),
    );
    Ok(())
}
