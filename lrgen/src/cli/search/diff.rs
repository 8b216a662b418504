//! A unified diff that `git apply` and `patch -p1` take. It is of bytes, so any encoding and line ends come through.

use std::ops::Range;
use std::path::{Component, Path};

use similar::{Algorithm, DiffTag};

const CONTEXT: usize = 3;

pub(super) fn unified(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n')));
    let mut diff = [&b"--- "[..], &name("a", path), b"\n+++ ", &name("b", path), b"\n"].concat();
    for hunk in similar::group_diff_ops(similar::capture_diff_slices(Algorithm::Myers, &old, &new), CONTEXT) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else { continue };
        let count = |side: fn(&similar::DiffOp) -> Range<usize>| {
            let (start, length) = (side(first).start, side(last).end - side(first).start);
            format!("{},{length}", start + usize::from(length > 0))
        };
        diff.extend(format!("@@ -{} +{} @@\n", count(|own| own.old_range()), count(|own| own.new_range())).bytes());
        for (tag, removed, added) in hunk.iter().map(|change| change.as_tag_tuple()) {
            if tag == DiffTag::Equal {
                write_lines(&mut diff, b' ', &old[removed]);
            } else {
                write_lines(&mut diff, b'-', &old[removed]);
                write_lines(&mut diff, b'+', &new[added]);
            }
        }
    }
    diff
}

fn write_lines(diff: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        diff.push(sign);
        diff.extend(*line);
        if !line.ends_with(b"\n") {
            diff.extend(b"\n\\ No newline at end of file\n");
        }
    }
}

/// From where the command runs if the file is under that. Git patches no link, so one is followed.
fn name(side: &str, path: &Path) -> Vec<u8> {
    let real = path.canonicalize().ok().zip(Path::new(".").canonicalize().ok());
    let relative = real.as_ref().and_then(|(real, here)| real.strip_prefix(here).ok()).unwrap_or(path);
    let mut name = side.as_bytes().to_vec();
    for part in relative.components().filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir)) {
        name.push(b'/');
        name.extend(part.as_os_str().as_encoded_bytes());
    }
    let needs_escape = |byte: &u8| byte.is_ascii_control() || b"\"\\".contains(byte);
    if name.iter().any(needs_escape) {
        let escaped = |byte: &u8| if needs_escape(byte) { format!("\\{byte:03o}").into_bytes() } else { vec![*byte] };
        return [b"\"", &name.iter().flat_map(escaped).collect::<Vec<u8>>()[..], b"\""].concat();
    }
    // A tab ends a name that has blanks.
    name.extend(name.contains(&b' ').then_some(b'\t'));
    name
}
