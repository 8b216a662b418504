//! Reads files within a limit, and writes them so that nothing is lost.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::base::diagnostic::Diagnostics;

fn too_large(path: &Path, limit: &str) -> Diagnostics {
    Diagnostics::plain(format!("{} is over {limit}", path.display()))
}

/// `limit` names the bound `most`.
pub(crate) fn read_file(path: &Path, most: u64, limit: &str) -> Result<Vec<u8>, Diagnostics> {
    let file = File::open(path).map_err(|error| Diagnostics::io("read", path, &error))?;
    if file.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > most) {
        return Err(too_large(path, limit));
    }
    read_all(file, path, most, limit)
}

/// A pipe or a device has no length to check beforehand.
pub(crate) fn read_all(reader: impl Read, path: &Path, most: u64, limit: &str) -> Result<Vec<u8>, Diagnostics> {
    let mut bytes = Vec::new();
    reader
        .take(most.saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(|error| Diagnostics::io("read", path, &error))?;
    if bytes.len() as u64 > most { Err(too_large(path, limit)) } else { Ok(bytes) }
}

/// Replaces the file at `path` by renaming a new one over it. A program that has the old one mapped keeps running,
/// and a failure leaves the old one as it was. A link is followed, and a device or a pipe is written in place.
pub(crate) fn write_file(path: &Path, contents: &[u8]) -> Result<(), Diagnostics> {
    let replace = || {
        let old = std::fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return std::fs::write(path, contents);
        }
        let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let (mut file, temporary) = create_in(folder)?;
        let renamed = (file.write_all(contents))
            .and_then(|()| old.map_or(Ok(()), |old| file.set_permissions(old.permissions())))
            .and_then(|()| std::fs::rename(&temporary, target));
        renamed.inspect_err(|_| drop(std::fs::remove_file(&temporary)))
    };
    replace().map_err(|error| Diagnostics::io("write", path, &error))
}

/// A new file with an unused name. `tempfile` would do, but brings seven crates into every build script.
fn create_in(folder: &Path) -> io::Result<(File, PathBuf)> {
    let mut attempt = 0;
    loop {
        let path = folder.join(format!(".lrgen-{}-{attempt}", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists && attempt < 10_000 => attempt += 1,
            created => return Ok((created?, path)),
        }
    }
}
