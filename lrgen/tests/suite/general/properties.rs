//! On random grammars, a forest holds exactly the trees that enumeration finds.

use fastrand::Rng;
use lrgen::{Built, Grammar, Method, Optimize};
use lrrt::{Forest, ForestBuilder, Kind, Node, ParseError, Parser, Table, WarmUp};

use super::derivations::{Enumerator, Filter};
use crate::support::enumerate::correct_trees;
use crate::support::random::Symbol::N;
use crate::support::random::{Random, spell_input};
use crate::support::{parse_names, sexp, tokens};

pub(super) fn source(grammar: &Random, filters: &[Filter]) -> String {
    let mut source = format!("%ambiguous;\n{}", grammar.to_lrg().replace('\n', " \n"));
    for (number, filter) in filters.iter().enumerate() {
        let directive = ["%avoid", "", "%prefer", "%reject"][*filter as usize];
        source = source.replace(&format!("-> P{number} "), &format!("-> P{number} {directive} "));
    }
    source
}

/// Every construction and layout gets a share of the seeds.
fn build(source: &str, seed: u64) -> Option<Built> {
    let mut options = crate::canonical::options(
        [Method::Nf3, Method::Nf3, Method::Lalr, Method::Lr1, Method::Nf3][seed as usize % 5],
    );
    options.optimize = if seed.is_multiple_of(7) { Optimize::Size } else { options.optimize };
    Grammar::from_source("g.lrg", source).ok()?.build_with(&options).ok()
}

fn forest<'t>(parser: &mut Parser<'t>, text: &str) -> Result<Forest<'t>, ParseError> {
    let mut builder = ForestBuilder::new(parser.table());
    parser.parse_tokens(tokens(parser.table(), text), &mut builder)?;
    Ok(builder.finish().unwrap())
}

fn sorted(mut trees: Vec<String>) -> Vec<String> {
    trees.sort();
    trees
}

fn trees(forest: &Forest, text: &str) -> Vec<String> {
    forest.trees().map(|tree| sexp(tree.unwrap().root(), text)).collect()
}

/// The trees that one with `AMB` nodes stands for.
fn spelled_out(node: Node, text: &str) -> Vec<String> {
    match node.name() {
        _ if node.is_token() => vec![node.text(text).to_owned()],
        "AMB" => node.children().flat_map(|child| spelled_out(child, text)).collect(),
        name => {
            let longer = |trees: Vec<String>, child| {
                let children = spelled_out(child, text);
                trees.iter().flat_map(|tree| children.iter().map(move |child| format!("{tree} {child}"))).collect()
            };
            node.children().fold(vec![format!("({name}")], longer).into_iter().map(|tree| tree + ")").collect()
        }
    }
}

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    ambiguous: usize,
    infinite: usize,
    refused: usize,
}

fn compare(grammar: &Random, filters: &[Filter], table: &Table, (seed, input): (u64, &[usize]), tally: &mut Tally) {
    let (text, mut parser) = (spell_input(input), Parser::general(table));
    parser.set_warm_up(if seed % 16 == 1 { WarmUp::AtOnce } else { WarmUp::Never });
    let fault = || format!("seed {seed}, input {text}\n{}", source(grammar, filters));
    let (found, mut enumerator) = (forest(&mut parser, &text), Enumerator::new(grammar, filters, input));
    let Ok(wanted) = enumerator.trees(N(0), 0, input.len()) else { return };
    if enumerator.met_cycle {
        if filters.iter().all(|&filter| filter == Filter::None) {
            let found = found.unwrap_or_else(|error| panic!("{error}: {}", fault()));
            assert!(found.count().is_infinite(), "{}", fault());
            assert!(found.trees().take(20).all(|tree| tree.unwrap().tokens().count() == input.len()), "{}", fault());
            tally.infinite += 1;
        } else if let Ok(found) = found {
            found.tree().unwrap();
        }
        return;
    }
    assert_eq!(found.is_ok(), !wanted.is_empty(), "{}", fault());
    let Ok(found) = found else { return tally.refused += 1 };
    assert_eq!(found.count().to_u128(), Some(wanted.len() as u128), "{}", fault());
    let (listed, wanted) = (trees(&found, &text), sorted(wanted));
    let mut builder = lrrt::TreeBuilder::new(table);
    parser.parse_tokens(tokens(table, &text), &mut builder).unwrap();
    assert_eq!(sexp(builder.finish().root(), &text), listed[0], "{}", fault());
    assert_eq!(sorted(listed), wanted, "{}", fault());
    assert_eq!(sorted(spelled_out(found.tree_with_ambiguities(1 << 20).unwrap().root(), &text)), wanted, "{}", fault());
    assert_eq!([found.is_ambiguous(), !found.ambiguities().is_empty()], [wanted.len() > 1; 2], "{}", fault());
    tally.ambiguous += usize::from(wanted.len() > 1);
}

