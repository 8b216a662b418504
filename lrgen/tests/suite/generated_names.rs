//! The names in generated code. `tests/bindings` compiles and runs it.

use lrgen::{Grammar, Limits};

fn generate(source: &str) -> (String, String) {
    let (grammar, limits) = (Grammar::from_source("g.lrg", source).unwrap(), Limits::default());
    (grammar.rust_module("g.lrt", &limits).unwrap(), grammar.c_header("g", &limits).unwrap())
}

#[test]
fn no_two_labels_give_one_method() {
    let (module, header) = generate(r#"s : "a" -> Type | "b" -> TYPE | "c" -> TypeX2 ;"#);
    for (literal, method) in [("a", "type_"), ("b", "type_x2_2"), ("c", "type_x2")] {
        assert!(module.contains(&format!("\"{literal}\"`\n        fn {method}(")), "{module}");
    }
    assert!(header.contains("G_NODE_TYPE_X2 = 5") && header.contains("G_NODE_TYPE_X2_2 = 6"), "{header}");
}

#[test]
fn adding_a_rule_renames_no_other() {
    let (module, _) = generate(r#"s : слово | exprα | expr ; слово : "a" ; exprα : "b" ; expr : "c" ;"#);
    for (rule, name) in [("слово", "Слово"), ("exprα", "Exprα"), ("expr", "Expr")] {
        assert!(module.contains(&format!("`{rule}`\n        type {name};")), "{module}");
    }
}

#[test]
fn the_header_has_both_spellings() {
    let (_, header) = generate(r#"s : "a" -> Café | "b" -> Țară ;"#);
    assert!(!header.contains("\\u021A"), "C99 has no Ț");
    assert!(header.contains("G_NODE_CAF = 3") && header.contains("G_NODE_CAF\\u00C9 = 3"), "{header}");
}
