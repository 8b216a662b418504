//! What the tests share.

pub(crate) mod enumerate;
pub(crate) mod oracle;
pub(crate) mod random;

use std::path::{Path, PathBuf};

use lrgen::{Built, Grammar};
use lrrt::{Node, ParseError, Parser, Step, Table, Token, TreeBuilder};

pub(crate) fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The samples of the grammars that have a lexer.
pub(crate) fn lexed_samples() -> Vec<PathBuf> {
    let samples = std::fs::read_dir(project("grammars/samples")).unwrap().map(|entry| entry.unwrap().path());
    let is_sdf = |path: &PathBuf| project("grammars").join(path.extension().unwrap()).with_extension("sdf").exists();
    let mut samples: Vec<PathBuf> = samples.filter(|path| !is_sdf(path)).collect();
    samples.sort();
    samples
}

pub(crate) fn try_build(name: &str, source: &str) -> Result<Built, lrgen::Diagnostics> {
    Grammar::from_source(name, source)?.build()
}

/// For property tests, which would spend most of their time on examples that nobody reads.
pub(crate) fn build_if_sound(name: &str, source: &str) -> Option<Built> {
    Grammar::from_source(name, source).ok()?.build_with(&crate::canonical::options(lrgen::Method::Nf3)).ok()
}

pub(crate) fn build(source: &str) -> Built {
    try_build("test.lrg", source).unwrap()
}

pub(crate) fn errors(source: &str) -> String {
    try_build("test.lrg", source).map(|_| ()).expect_err("the grammar should be refused").to_string()
}

/// Leaves are their text without quotes, after their field if they have one.
pub(crate) fn sexp(root: Node, text: &str) -> String {
    let mut out = String::new();
    for step in root.cursor().walk() {
        let field = |node: Node| node.field_name().map_or(String::new(), |field| format!("{field}:"));
        match step {
            Step::Enter(node) => out += &format!(" {}({}", field(node), node.name()),
            Step::Token(token) => out += &format!(" {}{}", field(token), token.text(text)),
            Step::Leave(_) => out += ")",
        }
    }
    out.trim_start().to_owned()
}

/// The tree, or the error's message.
pub(crate) fn parse(built: &Built, text: &str) -> String {
    match Parser::new(&built.table()).parse_tree(text) {
        Ok(tree) => sexp(tree.root(), text),
        Err(error) => error.to_string(),
    }
}

pub(crate) fn error_line(error: &ParseError) -> String {
    let mut expected: Vec<_> = error.expected().map(|(_, name)| name).collect();
    expected.sort();
    format!("error at {}: {}", error.token_number(), expected.join(" "))
}

/// The tokens that `text` names, separated by single spaces.
pub(crate) fn tokens(table: &Table, text: &str) -> Vec<Token> {
    let token = |name: &str| {
        let start = name.as_ptr() as usize - text.as_ptr() as usize;
        Token::new(table.token(name).unwrap_or(lrrt::Kind(u32::MAX)), start..start + name.len())
    };
    text.split_whitespace().map(token).collect()
}

/// The tree of the named tokens, or the error's place and what was expected.
pub(crate) fn parse_names(table: &Table, text: &str) -> String {
    let mut builder = TreeBuilder::new(table);
    match Parser::new(table).parse_tokens(tokens(table, text), &mut builder) {
        Ok(()) => sexp(builder.finish().root(), text),
        Err(error) => error_line(&error),
    }
}
