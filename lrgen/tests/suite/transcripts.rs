//! The terminal sessions in the docs are true.

use std::path::Path;
use std::process::Command;

use regex::Regex;

use crate::command::folder_with;
use crate::docs::blocks;
use crate::support::project;

/// Runs a page's `console` blocks in order, in a folder with copies of `grammars/` and `tables/`, and counts the
/// commands.
///
/// Any other block whose fence names a file after its language is written to that file. A line that starts with `$ `
/// goes to `sh`, and the lines under it are its output and errors. There, a line that is only `…` stands for any
/// lines, and elsewhere `…` stands for one word.
pub(crate) fn check_transcripts(page: &str) -> usize {
    let (folder, mut count) = (folder_with(&[]), 0);
    ["grammars", "tables"].iter().for_each(|name| copy(&project(name), &folder.path().join(name)));
    for (info, text) in blocks(page) {
        if info == "console" {
            for step in format!("\n{text}").split("\n$ ").skip(1) {
                let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                let found = run(folder.path(), command);
                assert!(fits(shown, &found), "{page}: `{command}` prints\n{found}\nbut the page shows\n{shown}");
                count += 1;
            }
        } else if let Some((_, name)) = info.split_once(' ') {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
    }
    count
}

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        std::fs::copy(from, to).unwrap();
    } else {
        std::fs::create_dir(to).unwrap();
        from.read_dir().unwrap().flatten().for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    }
}

fn run(folder: &Path, command: &str) -> String {
    let script = format!("exec 2>&1; lrgen() {{ \"$LRGEN\" \"$@\"; }}; {command}");
    let output =
        Command::new("sh").args(["-c", &script]).env("LRGEN", env!("CARGO_BIN_EXE_lrgen")).current_dir(folder).output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

fn fits(shown: &str, found: &str) -> bool {
    let line = |line: &str| match line {
        "…" => "(.*\n)*".to_owned(),
        // The width of what is left out moves the columns.
        _ if line.contains('…') => {
            let words: Vec<_> = line.split_whitespace().map(|word| regex::escape(word).replace('…', r"\S+")).collect();
            format!(" *{}\n", words.join(" +"))
        }
        _ => regex::escape(line) + "\n",
    };
    let pattern: String = shown.trim_end().lines().map(line).collect();
    let found: String = found.trim_end().lines().map(|line| line.trim_end().to_owned() + "\n").collect();
    Regex::new(&format!("^{pattern}$")).unwrap().is_match(&found)
}

#[test]
fn only_what_is_left_out_may_differ() {
    assert!(fits("a … c\n…\nz", "a   12 c\nx\ny\nz\n") && fits("", ""));
    for found in ["a 1 d\nz\n", "a c\nz\n", "a 1 c\n", "a 1 c\nz\nmore\n"] {
        assert!(!fits("a … c\n…\nz", found), "{found}");
    }
}

#[test]
fn how_it_works_shows_what_the_commands_print() {
    assert!(check_transcripts("docs/how-it-works.md") > 10);
}

#[test]
fn splitting_classes_shows_what_the_commands_print() {
    assert_eq!(check_transcripts("docs/splitting.md"), 4);
}
