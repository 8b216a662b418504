//! The files to search: those that are named, and those in folders that neither `.gitignore` nor `--glob` leaves out.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use ignore::{DirEntry, Match, WalkBuilder};
use rustc_hash::FxHashSet;

use crate::Diagnostics;
use crate::cli::arguments::Search;
use crate::cli::{Failure, files};

pub(super) struct Found {
    pub(super) path: PathBuf,
    pub(super) is_from_folder: bool,
}

/// In order, with the reason in the place of what could not be listed.
pub(super) fn list(command: &Search) -> Result<Vec<Result<Found, Diagnostics>>, Failure> {
    let (globs, standard_input, mut listed) = (globs(&command.glob)?, [PathBuf::from("-")], Vec::new());
    for path in if command.files.is_empty() { &standard_input[..] } else { &command.files } {
        if files::is_standard_stream(path) || !path.is_dir() {
            if command.write && (files::is_standard_stream(path) || path.exists() && !path.is_file()) {
                return Err(Failure::Usage(format!(
                    "`--write` changes files, and {} is none",
                    files::display_name(path)
                )));
            }
            listed.push(Ok(Found { path: path.clone(), is_from_folder: false }));
            continue;
        }
        // The walker's own globs would win over `.gitignore`.
        let (globs, folder) = (globs.clone(), path.clone());
        let mut walker = WalkBuilder::new(path);
        walker
            .require_git(false)
            .sort_by_file_name(Ord::cmp)
            .filter_entry(move |entry| is_wanted(&globs, &folder, entry));
        listed.extend(walker.build().filter_map(|entry| match entry {
            Ok(entry) if !entry.file_type().is_some_and(|kind| kind.is_file()) => None,
            Ok(entry) => Some(Ok(Found { path: entry.into_path(), is_from_folder: true })),
            Err(error) => Some(Err(Diagnostics::io("search", path, &std::io::Error::other(error)))),
        }));
    }
    if command.write || command.diff {
        // A file that came twice would be rewritten twice.
        let mut seen = FxHashSet::default();
        listed.retain(|found| {
            found.iter().filter_map(|found| found.path.canonicalize().ok()).all(|own| seen.insert(own))
        });
    }
    Ok(listed)
}

fn globs(written: &[String]) -> Result<Gitignore, Failure> {
    let (mut builder, refusal) = (GitignoreBuilder::new(""), |error| Failure::Usage(format!("bad `--glob`: {error}")));
    builder.allow_unclosed_class(false);
    for glob in written {
        builder.add_line(None, glob).map_err(refusal)?;
    }
    builder.build().map_err(refusal)
}

/// A glob with a slash may start at the folder that is searched, or where the command runs.
fn is_wanted(globs: &Gitignore, folder: &Path, entry: &DirEntry) -> bool {
    let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
    let paths = [entry.path().strip_prefix(folder).ok(), Some(entry.path()).filter(|path| path.is_relative())];
    let verdicts = paths.into_iter().flatten().map(|path| globs.matched_path_or_any_parents(path, is_folder));
    // To the matcher, a plain glob is one that ignores.
    match verdicts.fold(Match::None, Match::or) {
        Match::Ignore(_) => true,
        Match::Whitelist(_) => false,
        Match::None => is_folder || globs.num_ignores() == 0,
    }
}
