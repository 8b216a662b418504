//! The trees of `grammars/sql.lrg`. Each grouping is the one that SQLite 3.40 compiles.

use lrrt::{Node, Parser};

use crate::grammars::table;

/// The text of a node, with each operator's node in parentheses.
fn bracketed(node: Node<'_>, text: &str) -> String {
    let parts = Vec::from_iter(node.children().map(|child| bracketed(child, text)));
    match &parts[..] {
        [] => text[node.span()].to_owned(),
        [only] => only.clone(),
        _ => format!("({})", parts.join(" ")),
    }
}

fn read(script: &str) -> Option<String> {
    let file = table("sql");
    let tree = Parser::new(file.table()).parse_tree(script).ok()?;
    Some(Vec::from_iter(tree.root().children().map(|child| bracketed(child, script))).join(" "))
}

#[test]
fn operators_group_as_in_sqlite() {
    for grouped in [
        "(('a' LIKE (NOT 0)) ESCAPE 'x')",
        "((a NOT GLOB (- (NOT (NOT b)))) ESCAPE c)",
        "((a LIKE (b || (NOT (c = d)))) ESCAPE e)",
        "((a LIKE (NOT (b BETWEEN c AND d))) ESCAPE e)",
        "((a LIKE (NOT ((b ISNULL) + c))) ESCAPE d)",
        "(a LIKE (NOT ((b LIKE c) ESCAPE d)))",
        "((a LIKE (NOT ((b LIKE c) ESCAPE d))) ESCAPE e)",
        "(((a LIKE b) LIKE c) ESCAPE d)",
        "(((a LIKE (b < c)) ESCAPE (d < e)) = f)",
        "((a LIKE b) ESCAPE (NOT (c = d)))",
        "(NOT ((a LIKE b) ESCAPE c))",
        "((a BETWEEN ((b LIKE (NOT c)) ESCAPE d) AND (NOT (e IS f))) AND g)",
        "((a IS NOT b) NOT IN t)",
        "((((a = b) NOT NULL) * c) + d)",
        "(a * (NOT (b + (c COLLATE d))))",
    ] {
        let script = format!("SELECT {}", grouped.replace(['(', ')'], ""));
        assert_eq!(read(&script), Some(format!("(SELECT {grouped})")));
    }
}

#[test]
fn escape_needs_a_like_of_its_own() {
    for expression in [
        "a ESCAPE b",
        "NOT a ESCAPE b",
        "a LIKE b = c ESCAPE d",
        "a LIKE b ISNULL ESCAPE c",
        "a LIKE b AND c ESCAPE d",
        "a LIKE b ESCAPE c ESCAPE d",
        "(a LIKE b) ESCAPE c",
    ] {
        assert_eq!(read(&format!("SELECT {expression}")), None, "{expression}");
    }
}

#[test]
fn only_a_line_feed_ends_a_comment() {
    assert_eq!(read("-- first\rSELECT 1;\r").unwrap(), "");
    assert_eq!(read("-- first\r\nSELECT 1;\r\n").unwrap(), "(SELECT 1) ;");
    assert_eq!(read("SELECT 1\r+2 -- note\r+4\n+8").unwrap(), "(SELECT ((1 + 2) + 8))");
}
