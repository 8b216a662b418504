//! Conflict reports: their wording, and the truth of their examples.

use fastrand::Rng;

use crate::support::enumerate::correct_trees;
use crate::support::errors;
use crate::support::random::Random;

#[test]
fn each_kind_of_conflict_has_an_example_and_a_remedy() {
    insta::assert_snapshot!(errors(
        r#"ID = /[a-z]+/;
%start stat, rules, pick;
stat : ID
     | "if" ID "then" stat
     | "if" ID "then" stat "else" stat ;
rules : rule+ ;
rule : ID ":" ID* ;
pick : left "."* "<" | right "."* ">" ;
left : ID ;
right : ID ;
"#
    ));
}

#[test]
fn nine_hundred_conflicts_take_one_screen() {
    let operators: String = (0..30).map(|number| format!("\n  | e \"op{number}\" e")).collect();
    insta::assert_snapshot!(errors(&format!("e : \"n\"{operators} ;")));
}

fn numbers(text: &str) -> Vec<usize> {
    regex::Regex::new(r"\bT(\d+)").unwrap().captures_iter(text).map(|token| token[1].parse().unwrap()).collect()
}

/// Whether `tree` ends a node of the production `rule`, as in `n1 : T0 n2`, just after `count` tokens.
fn reduces(grammar: &Random, tree: &str, rule: &str, count: usize) -> bool {
    let (mut open, mut seen) = (Vec::new(), 0);
    tree.replace(')', " )").split(' ').any(|word| {
        open.extend(word.strip_prefix("(P").map(|number| &grammar.productions[number.parse::<usize>().unwrap()]));
        seen += usize::from(word.starts_with('T'));
        let ended = if word == ")" { open.pop() } else { None };
        ended.is_some_and(|production| {
            seen == count && format!("n{} : {}", production.lhs, Random::spell(&production.rhs)) == rule
        })
    })
}

#[test]
fn every_example_has_the_derivations_that_are_claimed() {
    let ambiguity = regex::Regex::new(
        r"two trees: (.*)\n.*note: (?:shifting|reducing `(.*)`) gives\n +(.*)\n.*note: reducing `(.*)` gives\n +(.*)",
    )
    .unwrap();
    let continuation = regex::Regex::new(r"note: (?:shifting|reducing `(.*)`) is right for: (.*)").unwrap();
    let wrapped = regex::Regex::new(r"([^s])\n {13,}([(T…])").unwrap();
    let (mut groups, mut ambiguities, mut continuations) = (0, 0, 0);
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let mut grammar = Random::plain(&mut rng);
        if seed % 3 == 0 {
            grammar.add_operators(&mut rng);
        }
        let Err(report) = crate::support::try_build("test.lrg", &grammar.to_lrg()).map_err(|errors| errors.to_string())
        else {
            continue;
        };
        let report = wrapped.replace_all(&report, "$1 $2");
        let before_dot = |input: &str| numbers(input.split('•').next().unwrap()).len();
        groups += report.matches("/reduce conflict").count();
        for claim in ambiguity.captures_iter(&report) {
            let trees = correct_trees(&grammar, &numbers(&claim[1]));
            assert!(trees.len() >= 2 && claim[3] != claim[5], "seed {seed}\n{report}");
            for (rule, tree) in [(claim.get(2), &claim[3]), (claim.get(4), &claim[5])] {
                assert!(
                    rule.is_none_or(|rule| trees.iter().any(|tree| reduces(
                        &grammar,
                        tree,
                        rule.as_str(),
                        before_dot(&claim[1])
                    ))),
                    "seed {seed}\n{report}"
                );
                // A large tree is shown in part, and of very many trees only some are listed.
                assert!(
                    tree.contains('…') || trees.len() >= 200 || trees.iter().any(|whole| whole.contains(tree)),
                    "seed {seed}\n{report}"
                );
            }
            ambiguities += 1;
        }
        for claim in continuation.captures_iter(&report) {
            let trees = correct_trees(&grammar, &numbers(&claim[2]));
            let fits = |tree: &String| {
                claim.get(1).is_none_or(|rule| reduces(&grammar, tree, rule.as_str(), before_dot(&claim[2])))
            };
            assert!(trees.iter().any(fits), "seed {seed}\n{report}");
            continuations += 1;
        }
    }
    assert!(ambiguities > 80 && continuations > 80, "{ambiguities} {continuations}");
    assert_eq!(ambiguities + continuations / 2, groups, "some conflicts have no example");
}
