//! What later declarations may use of a grammar that has been read, and its model no longer holds.

use std::path::PathBuf;

use super::syntax::ast::{Declaration, Name};
use crate::base::OrderedMap;
use crate::base::diagnostic::Span;
use crate::read::model::Model;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// Rules with parameters, fragments and named tokens, as they were written.
    pub(super) written: Vec<Declaration>,
    /// The files that were imported without a renaming. `None` is the standard module.
    pub(super) imported: Vec<Option<PathBuf>>,
    /// Hidden names that kept their spelling.
    pub(super) hidden: Vec<Name>,
    /// How many declarations there were, so that later tokens lose their ties.
    pub(super) declarations: usize,
    /// How often declarations were added.
    pub(super) generation: usize,
}

/// A grammar that declarations are added to.
pub(super) struct Earlier<'a> {
    pub(super) model: &'a Model,
    pub(super) scope: &'a Scope,
    /// Where each name is defined.
    pub(super) names: OrderedMap<&'a str, Span>,
}

impl<'a> Earlier<'a> {
    pub(super) fn new(model: &'a Model, scope: &'a Scope) -> Self {
        let tokens = model.tokens.values().chain(&model.skips).filter(|token| token.has_own_name());
        let mut names = OrderedMap::from_iter(tokens.map(|token| (&*token.name, token.span)));
        names.extend(model.rules.values().map(|rule| (&*rule.name, rule.span)));
        names.extend(scope.written.iter().filter_map(Declaration::defined).map(|name| (&*name.text, name.span)));
        Earlier { model, scope, names }
    }

    /// Whether there is none, since the declarations are the grammar's first.
    pub(super) fn is_empty(&self) -> bool {
        self.scope.generation == 0
    }
}
