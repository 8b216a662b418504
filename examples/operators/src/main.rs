//! A small language whose programs declare their own notation. A line is a declaration, an import or a term.
//!
//! ```text
//! operator "_ * _" : Num, Num -> Num  below "List" left := multiply(#1, #2)
//! import "matrices.ops"
//! 2 * 3 * matrix([[1, 0], [0, 1]])
//! ```
//!
//! `programs/tour.ops` has more. Give a program's path, or type its lines.

mod value;

use std::collections::{HashMap, HashSet};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lrgen::{Associativity, Built, Grammar, Operator};
use lrrt::{Checker, Node, Parser, Table};
use value::Value;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Values are shown and dropped by recursion, and this bounds their depth.
const LONGEST_TYPE: usize = 1000;

/// One step of a term in postfix order.
enum Step {
    Number(f64),
    Operand(usize),
    /// An operator's label, and how many operands it has.
    Apply(String, usize),
}

struct Interpreter<'a> {
    commands: &'a Table<'a>,
    grammar: Grammar,
    built: Built,
    definitions: HashMap<String, Vec<Step>>,
    imported: HashSet<PathBuf>,
    status: ExitCode,
}

fn main() -> Outcome<ExitCode> {
    let commands = Grammar::from_source("commands.lrg", include_str!("commands.lrg"))?.build()?;
    let grammar = Grammar::from_source("terms.lrg", include_str!("terms.lrg"))?;
    let (built, (definitions, imported)) = (grammar.build()?, Default::default());
    let mut interpreter =
        Interpreter { commands: &commands.table(), grammar, built, definitions, imported, status: ExitCode::SUCCESS };
    match std::env::args_os().nth(1) {
        Some(program) => interpreter.import(Path::new(&program))?,
        None => {
            for (index, line) in std::io::stdin().lines().enumerate() {
                interpreter.run(&line?, Path::new("<stdin>"), index + 1);
            }
        }
    }
    Ok(interpreter.status)
}

impl Interpreter<'_> {
    fn import(&mut self, path: &Path) -> Outcome<()> {
        let text = std::fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        if self.imported.insert(path.canonicalize()?) {
            text.lines().zip(1..).for_each(|(line, number)| self.run(line, path, number));
        }
        Ok(())
    }

    fn run(&mut self, line: &str, file: &Path, number: usize) {
        let outcome = match line.split_whitespace().next() {
            None | Some("--") => Ok(()),
            Some("import" | "operator") => self.obey(line, file),
            Some(_) => self.answer(line),
        };
        if let Err(error) = outcome {
            eprintln!("{}, line {number}: {error}", file.display());
            self.status = ExitCode::FAILURE;
        }
    }

    fn answer(&self, term: &str) -> Outcome<()> {
        let (steps, own_type) = self.compile(term, &[], None)?;
        println!("{} : {own_type}", self.evaluate(&steps, &[])?);
        Ok(())
    }

    fn obey(&mut self, line: &str, file: &Path) -> Outcome<()> {
        let tree = Parser::new(self.commands).parse_tree(line)?;
        let word = |field| tree.root().child(field).map(|node| node.text(line).trim_matches('"'));
        let (Some(shape), Some(result), Some(body)) = (word("shape"), word("result"), word("body")) else {
            return self.import(&file.with_file_name(word("path").unwrap_or_default()));
        };
        let is_operand = |node: &Node<'_>| node.field_name() == Some("operands") && !node.is_separator();
        let operands = Vec::from_iter(tree.root().children().filter(is_operand).map(|node| node.text(line)));
        let fixed = Vec::from_iter(operands.iter().map(|operand| with_fixed_variables(operand)));
        let (steps, _) = self.compile(&body[2..], &fixed, Some(&with_fixed_variables(result)))?;

        let label = format!("`{shape}` : {} -> {result}", operands.join(", "));
        let operator = Operator::new("term", shape).label(&label).types(&operands, result);
        let operator = match word("place").zip(word("other")) {
            Some(("above", other)) => operator.tighter_than(other),
            Some(("below", other)) => operator.looser_than(other),
            Some((_, other)) => operator.beside(other),
            None => operator,
        };
        let operator = match word("side") {
            Some("left") => operator.associativity(Associativity::Left),
            Some(_) => operator.associativity(Associativity::Right),
            None => operator,
        };
        self.built = self.grammar.add_operator(&operator)?;
        self.definitions.insert(label, steps);
        Ok(())
    }

    /// The steps of the one reading that has a type, and that type. `#1` has the first of `operands`.
    fn compile(&self, term: &str, operands: &[String], expected: Option<&str>) -> Outcome<(Vec<Step>, String)> {
        let table = self.built.table();
        let (forest, mut checker) = (Parser::general(&table).parse_forest(term)?, Checker::new(&table));
        checker.set_expected(expected)?;
        let operand = |text: &str| Some(text.strip_prefix('#')?.parse::<usize>().ok()? - 1);
        let types_of = |token: lrrt::Token| Some(Vec::from_iter(operands.get(operand(&term[token.span()])?).cloned()));
        let typed = checker.check_with(&forest, term, types_of)?;
        let step = |node: Node<'_>| match node.name() {
            "Num" => node.text(term).parse().ok().map(Step::Number),
            "Arg" => operand(node.text(term)).map(Step::Operand),
            label => Some(Step::Apply(label.to_owned(), node.children().filter(|child| !child.is_token()).count())),
        };
        let own_type = typed.type_of(typed.tree().root()).ok_or("the term has no type")?.to_string();
        if own_type.len() > LONGEST_TYPE {
            return Err("the term's lists nest too deeply".into());
        }
        Ok((typed.tree().postorder().filter(|node| !node.is_token()).filter_map(step).collect(), own_type))
    }

    /// A definition can only use earlier operators, so this recursion ends.
    fn evaluate(&self, steps: &[Step], operands: &[Value]) -> Result<Value, String> {
        let mut stack = Vec::new();
        for step in steps {
            let value = match step {
                Step::Number(number) => Value::Number(*number),
                Step::Operand(index) => operands[*index].clone(),
                Step::Apply(label, count) => {
                    let own = stack.split_off(stack.len() - count);
                    value::built_in(label, &own).unwrap_or_else(|| self.evaluate(&self.definitions[label], &own))?
                }
            };
            stack.push(value);
        }
        Ok(stack.remove(0))
    }
}

/// A definition must hold for every `a`, so inside it `a` is a type of its own, `Any_a`.
fn with_fixed_variables(written: &str) -> String {
    let names = written.split_inclusive(|character: char| !character.is_alphabetic());
    names
        .map(|name| if name.starts_with(char::is_lowercase) { format!("Any_{name}") } else { name.to_owned() })
        .collect()
}
