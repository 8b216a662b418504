//! Corners of yacc's notation. What is taken and what is warned of follow Bison 3.8.2.

use lrgen::{Form, Grammar, Limits, Options};
use lrrt::{Kind, Parser};

use crate::command::{folder_with, lrgen_in};
use crate::support::{tokens, try_build};

const NAMED_END: &str = "%token END 0 \"end of file\"\n%token A\n%%\ns : A | A A A END ;";

fn warnings(name: &str, source: &str) -> Vec<String> {
    try_build(name, source).unwrap().warnings().iter().map(|warning| warning.message().to_owned()).collect()
}

#[test]
fn token_zero_keeps_its_name_and_alias() {
    let built = try_build("g.y", NAMED_END).unwrap();
    let table = built.table();
    assert_eq!(["END", "\"end of file\"", "$end"].map(|name| table.token(name)), [Some(Kind::END); 3]);
    let error = Parser::new(&table).parse_tokens(tokens(&table, "A A"), &mut ()).unwrap_err();
    assert_eq!(error.message().to_string(), "unexpected \"end of file\"; expected A");

    let grammar = Grammar::from_source("g.y", NAMED_END).unwrap();
    let header = grammar.c_header("g", &Limits::default()).unwrap();
    assert!(header.contains("G_TOKEN_END_OF_INPUT = 0") && header.contains("G_TOKEN_END = 0"), "{header}");
    assert!(grammar.transform(Form::Yacc, &Options::default()).unwrap().text.contains("%token END 0 \"end of file\""));
}

#[test]
fn the_name_of_token_zero_changes_neither_the_fingerprint_nor_what_scripts_read() {
    let fingerprint = |source| try_build("g.y", source).unwrap().table().fingerprint();
    assert_eq!(fingerprint(NAMED_END), fingerprint("%token A\n%%\ns : A | A A A YYEOF ;"));
    let folder = folder_with(&[("g.y", NAMED_END)]);
    let parse = |flag, input| lrgen_in(folder.path(), &["parse", "g.y", "--tokens", flag], input).out;
    assert_eq!(parse("--lines", "A A A A\n"), "error at token 4, expected: $end\n");
    assert!(parse("--format=json", "A A").contains(r#""found":"$end""#));
}

#[test]
fn code_may_hold_stray_backticks_and_splices() {
    let actions = [
        "\n#error a ` here\n",
        "\n#error a \\\n ` here\n",
        "\n# if 0\n#ifdef X\n#endif\n a `quote'\n#endif\n",
        "x = \"a\\ \n}\";",
        "x = \"a\\\t\n\\\n}\";",
        "x = \"\\\\\nn}\";",
        "x = '\\ \n}';",
        "// a \\ \n }\n",
        "/\\ \n* } *\\\n/",
        "\n#if 0\n#endif\n x := `\n}`",
    ];
    for action in actions {
        let built = try_build("g.y", &format!("%{{\n{action}\n%}}\n%%\ns : 'a' {{ {action} }} | 'b' {{ {action} }} ;"));
        assert!(built.unwrap().table().token("'b'").is_some(), "{action}");
    }
    try_build("g.y", "%%\ns : 'a' { QUOTE(`) } ;").unwrap();
}

#[test]
fn ocaml_types_may_have_bounds() {
    for tag in ["[< `A | `B > `A ]", "[< `A of [> `B ] > `A ] list", "< m : [< `A > `A ]; .. > -> int"] {
        assert_eq!(warnings("g.mly", &format!("%token <{tag}> A\n%start s\n%%\ns : A {{ () }} ;")), [""; 0]);
    }
}

#[test]
fn what_bison_refuses_gets_a_warning() {
    let cases = [
        ("%%\ns : %empty \"a\" ;", "`%empty` is in an alternative that is not empty, and is ignored"),
        ("%%\ns : %empty {} {} ;", "`%empty` is in an alternative that is not empty, and is ignored"),
        ("%%\ns : %empty %empty ;", "this alternative already has a `%empty`"),
        ("%left A B\n%%\ns : A %prec A %prec B ;", "this alternative already has a `%prec`"),
        ("%token A 300 B 300\n%%\ns : A B ;", "`A` and `B` both have the number 300"),
        ("%token A 0 B 0\n%%\ns : 'a' ;", "`A` and `B` both have the number 0"),
        ("%token A 65\n%%\ns : A 'A' 'A' ;", "`A` and `'A'` both have the number 65"),
        ("%token A 300\n%left A 301\n%%\ns : A ;", "`A` has two numbers, 300 and 301"),
    ];
    for (source, warning) in cases {
        assert_eq!(warnings("g.y", source), [warning]);
    }
    assert_eq!(warnings("g.y", "%token A 300 \"a\"\n%left A 300\n%%\ns : A %prec A | {} %empty ;"), [""; 0]);
}

#[test]
fn a_flex_file_gets_one_error() {
    let scanners = [
        "%option noyywrap\n%x TEXT\n%%\n<TEXT>. { again: goto again; }\n",
        "DIGIT [0-9]\n%%\n{DIGIT}+ { return NUM; }\n[ \\t] ;\n. return *yytext;\n%%\n",
        "%%\nusername printf(\"%s\", getlogin());\n",
    ];
    for scanner in scanners {
        for name in ["s.l", "s.ll", "s.lex", "s.y", "s.lrg"] {
            let folder = folder_with(&[(name, scanner)]);
            for command in ["check", "build", "rust", "header", "report", "compare", "parse", "inspect"] {
                let output = lrgen_in(folder.path(), &[command, name], "");
                assert!(output.err.contains("is a scanner for flex"), "{command} {name}: {output:?}");
                assert_eq!((output.err.matches("error").count(), output.status), (1, 1));
            }
        }
    }
}

#[test]
fn a_faulty_grammar_is_not_taken_for_flex() {
    for source in ["%%\ns 'a' ;", "%%\ns :\n\"a\" { return 1; }\n| missing ;", "%token A\n%option x\n%%\ns : B ;"] {
        assert!(!try_build("g.y", source).unwrap_err().to_string().contains("flex"), "{source}");
    }
}
