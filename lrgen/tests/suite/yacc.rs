//! Reading and writing yacc, and comparing methods.

use fastrand::Rng;
use lrgen::{Form, Grammar, Limits, Method, Options};

use crate::canonical::{compare, options};
use crate::command::{folder_with, lrgen_in};
use crate::support::oracle::Canonical;
use crate::support::random::{Random, spell_input};
use crate::support::{build_if_sound, parse_names, project, try_build};

fn tree(name: &str, source: &str, input: &str) -> String {
    parse_names(&try_build(name, source).unwrap().table(), input)
}

fn messages(source: &str) -> Vec<String> {
    let all = try_build("test.y", source).map_or_else(|errors| errors, |built| built.warnings().clone());
    all.iter().map(|diagnostic| format!("{:?}: {}", diagnostic.severity(), diagnostic.message())).collect()
}

pub(crate) fn random_yacc(seed: u64) -> (Random, Rng) {
    let mut rng = Rng::with_seed(seed);
    let mut grammar = Random::plain(&mut rng);
    grammar.add_yacc_precedence(&mut rng);
    (grammar, rng)
}

#[test]
fn conflicts_are_settled_as_canonical_lr1_with_yaccs_rules_would() {
    let mut failures_of_lalr = 0;
    for seed in 0..3000 {
        let (grammar, mut rng) = random_yacc(seed);
        let (mut oracle, inputs) = (Canonical::new(&grammar, 1), grammar.inputs(&mut rng));
        oracle.uses_labels = false;
        let check = |method| compare("test.y", &grammar.to_yacc(), &oracle, &inputs, method);
        assert_eq!(
            check(Method::Nf3).and(check(Method::Lr1)).map_err(|why| println!("{why}")),
            Ok(true),
            "seed {seed}"
        );
        if check(Method::Lalr).is_err_and(|why| why.contains("wanted")) {
            failures_of_lalr += 1;
            let difference =
                Grammar::from_source("test.y", grammar.to_yacc()).unwrap().lalr_difference(&Limits::default());
            assert!(difference.unwrap().is_some(), "seed {seed}");
        }
    }
    assert!(failures_of_lalr > 50, "{failures_of_lalr}");
}

#[test]
fn the_input_shown_for_a_difference_does_differ() {
    let (mut shown, mut differing) = (0, 0);
    for seed in 0..2000 {
        let grammar = Grammar::from_source("test.y", random_yacc(seed).0.to_yacc()).unwrap();
        let Some(difference) = grammar.lalr_difference(&Limits::default()).unwrap() else { continue };
        differing += 1;
        if let Some(input) = difference.input {
            let result = |method| parse_names(&grammar.build_with(&options(method)).unwrap().table(), &input.join(" "));
            assert_ne!(result(Method::Lalr), result(Method::Lr1), "seed {seed}");
            shown += 1;
        }
    }
    assert!(shown > 50 && shown * 10 > differing * 7, "{shown} of {differing}");
}

#[test]
fn declarations_and_code_of_every_kind_are_read() {
    let source = r####"%{ char *p = "%}"; /* %} */ %}
%require "3.8"
%define api.value.type {std::map<int, int>}
%define parse.error verbose
%name_prefix="x"
%code requires { auto r = R"a(}")a"; int n = 1'000; char c = '}'; }
%union value { int i; }
%token <std::function<auto() -> int>> NUM 300 "number", ID _("name")
%token END 0 "the end"
%type <i> list-of.items
%printer { <% %> } <*> NUM
%left <i> '\x2b' "minus"
%%
list-of.items[all] : %empty | list-of.items[rest] item ';' ;; | list-of.items error ';'
%token MINUS "minus";
item : "number" { s := `}` } <i>{ // \
    } is still the comment
  } ID { t = """
    }"""; }
  | item '+' item | item MINUS item
%%
anything at all: { ' "
"####;
    let item = "(item NUM ($@1) ($@2) \"name\")";
    let wanted = format!("(list-of.items (list-of.items) (item (item {item} '+' {item}) MINUS {item}) ';')");
    assert_eq!(tree("test.y", source, "NUM \"name\" '+' NUM \"name\" MINUS NUM \"name\" ';'"), wanted);
    assert_eq!(tree("test.yy", source, "ID"), "error at 1: \"number\" $end");
}

