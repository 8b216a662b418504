//! `grammars/c11-ambiguous.lrg` needs no hook, and its forest holds the tree that the hook gives.

use std::collections::HashSet;
use std::ops::Range;

use c_typedefs::Typedefs;
use lrrt::{Forest, Parser, Reading, Step, Symbol, Table, Tree, TreeBuilder};

fn tables() -> [Table<'static>; 2] {
    let bytes: [&[u8]; 2] =
        [include_bytes!("../../../tables/c11.lrt"), include_bytes!("../../../tables/c11-ambiguous.lrt")];
    bytes.map(|bytes| Table::from_bytes(bytes).unwrap())
}

/// A node's name, field and span, or `None` where one ends.
type Entry<'a> = Option<(&'a str, Option<&'a str>, Range<usize>)>;

/// All that a tree says, but for the kinds of the tokens that the hook changes.
fn outline<'a>(tree: &'a Tree<'_>) -> Vec<Entry<'a>> {
    let unhooked = |name| match name {
        "TYPEDEF_NAME" => "IDENTIFIER",
        "\"asm\"" => "\"__asm__\"",
        "\"typeof\"" => "\"__typeof__\"",
        other => other,
    };
    let entry = |step: Step<'a>| match step {
        Step::Enter(node) | Step::Token(node) => Some((unhooked(node.name()), node.field_name(), node.span())),
        Step::Leave(_) => None,
    };
    tree.root().cursor().walk().map(entry).collect()
}

/// The forest's tree that has the most nodes of `wanted`, and the fewest others.
fn nearest<'t>(forest: &Forest<'t>, wanted: &Tree<'_>) -> Tree<'t> {
    let table = forest.table();
    let nodes: HashSet<_> = wanted.postorder().map(|node| (node.name(), node.span())).collect();
    let (mut scores, mut choices) = (vec![0; forest.node_count()], vec![0; forest.node_count()]);
    for phrase in forest.postorder() {
        let score = |reading: Reading<'_>| {
            let node = reading.kind().filter(|&kind| !table.is_token(kind));
            let own = node.map_or(0, |kind| if nodes.contains(&(table.name(kind), phrase.span())) { 1 } else { -1 });
            reading.children().fold(own, |sum, child| match child {
                Symbol::Phrase(child) => sum + scores[child.index()],
                Symbol::Token(_) => sum,
            })
        };
        let best = phrase.readings().map(score).enumerate().max_by_key(|&(_, score)| score).unwrap();
        (choices[phrase.index()], scores[phrase.index()]) = best;
    }
    forest.tree_with(|phrase| choices[phrase.index()]).unwrap()
}

#[track_caller]
fn check([plain, ambiguous]: &[Table<'_>; 2], name: &str, text: &[u8]) {
    let mut sink = (TreeBuilder::new(plain), Typedefs::new(plain));
    Parser::new(plain).parse(text, &mut sink).unwrap_or_else(|error| panic!("{name}, with the hook: {error}"));
    let hooks = sink.0.finish();
    let forest = Parser::general(ambiguous).parse_forest(text).unwrap_or_else(|error| panic!("{name}: {error}"));
    let chosen = nearest(&forest, &hooks);
    let (found, wanted) = (outline(&chosen), outline(&hooks));
    assert!(found == wanted, "{name}: {:?}", found.iter().zip(&wanted).find(|(found, wanted)| found != wanted));
}

#[test]
fn the_samples_forests_hold_the_hooks_trees() {
    let tables = tables();
    check(&tables, "shapes.c", include_bytes!("../samples/shapes.c"));
    check(&tables, "gnu.c", include_bytes!("../samples/gnu.c"));
    check(&tables, "machine.c11", include_bytes!("../../../grammars/samples/machine.c11"));
    check(&tables, "pool.c11-ambiguous", include_bytes!("../../../grammars/samples/pool.c11-ambiguous"));
}

#[test]
fn a_name_may_be_a_type_or_not() {
    let tables = tables();
    let bodies = [
        "T * x;",
        "T (x);",
        "x = (T)(x);",
        "x = (T) - x * (T) & x;",
        "x = sizeof(T) * sizeof(T[2]);",
        "for (T * x;;) T: ;",
        "int g(int (T), int (x));",
        "int y __attribute__((a(T)));",
        "__typeof__(T) y; _Alignas(T) int z;",
        "typeof(T) * y; asm(\"a\");",
        "int typeof(int), asm; typeof(x) * asm;",
    ];
    for (declaration, body) in
        ["typedef int T;", "int T;"].into_iter().flat_map(|first| bodies.map(|body| (first, body)))
    {
        let text = format!("{declaration} void f(int x) {{ {body} }}");
        check(&tables, &text, text.as_bytes());
    }
}

#[test]
fn only_what_depends_on_a_name_is_read_twice() {
    let [_, table] = tables();
    let readings = |body: &str| -> Vec<String> {
        let forest = Parser::general(&table).parse_forest(format!("void f(void) {{ {body} }}")).unwrap();
        let first_item = |tree: Tree<'_>| {
            let item = tree.root().children().next().unwrap().child("body").unwrap().child("items").unwrap();
            item.child("value").unwrap_or(item).name().to_owned()
        };
        forest.trees().map(|tree| first_item(tree.unwrap())).collect()
    };
    assert_eq!(readings("T * x;"), ["Declaration", "Product"]);
    assert_eq!(readings("f(x);"), ["Declaration", "Call"]);
    assert_eq!(readings("return (T)(x);"), ["Call", "Cast"]);
    assert_eq!(readings("T x;"), ["Declaration"]);
    assert_eq!(readings("f(x, 1);"), ["Call"]);
    assert_eq!(readings("return (T)x;"), ["Cast"]);
    assert_eq!(readings("again: ;"), ["Labelled"]);
    assert_eq!(readings("if (1) if (2) ; else ;"), ["If"]);
}

#[test]
#[ignore = "needs real input: run `make test-corpus`"]
fn the_forests_of_the_corpus_hold_the_hooks_trees() {
    let tables = tables();
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../target/corpus/c11")).unwrap();
    let paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        check(&tables, &path.to_string_lossy(), &std::fs::read(&path).unwrap());
    }
}
