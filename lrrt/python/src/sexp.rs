//! Writes a subtree on one line, as in `(Neg "-" operand:(Num NUM="1"))`.

use lrrt::{Node, Step};

pub(crate) fn sexp(top: Node<'_>, text: &[u8]) -> String {
    let mut out = String::new();
    for step in top.cursor().walk() {
        let (Step::Enter(node) | Step::Token(node)) = step else {
            out.push(')');
            continue;
        };
        if node != top {
            out.push(' ');
            if let Some(field) = node.field_name() {
                out.extend([field, ":"]);
            }
        }
        if node.is_missing() {
            out.push_str("missing!");
        } else if node.is_skipped() {
            out.push_str("skipped!");
        }
        if !node.is_token() {
            out.push('(');
        }
        out.push_str(node.name());
        let is_literal = node.name().starts_with(['"', '\'']);
        if node.is_token() && !is_literal && !node.is_missing() {
            out.push_str(&format!("={:?}", String::from_utf8_lossy(node.bytes(text))));
        }
    }
    out
}
