//! `lrgen search`.

use std::io::Write;
use std::path::{Path, PathBuf};

use lrrt::{Node, ParseError, Parser, Position, Table, Tree};
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::arguments::{MatchFormat, Search};
use super::parse::input::{Input, InputFile};
use super::parse::refusal::Refusal;
use super::{Console, Outcome, Status, files};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::text::escape_controls;
use crate::{Diagnostics, Language, Match, Options, Pattern, Template};

/// How many files are searched before their results are printed. It bounds the memory that order costs.
const BATCH: usize = 64;
/// How much of a match's first line is shown.
const MOST_SHOWN: usize = 200;
/// How many nodes an input's readings may add to its tree.
const MOST_READING_NODES: usize = 1 << 22;

struct Searcher<'a> {
    command: &'a Search,
    language: &'a Language,
    table: Table<'a>,
    pattern: Pattern,
    template: Option<Template>,
    colour: bool,
}

/// What to print for a file, whether it had a match, and any warning; or what to complain of.
type Answer = Result<(Vec<u8>, bool, Option<String>), (Status, String)>;

pub(super) fn run(command: &Search, options: Options, console: &mut Console) -> Outcome {
    let grammar = files::grammar(&command.grammar, &options)?;
    let language = Language::new_with(&grammar, &options)?;
    console.warn(language.built().warnings());
    let pattern = match &command.rule {
        Some(rule) => language.pattern_as(&command.pattern, rule)?,
        None => language.pattern(&command.pattern)?,
    };
    let template = command.replace.as_ref().map(|text| language.template(&pattern, text)).transpose()?;
    let (table, colour) = (language.built().table(), console.colour);
    let searcher = Searcher { command, language: &language, table, pattern, template, colour };
    let (standard_input, mut has_match) = ([PathBuf::from("-")], false);
    for batch in if command.files.is_empty() { &standard_input[..] } else { &command.files }.chunks(BATCH) {
        for answer in batch.par_iter().map(|path| searcher.answer(path)).collect::<Vec<_>>() {
            match answer {
                Ok((output, matched, warning)) => {
                    warning.inspect(|text| console.complain(Status::Success, text));
                    has_match |= matched;
                    console.out.write_all(&output)?;
                }
                Err((status, text)) => console.complain(status, &text),
            }
        }
    }
    console.set_status(if has_match { Status::Success } else { Status::Refused });
    Ok(())
}

impl Searcher<'_> {
    fn answer(&self, path: &Path) -> Answer {
        let complaint = |error: Diagnostics| (Status::of(&error), error.render(self.colour));
        let file = InputFile::read(path, self.command.max_input_bytes).map_err(complaint)?;
        let input = file.whole();
        let (tree, warning) = self
            .parse(input)
            .map_err(|error| (Status::Refused, Refusal::new(error, input, None).render(input, self.colour)))?;
        let matches = self.language.find_all(&self.pattern, &tree, input.text);
        let unwritable = |error: Diagnostics| {
            let cause: String = error.iter().map(|error| error.message()).collect();
            complaint(Diagnostics::plain(format!("{} is not rewritten: {cause}", input.name)))
        };
        let output = match (&self.template, self.command.format) {
            (Some(template), MatchFormat::Text) => {
                file.encoded_alike(self.language.replace(&tree, input.text, &matches, template).map_err(unwritable)?)
            }
            _ => self.list(&tree, &matches, input).map_err(unwritable)?.into_bytes(),
        };
        Ok((output, !matches.is_empty(), warning))
    }

    /// The tree with every reading, or else the first tree and a warning.
    fn parse(&self, input: Input<'_>) -> Result<(Tree<'_>, Option<String>), ParseError> {
        let mut parser = Parser::general(&self.table);
        parser.find_openers();
        if !self.table.is_general() {
            return Ok((parser.parse_tree(input.text)?, None));
        }
        let forest = parser.parse_forest(input.text)?;
        let place = match forest.tree_with_ambiguities(MOST_READING_NODES) {
            Ok(tree) => return Ok((tree, None)),
            Err(error) => Position::of(input.text, error.span().start),
        };
        let message = format!(
            "{}:{}:{}: too many readings, so only the input's first tree is searched",
            input.name, place.line, place.column
        );
        let warning = Diagnostics::new(&Default::default(), vec![Diagnostic::new(Severity::Warning, message)]);
        Ok((forest.tree()?, Some(warning.render(self.colour))))
    }

    fn list(&self, tree: &Tree<'_>, matches: &[Match<'_>], input: Input<'_>) -> Result<String, Diagnostics> {
        let (mut lines, mut offset, mut position) = (String::new(), 0, Position::START);
        let fill = |template| self.language.fill_all(template, tree, matches, input.text);
        let replacements = self.template.as_ref().map(fill).transpose()?.unwrap_or_default();
        for (index, found) in matches.iter().enumerate() {
            let span = found.node().span();
            (offset, position) = (offset.max(span.start), position.advance(input.text, offset..span.start));
            let Position { line, column } = position;
            lines += &match self.command.format {
                MatchFormat::Text => {
                    let text = &input.text[span.start..span.end.min(span.start + MOST_SHOWN)];
                    let shown =
                        String::from_utf8_lossy(text.split(|byte| b"\r\n".contains(byte)).next().unwrap_or(text));
                    escape_controls(&format!("{}:{line}:{column}: {shown}", input.name).replace('\t', " "))
                }
                MatchFormat::Json => {
                    let text = |node: Node<'_>| String::from_utf8_lossy(node.bytes(input.text));
                    let hole = |(name, nodes): (&str, &[Node<'_>])| match nodes {
                        [only] if !self.pattern.is_rest(name) => (name.to_owned(), json!(text(*only))),
                        _ => (
                            name.to_owned(),
                            nodes.iter().filter(|node| !node.is_separator()).map(|&node| text(node)).collect(),
                        ),
                    };
                    let mut object = json!({
                        "file": input.name, "line": line, "column": column,
                        "start": input.offset + span.start, "end": input.offset + span.end,
                        "text": text(found.node()), "holes": found.holes().map(hole).collect::<Map<String, Value>>(),
                    });
                    if let Some(replacement) = replacements.get(index) {
                        object["replacement"] = json!(String::from_utf8_lossy(replacement));
                    }
                    object.to_string()
                }
            };
            lines.push('\n');
        }
        Ok(lines)
    }
}
