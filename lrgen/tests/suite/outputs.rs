//! No command loses a file.

use std::fs::{read, read_to_string, write};
use std::path::Path;

use crate::command::{Output, folder_with, lrgen_in};

const GRAMMAR: &str = "s : \"a\" ;";
const DEFAULTS: [(&str, &str); 5] =
    [("build", "g.lrt"), ("rust", "g.rs"), ("rust", "g.lrt"), ("header", "g.h"), ("report", "g.html")];

fn run(folder: &Path, arguments: &str) -> Output {
    lrgen_in(folder, &arguments.split(' ').collect::<Vec<_>>(), "")
}

fn count_files(folder: &Path) -> usize {
    std::fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_default_target_that_lrgen_did_not_write_is_refused() {
    for (command, target) in DEFAULTS {
        let folder = folder_with(&[("g.lrg", GRAMMAR), (target, "my own work")]);
        let refused = run(folder.path(), &format!("{command} g.lrg"));
        assert!(refused.err.contains(&format!("{target} exists, and lrgen did not write it")), "{refused:?}");
        assert!(refused.err.contains("`-o`") && refused.status == 2);
        assert_eq!(read_to_string(folder.path().join(target)).unwrap(), "my own work");
        assert_eq!(count_files(folder.path()), 2);
    }
}

#[test]
fn a_named_target_is_replaced_but_not_the_table_beside_it() {
    let folder = folder_with(&[("g.lrg", GRAMMAR), ("g.h", "mine"), ("other.lrt", "mine")]);
    assert_eq!(run(folder.path(), "header g.lrg -o g.h").status, 0);
    assert_eq!(run(folder.path(), "rust g.lrg -o other.rs").status, 2);
}

#[test]
fn what_lrgen_wrote_is_replaced_even_after_an_editor_saved_it() {
    for (command, target) in DEFAULTS {
        let folder = folder_with(&[("g.lrg", GRAMMAR), (target, "")]);
        let (arguments, path) = (format!("{command} g.lrg"), folder.path().join(target));
        assert_eq!(run(folder.path(), &arguments).status, 0);
        let first = read(&path).unwrap();
        if target != "g.lrt" {
            write(&path, format!("\u{FEFF}{}", read_to_string(&path).unwrap().replace('\n', "\r\n"))).unwrap();
        }
        assert_eq!(run(folder.path(), &arguments).status, 0);
        assert_eq!(read(&path).unwrap(), first);
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::symlink;

    use super::*;

    fn shell(folder: &Path, script: &str) -> bool {
        let script = script.replace("lrgen", "\"$0\"");
        let mut shell = std::process::Command::new("sh");
        shell.current_dir(folder).args(["-c", &script, env!("CARGO_BIN_EXE_lrgen")]).output().unwrap().status.success()
    }

    #[test]
    fn no_output_replaces_a_grammar() {
        let files = [
            ("g.lrg", "%import \"b.lrg\"; s : b ;"),
            ("b.lrg", "%import \"c.lrg\"; b : c ;"),
            ("c.lrg", "c : \"c\" ;"),
        ];
        let folder = folder_with(&files);
        symlink("c.lrg", folder.path().join("soft")).unwrap();
        std::fs::hard_link(folder.path().join("c.lrg"), folder.path().join("hard")).unwrap();
        for command in ["build", "rust", "header", "report"] {
            for target in ["g.lrg", "b.lrg", "./c.lrg", "soft", "hard"] {
                let refused = run(folder.path(), &format!("{command} g.lrg -o {target}"));
                assert!(refused.err.contains("would replace the grammar"), "{refused:?}");
            }
        }
        assert!(!shell(folder.path(), "lrgen build - -o g.lrg < g.lrg"));
        assert_eq!(count_files(folder.path()), 5);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_stream_is_appended_to() {
        let folder = folder_with(&[("g.lrg", GRAMMAR)]);
        run(folder.path(), "build g.lrg");
        let table = read(folder.path().join("g.lrt")).unwrap();
        for (stream, number) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3), ("/proc/self/fd/1", 1)] {
            let script = format!("printf before > log; lrgen build g.lrg -o {stream} {number}>> log");
            assert!(shell(folder.path(), &script));
            assert_eq!(read(folder.path().join("log")).unwrap(), [b"before", &table[..]].concat(), "{stream}");
        }
        assert!(shell(folder.path(), "{ printf a; lrgen build g.lrg -o /dev/stdout; printf z; } > log"));
        assert_eq!(read(folder.path().join("log")).unwrap(), [b"a", &table[..], b"z"].concat());
        assert!(!shell(folder.path(), "lrgen build g.lrg -o /dev/fd/3 3< log"));
    }

    #[test]
    fn no_table_is_written_beside_a_device_or_a_pipe() {
        let folder = folder_with(&[("g.lrg", GRAMMAR)]);
        symlink("/dev/null", folder.path().join("nothing.rs")).unwrap();
        assert_eq!(run(folder.path(), "rust g.lrg -o nothing.rs").status, 0);
        assert!(shell(folder.path(), "mkfifo pipe.rs; cat pipe.rs > copy & lrgen rust g.lrg -o pipe.rs; wait"));
        assert!(read_to_string(folder.path().join("copy")).unwrap().contains("include_bytes!(\"g.lrt\")"));
        assert_eq!(count_files(folder.path()), 4);
    }

    #[test]
    fn dangling_links_are_followed() {
        let folder = folder_with(&[("g.lrg", GRAMMAR), ("inner/other", "")]);
        for (link, target) in [("g.lrt", "inner/next"), ("inner/next", "last"), ("circle", "circle")] {
            symlink(target, folder.path().join(link)).unwrap();
        }
        assert_eq!(run(folder.path(), "build g.lrg").status, 0);
        assert!(folder.path().join("g.lrt").is_symlink() && folder.path().join("inner/last").is_file());
        assert!(run(folder.path(), "build g.lrg -o circle").err.contains("symbolic links"));
    }
}
