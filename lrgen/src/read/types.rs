//! The types of `%typed` rules.

use std::fmt;

use crate::base::OrderedSet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    /// It is empty for the tuple of variables that a list shares with its alternative.
    pub(crate) name: String,
    pub(crate) arguments: Vec<Type>,
}

impl Type {
    pub(crate) fn named(name: &str) -> Self {
        Type { name: name.to_owned(), arguments: Vec::new() }
    }

    pub(crate) fn is_variable(&self) -> bool {
        self.name.starts_with(char::is_lowercase)
    }

    /// Calls `visitor` on this type and all inside it.
    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Type)) {
        visitor(self);
        self.arguments.iter().for_each(|argument| argument.visit(visitor));
    }

    pub(crate) fn add_variables<'a>(&'a self, variables: &mut OrderedSet<&'a str>) {
        self.visit(&mut |part| variables.extend(part.is_variable().then_some(&*part.name)));
    }

    /// `<T>`, as it follows a symbol or a label; or nothing.
    pub(crate) fn suffix(own: Option<&Type>) -> String {
        own.map_or(String::new(), |own| format!("<{own}>"))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        for (index, argument) in self.arguments.iter().enumerate() {
            write!(f, "{}{argument}", if index == 0 { "<" } else { ", " })?;
        }
        f.write_str(if self.arguments.is_empty() { "" } else { ">" })
    }
}
