//! On random signatures, the checker agrees with listing every tree and inferring each one's type.

use fastrand::Rng;
use lrrt::{Checker, Node, Parser, TypeErrorKind};

use crate::support::{build, sexp};

#[derive(Clone, PartialEq)]
enum Type {
    Variable(usize),
    Applied(&'static str, Vec<Type>),
}

fn random_type(rng: &mut Rng, depth: usize) -> Type {
    match rng.usize(..if depth == 0 { 5 } else { 8 }) {
        0..3 => Type::Variable(rng.usize(..2)),
        3 => Type::Applied("A", Vec::new()),
        4 => Type::Applied("B", Vec::new()),
        5 | 6 => Type::Applied("L", vec![random_type(rng, depth - 1)]),
        _ => Type::Applied("P", vec![random_type(rng, depth - 1), random_type(rng, depth - 1)]),
    }
}

/// Variables are written as `name` says.
fn spell(own: &Type, name: &mut impl FnMut(usize) -> String) -> String {
    match own {
        Type::Variable(number) => name(*number),
        Type::Applied(head, arguments) if arguments.is_empty() => head.to_string(),
        Type::Applied(head, arguments) => {
            format!("{head}<{}>", arguments.iter().map(|argument| spell(argument, name)).collect::<Vec<_>>().join(", "))
        }
    }
}

fn written(own: &Type) -> String {
    spell(own, &mut |number| ["a", "b"][number].to_owned())
}

struct Operator {
    /// A `_` is an operand, and a `*` a list of them.
    shape: &'static str,
    operands: Vec<Type>,
    result: Type,
}

const SHAPES: [&str; 12] = ["x", "x", "y", "y", "_ + _", "_ + _", "_ + _", "_ - _", "- _", "_ !", "_ _", "[ * ]"];

fn source(operators: &[Operator]) -> String {
    let alternative = |(number, operator): (usize, &Operator)| {
        let mut operands = operator.operands.iter().map(written);
        let word = |word: &str| match word {
            "_" => format!("e<{}>", operands.next().unwrap()),
            "*" => format!("{{e<{}> \",\"}}*", operands.next().unwrap()),
            _ => format!("{word:?}"),
        };
        format!(
            "{} -> P{number}<{}>",
            operator.shape.split(' ').map(word).collect::<Vec<_>>().join(" "),
            written(&operator.result)
        )
    };
    format!(
        "%typed e; %skip \" \"; e : {} ;",
        operators.iter().enumerate().map(alternative).collect::<Vec<_>>().join("\n | ")
    )
}

/// Robinson's unification, over one growing substitution.
#[derive(Default)]
struct Inference(Vec<Option<Type>>);

impl Inference {
    fn resolved(&self, own: &Type) -> Type {
        match own {
            Type::Variable(number) => self.0[*number].as_ref().map_or(own.clone(), |bound| self.resolved(bound)),
            Type::Applied(head, arguments) => {
                Type::Applied(head, arguments.iter().map(|argument| self.resolved(argument)).collect())
            }
        }
    }

    fn unify(&mut self, one: &Type, other: &Type) -> Option<()> {
        match (self.resolved(one), self.resolved(other)) {
            (one, other) if one == other => Some(()),
            (Type::Variable(number), value) | (value, Type::Variable(number)) => {
                let occurs =
                    spell(&value, &mut |own| if own == number { "?".to_owned() } else { String::new() }).contains('?');
                (!occurs).then(|| self.0[number] = Some(value))
            }
            (Type::Applied(head, left), Type::Applied(other, right)) => (head == other)
                .then(|| left.iter().zip(&right).try_for_each(|(left, right)| self.unify(left, right)))?,
        }
    }

    fn fresh(&mut self) -> impl Fn(&Type) -> Type + use<> {
        fn shifted(own: &Type, by: usize) -> Type {
            match own {
                Type::Variable(number) => Type::Variable(number + by),
                Type::Applied(head, arguments) => {
                    Type::Applied(head, arguments.iter().map(|argument| shifted(argument, by)).collect())
                }
            }
        }
        self.0.extend([None, None]);
        let by = self.0.len() - 2;
        move |own| shifted(own, by)
    }

