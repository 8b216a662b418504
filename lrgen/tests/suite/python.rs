//! The corners of `python.lrg` that the standard library seldom reaches. Each verdict is that of Python 3.12's
//! `ast.parse`.

use lrrt::Parser;

use crate::grammars::table;

fn check(good: &[&str], bad: &[&str]) {
    let file = table("python");
    let accepts = |text: &&&str| Parser::new(file.table()).recognize(**text).is_ok();
    let wrong: Vec<_> = good.iter().filter(|text| !accepts(text)).chain(bad.iter().filter(accepts)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// The text of each node called `name`, the innermost first.
fn texts<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    let file = table("python");
    let tree = Parser::new(file.table()).parse_tree(text).unwrap();
    tree.postorder().filter(|node| node.name() == name).map(|node| node.text(text)).collect()
}

#[test]
fn operators_bind_as_the_reference_says() {
    assert_eq!(texts("-a ** -b ** c * d", "Power"), ["b ** c", "a ** -b ** c"]);
    assert_eq!(texts("-a ** -b ** c * d", "Unary"), ["-b ** c", "-a ** -b ** c"]);
    assert_eq!(texts("a or not b < c | d is not e and f", "Not"), ["not b < c | d is not e"]);
    assert_eq!(texts("a or not b < c | d is not e and f", "Compare"), ["b < c | d is not e"]);
    assert_eq!(texts("a if b else lambda: c if d else e", "Lambda"), ["lambda: c if d else e"]);
    check(&["await a ** -b", "not not a"], &["a + not b", "a or lambda: b", "await -a", "a == not b", "a := 1"]);
}

#[test]
fn targets_are_checked() {
    check(
        &["a, *b = c = d, = e", "(a) = [] = () = f().b[1:] = 1", "(a.b): int", "for a, in *b, c: del (d), e[0],"],
        &["f() = 1", "a + b = 1", "a, 1 = b", "None = 1", "a, b += 1", "[a]: int", "del *a", "for 1, a in b: pass"],
    );
}

#[test]
fn arguments_and_parameters_keep_their_order() {
    check(
        &["f(*a, b, c=1, *d, **e, g=2,)", "f(a for a in b)", "lambda a, b=1, /, c=2, *, d, e=3, **f,: 0"],
        &["f(a=1, b)", "f(**a, *b)", "f(,)", "f(a.b=1)", "f(a for a in b, c)", "class A(a for a in b): pass"],
    );
    check(
        &["def f(a, /, b, *c: *d, e): pass", "def f(a=1, /,): pass"],
        &["lambda a=1, b: 0", "lambda a=1, /, b: 0", "lambda /: 0", "lambda *, **a: 0", "lambda **a, b: 0"],
    );
}

#[test]
fn literals_are_checked() {
    check(
        &["0_0, 09.5, 09j, 1_0.e-1_0, 0XF", "1if a else 2", r"'\q\U0010FFFF' R'\x'", r"b'\u'", "'''a''b'\n''' ''"],
        &["09", "1__0", "0b2", "0or 1", "1.real", r"'\x1'", r"'\U00110000'", "b'é'", "b'' ''", "'''a'", r"r'\'"],
    );
}

#[test]
fn f_strings_nest() {
    check(
        &["f'{f'{a['b']}'}'", "f'{a[1:]:{b}.{c!r}}'", "f'{{{ {1: 2} }}}'", "f'{a!=b=}'", r"f'\{a}\N{BULLET}'"],
        &["f'{}'", "f'{a'", "f'}'", "f'{a!x}'", "f'{a b}'", "f'{a:{}}'", "f'a\n'", r"f'\x1'", "f'' b''"],
    );
    check(&["if a:\n  f'{b # c\n}{d:>2}'\n  f'''\n'{e}'' '''\ng"], &["f'{a:>2}'\n  b"]);
    assert_eq!(texts("f'{a:=5}{(b:=5)}'", "NamedExpr"), ["b:=5"]);
}

#[test]
fn soft_keywords_are_also_names() {
    check(
        &["match[a]: int = case", "match(a, ':')", "match -a:\n case _: _", "match (a, # )\n b): # c\n case 1: pass"],
        &["match a:\n pass", "match a: pass", "case 1: pass", "match *a:\n case 1: pass", "match a:\n case 1+2: b"],
    );
    check(
        &["type type[type] = type", "type = type(a)", "if match: match"],
        &["type a", "type a[] = b", "type a.b = c"],
    );
}

#[test]
fn clauses_keep_their_order() {
    check(
        &["with (a, b as c,): pass", "with (a, b) as c, (d): pass", "try: a\nexcept* b: c\nelse: d\nfinally: e"],
        &["with a,: pass", "try: a", "try: a\nelse: b", "try: a\nexcept b: c\nexcept* d: e", "a; if b: c"],
    );
}

#[test]
fn lines_end_and_join_in_every_way() {
    check(
        &["", "# a", "\u{FEFF}a", "if a:\r\n\tb\r\n\r\n  # c\r\n\td", "a = \\\n  (1,\n2)\n", "\x0Ca"],
        &[" a", "if a:\nb", "if a:\n    b\n  c", "if a:\n\tb\n        c", "a \\ b", "a\\\n", "a \u{FEFF}"],
    );
}
