//! The `lrgen` command, as scripts see it.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::project;

#[derive(Debug, PartialEq)]
pub(crate) struct Output {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

pub(crate) fn lrgen_in(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrgen"));
    let mut child = command
        .current_dir(folder)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Output { status: output.status.code().unwrap(), out, err }
}

pub(crate) fn lrgen(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    lrgen_in(&project(""), &arguments.split(' ').collect::<Vec<_>>(), input)
}

pub(crate) fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    folder
}

#[test]
fn the_manual_page_covers_every_subcommand_and_flag() {
    let (page, help) = (lrgen("man", "").out.replace("\\-", "-"), lrgen("--help", "").out);
    let listed = help.lines().skip_while(|line| *line != "Commands:").take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<&str> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(names.contains(&"build"), "{help}");
    for name in names {
        let heading = format!("\"LRGEN {}\"", name.to_uppercase());
        let section = page.split("\n.SH ").find(|section| section.starts_with(&heading)).expect(&heading);
        let own_help = lrgen(&format!("{name} --help"), "").out;
        for word in own_help.split_whitespace().filter(|word| word.starts_with("--")) {
            let flag = word.split('[').next().unwrap().trim_end_matches(|last: char| !last.is_alphanumeric());
            let place = if help.contains(flag) { &page } else { section };
            assert!(place.contains(flag), "{name} {flag}");
        }
    }
}

#[test]
fn parse_prints_each_format() {
    let output = |format| lrgen(&format!("parse tables/calc.lrt --format {format}"), "-1").out;
    assert_eq!(output("sexp"), "(Neg \"-\" (Num \"1\"))\n");
    assert_eq!(output("tree"), "Neg\n  \"-\"\n  operand: Num\n    NUM \"1\"\n");
    assert_eq!(output("none"), "");
    let json: serde_json::Value = serde_json::from_str(&output("json")).unwrap();
    assert_eq!(
        json["tree"]["children"][1],
        serde_json::json!({"node": "Num", "field": "operand", "start": 1, "end": 2,
        "children": [{"token": "NUM", "start": 1, "end": 2, "text": "1"}]})
    );
}

#[test]
fn a_refused_input_has_its_place_and_status_one() {
    let output = lrgen("parse tables/calc.lrt --format json", "1 +\n é )");
    let error = &serde_json::from_str::<serde_json::Value>(&output.out).unwrap()["errors"][0];
    assert_eq!(
        (output.status, &error["offset"], &error["line"], &error["column"]),
        (1, &8.into(), &2.into(), &4.into())
    );
    assert!(output.err.contains("<stdin>:2:4\n") && output.err.contains("2 |  é )"), "{}", output.err);
}

#[test]
fn lines_of_token_names_each_get_one_line() {
    let output = lrgen(
        "parse grammars/json.lrg --tokens --lines --format sexp",
        "\"[\" NUMBER \"]\"\n\nNUMBER NUMBER\n\"[\" STRING bogus\n",
    );
    let lines: Vec<&str> = output.out.lines().collect();
    assert_eq!(lines[0], r#"(Array "\"[\"" (Number "NUMBER") "\"]\"")"#);
    assert!(lines[1].starts_with("error at token 1, expected: STRING NUMBER"));
    assert_eq!(
        (&lines[2..], output.status),
        (&["error at token 2, expected: $end", r#"error at token 3, expected: "," "]""#][..], 1)
    );
}

#[test]
fn start_takes_any_rule_of_a_grammar_and_a_start_symbol_of_a_table() {
    assert_eq!(
        lrgen("parse grammars/json.lrg --start member --format sexp", "\"\":1").out,
        "(Member \"\\\"\\\"\" \":\" (Number \"1\"))\n"
    );
    assert_eq!(lrgen("parse tables/lua.lrt --start exp --format sexp", "nil").out, "(Nil \"nil\")\n");
    let refused = lrgen("parse tables/lua.lrt --start stat", "");
    assert!(refused.status == 2 && refused.err.contains("`chunk` and `exp`"));
}

#[test]
fn a_failed_build_keeps_the_old_table_and_a_new_one_does_not_disturb_a_mapping() {
    let folder = folder_with(&[("a.lrg", "s : \"a\" ;"), ("b.lrg", "s : \"b\" \"b\" ;"), ("bad.lrg", "s : t ;")]);
    let build = |grammar| lrgen_in(folder.path(), &["build", grammar, "-o", "a.lrt"], "").status;
    let open = || lrrt::MappedTable::open(folder.path().join("a.lrt")).unwrap();
    assert_eq!((lrgen_in(folder.path(), &["build", "a.lrg"], "").status, build("bad.lrg")), (0, 1));
    let old = open();
    assert_eq!(build("b.lrg"), 0);
    assert!(
        lrrt::Parser::new(old.table()).recognize("a").is_ok()
            && lrrt::Parser::new(open().table()).recognize("bb").is_ok()
    );
    assert_eq!(lrgen_in(folder.path(), &["build", "a.lrg", "-o", "./a.lrg"], "").status, 2);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 4);
}

#[test]
fn usage_and_io_failures_have_status_two() {
    for arguments in [
        "frobnicate",
        "build no/such.lrg",
        "parse tables/calc.lrt no-such-file",
        "check grammars",
        "build grammars/calc.lrg -o no/such/x.lrt",
    ] {
        assert_eq!(lrgen(arguments, "").status, 2, "{arguments}");
    }
}

#[test]
fn inspect_describes_a_table() {
    let output = lrgen("inspect tables/lua.lrt", "").out;
    let length = std::fs::metadata(project("tables/lua.lrt")).unwrap().len();
    assert!(
        output.contains("start symbols   chunk exp\n") && output.contains(&format!("file bytes      {length}\n")),
        "{output}"
    );
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrgen"));
    command.args(["parse", "tables/calc.lrt", "--lines"]).current_dir(project(""));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    // It answers each line as it comes, so it may be gone before the last is written.
    let _ = child.stdin.take().unwrap().write_all("1 + 2\n".repeat(50_000).as_bytes());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
