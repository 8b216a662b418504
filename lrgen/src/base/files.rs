//! Reads files within a limit, and writes them so that nothing is lost.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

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
        // Made as any new file is, so that it gets the usual permissions and not a temporary file's.
        let mut file = tempfile::Builder::new().prefix(".lrgen").make_in(folder, |path| File::create_new(path))?;
        file.write_all(contents)?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(target).map(drop).map_err(|error| error.error)
    };
    replace().map_err(|error| Diagnostics::io("write", path, &error))
}
