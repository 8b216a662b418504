//! The parsers of both tools, compiled and run side by side.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use super::programs::random_program;
use crate::command::{folder_with, lrgen_in};

const EXAMPLES: &str = "/usr/share/doc/bison/examples/c";
const STRICT: &str = "-Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all";

/// Runs a line of the shell, in which `lrgen` is ours, and gives its status with all that it printed.
fn run(folder: &Path, line: &str, input: &str) -> (bool, String) {
    let line = format!("lrgen() {{ \"$LRGEN\" \"$@\"; }}; {{ {line}; }} 2>&1");
    let mut shell = Command::new("sh");
    shell.args(["-c", &line]).env("LRGEN", env!("CARGO_BIN_EXE_lrgen")).current_dir(folder);
    std::fs::File::create(folder.join("input")).unwrap().write_all(input.as_bytes()).unwrap();
    let output = shell.stdin(Stdio::from(std::fs::File::open(folder.join("input")).unwrap())).output().unwrap();
    (output.status.success(), String::from_utf8_lossy(&output.stdout).into_owned())
}

#[track_caller]
fn succeed(folder: &Path, line: &str, input: &str) -> String {
    let (is_success, output) = run(folder, line, input);
    assert!(is_success, "{line}\n{output}\n{}", std::fs::read_to_string(folder.join("g.y")).unwrap_or_default());
    output
}

/// Says whether the states were Bison's own. Where LALR merges too much, other defaults show in the order of actions.
fn compare_program(seed: u64) -> bool {
    let program = random_program(seed);
    let folder = folder_with(&[("g.y", &program.source)]);
    let (folder, ours) = (folder.path(), lrgen_in(folder.path(), &["yacc", "g.y"], ""));
    assert_eq!(ours.status, 0, "{}\n{}", ours.err, program.source);
    if ["with LALR", "derive itself", "for ever"].iter().any(|warning| ours.err.contains(warning)) {
        return false;
    }
    let compiler = if seed.is_multiple_of(4) { "c++ -x c++" } else { "cc -std=c99 -pedantic" };
    succeed(folder, &format!("{compiler} {STRICT} -DYYDEBUG={} y.tab.c -o ours", seed % 2), "");
    succeed(folder, "bison -Wnone g.y && cc -w g.tab.c -o theirs", "");
    let [ours, theirs] = ["./ours", "./theirs"].map(|parser| succeed(folder, parser, &program.inputs));
    for ((ours, theirs), input) in ours.lines().zip(theirs.lines()).zip(program.inputs.lines()) {
        assert_eq!(ours, theirs, "seed {seed}, input `{input}`\n{}", program.source);
    }
    assert_eq!(ours.lines().count(), program.inputs.lines().count());
    true
}

#[test]
#[ignore = "needs Bison: run `make test-bison`"]
fn random_programs_print_what_they_do_with_bison() {
    let count = std::env::var("YACC_PROGRAMS").map_or(80, |count| count.parse().unwrap());
    let half = |first: u64| (first..count).step_by(2).filter(|&seed| compare_program(seed)).count() as u64;
    let compared: u64 = std::thread::scope(|scope| {
        [0, 1].map(|first| scope.spawn(move || half(first))).map(|half| half.join().unwrap()).iter().sum()
    });
    assert!(compared > count / 2, "only {compared} were compared");
}

#[test]
#[ignore = "needs Bison: run `make test-bison`"]
fn the_examples_of_bison_print_the_same() {
    let sums = [
        "1+2*3\n",
        "(1+2)*3\n4/2-1\n",
        "1+*2\n3\n",
        "(1\n",
        "1 2\n)\n5\n",
        "1/0\n",
        "@\n1\n",
        "1+",
        "",
        "((2)+(3*(4)))\n",
    ];
    let others = ["1 2 + 3 *\n", "1 +\n", "x = 2\nsqrt(x * 8) ^ 2\n", "sin 1\n-x\n"];
    for (example, grammar) in
        [("calc", "calc"), ("lexcalc", "parse"), ("mfcalc", "mfcalc"), ("reccalc", "parse"), ("rpcalc", "rpcalc")]
    {
        let folder = folder_with(&[]);
        let scanner = "{ [ ! -f scan.l ] || flex -oscan.c --header=scan.h scan.l; }";
        let generate = |tool: &str| format!("{tool} --header -o {grammar}.c {grammar}.y && {scanner}");
        succeed(
            folder.path(),
            &format!("cp {EXAMPLES}/{example}/* . && {} && cc -w *.c -o theirs -lm", generate("bison")),
            "",
        );
        // Their own code is not free of warnings or of leaks, so those are let pass.
        let flags = format!("{STRICT} -Wno-unused-parameter -Wno-unused-function -Wno-sign-compare");
        assert_eq!(
            succeed(folder.path(), &format!("{} && cc {flags} *.c -o ours -lm", generate("lrgen yacc")), ""),
            ""
        );
        for input in sums.iter().chain(&others) {
            let start = |parser: &str| run(folder.path(), &format!("ASAN_OPTIONS=detect_leaks=0 ./{parser}"), input);
            assert_eq!(start("ours"), start("theirs"), "{example} on {input:?}");
        }
    }
}

