//! Precedence keeps exactly the trees that its definition does.

use fastrand::Rng;
use lrgen::{Built, Form, Grammar, Options};

use crate::support::enumerate::correct_trees;
use crate::support::random::Symbol::{N, T};
use crate::support::random::{Random, SIDES, Side, spell_input};
use crate::support::{build, build_if_sound, errors, parse, parse_names, project, try_build};

pub(crate) fn unambiguous(source: &str) -> String {
    Grammar::from_source("test.lrg", source).unwrap().transform(Form::Unambiguous, &Options::default()).unwrap().text
}

/// Gives how many inputs were sentences.
fn check(grammar: &Random, parsers: &[Built], rng: &mut Rng) -> usize {
    let mut sentences = 0;
    for input in grammar.inputs(rng).into_iter().filter(|input| input.len() <= 11) {
        let (text, wanted) = (spell_input(&input), correct_trees(grammar, &input));
        for built in parsers {
            let found =
                Vec::from_iter(Some(parse_names(&built.table(), &text)).filter(|tree| !tree.starts_with("error")));
            assert_eq!(found, wanted, "{}\n{text}", grammar.to_lrg());
        }
        sentences += wanted.len();
    }
    sentences
}

pub(crate) fn operator_table(rng: &mut Rng) -> Random {
    let mut grammar = Random::empty(3, 1);
    grammar.add(0, &[T(0)]);
    grammar.add(0, &[T(1), N(0), T(2)]);
    for group in 1..=rng.usize(1..=4) {
        grammar.groups[0].push(SIDES[rng.usize(..7) / 3]);
        for _ in 0..rng.usize(1..=2) {
            let mut words = vec![T(grammar.fresh_token())];
            if rng.u8(..4) == 0 {
                words.extend([N(0), T(grammar.fresh_token())]);
            }
            let (left, right) = [(1, 1), (1, 1), (0, 1), (1, 0)][rng.usize(..4)];
            grammar.add(0, &[vec![N(0); left], words, vec![N(0); right]].concat()).group = group;
        }
    }
    grammar
}

#[test]
fn operator_tables_and_their_unambiguous_forms_give_the_correct_trees() {
    let (mut sentences, mut by_algorithm_m) = (0, 0);
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let grammar = operator_table(&mut rng);
        let (source, rewritten) = (grammar.to_lrg(), unambiguous(&grammar.to_lrg()));
        assert!(!["%left", "%right", "%nonassoc", " > "].iter().any(|word| rewritten.contains(word)), "{rewritten}");
        let parsers = [build(&source), build(&rewritten)];
        assert!(parsers[1].warnings().is_empty(), "{}", parsers[1].warnings());
        sentences += check(&grammar, &parsers, &mut rng);
        by_algorithm_m += usize::from(rewritten.contains("Algorithm M"));
    }
    assert!(sentences > 3000 && by_algorithm_m > 300, "{sentences} {by_algorithm_m}");
}

/// Operators that go through helper rules, share tokens, or have none.
fn indirect(rng: &mut Rng) -> Random {
    let mut grammar = if rng.u8(..3) == 0 { Random::any(rng) } else { operator_table(rng) };
    for _ in 0..rng.usize(1..=3) {
        let (helper, user) = (grammar.nonterminals, rng.usize(..grammar.productions.len()));
        let length = grammar.productions[user].rhs.len();
        let (from, count) = (rng.usize(..=length), rng.usize(1..=3));
        let moved: Vec<_> = grammar.productions[user].rhs.splice(from..length.min(from + count), [N(helper)]).collect();
        grammar.nonterminals += 1;
        grammar.groups.push(vec![Side::Unstated]);
        grammar.add(helper, &moved);
        let token = T(if rng.u8(..4) == 0 { rng.usize(..grammar.tokens) } else { grammar.fresh_token() });
        let others = [vec![token], vec![token, N(helper)], vec![N(helper), token], vec![token, N(0)], vec![]];
        others.get(rng.usize(..8)).into_iter().for_each(|rhs| _ = grammar.add(helper, rhs));
    }
    for rule in (0..grammar.nonterminals)
        .filter(|&rule| grammar.groups[rule].len() == 1 && rng.u8(..3) == 0)
        .collect::<Vec<_>>()
    {
        grammar.groups[rule] = (0..3).map(|_| SIDES[rng.usize(..4)]).collect();
        grammar
            .productions
            .iter_mut()
            .filter(|production| production.lhs == rule)
            .for_each(|production| production.group = rng.usize(..3));
    }
    grammar
}

#[test]
fn grammars_with_indirect_recursion_give_the_correct_trees() {
    let (mut built, mut sentences) = (0, 0);
    for seed in 0..2500 {
        let mut rng = Rng::with_seed(seed);
        let grammar = indirect(&mut rng);
        if let (true, Some(parser)) = (grammar.is_clean(), build_if_sound("test.lrg", &grammar.to_lrg())) {
            let rewritten = build_if_sound("test.lrg", &unambiguous(&grammar.to_lrg()));
            built += 1;
            sentences += check(&grammar, &[parser].into_iter().chain(rewritten).collect::<Vec<_>>(), &mut rng);
        }
    }
    assert!(built > 1000 && sentences > 6000, "{built} {sentences}");
}

