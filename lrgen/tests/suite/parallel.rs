//! `lrgen parse --jobs`. The oracle is the run on one thread.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::command::{folder_with, lrgen, lrgen_in};
use crate::support::project;

/// More files than may wait to be printed, of uneven sizes, a third of them wrong.
fn formulas() -> tempfile::TempDir {
    let folder = folder_with(&[("piped", "7 * 7")]);
    std::fs::copy(project("grammars/calc.lrg"), folder.path().join("calc.lrg")).unwrap();
    std::fs::create_dir(folder.path().join("in")).unwrap();
    for index in 0..90 {
        let sum = format!("f({index}) +\n").repeat(index * 7 % 11);
        let text = format!("{sum}{}", if index % 3 == 1 { "1 2 ?" } else { "x" });
        std::fs::write(folder.path().join(format!("in/{index:02}")), text).unwrap();
    }
    folder
}

fn parse(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrgen"));
    command.current_dir(folder).args(["parse", "calc.lrg"]).args(arguments.split(' '));
    command
}

/// The exit status, and both streams in one, so that their order shows.
fn transcript(folder: &Path, arguments: &str) -> (Option<i32>, Vec<u8>) {
    let log = File::create(folder.join("log")).unwrap();
    let mut command = parse(folder, arguments);
    command.stdin(File::open(folder.join("piped")).unwrap()).stdout(log.try_clone().unwrap()).stderr(log);
    (command.status().unwrap().code(), std::fs::read(folder.join("log")).unwrap())
}

fn assert_alike(folder: &Path, arguments: &str, status: i32) {
    let alone = transcript(folder, &format!("{arguments} --jobs 1"));
    assert_eq!(alone.0, Some(status), "{arguments}");
    for jobs in [2, 5] {
        assert!(transcript(folder, &format!("{arguments} --jobs {jobs}")) == alone, "{arguments} with {jobs} jobs");
    }
}

#[test]
fn every_mode_prints_what_one_thread_does() {
    let folder = formulas();
    let formats = ["--format tree", "--format json", "--format none", "--lines", "--lines --format json"];
    for mode in formats.into_iter().chain(["--recover", "--trace", "--top-down", "--tokens"]) {
        assert_alike(folder.path(), &format!("in {mode}"), 1);
    }
}

#[test]
fn streams_and_unreadable_files_keep_their_turns() {
    let folder = formulas();
    assert_alike(folder.path(), "in/00 - missing in - in/02", 2);
    assert_alike(folder.path(), "in --max-input-bytes 30", 1);
    assert_alike(folder.path(), "in/00 in/02 in/03", 0);
}

/// Each tree prints as more than a worker may hold back.
fn large_formulas() -> tempfile::TempDir {
    let folder = formulas();
    std::fs::write(folder.path().join("large"), format!("{}1", "1+".repeat(10_000))).unwrap();
    folder
}

#[test]
fn output_that_outgrows_the_buffers_stays_in_order() {
    assert_alike(large_formulas().path(), "large in/01 large large in/02", 1);
}

#[test]
fn a_closed_pipe_ends_the_workers_quietly() {
    let folder = large_formulas();
    let mut command = parse(folder.path(), "--jobs 3 large large large - large large");
    // Standard input stays open, so a worker that read it early would never end.
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn jobs_may_be_many_but_not_none() {
    assert_eq!(lrgen("parse tables/calc.lrt --jobs 0", "1").status, 2);
    let output = lrgen_in(formulas().path(), &["parse", "calc.lrg", "in/00", "in/02", "-j", "4000000000"], "");
    assert_eq!((output.status, &*output.err), (0, ""));
}
