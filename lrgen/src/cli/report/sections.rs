//! The parts of the page that are plain HTML.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::Grammar;
use crate::base::text::escape_markup;
use crate::explain::conflicts::Explained;
use crate::explain::conflicts::trees::Piece;
use crate::read::model::{Associativity, Model};

/// A message, with what it has between backticks set as code. One where a token may hold a backtick is left as it is.
pub(super) fn prose(message: &str) -> String {
    let pieces = || message.split('`').map(escape_markup).enumerate();
    if message.contains("\"`\"") || message.contains("'`'") || pieces().count() % 2 == 0 {
        return escape_markup(message);
    }
    pieces().map(|(index, piece)| if index % 2 == 1 { format!("<code>{piece}</code>") } else { piece }).collect()
}

pub(super) fn conflicts(grammar: &Grammar, explained: &[Explained]) -> String {
    let mut html = String::from(if explained.is_empty() { "<p>None.</p>" } else { "" });
    for Explained { diagnostic, sides } in explained {
        let mut brief = diagnostic.clone();
        brief.notes.clear();
        let report: Vec<String> =
            grammar.diagnostics(vec![brief]).to_string().lines().skip(1).map(escape_markup).collect();
        let _ = write!(
            html,
            "<article><h3>{}</h3><pre tabindex=\"0\">{}</pre><div class=\"sides\">",
            prose(&diagnostic.message),
            report.join("\n")
        );
        for (choice, input, pieces) in sides.iter().flatten() {
            let (choice, input) = (prose(choice), escape_markup(input));
            let _ = write!(
                html,
                "<figure tabindex=\"0\"><figcaption>{choice}<br><code>{input}</code></figcaption><ul class=\"tree\">{}</ul></figure>",
                tree(pieces)
            );
        }
        html += "</div></article>";
    }
    html
}

fn tree(pieces: &[Piece]) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Open(name) => format!("<li><span>{}</span><ul>", escape_markup(name)),
        Piece::Token(name) => format!("<li><span class=\"token\">{}</span></li>", escape_markup(name)),
        Piece::Ellipsis => "<li><span>…</span></li>".to_owned(),
        Piece::Close => "</ul></li>".to_owned(),
    };
    pieces.iter().map(piece).collect()
}

pub(super) fn precedence(model: &Model) -> String {
    let mut html = String::new();
    for (id, rule) in model.rules.iter().filter(|(_, rule)| rule.has_precedence()) {
        let members = |group: usize| {
            rule.alternatives
                .iter()
                .filter(move |alternative| alternative.group == group)
                .map(|alternative| model.show_items(&alternative.items))
        };
        let rows = rule.groups.iter().enumerate().map(|(index, group)| (group.associativity, members(index).collect()));
        html += &table(&format!("<a href=\"#rule{}\">{}</a>", id.0, escape_markup(&rule.name)), rows);
    }
    let mut levels: BTreeMap<u32, (Associativity, Vec<String>)> = BTreeMap::new();
    for (token, precedence) in model.tokens.values().filter_map(|token| Some((token, token.precedence?))) {
        levels
            .entry(precedence.level)
            .or_insert((precedence.associativity, Vec::new()))
            .1
            .push(token.display_name().to_owned());
    }
    if !levels.is_empty() {
        html += &table("Tokens", levels.into_values().rev());
    }
    if html.is_empty() { "<p>None.</p>".to_owned() } else { html }
}

fn table(caption: &str, rows: impl Iterator<Item = (Associativity, Vec<String>)>) -> String {
    let row = |(index, (associativity, members)): (usize, (Associativity, Vec<String>))| {
        let associativity = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Neither => "nonassoc",
            Associativity::Unstated => "",
        };
        let members: String = members.iter().map(|member| format!("<code>{}</code> ", escape_markup(member))).collect();
        format!("<tr><td>{}</td><td>{associativity}</td><td>{members}</td></tr>", index + 1)
    };
    let rows: String = rows.enumerate().map(row).collect();
    format!(
        "<table class=\"levels\"><caption>{caption}, tightest first</caption><tr><th>Level</th><th>Associativity</th><th>Members</th></tr>{rows}</table>"
    )
}
