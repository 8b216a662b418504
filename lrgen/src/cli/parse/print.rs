//! Prints trees. Nothing here recurses.

use std::io::{self, Write};

use lrrt::{Kind, Landmark, Node, ParseError, Step, Tree, Typed};
use serde_json::json;

use super::ambiguity::Ambiguity;
use super::input::Input;
use super::refusal::Refusal;
use super::sorted::Sorted;
use crate::base::text::{escape_controls, quote};

/// Deeper nodes are indented no further, so that a deep tree does not print quadratically many blanks.
const MOST_INDENTATION: usize = 100;

/// A tree, with its types if it has any.
#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) types: Option<&'a Typed<'a, 'a>>,
}

fn string(out: &mut impl Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

fn text_of<'a>(token: Node<'_>, input: Input<'a>) -> std::borrow::Cow<'a, str> {
    String::from_utf8_lossy(token.bytes(input.text))
}

fn recovery_mark(node: Node<'_>) -> Option<&'static str> {
    node.is_missing().then_some("missing").or(node.is_skipped().then_some("skipped"))
}

pub(super) fn sexp(out: &mut impl Write, input: Input<'_>, tree: &Tree<'_>) -> io::Result<()> {
    let [ambiguity, _, cycle] = tree.table().forest_kinds().map_or([None; 3], |kinds| kinds.map(Some));
    // The kind of each node that is open, and where its text starts.
    let (mut sorted, mut open) = (Sorted::default(), Vec::<(Option<Kind>, usize)>::new());
    for step in tree.root().cursor().walk() {
        let (parent, text) = (open.last().and_then(|&(kind, _)| kind), &mut sorted.text);
        let is_in_cycle = parent.is_some() && parent == cycle;
        if !open.is_empty() && !is_in_cycle && !matches!(step, Step::Leave(_)) {
            text.push(b' ');
        }
        let mut start = text.len();
        match step {
            Step::Enter(node) => {
                let kind = Some(node.kind());
                open.push((kind, start));
                match tree.table().rule_name(node.kind()) {
                    Some(rule) if is_in_cycle => write!(text, "{rule}")?,
                    _ if kind == cycle => write!(text, "cycle(")?,
                    _ => write!(text, "{}({}", if node.is_skipped() { "(SKIPPED " } else { "" }, node.name())?,
                }
                if kind == ambiguity {
                    sorted.open();
                }
                continue;
            }
            Step::Token(token) if token.is_missing() => {
                write!(text, "(MISSING {})", tree.table().display_name(token.kind()))?
            }
            Step::Token(token) if token.is_skipped() => write!(text, "(SKIPPED {})", json!(text_of(token, input)))?,
            Step::Token(token) => string(text, &text_of(token, input))?,
            Step::Leave(node) => {
                start = open.pop().map_or(0, |(_, start)| start);
                if Some(node.kind()) == ambiguity {
                    sorted.close(b' ');
                }
                if open.last().is_none_or(|&(parent, _)| parent != cycle) {
                    sorted.text.extend(if node.is_skipped() { &b"))"[..] } else { b")" });
                }
            }
        }
        if open.last().is_some_and(|&(parent, _)| parent == ambiguity) {
            sorted.add_reading(start);
        } else if !sorted.is_in_ambiguity() {
            out.write_all(&sorted.text)?;
            sorted.text.clear();
        }
    }
    writeln!(out)
}

pub(super) fn indented(out: &mut impl Write, input: Input<'_>, Shown { tree, types }: Shown<'_>) -> io::Result<()> {
    let mut depth = 0;
    for step in tree.root().cursor().walk() {
        let (Step::Enter(node) | Step::Token(node)) = step else {
            depth -= 1;
            continue;
        };
        write!(out, "{:1$}", "", 2 * MOST_INDENTATION.min(depth))?;
        if let Some(field) = node.field_name() {
            write!(out, "{}: ", escape_controls(field))?;
        }
        if let Some(mark) = recovery_mark(node) {
            write!(out, "{} ", mark.to_uppercase())?;
        }
        let name = if node.kind() == Kind::END && node.is_skipped() {
            "text".to_owned()
        } else {
            escape_controls(node.name())
        };
        match (node.is_token() && !node.is_missing()).then(|| (quote(&text_of(node, input)), text_of(node, input))) {
            Some((quoted, text)) if quoted != name && text != name => write!(out, "{name} {quoted}")?,
            _ => write!(out, "{name}")?,
        }
        match types.and_then(|types| types.type_of(node)) {
            Some(own) => writeln!(out, " : {own}")?,
            None => writeln!(out)?,
        }
        depth += usize::from(!node.is_token());
    }
    Ok(())
}

fn expected_names(error: &ParseError) -> Vec<&str> {
    error.expected().map(|(kind, name)| if kind == Kind::END { "$end" } else { name }).collect()
}

pub(super) fn error_line(
    out: &mut impl Write,
    Refusal { error, message, notes, position, .. }: &Refusal,
) -> io::Result<()> {
    if let Some(notes) = notes {
        let text = [std::slice::from_ref(message), notes].concat().join("; ");
        return writeln!(out, "error at column {}: {}", position.column, escape_controls(&text));
    }
    write!(out, "error at token {}, expected:", error.token_number())?;
    expected_names(error).iter().try_for_each(|name| write!(out, " {name}"))?;
    writeln!(out)
}

pub(super) fn json(
    out: &mut impl Write,
    input: Input<'_>,
    tree: Option<Shown<'_>>,
    refusals: &[Refusal],
    ambiguities: &[Ambiguity<'_>],
) -> io::Result<()> {
    write!(out, "{{\"file\":{},\"ok\":{}", json!(input.name), refusals.is_empty())?;
    if !refusals.is_empty() {
        let errors: Vec<_> = refusals.iter().map(|refusal| json_error(refusal, input)).collect();
        write!(out, ",\"errors\":{}", json!(errors))?;
    }
    if !ambiguities.is_empty() {
        let object = |Ambiguity { rule, span, position, .. }: &Ambiguity<'_>| {
            let [start, end] = [span.start, span.end].map(|at| input.offset + at);
            json!({ "rule": rule, "start": start, "end": end, "line": position.line, "column": position.column })
        };
        write!(out, ",\"ambiguities\":{}", ambiguities.iter().map(object).collect::<serde_json::Value>())?;
    }
    if let Some(tree) = tree {
        out.write_all(b",\"tree\":")?;
        json_tree(out, input, tree)?;
    }
    out.write_all(b"}\n")
}

fn json_error(refusal: &Refusal, input: Input<'_>) -> serde_json::Value {
    let Refusal { error, message, position, .. } = refusal;
    let mut object = json!({
        "message": message,
        "offset": input.offset + error.span().start,
        "end": input.offset + error.span().end,
        "line": position.line,
        "column": position.column,
        "token": error.token_number(),
        "found": error.found().map(|(_, name)| name).filter(|name| !name.is_empty()),
        "expected": expected_names(error),
        "repair": refusal.repair,
        "opener": error.opener().map(|opener| json_landmark(opener, input)),
        "unfinished": error.unfinished().map(|token| json_landmark(token, input)),
    });
    if let Some(notes) = &refusal.notes {
        object["notes"] = json!(notes);
    }
    object
}

fn json_landmark(landmark: &Landmark, input: Input<'_>) -> serde_json::Value {
    let (span, position) = (landmark.span(), input.position_of(landmark));
    json!({
        "token": landmark.name(),
        "offset": input.offset + span.start,
        "end": input.offset + span.end,
        "line": position.line,
        "column": position.column,
    })
}

fn json_tree(out: &mut impl Write, input: Input<'_>, Shown { tree, types }: Shown<'_>) -> io::Result<()> {
    let mut is_first = true;
    for step in tree.root().cursor().walk() {
        let (Step::Enter(node) | Step::Token(node)) = step else {
            out.write_all(b"]}")?;
            is_first = false;
            continue;
        };
        write!(out, "{}{{\"{}\":", if is_first { "" } else { "," }, if node.is_token() { "token" } else { "node" })?;
        string(out, if node.kind() == Kind::END { "$end" } else { node.name() })?;
        if let Some(field) = node.field_name() {
            write!(out, ",\"field\":{}", json!(field))?;
        }
        if let Some(own) = types.and_then(|types| types.type_of(node)) {
            write!(out, ",\"type\":{}", json!(own.to_string()))?;
        }
        if let Some(mark) = recovery_mark(node) {
            write!(out, ",\"{mark}\":true")?;
        }
        let span = node.span();
        write!(out, ",\"start\":{},\"end\":{}", input.offset + span.start, input.offset + span.end)?;
        if node.is_token() {
            write!(out, ",\"text\":{}}}", json!(text_of(node, input)))?;
        } else {
            out.write_all(b",\"children\":[")?;
        }
        is_first = !node.is_token();
    }
    Ok(())
}
