//! Turns one name of a grammar into one of a program.

use std::fmt::Write;

use super::letters::{can_start, is_kept, lower, upper};
use crate::emit::names::{rule_words, rule_words_keeping, token_words, token_words_keeping};
use crate::read::model::{Model, Term, TokenId};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn for \
    gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type \
    typeof unsafe unsized use virtual where while yield";

/// What becomes of letters outside ASCII.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// They are kept, and an uncommon one is spelled by its number.
    Full,
    /// A token's are spelled by their numbers, and others are dropped. Programs rely on these names, so they are
    /// the C header's, and the Rust module's aliases.
    Ascii,
}

impl Spelling {
    pub(super) fn token_words(self, name: &str) -> String {
        match self {
            Spelling::Full => token_words_keeping(name, is_kept),
            Spelling::Ascii => token_words(name),
        }
    }

    /// The words for a rule, a label or a field.
    pub(super) fn words(self, name: &str) -> String {
        match (name.strip_prefix("$@"), self) {
            (Some(number), _) => format!("action{number}"),
            (None, Spelling::Full) => rule_words_keeping(&with_common_letters(name), is_kept),
            (None, Spelling::Ascii) => rule_words(name),
        }
    }

    /// The words for a symbol, or for the first symbol in a term. A literal is no name, and stays in ASCII.
    pub(super) fn term_words(self, model: &Model, term: &Term) -> String {
        match term {
            Term::Token(TokenId::END) => "end".to_owned(),
            Term::Token(token) => match &model.tokens[*token].name {
                literal if literal.starts_with(['"', '\'']) => token_words(literal),
                name => self.token_words(name),
            },
            Term::Rule(rule) => self.words(&model.rules[*rule].name),
            Term::Optional(item) => self.term_words(model, &item.term),
            Term::List(list) => self.term_words(model, &list.element.term),
            Term::Choice(sequences) => sequences
                .iter()
                .flat_map(|branch| &branch.items)
                .next()
                .map_or("empty".to_owned(), |item| self.term_words(model, &item.term)),
        }
    }
}

/// Spells each uncommon letter by its number. The literals among a rule's arguments keep only their ASCII.
fn with_common_letters(name: &str) -> String {
    let (mut text, mut is_in_literal, mut is_escaped) = (String::new(), false, false);
    for letter in name.chars() {
        is_in_literal ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        if is_in_literal && !letter.is_ascii() {
            text.push(' ');
        } else if letter.is_alphanumeric() && !is_kept(letter) {
            let _ = write!(text, "_u{:x}_", u32::from(letter));
        } else {
            text.push(letter);
        }
    }
    text
}

/// `ID`, `typeName` and `type_name` as `id` and `type_name`.
pub(super) fn snake(words: &str) -> String {
    let mut text = String::new();
    for (index, letter) in words.char_indices() {
        let (before, after) = (&words[..index], &words[index + letter.len_utf8()..]);
        if letter.is_uppercase() && before.ends_with(char::is_lowercase) {
            text.push('_');
        }
        let is_final_sigma =
            letter == 'Σ' && before.ends_with(char::is_uppercase) && !after.starts_with(char::is_alphabetic);
        text.push(if is_final_sigma { 'ς' } else { lower(letter) });
    }
    match text.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_") {
        name if name.starts_with(can_start) => name,
        name => format!("n{name}"),
    }
}

pub(super) fn camel(words: &str) -> String {
    let mut name = String::new();
    for word in snake(words).split('_') {
        let mut letters = word.chars();
        name.extend(letters.next().map(upper));
        name.extend(letters);
    }
    name
}

/// A name for a constant of C.
pub(super) fn capitals(words: &str) -> String {
    snake(words).chars().map(upper).collect()
}

/// A name for a method or a variable.
pub(super) fn value_name(words: &str) -> String {
    let name = snake(words);
    if KEYWORDS.split_whitespace().any(|keyword| keyword == name) { name + "_" } else { name }
}
