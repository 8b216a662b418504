//! Patterns and rewriting with `%indent`, renamed words, anchors and trailing context.

use crate::phrases::{language, ours, print, rewrite};

const BLOCKS: &str = r#"
    %indent NEWLINE INDENT DEDENT %except "(" ")";
    %skip /#.*/;
    %skip "/*" ... "*/";
    %soft "type" %as ID;
    ID = /[a-z]+/;
    TEXT = /'[^']*'/;
    file  : stmt* -> File ;
    block : NEWLINE INDENT stmt+ DEDENT -> Block ;
    stmt  : e NEWLINE -> Do | "type" ID "=" e NEWLINE -> Alias | "if" e ":" block ("else" ":" block)? -> If ;
    e     : ID | TEXT | ID "(" {e ","}* ")" -> Call | "(" e ")" %bracket > %left e "+" e -> Add ;
"#;

const UNWRAP: &str = "if yes:\n  $body:stmt...";

#[test]
fn a_pattern_may_be_indented_and_end_in_a_line_break() {
    let blocks = language(BLOCKS);
    for pattern in ["f($x:e)", "f($x:e)\n", "\n\t f($x:e)\r\n\n"] {
        assert_eq!(rewrite(&blocks, pattern, "  g($x)\n", "if f(a):\n  f(b)"), "if g(a):\n  g(b)");
    }
    for pattern in ["if a:\n b", "    if a:\n      b\n", "if a:\r\n\tb\r\n"] {
        for (text, expected) in [("if a:\n  b\n", "c\n"), ("if a:\r\n\tb\r\n", "c\r\n"), ("if a:\n b", "c\n")] {
            assert_eq!(rewrite(&blocks, pattern, "c", text), expected);
        }
    }
}

#[test]
fn a_block_moves_with_its_comments_but_not_the_inside_of_its_tokens() {
    let text = "if a:\n  if yes:\n      f(b,\n        'c\n      d')\n\n      # e\n      /* f\n      g */\n      if h:\n       i\n  j\n";
    let expected = "if a:\n  f(b,\n    'c\n      d')\n\n  # e\n  /* f\n      g */\n  if h:\n   i\n  j\n";
    assert_eq!(rewrite(&language(BLOCKS), UNWRAP, "$body", text), expected);
}

#[test]
fn a_template_is_indented_to_its_place() {
    for grammar in [BLOCKS.to_owned(), format!(r"{BLOCKS} %skip /\s+/;")] {
        let blocks = language(&grammar);
        let nested = "if a:\n\tif yes:\n\t\tif yes:\n\t\t\tb\n\t\tc";
        let expected = "if a:\n\tif p:\n\t  if p:\n\t    b\n\t  q\n\t  c\n\tq\n";
        let pattern = "if yes:\n    $body:stmt...";
        assert_eq!(rewrite(&blocks, pattern, "if p:\n  $body\nq", nested), expected);
        let as_it_was = "if a:\n\tif p:\n\t\tif p:\n\t\t\tb\n\t\tq\n\t\tc\n\tq\n";
        assert_eq!(rewrite(&blocks, pattern, "if p:\n    $body\nq", nested), as_it_was);
        let (pattern, swapped) = ("if $c:e: $a:block\nelse: $b:block", "if not($c): $b\nelse: $a");
        assert_eq!(rewrite(&blocks, pattern, swapped, "if x:\n y\nelse:\n   z\n"), "if not(x):\n   z\nelse:\n y\n");
    }
}

#[test]
fn a_line_is_joined_if_its_brackets_go() {
    assert_eq!(rewrite(&language(BLOCKS), "f($x:e)", "$x", "f(a +\n  b)\n"), "a + b\n");
}

#[test]
fn a_rewrite_that_would_change_the_blocks_is_refused() {
    let blocks = language(BLOCKS);
    assert!(rewrite(&blocks, "type a = b", "", "if x:\n  type a = b\ny\n").contains("would not parse"));
    assert!(rewrite(&blocks, "f($x:e)", "$x", "f(a # b\n + c)\n").contains("would not split"));
}

#[test]
fn a_renamed_word_is_a_name() {
    let blocks = language(BLOCKS);
    assert_eq!(rewrite(&blocks, "type", "kind", "type type = type(type)\n"), "type type = type(kind)\n");
    assert_eq!(rewrite(&blocks, "type $n:ID = $v:e", "$n($v, type)", "type type = a\n"), "type(a, type)\n");
}

#[test]
fn printing_indents_blocks() {
    assert_eq!(print(&language(BLOCKS), "if a :\n if b:\n  type\nc"), "if a:\n    if b:\n        type\nc");
}

#[test]
fn anchors_and_trailing_context_hold_in_the_new_text() {
    let ranges = language(
        r##"%skip /[ \n]/; %skip /^#.*/; FLOAT = /[0-9]+\.[0-9]*/ !"."; INT = /[0-9]+/;
        s : e* -> All ; e : n | n ".." n -> Range | "#" n -> Count ; n : (INT | FLOAT) -> Number ;"##,
    );
    assert_eq!(rewrite(&ranges, "1", "2.", "# 1\n1..3 #1\n"), "# 1\n2. ..3 #2.\n");
    // At the start of a line, `#1` would be a comment.
    assert_eq!(rewrite(&ranges, "1..2", " #1", "3\n1..2"), "3\n#\n1");
}

#[test]
fn a_lua_pattern_may_start_with_a_hash() {
    let lua = ours("lua");
    assert_eq!(rewrite(&lua, "#$t:exp", "len($t)", "#!lua\nx = #t"), "#!lua\nx = len(t)");
    assert_eq!(rewrite(&lua, "len(t)", "#t", "x = len(t)"), "x = #t");
}
