//! `search` over folders, with `--diff` and `--write`.

use std::path::Path;
use std::process::Command;

use crate::command::{Output, lrgen_in};
use crate::support::project;

const UTF16: &[u8] = b"\xFF\xFEf\0(\x001\0)\0\n\0";

/// Each file's name, what it holds, and what a rewrite leaves in it.
const FILES: [(&str, &[u8], &[u8]); 10] = [
    (".gitignore", b"built/\n*.gen.lua\n", b"built/\n*.gen.lua\n"),
    ("a b.lua", b"\xEF\xBB\xBFx = 1\r\nf(1)", b"\xEF\xBB\xBFx = 1\r\ng(\r\n1)"),
    ("built/c.lua", b"f(1)", b"f(1)"),
    ("d.gen.lua", b"f(1)", b"f(1)"),
    ("none.lua", b"h(1)\n", b"h(1)\n"),
    ("picture.png", b"\x89PNG\0", b"\x89PNG\0"),
    ("src/\"e\".lua", b"-- \xE9\nf(2)\n1\n", b"-- \xE9\nf(2)\n1\n"),
    ("src/\"f\".lua", b"-- \xE9\nf(2)\n;\n;\n;\n;\n;\n;\n;\nf(3)\n", b"-- \xE9\ng(\n2)\n;\n;\n;\n;\n;\n;\n;\ng(\n3)\n"),
    ("src/notes.txt", b"f(4)", b"g(\n4)"),
    ("wide.lua", UTF16, b"\xFF\xFEg\0(\0\n\x001\0)\0\n\0"),
];

fn made() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, old, _) in FILES {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, old).unwrap();
    }
    folder
}

fn search(folder: &Path, arguments: &[&str]) -> Output {
    lrgen_in(folder, &[&["search", project("grammars/lua.lrg").to_str().unwrap(), "f($x)"], arguments].concat(), "")
}

fn assert_rewritten(folder: &Path) {
    for (name, _, new) in FILES {
        assert_eq!(
            std::fs::read(folder.join(name)).unwrap().escape_ascii().to_string(),
            new.escape_ascii().to_string()
        );
    }
}

#[test]
fn folders_are_searched_less_what_is_ignored() {
    let folder = made();
    let files = |arguments: &[&str]| {
        let out = search(folder.path(), arguments).out;
        let mut names =
            Vec::from_iter(out.lines().map(|line| line.split(':').next().unwrap().trim_start_matches("./")));
        names.dedup();
        names.join("|")
    };
    assert_eq!(files(&["."]), "a b.lua|src/\"f\".lua|src/notes.txt|wide.lua");
    assert_eq!(files(&[".", "--glob", "*.lua", "--glob", "!src"]), "a b.lua|wide.lua");
    assert_eq!(files(&["src", "--glob", "src/*.txt", "d.gen.lua"]), "src/notes.txt|d.gen.lua");
    let output = search(folder.path(), &["."]);
    let counts = "5 matches in 4 of 6 files; 1 file failed; 1 binary file passed over\n";
    assert!(
        output.status == 1 && output.err.contains("\"e\".lua:3:1") && output.err.contains(counts),
        "{}",
        output.err
    );
    for misuse in [
        &[".", "--glob", "["][..],
        &[".", "--write"],
        &["-", "--replace", "g()", "--write"],
        &["--replace", "g()", "--write"],
    ] {
        assert_eq!(search(folder.path(), misuse).status, 2, "{misuse:?}");
    }
}

#[test]
#[cfg(unix)]
fn write_changes_each_file_once_and_touches_no_other() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    let folder = made();
    let metadata = |name: &str| folder.path().join(name).metadata().unwrap();
    std::fs::set_permissions(folder.path().join("a b.lua"), std::fs::Permissions::from_mode(0o751)).unwrap();
    let untouched = metadata("none.lua");
    let output = search(folder.path(), &[".", "wide.lua", "--replace", "g(\n$x)", "--write"]);
    assert!(
        output.out.is_empty() && output.err.contains("5 matches in 4 of 6 files; 4 files changed"),
        "{}",
        output.err
    );
    assert_rewritten(folder.path());
    assert_eq!(metadata("a b.lua").mode() & 0o777, 0o751);
    assert_eq!(
        (metadata("none.lua").ino(), metadata("none.lua").modified().ok()),
        (untouched.ino(), untouched.modified().ok())
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 8);
}

#[test]
fn without_the_flags_files_are_printed_end_to_end_and_a_lost_comment_is_named() {
    let folder = made();
    std::fs::write(folder.path().join("none.lua"), "\nf(--[[why]] 1)").unwrap();
    let output = search(folder.path(), &["none.lua", "d.gen.lua", "--replace", "g()"]);
    assert_eq!((output.status, &*output.out), (0, "\ng()g()"));
    assert!(
        output.err.contains("none.lua:2:3: the new text has no place for this comment: --[[why]]"),
        "{}",
        output.err
    );
    assert!(output.err.contains("`--diff`") && output.err.contains("`--write`"));
    let diff = search(folder.path(), &["./d.gen.lua", "--replace", "g($x)", "--diff"]).out;
    let no_end = "\\ No newline at end of file";
    assert_eq!(diff, format!("--- a/d.gen.lua\n+++ b/d.gen.lua\n@@ -1,1 +1,1 @@\n-f(1)\n{no_end}\n+g(1)\n{no_end}\n"));
}

#[test]
#[ignore = "needs git: run `make test-git`"]
fn git_applies_the_diff_and_gets_what_write_gives() {
    let (folder, lua) = (made(), project("grammars/lua.lrg"));
    let mut search = Command::new(env!("CARGO_BIN_EXE_lrgen"));
    search.arg("search").arg(lua).arg("f($x)").arg(folder.path()).args(["--replace", "g(\n$x)", "--diff"]);
    std::fs::write(folder.path().join(".diff"), search.current_dir(&folder).output().unwrap().stdout).unwrap();
    assert!(
        Command::new("git")
            .args(["apply", "--whitespace=nowarn", ".diff"])
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );
    assert_rewritten(folder.path());
}
