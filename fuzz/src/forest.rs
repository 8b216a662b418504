//! Any input to a table that keeps conflicts gives a sound forest, or a sound recovery.

use lrrt::{Checker, ErrorKind, Parser, Table, TreeBuilder};

use super::seeds;

/// More trees than this are not listed.
const MOST_TREES: usize = 20;

/// The first byte picks a table, and the rest is text.
pub fn run(input: &[u8]) {
    let Some((&first, text)) = input.split_first() else { return };
    let table = &seeds::GENERAL_TABLES[usize::from(first) % seeds::GENERAL.len()].table();
    let is_valid = check(table, text);
    let mut builder = TreeBuilder::new(table);
    let repairs = Parser::general(table).recover(text, &mut builder).unwrap();
    assert_eq!(repairs.is_empty(), is_valid, "there are repairs exactly when the plain parse fails");
    builder.finish().root().cursor().walk().count();
}

/// Says whether `text` has a forest.
pub fn check(table: &Table, text: &[u8]) -> bool {
    let mut parser = Parser::general(table);
    let recognized = parser.recognize(text);
    let forest = match parser.parse_forest(text) {
        Ok(forest) => forest,
        Err(error) => {
            assert_ne!(error.kind(), ErrorKind::BadTable);
            assert_eq!(recognized.map_err(|other| other.span()), Err(error.span()));
            return false;
        }
    };
    assert!(recognized.is_ok());
    let trees = Vec::from_iter(forest.trees().take(MOST_TREES + 1).map_while(Result::ok));
    if let Some(count) = forest.count().to_u128().filter(|&count| count <= MOST_TREES as u128) {
        assert_eq!(trees.len() as u128, count, "the count is of the trees");
    }
    for tree in &trees {
        assert!(tree.tokens().flat_map(|token| [token.start, token.end]).chain([text.len()]).is_sorted());
    }
    if let Ok(shown) = forest.tree_with_ambiguities(1000) {
        shown.root().cursor().walk().count();
    }
    if table.has_types() {
        match Checker::new(table).check(&forest, text) {
            Ok(typed) => {
                typed.tree().postorder().filter_map(|node| typed.type_of(node)).for_each(|own| drop(own.to_string()))
            }
            Err(error) => assert!(error.span().end <= text.len() && !error.to_string().is_empty()),
        }
    }
    true
}
