//! Small helpers for text that people read.

use std::fmt::Write;

/// `1 rule`, `2 rules`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a, b and c`, with at most `most` of them named.
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str, most: usize) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > most.saturating_add(1) {
        let more = items.split_off(most).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// A literal of the `.lrg` notation.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", escape_controls(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// Makes text safe to show on a terminal.
pub(crate) fn escape_controls(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
            let _ = write!(escaped, "{}", character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// The candidate that `name` is most likely a slip for.
pub(crate) fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (name, length) = (name.to_lowercase(), name.chars().count());
    let allowed = ((length + 1) / 3).min(4);
    let plausible = candidates
        .into_iter()
        .filter(|candidate| length < 200 && candidate.chars().count().abs_diff(length) <= allowed);
    let distances = plausible.map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate));
    distances.filter(|&(distance, _)| distance <= allowed).min().map(|(_, candidate)| candidate)
}

/// Keeps text as text in HTML and SVG, in an attribute too.
#[cfg(feature = "cli")]
pub(crate) fn escape_markup(text: &str) -> String {
    let text = escape_controls(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}
