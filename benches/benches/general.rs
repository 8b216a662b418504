//! General parsing: what it costs where no conflict is met, on real C, and at its worst. All allocate and free each
//! tree and forest. Tree-sitter keeps one reading of C where a forest keeps all, and its trees also hold comments,
//! lines and columns.

use std::hint::black_box;

use criterion::Throughput;
use lrgen_benches::corpus;
use lrgen_benches::ours::{self, Work};
use lrgen_benches::race::{Contender, take_turns_on_this_thread};
use lrgen_benches::tables::{self, Variant};
use lrrt::{Parser, Table};
use peers::tree_sitter::TreeSitter;

fn main() {
    let rows = [without_conflicts("JSON"), without_conflicts("Lua"), real_c(), worst_case(), sums()];
    print!("{}", rows.concat());
}

fn forest(parser: &mut Parser<'_>, text: &[u8]) -> bool {
    black_box(parser.parse_forest(text)).is_ok()
}

fn load(bytes: &'static [u8]) -> &'static Table<'static> {
    Box::leak(Box::new(Table::from_bytes(bytes).expect("the table loads")))
}

fn general(bytes: &'static [u8]) -> Parser<'static> {
    let table = load(bytes);
    assert!(table.is_general());
    Parser::general(table)
}

fn contender(name: &str, mut parser: Parser<'static>, texts: &[Vec<u8>], work: Work<u8>) -> Contender<'static> {
    Contender::each(name, texts.to_vec(), move |text| work(&mut parser, text))
}

fn without_conflicts(name: &str) -> String {
    let language = name.to_lowercase();
    let files = corpus::files(&language);
    let (plain, forked) = (Variant::Default.bytes(&language), tables::general(&format!("{language}-general")));
    let deterministic = |work| contender("deterministic", Parser::new(load(plain)), &files, work);
    let rival = |name, work| contender(name, general(forked), &files, work);
    let to_accept = vec![deterministic(ours::recognize), rival("general", ours::recognize)];
    let to_a_tree = vec![deterministic(ours::tree), rival("general", ours::tree), rival("general, forest", forest)];
    take_turns_on_this_thread(&format!("{name} text"), corpus::bytes(&files), to_accept)
        + &take_turns_on_this_thread(&format!("{name} tree"), corpus::bytes(&files), to_a_tree)
}

fn real_c() -> String {
    let mut tree_sitter = TreeSitter::c();
    // Tree-sitter would be timed recovering from what it takes for errors.
    let (files, refused): (Vec<_>, Vec<_>) =
        corpus::files("c11").into_iter().partition(|text| tree_sitter.accepts(text));
    println!("C11: {} files. Tree-sitter refuses {} more, which both sides leave out.", files.len(), refused.len());
    let contenders = vec![
        contender("general, forest", general(Variant::Default.bytes("c11-ambiguous")), &files, forest),
        Contender::each("tree-sitter", files.clone(), |text| tree_sitter.accepts(text)),
    ];
    take_turns_on_this_thread("C11 forest", corpus::bytes(&files), contenders)
}

/// Cubic growth gives the ratios 8 and 64.
fn worst_case() -> String {
    let parser = general(tables::general("worst"));
    let of_length = |length| contender(&format!("{length} tokens"), parser.clone(), &[vec![b'b'; length]], forest);
    take_turns_on_this_thread("Worst case", Throughput::Elements(1), [50, 100, 200].map(of_length).into())
}

fn sums() -> String {
    let (parser, text) = (general(tables::general("sums")), [["n"; 200].join("+").into_bytes()]);
    let count: Work<u8> = |parser, text| parser.parse_forest(text).is_ok_and(|forest| !forest.count().is_infinite());
    let contenders =
        vec![contender("forest", parser.clone(), &text, forest), contender("forest and count", parser, &text, count)];
    take_turns_on_this_thread("200 operands", Throughput::Elements(1), contenders)
}
