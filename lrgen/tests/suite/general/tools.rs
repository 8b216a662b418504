//! What the commands other than `parse` and `search` say of general grammars.

use fastrand::Rng;
use lrgen::{Built, Form, Grammar, Limits, Options};
use lrrt::{ForestBuilder, Parser};
use regex::Regex;

use super::derivations::Filter;
use super::properties::source;
use crate::command::{Output, folder_with, lrgen_in};
use crate::support::random::{Random, spell_input};
use crate::support::{build_if_sound, errors, sexp, tokens, try_build};

const SUMS: &str = r#"%ambiguous; e : e "+" e | "n" ;"#;
const GLR: &str = "%glr-parser\n%token X\n%%\ns : a %dprec 1 | b %dprec 2 ; a : X | a a ; b : X ;";

fn run(arguments: &str, source: &str) -> Output {
    let name = if source.contains("%%") { "g.y" } else { "g.lrg" };
    let mut arguments: Vec<&str> = arguments.split(' ').collect();
    arguments.insert(1, name);
    lrgen_in(folder_with(&[(name, source)]).path(), &arguments, "")
}

fn advised(report: &str) -> Vec<String> {
    Regex::new("add `(%ambiguous[^`]*)`").unwrap().captures_iter(report).map(|found| found[1].to_owned()).collect()
}

