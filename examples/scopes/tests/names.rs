//! The resolver, as its user sees it.

use std::io::Write;
use std::process::{Command, Stdio};

fn run(input: &str) -> [String; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scopes"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn a_name_lasts_from_the_next_statement_to_the_end_of_its_block() {
    let [out, error] = run("let a = 1;\n{ let a = a; let b = 2; print a; }\nprint a + b;");
    assert_eq!(out, "2:11: a from 1:5\n2:31: a from 2:7\n3:7: a from 1:5\n");
    assert!(error.contains("3:11: `b` is not in scope"), "{error}");
}

#[test]
fn blocks_may_nest_to_any_depth() {
    let [out, _] = run(&format!("let a = 1;\n{}\nprint a;{}", "{".repeat(200_000), "}".repeat(200_000)));
    assert_eq!(out, "3:7: a from 1:5\n");
}