fn check(
    seeds: std::ops::Range<u64>,
    choices: &[Filter],
    change: impl Fn(&mut Random, &mut Rng) -> &'static str,
) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Random::any(&mut rng);
        let prefix = change(&mut grammar, &mut rng);
        let filters: Vec<Filter> = grammar.productions.iter().map(|_| *rng.choice(choices).unwrap()).collect();
        let Some(built) = build(&(prefix.to_owned() + &source(&grammar, &filters)), seed) else { continue };
        tally.grammars += 1;
        for input in grammar.inputs(&mut rng).iter().filter(|input| input.len() <= 7).take(30) {
            compare(&grammar, &filters, &built.table(), (seed, input), &mut tally);
        }
    }
    tally
}

#[test]
fn forests_hold_the_enumerated_trees() {
    let tally = check(0..3000, &[Filter::None], |_, _| "");
    assert!(tally.grammars > 1500 && tally.ambiguous > 1000 && tally.infinite > 300, "{tally:?}");
}

#[test]
fn each_filter_removes_what_its_definition_says() {
    let none = Filter::None;
    let mixes = [
        &[none, none, Filter::Prefer][..],
        &[none, none, Filter::Avoid],
        &[none, none, none, Filter::Reject],
        &[none, none, Filter::Prefer, Filter::Avoid, Filter::Reject],
    ];
    for (choices, first) in mixes.into_iter().zip((10_000..).step_by(1000)) {
        let tally = check(first..first + 1000, choices, |_, _| "");
        assert!(tally.grammars > 400 && tally.ambiguous > 50 && tally.refused > 500, "{tally:?}");
    }
}

#[test]
fn restrictions_and_lookahead_still_hold() {
    let restricted = check(20_000..20_800, &[Filter::None], |grammar, rng| {
        grammar.add_restrictions(rng);
        ""
    });
    let further = check(21_000..21_400, &[Filter::None], |_, _| "%lookahead 2;");
    assert!(restricted.ambiguous > 100 && further.ambiguous > 100, "{restricted:?} {further:?}");
}

#[test]
fn precedence_removes_its_trees_and_leaves_the_rest() {
    let mut ambiguous = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Random::plain(&mut rng);
        grammar.add_operators(&mut rng);
        let source = source(&grammar, &[]);
        let Some(built) = build(&source, 0).filter(|_| grammar.is_clean()) else { continue };
        let table = built.table();
        for input in grammar.inputs(&mut rng).iter().filter(|input| input.len() <= 7).take(30) {
            let (text, found) = (spell_input(input), forest(&mut Parser::general(&table), &spell_input(input)));
            if found.as_ref().is_ok_and(|found| found.count().to_u128().is_none_or(|count| count > 20)) {
                continue;
            }
            let found = found.map(|found| sorted(trees(&found, &text))).unwrap_or_default();
            assert_eq!(found, sorted(correct_trees(&grammar, input)), "{text}\n{source}");
            ambiguous += usize::from(found.len() > 1);
        }
    }
    assert!(ambiguous > 100, "{ambiguous}");
}

