//! Recognises a scanner for flex, which shares `%%` and `%{` with yacc and is easily given in a grammar's place.
//!
//! It is a guess, so it is asked only about files that have already been refused.

use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Severity};

const EXTENSIONS: [&str; 7] = ["l", "ll", "lex", "lpp", "lxx", "l++", "flex"];
const FLEX_DIRECTIVES: [&str; 8] = ["option", "x", "s", "X", "S", "top", "array", "pointer"];
const YACC_DIRECTIVES: [&str; 7] = ["token", "type", "union", "left", "right", "nonassoc", "define"];

/// The one error for the file `name`, if it is a scanner.
pub(crate) fn refusal(name: &str, text: &str) -> Option<Diagnostic> {
    let help = "give the grammar that goes with it, usually a `.y` file; an `.lrg` grammar can define its own tokens";
    is_scanner(Path::new(name), text).then(|| {
        Diagnostic::new(Severity::Error, format!("{name} is a scanner for flex or lex, and not a grammar")).help(help)
    })
}

fn is_scanner(path: &Path, text: &str) -> bool {
    let lines: Vec<&str> = text.lines().collect();
    let mut sections = lines.split(|line| line.starts_with("%%"));
    let (Some(definitions), Some(rules)) = (sections.next(), sections.next()) else { return false };
    let declares =
        |known: &[&str]| definitions.iter().any(|line| directive(line).is_some_and(|name| known.contains(&name)));
    if declares(&YACC_DIRECTIVES) {
        return false;
    }
    let patterns = rules.iter().filter(|line| starts_with_pattern(line)).count();
    let heads = rules.iter().filter(|line| starts_yacc_rule(line)).count();
    let extension = path.extension().unwrap_or_default();
    if EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        return declares(&FLEX_DIRECTIVES) || patterns > 0 || heads == 0;
    }
    declares(&FLEX_DIRECTIVES) || patterns > heads
}

fn directive(line: &str) -> Option<&str> {
    line.strip_prefix('%')?.split(|character: char| !character.is_ascii_alphabetic()).next()
}

/// Flex's patterns start in the first column, and a blank parts each from its action.
fn starts_with_pattern(line: &str) -> bool {
    let (pattern, action) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    let is_regex =
        pattern.starts_with(['[', '"', '\\', '.', '^', '(', '<']) || pattern.starts_with('{') && pattern.contains('}');
    let is_word =
        pattern.starts_with(|first: char| first.is_alphanumeric() || "%#@$".contains(first)) && !starts_yacc_rule(line);
    is_regex || is_word && ["return", "ECHO", "yytext", ");", "++"].iter().any(|code| action.contains(code))
}

/// `name :`, or the `:` alone where the name has a line to itself.
fn starts_yacc_rule(line: &str) -> bool {
    let after_name = line.trim_start().trim_start_matches(|part: char| part.is_alphanumeric() || "_.-".contains(part));
    after_name.trim_start().starts_with(':') && !after_name.starts_with("::")
}
