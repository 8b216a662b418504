//! From a `str` in memory to a value, by typed actions, against Bison with re2c and LALRPOP with logos. Every value
//! of every pass is compared with the oracle's.
//!
//! The peers fold JSON's lists as they go. The project's grammar gives each list as a `Vec`, and the row "lists
//! folded" is ours with the peers' rules.

use std::ffi::CString;

use criterion::{Criterion, Throughput};
use lrgen_benches::corpus;
use lrgen_benches::race::{Contender, race};
use lrrt::{LoadError, Parser, Table};
use typed::bison::{self, Evaluator};
use typed::{calc, json};

/// Texts, each with its value, or with none if it must be refused.
type Cases<V> = [(String, Option<V>)];

/// Each contender must refuse these, so that none is quick because it checks less.
const INVALID_JSON: [&str; 6] = [r#""\q""#, r#""\u12""#, "\"\n\"", "01", "[1,]", "[] []"];
const INVALID_CALC: [&str; 4] = ["a = 1", "a = (1;", "a = 1 2;", "A = 1;"];

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let texts = corpus::files("json").into_iter().map(|text| String::from_utf8(text).expect("JSON is UTF-8"));
    let summaries = texts.map(|text| {
        let summary = json::oracle::summary(&text);
        (text, summary)
    });
    run(criterion, "JSON typed actions", summaries.collect(), &INVALID_JSON, json_contenders);
    run(criterion, "Calculator typed actions", calc::programs::generate(), &INVALID_CALC, calc_contenders);
}

fn json_contenders(cases: &Cases<json::Summary>) -> Vec<Contender<'static>> {
    let mut all = Vec::from(ours("lrrt", json::listed::table, json::listed::evaluate, cases));
    all.extend(ours("lrrt, lists folded", json::folded::table, json::folded::evaluate, cases));
    all.extend(peers(bison::JSON, json::lalrpop::evaluate, cases));
    all
}

fn calc_contenders(cases: &Cases<calc::Variables>) -> Vec<Contender<'static>> {
    let mut all = Vec::from(ours("lrrt", calc::ours::table, calc::ours::evaluate, cases));
    all.extend(peers(bison::CALC, calc::lalrpop::evaluate, cases));
    all
}

fn run<V>(
    criterion: &mut Criterion,
    title: &str,
    valid: Vec<(String, V)>,
    invalid: &[&str],
    contenders: fn(&Cases<V>) -> Vec<Contender<'static>>,
) {
    let invalid: Vec<_> = invalid.iter().map(|&text| (text.to_owned(), None)).collect();
    contenders(&invalid).iter_mut().for_each(Contender::run);
    let size = Throughput::Bytes(valid.iter().map(|(text, _)| text.len() as u64).sum());
    let cases: Vec<_> = valid.into_iter().map(|(text, value)| (text, Some(value))).collect();
    print!("{}", race(criterion, title, size, contenders(&cases)));
}

/// One contender that keeps its table and parser, and one that loads and makes them for each pass.
fn ours<V: Clone + PartialEq + 'static>(
    name: &str,
    table: fn() -> Result<Table<'static>, LoadError>,
    evaluate: fn(&mut Parser<'_>, &str) -> Option<V>,
    cases: &Cases<V>,
) -> [Contender<'static>; 2] {
    let load = move || table().expect("the table loads");
    let mut parser = Parser::new(Box::leak(Box::new(load())));
    let warm = Contender::each(name, cases.to_vec(), move |(text, value)| evaluate(&mut parser, text) == *value);
    let cases = cases.to_vec();
    let first_pass = move || {
        let table = load();
        let mut parser = Parser::new(&table);
        cases.iter().all(|(text, value)| evaluate(&mut parser, text) == *value)
    };
    [warm, Contender::new(format!("{name}, first pass"), first_pass)]
}

fn peers<V: Clone + Default + PartialEq + 'static>(
    bisons: [(&str, Evaluator<V>); 2],
    lalrpop: fn(&str) -> Option<V>,
    cases: &Cases<V>,
) -> Vec<Contender<'static>> {
    let with_nul = |(text, value): &(String, Option<V>)| (CString::new(&**text).expect("it has no NUL"), value.clone());
    let mut all = Vec::from(bisons.map(|(level, bison)| {
        let (name, cases) = (format!("Bison + re2c, {level}"), cases.iter().map(with_nul).collect());
        Contender::each(&name, cases, move |(text, value)| bison.evaluate(text) == *value)
    }));
    all.push(Contender::each("LALRPOP + logos", cases.to_vec(), move |(text, value)| lalrpop(text) == *value));
    all
}
