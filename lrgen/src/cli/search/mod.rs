//! `lrgen search`.

mod diff;
mod file;
mod listing;
mod paths;

use std::io::{IsTerminal, Write};

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::arguments::{MatchFormat, Search};
use super::parse::typing::Typing;
use super::{Console, Outcome, Status, files};
use crate::base::text::count;
use crate::{Language, Options};
use file::{Answer, Counts, Searcher};

/// How many files are searched before their results are printed. It bounds the memory that order costs.
const BATCH: usize = 64;

pub(super) fn run(command: &Search, options: Options, console: &mut Console) -> Outcome {
    let grammar = files::grammar(&command.grammar, &options)?;
    let language = Language::new_with(&grammar, &options)?;
    console.warn(language.built().warnings());
    let pattern = match &command.rule {
        Some(rule) => language.pattern_as(&command.pattern, rule)?,
        None => language.pattern(&command.pattern)?,
    };
    let template = command.replace.as_ref().map(|text| language.template(&pattern, text)).transpose()?;
    let (table, colour) = (&language.built().table(), console.colour);
    let typing = Typing::new(table, &command.types)?;
    let searcher = Searcher { command, language: &language, table, pattern, template, typing, colour };

    let (listed, mut counts) = (paths::list(command)?, Counts::default());
    // It draws only on a terminal.
    let progress = if listed.len() > 1 { ProgressBar::new(listed.len() as u64) } else { ProgressBar::hidden() };
    for batch in listed.chunks(BATCH) {
        let answers: Vec<Answer> =
            batch.par_iter().map(|found| searcher.answer(found)).inspect(|_| progress.inc(1)).collect();
        progress.suspend(|| {
            for answer in answers {
                if !answer.complaints.is_empty() {
                    console.complain(answer.status, &answer.complaints);
                }
                counts.add(&answer.counts);
                console.out.write_all(&answer.output)?;
            }
            console.out.flush()
        })?;
    }
    progress.finish_and_clear();

    let has_folder = command.files.iter().any(|path| path.is_dir());
    if command.write || command.diff || has_folder || listed.len() > 1 && std::io::stderr().is_terminal() {
        console.complain(Status::Success, &summary(command, &counts));
    }
    if has_folder && counts.failed > 0 && command.glob.is_empty() {
        console.complain(Status::Success, "note: to search only some of a folder's files, add `--glob '*.EXT'`\n");
    }
    if command.replace.is_some()
        && command.format == MatchFormat::Text
        && !(command.write || command.diff)
        && listed.len() > 1
    {
        let note = "note: the files are printed end to end; `--diff` shows the changes, and `--write` makes them\n";
        console.complain(Status::Success, note);
    }
    console.set_status(if counts.matches > 0 { Status::Success } else { Status::Refused });
    Ok(())
}

fn summary(command: &Search, counts: &Counts) -> String {
    let matches = format!("{} match{}", counts.matches, if counts.matches == 1 { "" } else { "es" });
    let mut parts = vec![format!("{matches} in {} of {}", counts.matching, count(counts.files, "file"))];
    if command.write || command.diff {
        parts.push(format!(
            "{} {}",
            count(counts.changed, "file"),
            if command.write { "changed" } else { "to change" }
        ));
    }
    parts.extend((counts.losses > 0).then(|| count(counts.losses, "warning")));
    parts.extend((counts.failed > 0).then(|| format!("{} failed", count(counts.failed, "file"))));
    parts.extend((counts.binary > 0).then(|| format!("{} passed over", count(counts.binary, "binary file"))));
    parts.join("; ") + "\n"
}
