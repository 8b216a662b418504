//! What `lrgen parse` prints for forests and as terms.

use crate::command::{Output, folder_with, lrgen_in};
use crate::transcripts::check_transcripts;

const SUMS: &str = r#"%ambiguous; NUM = /[0-9]/; e : e "+" e -> Add | NUM -> Num ;"#;

fn parse(source: &str, flags: &str, input: &str) -> Output {
    let folder = folder_with(&[("g.lrg", &format!("%skip \" \"; {source}"))]);
    assert_eq!(lrgen_in(folder.path(), &["build", "g.lrg"], "").status, 0);
    lrgen_in(folder.path(), &Vec::from_iter(["parse", "g.lrt"].into_iter().chain(flags.split(' '))), input)
}

#[test]
fn every_format_tells_of_an_ambiguity_and_succeeds() {
    for (format, part) in [
        ("tree", "AMB\n"),
        ("sexp", "(AMB (Add (Add"),
        ("json", r#""node":"AMB""#),
        ("aterm", "amb(["),
        ("count", "2\n"),
        ("none", ""),
    ] {
        let output = parse(SUMS, &format!("--format {format}"), "1+2+3");
        assert!(output.status == 0 && output.out.contains(part), "{output:?}");
        assert!(output.err.contains("^^^^^ this `e` has 2 readings"), "{output:?}");
    }
    assert_eq!(parse(SUMS, "--format count", "1+2").err, "");
    let json: serde_json::Value = serde_json::from_str(&parse(SUMS, "--format json", " 1+2+3").out).unwrap();
    assert_eq!(json["ambiguities"], serde_json::json!([{"rule": "e", "start": 1, "end": 6, "line": 1, "column": 2}]));
}

#[test]
fn readings_are_sorted_by_their_text_and_cycles_are_not_unrolled() {
    let source = r#"%ambiguous; s : z | a | "x" -> M ; z : "x" -> Z | "x" -> B ; a : "x" -> C ;"#;
    assert_eq!(parse(source, "--format sexp", "x").out, "(AMB (B \"x\") (C \"x\") (M \"x\") (Z \"x\"))\n");
    assert_eq!(parse(source, "--format aterm", "x").out, "amb([C,M,amb([B,Z])])\n");
    let cyclic = r#"%ambiguous; s : s -> Again | "x" -> X ;"#;
    assert_eq!(parse(cyclic, "--format sexp", "x").out, "(AMB (Again cycle(s)) (X \"x\"))\n");
    assert_eq!(parse(cyclic, "--format aterm", "x").out, "amb([Again(cycle(\"s\")),X])\n");
    assert_eq!(parse(cyclic, "--format count --lines", "x\n\n").out, "infinite\nerror at token 1, expected: \"x\"\n");
}

#[test]
fn printing_has_a_limit_and_counting_has_none() {
    let text = ["1"; 60].join("+");
    for format in ["sexp", "aterm", "tree"] {
        let output = parse(SUMS, &format!("--format {format} --max-printed-nodes 5000"), &text);
        assert!(
            output.status == 1 && output.out.is_empty() && output.err.contains("--max-printed-nodes"),
            "{output:?}"
        );
    }
    assert_eq!(parse(SUMS, "--format count", &text).out, "405944995127576985730643443367112\n");
    assert!(parse(SUMS, "--format count --max-forest-nodes 99", &text).err.contains("`--max-forest-nodes`"));
}

#[test]
fn recovery_keeps_the_readings() {
    let output = parse(SUMS, "--recover --format sexp", "1+2 3+4+");
    assert_eq!((output.status, output.err.matches("error:").count()), (1, 2), "{output:?}");
    assert!(output.out.starts_with("(AMB") && output.out.contains("(MISSING NUM)"), "{output:?}");
}

#[test]
fn terms_follow_the_items_however_they_were_lowered() {
    let source = r#"ID = /[a-z]+/; STR = /'[^']*'/;
        s : "F" ID "(" {p ","}* ")" (":" ID)? "!"? STR? ("+" | "-")* ("=" ID ID)? -> Fun | "N" -> Nil ;
        p : ID | "[" q "]" %bracket ; q : ID ID -> Pair ;"#;
    let lines = "F f ( )\nF f (a, [b c]) : t ! 'x\"\\' + - = u v\nN\n";
    let wanted = r#"Fun("f",[],None,None,None,[],None)
Fun("f",[p("a"),Pair("b","c")],Some("t"),Some("!"),Some("'x\"\\'"),["+","-"],Some(("u","v")))
Nil
"#;
    assert_eq!(parse(source, "--format aterm --lines", lines).out, wanted);
    let lists = r#"%ambiguous; s : item+ ; item : "a" -> A | "a" "a" -> B ;"#;
    assert_eq!(parse(lists, "--format aterm", "a a").out, "s(amb([[A,A],[B]]))\n");
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    assert!(check_transcripts("docs/general.md") >= 4);
}