#[test]
fn ocamlyacc_files_are_read() {
    let source = r#"%{ let id (x : 'a) = x (* %} " *) " *) let c = '"' %}
%token <[> `A of 'a] list -> int> INT
%token PLUS EOF
%left PLUS
%start main other
%type <int> main other
%%
main: | expr EOF { let x' = '}' in {| } |}, { a = '\'' }, "
}" (* (* } *) } *) } ;
/* A comment. */ (* Another. *)
expr: INT { ($1 : 'b) } | expr PLUS expr { f' $1 } | { 0 }
other: INT { }
"#;
    assert_eq!(tree("test.mly", source, "INT PLUS EOF"), "(main (expr (expr INT) PLUS (expr)) EOF)");
}

#[test]
fn a_rule_takes_the_precedence_of_its_last_token_even_if_that_has_none() {
    assert_eq!(messages("%left '+'\n%%\ne : 'n' | e '+' '!' e ;").len(), 1);
    assert_eq!(messages("%left '+'\n%%\ne : 'n' | e '+' '!' e %prec '+' ;").len(), 0);
    assert_eq!(messages("%left '+'\n%no-default-prec\n%%\ne : 'n' | e '+' e ;").len(), 1);
}

#[test]
fn expect_silences_up_to_its_count() {
    let with = |count: usize| messages(&format!("%expect {count}\n%%\ne : 'n' | e '+' e | e '*' e ;"));
    assert!(with(4).is_empty() && with(5).is_empty());
    assert!(
        with(3).iter().any(|message| message == "Error: the grammar has 4 conflicts, and expects 3"),
        "{:?}",
        with(3)
    );
}

#[test]
fn what_bison_only_warns_of_still_builds() {
    let found = messages("%nterm none\n%%\ns : 'a' | s | loop | none ;\nloop : loop 'b' ;\nunused : 'c' ;");
    assert!(found.iter().all(|message| message.starts_with("Warning")), "{found:?}");
    assert!(messages("%glr-parser\n%%\ns : 'a' ;").is_empty());
    for wanted in ["`loop` derives no", "`none` derives no", "`unused` is never used", "a cycle"] {
        assert!(found.iter().any(|message| message.contains(wanted)), "{wanted}: {found:?}");
    }
}

#[test]
fn mistakes_in_yacc_files_are_named() {
    let cases = [
        ("%token NUMBER\n%%\ns : NUMBR ;", "did you mean `NUMBER`"),
        ("%token A\n%%\ns : A ; A : s ;", "cannot have rules"),
        ("%%\ns : 'a' { if (x) { ;", "never closed"),
        ("%%\ns : 'ab' ;", "not one character"),
        ("s : 'a' ;", "`%%` before the first rule"),
        ("%%\ns : s ;", "derives no finite input"),
        ("%token A", "has no rules"),
    ];
    for (source, message) in cases {
        let errors = try_build("test.y", source).map(|_| ()).unwrap_err().to_string();
        assert!(errors.contains(message), "{source}\n{errors}");
    }
}

#[test]
fn a_grammar_may_shift_the_end_of_the_input() {
    assert_eq!(tree("test.y", "%token END 0\n%%\ns : 'a' stop ; stop : ';' | END ;", "'a'"), "(s 'a' (stop ))");
    assert!(tree("test.y", "%token END 0\n%%\ns : 'a' | END s ;", "").starts_with("error"));
}

fn to_yacc(name: &str, source: &str) -> Result<String, lrgen::Diagnostics> {
    Ok(Grammar::from_source(name, source)?.transform(Form::Yacc, &Options::default())?.text)
}

#[test]
fn grammars_written_as_yacc_parse_alike() {
    let unnamed = regex::Regex::new(r"\([Pn]\w+").unwrap();
    let mut written = 0;
    for seed in 0..1500 {
        let (mut grammar, mut rng) = random_yacc(seed);
        let (name, source) = if seed % 3 == 0 {
            ("test.y", grammar.to_yacc())
        } else {
            if seed % 3 == 1 {
                grammar.add_operators(&mut rng)
            } else {
                grammar.add_restrictions(&mut rng)
            }
            ("test.lrg", grammar.to_lrg())
        };
        let (Some(ours), Ok(text)) = (build_if_sound(name, &source), to_yacc(name, &source)) else { continue };
        let theirs = try_build("test.y", &text).unwrap();
        for input in grammar.inputs(&mut rng) {
            let shape = |built: &lrgen::Built| {
                let result = parse_names(&built.table(), &spell_input(&input));
                (!result.starts_with("error")).then(|| unnamed.replace_all(&result, "(").into_owned())
            };
            assert_eq!(shape(&ours), shape(&theirs), "{source}\n{text}\n{input:?}");
        }
        written += 1;
    }
    assert!(written > 800, "{written}");
}

#[test]
fn what_yacc_cannot_express_is_refused() {
    let errors = to_yacc("test.lrg", r#"s : a "x" | a "y" ; a : "a" !"y" ;"#).unwrap_err().to_string();
    assert!(errors.contains("yacc cannot express what happens when \"y\" follows this"), "{errors}");
}

#[test]
#[ignore = "needs Bison: run `make test-bison`"]
fn bison_accepts_what_we_write_and_counts_the_same_states() {
    let folder = tempfile::tempdir().unwrap();
    let paths = std::fs::read_dir(project("grammars")).unwrap().map(|entry| entry.unwrap().path());
    let shipped =
        paths.filter(|path| path.extension() == Some("lrg".as_ref())).map(|path| Grammar::load(path).unwrap());
    let awkward = r#"%token error; s : error "*/" "\"" "\\" "\n" "é" "if"i "IF" {_x ","}* ; _x : "0" ;"#;
    let random = (0..150).map(|seed| Grammar::from_source("test.y", random_yacc(seed).0.to_yacc()).unwrap());
    let mut totals = [0, 0];
    for grammar in shipped.chain([Grammar::from_source("test.lrg", awkward).unwrap()]).chain(random) {
        let text = grammar.transform(Form::Yacc, &Options::default()).unwrap().text;
        std::fs::write(folder.path().join("g.y"), &text).unwrap();
        for (method, theirs) in [(Method::Lalr, "lalr"), (Method::Nf3, "ielr")] {
            let arguments = ["-Wnone", "-v", &format!("-Flr.type={theirs}"), "g.y"];
            assert!(
                std::process::Command::new("bison").args(arguments).current_dir(&folder).status().unwrap().success(),
                "{text}"
            );
            let report = std::fs::read_to_string(folder.path().join("g.output")).unwrap();
            let states =
                report.lines().filter(|line| line.starts_with("State ") && !line.contains("conflicts")).count();
            let ours =
                Grammar::from_source("g.y", &text).unwrap().build_with(&options(method)).unwrap().statistics().states;
            // Bison has a state after the end of the input, and more with several start symbols.
            if !text.lines().any(|line| line.starts_with("%start") && line.split(' ').count() > 2) {
                assert!(method == Method::Nf3 || ours + 1 == states, "{ours} and {states}\n{text}");
                totals = [totals[0] + ours + 1, totals[1] + states];
            }
        }
    }
    assert!(totals[0] * 100 <= totals[1] * 101, "NF3 has more states than IELR: {totals:?}");
}

const SPLIT: &str = "%left 'b'\n%%\ns : 'x' t 'b' | 'y' t 'c' ;\nt : 'b' | 'b' 'b' ;";

#[test]
fn compare_shows_sizes_and_where_lalr_goes_wrong() {
    let folder = folder_with(&[("=a,<b>.y", SPLIT)]);
    let output = |format| lrgen_in(folder.path(), &["compare", "=a,<b>.y", "--format", format], "").out;
    assert!(
        output("table").contains("input: 'y' 'b' 'b' 'c'\n  LR(1) accepts it; LALR refuses it at token 3"),
        "{}",
        output("table")
    );
    let json: serde_json::Value = serde_json::from_str(&output("json")).unwrap();
    let column = |name: &str| {
        json.as_array().unwrap().iter().map(|record| record[name].to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        [column("method"), column("states"), column("differs_from_lr1")],
        [r#""lalr" "lr1" "nf3""#, "9 11 11", "true false false"]
    );
    assert!(output("csv").lines().nth(1).unwrap().starts_with("\"'=a,<b>.y\",lalr,9,"));
    assert!(output("svg").contains(">=a,&lt;b&gt;.y</text>"));
}

#[test]
fn the_canonical_construction_stops_at_its_limit_with_a_note() {
    let output = crate::command::lrgen("compare grammars/lua.lrg --max-states 1000 --format json", "");
    let json: serde_json::Value = serde_json::from_str(&output.out).unwrap();
    assert!(output.status == 0 && json[1]["states"].is_null() && json[2]["states"].is_u64());
    assert!(output.err.contains("state limit of 1000 (raise it with `--max-states`)"), "{}", output.err);
}
