//! Where the groups of an `%extend` go among those of its rule.

use super::syntax::ast::{Extension, Item, Placement, Term};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::read::model::{Associativity, Group, Literal};

/// An alternative that the rule has already.
pub(super) struct Placed<'a> {
    pub(super) group: usize,
    pub(super) span: Span,
    pub(super) label: Option<&'a str>,
    /// Whether it has the extension's [`literal_anchor`](Extension::literal_anchor).
    pub(super) has_literal: bool,
}

/// The room that was made for an extension's groups.
pub(super) struct Opening {
    at: usize,
    width: usize,
    /// Whether its first group has joined the one before.
    joins: bool,
}

impl Extension {
    pub(super) fn literal_anchor(&self) -> Option<&Literal> {
        match &self.place.as_ref()?.1.term {
            Term::Literal(literal) => Some(literal),
            _ => None,
        }
    }
}

fn anchored_group(name: &str, rule: Span, present: &[Placed<'_>], anchor: &Item) -> Result<usize, Diagnostic> {
    let mut anchored = present.iter().filter(|alternative| match &anchor.term {
        Term::Name(label) => alternative.label == Some(&label.text),
        _ => alternative.has_literal,
    });
    let Some(first) = anchored.next() else {
        let error = Diagnostic::error(anchor.span, format!("no alternative of `{name}` has {anchor}")).label(rule, "");
        return Err(error.suggest(&anchor.to_string(), present.iter().filter_map(|alternative| alternative.label)));
    };
    match anchored.find(|other| other.group != first.group) {
        Some(other) => Err(Diagnostic::error(anchor.span, format!("{anchor} is in two groups"))
            .label(first.span, "")
            .label(other.span, "")
            .help("name the place by a label")),
        None => Ok(first.group),
    }
}

impl Opening {
    /// Puts the groups of `extension` among `groups`, those of the rule that is defined at `rule`.
    pub(super) fn make(
        extension: &Extension,
        rule: Span,
        present: &[Placed<'_>],
        groups: &mut Vec<Group>,
    ) -> Result<Self, Diagnostic> {
        let (placement, group) = match &extension.place {
            Some((placement, anchor)) => {
                (*placement, anchored_group(&extension.rule.name.text, rule, present, anchor)?)
            }
            None => (Placement::Beside, 0),
        };
        let (joins, joining) = (placement == Placement::Beside, extension.rule.groups[0]);
        if joins && ![Associativity::Unstated, groups[group].associativity].contains(&joining.associativity) {
            let error =
                Diagnostic::error(joining.span, "these alternatives join a group that has another associativity")
                    .label(groups[group].span, "");
            return Err(error.help("make a new group, with `%tighter LABEL` or `%looser LABEL` after the rule's name"));
        }
        let added = &extension.rule.groups[usize::from(joins)..];
        let at = group + usize::from(placement != Placement::Tighter);
        groups.splice(at..at, added.iter().copied());
        Ok(Opening { at, width: added.len(), joins })
    }

    /// Where a group of the rule is now.
    pub(super) fn old_group(&self, group: usize) -> usize {
        if group >= self.at { group + self.width } else { group }
    }

    /// Where a group of the extension is now.
    pub(super) fn new_group(&self, group: usize) -> usize {
        self.at - usize::from(self.joins) + group
    }
}
