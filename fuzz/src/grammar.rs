//! Any bytes as a grammar.

use lrgen::{Form, Grammar, Method, Optimize, Options};
use lrrt::{Parser, TreeBuilder};

/// Reads `source` as `.lrg`.
pub fn lrg(source: &[u8]) {
    if imports_stay_in_the_folder(source) {
        run("lrg", source);
        extend(source);
    }
}

/// Reads `source` as SDF2.
pub fn sdf(source: &[u8]) {
    if !source.windows(7).any(|word| word == b"imports") || !source.contains(&b'/') {
        run(if source.starts_with(b"definition") { "def" } else { "sdf" }, source);
    }
}

/// Adds the text from the last `%extend` on to a grammar of what comes before. It must build as a whole then too.
fn extend(source: &[u8]) {
    let Some(at) = source.windows(7).rposition(|word| word == b"%extend") else { return };
    let mut options = options();
    options.optimize = Optimize::Size;
    let Ok(mut grammar) = Grammar::from_source_with(path("lrg"), &source[..at], &options.limits) else { return };
    let _ = grammar.build_with(&options);
    match grammar.extend_with(path("lrg"), &source[at..], &options) {
        Ok(built) => {
            parse(&built.table(), source);
            let whole = grammar.build_with(&options).map(|whole| (whole.statistics().states, whole.statistics().bytes));
            let own = (built.statistics().states, built.statistics().bytes);
            assert!(whole.map_or_else(|errors| errors.to_string().contains("limit"), |whole| whole == own));
        }
        Err(errors) => assert!(!errors.render(false).is_empty()),
    }
}

/// Reads `source` as yacc.
pub fn yacc(source: &[u8]) {
    run("y", source);
}

/// Reads `source` as ocamlyacc.
pub fn mly(source: &[u8]) {
    run("mly", source);
}

/// An escape can spell a slash, so only the plainest names pass.
fn imports_stay_in_the_folder(source: &[u8]) -> bool {
    String::from_utf8_lossy(source).split("%import").skip(1).all(|rest| {
        let name = rest.strip_prefix(" \"").and_then(|rest| rest.split('"').next());
        name.is_some_and(|name| !name.contains(['/', '\\', ':']) && !name.contains(".."))
    })
}

fn path(extension: &str) -> String {
    format!("no-such-folder/fuzzed.{extension}")
}

fn options() -> Options {
    let mut options = Options::default();
    let limits = &mut options.limits;
    (limits.nesting, limits.expansion, limits.lexer_states, limits.states) = (20, 5000, 400, 400);
    options
}

fn run(extension: &str, source: &[u8]) {
    let mut options = options();
    let grammar = match Grammar::from_source_with(path(extension), source, &options.limits) {
        Ok(grammar) => grammar,
        Err(errors) => return assert!(!errors.render(source.len().is_multiple_of(2)).is_empty()),
    };
    // The length picks the slower steps, so that an input is a plain grammar file.
    options.method = match source.len() % 7 {
        0 => Method::Lalr,
        1 => Method::Lr1,
        _ => Method::Nf3,
    };
    match grammar.build_with(&options) {
        Ok(built) => {
            built.warnings().render(false);
            parse(&built.table(), source);
        }
        Err(errors) => assert!(!errors.render(false).is_empty()),
    }
    match source.len() % 5 {
        0 => transform(&grammar, Form::Unambiguous, "lrg", &options),
        1 => transform(&grammar, Form::Yacc, "y", &options),
        2 => {
            let _ = grammar.c_header("fuzzed", &options.limits);
            if let Err(errors) = grammar.rust_module("fuzzed.lrt", &options.limits) {
                assert!(!errors.render(false).contains("the module cannot be written"), "{errors}");
            }
        }
        // These forms are for people, and no reader takes them.
        3 => drop(grammar.transform([Form::Bnf, Form::Nf1, Form::Nf2, Form::Nf3][source.len() % 4], &options)),
        _ => {}
    }
}

fn parse(table: &lrrt::Table, source: &[u8]) {
    let (mut parser, mut builder) = (Parser::new(table), TreeBuilder::new(table));
    let tail = &source[source.len().saturating_sub(12)..];
    let by_text = parser.recognize(tail);
    let tokens = super::choose_tokens(&mut parser, tail);
    for error in [by_text, parser.parse_tokens(tokens, &mut builder)].into_iter().filter_map(Result::err) {
        assert_ne!(error.kind(), lrrt::ErrorKind::BadTable);
    }
    builder.finish().root().cursor().walk().count();
    if table.is_general() && table.has_lexer() {
        super::forest::check(table, tail);
    }
}

fn transform(grammar: &Grammar, form: Form, extension: &str, options: &Options) {
    match grammar.transform(form, options) {
        Ok(transformed) => {
            if let Err(errors) = Grammar::from_source(path(extension), &transformed.text) {
                panic!("the transformed grammar does not read:\n{}\n{errors}", transformed.text);
            }
        }
        Err(errors) => assert!(!errors.render(false).is_empty()),
    }
}
