//! A line for each match.

use lrrt::{Node, Position};
use serde_json::{Map, Value, json};

use crate::base::text::escape_controls;
use crate::cli::arguments::MatchFormat;
use crate::cli::parse::input::Input;
use crate::{Match, Pattern};

/// How much of a match's first line is shown.
const MOST_SHOWN: usize = 200;

/// There is a replacement for each match, or none.
pub(super) fn lines(
    format: MatchFormat,
    pattern: &Pattern,
    matches: &[Match<'_>],
    replacements: &[Vec<u8>],
    input: Input<'_>,
) -> Vec<u8> {
    let (mut lines, mut offset, mut position) = (String::new(), 0, Position::START);
    for (index, found) in matches.iter().enumerate() {
        let span = found.node().span();
        (offset, position) = (offset.max(span.start), position.advance(input.text, offset..span.start));
        lines += &match format {
            MatchFormat::Text => {
                let text = &input.text[span.start..span.end.min(span.start + MOST_SHOWN)];
                let shown = String::from_utf8_lossy(text.split(|byte| b"\r\n".contains(byte)).next().unwrap_or(text));
                escape_controls(
                    &format!("{}:{}:{}: {shown}", input.name, position.line, position.column).replace('\t', " "),
                )
            }
            MatchFormat::Json => object(pattern, found, position, replacements.get(index), input).to_string(),
        };
        lines.push('\n');
    }
    lines.into_bytes()
}

fn object(
    pattern: &Pattern,
    found: &Match<'_>,
    position: Position,
    replacement: Option<&Vec<u8>>,
    input: Input<'_>,
) -> Value {
    let text = |node: Node<'_>| String::from_utf8_lossy(node.bytes(input.text));
    let hole = |(name, nodes): (&str, &[Node<'_>])| match nodes {
        [only] if !pattern.is_rest(name) => (name.to_owned(), json!(text(*only))),
        _ => (name.to_owned(), nodes.iter().filter(|node| !node.is_separator()).map(|&node| text(node)).collect()),
    };
    let span = found.node().span();
    let mut object = json!({
        "file": input.name, "line": position.line, "column": position.column,
        "start": input.offset + span.start, "end": input.offset + span.end,
        "text": text(found.node()), "holes": found.holes().map(hole).collect::<Map<String, Value>>(),
    });
    if let Some(replacement) = replacement {
        object["replacement"] = json!(String::from_utf8_lossy(replacement));
    }
    object
}
