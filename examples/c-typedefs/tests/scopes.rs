//! In each case `T` starts as a typedef name, and `@T` marks the places where it must be read as one.

use std::process::Command;

use c_typedefs::Typedefs;
use lrrt::{Parser, Table, TreeBuilder};

const PRELUDE: &str = "typedef int T; ";
const SAMPLE: &str = include_str!("../samples/shapes.c");

fn table() -> Table<'static> {
    Table::from_bytes(include_bytes!("../../../tables/c11.lrt")).unwrap()
}

#[track_caller]
fn check(marked: &str) {
    let table = table();
    let mut text = format!("{PRELUDE}{}", marked.replace('@', ""));
    let mut sink = (TreeBuilder::new(&table), Typedefs::new(&table));
    assert_eq!(Parser::new(&table).parse(&text, &mut sink).map_err(|error| error.to_string()), Ok(()), "{text}");
    let tree = sink.0.finish();
    for node in tree.postorder().rev().filter(|node| table.name(node.kind()) == "TypedefName") {
        text.insert(node.span().start, '@');
    }
    assert_eq!(&text[PRELUDE.len()..], marked);
}

#[test]
fn a_block_hides_a_type_until_it_ends() {
    check("void f(void) { int T; T = 1; } @T x;");
    check("void f(int x) { { @T T; T * x; } @T * y; }");
    check("void f(void) { int T; { typedef char T; @T c; } T++; }");
    check("void f(void) { typedef @T U; @U u; } int U;");
}

#[test]
fn a_scope_starts_at_the_end_of_the_declarator() {
    check("void f(void) { int a = sizeof(@T), T[sizeof(@T)], b = sizeof(T); }");
    check("void f(void) { @T T = sizeof(T); }");
    check("typedef @T A, B[sizeof(@A)], (*C)(@B); @C c;");
}

#[test]
fn specifiers_come_in_any_order() {
    check("const @T static a; long typedef unsigned U; @U b;");
    check("void f(void) { unsigned const T; } void g(void) { struct s *T; } void h(void) { int (T); }");
    check("_Atomic(@T) a; _Atomic @T b; _Alignas(@T) @T c; typedef @T T;");
}

#[test]
fn parameters_end_with_their_list_or_with_the_body() {
    check("void f(@T T, int a[T]); @T x;");
    check("void f(@T T) { T = 1; } @T x;");
    check("void f(void g(int T), void (*)(int T), @T x);");
    check("void f(void g(int T)) { @T x; }");
    check("typedef void F(int T, int p); @T x; int p;");
}

#[test]
fn a_body_sees_the_parameters_next_to_the_name() {
    check("int (*f(int T))(int x) { T = 1; }");
    check("int (*f(int x))(int T) { @T y; }");
    check("int (*f())(int T) { @T y; }");
    check("int (f)(int T) { T = 1; }");
    check("int f(a, b) @T a; @T *b; { @T c; }");
}

#[test]
fn a_parenthesised_type_in_a_parameter_is_a_type() {
    check("void f(int (@T), @T x);");
    check("void f(int (*T)) { T = 0; }");
}

#[test]
fn enumerators_hide_types() {
    check("void f(void) { enum { A = sizeof(@T), T = sizeof(@T), B = T }; } @T x;");
    check("void f(void) { struct { enum { T } e; } s; s.e = T; }");
    check("void f(enum { T } e) { e = T; } @T x;");
    check("typedef enum { A } E; @E e = A;");
}

#[test]
fn members_tags_and_labels_hide_nothing() {
    check("struct T { @T T; @T x; } s = { .T = 1 }; @T y = sizeof s.T + sizeof (&s)->T;");
    check("struct a { unsigned T : 2; const @T : 3; @T x; }; enum T { A }; @T y;");
    check("void f(void) { int T[sizeof(struct { int : 1, a; })]; T[0] = 1; }");
    check("void f(void) { goto T; T: ; @T x; } void g(void) { if (1) T: ; }");
}

