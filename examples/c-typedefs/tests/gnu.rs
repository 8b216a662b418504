//! GNU C, and the C11 that looks like it.

use std::io::Write;
use std::process::{Command, Stdio};

use c_typedefs::Typedefs;
use lrrt::{Parser, Table, TreeBuilder};

const SAMPLE: &str = include_str!("../samples/gnu.c");

const STANDARD: &str = "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal \
    stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar \
    wctype";

const POSIX: &str = "aio arpa/inet dirent dlfcn fcntl glob netdb netinet/in poll pthread pwd regex sched semaphore \
    spawn sys/ioctl sys/mman sys/resource sys/select sys/socket sys/stat sys/time sys/types sys/uio sys/un sys/wait \
    syslog termios unistd";

const MACROS: &str = "
    struct pair { int a, b[2]; };
    static_assert(offsetof(struct pair, b[1]) > alignof(int), \"\");
    noreturn void stop(jmp_buf place) { longjmp(place, errno); }
    double f(int n, ...) {
        va_list list;
        va_start(list, n);
        double complex z = CMPLX(va_arg(list, double), HUGE_VAL) * I + NAN + DBL_MAX;
        atomic_int count = ATOMIC_VAR_INIT(0);
        atomic_store(&count, atomic_load(&count) + toupper(n) + isdigit(n));
        atomic_compare_exchange_strong(&count, &n, htons(1));
        assert(isnan(creal(z)) or fpclassify(cimag(z)) == FP_ZERO);
        fd_set set;
        FD_ZERO(&set);
        FD_SET(WEXITSTATUS(n), &set);
        pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
        pthread_cleanup_push(free, &lock);
        pthread_cleanup_pop(0);
        return pow(fabs(z), 2);
    }";

/// The text of each node of one kind, or the error.
fn nodes(text: &str, kind: &str) -> Result<Vec<String>, String> {
    let table = Table::from_bytes(include_bytes!("../../../tables/c11.lrt")).unwrap();
    let mut sink = (TreeBuilder::new(&table), Typedefs::new(&table));
    Parser::new(&table).parse(text, &mut sink).map_err(|error| error.to_string())?;
    let tree = sink.0.finish();
    Ok(tree.postorder().filter(|node| node.name() == kind).map(|node| text[node.span()].to_owned()).collect())
}

#[track_caller]
fn check(text: &str, kind: &str, expected: &[&str]) {
    assert_eq!(nodes(text, kind).unwrap_or_else(|error| panic!("{text}: {error}")), expected, "{text}");
}

#[test]
fn the_sample_parses() {
    check(SAMPLE, "TypeOf", &["__typeof__(sizeof 0)", "typeof(step$)", "__typeof(step$)"]);
    check(SAMPLE, "AsmLabel", &[r#"__asm__("" "printf")"#]);
    check(SAMPLE, "AttributeStatement", &["__attribute__((fallthrough));"]);
    check(SAMPLE, "VaArg", &["__builtin_va_arg(list, wide)"]);
}

#[test]
fn a_header_of_macros_leaves_nothing() {
    assert!(nodes("# 1 \"macros.h\"\n", "Declaration").unwrap().is_empty());
}

#[test]
fn attributes_after_a_declarator_are_its_own() {
    let text = "int f(void) __attribute__((a)) __attribute__((b)), g(void);";
    check(text, "Declared", &["f(void) __attribute__((a)) __attribute__((b))", "g(void)"]);
}

#[test]
fn asm_and_typeof_are_keywords_where_they_are_no_names() {
    check("int a; typeof /* of */ (a) b; void f(typeof(a) c) { (typeof(c))1; }", "Call", &[]);
    check("int a asm(\"b\"); void f(void) { asm\n# 2\n(\"c\"); }", "Asm", &["asm\n# 2\n(\"c\");"]);
    check("void f(void) { asm(\"a\"); } typedef int T; typedef typeof(T) U; U u;", "TypedefName", &["T", "U"]);
}

#[test]
fn asm_and_typeof_stay_names_in_c11() {
    for text in [
        "int W(char *); void f(void) { W(\"a\"); }",
        "void f(int W(char *)) { W(\"a\"); }",
        "void f(int (W(char *, int))) { W(\"a\", 1); }",
        "void f(int (*W)(char *)) { (W(\"a\")); }",
        "typedef int W; W (a); int f(b) W b; { W (c); }",
        "int f(W) int W; { return W; }",
        "void f(void) { W /* ( */ : goto W; }",
        "enum { W }; struct W { int W; } s = { .W = W };",
    ] {
        for (word, keyword) in [("asm", "\"__asm__\""), ("typeof", "\"__typeof__\"")] {
            check(&text.replace('W', word), keyword, &[]);
        }
    }
}

#[test]
fn a_header_may_define_a_type_that_its_compiler_lacks() {
    let text = "typedef float _Float32; typedef __float128 _Float128; _Float32 a;";
    check(text, "NameDeclarator", &["_Float32", "_Float128", "a"]);
}

#[test]
fn broken_forms_are_refused() {
    for text in ["int a __attribute__(b);", "int a __asm__(b);", "__typeof__() a;", "int a = 0b2;", "int a = 1.0f12;"] {
        assert!(nodes(text, "").is_err(), "{text}");
    }
}

fn gcc(flags: &str, source: &str) -> String {
    let mut command = Command::new("gcc");
    command.args(flags.split_whitespace()).args(["-w", "-x", "c", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "gcc {flags} refuses:\n{source}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs gcc: run `make test-c`"]
fn the_headers_and_their_macros_parse_after_gcc() {
    let includes = |names: &str| Vec::from_iter(names.split(' ').map(|name| format!("#include <{name}.h>\n")));
    let mut sources = includes(STANDARD);
    assert_eq!(sources.len(), 29);
    sources.push(sources.concat() + &includes(POSIX).concat() + MACROS);
    for flags in ["", "-std=c11", "-O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2"] {
        for source in &sources {
            assert_eq!(nodes(&gcc(&format!("-E {flags}"), source), "").err(), None, "gcc -E {flags}:\n{source}");
        }
    }
}

#[test]
#[ignore = "needs gcc: run `make test-c`"]
#[cfg(target_arch = "x86_64")]
fn gcc_accepts_the_sample() {
    gcc("-fsyntax-only", SAMPLE);
}
