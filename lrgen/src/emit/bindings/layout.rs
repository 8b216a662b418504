//! Lays out generated Rust. The templates choose where lines break, so this only indents and spaces them.

/// A line that ends with a bracket opens a level, and one that starts with a bracket closes it. The grammar's own text
/// is only in comments and within one line, so it cannot do either.
pub(super) fn lay_out(code: &str) -> String {
    let (mut text, mut depth, mut ended_item) = (String::with_capacity(2 * code.len()), 0usize, false);
    for line in code.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let is_comment = line.starts_with("//");
        let starts_item = ["///", "#[", "pub ", "impl", "fn ", "enum "].iter().any(|start| line.starts_with(start));
        if ended_item && starts_item {
            text.push('\n');
        }
        depth = depth.saturating_sub(usize::from(line.starts_with(['}', ')'])));
        text.extend(std::iter::repeat_n("    ", depth));
        text.extend([line, "\n"]);
        depth += usize::from(!is_comment && line.ends_with(['{', '(']));
        ended_item = !is_comment && line.ends_with(['}', ';']);
    }
    text
}
