//! `lrgen parse` on folders.

use std::path::Path;

use crate::command::{Output, folder_with, lrgen_in};
use crate::support::project;

fn parse(folder: &Path, paths: &[&str]) -> Output {
    let table = project("tables/calc.lrt");
    lrgen_in(folder, &[&["parse", table.to_str().unwrap(), "--format", "json"], paths].concat(), "0")
}

fn names(output: &Output) -> Vec<String> {
    let name = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["file"].as_str().unwrap().to_owned();
    output.out.lines().map(|line| name(line).replace('\\', "/")).collect()
}

#[test]
fn a_folder_is_its_visible_files_in_order() {
    let files = ["in/b", "in/a/z", "in/a/deep/y", "in/a.x", "in/B", "in/.hidden", "in/.git/x", "last"];
    let folder = folder_with(&files.map(|name| (name, "1")));
    let output = parse(folder.path(), &["last", "in", "-", "last"]);
    assert_eq!(names(&output), ["last", "in/B", "in/a/deep/y", "in/a/z", "in/a.x", "in/b", "<stdin>", "last"]);
    assert_eq!((output.status, &*output.err), (0, ""));
}

#[test]
fn hidden_entries_are_parsed_when_named() {
    let folder = folder_with(&[(".file", "1"), (".folder/x", "1"), ("y", "1")]);
    assert_eq!(names(&parse(folder.path(), &[".file", ".folder", "."])), [".file", ".folder/x", "./y"]);
}

#[test]
fn an_empty_folder_is_not_standard_input() {
    let folder = folder_with(&[("in/.hidden", "1")]);
    assert_eq!(parse(folder.path(), &["in"]), Output { status: 0, out: String::new(), err: String::new() });
}

#[test]
fn a_dash_is_standard_input_even_beside_a_folder_of_that_name() {
    let folder = folder_with(&[("-/x", "1")]);
    assert_eq!(names(&parse(folder.path(), &["-"])), ["<stdin>"]);
}

#[cfg(unix)]
#[test]
fn links_lead_to_files_and_never_into_circles() {
    let folder = folder_with(&[("in/file", "1")]);
    for (target, link) in [("file", "in/link"), (".", "in/here"), ("..", "in/up"), ("gone", "in/broken"), ("in", "top")]
    {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let output = parse(folder.path(), &["top"]);
    assert_eq!(names(&output), ["top/file", "top/link"]);
    assert!(output.status == 2 && output.err.contains("top/broken"), "{output:?}");
}

#[cfg(unix)]
#[test]
fn a_pipe_in_a_folder_is_passed_over() {
    let folder = folder_with(&[("in/file", "1")]);
    assert!(std::process::Command::new("mkfifo").arg(folder.path().join("in/pipe")).status().unwrap().success());
    assert_eq!(names(&parse(folder.path(), &["in"])), ["in/file"]);
}
