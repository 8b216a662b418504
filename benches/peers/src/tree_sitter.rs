//! Tree-sitter, with its own published grammars.

use tree_sitter::{Language, Parser};

pub struct TreeSitter(Parser);

impl TreeSitter {
    pub fn c() -> Self {
        Self::new(&tree_sitter_c::LANGUAGE.into())
    }

    pub fn json() -> Self {
        Self::new(&tree_sitter_json::LANGUAGE.into())
    }

    pub fn lua() -> Self {
        Self::new(&tree_sitter_lua::LANGUAGE.into())
    }

    pub fn python() -> Self {
        Self::new(&tree_sitter_python::LANGUAGE.into())
    }

    fn new(language: &Language) -> Self {
        let mut parser = Parser::new();
        parser.set_language(language).expect("the versions agree");
        TreeSitter(parser)
    }

    /// Builds and drops a tree, and says whether it was free of errors.
    pub fn accepts(&mut self, text: &[u8]) -> bool {
        self.0.parse(text, None).is_some_and(|tree| !tree.root_node().has_error())
    }
}