/// Prefixes, parameters, named references, numbers, a scanner with `bison-bridge`, and a header for C++.
#[test]
#[ignore = "needs Bison: run `make test-bison`"]
fn two_parsers_share_a_program_as_with_bison() {
    let sums = r#"
        %define api.prefix {sum} %define api.pure full %define api.token.prefix {T_} %define api.value.type union
        %define parse.error custom %define parse.lac full %locations
        %param {void *scanner} %parse-param {/* so far */ long *total}
        %code top { #include <stdio.h> }
        %code requires { typedef struct { long low, high; } range; }
        %code provides { int sumlex(SUMSTYPE *, SUMLTYPE *, void *); void sumerror(SUMLTYPE *, void *, long *, const char *); }
        %token <long> NUM 70000 "number" END 0 "the end"
        %token DOTS ".."
        %type <range> a.range
        %%
        all : %empty | all a.range[r] ';' { *total += $r.high - $[r].low; printf("%d %s\n", @r.first_column, yysymbol_name(YYSYMBOL_NUM)); } | all error ';' ;
        a.range[out] : NUM[from] ".." { $<long>$ = $from * 2; }[twice] "number" { $out.low = $<long>twice; $$.high = $4; /* $9 */ } ;
        %%
        void sumerror(SUMLTYPE *place, void *scanner, long *total, const char *message) { (void) place, (void) scanner, (void) total; puts(message); }
        static int yyreport_syntax_error(const yypcontext_t *context, void *scanner, long *total) {
            yysymbol_kind_t expected[5];
            int count = yypcontext_expected_tokens(context, expected, 5);
            (void) scanner, (void) total;
            printf("%s at %d:", yysymbol_name(yypcontext_token(context)), yypcontext_location(context)->first_column);
            while (count--) printf(" %s", yysymbol_name(expected[count]));
            return puts(""), 0;
        }
    "#;
    let scanner = "%option reentrant bison-bridge bison-locations noyywrap nounput noinput prefix=\"sum\"\n\
        %{\n#include \"sums.h\"\n#define YYSTYPE SUMSTYPE\n#define YYLTYPE SUMLTYPE\n#define YY_USER_ACTION yylloc->first_column++;\n%}\n%%\n\
        [0-9]+ { yylval->T_NUM = atol(yytext); return T_NUM; }\n\"..\" return T_DOTS;\n[ \\n] ;\n. return *yytext;\n";
    let words = r#"
        %{
        #include <stdio.h>
        int wordlex(void) { static const char *next = "aab"; return *next++; }
        void worderror(const char *message) { puts(message); }
        %}
        %%
        s : 'a' { $$ = 4; } t 'b' { printf("%d\n", $3); } | 'a' { $$ = 4; YYBACKUP('b', 0); } 'c' ;
        t : 'a' { $$ = $0 + 1; } ;
    "#;
    let main = "#include <cstdio>\nextern \"C\" {\n#include \"sums.h\"\nint sumlex_init(void **), sumlex_destroy(void *), wordparse(void);\n}\n\
        int main() { void *scanner; long total = 0; sumlex_init(&scanner); int result = sumparse(scanner, &total);\n\
        sumlex_destroy(scanner); std::printf(\"%d %ld %d\\n\", result, total, wordparse()); }\n";
    let folder = folder_with(&[("g.y", sums), ("words.y", words), ("scan.l", scanner), ("main.cc", main)]);
    let [ours, theirs] = [("lrgen yacc", STRICT), ("bison -y", "-w")].map(|(tool, flags)| {
        let bison = tool.trim_end_matches(" -y");
        let generate =
            format!("{bison} -d -o sums.c g.y && {tool} -Wnone -p word -b words words.y && flex -o scan.c scan.l");
        succeed(
            folder.path(),
            &format!("{generate} && cc {flags} -c sums.c words.tab.c scan.c && c++ {flags} main.cc *.o"),
            "",
        );
        succeed(folder.path(), "./a.out", "1..10; 2 3; ; 4..20; 5..")
    });
    assert_eq!(ours, theirs);
    assert!(ours.contains("number at 9: ..") && ours.ends_with("5\n1 20 0\n"), "{ours}");
}

#[test]
#[ignore = "needs Bison: run `make test-bison`"]
fn a_message_names_the_tokens_that_bison_finds_only_by_correction() {
    let source = r#"
        %define parse.error verbose %token-table
        %code {
        #include <stdio.h>
        int yylex(void) { int next = getchar(); return next == '\n' ? 0 : next; }
        void yyerror(const char *message) { puts(message); }
        }
        %%
        s : '(' list mark mark ')' | list mark ';' ;
        list : 'x' | 'x' ',' list | 'x' '!' mark mark ;
        mark : %empty { printf("m"); } ;
        %%
        int main(int count, char **arguments) { yydebug = count > 1; return arguments && *yytname[1] == 'e' && yyparse() != 1; }
    "#;
    let folder = folder_with(&[("g.y", source)]);
    let build = format!(
        "lrgen yacc -t g.y && cc {STRICT} -DYYINITDEPTH=2 y.tab.c -o ours && bison -t -Dparse.lac=full g.y && cc g.tab.c -o exact"
    );
    succeed(folder.path(), &build, "");
    for input in ["(x,x,x,x;\n", "x,x!)\n", "x,x,x\n", "(,\n"] {
        let [ours, exact] = ["./ours", "./exact"].map(|parser| succeed(folder.path(), parser, input));
        assert_eq!(ours.trim_start_matches('m'), exact.trim_start_matches('m'), "{input}");
    }
    assert!(
        succeed(folder.path(), "./ours trace", "x)\n")
            .contains("Reducing stack by rule 3 (line 10)\n-> $$ = nterm list ()")
    );
}
