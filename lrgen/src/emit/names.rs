//! Plain identifiers for symbols whose own names are punctuation or whole phrases.

const MARKS: &str = "!bang \"quote #hash $dollar %percent &amp 'apostrophe (lparen )rparen *star +plus ,comma -minus .dot \
    /slash :colon ;semicolon <less =equal >greater ?question @at [lbracket \\backslash ]rbracket ^caret `backtick \
    {lbrace |bar }rbrace ~tilde";

/// ASCII words for a token: `<=` is `less_equal`, and `"end if"` is `end_if`.
pub(crate) fn token_words(name: &str) -> String {
    token_words_keeping(name, |letter| letter.is_ascii_alphanumeric())
}

/// As [`token_words`], with the letters and digits for which `is_kept` holds.
pub(crate) fn token_words_keeping(name: &str, is_kept: fn(char) -> bool) -> String {
    let unquoted =
        ['"', '\''].iter().find_map(|&quote| name.strip_prefix(quote)?.trim_end_matches('i').strip_suffix(quote));
    let text = unquoted
        .unwrap_or(name)
        .replace("\\\\", "\0")
        .replace("\\n", " newline ")
        .replace("\\t", " tab ")
        .replace('\\', "");
    let spell = |character: char| match character {
        '\0' => " backslash ".to_owned(),
        '-' | '.' | '$' if unquoted.is_none() => " ".to_owned(),
        _ if is_kept(character) || character == ' ' || character == '_' => character.to_string(),
        _ => match MARKS.split_whitespace().find_map(|mark| mark.strip_prefix(character)) {
            Some(word) => format!(" {word} "),
            None => format!(" u{:x} ", u32::from(character)),
        },
    };
    join(&text.chars().map(spell).collect::<String>(), "blank")
}

/// ASCII words for a rule, or for a helper, which is named by what it stands for: `{exp ","}+` is `exp_list`.
pub(crate) fn rule_words(name: &str) -> String {
    rule_words_keeping(name, |letter| letter.is_ascii_alphanumeric())
}

/// As [`rule_words`], with the letters and digits for which `is_kept` holds.
pub(crate) fn rule_words_keeping(name: &str, is_kept: fn(char) -> bool) -> String {
    let is_plain = name.chars().all(|character| is_kept(character) || character == '_');
    if is_plain {
        return name.to_owned();
    }
    let words = name.split(|character: char| !is_kept(character) && character != '_' && character != ':');
    let words = words.filter_map(|word| word.rsplit(':').next()).filter(|word| !word.is_empty() && *word != "i");
    let is_helper = name.starts_with('(') || name.ends_with('+');
    let words = words.take(if is_helper { 1 } else { 6 }).map(str::to_owned);
    let suffix = is_helper.then(|| if name.ends_with('+') { "list" } else { "tail" }.to_owned());
    join(&words.chain(suffix).collect::<Vec<_>>().join(" "), "rule")
}

fn join(words: &str, otherwise: &str) -> String {
    let name = words.split_whitespace().collect::<Vec<_>>().join("_");
    match name.chars().next() {
        None => otherwise.to_owned(),
        Some('0'..='9') => format!("n{name}"),
        Some(_) => name,
    }
}
