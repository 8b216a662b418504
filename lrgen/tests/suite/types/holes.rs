//! Types in patterns and templates.

use crate::command::{Output, folder_with, lrgen_in};

const LISTS: &str = r#"%skip " "; NUM = /[0-9]+/; ID = /[a-z]+/; %typed e;
    e : NUM -> Num<Int> | ID -> Var | "[" {e<a> ","}* "]" -> Items<List<a>> | "(" e ")" %bracket
      | "size" "(" e<a> ")" -> Size<Int>
      | e<a> "::" e<List<a>> -> Cons<List<a>>
      > %left e<Int> "+" e<Int> -> Add<Int> | e<List<a>> "+" e<List<a>> -> Append<List<a>> ;"#;

fn search(arguments: &[&str], input: &str) -> Output {
    lrgen_in(folder_with(&[("g.lrg", LISTS)]).path(), &[&["search", "g.lrg"], arguments].concat(), input)
}

#[test]
fn a_holes_type_chooses_the_patterns_reading() {
    for (pattern, wanted) in [
        ("$a:e<Int> + $b:e", "1:2: 1 + 2"),
        ("$a + $b:e<List<t>>", "1:1: [1 + 2] + [size([]), size(3)]"),
        ("$a + 2", "1:2: 1 + 2"),
        ("size($x:e<List<t>>)", "1:12: size([])"),
        ("size($x:e<Int>)", "1:22: size(3)"),
    ] {
        let output = search(&[pattern], "[1 + 2] + [size([]), size(3)]");
        assert_eq!((output.out, &*output.err), (format!("<stdin>:{wanted}\n"), ""), "{pattern}");
    }
}

#[test]
fn the_one_typed_reading_is_found_among_thousands() {
    let pattern = (0..12).map(|hole| format!("$x{hole}:e<Int> :: ")).collect::<String>() + "[]";
    let input = "1 :: ".repeat(12) + "[]";
    assert_eq!(search(&[&pattern], &input).out, format!("<stdin>:1:1: {input}\n"));
}

#[test]
fn a_template_takes_its_types_from_the_pattern() {
    assert_eq!(search(&["$a + [$b]", "--replace", "[$b] + $a + $a"], "[1] + [2]").out, "[2] + [1] + [1]");
    let output = search(&["size($x:e<Int>)", "--replace", "$x + $x", "--assume", "n:Int"], "size(n) :: [size([])]");
    assert_eq!(output.out, "(n + n) :: [size([])]", "{}", output.err);
}

#[test]
fn what_has_no_type_or_several_is_refused() {
    for (arguments, message) in [
        (&["$a + $b"][..], "more than one reading with a type"),
        (&["$a:e<Int> + []"], "`<e> + []` has no type"),
        (&["($a + 1) :: ($a + [])"], "has no type"),
        (&["$a + 1", "--replace", "$a + []"], "<template>:1:1"),
        (&["2", "--replace", "[]"], "is not rewritten: in the new text, `[] + 1` has no type"),
    ] {
        let output = search(arguments, "2 + 1");
        assert!(output.status == 1 && output.err.contains(message), "{arguments:?}\n{}", output.err);
    }
}
