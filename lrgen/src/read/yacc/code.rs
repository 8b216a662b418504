//! Skips code. All that matters of its language is what can hide a brace: comments, strings and characters.

use crate::read::Notation;
use crate::read::cursor::Cursor;

/// What ends the code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closer {
    Brace,
    /// `%}`
    Prologue,
}

/// Moves from after the opener to after the closer, and says whether there was one.
pub(super) fn skip(cursor: &mut Cursor<'_>, closer: Closer, notation: Notation) -> bool {
    let (mut depth, mut preprocessor) = (1usize, Preprocessor::default());
    loop {
        if closer == Closer::Prologue && cursor.eat("%}") {
            return true;
        }
        let hidden =
            if notation == Notation::OCamlYacc { skip_ocaml(cursor) } else { skip_c(cursor, &mut preprocessor) };
        if hidden {
            continue;
        }
        let has_digraphs = notation == Notation::Yacc;
        if cursor.eat("{") || has_digraphs && cursor.eat("<%") {
            depth += 1;
        } else if cursor.eat("}") {
            depth = depth.saturating_sub(1);
            if depth == 0 && closer == Closer::Brace {
                return true;
            }
        } else if has_digraphs && cursor.eat("%>") {
            depth = depth.saturating_sub(1).max(1);
        } else if !cursor.eat("<<") && cursor.next().is_none() {
            return false;
        }
    }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Passes over each backslash that joins two lines of C. As in Bison and GCC, blanks may follow it.
fn skip_splices(cursor: &mut Cursor<'_>) -> bool {
    let (start, mut ahead) = (cursor.at, *cursor);
    while ahead.eat("\\") {
        ahead.take_while(|blank| " \t\x0B\x0C".contains(blank));
        if !ahead.eat("\n") {
            break;
        }
        *cursor = ahead;
    }
    cursor.at > start
}

/// Eats two characters, which may have splices between them.
fn eat_pair(cursor: &mut Cursor<'_>, first: &str, second: &str) -> bool {
    let mut ahead = *cursor;
    if !ahead.eat(first) {
        return false;
    }
    skip_splices(&mut ahead);
    let found = ahead.eat(second);
    if found {
        *cursor = ahead;
    }
    found
}

/// The next character of a line of C, which splices continue.
fn next_spliced(cursor: &mut Cursor<'_>) -> Option<char> {
    skip_splices(cursor);
    cursor.next_in_line()
}

/// Moves from after a quote to after its twin, among the characters that `next` gives.
fn skip_quoted<'a>(cursor: &mut Cursor<'a>, quote: char, next: fn(&mut Cursor<'a>) -> Option<char>) -> bool {
    while let Some(character) = next(cursor) {
        if character == quote {
            return true;
        }
        if character == '\\' {
            next(cursor);
        }
    }
    false
}

/// Where C may hold any text: on a directive's line, and between `#if` and `#endif`.
#[derive(Default)]
pub(super) struct Preprocessor {
    is_in_directive: bool,
    open_conditions: usize,
}

impl Preprocessor {
    fn notice(&mut self, mut ahead: Cursor<'_>) {
        if ahead.eat("\n") {
            self.is_in_directive = false;
        } else if !self.is_in_directive && ahead.eat("#") {
            self.is_in_directive = true;
            ahead.take_while(|blank| blank == ' ' || blank == '\t');
            match ahead.take_while(is_word) {
                "if" | "ifdef" | "ifndef" => self.open_conditions += 1,
                "endif" => self.open_conditions = self.open_conditions.saturating_sub(1),
                _ => {}
            }
        }
    }

    fn allows_prose(&self) -> bool {
        self.is_in_directive || self.open_conditions > 0
    }
}

/// Skips one comment, string, character or word of C, C++, Go or Java, if one starts here.
pub(super) fn skip_c(cursor: &mut Cursor<'_>, preprocessor: &mut Preprocessor) -> bool {
    if skip_splices(cursor) {
        return true;
    }
    preprocessor.notice(*cursor);
    if eat_pair(cursor, "/", "/") {
        while next_spliced(cursor).is_some() {}
    } else if eat_pair(cursor, "/", "*") {
        while !eat_pair(cursor, "*", "/") && cursor.next().is_some() {}
    } else if cursor.eat("`") {
        // It opens a raw string of Go's, unless it has no twin or stands in C's prose.
        if !preprocessor.allows_prose() {
            cursor.eat_through("`");
        }
    } else if cursor.eat("\"\"\"\n") {
        if !cursor.eat_through("\"\"\"") {
            cursor.at = cursor.text.len();
        }
    } else if cursor.eat("\"") {
        skip_quoted(cursor, '"', next_spliced);
    } else if cursor.eat("'") {
        // A quote with no twin nearby is a lifetime or a stray, and hides nothing.
        let reach: usize = cursor.rest().chars().take(16).map(char::len_utf8).sum();
        let mut near = Cursor { text: &cursor.text[..cursor.at + reach], ..*cursor };
        if skip_quoted(&mut near, '\'', next_spliced) {
            cursor.at = near.at;
        }
    } else if cursor.rest().starts_with(|first: char| first.is_ascii_digit()) {
        // C++ has `1'000`.
        cursor.take_while(is_word);
        while cursor.rest().strip_prefix('\'').is_some_and(|after| {
            after.starts_with(|digit: char| digit.is_ascii_hexdigit()) && !after[1..].starts_with('\'')
        }) {
            cursor.next();
            cursor.take_while(is_word);
        }
    } else {
        let word = cursor.take_while(is_word);
        if ["R", "LR", "uR", "UR", "u8R"].contains(&word) {
            skip_raw_string(cursor);
        }
        return !word.is_empty();
    }
    true
}

/// C++'s `R"fence( … )fence"`, from after the `R`.
fn skip_raw_string(cursor: &mut Cursor<'_>) {
    let mut ahead = *cursor;
    if ahead.eat("\"")
        && let fence = ahead.take_while(|character| !"()\\\" \n".contains(character))
        && ahead.eat("(")
    {
        cursor.at = if ahead.eat_through(&format!("){fence}\"")) { ahead.at } else { cursor.text.len() };
    }
}

/// Skips one comment, string, character or word of OCaml, if one starts here.
fn skip_ocaml(cursor: &mut Cursor<'_>) -> bool {
    if cursor.eat("(*") {
        skip_ocaml_comment(cursor);
        return true;
    }
    skip_ocaml_literal(cursor)
}

/// From after the opener. Comments nest, and a string in one can hide a closer.
pub(super) fn skip_ocaml_comment(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat_nested(["(*", "*)"], skip_ocaml_literal)
}

fn skip_ocaml_literal(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    match ahead.next() {
        Some('"') => drop(skip_quoted(&mut ahead, '"', Cursor::next)),
        // `'a'` and `'\n'` are characters; `'a` is a type variable.
        Some('\'') => {
            let mut character = ahead;
            if character.next() == Some('\\') {
                character.next();
                character.take_while(|digit| digit.is_ascii_hexdigit());
            }
            if character.eat("'") {
                ahead = character;
            }
        }
        Some('{') => {
            if !ahead.take_while(|percent| percent == '%').is_empty() {
                ahead.take_while(|character| is_word(character) || character == '.');
                ahead.take_while(|blank| blank == ' ');
            }
            let fence = ahead.take_while(|letter| letter.is_ascii_lowercase() || letter == '_');
            if !ahead.eat("|") {
                return false;
            }
            if !ahead.eat_through(&format!("|{fence}}}")) {
                ahead.at = ahead.text.len();
            }
        }
        Some(first) if is_word(first) => drop(ahead.take_while(|character| is_word(character) || character == '\'')),
        _ => return false,
    }
    *cursor = ahead;
    true
}
