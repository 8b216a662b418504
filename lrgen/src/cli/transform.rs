//! `lrgen transform`.

use std::io::Write;

use super::arguments::Transform;
use super::{Console, Outcome, files};
use crate::Options;

pub(super) fn run(command: &Transform, options: Options, console: &mut Console) -> Outcome {
    let mut grammar = files::grammar(&command.grammar, &options)?;
    if let Some(start) = &command.start {
        grammar = grammar.with_only_start(start)?;
    }
    let transformed = grammar.transform(command.to, &options)?;
    console.warn(&transformed.warnings);
    Ok(console.out.write_all(transformed.text.as_bytes())?)
}
