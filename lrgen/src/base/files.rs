//! Reads files within a limit, and writes them so that nothing is lost.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::base::destination::{Destination, folder_of};
use crate::base::diagnostic::Diagnostics;

pub(crate) fn too_large(path: &Path, limit: &str) -> Diagnostics {
    Diagnostics::plain(format!("{} is over {limit}", path.display()))
}

/// `limit` names the bound `most`.
pub(crate) fn read_file(path: &Path, most: u64, limit: &str) -> Result<Vec<u8>, Diagnostics> {
    read_all(open_file(path, most, limit)?, path, most, limit)
}

/// Refuses at once a file that is known to be too large.
pub(crate) fn open_file(path: &Path, most: u64, limit: &str) -> Result<File, Diagnostics> {
    let file = File::open(path).map_err(|error| Diagnostics::io("read", path, &error))?;
    if file.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > most) {
        return Err(too_large(path, limit));
    }
    Ok(file)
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
/// and a failure leaves the old one as it was. A link is followed, and a stream or a device is written in place.
pub(crate) fn write_file(path: &Path, contents: &[u8]) -> Result<(), Diagnostics> {
    let written = Destination::of(path).and_then(|destination| match destination {
        Destination::File(target) => replace(&target, contents),
        Destination::StandardOutput => io::stdout().write_all(contents).and_then(|()| io::stdout().flush()),
        Destination::StandardError => io::stderr().write_all(contents),
        Destination::Descriptor => File::options().append(true).open(path)?.write_all(contents),
        Destination::Device => File::options().write(true).open(path)?.write_all(contents),
    });
    written.map_err(|error| Diagnostics::io("write", path, &error))
}

fn replace(target: &Path, contents: &[u8]) -> io::Result<()> {
    let old = std::fs::metadata(target).ok();
    let (mut file, temporary) = create_in(folder_of(target))?;
    let renamed = (file.write_all(contents))
        .and_then(|()| old.map_or(Ok(()), |old| take_over(&file, &old)))
        .and_then(|()| std::fs::rename(&temporary, target));
    renamed.inspect_err(|_| drop(std::fs::remove_file(&temporary)))
}

/// Gives `file` the mode of the one that it replaces, and its owner where that is allowed.
fn take_over(file: &File, old: &std::fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(old.uid()), Some(old.gid()));
    }
    file.set_permissions(old.permissions())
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
