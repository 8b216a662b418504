//! What a path leads to, for one who would write there.

use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// A plain file, which need not exist, at the end of any links.
    File(PathBuf),
    StandardOutput,
    StandardError,
    /// Another stream that is already open, such as `/dev/fd/3`. A file behind it must keep what it holds.
    Descriptor,
    /// Whatever else is no plain file: `/dev/null`, or a named pipe.
    Device,
}

impl Destination {
    /// Follows links one at a time: `canonicalize` fails on one that dangles, and goes through a stream to its file.
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..=MOST_LINKS {
            if lists_descriptors(folder_of(&path)) {
                return Self::of_descriptor(&path);
            }
            match std::fs::read_link(&path) {
                Ok(target) => path = folder_of(&path).join(target),
                Err(_) if path.exists() && !path.is_file() => return Ok(Destination::Device),
                Err(_) => return Ok(Destination::File(path)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    fn of_descriptor(path: &Path) -> io::Result<Self> {
        // The entry's own permissions say how the stream was opened, and opening it again would ignore that.
        if path.symlink_metadata()?.permissions().readonly() {
            return Err(io::Error::other("the stream is not open for writing"));
        }
        // Opening a standard stream again would give it a second offset, and fails on a socket.
        Ok(if is_same_file(path, Path::new("/dev/fd/1")) {
            Destination::StandardOutput
        } else if is_same_file(path, Path::new("/dev/fd/2")) {
            Destination::StandardError
        } else {
            Destination::Descriptor
        })
    }
}

/// Whether it is `/dev/fd`, or the like of `/proc/self/fd`.
fn lists_descriptors(folder: &Path) -> bool {
    let is_listing =
        |folder: PathBuf| folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"));
    folder.canonicalize().is_ok_and(is_listing)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether both exist and are one, by whatever links.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().map(|metadata| (metadata.dev(), metadata.ino()))
    };
    #[cfg(not(unix))]
    let identity = Path::canonicalize;
    matches!((identity(one), identity(other)), (Ok(one), Ok(other)) if one == other)
}
