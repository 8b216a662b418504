//! The files that `lrgen yacc` writes, and what it refuses.

use crate::command::{Output, folder_with, lrgen_in};

fn yacc(source: &str, flags: &str) -> (Output, tempfile::TempDir) {
    let folder = folder_with(&[("g.y", source)]);
    let arguments: Vec<&str> = ["yacc"].into_iter().chain(flags.split_whitespace()).chain(["g.y"]).collect();
    (lrgen_in(folder.path(), &arguments, ""), folder)
}

#[test]
fn the_flags_name_the_files() {
    for (directives, flags, wanted) in [
        ("", "", "y.tab.c"),
        ("", "-dltv", "y.output y.tab.c y.tab.h"),
        ("", "-dv -b p", "p.output p.tab.c p.tab.h"),
        ("", "-d -v -o out.cc", "out.cc out.hh out.output"),
        ("", "--defines=t.h -y -Wall -Wno-yacc", "t.h y.tab.c"),
        ("%defines %output \"p.c\"", "", "p.c p.h"),
        ("%header \"h.h\" %file-prefix \"q\" %verbose", "", "h.h q.output q.tab.c"),
    ] {
        let (output, folder) = yacc(&format!("{directives}\n%%\ns : 'a' ;"), flags);
        let mut names: Vec<String> = std::fs::read_dir(&folder)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.retain(|name| name != "g.y");
        names.sort();
        assert_eq!((output.status, &*output.err, &*names.join(" ")), (0, "", wanted));
    }
    for flags in ["-o g.y", "-o same --header=same"] {
        assert_eq!(yacc("%%\ns : 'a' ;", flags).0.status, 2);
    }
}

#[test]
fn tokens_are_numbered_as_posix_says() {
    let (_, folder) = yacc("%token A B 300 C\n%left D\n%%\ns : A B C D ;", "-d");
    let header = std::fs::read_to_string(folder.path().join("y.tab.h")).unwrap();
    for line in ["#define A 302", "#define B 300", "#define C 303", "#define D 304", "#define YYerror 256"] {
        assert!(header.lines().any(|own| own == line), "{line}\n{header}");
    }
}

#[test]
fn code_keeps_its_bytes_and_its_lines() {
    let folder = folder_with(&[]);
    std::fs::write(folder.path().join("g.y"), b"%%\r\ns : \"*/\" { f(\"\xE9 $1\", $1); } ;\r\n%%\r\n/* \xF0\x9F */")
        .unwrap();
    assert_eq!(lrgen_in(folder.path(), &["yacc", "g.y"], "").err, "");
    let parser = std::fs::read(folder.path().join("y.tab.c")).unwrap();
    let parser: String = parser.into_iter().map(char::from).collect();
    assert!(
        parser.contains("#line 2 \"g.y\"\n         { f(\"\u{E9} $1\", (yyvsp[0])); }\n")
            && parser.contains("/* \u{F0}\u{9F} */")
    );
    assert!(parser.contains("case 1: /* s: \"* /\" */"));
    let marks: Vec<_> = parser.lines().zip(2..).filter(|(line, _)| line.ends_with("\"y.tab.c\"")).collect();
    assert!(marks.len() == 2 && marks.iter().all(|(line, next)| line.starts_with(&format!("#line {next} "))));
}

#[test]
fn a_fault_is_refused_by_name_and_at_its_place() {
    for (source, message, place) in [
        ("%glr-parser\n%%\ns : 'a' ;", "`%glr-parser` is not supported", "1:1"),
        ("%%\ns : 'a' %dprec 1 ;", "`%dprec` is not supported", "2:9"),
        ("%skeleton \"lalr1.cc\"\n%%\ns : 'a' ;", "the skeleton `lalr1.cc` is not supported", "1:1"),
        ("%language \"Java\"\n%%\ns : 'a' ;", "the language `Java` is not supported", "1:1"),
        ("%define api.push-pull both\n%%\ns : 'a' ;", "push parsers are not supported", "1:1"),
        ("%define api.pur\n%%\ns : 'a' ;", "did you mean `api.pure`", "1:1"),
        ("%define parse.error loud\n%%\ns : 'a' ;", "or `custom`, and not `loud`", "1:1"),
        ("%%\ns : 'a' { $2; } 'b' ;", "there is no `$2`: this action comes after 1 symbol", "2:11"),
        ("%%\ns : 'a' { @99999999999999999999; } ;", "there is no `@9", "2:11"),
        ("%union { int n; }\n%%\ns : 'a' { f($1); } ;", "`$1` has no type", "3:13"),
        ("%type <n> s\n%%\ns : { $$ = 1; } 'a' { $$ = 2; } ;", "write `$<type>$`", "3:7"),
        ("%%\ns : 'a' | s s { $s; } ;", "more than one `s`", "2:17"),
        ("%token A\n%%\ns : A[first] { $A; } ;", "its label hides its name", "3:16"),
        ("%token A\n%%\ns : { $A; } A ;", "this has no value yet", "3:7"),
        ("%token A 65\n%%\ns : A 'A' ;", "could not tell this token from another", "3:7"),
        ("%destructor { $1; } s\n%%\ns : 'a' ;", "only `$$` and `@$`", "1:15"),
        ("%expect 0\n%%\ns : 'a' | s s ;", "expects 0", "1:1"),
    ] {
        let (output, folder) = yacc(source, "");
        assert!(
            output.err.contains(message) && output.err.contains(&format!("g.y:{place}")),
            "{source}\n{}",
            output.err
        );
        assert!(output.status == 1 && !folder.path().join("y.tab.c").exists());
    }
}

#[test]
fn warnings_are_short_and_can_be_chosen() {
    let ambiguous = "%%\ns : 'a' | s s ;";
    assert!(yacc(ambiguous, "").0.err.starts_with("warning: g.y has 1 shift/reduce conflict\n"));
    assert!(yacc(ambiguous, "-Wcex").0.err.contains("'a' 'a'"));
    assert_eq!([yacc(ambiguous, "-Wnone").0.err, yacc(ambiguous, "-Wno-conflicts-sr").0.err], ["", ""]);
    assert_eq!(
        ["-Werror", "-Werror=conflicts-sr", "-Werror=other"].map(|flag| yacc(ambiguous, flag).0.status),
        [1, 1, 0]
    );

    let merged = "%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c' ; x : 'e' ; y : 'e' ;";
    let (output, _) = yacc(merged, "-Werror");
    assert!(
        output.status == 0 && output.err.matches("warning").count() == 1 && output.err.contains("input: 'a' 'e' 'd'"),
        "{}",
        output.err
    );
    assert_eq!(yacc(merged, "-Dlr.type=ielr").0.err, "");
}
