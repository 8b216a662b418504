//! Turns paths into inputs: a folder stands for the files under it.

use std::fs::DirEntry;
use std::io;
use std::path::{Path, PathBuf};

use crate::base::diagnostic::Diagnostics;

/// An input, or in its place the reason that a folder could not be listed.
pub(crate) type Listed = Result<PathBuf, Diagnostics>;

pub(crate) fn expand(paths: &[PathBuf]) -> Vec<Listed> {
    let mut listed = Vec::new();
    for path in paths {
        if path != Path::new("-") && path.is_dir() {
            walk(path, &mut listed);
        } else {
            listed.push(Ok(path.clone()));
        }
    }
    listed
}

/// It recurses only as deep as a path can be long.
fn walk(folder: &Path, listed: &mut Vec<Listed>) {
    let entries = match visible_entries(folder) {
        Ok(entries) => entries,
        Err(error) => return listed.push(Err(Diagnostics::io("read", folder, &error))),
    };
    for entry in entries {
        let path = entry.path();
        // An entry's own type is never that of a link's target, so no link leads into a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            walk(&path, listed);
        } else if is_input(&path) {
            listed.push(Ok(path));
        }
    }
}

fn visible_entries(folder: &Path) -> io::Result<Vec<DirEntry>> {
    let mut entries = std::fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_cached_key(DirEntry::file_name);
    Ok(entries)
}

/// A pipe or a device might never end. What cannot be examined is kept, so that reading it says why.
fn is_input(path: &Path) -> bool {
    path.metadata().map_or(true, |metadata| metadata.is_file())
}