    /// Appends the type of each node, children first.
    fn infer(&mut self, operators: &[Operator], node: Node, types: &mut Vec<Type>) -> Option<Type> {
        let (operator, fresh) = (&operators[node.name()[1..].parse::<usize>().unwrap()], self.fresh());
        for (child, wanted) in node.children().filter(|child| !child.is_token()).zip(operator.operands.iter().cycle()) {
            let given = self.infer(operators, child, types)?;
            self.unify(&given, &fresh(wanted))?;
        }
        types.push(fresh(&operator.result));
        types.last().cloned()
    }
}

/// Renames variables by where they first come.
fn canonical(types: &str) -> String {
    let mut seen = Vec::new();
    let rename = |found: &regex::Captures| {
        seen.extend((!seen.contains(&found[0].to_owned())).then(|| found[0].to_owned()));
        seen.iter().position(|known| *known == found[0]).unwrap().to_string()
    };
    static VARIABLE: std::sync::LazyLock<regex::Regex> =
        std::sync::LazyLock::new(|| regex::Regex::new("[a-z][0-9]*").unwrap());
    VARIABLE.replace_all(types, rename).into_owned()
}

fn sentence(rng: &mut Rng, operators: &[Operator], depth: usize) -> String {
    let shape = operators[rng.usize(..if depth == 0 { 2 } else { operators.len() })].shape;
    let word = |word: &str| match word {
        "_" => sentence(rng, operators, depth - 1),
        "*" => (0..rng.usize(..3)).map(|_| sentence(rng, operators, depth - 1)).collect::<Vec<_>>().join(" , "),
        _ => word.to_owned(),
    };
    shape.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

fn without_types(source: &str) -> String {
    let mut depth = 0;
    let is_outside = |character: &char| {
        let was_inside = depth > 0;
        depth += i32::from(*character == '<') - i32::from(*character == '>' && was_inside);
        !was_inside && depth == 0
    };
    source.replace("%typed", "%ambiguous").chars().filter(is_outside).collect()
}

#[test]
fn the_result_is_that_of_checking_each_tree() {
    let mut outcomes = [0; 3];
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let shapes: Vec<&str> =
            ["x", "y"].into_iter().chain((0..rng.usize(2..6)).map(|_| *rng.choice(&SHAPES).unwrap())).collect();
        let operator = |shape: &'static str| {
            let operands = shape.matches(['_', '*']).map(|_| random_type(rng, 1)).collect();
            Operator { shape, operands, result: random_type(rng, 1) }
        };
        let operators: Vec<Operator> = shapes.into_iter().map(operator).collect();
        let (source, built) = (source(&operators), build(&source(&operators)));
        let untyped = build(&without_types(&source));
        let (table, untyped) = (built.table(), untyped.table());
        for _ in 0..12 {
            let (text, expected) = (sentence(rng, &operators, 2), (rng.u8(..3) == 0).then(|| random_type(rng, 1)));
            let forest = Parser::general(&table).parse_forest(&text).unwrap();
            let all = Parser::general(&untyped).parse_forest(&text).unwrap();
            if all.count().to_u128() > Some(300) {
                continue;
            }
            let typed_tree = |tree: lrrt::Tree| {
                let (mut inference, mut types) = (Inference::default(), Vec::new());
                let (root, fresh) = (inference.infer(&operators, tree.root(), &mut types)?, inference.fresh());
                expected.iter().try_for_each(|expected| inference.unify(&root, &fresh(expected)))?;
                let types: Vec<String> = types
                    .iter()
                    .map(|own| spell(&inference.resolved(own), &mut |number| format!("v{number}")))
                    .collect();
                Some((sexp(tree.root(), &text), canonical(&types.join("; "))))
            };
            let wanted: Vec<_> = all.trees().map(Result::unwrap).filter_map(typed_tree).collect();
            let mut checker = Checker::new(&table);
            checker.set_expected(expected.as_ref().map(written).as_deref()).unwrap();
            let found = checker.check(&forest, &text).map_err(|error| error.kind()).map(|typed| {
                let nodes = typed.tree().postorder().filter(|node| !node.is_token());
                let types: Vec<String> = nodes.map(|node| typed.type_of(node).unwrap().to_string()).collect();
                (sexp(typed.tree().root(), &text), canonical(&types.join("; ")))
            });
            let verdict = match &wanted[..] {
                [] => Err(TypeErrorKind::Clash),
                [only] => Ok(only.clone()),
                _ => Err(TypeErrorKind::Ambiguous),
            };
            assert_eq!(found, verdict, "{text}\n{source}");
            outcomes[wanted.len().min(2)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}
