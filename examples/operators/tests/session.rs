//! The language, as its user sees it.

use std::io::Write;
use std::process::{Command, Stdio};

fn run(input: &str) -> [String; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_operators"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

const TOUR: &str = "7 : Num
[2, 3, 4] : List<Num>
[[], [1]] : List<List<Num>>
[1] : List<Num>
matrix([[6, 12], [0, 6]]) : Matrix
";

#[test]
fn the_tour_declares_imports_and_evaluates() {
    assert_eq!(run("import \"programs/tour.ops\"\nimport \"programs/matrices.ops\""), [TOUR, ""]);
}

#[test]
fn a_refused_line_changes_nothing() {
    for (line, message) in [
        ("1 + []", "`1 + []` has no type"),
        ("operator \"_ !\" : a -> Num above \"_ * _\" := #1 + 1", "has no type"),
        ("operator \"_ !\" : Num -> Num above \"_ * _\" := #2", "#2"),
        ("operator \"_ * _\" : Num, Num -> Num := 0", "this operator exists already"),
        ("matrix([[1, 2]]) * matrix([[1, 2]])", "2 columns do not fit 1 rows"),
        ("import \"absent.ops\"", "cannot read absent.ops"),
    ] {
        let [out, error] = run(&format!("import \"programs/tour.ops\"\n{line}\n2 * 3"));
        assert_eq!(out, format!("{TOUR}6 : Num\n"));
        assert!(error.starts_with("<stdin>, line 2: ") && error.contains(message), "{error}");
    }
}
