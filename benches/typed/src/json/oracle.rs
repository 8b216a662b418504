//! The summary of valid JSON, from its bytes and with no grammar.

use super::Summary;

pub fn summary(text: &str) -> Summary {
    // Every value but the outermost follows a comma, or is the first in its brackets.
    let mut summary = Summary::SCALAR;
    let (mut depth, mut previous) = (0, 0);
    let (mut in_string, mut is_escaped) = (false, false);
    for byte in text.bytes() {
        if in_string {
            summary.string_bytes += 1;
            in_string = is_escaped || byte != b'"';
            is_escaped = !is_escaped && byte == b'\\';
            continue;
        }
        match byte {
            b' ' | b'\t' | b'\n' | b'\r' => continue,
            b'"' => {
                in_string = true;
                summary.string_bytes += 1;
            }
            b',' => summary.values += 1,
            b'[' | b'{' => depth += 1,
            b']' | b'}' => {
                depth -= 1;
                summary.values += u32::from(!matches!(previous, b'[' | b'{'));
            }
            _ => {}
        }
        summary.depth = summary.depth.max(depth);
        previous = byte;
    }
    summary
}