#[test]
fn advice_names_just_the_rules_that_are_missing() {
    let two = r#"s : a | b ; a : "x" ; b : "x" ;"#;
    for (source, wanted) in [
        (two.to_owned(), "%ambiguous a, b;"),
        (format!("%ambiguous a; {two}"), "%ambiguous b;"),
        (r#"s : t "!" ; t : "a"* "a"* ;"#.to_owned(), "%ambiguous t;"),
        (r#"s : two["x"] ; two[a] : a | two[a] two[a] ;"#.to_owned(), "%ambiguous two;"),
    ] {
        assert_eq!(advised(&errors(&source))[0], wanted, "{source}");
        assert!(try_build("g.lrg", &format!("{wanted} {source}")).unwrap().table().is_general());
    }
    assert!(!errors(r#"s : x "," "a" | y "," "b" ; x : "n" ; y : "n" ;"#).contains("%ambiguous"));
}

#[test]
fn following_the_advice_keeps_every_conflict() {
    let mut followed = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Random::plain(&mut rng);
        if seed % 3 == 0 {
            grammar.add_operators(&mut rng);
        }
        let source = grammar.to_lrg();
        let Err(report) = try_build("g.lrg", &source) else { continue };
        let advice = advised(&report.to_string());
        // Cycles and what lookahead settles have other remedies.
        if advice.len() == report.iter().filter(|error| error.severity() == lrgen::Severity::Error).count() {
            let outcome = try_build("g.lrg", &(advice.concat() + &source));
            assert!(outcome.is_ok(), "seed {seed}: {advice:?}\n{source}\n{:?}", outcome.err());
            followed += 1;
        }
    }
    assert!(followed > 50, "{followed}");
}

#[test]
fn check_and_report_list_kept_conflicts_and_build_does_not() {
    let checked = run("check", SUMS);
    assert_eq!((checked.status, &*checked.out), (0, "g.lrg: general (it keeps its conflicts); 5 states\n"));
    let example = r#""n" "+" "n" • "+" "n""#;
    assert!(
        checked.err.starts_with("note: kept shift/reduce conflict") && checked.err.contains(example),
        "{checked:?}"
    );
    assert!(!checked.err.contains("help") && !checked.err.contains("warning"), "{checked:?}");
    let page = run("report -o -", SUMS).out;
    assert!(page.contains("<h3>kept shift/reduce conflict") && page.contains("<figure"));
    assert_eq!(run("build", SUMS).err, "");

    let partly = run("check", r#"%ambiguous e; s : e | t ; e : e "+" e | "n" ; t : t t | "t" ;"#);
    assert_eq!((partly.status, &*partly.out), (1, "g.lrg: none (it has conflicts); refused\n"));
    assert!(partly.err.contains("note: kept") && advised(&partly.err) == ["%ambiguous t;"], "{partly:?}");
}

#[test]
fn a_glr_file_is_told_that_its_conflicts_are_kept() {
    let warned = run("check", GLR).err;
    assert!(warned.contains("a general parser keeps both sides") && !warned.contains("note: kept"), "{warned}");
    let expected = format!("%expect 1 %expect-rr 1 {GLR}");
    assert!(run("check", &expected).err.starts_with("note: kept") && run("build", &expected).err.is_empty());
}

#[test]
fn check_warns_of_a_declaration_that_nothing_needs() {
    let idle = |source: &str| {
        let report = run("check", source).err;
        Vec::from_iter(report.lines().filter_map(|line| Some(line.split_once("filter needs ")?.1.to_owned())))
    };
    assert_eq!(idle(r#"%ambiguous; s : "x" ;"#), ["`%ambiguous`"]);
    assert_eq!(idle(r#"%ambiguous s, e; s : e "!" ; e : e e | "n" ;"#), ["`%ambiguous s`"]);
    for needed in [SUMS, r#"%ambiguous; s : "x" | "y" %reject ;"#, r#"%ambiguous a; s : a | b ; a : "x" ; b : "x" ;"#] {
        assert!(idle(needed).is_empty(), "{needed}");
    }
}

#[test]
fn inspect_says_that_a_table_is_general() {
    for (name, source, size) in [("g.lrg", SUMS, "in forks"), ("g.y", GLR, "twin bytes")] {
        let folder = folder_with(&[(name, source)]);
        lrgen_in(folder.path(), &["build", name], "");
        let shown = lrgen_in(folder.path(), &["inspect", "g.lrt"], "").out;
        assert!(shown.contains("general         yes") && shown.contains(size), "{shown}");
    }
}

fn trees(built: &Built, text: &str) -> Vec<String> {
    let table = built.table();
    let mut builder = ForestBuilder::new(&table);
    let Ok(()) = Parser::general(&table).parse_tokens(tokens(&table, text), &mut builder) else { return Vec::new() };
    let forest = builder.finish().unwrap();
    if forest.count().to_u128().is_none_or(|count| count > 200) {
        return vec![forest.count().to_string()];
    }
    let mut trees: Vec<String> = forest.trees().map(|tree| sexp(tree.unwrap().root(), text)).collect();
    trees.sort();
    trees
}

#[test]
fn yacc_and_lrg_say_each_others_filters_or_say_that_they_cannot() {
    let as_lrg = run("transform --to lrg", GLR).out;
    assert!(as_lrg.contains("%ambiguous;") && as_lrg.contains("%prefer"), "{as_lrg}");
    let as_yacc = run("transform --to yacc", &as_lrg).out;
    for input in ["X", "X X X"] {
        let wanted = trees(&try_build("g.y", GLR).unwrap(), input);
        assert_eq!(wanted.len(), input.len().div_ceil(4));
        assert_eq!(trees(&try_build("g.lrg", &as_lrg).unwrap(), input), wanted);
        assert_eq!(trees(&try_build("g.y", &as_yacc).unwrap(), input), wanted);
    }
    assert!(run("transform --to lrg", &format!("%left X {GLR}")).err.contains("settles the conflicts that"));
    let rejecting = run("transform --to yacc", r#"%ambiguous; s : "x" | "y" %reject ;"#);
    assert!(rejecting.status == 1 && rejecting.err.contains("cannot express `%reject`"));
    assert!(run("transform --to bnf", SUMS).err.contains("does not show which conflicts are kept"));
}

#[test]
fn transforms_keep_the_forests_of_random_grammars() {
    let (mut compared, mut in_yacc) = (0, 0);
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut random = Random::any(&mut rng);
        match seed % 3 {
            0 => random.add_operators(&mut rng),
            1 => random.add_restrictions(&mut rng),
            _ => {}
        }
        let choices = [Filter::None, Filter::None, Filter::None, Filter::Prefer, Filter::Avoid];
        let filters: Vec<Filter> = random.productions.iter().map(|_| rng.choice(choices).unwrap()).collect();
        let source = source(&random, &filters);
        let Some(built) = build_if_sound("g.lrg", &source) else { continue };
        let (grammar, inputs) = (Grammar::from_source("g.lrg", &source).unwrap(), random.inputs(&mut rng));
        grammar.classify(&Limits::default()).unwrap();
        grammar.lalr_difference(&Limits::default()).unwrap();
        for (form, name) in [(Form::Lrg, "g.lrg"), (Form::Unambiguous, "g.lrg"), (Form::Yacc, "g.y")] {
            let written = match grammar.transform(form, &Options::default()) {
                Err(error) if form == Form::Yacc && error.to_string().contains("yacc cannot express") => continue,
                written => written.unwrap().text,
            };
            let again = build_if_sound(name, &written).unwrap_or_else(|| panic!("seed {seed}\n{source}\n{written}"));
            for text in inputs.iter().take(40).map(|input| spell_input(input)) {
                let (wanted, found) = (trees(&built, &text), trees(&again, &text));
                // Yacc names its nodes otherwise.
                let is_same = wanted == found || form == Form::Yacc && wanted.len() == found.len();
                assert!(is_same, "seed {seed}, {text}\n{source}\n{written}\n{wanted:?}\n{found:?}");
                compared += usize::from(wanted.len() > 1);
            }
            in_yacc += usize::from(form == Form::Yacc);
        }
    }
    assert!(compared > 100 && in_yacc > 50, "{compared} {in_yacc}");
}

#[test]
fn every_command_takes_cycles() {
    let cyclic = [
        r#"%ambiguous; s : s s | s | "x" !"y" | "y" | %empty ;"#,
        r#"%ambiguous; s : f:_a ; _a : b | ("x"?)* ; b : _a | s > %left b "+" b ;"#,
        "%glr-parser\n%%\ns : s | s s | 'x' | %empty ;",
    ];
    let forms = ["bnf", "nf1", "nf2", "nf3", "unambiguous", "yacc", "lrg"].map(|form| format!("transform --to {form}"));
    let others = ["check --why", "compare", "report", "rust", "header", "build --sentential"];
    for source in cyclic {
        for command in others.into_iter().chain(forms.iter().map(String::as_str)) {
            let output = run(command, source);
            let may_refuse = command.ends_with("unambiguous") && source.contains("%%") || command.ends_with("yacc");
            assert!(output.status == 0 || may_refuse && output.status == 1, "{command}: {source}\n{output:?}");
        }
    }
}