const PAPER: &str = r#"INT = /[0-9]/; e : INT -> N > %left e "*" e > e "!" > %left e "+" e > e "?""#;

fn brackets(built: &Built, text: &str) -> String {
    let tree = regex::Regex::new(r"\(N (\w+)\)").unwrap().replace_all(&parse(built, text), "$1").into_owned();
    tree.replace("(e ", "(").replace(' ', "")
}

#[test]
fn algorithm_m_gives_the_papers_figures() {
    assert!(unambiguous(&format!("{PAPER} ;")).contains("made 19 productions"));
    assert!(unambiguous(&format!("{PAPER} > \"$\" e ;")).contains("made 42 productions"));
    for built in [build(&format!("{PAPER} ;")), build(&unambiguous(&format!("{PAPER} ;")))] {
        assert_eq!(
            ["7?+8", "3?!", "9+6?*8", "5+4?*3"].map(|text| brackets(&built, text)),
            ["((7?)+8)", "((3?)!)", "(((9+6)?)*8)", "(((5+4)?)*3)"]
        );
    }
}

#[test]
fn an_ml_fragment_needs_no_token_precedence() {
    let built = build(
        r#"%skip " "; ID = /[a-z]/;
        e : atom | e atom > %left e "+" e > "fn" ID "=>" e | "case" e "of" ID "=>" e | "match" e "with" arms !"|" ;
        arms : arm | arm "|" arms ;
        arm : ID "=>" e ;
        atom : ID -> N | "(" e ")" %bracket ;"#,
    );
    assert_eq!(brackets(&built, "f x y + fn z => z + g z"), "(((fx)y)+(fnz=>(z+(gz))))");
    assert_eq!(brackets(&built, "case a of b => c d"), "(caseaofb=>(cd))");
    assert_eq!(brackets(&built, "match a with b => c | d => e f + g"), "(matchawith(arms(armb=>c)|(armd=>((ef)+g))))");
}

#[test]
fn operators_may_be_distfix_hidden_or_absent() {
    let built = build(
        r#"ID = /[a-z]/; _add : "+" | "-" ; %start e;
        e : ID -> N | e "[" e "]" > %left e e > %left e ("*" | "/") e > %left e _add e > %right e "?" e ":" e ;"#,
    );
    assert_eq!(brackets(&built, "a-bc[d+e]f*g?h?i:j:k?l:m"), "((a-(((b(c[(d+e)]))f)*g))?(h?i:j):(k?l:m))");
}

#[test]
fn operators_add_no_states_to_yaccs() {
    let ours = build(r#"e : "n" > "-" e > %left e "*" e > %left e "+" e ;"#);
    let theirs =
        try_build("test.y", "%left '+'\n%left '*'\n%left '-'\n%%\ne : 'n' | '-' e | e '*' e | e '+' e ;").unwrap();
    assert_eq!(ours.statistics().states, theirs.statistics().states);
}

#[test]
fn a_nonassociative_chain_fails_at_its_second_operator() {
    let built = build(r#"%skip " "; INT = /[0-9]/; e : INT > %left e "+" e > %nonassoc e "<" e ;"#);
    assert_eq!(parse(&built, "1 < 2 < 3"), r#"1:7: unexpected "<"; expected "+" or end of input"#);
}

#[test]
fn precedence_removes_only_the_ambiguity_that_it_defines() {
    for rules in [
        r#"e : "n" > e "+" e ;"#,
        r#"e : "n" > "i" e "t" e "e" e > "i" e "t" e ;"#,
        r#"e : "n" > %left e e > %left e "-" e > "-" e ;"#,
    ] {
        assert!(errors(rules).contains("ambiguous"), "{rules}");
    }
}

#[test]
fn a_group_that_decides_nothing_is_warned_of() {
    let warnings = |rules: &str| {
        build(rules).warnings().iter().filter(|warning| warning.message().contains("decides nothing")).count()
    };
    assert_eq!(warnings(r#"e : "n" > "-" e > %left e "+" e ;"#), 0);
    assert_eq!(
        [r#"s : "a" > "b" ;"#, r#"e : "n" > "-" e > "!" e > %left e "+" e ;"#, r#"e : %left e "+" e > "n" ;"#]
            .map(warnings),
        [1; 3]
    );
}

#[test]
fn the_unambiguous_form_of_lua_gives_the_same_tree() {
    let source = std::fs::read_to_string(project("grammars/lua.lrg")).unwrap();
    let sample = std::fs::read_to_string(project("grammars/samples/queue.lua")).unwrap();
    assert_eq!(parse(&build(&unambiguous(&source)), &sample), parse(&build(&source), &sample));
}
