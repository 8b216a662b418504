//! Keeps Rust's lints on names outside ASCII quiet. Only a crate's root can allow them, and a module is not one.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Letters, data, from_hexadecimal, is_mark};
use crate::base::OrderedSet;

/// `code` with no two names that look alike, and with proof that each of its scripts is meant.
pub(in crate::emit::bindings) fn satisfy(code: String) -> String {
    let lines = code.split_inclusive('\n');
    if lines.clone().filter(|line| holds_names(line)).all(str::is_ascii) {
        return code;
    }
    let names: OrderedSet<&str> =
        lines.clone().filter(|line| holds_names(line)).flat_map(pieces).filter(is_name).collect();
    let witnesses = witnesses(&names);
    let renamed = tell_apart(&names);
    let mut quiet = String::with_capacity(code.len());
    for line in lines {
        if holds_names(line) {
            quiet.extend(pieces(line).map(|piece| renamed.get(piece).map_or(piece, String::as_str)));
        } else {
            quiet += line;
        }
    }
    if !witnesses.is_empty() {
        quiet += "\n/// These letters tell the lint `mixed_script_confusables` that their scripts are meant.\n";
        quiet += &format!("const _SCRIPTS_{witnesses}: () = ();");
    }
    quiet
}

/// The other lines quote the grammar or a path.
fn holds_names(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("/// See [") || !line.starts_with("//") && !line.starts_with("load(include_bytes!")
}

/// A lifetime is no name here.
fn is_name(piece: &&str) -> bool {
    piece.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// Cuts `line` into words, and single other characters.
fn pieces(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let word = line.find(|part: char| !part.is_alphanumeric() && part != '_' && part != '\'').unwrap_or(line.len());
        let (piece, rest) = line.split_at(word.max(line.chars().next()?.len_utf8()));
        line = rest;
        Some(piece)
    })
}

/// Adds `_` to each name outside ASCII that looks like one in ASCII, or like an earlier one.
fn tell_apart<'a>(names: &OrderedSet<&'a str>) -> FxHashMap<&'a str, String> {
    let (ascii, others): (Vec<&str>, Vec<&str>) = names.iter().partition(|name| name.is_ascii());
    let mut looks: FxHashSet<Vec<char>> = ascii.into_iter().map(look).collect();
    // The names that can stay are all placed first, so that no new name takes one of theirs.
    let clashing: Vec<&str> = others.into_iter().filter(|name| !looks.insert(look(name))).collect();
    let mut renamed = FxHashMap::default();
    for name in clashing {
        let mut longer = format!("{name}_");
        while !looks.insert(look(&longer)) {
            longer.push('_');
        }
        renamed.insert(name, longer);
    }
    renamed
}

static LOOK_ALIKES: LazyLock<FxHashMap<char, Vec<char>>> = LazyLock::new(|| {
    let entries = data::LOOK_ALIKES.split_whitespace().filter_map(|entry| entry.split_once('='));
    entries.map(|(letter, like)| (from_hexadecimal(letter), like.split(',').map(from_hexadecimal).collect())).collect()
});

/// The same for names that look alike, and for those that Rust normalises to one.
fn look(name: &str) -> Vec<char> {
    let mut look = Vec::new();
    for letter in name.chars() {
        for &like in LOOK_ALIKES.get(&letter).map_or(std::slice::from_ref(&letter), Vec::as_slice) {
            match like {
                'I' | '1' => look.push('l'),
                '0' => look.push('O'),
                'm' => look.extend(['r', 'n']),
                other => look.push(other),
            }
        }
    }
    look.chunk_by_mut(|&one, &other| is_mark(one) && is_mark(other)).for_each(<[char]>::sort_unstable);
    look
}

/// A letter of each script that `names` use.
fn witnesses(names: &OrderedSet<&str>) -> String {
    let used: OrderedSet<char> =
        names.iter().flat_map(|name| name.chars()).filter(|letter| !letter.is_ascii()).collect();
    let is_used = |script: &str| {
        let script = Letters::with_property(&format!("scx={script}"));
        used.iter().any(|&letter| script.contains(letter))
    };
    let entries = data::WITNESSES.split_whitespace().filter_map(|entry| entry.split_once('='));
    entries.filter(|(script, _)| is_used(script)).map(|(_, letter)| from_hexadecimal(letter)).collect()
}