#[test]
fn statements_are_scopes() {
    check("void f(void) { for (int T = 0; T < 1; T++) T--; @T x; }");
    check("void f(void) { while (sizeof(enum { T })) (void)T; @T x; }");
    check("void f(void) { if (sizeof(enum { T })) (void)T; else (void)T; @T x; }");
    check("void f(void) { if (1) (void)sizeof(enum { T }); else (void)(@T)1; }");
    check("void f(void) { do (void)sizeof(enum { T }); while ((@T)0); }");
    check("void f(void) { (void)sizeof(enum { T }); (void)T; }");
}

#[test]
fn a_scope_ends_although_an_else_could_follow() {
    check("void f(void) { for (int T;;) if (T) T++; @T x; }");
    check("void f(void) { a: for (int T;;) while (T) if (T) {} else if (T) {} @T x; }");
    check("void f(void) { for (int T;;) { if (T) T++; T--; } }");
    check("void f(void) { int T; if (T) T++; T--; }");
}

#[test]
fn a_statement_expression_is_a_scope_even_in_a_typedef() {
    check("void f(void) { int a = ({ int T = 1; T; }); @T x; }");
    check("void f(void) { typedef __typeof__(({ int a; a; })) A, B[({ int T; T; })], C; @A a; @B b; @C c; @T x; }");
    check("void f(void) { int a = ({ typedef @T U; (@U)1; }), U; U = a; }");
    check("void f(void) { for (int T;;) ({ if (T) T++; T--; }); @T x; }");
}

#[test]
fn gnu_forms_declare_only_their_declarators() {
    check("__extension__ typedef @T __attribute__((a)) A __attribute__((b(T))), __attribute__((T)) B; @A a; @B b;");
    check("void f(void) { __typeof__(@T) T __asm__(\"a\"); T = 1; } void g(_Float32 T) { T = 1; }");
    check("void f(int (__attribute__((a)) *T)) { T = 0; } void g(int (__attribute__((a)) @T));");
    check("int a = __builtin_offsetof(@T, T.T); void f(void) { __label__ T; T: __asm__ goto(\"\" :::: T); @T x; }");
    check("void f(void) { for (int T;;) if (T) __asm__(\"\" : [T] \"=r\"(T)); @T x; }");
}

#[test]
fn a_type_is_not_an_operand() {
    let table = table();
    let error = Parser::new(&table).parse("typedef int T;\nint x = 1 + T;", &mut Typedefs::new(&table)).unwrap_err();
    assert!(error.to_string().starts_with("2:13: unexpected TYPEDEF_NAME"), "{error}");
}

#[test]
fn a_new_parse_forgets_the_last() {
    let table = table();
    let (mut parser, mut hook) = (Parser::new(&table), Typedefs::new(&table));
    assert!(parser.parse("typedef int T; typedef int f(int (*g", &mut hook).is_err());
    assert!(parser.parse("T x;", &mut hook).is_err());
    assert_eq!(parser.parse("int T; int x = T;", &mut hook), Ok(()));
}

#[test]
fn the_sample_needs_the_hook_and_takes_any_line_ending() {
    let table = table();
    let mut parser = Parser::new(&table);
    assert!(parser.recognize(SAMPLE).is_err());
    for ending in ["\n", "\r\n", "\r"] {
        let text = format!("#pragma once\n// A comment.\n{SAMPLE}").replace('\n', ending);
        assert_eq!(parser.parse(text, &mut Typedefs::new(&table)), Ok(()));
    }
}

#[test]
fn the_program_reports_on_each_file() {
    let output =
        Command::new(env!("CARGO_BIN_EXE_c-typedefs")).args(["Cargo.toml", "samples/shapes.c"]).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(report.starts_with("Cargo.toml:1:1: unexpected LBRACKET") && report.ends_with(" nodes\n"), "{report}");
    assert_eq!(output.status.code(), Some(1));
}