/// Whether some sentence starts with `prefix`: the sentences of a grammar in which any production may stop early.
fn is_viable(grammar: &Random, prefix: &[usize]) -> bool {
    let mut prefixes = Random::empty(grammar.tokens, 2 * grammar.nonterminals);
    for production in &grammar.productions {
        let (lhs, rhs) = (production.lhs + grammar.nonterminals, &production.rhs);
        prefixes.add(production.lhs, rhs);
        for length in 0..=rhs.len() {
            prefixes.add(lhs, &rhs[..length]);
            if let Some(N(inner)) = rhs.get(length) {
                prefixes.add(lhs, &[&rhs[..length], &[N(inner + grammar.nonterminals)]].concat());
            }
        }
    }
    Enumerator::new(&prefixes, &[], prefix).derives(grammar.nonterminals)
}

#[test]
fn errors_have_exact_places_and_expected_tokens_and_are_repaired() {
    let mut errors = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Random::any(&mut rng);
        let source = source(&grammar, &[]);
        let Some(built) = build(&source, seed).filter(|built| built.table().is_general()) else { continue };
        let table = built.table();
        for input in grammar.inputs(&mut rng).iter().filter(|input| input.len() <= 5).take(12) {
            let (text, mut parser) = (spell_input(input), Parser::general(&table));
            let Err(error) = forest(&mut parser, &text) else { continue };
            let before = &input[..error.token_number() - 1];
            let fits = |&token: &usize| is_viable(&grammar, &[before, &[token]].concat());
            let mut wanted: Vec<Kind> =
                (0..grammar.tokens).filter(fits).map(|token| table.token(&format!("T{token}")).unwrap()).collect();
            wanted.extend(Enumerator::new(&grammar, &[], before).derives(0).then_some(Kind::END));
            assert_eq!(error.expected().map(|(kind, _)| kind).collect::<Vec<_>>(), wanted, "{text}\n{source}");
            assert!(is_viable(&grammar, before) && !input.get(before.len()).is_some_and(fits), "{text}\n{source}");

            let mut builder = ForestBuilder::new(&table);
            let repairs = parser.recover_tokens(tokens(&table, &text), &mut builder).unwrap();
            assert_eq!(repairs[0].error().token_number(), error.token_number(), "{text}\n{source}");
            let tree = builder.finish().unwrap_or_else(|| panic!("{text}\n{source}")).tree().unwrap();
            let kept = tree.postorder().filter(|node| node.is_token() && !node.is_skipped());
            let repaired = kept.map(|token| token.name()).collect::<Vec<_>>().join(" ");
            assert!(forest(&mut parser, &repaired).is_ok(), "{text}\n{source}");
            assert_eq!(tree.tokens().count(), input.len(), "{text}\n{source}");
            errors += 1;
        }
    }
    assert!(errors > 500, "{errors}");
}

#[test]
fn a_glr_yacc_table_has_all_trees_and_parses_plainly_as_before() {
    let mut ambiguous = 0;
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let grammar = Random::plain(&mut rng);
        let build = |head: &str| crate::support::build_if_sound("g.y", &format!("{head}\n{}", grammar.to_yacc()));
        let (Some(plain), Some(general)) = (build(""), build("%glr-parser")) else { continue };
        let (plain, general, filters) = (plain.table(), general.table(), vec![Filter::None; grammar.productions.len()]);
        assert_eq!(plain.fingerprint(), general.fingerprint());
        for input in grammar.inputs(&mut rng).iter().filter(|input| input.len() <= 7).take(20) {
            let text = spell_input(input);
            assert_eq!(parse_names(&general, &text), parse_names(&plain, &text));
            let mut enumerator = Enumerator::new(&grammar, &filters, input);
            let Some(wanted) = enumerator.trees(N(0), 0, input.len()).ok().filter(|_| !enumerator.met_cycle) else {
                continue;
            };
            let count = forest(&mut Parser::general(&general), &text).map_or(Some(0), |found| found.count().to_u128());
            assert_eq!(count, Some(wanted.len() as u128), "{text}\n{}", grammar.to_yacc());
            ambiguous += usize::from(wanted.len() > 1);
        }
    }
    assert!(ambiguous > 100, "{ambiguous}");
}
